import json

import pytest

from gofro.core.errors import InputError
from orders.order_file import load_order, order_from_data, read_order
from orders.splices import added_splices
from tests.factories import DATA, STEELS, fields, member

HEADER = "Марка;Тип;Профиль;Длина, мм;N, кН;Mx, кН*м;Q, кН\n"


def test_the_table_sample_gives_the_members_of_the_json_sample():
    from_json, from_table = load_order(DATA / "warehouse.json"), load_order(DATA / "members.csv")
    assert (from_json.number, from_table.number) == ("2041", "members")
    for first, second in zip(from_json.members, from_table.members, strict=True):
        for name in ("mark", "role", "profile", "quantity", "length", "lx", "ly_top", "gamma_c"):
            assert getattr(first, name) == getattr(second, name)
        for name in ("n_kn", "mx_knm", "q_kn"):
            assert getattr(second.spec.forces[0], name) == pytest.approx(getattr(first.spec.forces[0], name), abs=0.011)


def test_defaults():
    plain = member(ly_mm=None)
    assert (plain.quantity, plain.lx, plain.ly_top, plain.ly_bottom, plain.flange_steel.grade) == (
        1,
        6000,
        6000,
        6000,
        "С245",
    )
    assert member(ly_mm=2000).ly_bottom == 2000


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"length_mm": -6000}, "member «Б1», length_mm: Must be at least 100"),
        ({"ly_mm": 3}, "ly_mm: .*millimetres"),
        ({"length_mm": "6000"}, "Expected a number"),
        ({"length_mm": True}, "Expected a number"),
        ({"quantity": 1.5}, "quantity: Expected a whole number"),
        ({"role": "truss"}, "not one of: beam, column"),
        ({"mark": " "}, "mark: A value is required"),
        ({"forces": [{"mx_knm": float("nan")}]}, r"forces\[0\].mx_knm: NaN"),
        ({"forces": [{"mx_kmn": 5}]}, "mx_kmn: Unknown key. Did you mean «mx_knm»"),
        ({"profile": "WTB 1000"}, "profile: There is no profile"),
        ({"flange_steel": "С999"}, "flange_steel: Unknown steel"),
        ({"gamma_c": 95}, "gamma_c: Must be at most"),
        ({"forces": [{}], "beam": {}}, "not both"),
        ({"beam": {"loads": [{"type": "uniform", "kn_m": 5}]}}, "gamma_f: A value is required"),
        ({"beam": {"loads": [{"type": "point", "kn": 5, "x_mm": 7000, "gamma_f": 1}]}}, "beyond the end"),
        ({"openings": [{"x_mm": 5900, "diameter_mm": 400}]}, "at 5900 mm: It lies beyond the end"),
        (
            {"openings": [{"x_mm": 3000, "diameter_mm": 400}, {"x_mm": 3300, "diameter_mm": 400}]},
            "at 3000 mm and .* at 3300 mm overlap",
        ),
        (
            {"openings": [{"x_mm": 3000, "diameter_mm": 400}], "nodes": [{"type": "shop_splice", "x_mm": 3100}]},
            "Shop splice at 3100 mm and Opening.* overlap",
        ),
        ({"openings": [{"x_mm": 3000, "width_mm": 400, "height_mm": 300}]}, "is round"),
        ({"nodes": [{"type": "stiffeners", "x_mm": 3000}]}, "needs its own forces"),
        ({"nodes": [{"type": "knee", "x_mm": 3000}]}, "at an end"),
        ({"profile": "WTB 1250-300x16", "hw_end_mm": 600}, "tapered web is at most 1000"),
        ({"flange_changes": [{"x_mm": 2000, "bf_mm": 150, "tf_mm": 16}]}, "200–430"),
        (
            {"section": {"web": "triangular", "hw_mm": 600, "tw_mm": 2, "bf_mm": 150, "tf_mm": 6}},
            "wave_mm: A value is required",
        ),
    ],
)
def test_bad_members(changes, message):
    with pytest.raises(InputError, match=message):
        member(**changes)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.json", '{"members": [}', "a.json, line 1, character 14: This is not valid JSON"),
        ("a.json", '{"members": [], "members": []}', "given twice"),
        ("a.json", "[" * 100_000, "nested too deeply"),
        ("a.json", "[]", "Expected an object"),
        ("a.json", '{"code": "aisc", "members": []}', "Unknown code"),
        ("a.json", json.dumps({"members": [fields(mark="К1"), fields(mark="K1")]}), "repeats «К1»"),
        ("a.json", json.dumps({"members": [{}] * 10_001}), "10000 members"),
        ("a.csv", HEADER + "Б1;балка;WTB 1000-300x16;6000;0;;5", "row 2, column «Mx, кН\\*м»: The cell is empty"),
        ("a.csv", HEADER + "Б1;балка;WTB 1000-300x16;-6;0;1;5", "row 2, column «Длина, мм»: Must be at least"),
        (
            "a.csv",
            HEADER + "Б1;балка;WTB 1000-300x16;6000;0;1;5\nБ1;балка;WTB 1000-300x12;6000;0;1;5",
            "row 3.*disagree: row 2",
        ),
        ("a.csv", HEADER + "Б1;балка;WTQ 1;6000;0;1;5", "row 2, member «Б1», profile"),
    ],
    ids=lambda value: value[:25],
)
def test_bad_files(name, content, message):
    with pytest.raises(InputError, match=message):
        read_order(content.encode(), name, STEELS)


def test_rows_of_one_mark_are_its_combinations():
    content = HEADER + "Б1;балка;WTB 1000-300x16;6000;0;1;5\nБ1;;wtb 1000/300*16;;-3;2;6"
    (only,) = read_order(content.encode(), "a.csv", STEELS).members
    assert [(f.n_kn, f.mx_knm, f.q_kn) for f in only.spec.forces] == [(0, 1, 5), (-3, 2, 6)]


def test_all_faults_are_reported_together():
    with pytest.raises(InputError) as caught:
        order_from_data({"members": [fields(length_mm=0), fields(mark="Б2", role="")]}, STEELS)
    assert len(caught.value.problems) == 2


@pytest.mark.parametrize(
    ("length", "expected"),
    [
        (12000, []),
        (13800, [("shop_splice", 4600)]),
        (15000, [("shop_splice", 5000)]),
        (18000, [("end_plate", 6000)]),
        (30000, [("end_plate", 10000), ("end_plate", 18000)]),
    ],
)
def test_splices_for_long_members(length, expected):
    assert [(node.type, node.x_mm) for node in added_splices(member(length_mm=length).spec)] == expected


def test_a_splice_keeps_clear_of_an_opening_and_is_not_doubled():
    (splice,) = added_splices(member(length_mm=13800, openings=[{"x_mm": 4600, "diameter_mm": 400}]).spec)
    assert abs(splice.x_mm - 4600) >= 800
    assert added_splices(member(length_mm=13800, nodes=[{"type": "shop_splice", "x_mm": 3000}]).spec) == []
