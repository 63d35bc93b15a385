"""Titles, remarks and other sheets may change what a table's numbers mean."""

import io

import openpyxl
import pytest
import xlwt

from gofro.core.errors import InputError
from orders.force_tables import read_force_table, with_forces
from orders.imported_cases import parse_cases
from orders.order_file import order_from_data, read_order
from production.quality.measurements import inspect_file
from tests.factories import STEELS, fields

BARE = "Марка;Тип;Длина, мм;Mx;Q\n"
HEAD = "Марка;Тип;Длина, мм;Mx, кН·м;Q, кН\n"
B1, B2 = "Б1;балка;9000;10;5\n", "Б2;балка;6000;10;5\n"
IN_TONNES = (98.0665, 49.03325)
COUNTED = "Марка;Тип;Длина, мм;Кол-во\n"
LIRA = "№ элем;№ сечен;N (кН);My (кН*м);Qz (кН)\n"
ROBOT = "Bar/Node/Case;FX (kN);FZ (kN);MY (kNm)\n"
TWO_CASES = "Усилия. Загружение 1\n" + LIRA + "1;1;0;10;5\nЗагружение 2\n1;1;0;20;5\n"


def workbook(*sheets, merged=""):
    book = openpyxl.Workbook()
    for index, text in enumerate(sheets):
        sheet = book.create_sheet() if index else book.active
        for line in text.splitlines():
            sheet.append([int(cell) if cell.isdigit() else cell or None for cell in line.split(";")])
    if merged:
        book.active.merge_cells(merged)
    book.save(output := io.BytesIO())
    return output.getvalue()


def read(content):
    return read_order(content.encode() if isinstance(content, str) else content, "a.csv", STEELS)


def forces(content, **options):
    order = order_from_data({"members": [fields(mark="Б1")]}, STEELS)
    table = read_force_table(content.encode() if isinstance(content, str) else content)
    return with_forces(order, *table, {"1": "Б1"}, **options).members[0].spec.forces


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Усилия в тс, моменты в тс·м\n" + BARE + B1, IN_TONNES),
        ("Моменты: тс·м; Силы: кН\n" + BARE + B1, (98.0665, 5)),
        ("Единицы измерения: N, Q - тс, M - тс*м\n" + BARE + B1, IN_TONNES),
        ("Марка;Тип;Длина в мм;Mx в тс·м;Q / тн\n" + B1, IN_TONNES),
        ("Марка;Тип;Длина, мм;Mx, тсм;Q, тс\n" + B1, IN_TONNES),
        ("Единицы: кН, м\nМарка;Тип;Длина, мм;Моменты в тс·м;Усилия в тс\n;;;Mx;Q\n" + B1, IN_TONNES),
        (HEAD + "Б1;гофробалка;9000;- 10;5\nСоставил;Петров;2026\n", (-10, 5)),
        (HEAD + B1 + "Примечание: усилия N и Q от крана 10 т, снега и т. д.\n", (10, 5)),
        ("Балки из стали С245, масса в т\n" + HEAD + B1 + "Составил;Иванов;;2026\nТел.;;89001234567\n", (10, 5)),
    ],
)
def test_units_in_words(text, expected):
    [row] = read(text).members[0].spec.forces
    assert (row.mx_knm, row.q_kn) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Единицы: кН, м\n" + BARE + B1 + "Единицы измерения: т, м\n" + B2, "row 4: This row gives another unit"),
        ("Единицы: кН, м\n" + BARE + B1 + "Ниже все усилия даны в тс\n" + BARE + B2, "row 4: This row gives another"),
        (HEAD + B1 + "Примечание: усилия для колонн в тс\n", "row 3: This row gives another unit"),
        ("Единицы: кН, м\nМарка;Тип;Длина, мм;Усилия, тс;\n;;;N;Mx\n" + B1, "another unit than column «Mx»"),
        ("Единицы измерения: тыс. кН, м\n" + BARE + B1, "No unit is given"),
        ("Units: kN, m, kip-ft\n" + BARE + B1, "No unit is given"),
        ("Усилия: N, M, Q\n" + BARE + B1, "No unit is given"),
        ("Марка;Тип;Длина, мм;Усилия ×10;\n;;;Mx, кН·м;Q, кН\n" + B1, "not recognised"),
        ("Марка;Тип;Длина, мм;Нормативные усилия;\n;;;Mx, кН·м;Q, кН\n" + B1, "not recognised"),
        ("Нормативные усилия в балках\n" + HEAD + B1, "takes design forces"),
        ("Сжатие со знаком «+»\nМарка;Тип;Длина, мм;N, кН\nК1;колонна;9000;500\n", "compression as positive"),
        ("Марка;Тип;Длина, мм;Ед. изм.;Кол-во\nБ1;балка;9000;т;2\n", "row 2: This row gives another unit"),
        ("Сталь поясов С235\n" + HEAD + B1, "row 1: A steel is named here"),
        ("Марка;Тип;Длина, мм;Mx, кН·м;Сжатие\nБ1;балка;9000;10;500 кН\n", "«Сжатие»"),
        ("Марка;Тип;Длина, мм;Mx, кН·м;Вес оборудования, кН\n" + B1, "«Вес оборудования, кН»"),
        (COUNTED + "Б1;балка;9000;2\nПрогоны\nБ2;балка;6000;3\nВСЕГО:;;;3\n", "add up to 5"),
        (workbook("Марка;Тип;Длина, мм;N, кН;Q, кН\nБ1;балка;9000;50;", merged="D2:E2"), "merged over"),
        (workbook(COUNTED + "Б1;балка;9000;2", "Марка;Mx, кН·м\nБ1;500"), "sheet «Sheet1», row 1"),
        (workbook(HEAD + B1, HEAD.replace("Длина", "Пролёт") + B2), "lacks a column: Длина"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_what_would_be_misread_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_a_unit_in_a_cells_format_must_be_its_columns(kind):
    def shown_in(unit):
        output, number_format = io.BytesIO(), f'0.0" {unit}"'
        if kind == "xlsx":
            book = openpyxl.load_workbook(io.BytesIO(workbook(HEAD + B1)))
            book.active["E2"].number_format = number_format
        else:
            sheet = (book := xlwt.Workbook()).add_sheet("1")
            for index, (title, cell) in enumerate(zip(HEAD.split(";"), ("Б1", "балка", 9000, 10, 5), strict=True)):
                sheet.write(0, index, title)
                sheet.write(1, index, cell, xlwt.easyxf(num_format_str=number_format if index == 4 else "0"))
        book.save(output)
        return output.getvalue()

    assert read(shown_in("кН")).members[0].spec.forces[0].q_kn == 5
    with pytest.raises(InputError, match="row 2: This row gives another unit than column «Q, кН»"):
        read(shown_in("тс"))


def test_an_appendix_of_reactions_is_only_named():
    order = read(workbook(HEAD + B1, "Марка;Q, кН\nБ1;5"))
    assert "Sheet «Sheet1» was not read." in map(str, order.notes)


def test_marks_are_not_taken_for_totals_or_signatures():
    text = COUNTED + "Цех 1\nБ1;балка;9000;2 шт.\nSUM-1;балка;9000;2\nМастер-1;балка;6000;\n"
    assert [(one.mark, one.quantity) for one in read(text).members] == [("Б1", 2), ("SUM-1", 2), ("Мастер-1", 1)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (TWO_CASES, "«Загружение 1», «Загружение 2»"),
        (LIRA.strip() + ";№ РСН;№ загруж\n1;1;0;10;5;1;\n1;1;0;10;5;-;2\n", "load cases or modes.*«2»"),
        ("Frame,OutputCase,P,V2,M3\nText,Text,KN,KN,KN-m\n1,Постоянная,0,1,2\n1,Снег,0,1,2\n", "«Снег»"),
        ("Таблица РСУ (нормативные)\n" + LIRA + "1;1;0;10;5\n", "only service forces"),
        (ROBOT + "1/1/SLS+;10;5;1\n2/1/ULS+;10;5;1\n", "only service forces"),
    ],
)
def test_forces_with_no_factors_are_refused_until_said_to_be_factored(content, cause):
    with pytest.raises(InputError, match=cause):
        forces(content)
    assert forces(content, factored=True)


