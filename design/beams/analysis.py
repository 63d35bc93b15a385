"""A member's moments, shears, deflections and critical loads under its own loads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from catalog.codes import Basis
from catalog.profiles import WEB_THICKNESS, Profile
from design.analysis.forces import Forces
from design.analysis.lateral import Line, Piece, Transverse
from design.analysis.limits import DeflectionLimit, deflection_check
from design.analysis.loaded import InPlane, Loaded
from design.analysis.patterns import factors_of
from design.analysis.sections import SHEAR_MODULUS, section_breaks, softening, stiffness_and_weight
from design.analysis.solver import Response, Solver
from design.analysis.stability import PIECES, Stability
from design.analysis.structure import Array, Stiffness, stations_between
from design.beams.cases import BeamCase, BeamCases, loads_of
from design.beams.loads import BeamLoads, supports_of
from design.beams.solver import Layout, Solution, at_stations, solve
from design.beams.table_rows import table_rows
from design.checks import Check
from gofro.core.formula import Floats, given, let
from gofro.core.i18n import Joined, Text
from orders.combinations import Combination
from orders.member import Member
from orders.schema import MemberSpec

_STEPS = 100
_LEAST_STEPS = 24  # to a span


def deflection_limits(spec: MemberSpec, layout: Layout) -> list[DeflectionLimit]:
    """By span."""
    assert spec.beam
    has_hoist = any(node.type == "crane_hanger" for node in spec.nodes)
    return [
        DeflectionLimit(
            end - start,
            not {start, end} <= {*layout.supports},
            spec.beam.deflection_limit,
            spec.beam.room_height_m,
            has_hoist,
        )
        for start, end in layout.spans
    ]


def allowed_deflection(spec: MemberSpec) -> float:
    """Of the span that may deflect most."""
    return max(float(limit.value()) for limit in deflection_limits(spec, layout_of(spec)))


def shear_stiffness(profile: Profile) -> float:
    return SHEAR_MODULUS * profile.web.height * profile.web.thickness / profile.web.development


def breaks_of(spec: MemberSpec) -> list[float]:
    loaded = {x for load in loads_of(spec) for x in (load.start, load.end)}
    return sorted(section_breaks(spec) | loaded | {*supports_of(spec)})


def layout_of(spec: MemberSpec, steps: int = _STEPS, least_steps: int = _LEAST_STEPS) -> Layout:
    """Its stations are every support, load, opening, node and change of section, and even steps between."""
    assert spec.beam
    ends = np.array([0, spec.length], dtype=float)
    bare = Layout(ends, supports_of(spec)) if spec.beam.supports_mm else Layout.named(spec.beam.supports, ends)
    breaks = breaks_of(spec)
    spans = [
        stations_between(start, end, max(round(steps * (end - start) / spec.length), least_steps), breaks)
        for start, end in bare.spans
    ]
    return Layout(np.unique(np.concatenate(spans)), bare.supports, bare.fixed)


def stations_of(spec: MemberSpec, loads: BeamLoads) -> Array:
    return layout_of(spec).stations


def solve_span(
    spec: MemberSpec, loads: BeamLoads, stations: Array, ei: Floats, ga: Floats, mass_kg_m: Floats
) -> tuple[Solution, Solution]:
    """One span with all of `loads` together: under design loads, and under service loads."""
    weight, ga = loads.weight(mass_kg_m), ga / softening(spec, stations)
    design_load = loads.design + weight * loads.self_weight_factor
    return (
        solve(loads.supports, stations, ei, ga, design_load, [(p.x, p.design) for p in loads.points]),
        solve(loads.supports, stations, ei, ga, loads.service + weight, [(p.x, p.service) for p in loads.points]),
    )


@dataclass(frozen=True)
class Combined:
    """All of a beam's cases and combinations. `deflections` are at the stations, by service combination."""

    layout: Layout
    cases: Sequence[BeamCase]
    design: Sequence[Combination]
    service: Sequence[Combination]
    loaded: Loaded
    deflections: Array
    has_opposed_loads: bool


@dataclass(frozen=True)
class Sag:
    """The worst deflection against its limit. `closed_form` holds q, E, Ix and GA where a textbook formula gives it."""

    station: int
    combination: Text | str
    limit: DeflectionLimit
    closed_form: tuple[float, float, float, float] | None = None


