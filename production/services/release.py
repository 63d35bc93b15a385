"""Release: one piece per unit of each shipping mark, however often it is asked for."""

from dataclasses import dataclass, field

from django.db import transaction

from drawings.models import Drawing
from drawings.services import require_issuable
from gofro.accounts.models import User
from gofro.audit.log import record
from gofro.core.errors import Problem, RefusedError
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.models import IN_PRODUCTION, Order
from orders.services.life import locked, set_status
from orders.validation import member_place
from production.models import ACTIVE, WITHDRAWN, Piece

_MOST_PIECES = 50_000


@dataclass
class Release:
    """`kept` pieces move to a new drawing of the very same piece; `withdrawn` ones are no longer wanted as they are."""

    new: list[Piece] = field(default_factory=list)
    kept: list[Piece] = field(default_factory=list)
    withdrawn: list[Piece] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.new or self.kept or self.withdrawn)


def planned_release(order: Order) -> Release:
    require_issuable(order)
    drawings = list(order.drawings.in_force().select_related("revision").defer("parts"))
    if undrawn := order.current_revisions().exclude(pk__in=[drawing.revision_id for drawing in drawings])[:20]:
        raise RefusedError(Problem(Text("It has no issued drawing."), (member_place(r.member.mark),)) for r in undrawn)
    if sum(drawing.summary["quantity"] for drawing in drawings) > _MOST_PIECES:
        raise RefusedError(Text("An order is limited to %(limit)s pieces.", limit=_MOST_PIECES))
    shapes = dict(Drawing.objects.filter(order=order).values_list("pk", "shape"))
    made = {(piece.member_id, piece.index, piece.unit): piece for piece in order.pieces.filter(state=ACTIVE)}
    release = Release()
    for drawing in drawings:
        for unit in range(1, drawing.summary["quantity"] + 1):
            piece = made.pop((drawing.revision.member_id, drawing.index, unit), None)
            if piece and (piece.stage == "shipped" or piece.drawing_id == drawing.pk):
                continue
            if piece and shapes[piece.drawing_id] == drawing.shape:
                piece.drawing = drawing
                release.kept.append(piece)
                continue
            release.withdrawn += [piece] if piece else []
            release.new.append(
                Piece(
                    order=order, member_id=drawing.revision.member_id, index=drawing.index, unit=unit, drawing=drawing
                )
            )
    release.withdrawn += [piece for piece in made.values() if piece.stage != "shipped"]
    return release


def give_serials(order: Order, pieces: list[Piece]) -> None:
    """For an order that the caller has locked."""
    for number, piece in enumerate(pieces, start=order.pieces.count() + 1):
        piece.serial = f"{order.number}-{number:03}"
        piece.key = fold(piece.serial)


@transaction.atomic
def release_order(user: User, order: Order) -> Release:
    order = locked(order)
    release = planned_release(order)
    if loaded := [piece.serial for piece in release.withdrawn if piece.shipment_id]:
        raise RefusedError(
            Text("Cancel the shipment that holds these pieces first: %(serials)s.", serials=", ".join(loaded[:10]))
        )
    if release:
        Piece.objects.filter(pk__in=[piece.pk for piece in release.withdrawn]).update(state=WITHDRAWN)
        Piece.objects.bulk_update(release.kept, ["drawing"], batch_size=500)
        give_serials(order, release.new)
        Piece.objects.bulk_create(release.new, batch_size=500)
        after = {name: ", ".join(piece.serial for piece in pieces) for name, pieces in vars(release).items() if pieces}
        record(user, Text("Released. New pieces: %(count)s", count=len(release.new)), order_id=order.pk, after=after)
        summaries = order.drawings.in_force().values_list("summary", flat=True)
        order.released_m = sum(summary["length"] * summary["quantity"] for summary in summaries) / 1000
        order.save(update_fields=["released_m"])
    set_status(user, order, IN_PRODUCTION)
    return release
