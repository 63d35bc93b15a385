"""Bolts, welds and plates, against sections 3 to 5 of the Brest worked examples (γM0 = 1.025, γM2 = 1.3)."""

import math

import pytest

from catalog.codes import Basis
from design.details.nodes.column_base import bearing_width
from design.details.pieces.bolts import eccentric_bolt_force, t_stub
from design.details.resistances import Material, Spacing, fillet_shear_strength, resistances_for, slip_resistance
from orders.parts.assembly import Bolt


def rules(code):
    return resistances_for(Basis(code, "belarus"), 1.0, lambda symbol, value, unit="": value)


EN, SP16 = rules("en1993"), rules("sp16")
C245 = Material(240, 370)


def test_fillet_strength():
    assert fillet_shear_strength(380, 0.85, 1.3) == pytest.approx(198.5, abs=0.05)
    assert EN.fillet(Material(265, 380)) * 8 == pytest.approx(1124, abs=2)


def test_m20_in_double_shear_and_in_bearing():
    assert 2 * EN.bolt_shear(20, "4.8", through_shank=True) == pytest.approx(115_940, abs=5)
    assert EN.bolt_shear(20, "4.6") == pytest.approx(45_230, abs=5)
    assert EN.bolt_bearing(20, "4.8", C245, 20, Spacing(21, 40, 40, 70)) == pytest.approx(180_730, rel=2e-4)


def test_slip_and_the_bolts_of_splice_5_2():
    assert slip_resistance(172e3, 0.5, planes=2) == pytest.approx(137_600)
    assert math.ceil(2335.75e3 / slip_resistance(0.7 * 1000 * 353, 0.5, planes=2)) == 12


@pytest.mark.parametrize(("grade", "kilonewtons"), [("4.8", 97.48), ("8.8", 194.95), ("10.9", 243.69)])
def test_m24_in_tension(grade, kilonewtons):
    # The examples take As as 352 mm²; table Г.9 gives 353.
    assert EN.bolt_tension(24, grade) / 1e3 * 352 / 353 == pytest.approx(kilonewtons, abs=0.01)


def test_punching():
    assert EN.punching(24, Material(325, 470), 20) / 1e3 == pytest.approx(490.4, rel=6e-4)  # with π as 3.14


def test_eccentric_bolt_group():
    assert eccentric_bolt_force(140, 45, 4, 60) == pytest.approx(47.08, abs=0.01)


def test_bearing_width_of_a_base_plate():
    assert bearing_width(28, 235 / 1.025, 22.23) == pytest.approx(51.92, abs=0.005)


def test_t_stub_of_example_5_3_recomputed():
    # The example prints 388.41 kN for mode 1 (2·Mpl/m, which is the case with no prying) and 776.8 kN for
    # mode 2, which is not the code's formula. Table 6.2 gives 4·Mpl/m and (2·Mpl + n·ΣFt)/(m + n).
    stub = t_stub(270.4, 25, 245 / 1.025, 52, 40, 2 * 243.69e3)
    assert [mode / 1e3 for mode in stub] == pytest.approx([776.8, (2 * 10_099 + 40 * 487.38) / 92, 487.38], rel=2e-4)


def test_block_tearing_of_example_5_4_recomputed():
    # The example prints 282 kN, taking the area in tension equal to that in shear. It is (32 − 11)·6.5 mm².
    shear_only = EN.block_tearing(Material(285, 400), 0, 897)
    assert shear_only / 1e3 == pytest.approx(144.0, abs=0.05)
    assert EN.block_tearing(Material(285, 400), 136.5, 897) / 1e3 == pytest.approx(
        144.0 + 0.5 * 0.9 * 400 / 1.3 * 0.1365, abs=0.05
    )


def test_snip_family_by_hand():
    assert SP16.fillet(C245) == pytest.approx(0.7 * 180)
    assert SP16.fillet(Material(320, 470)) == pytest.approx(0.7 * 215)
    assert SP16.bolt_shear(20, "8.8") == pytest.approx(0.9 * 332 * 314)
    assert rules("dbn").bolt_tension(24, "10.9") == pytest.approx(540 * 353)
    assert SP16.bolt_bearing(20, "8.8", C245, 10, Spacing(23, 50, 35, 80)) == pytest.approx(0.9 * 485 * 200)
    assert SP16.bolt_bearing(20, "8.8", C245, 10, Spacing(23, 34.5, 35, 80)) == pytest.approx(0.9 * 0.8 * 485 * 200)
    assert SP16.bolt_slip(24, "10.9") == pytest.approx(0.8 * 700 * 353 * 0.35 / 1.17)
    assert SP16.bolt_tension(20, "5.8") == EN.bolt_tension(20, "5.8") == 0


def test_a_bolts_length_covers_its_grip_washers_and_two_nuts():
    assert Bolt(None, 24, "8.8", 40).label == "M24×100"  # 40 + 8 + 38.4 + 6 = 92.4