@dataclass(frozen=True)
class BeamAnalysis:
    """`design` is under the combination with the greatest moment, and `service` with the worst deflection."""

    loads: BeamLoads
    stations: Array
    design: Solution
    service: Solution
    self_weight: float
    allowed: float
    combined: Combined | None = field(default=None, repr=False)
    sag: Sag | None = None
    extra_camber: float = 0

    @property
    def loaded(self) -> Loaded:
        assert self.combined
        return self.combined.loaded

    @property
    def forces(self) -> Forces:
        if self.combined:
            return self.combined.loaded.forces
        moments = np.column_stack([self.design.moment[:-1], self.design.moment[1:]])[None]
        shears = np.column_stack([self.design.shear_start, self.design.shear_end])[None]
        return Forces(self.stations, 0 * moments, moments, shears)

    @property
    def _deepest(self) -> int:
        return self.sag.station if self.sag else int(np.argmax(abs(self.service.deflection)))

    @property
    def deflection(self) -> float:
        return float(self.service.deflection[self._deepest])

    @property
    def camber(self) -> float:
        """The greatest downward deflection and `extra_camber`, down to 5 mm; none under 10 mm. It eases no check."""
        deepest = float(self.combined.deflections.max()) if self.combined else self.deflection
        wanted = deepest + self.extra_camber
        return math.floor(wanted / 5) * 5 if wanted >= 10 else 0

    def shear_at(self, start: float, end: float) -> float:
        """The greatest |Q| on a stretch, or on either side of a point."""
        return float(abs(self.forces.shears_near(start, end)).max())

    def moment_at(self, x: float) -> float:
        """The one of the greatest size."""
        return float(max(self.forces.everywhere(np.array(float(x)))[1], key=abs))

    def deflection_check(self) -> Check:
        where = Text("x = %(x)s mm", x=round(self.stations[self._deepest]))
        if self.sag:
            return deflection_check(
                self.deflection, self.sag.limit, Joined(", ", self.sag.combination, where), self._working
            )
        length = float(self.stations[-1])
        return deflection_check(
            self.deflection, DeflectionLimit(length, ratio=length / self.allowed), where, self._working
        )

    def _working(self) -> Floats:
        if self.sag and self.sag.closed_form:
            names = ("q_n", ""), ("E", "MPa"), ("I_x", "mm⁴"), ("GA", "N")
            q, e, ix, ga = (
                given(symbol, size, unit) for (symbol, unit), size in zip(names, self.sag.closed_form, strict=True)
            )
            length = given("L", self.sag.limit.span, "mm")
            if self.sag.limit.overhangs:
                bending, shear = q * length**4 / (8 * e * ix), q * length**2 / (2 * ga)
            else:
                bending, shear = 5 * q * length**4 / (384 * e * ix), q * length**2 / (8 * ga)
        else:
            by_shear = float(self.service.shear_deflection[self._deepest])
            bending, shear = given("∫M·M₁/EI", self.deflection - by_shear, "mm"), given("∫Q·Q₁/GA", by_shear, "mm")
        bending = let("f_M", bending, "mm", Text("From bending, under service loads"))
        return let("f", np.abs(bending + let("f_Q", shear, "mm", Text("From shear of the web"))), "mm")

    def as_json(self) -> dict[str, Any]:
        least, greatest = self.forces.moment_range()
        result: dict[str, Any] = {
            "mx_max_knm": float(greatest.max()) / 1e6,
            "mx_min_knm": float(least.min()) / 1e6,
            "q_max_kn": self.shear_at(0, self.loads.length) / 1e3,
            "reactions_kn": [float(reaction) / 1e3 for reaction in self.design.reactions],
            "deflection_mm": self.deflection,
            "shear_deflection_mm": float(self.service.shear_deflection[self._deepest]),
            "deflection_limit_mm": self.allowed,
            "camber_mm": self.camber,
        }
        if self.combined:
            reactions = self.loaded.reactions
            for index, forces in enumerate(reactions.values()):
                result["reactions_kn"][index] = float(max(forces, key=abs)) / 1e3
            result["supports"] = [
                {"x_mm": x, "up_max_kn": float(forces.max()) / 1e3, "up_min_kn": float(forces.min()) / 1e3}
                for x, forces in reactions.items()
            ]
            result["combinations"] = [str(combination.name) for combination in self.combined.design]
        return result


