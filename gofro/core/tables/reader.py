"""A table's rows, with numbers in the product's units."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from gofro.core.errors import InputError, Problem, Problems, at, quoted
from gofro.core.i18n import Joined, Text
from gofro.core.limits import MAX_ROWS
from gofro.core.numbers import decimal_mark_shown, parse_number
from gofro.core.spelling import fold, nearest
from gofro.core.tables.columns import Column, Headings, ends_with_load_unit, preamble_units
from gofro.core.tables.grids import Cells, Grid, read_grids, too_many_rows
from gofro.core.tables.header import Header, as_text, find_header, is_numeric

_TOTAL = re.compile(r"(итого|всего|разом|усього|всього|total)\b", re.IGNORECASE)
SKIP = "—"
_HARMLESS = re.compile(
    r"(№|#|n ?п/п|no\.?$|поз|примеч|приміт|коммент|наимен|наймен|масса|маса|вес|note|remark|comment|mass|weight)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Found:
    """Where a wanted column stands, and what turns its numbers into the product's unit."""

    index: int
    header: str
    factor: Decimal


@dataclass
class Table:
    columns: dict[str, Found]
    decimal_marks: str
    notes: list[Text] = field(default_factory=list)
    rows: list["Row"] = field(default_factory=list)
    preamble: list[list[str]] = field(default_factory=list)

    def floats(self, key: str, problems: Problems) -> list[float]:
        """A whole column in which no cell may be blank, without the cost of a `Decimal` a cell."""
        index, factor = self.columns[key].index, float(self.columns[key].factor)
        values, parsed = [], dict[object, float]()
        for row in self.rows:
            cell = row.cells[index] if index < len(row.cells) else ""
            if type(cell) is float and abs(cell) < 1e12:
                values.append(round(cell * factor, 9))
                continue
            if type(cell) is not str or cell not in parsed:
                try:
                    parsed[cell] = round(float(row.required_number(key)), 9)
                except InputError as error:
                    problems.add(error.problems[0].cause, *error.problems[0].place)
                    continue
            values.append(parsed[cell])
        return values


@dataclass(frozen=True, slots=True)
class Row:
    table: Table
    line: int
    cells: Cells

    def place(self, key: str | None = None) -> tuple[Text, ...]:
        row = Text("row %(number)s", number=self.line)
        found = self.table.columns.get(key or "")
        return (row, Text("column %(name)s", name=quoted(found.header))) if found else (row,)

    def _cell(self, key: str) -> object:
        found = self.table.columns.get(key)
        cell = self.cells[found.index] if found and found.index < len(self.cells) else ""
        if isinstance(cell, bool) or not isinstance(cell, str | int | float):
            raise InputError(
                Text("The spreadsheet holds a date or a logical value here: %(value)s.", value=quoted(cell)),
                *self.place(key),
            )
        return cell

    def text(self, key: str, *, required: bool = False) -> str:
        text = as_text(self._cell(key))
        if required and not text:
            raise InputError(Text("The cell is empty."), *self.place(key))
        return text

    def number(self, key: str) -> Decimal | None:
        """None for a blank cell or an absent column."""
        cell = self._cell(key)
        if cell == "":
            return None
        try:
            if isinstance(cell, str):
                number = parse_number(cell, self.table.decimal_marks)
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


def read_table(content: bytes, columns: Sequence[Column], renamed: Mapping[int, str] | None = None) -> Table:
    """Read the table that has `columns`, or raise an error that says why it cannot be read for certain.

    `renamed` gives the user's own header for a column, by its index; `SKIP` passes the column over.
    """
    return table_of(read_sheets(content, columns), columns, renamed)


def read_sheets(content: bytes, columns: Sequence[Column]) -> list[Grid]:
    headings = Headings(columns)
    return read_grids(content, lambda rows: find_header(rows, headings).merit)


def table_of(grids: list[Grid], columns: Sequence[Column], renamed: Mapping[int, str] | None = None) -> Table:
    headings = Headings(columns)
    required = {column.key for column in columns if column.required}
    found = [(grid, find_header(grid.rows, headings)) for grid in grids]
    if renamed:
        chosen = max(range(len(found)), key=lambda index: found[index][1].merit)
        found[chosen] = found[chosen][0], found[chosen][1].renamed(renamed, headings)
    complete = [pair for pair in found if required <= pair[1].keys]
    if not complete:
        raise _no_header(columns, max((header.keys for _, header in found), key=len, default=set()))
    if len(complete) > 1:
        sheets = ", ".join(quoted(grid.sheet) for grid, _ in complete)
        raise InputError(Text("Several sheets hold such a table: %(sheets)s. Leave one.", sheets=sheets))
    grid, header = complete[0]
    with at(*([Text("sheet %(name)s", name=quoted(grid.sheet))] if len(grids) > 1 else [])):
        table = _build(grid, header, columns)
    for other, _ in found:
        if other is not grid and any(cell != "" for row in other.rows for cell in row):
            table.notes.append(Text("Sheet %(name)s was not read.", name=quoted(other.sheet)))
    return table


