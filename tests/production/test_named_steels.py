"""A chemistry never becomes a strength class unasked, and a new steel never changes an old member."""

import pytest

from catalog.services import add_steel, steel_book
from gofro.accounts.models import User
from gofro.core.errors import InputError
from production.tasks import start_cutting
from tests.factories import fields
from tests.production.test_pieces import HEAT

STRENGTHS = {"from_mm": 4, "to_mm": 40, "design_mpa": 300, "yield_mpa": 310, "tensile_mpa": 470, "source": "A test"}


@pytest.mark.parametrize("typed", ["С255 (Ст3сп5)", "Ст3сп5 (C255)"])
def test_a_certificate_states_its_class(inspector, typed):
    values = {**HEAT, "yield_mpa": 280, "tensile_mpa": 400, "chemistry": "C 0,17"}
    assert "С255 (Ст3сп5)" in str(inspector.refused("certificates/", {**values, "grade": "Ст3сп5"}, 400))
    stored = inspector.api("certificates/", {**values, "grade": typed})
    assert (stored["grade"], stored["chemistry"], stored["passed"]) == ("С255", "Ст3сп5; C 0,17", True)
    assert not inspector.api("certificates/", {**values, "grade": "С345 (Ст3сп5)"})["passed"]


def test_a_remnant_states_its_class(canopy):
    with pytest.raises(InputError, match="names a chemistry"):
        start_cutting(
            User.objects.first(), canopy, {"stock_mm": "12000", "kerf_mm": 3, "remnants": "300x16 Ст3сп 4200"}
        )


def test_a_steel_with_a_category_may_be_added_unless_a_member_has_that_name(sales):
    user = User.objects.first()
    sales.api("orders/", {"order": "S1", "members": [fields(flange_steel="С345-4")]})
    for grade in ("С345-3", "S355J2"):
        add_steel(user, grade=grade, **STRENGTHS)
        assert steel_book().strength(steel_book().grade(grade, "flange"), 12, "flange", "snip").mpa == 300
    for grade, cause in (("С345-4", "already has this name"), ("C345", "built in"), ("Ст3сп", "built in")):
        with pytest.raises(InputError, match=cause):
            add_steel(user, grade=grade, **STRENGTHS)
    assert not steel_book().has("С345-4")


def test_the_page_names_a_refused_field_by_its_label(inspector):
    page = inspector.text("/certificates/new/", {**HEAT, "grade": "Ст3сп"}, expect=400)
    assert "names a chemistry" in page
    assert "heat: A value is required" in inspector.refused("certificates/", {**HEAT, "heat": "\u200b"}, 400)
    dates = {"qualified_from": "2030-01-01", "qualified_until": "2020-01-01"}
    page = inspector.text("/registers/welders/new/", {"name": "A", "stamp": "7", **dates}, expect=400)
    assert "<b>Qualified until:</b> The qualification ends before it begins." in page
