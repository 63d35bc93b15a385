"""The shop loads a shipment, an inspector issues its passport, and the shop dispatches it."""

from collections.abc import Sequence

from django.db import transaction
from django.utils import timezone

from drawings.sameness import Sameness
from gofro.accounts.models import User
from gofro.audit.log import record
from gofro.core.errors import InputError, Problem, RefusedError
from gofro.core.i18n import Text, use_language
from gofro.web.downloads import store
from orders.models import IN_PRODUCTION, SHIPPED, Order
from orders.services.life import locked, require_status, set_status
from production.documents import passport_pdf
from production.dossier import Dossier, Standards, with_records
from production.misfits import ANOTHER_DRAWING, made_to_another_drawing, more_than_ordered
from production.models import Passport, PassportEdition, Piece, Shipment, Step
from production.passports import dossiers_of, facts_digest, is_outdated, record_count
from production.services.pieces import lock_pieces
from production.services.release import is_fulfilled
from production.tally import tally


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


def _require_ordered(order: Order, pieces: Sequence[Piece]) -> None:
    """The last guard: whatever the shop holds, only what is ordered, and as it is drawn, leaves."""
    problems = [Problem(ANOTHER_DRAWING, (piece.serial,)) for piece in made_to_another_drawing(pieces, Sameness())]
    gone = order.pieces.exclude(shipment=None).exclude(pk__in=[piece.pk for piece in pieces])
    counts = tally(order, gone)
    for piece in pieces:
        counts[piece.member_id, piece.index] += 1
        if counts[piece.member_id, piece.index] > piece.drawing.summary["quantity"]:
            problems.append(Problem(more_than_ordered(piece), (piece.serial,)))
    if problems:
        raise RefusedError(problems[:50])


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
    _require_ordered(order, current)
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


def _sound_after_shipping(shipment: Shipment) -> list[Dossier]:
    """A passport says that its pieces passed, so none is issued again for steel that fails or is in doubt."""
    dossiers = dossiers_of(shipment)
    causes = ((d.piece.serial, cause) for d in dossiers for cause in (*d.stops(), d.lack("material")) if cause)
    if problems := [Problem(cause, (serial,)) for serial, cause in causes]:
        raise RefusedError(problems[:50])
    return dossiers


@transaction.atomic
def issue_passport(user: User, shipment: Shipment) -> Passport:
    """Asked again, it issues a new edition if the records have changed, even after the dispatch."""
    order, shipment = locked(shipment.order), Shipment.objects.get(pk=shipment.pk)
    first, outdated = Passport.objects.filter(shipment=shipment).first(), is_outdated(shipment)
    if shipment.status == "dispatched" and outdated:
        dossiers = _sound_after_shipping(shipment)
    else:
        _still_loading(shipment)
        if first and not outdated:
            return first
        dossiers = _accepted(list(shipment.pieces.all()))
    signed = {"records": record_count(dossiers), "facts": facts_digest(dossiers), "created_by": user}
    issued: Passport | PassportEdition
    if first:
        edition = first.editions.count() + 2
        issued = PassportEdition(passport=first, number=f"{first.number}-{edition}", **signed)
        file_name, replaces = f"{shipment.pk}-{edition}.pdf", first.latest.number
    else:
        issued = first = Passport(shipment=shipment, number=str(shipment), **signed)
        file_name, replaces = f"{shipment.pk}.pdf", ""
    with use_language(order.language):
        issued.pdf_sha256 = store(issued.pdf, file_name, passport_pdf(issued, dossiers, replaces))
    issued.save()
    record(
        user,
        Text("Passport %(number)s issued", number=issued.number),
        order_id=order.pk,
        after={"sha256": issued.pdf_sha256},
    )
    return first


@transaction.atomic
def dispatch(user: User, shipment: Shipment) -> None:
    order, shipment = _still_loading(shipment)
    if not Passport.objects.filter(shipment=shipment).exists():
        raise RefusedError(Text("The shipment has no passport yet."))
    dossiers = _accepted(list(shipment.pieces.all()))
    _require_ordered(order, [dossier.piece for dossier in dossiers])
    if is_outdated(shipment, dossiers):
        raise RefusedError(Text("The records have changed since the passport was issued. It must be issued again."))
    Step.objects.bulk_create(Step(piece=dossier.piece, stage="shipping", created_by=user) for dossier in dossiers)
    shipment.pieces.update(stage="shipped")
    shipment.status, shipment.dispatched_at = "dispatched", timezone.now()
    shipment.save()
    record(user, Text("Shipment %(number)s dispatched", number=str(shipment)), order_id=order.pk)
    if is_fulfilled(order):
        set_status(user, order, SHIPPED)


@transaction.atomic
def cancel_shipment(user: User, shipment: Shipment) -> None:
    """Its passport, if it has one, stays on file and is void."""
    order, shipment = _still_loading(shipment)
    shipment.pieces.update(shipment=None)
    shipment.status = "cancelled"
    shipment.save()
    record(user, Text("Shipment %(number)s cancelled", number=str(shipment)), order_id=order.pk)
