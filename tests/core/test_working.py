import numpy as np
import pytest

from gofro.core.formula import given, let
from gofro.core.i18n import use_language
from gofro.core.spelling import FileStems
from gofro.core.working import as_text, number_box, steps


def formula(a, b):
    difference = let("d", a - (b - 1), "mm")
    return let("u", np.where(difference <= 2, np.sqrt(difference), (a + b) * a / b**2))


def lines(term):
    return [
        " = ".join(as_text(box) for box in (s.symbol, s.formula, s.numbers, s.value, s.condition) if box)
        for s in steps(term)
    ]


def test_one_formula_serves_arrays_and_the_working():
    assert formula(np.array([3.0, 6.0]), np.array([3.0, -2.0])).tolist() == [1, 6]
    assert lines(formula(given("a", 6), given("b", -2))) == [
        "d = a − (b − 1) = 6 − (−2 − 1) = 9",
        "u = ((a + b)·a)/b^2 = ((6 + (−2))·6)/(−2)^2 = 6 = d > 2",
    ]


def test_a_python_branch_on_a_term_is_refused():
    with pytest.raises(TypeError, match=r"np\.where"):
        bool(given("a", 1) > 0)


@pytest.mark.parametrize(
    ("value", "shown"),
    [(175_540_000, "175,5·10^6"), (0.001165, "0,001165"), (3.5e-5, "35·10^−6"), (240, "240"), (0, "0")],
)
def test_numbers_in_russian(value, shown):
    with use_language("ru"):
        assert as_text(number_box(value)) == shown


def test_file_stems_are_safe_and_never_shared():
    stems = FileStems()
    assert [stems.take(text) for text in ("Б1/1", "б1:1", "../..", "CON", "a\r\nb")] == [
        "Б1_1",
        "б1_1~2",
        "_",
        "CON_",
        "a_b",
    ]
