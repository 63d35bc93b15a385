import itertools
import math

import numpy as np
import pytest
import shapely
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from catalog.profiles import standard_profiles
from design.checking import check_members
from design.details.member_details import allowed_stretches, shipping_marks
from design.report.content import working
from gofro.core.errors import InputError
from orders.kinds import LOADING_NODES, NODE_TYPES, RECTANGULAR_OPENINGS, REINFORCEMENTS, SITE_SPLICES
from orders.order_file import load_order
from orders.parts.solids import Frame, Prism, collide
from tests.factories import CODES, DATA, check_of, checked, under, worked

HOLE = {"x_mm": 3000, "diameter_mm": 400}


@pytest.mark.parametrize("code", CODES)
def test_the_sample_with_every_kind_passes_with_every_size_designed(code):
    order = load_order(DATA / "details.json", code)
    results = check_members(order.members, order.basis)
    assert [(r.member.mark, r.status, r.needs_waiver) for r in results] == [
        (m.mark, "passed", False) for m in order.members
    ]
    for result in results:
        for one in working(result.checks):
            assert one.check.trace().utilization == pytest.approx(one.check.utilization)
            assert one.steps


def test_the_rules_of_a_ring_by_hand():
    result = under(q=100, openings=[HOLE, {**HOLE, "x_mm": 4000, "reinforcement": "rim"}])
    first = {check.id: check for check in result.checks if "3000" in str(check.at)}
    assert first["opening_size"].utilization == pytest.approx(0.8)
    assert first["opening_spacing"].utilization == pytest.approx(0.8)
    assert (first["opening_shear"].demand, first["opening_shear"].capacity) == pytest.approx((40, 0.5 * 124.7))
    assert first["opening_rim"].utilization == pytest.approx(100 / 110)
    assert dict(result.details[0].detail.sizes) == {"rim_mm": 5, "rim_width_mm": 110, "rib_mm": 10}
    too_large = check_of(result, "opening_size")
    assert (too_large.utilization, "4000" in str(too_large.at), "smaller" in str(too_large.advice)) == (1.6, True, True)


def test_a_plain_hole_by_hand():
    result = under(q=50, openings=[{**HOLE, "reinforcement": "none"}])
    k = 0.1 * 12.9225 * 0.16 + 0.8 + 4
    assert check_of(result, "opening_stress").utilization == pytest.approx(k * 50e3 / 1500 / (0.9 * 215), rel=1e-5)
    assert "does not make plain holes" in str(result.warnings[-1])


def test_the_welds_of_a_diagonal_by_hand():
    sizes = {"angle": "75x6", "lap_mm": 200, "plate_mm": 8, "weld_mm": 6}
    panel = {"x_mm": 3000, "reinforcement": "diagonal", "width_mm": 1000, "height_mm": 1000, **sizes}
    result = under("sp16", q=50, openings=[panel])
    # At 45° the angle clears the corner by 15 mm from 37.5 + 15·√2 = 58.7, say 60 mm, along the bar.
    # Its own fillets are held to 5 mm by the toe.
    force, strength = 50e3 * math.sqrt(2), 0.7 * 180
    assert check_of(result, "angle_weld").utilization == pytest.approx(0.7 * force / (190 * 5 * strength))
    assert check_of(result, "plate_weld").utilization == pytest.approx(force / (2 * (60 + 200 - 10) * 6 * strength))
    # The circle inscribed in a right triangle with legs of 1000 − 37.5·√2 has d = (2 − √2)·947 = 554.7 mm.
    assert str(result.warnings[-1]).endswith(("Ø553 mm.", "Ø554 mm."))


@pytest.mark.parametrize(("kind", "profile", "width", "count"), [("diagonal", 333, 333, 2), ("lattice", 625, 625, 4)])
def test_gussets_of_a_small_panel_stay_apart_and_carry_the_whole_lap(kind, profile, width, count):
    panel = {"x_mm": 2500, "reinforcement": kind, "width_mm": width, "height_mm": 160, "lap_mm": 140}
    result = under(profile=f"WTC {profile}-200x10", q=50, openings=[panel])
    assert result.passed
    (mark,) = shipping_marks(result)

    bodies = mark.fittings[0].bodies
    gussets = [body.solid.face_on(*np.eye(3)[:2]) for body in bodies if body.part.name.message == "Gusset"]
    assert len(gussets) == count
    assert min(a.distance(b) for a, b in itertools.combinations(gussets, 2)) > 9.5
    leg = float(result.details[0].detail.sizes["angle"].split("x")[0])
    for body in filter(lambda body: body.part.form == "angle", bodies):
        angle = shapely.MultiPoint(body.solid.corners[:, :2]).convex_hull
        assert sum((angle & gusset).area > 139 * leg for gusset in gussets) == 2


