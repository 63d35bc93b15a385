"""Projects parts onto a plane, nearest first, and keeps what is not hidden. Sizes here are true ones."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from catalog.profiles import Web
from orders.parts.assembly import Body, ShippingMark
from orders.parts.solids import Frame, Prism, Vector

_X, _Y, _Z = np.eye(3)
_FAR = 1e6
_FACING = 0.85
_OWN_AXES = Frame.at()

_Window = tuple[float, float, float, float]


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


class Corrugation(NamedTuple):
    """The wave of the mark that a body belongs to. `placing` is of the member's axes, and `start` is along them."""

    web: Web
    start: float
    placing: Frame
    is_the_beams: bool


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
    web, box = mark.member.section.web, (window[0], -_FAR, window[1], _FAR) if window else None
    return look_at([(body, Corrugation(web, mark.start, _OWN_AXES, body in mark.beam)) for body in bodies], camera, box)


def look_at(bodies: Iterable[tuple[Body, Corrugation]], camera: Camera, window: _Window | None) -> View:
    """`window` is the left, bottom, right and top of what is seen."""
    frame = shapely.box(*window) if window else None
    left, bottom, right, top = window or (-_FAR, -_FAR, _FAR, _FAR)
    directions = np.array([camera.across, camera.up, camera.toward]).T
    shapes: list[Any] = []
    for body, wave in bodies:
        corners = body.solid.corners @ directions
        if (corners.min(axis=0) < (right, top, camera.cut)).all() and (
            corners.max(axis=0) > (left, bottom, camera.far)
        ).all():
            shapes += _shapes(wave, body, camera, window)
    _stack_parallel(shapes, camera)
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


def _stack_parallel(shapes: list[Seen], camera: Camera) -> None:
    """A short plate that lies on a long sloping one is before it, though the long one reaches nearer."""
    leaning = []
    for seen in shapes:
        solid = seen.body.solid
        lean = float(solid.normal @ camera.toward)
        if _FACING < abs(lean) < 1 - 1e-9:
            normal = solid.normal * math.copysign(1, lean)
            leaning.append((solid.span(normal)[1], normal, seen))
    leaning.sort(key=lambda entry: entry[0])
    for (_, normal, under), (_, other, over) in combinations(leaning, 2):
        if normal @ other > 1 - 1e-6 and under.shape.intersects(over.shape):
            over.depth = max(over.depth, under.depth + 0.2)


def _shapes(wave: Corrugation, body: Body, camera: Camera, window: _Window | None) -> Iterator[Seen]:
    solid = body.solid
    nearest = solid.span(camera.toward)[1]
    if camera.faces(solid):
        front = solid.thickness if solid.normal @ camera.toward > 0 else 0
        # What lies on a corrugated sheet, or nests in it, is seen before it.
        depth = min(nearest, camera.cut)
        if body.part.form == "web":
            depth = float(wave.placing.origin @ camera.toward) + 0.1 * (not wave.is_the_beams)
        face = solid.face_on(camera.across, camera.up, front)
        if abs(solid.normal @ camera.toward) > 1 - 1e-9 or body.part.form == "web":
            yield Seen(body, face, depth, nearest > camera.cut)
        else:
            yield from _leaning(body, face, front, camera, window)
    elif body.part.form == "angle" and abs(solid.normal @ camera.toward) > 1e-6:
        corners = solid.corners @ np.array([camera.across, camera.up]).T
        yield Seen(body, shapely.MultiPoint(corners).convex_hull, min(nearest, camera.cut - 1))
    else:
        yield from _edge_on(wave, body, camera, window)


def _leaning(body: Body, face: Any, front: float, camera: Camera, window: _Window | None) -> Iterator[Seen]:
    """A plate that faces the viewer at a slope shows as far as it lies between the view's planes."""
    solid = body.solid
    lean = float(solid.normal @ camera.toward)
    base = float(solid.frame.origin @ solid.normal + front) / lean
    slope = -np.array([solid.normal @ camera.across, solid.normal @ camera.up]) / lean
    pace = float(np.hypot(*slope))
    uphill, level = slope / pace, np.array([-slope[1], slope[0]]) / pace
    first, last = np.clip((np.array([camera.far, camera.cut]) - base) / pace, -_FAR, _FAR)
    if first > -_FAR or last < _FAR:
        face &= Polygon(
            [s * uphill + side * _FAR * level for s, side in ((first, 1), (first, -1), (last, -1), (last, 1))]
        )
    shown = face & shapely.box(*window) if window else face
    if shown.area:
        yield Seen(body, face, base + float((shapely.get_coordinates(shown) @ slope).max()))


