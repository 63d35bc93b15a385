import pytest

from design.estimates import replace_beam
from gofro.core.errors import InputError
from tests.orders.random_members import random_members
from tests.site.filling import untouched


@pytest.mark.parametrize("language", ["ru", "en"])
def test_saving_an_untouched_form_changes_nothing(designer, language):
    designer.user.language = language
    designer.user.save()
    order = designer.api("orders/", {"order": "E", "members": random_members(20, seed=language)})
    for member in order["members"]:
        url = f"/members/{member['id']}/edit/"
        assert designer.post(url, untouched(designer, url)).status_code == 302, member
        assert designer.api(f"members/{member['id']}/") == member


def test_a_blank_row_is_no_combination_and_places_take_semicolons(designer, enquiry):
    url = f"/orders/{enquiry.pk}/members/new/"
    typed = {"mark": "N", "length_mm": "9 000", "braces_mm": "3 000; 6000,5", "braces_bottom_mm": "-"}
    designer.post(url, untouched(designer, url) | typed)
    braces = {"braces_mm": [3000, 6000.5], "braces_bottom_mm": []}
    assert enquiry.members.get(mark="N").revision.spec == {"mark": "N", "role": "beam", "length_mm": 9000, **braces}
    assert "is not a number" in designer.text(url, typed | {"braces_mm": "3000, 6000"}, expect=400)


def test_a_replacement_does_not_assume_a_strength_class(designer):
    with pytest.raises(InputError, match="names a chemistry"):
        replace_beam(designer.user, {"name": "50Б1", "steel": "Ст3сп", "span_m": 9})
