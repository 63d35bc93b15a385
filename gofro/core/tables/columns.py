"""The columns that a reader wants, and the headers that they stand under."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from gofro.core.spelling import fold
from gofro.core.tables.units import Quantity, ends_with_load_unit, preamble_units, unit_factor

__all__ = ["Column", "Heading", "Headings", "Quantity", "ends_with_load_unit", "preamble_units", "unit_factor"]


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
    counts: bool = False
    """It counts pieces: a dash is none of them, and a total of another column may be weighted by it."""
    ignored: bool = False
    """It is known to hold nothing of use, in whatever unit."""
    loose_names: tuple[str, ...] = ()
    """Headers that mean this column only in a table that has no better one."""
    telltale: str = ""
    """A pattern. An unknown column whose header or cells match it may be this one, and is never passed over."""

    @property
    def holds_numbers(self) -> bool:
        return bool(self.quantity or self.numeric or self.counts)


@dataclass(frozen=True)
class Heading:
    """A header cell that was recognised. `factor` is None if it gives no unit, or an unknown one."""

    column: Column
    unit: str
    factor: Decimal | None


def _key(text: str) -> str:
    return re.sub(r"[_.,:;()\[\]*·×⋅∙•'’-]", "", fold(text))


_COUNT_UNITS = {_key(unit) for unit in ("шт", "штук", "pcs", "ед")}
_UNIT_AFTER_NAME = re.compile(r"(.+?) ?[,(\[] ?([^,(\[]+?)[)\]]?")


class Headings:
    """Recognises header cells among a reader's columns."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._by_name = {_key(name): column for column in columns for name in column.names}
        self._by_loose_name = {_key(name): column for column in columns for name in column.loose_names}
        self._matched: dict[str, Heading | None] = {"": None}

    def match_row(self, headers: Sequence[str]) -> list[Heading | None]:
        found = [self.match(header) for header in headers]
        present = {heading.column.key for heading in found if heading}
        for index, header in enumerate(headers if present and self._by_loose_name else ()):
            column = None if found[index] or not header else self._by_loose_name.get(_key(header[:200]))
            if column and column.key not in present:
                found[index] = Heading(column, "", None)
                present.add(column.key)
        return found

    def match(self, header: str) -> Heading | None:
        header = header[:200]
        if header not in self._matched:
            self._matched[header] = self._match(header)
        return self._matched[header]

    def _match(self, header: str) -> Heading | None:
        if column := self._by_name.get(_key(header)):
            return Heading(column, "", None)
        # The unit is set off by a comma, a bracket, a space or an underscore: `Mx, тс*м`, `n_kn`, `Длина в мм`.
        for gap in list(re.finditer(r"[ ,(\[_/]+(?:(?:в|у|in) )?", header))[:8]:
            column, unit = self._by_name.get(_key(header[: gap.start()])), header[gap.end() :].strip(")] ")
            if column and column.quantity and (factor := unit_factor(column.quantity, unit)):
                return Heading(column, unit, factor)
            if column and not column.quantity and _key(unit) in _COUNT_UNITS:
                return Heading(column, "", None)
        named = _UNIT_AFTER_NAME.fullmatch(header)
        if named and (column := self._by_name.get(_key(named[1]))) and (column.quantity or column.ignored):
            return Heading(column, named[2], None)
        return None
