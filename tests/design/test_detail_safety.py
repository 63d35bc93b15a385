"""No force or given size may slip past a node's or an opening's checks."""

import math

import pytest

from design.details.member_details import allowed_stretches, shipping_marks
from gofro.core.errors import InputError
from orders.kinds import END_ONLY_NODES, NODE_TYPES, RECTANGULAR_OPENINGS, REINFORCEMENTS
from tests.factories import check_of, checked, under, worked

GIRDER = {"section": {"web": "flat", "hw_mm": 800, "tw_mm": 12, "bf_mm": 300, "tf_mm": 20}, "web_steel": "С245"}
PLACES = [
    (kind, x)
    for kind in NODE_TYPES
    for x in (0, 3000)
    if (x or kind not in ("shop_splice", "web_insert")) and not (x and kind in END_ONLY_NODES)
]


def point_load(x, kn=50):
    return {"self_weight": False, "loads": [{"type": "point", "kn": kn, "x_mm": x, "bearing_mm": 150, "gamma_f": 1}]}


def opening(kind, **sizes):
    size = {"width_mm": 900, "height_mm": 450} if kind in RECTANGULAR_OPENINGS else {"diameter_mm": 240}
    return {"x_mm": 3000, "reinforcement": kind, **size, **sizes}


@pytest.mark.parametrize(("kind", "x"), PLACES)
@pytest.mark.parametrize("section", [{}, GIRDER], ids=["corrugated", "flat"])
def test_no_force_on_a_node_is_ignored(kind, x, section):
    if section and kind == "web_insert":
        with pytest.raises(InputError, match="for a corrugated web"):
            under("sp16", q=10, nodes=[{"type": kind, "x_mm": x}], **section)
        return

    def is_passed(**forces):
        (node,) = under("sp16", q=10, nodes=[{"type": kind, "x_mm": x, "forces": forces}], **section).details
        return node.passed and all(gap.assumed for gap in node.detail.gaps())

    assert is_passed(q_kn=10)
    crushing = [{force: size} for force in ("n_kn", "mx_knm", "my_knm", "q_kn") for size in (1e5, -1e5)]
    assert [forces for forces in crushing if is_passed(**{"q_kn": 10, **forces})] == []


@pytest.mark.parametrize("kind", ["support", "end_plate", "knee", "cover_splice"])
def test_an_end_node_takes_a_load_that_stands_on_the_support(kind):
    result = checked(beam=point_load(0, 200), nodes=[{"type": kind, "x_mm": 0}])
    assert check_of(result, "web_weld").demand == pytest.approx(200e3)


def test_a_column_head_cannot_hold_a_cantilever():
    beam = {**point_load(6000, 10), "supports": "cantilever"}
    moment = check_of(checked(beam=beam, nodes=[{"type": "column_head", "x_mm": 0}]), "node_moment")
    assert (moment.demand, moment.passed) == (pytest.approx(60e6), False)


def test_a_supports_bolts_take_uplift_and_its_welds_take_n():
    node = {"type": "support", "x_mm": 0, "bolt_mm": 20, "bolt_class": "5.8", "plate_mm": 20, "weld_mm": 12}
    forces = [{"mx_knm": 300, "q_kn": 200, "n_kn": -100}, {"mx_knm": -150, "q_kn": 100}]
    result = checked("sp16", forces=forces, nodes=[node])
    assert check_of(result, "bolt_shear").utilization == pytest.approx(100e3 / (4 * 0.9 * 210 * 314))
    assert check_of(result, "flange_joint_weld").utilization == pytest.approx(50e3 / (12 * 290 * 0.7 * 180))
    assert check_of(checked(beam=point_load(1500, -80), nodes=[node]), "bolt_shear").demand == pytest.approx(60e3)


@pytest.mark.parametrize("reverse", [{"q_kn": -120, "mx_knm": -50}, {"q_kn": 120, "mx_knm": 50}])
def test_a_seat_does_not_hold_a_knee_down(reverse):
    knee = {"type": "knee", "x_mm": 0, "seat": True}
    assert check_of(under(q=200, mx=-100, nodes=[knee]), "bolt_shear").demand == 0
    result = checked(forces=[{"q_kn": 200, "mx_knm": -100}, reverse], nodes=[knee])
    (mark,) = shipping_marks(result)
    assert check_of(result, "bolt_shear").demand == pytest.approx(120e3 / len(mark.fittings[0].bolts))


def test_bolts_beyond_the_flanges_reach_do_not_count():
    def resistance(profile, in_row):
        node = {"type": "end_plate", "x_mm": 0, "bolts_in_row": in_row, "bolt_mm": 16, "plate_mm": 30}
        return check_of(under("sp16", mx=300, profile=profile, nodes=[node]), "bolt_tension").capacity

    assert resistance("WTB 1000-200x12", 4) == resistance("WTB 1000-200x12", 2) == pytest.approx(4 * 451 * 157)
    assert resistance("WTB 1000-400x20", 4) == pytest.approx(8 * 451 * 157)


