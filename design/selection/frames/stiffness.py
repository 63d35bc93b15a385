"""A frame's checks as a whole, and how much of each is owed to each member's stiffness.

A movement, and 1/αcr, is nearly a sum of terms in the members' 1/EI, 1/GA and 1/EA.
"""

from collections.abc import Mapping
from copy import copy
from functools import cached_property

import numpy as np

from design.analysis.patterns import factors_of
from design.analysis.solver import Response, Solver
from design.analysis.structure import Array, Stiffness
from design.frames.analysis import FrameAnalysis
from design.frames.checks import frame_checks
from design.selection.frames.strength import HOPELESS

_SOFTER = 0.01
_WORTH_FOLLOWING = 0.25  # of its limit


class FrameStiffness:
    """`units` gives, by folded mark, the number of each member's profile among the `count` that are sought."""

    def __init__(self, analysis: FrameAnalysis, units: Mapping[str, int], count: int) -> None:
        self.analysis, self._count = analysis, count
        bars = analysis.model.bars
        self._of_interval = np.repeat([units.get(cut.bar.key, -1) for cut in bars], [len(c.stations) - 1 for c in bars])
        self.checks = {n: list(frame_checks(analysis, n)) for n, cut in enumerate(bars) if cut.bar.key in units}

    @cached_property
    def buckling_shares(self) -> Array:
        """Of the strain energy in the first mode, by unit and kind of stiffness."""
        model, shares = self.analysis.model, np.zeros((self._count + 1, 3))
        mode = self.analysis.mode(int(self.analysis.alpha_cr.argmin()))
        widths = model.structure().widths
        for kind, stiffness in enumerate(model.stiffness[:3]):
            forces = ((mode.m, mode.q, mode.n)[kind][0] ** 2).mean(axis=1) if mode else float(kind == 0)
            np.add.at(shares[:, kind], self._of_interval, widths * forces / stiffness[:, 1])
        return np.asarray(shares[:-1] / shares.sum())

    def terms(self) -> tuple[Array, Array]:
        """The utilizations that may come to govern, and their parts by unit and kind of stiffness."""
        stability, followed = 0.0, dict[float, tuple[int, int]]()
        for bar, checks in self.checks.items():
            for number, check in enumerate(checks):
                if check.id == "frame_stability":
                    stability = min(check.utilization, HOPELESS)
                elif check.utilization > _WORTH_FOLLOWING:
                    followed.setdefault(check.utilization, (bar, number))
        utilizations = np.array([stability, *followed])
        shares = np.concatenate([self.buckling_shares[None], self._movement_shares(list(followed.values()))])
        return utilizations, utilizations[:, None, None] * shares

    def _movement_shares(self, followed: list[tuple[int, int]]) -> Array:
        """By softening each unit in turn, in the first order. Axial strain is too small to follow."""
        shares = np.zeros((len(followed), self._count, 3))
        if not followed:
            return shares
        analysis, model = self.analysis, self.analysis.model
        softened = [(unit, kind) for unit in np.unique(self._of_interval) if unit >= 0 for kind in (0, 1)]
        parts = np.repeat(np.array(model.stiffness)[:, None], len(softened) + 1, axis=1)
        for row, (unit, kind) in enumerate(softened, start=1):
            parts[kind, row, self._of_interval == unit] /= 1 + _SOFTER
        responses = Solver(model.structure(), Stiffness(*parts)).solve(analysis.loading)
        factors, changed = factors_of(analysis.service_combinations), copy(analysis)

        def utilizations(row: int) -> Array:
            changed.in_service = Response(*(part[row] for part in responses)).combined(factors)
            checks = {bar: list(frame_checks(changed, bar)) for bar in {bar for bar, _ in followed}}
            return np.array([checks[bar][number].utilization for bar, number in followed]) + 1e-12

        before = utilizations(0)
        for row, (unit, kind) in enumerate(softened, start=1):
            shares[:, unit, kind] = (utilizations(row) / before - 1) / _SOFTER
        return shares
