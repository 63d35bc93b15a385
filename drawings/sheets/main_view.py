"""A shipping mark's elevation, with its plan under it, and its plain cross-section."""

from collections.abc import Mapping, Sequence

from drawings.paper.dimensioning import Callout, Ruler, entitle, leaders_above, leaders_beside, ring
from drawings.paper.figure import Box, Figure, Label
from drawings.paper.lettering import LARGE, MEDIUM
from drawings.projection.scaling import SCALES, Scaling, breaks_for, scale_for
from drawings.projection.tracing import anchor, break_line, cross, trace
from drawings.projection.view import Camera, look
from drawings.sheets.captions import scale_caption
from drawings.sheets.likeness import NodeNumber
from gofro.core.i18n import local_number, tr
from orders.parts.assembly import Body, Fitting, ShippingMark
from orders.parts.beam import web_bottom

_SIDE_ROOM = 72
_HIGHEST = 66


def _welded(mark: ShippingMark) -> list[Body]:
    return [body for body in mark.bodies if not body.loose]


def extent(bodies: Sequence[Body], axis: int) -> tuple[float, float]:
    return min(float(b.solid.bounds[0][axis]) for b in bodies), max(float(b.solid.bounds[1][axis]) for b in bodies)


def _joints(mark: ShippingMark) -> list[float]:
    """Where the beam's own plates end, away from its fittings."""
    plates = [body for body in mark.beam if body.part.form != "web"]
    ends = {round(x) for body in plates for x in extent([body], 0)[: 1 if body.solid.normal[0] else 2]}
    return [
        x for x in ends if mark.start + 60 < x < mark.end - 60 and not any(a - 1 <= x <= b + 1 for a, b in _zones(mark))
    ]


def _zones(mark: ShippingMark) -> list[tuple[float, float]]:
    return [fitting.extent for fitting in mark.fittings]


def _busy(mark: ShippingMark) -> list[tuple[float, float]]:
    return [*_zones(mark), *((x, x) for x in (mark.start, mark.end, *_joints(mark)))]


def main_scaling(mark: ShippingMark, width: float) -> Scaling:
    """The whole length if it fits at 1:25 or larger; else with breaks; else smaller."""
    room, (low, high) = width - _SIDE_ROOM, extent(_welded(mark), 1)
    largest = scale_for(high - low, _HIGHEST, 10 if mark.length < 6000 else 20)
    if (whole := scale_for(mark.length, room, largest)) <= 25:
        return Scaling(whole)
    for scale in (scale for scale in SCALES if scale >= max(largest, 20)):
        # A break would put a kink in a tapered flange.
        busy = [(mark.start, mark.end)] if mark.member.taper else _busy(mark)
        if (breaks := breaks_for(busy, mark.length - room * scale, scale)) is not None:
            return Scaling(scale, breaks)
    return Scaling(SCALES[-1])


def plain_place(mark: ShippingMark, scaling: Scaling) -> float:
    """A place for the cross-section, as far from any fitting as can be."""
    taken = [*_busy(mark), *scaling.breaks]
    places = (mark.start + mark.length * step / 40 for step in range(1, 40))
    return max(places, key=lambda x: min(min(max(a - x, x - b) for a, b in taken), 15 * scaling.scale))


def section_mark(
    figure: Figure, name: str, start: tuple[float, float], outward: tuple[int, int], sight: tuple[int, int]
) -> None:
    """A thick stroke on the cutting plane, with an arrow the way that the section looks."""
    (x, y), (ox, oy), (sx, sy) = start, outward, sight
    figure.line((x, y), (x + 5 * ox, y + 5 * oy), layer="FRAME")
    x, y = x + 4 * ox, y + 4 * oy
    figure.line((x - 4.5 * sx, y - 4.5 * sy), (x, y), layer="LEADERS")
    figure.line(
        (x - 2 * sx - 0.5 * sy, y - 2 * sy - 0.5 * sx),
        (x, y),
        (x - 2 * sx + 0.5 * sy, y - 2 * sy + 0.5 * sx),
        layer="LEADERS",
    )
    if oy:
        figure.add(Label(name, (x - 5.5 * sx, y - MEDIUM / 2), MEDIUM, 1.0 if sx > 0 else 0.0))
    else:
        figure.add(Label(name, (x, y - 5.3 * sy), MEDIUM, 0.5))


