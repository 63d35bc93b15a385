import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import scalar_snip
from catalog.profiles import standard_profiles
from design.report.content import working
from tests.factories import CODES, under, utilizations

MEMBERS = st.fixed_dictionaries(
    {
        "profile": st.sampled_from([profile.mark for profile in standard_profiles()]),
        "role": st.sampled_from(("beam", "column")),
        "length_mm": st.integers(2000, 12_000),
        "lx_mm": st.integers(2000, 24_000),
        "ly_mm": st.integers(1000, 9000),
        "gamma_c": st.sampled_from((0.9, 1)),
    }
)
FORCES = st.fixed_dictionaries(
    {
        "n": st.integers(-2500, 500),
        "mx": st.integers(-1500, 1500),
        "my": st.integers(-20, 20),
        "q": st.integers(-400, 400),
    }
)


@given(MEMBERS, FORCES)
def test_snip_agrees_with_an_independent_scalar_program(member, forces):
    result = under(**forces, **member)
    profile = result.member.profile
    named = {"n_kn": forces["n"], "mx_knm": forces["mx"], "my_knm": forces["my"], "q_kn": forces["q"]}
    expected = scalar_snip.utilizations(
        member, named, (profile.web.height, profile.web.thickness, *vars(profile.top).values())
    )
    assert {k: min(u, 50) for k, u in utilizations(result).items()} == pytest.approx(
        {k: min(u, 50) for k, u in expected.items()}
    )


@given(
    st.sampled_from(CODES),
    MEMBERS,
    FORCES,
    st.sampled_from(("mx", "q", "my")),
    st.floats(1, 3),
    st.integers(1000, 12_000),
)
def test_more_force_never_turns_a_failure_into_a_pass(code, member, forces, which, factor, ly_bottom):
    less, more = (
        under(code, **{**forces, which: forces[which] * k}, **member, ly_bottom_mm=ly_bottom) for k in (1, factor)
    )
    assert less.checks_passed or not more.checks_passed


@given(st.sampled_from(CODES), MEMBERS, FORCES)
def test_signs_do_not_matter_when_the_flanges_and_their_bracing_are_equal(code, member, forces):
    member = {**member, "ly_bottom_mm": member["ly_mm"]}
    reversed_forces = {name: value if name == "n" else -value for name, value in forces.items()}
    assert utilizations(under(code, **forces, **member)) == utilizations(under(code, **reversed_forces, **member))


@given(st.sampled_from(CODES), MEMBERS, FORCES, st.sampled_from(("", "/200x10")), st.integers(1000, 12_000))
def test_the_working_of_one_row_agrees_with_the_arrays(code, member, forces, bottom, ly_bottom):
    result = under(code, **forces, **{**member, "profile": member["profile"] + bottom}, ly_bottom_mm=ly_bottom)
    for check in result.checks:
        assert check.trace().utilization == pytest.approx(check.utilization)
    assert all(worked.steps for worked in working(result.checks) if worked.check.why is None)
