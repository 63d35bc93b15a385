"""From a file's bytes to rows of cells."""

import csv
import io
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass

from gofro.core.decoding import decode
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from gofro.core.limits import MAX_CELLS, MAX_ROWS, MAX_UNPACKED_BYTES, check_file_size
from gofro.core.spelling import tidy

HEADER_SEARCH_ROWS = 60
_SEPARATORS = ";\t,|"
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CELL_REFERENCE = re.compile(rb"""<(?:\w+:)?c [^>]*?r=["']([A-Z]{1,3})(\d+)""")
_WIDE = re.compile(rb"""r=["'][A-Z]{2}""")
_LONG = re.compile(rb"""r=["'][A-Z](?:[4-9][0-9]{5}|[0-9]{7})""")

Cells = list[object]


@dataclass(frozen=True)
class Grid:
    rows: list[Cells]
    sheet: str = ""
    separator: str = ""


def _tidy(cell: str) -> str:
    return " ".join(cell.split()) if cell.isascii() else tidy(cell)


def read_grids(content: bytes, header_score: Callable[[list[Cells]], tuple[int, ...]]) -> list[Grid]:
    """One grid for a text file, one per visible sheet for a workbook."""
    check_file_size(len(content))
    if content.startswith((_ZIP, _OLE)):
        return _workbook_grids(content)
    return [_text_grid(decode(content), header_score)]


def too_many_rows() -> InputError:
    return InputError(Text("The table is over the limit of %(limit)s rows.", limit=MAX_ROWS))


def _text_grid(text: str, header_score: Callable[[list[Cells]], tuple[int, ...]]) -> Grid:
    if declared := re.match(r'"?sep=(.)"?[;,\t]*(?=[\r\n])', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        # The separator is the one under which a header appears: counting marks is misled by decimal commas.
        head = text[:65536]
        separator = max(_SEPARATORS, key=lambda mark: header_score(_split(head, mark, strict=False)))
    return Grid(_split(text, separator, strict=True), separator=separator)


def _split(text: str, separator: str, *, strict: bool) -> list[Cells]:
    # Spaces between a closing quote and the separator are padding, which the strict parser would refuse.
    text = re.sub(rf'" +(?=[{re.escape(separator)}\r\n])', '"', text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=strict)
    rows: list[Cells] = []
    try:
        for row in reader:
            rows.append([_tidy(cell) for cell in row])
            if len(rows) > 2 * MAX_ROWS + HEADER_SEARCH_ROWS:
                raise too_many_rows()
    except csv.Error:
        if strict:
            raise InputError(
                Text("A quotation mark is not closed, or a cell is too long."),
                Text("row %(number)s", number=len(rows) + 1),
            ) from None
    return rows


def _workbook_grids(content: bytes) -> list[Grid]:
    import python_calamine as calamine

    try:
        if content.startswith(_ZIP):
            _refuse_huge_archive(content)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        grids = []
        for sheet in book.sheets_metadata:
            if sheet.visible == calamine.SheetVisibleEnum.Visible and sheet.typ == calamine.SheetTypeEnum.WorkSheet:
                rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                cells: list[Cells] = [[_tidy(c) if type(c) is str else c for c in row] for row in rows]
                grids.append(Grid(cells, sheet=sheet.name))
        return grids
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # A panic in calamine's Rust code is not an Exception.
        raise InputError(
            Text("The spreadsheet cannot be opened: it is damaged, has a password, or is not XLSX, XLS or ODS.")
        ) from None


def _refuse_huge_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                Text("The spreadsheet unpacks to more than %(limit)s MB.", limit=MAX_UNPACKED_BYTES // 2**20)
            )
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                _refuse_huge_sheet(archive.read(name))


def _refuse_huge_sheet(xml: bytes) -> None:
    """calamine allocates the whole rectangle, so one stray cell in the far corner would exhaust memory."""
    if not (_WIDE.search(xml) or _LONG.search(xml)):
        return
    references = _CELL_REFERENCE.findall(xml)
    if not references:
        return
    last_column = max({letters for letters, _ in references}, key=lambda letters: (len(letters), letters))
    width = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(last_column)))
    if width * max(int(row) for _, row in references) > MAX_CELLS:
        raise InputError(Text("A sheet is over the limit of %(limit)s cells.", limit=MAX_CELLS))
