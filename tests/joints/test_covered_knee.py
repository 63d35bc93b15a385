import math

import pytest

from gofro.core.errors import InputError
from orders.order_file import order_from_data
from tests.factories import STEELS, check_of, sample
from tests.joints.orders import designed, joint, part
from tests.joints.test_assembly import assert_it_can_be_erected
from tests.joints.test_joints import checked_order

MEMBERS = [part("К", "column"), part("Р", profile="WTB 1000-220x12")]
SIZES = {"bolt_mm": 20, "bolt_rows": 4, "splice_plate_mm": 14, "insert_mm": 8, "rib_mm": 12}
FLANGE_FORCE = 400e6 / 1012


def knee(code="en1993", **fields):
    fields = {"covers": True, "forces": {"mx_knm": -400}, **SIZES, **fields}
    results, (assembled,) = designed(MEMBERS, [joint("knee", ("К", 6000), ("Р", 0), **fields)], code)
    return results["К"], results["Р"], assembled


def test_the_flange_force_by_hand():
    """Eight bolts in 22 mm holes lap each flange, on one side of it."""
    column, rafter, _ = knee()
    for side in (column, rafter):
        assert check_of(side, "bolt_shear").demand == pytest.approx(1.1 * FLANGE_FORCE / 8)
        assert not {"bolt_tension", "bolt_slip"} & {check.id for check in side.checks}
    assert check_of(rafter, "flange_net_section").demand == pytest.approx(FLANGE_FORCE / ((220 - 44) * 12))
    assert check_of(column, "plate_net_section").demand == pytest.approx(FLANGE_FORCE / ((220 - 44) * 14))
    assert check_of(column, "insert_shear").demand == pytest.approx(FLANGE_FORCE / (750 * 8))


def test_the_end_plates_bolts_take_the_shear():
    _, rafter, assembled = knee(slope_deg=20, forces={"q_kn": 100})
    in_the_end_plate = len(assembled.bolts) - 16
    expected = 100e3 / math.cos(math.radians(20)) / in_the_end_plate
    assert check_of(rafter, "web_bolt_shear").demand == pytest.approx(expected)


def test_a_friction_knee_holds_by_its_preload_and_any_other_warns_of_its_slip():
    """M20 10.9 on class A faces: 0.5·0.7·1000·245/1.25 = 68.6 kN. Else it turns by 2·2 mm over 1012 mm."""
    _, holding, _ = knee(slip=True, friction_class="A")
    assert check_of(holding, "bolt_slip").capacity == pytest.approx(68_600)
    assert "Slip" not in " ".join(map(str, holding.warnings))
    assert "turns it by 4 mm in a metre" in " ".join(map(str, knee()[1].warnings))


@pytest.mark.parametrize("slope", [-30, 30])
def test_it_fits_at_the_steepest_slopes(slope):
    assert_it_can_be_erected(knee(slope_deg=slope)[2])


def test_a_knee_on_end_plates_has_no_friction():
    with pytest.raises(InputError, match="slip: This build of the joint has no such field"):
        designed(MEMBERS, [joint("knee", ("К", 6000), ("Р", 0), slip=True)])


def test_in_a_frame_it_is_a_friction_joint():
    data = sample("three-span-frame.json")
    members = order_from_data(data, STEELS).members
    found = next(one.spec for m in members for group in m.joints for one in group.joints if one.spec.type == "knee")
    given = joint("knee", *((side.mark, side.x_mm) for side in found.sides), covers=True)
    _, results, joints = checked_order({**data, "joints": [given]})
    (assembled,) = (one for one in joints if one.name == "У1")
    assert_it_can_be_erected(assembled)
    assert all(bolt.preload for bolt in assembled.bolts)
    assert [c.passed for result in results for c in result.checks if c.id == "bolt_slip"] == [True, True]
    with pytest.raises(InputError, match="may not slip"):
        order_from_data({**data, "joints": [{**given, "slip": False}]}, STEELS)
