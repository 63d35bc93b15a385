from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.codes import Basis
from design.checking import checked_marks
from gofro.core.errors import InputError
from production.cutting.optimiser import Stock, first_fit_decreasing, optimise
from production.cutting.plan import Remnant, Supply, coil_for, cutting_plan
from tests.factories import member

BAR = [Stock(12_000)]


def plan(supply=None, **changes):
    return cutting_plan(checked_marks(member(**changes), Basis()), supply or Supply())


def test_the_optimiser_beats_first_fit_on_its_classic_worst_case():
    """Johnson's family: first-fit-decreasing takes 11 bars where 9 are enough."""
    demand = {6010: 6, 3020: 6, 3010: 6, 2980: 12}
    assert len(first_fit_decreasing(demand, BAR, 0)) == 11
    assert len(optimise(demand, BAR, 0, 30).bars) == 9


@pytest.mark.parametrize(("length", "bars"), [(5998, 1), (5999, 2), (12_000, 2)])
def test_the_kerf_is_between_cuts_only(length, bars):
    assert len(optimise({length: 2}, BAR, 3, 30).bars) == bars


@settings(max_examples=25)
@given(
    st.dictionaries(st.integers(500, 12_000), st.integers(1, 9), min_size=1, max_size=8),
    st.lists(st.integers(500, 9000), max_size=3, unique=True),
    st.sampled_from([0, 1]),
)
def test_any_plan_cuts_just_what_is_wanted_from_what_there_is(demand, remnants, seconds):
    stocks = [*BAR, Stock(10_000), *(Stock(length, 2) for length in remnants)]
    found = optimise(demand, stocks, 3, seconds)
    assert Counter(cut for bar in found.bars for cut in bar.cuts) == demand
    assert all(sum(bar.cuts) + 3 * (len(bar.cuts) - 1) <= bar.stock.length for bar in found.bars)
    assert all(count <= 2 for stock, count in Counter(bar.stock for bar in found.bars).items() if stock.at_hand)
    assert (
        sum(bar.stock.cost for bar in found.bars)
        <= sum(bar.stock.cost for bar in first_fit_decreasing(demand, stocks, 3)) + 1e-6
    )


def test_remnants_are_used_before_strip_is_bought():
    found = plan(Supply(remnants=[Remnant("300x16", "С245", 6100, 2)]))
    assert (found["purchase"], found["waste_percent"]) == ([], pytest.approx(100 * 100 / 6100, abs=0.01))


@pytest.mark.parametrize(
    ("height", "coil"), [(333, (1000, 3)), (500, (1000, 2)), (416, (1250, 3)), (625, (1250, 2)), (750, (1500, 2))]
)
def test_coils_are_slit_as_the_factory_does(height, coil):
    assert coil_for(height) == coil


def test_coil_length_is_the_developed_wave():
    assert plan(length_mm=10_000, quantity=31)["coils"][0]["length_m"] == pytest.approx(310 * 178 / 155, abs=0.1)


def test_short_beams_are_ganged_and_their_flanges_keep_their_length():
    found = plan(length_mm=3000, quantity=3)
    assert [gang["length_mm"] for gang in found["gangs"]] == [9006]
    assert {cut["length_mm"] for bar in found["bars"] for cut in bar["cuts"]} == {3000}


def test_a_flange_longer_than_the_stock_is_an_error():
    with pytest.raises(InputError, match="longer than the stock"):
        plan(Supply([5000]))
