"""A member as rows to be checked: a section, and the forces on it, per combination or place along the span."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from catalog.profiles import Profile
from design.beams.analysis import BeamAnalysis
from design.beams.loads import BeamLoads
from design.beams.solver import Array
from design.codes.base import Kind
from design.codes.welding import girder_leg
from gofro.core.formula import Floats
from gofro.core.i18n import Joined, Text
from orders.member import Member

N, MX, MY, Q, LOCAL, BEARING, REACTION, SPLICE = range(8)
"""The columns of `Rows.loads`. Forces keep their signs here."""

_LOAD_UNITS = np.array([1e3, 1e6, 1e6, 1e3, 1e3, 1, 1e3, 1])
_TAPER_STEPS = 10
_LOAD_SPREAD = 60  # Point loads whose bearings come this close, in mm, crush the web together.
_KC_UNIFORM_LOAD = 0.94  # EN 1993-1-1, table 6.6


@dataclass(frozen=True)
class Rows:
    """`setups` hold sizes, strengths and lengths; each row of `loads` takes the one that `setup_of_row` names."""

    kind: Kind
    setups: list[dict[str, float]]
    setup_of_row: NDArray[np.intp]
    loads: Array
    label: Callable[[int], Text | str]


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
        loads = BeamLoads.of(member.spec)
        unbraced = min(member.ly_top, member.ly_bottom) >= member.length
        if loads.supports == "simple" and loads.loading != "mixed" and unbraced and member.uniform:
            kc = _KC_UNIFORM_LOAD
    lengths = {"length": member.length, "lx": member.lx, "ly_top": member.ly_top, "ly_bottom": member.ly_bottom}
    return {**lengths, "gamma_c": member.gamma_c, "kc": kc}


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
    if member.uniform and not member.spec.web_covers:
        loads = _beam_loads(beam) if beam else given_loads(member)
        label = (lambda row: _at(float(_row_places(beam)[row]))) if beam else (lambda row: _name(member, row))
        setup = _setup(member, member.section, 0, code)
        return Rows(kind_of(member), [setup], np.zeros(len(loads), dtype=np.intp), loads, label)
    return _varying_rows(member, code, _beam_places(beam) if beam else _given_places(member))


def _name(member: Member, row: int) -> str:
    return member.spec.forces[row].name or str(row + 1)


def _at(x: float) -> Text:
    return Text("x = %(x)s mm", x=round(x))


def _row_places(beam: BeamAnalysis) -> Array:
    """Each interval gives a row at its start; then each gives one at its end."""
    return np.concatenate([beam.stations[:-1], beam.stations[1:]])


def _beam_loads(beam: BeamAnalysis) -> Array:
    places, design = _row_places(beam), beam.design
    loads = np.zeros((len(places), 8))
    moments = np.concatenate([design.moment[:-1], design.moment[1:]])
    # Rounding leaves a speck of moment at a pinned end, whose sign would pick the wrong flange's braces.
    peak = moments[np.argmax(abs(moments))]
    loads[:, MX] = np.where(abs(moments) > 1e-9 * abs(peak), moments, 1e-12 * peak)
    loads[:, Q] = np.concatenate([design.shear_start, design.shear_end])
    loads[0, REACTION], loads[-1, REACTION] = design.reactions
    bare = [point for point in beam.loads.points if not point.on_ribs]
    for point in bare:
        together = [p for p in bare if abs(p.x - point.x) <= (p.bearing + point.bearing) / 2 + _LOAD_SPREAD]
        here = places == point.x
        loads[here, LOCAL] = sum(abs(p.design) for p in together)
        loads[here, BEARING] = min(p.bearing for p in together)
    return loads


def _beam_places(beam: BeamAnalysis) -> list[_Place]:
    loads, places = _beam_loads(beam), _row_places(beam)
    return [_Place(x, row >= len(places) // 2, loads[row], _at(x)) for row, x in enumerate(places.tolist())]


def _given_places(member: Member) -> list[_Place]:
    """A combination that gives no place is taken to act at every section."""
    spec = member.spec
    anywhere = {0.0, member.length, *(change.x_mm for change in spec.flange_changes)}
    anywhere |= {x for cover in spec.web_covers for x in (cover.from_mm, cover.to_mm)}
    if member.taper:
        anywhere |= {member.length * step / _TAPER_STEPS for step in range(_TAPER_STEPS)}
    return [
        _Place(x, before, loads, Joined(", ", _name(member, row), _at(x)))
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
        # A sloping flange hands part of its force to the web. Q's sign is known only for a beam from loads.
        from_slope = loads[MX] * member.taper / profile.geometry.z
        worse = max(abs(loads[Q]), abs(loads[Q] - from_slope))
        loads[Q] = worse if member.spec.beam else abs(loads[Q]) + abs(from_slope)
        setup_of_row += range(first_setup[key], first_setup[key] + len(wholes))
        rows += [loads] * len(wholes)
    labels = [place.label for place in places]
    return Rows(kind_of(member), setups, np.array(setup_of_row), np.array(rows), lambda row: labels[row // len(wholes)])