def _edge_on(wave: Corrugation, body: Body, camera: Camera, window: _Window | None) -> Iterator[Seen]:
    solid = body.solid
    sideways = _cross(solid.normal, camera.toward)
    sideways /= np.linalg.norm(sideways)
    inward = _cross(sideways, solid.normal)
    face = solid.face_on(sideways, inward)
    base, lean = float(solid.frame.origin @ solid.normal), float(inward @ camera.toward)
    offset = (base + solid.thickness / 2) * float(solid.normal @ camera.toward)
    cut, far = (camera.cut - offset) / lean, (camera.far - offset) / lean
    onto_paper = np.array([sideways, inward, solid.normal]) @ np.array([camera.across, camera.up]).T

    def swept(piece: Any, low: float = base, high: float = base + solid.thickness) -> Polygon:
        left, back, right, front = piece.bounds
        corners = [(s, d, n) for s in (left, right) for d in (back, front) for n in (low, high)]
        return shapely.convex_hull(shapely.linestrings(np.array(corners) @ onto_paper))

    corrugated = body.part.form == "web"
    for piece in shapely.get_parts(face & shapely.LineString([(-_FAR, cut), (_FAR, cut)])):
        if piece.length > 0.5:
            shape = _wave_cut(wave, camera, swept(piece), window) if corrugated else swept(piece)
            if shape.area:
                yield Seen(body, shape, camera.cut, True)
    if corrugated and abs(camera.toward @ wave.placing.axes[:, 1]) > _FACING:
        return
    for piece in shapely.get_parts(face & shapely.box(-_FAR, far, _FAR, cut)):
        if piece.area > 0.5:
            depth = piece.bounds[3] * lean + offset
            yield Seen(body, swept(piece), min(depth, camera.cut - 0.5))
            if body.part.form == "angle" and depth > 0:
                outstanding_leg = piece & shapely.box(-_FAR, piece.bounds[3] - 1, _FAR, _FAR)
                yield Seen(body, swept(outstanding_leg), depth + 0.5)


def _cross(first: Vector, second: Vector) -> Vector:
    """NumPy's own is slow for one pair."""
    (a, b, c), (d, e, f) = first.tolist(), second.tolist()
    return np.array([b * f - c * e, c * d - a * f, a * e - b * d])


def _wave_cut(wave: Corrugation, camera: Camera, slab: Polygon, window: _Window | None) -> Any:
    """The sheet itself where the view's plane cuts the slab that it sweeps."""
    web, (along, _, sideways) = wave.web, wave.placing.axes.T
    paper = np.array([camera.across, camera.up])
    across = paper @ sideways
    run = np.array([across[1], -across[0]])
    shown = shapely.clip_by_rect(slab, *window) if window else slab
    if not shown.area:
        return Polygon()
    reach = shapely.get_coordinates(shown) @ run
    first, last = float(reach.min()), float(reach.max())
    # A point `s` along the cut is at `x + s · pace` of the member.
    on_axis = across * float(wave.placing.origin @ sideways)
    x = float((on_axis @ paper + camera.cut * camera.toward - wave.placing.origin) @ along) - wave.start
    pace = float(run @ paper @ along)
    steps = math.ceil((last - first) * abs(pace) / web.wave * (16 if window else 8))
    places = np.linspace(first, last, max(steps, 1) + 1)
    offsets = np.array([web.offset(x + place * pace) for place in places.tolist()])
    middle = on_axis + np.outer(places, run) + np.outer(offsets, across)
    half = across * web.thickness / 2
    return shapely.polygons(np.concatenate([middle + half, (middle - half)[::-1]]))
