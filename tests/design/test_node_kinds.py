"""Bases, cleats, inserts and repeats, by hand; and like nodes, which share their parts."""

import math
import random
from dataclasses import replace

import pytest

from design.details.member_details import shipping_marks
from gofro.core.errors import InputError
from orders.pricing.prices import example_prices
from orders.pricing.quote import Terms, price_line
from orders.schema import MemberSpec
from tests.design.test_detail_forces import case, failing
from tests.factories import check_of, checked, under, worked

FILLET = 0.7 * 180


def counts(result, name):
    (mark,) = shipping_marks(result)
    return sorted(count for part, count in mark.parts.items() if part.name.message == name)


def test_an_ordinary_fixed_base_works_in_c245_with_gussets():
    (column,) = case("fixed-base")
    sizes = column.details[0].detail.sizes
    assert column.passed
    assert (sizes["gussets"], sizes["bolt_mm"], sizes["chair_mm"], sizes["gusset_mm"]) == (True, 36, 20, 10)
    # Moments about the compressed flange, with the anchors 70 mm outside the other.
    pull = (281e6 - 156e3 * 382) / (764 + 70)
    assert check_of(column, "anchor_tension").utilization == pytest.approx(pull / (2 * 816 * 180))
    # The chair is 140 mm wide, spans 120 mm between a gusset and the rib, and has a 55 mm nut on a 42 mm hole.
    moment = pull / 2 * (120 - 55 / 2) / 4
    assert check_of(column, "chair_bending").demand == pytest.approx(moment / ((98 + 140 / 2) * 20**2 / 4))
    assert check_of(column, "base_web_weld").utilization == pytest.approx(107e3 / (2 * 740 * 3 * FILLET))
    assert (counts(column, "Base gusset"), counts(column, "Anchor chair")) == ([2], [2])


def test_a_shear_key_takes_what_the_anchors_cannot():
    base = {"type": "column_base", "x_mm": 0, "bolt_mm": 20}
    assert "key_mm" not in under("sp16", role="column", n=-100, q=20, nodes=[base]).details[0].detail.sizes
    result = under("sp16", role="column", n=-100, q=120, nodes=[{**base, "key_mm": 20, "key_depth_mm": 150}])
    assert result.passed
    width = 20 + 2 * 20 * math.sqrt(240 / 34.5)
    assert check_of(result, "key_bearing").demand == pytest.approx(120e3 / (width * 100))
    assert worked(result, "key_strength")["H"] == pytest.approx(120e3 * 100 / 180)
    assert failing(under("sp16", role="column", n=-100, q=120, nodes=[{**base, "shear_key": False}])) == {
        "anchor_shear"
    }
    assert under("sp16", role="column", n=-100, q=120, nodes=[base]).details[0].detail.sizes["shear_key"]


@pytest.mark.parametrize("profile", ["WTA 500-200x10", "WTB 750-250x14", "WTC 1000-300x20"])
@pytest.mark.parametrize("fixed", [False, True])
def test_a_base_under_many_combinations_sizes_itself(profile, fixed):
    draw, section = random.Random(3), under(profile=profile).member.section
    flange, shear = section.top.area * 0.22, section.web.height * section.web.thickness * 0.06
    forces = [
        {
            "n_kn": flange * draw.uniform(-0.5, 0.1),
            "mx_knm": fixed * flange * section.web.height / 1e3 * draw.uniform(-0.5, 0.5),
            "q_kn": shear * draw.random(),
        }
        for _ in range(100)
    ]
    node = {"type": "column_base", "x_mm": 6000}
    result = checked("sp16", role="column", profile=profile, ly_mm=1000, forces=forces, nodes=[node])
    assert failing(result) == set()


def test_a_purlin_cleat_loads_the_bare_flange():
    cleat = {"type": "purlin_cleat", "x_mm": 3000, "bearing_mm": 60, "forces": {"q_kn": 30}}
    as_a_row = checked(forces=[{"x_mm": 3000, "local_kn": 30, "bearing_mm": 60}])
    for result in (under(q=10, nodes=[cleat]), checked(beam={"self_weight": False}, nodes=[cleat])):
        assert check_of(result, "local_load").utilization == pytest.approx(
            check_of(as_a_row, "local_load").utilization, rel=1e-3
        )
        assert check_of(result, "bolt_shear").demand == 15e3


def test_a_fly_brace_with_no_forces_holds_its_flange():
    result = under("sp16", q=10, nodes=[{"type": "brace_cleat", "x_mm": 3000, "side": "both"}])
    assert result.passed
    assert check_of(result, "bolt_shear").demand == pytest.approx(0.025 * 4800 * 240 * math.sqrt(2))
    assert counts(result, "Cleat") == [2]


