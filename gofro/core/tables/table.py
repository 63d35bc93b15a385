"""A table's rows, with numbers in the product's units."""

import re
from dataclasses import dataclass, field
from decimal import Decimal

from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Text
from gofro.core.numbers import parse_number
from gofro.core.tables.cells import DASHES, Cells, Unreadable, address, as_text, cell_at


@dataclass(frozen=True)
class Found:
    """Where a wanted column stands, and what turns its numbers into the product's unit."""

    index: int
    header: str
    factor: Decimal
    unit_given: bool = True
    dash_is_zero: bool = False
    noise: re.Pattern[str] | None = None
    """What may stand with a number, and leaves it as it is."""


@dataclass
class Table:
    """A file's rows. Where it has several headers, each `Row.table` is one of `parts`, with columns of its own."""

    columns: dict[str, Found]
    decimal_marks: str
    notes: list[Text] = field(default_factory=list)
    rows: list["Row"] = field(default_factory=list)
    preamble: list[list[str]] = field(default_factory=list)
    sheet: str = ""
    """Blank in a file of one sheet."""
    parts: list["Table"] = field(default_factory=list, repr=False, compare=False)
    heading: dict[str, str] = field(default_factory=dict)
    """The labelled values above the header."""
    repeated: set[tuple[int, int]] = field(default_factory=set)
    """Line and column of the cells that a merge fills from a row above."""
    totals: list[tuple["Row", range]] = field(default_factory=list, repr=False)
    """Each total of pieces, and the positions in `rows` that add up to it."""
    asked: set[str] = field(default_factory=set)
    captions: dict[int, str] = field(default_factory=dict)
    """The titles above the header and the remarks among the rows, by line."""

    def place(self) -> tuple[Text, ...]:
        return (Text("sheet %(name)s", name=quoted(self.sheet)),) if self.sheet else ()

    def passed_over(self) -> list[Text]:
        """The notes, with every column that holds something and was never asked for. Call it after reading."""
        unasked = [
            quoted(found.header)
            for part in self.parts or [self]
            for key, found in part.columns.items()
            if key not in part.asked and any(cell_at(row.cells, found.index) != "" for row in part.rows)
        ]
        names = ", ".join(dict.fromkeys(unasked))
        return [*self.notes, *([Text("Columns that were not used: %(names)s.", names=names)] if unasked else [])]

    def floats(self, key: str, problems: Problems) -> list[float]:
        """A whole column in which no cell may be blank, without the cost of a `Decimal` a cell."""
        if self.parts:
            return [value for part in self.parts for value in part.floats(key, problems)]
        if key not in self.columns:
            return [0.0] * len(self.rows)
        self.asked.add(key)
        index, factor = self.columns[key].index, float(self.columns[key].factor)
        values, parsed = [], dict[object, float]()
        for row in self.rows:
            cell = row.cells[index] if index < len(row.cells) else ""
            if type(cell) is bool or cell not in parsed:
                try:
                    value = cell * factor if type(cell) is float and abs(cell) < 1e12 else row.required_number(key)
                    parsed[cell] = round(float(value), 9)
                except InputError as error:
                    problems.add(error.problems[0].cause, *error.problems[0].place)
                    continue
            values.append(parsed[cell])
        return values

    def texts(self, key: str, problems: Problems) -> list[str]:
        """A whole column as text; blanks where there is no such column."""
        if self.parts:
            return [text for part in self.parts for text in part.texts(key, problems)]
        if key not in self.columns:
            return [""] * len(self.rows)
        index, texts, known = self.columns[key].index, [], dict[object, str]()
        for row in self.rows:
            cell = row.cells[index] if index < len(row.cells) else ""
            if type(cell) is bool or cell not in known:
                with problems.at():
                    known[cell] = row.text(key)
            texts.append(known.get(cell, ""))
        return texts


@dataclass(frozen=True, slots=True)
class Row:
    table: Table
    line: int
    cells: Cells

    def place(self, key: str | None = None) -> tuple[Text, ...]:
        row = (*self.table.place(), Text("row %(number)s", number=self.line))
        found = self.table.columns.get(key or "")
        return (*row, Text("column %(name)s", name=quoted(found.header))) if found else row

    def _cell(self, key: str) -> object:
        found = self.table.columns.get(key)
        if not found:
            return ""
        self.table.asked.add(key)
        cell = cell_at(self.cells, found.index)
        if isinstance(cell, Unreadable):
            raise InputError(cell.cause(address(self.line - 1, found.index)), *self.place(key))
        if isinstance(cell, bool) or not isinstance(cell, str | int | float):
            raise InputError(
                Text("The spreadsheet holds a date or a logical value here: %(value)s.", value=quoted(cell)),
                *self.place(key),
            )
        return cell

    def states(self, key: str) -> bool:
        """The cell is filled in this very row, and not by a merge with one above."""
        return self._cell(key) != "" and (self.line, self.table.columns[key].index) not in self.table.repeated

    def text(self, key: str, *, required: bool = False) -> str:
        text = as_text(self._cell(key))
        if required and not text:
            raise InputError(Text("The cell is empty."), *self.place(key))
        return text

    def number(self, key: str) -> Decimal | None:
        """None for a blank cell or an absent column. A dash is zero for a force or a count, and else a blank."""
        cell = self._cell(key)
        if cell == "":
            return None
        if cell in DASHES:
            return Decimal(0) if self.table.columns[key].dash_is_zero else None
        try:
            if isinstance(cell, str):
                noise = self.table.columns[key].noise
                number = parse_number(noise.sub("", cell) if noise else cell, self.table.decimal_marks)
            else:
                # Fifteen digits are what a spreadsheet shows; the rest is binary noise.
                number = parse_number(f"{cell:.15g}")
        except InputError as error:
            raise InputError(error.problems[0].cause, *self.place(key)) from None
        return number * self.table.columns[key].factor

    def required_number(self, key: str) -> Decimal:
        number = self.number(key)
        if number is None:
            raise InputError(Text("The cell is empty. Write 0 if zero is meant."), *self.place(key))
        return number
