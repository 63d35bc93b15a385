import csv
import math

import numpy as np
import pytest

from design.codes import snip_formulas as formulas
from tests.factories import DATA, check_of, checked, sample, under, utilizations, worked


@pytest.mark.parametrize("published", sample("published-members.json"), ids=lambda entry: entry["member"]["mark"])
def test_the_factorys_published_members(published):
    result = checked(**published["member"])
    expected = {**published["published"], **published.get("corrected", {})}
    assert {name: utilizations(result)[name] for name in expected} == pytest.approx(expected, abs=0.003)
    assert result.passed


def test_phi_against_table_72():
    with (DATA / "snip_t72_phi_sample.csv").open() as file:
        for row in csv.DictReader(file):
            for ry in (200, 240, 320):
                r = ry / 206_000
                assert formulas.buckling_factor(float(row["lambda"]) * r**0.5, r) == pytest.approx(
                    float(row[f"Ry{ry}"]), abs=0.0015
                )


@pytest.mark.parametrize(
    ("function", "arguments", "expected"),
    [
        (formulas.shape_factor, (1.082, 0.332), 1.759),  # the factory's column К1
        (formulas.shape_factor, (5.1, 2), 1.36),
        (formulas.shape_factor, (1, 5.1), 1.3),
        (formulas.eccentric_buckling_factor, (0.332, 1.904, 1), 0.572),  # К1, extended below the table
        (formulas.eccentric_buckling_factor, (2, 1.125, 1), 0.516),
        (formulas.eccentric_buckling_factor, (2, 0.1, 0.8), 0.8),
        (formulas.torsion_parameter, (3700, 760, 220, 10, 2), 0.397),  # К1
        (formulas.psi_braced, (40,), 5.05),
        (formulas.psi_braced, (100,), 7.25),
        (formulas.psi_uniform_load, (40,), 4.8),
        (formulas.psi_uniform_load, (100,), 6.88),
        (formulas.psi_point_load, (40,), 5.35),
        (formulas.psi_point_load, (100,), 8.15),
        (formulas.psi_cantilever, (25, "point"), 5.0),
        (formulas.psi_cantilever, (36, "point"), 5.8),
        (formulas.psi_cantilever, (36, "uniform"), 8.52),
        (formulas.psi_cantilever, (36, "mixed"), 5.8),
        (formulas.lateral_buckling_factor, (0.85,), 0.85),
        (formulas.lateral_buckling_factor, (1.0,), 0.89),
        (formulas.lateral_buckling_factor, (2.304,), 1),
        (formulas.moment_factor, (0.5, 1, 0.8, 1), 1 / 1.35),
        (formulas.moment_factor, (1.082, 1, 0.815, 1), 0.568),  # К1
        (formulas.moment_factor, (7.5, 1, 0.8, 1), (1 / 5.5 + 1 / 9) / 2),
        (formulas.moment_factor, (20, 1, 0.8, 0.5), 1 / 33),
        (formulas.moment_factor_cap, (500, 500, 0.5, 2), 2 / (2 + 8**0.5)),
    ],
)
def test_each_branch_of_each_factor(function, arguments, expected):
    assert function(*arguments) == pytest.approx(expected, abs=0.0015)


def test_outside_a_formulas_range_is_a_failure_that_says_why():
    # At λ̄ = 60 the third expression for φ is negative.
    result = under(n=-1, profile="WTA 333-120x5", ly_mm=60_000)
    check = check_of(result, "yasinsky")
    assert not check.passed
    assert check.as_json()["utilization"] is None
    assert "outside the range" in check.as_json()["reason"]
    assert np.isnan(formulas.eccentric_buckling_factor(14.1, 1, 1))


def test_tension_is_linear_and_has_no_buckling():
    result = utilizations(under(n=1152))
    assert result["strength"] == pytest.approx(0.5)
    assert {"yasinsky", "in_plane", "out_of_plane", "ltb"}.isdisjoint(result)
    assert utilizations(under(n=-1152))["strength"] == pytest.approx(0.5**1.5)


def test_in_plane_ends_at_an_eccentricity_of_20():
    assert "in_plane" in utilizations(under(n=-100, mx=700))
    assert "in_plane" not in utilizations(under(n=-100, mx=730))


