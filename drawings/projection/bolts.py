"""Bolts in a view: a hexagon from the end; a head, nuts and an axis from the side."""

import math
from collections.abc import Iterable

import numpy as np
import shapely

from drawings.paper.figure import Figure, Point
from drawings.projection.scaling import Scaling
from drawings.projection.tracing import cross, holes_seen
from drawings.projection.view import View
from orders.parts.assembly import Bolt
from orders.parts.solids import Vector

# In diameters, as bolts are usually simplified.
_OVER_CORNERS, _HEAD, _NUTS = 1.8, 0.8, 1.7
_END_ON = 0.85


def is_end_on(bolt: Bolt, view: View) -> bool:
    return bool(abs(bolt.frame.axes[:, 2] @ view.camera.toward) > _END_ON)


def draw_bolts(figure: Figure, view: View, scaling: Scaling, bolts: Iterable[Bolt]) -> list[tuple[Point, Bolt]]:
    """Gives those that show, each with its true place in the view."""
    holes = [place for body in dict.fromkeys(seen.body for seen in view.seen) for place, _ in holes_seen(view, body)]
    shown: dict[tuple[int, int], tuple[Point, Bolt]] = {}
    for bolt in sorted(bolts, key=lambda bolt: -float(bolt.frame.origin @ view.camera.toward)):
        middle = bolt.frame.point((0, 0, bolt.grip / 2))
        place = view.camera.project(middle)
        key = round(place[0]), round(place[1])
        if key in shown or not view.camera.far < middle @ view.camera.toward < view.camera.cut:
            continue
        if not is_end_on(bolt, view):
            shown[key] = _from_the_side(figure, view, scaling, bolt), bolt
        elif hole := next((hole for hole in holes if math.dist(hole, place) < bolt.diameter), None):
            _from_the_end(figure, scaling.point(hole), _OVER_CORNERS * bolt.diameter / 2 / scaling.scale)
            shown[key] = hole, bolt
    return list(shown.values())


def _from_the_end(figure: Figure, centre: Point, radius: float) -> None:
    turns = (step * math.pi / 3 for step in range(6))
    corners = [(centre[0] + radius * math.sin(turn), centre[1] + radius * math.cos(turn)) for turn in turns]
    figure.line(*corners, corners[0], layer="BOLTS")
    cross(figure, centre, radius + 0.8)


def _from_the_side(figure: Figure, view: View, scaling: Scaling, bolt: Bolt) -> Point:
    """Gives the place of its nuts."""
    camera, size = view.camera, bolt.diameter
    sideways = np.cross(bolt.frame.axes[:, 2], camera.toward) * _OVER_CORNERS * size / 2

    def at(along: float) -> Vector:
        return bolt.frame.point((0, 0, along))

    def on_paper(point: Vector) -> Point:
        return scaling.point(camera.project(point))

    for start, end in ((-_HEAD * size, 0), (bolt.grip, bolt.grip + _NUTS * size)):
        if not _is_hidden(view, at((start + end) / 2), size):
            corners = at(start) + sideways, at(end) + sideways, at(end) - sideways, at(start) - sideways
            figure.line(*map(on_paper, (*corners, corners[0])), layer="BOLTS")
    beyond = scaling.scale
    figure.line(on_paper(at(-_HEAD * size - beyond)), on_paper(at(bolt.grip + _NUTS * size + beyond)), layer="THIN")
    return camera.project(at(bolt.grip + _NUTS * size / 2))


def _is_hidden(view: View, point: Vector, size: float) -> bool:
    depth, place = point @ view.camera.toward + size, view.camera.project(point)
    return any(seen.depth > depth and shapely.contains_xy(seen.shape, *place) for seen in view.seen)
