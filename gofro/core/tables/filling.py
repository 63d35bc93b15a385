"""Cells whose value stands elsewhere: under a merge, or behind a ditto mark."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence

from gofro.core.errors import Problems
from gofro.core.i18n import Text
from gofro.core.tables.cells import DASHES, Grid, Merge, Unreadable, address, cell_at
from gofro.core.tables.columns import Column, Quantity
from gofro.core.tables.table import Row, Table

_DITTOS = frozenset(('"', "»", "〃", "-//-", '-"-', "-»-", "—//—", '—"—', "—»—", "то же", "То же", "те саме", "ditto"))


def fill(table: Table, grid: Grid, merges: Sequence[Merge], columns: Mapping[int, Column], problems: Problems) -> None:
    """Also reports every cell of the wanted columns that has no value. The grid itself is left as it was."""
    lines = [row.line - 1 for row in table.rows] if merges else []
    for merge in merges:
        covered = [index for index in columns if merge.left <= index <= merge.right]
        positions = range(bisect_left(lines, merge.top), bisect_right(lines, merge.bottom))
        value = cell_at(grid.rows[merge.top], merge.left)
        if not (covered and positions):
            continue
        kinds = {(columns[index].quantity, columns[index].counts, columns[index].numeric) for index in covered}
        # One length may serve as lx and ly, but one number is never both N and Q.
        forces = sum(columns[index].quantity in (Quantity.FORCE, Quantity.MOMENT) for index in covered)
        if (len(kinds) > 1 or (forces > 1 and value not in (0, "0"))) and value != "" and value not in DASHES:
            cause = Text("The cell is merged over columns of different kinds. Give each its own value.")
            problems.add(cause, *table.rows[positions[0]].place(columns[covered[0]].key))
        for position in positions:
            for index in covered:
                _put(table, position, index, value)
                if lines[position] > merge.top:
                    table.repeated.add((lines[position] + 1, index))
    for position, row in enumerate(table.rows):
        if position and not _DITTOS.isdisjoint(row.cells):
            for index in (index for index in columns if cell_at(row.cells, index) in _DITTOS):
                _put(table, position, index, cell_at(table.rows[position - 1].cells, index))
        if Unreadable in map(type, row.cells):
            for index, column in columns.items():
                if isinstance(cell := cell_at(row.cells, index), Unreadable) and not column.ignored:
                    problems.add(cell.cause(address(row.line - 1, index)), *row.place(column.key))


def _put(table: Table, position: int, index: int, value: object) -> None:
    row = table.rows[position]
    cells = row.cells + [""] * (index + 1 - len(row.cells))
    cells[index] = value
    table.rows[position] = Row(table, row.line, cells)
