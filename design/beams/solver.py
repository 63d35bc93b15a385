"""A straight beam on its supports, for the solver of `design.analysis`.

Loads and deflections are positive downwards; a moment is positive when it sags.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from design.analysis.solver import Response, Solver
from design.analysis.structure import GAUSS_POINTS, Array, Loading, Segment, Stiffness, Structure

__all__ = ["GAUSS_POINTS", "Array", "Layout", "Solution", "solve"]


@dataclass(frozen=True)
class Solution:
    """`moment` and the deflections are at the stations; the shears are at each interval's start and end.

    There is a reaction for each support, and a zero for a cantilever's tip.
    """

    moment: Array
    shear_start: Array
    shear_end: Array
    deflection: Array
    shear_deflection: Array
    reactions: tuple[Array, ...]


@dataclass(frozen=True)
class Layout:
    """Every support is at one of the stations. Those that are `fixed` do not turn."""

    stations: Array
    supports: tuple[float, ...]
    fixed: tuple[float, ...] = ()

    @classmethod
    def named(cls, supports: str, stations: Array) -> "Layout":
        ends = 0.0, float(stations[-1])
        fixed = {"simple": (), "cantilever": ends[:1], "propped": ends[:1], "fixed": ends}[supports]
        return cls(stations, ends[:1] if supports == "cantilever" else ends, fixed)

    @property
    def nodes(self) -> list[float]:
        return sorted({0.0, *self.supports, float(self.stations[-1])})

    @property
    def spans(self) -> list[tuple[float, float]]:
        """Overhangs too."""
        return list(pairwise(self.nodes))

    @property
    def free_ends(self) -> list[float]:
        return [x for x in self.nodes if x not in self.supports]

    def structure(self, pieces: int = 1) -> Structure:
        x = self.stations
        segments = [
            Segment((number, number + 1), 0, x[(x >= start) & (x <= end)] - start)
            for number, (start, end) in enumerate(self.spans)
        ]
        # It is held lengthwise at its left end alone, so that N runs through all of it.
        held = [
            [axis for axis, holds in enumerate((not at, at in self.supports, at in self.fixed)) if holds]
            for at in self.nodes
        ]
        return Structure.of(segments, held, pieces)

    def no_loads(self, cases: int) -> Loading:
        return Loading.empty(cases, len(self.stations) - 1, len(self.nodes))

    def add_point(self, loading: Loading, case: int, x: float, force: float) -> None:
        if x == self.stations[-1]:
            loading.at_nodes[case, -1, 1] -= force
        else:
            loading.point_across[case, np.searchsorted(self.stations, x)] += force

    def reactions(self, response: Response) -> dict[float, Array]:
        return {x: response.reactions[..., self.nodes.index(x), 1] for x in self.supports}

    def solution(self, response: Response) -> Solution:
        """Of a response with no axis for cases."""
        sheared = response.shear_sag.copy()
        ends = np.column_stack([self.stations[:-1], self.stations[1:]])
        for start, end in self.spans:
            inside = np.flatnonzero((ends[:, 0] >= start) & (ends[:, 1] <= end))
            total = response.shear_sag[..., inside[-1:], 1:]
            if start not in self.supports:
                sheared[..., inside, :] -= total
            elif end in self.supports:
                sheared[..., inside, :] -= total * (ends[inside] - start) / (end - start)
        reactions = tuple(self.reactions(response).values())
        return Solution(
            moment=at_stations(response.m),
            shear_start=response.q[..., 0],
            shear_end=response.q[..., 1],
            deflection=at_stations(response.sag),
            shear_deflection=at_stations(sheared),
            reactions=reactions if len(reactions) > 1 else (reactions[0], 0 * reactions[0]),
        )


def at_stations(at_ends: Array) -> Array:
    """Of a value that has no steps."""
    return np.concatenate([at_ends[..., 0], at_ends[..., -1:, 1]], axis=-1)


def solve(
    supports: str,
    stations: Array,
    bending_stiffness: Array,
    shear_stiffness: Array,
    uniform: Array | float,
    points: Sequence[tuple[float, float]],
) -> Solution:
    """One span. The stiffnesses are at the Gauss points, shaped (..., intervals, 3); `uniform` may be shaped (...)."""
    asked = np.asarray(stations, dtype=float)
    layout = Layout.named(supports, asked)
    bending, shear, ones = np.broadcast_arrays(bending_stiffness, shear_stiffness, np.ones((len(asked) - 1, 3)))
    loading = layout.no_loads(2)
    loading.across[0] = 1
    for x, force in points:
        layout.add_point(loading, 1, x, force)
    response = Solver(layout.structure(), Stiffness(bending, shear, ones, 0 * ones)).solve(loading)
    share = np.asarray(uniform, dtype=float)[..., None, None]
    whole = (np.broadcast_to(part, (*bending.shape[:-2], *part.shape[-3:])) for part in response)
    return layout.solution(Response(*(share * part[..., 0, :, :] + part[..., 1, :, :] for part in whole)))
