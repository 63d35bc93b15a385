from decimal import Decimal

import pytest

from catalog.marking import parse_mark
from gofro.core.errors import InputError
from production.quality.measurements import inspect_file
from production.quality.tolerances import Nominals, find_target, targets, verdict
from tests.factories import DATA

WANTED = targets(Nominals.of([parse_mark("WTB 1000-300x16")], 9000, [23]))
HEADER = "piece;profile;length_mm;parameter;value;nominal\n"
HAIR = Decimal("0.001")


@pytest.mark.parametrize(
    ("parameter", "least", "most"),
    [
        ("length", "8995", "9005"),
        ("height", "1029", "1035"),
        ("flange_width", "295", "305"),
        ("web_offset", "-5", "5"),
        ("flange_tilt", "-2.999", "2.999"),
        ("wave_length", "155", "157"),
        ("wave_height", "38", "42"),
        ("twist", "-9", "9"),
        ("hole_diameter", "22.4", "23.6"),
        ("hole_offset", "-0.6", "0.6"),
    ],
)
def test_each_tolerance_on_its_limit_and_just_past_it(parameter, least, most):
    target, low, high = find_target(WANTED, parameter, None), Decimal(least), Decimal(most)
    assert [target.passes(value) for value in (low - HAIR, low, high, high + HAIR)] == [False, True, True, False]


def test_web_c_is_deeper_and_unequal_flanges_are_both_measured():
    wanted = targets(Nominals.of([parse_mark("WTC 1000-300x16/250x12")], 9000))
    assert find_target(wanted, "wave_height", None).nominal == 43
    assert find_target(wanted, "flange_tilt", None).upper == Decimal("2.5")
    assert find_target(wanted, "flange_width", Decimal(250)).nominal == 250
    with pytest.raises(InputError, match="250; 300"):
        find_target(wanted, "flange_width", None)


def test_verdicts():
    everything = [(target.key, True) for target in WANTED]
    assert verdict(WANTED, everything) == ("accepted", [])
    assert verdict(WANTED, everything[:-1]) == ("incomplete", WANTED[-1:])
    assert verdict(WANTED, [*everything, (WANTED[0].key, False)])[0] == "rejected"
    assert verdict(WANTED, [])[0] == verdict([], [])[0] == "incomplete"


def test_the_sample():
    first, second, third = inspect_file((DATA / "measurements.csv").read_bytes())["pieces"]
    assert [piece["status"] for piece in (first, second, third)] == ["accepted", "rejected", "incomplete"]
    assert [(r["parameter"], r["deviation"]) for r in second["readings"] if not r["passed"]] == [
        ("length", 6.5),
        ("flange_tilt", 3),
    ]
    assert third["missing"] == ["twist"]


def test_a_blank_is_no_reading_zero_is_one_and_a_comma_is_decimal():
    rows = "1;WTB 1000-300x16;9000;twist;;\n1;WTB 1000-300x16;9000;web_offset;0;\n"
    rows += "1;WTB 1000-300x16;9000;Перекос полки;1,15;"
    (piece,) = inspect_file((HEADER + rows).encode())["pieces"]
    assert [(r["parameter"], r["deviation"]) for r in piece["readings"]] == [("web_offset", 0), ("flange_tilt", 1.15)]
    assert "twist" in piece["missing"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1;WTB 1000-300x16;9000;lenght;9000;", "row 2, column «parameter»"),
        ("1;WTB 1000-300x16;-9000;length;9000;", "at least 100"),
        ("1;WTB 1000-300x16;9000;length;NaN;", "not a number"),
        ("1;WTB 1000-300x16;9000;length;-3;", "cannot be negative"),
        ("1;WTB 1000-300x16;9000;hole_diameter;23;", "needs its nominal"),
        ("1;WTB 1000-300x16;9000;length;9010;9010", "as on the drawing: 9000"),
        ("1;WTB 1000-300x16;9000;twist;1;\n1;WTB 1000-300x16;9500;twist;1;", "another profile or length"),
    ],
)
def test_bad_rows(rows, message):
    with pytest.raises(InputError, match=message):
        inspect_file((HEADER + rows).encode())


def test_a_row_of_units_may_have_dashes():
    table = b"piece,profile,length,parameter,value\n-,-,m,-,mm\n1,WTB 1000-300x16,9,length,9003\n"
    assert inspect_file(table)["pieces"][0]["readings"][0]["deviation"] == 3
