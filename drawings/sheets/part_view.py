"""A dimensioned sketch of a part that its length and width do not describe."""

from collections import Counter

from shapely import Polygon

from drawings.paper.dimensioning import Callout, Ruler, entitle, leaders_above, leaders_beside
from drawings.paper.figure import Circle, Figure
from drawings.projection.scaling import Scaling, breaks_for, scale_for
from drawings.projection.tracing import break_line, cross, outline
from drawings.sheets.captions import holes_caption, scale_caption
from gofro.core.i18n import tr
from orders.parts.part import Part

_MOST_CORNERS = 16


def is_sniped_rib(part: Part) -> bool:
    return part.name.message == "Rib" and len(part.outline) == 6 and not part.holes


def needs_sketch(part: Part) -> bool:
    """Plug holes follow the crests, and a plain rib's snipes are in the notes."""
    drilled = any(hole.purpose != "plug" for hole in part.holes)
    if part.form == "flange":
        return drilled
    return part.form in ("plate", "angle") and (drilled or not part.is_rectangle) and not is_sniped_rib(part)


def _scaling(part: Part) -> Scaling:
    """A long plate is broken where it is plain, so that its holes can be read."""
    largest = 5 if part.length <= 300 else 10
    whole = Scaling(max(scale_for(part.length, 110, largest), scale_for(part.width, 55, largest)))
    if whole.scale <= 20 or not part.holes:
        return whole
    busy = [(x, x) for x, _ in (*part.outline, *(hole[:2] for hole in part.holes))]
    for scale, room in ((15, 110), (15, 170), (20, 170), (20, 260), (25, 360)):
        breaks = breaks_for(busy, part.length - room * scale, scale)
        if breaks is not None and part.width / scale <= 135:
            return Scaling(scale, breaks)
    return Scaling(scale_for(part.length, 360))


def part_sketch(part: Part, position: int) -> Figure:
    scaling, figure = _scaling(part), Figure()
    outline(figure, Polygon(part.outline).boundary, scaling)
    for x in (edge for gap in scaling.breaks for edge in gap):
        break_line(figure, scaling.x(x), 0, scaling.y(part.width))
    if part.form == "angle":
        figure.line(scaling.point((0, part.thickness)), scaling.point((part.length, part.thickness)))
    holes = [hole for hole in part.holes if hole.purpose != "plug"]
    for hole in holes:
        centre, radius = scaling.point(hole[:2]), hole.diameter / 2 / scaling.scale
        figure.add(Circle(centre, radius))
        cross(figure, centre, radius + 1)
    corners = part.outline if len(part.outline) <= _MOST_CORNERS else ()
    for axis, size in enumerate((part.length, part.width)):
        ruler = Ruler(figure, scaling.y if axis else scaling.x, 0, vertical=bool(axis))
        for places in ([hole[:2][axis] for hole in holes], [corner[axis] for corner in corners]):
            if any(0.5 < place < size - 0.5 for place in places):
                ruler.chain([0, *map(round, places), round(size)])
        ruler.chain([0, round(size)])
    callouts: list[Callout] = []
    for diameter, count in Counter(hole.diameter for hole in holes).items():
        x, y = max(hole[:2] for hole in holes if hole.diameter == diameter)
        callouts.append(
            (scaling.point((x + 0.354 * diameter, y + 0.354 * diameter)), holes_caption(count, diameter), False)
        )
    if any(scaling.x(part.length) - spot[0] > 25 for spot, _, _ in callouts):
        leaders_above(figure, callouts, scaling.y(part.width) + 3)
    else:
        leaders_beside(figure, callouts, scaling.x(part.length) + 4)
    title = f"{tr('Part %(position)s', position=position)} {scale_caption(scaling.scale)}"
    entitle(figure, title, part.section, centre=scaling.x(part.length) / 2)
    return figure
