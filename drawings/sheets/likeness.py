"""Numbers a shipping mark's nodes, so that like and mirrored ones are drawn once."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from drawings.sheets.captions import weld_caption
from gofro.core.i18n import tr
from orders.parts.assembly import Body, Fitting, ShippingMark
from orders.parts.solids import Prism


class NodeNumber(NamedTuple):
    """A `mirrored` node is the mirror image of the one drawn, and takes the index that СПДС gives it."""

    number: int
    mirrored: bool = False

    def __str__(self) -> str:
        if self.mirrored:
            return tr("Node %(number)sm", number=self.number)
        return tr("Node %(number)s", number=self.number)


def node_numbers(mark: ShippingMark) -> dict[Fitting, NodeNumber]:
    """The first fitting with each number is the one to draw."""
    known: dict[tuple[Any, ...], int] = {}
    numbers = {}
    for fitting in mark.fittings:
        likeness = _likeness(mark, fitting, 1)
        if likeness not in known and (mirrored := known.get(_likeness(mark, fitting, -1))):
            numbers[fitting] = NodeNumber(mirrored, True)
        else:
            numbers[fitting] = NodeNumber(known.setdefault(likeness, len(known) + 1))
    return numbers


def same_detail(fitting: Fitting, mark: ShippingMark) -> tuple[object, ...]:
    """Equal for fittings that one detail can show, as it is or mirrored."""
    return (frozenset(_likeness(mark, fitting, sense) for sense in (1, -1)),)


def _likeness(mark: ShippingMark, fitting: Fitting, sense: int) -> tuple[Any, ...]:
    """All that a detail shows, about the node's own place; mirrored if `sense` is −1."""

    def along(x: float) -> int:
        return round(sense * (x - fitting.x) + 1e-4)

    def through(solid: Prism, points: Any) -> frozenset[tuple[int, ...]]:
        local = [(x, y, depth) for x, y in points for depth in (0, solid.thickness)]
        placed = (solid.frame.point(local) - (fitting.x, 0, 0)) * (sense, 1, 1)
        return frozenset(map(tuple, np.round(placed + 1e-4).astype(int).tolist()))

    def placing(body: Body) -> tuple[Any, ...]:
        edges = through(body.room, shapely.get_coordinates(body.room.shape))
        holes = through(body.drilled, [hole[:2] for hole in body.holes]) if body.holes else None
        return body.part.key, edges, holes, body.loose

    return (
        fitting.kind,
        bool(fitting.joint),
        mark.member.section_at(fitting.x, before=fitting.x >= mark.end),
        sense * mark.member.taper,
        fitting.clear_size,
        frozenset(map(placing, fitting.bodies)),
        frozenset((top, along(hole.x), round(hole.y), hole.diameter) for top, hole in fitting.flange_holes),
        frozenset(map(weld_caption, fitting.welds)),
    )
