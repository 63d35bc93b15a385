from urllib.parse import urlencode

import pytest

from design.replacement import IBeam, replacement, rolled_beams
from tests.factories import STEELS

ESTIMATE = {
    "span_m": 12,
    "spacing_m": 6,
    "load_kn_m2": 3,
    "gamma_f": 1.3,
    "braces_m": 3,
    "steel": "С245",
    "code": "snip",
}


@pytest.mark.parametrize(
    ("name", "mass"),
    [("20Б1", 21.3), ("35Б1", 41.4), ("40Б1", 56.6), ("40Б2", 66), ("45Б1", 66.2), ("30Ш1", 56.8), ("40Ш2", 106.7)],
)
def test_rolled_sizes_give_the_published_mass(name, mass):
    assert rolled_beams()[name].capacity(240, 6000).mass_kg_m == pytest.approx(mass, abs=0.1)


def test_a_welded_beam_against_a_hand_calculation():
    """I = (200 × 420³ − 192 × 400³) / 12 = 210.8e6 mm⁴; S = 2000 × 205 + 8 × 200² / 2 = 570e3 mm³."""
    capacity = IBeam(420, 200, 8, 10).capacity(240, 1e9)
    assert (capacity.moment, capacity.shear) == pytest.approx((240 * 210.8e6 / 210, 0.58 * 240 * 210.8e6 * 8 / 570e3))


def test_a_replacement_is_no_weaker_and_no_softer():
    needed, (_, offered) = replacement(rolled_beams()["40Б1"], "С245", 9000, STEELS)
    assert offered.moment >= needed.moment and offered.shear >= needed.shear and offered.stiffness >= needed.stiffness


def test_there_may_be_no_replacement(sales):
    sizes = {"h_mm": 2000, "b_mm": 600, "tw_mm": 20, "tf_mm": 20, "steel": "С245", "span_m": 12}
    assert sales.api("calculations/replace/", sizes)["profile"] is None
    assert "No standard profile matches" in sales.text(f"/replace/?{urlencode(sizes)}")


def test_an_estimate_has_prices_for_sales_alone(sales, designer):
    for_sales, for_designer = (person.api("calculations/estimate/", ESTIMATE) for person in (sales, designer))
    assert for_sales["load_kn_m"] == 18
    assert all(row.get("price") for row in for_sales["alternatives"] if row["profile"])
    assert not any(row.get("price") for row in for_designer["alternatives"])
    page = f"/estimate/?{urlencode(ESTIMATE)}"
    assert "RUB" in sales.text(page)
    assert "RUB" not in designer.text(page)
