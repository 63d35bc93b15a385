import csv
import math

import pytest

from design.codes import en1993, en1993_member, sp16_member
from tests.factories import CODES, DATA, check_of, checked, under, utilizations, worked

TRIANGULAR = {"web": "triangular", "hw_mm": 600, "tw_mm": 2, "bf_mm": 150, "tf_mm": 6, "wave_mm": 280, "depth_mm": 45}
TRAPEZOIDAL = {
    "web": "trapezoidal",
    "hw_mm": 1000,
    "tw_mm": 3,
    "bf_mm": 300,
    "tf_mm": 20,
    "wave_mm": 380,
    "depth_mm": 50,
    "flat_mm": 140,
}


def test_sp16_phi_against_table_d1():
    with (DATA / "sp16_tD1_phi.csv").open() as file:
        for row in csv.DictReader(file):
            for curve in "abc":
                # The two editions' tables differ from each other by up to 0.008.
                printed = [float(cell) for name, cell in row.items() if name.startswith(f"{curve}_") and cell]
                phi = sp16_member.buckling_factor(float(row["lambda_bar"]), curve)
                assert min(abs(phi - value) for value in printed) < 0.0035, (row, curve)


@pytest.mark.parametrize("code", ["sp16", "dbn"])
def test_sp16_strength_is_linear_and_takes_curves_b_and_c(code):
    result = under(code, n=-1152, role="column", lx_mm=508 * 2 / 0.0341328, ly_mm=86.6025 * 2 / 0.0341328)
    assert utilizations(result)["strength"] == pytest.approx(0.5)
    values = worked(result, "yasinsky")
    assert (values["φ_x"], values["φ_y"]) == pytest.approx((0.826, 0.744), abs=0.001)


def test_snrk_triangular_web_of_the_thesis():
    result = under("snrk", q=50, section=TRIANGULAR, web_steel="С245", ly_mm=1000)
    overall = worked(result, "web_buckling_global")
    assert (overall["C_o"], overall["τ_o,cr"]) == pytest.approx((97.28, 144.6), abs=0.05)
    assert worked(result, "web_buckling_local")["τ_p,cr"] == pytest.approx(1.12 * 5.5803 * 139.2 / 6.2986, rel=1e-3)
    assert utilizations(result)["shear"] == pytest.approx(50_000 / 1080 / 139.2)
    assert worked(result, "flange_outstand")["λ̄_f"] == pytest.approx(97.5 / 6 * 0.034133, rel=1e-4)


def test_only_snrk_checks_a_sinusoidal_web_for_buckling():
    assert utilizations(under("snrk", q=100))["shear"] == pytest.approx(100 / 311.75 / 0.9)
    assert "web_buckling_global" in utilizations(under("snrk", q=100))
    assert "web_buckling_global" not in utilizations(under("sp16", q=100))


@pytest.mark.parametrize("code", CODES)
def test_a_point_load_on_a_folded_web_with_no_ribs_fails(code):
    check = check_of(checked(code, section=TRAPEZOIDAL, forces=[{"local_kn": 1}]), "local_load")
    assert not check.passed
    assert "stiffeners" in str(check.why)


@pytest.mark.parametrize(
    ("profile", "kilonewtons"), [("WTA 500-200x10", 111.4), ("WTB 1000-200x10", 285.5), ("WTC 1500-200x10", 530.9)]
)
def test_annex_d_shear(profile, kilonewtons):
    for national_set, gamma in (("recommended", 1), ("default", 1.1), ("belarus", 1.025)):
        check = check_of(under("en1993", national_set=national_set, q=1, profile=profile), "shear")
        assert check.capacity / 1e3 == pytest.approx(kilonewtons / gamma, abs=0.06)


def test_annex_d_trapezoidal_web_by_hand():
    result = under("en1993", q=200, mx=500, section=TRAPEZOIDAL)
    values, inclined = worked(result, "shear"), math.hypot(50, 50)
    assert values["τ_cr,l"] == pytest.approx(4.83 * 210_000 * (3 / 140) ** 2)
    assert values["D_z"] == pytest.approx(210_000 * 3 * 50**2 / 12 * (3 * 140 + inclined) / 190)
    stress = 200e3 * 50 * (2 * 140 + 50) / 4000 / (20 * 300**2 / 6)
    assert worked(result, "strength")["f_T"] == pytest.approx(1 - 0.4 * math.sqrt(stress / 245))


@pytest.mark.parametrize(("slenderness", "rho"), [(0.748, 1), (0.749, 1), (1, 0.812), (2, 0.453)])
def test_effective_width(slenderness, rho):
    assert en1993.effective_width_factor(slenderness) == pytest.approx(rho, abs=1e-3)


@pytest.mark.parametrize(
    ("slenderness", "curve", "chi"), [(0.1, "c", 1), (0.59, "b", 0.842), (0.739, "c", 0.701), (1, "d", 0.467)]
)
def test_buckling_curves(slenderness, curve, chi):
    assert en1993_member.buckling_reduction(slenderness, en1993_member.IMPERFECTION[curve]) == pytest.approx(
        chi, abs=1e-3
    )


def test_en1993_flanges_by_hand():
    # λ1 = 91.98 at fy = 245; λ̄ = 3000/86.6/91.98 = 0.3766, so χ = 0.9096 on curve c.
    result = under("en1993", n=-200, mx=508, my=10, gamma_c=0.8)
    sideways = 5e6 / (16 * 300**2 / 6)
    assert utilizations(result)["strength"] == pytest.approx((600e3 / 4800 + sideways) / 245)
    assert utilizations(result)["ltb"] == pytest.approx((600e3 / 4800 / 0.9096 + sideways) * 1.1 / 245, rel=2e-4)
    n_y, m_x, m_y = (200e3 * 1.1 / (0.9096 * 9600 * 245), 500e3 * 1.1 / (0.9096 * 4800 * 245), sideways * 1.1 / 245)
    expected = n_y + (1 - 0.05 * 0.3766 * n_y / 0.75) * m_x + (1 + 0.6 * 0.3766 * n_y) * m_y
    assert utilizations(result)["out_of_plane"] == pytest.approx(expected, rel=2e-4)
    n_x = 200e3 * 1.1 / (9600 * 245)
    expected = n_x + (1 + 0.6 * 6000 / 508 / 91.98 * n_x) * m_x + (1 + 0.6 * 0.3766 * n_y) * m_y
    assert utilizations(result)["in_plane"] == pytest.approx(expected, rel=2e-4)
    assert result.flange_class == 1


def test_en1993_reduces_only_a_compressed_class_4_flange():
    slender = {"profile": "WTB 1000-400x10"}
    lam = 189 / 10 / (28.4 * math.sqrt(235 / 245) * math.sqrt(0.43))
    assert utilizations(under("en1993", n=980, **slender))["strength"] == pytest.approx(0.5)
    assert utilizations(under("en1993", n=-980, **slender))["strength"] == pytest.approx(0.5 * lam**2 / (lam - 0.188))
    assert under("en1993", mx=1, **slender).flange_class == 4


def test_en1993_kc_is_known_only_over_an_unbraced_simple_span():
    beam = {"loads": [{"type": "uniform", "kn_m": 10, "gamma_f": 1}]}
    assert worked(checked("en1993", beam=beam, ly_mm=6000), "ltb")["L_c"] == pytest.approx(0.94 * 6000)
    assert worked(checked("en1993", beam=beam), "ltb")["L_c"] == 3000
    assert worked(checked("en1993", beam={**beam, "supports": "cantilever"}, ly_mm=6000), "ltb")["L_c"] == 15_000
