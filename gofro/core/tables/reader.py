"""Reads the tables of a file so that every cell is used, or is named in a note, or stops the reading."""

import re
from bisect import bisect_left
from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal

from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Text
from gofro.core.limits import MAX_ROWS
from gofro.core.numbers import decimal_mark_shown
from gofro.core.spelling import fold
from gofro.core.tables.cells import HEADER_SEARCH_ROWS, Grid, as_text, line_of, too_many_rows
from gofro.core.tables.columns import Column, Heading, Headings
from gofro.core.tables.filling import fill
from gofro.core.tables.grids import read_grids
from gofro.core.tables.header import Header, find_header
from gofro.core.tables.layout import Block, Layout
from gofro.core.tables.passed_over import (
    SKIP,
    another_unit,
    on_sheet,
    other_columns,
    rows_not_read,
    take_labels,
    unseen,
)
from gofro.core.tables.table import Found, Row, Table
from gofro.core.tables.totals import Totals, section_starts
from gofro.core.tables.units import Quantity, contradicts, declares_units, preamble_units, unit_factor, unit_readings

__all__ = ["SKIP", "Found", "Row", "Table", "likeliest_header", "read_sheets", "read_table", "table_of"]

Labels = Mapping[str, Sequence[str]]

_MOST_SHEETS = 1000
_MOST_NOTES = 100
_LOADS = (Quantity.FORCE, Quantity.MOMENT)
_GRAND_TOTAL = re.compile(r"(всего|усього|всього|общий итог|grand total)\b(?! (по|for)\b)", re.IGNORECASE)
_PIECES = re.compile(r" ?(шт|pcs)\.?$", re.IGNORECASE)
# Robot flags an extreme value, and printed tables set a minus apart.
_AROUND_FORCE = re.compile(r" ?(>>|<<)$|(?<=^[-−]) ")


def read_table(
    content: bytes,
    columns: Sequence[Column],
    renamed: Mapping[int, str] | None = None,
    *,
    every_sheet: bool = False,
    labels: Labels | None = None,
    own_lines: Collection[str] = (),
) -> Table:
    """Read the tables that have `columns`, or raise an error that says why they cannot be read for certain.

    `renamed` gives the user's own header for a column, by its index; `SKIP` passes the column over.
    Without `every_sheet`, only one sheet may hold such a table. `labels` are the spellings of the fields that may
    stand above the header, and `own_lines` are the hints that our own exports put there.
    """
    grids = read_sheets(content, columns)
    return table_of(grids, columns, renamed, every_sheet=every_sheet, labels=labels, own_lines=own_lines)


def read_sheets(content: bytes, columns: Sequence[Column]) -> list[Grid]:
    headings = Headings(columns)
    grids = read_grids(content, lambda rows: find_header(rows, headings).merit)
    if len(grids) > _MOST_SHEETS:
        raise InputError(Text("The file is over the limit of %(limit)s sheets.", limit=_MOST_SHEETS))
    return grids


def likeliest_header(grids: Sequence[Grid], columns: Sequence[Column]) -> tuple[Grid, Header]:
    """The header that the preview shows, and that the user's corrections are made to."""
    headings = Headings(columns)
    found = [(grid, find_header(grid.rows, headings, grid.merges)) for grid in grids or [Grid([])]]
    return max(found, key=lambda pair: pair[1].merit)


def table_of(
    grids: list[Grid],
    columns: Sequence[Column],
    renamed: Mapping[int, str] | None = None,
    *,
    every_sheet: bool = False,
    labels: Labels | None = None,
    own_lines: Collection[str] = (),
) -> Table:
    chosen = likeliest_header(grids, columns)[1] if renamed else None
    layouts = [Layout(grid, columns, chosen, renamed or {}) for grid in grids]
    holding = [layout for layout in layouts if layout.blocks]
    if not holding:
        header = likeliest_header(grids, columns)[1]
        raise _no_header(columns, header.renamed(renamed or {}, Headings(columns)).keys)
    if len(holding) > 1 and not every_sheet:
        sheets = ", ".join(quoted(layout.grid.sheet) for layout in holding)
        raise InputError(Text("Several sheets hold such a table: %(sheets)s. Leave one.", sheets=sheets))
    if sum(len(block.rows) for layout in holding for block in layout.blocks) > MAX_ROWS:
        raise too_many_rows()
    reading = _Reading(columns, labels or {}, own_lines, sum(not grid.hidden for grid in grids) > 1)
    for layout in holding:
        reading.add_sheet(layout)
    for layout in layouts:
        if not layout.blocks:
            reading.pass_over_sheet(layout, holding[0].blocks[0])
    return reading.finished()


def _no_header(columns: Sequence[Column], present: set[str]) -> InputError:
    missing = [" / ".join(c.names[:2]) for c in columns if c.required and c.key not in present]
    if len(present) < 2:
        return InputError(Text("No header row was found. It needs: %(names)s.", names="; ".join(missing)))
    return InputError(Text("The header lacks a column: %(names)s.", names="; ".join(missing)))