def test_where_the_shear_at_an_opening_comes_from():
    beam = {"self_weight": False, "loads": [{"type": "uniform", "kn_m": 70, "gamma_f": 1}]}
    assert check_of(checked(beam=beam, openings=[{**HOLE, "x_mm": 2000}]), "opening_shear").demand == pytest.approx(
        70 * 4000**2 / 12_000 / 2500  # With the load on the longer side alone.
    )
    assert check_of(under(q=100, openings=[{**HOLE, "q_kn": 25}]), "opening_shear").demand == pytest.approx(10)
    result = checked(beam=beam, openings=[HOLE])
    # 62.35 MPa is 155.9 kN, which the edge of the hole reaches 773 mm from a support.
    ((start, end),) = allowed_stretches(result, result.member.spec.openings[0])
    assert 973 <= start < 1070
    assert start + end == 6000


def test_an_opening_deflects_the_tested_beam_no_less_than_was_measured():
    section = {"web": "triangular", "hw_mm": 600, "tw_mm": 2, "bf_mm": 150, "tf_mm": 6, "wave_mm": 280, "depth_mm": 45}
    beam = {"self_weight": False, "loads": [{"type": "point", "kn": 30, "x_mm": 2100, "gamma_f": 1}]}
    for kind, measured in (("none", 7.29), ("rim_thick_web", 1.78), ("rim_ribs", 1.72), ("rim_lip_ribs", 1.48)):
        holes = [{"x_mm": x, "diameter_mm": 300, "reinforcement": kind} for x in (1050, 3150)]
        assert checked(section=section, length_mm=4200, beam=beam, openings=holes).beam.deflection >= measured


def test_an_end_plate_of_given_sizes_by_hand():
    sizes = {"plate_mm": 20, "bolt_mm": 24, "weld_mm": 10}
    result = under("sp16", mx=406.4, nodes=[{"type": "end_plate", "x_mm": 0, **sizes}])
    # T = 400 kN. Bolts stand 40 mm from the flange, so m = 32; l_eff = 2·min(2πm, 4m + 1.25·45)/2.
    length = 4 * 32 + 1.25 * 45
    hinge, bolts = 0.25 * length * 400 * 240, 4 * 451 * 353
    assert worked(result, "plate_bending")["T"] == pytest.approx(400e3)
    assert check_of(result, "plate_bending").capacity == pytest.approx(4 * hinge / 32)
    assert check_of(result, "bolt_tension").capacity == pytest.approx((2 * hinge + 40 * bolts) / 72)
    assert check_of(result, "flange_joint_weld").capacity == pytest.approx(10 * 2 * (300 - 30 - 10) * 126)


@pytest.mark.parametrize("kind", ["end_plate", "knee"])
@pytest.mark.parametrize("x", [0, 6000])
@pytest.mark.parametrize("slope", [-20, 20])
def test_a_sloping_plate_meets_the_flange_of_a_tapered_member_between_its_bolts(kind, x, slope):
    result = under(mx=100, q=20, hw_end_mm=500, nodes=[{"type": kind, "x_mm": x, "slope_deg": slope}])
    assert result.passed
    (mark,) = shipping_marks(result)
    (plate,) = [body for body in mark.fittings[0].bodies if body.part.name.message == "End plate"]
    flange = min((body.solid for body in mark.beam if body.part.form == "flange"), key=lambda solid: solid.bounds[0][1])
    frame, middle = plate.solid.frame, flange.frame.origin + flange.normal * flange.thickness / 2
    heights = sorted(
        {round((frame.point((hole.x, hole.y, 0)) - middle) @ flange.normal) for hole in plate.holes}, key=abs
    )
    assert heights[0] == pytest.approx(-heights[1], abs=4)
    nearest = min(abs((corner - frame.origin) @ plate.solid.normal) for corner in flange.corners)
    assert -0.1 < nearest - plate.solid.thickness < 3


def test_a_thick_steep_plate_leaves_room_for_a_wrench():
    node = {"type": "end_plate", "x_mm": 6000, "slope_deg": 30}
    assert under(profile="WTB 625-350x25", mx=-275, q=77, ly_mm=1000, nodes=[node]).passed


def test_a_cover_splice_and_a_base_by_hand():
    splice = under("sp16", mx=406.4, nodes=[{"type": "cover_splice", "x_mm": 0, "bolt_mm": 20, "bolt_rows": 3}])
    assert check_of(splice, "bolt_shear").utilization == pytest.approx(1.1 * 400e3 / 6 / (0.9 * 416 * 314))
    assert check_of(splice, "flange_net_section").demand == pytest.approx(400e3 / (254 * 16))
    base = {"type": "column_base", "x_mm": 0, "plate_mm": 30, "plate_width_mm": 360, "bolt_mm": 30}
    column = under("sp16", role="column", n=-400, mx=304.8, nodes=[base])
    c = 30 * math.sqrt(230 / 34.5)
    assert check_of(column, "concrete_bearing").demand == pytest.approx(500e3 / (360 * (16 + 2 * c)))
    assert check_of(column, "anchor_tension").utilization == pytest.approx(100e3 / (2 * 561 * 180))


