"""Pieces that release 0.1.0 kept although their parts had moved."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from django.db.models import Exists, Min, OuterRef

from drawings.models import Drawing
from drawings.sameness import Sameness
from orders.parts.assembly import Shape
from production.models import ACTIVE, Piece, Step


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


@cache
def misfits() -> frozenset[int]:
    """The ids of all such pieces. No new one can arise, so a process looks for them once."""
    begun_earlier = Step.objects.filter(piece=OuterRef("pk"), created_at__lt=OuterRef("drawing__created_at"))
    moved = Piece.objects.filter(Exists(begun_earlier), state=ACTIVE, drawing__issue__gt=1).exclude(stage="shipped")
    by_order: dict[int, list[Piece]] = defaultdict(list)
    for piece in moved.select_related("drawing__revision").defer("drawing__parts"):
        by_order[piece.order_id].append(piece)
    return frozenset(piece.pk for own in by_order.values() for piece in made_to_another_drawing(own, Sameness()))
