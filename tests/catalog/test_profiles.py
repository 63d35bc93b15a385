import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.marking import parse_mark
from catalog.profiles import printed_mark, standard_profiles
from catalog.properties import properties
from gofro.core.errors import InputError
from gofro.core.i18n import use_language
from tests.factories import DATA

SHARED_BY_ALL_WEBS = ("paint_m2_m", "area_cm2", "ix_cm4", "wx_cm3", "iy_cm4", "wy_cm3", "it_cm4", "n_rk_kn", "m_rk_knm")


def printed_values():
    with (DATA / "sortament.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            size = f"{row['hw_mm']}-{row['bf_mm']}x{row['tf_mm']}"
            cells = [(f"WT{web} {size}", "mass_kg_m", row[f"mass_wt{web.lower()}_kg_m"]) for web in "ABC"]
            # The tables print It for the 2.5 mm web.
            cells += [(f"WTB {size}", field, row[field]) for field in SHARED_BY_ALL_WEBS]
            yield from ((row["table"], *cell) for cell in cells if cell[2])


def test_there_are_541_standard_profiles():
    assert len(set(standard_profiles())) == 541


def test_all_2013_printed_values_are_reproduced():
    values, wrong = list(printed_values()), []
    for table, mark, field, printed in values:
        share = 0.011 if table == "Б.2" and field in ("ix_cm4", "wx_cm3") else 0.004
        last_digit = 10 ** -len(printed.partition(".")[2])
        if abs(properties(parse_mark(mark))[field] - float(printed)) > max(share * float(printed), last_digit) + 1e-9:
            wrong.append((mark, field, printed))
    assert len(values) == 2013
    assert wrong == []


def test_net_mass_and_brace_spacing_by_hand():
    result = properties(parse_mark("WTB 1000-300x16"))
    assert result["net_mass_kg_m"] == pytest.approx(7.85e-3 * (9600 + 2500 * 178 / 155))
    assert result["c_gr_mm"] == pytest.approx(0.5 * 86.603 * 92.04, rel=1e-3)


def test_unequal_flanges_by_hand():
    # A1 = 4800, A2 = 3600, z = 1264; the centroid is 722.3 from the bottom flange's centre.
    result = properties(parse_mark("WTS 1250-300x16/300x12", 2.5))
    assert result["mark"] == "WTS 1250-300x16/300x12"
    assert result["ix_cm4"] == pytest.approx((4800 * 541.714**2 + 3600 * 722.286**2) / 1e4, rel=1e-5)
    assert result["wx_cm3"] == pytest.approx(result["ix_cm4"] / 72.8286, rel=1e-5)
    assert not result["standard"]


@pytest.mark.parametrize(
    "typed",
    [
        "wtb 1000-300X16",
        "WTB 1000-300×16",
        "WTB1000/300*16",
        "WТВ 1000—300х16",
        "W T B 1\u00a0000 – 300 x 16",
        "SIN WTB 1000-300x16",
        "sin-wtb-1000-300x16",
        "WTB 1000-300x16 ТУ У В.2.6-28.1-30653953-007:2007",
        "WTB 1000-300x16/300x16",
    ],
)
def test_marks_as_people_type_them(typed):
    assert parse_mark(typed).mark == "WTB 1000-300x16"


@given(st.sampled_from(standard_profiles()), st.sampled_from("x×*хХX"), st.sampled_from("-–—/"), st.randoms())
def test_any_spelling_of_a_standard_mark_reads_back(profile, times, dash, rng):
    letters = {"A": "AaАа", "B": "BbВв", "C": "CcСс", "T": "TtТт", "x": times, "-": dash}
    typed = "".join(rng.choice(letters.get(char, char)) + rng.choice(("", "", " ", "\u00a0")) for char in profile.mark)
    assert parse_mark(typed) == profile


@given(st.text(max_size=40))
def test_any_text_is_a_profile_or_a_clear_error(text):
    try:
        assert parse_mark(f"WT{text}").mass_kg_m > 0
    except InputError as error:
        assert str(error)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("WTD 1000-300x16", "web letter"),
        ("WTB 1600-300x16", "333–1500"),
        ("WTB 1000-440x16", "200–430"),
        ("WTB 1000-300x8", "10–30"),
        ("WTB 333-110x5", "120–430"),
        ("WTB 1000-300x16/150x16", "200–430"),
        ("WTB 1000x300", "Nearest: WTB 1000-300x"),
        ("WTS 1250-300x16/300x12", "--web-mm"),
    ],
)
def test_a_refusal_names_the_cause(typed, cause):
    with pytest.raises(InputError, match=cause):
        parse_mark(typed)


def test_a_web_thickness_may_not_contradict_the_letter():
    with pytest.raises(InputError, match="contradicts"):
        parse_mark("WTB 1000-300x16", 3.0)


@pytest.mark.parametrize(
    ("mark", "standard", "warning"),
    [("WTA 1250-300x16", False, "surcharge"), ("WTB 750-300x16", True, "30 t"), ("WTB 900-280x14", False, "surcharge")],
)
def test_supply_warnings(mark, standard, warning):
    result = properties(parse_mark(mark))
    assert result["standard"] is standard
    assert warning in " ".join(result["warnings"])


def test_a_web_with_no_letter_is_named_in_the_readers_language():
    with use_language("ru"):
        assert printed_mark("flat 1000x8-300x16") == "Плоская стенка 1000×8-300×16"
        assert printed_mark("WTB 1000-300x16/250x12") == "WTB 1000-300×16/250×12"