def test_a_secondary_beam_on_angles_by_hand():
    sizes = {"angle": "90x6", "bolt_rows": 4, "bolt_mm": 20, "bolt_class": "5.8", "insert_mm": 6, "weld_mm": 4}
    node = {"type": "secondary_beam", "x_mm": 3000, "on_angles": True, "forces": {"q_kn": 110}, **sizes}
    result = under("sp16", q=150, nodes=[node])
    # The bolts stand 3 + 90 − 35 = 58 mm from the axis, at ±40 and ±120 mm; the angles are 340 mm long.
    bolt = math.hypot(110e3 / 4, 110e3 * 58 * 120 / (2 * 40**2 + 2 * 120**2))
    assert check_of(result, "bolt_shear").utilization == pytest.approx(bolt / (2 * 0.9 * 210 * 314))
    assert check_of(result, "bolt_bearing").capacity == pytest.approx(485 * 20 * 6 * 0.9 * (0.4 * 35 / 23 + 0.2))
    per_mm = math.hypot(55e3 / 330, 55e3 * 93 / (330**2 / 6))
    assert check_of(result, "angle_weld").utilization == pytest.approx(per_mm / (0.7 * 4 * 180))
    assert check_of(result, "insert_shear").demand == pytest.approx(150e3 / 6000)
    (mark,) = shipping_marks(result)
    ((angle, count),) = [(part, count) for part, count in mark.parts.items() if part.form == "angle"]
    assert (count, [hole[:2] for hole in angle.holes]) == (2, [(50, 55), (130, 55), (210, 55), (290, 55)])
    assert not under(q=150, nodes=[{**node, "angle": "50x5"}]).passed


def test_a_load_over_angles_has_no_ribs_under_it():
    beam = {"loads": [{"type": "point", "kn": 30, "x_mm": 3000, "bearing_mm": 100, "gamma_f": 1}]}
    node = {"type": "secondary_beam", "x_mm": 3000, "forces": {"q_kn": 20}}
    for on_angles in (True, False):
        result = checked(beam=beam, nodes=[{**node, "on_angles": on_angles}])
        assert any(check.id == "local_load" for check in result.checks) == on_angles


def test_a_given_size_is_kept_and_named_when_it_stops_the_node():
    result = under(mx=900, nodes=[{"type": "end_plate", "x_mm": 0, "plate_mm": 12}])
    assert result.details[0].detail.sizes["plate_mm"] == 12
    assert "leave to be designed: Plate, mm" in str(check_of(result, "plate_bending").advice)
    assert not result.passed


def test_when_nothing_works_it_says_what_would_help():
    result = under(mx=1100, nodes=[{"type": "cover_splice", "x_mm": 3000}])
    assert "Move the splice" in str(check_of(result, "flange_net_section").advice)


def test_class_5_8_bolts_fail_in_tension():
    assert not check_of(
        under(mx=10, nodes=[{"type": "end_plate", "x_mm": 0, "bolt_class": "5.8"}]), "bolt_tension"
    ).passed


def test_a_size_that_the_kind_does_not_have_is_an_error():
    with pytest.raises(InputError, match="Shop splice at 3000 mm, bolt_mm"):
        under(mx=1, nodes=[{"type": "shop_splice", "x_mm": 3000, "bolt_mm": 20}])


def test_a_force_that_a_node_is_not_designed_for_is_not_passed():
    assert (
        under(mx=1, nodes=[{"type": "stiffeners", "x_mm": 3000, "forces": {"q_kn": 5, "mx_knm": 5}}]).status
        == "incomplete"
    )


def test_parts_that_collide_are_named():
    ribs = {"type": "stiffeners", "x_mm": 100, "forces": {"q_kn": 10}}
    reason = str(check_of(under(q=10, nodes=[{"type": "support", "x_mm": 0}, ribs]), "clash").why)
    assert "Support at 0 mm" in reason
    assert "Paired stiffeners at 100 mm" in reason
    assert "runs off the end" in str(check_of(under(q=10, openings=[{**HOLE, "x_mm": 210}]), "clash").why)


def test_prisms_that_touch_do_not_collide_and_a_ring_is_hollow():
    ring = Prism(shapely.box(0, 0, 100, 100) - shapely.box(10, 10, 90, 90), Frame.plane("xy", 0), 50)
    assert not collide(ring, Prism(shapely.box(0, 20, 50, 80), Frame.plane("zy", 40), 10))
    assert collide(ring, Prism(shapely.box(0, 5, 50, 80), Frame.plane("zy", 40), 10))
    assert not collide(ring, Prism(shapely.box(0, 0, 100, 100), Frame.plane("xy", 50), 5))


