"""A member as rows to be checked: a section, and the forces on it, per combination or place along the span."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from catalog.profiles import Profile
from design.analysis.structure import Array
from design.beams.analysis import BeamAnalysis
from design.beams.loads import BeamLoads
from design.codes.base import FAR, Kind
from design.codes.welding import girder_leg
from gofro.core.formula import Floats
from gofro.core.i18n import Joined, Text
from orders.member import Member
from orders.schema import CombinationSpec, MemberSpec

N, MX, MY, Q, LOCAL, BEARING, REACTION, SPLICE = range(8)
"""The columns of `Rows.loads`. Forces keep their signs here."""

_LOAD_UNITS = np.array([1e3, 1e6, 1e6, 1e3, 1e3, 1, 1e3, 1])
_TAPER_STEPS = 10
_KC_UNIFORM_LOAD = 0.94  # EN 1993-1-1, table 6.6


@dataclass(frozen=True)
class Rows:
    """`setups` hold sizes, strengths and lengths; each row of `loads` takes the one that `setup_of_row` names.

    `extra` holds values by row, which replace the setup's. `places` are the rows' own, NaN for anywhere.
    """

    kind: Kind
    setups: list[dict[str, float]]
    setup_of_row: NDArray[np.intp]
    loads: Array
    label: Callable[[int], Text | str]
    extra: Mapping[str, Array] = field(default_factory=dict)
    places: Array | None = None


@dataclass(frozen=True)
class _Place:
    x: float
    before: bool
    loads: Array
    label: Text | str


def load_values(loads: Array) -> dict[str, Floats]:
    """A `Case`'s magnitudes and flags."""
    size = np.abs(loads)
    return {
        **{name: size[..., column] for name, column in (("n", N), ("mx", MX), ("my", MY), ("q", Q))},
        "local": size[..., LOCAL],
        "bearing": size[..., BEARING],
        "reaction": size[..., REACTION],
        "compressed": loads[..., N] < 0,
        "sagging": loads[..., MX] > 0,
        "hogging": loads[..., MX] < 0,
        "loaded_locally": size[..., LOCAL] > 0,
        "untested_splice": size[..., SPLICE] > 0,
    }


def given_loads(member: Member) -> Array:
    rows = [(f.n_kn, f.mx_knm, f.my_knm, f.q_kn, f.local_kn, f.bearing_mm, f.q_kn, 0.0) for f in member.spec.forces]
    return np.array(rows) * _LOAD_UNITS


def member_values(member: Member) -> dict[str, float]:
    """What does not depend on the profile."""
    kc = member.spec.kc or 1.0
    if member.spec.beam and not member.spec.kc:
        unbraced = min(member.ly_top, member.ly_bottom) >= member.length
        if unbraced and member.uniform and _is_a_plain_span(member.spec):
            kc = _KC_UNIFORM_LOAD
    is_open = not member.bottom_bracing_given
    bottom = max(member.length, member.ly_bottom) if is_open else member.ly_bottom
    lengths = {"length": member.length, "lx": member.lx, "ly_top": member.ly_top, "ly_bottom": bottom}
    flags = {"bottom_open": float(is_open), "edge": FAR, "swing": _swing(member)}
    return {**lengths, "gamma_c": member.gamma_c, "kc": kc, **flags}


def _swing(member: Member) -> float:
    if member.role != "beam" or member.ly_top <= member.length / 2:
        return 0
    moments = [row.mx_knm * 1e6 for row in member.spec.forces]
    return max(moments) - min(moments) if moments and min(moments) < 0 < max(moments) else 0


def _is_a_plain_span(spec: MemberSpec) -> bool:
    """Simply supported, under loads over its whole length or one at midspan."""
    assert spec.beam
    beam = spec.beam
    partial_loads = [
        load
        for load in beam.loads
        if load.type == "uniform" and (load.from_mm, load.to_mm, load.kn_m_end) != (None,) * 3
    ]
    has_more = beam.supports != "simple" or beam.supports_mm or beam.end_moments_knm or partial_loads
    return not has_more and BeamLoads.of(spec).loading != "mixed"


def profile_values(profile: Profile) -> dict[str, float]:
    web = profile.web
    wave = {"wave": web.wave, "depth": web.depth, "flat": web.flat, "developed": web.half_wave_developed}
    return {**_plates(profile, ""), "tw": web.thickness, **wave}


def strength_values(member: Member, profile: Profile, code: str) -> dict[str, float]:
    return {
        "ry_top": member.flange_steel.strength(profile.top.thickness, code).mpa,
        "ry_bottom": member.flange_steel.strength(profile.bottom.thickness, code).mpa,
        "ry_web": member.web_steel.strength(profile.web.thickness, code).mpa,
    }


def _plates(profile: Profile, prefix: str) -> dict[str, float]:
    return {
        f"{prefix}hw": profile.web.height,
        f"{prefix}bf": profile.top.width,
        f"{prefix}tf": profile.top.thickness,
        f"{prefix}bf2": profile.bottom.width,
        f"{prefix}tf2": profile.bottom.thickness,
    }


def _girder_values(member: Member, profile: Profile) -> dict[str, float]:
    section = member.spec.section
    assert section
    plates = (member.flange_steel, profile.top.thickness), (member.web_steel, section.tw_mm)
    tensile = min(steel.book.tensile(steel.grade, thickness) for steel, thickness in plates)
    return {
        "panel": section.stiffener_spacing_mm or member.length,
        "stiffener_width": section.stiffener_width_mm or 0,
        "stiffener_thickness": section.stiffener_mm or 0,
        "rib_width": section.end_rib_width_mm or 0,
        "rib_thickness": section.end_rib_mm or 0,
        "weld": girder_leg(member),
        "tensile": tensile,
    }


