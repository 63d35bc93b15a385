"""Draws a view on paper: outlines, cut faces, holes and their axes."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from drawings.paper.figure import Circle, Figure, Fill, Layer, Point
from drawings.projection.scaling import Scaling
from drawings.projection.view import Seen, View
from orders.parts.assembly import Body
from orders.parts.part import Hole


def trace(view: View, scaling: Scaling, *, holes: bool = True) -> Figure:
    figure = Figure()
    for seen in view.seen:
        corrugated = seen.body.part.form == "web"
        if seen.cut:
            for piece in scaling.shown(seen.area):
                if piece.area:
                    figure.add(Fill(tuple(scaling.points(ring) for ring in (piece.exterior, *piece.interiors))))
        edge_on_sheet = corrugated and not view.camera.faces(seen.body.solid)
        outline(figure, seen.edges, scaling, "THIN" if edge_on_sheet and not seen.cut else "OUTLINE")
    if holes:
        for body in dict.fromkeys(seen.body for seen in view.seen):
            _holes(figure, view, body, scaling)
    return figure


def outline(figure: Figure, edges: Any, scaling: Scaling, layer: Layer = "OUTLINE") -> None:
    lines = [piece for piece in scaling.shown(edges) if piece.length > 0.05 * scaling.scale]
    if len(lines) > 1:
        lines = list(shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines))))
    for line in lines:
        points = scaling.points(line)
        if len(points) > 16 and points[0] == points[-1] and (circle := _as_circle(points, layer)):
            figure.add(circle)
        else:
            figure.line(*points, layer=layer)


def _as_circle(points: tuple[Point, ...], layer: Layer) -> Circle | None:
    corners = np.array(points)
    centre = (corners.min(axis=0) + corners.max(axis=0)) / 2
    radii = np.hypot(*(corners - centre).T)
    return (
        Circle((float(centre[0]), float(centre[1])), float(radii.max()), layer)
        if np.ptp(radii) < 0.01 * radii.max()
        else None
    )


def holes_seen(view: View, body: Body) -> Iterator[tuple[Point, Hole]]:
    """Bolt and plug holes that face the viewer and are not hidden, with their true places in the view."""
    solid, camera = body.drilled, view.camera
    if camera.faces(solid):
        front = solid.thickness if solid.normal @ camera.toward > 0 else 0
        areas = [seen.area for seen in view.of(body)]
        for hole in body.holes:
            place = camera.project(solid.frame.point((hole.x, hole.y, front)))
            if hole.purpose != "cut" and any(shapely.contains_xy(area, *place) for area in areas):
                yield place, hole


def cross(figure: Figure, centre: Point, reach: float, layer: Layer = "THIN") -> None:
    x, y = centre
    figure.line((x - reach, y), (x + reach, y), layer=layer)
    figure.line((x, y - reach), (x, y + reach), layer=layer)


def _holes(figure: Figure, view: View, body: Body, scaling: Scaling) -> None:
    for place, hole in holes_seen(view, body):
        centre, radius = scaling.point(place), hole.diameter / 2 / scaling.scale
        figure.add(Circle(centre, radius, "OUTLINE" if hole.purpose == "bolt" else "THIN"))
        if hole.purpose == "bolt":
            cross(figure, centre, radius + 0.8)
    if view.camera.faces(body.drilled):
        return
    solid, beyond, drawn = body.drilled, 1.5 * scaling.scale, set()
    reach = [seen.area.bounds for seen in view.of(body)]
    for hole in body.holes:
        ends = [
            view.camera.project(solid.frame.point((hole.x, hole.y, z))) for z in (-beyond, solid.thickness + beyond)
        ]
        middle = round(sum(x for x, _ in ends) / 2), round(sum(y for _, y in ends) / 2)
        depth = solid.frame.point((hole.x, hole.y, 0)) @ view.camera.toward
        in_view = any(a - 1 <= middle[0] <= c + 1 and b - 1 <= middle[1] <= d + 1 for a, b, c, d in reach)
        if hole.purpose == "bolt" and middle not in drawn and in_view and view.camera.far < depth < view.camera.cut:
            drawn.add(middle)
            figure.line(*map(scaling.point, ends), layer="THIN")


def anchor(seen: list[Seen], scaling: Scaling, along: float = 0.5) -> Point | None:
    """A point well inside what shows of a part, `along` of the way across it where that is possible."""
    pieces = [piece for one in seen for piece in scaling.shown(one.area) if piece.area > 1]
    if not pieces:
        return None
    largest = max(pieces, key=lambda piece: piece.area)
    left, bottom, right, top = largest.bounds
    wish = shapely.Point(left + along * (right - left), bottom + 0.62 * (top - bottom))
    inner = largest.buffer(-min(0.4 * largest.area / largest.length * 2, 2 * scaling.scale), quad_segs=1)
    spot = shapely.shortest_line(inner if inner.area else largest, wish).coords[0]
    return scaling.point((spot[0], spot[1]))


def broken_edge(figure: Figure, start: Point, end: Point) -> None:
    """A break line in any direction."""
    length = math.dist(start, end)
    if length > 4:
        dx, dy = (end[0] - start[0]) / length, (end[1] - start[1]) / length
        middle = length / 2 + min(8, length / 5)
        steps = (-2, 0), (middle - 1.2, 0), (middle - 0.6, 1), (middle + 0.6, -1), (middle + 1.2, 0), (length + 2, 0)
        figure.line(*((start[0] + s * dx - n * dy, start[1] + s * dy + n * dx) for s, n in steps), layer="THIN")


def break_line(figure: Figure, x: float, bottom: float, top: float) -> None:
    broken_edge(figure, (x, bottom), (x, top))
