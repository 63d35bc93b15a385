"""Flat webs, against a university manual on welded girders and the Brest worked examples to EN 1993."""

from itertools import pairwise

import pytest

from catalog.codes import NATIONAL_SETS, PartialFactors
from design.codes.en1993_girder import bending_resistance
from design.codes.sp16_girder import Sp16Girder
from design.details.member_details import shipping_marks
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from tests.factories import check_of, checked, under, worked

RIBS = {"stiffener_spacing_mm": 2400, "stiffener_width_mm": 100, "stiffener_mm": 8}
MANUAL = {"length_mm": 16_000, "ly_mm": 800, "flange_strength_mpa": 240, "web_strength_mpa": 240, "web_steel": "С245"}
LOAD = {"local_kn": 165.4, "bearing_mm": 145}


@pytest.fixture(autouse=True)
def the_manuals_modulus(monkeypatch):
    monkeypatch.setattr(Sp16Girder, "ELASTIC_MODULUS", 210_000.0)


def girder(forces, **sizes):
    section = {"web": "flat", "hw_mm": 1540, "tw_mm": 10, "bf_mm": 560, "tf_mm": 30, **RIBS, **sizes}
    return checked("sp16", section=section, forces=[forces], nodes=[{"type": "shop_splice", "x_mm": 5000}], **MANUAL)


def test_midspan_stress():
    result = girder({"mx_knm": 213 * 16**2 / 8})
    assert worked(result, "strength")["I_x"] / 1e4 == pytest.approx(2_375_123, abs=1)
    assert check_of(result, "strength").demand == pytest.approx(229.6, abs=0.05)


def test_stresses_where_the_flange_narrows():
    values = worked(girder({"mx_knm": 3824.42, "q_kn": 1128.9, **LOAD}, bf_mm=340), "reduced_stress")
    assert values["I_x"] / 1e4 == pytest.approx(1_561_607, abs=1)
    # The manual looks only at the loaded edge, where σloc eases σ.
    assert values["σ_ef2"] == pytest.approx((188.6**2 + 3 * 57.8**2) ** 0.5, abs=0.1)
    assert [values[name] for name in ("σ", "τ_f", "σ_loc", "σ_ef")] == pytest.approx(
        [188.6, 57.8, 80.7, 192.1], abs=0.15
    )


@pytest.mark.parametrize(("web", "expected"), [(10, 1.11), (11, 0.85)])
def test_panel_buckling(web, expected):
    result = girder({"mx_knm": 4754.16, "q_kn": 937.2, **LOAD}, tw_mm=web)
    assert check_of(result, "web_panel").utilization == pytest.approx(expected, abs=0.01)
    if web == 10:
        values = worked(result, "web_panel")
        assert (values["τ_cr"], values["σ_cr"]) == pytest.approx((69.3, 308.6), rel=0.003)


@pytest.mark.parametrize(("width", "stress", "passes"), [(240, 276, False), (300, 228.5, True)])
def test_end_rib(width, stress, passes):
    result = girder({"q_kn": 1704}, end_rib_width_mm=width, end_rib_mm=20)
    check = check_of(result, "end_rib")
    assert (check.demand, check.passed) == (pytest.approx(stress, rel=0.004), passes)
    assert check_of(result, "end_rib_bearing").demand == pytest.approx(1704e3 / (20 * width))


def test_flange_welds_stiffeners_and_a_change_of_flange():
    result = girder({"q_kn": 1704, **LOAD}, bf_mm=340, weld_mm=8)
    assert check_of(result, "flange_weld").demand == pytest.approx((873.7**2 + 806.8**2) ** 0.5 / 16, rel=1e-3)
    assert check_of(result, "stiffener_spacing").utilization == pytest.approx(2400 / 3080)
    assert not check_of(girder({"q_kn": 1}, stiffener_mm=6), "stiffener_size").passed
    section = {"web": "flat", "hw_mm": 1540, "tw_mm": 11, "bf_mm": 340, "tf_mm": 30, **RIBS}
    changes = [{"x_mm": 2700, "bf_mm": 560, "tf_mm": 30}]
    stepped = checked(
        "sp16",
        section=section,
        flange_changes=changes,
        forces=[{"mx_knm": 3824.42, "x_mm": 2700}],
        **{**MANUAL, "length_mm": 12_000},
    )
    assert check_of(stepped, "flange_splice").capacity == pytest.approx(204)


PLAIN = {"web": "flat", "hw_mm": 1000, "tw_mm": 8, "bf_mm": 300, "tf_mm": 16}


@pytest.mark.parametrize(
    ("length", "node"),
    [
        (9600, {"type": "shop_splice", "x_mm": 4800}),
        (9600, {"type": "cover_splice", "x_mm": 4900}),
        (9600, {"type": "stiffeners", "x_mm": 4820, "forces": {"q_kn": 10}}),
        (9650, {"type": "support", "x_mm": 0}),
    ],
)
def test_no_panel_is_built_longer_than_it_was_checked(length, node):
    result = under(
        "en1993", mx=100, section={**PLAIN, **RIBS, "tw_mm": 12}, web_steel="С245", length_mm=length, nodes=[node]
    )
    assert result.checks_passed
    for mark in shipping_marks(result):
        ribs = {body.solid.corners[:, 0].mean() for body in mark.bodies if body.part.name.message == "Rib"}
        assert max(b - a for a, b in pairwise(sorted({mark.start, mark.end, *ribs}))) < 2400.01


