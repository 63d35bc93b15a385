"""Which forces an opening or a node takes, and what it hands back to its member."""

import random

import pytest

from design.checking import check_members
from design.details.member_details import shipping_marks
from gofro.core.errors import InputError
from orders.order_file import load_order, order_from_data
from tests.factories import DATA, STEELS, check_of, checked, fields, under, worked

GIRDER = {"section": {"web": "flat", "hw_mm": 800, "tw_mm": 12, "bf_mm": 300, "tf_mm": 20}, "web_steel": "С245"}


def case(name):
    order = load_order(DATA / "cases" / "details" / f"{name}.json")
    return check_members(order.members, order.basis)


def failing(result):
    return {check.id for check in result.checks if not check.passed}


def loads_at(x, forces, kind="shop_splice", **node):
    return checked(forces=forces, nodes=[{"type": kind, "x_mm": x, **node}]).details[0].detail.loads


def test_a_bases_own_forces_do_not_hide_the_wind():
    (column,) = case("base-uplift")
    anchors = check_of(column, "anchor_tension")
    assert (anchors.utilization, anchors.combination) == (pytest.approx(140e3 / (2 * 245 * 180)), "wind")


def test_the_web_carries_what_a_support_brings_in():
    (beam,) = case("node-over-member")
    shear = check_of(beam, "shear")
    assert shear.utilization == pytest.approx(220e3 / (500 * 2 * 0.58 * 215))
    assert str(shear.combination) == "Support at 0 mm"


def test_either_side_of_a_load_inside_the_span_takes_at_least_half():
    result = under(q=10, nodes=[{"type": "stiffeners", "x_mm": 3000, "forces": {"q_kn": 200}}])
    assert check_of(result, "shear").utilization == pytest.approx(100e3 / (2500 * 0.58 * 215))


def test_a_supports_bolts_take_the_uplift_of_a_row_at_its_place():
    from_rows, from_its_own = case("support-uplift")
    assert check_of(from_rows, "bolt_shear").demand == check_of(from_its_own, "bolt_shear").demand == 300e3
    assert check_of(from_its_own, "bolt_shear").utilization == pytest.approx(300e3 / (4 * 0.9 * 210 * 314))


def test_a_hinge_fails_under_a_moment_at_its_own_place_and_no_other():
    (column,) = case("hinge-under-moment")
    assert (check_of(column, "node_moment").demand, failing(column)) == (451e6, {"node_moment"})

    def fails(x, moment):
        forces = [{"name": "a", "x_mm": x, "mx_knm": moment, "q_kn": 50}, {"name": "b", "mx_knm": 300}]
        return "node_moment" in failing(checked(forces=forces, nodes=[{"type": "support", "x_mm": 0}]))

    assert [fails(0, 20), fails(10, 20), fails(0, 0.1), fails(50, 2.5), fails(3000, 150)] == [True, True] + [False] * 3


def test_own_forces_stand_in_only_for_rows_with_no_place():
    forces = [{"name": "anywhere", "mx_knm": 300}, {"name": "here", "x_mm": 3000, "mx_knm": 100}]
    node = {"type": "end_plate", "x_mm": 3000, "forces": [{"name": "a", "mx_knm": 50}, {"name": "b", "mx_knm": -70}]}
    loads = checked(forces=forces, nodes=[node]).details[0].detail.loads
    assert dict(zip(loads.names, loads.mx / 1e6, strict=True)) == {"a": 50, "b": -70, "here": 100}


def test_a_list_of_loads_on_a_beam_is_never_summed():
    node = {"type": "stiffeners", "x_mm": 3000, "forces": [{"q_kn": 60}, {"q_kn": 100}, {"q_kn": -40}]}
    beam = checked(beam={"self_weight": False}, nodes=[node]).as_json()["beam"]
    assert (beam["mx_max_knm"], beam["mx_min_knm"]) == pytest.approx((100 * 6 / 4, -40 * 6 / 4))