@pytest.mark.parametrize("angle", [35, 90, 135])
def test_a_gussets_bolts_lie_on_a_line_through_the_node(angle):
    gusset = {"type": "gusset", "x_mm": 3000, "angle_deg": angle, "side": "left", "bolt_rows": 3}
    result = under("sp16", q=10, nodes=[{**gusset, "forces": [{"n_kn": 120}, {"n_kn": -60}]}])
    assert result.passed
    assert check_of(result, "bolt_shear").demand == pytest.approx(1.1 * 120e3 / 3)
    for bolt in shipping_marks(result)[0].fittings[0].bolts:
        x, _, z = bolt.frame.origin
        assert math.degrees(math.atan2(-z, x - 3000)) == pytest.approx(angle, abs=0.2)


def test_cleats_may_share_a_place_but_not_a_spot():
    purlin, brace = ({"type": kind, "x_mm": 3000} for kind in ("purlin_cleat", "brace_cleat"))
    assert under(q=10, nodes=[purlin, {**brace, "side": "left"}, {**brace, "side": "right"}]).passed
    assert failing(under(q=10, nodes=[brace, {**brace, "side": "both"}])) == {"clash"}
    with pytest.raises(InputError, match="overlap"):
        under(q=10, nodes=[purlin, purlin])


def test_extra_ribs_stand_within_the_factorys_distance():
    result = under("sp16", q=100, nodes=[{"type": "support", "x_mm": 6000, "extra_ribs": True}])
    assert result.passed
    bodies = {body.part.name.message: body for body in shipping_marks(result)[0].fittings[0].bodies}
    end_rib, rib = (sum(corner[0] for corner in bodies[name].solid.bounds) / 2 for name in ("End rib", "Rib"))
    assert 90 <= end_rib - rib <= 1.3 * 2.5 * math.sqrt(206e3 / 215)
    assert counts(result, "Rib") == [2]


def test_a_flat_insert_carries_the_shear_that_the_web_cannot():
    def with_inserts(length):
        beam = {"self_weight": False, "loads": [{"type": "uniform", "kn_m": 130, "gamma_f": 1, "case": "dead"}]}
        nodes = [{"type": "support", "x_mm": x, "insert_length_mm": length} for x in (0, 6000)]
        return checked("sp16", ly_mm=1000, beam=beam, nodes=nodes)

    result = with_inserts(1000)
    assert result.passed
    assert check_of(result, "shear").utilization == pytest.approx(130 * 2000 / (2500 * 0.58 * 215))
    thickness = result.details[0].detail.sizes["insert_mm"]
    assert check_of(result, "insert_shear").demand == pytest.approx(390e3 / (1000 * thickness))
    assert "shear" in failing(with_inserts(400))
    assert "shear" in failing(with_inserts(None))


def test_a_load_over_an_insert_needs_ribs():
    beam = {"loads": [{"type": "point", "kn": 20, "x_mm": 3000, "bearing_mm": 100, "gamma_f": 1}]}
    insert = {"type": "web_insert", "x_mm": 3000}
    assert failing(checked(beam=beam, nodes=[insert])) == {"opening_load"}
    assert checked(beam=beam, nodes=[{**insert, "forces": {"q_kn": 50}}]).passed


@pytest.mark.parametrize("on_angles", [False, True])
def test_secondary_beams_come_from_both_sides(on_angles):
    spec = case("secondary-both-sides")[0].member.spec.stored()
    result = checked("sp16", **{**spec, "nodes": [{**node, "on_angles": on_angles} for node in spec["nodes"]]})
    assert result.passed
    across = [bolt.frame.origin[2] for bolt in shipping_marks(result)[0].fittings[0].bolts]
    assert sorted(across) == sorted(-z for z in across)
    if not on_angles:
        assert check_of(result, "rib_weld").demand == 140e3
        assert counts(result, "Rib") == [2]


def test_repeats_are_loaded_and_built_but_stored_once():
    seat = {"type": "purlin_seat", "x_mm": 750, "forces": {"q_kn": 10}, "repeat": {"count": 4, "step_mm": 1500}}
    result = checked(beam={"self_weight": False}, nodes=[seat])
    assert [sized.detail.site.x for sized in result.details] == [750, 2250, 3750, 5250]
    assert result.beam.moment_at(3000) == pytest.approx(10e3 * (750 + 2250))
    spec = result.member.spec
    assert spec.stored()["nodes"] == [seat]
    assert MemberSpec.model_validate(spec.stored()) == MemberSpec.model_validate(dict(spec)) == spec
    hole = {"x_mm": 2000, "diameter_mm": 400, "repeat": {"count": 3, "step_mm": 700}}
    assert failing(under(q=10, openings=[hole])) >= {"opening_spacing"}


