"""Prisms in space, and whether two of them collide."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon

Vector = NDArray[np.float64]

# Parts that overlap by less than this, in mm, only touch.
TOUCH = 0.3
_PLANES = {"xy": (0, 1, 2), "xz": (0, 2, 1), "zy": (2, 1, 0)}


@dataclass(frozen=True, eq=False)
class Frame:
    """A position in space: `axes` has the frame's own three axes as its columns."""

    origin: Vector
    axes: Vector

    @classmethod
    def at(cls, x: float = 0, y: float = 0, z: float = 0, *, turn: float = 0, mirror: bool = False) -> "Frame":
        """Turned about z by `turn` radians, after x is mirrored if asked."""
        cos, sin = np.cos(turn), np.sin(turn)
        axes = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]) * [-1 if mirror else 1, 1, 1]
        return cls(np.array([x, y, z], dtype=float), axes)

    @classmethod
    def plane(cls, name: str, offset: float) -> "Frame":
        """The plane `xy`, `xz` or `zy`, at `offset` along the remaining axis."""
        axes = np.eye(3)[:, _PLANES[name]]
        return cls(axes[:, 2] * offset, axes)

    def __matmul__(self, inner: "Frame") -> "Frame":
        return Frame(self.origin + self.axes @ inner.origin, self.axes @ inner.axes)

    def point(self, local: Any) -> Vector:
        return self.origin + np.asarray(local, dtype=float) @ self.axes.T


@dataclass(frozen=True, eq=False)
class Prism:
    """`shape` lies in the frame's first two axes, and is swept along the third."""

    shape: Polygon
    frame: Frame
    thickness: float

    def within(self, outer: Frame) -> "Prism":
        return replace(self, frame=outer @ self.frame)

    @property
    def normal(self) -> Vector:
        return self.frame.axes[:, 2]

    @cached_property
    def corners(self) -> Vector:
        left, bottom, right, top = self.shape.bounds
        return self.frame.point(list(product((left, right), (bottom, top), (0, self.thickness))))

    @cached_property
    def bounds(self) -> tuple[Vector, Vector]:
        face = self.frame.point(np.pad(shapely.get_coordinates(self.shape.exterior), ((0, 0), (0, 1))))
        points = np.concatenate([face, face + self.normal * self.thickness])
        return points.min(axis=0), points.max(axis=0)

    def face_on(self, across: Vector, up: Vector, depth: float = 0) -> Any:
        """The face at `depth` into the prism, projected onto two directions."""
        directions = np.array([across, up])
        matrix, shift = (directions @ self.frame.axes[:, :2], directions @ (self.frame.origin + self.normal * depth))
        return shapely.transform(self.shape, lambda points: points @ matrix.T + shift)

    def span(self, direction: Vector) -> tuple[float, float]:
        along = self.corners @ direction
        return float(along.min()), float(along.max())


def collide(first: Prism, second: Prism) -> bool:
    (low_1, high_1), (low_2, high_2) = first.bounds, second.bounds
    if np.any(np.minimum(high_1, high_2) - np.maximum(low_1, low_2) <= TOUCH):
        return False
    if any(_overlap(first.span(axis), second.span(axis)) <= TOUCH for axis in (first.normal, second.normal)):
        return False
    alignment = abs(first.normal @ second.normal)
    if alignment > 1 - 1e-9:
        across, up = first.frame.axes[:, 0], first.frame.axes[:, 1]
        return not (first.face_on(across, up) & second.face_on(across, up)).buffer(-TOUCH / 2).is_empty
    if alignment < 1e-9:
        shared = np.cross(first.normal, second.normal)
        pairs = product(_cuts(first, second, shared), _cuts(second, first, shared))
        return any(_overlap(a, b) > TOUCH for a, b in pairs)
    # Skew prisms are plates that meet at a slope: their boxes decide.
    axes = [*first.frame.axes.T, *second.frame.axes.T]
    return all(_overlap(first.span(axis), second.span(axis)) > TOUCH for axis in axes)


def _overlap(first: tuple[float, float], second: tuple[float, float]) -> float:
    return min(first[1], second[1]) - max(first[0], second[0])


def _cuts(prism: Prism, other: Prism, shared: Vector) -> list[tuple[float, float]]:
    """Where, along `shared`, the prism has material within the other's thickness."""
    low, high = other.span(other.normal)
    inside = prism.face_on(shared, other.normal) & shapely.box(-1e7, low + TOUCH, 1e7, high - TOUCH)
    return [(piece.bounds[0], piece.bounds[2]) for piece in shapely.get_parts(inside) if piece.area > 0]


def polygons(geometry: Any) -> list[Polygon]:
    """The pieces of a result of clipping that are large enough to be parts."""
    return [piece for piece in shapely.get_parts(geometry) if isinstance(piece, Polygon) and piece.area > 25]


def disc(x: float, y: float, diameter: float, segments: int = 16) -> Polygon:
    return shapely.Point(x, y).buffer(diameter / 2, quad_segs=segments)
