from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gofro.core.errors import InputError
from gofro.core.numbers import parse_number


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("1,15", "1.15"),
        ("−44,1", "-44.1"),
        ("1 033,5", "1033.5"),
        ("12\u00a0000", "12000"),
        ("-1,5E-5", "-0.000015"),
        ("1,234.5", "1234.5"),
        ("1.234,5", "1234.5"),
        ("1,234,567", "1234567"),
        ("0,125", "0.125"),
        ("+3", "3"),
    ],
)
def test_numbers_as_people_write_them(typed, expected):
    assert parse_number(typed, "") == Decimal(expected)


@pytest.mark.parametrize("typed", ["NaN", "inf", "1e999", "12 34", "1,2,3", "5 мм", "-", "1_000", "٣", "(5)", "10%"])
def test_what_is_not_a_number(typed):
    with pytest.raises(InputError):
        parse_number(typed)


def test_three_decimals_are_read_only_with_a_known_mark():
    assert parse_number("9,003", ",") == Decimal("9.003")
    with pytest.raises(InputError, match="ambiguous"):
        parse_number("9,003", ".")


@given(
    st.decimals(-(10**8), 10**8, places=2),
    st.sampled_from(".,"),
    st.sampled_from(("", " ", "\u00a0", "\u202f")),
    st.sampled_from("-−"),
)
def test_any_spelling_reads_back(number, mark, group, minus):
    typed = f"{number:,f}".translate({ord(","): group, ord("."): mark, ord("-"): minus})
    assert parse_number(typed, "") == number