def _setup(member: Member, profile: Profile, cover: float, code: str) -> dict[str, float]:
    setup = {**member_values(member), **profile_values(profile), **strength_values(member, profile, code)}
    setup["cover"] = cover
    if profile.web.shape == "flat":
        setup.update(_girder_values(member, profile))
    return setup


def kind_of(member: Member) -> Kind:
    """For a member with no profile yet, the kind that it has with any standard one."""
    sections = member.extreme_sections() if member.profile else []
    loads = BeamLoads.of(member.spec) if member.spec.beam else None
    return Kind(
        role=member.role,
        web=sections[0].web.shape if sections else "sinusoidal",
        symmetric=all(section.symmetric for section in sections),
        uniform=member.uniform,
        covered=bool(member.spec.web_covers),
        cantilever=bool(loads and loads.supports == "cantilever"),
        loading=loads.loading if loads else "unknown",
    )


def rows_of(member: Member, code: str, beam: BeamAnalysis | None) -> Rows:
    """Each row by itself, with no diagram: given forces, or the stations of a beam under its greatest moment."""
    if beam:
        moments, shears = (
            np.repeat(beam.design.moment, 2)[1:-1],
            np.column_stack([beam.design.shear_start, beam.design.shear_end]),
        )
        places = zip(np.repeat(beam.stations, 2)[1:-1].tolist(), moments.tolist(), shears.ravel().tolist(), strict=True)
        forces = [CombinationSpec.model_construct(x_mm=x, mx_knm=m / 1e6, q_kn=q / 1e3) for x, m, q in places]
        member = replace(member, spec=member.spec.model_copy(update={"forces": forces}))
    if not member.uniform or member.spec.web_covers:
        return _varying_rows(member, code, _given_places(member))
    loads, setup = given_loads(member), _setup(member, member.section, 0, code)
    extra = {}
    own_places = (
        np.array([np.nan if row.x_mm is None else row.x_mm for row in member.spec.forces]) if member.joints else None
    )
    if loads[:, LOCAL].any():
        places_given = np.array([FAR if row.x_mm is None else row.x_mm for row in member.spec.forces])
        extra["edge"] = edge_distance(places_given, member.bare_ends)
    return Rows(
        kind_of(member), [setup], np.zeros(len(loads), dtype=np.intp), loads, partial(_name, member), extra, own_places
    )


def edge_distance(x: Array, free_ends: Sequence[float]) -> Array:
    return np.asarray(abs(x[:, None] - np.array(free_ends)).min(axis=1, initial=FAR))


def setups_at(member: Member, code: str, x: Array) -> tuple[list[dict[str, float]], NDArray[np.intp], int]:
    """The setups, the first one for each place, and how many follow it: one for each section that it may buckle as."""
    spec = member.spec
    if member.uniform and not spec.web_covers:
        return [_setup(member, member.section, 0, code)], np.zeros(len(x), dtype=np.intp), 1
    edges = {change.x_mm for change in spec.flange_changes}
    edges |= {edge for cover in spec.web_covers for edge in (cover.from_mm, cover.to_mm)}
    starts, wholes = sorted({0, *edges} - {member.length}), member.extreme_sections()
    stretches = [_setup(member, member.section_at(start), member.cover_at(start), code) for start in starts]
    setups = [{**setup, **_plates(whole, "whole_")} for setup in stretches for whole in wholes]
    return setups, np.searchsorted(starts[1:], x) * len(wholes), len(wholes)


def _name(member: Member, row: int) -> str:
    return member.spec.forces[row].name or str(row + 1)


def place_name(x: float) -> Text:
    return Text("x = %(x)s mm", x=round(x))


def _given_places(member: Member) -> list[_Place]:
    """A combination that gives no place is taken to act at every section."""
    spec = member.spec
    anywhere = {0.0, member.length, *(change.x_mm for change in spec.flange_changes)}
    anywhere |= {x for cover in spec.web_covers for x in (cover.from_mm, cover.to_mm)}
    if member.taper:
        anywhere |= {member.length * step / _TAPER_STEPS for step in range(_TAPER_STEPS)}
    return [
        _Place(x, before, loads, Joined(", ", _name(member, row), place_name(x)))
        for row, (forces, loads) in enumerate(zip(spec.forces, given_loads(member), strict=True))
        for x in (sorted(anywhere) if forces.x_mm is None else [forces.x_mm])
        for before in (True, False)
    ]


def _varying_rows(member: Member, code: str, places: list[_Place]) -> Rows:
    wholes = member.extreme_sections()
    untested = {change.x_mm for change in member.spec.flange_changes if not change.tested}
    setups: list[dict[str, float]] = []
    first_setup: dict[tuple[Profile, float], int] = {}
    setup_of_row, rows = list[int](), []
    for place in places:
        profile = member.section_at(place.x, before=place.before)
        key = profile, member.cover_at(place.x, before=place.before)
        if key not in first_setup:
            first_setup[key] = len(setups)
            setup = _setup(member, *key, code)
            setups += [{**setup, **_plates(whole, "whole_")} for whole in wholes]
        loads = place.loads.copy()
        loads[SPLICE] = place.x in untested
        # A sloping flange hands part of its force to the web, and a given Q has no known sign.
        loads[Q] = abs(loads[Q]) + abs(loads[MX] * member.taper / profile.geometry.z)
        setup_of_row += range(first_setup[key], first_setup[key] + len(wholes))
        rows += [loads] * len(wholes)
    labels = [place.label for place in places]
    x = np.repeat([place.x for place in places], len(wholes))
    edge = edge_distance(x, member.bare_ends)
    return Rows(
        kind_of(member),
        setups,
        np.array(setup_of_row),
        np.array(rows),
        lambda row: labels[row // len(wholes)],
        {"edge": edge},
        x,
    )
