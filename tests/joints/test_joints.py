import math

import numpy as np
import pytest

from catalog.marking import parse_mark
from design.checking import check_member, check_members
from design.details.member_details import shipping_marks
from design.joined import assembled_joints
from gofro.core.errors import InputError
from orders.order_file import order_from_data
from tests.factories import CODES, STEELS, check_of, sample
from tests.joints.orders import designed, joint, part
from tests.joints.test_assembly import assert_it_can_be_erected


def checked_order(data):
    order = order_from_data(data, STEELS)
    results = check_members(order.members, order.basis)
    return order, results, list(assembled_joints(results))


@pytest.mark.parametrize("code", CODES)
def test_the_portal_passes_and_its_bolts_are_counted_once(code):
    _, (column, rafter), (knee, ridge) = checked_order({**sample("portal.json"), "code": code})
    assert all(check.passed for result in (column, rafter) for check in result.checks if check.at)
    assert code != "sp16" or (column.passed and rafter.passed)
    assert (knee.count, ridge.count) == (22, 11)
    of_joints = [
        fitting for result in (column, rafter) for fitting in shipping_marks(result)[0].fittings if fitting.joint
    ]
    supplied = sum(bolt.supplied for fitting in of_joints for bolt in fitting.bolts)
    assert 22 * supplied == 22 * len(knee.bolts) + 11 * len(ridge.bolts)
    assert knee.ships_with == ridge.ships_with == ["Р1"]
    for one in (knee, ridge):
        assert_it_can_be_erected(one)


def test_the_portals_rafters_stand_at_their_slope():
    _, _, (knee, ridge) = checked_order(sample("portal.json"))
    up_the_column, along_the_rafter = (placing.axes[:, 0] for placing in knee.placings)
    assert math.degrees(math.asin(up_the_column @ along_the_rafter)) == pytest.approx(5.7)
    first, second = (placing.axes[:, 0] for placing in ridge.placings)
    assert first[1] == second[1] == pytest.approx(math.sin(math.radians(5.7)))


def test_a_knees_panel_by_hand():
    """The flange force is 400/1.012 = 395.3 kN, over a column's web of 750 mm."""
    members = [part("К", "column"), part("Р", profile="WTB 1000-200x12")]
    sizes = {"insert_mm": 8, "rib_mm": 12, "forces": {"mx_knm": -400}}
    results, _ = designed(members, [joint("knee", ("К", 6000), ("Р", 0), **sizes)])
    assert check_of(results["К"], "insert_shear").demand == pytest.approx(395.3e3 / (750 * 8), rel=1e-3)
    assert check_of(results["К"], "rib_bearing").demand == pytest.approx(395.3e3 / (250 * 12), rel=1e-3)
    assert check_of(results["Р"], "bolt_tension").demand == pytest.approx(395.3e3, rel=1e-3)


def test_a_knee_takes_the_columns_moment_if_that_is_the_greater():
    column = part("К", "column", forces=[{"mx_knm": -400, "x_mm": 6000}])
    rafter = part("Р", profile="WTB 1000-200x12", forces=[{"mx_knm": -100, "x_mm": 0}])
    results, _ = designed([column, rafter], [joint("knee", ("К", 6000), ("Р", 0))])
    assert check_of(results["Р"], "bolt_tension").demand == pytest.approx(395.3e3, rel=1e-3)


def test_a_columns_own_flange_fails_in_bending_where_it_is_kept():
    members = [part("К", "column"), part("Р", profile="WTB 1000-200x12")]
    results, _ = designed(members, [joint("knee", ("К", 6000), ("Р", 0), forces={"mx_knm": -500}, flange_plate_mm=0)])
    assert not check_of(results["К"], "flange_bending").passed


def test_two_friction_planes_halve_the_bolts_load():
    """M24 10.9 on class A faces: 0.5·0.7·1000·353/1.25 = 98.84 kN a plane."""
    members = [part(mark, profile="WTB 750-300x20") for mark in "АБ"]
    fields = {"forces": {"mx_knm": 300}, "slip": True, "friction_class": "A", "bolt_mm": 24, "bolt_rows": 3}
    for planes, one_sided in ((1, 1.1), (2, 1)):
        results, (splice,) = designed(
            members, [joint("cover_splice", ("А", 6000), ("Б", 0), planes=planes, **fields)], "en1993"
        )
        slip = check_of(results["А"], "bolt_slip")
        assert (slip.demand, slip.capacity) == pytest.approx((one_sided * 300e6 / 770 / 6, planes * 98_840), rel=1e-3)
        assert sum(placed.body.loose for placed in splice.bodies) == (2, 6)[planes - 1]
        assert splice.ships_with == ["Б"]


def test_changing_one_side_changes_the_other():
    order, (_, rafter), _ = checked_order(sample("portal.json"))
    wider = order.members[0].with_profile(parse_mark("WTB 750-400x25"))
    seen_from_the_column = check_member(wider, order.basis).details[-1].detail.sizes
    assert seen_from_the_column["flange_plate_mm"] == 0 != rafter.details[0].detail.sizes["flange_plate_mm"]


