"""The reference solver against textbook results, and a kinked rafter against a circular arc."""

import math

import numpy as np
import pytest

from design.analysis.lateral import ALLOWANCE
from tests.analysis.reference_buckling import SHEAR_MODULUS, Section, Strip, arc_moments
from tests.analysis.test_critical_loads import frame_results

E, LENGTH = 206_000.0, 12_000
FORKS = [(0, "fork"), (LENGTH, "fork")]


def prismatic(*sizes, centred=False):
    return lambda x: Section(*(size + 0 * x for size in sizes), centred=centred)


def uniform_moment(moment):
    return lambda x: (0 * x, moment + 0 * x, 0 * x)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_reference_gives_the_critical_moment_of_unequal_flanges(sign):
    section_at = prismatic(750, 3, 300, 16, 200, 10)
    section = section_at(0.0)
    euler = math.pi**2 * E * section.iy / LENGTH**2
    wagner = sign * (section.shear_centre - section.centroid - section.wagner / 2)
    exact = euler * (math.sqrt(section.iw / section.iy + SHEAR_MODULUS * section.it / euler + wagner**2) + wagner)
    assert Strip(LENGTH, section_at, FORKS).critical_factor(uniform_moment(sign * exact)) == pytest.approx(1, rel=1e-4)


def test_the_reference_gives_prandtls_load_of_a_beam_that_hardly_warps():
    section_at = prismatic(10, 3, 100, 30, 100, 30)
    section, strip = section_at(0.0), Strip(LENGTH, section_at, FORKS)
    load = 16.94 * math.sqrt(E * section.iy * SHEAR_MODULUS * section.it) / LENGTH**2

    def forces_at(x):
        return 0 * x, load / 2 * np.minimum(x, LENGTH - x), load / 2 * np.sign(LENGTH / 2 - x)

    assert strip.critical_factor(forces_at, points=[(LENGTH / 2, load, "centre")]) == pytest.approx(1, rel=2e-3)


def arch(angle, pieces, moment_knm):
    """Chords of an arc on a pin and a roller. Couples on a stub at each end bend it evenly."""
    radius = LENGTH / angle
    turns = np.linspace(-angle / 2, angle / 2, pieces + 1)
    nodes = [{"id": f"n{i}", "x_mm": radius * math.sin(t), "y_mm": radius * math.cos(t)} for i, t in enumerate(turns)]
    nodes[0]["support"], nodes[-1]["support"] = "pinned", "roller"
    bars = [{"id": f"b{i}", "mark": "chord", "nodes": [f"n{i}", f"n{i + 1}"]} for i in range(pieces)]
    loads = []
    for end, sign in ((nodes[0], 1), (nodes[-1], -1)):
        tip = f"under {end['id']}"
        nodes.append({"id": tip, "x_mm": end["x_mm"], "y_mm": end["y_mm"] - 1000})
        bars.append({"id": tip, "mark": "stub", "nodes": [end["id"], tip]})
        loads += [{"node": tip, "right_kn": -sign * moment_knm}, {"node": end["id"], "right_kn": sign * moment_knm}]
    sizes = {"hw_mm": 500, "tw_mm": 3, "bf_mm": 200, "tf_mm": 16}
    members = [
        {"mark": "chord", "role": "beam", "section": sizes},
        {"mark": "stub", "role": "column", "section": sizes},
    ]
    frame = {"name": "Ф1", "nodes": nodes, "bars": bars, "combinations": [{"name": "1", "factors": {"couples": 1}}]}
    frame["cases"] = [{"name": "couples", "kind": "dead", "gamma_f": 1, "node_loads": loads}]
    return {"code": "snip", "members": members, "frames": [frame]}


@pytest.mark.parametrize("angle", [0.1, 0.5, 1.0])
def test_a_rafter_of_many_kinks_buckles_like_an_arc(angle):
    section_at, pieces = prismatic(500, 3, 200, 16, 200, 16, centred=True), 24
    exact = arc_moments(section_at(0.0), LENGTH, LENGTH / angle, E)
    kinks = {LENGTH * number / pieces: -angle / pieces for number in range(1, pieces)}
    strip = Strip(LENGTH, section_at, FORKS, kinks=kinks)
    assert sorted(strip.critical_factor(uniform_moment(sign)) for sign in (1, -1)) == pytest.approx(exact, rel=0.03)
    found = (frame_results(arch(angle, pieces, sign))[0].as_json()["buckling"]["factor"] for sign in (1, -1))
    assert sorted(1e6 * factor / ALLOWANCE for factor in found) == pytest.approx(exact, rel=0.03)
