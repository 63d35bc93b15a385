"""XLSX. calamine gives the values; the sheet's XML gives what calamine would turn into blanks."""

import io
import posixpath
import re
from dataclasses import dataclass
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

import python_calamine as calamine

from gofro.core.tables.cells import (
    Budget,
    Cells,
    Grid,
    Merge,
    Unreadable,
    is_percent_format,
    percent_cell,
    text_cell,
    text_of_format,
)

_REFERENCE = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]+)")
_CELL_REFERENCE = re.compile(rb"""<(?:\w+:)?c [^>]*?r=["']([A-Z]{1,3})(\d+)""")
_WIDE = re.compile(rb"""r=["'][A-Z]{2}""")
_LONG = re.compile(rb"""r=["'][A-Z](?:[4-9][0-9]{5}|[0-9]{7})""")
# A sheet with none of these holds plain values, and is spared the slower walk.
_SIGNS = (b'"e"', b"'e'", b"<f", b":f>", b":f ", b":f/", b'hidden="1', b'hidden="t', b"hidden='", b"mergeCell", b"\0")
_TRUE = ("1", "true")
_BUILT_IN_PERCENTS = {"9", "10"}
_LAST_COLUMN = 16_384


@dataclass(frozen=True)
class _Styles:
    percent: set[str]
    struck: set[str]
    units: dict[str, str]


def read_xlsx(content: bytes, archive: ZipFile, budget: Budget) -> list[Grid]:
    workbook = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    paths, styles = _sheet_paths(archive, workbook), _styles(archive)
    # A program that cannot calculate saves 0 for every formula, and asks for the book to be calculated on opening.
    uncalculated = any(one.get("fullCalcOnLoad") in _TRUE for one in workbook.iterfind("{*}calcPr"))
    book, grids = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content)), []
    for about in book.sheets_metadata:
        if about.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        if about.visible != calamine.SheetVisibleEnum.Visible:
            grids.append(Grid([], about.name, hidden=True))
            continue
        xml = archive.read(paths[about.name])
        _refuse_far_cell(xml)
        is_styled = styles.percent or styles.struck or styles.units
        needs_walk = is_styled or any(sign in xml for sign in _SIGNS) or b'ht="0"' in xml
        xml = xml if needs_walk else b""
        grid = Grid(sheet_values(book.get_sheet_by_name(about.name), budget), about.name)
        if needs_walk:
            _Walk(grid, styles, uncalculated, budget).run(xml)
        grids.append(grid)
    return grids


def sheet_values(sheet: calamine.CalamineSheet, budget: Budget) -> list[Cells]:
    last_row, last_column = sheet.end or (-1, -1)
    budget.spend(last_row + 1, (last_row + 1) * (last_column + 1))
    rows: list = sheet.to_python(skip_empty_area=False)
    tidied: dict[str, object] = {}
    for row in rows:
        for index, cell in enumerate(row):
            if type(cell) is str:
                if cell not in tidied:
                    tidied[cell] = text_cell(cell)
                row[index] = tidied[cell]
    return rows


def _sheet_paths(archive: ZipFile, workbook: ElementTree.Element) -> dict[str, str]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {one.get("Id"): posixpath.join("/xl", one.get("Target", "")) for one in relations}
    stored = {name.lower(): name for name in archive.namelist()}
    paths = {}
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        relation = next(value for name, value in sheet.items() if name.endswith("}id"))
        paths[sheet.get("name", "")] = stored.get(posixpath.normpath(targets[relation]).lstrip("/").lower(), "")
    return paths


def _styles(archive: ZipFile) -> _Styles:
    if "xl/styles.xml" not in archive.namelist():
        return _Styles(set(), set(), {})
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = root.findall("{*}numFmts/{*}numFmt")
    texts = {one.get("numFmtId"): text_of_format(one.get("formatCode", "")) for one in formats}
    percents = {one.get("numFmtId") for one in formats if is_percent_format(one.get("formatCode", ""))}
    struck_fonts = {
        str(index)
        for index, font in enumerate(root.iterfind("{*}fonts/{*}font"))
        if any(strike.get("val", "1") in _TRUE for strike in font.iterfind("{*}strike"))
    }
    styles = {str(index): style for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))}
    return _Styles(
        {key for key, style in styles.items() if style.get("numFmtId") in percents | _BUILT_IN_PERCENTS},
        {key for key, style in styles.items() if style.get("fontId") in struck_fonts},
        {key: text for key, style in styles.items() if (text := texts.get(style.get("numFmtId")))},
    )


