"""Certificates, welders, instruments, tolerance sets and holds, and the trace from a heat or a welder."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.forms.models import model_to_dict

from catalog.services import steel_book
from gofro.accounts.models import User
from gofro.audit.log import record
from gofro.core.errors import InputError, RefusedError, at, quoted
from gofro.core.i18n import Joined, Text, in_every_language, tr
from gofro.core.spelling import fold
from gofro.web.downloads import sha256, store
from orders.services.life import CONFLICT
from production.dossier import Dossier, Standards, with_records
from production.models import Certificate, Hold, Instrument, Piece, ToleranceSet, Welder
from production.quality.judging import certificate_faults
from production.quality.tolerances import PARAMETERS, Tolerance, table_as_json
from production.services.pieces import lock_pieces, settle
from production.stops import IN_THE_SHOP, certificates_of, standing_records, with_stops

MAX_SCAN_BYTES = 10 * 2**20
_LONGEST_CHEMISTRY = 300
_SCAN_TYPES = {b"%PDF-": "pdf", b"\xff\xd8\xff": "jpg", b"\x89PNG\r\n\x1a\n": "png"}
Entry = TypeVar("Entry", Welder, Instrument)


def _take_turns(user: User) -> None:
    """The second of a double click waits here, and then finds what the first has stored."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)


def _read_scan(scan: Any) -> tuple[bytes, str]:
    content = scan.read(MAX_SCAN_BYTES + 1)
    extension = next((name for start, name in _SCAN_TYPES.items() if content.startswith(start)), None)
    if not extension or len(content) > MAX_SCAN_BYTES:
        raise InputError(Text("Scan: PDF, JPEG or PNG, up to 10 MB"), "scan")
    return content, extension


@transaction.atomic
def add_certificate(
    user: User, values: Mapping[str, Any], supersedes: Certificate | None = None, reason: str = ""
) -> Certificate:
    """The very same certificate is stored once. A correction reaches every piece that has its steel."""
    _take_turns(user)
    fields, steels = {"size": "", "chemistry": "", **values}, steel_book()
    scan = fields.pop("scan", None)
    content, extension = _read_scan(scan) if scan else (b"", "")
    if not fold(fields["heat"]):
        raise InputError(Text("A value is required."), "heat")
    with at("grade"):
        fields["grade"], mill_name = steels.certified_grade(fields["grade"])
    if mill_name and not fields["chemistry"].startswith(mill_name):
        fields["chemistry"] = "; ".join(filter(None, (mill_name, fields["chemistry"])))
        if len(fields["chemistry"]) > _LONGEST_CHEMISTRY:
            raise InputError(Text("Too long: the limit is %(limit)s.", limit=_LONGEST_CHEMISTRY), "chemistry")
    faults = certificate_faults(
        steels, fields["grade"], float(fields["thickness_mm"]), fields["yield_mpa"], fields["tensile_mpa"]
    )
    verdict = {"passed": not faults, "faults": in_every_language(Joined(" ", *faults))}
    certificate = Certificate(**fields, **verdict, heat_key=fold(fields["heat"]), reason=reason, created_by=user)
    alike = Certificate.objects.filter(**fields, heat_key=certificate.heat_key, correction=None)
    if content:
        alike = alike.filter(scan_sha256=sha256(content))
    if supersedes:
        supersedes = Certificate.objects.select_for_update(no_key=True).get(pk=supersedes.pk)
        alike = alike.filter(supersedes=supersedes)
    if stored := alike.first():
        return stored
    if supersedes:
        if Certificate.objects.filter(supersedes=supersedes).exists():
            raise RefusedError(Text("This record is already corrected, or a rework has voided it."))
        certificate.supersedes = supersedes
        certificate.scan, certificate.scan_sha256 = supersedes.scan.name, supersedes.scan_sha256
    if content:
        certificate.scan_sha256 = store(certificate.scan, f"{sha256(content)[:32]}.{extension}", content)
    certificate.save()
    record(
        user,
        Text("Certificate %(number)s recorded", number=certificate.number),
        after={**fields, "passed": certificate.passed, "reason": reason},
    )
    if supersedes:
        _carry_to_pieces(user, supersedes, certificate)
    return certificate


