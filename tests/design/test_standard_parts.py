"""No part, check or clash may depend on the phase of the wave."""

import random
from collections import Counter

import numpy as np
import pytest
import shapely

from catalog.profiles import standard_profiles
from design.details.member_details import first_clash, shipping_marks
from orders.kinds import END_ONLY_NODES, LOADING_NODES, NODE_TYPES, RECTANGULAR_OPENINGS, REINFORCEMENTS
from orders.parts.beam import crests
from tests.factories import check_of, checked, under

LENGTH, WAVE = 6000, 155
AT_AN_END = (*END_ONLY_NODES, "support", "end_plate", "cover_splice", "stiffeners")
INSIDE = (*(kind for kind in NODE_TYPES if kind not in END_ONLY_NODES), *REINFORCEMENTS)


def with_one(kind, x, profile, length=LENGTH):
    height = profile.web.height
    shear = 0.02 * height * profile.web.thickness
    if kind in RECTANGULAR_OPENINGS:
        placed = {"openings": [{"x_mm": x, "reinforcement": kind, "width_mm": height, "height_mm": height // 3}]}
    elif kind in REINFORCEMENTS:
        placed = {"openings": [{"x_mm": x, "reinforcement": kind, "diameter_mm": height // 4}]}
    else:
        load = {"forces": {"q_kn": shear}} if kind in LOADING_NODES else {}
        placed = {"nodes": [{"type": kind, "x_mm": x, **load}]}
    return under("sp16", q=shear, profile=profile.mark, length_mm=length, ly_mm=1000, **placed)


def outcome(result):
    parts = Counter(body.part.key for mark in shipping_marks(result) for body in mark.fitting_bodies)
    utilizations = {check.id: round(check.utilization, 9) for check in result.details[0].checks}
    return parts, utilizations, first_clash(result) is None


def ribs_at(x, kn=50):
    return {"type": "stiffeners", "x_mm": x, "forces": {"q_kn": kn}}


def named(mark, name):
    return [body for body in mark.bodies if body.part.name.message == name]


def clash_in(**placed):
    return first_clash(under(q=10, **placed))


@pytest.mark.parametrize("kind", INSIDE)
def test_sliding_a_detail_changes_none_of_its_parts_or_checks(kind):
    chance = random.Random(kind)
    for profile in chance.sample(standard_profiles(), 2):
        first, *others = (outcome(with_one(kind, round(chance.uniform(2000, 4000), 1), profile)) for _ in range(4))
        assert others == [first] * 3


@pytest.mark.parametrize("kind", sorted(dict.fromkeys(AT_AN_END)))
def test_a_node_is_the_same_at_either_end_of_a_beam_of_any_length(kind):
    chance = random.Random(kind)
    for profile in chance.sample(standard_profiles(), 2):
        first = outcome(with_one(kind, 0, profile))
        for length in chance.sample(range(5000, 7000), 2):
            assert outcome(with_one(kind, length, profile, length)) == first


def test_eight_purlin_seats_and_two_supports_take_seven_positions():
    seats = [{"type": "purlin_seat", "x_mm": 750 + 1500 * index, "forces": {"q_kn": 15}} for index in range(8)]
    supports = [{"type": "support", "x_mm": x} for x in (0, 12_000)]
    beam = {"loads": [{"type": "uniform", "kn_m": 2, "gamma_f": 1.2}]}
    result = checked(length_mm=12_000, ly_mm=1500, beam=beam, nodes=[*seats, *supports])
    (mark,) = shipping_marks(result)
    assert result.passed
    counts = sorted((part.name.message, count) for part, count in mark.parts.items())
    each_side = [(name, 16) for name in ("Backing strip", "Rib", "Seat")]
    assert counts == sorted([("Flange", 2), ("Web", 1), ("End rib", 2), ("Cover plate", 4), *each_side])
    fittings = (part for part in mark.parts if part.name.message in ("Backing strip", "Rib", "Seat", "Cover plate"))
    assert all(part.length % 10 == part.width % 10 == 0 for part in fittings)


@pytest.mark.parametrize("x", [3000 + 9.7 * step for step in range(16)])
def test_in_any_phase_a_strip_lies_on_two_crests_and_under_its_rib(x):
    (mark,) = shipping_marks(under(q=10, nodes=[ribs_at(x)]))
    for strip, rib in zip(named(mark, "Backing strip"), named(mark, "Rib"), strict=True):
        (low, high), (rib_low, rib_high) = strip.solid.bounds, rib.solid.bounds
        side = np.sign(low[2])
        assert len(crests(mark.member.section.web, 0, side, low[0], high[0])) == 2
        assert low[0] <= rib_low[0] < rib_high[0] <= high[0]
        assert max(abs(low[2]), abs(high[2])) == min(abs(rib_low[2]), abs(rib_high[2])) == 21.25 + 4
        assert strip.room.shape.covers(strip.solid.shape)


def test_ribs_in_the_worst_phase_by_hand():
    # 150 − 21.25 − 4 leaves ribs of 120 mm. Strips are 970 mm high, and one 3 mm weld on each takes its rib's load.
    result = under("sp16", q=10, nodes=[{**ribs_at(3000, 200), "rib_mm": 10, "weld_mm": 6}])
    assert check_of(result, "rib_strut").demand == pytest.approx(200e3 / (2 * 120 * 10))
    assert check_of(result, "rib_weld").capacity == pytest.approx(4 * 110 * 6 * 0.7 * 180)
    web_weld = check_of(result, "web_weld")
    assert (web_weld.demand, web_weld.capacity) == pytest.approx((200e3, 2 * 960 * 3 * 0.7 * 180))
    # At the tip that weld may be 165 mm from the rib.
    at_the_tip = under("sp16", q=10, nodes=[{**ribs_at(LENGTH, 200), "rib_mm": 10}])
    assert check_of(at_the_tip, "web_weld").demand == pytest.approx(200e3 * (1 + (6 * 165 / 960) ** 2) ** 0.5)


@pytest.mark.parametrize("x", range(2000, 2000 + WAVE, 31))
def test_a_clash_is_found_in_every_phase_or_in_none(x):
    assert clash_in(nodes=[ribs_at(x), ribs_at(x + 160)])
    assert not clash_in(nodes=[ribs_at(x), ribs_at(x + 180)])
    for kind in ("rim", "none"):
        hole = {"x_mm": x, "diameter_mm": 200, "reinforcement": kind}
        assert clash_in(openings=[hole], nodes=[ribs_at(x + 250)])
        assert not clash_in(openings=[hole], nodes=[ribs_at(x + 280)])
    support = {"type": "support", "x_mm": x}
    assert clash_in(length_mm=x, ly_mm=x, nodes=[support, ribs_at(x - 300)])
    assert not clash_in(length_mm=x, ly_mm=x, nodes=[support, ribs_at(x - 340)])


@pytest.mark.parametrize("x", [600, 1000, 1200])
def test_ribs_stand_on_the_members_own_cover_plates_without_cutting_them(x):
    result = under(q=10, web_covers=[{"from_mm": 0, "to_mm": 1000, "thickness_mm": 6}], nodes=[ribs_at(x)])
    (mark,) = shipping_marks(result)
    covers = named(mark, "Cover plate")
    assert result.passed and not named(mark, "Backing strip")
    assert len(covers) == 2 and covers[0].part == covers[1].part
    assert covers[0].solid.shape.covers(shapely.box(0, -1000, max(x + 10, 1000) + WAVE, 0))
    assert named(mark, "Rib")[0].solid.bounds[0][2] == 21.25 + 6
    assert "cut long" in str(mark.notes[0])


def test_the_web_of_a_girders_shop_splice_takes_its_share_of_the_moment():
    girder = {"web": "flat", "hw_mm": 800, "tw_mm": 12, "bf_mm": 300, "tf_mm": 20}
    result = under("sp16", mx=600, section=girder, web_steel="С245", nodes=[{"type": "shop_splice", "x_mm": 3000}])
    inertia = 12 * 800**3 / 12 + 2 * (6000 * 410**2 + 300 * 20**3 / 12)
    assert check_of(result, "web_weld").demand == pytest.approx(600e6 * 400 / inertia, rel=1e-3)
