"""Selection for members whose checks depend on one another: in frames, and through joints."""

import json
import re
from copy import deepcopy
from pathlib import Path

import pytest

from benchmarks.frame_selection import exhaustive, mass
from benchmarks.frames import portal
from design.checking import check_members
from design.selection import alternatives, select_profiles
from design.selection.screen import candidates
from gofro.cli.main import main
from orders.member import standing_together
from orders.order_file import order_from_data
from tests.factories import CODES, STEELS, fields

DATA = Path(__file__).parent.parent / "data"


def selected(data):
    """The choices, which must be just what an order written with those profiles gives."""
    order = order_from_data(data, STEELS)
    choices = select_profiles(order.members, order.basis)
    assert [choice.reason for choice in choices] == [None] * len(choices)
    members = [{**member, "profile": c.profile.mark} for member, c in zip(data["members"], choices, strict=True)]
    results = check_members(order_from_data({**data, "members": members}, STEELS).members, order.basis)
    assert all(result.checks_passed for result in results)
    assert [choice.result.checks for choice in choices] == [result.checks for result in results]
    return choices


def small(code="snip"):
    return portal(12_000, 5000, 9, code=code)


@pytest.mark.parametrize("code", [c if c == "en1993" else pytest.param(c, marks=pytest.mark.slow) for c in CODES])
def test_the_chosen_set_passes_together(code):
    assert "frame_stability" in {check.id for check in selected(small(code))[0].result.checks}


def test_strict_limits_on_movement_are_met_without_waste():
    data = small()
    data["frames"][0] |= {"sway_limit": 700, "deflection_limit": 1200}
    movements = [c for choice in selected(data) for c in choice.result.checks if c.id in ("sway", "deflection")]
    assert max(check.utilization for check in movements) > 0.85


@pytest.mark.slow
def test_groups_heights_and_a_mark_in_two_frames():
    data = small()
    heavier = deepcopy(data["frames"][0]) | {"name": "П2"}
    for load in heavier["cases"][1]["bar_loads"]:
        load["kn_m"] = 16
    data["frames"].append(heavier)
    data["members"][0]["group"] = "A"
    data["members"][1]["max_height_mm"] = 700
    data["members"].append(fields(mark="Б9", group="a", profile=None, forces=[{"q_kn": 150}]))
    column, rafter, lone = selected(data)
    assert column.profile == lone.profile
    assert rafter.profile.height <= 700


@pytest.mark.slow
def test_an_opening_in_a_rafter_is_heeded():
    data = small()
    data["members"][1]["openings"] = [{"x_mm": 4500, "diameter_mm": 560}]
    assert selected(data)[1].profile.web.height == 1250


@pytest.mark.slow
def test_a_small_portal_is_near_the_lightest():
    data = small()
    order = order_from_data(data, STEELS)
    found = mass(order, [choice.profile for choice in selected(data)])
    assert found <= 1.05 * exhaustive(order, found)[0]


@pytest.mark.parametrize(
    ("changes", "reason"), [({"max_height_mm": 400}, "No standard profile passes"), ({"max_height_mm": 300}, "height")]
)
def test_says_why_nothing_passes(changes, reason):
    data = portal(12_000, 5000, 40)
    data["members"][1] |= changes
    order = order_from_data(data, STEELS)
    column, rafter = select_profiles(order.members, order.basis)
    assert (column.profile, rafter.profile) == (None, None)
    assert reason in str(rafter.reason)
    assert "Р1" in str(column.reason)


def test_alternatives_keep_the_other_members():
    data = small()
    order = order_from_data(data, STEELS)
    assert "К1" in str(alternatives(order.members[1], order.basis)[500].reason)
    data["members"][0]["profile"] = "WTB 500-250x12"
    data["members"][1]["max_height_mm"] = 700
    column, rafter = order_from_data(data, STEELS).members
    choice = alternatives(rafter, order.basis)[625]
    assert choice.result.member.frames[0].members[column.key].profile == column.profile
    in_place = (
        standing_together([column, rafter.with_profile(p)])[1] for p in candidates(False) if p.web.height == 625
    )
    assert choice.profile == next(m.profile for m in in_place if check_members([m], order.basis)[0].checks_passed)


def test_members_on_one_joint_are_checked_with_each_others_choice():
    members = [
        {"mark": mark, "role": "beam", "length_mm": 6000, "ly_mm": 1500, "forces": [{"mx_knm": moment, "q_kn": 60}]}
        for mark, moment in (("Б1", 90), ("Б2", 420))
    ]
    sides = [{"mark": "Б1", "x_mm": 6000}, {"mark": "Б2", "x_mm": 0}]
    joint = {"name": "1", "type": "end_plate", "sides": sides, "forces": {"mx_knm": 60, "q_kn": 40}}
    assert all(choice.result.details for choice in selected({"members": members, "joints": [joint]}))


@pytest.mark.slow
def test_the_factorys_frame_goes_through_the_command(capsys):
    main(["select", str(DATA / "three-span-frame.json"), "--json"])
    result = json.loads(capsys.readouterr().out)
    assert [member["passed"] for member in result["members"]] == [True] * 11
    heights = {member["mark"]: re.search(r"(\d+)-", member["profile"])[1] for member in result["members"]}
    assert heights["Р1"] == heights["Р2"] == heights["Р3"] == heights["Р4"] == heights["Р5"] == heights["Р6"]
    # The factory's own set, of 83 t, fails narrowly in three members.
    assert result["saved_kg"] > -1200
