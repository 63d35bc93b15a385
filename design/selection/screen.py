"""Rules candidates out in bulk, by the checks' own formulas on a few of a member's own rows.

Only a profile that truly fails is ever ruled out, so what is left holds the answer of an exhaustive search.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from catalog.codes import Basis
from catalog.profiles import Profile, standard_profiles
from catalog.supply import BOUGHT_IN_HEIGHTS
from design.beams.analysis import allowed_deflection, shear_stiffness, solve_span, stations_of
from design.beams.loads import BeamLoads
from design.beams.solver import Array
from design.codes import code_named
from design.codes.base import Kind
from design.engine.batch import applies
from design.engine.rows import MX, N, Q, given_loads, kind_of, load_values, member_values, profile_values
from gofro.core.errors import InputError
from gofro.core.formula import Floats
from orders.member import Member, Steel

Indexes = NDArray[np.intp]
Mask = NDArray[np.bool_]

# A candidate on the very limit is left for the real check to judge.
_FAILS = 1 + 1e-9
_BLOCK = 128  # members at a time, so that the arrays stay in the processor's cache


@cache
def candidates(special_heights: bool) -> tuple[Profile, ...]:
    """Lightest first; ties go to the lower web, then to the narrower flange."""
    offered = (p for p in standard_profiles() if special_heights or p.web.height not in BOUGHT_IN_HEIGHTS)
    return tuple(sorted(offered, key=lambda p: (round(p.mass_kg_m, 6), p.web.height, p.top.width, p.web.thickness)))


class Screen:
    """`alive[member, candidate]` is False once the candidate is known to fail."""

    def __init__(self, members: Sequence[Member], basis: Basis, profiles: Sequence[Profile]) -> None:
        self.members, self.basis, self.profiles = members, basis, profiles
        self._case_type = code_named(basis.code).corrugated
        self._of_profile = _columns([profile_values(profile) for profile in profiles])
        self._of_member = _columns([member_values(member) for member in members])
        # Cover plates lie at given places, so the screen credits the thickest everywhere.
        covers = [max((cover.thickness_mm for cover in m.spec.web_covers), default=0) for m in members]
        self._of_member["cover"] = np.array(covers, dtype=float)
        self._kinds: dict[Kind, int] = {}
        self._kind = np.array([self._kinds.setdefault(kind_of(m), len(self._kinds)) for m in members])
        self._flange_steel, self._flange_strength = self._strengths([m.flange_steel for m in members], "tf")
        self._web_steel, self._web_strength = self._strengths([m.web_steel for m in members], "tw")

        limits = np.array([member.spec.max_height_mm or np.inf for member in members])
        self.fits: Mask = np.array([profile.height for profile in profiles]) <= limits[:, None]
        self.fits &= np.isfinite(self._flange_strength)[self._flange_steel]
        self.fits &= np.isfinite(self._web_strength)[self._web_steel]
        self.alive = self.fits.copy()

        loads = [given_loads(member) if member.spec.forces else np.zeros((0, 8)) for member in members]
        self._loads = np.concatenate(loads)
        self._counts = np.array([len(rows) for rows in loads])
        self._starts = np.cumsum(self._counts) - self._counts
        self._telling_row = np.zeros(len(members), dtype=np.intp)
        self._thin_out(np.flatnonzero(self._counts))
        for index, member in enumerate(members):
            if member.spec.beam:
                self._screen_beam(index)

    def _strengths(self, steels: list[Steel], size: str) -> tuple[Indexes, Array]:
        """Each member's row in a table of strengths by candidate; NaN where the grade has none."""
        distinct: dict[Steel, int] = {}
        rows = np.array([distinct.setdefault(steel, len(distinct)) for steel in steels])
        thicknesses, of_profile = np.unique(self._of_profile[size], return_inverse=True)

        def strength(steel: Steel, thickness: float) -> float:
            try:
                return steel.strength(thickness, self.basis.code).mpa
            except InputError:
                return np.nan

        table = np.array([[strength(steel, t) for t in thicknesses.tolist()] for steel in distinct])
        return rows, table[:, of_profile]

    def _utilization(self, kind: Kind, members: Indexes, profiles: Indexes, loads: Array, quick: bool) -> Array:
        """The worst utilization; the three arguments broadcast against each other."""
        flange = self._flange_strength[self._flange_steel[members], profiles]
        values = {
            **{name: column[members] for name, column in self._of_member.items()},
            **{name: column[profiles] for name, column in self._of_profile.items()},
            **load_values(loads),
            "ry_top": flange,
            "ry_bottom": flange,
            "ry_web": self._web_strength[self._web_steel[members], profiles],
        }
        case, worst = self._case_type(kind, self.basis, values), np.zeros(flange.shape)
        with np.errstate(all="ignore"):
            for rule in case.quick_rules() if quick else case.rules():
                applicable = applies(rule)
                if np.any(applicable):
                    worst = np.maximum(worst, np.where(applicable, rule.evaluate().utilization, 0))
        return worst

    def _of_pairs(self, members: Indexes, profiles: Indexes, rows: Indexes) -> Array:
        worst = np.zeros(len(members))
        for kind, number in self._kinds.items():
            of_kind = np.flatnonzero(self._kind[members] == number)
            for start in range(0, len(of_kind), 16384):
                part = of_kind[start : start + 16384]
                worst[part] = self._utilization(kind, members[part], profiles[part], self._loads[rows[part]], False)
        return worst

    def _peak_rows(self, members: Indexes, score: Array) -> Indexes:
        """Of each member's rows, the one with the highest score."""
        owner = np.repeat(np.arange(len(members)), self._counts[members])
        return np.lexsort((score, owner))[np.cumsum(self._counts[members]) - 1]

    def _thin_out(self, members: Indexes) -> None:
        """The cheap checks on every candidate, under the combinations with the greatest Q and the greatest M."""
        size, everyone = np.abs(self._loads), np.arange(len(self.profiles))
        # At a typical depth of 600 mm, this is the force in a flange.
        self._telling_row[members] = self._peak_rows(members, size[:, MX] / 600 + size[:, N] / 2)
        loads = np.zeros((len(self.members), 8))
        loads[members] = self._loads[self._telling_row[members]]
        # Strength and shear do not interact on a sinusoidal web, so one row can carry both peaks.
        loads[members, Q] = self._loads[self._peak_rows(members, size[:, Q]), Q]
        for kind, number in self._kinds.items():
            of_kind = members[self._kind[members] == number]
            for start in range(0, len(of_kind), _BLOCK):
                block = of_kind[start : start + _BLOCK]
                worst = self._utilization(kind, block[:, None], everyone, loads[block, None], True)
                self.alive[block] &= worst <= _FAILS

    @cached_property
    def _stiffnesses_and_masses(self) -> tuple[Array, Array, Array]:
        ix, ga, masses = np.array([(p.geometry.ix, shear_stiffness(p), p.mass_kg_m) for p in self.profiles]).T
        return self._case_type.ELASTIC_MODULUS * ix[:, None, None], ga[:, None, None], masses

    def _screen_beam(self, index: int) -> None:
        spec = self.members[index].spec
        loads = BeamLoads.of(spec)
        design, service = solve_span(spec, loads, stations_of(spec, loads), *self._stiffnesses_and_masses)
        self.alive[index] &= abs(service.deflection).max(axis=-1) <= _FAILS * allowed_deflection(spec)
        peaks = np.zeros((2, len(self.profiles), 8))
        highest, lowest = design.moment.max(axis=-1), design.moment.min(axis=-1)
        speck = 1e-6 * np.maximum(highest, -lowest)
        peaks[0, :, MX] = np.where(highest > speck, highest, lowest)
        peaks[1, :, MX] = np.where(lowest < -speck, lowest, highest)
        peaks[:, :, Q] = np.maximum(abs(design.shear_start), abs(design.shear_end)).max(axis=-1)
        everyone = np.arange(len(self.profiles))
        worst = self._utilization(kind_of(self.members[index]), np.array([[index]]), everyone, peaks, False)
        self.alive[index] &= worst.max(axis=0) <= _FAILS

    def try_telling_rows(self, members: Indexes, profiles: Indexes) -> None:
        """Every check, under the one combination that has so far told most against each member."""
        with_forces = self._counts[members] > 0
        members, profiles = members[with_forces], profiles[with_forces]
        failed = self._of_pairs(members, profiles, self._telling_row[members]) > _FAILS
        self.alive[members[failed], profiles[failed]] = False

    def try_all_rows(self, members: Indexes, profiles: Indexes) -> None:
        """Every check under every combination, for one candidate a member."""
        with_forces = self._counts[members] > 0
        members, profiles = members[with_forces], profiles[with_forces]
        counts = self._counts[members]
        rows = np.arange(counts.sum()) + np.repeat(self._starts[members] - (np.cumsum(counts) - counts), counts)
        worst = self._of_pairs(np.repeat(members, counts), np.repeat(profiles, counts), rows)
        peaks = self._peak_rows(members, worst)
        self._telling_row[members] = rows[peaks]
        failed = worst[peaks] > _FAILS
        self.alive[members[failed], profiles[failed]] = False


def _columns(rows: list[dict[str, float]]) -> dict[str, Floats]:
    return dict(zip(rows[0], np.array([list(row.values()) for row in rows], dtype=float).T.copy(), strict=True))


def without_section(member: Member) -> Member:
    """The member as selection sees it: of one standard profile, not yet chosen."""
    if member.uniform:
        return replace(member, profile=None)
    return replace(member.with_profile(candidates(False)[0]), profile=None)
