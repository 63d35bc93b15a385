"""A write that names an old version is refused, and one that names none goes through."""

import pytest

from gofro.accounts.models import User
from gofro.accounts.services import save_user
from gofro.core.errors import RefusedError
from orders.models import Customer
from orders.services import life
from tests.orders.test_order_life import first_member
from tests.site_fixtures import uploaded

STALE = "Someone changed this"


def opened(person, url):
    form = person.get(url).context["form"]
    return {field.name: field.value() for field in form if field.value() not in (None, False) or field.is_hidden}


@pytest.mark.parametrize(
    ("role", "url", "field"),
    [
        ("sales", "/customers/1/", "contacts"),
        ("administrator", "/company/", "address"),
        ("administrator", "/users/1/", "first_name"),
        ("administrator", "/prices/new/", "name"),
    ],
)
def test_the_second_of_two_open_forms_is_refused(request, role, url, field):
    person = request.getfixturevalue(role)
    form = opened(person, url)
    person.text(url, {**form, field: "First"})
    assert STALE in person.text(url, {**form, field: "Second"}, expect=409)
    assert opened(person, url)[field] == "First"
    del form["version"]
    person.text(url, {**form, field: "Third"})
    assert opened(person, url)[field] == "Third"


@pytest.mark.parametrize(
    ("read", "write", "method", "field"),
    [("company/1/", "company/", "post", "address"), ("users/1/", "users/1/", "patch", "first_name")],
)
def test_a_route_takes_a_version_or_none(administrator, read, write, method, field):
    version = administrator.api(read)["version"]
    assert administrator.api(write, {field: "First", "version": version}, method)["version"] == version + 1
    assert STALE in administrator.refused(write, {field: "Second", "version": version}, method=method)
    assert administrator.api(write, {field: "Third"}, method)[field] == "Third"


def test_a_price_list_names_the_last_one_that_was_read(administrator):
    prices = administrator.api("price-lists/current/")
    first = administrator.api("price-lists/?version=0", prices)["id"]
    assert STALE in administrator.refused("price-lists/?version=0", prices)
    assert "version" in administrator.refused("price-lists/?version=new", prices, 400)
    administrator.api(f"price-lists/?version={first}", prices)
    administrator.api("price-lists/", prices)


def test_a_write_with_no_version_undoes_nothing_that_it_does_not_name(sales):
    one, other = Customer.objects.get(pk=1), Customer.objects.get(pk=1)
    life.save_customer(sales.user, one, contacts="By the gate")
    assert life.save_customer(sales.user, other, name="Renamed").contacts == "By the gate"
    one, other = User.objects.get(username="shop"), User.objects.get(username="shop")
    save_user(None, one, is_active=False)
    assert not save_user(None, other, first_name="Night").is_active


def test_an_order_is_confirmed_or_cancelled_only_as_it_was_seen(sales, enquiry):
    sales.api(f"orders/{enquiry.pk}/", {"version": enquiry.version, "coating_um": 120}, "patch")
    for step in ("confirm", "cancel"):
        form = {"version": enquiry.version, "reason": "Lost"}
        assert STALE in sales.text(f"/orders/{enquiry.pk}/{step}/", form, expect=409)
    with pytest.raises(RefusedError):
        life.confirm(sales.user, enquiry, enquiry.version)
    sales.text(f"/orders/{enquiry.pk}/confirm/", {"version": enquiry.version + 1})
    assert sales.api(f"orders/{enquiry.pk}/")["status"] == "confirmed"


def test_a_changed_member_outdates_a_revised_file_but_not_the_orders_own_fields(sales, enquiry):
    path = f"orders/{enquiry.pk}/"
    version, content = sales.api(path)["version"], sales.api(f"{path}export/")
    url, member = first_member(sales, enquiry)
    sales.api(url, {**member, "quantity": 9}, "put")
    assert STALE in sales.refused(f"{path}revise/", {"file": uploaded(content, "o.json"), "version": version})
    now = sales.api(path, {"version": version, "site": "Gate 2"}, "patch")["version"]
    assert STALE in sales.refused(path, {"version": version, "site": "Gate 3"}, method="patch")
    assert len(sales.api(f"{path}revise/", {"file": uploaded(content, "o.json"), "version": now})["changes"]) == 1
