"""A piece's steps and its nonconformances."""

from collections.abc import Sequence

from django.db import transaction

from gofro.accounts.models import User
from gofro.accounts.roles import Permission
from gofro.audit.log import record
from gofro.core.errors import InputError, Problem, RefusedError
from gofro.core.i18n import Joined, Text, in_every_language
from orders.models import Order
from orders.services.life import locked
from production.dossier import Dossier, Standards
from production.models import ACTIVE, SCRAPPED, Nonconformance, Piece, Resolution
from production.route import HOLD_POINTS, NEEDED_AT, RESOLUTIONS, ROUTE, STAGES
from production.services.serials import give_serials
from production.tally import tally

RESOLVERS = {"rework": Permission.RECORD_WORK, "concession": Permission.APPROVE, "scrap": Permission.INSPECT}


def lock_pieces(pieces: Sequence[Piece]) -> None:
    """Always in one order, so that two transactions cannot wait for each other."""
    list(
        Piece.objects.select_for_update(no_key=True)
        .filter(pk__in=[piece.pk for piece in pieces])
        .order_by("pk")
        .values_list("pk")
    )


def open_dossier(piece: Piece, standards: Standards | None = None) -> Dossier:
    """Locks the piece, and makes sure that it can still take records."""
    lock_pieces([piece])
    dossier = Dossier.of(piece, standards)
    if dossier.piece.state != ACTIVE or dossier.piece.stage == "shipped":
        raise RefusedError(
            Text(
                "Piece %(serial)s is «%(stage)s», and takes no more records.",
                serial=piece.serial,
                stage=dossier.piece.stage_title,
            )
        )
    return dossier


def refuse(piece: Piece, obstacles: Sequence[Text]) -> None:
    if obstacles:
        raise RefusedError(Problem(obstacle, (piece.serial,)) for obstacle in obstacles)


def settle(user: User, piece: Piece, standards: Standards | None = None) -> Dossier:
    """After new records: the verdict follows them, and a hold point that no longer stands is to be passed again."""
    dossier = Dossier.of(piece, standards)
    if _judge_corrected_steel(user, dossier):
        dossier = Dossier.of(piece, dossier.standards)
    piece = dossier.piece
    failing = {row.nonconformance_id for row in (*dossier.readings, *dossier.records) if not row.passed}  # type: ignore[attr-defined]
    for corrected in (one for one in dossier.open_nonconformances if one.pk not in failing):
        Resolution.objects.create(nonconformance=corrected, kind="correction", note="", created_by=user)
    fallen = [stage for kind, stage in NEEDED_AT.items() if dossier.lack(kind)]
    piece.verdict, piece.stage = dossier.measured[0], min([piece.stage, *fallen], key=ROUTE.index)
    piece.save(update_fields=["verdict", "stage"])
    return dossier


def _judge_corrected_steel(user: User, dossier: Dossier) -> bool:
    """A record that a corrected certificate fails, or clears, is superseded, so that it can be decided as any other."""
    piece, overturned = dossier.piece, dossier.overturned_steel()
    for old in overturned:
        assert old.certificate
        certificate, faults = old.certificate.current, dossier.steel_faults(old)
        piece.records.create(
            kind=old.kind,
            data=old.data,
            certificate=certificate,
            passed=not faults,
            faults=in_every_language(Joined(" ", *faults)),
            nonconformance=open_nonconformance(user, piece, faults),
            supersedes=old,
            reason=certificate.reason,
            created_by=user,
        )
        action = Text("%(serial)s: a record corrected (%(reason)s)", serial=piece.serial, reason=certificate.reason)
        record(user, action, order_id=piece.order_id, after={"certificate": str(certificate), "passed": not faults})
    return bool(overturned)


def open_nonconformance(user: User, piece: Piece, faults: Sequence[Text]) -> Nonconformance | None:
    return (
        piece.nonconformances.create(description=in_every_language(Joined(" ", *faults)), created_by=user)
        if faults
        else None
    )


def may_complete(user: User, stage: str) -> bool:
    return stage not in ("shipping", "shipped") and user.can(
        Permission.INSPECT if stage in HOLD_POINTS else Permission.RUN_SHOP
    )


@transaction.atomic
def complete_stage(user: User, piece: Piece, stage: str) -> None:
    """A stage that is already done stays done once, so a double tap does no harm."""
    if stage not in STAGES or not may_complete(user, stage):
        raise RefusedError(
            Text("An inspector passes hold points, the shop does the other steps, and shipping takes a shipment.")
        )
    dossier = open_dossier(piece)
    piece = dossier.piece
    if ROUTE.index(stage) < ROUTE.index(piece.stage):
        return
    if stage != piece.stage:
        refuse(piece, [Text("Its next step is «%(stage)s».", stage=piece.stage_title)])
    refuse(piece, dossier.obstacles(stage))
    piece.steps.create(stage=stage, created_by=user)
    piece.stage = ROUTE[ROUTE.index(stage) + 1]
    piece.save(update_fields=["stage"])
    action = Text("%(serial)s: %(what)s", serial=piece.serial, what=STAGES[stage])
    record(user, action, order_id=piece.order_id, before={"stage": stage}, after={"stage": piece.stage})


@transaction.atomic
def complete_stages(user: User, pieces: Sequence[Piece], stage: str) -> None:
    """All or none."""
    lock_pieces(pieces)
    for piece in pieces:
        complete_stage(user, piece, stage)


def _replacement(order: Order, scrapped: Piece) -> Piece | None:
    """None for a cancelled order or a changed design: the next release makes what is then wanted."""
    drawing = scrapped.drawing
    others = tally(order, order.pieces.filter(state=ACTIVE, member=scrapped.member_id))
    if drawing.status != "issued" or others[scrapped.member_id, scrapped.index] >= drawing.summary["quantity"]:
        return None
    new = Piece(
        order=order,
        member_id=scrapped.member_id,
        index=scrapped.index,
        unit=scrapped.unit,
        drawing=drawing,
        replaces=scrapped,
    )
    give_serials(order, [new])
    new.save()
    return new


@transaction.atomic
def resolve(user: User, nonconformance: Nonconformance, kind: str, note: str) -> None:
    """A rework calls for inspection again. Scrapping makes a replacement, if the piece's drawing is in force."""
    if kind not in RESOLVERS or not user.can(RESOLVERS[kind]):
        raise RefusedError(Text("The shop records a rework, a designer grants a concession, and an inspector scraps."))
    if not note.strip():
        raise InputError(Text("A value is required."), "note")
    order = locked(nonconformance.piece.order)
    dossier = open_dossier(nonconformance.piece)
    piece = dossier.piece
    if nonconformance not in dossier.open_nonconformances:
        raise RefusedError(Text("The nonconformance is already closed."))
    if kind == "scrap" and piece.shipment_id:
        raise RefusedError(
            Text("Cancel the shipment that holds these pieces first: %(serials)s.", serials=piece.serial)
        )
    for closed in dossier.open_nonconformances if kind == "scrap" else [nonconformance]:
        Resolution.objects.create(nonconformance=closed, kind=kind, note=note.strip(), created_by=user)
    after = {"note": note}
    if kind == "scrap":
        piece.state = SCRAPPED
        piece.save(update_fields=["state"])
        if new := _replacement(order, piece):
            after["replacement"] = new.serial
    else:
        settle(user, piece)
    record(
        user, Text("%(serial)s: %(what)s", serial=piece.serial, what=RESOLUTIONS[kind]), order_id=order.pk, after=after
    )
