"""Records of material, welds, coating and the kit."""

from collections.abc import Callable
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone

from catalog.services import steel_book
from catalog.steels import grade_label
from gofro.accounts.models import User
from gofro.accounts.roles import Permission
from gofro.audit.log import record
from gofro.core.errors import InputError, RefusedError, at, quoted
from gofro.core.i18n import Joined, Text, in_every_language
from gofro.core.numbers import parse_number
from gofro.web.downloads import sha256
from production.dossier import Dossier
from production.models import ACTIVE, Certificate, Piece, Record
from production.quality.judging import coating_faults, paint_faults, suits
from production.route import INSPECTORS_RECORDS, RECORD_KINDS
from production.services.pieces import lock_pieces, open_dossier, open_nonconformance, settle
from production.services.readings import require_calibrated

Judge = Callable[[Dossier, dict[str, Any]], list[Text]]
"""Gives a record's faults, and may complete its data. What cannot be recorded at all is an error."""


def _material(dossier: Dossier, data: dict[str, Any]) -> list[Text]:
    certificate = data["certificate"] = Certificate.objects.get(pk=data["certificate"].pk).current
    if not certificate.passed:
        raise InputError(Text("This certificate fails its grade."), Text("Heat"))
    parts, steels = dossier.piece.as_built.counted_parts, steel_book()
    suited = [
        position
        for position, (part, _) in parts.items()
        if suits(part, certificate.grade, float(certificate.thickness_mm), steels)
    ]
    typed = str(data.get("positions", "")).replace(",", " ").split()
    for word in typed:
        if word not in map(str, parts):
            raise InputError(Text("The drawing has no position %(position)s.", position=quoted(word)))
    if wrong := [int(word) for word in typed if int(word) not in suited] or ([] if suited else list(parts)):
        needs = "; ".join(dict.fromkeys(f"{grade_label(parts[p][0].steel)} t{parts[p][0].thickness:g}" for p in wrong))
        raise InputError(
            Text("The heat is of the wrong grade or thickness. Needed: %(needs)s.", needs=needs), Text("Heat")
        )
    data["positions"] = sorted(set(map(int, typed)) or set(suited) & set(dossier.untied_positions) or set(suited))
    return []


def _manual_weld(dossier: Dossier, data: dict[str, Any]) -> list[Text]:
    welder, day = data["welder"], data["welded_on"]
    if day > timezone.localdate():
        raise InputError(Text("The date is in the future."), Text("Date"))
    if not welder.qualified_from <= day <= welder.qualified_until:
        raise InputError(Text("The welder's qualification was not valid on that day."), Text("Welder"))
    return []


def _defects(data: dict[str, Any]) -> list[Text]:
    return [Text("Defects in welds: %(count)s.", count=data["defects"])] * bool(data["defects"])


def _visual(dossier: Dossier, data: dict[str, Any]) -> list[Text]:
    faults = _defects(data)
    if not dossier.butt_welds:
        # Only butt welds are made on backing bars.
        data.pop("backing_removed", None)
    elif not data["backing_removed"]:
        faults.append(Text("Backing bars are not removed."))
    if not data["slag_cleaned"]:
        faults.append(Text("Slag is not cleaned off."))
    return faults


def _weld_test(dossier: Dossier, data: dict[str, Any]) -> list[Text]:
    require_calibrated(data.get("instrument"))
    for name in data["welds"]:
        if name not in dossier.butt_welds:
            known = ", ".join(dossier.butt_welds) or "—"
            cause = Text("The piece has no butt weld %(name)s. It has: %(known)s.", name=quoted(name), known=known)
            raise InputError(cause, "welds")
    data["welds"] = [name for name in dossier.butt_welds if name in data["welds"]]
    return _defects(data)


