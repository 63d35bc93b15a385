"""Column headers and the units written in them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum

from gofro.core.spelling import fold


class Quantity(Enum):
    """What a column measures. The value is the unit that its numbers are converted to."""

    LENGTH = "mm"
    FORCE = "kN"
    MOMENT = "kN·m"
    STRESS = "MPa"


@dataclass(frozen=True)
class Column:
    """A column that a reader wants, and the headers it may stand under."""

    key: str
    names: tuple[str, ...]
    quantity: Quantity | None = None
    required: bool = False
    unit_implied: bool = False
    numeric: bool = False
    """Set for numbers with no unit, so that they too show which decimal mark the table uses."""


@dataclass(frozen=True)
class Heading:
    """A header cell that was recognised. `factor` is None if it gives no unit, or an unknown one."""

    column: Column
    unit: str
    factor: Decimal | None


def _key(text: str) -> str:
    return re.sub(r"[_.,:;()\[\]*·×⋅∙•'’-]", "", fold(text))


def _spellings(*groups: tuple[str, str]) -> dict[str, Decimal]:
    return {_key(name): Decimal(factor) for names, factor in groups for name in names.split()}


_LENGTHS = _spellings(("mm мм", "1"), ("cm см", "10"), ("m м", "1000"))
_FORCES = _spellings(("kN кН", "1"), ("N Н", "0.001"), ("т тс t tf tonf", "9.80665"), ("кгс кг kgf kg", "0.00980665"))
_UNITS = {
    Quantity.LENGTH: _LENGTHS,
    Quantity.FORCE: _FORCES,
    Quantity.MOMENT: {
        force + times + length: kilonewtons * millimetres / 1000
        for force, kilonewtons in _FORCES.items()
        for length, millimetres in _LENGTHS.items()
        for times in ("", "x")
    },
    Quantity.STRESS: _spellings(
        ("MPa МПа N/mm2 Н/мм2", "1"), ("kN/cm2 кН/см2", "10"), ("kgf/cm2 кгс/см2 кг/см2", "0.0980665")
    ),
}
_COUNT_UNITS = {_key(unit) for unit in ("шт", "pcs")}
_UNIT_AFTER_NAME = re.compile(r"(.+?) ?[,(\[] ?([^,(\[]+?)[)\]]?")
_UNITS_LINE = re.compile(r"единиц|одиниц|\bunits?\b", re.IGNORECASE)
_LABELLED_UNIT = re.compile(r"(?:сил[аыи]|усили[яе]|зусилля|forces?|длин|довжин|length)[^:]*:(.*)", re.IGNORECASE)


def unit_factor(quantity: Quantity, unit: str) -> Decimal | None:
    return _UNITS[quantity].get(_key(unit))


def ends_with_load_unit(header: str) -> bool:
    last_word = re.split(r"[ ,(\[_]", header.rstrip(")]"))[-1]
    return _key(last_word) not in ("kg", _key("кг")) and any(
        unit_factor(quantity, last_word) for quantity in (Quantity.FORCE, Quantity.MOMENT)
    )


class Headings:
    """Recognises header cells among a reader's columns."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._by_name = {_key(name): column for column in columns for name in column.names}

    def match(self, header: str) -> Heading | None:
        header = header[:200]
        if column := self._by_name.get(_key(header)):
            return Heading(column, "", None)
        # The unit is set off by a comma, a bracket, a space or an underscore: `Mx, тс*м`, `n_kn`.
        for gap in re.finditer(r"[ ,(\[_]+", header):
            column, unit = self._by_name.get(_key(header[: gap.start()])), header[gap.end() :].strip(")] ")
            if column and column.quantity and (factor := unit_factor(column.quantity, unit)):
                return Heading(column, unit, factor)
            if column and not column.quantity and _key(unit) in _COUNT_UNITS:
                return Heading(column, "", None)
        named = _UNIT_AFTER_NAME.fullmatch(header)
        if named and (column := self._by_name.get(_key(named[1]))) and column.quantity:
            return Heading(column, named[2], None)
        return None


def preamble_units(lines: Iterable[str]) -> dict[Quantity, Decimal]:
    """Units declared above the header, as in `Units: kN, m` or `Силы: т`. A title's `48x108 м` is not one."""
    found: dict[Quantity, set[Decimal]] = {quantity: set() for quantity in Quantity}
    arms: set[Decimal] = set()
    for line in lines:
        labelled = _LABELLED_UNIT.search(line)
        if not (labelled or _UNITS_LINE.search(line)):
            continue
        is_lever_arm = bool(re.search("силов", line, re.IGNORECASE))
        for word in re.split(r"[\s,;:()]+", line.partition(":")[2]):
            for quantity in Quantity:
                if factor := unit_factor(quantity, word):
                    (arms if is_lever_arm and quantity is Quantity.LENGTH else found[quantity]).add(factor)
    units = {quantity: factors.pop() for quantity, factors in found.items() if len(factors) == 1}
    arm = arms.pop() if len(arms) == 1 else units.get(Quantity.LENGTH)
    # Beside lengths in millimetres, moments are as often in kN·m as in kN·mm: that needs saying.
    if Quantity.MOMENT not in units and not found[Quantity.MOMENT] and Quantity.FORCE in units and arm == 1000:
        units[Quantity.MOMENT] = units[Quantity.FORCE]
    return units
