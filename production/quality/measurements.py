"""A table of measurements, and its judgement with no database."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from catalog.marking import parse_mark
from catalog.profiles import Profile
from gofro.core.errors import InputError, Problems, at, quoted
from gofro.core.i18n import Text, in_every_language
from gofro.core.numbers import plain_number
from gofro.core.spelling import fold
from gofro.core.tables import Column, Quantity, Row, read_table
from production.quality.tolerances import (
    FACTORY_TOLERANCES,
    PARAMETERS,
    Nominals,
    Target,
    check_value,
    find_target,
    target,
    targets,
    verdict,
)

_L = Quantity.LENGTH


def _columns(*, sizes_required: bool) -> tuple[Column, ...]:
    return (
        Column(
            "piece",
            ("Изделие", "piece", "Serial", "Серийный номер", "Заводской номер", "Зав. №", "Виріб"),
            required=True,
        ),
        Column("profile", ("Профиль", "profile", "Профіль"), required=sizes_required),
        Column("web_mm", ("Толщина стенки", "web", "Товщина стінки"), _L),
        Column("length_mm", ("Длина", "length", "Довжина"), _L, required=sizes_required),
        Column("parameter", ("Параметр", "parameter", "Контролируемый параметр"), required=True),
        Column(
            "value",
            (
                "Значение",
                "value",
                "Замер",
                "Факт",
                "Значення",
                "Фактическое значение",
                "Измерено",
                "Measured",
                "Actual",
            ),
            _L,
            required=True,
            unit_implied=True,
        ),
        Column(
            "nominal", ("Номинал", "nominal", "Номінал", "Номинальное значение", "По чертежу"), _L, unit_implied=True
        ),
    )


@dataclass(frozen=True)
class Measurement:
    """A row. `value` is None where the cell is blank, which is no reading."""

    row: Row
    piece: str
    profile: Profile | None
    length: Decimal | None
    parameter: str
    value: Decimal | None
    nominal: Decimal | None


def read_measurements(content: bytes, *, sizes_required: bool = True) -> tuple[list[Measurement], list[Text]]:
    """The rows, and notes on what was not read."""
    table = read_table(content, _columns(sizes_required=sizes_required), every_sheet=True)
    names = {
        fold(spelling).replace("_", ""): parameter
        for parameter, title in PARAMETERS.items()
        for spelling in (parameter, *in_every_language(title).values())
    }
    problems, measurements = Problems(), []
    for row in table.rows:
        with problems.at():
            measurements.append(_measurement(row, names, sizes_required))
    problems.raise_if_any()
    return measurements, table.passed_over()


def _measurement(row: Row, names: dict[str, str], sizes_required: bool) -> Measurement:
    typed = row.text("parameter", required=True)
    parameter = names.get(fold(typed).replace("_", "").replace("-", ""))
    if not parameter:
        cause = Text("%(value)s is not one of: %(known)s.", value=quoted(typed), known=", ".join(PARAMETERS))
        raise InputError(cause, *row.place("parameter"))
    mark, web, value = row.text("profile", required=sizes_required), row.number("web_mm"), row.number("value")
    with at(*row.place("profile")):
        profile = parse_mark(mark, float(web) if web else None) if mark else None
    length = row.required_number("length_mm") if sizes_required else row.number("length_mm")
    if length is not None and length < 100:
        raise InputError(
            Text("Must be at least %(limit)s, got %(value)s.", limit=100, value=length), *row.place("length_mm")
        )
    if value is not None:
        with at(*row.place("value")):
            check_value(parameter, value)
    return Measurement(row, row.text("piece", required=True), profile, length, parameter, value, row.number("nominal"))


@dataclass
class InspectedPiece:
    """A file has no drawing, so holes and a camber are judged where they are listed."""

    first: Measurement
    nominals: Nominals
    readings: list[tuple[Target, Decimal]] = field(default_factory=list)

    def add(self, measurement: Measurement) -> None:
        row, parameter, nominal = measurement.row, measurement.parameter, measurement.nominal
        if (measurement.profile, measurement.length) != (self.first.profile, self.first.length):
            cause = Text("Row %(number)s gives this piece another profile or length.", number=self.first.row.line)
            raise InputError(cause, *row.place())
        if parameter == "camber" and nominal and not self.nominals.camber:
            self.nominals = replace(self.nominals, camber=nominal)
        if measurement.value is None:
            return
        if parameter == "hole_diameter" and not (nominal and nominal > 0):
            raise InputError(Text("A hole's diameter needs its nominal."), *row.place("nominal"))
        if parameter == "camber" and not self.nominals.camber:
            raise InputError(Text("A camber needs its nominal, which is not zero."), *row.place("nominal"))
        with at(*row.place("nominal")):
            if parameter.startswith("hole"):
                size = nominal if nominal and parameter == "hole_diameter" else Decimal(0)
                judged_by = target(parameter, size, self.nominals, FACTORY_TOLERANCES)
            else:
                judged_by = find_target(targets(self.nominals), parameter, nominal)
        self.readings.append((judged_by, measurement.value))

    def as_json(self) -> dict[str, Any]:
        status, missing = verdict(targets(self.nominals), ((t.key, t.passes(value)) for t, value in self.readings))
        return {
            "piece": self.first.piece,
            "status": status,
            "readings": [reading_json(judged_by, value) for judged_by, value in self.readings],
            "missing": list(dict.fromkeys(one.parameter for one in missing)),
        }


def reading_json(judged_by: Target, value: Decimal) -> dict[str, Any]:
    numbers = {"value": value, "nominal": judged_by.nominal, "deviation": value - judged_by.nominal}
    numbers |= {"lower": judged_by.lower, "upper": judged_by.upper}
    return {
        "parameter": judged_by.parameter,
        **{k: plain_number(v) for k, v in numbers.items()},
        "passed": judged_by.passes(value),
    }


def inspect_file(content: bytes) -> dict[str, Any]:
    """The `inspect` result."""
    measurements, notes = read_measurements(content)
    problems, pieces = Problems(), dict[str, InspectedPiece]()
    for one in measurements:
        assert one.profile and one.length
        with problems.at():
            if fold(one.piece) not in pieces:
                pieces[fold(one.piece)] = InspectedPiece(one, Nominals.of([one.profile], float(one.length)))
            pieces[fold(one.piece)].add(one)
    problems.raise_if_any()
    return {"pieces": [piece.as_json() for piece in pieces.values()], "warnings": [str(note) for note in notes]}
