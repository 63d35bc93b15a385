"""A shipping mark's share of its member's camber: a diagram and the notes to it.

The camber is a parabola towards the top flange: highest at midspan, or, level at its root, at a cantilever's tip.
"""

from drawings.paper.dimensioning import Ruler, entitle
from drawings.paper.figure import Figure, Label, dimension_text
from drawings.paper.lettering import SMALL
from gofro.core.i18n import tr
from orders.member import Member
from orders.parts.assembly import ShippingMark

_WIDTH, _HEIGHT = 100.0, 9.0
_SPANS = 4
_SEGMENTS = 24


def _is_cantilever(member: Member) -> bool:
    return bool(member.spec.beam and member.spec.beam.supports == "cantilever")


def member_rise(member: Member, x: float) -> float:
    """Above the member's straight axis."""
    share = x / member.length
    return member.spec.camber_mm * (share**2 if _is_cantilever(member) else 4 * share * (1 - share))


def mark_rise(mark: ShippingMark, x: float) -> float:
    """Above a string between the mark's own ends, which is how the shop measures it. `x` is along the member."""
    first, last = member_rise(mark.member, mark.start), member_rise(mark.member, mark.end)
    return member_rise(mark.member, x) - first - (last - first) * (x - mark.start) / mark.length


def _midway(mark: ShippingMark) -> float:
    return mark_rise(mark, (mark.start + mark.end) / 2)


def camber_notes(mark: ShippingMark) -> list[str]:
    member = mark.member
    if not member.spec.camber_mm:
        return []
    camber = dimension_text(member.spec.camber_mm)
    is_split = mark.length < member.length
    if _is_cantilever(member):
        notes = [tr("Camber: %(camber)s mm up at the free end of the member, on a parabola.", camber=camber)]
    else:
        notes = [tr("Camber: %(camber)s mm up at the middle of the member, on a parabola.", camber=camber)]
    if is_split or _is_cantilever(member):
        size = dimension_text(abs(_midway(mark)))
        if _is_cantilever(member):
            notes.append(tr("The middle of this mark is %(size)s mm below the line between its ends.", size=size))
        else:
            notes.append(tr("The middle of this mark is %(size)s mm above the line between its ends.", size=size))
        notes.append(
            tr(
                "In the assembled member its left end is %(left)s mm above the straight axis, "
                "and its right end %(right)s mm.",
                left=dimension_text(member_rise(member, mark.start)),
                right=dimension_text(member_rise(member, mark.end)),
            )
        )
    notes.append(tr("Views and parts are drawn without the camber."))
    return [" ".join(notes)]


def camber_diagram(mark: ShippingMark) -> Figure:
    """For a member that has a camber. The rise is enlarged."""
    figure, midway = Figure(), _midway(mark)

    def along(x: float) -> float:
        return _WIDTH * (x - mark.start) / mark.length

    def point(x: float) -> tuple[float, float]:
        return along(x), _HEIGHT * mark_rise(mark, x) / (abs(midway) or 1)

    def places(count: int) -> list[float]:
        return [mark.start + mark.length * index / count for index in range(count + 1)]

    figure.line((0, 0), (_WIDTH, 0), layer="THIN")
    figure.line(*map(point, places(_SEGMENTS)))
    for x in places(_SPANS):
        left, height = point(x)
        if mark.start < x < mark.end:
            figure.line((left, 0), (left, height), layer="THIN")
        figure.add(Label(dimension_text(mark_rise(mark, x)), (left, max(height, 0) + SMALL), SMALL, 0.5))
    Ruler(figure, along, -_HEIGHT if midway < 0 else 0).chain(places(_SPANS))
    entitle(figure, tr("Camber diagram"), tr("from the line between the mark's ends, not to scale"), centre=_WIDTH / 2)
    return figure
