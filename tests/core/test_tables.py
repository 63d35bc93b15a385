import csv
import datetime
import io
import zipfile
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gofro.core import limits
from gofro.core.errors import InputError
from gofro.core.spreadsheet import SheetColumn, write_xlsx
from gofro.core.tables import Column, Quantity, read_table

COLUMNS = (
    Column("mark", ("Марка", "Mark"), required=True),
    Column("length", ("Длина", "Length"), Quantity.LENGTH, required=True),
    Column("n", ("N",), Quantity.FORCE),
    Column("mx", ("Mx",), Quantity.MOMENT),
)
EXPECTED = [("Б1", 7500, Decimal("-19.6133"), Decimal("9.80665"))]


def read(content):
    table = read_table(content.encode() if isinstance(content, str) else content, COLUMNS)
    return [(row.text("mark"), *(row.number(key) for key in ("length", "n", "mx"))) for row in table.rows]


def workbook(*sheets):
    book, output = openpyxl.Workbook(), io.BytesIO()
    for index, rows in enumerate(sheets):
        sheet = book.create_sheet() if index else book.active
        for row in rows:
            sheet.append(row)
    book.save(output)
    return output.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "Марка;Длина, м;N, тс;Mx, тс*м\nБ1;7,5;-2;1",
        "sep=;\r\nМарка;Длина, м;N, тс;Mx, тс*м\r\nБ1;7,5;−2;1\r\n",
        'Склад 48x108 м\n\nМАРКА\tдлина (мм)\t"N\n(т)"\tМх [т·м]\n\nБ1\t7 500\t-2\t1\nИТОГО\t7500',
        "Марка;Длина;N;Mx\n;см;кгс;тм\nБ1;750;-2000;1",
        "Марка;Длина, м;Усилия;\n;;N, т;Mx, т*м\nБ1;7,5;-2;1",
        "Единицы измерения: т, м\nМарка;Длина;N;Mx\nБ1;7,5;-2;1",
        "mark,length_mm,n_kn,mx_knm\n Б1 , 7500, -19.6133, 9.80665",
        "Марка;Длина, м;N, тс;Mx, тс*м\nМарка;Длина, м;N, тс;Mx, тс*м\nБ1;7,5;-2;1",
    ],
)
def test_layouts_give_one_result(text):
    assert read(text) == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"])
def test_encodings(encoding):
    assert read("Марка;Длина, м;N, тс;Mx, тс*м\nБ1;7,5;-2;1".encode(encoding)) == EXPECTED


def test_a_workbook_with_a_title_and_a_sheet_of_notes():
    content = workbook([["Заметки"]], [["Склад"], [], ["Марка", "Длина, м", "N, тс", "Mx, тс*м"], ["Б1", 7.5, "-2", 1]])
    assert read(content) == EXPECTED
    assert "was not read" in str(read_table(content, COLUMNS).notes[0])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Марка;Длина;N, кН\nБ1;7500;1", "column «Длина»: No unit"),
        ("Склад 48x108 м\nМарка;Длина\nБ1;7,5", "No unit"),
        ("Units: kN, mm\nМарка;Длина;Mx\nБ1;7500;1", "column «Mx»: No unit"),
        ("Марка;Длина, м;N, kip\nБ1;7,5;1", "«kip» is unknown"),
        ("Марка;Длина, м;Mx, кН\nБ1;7,5;1", "does not fit"),
        ("Марка;Длина, м;Mz, кНм\nБ1;7,5;1", "«Mz, кНм».*not recognised"),
        ("Марка;Длина, м;N, кН;N, т\nБ1;7,5;1;2", "repeats column"),
        ("Марка,Длина (м),N (кН)\nБ1,7,5,-2", "row 2: A value stands under no header"),
        ("Марка;Длина, м\nБ1;семь", "row 2, column «Длина, м»: «семь» is not a number"),
        ("Марка;Длина, мм;N, кН\nБ1;7.500;1,5", "ambiguous"),
        ('Марка;Длина, м\n"Б1;7,5\nБ2;8', "quotation mark"),
        ("Марка;N, кН\nБ1;1", "lacks a column: Длина"),
        ("Марка;Длина, м\n", "no rows"),
        ("", "empty"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x01", "not a text file|damaged"),
        (b"PK\x03\x04 broken", "cannot be opened"),
        (workbook([["Марка", "Длина, м"], ["Б1", datetime.date(2026, 5, 7)]]), "holds a date"),
        (workbook(*[[["Марка", "Длина, м"], ["Б1", 7]]] * 2), "Several sheets"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_doubt_is_an_error_that_names_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_column_of_remarks_is_reported_and_passed_over():
    table = read_table("№;Марка;Длина, м;Цвет\n1;Б1;7,5;серый".encode(), COLUMNS)
    assert [str(note) for note in table.notes] == ["Column «№» was not read.", "Column «Цвет» was not read."]


def test_a_small_workbook_that_unpacks_to_a_huge_one_is_refused():
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/a.xml", "w") as entry,
    ):
        for _ in range(limits.MAX_UNPACKED_BYTES // 2**20 + 1):
            entry.write(bytes(2**20))
    with pytest.raises(InputError, match="unpacks to more than"):
        read(packed.getvalue())


def test_one_cell_in_the_far_corner_is_refused():
    book, output = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1000000"] = "Марка", 1
    book.save(output)
    with pytest.raises(InputError, match="cells"):
        read(output.getvalue())


def test_limits_on_size_and_rows():
    with pytest.raises(InputError, match="20 MB"):
        read(bytes(limits.MAX_FILE_BYTES + 1))
    with pytest.raises(InputError, match="200000 rows"):
        read("Mark;Length, m\n" + "a;1\n" * (limits.MAX_ROWS + 1))


@given(
    st.lists(
        st.tuples(st.from_regex(r'[БК][0-9;,"]{1,4}', fullmatch=True), st.decimals(1, 99, places=2)),
        min_size=1,
        max_size=6,
    ),
    st.sampled_from(";,\t"),
    st.sampled_from(".,"),
    st.sampled_from(("utf-8", "utf-16", "cp1251")),
    st.sampled_from((csv.QUOTE_ALL, csv.QUOTE_MINIMAL)),
)
def test_whatever_a_csv_writer_writes_reads_back(rows, separator, mark, encoding, quoting):
    text = io.StringIO()
    lines = [("Марка", "Длина, м"), *((name, str(length).replace(".", mark)) for name, length in rows)]
    csv.writer(text, delimiter=separator, quoting=quoting).writerows(lines)
    assert read(text.getvalue().encode(encoding)) == [(name, length * 1000, None, None) for name, length in rows]


def test_exported_text_is_never_a_formula():
    content = write_xlsx("Sheet", [SheetColumn("=A")], [["=1+1"], ["https://example.com"], [2.5]])
    cells = [row[0] for row in openpyxl.load_workbook(io.BytesIO(content)).active.iter_rows()]
    assert [(cell.value, cell.data_type) for cell in cells] == [
        ("=A", "s"),
        ("=1+1", "s"),
        ("https://example.com", "s"),
        (2.5, "n"),
    ]
