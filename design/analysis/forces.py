"""A member's forces along its length, under each of its combinations."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from design.analysis.structure import Array, Indexes

_SPECK = 1e-9


class Spot(NamedTuple):
    """Places on diagrams: a combination, an interval, and the share of that interval's width."""

    rows: Indexes
    intervals: Indexes
    shares: Array


@dataclass(frozen=True)
class Forces:
    """Shaped (combinations, intervals, 2): at each interval's ends. Signs are the order file's, and Q = dMx/dx."""

    stations: Array
    n: Array
    m: Array
    q: Array

    def without_specks(self) -> "Forces":
        """Rounding must not make a member compressed, nor choose the flange that a moment compresses."""
        length = self.stations[-1]
        greatest = np.maximum(abs(self.n), np.maximum(abs(self.q), abs(self.m) / length))
        least = np.maximum(_SPECK * greatest.max(axis=(1, 2), keepdims=True), 1e-4)
        n, q = (np.where(abs(force) > least, force, 0.0) for force in (self.n, self.q))
        return Forces(self.stations, n, np.where(abs(self.m) > least * length, self.m, 0.0), q)

    def located(self, x: Array, *, before: bool = False) -> tuple[Indexes, Array]:
        """At a station, the interval after it, or the one `before` it."""
        intervals = np.searchsorted(self.stations[1:-1], x, side="left" if before else "right")
        return intervals, (x - self.stations[intervals]) / np.diff(self.stations)[intervals]

    def place_of(self, spot: Spot) -> Array:
        start, end = self.stations[spot.intervals], self.stations[spot.intervals + 1]
        return np.where(spot.shares == 1, end, start + spot.shares * (end - start))

    def at(self, spot: Spot) -> tuple[Array, Array, Array]:
        """N, Mx and Q. The cubic through an interval's ends is exact under a linear load."""
        t, width = spot.shares, np.diff(self.stations)[spot.intervals]
        n, m, q = (force[spot.rows, spot.intervals] for force in (self.n, self.m, self.q))
        chord = (m[..., 1] - m[..., 0]) / width
        first, second = q[..., 0] - chord, q[..., 1] - chord
        moment = m[..., 0] * (1 - t) + m[..., 1] * t + width * t * (1 - t) * (first * (1 - t) - second * t)
        shear = chord + first * (1 - t) * (1 - 3 * t) - second * t * (2 - 3 * t)
        return n[..., 0] * (1 - t) + n[..., 1] * t, moment, shear

    def everywhere(self, x: Array, *, before: bool = False) -> tuple[Array, Array, Array]:
        """At `x`, with a leading axis for the combinations."""
        rows = np.arange(len(self.m)).reshape(-1, *[1] * x.ndim)
        return self.at(Spot(rows, *self.located(x, before=before)))

    def peaks(self) -> Spot:
        """Where Q passes through zero inside an interval, and so the moment peaks between two stations."""
        rows, intervals = np.nonzero(self.q[..., 0] * self.q[..., 1] < 0)
        start, end = self.q[rows, intervals].T
        return Spot(rows, intervals, start / (start - end))

    def moment_range(self) -> tuple[Array, Array]:
        """The least and the greatest moment of each combination."""
        peaks = self.peaks()
        least, greatest, between = self.m.min(axis=(1, 2)), self.m.max(axis=(1, 2)), self.at(peaks)[1]
        np.minimum.at(least, peaks.rows, between)
        np.maximum.at(greatest, peaks.rows, between)
        return least, greatest

    def shears_near(self, start: float, end: float) -> Array:
        """Each combination's Q of the greatest size on a stretch, or on either side of a point."""
        left, right = self.stations[:-1], self.stations[1:]
        touching = np.flatnonzero((left <= end) & (right >= start))
        shares = np.clip((np.array([[start], [end]]) - left[touching]) / (right - left)[touching], 0, 1)
        rows = np.arange(len(self.q))
        shears = self.at(Spot(rows[:, None, None], touching, shares))[2].reshape(len(rows), -1)
        return np.asarray(shears[rows, abs(shears).argmax(axis=1)])

    def jumps(self) -> Array:
        """The upward force at each station: a reaction, less any load that stands there."""
        after = np.pad(self.q[..., 0], ((0, 0), (0, 1)))
        return after - np.pad(self.q[..., 1], ((0, 0), (1, 0)))