def test_a_main_beam_must_be_given_its_secondarys_reaction():
    def main(*loads):
        beam = {"loads": [{"type": "uniform", "kn_m": 5, "gamma_f": 1.2}, *loads]}
        secondary = part(
            "В",
            profile="WTA 500-200x10",
            beam={"self_weight": False, "loads": [{"type": "uniform", "kn_m": 10, "gamma_f": 1.2}]},
        )
        fin = joint("secondary_beam", ("Г", 3000), ("В", 0), both_sides=True)
        return designed([part("Г", beam=beam), {**secondary, "quantity": 2}], [fin])[0]["Г"]

    assert main().status == "incomplete"
    assert "72 kN" in " ".join(str(gap.text) for gap in main().not_checked)
    loaded = main({"type": "point", "kn": 60, "x_mm": 3000, "gamma_f": 1.2})
    assert loaded.passed
    assert "local_load" not in {check.id for check in loaded.checks}


def test_lone_nodes_leave_their_far_side_unchecked_and_a_pair_is_noticed():
    members = [
        part("К", "column", nodes=[{"type": "knee", "x_mm": 6000}]),
        part("Р", nodes=[{"type": "knee", "x_mm": 0}]),
    ]
    results, joints = designed(members, [])
    assert joints == []
    assert "far side" in " ".join(str(gap.text) for gap in results["К"].not_checked)
    assert "one side of a joint with К" in " ".join(map(str, results["Р"].warnings))


def test_webs_of_two_heights_cannot_be_spliced():
    results, joints = designed(
        [part("А"), part("Б", profile="WTB 1000-250x14")], [joint("end_plate", ("А", 0), ("Б", 0))]
    )
    assert joints == []
    assert all("750 and 1000" in str(check_of(result, "node_fit").why) for result in results.values())


@pytest.mark.parametrize(
    ("joints", "message"),
    [
        ([joint("knee", ("А", 0), ("Я", 0))], "joint «У1», sides: The order has no member «Я»"),
        ([joint("knee", ("А", 0), ("Б", 0))], "between a column and a beam"),
        ([joint("end_plate", ("А", 3000), ("Б", 0))], "sides[0]: This side stands at an end"),
        ([joint("end_plate", ("А", 0), ("А", 0))], "quantity of at least 2"),
        ([joint("glued", ("А", 0), ("Б", 0))], "A joint needs a type"),
        ([joint("end_plate", ("А", 0), ("Б", 0), planes=2)], "joint «У1», planes: Unknown key"),
        ([joint("end_plate", ("А", 0), ("Б", 0))] * 2, "given twice"),
        ([joint("end_plate", ("А", 0), ("Б", 0)), joint("cover_splice", ("А", 0), ("Б", 6000), "У2")], "same place"),
    ],
)
def test_a_wrong_joint_is_named(joints, message):
    with pytest.raises(InputError) as error:
        designed([part("А"), part("Б")], joints)
    assert message in str(error.value)


def test_a_frames_joints_and_bases_follow_from_its_nodes():
    order, results, joints = checked_order(sample("three-span-frame.json"))
    assert sorted(one.type for one in joints) == sorted(
        ["knee"] * 2 + ["end_plate"] * 5 + ["beam_on_column"] * 4 + ["beam_to_column"] * 4
    )
    assert [len(member.added_nodes) for member in order.members[:4]] == [1] * 4
    assert not [gap for result in results for gap in result.not_checked]
    for one in joints:
        assert_it_can_be_erected(one)


def placed_on_its_bar(frame, key):
    """From the member's own axes to the frame's: the middle of its web runs from node to node."""
    bar = next(bar for bar in frame.scheme.bars if bar.key == key)
    member = frame.members[key]
    along = np.array([math.cos(bar.angle), math.sin(bar.angle)])
    towards_the_top = np.array([-along[1], along[0]]) * (-1 if bar.spec.mirrored else 1)
    start = np.array(frame.scheme.points[bar.nodes[0]])
    return lambda point: start + point[0] * along + (point[1] + member.section.web.height / 2) * towards_the_top


def test_pieces_that_stand_on_a_frames_axes_meet_at_their_joints():
    order, _, joints = checked_order(sample("three-span-frame.json"))
    (frame,) = order.frames
    for one in (one for one in joints if one.name not in ("Ф1 А2", "Ф1 Б2")):
        first, second = (
            placed_on_its_bar(frame, mark.member.key)(own.origin)
            for mark, own in zip(one.marks, one.frames, strict=True)
        )
        assert math.dist(first, second) < 2, one.name


def test_a_given_joint_replaces_the_frames_own_and_may_not_slip():
    data = sample("three-span-frame.json")
    splice = joint("cover_splice", ("Р4", 4569), ("Р5", 0))
    _, _, joints = checked_order({**data, "joints": [splice]})
    (given,) = (one for one in joints if one.type == "cover_splice")
    assert (given.count, len(joints)) == (11, 15)
    assert all(bolt.preload for bolt in given.bolts)
    with pytest.raises(InputError, match="may not slip"):
        order_from_data({**data, "joints": [{**splice, "slip": False}]}, STEELS)
