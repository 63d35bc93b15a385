"""Readings, typed or imported. The product judges them; nobody types a verdict."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from catalog.marking import parse_mark
from gofro.accounts.models import User
from gofro.audit.log import record
from gofro.core.errors import MAX_PROBLEMS, InputError, Problem, Problems, RefusedError, at, quoted
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from gofro.web.downloads import sha256
from production.dossier import Dossier, Standards
from production.models import Instrument, Piece, Reading
from production.quality.measurements import Measurement, read_measurements
from production.quality.tolerances import PARAMETERS, Target, check_value, exact, find_target, is_improbable
from production.services.pieces import lock_pieces, open_dossier, open_nonconformance, settle


class Measured(NamedTuple):
    parameter: str
    value: Decimal
    nominal: Decimal | None = None


class ImprobableError(InputError):
    """Readings that are stored only if they are sent again as `confirmed`."""


def _doubt(target: Target, value: Decimal) -> Text | None:
    cause = Text(
        "%(value)s mm is far from the nominal, %(nominal)s mm. Give what was measured, in millimetres, "
        "or confirm this reading.",
        value=value,
        nominal=target.nominal,
    )
    return cause if is_improbable(target, value) else None


def _ask_about(readings: Sequence[Reading]) -> None:
    doubts = ((PARAMETERS[reading.parameter], _doubt(reading.target, reading.value)) for reading in readings)
    if problems := [Problem(cause, (name,)) for name, cause in doubts if cause]:
        raise ImprobableError(problems)


def require_calibrated(instrument: Instrument | None) -> None:
    """Once any instrument is registered, each measurement names one."""
    if instrument is None and Instrument.objects.exists():
        raise InputError(Text("A value is required."), Text("Instrument"))
    if instrument and instrument.calibrated_until < timezone.localdate():
        raise InputError(Text("The calibration of %(name)s has expired.", name=quoted(instrument)), Text("Instrument"))


def _reading(user: User, piece: Piece, target: Target, value: Decimal, **fields: object) -> Reading:
    check_value(target.parameter, value)
    if value != round(value, 5) or abs(value) >= 10**6:
        raise InputError(Text("The value %(value)s is not valid.", value=quoted(value)))
    return Reading(piece=piece, **vars(target), value=value, passed=target.passes(value), created_by=user, **fields)


def _save(user: User, dossier: Dossier, readings: list[Reading], action: Text) -> Dossier:
    piece = dossier.piece
    faults = [
        Text(
            "%(name)s is %(value)s, against %(low)s…%(high)s mm.",
            name=PARAMETERS[r.parameter],
            value=r.value,
            low=r.nominal + r.lower,
            high=r.nominal + r.upper,
        )
        for r in readings
        if not r.passed
    ]
    nonconformance = open_nonconformance(user, piece, faults)
    for reading in readings:
        reading.nonconformance = None if reading.passed else nonconformance
    Reading.objects.bulk_create(readings)
    if readings:
        record(
            user, action, order_id=piece.order_id, after=[{reading.parameter: reading.value} for reading in readings]
        )
    return settle(user, piece, dossier.standards)


@transaction.atomic
def add_readings(
    user: User,
    piece: Piece,
    measured: Sequence[Measured],
    instrument: Instrument | None = None,
    submission: str = "",
    confirmed: bool = False,
) -> Dossier:
    """What the same `submission` has already stored is not stored again."""
    dossier = open_dossier(piece)
    require_calibrated(instrument)
    repeated = (r for r in dossier.piece.readings.all() if submission and r.submission == submission)
    stored = {(r.subject, r.value) for r in repeated if r.instrument == instrument}
    problems, readings = Problems(), []
    for one in measured:
        with problems.at(PARAMETERS.get(one.parameter, "parameter")):
            target = find_target(dossier.targets, one.parameter, one.nominal)
            if (target.key, one.value) not in stored:
                fields = {
                    "instrument": instrument,
                    "submission": submission,
                    "tolerance_set": dossier.standards.tolerance_set,
                }
                readings.append(_reading(user, dossier.piece, target, one.value, **fields))
    problems.raise_if_any()
    if not confirmed:
        _ask_about(readings)
    return _save(user, dossier, readings, Text("%(serial)s: readings recorded", serial=piece.serial))


@transaction.atomic
def correct_reading(user: User, wrong: Reading, value: Decimal, reason: str, confirmed: bool = False) -> Dossier:
    """For a slip of the pen. It is judged by the limits that the first reading was."""
    dossier = open_dossier(wrong.piece)
    if wrong not in dossier.readings:
        raise RefusedError(Text("This record is already corrected, or a rework has voided it."))
    fields = {
        "supersedes": wrong,
        "reason": reason,
        "instrument": wrong.instrument,
        "tolerance_set": wrong.tolerance_set,
    }
    action = Text("%(serial)s: a record corrected (%(reason)s)", serial=wrong.piece.serial, reason=reason)
    right = _reading(user, dossier.piece, wrong.target, value, **fields)
    if not confirmed:
        _ask_about([right])
    return _save(user, dossier, [right], action)


def _check_row(row: Measurement, dossier: Dossier) -> Text | None:
    """Gives the doubt about its value, if there is one."""
    summary = dossier.piece.drawing.summary
    other_profile = row.profile and (
        not summary["profile"].startswith("WT")
        or row.profile != parse_mark(summary["profile"], row.profile.web.thickness)
    )
    if other_profile or row.length not in (None, exact(summary["length"])):
        cause = Text(
            "The piece's drawing gives %(profile)s, %(length)s mm long.",
            profile=summary["profile"],
            length=summary["length"],
        )
        raise InputError(cause)
    if row.value is None:
        return None
    return _doubt(find_target(dossier.targets, row.parameter, row.nominal), row.value)


def import_readings(
    user: User, content: bytes, file_name: str, instrument: Instrument | None, confirmed: bool = False
) -> list[Piece]:
    return import_table(user, content, file_name, instrument, confirmed)[0]


def import_table(
    user: User, content: bytes, file_name: str, instrument: Instrument | None, confirmed: bool = False
) -> tuple[list[Piece], list[Text]]:
    """The pieces, and notes on what was not read. The whole file or nothing; one that comes twice is stored once."""
    with at(file_name):
        measurements, notes = read_measurements(content, sizes_required=False)
    return _store_table(user, measurements, file_name, instrument, sha256(content), confirmed), notes


@transaction.atomic
def _store_table(
    user: User,
    measurements: list[Measurement],
    file_name: str,
    instrument: Instrument | None,
    submission: str,
    confirmed: bool,
) -> list[Piece]:
    with at(file_name):
        rows: dict[str, list[Measurement]] = defaultdict(list)
        for row in measurements:
            rows[fold(row.piece)].append(row)
        pieces = Piece.objects.in_bulk(list(rows), field_name="key")
        lock_pieces(list(pieces.values()))
        problems, doubts, standards = Problems(), list[Problem](), Standards.load()
        for key, own in rows.items():
            if key not in pieces:
                problems.add(
                    Text("There is no piece %(serial)s.", serial=quoted(own[0].piece)), *own[0].row.place("piece")
                )
                continue
            dossier = Dossier.of(pieces[key], standards)
            for row in own:
                with problems.at(*row.row.place()):
                    if doubt := _check_row(row, dossier):
                        doubts.append(Problem(doubt, tuple(row.row.place("value"))))
        problems.raise_if_any()
        if doubts and not confirmed:
            raise ImprobableError(doubts[:MAX_PROBLEMS])
    measured = {
        key: [Measured(r.parameter, r.value, r.nominal) for r in own if r.value is not None]
        for key, own in rows.items()
    }
    return [add_readings(user, pieces[key], own, instrument, submission, True).piece for key, own in measured.items()]
