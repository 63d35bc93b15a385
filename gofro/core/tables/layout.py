"""Gives every row of a sheet one role: header, data, total, or something that is named as passed over."""

import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gofro.core.errors import InputError
from gofro.core.i18n import Text
from gofro.core.tables.cells import HEADER_SEARCH_ROWS, Cells, Grid, Unreadable, as_text, cell_at, is_numeric
from gofro.core.tables.columns import Column, Headings
from gofro.core.tables.header import Header, header_at, spans_of

_TOTAL = re.compile(
    r"(итого?|всего|общий итог|сумма|разом|усього|всього|(sub|grand )?totals?|sum)\b(?![-.][0-9]+$)", re.IGNORECASE
)
_SIGNATURE = re.compile(
    r"(?!\w+-[0-9]+$)(тел\.|телефон|состав|провер|разработ|утвер|соглас|исполн|выполн|принял|сдал|склав|склал|перевір|розроб|затверд|викона|"
    r"гип\b|гл\.|главный|н\. ?контр|начальник|нач\.|инженер|інженер|директор|руководит|сметчик|мастер|контрол[её]р|"
    r"подпис|підпис|дата\b|м\.п\.|примечани|примітк|"
    r"(prepared|checked|approved|signed|compiled|inspected|date|notes?|signature)\b)",
    re.IGNORECASE,
)
_SIGNED_BY = re.compile(r"(составил|проверил|разработал|утвердил|исполнил|выполнил)а?:?|\w+ by:?", re.IGNORECASE)
_WORD = re.compile(r"(?<![\w.])(?:[^\W\d_]{4,}|[А-ЯA-Z][а-яa-z]{2})(?!\w|\.\w)")
_RULE = re.compile(r"[-–—=_]+")
_NEW_TABLE = re.compile(r"table:", re.IGNORECASE)
# Trying rows as headers is slow, and no real file has so many that are neither blank nor data.
_MOST_OTHER_ROWS = 50_000


@dataclass
class Block:
    """A header and what stands under it. Rows are given by their index in the grid."""

    header: Header
    above: list[int]
    rows: list[int] = field(default_factory=list)
    totals: list[int] = field(default_factory=list)
    others: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.columns = {index: one.column for index, one in enumerate(self.header.headings) if one}
        self._numeric = [index for index, column in self.columns.items() if column.holds_numbers]
        self._required = [index for index, column in self.columns.items() if column.required]

    def has_numbers(self, cells: Cells) -> bool:
        for index in self._numeric:
            if index < len(cells) and (type(cells[index]) is float or is_numeric(cells[index])):
                return True
        return False

    def fits(self, cells: Cells) -> bool:
        """It could be a row of this table."""
        return self.has_numbers(cells) and all(cell_at(cells, index) != "" for index in self._required)


