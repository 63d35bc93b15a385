"""Published joints, run as orders. docs/examples.md explains each difference."""

import math

import pytest

from design.details.member_details import shipping_marks
from tests.factories import check_of, sample, under, worked
from tests.joints.orders import designed, joint, part
from tests.joints.test_assembly import assert_it_can_be_erected
from tests.joints.test_joints import checked_order


def example(name):
    return checked_order(sample(f"examples/{name}.json"))[1]


def failed_at_nodes(*results):
    return {check.id for result in results for check in result.checks if check.at and not check.passed}


def near(value, rel=2e-3):
    return pytest.approx(value, rel=rel)


def test_5_1_end_rib():
    (girder,) = example("brest-5.1")
    assert failed_at_nodes(girder) == set()
    assert check_of(girder, "rib_bearing").utilization == near(48.11 / 52)
    # The rib alone, on curve c: i = 260/√12, λ̄ = 0.2266, χ = 0.9865.
    assert check_of(girder, "rib_strut").utilization == near(48.11 / 52 / 0.9865)
    assert worked(girder, "web_weld")["f_vw"] == near(193.3)


def test_5_2_friction_splice():
    for girder in example("brest-5.2"):
        assert failed_at_nodes(girder) == set()
        slip = check_of(girder, "bolt_slip")
        assert (slip.demand, slip.capacity) == near((2335.75e3 / 12, 197.6e3))
        assert check_of(girder, "flange_net_section").utilization == near(0.994)
        assert worked(girder, "web_bolt_shear")["M_web"] == near(663.34e6)
        # Two lines of 14 bolts, 80 mm apart each way.
        polar = 2 * 80**2 * 14 * (14**2 - 1) / 12 + 28 * 40**2
        assert check_of(girder, "web_bolt_shear").demand == near(663.34e6 * math.hypot(520, 40) / polar)
        assert check_of(girder, "plate_net_section").demand == near(2335.75e3 / (2 * 14 * (380 - 4 * 26)))


def test_5_3_end_plates():
    girder, _ = example("brest-5.3")
    assert worked(girder, "bolt_tension")["F_t,Rd"] == near(243.69e3 * 353 / 352)
    assert worked(girder, "flange_joint_weld")["N_w"] == near(2377.07e6 / 1380)
    # Eight bolts, with m = 45 and n = 40 mm, on a plate 420 mm wide: table 6.2, mode 2.
    plastic = 420 * 25**2 / 4 * 235 / 1.025
    tension = check_of(girder, "bolt_tension")
    assert (tension.demand, tension.capacity) == near((3000e6 / 1380, (2 * plastic + 40 * 8 * 244.4e3) / 85))


def test_5_4a_beam_on_angles():
    (main,) = example("brest-5.4a")
    assert main.passed
    bearing = check_of(main, "bolt_bearing")
    assert bearing.demand == near(math.hypot(35e3, 140e3 * 50 * 120 / (2 * (40**2 + 120**2))))
    assert bearing.capacity == near(47.91e3 * (370 / 400) * (2.5 / 2.37), rel=3e-3)


def test_5_4b_beam_on_a_rib():
    main, secondary = example("brest-5.4b")
    shear = check_of(main, "bolt_shear")
    assert shear.capacity == near(37.69e3 * 500 / 400)
    assert shear.demand == near(math.hypot(130e3 / 4, 130e3 * 180 * 120 / (2 * (40**2 + 120**2))))
    assert failed_at_nodes(main, secondary) == {"bolt_shear", "bolt_bearing", "node_fit"}


@pytest.mark.parametrize("name", ["brest-5.3", "brest-5.4b"])
def test_a_joint_that_fails_at_the_published_sizes_can_be_designed(name):
    data = sample(f"examples/{name}.json")
    bare = {key: data["joints"][0][key] for key in ("name", "type", "sides")}
    _, results, (assembled,) = checked_order({**data, "joints": [bare]})
    assert failed_at_nodes(*results) == set()
    assert_it_can_be_erected(assembled)


def test_5_5_base():
    (column,) = example("brest-5.5")
    assert worked(column, "concrete_bearing")["c"] == near(51.92)
    under_the_flanges = 2 * (18 + 2 * 51.92) * (400 + 2 * 51.92)
    assert check_of(column, "concrete_bearing").demand == near(2813.9e3 / under_the_flanges)
    # 13.67 kN/cm is published for a 10 mm leg, and the least on this plate is 12 mm.
    weld = check_of(column, "flange_joint_weld")
    assert (weld.demand, weld.capacity) == near((2813.9e3 * 7200 / 17040, 1367 * 12 / 10 * 2 * 380))