class _Reading:
    """Gathers a file's tables, and the account of all else that it holds."""

    def __init__(self, columns: Sequence[Column], labels: Labels, own_lines: Collection[str], sheets: bool) -> None:
        self.columns, self.labels, self.own_lines, self.names_sheets = columns, labels, own_lines, sheets
        self.whole = Table({}, "")
        self.problems = Problems()
        self.totals: list[tuple[Row, list[int], int]] = []

    def add_sheet(self, layout: Layout) -> None:
        grid, declared = layout.grid, dict[Quantity, Decimal]()
        sheet_start, merges = len(self.whole.rows), sorted(grid.merges)
        part = Table({}, "")
        for block in layout.blocks:
            lines = [line_of(grid.rows[index]) for index in block.above]
            declared = preamble_units(lines) if any(map(declares_units, lines)) else declared
            part = Table({}, "", sheet=grid.sheet if self.names_sheets else "")
            part.columns = _locate(part, block.header, declared, self.problems)
            part.preamble = [list(map(as_text, grid.rows[index])) for index in block.above]
            part.rows = [Row(part, index + 1, grid.rows[index]) for index in block.rows]
            part.captions = {index + 1: line_of(grid.rows[index]) for index in block.above + block.others}
            _refuse_other_units(part, block, grid, self.problems)
            _refuse_shown_units(part, block, grid, self.problems)
            first = bisect_left(merges, (block.header.last_row + 1,))
            last = bisect_left(merges, (max(block.rows, default=0) + 1,))
            fill(part, grid, merges[first:last], block.columns, self.problems)
            part.decimal_marks = _decimal_marks(part, grid, self.columns)
            unread = [index for index in block.above if not self._is_used(grid, index, block, part)]
            notes = part.notes + rows_not_read(grid, unread + block.others) + unseen(grid, part)
            notes += other_columns(part, block.header, self.columns, self.problems)
            self.whole.notes += [on_sheet(part, note) for note in notes]
            self._add_part(part, block, grid, sheet_start)
        self.whole.notes += [on_sheet(part, note) for note in rows_not_read(grid, layout.outside)]

    def _add_part(self, part: Table, block: Block, grid: Grid, sheet_start: int) -> None:
        before, breaks = len(self.whole.rows), sorted(block.others + block.totals)
        for index in block.totals:
            is_grand = len(block.totals) == 1 and _GRAND_TOTAL.match(line_of(grid.rows[index]))
            sections = [0] if is_grand else section_starts(block.rows, breaks, index)
            starts = [before + start for start in sections] + [sheet_start, 0]
            self.totals.append(
                (Row(part, index + 1, grid.rows[index]), starts, before + bisect_left(block.rows, index))
            )
        if part.rows:
            self.whole.parts.append(part)
            self.whole.rows += part.rows

    def _is_used(self, grid: Grid, index: int, block: Block, part: Table) -> bool:
        """Of a row above a header. One that could be a row of the table is never passed over."""
        cells = grid.rows[index]
        if declares_units(line_of(cells)) or line_of(cells) in self.own_lines:
            return True
        if self.labels and take_labels(cells, index, self.labels, self.whole.heading):
            return True
        # A printout holds other tables too, each under a title of its own.
        if grid.separator != " " and block.fits(cells):
            cause = Text("This looks like a row of the table, but no whole header stands above it.")
            self.problems.add(cause, *Row(part, index + 1, cells).place())
        return False

    def pass_over_sheet(self, layout: Layout, model: Block) -> None:
        grid, name = layout.grid, quoted(layout.grid.sheet)
        if grid.hidden:
            self.whole.notes.append(Text("Sheet %(name)s is hidden and was not read.", name=name))
        elif layout.outside and all(model.fits(grid.rows[index]) for index in layout.outside[:HEADER_SEARCH_ROWS]):
            cause = Text("This looks like a row of the table, but no whole header stands above it.")
            self.problems.add(cause, *Row(Table({}, "", sheet=grid.sheet), layout.outside[0] + 1, []).place())
        elif layout.outside:
            self._refuse_lost_forces(grid, model)
            self.whole.notes.append(Text("Sheet %(name)s was not read.", name=name))

    def _refuse_lost_forces(self, grid: Grid, model: Block) -> None:
        """A sheet of forces is no mere appendix if it lacks but one column, or if no other sheet has any."""
        header = find_header(grid.rows, Headings(self.columns), grid.merges)
        loads = {column.key for column in self.columns if column.quantity in _LOADS}
        lacking = sum(column.key not in header.keys for column in self.columns if column.required)
        is_wanted = lacking < 2 or not loads & model.header.keys
        if is_wanted and loads & header.keys and self.columns[0].key in header.keys:
            cause = _no_header(self.columns, header.keys).problems[0].cause
            self.problems.add(cause, *Row(Table({}, "", sheet=grid.sheet), header.first_row + 1, []).place())

    def finished(self) -> Table:
        self.problems.raise_if_any()
        whole = self.whole
        if not whole.rows:
            raise InputError(Text("The table has a header but no rows."))
        totals = Totals(whole.rows, self.columns)
        whole.notes += [on_sheet(total[0].table, totals.check(*total, self.problems)) for total in self.totals]
        self.problems.raise_if_any()
        whole.totals = totals.of_pieces
        whole.notes = list({str(note): note for note in whole.notes}.values())
        if len(whole.notes) > _MOST_NOTES:
            whole.notes[_MOST_NOTES:] = [Text("And %(count)s more such notes.", count=len(whole.notes) - _MOST_NOTES)]
        for part in whole.parts:
            part.asked.clear()
            whole.columns = part.columns | whole.columns
        whole.decimal_marks, whole.preamble = whole.parts[0].decimal_marks, whole.parts[0].preamble
        return whole


