"""The forces that nodes take from an analysis."""

import pytest

from tests.analysis.random_members import result_of
from tests.analysis.reference_frames import pynite_second_order
from tests.analysis.reference_statics import Beam
from tests.analysis.test_critical_loads import SIZES, frame_results
from tests.analysis.test_frame_forces import portal
from tests.factories import check_of


@pytest.mark.parametrize(("support", "x"), [(0, 0), (1, 5000), (2, 9000)])
def test_a_support_takes_its_reaction_with_the_load_that_stands_on_it(support, x):
    loads = [{"type": "uniform", "kn_m": 30, "gamma_f": 1}, {"type": "point", "kn": 80, "x_mm": x, "gamma_f": 1}]
    member = {"mark": "Б1", "role": "beam", "length_mm": 9000, "section": SIZES}
    member["beam"] = {"supports_mm": [0, 5000, 9000], "self_weight": False, "loads": loads}
    reaction = Beam(member, 206_000).unknowns(loads)[support]
    result = result_of(member | {"nodes": [{"type": "support", "x_mm": x}]}, "snip")
    assert check_of(result, "web_weld").demand == pytest.approx(reaction, rel=1e-3)


def test_a_base_takes_second_order_forces_under_alpha_cr_10(no_shear_strain):
    order = portal(feet="fixed")
    order["members"][0]["nodes"] = [{"type": "column_base", "x_mm": 0, "fixed": True}]
    loads = [{"node": "B", "right_kn": 60, "down_kn": 1200}, {"node": "C", "right_kn": 0, "down_kn": 1200}]
    order["frames"][0]["cases"][0]["node_loads"] = loads
    _, up, moment = pynite_second_order(order, [1]).reactions["D"]
    flange_force = check_of(frame_results(order)[0], "flange_joint_weld").demand
    assert flange_force == pytest.approx(up / 2 + moment / 345, rel=0.003)
