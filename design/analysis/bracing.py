"""Where the two flanges of a beam, a rafter or a column are held sideways."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from design.analysis.structure import Array
from orders.member import Member

_OFFSETS = (0.0, 0.25, 0.5, 0.75)
FEW_BAYS = 4
_SHORT_BAY = 0.49
_SLACK = 1e-3  # of a spacing: a bay this much too long is only rounding
_MOST_BAYS = 100  # to a member. Closer braces are taken at this spacing, which is on the safe side


class Reach(NamedTuple):
    """A member's share of one flange of a line: braces at known `places`, or no further apart than `spacing`."""

    start: float
    end: float
    places: tuple[float, ...] = ()
    spacing: float = math.inf


class Placing(NamedTuple):
    """Braces of one flange. At `hinges` it is taken as free to turn in plan."""

    braces: tuple[float, ...]
    hinges: tuple[float, ...] = ()


class Bays(NamedTuple):
    """At places along one flange: the bay's length, whether it ends at a free tip, and whether braces make it."""

    length: Array
    overhangs: NDArray[np.bool_]
    braced: NDArray[np.bool_]


def own_reach(member: Member, *, top: bool) -> Reach:
    """In the member's own coordinates. A flange of which nothing is said has no braces."""
    spec = member.spec
    places, spacing = (spec.braces_mm, spec.ly_mm) if top else (spec.braces_bottom_mm, spec.ly_bottom_mm)
    if not top and places is None and spacing is None and member.bottom_bracing_given:
        spacing = spec.ly_mm
    spacing = max(spacing, member.length / _MOST_BAYS) if spacing else math.inf
    return Reach(0, member.length, tuple(places or ()), spacing)


@dataclass(frozen=True)
class FlangeBracing:
    """`held` are the places where both flanges are held whatever the braces."""

    reaches: Sequence[Reach]
    held: Sequence[float]

    @property
    def length(self) -> float:
        return self.reaches[-1].end

    @property
    def _known(self) -> list[float]:
        return sorted({*self.held, *(x for reach in self.reaches for x in reach.places)})

    def _count(self) -> tuple[Array, Array]:
        """The ends of the reaches, and how many spacings lie before each."""
        spacings = [(reach.end - reach.start) / reach.spacing for reach in self.reaches]
        return np.array([0, *(reach.end for reach in self.reaches)]), np.cumsum([0, *spacings])

    def placings(self, weak_spots: Sequence[float]) -> list[Placing]:
        """Those to be tried where only the spacing is known: shifted by quarters, and about each weak spot."""
        places, count = self._count()
        known = self._known
        edges = sorted({0, *known, self.length})
        options: list[tuple[list[float], list[float]]] = [([], []) for _ in range(2 * len(_OFFSETS) + len(weak_spots))]
        for start, end in pairwise(edges):
            first, last = np.interp([start, end], places, count).tolist()
            if last - first <= 1 + _SLACK:
                continue
            centred = (np.interp(weak_spots, places, count) + 0.5).tolist()
            # Among many bays, one shift from the far end is as good as all four.
            backwards = _OFFSETS if last - first <= FEW_BAYS else (0.0,) * len(_OFFSETS)
            origins = [*(first + offset for offset in _OFFSETS), *(last - offset for offset in backwards), *centred]
            for (braces, hinges), origin in zip(options, origins, strict=True):
                steps = origin + np.arange(math.ceil(first + _SLACK - origin), math.floor(last - _SLACK - origin) + 1)
                found = np.interp(steps, count, places).round(3).tolist()
                braces += found
                # A short bay beside a support would clamp the flange, which the spacing does not promise.
                if found and start in known and end in known:
                    hinges += [found[0]] if steps[0] - first < _SHORT_BAY else []
                    hinges += [found[-1]] if last - steps[-1] < _SHORT_BAY else []
        return [Placing(tuple(sorted({*known, *braces})), tuple(sorted(set(hinges)))) for braces, hinges in options]

    def bays(self, x: Array) -> Bays:
        known = self._known
        edges = np.array(sorted({0, *known, self.length}))
        bay = np.searchsorted(edges[1:-1], x)
        length = np.diff(edges)[bay]
        reach_ends = np.array([reach.end for reach in self.reaches])
        spacing = np.array([reach.spacing for reach in self.reaches])[np.searchsorted(reach_ends[:-1], x)]
        # A bay that runs over a splice may be as long as the wider of the two spacings, or than a bare member.
        spaced = np.maximum(spacing, self._longest_over_splices(x))
        is_spaced = spaced * (1 + _SLACK) < length
        to_the_start = (0 not in known) & (bay == 0) & (~is_spaced | (x < spaced))
        to_the_end = (self.length not in known) & (bay == len(edges) - 2) & (~is_spaced | (x > self.length - spaced))
        stretches = np.array(sorted({0, *self.held, self.length}))
        braced = is_spaced | (length < np.diff(stretches)[np.searchsorted(stretches[1:-1], x)])
        # A spacing longer than the whole line is an effective length, and is kept.
        stated = np.where(np.isfinite(spacing) & (spacing > self.length), spacing, 0)
        return Bays(np.maximum(np.minimum(length, spaced), stated), to_the_start | to_the_end, braced)

    def _longest_over_splices(self, x: Array) -> Array:
        longest = np.zeros_like(x)
        for before, after in pairwise(self.reaches):
            if before.end not in self._known:
                start, end = max(before.end - before.spacing, before.start), min(before.end + after.spacing, after.end)
                near = (x > start) & (x < end)
                longest[near] = np.maximum(longest[near], max(before.spacing, after.spacing))
        return longest