@pytest.mark.parametrize("envelope", [False, True])
def test_between_rows_a_detail_takes_no_less_than_the_loads_that_gave_them(envelope):
    draw = random.Random(5)
    for _ in range(12):
        spread, point, place = draw.uniform(0, 30), draw.uniform(0, 90), draw.uniform(0.3, 5.7)

        def forces(x, spread=spread, point=point, place=place):
            left = spread * 3 + point * (6 - place) / 6
            return left * x - spread * x**2 / 2 - point * max(x - place, 0), left - spread * x - point * (x > place)

        rows = [
            {"name": "a", "x_mm": x * 1000, "mx_knm": forces(x)[0], "q_kn": abs(forces(x)[1]), "envelope": envelope}
            for x in draw.choice([(0, 6), (0, 3, 6), (0, 2), (4, 6)])
        ]
        x = draw.randrange(650, 5400, 100)
        loads, (moment, shear) = loads_at(x, rows), forces(x / 1000)
        assert loads.mx.max() >= moment * 1e6 - 1
        # Beyond the last row, nothing bounds Q.
        assert abs(loads.q).max() >= abs(shear) * 1e3 - 1 or not rows[0]["x_mm"] < x < rows[-1]["x_mm"]


def test_between_the_rows_of_a_diagram_the_moment_is_their_tangent():
    rows = [{"x_mm": x, "mx_knm": m, "q_kn": q} for x, m, q in ((0, 0, 100), (3000, 150, 0), (6000, 0, 100))]
    assert loads_at(1000, rows).mx.max() == pytest.approx(100e6)


def test_an_opening_takes_the_live_load_on_half_the_span():
    (beam,) = case("midspan-opening")
    (opening,) = [sized.detail for sized in beam.details if sized.detail.site.x == 6000]
    dead = 8 * 1.1 + 1.05 * beam.member.mass_kg_m * 9.81e-3
    assert opening.loads.q.max() == pytest.approx(18 * 1.2 * 12_000 / 8 + dead * 500, rel=1e-3)


@pytest.mark.parametrize(("kind", "shear"), [("dead", 10 * 200), ("live", 10 * 6000 / 8), (None, 10 * 6000 / 8)])
def test_only_live_and_unlabelled_loads_move(kind, shear):
    load = {"type": "uniform", "kn_m": 10, "gamma_f": 1, "case": kind}
    result = checked(beam={"self_weight": False, "loads": [load]}, openings=[{"x_mm": 3000, "diameter_mm": 400}])
    assert result.details[0].detail.loads.q.max() == pytest.approx(shear)


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_live_load_moves_on_a_frame_too(mirrored):
    ends = [
        {"id": "a", "x_mm": 0, "y_mm": 0, "support": "pinned"},
        {"id": "b", "x_mm": 6000, "y_mm": 0, "support": "roller"},
    ]
    load = {"bar": "1", "direction": "down", "kn_m": 10}
    frame = {
        "name": "F",
        "nodes": ends,
        "bars": [{"id": "1", "mark": "B", "nodes": ["a", "b"], "mirrored": mirrored}],
        "cases": [{"name": "people", "kind": "live", "gamma_f": 1.2, "bar_loads": [load]}],
    }
    beam = {"mark": "B", "role": "beam", "profile": "WTB 1000-300x16", "openings": [{"x_mm": 3000, "diameter_mm": 400}]}
    order = order_from_data({"code": "sp16", "members": [beam], "frames": [frame]}, STEELS)
    (result,) = check_members(order.members, order.basis)
    assert check_of(result, "opening_shear").demand == pytest.approx(12 * 6000 / 8 / 2500)


def test_slip_adds_to_the_deflection_unless_camber_or_friction_takes_it():
    (beam,) = case("splice-slip")
    slip = 2 * 3 / 1016 * 18_000 / 4
    assert check_of(beam, "deflection").demand == pytest.approx(beam.beam.deflection + slip)
    assert failing(beam) == {"deflection"}
    assert beam.beam.camber == (beam.beam.deflection + slip) // 5 * 5
    spec = beam.member.spec.stored()
    assert check_of(checked("sp16", **{**spec, "camber_mm": 80}), "deflection").demand == beam.beam.deflection
    spec["nodes"][1]["slip"] = True
    assert check_of(checked("sp16", **spec), "deflection").demand == beam.beam.deflection


def test_slip_at_a_cantilevers_root_drops_its_tip():
    loads = {"supports": "cantilever", "loads": [{"type": "uniform", "kn_m": 5, "gamma_f": 1.2}]}
    result = checked("sp16", beam=loads, nodes=[{"type": "cover_splice", "x_mm": 0}])
    assert check_of(result, "deflection").demand == pytest.approx(result.beam.deflection + 6 / 1016 * 6000)


