"""An XLSB is accounted for as an XLSX is. The records are written here from [MS-XLSB]."""

import io
import struct
import zipfile

import pytest

from gofro.core.errors import InputError
from gofro.core.tables.cells import Merge
from gofro.core.tables.workbooks import parse_workbook
from orders.order_file import read_order
from tests.factories import STEELS

RELATIONS = '<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin"/></Relationships>'
PERCENT, STRUCK = 1, 2


def varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def record(kind, body=b""):
    return varint(kind) + varint(len(body)) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def cell(column, value, style=0):
    place = struct.pack("<II", column, style)
    if value == "#REF!":
        return record(3, place + b"\x17")
    return record(6, place + wide(value)) if isinstance(value, str) else record(5, place + struct.pack("<d", value))


def row(index, *values, hidden=False, style=0):
    head = record(0, struct.pack("<IIHBBBI", index, 0, 300, 0, 0x10 * hidden, 0, 0))
    return head + b"".join(cell(column, value, style) for column, value in enumerate(values) if value is not None)


def xlsb(rows, after=b""):
    sheet = record(129) + record(148, struct.pack("<4I", 0, 2, 0, 4)) + record(145) + rows + record(146) + after
    book = record(156, struct.pack("<II", 0, 1) + wide("rId1") + wide("Лист1")) + record(144) + record(132)
    fonts = record(43, struct.pack("<HH", 220, 0)) + record(43, struct.pack("<HH", 220, 8))
    styles = b"".join(record(47, struct.pack("<HHH10x", 0, *pair)) for pair in ((0, 0), (9, 0), (0, 1)))
    with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        archive.writestr("xl/workbook.bin", book)
        archive.writestr("xl/_rels/workbook.bin.rels", RELATIONS)
        archive.writestr("xl/styles.bin", fonts + record(617, struct.pack("<I", 3)) + styles + record(618))
        archive.writestr("xl/worksheets/sheet1.bin", sheet + record(130))
    return output.getvalue()


HEAD = row(0, "Марка", "Тип", "Длина, м", "Кол-во", "Mx, тс·м")


def test_an_order_with_a_merged_cell_and_a_hidden_row():
    rows = HEAD + row(1, "Б1", "балка", 9, 4, 10) + row(2, "Б2", "балка", 6, None, 2, hidden=True)
    order = read_order(xlsb(rows, record(176, struct.pack("<4I", 1, 2, 3, 3))), "a.xlsb", STEELS)
    read = [(member.length, member.quantity, member.spec.forces[0].mx_knm) for member in order.members]
    assert read == [(9000, 4, 98.0665), (6000, 4, 19.6133)]
    assert "Hidden rows were read with the rest: 3." in map(str, order.notes)


def test_an_error_is_no_blank():
    with pytest.raises(InputError, match="D2 holds the error «#REF!»"):
        read_order(xlsb(HEAD + row(1, "Б1", "балка", 9, "#REF!", 10)), "a.xlsb", STEELS)


def test_what_the_sheet_shows_besides_values():
    hidden_column = record(60, struct.pack("<4IH", 1, 1, 2000, 0, 1))
    rows = row(0, 0.2, 1, style=PERCENT) + row(1, "a", "b", style=STRUCK)
    [grid] = parse_workbook(xlsb(rows, hidden_column + record(176, struct.pack("<4I", 0, 1, 0, 0))))
    assert grid.rows == [["20%", "100%"], ["a", "b"]]
    assert (grid.struck_rows, grid.hidden_columns, grid.merges) == ({1}, {1}, [Merge(0, 0, 1, 0)])


@pytest.mark.parametrize(
    ("rows", "cause"),
    [(row(1_000_000) + cell(16_000, 1), "limit"), (row(1, "Б1") + record(16, struct.pack("<Id", 0, 5)), "cannot be")],
)
def test_a_far_cell_or_one_that_would_be_lost_is_refused(rows, cause):
    with pytest.raises(InputError, match=cause):
        parse_workbook(xlsb(HEAD + rows))