def test_each_weld_has_its_own_leg():
    bracket = {"type": "crane_bracket", "x_mm": 3000, "depth_mm": 300, "forces": {"q_kn": 200}}
    result = under("sp16", role="column", n=-300, nodes=[bracket])
    sizes = result.details[0].detail.sizes
    assert result.details[0].passed
    assert sizes["cover_weld_mm"] < sizes["flange_weld_mm"]
    drawn = {weld.leg for weld in shipping_marks(result)[0].fittings[0].welds}
    assert drawn >= {sizes[weld] for weld in ("cover_weld_mm", "flange_weld_mm", "rib_weld_mm", "plate_weld_mm")}
    given = under("sp16", role="column", n=-1, nodes=[{**bracket, **sizes, "plate_weld_mm": 3, "flange_weld_mm": 16}])
    assert given.details[0].detail.sizes["flange_weld_mm"] == 16


def test_like_and_mirrored_nodes_are_sized_for_the_worst():
    def seats(*loads):
        nodes = [{"type": "purlin_seat", "x_mm": 1000 * (i + 1), "forces": {"q_kn": q}} for i, q in enumerate(loads)]
        return under("sp16", q=100, nodes=nodes)

    worst = dict(seats(60).details[0].detail.sizes)
    assert dict(seats(5).details[0].detail.sizes) != worst
    assert [dict(sized.detail.sizes) for sized in seats(5, 60, 20).details] == [worst] * 3
    # One that cannot pass neither fails the others nor parts them.
    mixed = seats(5, 9000, 60).details
    assert [sized.passed for sized in mixed] == [True, False, True]
    assert mixed[0].detail.sizes == mixed[2].detail.sizes
    ends = [{"type": "support", "x_mm": x, "forces": {"q_kn": q}} for x, q in ((0, 20), (6000, -280))]
    first, second = under("sp16", q=100, nodes=ends).details
    assert first.detail.sizes == second.detail.sizes


def test_a_price_list_that_lacks_a_new_kind_says_so():
    result = under(q=10, nodes=[{"type": "purlin_cleat", "x_mm": 3000}])
    prices = example_prices()
    assert price_line(result.member, shipping_marks(result), prices, Terms())["costs"]["labour"] == "400.00"
    older = replace(prices, items={key: price for key, price in prices.items.items() if "cleat" not in key})
    with pytest.raises(InputError, match=r"lacks «labour.purlin_cleat» \(Labour: Purlin cleat\)"):
        price_line(result.member, shipping_marks(result), older, Terms())


BEAM = {"type": "secondary_beam", "x_mm": 3000, "forces": {"q_kn": 5}}


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ([{**BEAM, "side": "left"}] * 2, "opposite sides"),
        ([BEAM] * 3, "overlap"),
        ([{**BEAM, "bolt_mm": 20}, {**BEAM, "bolt_mm": 24}], "bolt_mm: The beam on the other side"),
        ([{**BEAM, "repeat": {"count": 3, "step_mm": 2000}}], "at 7000 mm: It lies beyond the end"),
        ([{**BEAM, "repeat": {"count": 150, "step_mm": 100}}] * 2, "the limit is 200"),
        ([{"type": "support", "x_mm": 0, "gussets": True}], r"nodes\[0\].gussets: Unknown key"),
        ([{"type": "support", "x_mm": 3000, "extra_ribs": True}], "extra_ribs: Extra ribs stand beside"),
        ([{"type": "column_base", "x_mm": 0, "gussets": True}], "gussets: Gussets are for a fixed base"),
        ([{"type": "column_base", "x_mm": 0, "shear_key": False, "key_mm": 20}], "key_mm: This kind"),
        ([{"type": "brace_cleat", "x_mm": 300, "angle_deg": 90}], "angle_deg: A fly brace"),
        ([{"type": "web_insert", "x_mm": 300}], "insert_length_mm: It lies beyond"),
        ([{"type": "web_insert", "x_mm": 2800}, BEAM], "overlap"),
    ],
)
def test_bad_nodes_are_refused_by_name(nodes, message):
    with pytest.raises(InputError, match=message):
        under(q=10, nodes=nodes)
