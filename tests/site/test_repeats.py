"""A form that is sent twice."""

from datetime import timedelta

import pytest
from django.utils import timezone

from gofro.audit.models import Entry
from gofro.web.models import Submission
from orders.pricing.prices import example_prices, prices_xlsx
from tests.site_fixtures import uploaded

PAGE = {"csrfmiddlewaretoken": "a" * 64}
STEEL = {"grade": "X", "use": "web", "from_mm": 1, "to_mm": 4, "source": "A mill"}


@pytest.mark.parametrize(
    ("role", "url", "form"),
    [
        ("sales", "/customers/new/", {"name": "Twice"}),
        ("sales", "/customers/1/", {"name": "Twice", "version": 1}),
        ("sales", "/orders/3/confirm/", {}),
        ("sales", "/orders/3/cancel/", {"reason": "Lost"}),
        ("sales", "/account/", {"token": "Twice"}),
        ("administrator", "/company/", {"name": "Twice"}),
        ("administrator", "/users/new/", {"username": "twice", "role": "shop"}),
        ("administrator", "/users/1/password/", {}),
        ("administrator", "/steels/new/", {**STEEL, "design_mpa": 300, "yield_mpa": 310, "tensile_mpa": 450}),
    ],
)
def test_it_is_saved_once_and_is_no_error(request, role, url, form):
    person = request.getfixturevalue(role)
    before = Entry.objects.count()
    assert "sent twice" not in person.text(url, {**PAGE, **form})
    once = Entry.objects.count()
    assert "sent twice" in person.text(url, {**PAGE, **form})
    assert Entry.objects.count() == once > before


def test_a_file_is_part_of_the_form(administrator):
    content = prices_xlsx(example_prices())
    for _ in range(2):
        administrator.text("/prices/import/", {**PAGE, "file": uploaded(content, "p.xlsx")})
    administrator.text("/prices/import/", {**PAGE, "file": uploaded(bytes(len(content)), "p.xlsx")}, expect=400)
    assert administrator.api("price-lists/")["count"] == 1


def test_other_values_from_the_same_page_are_saved_and_so_is_a_return_to_the_first(administrator):
    for name in ("First", "Second", "First"):
        administrator.text("/company/", {**PAGE, "name": name})
        assert administrator.api("company/1/")["name"] == name


def test_a_refused_form_is_refused_again_and_a_late_repeat_is_meant(sales):
    for _ in range(2):
        sales.text("/customers/new/", {**PAGE, "name": ""}, expect=400)
    sales.text("/account/", {**PAGE, "token": "Again"})
    Submission.objects.update(at=timezone.now() - timedelta(minutes=1))
    sales.text("/account/", {**PAGE, "token": "Again"})
    assert sales.user.tokens.count() == 2
