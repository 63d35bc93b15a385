"""Rules candidates out in bulk, by the checks' own formulas on a few of a member's own rows.

Only a profile that truly fails is ever ruled out, so what is left holds the answer of an exhaustive search.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from catalog.codes import Basis
from catalog.profiles import Profile
from design.analysis.given import sort_rows
from design.analysis.structure import Array, Indexes
from design.codes.base import Kind
from design.engine.batch import applies
from design.engine.rows import MX, N, Q, given_loads, kind_of, load_values, member_values
from design.results import MemberResult
from design.selection.diagrams import BRACES_ASIDE, BeamScreen, DiagramScreen, GivenScreen
from design.selection.offers import Mask, Offers, candidates, columns
from gofro.core.formula import Floats
from orders.member import Member, Steel

__all__ = ["Indexes", "Mask", "Screen", "candidates", "without_section"]

# A candidate on the very limit is left for the real check to judge.
_FAILS = 1 + 1e-9
_BLOCK = 128  # members at a time, so that the arrays stay in the processor's cache


class Screen:
    """`alive[member, candidate]` is False once the candidate is known to fail."""

    def __init__(self, members: Sequence[Member], basis: Basis, profiles: Sequence[Profile]) -> None:
        self.members, self.basis, self.profiles = members, basis, profiles
        self._offers = Offers(profiles, basis)
        self._of_member = columns([member_values(member) for member in members])
        # Cover plates lie at given places, so the screen credits the thickest everywhere.
        covers = [max((cover.thickness_mm for cover in m.spec.web_covers), default=0) for m in members]
        self._of_member["cover"] = np.array(covers, dtype=float)
        self._kinds: dict[Kind, int] = {}
        self._kind = np.array([self._kinds.setdefault(kind_of(m), len(self._kinds)) for m in members])
        self._flange_steel, self._flange_strength = self._strengths([m.flange_steel for m in members])
        self._web_steel, self._web_strength = self._strengths([m.web_steel for m in members])

        limits = np.array([member.spec.max_height_mm or np.inf for member in members])
        self.fits: Mask = self._offers.heights <= limits[:, None]
        self.fits &= np.isfinite(self._flange_strength)[self._flange_steel]
        self.fits &= np.isfinite(self._web_strength)[self._web_steel]
        self.alive = self.fits.copy()

        self._diagrams: dict[int, DiagramScreen] = {}
        loads = [self._lone_rows(index) for index in range(len(members))]
        self._loads = np.concatenate(loads)
        self._counts = np.array([len(rows) for rows in loads])
        self._starts = np.cumsum(self._counts) - self._counts
        self._telling_row = np.zeros(len(members), dtype=np.intp)
        self._thin_out(np.flatnonzero(self._counts))
        too_weak: dict[int, list[Indexes]] = {}
        for index, member in enumerate(members):
            if member.spec.beam and self.fits[index].any():
                self._diagrams[index] = beam = BeamScreen(member, self._offers)
                # A member stands here once for each height at which a profile is sought.
                if id(member) not in too_weak:
                    too_weak[id(member)] = list(beam.too_weak(np.flatnonzero(self.fits[index])))
                self.alive[index, np.concatenate(too_weak[id(member)])] = False

    def _lone_rows(self, index: int) -> Array:
        """Its given rows that are in no diagram. Those in one rule profiles out here, by strength and shear alone."""
        member = self.members[index]
        if not member.spec.forces:
            return np.zeros((0, 8))
        loads = given_loads(member)
        if all(row.x_mm is None for row in member.spec.forces):
            return loads
        in_diagrams = [row for diagram in sort_rows(member).diagrams for row in diagram.rows]
        if in_diagrams:
            self._diagrams[index] = GivenScreen(member, self._offers)
            peaks = loads[in_diagrams][np.unique(abs(loads[in_diagrams][:, [N, MX, Q]]).argmax(axis=0)), None]
            values = self._values(np.array([[index]]), np.arange(len(self.profiles)), peaks)
            self.alive[index] &= self._offers.utilization(kind_of(member), values, BRACES_ASIDE).max(axis=0) <= _FAILS
        return np.delete(loads, in_diagrams, axis=0)

    def _strengths(self, steels: list[Steel]) -> tuple[Indexes, Array]:
        """Each member's row in a table of strengths by candidate."""
        distinct: dict[Steel, int] = {}
        rows = np.array([distinct.setdefault(steel, len(distinct)) for steel in steels])
        return rows, np.array([self._offers.strengths(steel) for steel in distinct])

    def _values(self, members: Indexes, profiles: Indexes, loads: Array) -> dict[str, Floats]:
        """The three arguments broadcast against each other."""
        flange = self._flange_strength[self._flange_steel[members], profiles]
        return {
            **{name: column[members] for name, column in self._of_member.items()},
            **{name: column[profiles] for name, column in self._offers.sizes.items()},
            **load_values(loads),
            "ry_top": flange,
            "ry_bottom": flange,
            "ry_web": self._web_strength[self._web_steel[members], profiles],
        }

    def _utilization(self, kind: Kind, members: Indexes, profiles: Indexes, loads: Array, quick: bool) -> Array:
        values = self._values(members, profiles, loads)
        case, worst = self._offers.case_type(kind, self.basis, values), np.zeros(values["ry_top"].shape)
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

    def learn(self, member: int, profile: int, result: MemberResult) -> None:
        """The real check has failed this candidate. Its diagrams may show that the next ones fail too."""
        self.alive[member, profile] = False
        fails_as_a_whole = any(not (check.passed or check.at) for check in result.checks)
        if member in self._diagrams and fails_as_a_whole:
            hopeful = np.flatnonzero(self.alive[member])
            for failing in self._diagrams[member].learn(result, hopeful[hopeful > profile]):
                self.alive[member, failing] = False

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


def without_section(member: Member) -> Member:
    """The member as selection sees it: of one standard profile, not yet chosen."""
    if member.uniform:
        return replace(member, profile=None)
    return replace(member.with_profile(candidates(False)[0]), profile=None)
