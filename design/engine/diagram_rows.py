"""A member's diagrams as rows to be checked: every station and every peak, under every combination."""

import numpy as np

from design.analysis.bracing import Bays
from design.analysis.forces import Forces, Spot
from design.analysis.loaded import Loaded
from design.analysis.sections import Sections
from design.analysis.structure import Array, Indexes
from design.engine.rows import (
    BEARING,
    LOCAL,
    MX,
    MY,
    REACTION,
    SPLICE,
    N,
    Q,
    Rows,
    edge_distance,
    kind_of,
    member_values,
    place_name,
    setups_at,
)
from gofro.core.i18n import Joined
from orders.member import Member
from orders.schema import insert_stretch

_LOAD_SPREAD = 60  # Point loads whose bearings come this close, in mm, crush the web together.
_NEVER = 1e6  # stands for a critical factor that is infinite
_CANTILEVER_STRUT = 2.5
_CANTILEVER_COLUMN = 2


def diagram_rows(member: Member, code: str, loaded: Loaded) -> Rows:
    forces = loaded.forces
    spot = _spots(loaded)
    x = forces.place_of(spot)
    loads = _loads(member, loaded, spot, x)
    middles = (forces.stations[:-1] + forces.stations[1:]) / 2
    inside = x + (middles[spot.intervals] - x) * 1e-9
    sections = Sections.of(member, inside)
    if member.taper:
        # A sloping flange hands part of its force to the web. A given Q has no known sign.
        from_slope = loads[:, MX] * member.taper / sections.geometry.z
        known = np.maximum(abs(loads[:, Q]), abs(loads[:, Q] - from_slope))
        loads[:, Q] = known if loaded.shear is None else abs(loads[:, Q]) + abs(from_slope)
    for start, end in filter(None, (insert_stretch(node, member.length) for node in member.spec.nodes)):
        # The insert's own node checks it in shear.
        loads[(start < inside) & (inside < end), Q] = 0
    extra = {**_lengths(member, loaded, spot, loads), **_buckling(loaded, spot, loads, sections)}
    extra |= {"hw": sections.hw, "edge": edge_distance(x, loaded.free_ends)}
    setups, of_interval, wholes = setups_at(member, code, middles)
    kind = kind_of(member)._replace(diagram=True, framed=loaded.in_plane.factor is not None)
    return Rows(
        kind=kind,
        setups=setups,
        setup_of_row=(of_interval[spot.intervals, None] + np.arange(wholes)).ravel(),
        loads=np.repeat(loads, wholes, axis=0),
        label=lambda row: Joined(", ", loaded.names[spot.rows[row // wholes]], place_name(x[row // wholes])),
        extra={name: np.repeat(values, wholes) for name, values in extra.items()},
        places=np.repeat(x, wholes),
    )


def _spots(loaded: Loaded) -> Spot:
    count, intervals = loaded.forces.m.shape[:2]
    ends = np.flatnonzero(loaded.at_breaks)
    each = np.concatenate([np.arange(intervals), ends])
    shares = np.concatenate([np.zeros(intervals), np.ones(len(ends))])
    peaks = loaded.forces.peaks()
    return Spot(
        rows=np.concatenate([np.repeat(np.arange(count), len(each)), peaks.rows]),
        intervals=np.concatenate([np.tile(each, count), peaks.intervals]),
        shares=np.concatenate([np.tile(shares, count), peaks.shares]),
    )


def _at_ends(values: Array, spot: Spot) -> Array:
    return np.asarray(values[spot.rows, spot.intervals, (spot.shares == 1).astype(np.intp)])


def _moments_with_a_sign(forces: Forces, spot: Spot, moments: Array) -> Array:
    """At a hinge, the flange that the moment beside it compresses, whose braces then count."""
    beside = forces.m[spot.rows, spot.intervals].sum(axis=-1)
    return np.where(moments == 0, 1e-12 * beside, moments)


def _loads(member: Member, loaded: Loaded, spot: Spot, x: Array) -> Array:
    loads = np.zeros((len(x), 8))
    loads[:, N], moments, loads[:, Q] = loaded.forces.at(spot)
    loads[:, MX] = _moments_with_a_sign(loaded.forces, spot, moments)
    if loaded.shear is not None and loaded.my is not None:
        loads[:, Q], loads[:, MY] = _at_ends(loaded.shear, spot), _at_ends(loaded.my, spot)
        loads[:, REACTION] = loads[:, Q]
    for end in (0, member.length):
        if end in loaded.reactions:
            loads[x == end, REACTION] = loaded.reactions[end][spot.rows[x == end]]
    loads[:, SPLICE] = np.isin(x, [change.x_mm for change in member.spec.flange_changes if not change.tested])
    bare = [point for point in loaded.points if not point.on_ribs]
    for point in {point.x: point for point in sorted(bare, key=lambda point: point.bearing)}.values():
        together = [p for p in bare if abs(p.x - point.x) <= (p.bearing + point.bearing) / 2 + _LOAD_SPREAD]
        sizes = np.abs([p.design for p in together])
        bearings = np.where(sizes > 0, [[p.bearing] for p in together], max(p.bearing for p in together))
        here = x == point.x
        loads[here, LOCAL] = sizes.sum(axis=0)[spot.rows[here]]
        loads[here, BEARING] = bearings.min(axis=0)[spot.rows[here]]
    return loads


def _lengths(member: Member, loaded: Loaded, spot: Spot, loads: Array) -> dict[str, Array]:
    top, bottom = (Bays._make(part[spot.intervals] for part in bays) for bays in (loaded.top, loaded.bottom))
    hogging, compressed = loads[:, MX] < 0, loads[:, N] < 0
    own = Bays(*(np.where(hogging, below, above) for above, below in zip(top, bottom, strict=True)))
    strut = own.length * np.where(own.overhangs & ~own.braced, _CANTILEVER_STRUT, member_values(member)["kc"])
    by_the_other_flange = ~own.braced & np.where(hogging, top.braced, bottom.braced)
    lengths = {
        name: bays.length * np.where(bays.overhangs & compressed, _CANTILEVER_COLUMN, 1)
        for name, bays in (("ly_top", top), ("ly_bottom", bottom))
    }
    return {**lengths, "strut": np.where(by_the_other_flange, 0, strut), "lx": loaded.in_plane.length[spot.intervals]}


def _buckling(loaded: Loaded, spot: Spot, loads: Array, sections: Sections) -> dict[str, Array]:
    """Each combination buckles at one stress: the critical factor times its greatest bending stress."""
    modulus = sections.geometry.wx_at(loads[:, MX] > 0)
    greatest = np.zeros(len(loaded.names))
    np.maximum.at(greatest, spot.rows, abs(loads[:, MX]) / modulus)
    by_combination: dict[str, Array | Indexes] = {
        "lateral_factor": np.minimum(loaded.buckling.factor, _NEVER),
        "bending_factor": np.minimum(loaded.buckling.bending_factor, _NEVER),
        "alpha_cr": np.minimum(
            np.inf if loaded.in_plane.factor is None else loaded.in_plane.factor, _NEVER + 0 * greatest
        ),
        "psi_row": 0 * greatest if loaded.table_rows is None else loaded.table_rows,
    }
    values = {name: np.asarray(column[spot.rows], dtype=float) for name, column in by_combination.items()}
    return {**values, "peak_moment": np.where(greatest > 0, greatest, 1)[spot.rows] * modulus}