def test_a_utilization_of_one_passes_and_a_hair_more_fails():
    assert under(n=2304).passed
    assert not under(n=2304.01).passed


def test_shear_outstand_and_slenderness_by_hand():
    result = utilizations(under(mx=1, q=200, ly_bottom_mm=24_000, length_mm=12_000))
    assert result["shear"] == pytest.approx(200 / 311.75)
    assert result["shear_ks"] == pytest.approx(200 / 311.75 / (1.085 - 0.008 * 12.9225), rel=1e-5)
    assert result["flange_outstand"] == pytest.approx(139 / 16 * 0.034133 / 0.5, rel=1e-4)
    assert result["slenderness"] == pytest.approx(24_000 / 86.603 / 400, rel=1e-4)


def test_r2_passes_sagging_and_fails_under_the_same_moment_hogging():
    r2 = sample("warehouse.json")["members"][4]
    assert checked(**r2).passed
    r2["forces"][0]["mx_knm"] *= -1
    assert not check_of(checked(**r2), "ltb").passed


@pytest.mark.parametrize(
    ("role", "mx", "expected"), [("beam", 1, 2000), ("beam", -1, 4000), ("beam", 0, 4000), ("column", 1, 4000)]
)
def test_which_flange_gives_ly(role, mx, expected):
    assert worked(under(n=-10, mx=mx, role=role, ly_mm=2000, ly_bottom_mm=4000), "yasinsky")["l_y"] == expected


@pytest.mark.parametrize("code", ["snip", "en1993"])
def test_a_small_sagging_moment_does_not_hide_an_unbraced_bottom_flange(code):
    arguments = {"n": -1500, "ly_mm": 2000, "ly_bottom_mm": 10_000, "length_mm": 10_000}
    assert not under(code, **arguments).passed
    assert not check_of(under(code, mx=1, **arguments), "other_flange").passed


def test_psi_row_follows_the_bracing():
    braced, unbraced = (worked(under(mx=100, ly_mm=ly), "ltb") for ly in (3000, 3001))
    assert braced["ψ"] == pytest.approx(2.25 + 0.07 * braced["α"])
    assert unbraced["ψ"] == pytest.approx(1.6 + 0.08 * unbraced["α"])


def test_unequal_flanges_buckle_as_the_compressed_one():
    profile = "WTB 1000-300x16/200x10"
    assert worked(under(mx=100, profile=profile, ly_mm=6000), "ltb")["I″_y"] == pytest.approx(16 * 300**3 / 6)
    assert worked(under(mx=-100, profile=profile, ly_mm=6000), "ltb")["I″_y"] == pytest.approx(10 * 200**3 / 6)


def test_a_point_load_with_no_ribs_by_hand():
    result = checked(forces=[{"q_kn": 100, "local_kn": 50, "bearing_mm": 100}])
    values, sigma = worked(result, "local_load"), 50_000 / (2.5 * 132)
    assert values["u_1"] == pytest.approx(sigma / 215)
    assert values["u_2"] == pytest.approx(math.sqrt(sigma**2 + 3 * 40**2) / (1.15 * 215))
    # λ = 62.5 at Ry = 215 gives φ = 0.807 by table 72.
    assert values["u_3"] == pytest.approx(math.hypot(sigma / (0.807 * 215), 40 / values["τ_cr,g"]), rel=3e-3)


def test_warnings_that_do_not_fail():
    result = under(q=280, mx=1, flange_strength_mpa=300)
    assert result.passed
    assert [str(warning)[:19] for warning in result.warnings] == ["Q exceeds the web's", "Override: the flang"]
    thin = {"hw_mm": 500, "tw_mm": 1.2, "bf_mm": 200, "tf_mm": 10}
    assert "calls for stiffeners" in str(under(q=1, section=thin).warnings[0])


@pytest.mark.parametrize("changes", [{}, {"forces": [{}]}, {"beam": {}}])
def test_a_member_with_no_loads_never_passes(changes):
    result = checked(**changes)
    assert (result.passed, result.status) == (False, "incomplete")
