"""A total row, checked against the rows above it: a difference shows a row that was lost or misread."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate

from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Text
from gofro.core.numbers import parse_number
from gofro.core.tables.cells import as_text, cell_at, is_numeric, line_of
from gofro.core.tables.columns import Column
from gofro.core.tables.table import Row

_PIECES = re.compile(r"(?<![0-9.,])([0-9]{1,9}) ?(?:шт|pcs|pieces)", re.IGNORECASE)


class Totals:
    """A total may cover its section, its table, or all that came before it."""

    def __init__(self, rows: list[Row], columns: Sequence[Column]) -> None:
        self._rows = rows
        self._columns = [column for column in columns if column.holds_numbers]
        self._count = next((column.key for column in columns if column.counts), None)
        self.of_pieces: list[tuple[Row, range]] = []
        self._sums: dict[str, list[list[Decimal]]] = {}

    def check(self, total: Row, starts: Sequence[int], end: int, problems: Problems) -> Text:
        """`starts` and `end` are positions in the file's rows. Gives the note on this total."""
        checked = False
        for column in self._columns:
            stated = self._stated(total, column)
            if stated is None or (sums := self._running(column.key)) is None:
                continue
            checked, value, last_digit = True, *stated
            # A total is rounded to the digits that it shows, and the rows may have been rounded after summing.
            slack = 0 if column.counts else last_digit / 2 + abs(value) / 1000
            fitting = [start for start in starts for one in sums if abs(one[end] - one[start] - value) <= slack]
            if not fitting:
                factor = total.table.columns[column.key].factor
                cause = Text(
                    "The total is %(total)s, but the rows above it add up to %(sum)s.",
                    total=value / factor,
                    sum=(sums[0][end] - sums[0][starts[0]]) / factor,
                )
                problems.add(cause, *total.place(column.key))
            elif column.counts:
                self.of_pieces.append((total, range(fitting[0], end)))
        if checked:
            return Text("Row %(number)s is a total, and agrees with the rows above it.", number=total.line)
        return Text(
            "Row %(number)s is a total that could not be checked: %(text)s.",
            number=total.line,
            text=quoted(line_of(total.cells)),
        )

    def _stated(self, total: Row, column: Column) -> tuple[Decimal, Decimal] | None:
        """The total and the worth of its last digit, in the product's unit."""
        found = total.table.columns.get(column.key)
        if not found:
            return None
        cell = cell_at(total.cells, found.index)
        if not is_numeric(cell):
            pieces = _PIECES.search(line_of(total.cells)) if column.counts else None
            return (Decimal(pieces[1]), Decimal(1)) if pieces else None
        try:
            shown = parse_number(as_text(cell), total.table.decimal_marks if isinstance(cell, str) else ".")
        except InputError:
            return None
        return shown * found.factor, Decimal(1).scaleb(int(shown.as_tuple().exponent)) * found.factor

    def _running(self, key: str) -> list[list[Decimal]] | None:
        """Running sums: of the cells as typed, of merged cells in every row, and of each row times its pieces."""
        if key not in self._sums:
            try:
                values = [row.number(key) or Decimal(0) for row in self._rows]
                counts = [row.number(self._count) or 1 if self._count else 1 for row in self._rows]
            except InputError:
                self._sums[key] = []  # The cell is reported when its row is read.
                return None
            ways = [[value * row.states(key) for value, row in zip(values, self._rows, strict=True)], values]
            if key != self._count:
                ways.append([value * count for value, count in zip(values, counts, strict=True)])
            self._sums[key] = [list(accumulate(way, initial=Decimal(0))) for way in ways]
        return self._sums[key] or None


def section_starts(rows: list[int], breaks: list[int], total: int) -> list[int]:
    """Positions in `rows` at which a total's sum may begin: after the last few headings and totals above it."""
    end = bisect_left(rows, total)
    last = bisect_left(breaks, total)
    starts = (bisect_left(rows, line) for line in reversed(breaks[max(last - 50, 0) : last]))
    return [*dict.fromkeys(start for start in starts if start < end), 0]
