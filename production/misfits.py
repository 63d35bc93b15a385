"""Pieces that release 0.1.0 kept although their parts had moved, or all that was ordered had shipped."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from django.db.models import Min, Q

from drawings.models import Drawing
from drawings.sameness import Sameness
from gofro.core.i18n import Text
from orders.models import Order
from orders.parts.assembly import Shape
from production.models import ACTIVE, Piece, Step
from production.tally import tally

ANOTHER_DRAWING = Text("It was made to an earlier drawing, which differs. Release the order again.")


def made_to_another_drawing(pieces: Iterable[Piece], same: Sameness) -> set[Piece]:
    """Of one order's pieces, those that release 0.1.0 moved to a drawing of a different piece after work had begun."""
    suspects = {
        piece.pk: piece
        for piece in pieces
        if piece.stage != "shipped" and piece.drawing.issue > 1 and not Shape.parse(piece.drawing.shape).details
    }
    if not suspects:
        return set()
    order = next(iter(suspects.values())).drawing.order
    history: dict[tuple[int, int], list[Drawing]] = defaultdict(list)
    for drawing in order.drawings.filter(issue__gt=0).select_related("revision").defer("parts").order_by("issue"):
        history[drawing.revision.member_id, drawing.index].append(drawing)
    begun = Step.objects.filter(piece__order=order).values_list("piece").annotate(Min("created_at")).order_by()
    found = set()
    for pk, begun_at in begun:
        if piece := suspects.get(pk):
            by_then = [drawing for drawing in history[piece.member_id, piece.index] if drawing.created_at <= begun_at]
            if by_then and not same(by_then[-1], piece.drawing):
                found.add(piece)
    return found


def _too_many(order: Order, pieces: list[Piece]) -> list[Piece]:
    shipped = tally(order, order.pieces.filter(stage="shipped"))
    return [piece for piece in pieces if shipped[piece.member_id, piece.index] >= piece.drawing.summary["quantity"]]


@cache
def misfits() -> dict[tuple[int, int], Text]:
    """Why each is stopped, by its id and its drawing's. No new one can arise, so a process looks for them once."""
    kept = Piece.objects.filter(state=ACTIVE, drawing__issue__gt=1).exclude(stage="shipped")
    by_order: dict[Order, list[Piece]] = defaultdict(list)
    for piece in kept.select_related("order", "drawing__revision").defer("drawing__parts"):
        if not Shape.parse(piece.drawing.shape).details:
            by_order[piece.order].append(piece)
    found = {}
    for order, pieces in by_order.items():
        for piece in _too_many(order, pieces):
            found[piece.pk, piece.drawing_id] = more_than_ordered(piece)
        for piece in made_to_another_drawing(pieces, Sameness()):
            found[piece.pk, piece.drawing_id] = ANOTHER_DRAWING
    return found


def more_than_ordered(piece: Piece) -> Text:
    count = piece.drawing.summary["quantity"]
    return Text("It is more than the %(count)s ordered. Release the order again.", count=count)


def is_misfit() -> Q:
    """A release that keeps one moves it to a drawing of its own, which none of the others has."""
    return Q(pk__in=[piece for piece, _ in misfits()], drawing__in={drawing for _, drawing in misfits()})
