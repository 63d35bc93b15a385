"""The LIRA-SAPR and SCAD samples are made up, in those programs' layouts. 1 tf is 9.80665 kN."""

import io
from dataclasses import replace

import openpyxl
import pytest

from gofro.core.errors import InputError
from gofro.core.i18n import use_language
from orders.element_map import read_element_map
from orders.export import order_data, order_json, order_xlsx, template_xlsx
from orders.force_tables import read_force_table, with_forces
from orders.order_file import load_order, order_from_data, read_order
from tests.factories import DATA, STEELS, fields

SAP = "TABLE:  Element Forces - Frames\nFrame,Station,OutputCase,P,V2,V3,T,M2,M3\nText,m,Text,KN,KN,KN,KN-m,KN-m,KN-m\n"
ROBOT = "Bar/Node/Case;FX (kN);FY (kN);FZ (kN);MX (kNm);MY (kNm);MZ (kNm)\n"


def imported(content, marks=None):
    content = content.encode() if isinstance(content, str) else content
    return with_forces(load_order(DATA / "warehouse.json"), *read_force_table(content), marks or {"12": "Р2"})


def forces(order, mark):
    spec = next(member.spec for member in order.members if member.mark == mark).stored()
    return [tuple(row.get(key, 0) for key in ("n_kn", "mx_knm", "my_knm", "q_kn")) for row in spec["forces"]]


def notes(order):
    return " ".join(map(str, order.notes))


@pytest.mark.parametrize("name", ["lira-rsu.csv", "scad-rsu.csv"])
def test_both_samples_give_the_same_forces(name):
    order = imported((DATA / name).read_bytes(), {"1": "К1", "12": "P2"})
    assert forces(order, "К1")[0] == pytest.approx((-432.473, 0, 0, 69.627), abs=1e-3)
    assert [row[1] for row in forces(order, "Р2")] == pytest.approx([-362.846, 111.796, 96.105], abs=1e-3)
    assert forces(order, "К3") == [(-575.65, 4.9, 0, 4.9)]


def test_sap2000_takes_m3_and_v2_as_the_strong_pair():
    assert forces(imported(SAP + "12,0,C1,-10,20,1,0,3,40\n"), "Р2") == [(-10, 40, 3, 20)]


def test_robots_compression_is_positive():
    assert forces(imported(ROBOT + "12/ 1/ 3 (C);10,5;0;20;0;40;3\n"), "Р2") == [(-10.5, 40, 3, 20)]


def test_beams_of_one_element_each_may_lack_their_span_moment():
    ends = SAP + "".join(f"{element},{x},C1,0,100,0,0,0,0\n" for element in (12, 13) for x in (0, 7.5))
    assert "only at the ends of its elements" in notes(imported(ends, {"12": "Р2", "13": "Р2"}))
    assert "only at" not in notes(imported(ends + "12,3,C1,0,0,0,0,0,180\n", {"12": "Р2", "13": "Р2"}))


def test_what_is_not_checked_is_warned_of():
    text = notes(imported(SAP + "12,0,C1,0,100,30,15,0,0\n12,7.5,C1,0,-100,30,15,0,0\n7,0,C1,0,0,0,0,0,0\n"))
    assert all(
        part in text for part in ("only at its two ends", "torsion of up to 15", "across its flanges", "in no mark")
    )


@pytest.mark.parametrize(
    ("content", "marks", "cause"),
    [
        (SAP + "12,0,C1,,20,0,0,0,40\n", None, "row 4, column «P"),
        (SAP + "12,0,C1,1,20,0,0,0,40\n", {"13": "Р2"}, "the table lacks"),
        (SAP + "12,0,C1,1,20,0,0,0,40\n", {"12": "Р9"}, "the order lacks"),
        ("№ элем;№ сечен;N;My;Qz\n12;1;1;2;3\n", None, "No unit is given"),
        ("Элем.;Сеч.;NX (т/м2);Mx (т*м);My (т*м);Qx (т)\n12;1;1;2;3;4\n", None, "lacks a column"),
        ("a;b\n1;2\n", None, "not a table of bar forces"),
    ],
)
def test_a_doubtful_table_is_refused(content, marks, cause):
    with pytest.raises(InputError, match=cause):
        imported(content, marks)


@pytest.mark.parametrize("text", ["1, 3-5 = К1\n12 = Р2", "Элементы;Марка\n1 3–5;К1\n12;Р2"])
def test_the_map_is_typed_or_a_table(text):
    assert read_element_map(text.encode()) == {"1": "К1", "3": "К1", "4": "К1", "5": "К1", "12": "Р2"}


def test_an_element_belongs_to_one_mark():
    with pytest.raises(InputError, match="line 2"):
        read_element_map(b"1-3 = A\n3 = B")


@pytest.mark.parametrize("language", ["ru", "en"])
@pytest.mark.parametrize("name", ["warehouse.json", "details.json", "members.csv"])
@pytest.mark.parametrize(("write", "file_name"), [(order_xlsx, "x.xlsx"), (order_json, "x.json")])
def test_an_export_imports_back_unchanged(name, write, file_name, language):
    order = load_order(DATA / name)
    order = replace(order, basis=replace(order.basis, national_set="kazakhstan"))
    with use_language(language):
        assert order_data(read_order(write(order), file_name, STEELS)) == order_data(order)


@pytest.mark.parametrize("language", ["ru", "en"])
def test_the_template_imports(language):
    with use_language(language):
        assert [member.quantity for member in read_order(template_xlsx(), "t.xlsx", STEELS).members] == [4, 8]


def test_a_users_text_is_never_a_formula():
    order = order_from_data({"order": "=1+1", "customer": "@SUM(A1)", "members": [fields(mark="=A1")]}, STEELS)
    cells = [cell for row in openpyxl.load_workbook(io.BytesIO(order_xlsx(order))).active.iter_rows() for cell in row]
    assert {cell.value: cell.data_type for cell in cells if str(cell.value)[0] in "=@"} == {
        "=1+1": "s",
        "@SUM(A1)": "s",
        "=A1": "s",
    }


def test_a_garbled_element_number_is_an_error_and_not_a_dropped_row():
    table = "№ элем;№ сечен;N (кН);My (кН*м);Qz (кН)\n12;1;1;2;3\n{};2;1;200;3\n"
    for spelling in ("12,0", "1,20E+01"):
        assert len(forces(imported(table.format(spelling)), "Р2")) == 2
    with pytest.raises(InputError, match=r"row 3, .* is not an element's number"):
        imported(table.format("l2"))
    with pytest.raises(InputError, match="Cell A3 holds the error"):
        imported(table.format("#Н/Д"))