def test_a_long_member_is_split_into_shipping_marks_with_a_designed_splice():
    result = checked(length_mm=18_000, beam={"loads": [{"type": "uniform", "kn_m": 10, "gamma_f": 1.2}]})
    first, second = shipping_marks(result)
    assert result.passed
    assert [(mark.mark, mark.length) for mark in (first, second)] == [("Б1/1", 6000), ("Б1/2", 12_000)]
    assert worked(result, "plate_bending")["T"] == pytest.approx((12 + 1.05 * 0.97) * 36e6 / 1016, rel=1e-3)
    assert first.hole_diameters == second.hole_diameters != []
    assert first.bolts and not second.bolts


def test_a_plain_beams_mass_by_hand():
    (mark,) = shipping_marks(checked())
    assert mark.mass_kg == pytest.approx(1.01 * 6 * 7.85e-3 * (9600 + 2500 * 178 / 155))
    assert sorted(mark.parts.values()) == [1, 2]


@st.composite
def detailed_member(draw, kinds=(*NODE_TYPES, *REINFORCEMENTS)):
    """One opening or node on a random profile, under forces within the profile's own reach."""
    profile, kind = draw(st.sampled_from(standard_profiles())), draw(st.sampled_from(kinds))
    web, share = profile.web, st.floats(0.05, 0.6)
    shear, moment = web.height * web.thickness * 0.11, profile.top.area * web.height * 220e-6
    column = kind in ("column_base", "column_head", "crane_bracket")
    forces = {
        "n_kn": -profile.top.area * 0.2 * draw(share) * column,
        "mx_knm": moment * draw(st.floats(-0.6, 0.6)),
        "q_kn": shear * draw(share),
    }
    member = {"profile": profile.mark, "role": "column" if column else "beam", "ly_mm": 1000, "forces": [forces]}
    if 500 <= web.height <= 1000 and draw(st.integers(0, 4)) == 0:
        member["hw_end_mm"] = web.height * 0.8
    middle, end = draw(st.integers(2500, 3500)), draw(st.sampled_from((0, 6000)))
    if kind in RECTANGULAR_OPENINGS:
        sizes = {
            "width_mm": web.height * draw(st.floats(0.7, 1.3)) // 1,
            "height_mm": web.height * draw(st.floats(0.2, 0.5)) // 1,
        }
        member["openings"] = [{"x_mm": middle, "reinforcement": kind, **sizes}]
    elif kind in REINFORCEMENTS:
        member["openings"] = [
            {"x_mm": middle, "reinforcement": kind, "diameter_mm": web.height * draw(st.floats(0.15, 0.44)) // 1}
        ]
    elif kind in LOADING_NODES:
        build = {"on_angles": draw(st.booleans())} if kind == "secondary_beam" else {}
        member["nodes"] = [{"type": kind, "x_mm": middle, "forces": {"q_kn": shear * draw(share)}, **build}]
    else:
        inside = kind == "shop_splice" or (kind in (*SITE_SPLICES, "support") and draw(st.booleans()))
        slope = {"slope_deg": draw(st.integers(-30, 30))} if kind in ("end_plate", "knee") and not inside else {}
        member["nodes"] = [{"type": kind, "x_mm": middle if inside else end, **slope}]
    return member


@pytest.mark.parametrize("kind", [*NODE_TYPES, *REINFORCEMENTS])
@settings(max_examples=settings().max_examples // 4)
@given(data=st.data())
def test_a_sized_detail_passes_its_own_check_and_spacing_and_nothing_collides(kind, data):
    code, member = data.draw(st.sampled_from(("snip", "sp16", "en1993"))), data.draw(detailed_member([kind]))
    result = checked(code, **member)
    (sized,) = result.details
    assert all(check.advice for check in sized.checks if not check.passed)
    assume(sized.passed)
    assert [str(check.why) for check in result.checks if check.id == "clash"] == []
    key = "nodes" if kind in NODE_TYPES else "openings"
    assert checked(code, **{**member, key: [{**member[key][0], **sized.detail.sizes}]}).details[0].passed
    for part in {part for mark in shipping_marks(result) for part in mark.parts}:
        outline, holes = (shapely.Polygon(part.outline), [hole for hole in part.holes if hole.purpose == "bolt"])
        assert outline.is_valid
        assert part.mass_kg > 0
        for hole in holes:
            assert outline.contains(shapely.Point(hole[:2]).buffer(1.2 * hole.diameter - 0.2))
        for first, second in itertools.combinations(holes, 2):
            assert math.dist(first[:2], second[:2]) >= 2.5 * first.diameter - 0.2
