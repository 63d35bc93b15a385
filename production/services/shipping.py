"""The shop loads a shipment, an inspector issues its passport, and the shop dispatches it."""

from collections.abc import Sequence

from django.db import transaction
from django.utils import timezone

from gofro.accounts.models import User
from gofro.audit.log import record
from gofro.core.errors import InputError, Problem, RefusedError
from gofro.core.i18n import Text, use_language
from gofro.web.downloads import store
from orders.models import IN_PRODUCTION, SHIPPED, Order
from orders.services.life import locked, require_status, set_status
from production.documents import passport_pdf
from production.dossier import Dossier, Standards, with_records
from production.models import ACTIVE, Passport, Piece, Shipment, Step
from production.services.pieces import lock_pieces


def _accepted(pieces: Sequence[Piece]) -> list[Dossier]:
    """Locks the pieces, and refuses unless each may leave the factory now."""
    lock_pieces(pieces)
    standards = Standards.load()
    dossiers = [
        Dossier(piece, standards) for piece in with_records(Piece.objects.filter(pk__in=[piece.pk for piece in pieces]))
    ]
    if problems := [Problem(cause, (d.piece.serial,)) for d in dossiers for cause in d.obstacles_to_shipping()]:
        raise RefusedError(problems[:50])
    return dossiers


def _record_count(dossiers: Sequence[Dossier]) -> int:
    return sum(len(dossier.piece.readings.all()) + len(dossier.piece.records.all()) for dossier in dossiers)


def _still_loading(shipment: Shipment) -> tuple[Order, Shipment]:
    order, shipment = locked(shipment.order), Shipment.objects.get(pk=shipment.pk)
    if shipment.status != "loading":
        raise RefusedError(Text("The shipment is «%(status)s».", status=shipment.status_title))
    return order, shipment


@transaction.atomic
def load_shipment(user: User, order: Order, pieces: Sequence[Piece], vehicle: str = "") -> Shipment:
    order = locked(order)
    require_status(order, IN_PRODUCTION)
    if not pieces or any(piece.order_id != order.pk for piece in pieces):
        raise InputError(Text("Choose pieces of this order."), "pieces")
    current = [dossier.piece for dossier in _accepted(pieces)]
    if taken := [
        Problem(Text("It is already in a shipment."), (piece.serial,)) for piece in current if piece.shipment_id
    ]:
        raise RefusedError(taken)
    serials = [piece.serial for piece in current]
    last = order.shipments.order_by("number").last()
    shipment = order.shipments.create(
        number=last.number + 1 if last else 1, vehicle=vehicle, serials=serials, created_by=user
    )
    Piece.objects.filter(pk__in=[piece.pk for piece in current]).update(shipment=shipment)
    record(
        user,
        Text("Shipment %(number)s loaded", number=str(shipment)),
        order_id=order.pk,
        after={"pieces": ", ".join(serials)},
    )
    return shipment


@transaction.atomic
def issue_passport(user: User, shipment: Shipment) -> Passport:
    order, shipment = _still_loading(shipment)
    if issued := Passport.objects.filter(shipment=shipment).first():
        return issued
    dossiers = _accepted(list(shipment.pieces.all()))
    passport = Passport(shipment=shipment, number=str(shipment), records=_record_count(dossiers), created_by=user)
    with use_language(order.language):
        passport.pdf_sha256 = store(passport.pdf, f"{shipment.pk}.pdf", passport_pdf(passport, dossiers))
    passport.save()
    record(
        user,
        Text("Passport %(number)s issued", number=passport.number),
        order_id=order.pk,
        after={"sha256": passport.pdf_sha256},
    )
    return passport


@transaction.atomic
def dispatch(user: User, shipment: Shipment) -> None:
    order, shipment = _still_loading(shipment)
    passport = Passport.objects.filter(shipment=shipment).first()
    if not passport:
        raise RefusedError(Text("The shipment has no passport yet."))
    dossiers = _accepted(list(shipment.pieces.all()))
    if _record_count(dossiers) != passport.records:
        raise RefusedError(
            Text("Records were added after the passport was issued. Cancel the shipment and load it again.")
        )
    Step.objects.bulk_create(Step(piece=dossier.piece, stage="shipping", created_by=user) for dossier in dossiers)
    shipment.pieces.update(stage="shipped")
    shipment.status, shipment.dispatched_at = "dispatched", timezone.now()
    shipment.save()
    record(user, Text("Shipment %(number)s dispatched", number=str(shipment)), order_id=order.pk)
    active, drawn = order.pieces.filter(state=ACTIVE), order.drawings.in_force()
    everything_is_drawn = not order.current_revisions().exclude(pk__in=drawn.values("revision")).exists()
    wanted = sum(summary["quantity"] for summary in drawn.values_list("summary", flat=True))
    if everything_is_drawn and not active.exclude(stage="shipped").exists() and active.count() >= wanted:
        set_status(user, order, SHIPPED)


@transaction.atomic
def cancel_shipment(user: User, shipment: Shipment) -> None:
    """Its passport, if it has one, stays on file and is void."""
    order, shipment = _still_loading(shipment)
    shipment.pieces.update(shipment=None)
    shipment.status = "cancelled"
    shipment.save()
    record(user, Text("Shipment %(number)s cancelled", number=str(shipment)), order_id=order.pk)
