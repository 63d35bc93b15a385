import pytest

from catalog.steels import EVERY_CODE, SteelBook, SteelRow
from gofro.core.errors import InputError
from tests.factories import STEELS


@pytest.mark.parametrize(
    ("code", "grade", "use", "thickness", "expected"),
    [
        ("snip", "С245", "flange", 20, 240),
        ("snip", "С245", "flange", 25, 230),
        ("snip", "С345", "flange", 10, 315),
        ("snip", "С345", "flange", 30, 300),
        ("snip", "С235", "flange", 25, 220),
        ("snip", "standard", "web", 2, 215),
        ("snip", "08пс", "web", 3, 176),
        ("sp16", "С345", "flange", 10, 340),
        ("sp16", "С345", "flange", 12, 320),
        ("dbn", "С245", "flange", 25, 230),
        ("snrk", "С255", "web", 3, 250),
        ("en1993", "С245", "flange", 16, 245),
        ("en1993", "S355", "flange", 30, 355),
        ("en1993", "standard", "web", 2.5, 215),
    ],
)
def test_strengths(code, grade, use, thickness, expected):
    assert STEELS.strength(grade, thickness, use, code).mpa == expected


@pytest.mark.parametrize("typed", ["C245", "с245", "С 245", "С245-4", "C245 ГОСТ 27772-2015"])
def test_spellings_of_one_grade(typed):
    assert STEELS.grade(typed, "flange") == "С245"
    assert STEELS.knows(typed)


@pytest.mark.parametrize(
    ("grade", "thickness", "code"), [("S355", 16, "snip"), ("С235", 16, "sp16"), ("08пс", 3, "snip")]
)
def test_a_flange_with_no_strength_in_the_table_is_an_error(grade, thickness, code):
    with pytest.raises(InputError, match="gives no strength"):
        STEELS.strength(grade, thickness, "flange", code)


def test_an_added_steel_serves_every_code_but_replaces_no_built_in_one():
    book = SteelBook(SteelRow(EVERY_CODE, grade, "any", 2, 40, 380, 390, 520, "mill") for grade in ("С390", "С245"))
    assert [book.strength("С390", 16, "flange", code).mpa for code in ("snip", "en1993")] == [380, 390]
    assert book.strength("С245", 16, "flange", "snip").mpa == 240
