"""A member's moments, shears and deflections under its loads."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from catalog.profiles import Profile
from design.beams.loads import BeamLoads
from design.beams.opening_flexibility import equivalent_length
from design.beams.solver import GAUSS_POINTS, Array, Solution, solve
from design.results import Check, Ratio
from gofro.core.formula import Floats, given, let
from gofro.core.i18n import Text
from orders.member import Member, opening_size
from orders.schema import MemberSpec

SHEAR_MODULUS = 81_000.0
# SP 20.13330: spans in mm, and the limits of L/120, L/150, L/200, L/250 and L/300 that they take.
_SPANS = np.array([1000.0, 3000, 6000, 24000, 36000])
_LIMITS = _SPANS / (120, 150, 200, 250, 300)


def allowed_deflection(spec: MemberSpec) -> float:
    assert spec.beam
    if spec.beam.deflection_limit:
        return spec.length_mm / spec.beam.deflection_limit
    span = min(max(spec.length_mm, _SPANS[0]), _SPANS[-1])
    return float(np.interp(span, _SPANS, _LIMITS) * spec.length_mm / span)


def shear_stiffness(profile: Profile) -> float:
    return SHEAR_MODULUS * profile.web.height * profile.web.thickness / profile.web.development


def stations_of(spec: MemberSpec, loads: BeamLoads) -> Array:
    """Every load, opening, node and change of section, and every hundredth of the span."""
    places = {point.x for point in loads.points} | {node.x_mm for node in spec.nodes}
    places |= {change.x_mm for change in spec.flange_changes}
    places |= {x for cover in spec.web_covers for x in (cover.from_mm, cover.to_mm)}
    places |= {o.x_mm + side * opening_size(o)[0] / 2 for o in spec.openings for side in (-1, 0, 1)}
    return np.unique([*places, *(spec.length_mm * step / 100 for step in range(100)), spec.length_mm])


def solve_span(
    spec: MemberSpec, loads: BeamLoads, stations: Array, ei: Floats, ga: Floats, mass_kg_m: Floats
) -> tuple[Solution, Solution]:
    """Under design loads, and under service loads."""
    middles = (stations[:-1, None] + stations[1:, None]) / 2
    softening = np.ones_like(middles)
    for opening in spec.openings:
        width = opening_size(opening)[0]
        softening += (abs(middles - opening.x_mm) < width / 2) * equivalent_length(opening) / width
    weight, ga = loads.weight(mass_kg_m), ga / softening
    design_load = loads.design + weight * loads.self_weight_factor
    return (
        solve(loads.supports, stations, ei, ga, design_load, [(p.x, p.design) for p in loads.points]),
        solve(loads.supports, stations, ei, ga, loads.service + weight, [(p.x, p.service) for p in loads.points]),
    )


@dataclass(frozen=True)
class BeamAnalysis:
    loads: BeamLoads
    stations: Array
    design: Solution
    service: Solution
    self_weight: float
    allowed: float

    @property
    def _deepest(self) -> int:
        return int(np.argmax(abs(self.service.deflection)))

    @property
    def deflection(self) -> float:
        return float(self.service.deflection[self._deepest])

    @property
    def camber(self) -> float:
        """The deflection under service loads, down to 5 mm; none under 10 mm. It never eases the check."""
        return math.floor(self.deflection / 5) * 5 if self.deflection >= 10 else 0

    def shear_at(self, start: float, end: float) -> float:
        """The greatest |Q| on a stretch, or on either side of a point."""
        left, right = self.stations[:-1], self.stations[1:]
        touching = (left <= end) & (right >= start)
        shares = np.clip((np.array([[start], [end]]) - left) / (right - left), 0, 1)
        shears = self.design.shear_start + shares * (self.design.shear_end - self.design.shear_start)
        return float(abs(shears[:, touching]).max())

    def moment_at(self, x: float) -> float:
        return float(np.interp(x, self.stations, self.design.moment))

    def deflection_check(self) -> Check:
        by_shear = float(self.service.shear_deflection[self._deepest])

        def trace() -> Ratio:
            parts = given("f_M", self.deflection - by_shear, "mm") + given("f_Q", by_shear, "mm")
            total = let("f", np.abs(parts), "mm", Text("From bending and from shear, under service loads"))
            return Ratio(total, given("f_u", self.allowed, "mm"), "mm")

        ratio = Ratio(abs(self.deflection), self.allowed)
        where = Text("x = %(x)s mm", x=round(self.stations[self._deepest]))
        clause = Text("СП 20.13330, or the order's limit")
        return Check("deflection", Text("Deflection"), clause, float(ratio.utilization), *ratio[:2], "mm", where, trace)

    def as_json(self) -> dict[str, Any]:
        return {
            "mx_max_knm": float(self.design.moment.max()) / 1e6,
            "mx_min_knm": float(self.design.moment.min()) / 1e6,
            "q_max_kn": self.shear_at(0, self.loads.length) / 1e3,
            "reactions_kn": [float(reaction) / 1e3 for reaction in self.design.reactions],
            "deflection_mm": self.deflection,
            "shear_deflection_mm": float(self.service.shear_deflection[self._deepest]),
            "deflection_limit_mm": self.allowed,
            "camber_mm": self.camber,
        }


def analyse(member: Member, elastic_modulus: float) -> BeamAnalysis:
    loads = BeamLoads.of(member.spec)
    stations = stations_of(member.spec, loads)
    heaviest = max(section.mass_kg_m for section in member.extreme_sections())

    def solutions(stations: Array) -> tuple[Solution, Solution]:
        places = stations[:-1, None] + np.diff(stations)[:, None] * GAUSS_POINTS
        sections = [member.section] if member.uniform else [member.section_at(x) for x in places.flat]
        shape = (1, 1) if member.uniform else places.shape
        ei = elastic_modulus * np.reshape([section.geometry.ix for section in sections], shape)
        ga = np.reshape([shear_stiffness(section) for section in sections], shape)
        return solve_span(member.spec, loads, stations, ei, ga, heaviest)

    design, service = solutions(stations)
    # The moment peaks where the shear passes through zero, which is seldom at a station.
    crossing = np.flatnonzero(design.shear_start * design.shear_end < -1e-6)
    if crossing.size:
        share = design.shear_start[crossing] / (design.shear_start - design.shear_end)[crossing]
        stations = np.union1d(stations, stations[crossing] + share * np.diff(stations)[crossing])
        design, service = solutions(stations)
    return BeamAnalysis(
        loads, stations, design, service, float(loads.weight(heaviest)), allowed_deflection(member.spec)
    )
