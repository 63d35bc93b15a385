"""Certificates, welders, instruments, tolerance sets and holds, and the trace from a heat or a welder."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.forms.models import model_to_dict

from catalog.services import steel_book
from gofro.accounts.models import User
from gofro.audit.log import record
from gofro.core.errors import InputError, RefusedError, at
from gofro.core.i18n import Joined, Text, in_every_language, tr
from gofro.core.spelling import fold
from gofro.web.downloads import store
from production.dossier import Standards
from production.models import Certificate, Hold, Instrument, Piece, Record, ToleranceSet, Welder
from production.quality.judging import certificate_faults
from production.quality.tolerances import PARAMETERS, Tolerance, table_as_json

MAX_SCAN_BYTES = 10 * 2**20
_SCAN_TYPES = {b"%PDF-": "pdf", b"\xff\xd8\xff": "jpg", b"\x89PNG\r\n\x1a\n": "png"}
Entry = TypeVar("Entry", Welder, Instrument)


@transaction.atomic
def add_certificate(
    user: User, values: Mapping[str, Any], supersedes: Certificate | None = None, reason: str = ""
) -> Certificate:
    """A correction that puts steel already in use in doubt also puts its heat on hold."""
    fields, steels = dict(values), steel_book()
    scan = fields.pop("scan", None)
    with at("grade"):
        fields["grade"] = steels.grade(fields["grade"], "web")
    faults = certificate_faults(
        steels, fields["grade"], float(fields["thickness_mm"]), fields["yield_mpa"], fields["tensile_mpa"]
    )
    verdict = {"passed": not faults, "faults": in_every_language(Joined(" ", *faults))}
    certificate = Certificate(
        **fields, **verdict, heat_key=fold(fields["heat"]), supersedes=supersedes, reason=reason, created_by=user
    )
    if supersedes:
        Certificate.objects.select_for_update(no_key=True).get(pk=supersedes.pk)
        if Certificate.objects.filter(supersedes=supersedes).exists():
            raise RefusedError(Text("This record is already corrected, or a rework has voided it."))
        certificate.scan, certificate.scan_sha256 = supersedes.scan.name, supersedes.scan_sha256
    if scan:
        content = scan.read(MAX_SCAN_BYTES + 1)
        extension = next((name for start, name in _SCAN_TYPES.items() if content.startswith(start)), None)
        if not extension or len(content) > MAX_SCAN_BYTES:
            raise InputError(Text("Scan: PDF, JPEG or PNG, up to 10 MB"), "scan")
        certificate.scan_sha256 = store(certificate.scan, f"scan.{extension}", content)
    certificate.save()
    record(
        user,
        Text("Certificate %(number)s recorded", number=certificate.number),
        after={**fields, "passed": certificate.passed, "reason": reason},
    )
    if supersedes and traced_pieces(heat_key=supersedes.heat_key).exists():
        same_steel = all(
            getattr(supersedes, name) == getattr(certificate, name) for name in ("heat_key", "grade", "thickness_mm")
        )
        if not (same_steel and certificate.passed):
            place_hold(
                user,
                tr("Certificate %(number)s was corrected: %(reason)s", number=certificate.number, reason=reason),
                heat_key=supersedes.heat_key,
            )
    return certificate


@transaction.atomic
def save_entry(user: User, entry: Entry, values: Mapping[str, Any]) -> Entry:
    before = model_to_dict(entry) if entry.pk else None
    vars(entry).update(values)
    try:
        entry.full_clean()
    except ValidationError as error:
        raise InputError(" ".join(error.messages)) from None
    entry.save()
    record(user, Text("%(name)s saved", name=str(entry)), before=before, after=model_to_dict(entry))
    return entry


@transaction.atomic
def supersede_tolerances(user: User, values: Mapping[str, Any]) -> ToleranceSet:
    """`values` has `length_lower`, `length_upper` and so on. Earlier readings keep the limits that they had."""
    standards, table = Standards.load(), {}
    for parameter, rule in standards.table.items():
        lower, upper = (Decimal(values[f"{parameter}_{side}"]) for side in ("lower", "upper"))
        if not lower <= 0 <= upper or lower == upper or (rule.share_of and max(-lower, upper) > Decimal("0.1")):
            raise InputError(Text("The limits must differ, and have the nominal between them."), PARAMETERS[parameter])
        table[parameter] = Tolerance(lower.normalize(), upper.normalize(), rule.share_of, rule.strict)
    percents = {category: values[f"test_percent_{category}"] for category in standards.test_percents}
    created = ToleranceSet.objects.create(
        rules=table_as_json(table), weld_test_percents=percents, reason=values["reason"], created_by=user
    )
    before, after = (
        {**table_as_json(t), "weld_test_percents": p}
        for t, p in ((standards.table, standards.test_percents), (table, percents))
    )
    record(user, Text("Tolerances superseded: %(reason)s", reason=created.reason), before=before, after=after)
    return created


def traced_pieces(*, heat_key: str = "", welder: Welder | None = None) -> QuerySet[Piece]:
    records = Record.objects.filter(correction=None)
    records = records.filter(welder=welder) if welder else records.filter(certificate__heat_key=heat_key)
    return Piece.objects.filter(pk__in=records.values("piece")).select_related("order__customer", "drawing")


@transaction.atomic
def place_hold(user: User, reason: str, *, heat_key: str = "", welder: Welder | None = None) -> Hold:
    record(user, Text("Hold placed: %(reason)s", reason=reason), after={"heat": heat_key, "welder": str(welder or "")})
    return Hold.objects.create(heat_key=heat_key, welder=welder, reason=reason, created_by=user)


@transaction.atomic
def lift_hold(user: User, hold: Hold, reason: str) -> None:
    if not Hold.objects.filter(pk=hold.pk, lifted_because="").update(lifted_because=reason):
        raise RefusedError(Text("The hold is already lifted."))
    record(user, Text("Hold lifted: %(reason)s", reason=reason), before={"hold": hold.reason})