def _coating(dossier: Dossier, data: dict[str, Any]) -> list[Text]:
    if not dossier.blasted_at:
        raise RefusedError(Text("The piece is not blasted yet, so it has no coating to record."))
    require_calibrated(data.get("instrument"))
    with at("films_um"):
        films = [parse_number(word.rstrip(",")) for word in data["films_um"].replace(";", " ").split()]
        if len(films) < 3 or not all(0 <= film <= 2000 for film in films):
            raise InputError(Text("Give at least three readings, from 0 to 2000 µm."))
    order = dossier.piece.order
    data["nominal_um"] = order.coating_um
    data["sold_system"] = dossier.sold_paint
    finish = int(data["finish_class"])
    return paint_faults(data["system"], dossier.sold_paint, data["primer_only"]) + coating_faults(
        films,
        order.coating_um,
        data["cleaning_grade"],
        finish,
        order.environment,
        data["primer_only"],
        order.fire_protection,
    )


def _kit(dossier: Dossier, data: dict[str, Any]) -> list[Text]:
    needed = dossier.kit
    data["bolts_listed"] = dossier.piece.drawing.summary["bolts"]
    short = any(data[key] < count for key, count in needed.items())
    return [Text("The kit is short: it takes %(bolts)s bolts and %(loose_parts)s loose plates.", **needed)] * short


_JUDGES: dict[str, Judge] = {
    "material": _material,
    "line_weld": lambda dossier, data: [],
    "manual_weld": _manual_weld,
    "visual": _visual,
    "weld_test": _weld_test,
    "coating": _coating,
    "kit": _kit,
}


def may_record(user: User, kind: str) -> bool:
    return user.can(Permission.INSPECT if kind in INSPECTORS_RECORDS else Permission.RECORD_WORK)


def _fingerprint(submission: str, kind: str, values: dict[str, Any], supersedes: Record | None) -> str:
    """A form that is reached by Back keeps its submission, so a repeat must also say the very same."""
    said = sorted((name, str(getattr(value, "pk", value))) for name, value in values.items())
    return sha256(repr((submission, kind, said, supersedes and supersedes.pk)).encode()) if submission else ""


@transaction.atomic
def add_record(
    user: User,
    piece: Piece,
    kind: str,
    values: dict[str, Any],
    submission: str = "",
    supersedes: Record | None = None,
    reason: str = "",
) -> Record:
    """`values` are those of the kind's form. Only an inspector corrects a record."""
    if not may_record(user, kind) or (supersedes and not user.can(Permission.INSPECT)):
        raise RefusedError(Text("Only an inspector makes this record."))
    data, alike = dict(values), list[Piece]()
    if data.pop("whole_mark", False) and not supersedes:
        alike = list(
            piece.drawing.pieces.filter(state=ACTIVE, shipment=None, made_to=piece.made_to).exclude(pk=piece.pk)
        )
    lock_pieces([piece, *alike])
    submission = _fingerprint(submission, kind, values, supersedes)
    if submission and (earlier := Record.objects.filter(piece=piece, submission=submission).first()):
        return earlier
    dossier = open_dossier(piece)
    if supersedes and not (supersedes in dossier.records and supersedes.kind == kind and reason.strip()):
        raise RefusedError(Text("This record is already corrected, or a rework has voided it."))
    faults = _JUDGES[kind](dossier, data)
    links = {name: data.pop(name, None) for name in ("certificate", "welder", "instrument")}
    data = {key: value.isoformat() if isinstance(value, date) else value for key, value in data.items()}
    saved = piece.records.create(
        kind=kind,
        data=data,
        passed=not faults,
        faults=in_every_language(Joined(" ", *faults)),
        nonconformance=open_nonconformance(user, piece, faults),
        submission=submission,
        supersedes=supersedes,
        reason=reason,
        created_by=user,
        **links,
    )
    after = {**data, **{name: str(link) for name, link in links.items() if link}, "passed": saved.passed}
    action = Text("%(serial)s: %(what)s", serial=piece.serial, what=RECORD_KINDS[kind])
    record(user, action, order_id=piece.order_id, before=supersedes.data if supersedes else None, after=after)
    settle(user, piece, dossier.standards)
    for other in alike:
        if lacking := set(data["positions"]) & set(Dossier.of(other, dossier.standards).untied_positions):
            add_record(
                user, other, kind, {"certificate": links["certificate"], "positions": " ".join(map(str, lacking))}
            )
    return saved
