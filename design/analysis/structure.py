"""What the solver is given: straight bars between nodes, their stiffness and their loads.

A bar is cut into intervals, and all bars' intervals stand end to end in one array. In a bar's own axes, a load
`across` presses on its left side, and a positive moment compresses that side.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indexes = NDArray[np.intp]

# Three-point Gauss quadrature on 0..1: exact for a constant section under linear loads.
GAUSS_POINTS = 0.5 + np.sqrt(0.15) * np.array([-1.0, 0.0, 1.0])
GAUSS_WEIGHTS = np.array([5.0, 8.0, 5.0]) / 18


class Segment(NamedTuple):
    """From one node to the next. `stations` run from 0 to its length; `hinges` are at its start and end."""

    nodes: tuple[int, int]
    angle: float
    stations: Array
    hinges: tuple[bool, bool] = (False, False)


class Stiffness(NamedTuple):
    """At the Gauss points, shaped (..., intervals, 3). Leading axes solve many sections at once.

    `taper` is z′/z: sloping flanges take M·z′/z of the shear off the web.
    """

    bending: Array
    shear: Array
    axial: Array
    taper: Array


class Loading(NamedTuple):
    """A row per case. Spread loads are at each interval's two ends, point loads at its start.

    `at_nodes` holds the force to the right, the force upwards and the anticlockwise moment.
    """

    across: Array
    along: Array
    point_across: Array
    point_along: Array
    at_nodes: Array

    @classmethod
    def empty(cls, cases: int, intervals: int, nodes: int) -> "Loading":
        spread, points = (cases, intervals, 2), (cases, intervals)
        return cls(np.zeros(spread), np.zeros(spread), np.zeros(points), np.zeros(points), np.zeros((cases, nodes, 3)))

    def combined(self, factors: Array) -> "Loading":
        return Loading(*(np.tensordot(factors, part, 1) for part in self))


@dataclass(frozen=True)
class Structure:
    """Elements and their freedoms. Node n has the freedoms 3n, 3n + 1 and 3n + 2; the others follow."""

    nodes: int
    freedoms: Indexes
    free: NDArray[np.bool_]
    angles: Array
    lengths: Array
    firsts: Indexes
    owners: Indexes
    starts: Array
    widths: Array

    @classmethod
    def of(cls, segments: Sequence[Segment], held: Sequence[Sequence[int]], pieces: int = 1) -> "Structure":
        """`held` lists each node's held freedoms. One element a segment is exact in the first order."""
        count = 3 * len(held)
        freedoms, angles, stations = [], [], []
        for segment in segments:
            cuts = _cuts(segment.stations, pieces)
            inner = [[count + 3 * index + axis for axis in range(3)] for index in range(len(cuts) - 2)]
            count += 3 * len(inner)
            ends = [[3 * node + axis for axis in range(3)] for node in segment.nodes]
            for end, hinged in zip(ends, segment.hinges, strict=True):
                if hinged:
                    end[2] = count
                    count += 1
            freedoms += [first + second for first, second in pairwise([ends[0], *inner, ends[1]])]
            stations += [segment.stations[first : last + 1] - segment.stations[first] for first, last in pairwise(cuts)]
            angles += [segment.angle] * (len(cuts) - 1)
        numbers = np.array(freedoms, dtype=np.intp)
        # A node at which every bar is hinged has no turn of its own.
        free = np.zeros(count, dtype=bool)
        free[numbers] = True
        free[[3 * node + axis for node, axes in enumerate(held) for axis in axes]] = False
        sizes = np.array([len(places) - 1 for places in stations])
        starts = np.concatenate([places[:-1] for places in stations])
        return cls(
            nodes=len(held),
            freedoms=numbers,
            free=free,
            angles=np.array(angles),
            lengths=np.array([places[-1] for places in stations]),
            firsts=np.cumsum(sizes) - sizes,
            owners=np.repeat(np.arange(len(sizes)), sizes),
            starts=starts,
            widths=np.concatenate([places[1:] for places in stations]) - starts,
        )

    @cached_property
    def _sizes(self) -> Indexes:
        return np.bincount(self.owners)

    @cached_property
    def lasts(self) -> Indexes:
        return self.firsts + self._sizes - 1

    def on_intervals(self, by_element: Array) -> Array:
        return by_element.repeat(self._sizes, axis=-1)

    def summed(self, by_interval: Array) -> Array:
        return np.add.reduceat(by_interval, self.firsts, axis=-1)

    def running(self, values: Array) -> Array:
        """The sum of `values` from the start of each interval's element to the interval's end."""
        sums = values.cumsum(axis=-1)
        sums -= self.on_intervals(sums.take(self.firsts, -1) - values.take(self.firsts, -1))
        return sums

    def integrals(self, values: Array) -> Array:
        """Over each interval, of values at the Gauss points."""
        return values @ GAUSS_WEIGHTS * self.widths

    def over_elements(self, values: Array) -> Array:
        return self.summed(self.integrals(values))


def _cuts(stations: Array, pieces: int) -> list[int]:
    if pieces == 1:
        return [0, len(stations) - 1]
    wanted = np.linspace(0, stations[-1], pieces + 1)
    return sorted(set(abs(stations - wanted[:, None]).argmin(axis=1).tolist()))


def stations_between(start: float, end: float, steps: int, places: Sequence[float]) -> Array:
    """Even steps, and every one of `places` that lies inside. A step that nearly meets a place gives way to it."""
    even = start + (end - start) * np.arange(steps + 1.0) / steps
    even[-1] = end
    inside = [x for x in places if start < x < end]
    if not inside:
        return even
    kept = abs(even[:, None] - inside).min(axis=1) > 1e-3
    kept[0] = kept[-1] = True
    return np.array(sorted({*even[kept].tolist(), *inside}))


def gauss_places(stations: Array) -> Array:
    return stations[:-1, None] + np.diff(stations)[:, None] * GAUSS_POINTS