def test_a_thin_splice_plate_buckles():
    node = {"type": "cover_splice", "x_mm": 3000, "flange_plate_mm": 4, "bolt_mm": 20, "plate_mm": 10}
    result = under("sp16", mx=220, nodes=[node])
    # The first rows stand 55 mm each side of the joint.
    assert worked(result, "plate_buckling")["λ̄"] == pytest.approx(
        0.7 * 110 / (4 / math.sqrt(12)) * (240 / 206e3) ** 0.5
    )
    assert [check.id for check in result.checks if not check.passed] == ["plate_buckling"]


def test_class_5_8_bolts_make_no_friction_joint():
    result = under(mx=100, nodes=[{"type": "cover_splice", "x_mm": 3000, "slip": True, "bolt_class": "5.8"}])
    assert not check_of(result, "bolt_slip").passed
    assert "class 10.9 here, not 5.8" in str(result.warnings[-1])


def test_a_base_plate_must_lie_under_the_whole_flange():
    result = under(role="column", n=-100, nodes=[{"type": "column_base", "x_mm": 0, "plate_width_mm": 250}])
    assert check_of(result, "node_fit").utilization == pytest.approx(300 / 250)


@pytest.mark.parametrize(
    ("feature", "place"),
    [
        ({"nodes": [{"type": "column_base", "x_mm": 0, "bolts_in_row": 4}]}, "bolts_in_row: A pinned base has two"),
        ({"nodes": [{"type": "secondary_beam", "x_mm": 900, "forces": {}, "bolt_rows": 1}]}, "bolt_rows: Must be"),
        ({"openings": [opening("diagonal", angle="200x4")]}, "angle: An angle's leg"),
        ({"openings": [opening("lattice", lap_mm=20)]}, "lap_mm: Must be"),
    ],
)
def test_a_size_that_the_checks_do_not_cover_is_an_error(feature, place):
    with pytest.raises(InputError, match=place):
        under(q=10, **feature)


@pytest.mark.parametrize("kind", REINFORCEMENTS)
def test_a_point_load_may_not_stand_over_an_opening(kind):
    # Half the opening, half the bearing and the flange's thickness.
    clear = (450 if kind in RECTANGULAR_OPENINGS else 120) + 75 + 16
    assert checked(beam=point_load(3000 + clear, 20), openings=[opening(kind)]).passed
    result = checked(beam=point_load(2999 + clear, 20), openings=[opening(kind)])
    assert [check.id for check in result.checks if not check.passed] == ["opening_load"]


def test_a_local_load_with_no_place_may_be_over_the_opening():
    def status(**place):
        forces = [{"q_kn": 20, "local_kn": 10, "bearing_mm": 100, **place}]
        return checked(forces=forces, openings=[opening("rim")]).status

    assert (status(), status(x_mm=3100), status(x_mm=1000)) == ("failed", "failed", "passed")


def test_the_stretch_offered_for_an_opening_leaves_out_a_point_load():
    result = checked(beam=point_load(2000), openings=[opening("rim")])
    (_, before), (after, _) = allowed_stretches(result, result.member.spec.openings[0])
    assert before <= 2000 - 211 < 2000 + 211 <= after


def test_the_top_chord_of_a_frame_carries_the_load_over_it():
    beam = {"self_weight": False, "loads": [{"type": "uniform", "kn_m": 40, "gamma_f": 1}]}
    result = checked(beam=beam, openings=[opening("frame", rim_mm=10)])
    # With the load on half the span, Q = qL/8. The top chord takes half of it, and a quarter of the load over it.
    assert check_of(result, "opening_shear").demand == pytest.approx((40 * 6000 / 16 + 40 * 900 / 4) / (265 * 2.5))


@pytest.mark.parametrize(("width", "check"), [(25, "opening_rim"), (400, "node_fit")])
def test_a_frame_covers_the_wave_and_fits_its_posts(width, check):
    assert not check_of(under(q=5, openings=[opening("frame", rim_width_mm=width)]), check).passed


def test_only_so_much_of_a_long_lap_works():
    panel = opening("diagonal", width_mm=1500, angle="100x8", lap_mm=400, weld_mm=4, plate_mm=8)
    assert check_of(under("sp16", q=50, openings=[panel]), "angle_weld").capacity == pytest.approx(
        4 * (85 * 0.7 * 4 - 10) * 126
    )


def test_a_girder_keeps_its_web_where_an_insert_replaces_it():
    node = {"type": "secondary_beam", "x_mm": 3000, "on_angles": True, "forces": {"q_kn": 20}}
    assert under("sp16", q=20, **GIRDER, nodes=[node]).details[0].detail.sizes["insert_mm"] == 12
    assert under("sp16", q=20, **GIRDER, openings=[opening("flat_insert")]).status == "incomplete"


@pytest.mark.parametrize(("web", "expected"), [("С345", "С345"), (None, "С245")])
def test_a_members_cover_plates_are_no_weaker_than_its_web(web, expected):
    covers = [{"from_mm": 0, "to_mm": 1000, "thickness_mm": 4}]
    (mark,) = shipping_marks(under("sp16", q=100, web_covers=covers, web_steel=web))
    assert {part.steel for part in mark.parts if part.name.message == "Cover plate"} == {expected}