def test_5_6_head():
    (column,) = example("brest-5.6")
    assert column.passed
    assert worked(column, "rib_bearing")["l_ef"] == 290
    assert check_of(column, "rib_bearing").utilization == near(3.46 / 3.6 * 235 / 245)
    assert check_of(column, "rib_weld").utilization == near(42.06 / 44)
    assert check_of(column, "rib_shear").utilization == near(1.5 * 0.536 * 235 / 245)


@pytest.mark.parametrize("name", ["girder-one-member", "girder-two-marks"])
def test_the_manuals_girder_passes_with_its_welded_splice(name):
    (girder,) = example(name)
    assert girder.passed
    inertia = 11 * 1540**3 / 12 + 2 * 560 * 30 * (785**2 + 30**2 / 12)
    assert check_of(girder, "strength").demand == near(6816e6 * 800 / inertia)
    assert check_of(girder, "flange_joint_weld").demand == near(6816e6 * 785 / inertia)
    assert check_of(girder, "web_weld").demand == near(6816e6 * 770 / inertia)
    assert check_of(girder, "flange_splice").capacity == near(204)
    marks = shipping_marks(girder)
    assert [mark.end - mark.start for mark in marks] * girder.member.quantity == [8000, 8000]
    for mark in marks:
        (splice,) = mark.fittings
        assert [(weld.on_site, weld.tested) for weld in splice.welds] == [(True, True)] * 3
        assert "open for 500 mm" in " ".join(map(str, splice.notes))


@pytest.mark.parametrize("kind", ["cover_splice", "welded_splice", "node"])
def test_the_panel_across_a_splice_is_no_longer_than_it_was_checked(kind):
    ribs = {"stiffener_spacing_mm": 2000, "stiffener_width_mm": 100, "stiffener_mm": 8}
    section = {"web": "flat", "hw_mm": 1000, "tw_mm": 10, "bf_mm": 300, "tf_mm": 16, **ribs}
    fields = {"section": section, "web_steel": "С245", "forces": [{"mx_knm": 300}]}
    if kind == "node":
        results, _ = designed([part("А", length=12_000, nodes=[{"type": "welded_splice", "x_mm": 6000}], **fields)], [])
    else:
        results, _ = designed([part(mark, **fields) for mark in "АБ"], [joint(kind, ("А", 6000), ("Б", 6000))])
    marks = [mark for result in results.values() for mark in shipping_marks(result)]
    places = [[body.solid.corners[:, 0].mean() for body in m.bodies if body.part.name.message == "Rib"] for m in marks]
    assert len(marks) == 2
    assert sum(min(abs(x - 6000) for x in own) for own in places) < 2000.01


def test_end_plates_cannot_splice_the_manuals_girder_and_it_says_what_can():
    data = sample("examples/girder-one-member.json")
    _, (girder,), _ = checked_order({**data, "members": [{**data["members"][0], "nodes": []}]})
    assert "bolt_tension" in failed_at_nodes(girder)
    assert "Give a welded or a cover-plate splice" in " ".join(map(str, girder.warnings))


def test_a_corrugated_beams_welded_splice_has_its_bolts_once():
    beam = under(mx=300, q=100, nodes=[{"type": "welded_splice", "x_mm": 2500}])
    assert beam.passed
    first, second = shipping_marks(beam)
    assert first.bolts.total() + second.bolts.total() == len(first.fittings[0].bolts) > 0


@pytest.mark.parametrize("kind", ["cover_splice", "welded_splice"])
def test_a_splice_with_no_forces_takes_the_weaker_sides_resistance(kind):
    """Of flanges 250×14 at 240 MPa, 764 mm apart. Bolt holes take up to a quarter of them."""
    none_at_the_ends = [{"x_mm": 3000, "q_kn": 1}, {"x_mm": 0}, {"x_mm": 6000}]
    members = [part("А", forces=none_at_the_ends), part("Б", profile="WTB 750-300x16", forces=none_at_the_ends)]
    results, _ = designed(members, [joint(kind, ("А", 6000), ("Б", 0))])
    for result in results.values():
        assert failed_at_nodes(result) == set()
        assert 0.75 < result.details[0].detail.loads.mx.max() / (250 * 14 * 240 * 764) <= 1
