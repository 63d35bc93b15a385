"""Each type of joint against a hand calculation. Unless a test says otherwise, the flanges' lever arm is 764 mm."""

import math

import pytest

from tests.factories import check_of
from tests.joints.orders import designed, joint, part


def near(expected):
    return pytest.approx(expected, rel=2e-3)


def spliced(kind, code="sp16", **fields):
    results, _ = designed([part("А"), part("Б")], [joint(kind, ("А", 6000), ("Б", 0), **fields)], code)
    return results["А"]


def simple_beam(kn_m, **more):
    loads = [{"type": "uniform", "kn_m": kn_m, "gamma_f": 1.2}]
    return part("Б", beam={"self_weight": False, "loads": loads}, **more)


def test_an_end_plates_bolts_take_the_flanges_force_and_half_of_n():
    """300/0.764 + 80/2 = 432.7 kN. A nut 30 mm across punches 20 mm of plate at 0.6·π·30·20·370/1.25 = 334.8 kN."""
    fields = {"bolt_mm": 20, "bolt_class": "8.8", "bolts_in_row": 2, "plate_mm": 20}
    result = spliced("end_plate", "en1993", forces={"mx_knm": 300, "n_kn": 80}, **fields)
    assert check_of(result, "bolt_tension").demand == near(432.7e3)
    assert check_of(result, "bolt_punching").capacity == near(4 * 334.8e3)


def test_a_cover_splices_bolts_and_drilled_flange():
    """392.7 kN on six M20 10.9, each good for 0.5·1000·245/1.25 = 98 kN. Two holes of 22 mm leave 206 × 14."""
    fields = {"planes": 1, "bolt_mm": 20, "bolt_rows": 3, "bolts_in_row": 2}
    result = spliced("cover_splice", "en1993", forces={"mx_knm": 300}, **fields)
    shear = check_of(result, "bolt_shear")
    assert (shear.demand, shear.capacity) == near((1.1 * 392.7e3 / 6, 98e3))
    assert check_of(result, "flange_net_section").demand == near(136.2)


def test_a_welded_splices_narrow_top_plate_and_its_fillets():
    """392.7 kN on 210 × 12. Two fillets of 300 − 25 − 10 mm take 2·265·8·0.7·180 = 534.2 kN."""
    fields = {"covers": True, "flange_plate_mm": 12, "plate_bottom_mm": 12, "lap_mm": 300, "weld_mm": 8}
    result = spliced("welded_splice", forces={"mx_knm": 300}, **fields)
    assert check_of(result, "plate_net_section").demand == near(155.8)
    assert check_of(result, "plate_weld").capacity == near(534.2e3)


def test_a_butt_weld_is_as_large_as_the_lesser_flange():
    """200/0.762 = 262.5 kN on 200 × 12."""
    members = [part("А"), part("Б", profile="WTB 750-200x12")]
    results, _ = designed(members, [joint("welded_splice", ("А", 6000), ("Б", 0), forces={"mx_knm": 200})])
    assert check_of(results["Б"], "flange_joint_weld").demand == near(109.4)


def test_a_knees_insert_buckles_as_a_plate():
    """750 × 1000 × 6: k = 5.34 + 4·0.75² = 7.59, and τcr = 7.59·π²·206000/10.92·(6/750)² = 90.4 MPa."""
    members = [part("К", "column"), part("Р", profile="WTB 1000-200x12")]
    results, _ = designed(members, [joint("knee", ("К", 6000), ("Р", 0), forces={"mx_knm": -300}, insert_mm=6)])
    buckling = check_of(results["К"], "insert_buckling")
    assert (buckling.demand, buckling.capacity) == near((300e6 / 1012 / (750 * 6), 0.8 * 90.44))


def test_a_cap_takes_the_beams_reaction():
    """20·1.2·3 = 72 kN, spread from a rib of 10 through a flange of 14 and a cap of 20, over 78 mm of the insert."""
    cap = joint("beam_on_column", ("К", 6000), ("Б", 0), rib_mm=10, cap_mm=20, insert_mm=10)
    results, _ = designed([part("К", "column"), simple_beam(20)], [cap])
    assert check_of(results["К"], "rib_bearing").demand == near(72e3 / (78 * 10))


def test_a_caps_bolts_hold_the_beam_down():
    """10·1.2·3 = 36 kN of uplift."""
    results, _ = designed([part("К", "column"), simple_beam(-10)], [joint("beam_on_column", ("К", 6000), ("Б", 0))])
    assert [check_of(result, "bolt_tension").demand for result in results.values()] == near([36e3, 36e3])


def test_a_pinned_beams_bolts_share_its_reaction():
    """72 kN on six M20 8.8, each good for 0.6·800·245/1.25 = 94.08 kN."""
    pinned = joint("beam_to_column", ("К", 3000), ("Б", 0), bolt_rows=3, bolt_mm=20, bolt_class="8.8", seat=False)
    results, _ = designed([part("К", "column"), simple_beam(20)], [pinned], "en1993")
    shear = check_of(results["Б"], "bolt_shear")
    assert (shear.demand, shear.capacity) == near((12e3, 94.08e3))


def test_a_seat_leaves_uplift_to_the_bolts():
    forces = [{"q_kn": 150}, {"q_kn": -60}]
    seated = joint("beam_to_column", ("К", 3000), ("Б", 0), forces=forces, seat=True, bolt_rows=2)
    results, _ = designed([part("К", "column"), part("Б")], [seated])
    assert check_of(results["Б"], "bolt_shear").demand == near(60e3 / 4)


def test_a_fins_bolts_take_the_moment_about_the_main_beam():
    """e = 125 + 10 + 50 mm. Four bolts at 80 mm have Σz² = 32000, so the outer one takes 72·185·120/32000 sideways."""
    fin = joint("secondary_beam", ("Г", 3000), ("Б", 0), bolt_rows=4, bolt_mm=20)
    results, _ = designed([part("Г"), simple_beam(20, profile="WTB 500-250x14")], [fin])
    assert check_of(results["Б"], "bolt_shear").demand == near(math.hypot(18e3, 49.95e3))