class Layout:
    """`renamed` applies to `chosen`, the header that the user saw, and to its repeats."""

    def __init__(
        self, grid: Grid, columns: Sequence[Column], chosen: Header | None, renamed: Mapping[int, str]
    ) -> None:
        self.grid, self._chosen, self._renamed = grid, chosen, renamed
        self.blocks: list[Block] = []
        self.outside: list[int] = []
        """Rows that stand under no header, and above none."""
        self._headings = Headings(columns)
        self._required = {column.key for column in columns if column.required}
        self._spans = spans_of(grid.merges)
        self._tried = 0
        self._scan()

    def _scan(self) -> None:
        block, header_end = None, -1
        for index, cells in enumerate(self.grid.rows):
            if index <= header_end or cells.count("") == len(cells):
                continue
            if block and _is_total(cells, block) and not self._header(index):
                self._count(index, 5)
                block.totals.append(index)
            elif block and index == header_end + 1 and _numbers_the_columns(cells):
                block.others.append(index)
            elif block and block.has_numbers(cells):
                (block.others if _is_dated_signature(cells, block) else block.rows).append(index)
            elif (self.blocks or len(self.outside) < HEADER_SEARCH_ROWS) and (header := self._header(index)):
                block, header_end = self._begin(header, block), header.last_row
            elif not block or _NEW_TABLE.match(as_text(cells[0])):
                block = None
                self.outside.append(index)
            elif self._is_remark(index, block):
                block.others.append(index)
            else:
                block.rows.append(index)

    def _header(self, index: int) -> Header | None:
        if not ((self._chosen and index == self._chosen.first_row) or self._may_be_header(index)):
            return None
        header = header_at(self.grid.rows, index, self._headings, self._spans)
        if self._chosen and header.texts == self._chosen.texts:
            header = header.renamed(self._renamed, self._headings)
        if not header.keys or not self._required <= header.keys:
            return None
        # A title over a whole header is no part of it, unless it gives the columns their units.
        if header.last_row > index and (lower := self._header(index + 1)) and lower.merit >= header.merit:
            return None
        return header

    def _may_be_header(self, index: int) -> bool:
        near = (cell for row in self.grid.rows[index : index + 2] for cell in row[:100])
        if not any(isinstance(cell, str) and cell and self._headings.match(cell) for cell in near):
            return False
        self._count(index, 1 + len(self.grid.rows[index]) // 20)
        return True

    def _count(self, index: int, cost: int) -> None:
        self._tried += cost
        if self._tried > _MOST_OTHER_ROWS:
            cause = Text("Too many rows are headers, totals or rows with no numbers.")
            raise InputError(cause, Text("row %(number)s", number=index + 1))

    def _begin(self, header: Header, last: Block | None) -> Block:
        """The lines between one table's last row and the next header belong to the next."""
        above, self.outside = self.outside, []
        if last:
            end = max(last.rows[-1:] + last.totals[-1:], default=last.header.last_row)
            cut = bisect_right(last.others, end)
            above, last.others = last.others[cut:] + above, last.others[:cut]
        self.blocks.append(Block(header, above))
        return self.blocks[-1]

    def _is_remark(self, index: int, block: Block) -> bool:
        """A heading, a signature or a remark. Whatever may be a row with its numbers missing is not one."""
        cells = self.grid.rows[index]
        read = [column for column in block.columns if cell_at(cells, column) != ""]
        if not read or _SIGNATURE.match(next(as_text(cell) for cell in cells if cell != "")):
            return True
        if all(_RULE.fullmatch(as_text(cells[column])) for column in read):
            return True
        text = cells[read[0]]
        if len(read) > 1 or isinstance(text, Unreadable):
            return False
        if self._spans.get((index, read[0]), -1) > read[0]:
            return True
        numbers = sum(map(is_numeric, re.split(r"[;,| ]+", as_text(text)[:1000])))
        words = len(_WORD.findall(as_text(text)[:1000]))
        return numbers < 3 and words >= (1 if read[0] == min(block.columns) else 2)


def _is_total(cells: Cells, block: Block) -> bool:
    """By its first word, unless the row also says whose it is: a combination may be named `Total`."""
    for index, cell in enumerate(cells):
        if type(cell) is str and cell[:1].isalpha():
            return bool(_TOTAL.match(cell)) and not _names_a_row(index, cells, block)
        if cell != "" and index in block.columns:
            return False
    return False


def _names_a_row(index: int, cells: Cells, block: Block) -> bool:
    column = block.columns.get(index)
    return bool(column and not column.required and not column.holds_numbers and block.fits(cells))


def _is_dated_signature(cells: Cells, block: Block) -> bool:
    """A year or a telephone number may fall under a column of numbers."""
    first = cells[0] or next((cell for cell in cells if cell != ""), "")
    if type(first) is not str or not _SIGNATURE.match(first):
        return False
    return bool(_SIGNED_BY.fullmatch(first) or not block.fits(cells)) and sum(map(is_numeric, cells)) == 1


def _numbers_the_columns(cells: Cells) -> bool:
    """The row of 1, 2, 3… that forms put under a header."""
    filled = [as_text(cell) for cell in cells if cell != ""]
    return len(filled) > 2 and filled == [str(number) for number in range(1, len(filled) + 1)]
