"""The lightest set of profiles that a forecast lets pass."""

from itertools import combinations

import numpy as np

from design.analysis.structure import Array, Indexes
from design.selection.frames.trial import Forecast, Picks
from design.selection.offers import Mask

_IN_A_PAIR = 80  # of each unit's profiles, lightest first


def lightest_set(forecast: Forecast, allowed: Mask, masses: Array) -> Picks:
    """`allowed` and `masses` are by unit and profile. Where none would pass, it gives the nearest to passing."""
    own = np.where(allowed, forecast.own, np.inf)
    options = [np.flatnonzero(row <= max(1, row.min() * 1.001)) for row in own]
    picks = [int(of_unit[0]) for of_unit in options]
    if forecast.whole(picks).max() > 1:
        _stiffen(picks, options, forecast, masses)
        _exchange(picks, options, forecast, masses)
    return tuple(picks)


def _excess(utilizations: Array) -> Array:
    return np.asarray(np.maximum(utilizations - 1, 0).sum(axis=-1))


def _stiffen(picks: list[int], options: list[Indexes], forecast: Forecast, masses: Array) -> None:
    """Step by step, the change that mends most for its mass."""
    while excess := _excess(whole := forecast.whole(picks)):
        steps = []
        for unit, (pick, of_unit) in enumerate(zip(picks, options, strict=True)):
            gain = excess - _excess(whole + forecast.parts[unit, of_unit] - forecast.parts[unit, pick])
            worth = np.where(gain > 1e-6, gain / np.maximum(masses[unit, of_unit] - masses[unit, pick], 1e-3), 0)
            steps.append((worth.max(), unit, int(of_unit[worth.argmax()])))
        best, unit, pick = max(steps)
        if not best:
            return
        picks[unit] = pick


def _exchange(picks: list[int], options: list[Indexes], forecast: Forecast, masses: Array) -> None:
    """Changes two units at a time, for as long as that saves steel."""
    changed = len(picks) > 1
    while changed:
        changed = False
        for first, second in combinations(range(len(picks)), 2):
            whole, pair = forecast.whole(picks), (first, second)
            budget = sum(masses[unit, picks[unit]] - masses[unit, options[unit][0]] for unit in pair)
            ones, others = (
                options[unit][masses[unit, options[unit]] - masses[unit, options[unit][0]] < budget][:_IN_A_PAIR]
                for unit in pair
            )
            rest = whole - sum(forecast.parts[unit, picks[unit]] for unit in pair)
            wholes = rest + forecast.parts[first, ones, None] + forecast.parts[second, others]
            together = masses[first, ones, None] + masses[second, others]
            together[(wholes > np.maximum(whole, 1)).any(axis=-1)] = np.inf
            if together.size and together.min() < sum(masses[unit, picks[unit]] for unit in pair) - 1e-6:
                one, other = np.unravel_index(together.argmin(), together.shape)
                picks[first], picks[second], changed = int(ones[one]), int(others[other]), True
