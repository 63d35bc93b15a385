"""Rules profiles out for a member that has diagrams: a beam under its loads, or given rows along its length.

Forces are those of the real check, under some of its combinations. Critical factors are upper bounds.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from design.analysis.forces import Forces
from design.analysis.lateral import CENTRE, TOP, Line, Piece, Transverse
from design.analysis.loaded import InPlane, Loaded
from design.analysis.patterns import factors_of
from design.analysis.sections import softening
from design.analysis.solver import Response, Solver
from design.analysis.structure import Array, Indexes, Stiffness
from design.beams.analysis import allowed_at_stations, breaks_of, layout_of
from design.beams.cases import BeamCases
from design.beams.solver import Layout, at_stations
from design.beams.table_rows import table_rows
from design.engine.rows import MX, N, Q, kind_of, load_values, member_values
from design.results import MemberResult
from design.selection.buckling_bound import buckling_at_most
from design.selection.offers import Mask, Offers, Places
from orders.member import Member

_FAILS = 1 + 1e-6
_TELLING = 3  # combinations
_FIRST_WINDOW, _LAST_WINDOW = 12, 48  # profiles at a time
_EVERY = 10  # of a beam's stations, for the first look at all profiles
_NUMBERS_AT_A_TIME = 500_000

BRACES_ASIDE = ("strength", "shear", "shear_ks", "web_buckling_local", "web_buckling_global")
"""The checks that take neither a length nor a critical factor."""


class DiagramScreen(ABC):
    def __init__(self, member: Member, offers: Offers) -> None:
        self.member, self.offers = member, offers

    def learn(self, result: MemberResult, hopeful: Indexes) -> Iterator[Indexes]:
        """After a profile has failed: which of `hopeful` fail too, as far as the first that may pass."""
        telling = self._telling(result)
        size = _FIRST_WINDOW
        while hopeful.size and telling:
            window, hopeful, size = hopeful[:size], hopeful[size:], min(2 * size, _LAST_WINDOW)
            fails = np.any([self._fail(result, loaded, rows, window) for loaded, rows in telling], axis=0)
            yield window[fails]
            if not fails.all():
                return

    def _telling(self, result: MemberResult) -> list[tuple[Loaded, Indexes]]:
        """The combinations that told most against it, among those under which every profile is checked."""
        ranked = []
        for number, loaded in enumerate(result.loaded):
            places, worst = Places.of(result.member, result.basis.code, loaded), np.zeros(len(loaded.names))
            by_rule = np.broadcast_arrays(*self.offers.by_rule(places.kind, places.values))
            # Summed, so that a rule on sizes, which is the same in all, does not hide which is the worst.
            np.maximum.at(worst, places.combinations, np.minimum(by_rule, 10).sum(axis=0))
            ranked += [(-worst[row], number, row) for row in self._sure_rows(result, loaded)]
        chosen: dict[int, list[int]] = {}
        for _, number, row in sorted(ranked)[:_TELLING]:
            chosen.setdefault(number, []).append(row)
        return [(result.loaded[number], np.array(rows)) for number, rows in chosen.items()]

    def _fail(self, result: MemberResult, loaded: Loaded, rows: Indexes, profiles: Indexes) -> Mask:
        line = self._line(result, loaded)
        each, loads = self._for_each(result, line, _with_rows(loaded, np.tile(rows, len(profiles))), rows, profiles)
        sections = self.offers.sections(np.repeat(profiles, len(rows)))
        each = replace(each, buckling=buckling_at_most(line, rows, sections, each.forces, loads))
        places = Places.of(result.member, result.basis.code, each)
        owners = places.combinations // len(rows)
        values = {**places.values, **self.offers.values(self.member, profiles[owners])}
        return np.bincount(owners, self.offers.utilization(places.kind, values) > _FAILS, len(profiles)) > 0

    @abstractmethod
    def _sure_rows(self, result: MemberResult, loaded: Loaded) -> Sequence[int]: ...

    @abstractmethod
    def _line(self, result: MemberResult, loaded: Loaded) -> Line:
        """As the profile that failed was analysed."""

    @abstractmethod
    def _for_each(
        self, result: MemberResult, line: Line, repeated: Loaded, rows: Indexes, profiles: Indexes
    ) -> tuple[Loaded, Transverse]:
        """`repeated` has `rows` once for each profile. Puts in what differs between them, and gives their loads."""


def _with_rows(loaded: Loaded, rows: Indexes) -> Loaded:
    def of(values: Array | None) -> Array | None:
        return None if values is None else values[rows]

    forces = loaded.forces
    return replace(
        loaded,
        names=[loaded.names[row] for row in rows],
        forces=Forces(forces.stations, forces.n[rows], forces.m[rows], forces.q[rows]),
        points=[point._replace(design=point.design[rows]) for point in loaded.points],
        reactions={x: reactions[rows] for x, reactions in loaded.reactions.items()},
        shear=of(loaded.shear),
        my=of(loaded.my),
    )


class GivenScreen(DiagramScreen):
    """Given forces are the same whatever the profile."""

    def _sure_rows(self, result: MemberResult, loaded: Loaded) -> Sequence[int]:
        return range(len(loaded.names))

    def _line(self, result: MemberResult, loaded: Loaded) -> Line:
        forces, length = loaded.forces, self.member.length
        count, stations = len(forces.m), len(forces.stations)
        loads = Transverse(np.zeros((count, 4, stations - 1)), np.zeros((count, 4, stations)))
        kinks = -forces.jumps()
        loads.points[:, TOP] = np.where(kinks > 1e-6 * abs(forces.q).max(), kinks, 0)
        free = loaded.top.overhangs[[0, -1]] | loaded.bottom.overhangs[[0, -1]]
        # Only a cantilever has a free end, and its greatest moment is at its root.
        root = 0.0 if abs(forces.m[0, 0, 0]) > abs(forces.m[0, -1, 1]) else length
        held = (root,) if free.any() else (0.0, length)
        return Line([Piece(result.member, forces, loads)], held, self.offers.case_type.ELASTIC_MODULUS)

    def _for_each(
        self, result: MemberResult, line: Line, repeated: Loaded, rows: Indexes, profiles: Indexes
    ) -> tuple[Loaded, Transverse]:
        return repeated, Transverse(*(part[np.tile(rows, len(profiles))] for part in line.pieces[0].loads))


class BeamScreen(DiagramScreen):
    """Each profile has its own weight, and on more than two supports its own share of the moments."""

    def __init__(self, member: Member, offers: Offers) -> None:
        super().__init__(member, offers)
        self._layout = layout_of(member.spec)
        self._cases = BeamCases(member.spec, self._layout, offers.basis)

    def _formed(self, *, service: bool) -> Array:
        """The factors of the combinations that are formed whatever the response."""
        none = Response(*[np.zeros((len(self._cases.cases), 1, 3))] * len(Response._fields))
        return factors_of(self._cases.combinations(none, service=service))

    @cached_property
    def _design(self) -> Array:
        return self._formed(service=False)

    def _stiffness(self, layout: Layout, profiles: Indexes) -> Stiffness:
        everywhere = np.ones((len(layout.stations) - 1, 3))
        bending, shear, axial = self.offers.stiffnesses[:, profiles, None, None] * everywhere
        return Stiffness(bending, shear / softening(self.member.spec, layout.stations), axial, 0 * everywhere)

    def _solved(self, cases: BeamCases, profiles: Indexes) -> Response:
        """By profile and case, with an own weight of 1 N/mm."""
        layout = cases.layout
        loading = cases.loads(np.ones((len(layout.stations) - 1, 2)))[0]
        return Solver(layout.structure(), self._stiffness(layout, profiles)).solve(loading)

    def _combined(self, by_case: Array, factors: Array, profiles: Indexes) -> Array:
        """A row for each profile and combination."""
        own = np.tile(factors, (len(profiles), 1, 1))
        if self._cases.beam.self_weight:
            own[..., 0] *= self.offers.weights[profiles, None]
        return (own @ by_case.reshape(*by_case.shape[:2], -1)).reshape(-1, *by_case.shape[2:])

    def _forces(self, layout: Layout, by_case: Response, factors: Array, profiles: Indexes) -> Forces:
        parts = (self._combined(part, factors, profiles) for part in (by_case.n, by_case.m, by_case.q))
        return Forces(layout.stations, *parts).without_specks()

    def too_weak(self, profiles: Indexes) -> Iterator[Indexes]:
        """Those that fail in deflection, strength or shear, at some of the stations."""
        spec, stations = self.member.spec, self._layout.stations
        kept = np.isin(stations, [*breaks_of(spec), *stations[::_EVERY], stations[-1]])
        layout = replace(self._layout, stations=stations[kept])
        cases, service = BeamCases(spec, layout, self.offers.basis), self._formed(service=True)
        allowed = allowed_at_stations(spec, self._layout)[kept]
        numbers = len(profiles) * kept.sum() * (len(self._design) + len(service) + 5 * len(cases.cases))
        for part in np.array_split(profiles, min(numbers // _NUMBERS_AT_A_TIME + 1, len(profiles))):
            by_case = self._solved(cases, part)
            sags = abs(at_stations(self._combined(by_case.sag, service, part))) / allowed
            strength = self._strength(self._forces(layout, by_case, self._design, part), part)
            yield part[np.maximum(sags.reshape(len(part), -1).max(axis=1), strength) > _FAILS]

    def _strength(self, forces: Forces, profiles: Indexes) -> Array:
        member, loads = self.member, np.zeros((len(profiles), 8))
        # Every interval is checked at its start, and the last one at its end too. N is the same in all of them.
        for column, force in ((N, forces.n), (MX, forces.m), (Q, forces.q)):
            values = at_stations(force).reshape(len(profiles), -1)
            loads[:, column] = values[np.arange(len(profiles)), abs(values).argmax(axis=1)]
        cover = max((cover.thickness_mm for cover in member.spec.web_covers), default=0)
        fixed = {name: np.array(value) for name, value in {**member_values(member), "cover": cover}.items()}
        values_by_name = {**fixed, **self.offers.values(member, profiles), **load_values(loads)}
        return self.offers.utilization(kind_of(member), values_by_name, BRACES_ASIDE)

    @staticmethod
    def _factors(result: MemberResult) -> Array:
        assert result.beam
        assert result.beam.combined
        return factors_of(result.beam.combined.design)

    def _sure_rows(self, result: MemberResult, loaded: Loaded) -> Sequence[int]:
        sure = set(map(tuple, self._design.tolist()))
        return [row for row, factors in enumerate(self._factors(result).tolist()) if tuple(factors) in sure]

    def _loads(self, factors: Array, weights: Array) -> Transverse:
        """A row for each own weight and combination."""
        heights = self._cases.loads(np.zeros((len(self._layout.stations) - 1, 2)))[1]
        loads = Transverse(*(np.tensordot(np.tile(factors, (len(weights), 1)), part, 1) for part in heights))
        if self._cases.beam.self_weight:
            loads.spread[:, CENTRE] += np.outer(weights, factors[:, 0]).reshape(-1, 1)
        return loads

    def _line(self, result: MemberResult, loaded: Loaded) -> Line:
        assert result.beam
        loads = self._loads(self._factors(result), np.array([result.beam.self_weight]))
        piece = Piece(result.member, loaded.forces, loads)
        return Line([piece], self._layout.supports, self.offers.case_type.ELASTIC_MODULUS)

    def _for_each(
        self, result: MemberResult, line: Line, repeated: Loaded, rows: Indexes, profiles: Indexes
    ) -> tuple[Loaded, Transverse]:
        layout, factors = self._layout, self._factors(result)[rows]
        by_case = self._solved(self._cases, profiles)
        forces, loads = (
            self._forces(layout, by_case, factors, profiles),
            self._loads(factors, self.offers.weights[profiles]),
        )
        in_plane = repeated.in_plane
        if in_plane.factor is not None:
            in_plane = InPlane(in_plane.length, np.repeat(self._in_plane_factors(forces, profiles), len(rows)))
        reactions = {x: self._combined(up, factors, profiles) for x, up in layout.reactions(by_case).items()}
        psi_rows = table_rows(result.member, layout, forces, loads)
        return replace(repeated, forces=forces, in_plane=in_plane, reactions=reactions, table_rows=psi_rows), loads

    def _in_plane_factors(self, forces: Forces, profiles: Indexes) -> Array:
        # Imported late: a beam with no compression need not wait for the sparse graphs.
        from design.analysis.stability import PIECES, Stability

        structure, (*parts, taper) = self._layout.structure(PIECES), self._stiffness(self._layout, profiles)
        each = (Stiffness(bending, shear, axial, taper) for bending, shear, axial in zip(*parts, strict=True))
        return np.concatenate([Stability(structure, stiffness).critical_factors(forces.n[:1]) for stiffness in each])