@pytest.mark.parametrize("slope", [-30, 30])
def test_a_sloping_end_plate_does_not_excuse_the_panels_near_it(slope):
    nodes = [{"type": "end_plate", "x_mm": 0, "slope_deg": slope}, {"type": "shop_splice", "x_mm": 2400}]
    (mark,) = shipping_marks(under("sp16", mx=10, section={**PLAIN, **RIBS}, web_steel="С245", nodes=nodes))
    ribs = {body.solid.corners[:, 0].mean() for body in mark.bodies if body.part.name.message == "Rib"}
    assert max(b - a for a, b in pairwise(sorted({mark.start, mark.end, *ribs}))) < 2400.01


def test_a_panel_that_cannot_be_stiffened_is_an_error():
    node = {"type": "cover_splice", "x_mm": 3000, "bolt_rows": 8}
    with pytest.raises(InputError, match="stiffener_spacing_mm: There is no room for a stiffener"):
        under("sp16", mx=100, section={**PLAIN, **RIBS, "stiffener_spacing_mm": 500}, web_steel="С245", nodes=[node])


def test_a_node_with_ribs_on_the_grid_takes_a_stiffeners_place():
    node = {"type": "stiffeners", "x_mm": 4800, "forces": {"q_kn": 10}}
    (mark,) = shipping_marks(
        under("sp16", mx=1, section={**PLAIN, **RIBS}, web_steel="С245", length_mm=9600, nodes=[node])
    )
    assert sum(body.part.name.message == "Rib" for body in mark.bodies) == 6


@pytest.mark.parametrize(
    ("supports", "load", "unchecked"),
    [("simple", 20, 0), ("simple", -20, 2), ("propped", 20, 1), ("cantilever", 5, 1), ("fixed", 20, 2)],
)
def test_an_end_rib_is_only_a_pinned_support_that_is_pressed_down(supports, load, unchecked):
    beam = {"supports": supports, "loads": [{"type": "uniform", "kn_m": load, "gamma_f": 1}]}
    section = {**PLAIN, "end_rib_width_mm": 300, "end_rib_mm": 16}
    assert len(checked("sp16", section=section, web_steel="С245", beam=beam).not_checked) == unchecked


def test_a_flange_weld_counts_up_to_its_largest_leg():
    oversized, largest = (check_of(girder({"q_kn": 100}, weld_mm=leg), "flange_weld") for leg in (20, 12))
    assert oversized.demand == largest.demand


def test_what_is_not_covered_is_not_passed():
    flat = {"web": "flat", "hw_mm": 400, "tw_mm": 10, "bf_mm": 200, "tf_mm": 12}
    assert under("sp16", mx=10, section=flat, web_steel="С245").passed
    assert under("sp16", n=-10, section=flat, web_steel="С245").status == "incomplete"
    assert under("snip", mx=10, section=flat, web_steel="С245").status == "incomplete"
    class_4 = {**flat, "hw_mm": 1500}
    assert not check_of(under("en1993", mx=10, section=class_4, web_steel="С245"), "section_class").passed


def en_girder(hw, tw, bf, tf, steel="С255", national_set="belarus", **arguments):
    section = {"web": "flat", "hw_mm": hw, "tw_mm": tw, "bf_mm": bf, "tf_mm": tf}
    return under("en1993", national_set=national_set, section=section, flange_steel=steel, web_steel=steel, **arguments)


def test_example_1_1_rolled_beam():
    assert bending_resistance(716.2e3, 275, 1.025) / 1e6 == pytest.approx(192.15, abs=0.005)
    # As three plates, with the example's outstand of 70 mm, it is of class 1: Wpl = 146·9·337 + 6·328²/4.
    result = en_girder(328, 6, 146, 9, "S275", mx=100)
    assert (result.flange_class, worked(result, "strength")["W"]) == (1, pytest.approx(604_194))


def test_example_1_2_welded_beam(monkeypatch):
    monkeypatch.setitem(NATIONAL_SETS, "example", PartialFactors(Text("Default"), 1.025, 1.079, 1.3))
    result = en_girder(1160, 14, 300, 20, national_set="example", mx=2377, q=498)
    assert worked(result, "strength")["M_c,Rd"] / 1e6 == pytest.approx(2389.7, abs=0.1)
    assert check_of(result, "shear_buckling").capacity / 1e3 == pytest.approx(1803, rel=0.002)


def test_example_2_1_column():
    # The example prints 0.59 and 0.74, and so passes a column that its own inputs fail.
    result = en_girder(264, 10, 400, 18, role="column", n=-2800, length_mm=7720, ly_mm=7720)
    assert worked(result, "in_plane")["λ̄_x"] == pytest.approx(0.63, abs=0.005)
    assert worked(result, "out_of_plane")["λ̄_y"] == pytest.approx(0.79, abs=0.005)
    assert check_of(result, "out_of_plane").utilization == pytest.approx(2800 / (0.668 * 4072.9), rel=0.003)
