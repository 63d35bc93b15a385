"""Writes XLSX in which users' text stays text."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import xlsxwriter

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@dataclass(frozen=True)
class SheetColumn:
    title: str
    width: int = 12
    number_format: str = "General"


@dataclass(frozen=True)
class Sheet:
    title: str
    columns: Sequence[SheetColumn]
    rows: Iterable[Sequence[object]]
    above: Sequence[Sequence[object]] = ()
    totals: Sequence[Sequence[object]] = ()


def write_xlsx(title: str, columns: Sequence[SheetColumn], rows: Iterable[Sequence[object]]) -> bytes:
    return write_workbook([Sheet(title, columns, rows)])


def write_workbook(sheets: Iterable[Sheet]) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        for sheet in sheets:
            _write_sheet(book, sheet)
    return output.getvalue()


def _write_sheet(book: Any, sheet: Sheet) -> None:
    page, top = book.add_worksheet(sheet.title), len(sheet.above)
    heading = book.add_format({"bold": True, "bg_color": "#E8EEF4", "text_wrap": True, "valign": "top"})
    plain, bold = (
        [book.add_format({"num_format": c.number_format, "bold": b}) for c in sheet.columns] for b in (False, True)
    )

    def write(line: int, row: Sequence[object], formats: Sequence[Any]) -> None:
        for index, value in enumerate(row):
            if isinstance(value, int | float | Decimal):
                page.write_number(line, index, value, formats[index])
            elif value is not None:
                page.write_string(line, index, str(value), formats[index])

    for index, column in enumerate(sheet.columns):
        page.set_column(index, index, column.width, plain[index])
    for line, row in enumerate(sheet.above):
        write(line, row, plain if line else bold)
    write(top, [column.title for column in sheet.columns], [heading] * len(sheet.columns))
    last = top
    for last, row in enumerate(sheet.rows, start=top + 1):
        write(last, row, plain)
    for line, row in enumerate(sheet.totals, start=last + 1):
        write(line, row, bold)
    page.set_row(top, 32)
    page.freeze_panes(top + 1, 0)
    page.autofilter(top, 0, last, len(sheet.columns) - 1)
    page.set_landscape()
    page.fit_to_pages(1, 0)
