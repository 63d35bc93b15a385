"""XLSB. calamine gives the values; the sheet's records give what calamine would turn into blanks."""

import io
import posixpath
import struct
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

import python_calamine as calamine

from gofro.core.tables.cells import Budget, Grid, Merge, Unreadable, is_percent_format, percent_cell, text_cell
from gofro.core.tables.workbooks.xlsx import sheet_values

# The records' numbers, from [MS-XLSB].
_ROW, _FONT, _FORMAT, _STYLE, _COLUMNS, _RICH_TEXT, _SHEET, _MERGE, _CELL_STYLES = 0, 43, 44, 47, 60, 62, 156, 176, 617
_ERROR_CELLS = (3, 11)
_CELLS = (*range(2, 12), _RICH_TEXT)
_CELLS_WITH_NO_COLUMN = range(13, 19)
_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}
_BUILT_IN_PERCENTS = (9, 10)
_LAST_COLUMN = 16_384


def read_xlsb(content: bytes, archive: ZipFile, budget: Budget) -> list[Grid]:
    paths, (percent, struck) = _sheet_paths(archive), _styles(archive)
    book, grids = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content)), []
    for about in book.sheets_metadata:
        if about.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        if about.visible != calamine.SheetVisibleEnum.Visible:
            grids.append(Grid([], about.name, hidden=True))
            continue
        stream = archive.read(paths[about.name])
        height, width = _extent(stream)
        Budget().spend(height, height * width)
        grid = Grid(sheet_values(book.get_sheet_by_name(about.name), budget), about.name)
        known_height, known_width = len(grid.rows), max(map(len, grid.rows), default=0)
        budget.spend(max(height - known_height, 0), max(height * width - known_height * known_width, 0))
        grid.rows.extend([] for _ in range(height - known_height))
        for cells in grid.rows:
            cells.extend([""] * (width - len(cells)))
        _mark(grid, stream, percent, struck)
        grids.append(grid)
    return grids


def _records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    position = 0
    while position < len(stream):
        kind, position = _varint(stream, position)
        size, position = _varint(stream, position)
        yield kind, stream[position : position + size]
        position += size


def _varint(stream: bytes, position: int) -> tuple[int, int]:
    value = 0
    for index, byte in enumerate(stream[position : position + 4]):
        value |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            return value, position + index + 1
    raise ValueError("A record is cut short")


def _word(body: bytes, position: int = 0) -> int:
    return int.from_bytes(body[position : position + 4], "little")


def _text(body: bytes, position: int) -> tuple[str, int]:
    """The text, and the position after it."""
    letters = _word(body, position)
    end = position + 4 + (0 if letters == 0xFFFFFFFF else 2 * letters)
    return body[position + 4 : end].decode("utf-16-le"), end


def _sheet_paths(archive: ZipFile) -> dict[str, str]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.bin.rels"))
    targets = {one.get("Id"): posixpath.join("/xl", one.get("Target", "")) for one in relations}
    paths = {}
    for kind, body in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET:
            relation, end = _text(body, 8)
            paths[_text(body, end)[0]] = posixpath.normpath(targets.get(relation, "")).lstrip("/")
    return paths


def _styles(archive: ZipFile) -> tuple[set[int], set[int]]:
    """Those that show a percent, and those that are struck out."""
    percents, struck_fonts, styles = set(_BUILT_IN_PERCENTS), list[bool](), list[tuple[int, ...]]()
    stream = archive.read("xl/styles.bin") if "xl/styles.bin" in archive.namelist() else b""
    for kind, body in _records(stream):
        if kind == _FORMAT and is_percent_format(_text(body, 2)[0]):
            percents.add(struct.unpack_from("<H", body)[0])
        elif kind == _FONT:
            struck_fonts.append(bool(body[2] & 0x08))
        elif kind == _CELL_STYLES:
            styles.clear()  # Those before it are named styles, which cells do not point at.
        elif kind == _STYLE:
            styles.append(struct.unpack_from("<HH", body, 2))
    return (
        {index for index, (number_format, _) in enumerate(styles) if number_format in percents},
        {index for index, (_, font) in enumerate(styles) if any(struck_fonts[font : font + 1])},
    )


def _extent(stream: bytes) -> tuple[int, int]:
    """Known before calamine allocates the whole rectangle."""
    row = height = width = 0
    for kind, body in _records(stream):
        if kind == _ROW:
            row = _word(body)
        elif kind in _CELLS:
            height, width = max(height, row + 1), max(width, _word(body) + 1)
        elif kind in _CELLS_WITH_NO_COLUMN:
            raise ValueError("calamine would leave this cell out")
    return height, width


def _mark(grid: Grid, stream: bytes, percent: set[int], struck: set[int]) -> None:
    row = 0
    for kind, body in _records(stream):
        if kind == _ROW:
            row = _word(body)
            if body[11] & 0x10:
                grid.hidden_rows.add(row)
        elif kind == _COLUMNS and body[16] & 0x01:
            grid.hidden_columns.update(range(_word(body), min(_word(body, 4) + 1, _LAST_COLUMN)))
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            grid.merges.append(Merge(top, left, bottom, right))
        elif kind in _CELLS:
            cells, column, style = grid.rows[row], _word(body), _word(body, 4) & 0xFFFFFF
            if kind in _ERROR_CELLS:
                cells[column] = Unreadable(_ERRORS.get(body[8], "#N/A"))
            elif kind == _RICH_TEXT:
                cells[column] = text_cell(_text(body, 9)[0])
            elif style in percent and isinstance(value := cells[column], int | float):
                cells[column] = percent_cell(value)
            if style in struck:
                grid.struck_rows.add(row)
