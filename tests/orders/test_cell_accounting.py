"""Every cell that holds something is used, or is named as passed over, or the file is refused."""

import io
import random
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt

from catalog.codes import Basis
from design.checking import check_member
from gofro.core.errors import InputError
from orders.export import order_data
from orders.force_tables import read_force_table, with_forces
from orders.imported_cases import parse_cases
from orders.order_file import order_from_data, read_order
from orders.pricing.prices import example_prices, prices_xlsx, read_prices
from orders.resolve import resolve_member
from orders.schema import MemberSpec
from production.quality.measurements import read_measurements
from tests.factories import DATA, STEELS, fields

HEAD = "Марка;Тип;Профиль;Кол-во;Длина, м;Mx, кН·м;Q, кН\n"
B1, B2 = "Б1;балка;WTB 1000-250х12;12;9;100;20\n", "Б2;балка;WTB 1000-250х12;8;6;50;-\n"
SAP = "Frame,Station,OutputCase,CaseType,StepType,P,V2,M2,M3\nText,m,Text,Text,Text,KN,KN,KN-m,KN-m\n"


def read(content):
    return read_order(content.encode() if isinstance(content, str) else content, "a.xlsx", STEELS)


def notes(order):
    return " ".join(map(str, order.notes))


def saved(book):
    book.save(output := io.BytesIO())
    return output.getvalue()


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (HEAD + B1 + B2 + "Итого;;;20;156;;", "agrees"),
        (HEAD + B1 + "Итого;;;12\nПрогоны\n" + B2 + "Итого;;;8\nВсего: 20 шт.", "Row 6 is a total, and agrees"),
        (HEAD + B1 + B2 + "\nСоставил;;Иванов;;12.03.2026\nПроверил ______", "Иванов"),
        (HEAD + B1 + "Б2;то же;-//-;8;6;50;0", ""),
        (HEAD + "---;---;---;-;-;-;-\n" + B1 + B2, "Row 2 was not read"),
        (HEAD.replace("Тип", "Наименование") + B1.replace("балка", "Балка покрытия") + B2, ""),
    ],
)
def test_what_estimators_add_changes_nothing(text, note):
    assert order_data(read(text)) == order_data(read(HEAD + B1 + B2))
    assert note in notes(read(text))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEAD + B1 + B2 + "Итого;;;32", "total is 32, but the rows above it add up to 20"),
        (HEAD + B1 + B1, "row 3.* also in row 2"),
        (HEAD + B1 + B1.replace(";100;", ";90;") + "Итого;;;24", "row 3.* also in row 2"),
        (HEAD + B1 + "Б2\n", "row 3.*empty"),
        (HEAD + B1 + B2.replace(";", ","), "row 3"),
        (HEAD + B1.replace(";12;", ";-;"), "at least 1"),
        (HEAD.replace("Тип", "Тпи") + B1 + HEAD + B2, "row 2.*no whole header"),
        (HEAD.strip() + ";Металл\n" + B1.strip() + ";С345", "«Металл».*«Сталь»"),
        ("Марка;Тип;Длина, м;F, кН\nБ1;балка;9;50", "local force"),
        (HEAD.strip() + ";Сталь\n" + B1.strip() + ";Ст3сп5", "row 2.*chemistry.*С255"),
    ],
)
def test_doubts_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_blank_quantity_is_named():
    assert "«Кол-во» is blank, so its default is taken, for: Б1" in notes(read(HEAD + B1.replace(";12;", ";;")))


def test_a_stray_cell_never_vanishes():
    chance, text = random.Random(1), "Склад\n" + HEAD + B1 + "\n" + B2 + "\n\n"
    for _ in range(150):
        rows = [(line.split(";") + [""] * 10)[:10] for line in text.splitlines()]
        row, column = chance.choice([(r, c) for r in range(len(rows)) for c in range(10) if not rows[r][c] and r != 1])
        rows[row][column] = stray = chance.choice(["777", "С390", "уточнить нагрузку", "#REF!"])
        try:
            order = read("\n".join(map(";".join, rows)))
        except InputError:
            continue
        assert stray in notes(order), (row, column)


def test_a_formula_that_its_writer_saved_as_zero_has_no_value():
    with xlsxwriter.Workbook(output := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEAD.strip().split(";"))
        sheet.write_row(1, 0, ["Б1", "балка", "WTB 1000-250х12", 12, 9, "=50*2", 20])
    with pytest.raises(InputError, match="F2 holds a formula"):
        read(output.getvalue())


