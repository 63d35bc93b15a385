"""Members that each stood for a kind of fault. Their figures come from hand calculation or a separate solver."""

import pytest

from design.checking import check_members
from design.report.content import working
from orders.order_file import load_order
from tests.factories import CODES, DATA, check_of, checked, under, utilizations, worked


def results(name):
    order = load_order(DATA / "cases" / "members" / f"{name}.json")
    return check_members(order.members, order.basis)


@pytest.mark.parametrize(
    ("name", "check", "expected", "within"),
    [
        ("cantilever-unequal", "ltb", 1 / 0.77, 0.02),
        ("bottom-flange", "ltb", 246 / 220, 0.02),
        ("top-flange-load", "ltb", 1.27, 0.015),
        ("tip-load", "local_load", 1.74, 0.003),
        ("wind-cancels-snow", "strength", 1.17, 0.005),
        ("column-flange", "flange_outstand", 1.12, 0.005),
        ("own-weight", "ltb", 1.007, 0.001),
        # A uniform load would give 1.50. The rows also admit two point loads, which give 810 kN·m at the change.
        ("skipped-section", "strength", 810 / 480, 0.001),
    ],
)
def test_a_member_that_once_passed_fails(name, check, expected, within):
    (result,) = results(name)
    assert check_of(result, check).utilization == pytest.approx(expected, rel=within)
    assert result.status == "failed"


@pytest.mark.parametrize("name", ["too-safe", "stocky-web"])
def test_a_member_that_once_failed_passes(name):
    assert all(result.passed for result in results(name))


def test_critical_moments():
    for name, index, expected in (("too-safe", 2, 451), ("top-flange-load", 0, 393), ("bottom-flange", 0, 220)):
        assert results(name)[index].as_json()["buckling"]["m_cr_knm"] == pytest.approx(expected, rel=0.015)


def test_a_row_at_the_change_of_flange_gives_the_uniform_loads_figure():
    (bare,) = results("skipped-section")
    assert "3000, 9000 mm" in " ".join(map(str, bare.warnings))
    spec = bare.member.spec.stored()
    rows = [{"x_mm": x, "mx_knm": 720, "q_kn": 90} for x in (4000, 8000)]
    assert utilizations(checked(**{**spec, "forces": spec["forces"] + rows}))["strength"] == pytest.approx(
        1.5, rel=1e-3
    )


def test_webs_that_are_not_the_factorys_own_take_annex_d():
    assert [check_of(result, "web_buckling").passed for result in results("web-buckling")] == [False, False]
    assert "web_buckling" not in utilizations(under(q=100))


@pytest.mark.parametrize("code", CODES)
def test_no_web_passes_above_its_critical_shear_stress(code):
    """τcr is 135 MPa, and Annex D's curve alone would allow 151."""
    result = under(code, q=137 * 1.5 * 2.5, profile="WTB 1500-300x16", web_strength_mpa=345)
    assert not result.passed


def test_a_tapered_webs_shear_strain_moves_the_end_moment():
    assert results("tapered-fixed")[0].beam.as_json()["mx_min_knm"] == pytest.approx(-247, rel=0.01)


def test_the_working_of_every_case_gives_its_result():
    for path in (DATA / "cases" / "members").glob("*.json"):
        for result in results(path.stem):
            for one in working(result.checks):
                assert one.check.trace().utilization == pytest.approx(one.check.utilization)


def test_a_tables_row_is_taken_where_it_applies_and_is_lower():
    beam = {"self_weight": False, "loads": [{"type": "uniform", "kn_m": 10, "gamma_f": 1}]}
    values = worked(checked(length_mm=12_000, ly_mm=None, braces_mm=[4000, 8000], beam=beam), "ltb")
    assert values["ψ"] == pytest.approx(2.25 + 0.07 * values["α"])
    assert values["φ_1"] == values["φ_1t"]
    assert "ψ" not in worked(checked(length_mm=12_000, ly_mm=None, braces_mm=[3000, 8000], beam=beam), "ltb")


