"""Expected factors are by definition: 1 kgf is 9.80665 N."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gofro.core.errors import InputError
from gofro.core.tables import Column, Quantity, read_table
from gofro.core.tables.units import preamble_units, unit_factor

NEWTONS = {"Н N": "1", "кН kN kH": "1000", "даН daN": "10", "кгс кг kgf kg": "9.80665", "т тс t tf Tonf": "9806.65"}
METRES = {"м m": "1", "см cm": "0.01", "мм mm": "0.001"}
FORCES, LENGTHS = (
    st.sampled_from([(name, Decimal(worth)) for names, worth in units.items() for name in names.split()])
    for units in (NEWTONS, METRES)
)
SIGNS = st.sampled_from(["·", "*", "×", "⋅", "∙", ".", "-", "–", "_", " ", " · ", " * ", " x ", "х", "x", ""])
CASES = st.sampled_from([str, str.lower, str.upper])
HEADERS = st.sampled_from(["M, {}", "M ({})", "M [{}]", "M {}", '"M\n({})"'])


def moment(header):
    columns = [Column("mark", ("Mark",), required=True), Column("m", ("M",), Quantity.MOMENT, required=True)]
    return read_table(f"Mark;{header}\nB1;1".encode(), columns).rows[0].number("m")


@given(FORCES, LENGTHS, SIGNS, CASES, HEADERS)
def test_a_moment_is_a_force_times_a_length_however_it_is_spelled(force, length, sign, case, header):
    unit = case(force[0] + sign + length[0])
    if unit.lower() in ("тсм", "кгсм", "тсm", "кгсm", "тcm", "кгcm", "tсм", "tcm"):
        with pytest.raises(InputError, match="two ways"):
            moment(header.format(unit))
    else:
        assert moment(header.format(unit)) == force[1] * length[1] / 1000


@given(FORCES, LENGTHS, st.sampled_from(["{}/{}2", "{}/{}²", "{} / {}^2", "{}/{}**2", "{}/кв.{}"]))
def test_a_stress_is_a_force_over_an_area(force, length, pattern):
    assert unit_factor(Quantity.STRESS, pattern.format(force[0], length[0])) == force[1] / length[1] ** 2 / 10**6


@given(FORCES, LENGTHS)
def test_a_force_per_length_is_no_moment_and_no_force(force, length):
    assert not any(unit_factor(quantity, f"{force[0]}/{length[0]}") for quantity in Quantity)


@pytest.mark.parametrize("line", ["Длина балки: 9 м", "Длина: 9 м", "Сила ветра: т", "Unit 3: beams of 12 m"])
def test_a_title_declares_nothing(line):
    assert preamble_units([line]) == {}


def test_an_unknown_unit_of_moments_is_not_replaced_by_a_likely_one():
    assert Quantity.MOMENT not in preamble_units(["Units: kN, m", "Moments: kip-ft"])
