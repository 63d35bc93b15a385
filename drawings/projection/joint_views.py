"""Cameras on an assembled joint, and what they see. They follow from the parts, so they suit any type of joint."""

import math
from functools import cached_property

import numpy as np
import shapely

from drawings.paper.figure import Box
from drawings.projection.view import Camera, Corrugation, View, look_at
from orders.parts.assembled import AssembledJoint, Placed
from orders.parts.assembly import Bolt
from orders.parts.beam import web_bottom
from orders.parts.solids import Vector

_MARGIN = 160  # mm of each member that show past the joint's own parts
_CLEAR = 40
_ALONG = 0.8  # the least cosine between directions that count as one


def _nearest_axis(direction: Vector) -> Vector:
    index = int(np.abs(direction).argmax())
    return np.eye(3)[index] * np.sign(direction[index])


def bolt_ends(bolt: Bolt) -> Vector:
    return bolt.frame.point([(0, 0, 0), (0, 0, bolt.grip)])


class JointViews:
    """The second mark stands on the right, upright and in elevation."""

    def __init__(self, joint: AssembledJoint) -> None:
        self.joint = joint
        mark, fitting, placing = joint.marks[1], joint.fittings[1], joint.placings[1]
        inwards = -1 if fitting.x > (mark.start + mark.end) / 2 else 1
        self.axis: Vector = placing.axes[:, 0] * inwards
        self.across, self.up = _nearest_axis(self.axis), _nearest_axis(placing.axes[:, 1])
        self.toward: Vector = np.cross(self.across, self.up)
        column = joint.placings[0].axes[:, 0]
        if abs(column @ self.up) > _ALONG and not joint.marks[0].member.taper:
            # The column stands plumb, whatever the slope of its cap.
            self.up = column * np.sign(column @ self.up)
            self.across = np.cross(self.up, self.toward)

    def _section_corners(self, side: int) -> Vector:
        mark, fitting = self.joint.marks[side], self.joint.fittings[side]
        section = mark.member.section_at(fitting.x)
        levels = section.top.thickness, web_bottom(mark.member, fitting.x) - section.bottom.thickness
        corners = [(fitting.x, y, sense * section.width / 2) for y in levels for sense in (1, -1)]
        return self.joint.placings[side].point(corners)

    @cached_property
    def _points(self) -> Vector:
        """All that makes the joint."""
        points = [self._section_corners(0), self._section_corners(1), *map(bolt_ends, self.joint.bolts)]
        for fitting, placing in zip(self.joint.fittings, self.joint.placings, strict=True):
            points += [placing.point(body.solid.corners) for body in fitting.bodies]
            points += [placing.point([weld.point]) for weld in fitting.welds]
        return np.concatenate(points)

    def span(self, direction: Vector, margin: float = 0) -> tuple[float, float]:
        along = self._points @ direction
        return float(along.min()) - margin, float(along.max()) + margin

    @property
    def underside(self) -> float:
        """The level of the second mark's bottom flange."""
        return float((self._section_corners(1) @ self.up).min())

    @property
    def slope(self) -> float:
        """Of the second mark's top flange, in degrees. A column is plumb by its axis in a frame, else by its top."""
        column, (along, sideways, _) = self.joint.marks[0].member, self.joint.placings[0].axes.T
        plumb = self.up
        if abs(along @ self.up) > _ALONG:
            plumb = along - sideways * column.taper / 2 * bool(column.frames)
        return math.degrees(math.asin(min(1.0, float(abs(self.axis @ plumb) / np.linalg.norm(plumb)))))

    def window(self, camera: Camera) -> Box:
        (left, right), (bottom, top) = self.span(camera.across, _MARGIN), self.span(camera.up, _MARGIN)
        return left, bottom, right, top

    @property
    def elevation(self) -> Camera:
        """A mark that runs towards the viewer is cut before the joint."""
        far, cut = self.span(self.toward, _CLEAR)
        return Camera(self.across, self.up, self.toward, cut, far)

    @cached_property
    def section(self) -> Camera:
        """Through the second mark, past the bolts that lie along it, looking back at the first."""
        bolts = [bolt for bolt in self.joint.bolts if abs(bolt.frame.axes[:, 2] @ self.across) > _ALONG]
        far, cut = self.span(self.across, _CLEAR)
        if bolts:
            cut = max(float((bolt_ends(bolt) @ self.across).max()) + 2 * bolt.diameter for bolt in bolts) + _CLEAR
        for _, body in sorted(self.joint.bodies, key=lambda placed: placed.body.solid.span(self.across)):
            low, high = body.solid.span(self.across)
            if abs(body.solid.normal @ self.across) > _ALONG and body.part.form != "web" and low < cut < high:
                cut = high + 5
        return Camera(-self.toward, self.up, self.across, cut, far)

    @cached_property
    def plan(self) -> Camera:
        """From above if loose plates lie on top; else cut through the second mark's web."""
        far, top = self.span(self.up, _CLEAR)
        middle = float((self._section_corners(1) @ self.up).mean())
        on_top = any(body.loose and body.solid.span(self.up)[0] > middle for _, body in self.joint.bodies)
        return Camera(self.across, -self.toward, self.up, top if on_top else middle + 1, far)

    def look(self, camera: Camera) -> View:
        return look_at(
            [(placed.body, self._corrugation(placed)) for placed in self.joint.bodies], camera, self.window(camera)
        )

    def _corrugation(self, placed: Placed) -> Corrugation:
        mark = self.joint.marks[placed.side]
        is_web = any(placed.body.part is body.part for body in mark.beam)
        return Corrugation(mark.member.section.web, mark.start, self.joint.placings[placed.side], is_web)

    def broken_edges(self, view: View) -> list[shapely.LineString]:
        """Where the window cuts a mark off."""
        left, bottom, right, top = self.window(view.camera)
        corners = (left, bottom), (right, bottom), (right, top), (left, top)
        edges = []
        for start, end in zip(corners, (*corners[1:], corners[0]), strict=True):
            side = shapely.LineString([start, end])
            crossed = shapely.get_coordinates([seen.shape & side for seen in view.seen])
            if len(crossed):
                edges.append(shapely.LineString([crossed.min(axis=0), crossed.max(axis=0)]))
        return edges
