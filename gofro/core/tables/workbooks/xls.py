"""XLS, by xlrd: calamine takes the number formats of LIRA-SAPR's own files for dates."""

import io
import re
import struct
from typing import Any

import xlrd

from gofro.core.tables.cells import (
    Budget,
    Grid,
    Merge,
    Unreadable,
    is_percent_format,
    percent_cell,
    text_cell,
    text_of_format,
)

_UNICODE_BIFF = 80
_CYRILLIC_WORD = re.compile("[А-я]{3}")
# A FORMULA record whose result is empty, which xlrd gives as it gives empty text.
_EMPTY_FORMULA = re.compile(rb"\x06\x00..(....)..\x03\x00{5}\xff\xff", re.DOTALL)


def read_xls(content: bytes, budget: Budget) -> list[Grid]:
    book = _open(content, "cp1251")
    if book.biff_version < _UNICODE_BIFF and not _holds_cp1251(book):
        book = _open(content, None)
    empty_formulas = {struct.unpack("<HH", place) for place in _EMPTY_FORMULA.findall(content)}
    return [_grid(book, sheet, empty_formulas, budget) for sheet in book.sheets()]


def _open(content: bytes, encoding: str | None) -> Any:
    return xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, encoding_override=encoding, logfile=io.StringIO()
    )


def _holds_cp1251(book: Any) -> bool:
    """LIRA-SAPR declares the Western code page and writes the Cyrillic one."""
    if book.codepage != 1252:
        return book.codepage in (None, 1251)
    cells = (cell for sheet in book.sheets() for row in range(sheet.nrows) for cell in sheet.row_values(row))
    return any(isinstance(cell, str) and _CYRILLIC_WORD.search(cell) for cell in cells)


def _grid(book: Any, sheet: Any, empty_formulas: set[tuple[Any, ...]], budget: Budget) -> Grid:
    if sheet.visibility:
        return Grid([], sheet.name, hidden=True)
    formats = {key for key, one in book.format_map.items() if is_percent_format(one.format_str or "")}
    percent = {style.xf_index for style in book.xf_list if style.format_key in formats}
    texts = {key: text_of_format(one.format_str or "") for key, one in book.format_map.items()}
    units = {style.xf_index: text for style in book.xf_list if (text := texts.get(style.format_key))}
    struck_fonts = {index for index, font in enumerate(book.font_list) if font.struck_out}
    struck = {style.xf_index for style in book.xf_list if style.font_index in struck_fonts}
    grid = Grid(
        [],
        sheet.name,
        merges=[Merge(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells],
        hidden_rows={index for index, row in sheet.rowinfo_map.items() if row.hidden},
        hidden_columns={index for index, column in sheet.colinfo_map.items() if column.hidden},
    )
    for index in range(sheet.nrows):
        cells = sheet.row(index)
        budget.spend(1, len(cells))
        values = [_value(book, cell, percent) for cell in cells]
        for column, cell in enumerate(cells if empty_formulas and any(values) else ()):
            if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value and (index, column) in empty_formulas:
                values[column] = Unreadable("=", is_formula=True)
        for column, cell in enumerate(cells if units else ()):
            if cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in units:
                grid.shown_units.setdefault(column, {})[index] = units[cell.xf_index]
        if struck and any(cell.xf_index in struck and cell.value != "" for cell in cells):
            grid.struck_rows.add(index)
        grid.rows.append(values)
    return grid


def _value(book: Any, cell: Any, percent: set[int]) -> object:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return percent_cell(cell.value) if cell.xf_index in percent else float(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Unreadable(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        try:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        except (OverflowError, ValueError):
            return Unreadable("###")
    return text_cell(cell.value)