@pytest.mark.parametrize(
    ("beam", "nodes", "allowed"),
    [
        ({"room_height_m": 6.1}, [], 52),
        ({"room_height_m": 6}, [], 48),
        ({"supports": "cantilever"}, [], 80),
        ({"supports": "cantilever", "deflection_limit": 400}, [], 60),
        ({}, [{"type": "crane_hanger", "x_mm": 6000, "forces": {"q_kn": 10}}], 40),
    ],
)
def test_deflection_limits(beam, nodes, allowed):
    result = checked(
        length_mm=12_000, beam={"loads": [{"type": "uniform", "kn_m": 2, "gamma_f": 1}], **beam}, nodes=nodes
    )
    assert check_of(result, "deflection").capacity == pytest.approx(allowed)


def test_only_snip_keeps_the_slenderness_of_120():
    column = {"role": "column", "profile": "WTA 500-200x10", "length_mm": 8000, "ly_mm": 8000}
    slenderness = 8000 / (200 / 12**0.5)
    assert utilizations(under("snip", n=-10, **column))["slenderness"] == pytest.approx(slenderness / 120)
    for code in ("sp16", "dbn", "snrk"):
        assert utilizations(under(code, n=-10, **column))["slenderness"] == pytest.approx(slenderness / 150)
        loaded = utilizations(under(code, n=-250, **column))
        assert loaded["slenderness"] == pytest.approx(slenderness / (180 - 60 * loaded["out_of_plane"]))
        beam = under(code, mx=10, **{**column, "role": "beam"})
        assert "slenderness" not in utilizations(beam)
        assert "more slender" in " ".join(map(str, beam.warnings))


def test_load_utilization_leaves_out_the_rules_on_sizes():
    result = under(mx=100).as_json()
    assert (result["governing"], result["load_governing"]) == ("flange_outstand", "strength")
    assert result["load_utilization"] == pytest.approx(100e6 / (4801.19e3 * 240), rel=1e-4)


def test_given_forces_leave_the_deflection_unchecked_and_the_bottom_flange_unbraced():
    result = under(mx=-100, length_mm=9000)
    assert (result.passed, result.needs_waiver) == (True, False)
    assert "Deflection" in str(result.not_checked[0].text)
    assert worked(result, "ltb")["l_y"] == 9000
    assert "No bracing of the bottom flange" in " ".join(map(str, result.assumptions))
    assert worked(under(mx=100, length_mm=9000), "ltb")["l_y"] == 3000


def test_a_beam_under_its_optimum_depth_is_asked_for_more_camber():
    """Q = 150 kN needs 150,000/(2·0.58·215) = 601 mm of the thinnest web."""
    beam = {"self_weight": False, "loads": [{"type": "uniform", "kn_m": 50, "gamma_f": 1}]}
    low, high = (checked(profile=profile, beam=beam).beam for profile in ("WTC 500-300x16", "WTC 625-300x16"))
    assert low.camber == (low.deflection + 6000 / 200) // 5 * 5
    assert high.camber == 0


def test_envelope_rows_say_nothing_of_a_change_of_flange_between_them():
    spec = results("skipped-section")[0].member.spec.stored()
    result = checked(**{**spec, "forces": [{**row, "envelope": True} for row in spec["forces"]]})
    assert (result.loaded, result.status) == ([], "incomplete")


def test_both_of_two_rows_at_a_diagrams_end_are_checked():
    rows = [(0, 0, 900), (0, 0, 50), (6000, 300, 50)]
    result = checked(forces=[{"name": "1", "x_mm": x, "mx_knm": mx, "q_kn": q} for x, mx, q in rows])
    assert check_of(result, "shear").demand == pytest.approx(900e3)


@pytest.mark.parametrize(
    ("rows", "gap"),
    [([(0, 0, 300), (600, 162, 240)], "beyond the first"), ([(0, 0, 0), (6000, 300, 0)], "fit no diagram")],
)
def test_what_given_rows_do_not_reach_is_not_checked(rows, gap):
    result = checked(forces=[{"x_mm": x, "mx_knm": mx, "q_kn": q} for x, mx, q in rows])
    assert gap in " ".join(str(one.text) for one in result.not_checked)
    assert result.needs_waiver
