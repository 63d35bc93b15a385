"""Files as they really come. 1 tf is 9.80665 kN; the beam of order.json, WTB 1000-250x12, resists 720 kN·m."""

import json
import os
import subprocess
import sys

import pytest

from gofro.cli.main import main
from tests.factories import DATA

CASES = DATA / "cases" / "files"
TF = 9.80665


@pytest.fixture
def gofro(capsys):
    def run(command, name, *more):
        status = main([command, str(CASES / name), *map(str, more), "--json", "--lang", "en"])
        output, errors = capsys.readouterr()
        return status, json.loads(output) if output else None, errors

    return run


@pytest.fixture
def members(gofro, tmp_path):
    def read(name, *more):
        status, order, errors = gofro("convert", name, "--out", tmp_path / "out.json", *more)
        assert status == 0, errors
        return order["members"], errors

    return read


def forces_of(name):
    return "--forces", CASES / name, "--map", f"{12 if name.startswith('lira') else 1}=Б1"


def peak(member, key):
    return max((row.get(key, 0) for row in member["forces"]), key=abs)


def test_kilogram_force_metres(gofro, members):
    assert peak(members("kgf-m.csv")[0][0], "mx_knm") == pytest.approx(150 * TF)
    status, result, _ = gofro("check", "kgf-m.csv")
    assert status == 1
    assert pytest.approx(150 * TF / 720, abs=1e-3) in [one["utilization"] for one in result["members"][0]["checks"]]


def test_a_merged_cell_serves_each_of_its_rows(gofro, members):
    first, second = members("merged-down.xlsx")[0]
    assert {**first, "mark": "К2"} == second
    assert (second["quantity"], second["lx_mm"], second["flange_steel"], second["gamma_c"]) == (6, 25000, "С255", 0.95)
    assert [one["utilization"] for one in gofro("check", "merged-down.xlsx")[1]["members"]] == pytest.approx(
        [1.225] * 2, abs=1e-3
    )


@pytest.mark.parametrize(
    ("name", "named"),
    [
        ("error-cells.xlsx", ["D3", "F3", "H3", "#REF!", "#N/A"]),
        ("formula-no-value.xlsx", ["D2", "formula"]),
        ("mark-twice.csv", ["row 2", "row 4", "«Б1»"]),
        ("far-cell.ods", ["over the limit"]),
    ],
)
def test_refusals_name_the_place(gofro, name, named):
    status, _, errors = gofro("check", name)
    assert status == 2
    assert all(part in errors for part in named), errors


def test_both_tables_are_read(gofro):
    status, result, errors = gofro("check", "two-tables.csv")
    assert (status, [(one["mark"], one["passed"]) for one in result["members"]]) == (1, [("Б1", False), ("К1", True)])
    assert "«Балки»" in errors and "«Колонны»" in errors


@pytest.mark.parametrize(
    ("name", "quantities", "note"),
    [
        ("steel-header.xlsx", [12], ""),
        ("hidden-row.xlsx", [12, 8], "Hidden rows were read with the rest: 3"),
        ("column-numbers.xlsx", [12, 8], "Row 2 was not read"),
        ("section-heading.xlsx", [12, 8], "«Балки покрытия»"),
        ("group-unit.xlsx", [12], ""),
        ("steel-category.xlsx", [12, 8], "«С255 ГОСТ 27772-2015» is checked as С255"),
    ],
)
def test_estimators_layouts(members, name, quantities, note):
    read, errors = members(name)
    assert [member["quantity"] for member in read] == quantities
    assert (read[0]["length_mm"], read[0]["ly_mm"]) == (9000, 3000)
    assert (peak(read[0], "mx_knm"), peak(read[0], "q_kn")) == pytest.approx((50 * TF, 20 * TF))
    assert name == "group-unit.xlsx" or read[0]["flange_steel"].startswith("С345")
    assert note in errors


def test_a_title_sets_no_unit(gofro):
    status, result, _ = gofro("inspect", "title-sets-unit.xlsx")
    assert (status, result["pieces"][0]["status"]) == (0, "accepted")
    assert "Длина балки: 9 м" in result["warnings"][0]


@pytest.mark.parametrize(
    ("name", "n", "mx", "q", "stations", "envelope"),
    [
        ("lira-native.xls", -2.5 * TF, 20 * TF, 9 * TF, [None] * 3, True),
        ("lira-rsn-sheets.xlsx", -2.5 * TF, 90 * TF, 9 * TF, [None] * 6, False),
        ("sap-text.txt", 0, 200, 90, [0, 4500, 9000], False),
        ("etabs.xlsx", 0, 200, 90, [0, 4500, 9000], False),
        ("robot-points.csv", -42.14, 287.15, 127.62, [None] * 3, False),
        ("scad-cm.xlsx", -10 * TF, 0.3 * TF, 9 * TF, [None], False),
    ],
)
def test_analysis_programs(members, name, n, mx, q, stations, envelope):
    (beam,), _ = members("order.json", *forces_of(name))
    assert (peak(beam, "n_kn"), peak(beam, "mx_knm"), abs(peak(beam, "q_kn"))) == pytest.approx((n, mx, q))
    assert [row.get("x_mm") for row in beam["forces"]] == stations
    assert {row.get("envelope", False) for row in beam["forces"]} == {envelope}


def test_the_combination_on_the_second_sheet_fails(gofro):
    assert gofro("check", "order.json", *forces_of("lira-rsn-sheets.xlsx"))[0] == 1


def test_load_cases_are_refused_until_they_are_described(gofro, members):
    table = forces_of("sap-load-cases.csv")
    status, _, errors = gofro("check", "order.json", *table)
    assert status == 2 and "«DEAD», «LIVE»" in errors
    assert "«LIVE»" in gofro("check", "order.json", *table, "--case", "DEAD=dead:1")[2]
    assert peak(members("order.json", *table, "--factored")[0][0], "mx_knm") == 380

    status, result, _ = gofro("check", "order.json", *table, "--case", "DEAD=dead:1", "--case", "live=live:1")
    assert status == 1
    assert pytest.approx(1.111, abs=1e-3) in [one["utilization"] for one in result["members"][0]["checks"]]

    (beam,), _ = members("order.json", *table, "--case", "DEAD=dead:1,1", "--case", "LIVE=live:1.2")
    middle = {row["name"]: row["mx_knm"] for row in beam["forces"] if row["x_mm"] == 4500}
    assert middle["1.1·DEAD + 1.2·LIVE"] == pytest.approx(380 * 2.3)
    assert sorted(middle.values()) == pytest.approx([380 * factor for factor in (0.9, 1.1, 2.1, 2.3)])


@pytest.mark.skipif(os.name != "posix", reason="Windows passes arguments as text")
def test_cyrillic_arguments_and_file_names_under_an_ascii_locale(tmp_path):
    order, out = tmp_path / "Склад.json", tmp_path / "Итог.json"
    order.write_bytes((CASES / "order.json").read_bytes().replace(b'"T1"', b'""'))
    locale = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    arguments = ["convert", order, "--forces", CASES / "sap-text.txt", "--map", "1=Б1", "--out", out]
    subprocess.run([sys.executable, "-m", "gofro", *arguments], env=locale, check=True, capture_output=True)
    written = json.loads(out.read_bytes())
    assert (written["order"], peak(written["members"][0], "mx_knm")) == ("Склад", 200)


def test_an_argument_in_windows_1251(members):
    typed = "1=Б1".encode("cp1251").decode("ascii", "surrogateescape")
    assert peak(members("order.json", "--forces", CASES / "sap-text.txt", "--map", typed)[0][0], "mx_knm") == 200
