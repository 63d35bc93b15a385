"""From true sizes to paper: standard scales, and breaks in a long member."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseMultipartGeometry

from drawings.paper.figure import Point

SCALES = (2, 2.5, 4, 5, 10, 15, 20, 25, 40, 50, 75, 100)
BREAK_GAP = 3.0


def scale_for(size: float, room: float, least: float = 2) -> float:
    """The largest standard scale, from 1:`least` down, at which `size` fits `room`."""
    return next((scale for scale in SCALES if scale >= least and size / scale <= room), SCALES[-1])


@dataclass(frozen=True)
class Scaling:
    """`breaks` are stretches along x that are left out."""

    scale: float
    breaks: Sequence[tuple[float, float]] = ()

    def x(self, x: Any) -> Any:
        paper = x / self.scale
        for start, end in self.breaks:
            paper = paper - np.clip((x - start) / (end - start), 0, 1) * ((end - start) / self.scale - BREAK_GAP)
        return paper if isinstance(x, np.ndarray) else float(paper)

    def y(self, y: float) -> float:
        return y / self.scale

    def point(self, point: Point) -> Point:
        return self.x(point[0]), self.y(point[1])

    def points(self, geometry: Any) -> tuple[Point, ...]:
        true = shapely.get_coordinates(geometry)
        return tuple(zip(self.x(true[:, 0]).tolist(), (true[:, 1] / self.scale).tolist(), strict=True))

    def shown(self, geometry: Any) -> list[Any]:
        """The pieces of `geometry` that lie outside the breaks."""
        for start, end in self.breaks:
            geometry = geometry - shapely.box(start, -1e6, end, 1e6)
        pieces = geometry.geoms if isinstance(geometry, BaseMultipartGeometry) else (geometry,)
        return [piece for piece in pieces if not piece.is_empty]


def breaks_for(busy: Sequence[tuple[float, float]], excess: float, scale: float) -> list[tuple[float, float]] | None:
    """Breaks in the longest plain stretches that take out `excess` of true length; None if they cannot."""
    keep, gap, merged = 22 * scale, BREAK_GAP * scale, list[list[float]]()
    for start, end in sorted(busy):
        if merged and start <= merged[-1][1]:
            merged[-1][1] = max(merged[-1][1], end)
        else:
            merged.append([start, end])
    plain = sorted(((before[1], after[0]) for before, after in pairwise(merged)), key=lambda span: span[0] - span[1])
    breaks = []
    for start, end in plain:
        taken = min(end - start - 2 * keep, max(excess, gap) + gap)
        if excess > 0 and taken > gap:
            breaks.append(((start + end - taken) / 2, (start + end + taken) / 2))
            excess -= taken - gap
    return sorted(breaks) if excess <= 0 else None
