"""Selection for beams under loads, and for given rows that make diagrams."""

import random

import numpy as np
import pytest

from catalog.codes import Basis
from design.checking import check_members
from design.selection import alternatives, select_profiles
from design.selection.screen import Screen, candidates, without_section
from orders.order_file import order_from_data
from tests.factories import CODES, STEELS


def random_bracing(rng, length):
    return rng.choice(
        [
            {},
            {"ly_mm": rng.choice((1500, 3000))},
            {"ly_mm": 2000, "ly_bottom_mm": 4000},
            {"braces_mm": [length // 2]},
            {"braces_mm": [length // 3, 2 * length // 3], "braces_bottom_mm": [length // 4]},
        ]
    )


def random_beam(rng):
    length = rng.randrange(4000, 12_001, 600)
    beam = rng.choice(
        [
            *({"supports": name} for name in ("simple", "simple", "propped", "fixed", "cantilever")),
            {"supports_mm": [0, length * 0.45, length]},
            {"supports_mm": [0, length * 0.75]},
            {"n_kn": rng.uniform(-500, 200)},
            {"n_kn": -150, "end_moments_knm": [-80, 30]},
        ]
    )
    size = 0.2 if beam.get("supports") == "cantilever" else rng.choice((0.3, 1))
    loads = [
        {"type": "uniform", "kn_m": rng.uniform(2, 12) * size, "case": "dead", "gamma_f": 1.2},
        {"type": "uniform", "kn_m": rng.uniform(2, 20) * size, "case": rng.choice(("live", "snow")), "gamma_f": 1.4},
    ]
    others = [
        {"type": "uniform", "kn_m": -rng.uniform(3, 20) * size, "case": "wind"},
        {"type": "uniform", "kn_m": 0, "kn_m_end": 15 * size, "from_mm": 1000, "to_mm": 3700, "case": "long"},
        {"type": "point", "kn": 30 * size, "x_mm": rng.randrange(300, length, 100), "bearing_mm": 150},
        {"type": "point", "kn": 20 * size, "x_mm": length // 2, "at": "bottom", "case": "live"},
    ]
    loads += [{**load, "gamma_f": 1.3} for load in rng.sample(others, rng.randrange(3))]
    beam = {**beam, "loads": loads, "self_weight": rng.random() < 0.85}
    return {"role": "beam", "length_mm": length, "beam": beam, **random_bracing(rng, length)}


def random_diagrams(rng):
    """Rows of a span with end moments, or of a cantilever; sometimes over only a part of it."""
    length, rows = rng.randrange(3000, 9001, 600), []
    span, role = length / 1000, rng.choice(("beam", "beam", "column"))
    for name in "ab":
        load, n = rng.uniform(-10, 35), rng.choice((0, -rng.uniform(0, 700 if role == "column" else 100)))
        ends = [(0, 0), (-rng.uniform(0, 200), rng.uniform(-100, 50)), (-abs(load) * span**2 / 2, 0)]
        start, end = rng.choice(ends)
        for share in rng.choice(((0, 0.5, 1), (0, 0.25, 0.5, 0.75, 1), (0, 1), (0.2, 0.6))):
            moment = start + (end - start) * share + load * span**2 * share * (1 - share) / 2
            shear = (end - start) / span + load * span * (0.5 - share)
            rows.append({"name": name, "x_mm": share * length, "n_kn": n, "mx_knm": moment, "q_kn": shear})
    rows += [{"name": "alone", "mx_knm": 60, "q_kn": 90}] * rng.randrange(2)
    return {"role": role, "length_mm": length, "forces": rows, **random_bracing(rng, length)}


def random_member(make, code, seed, **changes):
    data = {"mark": "Б1", **make(random.Random(f"{code} {seed}")), **changes}
    return order_from_data({"code": code, "members": [data]}, STEELS).members[0]


def wrongly_ruled_out(member, basis, profiles):
    results = check_members([member.with_profile(profile) for profile in profiles], basis)
    passing = np.array([result.checks_passed for result in results])
    screen = Screen([without_section(member)], basis, profiles)
    for number in np.flatnonzero(~passing):
        if screen.alive[0, number]:
            screen.learn(0, number, results[number])
    return [profiles[number].mark for number in np.flatnonzero(passing & ~screen.alive[0])]


def lightest(member, basis, profiles):
    return next((p for p in profiles if check_members([member.with_profile(p)], basis)[0].checks_passed), None)


@pytest.mark.parametrize("make", [random_beam, random_diagrams])
@pytest.mark.parametrize("code", CODES)
def test_the_screen_rules_out_only_what_fails(code, make):
    assert not wrongly_ruled_out(random_member(make, code, 0), Basis(code), candidates(False)[:200:8])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 4))
@pytest.mark.parametrize("make", [random_beam, random_diagrams])
@pytest.mark.parametrize("code", CODES)
def test_equals_an_exhaustive_search(code, make, seed):
    member, basis, profiles = random_member(make, code, seed), Basis(code), candidates(False)
    assert select_profiles([member], basis)[0].profile == lightest(member, basis, profiles)
    for height, choice in alternatives(member, basis).items():
        assert choice.profile == lightest(member, basis, [p for p in profiles if p.web.height == height])


def test_a_beam_takes_few_real_checks(monkeypatch):
    checked = []

    def counted(members, basis):
        checked.extend(members)
        return check_members(members, basis)

    monkeypatch.setattr("design.selection.search.check_members", counted)
    beam = {"loads": [{"type": "uniform", "kn_m": 20, "gamma_f": 1.2}]}
    unbraced = random_member(lambda rng: {"role": "beam", "length_mm": 12_000, "beam": beam}, "snip", 0)
    (choice,) = select_profiles([unbraced], Basis())
    assert choice.result.load_governing.id == "ltb"
    assert len(checked) <= 3
