import pytest

from benchmarks import scalar_snip
from benchmarks.orders import loaded_members
from catalog.codes import Basis
from catalog.profiles import standard_profiles
from design.checking import check_members
from design.selection import alternatives, select_profiles
from orders.order_file import order_from_data
from tests.factories import CODES, STEELS, fields, member, sample

BOTH_WAYS = fields(
    mark="1",
    flange_steel="С345",
    forces=[{"n_kn": -900, "mx_knm": 5}, {"mx_knm": -400, "q_kn": 150}],
    ly_bottom_mm=5000,
)


def members_of(data, code="snip"):
    return order_from_data({"code": code, "members": data}, STEELS).members


def exhaustive(group, basis, special_heights=False):
    def key(profile):
        return round(profile.mass_kg_m, 6), profile.web.height, profile.top.width

    offered = [
        p for p in sorted(standard_profiles(), key=key) if special_heights or p.web.height not in (416, 750, 1500)
    ]
    for one in group:
        fitting = [p for p in offered if p.height <= (one.spec.max_height_mm or 9999)]
        results = check_members([one.with_profile(p) for p in fitting], basis)
        offered = [result.member.profile for result in results if result.checks_passed]
    return offered[0] if offered else None


def test_equals_an_independent_scalar_search():
    data, ordered = loaded_members(60, combinations=8), scalar_snip.sections()
    choices = select_profiles(members_of(data), Basis())
    assert [c.profile and c.profile.mark for c in choices] == [
        scalar_snip.lightest(m, ordered, stop_early=True) for m in data
    ]


@pytest.mark.parametrize(("code", "special_heights"), [(code, code in ("snip", "snrk")) for code in CODES])
def test_equals_an_exhaustive_search(code, special_heights):
    members = members_of([BOTH_WAYS, *loaded_members(5, combinations=4, seed=2)], code)
    choices = select_profiles(members, Basis(code), special_heights=special_heights)
    assert [choice.profile for choice in choices] == [
        exhaustive([one], Basis(code), special_heights) for one in members
    ]


def test_a_chosen_profile_suits_its_opening():
    forces = {"forces": [{"mx_knm": 100, "q_kn": 60}], "max_height_mm": 1030}
    plain, pierced = member(**forces), member(**forces, openings=[{"x_mm": 3000, "diameter_mm": 450}])
    first, second = select_profiles([plain, pierced], Basis())
    assert first.profile.web.height < 900 <= second.profile.web.height
    assert second.profile == exhaustive([pierced], Basis())


def test_a_group_shares_the_lightest_profile_that_suits_all():
    data = [
        fields(mark="1", group="A", forces=[{"mx_knm": 900}]),
        fields(mark="2", forces=[{"mx_knm": 9}]),
        fields(mark="3", group="а", role="column", forces=[{"n_kn": -1500, "q_kn": 300}]),
    ]
    members = members_of(data)
    first, alone, third = select_profiles(members, Basis())
    assert first.profile == third.profile == exhaustive([members[0], members[2]], Basis())
    assert alone.profile.mass_kg_m < first.profile.mass_kg_m


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"forces": [{"q_kn": 900}]}, "WTC 1250-430x30 fails: Shear"),
        ({"forces": [{"q_kn": 1}], "max_height_mm": 300}, "height limit"),
        ({}, "neither forces nor loads"),
    ],
)
def test_says_why_nothing_passes(changes, reason):
    result = select_profiles([member(**changes)], Basis())[0].as_json()
    assert (result["profile"], result["mass_kg_m"], result["passed"]) == (None, None, False)
    assert reason in result["reason"]


def test_alternatives_by_height_and_steel_saved():
    r1 = members_of(sample("warehouse.json")["members"])[3]
    by_height, (best,) = alternatives(r1, Basis()), select_profiles([r1], Basis())
    assert list(by_height) == [333, 500, 625, 1000, 1250]
    assert by_height[333].profile is None
    assert min(c.profile.mass_kg_m for c in by_height.values() if c.profile) == best.profile.mass_kg_m
    # WTB 1250-250x12 and WTB 1250-250x10 differ by 2·250·2 mm² over 13 members of 9 m.
    assert best.saved_kg == pytest.approx(1000 * 7.85e-3 * 13 * 9)
