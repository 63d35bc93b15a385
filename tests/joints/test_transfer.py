"""What a joint brings into its members. Flanges are 250 × 14, so W = 3500·764²/778 = 2626 cm³."""

import math

import numpy as np
import pytest

from catalog.steels import SteelBook
from design.checking import check_members
from design.details.member_details import shipping_marks
from gofro.core.errors import InputError
from orders.order_file import order_from_data
from tests.factories import check_of
from tests.joints.orders import designed, joint, part


def near(expected):
    return pytest.approx(expected, rel=3e-3)


def simple_beam(mark="Б", kn_m=20, **more):
    return part(mark, beam={"self_weight": False, "loads": [{"type": "uniform", "kn_m": kn_m, "gamma_f": 1}]}, **more)


def blocking(result):
    return " ".join(str(gap.text) for gap in result.not_checked if not gap.assumed)


@pytest.mark.parametrize("kind", ["end_plate", "cover_splice", "welded_splice"])
def test_a_splices_own_moment_is_checked_in_both_members(kind):
    """700/2626 = 266.6 MPa."""
    results, _ = designed([part("А"), part("Б")], [joint(kind, ("А", 6000), ("Б", 0), forces={"mx_knm": 700})])
    for result in results.values():
        assert check_of(result, "strength").demand == near(266.6)
        assert result.status == "failed"


def test_a_knees_column_takes_the_rafters_moment():
    """400 kN·m/2626 cm³ + 60 kN/7000 mm² = 160.9 MPa."""
    rafter = part("Р", forces=[{"mx_knm": -400, "q_kn": 60}])
    members = [part("К", "column", forces=[{"n_kn": -10}]), rafter]
    results, _ = designed(members, [joint("knee", ("К", 6000), ("Р", 0))])
    assert check_of(results["К"], "strength").demand == near(160.9)


def test_a_column_takes_the_reaction_on_its_cap():
    """100·6/2 = 300 kN on 7000 mm²."""
    members = [part("К", "column", forces=[{"n_kn": -10}]), simple_beam(kn_m=100)]
    results, _ = designed(members, [joint("beam_on_column", ("К", 6000), ("Б", 0))])
    assert check_of(results["К"], "strength").demand == near(42.86)


def test_a_secondary_beam_spans_between_the_main_beams_axes():
    """50·6²/8 + 150·(0.125 + 0.010) = 245.25 kN·m, so 93.4 MPa."""
    members = [part("Г", quantity=2), simple_beam("В", 50)]
    joints = [{**joint("secondary_beam", ("Г", 3000), ("В", x)), "name": f"У{x}"} for x in (0, 6000)]
    results, _ = designed(members, joints)
    assert check_of(results["В"], "strength").demand == near(93.4)


def test_a_pinned_beams_reaction_bends_its_column():
    """300 kN at 389 mm, a metre below the head of 6 m: 5/6 of 116.7 kN·m, with the 300 kN of the column's own row."""
    members = [part("К", "column", forces=[{"n_kn": -300, "x_mm": x} for x in (0, 6000)]), simple_beam(kn_m=100)]
    results, _ = designed(members, [joint("beam_to_column", ("К", 5000), ("Б", 0))])
    assert check_of(results["К"], "strength").demand == near(300e3 / 7000 + 97.25e6 / 2626e3)


def test_a_pinned_beam_must_lie_wholly_on_the_column():
    results, joints = designed([part("К", "column"), simple_beam()], [joint("beam_to_column", ("К", 5980), ("Б", 0))])
    assert not joints
    assert {result.status for result in results.values()} == {"failed"}


@pytest.mark.parametrize("kind", ["end_plate", "welded_splice"])
def test_a_splice_with_no_forces_takes_the_weaker_sides_resistance(kind):
    """200 × 12 at 240 MPa on 762 mm: 438.9 kN·m."""
    idle = {"forces": [{"mx_knm": 0}]}
    members = [part("А", **idle), part("Б", profile="WTB 750-200x12", **idle)]
    results, _ = designed(members, [joint(kind, ("А", 6000), ("Б", 0))])
    assert results["А"].details[0].detail.loads.mx.max() == pytest.approx(438.9e6, rel=0.03)