def test_a_girders_flanges_and_web_share_the_moment_by_stiffness():
    result = under("sp16", mx=500, nodes=[{"type": "end_plate", "x_mm": 0, "butt_weld": False}], **GIRDER)
    web, flanges = 12 * 800**3 / 12, 2 * (6000 * 410**2 + 300 * 20**3 / 12)
    on_web = 500e6 * web / (web + flanges)
    assert worked(result, "web_weld")["M_web"] == pytest.approx(on_web, rel=1e-3)
    assert check_of(result, "flange_joint_weld").demand == pytest.approx((500e6 - on_web) / 820, rel=1e-3)


@pytest.mark.parametrize(("kind", "width"), [("end_plate", 200), ("shop_splice", 200), ("cover_splice", None)])
def test_a_splice_with_no_forces_takes_the_full_resistance_and_says_so(kind, width):
    result = checked("sp16", profile="WTB 750-200x10", nodes=[{"type": kind, "x_mm": 3000}])
    (sized,) = result.details
    width = width or 200 - 2 * (sized.detail.sizes["bolt_mm"] + 3)
    assert sized.passed
    assert sized.detail.loads.mx.max() == pytest.approx(width * 10 * 240 * 760)
    assert result.status == "incomplete"
    assert any("full resistance" in str(note) for note in shipping_marks(result)[0].fittings[0].notes)


def test_an_error_in_a_list_of_forces_names_its_place():
    with pytest.raises(InputError, match=r"nodes\[0\]\.forces\[1\]\.q_kn: Expected a number"):
        under(q=1, nodes=[{"type": "support", "x_mm": 0, "forces": [{}, {"q_kn": "x"}]}])


def test_a_long_frame_fails_by_its_length_and_by_its_chord():
    (beam,) = case("wide-frame")
    assert check_of(beam, "opening_length").utilization == pytest.approx(5000 / 1400)
    assert failing(beam) == {"opening_length", "opening_chord"}


def test_a_hole_at_the_flange_is_outside_the_formulas():
    plain, ringed = case("hole-at-flange")
    assert check_of(plain, "opening_offset").utilization == pytest.approx(250 / 125)
    assert check_of(ringed, "opening_room").utilization == pytest.approx((250 + 5 + 244 + 20) / 500)


def test_a_hangers_holes_fit_its_runway_or_it_fails():
    (beam,) = case("hanger")
    along = [hole.x for _, hole in shipping_marks(beam)[0].fittings[0].flange_holes]
    assert beam.passed
    assert (110 - (max(along) - min(along))) / 2 >= 1.2 * 19
    spec = beam.member.spec.stored()
    spec["nodes"][0]["bolt_mm"] = 20
    assert "runway_holes" in failing(checked("sp16", **spec))


def test_an_opening_may_not_stand_over_a_support_or_a_change_of_flange():
    beam = {"supports_mm": [0, 3000, 6000], "loads": [{"type": "uniform", "kn_m": 5, "gamma_f": 1}]}
    assert "opening_load" in failing(checked(beam=beam, openings=[{"x_mm": 3100, "diameter_mm": 300}]))
    panel = {"x_mm": 3000, "reinforcement": "diagonal", "width_mm": 1000, "height_mm": 1000}
    change = {"x_mm": 3200, "bf_mm": 200, "tf_mm": 10}
    assert "node_fit" in failing(under(q=10, openings=[panel], flange_changes=[change]))


def test_a_joints_own_forces_reach_both_members_of_a_splice():
    beams = [fields(mark=mark, forces=[{"q_kn": 10}]) for mark in "AB"]
    sides = [{"mark": "A", "x_mm": 6000}, {"mark": "B", "x_mm": 0}]
    joint = {"name": "J", "type": "end_plate", "sides": sides, "forces": {"q_kn": 400}}
    order = order_from_data({"code": "sp16", "members": beams, "joints": [joint]}, STEELS)
    for result in check_members(order.members, order.basis):
        assert check_of(result, "shear").utilization == pytest.approx(400e3 / (2500 * 0.58 * 215))
