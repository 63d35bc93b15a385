"""Finds a header, of one row or of several."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gofro.core.tables.cells import DASHES, HEADER_SEARCH_ROWS, Cells, Merge, as_text, is_numeric
from gofro.core.tables.columns import Heading, Headings
from gofro.core.tables.units import SCALED, Quantity, unit_factor, unit_readings

__all__ = ["Header", "as_text", "find_header", "header_at", "is_numeric", "spans_of"]

_NO_UNIT = {*DASHES, "Text", "Unitless"}  # the words are SAP2000's
_TALLEST = 3
_WIDEST = 500
_GROUP_UNITS = re.compile(r"[^0-9,(\[]+(?:[,(\[]| в | у | in )([^0-9]+)")
_UNFACTORED = re.compile(r"норматив|характеристич|unfactored|characteristic|\bSLS\b", re.IGNORECASE)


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
        return Header(self.first_row, self.last_row, texts, headings.match_row(texts))


def find_header(rows: list[Cells], headings: Headings, merges: Sequence[Merge] = ()) -> Header:
    """The likeliest header among a sheet's first rows."""
    spans = spans_of(merges)
    found = (header_at(rows, index, headings, spans) for index in range(min(len(rows), HEADER_SEARCH_ROWS)))
    return max([Header(0, 0, [], []), *found], key=lambda header: (header.merit, header.first_row - header.last_row))


def spans_of(merges: Sequence[Merge]) -> dict[tuple[int, int], int]:
    """The last column of each merge, by the row and column that it starts at."""
    return {(merge.top, merge.left): merge.right for merge in merges}


def header_at(rows: list[Cells], index: int, headings: Headings, spans: Mapping[tuple[int, int], int]) -> Header:
    """The best header that starts at a row. It takes in the rows below only if they add to it."""
    if sum(map(is_numeric, rows[index][:_WIDEST])) > 1:
        return Header(index, index, [], [])
    texts = [as_text(cell) for cell in rows[index][:_WIDEST]]
    best = Header(index, index, texts, headings.match_row(texts))
    for last in range(index + 1, min(index + _TALLEST, len(rows)) if any(texts) else 0):
        lower = [as_text(cell) for cell in rows[last][:_WIDEST]]
        if not any(lower) or any(map(is_numeric, lower)):
            break
        ends = {left: spans[index, left] for left in range(len(texts)) if (index, left) in spans}
        texts = _stacked_row(texts, lower, ends, headings)
        taller = Header(index, last, texts, headings.match_row(texts))
        if taller.keys and (taller.merit > best.merit or _only_completes(taller, best, lower)):
            best = taller
    return best


def _only_completes(taller: Header, best: Header, lower: list[str]) -> bool:
    """The lower row divides only columns that are not read, as `Mass` into `each` and `all`."""
    filled = [index for index, text in enumerate(lower) if text]
    return taller.merit == best.merit and len(filled) > 1 and not any(taller.headings[index] for index in filled)


def _stacked_row(upper: list[str], lower: list[str], ends: Mapping[int, int], headings: Headings) -> list[str]:
    """A group's title stands over its merged cells or, with no merge, over the blanks to its right."""
    width = max(len(upper), len(lower))
    upper, lower = (row + [""] * (width - len(row)) for row in (upper, lower))
    texts, group, group_end = [], "", -1
    for index, (above, below) in enumerate(zip(upper, lower, strict=True)):
        if above:
            first_below = headings.match(below)
            is_title = first_below and not first_below.column.quantity
            group, group_end = "" if is_title or not below else above, ends.get(index, width)
        elif index > group_end or not below:
            group = ""
        texts.append(_stacked(above or group, below, headings, inherited=not above))
    return texts


def _stacked(upper: str, lower: str, headings: Headings, *, inherited: bool) -> str:
    """One header from two rows: a name over its unit, or a group's title over a name."""
    if not upper or not lower or lower in _NO_UNIT:
        return lower if inherited or not upper else upper
    both = f"{upper}, {lower.strip('()[]')}"
    whole, own = headings.match(both), headings.match(lower)
    is_unit = lower.islower() and any(unit_readings(quantity, lower) for quantity in Quantity)
    if whole and (whole.factor or not whole.unit) and not (inherited and own):
        return both
    # A title that changes what the numbers mean stays in the header, which is then not recognised.
    if not own or is_unit or (own.column.quantity and (SCALED.search(upper) or _UNFACTORED.search(upper))):
        return both
    group_units = _GROUP_UNITS.fullmatch(upper)
    if own.column.quantity and not own.unit and group_units:
        listed = (unit.strip(" )]") for unit in re.split("[,;]", group_units[1]))
        fitting = [unit for unit in listed if unit_factor(own.column.quantity, unit)]
        if len(fitting) == 1:
            return f"{lower}, {fitting[0]}"
    return lower
