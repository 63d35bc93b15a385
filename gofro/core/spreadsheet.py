"""Writes XLSX in which users' text stays text."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

import xlsxwriter

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@dataclass(frozen=True)
class SheetColumn:
    title: str
    width: int = 12
    number_format: str = "General"


def write_xlsx(title: str, columns: Sequence[SheetColumn], rows: Iterable[Sequence[object]]) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet(title)
        heading = book.add_format({"bold": True, "bg_color": "#E8EEF4", "text_wrap": True, "valign": "top"})
        for index, column in enumerate(columns):
            sheet.set_column(index, index, column.width, book.add_format({"num_format": column.number_format}))
            sheet.write_string(0, index, column.title, heading)
        line = 0
        for line, row in enumerate(rows, start=1):
            for index, value in enumerate(row):
                if isinstance(value, int | float | Decimal):
                    sheet.write_number(line, index, value)
                elif value is not None:
                    sheet.write_string(line, index, str(value))
        sheet.set_row(0, 32)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, line, len(columns) - 1)
    return output.getvalue()