def main_view(
    mark: ShippingMark, scaling: Scaling, positions: Mapping[str, int], nodes: Mapping[Fitting, NodeNumber | int]
) -> Figure:
    bodies, member = _welded(mark), mark.member
    view = look(mark, bodies, Camera.elevation())
    figure = trace(view, scaling, holes=False)
    low, high = (scaling.y(y) for y in extent(bodies, 1))
    left, right = scaling.x(mark.start), scaling.x(mark.end)
    for x in (edge for gap in scaling.breaks for edge in gap):
        break_line(figure, scaling.x(x), scaling.y(web_bottom(member, x)), 0)
    callouts: list[Callout] = []
    for index, body in enumerate(mark.beam):
        if spot := anchor(view.of(body), scaling, 0.3 + 0.08 * (index % 5)):
            callouts.append((spot, str(positions[body.part.key]), True))
    rings = []
    for fitting in mark.fittings:
        if fitting.clear_size:
            width, height, level = fitting.clear_size
            cross(figure, scaling.point((fitting.x, level)), min(width, height) / 2 / scaling.scale + 2, "AXIS")
        node = nodes[fitting]
        rings.append(
            (ring(figure, _node_box(mark, fitting, scaling)), str(NodeNumber(node) if isinstance(node, int) else node))
        )
    leaders_above(figure, callouts, high + 13, rings)

    places = [*(f.x for f in mark.fittings), *_joints(mark), mark.start, mark.end]
    below = Ruler(figure, scaling.x, low)
    below.chain(places)
    below.chain([mark.start, mark.end])
    if len(set(places)) > 3:
        below.running(mark.start, [x for x in places if mark.start < x < mark.end])
    _heights(figure, mark, scaling, left - 3 * any(f.x == mark.start for f in mark.fittings), mark.start)
    if member.taper:
        _heights(figure, mark, scaling, right + 34, mark.end)

    cut_x, cut_y = scaling.x(plain_place(mark, scaling)), scaling.y(_plan_level(mark))
    section_mark(figure, "1", (right + 5, cut_y), (1, 0), (0, -1))
    section_mark(figure, "2", (cut_x, high + 1.5), (0, 1), (1, 0))
    figure.line((cut_x, low - 1), (cut_x, low - 5), layer="FRAME")
    title = tr("%(mark)s — %(count)s pcs", mark=mark.mark, count=member.quantity)
    entitle(figure, f"{title} {scale_caption(scaling.scale)}", _build(mark), centre=(left + right) / 2, height=LARGE)
    plan = _plan(mark, scaling)
    figure.put(plan, 0, figure.box[1] - 4 - plan.box[3])
    return figure


def _node_box(mark: ShippingMark, fitting: Fitting, scaling: Scaling) -> Box:
    """On paper, around what is welded on and what is cut out."""
    xs, ys = [fitting.x], []
    if welded := [body for body in fitting.bodies if not body.loose]:
        xs, ys = [*extent(welded, 0)], [*extent(welded, 1)]
    if fitting.clear_size:
        width, height, level = fitting.clear_size
        xs += [fitting.x - width / 2, fitting.x + width / 2]
        ys += [level - height / 2, level + height / 2]
    for top, hole in fitting.flange_holes:
        xs.append(hole.x)
        ys.append(0 if top else web_bottom(mark.member, hole.x))
    ys = ys or [0, web_bottom(mark.member, fitting.x)]
    return (*scaling.point((min(xs), min(ys))), *scaling.point((max(xs), max(ys))))


def _build(mark: ShippingMark) -> str:
    profile = mark.member.section
    web = tr("web %(thickness)s mm", thickness=local_number(profile.web.thickness))
    return f"{profile.label}, {web}" if profile.written_as_wts else profile.label


def _heights(figure: Figure, mark: ShippingMark, scaling: Scaling, edge: float, x: float) -> None:
    section, ruler = (mark.member.section_at(x, before=x == mark.end), Ruler(figure, scaling.y, edge, vertical=True))
    top, bottom = section.top.thickness, -section.web.height - section.bottom.thickness
    ruler.chain([top, 0, -section.web.height, bottom])
    ruler.chain([top, bottom])


def _plan_level(mark: ShippingMark) -> float:
    return max(web_bottom(mark.member, mark.start), web_bottom(mark.member, mark.end)) / 2


def _plan(mark: ShippingMark, scaling: Scaling) -> Figure:
    bodies = _welded(mark)
    figure = trace(look(mark, bodies, Camera.from_above(_plan_level(mark))), scaling)
    half = mark.member.section_at(mark.start).bottom.width / 2
    left, right = scaling.x(mark.start), scaling.x(mark.end)
    for x in (edge for gap in scaling.breaks for edge in gap):
        break_line(figure, scaling.x(x), scaling.y(-half), scaling.y(half))
    Ruler(figure, scaling.y, left, vertical=True).chain([-half, half])
    entitle(figure, "1–1", centre=(left + right) / 2)
    return figure


def section_scale(mark: ShippingMark, x: float, room: float) -> float:
    return scale_for(mark.member.section_at(x).height, room, 4)


def cross_section(
    mark: ShippingMark, x: float, positions: Mapping[str, int], scale: float, name: str = "2–2"
) -> Figure:
    section = mark.member.section_at(x)
    scaling, web = Scaling(scale), section.web
    view = look(mark, mark.beam, Camera.along(x, 1, 1))
    figure = trace(view, scaling, holes=False)
    top, bottom = section.top.thickness, -web.height - section.bottom.thickness
    figure.line((0, scaling.y(top) + 3), (0, scaling.y(bottom) - 3), layer="AXIS")
    beside = Ruler(figure, scaling.y, scaling.x(-section.width / 2), vertical=True)
    beside.chain([top, 0, -web.height, bottom])
    beside.chain([top, bottom])
    below = Ruler(figure, scaling.x, scaling.y(bottom))
    below.chain([-web.depth / 2, web.depth / 2])
    for flange in sorted((section.bottom, section.top), key=lambda flange: flange.width):
        below.chain([-flange.width / 2, flange.width / 2])
    spots = ((anchor(view.of(body), scaling, 0.85), body) for body in mark.beam)
    callouts = [(spot, str(positions[body.part.key]), True) for spot, body in spots if spot and positions]
    leaders_beside(figure, callouts, scaling.x(section.width / 2) + 5)
    entitle(figure, f"{name} {scale_caption(scaling.scale)}", centre=0)
    return figure
