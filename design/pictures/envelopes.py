"""The least and the greatest of a force along a bar, and the places on it that deserve a figure."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from design.analysis.forces import Forces
from design.analysis.structure import Array

_WORTH_A_FIGURE = 0.02  # of the greatest value
_LEAST_DIP = 0.05  # of the same, between two peaks that both get one


class Envelope(NamedTuple):
    """A place comes twice, before and after any step there."""

    x: Array
    low: Array
    high: Array

    @classmethod
    def of(cls, x: Array, values: Array) -> "Envelope":
        return cls(x, values.min(axis=0), values.max(axis=0))

    @property
    def size(self) -> float:
        return float(max(self.high.max(), -self.low.min(), 0))

    def sides(self) -> list[Array]:
        """What lies above zero and what lies below it, where there is any."""
        return [side for side in (np.maximum(self.high, 0), np.minimum(self.low, 0)) if abs(side).max() > 1e-6]

    def peaks(self, greatest: float, breaks: Sequence[float] = ()) -> list[tuple[float, float]]:
        """The place and the value of each peak, the largest first. Each stretch between `breaks` has its own."""
        edges = sorted({0, *(np.searchsorted(self.x[::2], breaks) * 2).tolist(), len(self.x)})
        found = [
            peak
            for side in self.sides()
            for start, end in pairwise(edges)
            for peak in _peaks(self.x[start:end], side[start:end], greatest)
        ]
        return sorted(found, key=lambda peak: -abs(peak[1]))


def _peaks(x: Array, values: Array, greatest: float) -> Iterator[tuple[float, float]]:
    """A level stretch gives its middle. A ripple on the side of a higher peak is none."""
    sizes = np.round(abs(values) / greatest, 7)
    firsts = np.flatnonzero(np.diff(sizes, prepend=-1))
    lasts = np.append(firsts[1:], len(sizes)) - 1
    levels = np.pad(sizes[firsts], 1)
    is_peak = (levels[1:-1] > np.maximum(levels[:-2], levels[2:])) & (levels[1:-1] > _WORTH_A_FIGURE)
    kept: list[int] = []
    for first, last in sorted(zip(firsts[is_peak], lasts[is_peak], strict=True), key=lambda run: -sizes[run[0]]):
        if all(sizes[first] - sizes[min(first, one) : max(first, one)].min() > _LEAST_DIP for one in kept):
            kept.append(first)
            yield float(x[first] + x[last]) / 2, float(values[first])


def _peak_places(forces: Forces) -> Array:
    """In each interval, where the greatest and the least of the combinations' peaks stand."""
    peaks = forces.peaks()
    order = np.argsort(forces.at(peaks)[1])
    places = forces.place_of(peaks)
    return np.concatenate(
        [places[way[np.unique(peaks.intervals[way], return_index=True)[1]]] for way in (order, order[::-1])]
    )


def force_envelopes(diagrams: Sequence[Forces]) -> dict[str, Envelope]:
    """N, M and Q in kN and kN·m, over every combination of diagrams that are of one length."""
    x = np.unique(np.concatenate([places for one in diagrams for places in (one.stations, _peak_places(one))]))
    sampled = [
        np.stack([one.everywhere(x[:-1]), one.everywhere(x[1:], before=True)], axis=-1).reshape(3, len(one.m), -1)
        for one in diagrams
    ]
    n, m, q = np.concatenate(sampled, axis=1)
    twice = np.repeat(x, 2)[1:-1]
    return {"m": Envelope.of(twice, m / 1e6), "q": Envelope.of(twice, q / 1e3), "n": Envelope.of(twice, n / 1e3)}