def test_load_cases_named_by_headings_are_combined():
    cases = parse_cases(["Загружение 1=dead:1.1", "Загружение 2=snow:1.4"])
    assert max(row.mx_knm for row in forces(TWO_CASES, cases=cases)) == pytest.approx(1.1 * 10 + 1.4 * 20)


def test_a_sheet_of_forces_with_one_other_header_is_not_dropped():
    with pytest.raises(InputError, match="lacks a column: Qz"):
        forces(workbook(LIRA + "1;1;0;10;5", LIRA.replace("Qz", "Q") + "1;1;0;100;5"))


def test_a_combination_named_total_is_read():
    text = "OutputCase,Frame,CaseType,P,V2,M3\nText,Text,Text,KN,KN,KN-m\n"
    assert len(forces(text + "C1,1,Combination,0,1,2\nTotal,1,Combination,0,1,2\n")) == 2


def test_robots_extremes_beside_service_rows():
    rows = forces(ROBOT + "1/1/4 (C);10,5>>;5;1\n1/2/SLS+;1;-5<<;1\n")
    assert [(row.n_kn, row.q_kn, row.envelope) for row in rows] == [(-10.5, 5, True), (-1, -5, True)]


def test_readings_in_another_unit_do_not_pass_as_millimetres():
    head, row = "piece;profile;length_mm;parameter;value", "A;WTB 1000-250x12;9000;twist;2"
    for text in (f"Все замеры в см\n{head}\n{row}", f"{head};Ед. изм.\n{row};см"):
        with pytest.raises(InputError, match="another unit than column «value»"):
            inspect_file(text.encode())
    form = f"Замеры в мм, рулетка 10 м\n{head};Ед. изм.;Допуск, мм;Отклонение, мм\n{row};мм;9;2"
    assert inspect_file(form.encode())["pieces"][0]["readings"][0]["value"] == 2


def test_a_camber_in_a_file_is_judged_by_its_nominal():
    head, piece = "piece;profile;length_mm;parameter;value;nominal\n", "WTB 1000-250x12;12000;camber"
    pieces = inspect_file(f"{head}A;{piece};35;30\nB;{piece};36;30\nC;{piece};;30\n".encode())["pieces"]
    assert [[reading["passed"] for reading in one["readings"]] for one in pieces] == [[True], [False], []]
    assert "camber" in pieces[2]["missing"]
    with pytest.raises(InputError, match="needs its nominal"):
        inspect_file(f"{head}A;{piece};35;\n".encode())