def xls(quantity):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Лист1")
    for row, cells in enumerate([("Марка", "Тип", "Длина, м", "Кол-во"), ("Б1", "балка", 9), ("Б2", "балка", 6)]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    sheet.write_merge(1, 2, 3, 3, quantity)
    sheet.row(2).hidden = True
    return saved(book)


def ods(quantity):
    def row(*cells, about="", last=""):
        texts = "".join(f"<t:table-cell><x:p>{cell}</x:p></t:table-cell>" for cell in cells)
        return f"<t:table-row {about}>{texts}{last}</t:table-row>"

    names = {"o": "office", "t": "table", "x": "text"}
    spaces = " ".join(f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for key, name in names.items())
    rows = row("Марка", "Тип", "Длина, м", "Кол-во")
    rows += row("Б1", "балка", 9, last=f'<t:table-cell t:number-rows-spanned="2" {quantity}/>')
    rows += row("Б2", "балка", 6, about='t:visibility="collapse"', last="<t:covered-table-cell/>")
    rows += row(about='t:number-rows-repeated="1048000"', last='<t:table-cell t:number-columns-repeated="1024"/>')
    with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", f"<o:document-content {spaces}><t:table>{rows}</t:table></o:document-content>")
    return output.getvalue()


@pytest.mark.parametrize(
    ("write", "six", "formula"),
    [(xls, 6, xlwt.Formula("2*3")), (ods, 'o:value-type="float" o:value="6"', 't:formula="of:=2*3"')],
)
def test_xls_and_ods_show_merges_hidden_rows_and_formulas(write, six, formula):
    order = read(write(six))
    assert [member.quantity for member in order.members] == [6, 6]
    assert "Hidden rows were read with the rest: 3" in notes(order)
    with pytest.raises(InputError, match="D2 holds a formula"):
        read(write(formula))


def test_rows_are_counted_over_all_sheets():
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet()):
        sheet["A1"], sheet["A250000"] = "Марка", 1
    with pytest.raises(InputError, match="over the limit"):
        read(saved(book))


def test_a_price_formatted_as_a_percent_and_a_remark():
    book = openpyxl.load_workbook(io.BytesIO(prices_xlsx(example_prices())))
    (vat,) = (row[1] for row in book.active.iter_rows() if row[0].value == "vat_percent")
    vat.value, vat.number_format = 0.2, "0%"
    book.active.append(["Цены без доставки"])
    prices = read_prices(saved(book), "p.xlsx")
    assert prices["vat_percent"] == 20
    assert "без доставки" in notes(prices) and "notes" not in prices.as_json()


def test_a_dash_is_no_reading_and_an_error_is_refused():
    text = (DATA / "measurements.csv").read_text(encoding="utf-8")
    assert read_measurements(text.replace("9003", "—").encode())[0][0].value is None
    with pytest.raises(InputError, match="E2 holds the error"):
        read_measurements(text.replace("9003", "#DIV/0!").encode())


@pytest.mark.parametrize(("typed", "grade"), [("Ст3сп", "С255"), ("Ст3пс", "С245"), ("09Г2С", "С345")])
def test_a_chemistry_is_refused_in_a_file_and_flagged_in_a_stored_member(typed, grade):
    with pytest.raises(InputError, match=f"strength class: {grade}"):
        order_from_data({"members": [fields(flange_steel=typed)]}, STEELS)
    stored = resolve_member(MemberSpec.model_validate(fields(flange_steel=typed)), "snip", STEELS)
    assert f"«{typed}» is assumed to be {grade}" in " ".join(map(str, check_member(stored, Basis()).warnings))


def imported(table, *cases, factored=False, **changes):
    order = order_from_data({"members": [fields(**changes)]}, STEELS)
    loaded = with_forces(
        order, *read_force_table(table.encode()), {"1": "Б1"}, factored=factored, cases=parse_cases(cases)
    )
    return loaded.members[0].spec.forces


def sap(case, kind, step="", moment=100, stations=(0, 3, 6)):
    return "".join(f"1,{x},{case},{kind},{step},0,10,0,{moment if x == 3 else 0}\n" for x in stations)


@pytest.mark.parametrize(
    "table",
    [
        "№ элем;№ сечен;N (т);My (т*м);Qz (т);№ загруж\n1;1;1;2;3;1",
        "Элемент;Сечение;Загружение;N, т;My, т*м;Qz, т\n1;1;1;2;3;1",
        "Bar/Node/Case;FX (kN);FZ (kN);MY (kNm)\n1/ 1/ 2;1;2;3",
        SAP + sap("C1", "Combination") + sap("MODAL", "LinModal", "Mode"),
    ],
)
def test_every_programs_load_cases_and_modes_are_refused(table):
    with pytest.raises(InputError, match="not design combinations"):
        imported(table)
    assert imported(table, factored=True)


def test_cases_are_left_out_or_added_only_where_that_is_sound():
    table = SAP + sap("D", "LinStatic") + sap("MODAL", "LinModal", "Mode")
    assert max(row.mx_knm for row in imported(table, "D=dead:1.1", "MODAL=skip")) == 110
    with pytest.raises(InputError, match="cannot be combined"):
        imported(table, "D=dead:1.1", "MODAL Mode=live:1")
    with pytest.raises(InputError, match="no row at station «3» for «L»"):
        imported(SAP + sap("D", "LinStatic") + sap("L", "LinStatic", stations=(0, 6)), "D=dead:1", "L=live:1")
    grouped = SAP + sap("A", "LinStatic") + sap("B", "LinStatic", moment=50)
    assert max(row.mx_knm for row in imported(grouped, "A=live:1:g", "B=live:1:g")) == 100


def test_a_combination_may_be_named_total():
    assert max(row.mx_knm for row in imported(SAP + sap("Total", "Combination"))) == 100


def test_stations_are_kept_only_where_they_are_known():
    whole = SAP + sap("C1", "Combination")
    assert [(row.name, row.x_mm) for row in imported(whole)] == [("C1", 0), ("C1", 3000), ("C1", 6000)]
    assert {row.x_mm for row in imported(whole, length_mm=9000)} == {None}
    assert {row.x_mm for row in imported(whole, openings=[{"x_mm": 1500, "diameter_mm": 300}])} == {None}
    assert all(row.envelope for row in imported(SAP + sap("ENV", "Combination", "Max")))
