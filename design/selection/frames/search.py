"""The search for a light set of profiles: analyse, choose by the forecast, and analyse again."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product

import numpy as np

from design.selection.frames.lightest import lightest_set
from design.selection.frames.trial import Forecast, Picks, Trial, Units
from design.selection.offers import Mask, Offers

_ROUNDS = 14
_ROUNDS_OF_A_START = 2
_WORTH_A_TRIAL = 0.002  # of the mass
_NEAR_MISS = 1.05  # a forecast up to this is worth a real trial
_MISSES = 6  # in one search, shared among its units
_ROUNDS_OF_A_MOVE = 3
_FEW_UNITS = 3  # with so few, all heights move at once
_MOVES, _MOVES_OF_FEW = 5, 10
_STARTS = ((333, 1250), (1000, 1000))  # heights of the columns' webs, and of the beams'
_START_FLANGE = 300 * 14

Move = tuple[tuple[int, float], ...]
"""Units, each with a height of web."""


class FrameSearch:
    """`allowed` is by unit and profile, and may be narrowed between searches."""

    def __init__(self, units: Units, offers: Offers, allowed: Mask) -> None:
        self.units, self.offers, self.allowed = units, offers, allowed
        metres = [sum(member.length * member.quantity for member in unit) / 1000 for unit in units]
        self._masses = np.outer(metres, offers.masses)
        self._trial = lru_cache(maxsize=2)(lambda picks: Trial(units, picks, offers))
        self._excess: dict[Picks, float] = {}
        self._forecasts: dict[Picks, Forecast] = {}

    def mass(self, picks: Picks) -> float:
        return float(self._masses[range(len(picks)), picks].sum())

    def _forecast(self, picks: Picks) -> Forecast:
        if picks not in self._forecasts:
            self._forecasts[picks] = self._trial(picks).forecast
        return self._forecasts[picks]

    def _is_allowed(self, picks: Picks) -> bool:
        return bool(self.allowed[range(len(picks)), picks].all())

    @property
    def best(self) -> Picks:
        """The lightest that has passed, or else the nearest to passing."""
        return min(filter(self._is_allowed, self._excess), key=lambda p: (self._excess[p], round(self.mass(p), 6), p))

    def passes(self, picks: Picks) -> bool:
        if picks not in self._excess:
            self._excess[picks] = self._trial(picks).excess
        return self._excess[picks] <= 1

    def starts(self) -> list[Picks]:
        """Stiffness draws moment, so where the search ends depends on whether the columns start deep."""
        sizes = self.offers.sizes
        off_flange = abs(np.log(sizes["bf"] * sizes["tf"] / _START_FLANGE)) + abs(np.log(sizes["bf"] / 300))

        def start(heights: tuple[int, int]) -> Picks:
            wanted = np.array([[heights[unit[0].role == "beam"]] for unit in self.units])
            distances = np.where(self.allowed, abs(sizes["hw"] - wanted) + off_flange, np.inf)
            return tuple(distances.argmin(axis=1).tolist())

        return list(dict.fromkeys(map(start, _STARTS)))

    def run(self, starts: list[Picks], *, thorough: bool = True) -> Picks:
        for _ in range(_ROUNDS_OF_A_START if len(starts) > 1 else 0):
            starts = [self.following(start) for start in starts]
        self._resize(min(starts, key=self.mass), self.allowed, _ROUNDS)
        if not self.passes(self.best):
            self._resize(self._strongest(), self.allowed, _ROUNDS)
        if thorough and self.passes(self.best):
            self._move_heights()
            self._trim()
        return self.best

    def _strongest(self) -> Picks:
        return tuple(np.where(self.allowed, self.offers.masses, 0).argmax(axis=1).tolist())

    def _is_worth_a_trial(self, picks: Picks) -> bool:
        best = self.best if any(map(self._is_allowed, self._excess)) else None
        if best is None or not self.passes(best):
            return True
        return self.mass(picks) < self.mass(best) * (1 - _WORTH_A_TRIAL * (len(self.units) > 2))

    def _resize(self, picks: Picks, allowed: Mask, rounds: int) -> None:
        """A profile that fails is not tried again, so that the rounds cannot circle."""
        allowed, seen = allowed.copy(), set[Picks]()
        for _ in range(rounds):
            fails = not self.passes(picks)
            forecast = self._forecast(picks)
            failing = forecast.own[range(len(picks)), picks] > 1
            if fails and picks in seen and not failing.any():
                failing[np.argmin(self._masses[range(len(picks)), picks])] = True
            for unit in np.flatnonzero(failing & (allowed.sum(axis=1) > 1)) if fails and seen else ():
                allowed[unit, picks[unit]] = False
            seen.add(picks)
            following = lightest_set(forecast, allowed, self._masses)
            if following == picks or not self._is_worth_a_trial(following):
                return
            picks = following
        self.passes(picks)

    def _move_heights(self) -> None:
        """Holds units to other heights of web, and sizes all again under the moments that this brings."""
        heights = self.offers.sizes["hw"]
        options = [
            [(unit, height) for height in np.unique(heights[allowed]).tolist()]
            for unit, allowed in enumerate(self.allowed)
        ]
        are_few = len(options) <= _FEW_UNITS
        moves: list[Move] = list(product(*options)) if are_few else [(one,) for of_unit in options for one in of_unit]
        left = (_MOVES_OF_FEW if are_few else _MOVES) if len(options) > 1 else 0
        while left:
            best = self.best
            hopes = [hope for move in moves if (hope := self._hope(best, move))]
            for picks, allowed, move in sorted(hopes, key=lambda hope: self.mass(hope[0]))[:left]:
                moves.remove(move)
                left -= 1
                self._resize(picks, allowed, _ROUNDS_OF_A_MOVE)
                if self.best != best:
                    break
            else:
                return

    def _hope(self, best: Picks, move: Move) -> tuple[Picks, Mask, Move] | None:
        """A unit that moves is credited with the kindest forces that it has met in any trial."""
        forecast, allowed = self._forecast(best), self.allowed.copy()
        own = forecast.own.copy()
        for unit, height in move:
            allowed[unit] &= self.offers.sizes["hw"] == height
            own[unit] = np.min([other.own[unit] for other in self._forecasts.values()], axis=0)
            if own[unit, allowed[unit]].min() > 1:
                return None
        hopeful = replace(forecast, own=own)
        picks = lightest_set(hopeful, allowed, self._masses)
        is_promising = picks != best and self._is_worth_a_trial(picks) and hopeful.whole(picks).max() <= _NEAR_MISS
        return (picks, allowed, move) if is_promising else None

    def _trim(self) -> None:
        """Tries the lighter profiles that the forecast only just fails."""
        misses = 0
        # One member alone is cheap to try, and its answer should be the very lightest.
        while misses < _MISSES or len(self.units) == 1:
            near = [picks for picks in self._near_misses() if self._is_new(picks)]
            if not near:
                return
            misses += not self.passes(near[0])

    def _is_new(self, picks: Picks) -> bool:
        """A near miss is seldom mended by a thicker web, so a set with the same flanges and heights is not tried."""

        def plates(one: Picks) -> list[float]:
            return [size for name in ("hw", "bf", "tf") for size in self.offers.sizes[name][list(one)].tolist()]

        if len(picks) == 1:
            return picks not in self._excess
        return plates(picks) not in (plates(other) for other, excess in self._excess.items() if excess > 1) and (
            picks not in self._excess
        )

    def _near_misses(self) -> list[Picks]:
        """Those that the forecast fails least for what they would save come first."""
        best = self.best
        forecast, found = self._forecast(best), []
        for unit, pick in enumerate(best):
            whole = forecast.whole(best) + forecast.parts[unit, :pick] - forecast.parts[unit, pick]
            expected = np.maximum(forecast.own[unit, :pick], whole.max(axis=1))
            for other in np.flatnonzero(self.allowed[unit, :pick] & (expected <= _NEAR_MISS)).tolist():
                picks = (*best[:unit], other, *best[unit + 1 :])
                saved = self._masses[unit, pick] - self._masses[unit, other]
                if self._is_worth_a_trial(picks):
                    found.append((max(expected[other] - 1, 1e-6) / saved, picks))
        return [picks for _, picks in sorted(found)]

    def likely(self, picks: Picks, unit: int) -> list[int]:
        """The unit's other profiles that may pass in its own checks, lightest first."""
        own = self._forecast(picks).own[unit]
        return [other for other in np.flatnonzero(self.allowed[unit] & (own <= 1)).tolist() if other != picks[unit]]

    def heights_for(self, picks: Picks, units: Sequence[int]) -> list[float]:
        """The heights of web that may suit all of these units, the lightest first."""
        heights = self.offers.sizes["hw"]
        masses = np.where(self.allowed & (self._forecast(picks).own <= 1), self._masses, np.inf)[list(units)]
        totals = {height: masses[:, heights == height].min(axis=1).sum() for height in np.unique(heights).tolist()}
        return sorted((height for height in totals if totals[height] < np.inf), key=totals.__getitem__)

    def following(self, picks: Picks) -> Picks:
        """The lightest that the forecast from this set lets pass."""
        self.passes(picks)
        return lightest_set(self._forecast(picks), self.allowed, self._masses)
