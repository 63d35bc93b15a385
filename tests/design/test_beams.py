import numpy as np
import pytest
from anastruct import SystemElements

from design.beams.solver import solve
from tests.factories import check_of, checked, utilizations

EI, GA, LENGTH, W, P = 5e14, 1.7e8, 8000.0, 20.0, 1e5
STATIONS = np.linspace(0, LENGTH, 101)
UNIFORM = {"type": "uniform", "kn_m": 20, "gamma_f": 1.2}


def solved(supports, uniform=0.0, points=(), ga=GA, ei=None):
    return solve(supports, STATIONS, np.full((1, 1), EI) if ei is None else ei, np.full((1, 1), ga), uniform, points)


@pytest.mark.parametrize(
    ("supports", "uniform", "points", "moment", "deflection"),
    [
        ("simple", W, (), W * LENGTH**2 / 8, 5 * W * LENGTH**4 / (384 * EI) + W * LENGTH**2 / (8 * GA)),
        ("simple", 0, [(4000, P)], P * LENGTH / 4, P * LENGTH**3 / (48 * EI) + P * LENGTH / (4 * GA)),
        ("cantilever", W, (), W * LENGTH**2 / 2, W * LENGTH**4 / (8 * EI) + W * LENGTH**2 / (2 * GA)),
        ("cantilever", 0, [(8000, P)], P * LENGTH, P * LENGTH**3 / (3 * EI) + P * LENGTH / GA),
        ("fixed", W, (), W * LENGTH**2 / 12, W * LENGTH**4 / (384 * EI) + W * LENGTH**2 / (8 * GA)),
        ("fixed", 0, [(4000, P)], P * LENGTH / 8, P * LENGTH**3 / (192 * EI) + P * LENGTH / (4 * GA)),
    ],
)
def test_closed_forms_with_shear_deformation(supports, uniform, points, moment, deflection):
    solution = solved(supports, uniform, points)
    assert abs(solution.moment).max() == pytest.approx(moment)
    assert solution.deflection.max() == pytest.approx(deflection)
    assert sum(solution.reactions) == pytest.approx(uniform * LENGTH + sum(force for _, force in points))


def test_shear_deformation_eases_a_propped_beams_fixed_end():
    assert -solved("propped", W).moment[0] == pytest.approx(W * LENGTH**2 / 8 / (1 + 3 * EI / (GA * LENGTH**2)))


@pytest.mark.parametrize("supports", ["simple", "cantilever", "fixed", "propped"])
def test_a_stepped_beam_against_anastruct(supports):
    frame = SystemElements()
    for start, end, share in ((0, 2, 1), (2, 5.2, 2), (5.2, 8, 2)):
        frame.q_load(-W, frame.add_element([[start, 0], [end, 0]], EI=share * EI / 1e9, EA=1e12))
    frame.point_load(3, Fy=-P / 1e3)
    (frame.add_support_hinged if supports == "simple" else frame.add_support_fixed)(1)
    if supports != "cantilever":
        (frame.add_support_fixed if supports == "fixed" else frame.add_support_roll)(4)
    frame.solve()
    ours = solved(supports, W, [(5200, P)], ga=1e30, ei=np.where(STATIONS[:-1, None] < 2000, EI, 2 * EI))
    assert abs(ours.deflection[65]) == pytest.approx(abs(frame.get_node_displacements(3)["uy"]) * 1e3, rel=1e-4)
    assert ours.reactions[0] / 1e3 == pytest.approx(abs(frame.get_node_results_system(1)["Fy"]), rel=1e-4)


def test_the_tested_beam_owes_a_fifth_of_its_deflection_to_shear():
    section = {"web": "triangular", "hw_mm": 600, "tw_mm": 2, "bf_mm": 150, "tf_mm": 6, "wave_mm": 280, "depth_mm": 45}
    beam = {"self_weight": False, "loads": [{"type": "point", "kn": 60, "x_mm": 2100, "gamma_f": 1}]}
    result = checked(section=section, length_mm=4200, beam=beam).beam.as_json()
    assert (result["deflection_mm"], result["shear_deflection_mm"]) == pytest.approx((3.40, 0.68), abs=0.005)


