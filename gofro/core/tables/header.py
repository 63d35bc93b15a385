"""Finds the header among a sheet's first rows."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import zip_longest

from gofro.core.tables.columns import Heading, Headings
from gofro.core.tables.grids import HEADER_SEARCH_ROWS, Cells

_NUMERIC = re.compile(r"[-+−]?[0-9][0-9 .,]*")
_NO_UNIT = ("-", "–", "—", "Text", "Unitless")  # the words are SAP2000's


@dataclass(frozen=True)
class Header:
    first_row: int
    last_row: int
    texts: list[str]
    headings: list[Heading | None]

    @property
    def keys(self) -> set[str]:
        return {heading.column.key for heading in self.headings if heading}

    @property
    def merit(self) -> tuple[int, int, int]:
        """Columns recognised, then units found. A row with none of either is a header by its width."""
        units = sum(1 for heading in self.headings if heading and heading.unit)
        return len(self.keys), units, 0 if self.keys else sum(map(bool, self.texts))

    def renamed(self, names: Mapping[int, str], headings: Headings) -> "Header":
        texts = [names.get(index) or text for index, text in enumerate(self.texts)]
        return Header(self.first_row, self.last_row, texts, [headings.match(text) for text in texts])


def as_text(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def is_numeric(cell: object) -> bool:
    return isinstance(cell, int | float) or (isinstance(cell, str) and bool(_NUMERIC.fullmatch(cell)))


def find_header(rows: list[Cells], headings: Headings) -> Header:
    best = Header(0, 0, [], [])
    for index, row in enumerate(rows[:HEADER_SEARCH_ROWS]):
        if sum(map(is_numeric, row)) > 1:
            continue
        upper = [as_text(cell) for cell in row]
        candidates = [Header(index, index, upper, [headings.match(text) for text in upper])]
        below = rows[index + 1] if index + 1 < len(rows) else []
        if len(candidates[0].keys) > 1 and not any(map(is_numeric, below)):
            texts = [_stacked(a, as_text(b), headings) for a, b in zip_longest(upper, below, fillvalue="")]
            candidates.append(Header(index, index + 1, texts, [headings.match(text) for text in texts]))
        best = max(best, *candidates, key=lambda header: header.merit)
    return best


def _stacked(upper: str, lower: str, headings: Headings) -> str:
    """One header from two rows: a name over its unit, or a group's title over a name."""
    if not (upper and lower) or lower in _NO_UNIT:
        return upper or lower
    name_and_unit = headings.match(f"{upper}, {lower}")
    if name_and_unit and name_and_unit.factor:
        return f"{upper}, {lower}"
    return lower if headings.match(lower) else f"{upper}, {lower}"