def test_a_joint_that_a_beams_scheme_does_not_have_keeps_it_from_passing():
    results, _ = designed([simple_beam("А"), simple_beam()], [joint("end_plate", ("А", 6000), ("Б", 0))])
    assert "has a hinge" in blocking(results["А"])
    results, _ = designed([part("К", "column"), simple_beam()], [joint("beam_on_column", ("К", 6000), ("Б", 3000))])
    assert "no support there" in blocking(results["Б"])


def test_a_floors_joints_share_the_secondary_beams():
    places = [(x, end) for x in (1500, 3000, 4500) for end in (0, 6000)]
    joints = [{**joint("secondary_beam", ("Г", x), ("В", end)), "name": f"У{x}-{end}"} for x, end in places]
    _, made = designed([part("Г", quantity=2), simple_beam("В", quantity=3)], joints)
    assert sum(one.count for one in made) == 6


def test_three_beams_do_not_fit_one_place_of_a_main_beam():
    joints = [{**joint("secondary_beam", ("Г", 3000), (mark, 0)), "name": mark} for mark in "АБВ"]
    with pytest.raises(InputError, match="More than two beams"):
        designed([part("Г"), *map(simple_beam, "АБВ")], joints)


def test_a_strip_on_one_edge_weld_takes_its_moment_too():
    """392.7 kN on strips 103 wide, 51.5 mm off fillets 275 long: ×√(1 + (6·51.5/275)²) = 590.7 kN."""
    fields = {"covers": True, "lap_mm": 300, "weld_mm": 8, "flange_plate_mm": 12, "forces": {"mx_knm": 300}}
    results, _ = designed([part("А", quantity=2)], [joint("welded_splice", ("А", 0), ("А", 0), **fields)])
    assert check_of(results["А"], "plate_weld").demand >= 590e3


def test_a_columns_bolted_splice_does_not_slip():
    members = [part("А", "column"), part("Б", "column")]
    results, _ = designed(members, [joint("cover_splice", ("А", 6000), ("Б", 0))])
    assert check_of(results["А"], "bolt_slip").passed


def in_a_frame(places, bars, **column):
    held = {"ly_mm": 1500, "ly_bottom_mm": 1500}
    frame = {
        "name": "Ф",
        "nodes": [{"id": name, "x_mm": x, "y_mm": y, **({} if y else {"support": "pinned"})} for name, x, y in places],
        "bars": [{"id": ends, "mark": mark, "nodes": list(ends), "mirrored": flip} for ends, mark, flip in bars],
        "cases": [{"name": "g", "kind": "dead", "gamma_f": 1.1, "self_weight": True}],
    }
    frame["cases"][0]["bar_loads"] = [{"bar": "bc", "direction": "down", "kn_m": 5}]
    members = [
        {"mark": "К", "role": "column", "profile": "WTB 500-250x12", **held, **column},
        {"mark": "Р", "role": "beam", "profile": "WTB 750-250x12", **held},
    ]
    order = order_from_data({"order": "1", "members": members, "frames": [frame]}, SteelBook())
    return check_members(order.members, order.basis)


PORTAL = [("a", 0, 0), ("b", 0, 6000), ("c", 9000, 6000), ("d", 18000, 6000), ("e", 18000, 0)]
BARS = [("ab", "К", False), ("bc", "Р", False), ("dc", "Р", True), ("ed", "К", True)]


def test_a_mark_does_not_borrow_its_joint_from_another_node():
    column, _ = in_a_frame([*PORTAL, ("f", 9000, 0)], [*BARS, ("fc", "К", False)])
    assert "Node c of frame Ф" in blocking(column)


def test_a_joint_that_is_left_out_says_why():
    _, rafter = in_a_frame(PORTAL, [*BARS[:2], ("cd", "Р", False), BARS[3]])
    assert any("Turn and mirror" in str(gap.text) for gap in rafter.not_checked)


def test_a_tapered_columns_base_plate_is_square_to_its_axis():
    column, _ = in_a_frame(PORTAL, BARS, hw_end_mm=1000)
    assert column.status == "passed"
    (base,) = (fitting for fitting in shipping_marks(column)[0].fittings if fitting.x == 0)
    axis = np.array([6000, -250, 0]) / math.hypot(6000, 250)
    assert abs(base.bodies[0].solid.normal @ axis) == pytest.approx(1, abs=1e-6)
