"""An assembled joint's elevation, its section and its plan."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

from drawings.paper.dimensioning import Callout, Ruler, entitle, leaders_beside, shelf
from drawings.paper.figure import Circle, Figure, Point, box_of
from drawings.paper.lettering import CONDENSED, LARGE, MEDIUM, text_width
from drawings.projection.bolts import draw_bolts, is_end_on
from drawings.projection.joint_views import JointViews
from drawings.projection.scaling import Scaling, scale_for
from drawings.projection.tracing import anchor, broken_edge, trace
from drawings.projection.view import Camera, View
from drawings.sheets.captions import scale_caption, weld_caption
from drawings.sheets.main_view import section_mark
from gofro.core.i18n import local_number, tr
from orders.kinds import JOINT_TYPES
from orders.parts.assembled import AssembledJoint
from orders.parts.assembly import Bolt

_LEAST_SLOPE = 0.05  # degrees
_APART = 100  # mm of height, from which like site welds are each shown


def _pitches(
    figure: Figure,
    scaling: Scaling,
    edge: float,
    camera: Camera,
    bolts: Sequence[tuple[Point, Bolt]],
    *,
    vertical: bool,
) -> Ruler:
    """True ones, also on a plate that leans away from the viewer."""
    direction = camera.up if vertical else camera.across
    lean = min((abs(float(bolt.frame.axes[:, 2] @ direction)) for _, bolt in bolts), default=0)
    cosine = math.sqrt(1 - lean**2)
    ruler = Ruler(figure, lambda along: along * cosine / scaling.scale, edge, vertical=vertical)
    ruler.chain(round(place[vertical] / cosine) for place, _ in bolts)
    return ruler


class JointDetail:
    """`room` is the size on paper that its elevation may take."""

    def __init__(self, joint: AssembledJoint, positions: Mapping[str, int], room: Point) -> None:
        self.joint, self.positions, self.views = joint, positions, JointViews(joint)
        left, bottom, right, top = self.views.window(self.views.elevation)
        self.scaling = Scaling(max(scale_for(right - left, room[0], 5), scale_for(top - bottom, room[1], 5)))

    def figures(self) -> list[Figure]:
        elevation = self._elevation()
        return [elevation, self._cut(self.views.section, "1–1"), self._cut(self.views.plan, "2–2")]

    def _drawn(self, camera: Camera) -> tuple[View, Figure, list[Callout], Ruler]:
        """With its bolts' pattern, where they are seen from the end. Gives the ruler at its left too."""
        scaling, view = self.scaling, self.views.look(camera)
        figure = trace(view, scaling, holes=False)
        for edge in self.views.broken_edges(view):
            broken_edge(figure, *scaling.points(edge))
        shown = draw_bolts(figure, view, scaling, self.joint.bolts)
        left, bottom, _, _ = figure.box
        end_on = [(place, bolt) for place, bolt in shown if is_end_on(bolt, view)]
        _pitches(figure, scaling, bottom, camera, end_on, vertical=False)
        beside = _pitches(figure, scaling, left, camera, end_on, vertical=True)
        callouts = self._loose_parts(view)
        if camera.toward is self.views.toward:
            for (label, grade), count in self.joint.bolt_list.items():
                places = [place for place, bolt in shown if (bolt.label, bolt.grade) == (label, grade)]
                text = tr("%(bolt)s, class %(grade)s, %(count)s pcs", bolt=label, grade=grade, count=count)
                callouts += [(scaling.point(place), text, False) for place in sorted(places)[-1:]]
        return view, figure, callouts, beside

    def _loose_parts(self, view: View) -> list[Callout]:
        callouts, numbered = [], Counter[str]()
        for _, body in self.joint.bodies:
            if body.loose and numbered[body.part.key] < 2 and (spot := anchor(view.of(body), self.scaling, 0.8)):
                numbered[body.part.key] += 1
                callouts.append((spot, str(self.positions[body.part.key]), True))
        return callouts

    def _elevation(self) -> Figure:
        views, scaling, joint = self.views, self.scaling, self.joint
        camera = views.elevation
        view, figure, callouts, beside = self._drawn(camera)
        corners = (corner for seen in view.seen for corner in (seen.area.bounds[:2], seen.area.bounds[2:]))
        left, bottom, right, top = box_of(map(scaling.point, corners))
        site_welds = {
            (weld_caption(weld), round(weld.point[1] / _APART)): placing.point(weld.point)
            for fitting, placing in zip(joint.fittings, joint.placings, strict=True)
            for weld in fitting.welds
            if weld.on_site
        }
        callouts += [(scaling.point(camera.project(point)), text, False) for (text, _), point in site_welds.items()]
        callouts += self._slope(view)
        callouts += self._name_marks(figure, view, top + 8)
        leaders_beside(figure, callouts, right + 10, bottom)
        section_mark(figure, "1", (scaling.x(views.section.cut), top + 3), (0, 1), (-1, 0))
        section_mark(figure, "2", (beside.line - 6, scaling.y(views.plan.cut)), (-1, 0), (0, -1))
        title = tr("Joint %(name)s", name=joint.name)
        subtitle = tr("%(mark)s — %(count)s pcs", mark=JOINT_TYPES[joint.type], count=joint.count)
        entitle(figure, f"{title} {scale_caption(scaling.scale)}", subtitle, centre=(left + right) / 2, height=LARGE)
        return figure

    def _name_marks(self, figure: Figure, view: View, level: float) -> list[Callout]:
        """The first mark is named over the view, unless it stands under the second. The rest go beside it."""
        callouts = []
        for side, mark in enumerate(self.joint.marks):
            own = [seen for placed in self.joint.bodies if placed.side == side for seen in view.of(placed.body)]
            if not (spot := anchor(own, self.scaling, 0.75 if side else 0.25)):
                continue
            name = tr("Mark %(mark)s", mark=mark.mark)
            if side or spot[1] < self.scaling.y(self.views.underside):
                callouts.append((spot, name, True))
            else:
                bend = min(spot[0] - 4, self.scaling.x(self.views.section.cut) - 6), level
                figure.line(spot, bend, layer="LEADERS")
                shelf(figure, bend, (bend[0] - text_width(name, MEDIUM) * CONDENSED - 2, level), name, MEDIUM)
                figure.add(Circle(spot, 0.3))
        return callouts

    def _slope(self, view: View) -> list[Callout]:
        axis, mark, fitting = self.views.axis, self.joint.marks[1], self.joint.fittings[1]
        run, angle = float(axis @ view.camera.across), self.views.slope
        if angle < _LEAST_SLOPE:
            return []
        on_flange = self.joint.placings[1].point((fitting.x, mark.member.section_at(fitting.x).top.thickness, 0))
        reach = (self.views.span(view.camera.across, 60)[1] - on_flange @ view.camera.across) / run
        spot = self.scaling.point(view.camera.project(on_flange + reach * axis))
        return [(spot, tr("Slope %(angle)s°", angle=local_number(angle, 1)), False)]

    def _cut(self, camera: Camera, name: str) -> Figure:
        _, figure, callouts, _ = self._drawn(camera)
        left, bottom, right, _ = figure.box
        leaders_beside(figure, callouts, right + 6, bottom)
        entitle(figure, name, centre=max(self.scaling.x(sum(self.views.span(camera.across)) / 2), left))
        return figure
