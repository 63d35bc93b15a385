"""Release: one piece per unit of each shipping mark, however often it is asked for."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import count, islice

from django.db import transaction

from drawings.models import Drawing
from drawings.sameness import Sameness
from drawings.services import require_issuable
from gofro.accounts.models import User
from gofro.audit.log import record
from gofro.core.errors import Problem, RefusedError
from gofro.core.i18n import Text
from orders.models import IN_PRODUCTION, SHIPPED, Order
from orders.services.life import locked, set_status
from orders.validation import member_place
from production.dossier import Standards
from production.misfits import made_to_another_drawing
from production.models import ACTIVE, WITHDRAWN, Piece
from production.route import ROUTE
from production.services.pieces import lock_pieces, settle
from production.services.serials import give_serials as give_serials
from production.stops import IN_THE_SHOP
from production.tally import tally

_MOST_PIECES = 50_000


@dataclass
class Release:
    """`kept` pieces move to a new drawing of the very same piece; `withdrawn` ones are no longer wanted as they are."""

    new: list[Piece] = field(default_factory=list)
    kept: list[Piece] = field(default_factory=list)
    withdrawn: list[Piece] = field(default_factory=list)

    @property
    def redrawn(self) -> list[Piece]:
        return [piece for piece in self.kept if piece.is_redrawn]

    def __bool__(self) -> bool:
        return bool(self.new or self.kept or self.withdrawn)


def planned_release(order: Order) -> Release:
    require_issuable(order)
    drawings = list(order.drawings.in_force().select_related("revision").defer("parts"))
    if undrawn := order.current_revisions().exclude(pk__in=[drawing.revision_id for drawing in drawings])[:20]:
        raise RefusedError(Problem(Text("It has no issued drawing."), (member_place(r.member.mark),)) for r in undrawn)
    if sum(drawing.summary["quantity"] for drawing in drawings) > _MOST_PIECES:
        raise RefusedError(Text("An order is limited to %(limit)s pieces.", limit=_MOST_PIECES))
    issued = _issued_drawings(order)
    made: dict[tuple[int, int], list[Piece]] = defaultdict(list)
    for piece in order.pieces.filter(state=ACTIVE):
        piece.drawing = issued[piece.drawing_id]
        piece.made_to = issued[piece.made_to_id] if piece.made_to_id else None
        made[piece.member_id, piece.index].append(piece)
    same, release = Sameness(), Release()
    delivered = tally(order, order.pieces.filter(stage="shipped"))
    misfits = made_to_another_drawing([piece for pieces in made.values() for piece in pieces], same)
    for drawing in drawings:
        pieces = made.pop((drawing.revision.member_id, drawing.index), [])
        shipped = [piece for piece in pieces if piece.stage == "shipped"]
        in_the_shop = [piece for piece in pieces if piece.stage != "shipped"]
        wanted = max(0, drawing.summary["quantity"] - delivered[drawing.revision.member_id, drawing.index])
        fitting = [piece for piece in in_the_shop if piece not in misfits and _fits(piece, drawing, same)]
        staying = set(sorted(fitting, key=_progress, reverse=True)[:wanted])
        for piece in in_the_shop:
            if piece not in staying:
                release.withdrawn.append(piece)
            elif piece.drawing_id != drawing.pk:
                piece.is_redrawn = not same(piece.as_built, drawing)
                piece.made_to = piece.as_built if piece.is_redrawn and _is_fitted(piece) else None
                piece.drawing = drawing
                release.kept.append(piece)
        taken = {piece.unit for piece in (*shipped, *staying)}
        free_units = (unit for unit in count(1) if unit not in taken)
        release.new += [
            Piece(order=order, member_id=drawing.revision.member_id, index=drawing.index, unit=unit, drawing=drawing)
            for unit in islice(free_units, wanted - len(staying))
        ]
    release.withdrawn += [piece for pieces in made.values() for piece in pieces if piece.stage != "shipped"]
    return release


def _is_fitted(piece: Piece) -> bool:
    if piece.made_to_id or ROUTE.index(piece.stage) > ROUTE.index("fitting"):
        return True
    return piece.stage == "fitting" and piece.records.filter(kind="manual_weld").exists()


def _fits(piece: Piece, wanted: Drawing, same: Sameness) -> bool:
    """A new release may give the same member other fittings, which alone is no reason to make it again."""
    if piece.drawing_id == wanted.pk or same(piece.as_built, wanted):
        return True
    return (same.will_do if _is_fitted(piece) else same.can_be_fitted)(piece.as_built, wanted)


def _issued_drawings(order: Order) -> dict[int, Drawing]:
    return order.drawings.filter(issue__gt=0).defer("parts").in_bulk()


def _progress(piece: Piece) -> tuple[bool, int, int, int]:
    """When fewer are wanted, those that are nearest to leaving stay."""
    readings = ("rejected", "incomplete", "accepted").index(piece.verdict)
    return bool(piece.shipment_id), ROUTE.index(piece.stage), readings, -piece.pk


def is_fulfilled(order: Order) -> bool:
    """Everything that is now ordered has shipped, and nothing is left in the shop."""
    if order.pieces.filter(IN_THE_SHOP).exists():
        return False
    drawn = order.drawings.in_force()
    if order.current_revisions().exclude(pk__in=drawn.values("revision")).exists():
        return False
    shipped = tally(order, order.pieces.filter(stage="shipped"))
    wanted = drawn.values_list("revision__member", "index", "summary")
    return bool(shipped) and all(shipped[member, index] >= summary["quantity"] for member, index, summary in wanted)


def _inspect_again_if_asked(user: User, kept: list[Piece], drawn_before: dict[int, int], order: Order) -> None:
    """The same piece may need more of its inspection on its new drawing: a weld may now be in tension."""
    issued, standards = _issued_drawings(order), Standards.load()
    for piece in kept:
        if piece.stage != ROUTE[0] and issued[drawn_before[piece.pk]].made_of != piece.drawing.made_of:
            settle(user, piece, standards)


@transaction.atomic
def release_order(user: User, order: Order) -> Release:
    order = locked(order)
    lock_pieces(list(order.pieces.filter(IN_THE_SHOP).only("pk", "order")))
    release = planned_release(order)
    if loaded := [piece.serial for piece in release.withdrawn if piece.shipment_id]:
        raise RefusedError(
            Text("Cancel the shipment that holds these pieces first: %(serials)s.", serials=", ".join(loaded[:10]))
        )
    if release:
        drawn_before = dict(order.pieces.filter(IN_THE_SHOP).values_list("pk", "drawing"))
        Piece.objects.filter(pk__in=[piece.pk for piece in release.withdrawn]).update(state=WITHDRAWN)
        Piece.objects.bulk_update(release.kept, ["drawing", "made_to"], batch_size=500)
        _inspect_again_if_asked(user, release.kept, drawn_before, order)
        give_serials(order, release.new)
        Piece.objects.bulk_create(release.new, batch_size=500)
        after = {name: ", ".join(piece.serial for piece in pieces) for name, pieces in vars(release).items() if pieces}
        record(user, Text("Released. New pieces: %(count)s", count=len(release.new)), order_id=order.pk, after=after)
        summaries = order.drawings.in_force().values_list("summary", flat=True)
        order.released_m = sum(summary["length"] * summary["quantity"] for summary in summaries) / 1000
        order.save(update_fields=["released_m"])
    set_status(user, order, SHIPPED if is_fulfilled(order) else IN_PRODUCTION)
    return release
