"""The detail of an opening or a node: its elevation, a section in plan and a cross-section."""

import math
from collections import Counter
from collections.abc import Mapping

from drawings.paper.dimensioning import Callout, Ruler, entitle, leaders_above, leaders_beside
from drawings.paper.figure import Figure, Point
from drawings.projection.scaling import Scaling, scale_for
from drawings.projection.tracing import anchor, break_line, cross, holes_seen, trace
from drawings.projection.view import Camera, View, look
from drawings.sheets.captions import holes_caption, scale_caption, weld_caption
from drawings.sheets.likeness import same_detail as same_detail
from drawings.sheets.main_view import extent, section_mark
from gofro.core.i18n import Text, local_number, tr
from orders.kinds import JOINT_TYPES, KINDS
from orders.parts.assembly import Body, Fitting, ShippingMark
from orders.parts.beam import web_bottom
from orders.parts.part import Hole

_MARGIN = 90
_PLAN_LENGTH, _PLAN_WIDTH = 1.1, 0.65  # of the room that the elevation has
_WIDE = 60  # mm on paper, past which leaders to the side would run along the flanges


class NodeDetail:
    """`room` is the height on paper that its elevation may take."""

    def __init__(self, mark: ShippingMark, fitting: Fitting, positions: Mapping[str, int], room: float) -> None:
        self.mark, self.fitting, self.positions = mark, fitting, positions
        self.bodies = [*mark.beam, *fitting.bodies]
        self.section = mark.member.section_at(fitting.x, before=fitting.x == mark.end)
        stretch = math.hypot(1, mark.member.taper)
        places = [*fitting.extent, fitting.x, *(hole.x / (1 if top else stretch) for top, hole in fitting.flange_holes)]
        left, right = min(places), max(places)
        self.window = left - _MARGIN, right + _MARGIN
        self.top, self.foot = self.section.top.thickness, web_bottom(mark.member, fitting.x)
        self.bottom = self.foot - self.section.bottom.thickness
        low, high = extent(fitting.bodies, 1) if fitting.bodies else (self.bottom, self.top)
        self.low, self.high = min(round(low), self.bottom), max(round(high), self.top)
        self._size = max(self.high - self.low, (right - left) * 0.7)
        self._views: dict[str, View] = {}
        self.fit(room)

    def fit(self, room: float) -> None:
        """Starts again at another size. What has been projected is kept."""
        self.room, self.scaling = room, Scaling(min(scale_for(self._size, room, 5), 20))
        self._numbered: set[str] = set()

    def _look(self, name: str, camera: Camera, window: tuple[float, float] | None = None) -> View:
        if name not in self._views:
            self._views[name] = look(self.mark, self.bodies, camera, window)
        return self._views[name]

    def figure(self, number: int, sections: tuple[str, str]) -> Figure:
        """The plan has its own, larger scale, to show how the parts meet the wave."""
        cut_x, sense = self._cut()
        figure = self._elevation(cut_x, sense, sections)
        plan = self._plan(sections[0])
        across = self._cross_section(cut_x, sense, sections[1])
        title = f"{tr('Node %(number)s', number=number)} {scale_caption(self.scaling.scale)}"
        entitle(figure, title, str(self._kind), centre=self.scaling.x(sum(self.window) / 2))
        figure.put(across, figure.box[2] + 4 - across.box[0])
        box = figure.box
        figure.put(plan, box[2] + 4 - plan.box[0], across.box[3] - plan.box[3])
        return figure

    @property
    def _kind(self) -> Text:
        end, joints = self.fitting.joint, (joint for group in self.mark.member.joints for joint in group.joints)
        types = (JOINT_TYPES[joint.spec.type] for joint in joints if end and joint.spec.name == end.name)
        return next(types, KINDS[self.fitting.kind])

    def _cut(self) -> tuple[float, int]:
        """From the member towards an end node; else from the left, onto the first thing across the beam."""
        fitting, mark = self.fitting, self.mark
        if fitting.x in (mark.start, mark.end):
            sense = 1 if fitting.x == mark.end else -1
            plates = [
                body
                for body in fitting.bodies
                if abs(body.solid.normal[0]) > 0.8 and any(h.purpose == "bolt" for h in body.holes)
            ]
            if not fitting.bodies:
                return fitting.x - sense * 70, sense
            return extent(plates or fitting.bodies, 0)[sense < 0] - sense * 70, sense
        if angles := [body for body in fitting.bodies if body.drilled_leg]:
            return extent(angles, 0)[0] - 20, 1
        return (fitting.x, 1) if fitting.clear_size or fitting.splits_the_beam else (self.window[0] + _MARGIN / 2, 1)

    @property
    def _level(self) -> float:
        """The plan is cut through an opening's centre, and above any seat or fin, or a drilled top flange."""
        if self.fitting.clear_size:
            return self.fitting.clear_size[2] - 1
        on_top = [top for top, _ in self.fitting.flange_holes]
        on_top += [extent([body], 1)[0] > -1 for body in self.fitting.bodies if self._lies_drilled(body)]
        if on_top and all(on_top):
            return self.high + 1
        return -20 if self.fitting.kind in ("purlin_seat", "secondary_beam") else self.foot / 2 + 25

    @staticmethod
    def _lies_drilled(body: Body) -> bool:
        return abs(body.drilled.normal[1]) > 0.8 and any(hole.purpose == "bolt" for hole in body.holes)

    def _lies_outside(self, body: Body) -> bool:
        """On a flange's outer face, as a seat does."""
        middle = float(body.solid.corners[:, 1].mean())
        return abs(body.solid.normal[1]) > 0.99 and not self.bottom < middle < self.top

    @property
    def _sloping(self) -> list[Body]:
        """Plates across the beam that are not square to it."""
        across = (body for body in self.fitting.bodies if abs(body.solid.normal[0]) > 0.8 and not body.loose)
        return [body for body in across if abs(body.solid.normal[1]) > 1e-6]

    def _inner_face(self, plate: Body, y: float) -> float:
        """The x, at a level, of a sloping plate's face that looks into the mark."""
        solid = plate.solid
        faces = [
            (solid.frame.origin @ solid.normal + depth - y * solid.normal[1]) / solid.normal[0]
            for depth in (0, solid.thickness)
        ]
        return float(min(faces, key=lambda x: abs(x - (self.mark.start + self.mark.end) / 2)))

    def _positions(self, view: View, scaling: Scaling, *, again: bool = False) -> list[Callout]:
        """A part is numbered in the first view that shows it, and `again` in the plan."""
        callouts, numbered = [], set() if again else self._numbered
        for body in sorted(self.fitting.bodies, key=lambda body: -body.solid.span(view.camera.across)[1]):
            too_small = body.part.form == "bar" and not again
            if body.part.key not in numbered and not too_small and (spot := anchor(view.of(body), scaling, 0.7)):
                numbered.add(body.part.key)
                callouts.append((spot, str(self.positions[body.part.key]), True))
        self._numbered |= numbered
        return callouts

    def _bolt_holes(self, view: View, scaling: Scaling) -> tuple[list[float], list[float], list[Callout]]:
        """Of the parts that show a hole: all within the node, since one may lie behind a plate."""
        found: dict[tuple[int, int], tuple[Point, Hole]] = {}
        for body in self.bodies:
            if any(holes_seen(view, body)):
                solid = body.drilled
                front = solid.thickness if solid.normal @ view.camera.toward > 0 else 0
                for hole in body.holes:
                    centre = solid.frame.point((hole.x, hole.y, front))
                    place = view.camera.project(centre)
                    is_new = not any(math.dist(place, key) < hole.diameter / 2 for key in found)
                    if hole.purpose == "bolt" and is_new and self._is_within(body, float(centre[0])):
                        found[round(place[0]), round(place[1])] = place, hole
        holes = list(found.values())
        callouts = [
            (scaling.point(max(p for p, h in holes if h.diameter == diameter)), holes_caption(count, diameter), False)
            for diameter, count in Counter(hole.diameter for _, hole in holes).items()
        ]
        return [round(p[0]) for p, _ in holes], [round(p[1]) for p, _ in holes], callouts

    def _is_within(self, body: Body, x: float) -> bool:
        return body in self.fitting.bodies or self.window[0] < x < self.window[1]

    def _break_lines(self, figure: Figure, scaling: Scaling, bottom: float, top: float) -> None:
        for x in self.window:
            if self.mark.start < x < self.mark.end:
                break_line(figure, scaling.x(x), scaling.y(bottom), scaling.y(top))

    def _stations(self) -> list[float]:
        """The faces of plates across the beam, and the ends of what lies along it."""
        places = [self.fitting.x]
        for body in self.fitting.bodies:
            left, right = extent([body], 0)
            if body in self._sloping:
                continue
            if abs(body.solid.normal[0]) > 0.999:
                thin = body.part.name.message == "Rib"
                places += [(left + right) / 2] if thin else [left, right]
            elif (
                body.drilled_leg
                or self._lies_outside(body)
                or body.part.name.message in ("Flange plate", "Splice plate", "Doubling sheet")
            ):
                places += [left, right]
        # Halves all go up, so that an odd width still adds up.
        return [math.floor(x + 0.5) for x in places]

    def _levels(self) -> list[float]:
        """The upper faces of seats, of ribs that lie along the beam, and of upright angles."""
        lying = (body for body in self.fitting.bodies if abs(body.solid.normal[1]) > 0.999)
        return [round(extent([b], 1)[1]) for b in lying if b.part.name.message in ("Rib", "Seat", "Angle")]

    def _elevation(self, cut_x: float, sense: int, sections: tuple[str, str]) -> Figure:
        scaling, fitting = self.scaling, self.fitting
        view = self._look("elevation", Camera.elevation(), self.window)
        figure = trace(view, scaling)
        self._break_lines(figure, scaling, self.bottom, self.top)
        left, right = (
            scaling.x(max(self.window[0], min(self.mark.start, fitting.extent[0]))),
            scaling.x(self.window[1]),
        )
        right = min(right, scaling.x(max(self.mark.end, fitting.extent[1])))
        callouts = self._positions(view, scaling)
        if right - left > _WIDE:
            leaders_above(figure, callouts, scaling.y(self.high) + 13)
            callouts = []
        labelled = {weld_caption(weld): weld for weld in sorted(fitting.welds, key=lambda weld: weld.point[0])}
        callouts += [(scaling.point(view.camera.project(weld.point)), text, False) for text, weld in labelled.items()]
        beside, below = (Ruler(figure, scaling.y, left, vertical=True), Ruler(figure, scaling.x, scaling.y(self.low)))
        if fitting.clear_size:
            width, height, centre = fitting.clear_size
            cross(figure, scaling.point((fitting.x, centre)), min(width, height) / 2 / scaling.scale + 3, "AXIS")
            if self._is_round:
                beside.chain([self.top, centre, self.bottom])
                spot = scaling.point((fitting.x + 0.433 * width, centre - width / 4))
                callouts.append((spot, self._hole_caption(width), False))
            else:
                beside.chain([self.top, centre + height / 2, centre - height / 2, self.bottom])
        xs, ys, holes = self._bolt_holes(view, scaling)
        if holes:
            callouts += holes
            beside.chain([self.top, *ys])
            below.chain([fitting.x, *xs])
        if levels := self._levels():
            beside.chain([self.top, *levels])
        beside.chain([self.low, self.bottom, self.top, self.high])
        below.chain(self._stations())
        self._slope(figure, callouts, below)
        section_mark(figure, sections[0], (beside.line - 6, scaling.y(self._level)), (-1, 0), (0, -1))
        section_mark(figure, sections[1], (scaling.x(cut_x), scaling.y(self.high) + 3), (0, 1), (sense, 0))
        leaders_beside(figure, callouts, right + 8, scaling.y(self.low) + 5 * (right - left > _WIDE))
        return figure

    @property
    def _is_round(self) -> bool:
        return bool(self.fitting.web_holes) or any(
            h.purpose == "cut" for body in self.fitting.bodies for h in body.holes
        )

    def _hole_caption(self, diameter: float) -> str:
        ring = next((body.part for body in self.fitting.bodies if body.part.form == "ring"), None)
        if not ring:
            return holes_caption(1, diameter)
        return tr("Ø%(size)s inside, strip %(length)s long", size=local_number(diameter), length=round(ring.length))

    def _slope(self, figure: Figure, callouts: list[Callout], below: Ruler) -> None:
        """Sets a sloping plate out by its inner face: at the web's edges or, clear of the web, at its own."""
        for plate in self._sloping:
            normal, spot = plate.solid.normal, plate.solid.corners.mean(axis=0)
            low, high = extent([plate], 1)
            levels = (0, self.foot) if low < self.foot / 2 < high else (high, low)
            edges = [(self._inner_face(plate, y), y) for y in levels]
            for x, y in edges:
                figure.line(self.scaling.point((x, y)), (self.scaling.x(x), below.edge), layer="THIN")
            below.chain([round(self.fitting.x), *(round(x) for x, _ in edges)])
            angle = local_number(math.degrees(math.atan(abs(normal[1] / normal[0]))), 1)
            callouts.append((self.scaling.point((spot[0], spot[1])), tr("%(angle)s° off square", angle=angle), False))

    def _plan(self, name: str) -> Figure:
        half = self.section.bottom.width / 2
        near, far = extent(self.fitting.bodies, 2) if self.fitting.bodies else (-half, half)
        scales = (
            scale_for(self.window[1] - self.window[0], _PLAN_LENGTH * self.room, 5),
            scale_for(far - near, _PLAN_WIDTH * self.room, 5),
        )
        scaling = Scaling(min(max(scales), 20))
        view = self._look("plan", Camera.from_above(self._level), self.window)
        figure = trace(view, scaling)
        self._break_lines(figure, scaling, -half, half)
        left, bottom, right, top = figure.box
        figure.line((left - 2, 0), (right + 2, 0), layer="AXIS")
        xs, zs, callouts = self._bolt_holes(view, scaling)
        below = Ruler(figure, scaling.x, bottom)
        if xs:
            below.chain([*xs, self.fitting.x])
            Ruler(figure, scaling.y, left, vertical=True).chain([*zs, -half, half])
        for side in (1, -1):
            for body in filter(lambda body: self._is_cover(body, side), self.fitting.bodies):
                if len(self.fitting.bodies) < 8:
                    below.chain([round(x) for x in extent([body], 0)])
        callouts += self._positions(view, scaling, again=True)
        if right - left > 80:
            leaders_above(figure, callouts, top + 6)
        else:
            leaders_beside(figure, callouts, right + 6)
        entitle(figure, f"{name}–{name} {scale_caption(scaling.scale)}", centre=(left + right) / 2)
        return figure

    @staticmethod
    def _is_cover(body: Body, side: int) -> bool:
        return body.part.name.message == "Cover plate" and body.solid.corners[:, 2].mean() * side > 0

    def _cross_section(self, x: float, sense: int, name: str) -> Figure:
        scaling = self.scaling
        reach = abs(self.window[sense > 0] - x)
        view = self._look("across", Camera.along(x, sense, reach))
        figure = trace(view, scaling)
        bounds = [seen.area.bounds for seen in view.seen]
        left, bottom = (min(box[axis] for box in bounds) for axis in (0, 1))
        right, top = (max(box[axis] for box in bounds) for axis in (2, 3))
        figure.line((0, scaling.y(top) + 3), (0, scaling.y(bottom) - 3), layer="AXIS")
        zs, ys, callouts = self._bolt_holes(view, scaling)
        beside, below = (
            Ruler(figure, scaling.y, scaling.x(left), vertical=True),
            Ruler(figure, scaling.x, scaling.y(bottom)),
        )
        drilled = next((plate for plate in self._sloping if any(holes_seen(view, plate))), None)
        if drilled:
            self._rows_along(drilled, beside)
        elif ys:
            beside.chain([*ys, self.top, self.bottom])
        below.chain([*zs, round(left), round(right), *([0] if len(set(zs)) < 2 else [])])
        leaders_beside(figure, callouts + self._positions(view, scaling), scaling.x(right) + 6)
        entitle(figure, f"{name}–{name}", tr("heights along the plate") if drilled else "", centre=0)
        return figure

    def _rows_along(self, plate: Body, ruler: Ruler) -> None:
        """A sloping plate's rows of holes at their true spacing, from the flanges' outer faces."""
        solid, cosine = plate.solid, abs(plate.solid.normal[0])
        depth = solid.thickness if solid.normal[0] * (self.mark.start + self.mark.end - 2 * self.fitting.x) > 0 else 0
        rows = [float(solid.frame.point((hole.x, hole.y, depth))[1]) for hole in plate.holes]
        bottom = web_bottom(self.mark.member, self._inner_face(plate, self.bottom)) - self.section.bottom.thickness
        ruler.to_paper = lambda along: self.scaling.y(along * cosine)
        ruler.chain(round(y / cosine) for y in (*rows, self.top, bottom))