def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _position(reference: str) -> tuple[int, int]:
    found = _REFERENCE.fullmatch(reference.upper())
    if not found:
        raise ValueError(reference)
    return int(found[2]) - 1, _column(found[1])


def _refuse_far_cell(xml: bytes) -> None:
    """calamine allocates the whole rectangle. This names the cause, and stands in where memory has no limit."""
    if not (_WIDE.search(xml) or _LONG.search(xml)):
        return
    columns, height = {b"A"}, 0
    for found in _CELL_REFERENCE.finditer(xml):
        tag_end = xml.index(b">", found.end())
        if xml[tag_end - 1 : tag_end] != b"/":  # A cell that only has a format takes no room.
            columns.add(found[1])
            height = max(height, int(found[2]))
    Budget().spend(0, height * (max(_column(letters.decode()) for letters in columns) + 1))


class _Walk:
    """Marks errors, formulas with no value, percents, merges, and what is hidden or struck out."""

    def __init__(self, grid: Grid, styles: _Styles, uncalculated: bool, budget: Budget) -> None:
        self.grid, self.styles, self.uncalculated, self.budget = grid, styles, uncalculated, budget
        self.row = -1
        self.last_reference = ""
        self.cells_since_reference = 0
        self.cell: dict[str, str] = {}
        self.texts: dict[str, str] = {}
        self.inside = ""

    def run(self, xml: bytes) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.Parse(xml, True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self.cell, self.texts = attributes, {}
            self.cells_since_reference = 0 if "r" in attributes else self.cells_since_reference + 1
            self.last_reference = attributes.get("r", self.last_reference)
        elif tag in ("v", "f", "is"):
            self.inside = tag
            self.texts[tag] = ""
        elif tag == "row":
            self.row = int(attributes["r"]) - 1 if "r" in attributes else self.row + 1
            self.last_reference, self.cells_since_reference = f"A{self.row + 1}", -1
            if attributes.get("hidden") in _TRUE or attributes.get("ht") == "0":
                self.grid.hidden_rows.add(self.row)
        elif tag == "col" and attributes.get("hidden") in _TRUE:
            last = min(int(attributes["max"]), _LAST_COLUMN)
            self.grid.hidden_columns.update(range(max(int(attributes["min"]) - 1, 0), last))
        elif tag == "mergeCell":
            first, _, last_cell = attributes["ref"].partition(":")
            self.grid.merges.append(Merge(*_position(first), *_position(last_cell or first)))

    def _text(self, text: str) -> None:
        if self.inside:
            self.texts[self.inside] += text

    def _end(self, tag: str) -> None:
        self.inside = ""
        if not (self.texts and tag.rpartition(":")[2] == "c"):
            return
        kind, style, value = self.cell.get("t", "n"), self.cell.get("s"), self.texts.get("v", "").strip()
        gives_text = "is" in self.texts or (kind == "str" and "v" in self.texts and not self.uncalculated)
        no_value = (not value and not gives_text) or (self.uncalculated and kind == "n" and value == "0")
        if kind == "e":
            self._put(Unreadable(value or "#N/A"))
        elif "f" in self.texts and no_value:
            self._put(Unreadable(f"={self.texts['f'][:60]}", is_formula=True))
        elif style in self.styles.percent and kind == "n" and value:
            self._put(percent_cell(float(value)))
        elif style in self.styles.units and kind == "n" and value:
            column = _position(self.last_reference)[1] + self.cells_since_reference
            self.grid.shown_units.setdefault(column, {})[self.row] = self.styles.units[style]
        if style in self.styles.struck:
            self.grid.struck_rows.add(self.row)

    def _put(self, cell: object) -> None:
        row, column = _position(self.last_reference)
        column += self.cells_since_reference
        rows = self.grid.rows
        self.budget.spend(max(row + 1 - len(rows), 0), 0)
        rows.extend([] for _ in range(row + 1 - len(rows)))
        self.budget.spend(0, max(column + 1 - len(rows[row]), 0))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = cell