def _carry_to_pieces(user: User, wrong: Certificate, right: Certificate) -> None:
    """A correction that puts steel already in use in doubt also puts its heat on hold."""
    used = standing_records().filter(certificate__in=right.corrected)
    pieces = Piece.objects.filter(pk__in=used.values("piece"))
    lock_pieces(list(pieces))
    standards = Standards.load()
    for piece in with_records(pieces.filter(IN_THE_SHOP)).iterator(chunk_size=500):
        if Dossier(piece, standards).overturned_steel():
            settle(user, piece, standards)
    same_steel = all(getattr(wrong, name) == getattr(right, name) for name in ("heat_key", "grade", "thickness_mm"))
    if pieces.exists() and not (same_steel and right.passed):
        reason = tr("Certificate %(number)s was corrected: %(reason)s", number=right.number, reason=right.reason)
        place_hold(user, reason, heat_key=right.heat_key)
    # A new name for the heat must not free its steel unasked.
    for hold in Hold.objects.filter(heat_key=wrong.heat_key, lifted_because="").exclude(heat_key=right.heat_key):
        place_hold(user, hold.reason, heat_key=right.heat_key)


@transaction.atomic
def save_entry(user: User, entry: Entry, values: Mapping[str, Any]) -> Entry:
    """With a `version` among the values, only if nobody has changed the entry since it had that version."""
    fields = dict(values)
    version, before = fields.pop("version", None), None
    if entry.pk:
        entry.refresh_from_db(from_queryset=type(entry).objects.select_for_update(no_key=True))
        if all(getattr(entry, name) == value for name, value in fields.items()):
            return entry
        if version not in (None, entry.version):
            raise RefusedError(CONFLICT)
        before = model_to_dict(entry)
        entry.version += 1
    vars(entry).update(fields)
    if isinstance(entry, Welder) and entry.qualified_until < entry.qualified_from:
        raise InputError(Text("The qualification ends before it begins."), "qualified_until")
    try:
        entry.full_clean()
        with transaction.atomic():
            entry.save()
    except ValidationError as error:
        raise InputError(" ".join(error.messages)) from None
    except IntegrityError:
        raise InputError(Text("%(name)s is already in the register.", name=quoted(entry))) from None
    record(user, Text("%(name)s saved", name=str(entry)), before=before, after=model_to_dict(entry))
    return entry


@transaction.atomic
def supersede_tolerances(user: User, values: Mapping[str, Any]) -> ToleranceSet:
    """`values` has `length_lower`, `length_upper` and so on, and may have the `version` that the user saw.

    Earlier readings keep the limits that they had.
    """
    _take_turns(user)
    standards, table = Standards.load(), {}
    for parameter, rule in standards.table.items():
        given = {side: values.get(f"{parameter}_{side}") for side in ("lower", "upper")}
        lower, upper = (getattr(rule, side) if limit is None else Decimal(limit) for side, limit in given.items())
        if not lower <= 0 <= upper or lower == upper or (rule.share_of and max(-lower, upper) > Decimal("0.1")):
            raise InputError(Text("The limits must differ, and have the nominal between them."), PARAMETERS[parameter])
        table[parameter] = Tolerance(lower.normalize(), upper.normalize(), rule.share_of, rule.strict)
    percents = {category: values[f"test_percent_{category}"] for category in standards.test_percents}
    last = standards.tolerance_set
    if last and (last.table, last.weld_test_percents, last.reason) == (table, percents, values["reason"]):
        return last
    if values.get("version") not in (None, standards.version):
        raise RefusedError(CONFLICT)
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
    """A corrected certificate leads to its pieces by the heat that it now names."""
    records = standing_records()
    records = records.filter(welder=welder) if welder else records.filter(certificate__in=certificates_of([heat_key]))
    return with_stops(Piece.objects.filter(pk__in=records.values("piece"))).select_related("order__customer", "drawing")


@transaction.atomic
def place_hold(user: User, reason: str, *, heat_key: str = "", welder: Welder | None = None) -> Hold:
    """The same hold is placed once."""
    _take_turns(user)
    if placed := Hold.objects.filter(heat_key=heat_key, welder=welder, reason=reason, lifted_because="").first():
        return placed
    record(user, Text("Hold placed: %(reason)s", reason=reason), after={"heat": heat_key, "welder": str(welder or "")})
    return Hold.objects.create(heat_key=heat_key, welder=welder, reason=reason, created_by=user)


@transaction.atomic
def lift_hold(user: User, hold: Hold, reason: str) -> None:
    if not Hold.objects.filter(pk=hold.pk, lifted_because="").update(lifted_because=reason):
        raise RefusedError(Text("The hold is already lifted."))
    record(user, Text("Hold lifted: %(reason)s", reason=reason), before={"hold": hold.reason})
