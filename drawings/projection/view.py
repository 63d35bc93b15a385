"""Projects parts onto a plane, nearest first, and keeps what is not hidden. Sizes here are true ones."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from orders.parts.assembly import Body, ShippingMark
from orders.parts.beam import wave_line
from orders.parts.solids import Prism, Vector

_X, _Y, _Z = np.eye(3)
_FAR = 1e6
_FACING = 0.85


class Camera(NamedTuple):
    """Sees what lies between `far` and `cut`, measured along `toward`, which points at the viewer."""

    across: Vector
    up: Vector
    toward: Vector
    cut: float = _FAR
    far: float = -_FAR

    @classmethod
    def elevation(cls) -> "Camera":
        return cls(_X, _Y, _Z)

    @classmethod
    def from_above(cls, level: float) -> "Camera":
        return cls(_X, -_Z, _Y, level)

    @classmethod
    def along(cls, x: float, sense: int, reach: float) -> "Camera":
        """Cut at `x`, looking towards larger x if `sense` is 1."""
        return cls(_Z * sense, _Y, -_X * sense, -x * sense, -x * sense - reach)

    def project(self, point: Vector) -> tuple[float, float]:
        return float(point @ self.across), float(point @ self.up)

    def faces(self, solid: Prism) -> bool:
        return bool(abs(solid.normal @ self.toward) > _FACING)


@dataclass
class Seen:
    """What shows of one body. A `cut` one is sliced by the view's plane."""

    body: Body
    shape: Any
    depth: float
    cut: bool = False
    area: Any = None
    edges: Any = None


@dataclass
class View:
    camera: Camera
    seen: list[Seen] = field(default_factory=list)

    def of(self, body: Body) -> list[Seen]:
        return [seen for seen in self.seen if seen.body is body and seen.area.area > 1]


def look(mark: ShippingMark, bodies: Iterable[Body], camera: Camera, window: tuple[float, float] | None = None) -> View:
    """`window` limits the view from side to side."""
    frame = shapely.box(window[0], -_FAR, window[1], _FAR) if window else None
    shapes: list[Any] = []
    for body in bodies:
        low, high = body.solid.span(camera.toward)
        left, right = body.solid.span(camera.across)
        if low < camera.cut and high > camera.far and (not window or (left < window[1] and right > window[0])):
            shapes += _shapes(mark, body, camera, window)
    view, front = View(camera), list[Any]()
    for seen in sorted(shapes, key=lambda seen: (-round(seen.depth, 1), not seen.cut)):
        seen.area, seen.edges = seen.shape, seen.shape.boundary
        if frame:
            seen.area, seen.edges = seen.area & frame, seen.edges & frame
        covering = [other for other, hit in zip(front, shapely.intersects(front, seen.shape), strict=True) if hit]
        if covering:
            hidden = shapely.union_all(covering)
            seen.area, seen.edges = seen.area - hidden, seen.edges - hidden
        front.append(seen.shape)
        if not seen.area.is_empty:
            view.seen.append(seen)
    return view


def _shapes(mark: ShippingMark, body: Body, camera: Camera, window: tuple[float, float] | None) -> Iterator[Seen]:
    solid = body.solid
    nearest = solid.span(camera.toward)[1]
    if camera.faces(solid):
        front = solid.thickness if solid.normal @ camera.toward > 0 else 0
        # What lies on a corrugated sheet, or nests in it, is seen before it.
        depth = 0.1 * (body not in mark.beam) if body.part.form == "web" else min(nearest, camera.cut)
        yield Seen(body, solid.face_on(camera.across, camera.up, front), depth, nearest > camera.cut)
    elif body.part.form == "angle" and abs(solid.normal @ camera.toward) > 1e-6:
        corners = solid.corners @ np.array([camera.across, camera.up]).T
        yield Seen(body, shapely.MultiPoint(corners).convex_hull, min(nearest, camera.cut - 1))
    else:
        yield from _edge_on(mark, body, camera, window)


def _edge_on(mark: ShippingMark, body: Body, camera: Camera, window: tuple[float, float] | None) -> Iterator[Seen]:
    solid = body.solid
    sideways = np.cross(solid.normal, camera.toward)
    sideways /= np.linalg.norm(sideways)
    inward = np.cross(sideways, solid.normal)
    face = solid.face_on(sideways, inward)
    base, lean = float(solid.frame.origin @ solid.normal), float(inward @ camera.toward)
    offset = (base + solid.thickness / 2) * float(solid.normal @ camera.toward)
    cut, far = (camera.cut - offset) / lean, (camera.far - offset) / lean
    onto_paper = np.array([sideways, inward, solid.normal]) @ np.array([camera.across, camera.up]).T

    def swept(piece: Any, low: float = base, high: float = base + solid.thickness) -> Polygon:
        left, back, right, front = piece.bounds
        corners = [(s, d, n) for s in (left, right) for d in (back, front) for n in (low, high)]
        return shapely.MultiPoint(np.array(corners) @ onto_paper).convex_hull  # type: ignore[return-value]

    corrugated = body.part.form == "web"
    for piece in shapely.get_parts(face & shapely.LineString([(-_FAR, cut), (_FAR, cut)])):
        if piece.length > 0.5:
            shape = _wave_cut(mark, camera, swept(piece), window) if corrugated else swept(piece)
            if shape.area:
                yield Seen(body, shape, camera.cut, True)
    if corrugated and abs(camera.toward[1]) > _FACING:
        return
    for piece in shapely.get_parts(face & shapely.box(-_FAR, far, _FAR, cut)):
        if piece.area > 0.5:
            depth = piece.bounds[3] * lean + offset
            yield Seen(body, swept(piece), min(depth, camera.cut - 0.5))
            if body.part.form == "angle" and depth > 0:
                outstanding_leg = piece & shapely.box(-_FAR, piece.bounds[3] - 1, _FAR, _FAR)
                yield Seen(body, swept(outstanding_leg), depth + 0.5)


def _wave_cut(mark: ShippingMark, camera: Camera, slab: Polygon, window: tuple[float, float] | None) -> Any:
    """The sheet itself where the view's plane cuts the slab that it sweeps."""
    web = mark.member.section.web
    left, bottom, right, top = slab.bounds
    if abs(camera.toward[0]) > _FACING:
        z = web.offset(camera.cut * camera.toward[0] - mark.start) * camera.across[2]
        return shapely.box(z - web.thickness / 2, bottom, z + web.thickness / 2, top)
    if window:
        left, right = max(left, window[0]), min(right, window[1])
    if right <= left:
        return Polygon()
    middle = shapely.get_coordinates(wave_line(web, mark.start, left, right, 16 if window else 8)) * (1, -1)
    half = (0, web.thickness / 2)
    return Polygon([*(middle + half), *(middle - half)[::-1]])
