"""Joints put together in space. Their bolts are checked from the parts alone, apart from the product's own check."""

import math

import numpy as np
import pytest
import shapely

from design.details.member_details import shipping_marks
from orders.parts.clashes import clashes
from tests.joints.orders import BUILDS, TYPES, designed, random_order

SEEDS = [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 15))]


def steel_at(joint, point):
    """The parts whose blank holds this point, each with whether a bolt hole is there."""
    for placed in joint.bodies:
        solid = placed.body.drilled
        x, y, depth = (point - solid.frame.origin) @ solid.frame.axes
        if 0 < depth < solid.thickness and solid.shape.contains(shapely.Point(x, y)):
            yield placed, any(math.hypot(hole.x - x, hole.y - y) < 0.75 for hole in placed.body.holes)


def assert_it_can_be_erected(joint):
    for bolt in joint.bolts:
        through = set()
        for depth in np.arange(0.7, bolt.grip - 0.6, 2.0):
            found = list(steel_at(joint, bolt.frame.point((0, 0, depth))))
            assert len(found) <= 1, "two parts in one place"
            assert all(has_a_hole for _, has_a_hole in found), "the bolt meets steel"
            through |= {placed for placed, _ in found}
        assert len(through) >= 2
        assert sum(placed.body.drilled.thickness for placed in through) == pytest.approx(bolt.grip, abs=0.6)
    assert [str(fault) for fault in joint.faults()] == []
    assert [str(clash) for mark in joint.marks for clash in clashes(mark)] == []
    assert all(np.linalg.det(placing.axes) == pytest.approx(1) for placing in joint.placings), "a piece is mirrored"


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", BUILDS)
def test_a_random_joint_passes_and_fits(kind, seed):
    results, joints = designed(*random_order(kind, seed))
    failed = [
        str(check.full_title) for result in results.values() for check in result.checks if check.at and not check.passed
    ]
    assert failed == []
    assert joints
    for joint in joints:
        assert_it_can_be_erected(joint)
        assert joint.bolts or kind == "welded_splice"
    bought = sum(
        mark.bolts.total() * result.member.quantity for result in results.values() for mark in shipping_marks(result)
    )
    if kind != "secondary_beam":
        assert bought == sum(len(joint.bolts) * joint.count for joint in joints)


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2, 3))])
@pytest.mark.parametrize("kind", BUILDS)
def test_every_force_is_taken_by_some_check_on_each_side(kind, seed):
    members, joints, code = random_order(kind, seed)
    is_rigid = joints[0]["type"] in TYPES[:4] or joints[0].get("rigid")
    results, _ = designed(members, joints, code)
    sizes = {
        name: size
        for name, size in results["А"].details[0].detail.sizes.items()
        if name in ("bolt_mm", "plate_mm", "weld_mm")
    }
    forces = [
        {"q_kn": 2e4},
        {"q_kn": -2e4},
        {"n_kn": 4e4},
        {"n_kn": -4e4},
        {"mx_knm": 3e4},
        {"mx_knm": -3e4},
        {"my_knm": 3e3},
    ]
    for force in forces:
        results, _ = designed(members, [{**one, **sizes, "forces": force} for one in joints], code)
        stopped = [
            any(check.at and not check.passed for check in result.checks)
            or any(not gap.assumed for gap in result.not_checked)
            for result in results.values()
        ]
        # A hinge passes no moment on: the side that has it fails.
        assert all(stopped) if is_rigid or "q_kn" in force or "n_kn" in force else any(stopped), force