def _locate(part: Table, header: Header, declared: Mapping[Quantity, Decimal], problems: Problems) -> dict[str, Found]:
    located: dict[str, Found] = {}
    row = Row(part, header.first_row + 1, []).place()
    for index, (text, heading) in enumerate(zip(header.texts, header.headings, strict=True)):
        if heading is None:
            continue
        column, place = heading.column, (*row, Text("column %(name)s", name=quoted(text)))
        if column.key in located:
            problems.add(Text("It repeats column %(name)s.", name=quoted(located[column.key].header)), *place)
        factor = heading.factor or (declared.get(column.quantity) if column.quantity and not heading.unit else None)
        if column.quantity is Quantity.MOMENT and fold(heading.unit) == fold("тсм") and not factor:
            # Of its two readings this is the usual one and the greater.
            factor = unit_factor(Quantity.MOMENT, "тс·м")
            part.notes.append(Text("The unit of column %(name)s is taken as тс·м, and not т·см.", name=quoted(text)))
        if column.quantity and not factor and (heading.unit or not column.unit_implied):
            problems.add(_unit_fault(text, heading, column.quantity), *place)
        noise = _PIECES if column.counts else _AROUND_FORCE if column.quantity in _LOADS else None
        dash_is_zero = column.counts or column.quantity in _LOADS
        located[column.key] = Found(index, text, factor or Decimal(1), bool(factor), dash_is_zero, noise)
    return located


def _refuse_other_units(part: Table, block: Block, grid: Grid, problems: Problems) -> None:
    """A column's own unit outweighs a title above it, but not a remark among its rows."""
    header = block.header
    titles = [*block.above, *range(header.first_row, header.last_row)]
    # A length in another unit shows by its size, unless it is a deviation under a header with no unit.
    known = [one for one in header.headings if one and (one.column.quantity in _LOADS or _is_implied(one))]
    for index in titles + block.others if known else ():
        line, is_title = part.captions.get(index + 1) or line_of(grid.rows[index]), index <= header.last_row
        if index < header.first_row and declares_units(line):
            continue
        for heading in known:
            found, quantity = part.columns[heading.column.key], heading.column.quantity
            if (is_title and heading.unit) or not (found.unit_given or heading.column.unit_implied):
                continue
            if quantity and contradicts(line, quantity, found.factor):
                problems.add(another_unit(found), *Row(part, index + 1, []).place())
                break


def _refuse_shown_units(part: Table, block: Block, grid: Grid, problems: Problems) -> None:
    """The user sees `10 тс` where the cell holds 10."""
    for index, column in block.columns.items():
        found, shown = part.columns[column.key], grid.shown_units.get(index, {})
        for row in block.rows if shown and column.quantity else ():
            readings = unit_readings(column.quantity, shown.get(row, ""))
            if readings and found.factor not in readings:
                problems.add(another_unit(found), *Row(part, row + 1, []).place())
                break


def _is_implied(heading: Heading) -> bool:
    return heading.column.unit_implied and heading.column.required and not heading.unit


def _unit_fault(text: str, heading: Heading, quantity: Quantity) -> Text:
    if not heading.unit:
        return Text("No unit is given. Add it to the header: %(example)s.", example=quoted(f"{text}, {quantity.value}"))
    if unit_readings(quantity, heading.unit):
        return Text(
            "The unit %(unit)s can be read in two ways. Put a dot between the force and the length, as in тс·м.",
            unit=quoted(heading.unit),
        )
    return Text("The unit %(unit)s is unknown or does not fit.", unit=quoted(heading.unit))


def _decimal_marks(table: Table, grid: Grid, columns: Sequence[Column]) -> str:
    """The mark that the table's own numbers prove, else the one that goes with its separator."""
    indexes = [table.columns[c.key].index for c in columns if c.holds_numbers and c.key in table.columns]
    texts = {row.cells[index] for row in table.rows for index in indexes if index < len(row.cells)}
    shown = {decimal_mark_shown(text) for text in texts if isinstance(text, str)} - {None}
    if shown:
        return str(shown.pop()) if len(shown) == 1 else ""
    return {";": ",", ",": "."}.get(grid.separator, "")
