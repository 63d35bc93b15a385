"""Frames analysed with one set of profiles: whether that set passes, and a forecast for every other.

A unit is a member, or a group of members, that takes one profile. A set has a profile's number for each unit.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from design.analysis.structure import Array
from design.frames.analysis import FrameAnalysis
from design.frames.bars import loaded_bar
from design.selection.frames.stiffness import FrameStiffness
from design.selection.frames.strength import HOPELESS, BarStrength
from design.selection.offers import Offers
from gofro.core.spelling import fold
from orders.member import Member, bare, frames_of

Units = Sequence[Sequence[Member]]
Picks = tuple[int, ...]


@dataclass(frozen=True)
class Forecast:
    """`own[unit, profile]` is the utilization in the unit's own checks.

    Each check of a frame as a whole is the sum, over the units, of `parts[unit, profile, check]`.
    """

    own: Array
    parts: Array

    def whole(self, picks: Sequence[int]) -> Array:
        return np.asarray(self.parts[np.arange(len(picks)), picks].sum(axis=0))


class Trial:
    """It makes the real checks, but for those of openings and nodes."""

    def __init__(self, units: Units, picks: Picks, offers: Offers) -> None:
        self.picks, self._offers = picks, offers
        self._units = {fold(member.mark): number for number, unit in enumerate(units) for member in unit}
        given = [member for unit in units for member in unit]
        members = [bare(m).with_profile(offers.profiles[picks[self._units[fold(m.mark)]]]) for m in given]
        analyses = (FrameAnalysis(frame.with_members(members), offers.basis) for frame in frames_of(given))
        self._frames = [FrameStiffness(analysis, self._units, len(units)) for analysis in analyses]

    @cached_property
    def _lines(self) -> list[tuple[FrameStiffness, list[BarStrength]]]:
        """Each rafter or column, with those of its bars whose profiles are sought."""

        def strength(analysis: FrameAnalysis, bar: int) -> BarStrength:
            member = replace(analysis.model.bars[bar].member, frames=(analysis.frame,))
            return BarStrength(member, loaded_bar(analysis, bar), self._offers)

        return [
            (frame, [strength(frame.analysis, step.bar) for step in line.steps if step.bar in frame.checks])
            for frame in self._frames
            for line in frame.analysis.frame.lines
        ]

    @cached_property
    def own(self) -> Array:
        """By unit."""
        worst = np.zeros(len(self.picks))
        for bar in (bar for _, line in self._lines for bar in line):
            unit = self._units[fold(bar.member.mark)]
            worst[unit] = max(worst[unit], bar.utilization)
        return worst

    @cached_property
    def whole(self) -> float:
        checks = (check for frame in self._frames for checks in frame.checks.values() for check in checks)
        return min(max(check.utilization for check in checks), HOPELESS)

    @property
    def passes(self) -> bool:
        return self.whole <= 1 and bool(self.own.max() <= 1)

    @property
    def excess(self) -> float:
        return float(np.maximum([*self.own, self.whole], 1).prod())

    @cached_property
    def forecast(self) -> Forecast:
        stiffnesses = self._offers.stiffnesses.T
        softer = stiffnesses[list(self.picks), None] / stiffnesses - 1
        own = np.zeros(softer.shape[:2])
        for frame, line in self._lines:
            for bar in line:
                unit = self._units[fold(bar.member.mark)]
                alpha_changes = 1 / np.maximum(1 + softer[unit] @ frame.buckling_shares[unit], 1e-3)
                own[unit] = np.maximum(own[unit], bar.forecast(line, alpha_changes))
        utilizations, parts = map(np.concatenate, zip(*(frame.terms() for frame in self._frames), strict=True))
        return Forecast(own, softer @ parts.transpose(1, 2, 0) + utilizations / len(self.picks))