def test_design_forces_self_weight_and_a_nodes_load():
    node = {"type": "stiffeners", "x_mm": 3000, "forces": {"q_kn": 60}}
    result = checked(beam={"loads": [UNIFORM]}, nodes=[node])
    weight = 98.91 * 9.80665e-3
    assert result.beam.as_json()["mx_max_knm"] == pytest.approx((24 + 1.05 * weight) * 4.5 + 90)
    bending = (5 * (20 + weight) * 6000**4 / 384 + 50e3 * 6000**3 / 48) / (206_000 * 247_741e4)
    shear = ((20 + weight) * 6000**2 / 8 + 50e3 * 1500) / (81_000 * 2500 * 155 / 178)
    assert check_of(result, "deflection").demand == pytest.approx(bending + shear, rel=1e-5)
    assert "local_load" not in utilizations(result)


def test_the_peak_moment_between_stations_is_found():
    beam = {
        "self_weight": False,
        "loads": [{**UNIFORM, "gamma_f": 1}, {"type": "point", "kn": 7, "x_mm": 1000, "gamma_f": 1}],
    }
    right = 60 + 7 / 6
    assert checked(beam=beam).beam.as_json()["mx_max_knm"] == pytest.approx(right**2 / 40, rel=1e-12)


@pytest.mark.parametrize(
    ("length", "limit", "allowed"),
    [(6000, None, 30), (3000, None, 20), (12_000, None, 48), (600, None, 5), (6000, 400, 15)],
)
def test_deflection_limits(length, limit, allowed):
    beam = {"loads": [UNIFORM], "deflection_limit": limit}
    assert check_of(checked(length_mm=length, beam=beam), "deflection").capacity == pytest.approx(allowed)


def test_missing_supports_are_listed_and_camber_is_suggested():
    result = checked(length_mm=12_000, beam={"loads": [UNIFORM]}, nodes=[{"type": "support", "x_mm": 0}])
    assert result.passed
    assert [str(gap.text) for gap in result.not_checked] == ["The support at 12000 mm: no end node is given."]
    assert result.beam.camber == 10


def test_a_pinned_support_cannot_stand_at_a_fixed_end():
    result = checked(beam={"supports": "cantilever", "loads": [UNIFORM]}, nodes=[{"type": "support", "x_mm": 0}])
    assert not check_of(result, "node_moment").passed


def test_cover_plates_are_suggested_where_shear_governs_and_then_carry_it():
    beam = {"self_weight": False, "loads": [{"type": "uniform", "kn_m": 130, "gamma_f": 1}]}
    bare = checked(beam=beam)
    assert not bare.passed
    assert "3 mm thick over 0–660, 5340–6000 mm" in " ".join(map(str, bare.warnings))
    covers = [{"from_mm": a, "to_mm": b, "thickness_mm": 3} for a, b in ((0, 660), (5340, 6000))]
    covered = checked(beam=beam, web_covers=covers)
    assert covered.passed
    assert utilizations(covered)["shear"] == pytest.approx(130 * 2.34 / 311.75)


def test_a_change_of_flange_is_checked_on_its_weaker_side():
    beam = {"self_weight": False, "loads": [{"type": "uniform", "kn_m": 50, "gamma_f": 1}]}
    changes = [{"x_mm": 2000, "bf_mm": 300, "tf_mm": 16}, {"x_mm": 4000, "bf_mm": 200, "tf_mm": 10, "tested": True}]
    result = checked(profile="WTB 1000-200x10", beam=beam, flange_changes=changes)
    assert utilizations(result)["strength"] == pytest.approx(200e6 / (2000.2e3 * 240), rel=1e-4)
    assert utilizations(result)["flange_splice"] == pytest.approx(200e6 / (2000.2e3 * 204), rel=1e-4)


def test_a_tapered_web_takes_forces_with_no_place_at_its_shallow_end():
    anywhere = checked(hw_end_mm=500, forces=[{"mx_knm": 400, "q_kn": 50}])
    assert utilizations(anywhere)["strength"] == pytest.approx(400e6 / (2402.31e3 * 240), rel=1e-4)
    assert check_of(anywhere, "shear").demand == pytest.approx(50e3 + 400e6 / 12 / 516)
    placed = checked(hw_end_mm=500, forces=[{"mx_knm": 400, "x_mm": 0}])
    assert utilizations(placed)["strength"] == pytest.approx(400e6 / (4801.19e3 * 240), rel=1e-4)