def _no_header(columns: Sequence[Column], present: set[str]) -> InputError:
    missing = [" / ".join(c.names[:2]) for c in columns if c.required and c.key not in present]
    if len(present) < 2:
        return InputError(Text("No header row was found. It needs: %(names)s.", names="; ".join(missing)))
    return InputError(Text("The header lacks a column: %(names)s.", names="; ".join(missing)))


def _build(grid: Grid, header: Header, columns: Sequence[Column]) -> Table:
    table = Table(
        _locate(grid, header), "", preamble=[list(map(as_text, row)) for row in grid.rows[: header.first_row]]
    )
    header_keys = [fold(as_text(cell)) for cell in grid.rows[header.first_row]]
    first_column = min(found.index for found in table.columns.values())
    for index in range(header.last_row + 1, len(grid.rows)):
        cells = grid.rows[index]
        first = next((cell for cell in cells if cell != ""), None)
        if first is None:
            continue
        if isinstance(first, str) and _TOTAL.match(first):
            table.notes.append(Text("Row %(number)s is a total and was not read.", number=index + 1))
        elif cells[first_column : first_column + 1] != grid.rows[header.first_row][
            first_column : first_column + 1
        ] or header_keys != [fold(as_text(cell)) for cell in cells]:
            table.rows.append(Row(table, index + 1, cells))
    if len(table.rows) > MAX_ROWS:
        raise too_many_rows()
    if not table.rows:
        raise InputError(Text("The table has a header but no rows."))
    _account_for_other_columns(table, header, columns)
    table.decimal_marks = _decimal_marks(table, grid, columns)
    return table


def _locate(grid: Grid, header: Header) -> dict[str, Found]:
    declared = preamble_units(" ".join(map(as_text, row)) for row in grid.rows[: header.first_row])
    problems, located = Problems(), dict[str, Found]()
    for index, (text, heading) in enumerate(zip(header.texts, header.headings, strict=True)):
        if heading is None:
            continue
        column, factor = heading.column, heading.factor
        place = (Text("row %(number)s", number=header.first_row + 1), Text("column %(name)s", name=quoted(text)))
        if column.key in located:
            problems.add(Text("It repeats column %(name)s.", name=quoted(located[column.key].header)), *place)
        if column.quantity and not factor:
            if heading.unit:
                problems.add(Text("The unit %(unit)s is unknown or does not fit.", unit=quoted(heading.unit)), *place)
            elif not (factor := declared.get(column.quantity)) and not column.unit_implied:
                example = quoted(f"{text}, {column.quantity.value}")
                problems.add(Text("No unit is given. Add it to the header: %(example)s.", example=example), *place)
        located[column.key] = Found(index, text, factor or Decimal(1))
    problems.raise_if_any()
    return located


def _account_for_other_columns(table: Table, header: Header, columns: Sequence[Column]) -> None:
    """Other columns are reported. One that may be a mistyped load, length or factor stops the reading."""
    known = {found.index for found in table.columns.values()}
    absent = [name for column in columns if column.key not in table.columns for name in column.names]
    problems: list[Problem] = []
    for index in sorted(set(range(max(len(row.cells) for row in table.rows))) - known):
        filled = [row for row in table.rows if index < len(row.cells) and row.cells[index] != ""]
        text = header.texts[index] if index < len(header.texts) else ""
        if not filled or text == SKIP:
            continue
        if not text and index > min(known):
            cause = Text("A value stands under no header. Is there a stray separator in the row?")
            problems.append(Problem(cause, filled[0].place()))
            continue
        guess = nearest(re.split(r"[,(\[]", text)[0], absent, cutoff=0.75)
        risky = guess or ends_with_load_unit(text) or any(is_numeric(row.cells[index]) for row in filled)
        if text and risky and not _HARMLESS.match(text):
            cause = Text("The column is not recognised, and may hold design data. Rename or remove it.")
            if guess:
                cause = Joined(" ", cause, Text("Did you mean %(name)s?", name=quoted(guess)))
            problems.append(Problem(cause, (Text("column %(name)s", name=quoted(text)),)))
        else:
            table.notes.append(Text("Column %(name)s was not read.", name=quoted(text or index + 1)))
    if problems:
        raise InputError(problems)


def _decimal_marks(table: Table, grid: Grid, columns: Sequence[Column]) -> str:
    """The mark that the table's own numbers prove, else the one that goes with its separator."""
    indexes = [table.columns[c.key].index for c in columns if (c.quantity or c.numeric) and c.key in table.columns]
    texts = {row.cells[index] for row in table.rows for index in indexes if index < len(row.cells)}
    shown = {decimal_mark_shown(text) for text in texts if isinstance(text, str)} - {None}
    if shown:
        return str(shown.pop()) if len(shown) == 1 else ""
    return {";": ",", ",": "."}.get(grid.separator, "")
