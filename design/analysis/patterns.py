"""The combinations that only a structure's response can tell: which spans to load, and which dead loads relieve."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from catalog.codes import Basis
from design.analysis.solver import Response
from design.analysis.structure import Array
from orders.combinations import Combination, LoadCase, check_count, named, relieving_factor

_EVERY_PATTERN_UP_TO = 4
_WORTH_A_COMBINATION = 0.002  # of the greatest force of its kind


def _effects(response: Response) -> list[Array]:
    """A row per case, for each kind of force."""
    kinds = response.m, response.q, response.n, response.reactions[..., :2]
    return [kind.reshape(len(kind), -1) for kind in kinds]


def span_patterns(parts: Sequence[int], response: Response) -> list[list[int]]:
    """Which of a load's parts act together, all of them first. With many, those that are the worst somewhere."""
    if len(parts) <= _EVERY_PATTERN_UP_TO:
        return [list(chosen) for count in range(len(parts), 0, -1) for chosen in combinations(parts, count)]
    found = {tuple(parts): None}
    for effect in _effects(response):
        own = effect[list(parts)]
        for sign in (1, -1):
            adding = sign * own > 0
            best = np.where(adding, sign * own, 0).sum(axis=0)
            slack = _WORTH_A_COMBINATION * abs(own).sum(axis=0).max()
            reached = (sign * np.array([np.isin(parts, pattern) for pattern in found]) @ own).max(axis=0)
            while (best - reached).max() > slack:
                chosen = adding[:, (best - reached).argmax()]
                if chosen.any():
                    found[tuple(np.array(parts)[chosen].tolist())] = None
                reached = np.maximum(reached, sign * chosen @ own)
    return [list(pattern) for pattern in found]


def with_relief(
    cases: Sequence[LoadCase], formed: Sequence[Combination], dead: Sequence[int], response: Response, basis: Basis
) -> list[Combination]:
    """Adds those in which some of the `dead` cases are low and the rest high, wherever that is worse."""
    found = list(formed)
    if len(dead) < 2:
        return found
    factors = np.array([combination.factors for combination in found])
    high = np.array([cases[index].gamma_f for index in dead])
    low = np.array([relieving_factor(gamma_f, basis) for gamma_f in high])
    for effect in _effects(response):
        for signed in (effect, -effect):
            values = factors @ signed
            ideal, reached = factors[values.argmax(axis=0)], values.max(axis=0)
            unrelieved = np.where(ideal[:, dead] > low, ideal[:, dead], high)
            ideal[:, dead] = np.where(signed[list(dead)].T > 0, unrelieved, low)
            best = (ideal * signed.T).sum(axis=1)
            slack = _WORTH_A_COMBINATION * abs(values).max() + 1e-3
            while (gain := np.where(best > 0, best - reached, 0)).max() > slack:
                row = ideal[gain.argmax()]
                found.append(named(cases, row.tolist()))
                factors = np.vstack([factors, row])
                reached = np.maximum(reached, row @ signed)
    check_count(len(found))
    return found


def factors_of(combinations: Sequence[Combination]) -> Array:
    return np.array([combination.factors for combination in combinations])