def analyse(member: Member, elastic_modulus: float, basis: Basis = Basis()) -> BeamAnalysis:  # noqa: B008
    spec = member.spec
    layout = layout_of(spec)
    cases = BeamCases(spec, layout, basis)
    stiffness, weight = stiffness_and_weight(member, layout.stations, elastic_modulus)
    loading, heights = cases.loads(weight)
    by_case = Solver(layout.structure(), stiffness).solve(loading)
    design, service = cases.combinations(by_case), cases.combinations(by_case, service=True)
    factors = factors_of(design)
    strength, in_service = by_case.combined(factors), by_case.combined(factors_of(service))
    forces = Forces(layout.stations, strength.n, strength.m, strength.q).without_specks()
    loads = Transverse(*(np.tensordot(factors, part, 1) for part in heights))
    piece = Piece(member, forces, loads, breaks=[x for load in loads_of(spec) for x in (load.start, load.end)])
    line = Line([piece], layout.supports, elastic_modulus)
    middles = (layout.stations[:-1] + layout.stations[1:]) / 2
    loaded = Loaded(
        names=[combination.name for combination in design],
        forces=forces,
        breaks=breaks_of(spec),
        buckling=line.buckling(),
        top=line.bays(piece, middles, top=True),
        bottom=line.bays(piece, middles, top=False),
        in_plane=_in_plane(member, layout, stiffness, forces),
        points=[
            point._replace(on_ribs=point.on_ribs or member.has_ribs_at(point.x)) for point in cases.points(factors)
        ],
        reactions=layout.reactions(strength),
        free_ends=layout.free_ends,
        spread=loads.spread.sum(axis=1),
        table_rows=table_rows(member, layout, forces, loads),
    )
    deflections = at_stations(in_service.sag)
    row, station, limit = worst_deflection(spec, layout, deflections)
    service_load = np.tensordot(service[row].factors, loading.across, 1)
    is_plain = not (cases.has_ends or loaded.points or spec.openings) and member.uniform
    closed_form = None
    if (
        is_plain
        and len(layout.spans) == 1
        and len(layout.supports) + len(layout.fixed) == 2
        and not np.ptp(service_load.round(9))
    ):
        closed_form = (
            float(service_load[0, 0]),
            elastic_modulus,
            member.section.geometry.ix,
            shear_stiffness(member.section),
        )
    return BeamAnalysis(
        loads=BeamLoads.of(spec),
        stations=layout.stations,
        design=layout.solution(_row(strength, int(abs(strength.m).max(axis=(1, 2)).argmax()))),
        service=layout.solution(_row(in_service, row)),
        self_weight=float(weight.max()) if cases.beam.self_weight else 0.0,
        allowed=float(limit.value()),
        combined=Combined(layout, cases.cases, design, service, loaded, deflections, cases.opposed),
        sag=Sag(station, service[row].name, limit, closed_form),
        extra_camber=limit.span / 200 if _is_under_its_optimum_depth(member, forces, basis) else 0,
    )


def _row(response: Response, row: int) -> Response:
    return Response(*(part[row] for part in response))


def allowed_at_stations(spec: MemberSpec, layout: Layout) -> Array:
    limits = np.array([limit.value() for limit in deflection_limits(spec, layout)])
    return np.asarray(limits[np.searchsorted(layout.nodes[1:-1], layout.stations)])


def worst_deflection(spec: MemberSpec, layout: Layout, deflections: Array) -> tuple[int, int, DeflectionLimit]:
    """Its service combination, its station and its span's limit."""
    shares = abs(deflections) / allowed_at_stations(spec, layout)
    row, station = (int(index) for index in np.unravel_index(shares.argmax(), shares.shape))
    return row, station, deflection_limits(spec, layout)[np.searchsorted(layout.nodes[1:-1], layout.stations[station])]


def _in_plane(member: Member, layout: Layout, stiffness: Stiffness, forces: Forces) -> InPlane:
    longest = member.spec.lx_mm or max(end - start for start, end in layout.spans)
    lengths = np.full(len(layout.stations) - 1, longest)
    if not (forces.n < 0).any():
        return InPlane(lengths)
    (factor,) = Stability(layout.structure(PIECES), stiffness).critical_factors(forces.n[:1])
    return InPlane(lengths, np.full(len(forces.n), factor))


def _is_under_its_optimum_depth(member: Member, forces: Forces, basis: Basis) -> bool:
    """The factory's optimum is the depth at which its thinnest web just carries the shear."""
    web = member.section.web
    if web.shape == "flat":
        return False
    shear_strength = 0.58 * member.web_steel.strength(web.thickness, basis.code).mpa * member.gamma_c
    optimum = abs(forces.q).max() / (WEB_THICKNESS["A"] * shear_strength)
    return bool(max(section.web.height for section in member.extreme_sections()) < optimum)
