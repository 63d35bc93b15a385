import pytest

from orders.models import Order
from tests.orders.test_order_life import BEAM, first_member

SUPPORTED = {
    **BEAM,
    "nodes": [
        {"type": "support", "x_mm": 0, "forces": {"q_kn": 100}},
        {"type": "support", "x_mm": 9000, "forces": {"q_kn": 100}},
    ],
}


@pytest.fixture
def confirmed(sales, designer):
    def make(member, check=True):
        order = sales.api("orders/", {"order": "T", "members": [member]})["id"]
        sales.api(f"orders/{order}/confirm/", {})
        if check:
            assert designer.api(f"orders/{order}/check/", {})["status"] == "done"
        return f"orders/{order}/approve/"

    return make


def test_approval_needs_a_check(designer, confirmed):
    assert "no current check" in designer.refused(
        confirmed(SUPPORTED, check=False), {"waivers": [{"mark": "B1", "reason": "Trust"}]}
    )


def test_approval_needs_a_confirmed_order(designer, enquiry):
    designer.api(f"orders/{enquiry.pk}/check/", {})
    assert "this needs «Confirmed" in designer.refused(f"orders/{enquiry.pk}/approve/", {})


def test_a_failing_member_is_waived_only_as_the_customers_design(designer, confirmed):
    url = confirmed({**SUPPORTED, "forces": [{"mx_knm": 3000, "q_kn": 100}]})
    waiver = {"mark": "B1", "reason": "The customer's letter"}
    assert "fails its check" in designer.refused(url, {"waivers": [waiver]})
    member = designer.api(url, {"waivers": [{**waiver, "customers_design": True}]})["members"][0]
    assert (member["approved"], member["passed"], member["waiver"]) == (True, False, "The customer's letter")


def test_a_member_with_no_forces_needs_a_waiver(designer, confirmed):
    assert "needs a waiver" in designer.refused(confirmed({**BEAM, "forces": []}), {})


def test_a_change_voids_the_check_and_the_approval(designer, confirmed):
    designer.api(confirmed(SUPPORTED), {})
    order = Order.objects.get(number="T")
    assert order.status == "design_approved"
    url, member = first_member(designer, order)
    designer.api(url, {**member, "length_mm": 9000, "ly_mm": 9000}, "put")
    order.refresh_from_db()
    standing = designer.api(f"orders/{order.pk}/check/")
    assert (order.status, standing["passed"], standing["members"][0]["approved"]) == ("confirmed", False, False)


def test_an_approval_of_what_has_since_changed_is_refused(designer, warehouse):
    state = designer.api(f"orders/{warehouse.pk}/check/")["state"]
    url, member = first_member(designer, warehouse)
    designer.api(url, {**member, "quantity": 1}, "put")
    designer.api(f"orders/{warehouse.pk}/check/", {})
    assert "Someone changed" in designer.refused(f"orders/{warehouse.pk}/approve/", {"state": state})


def test_a_selection_is_applied_to_the_whole_order(sales, enquiry):
    sales.api(f"orders/{enquiry.pk}/selection/", {})
    selection = sales.api(f"orders/{enquiry.pk}/selection/")
    assert selection["saved_kg"] > 0
    sales.api(f"orders/{enquiry.pk}/selection/apply/", {})
    assert [m["profile"] for m in sales.api(f"orders/{enquiry.pk}/")["members"]] == [
        m["profile"] for m in selection["members"]
    ]
    assert sales.api(f"orders/{enquiry.pk}/check/", {})["result"] == {"passed": 2, "failed": 0, "incomplete": 0}
    assert "Select again" in sales.refused(f"orders/{enquiry.pk}/selection/apply/", {})


def test_the_report_is_a_jobs_file_for_its_owner_alone(designer, sales, warehouse):
    job = designer.api(f"orders/{warehouse.pk}/report/", {"language": "ru"})
    assert designer.api(f"jobs/{job['id']}/file/").startswith(b"%PDF")
    sales.api(f"jobs/{job['id']}/file/", expect=404)


@pytest.mark.parametrize("route", ["check", "select", "codes", "alternatives"])
def test_calculations_answer_without_an_order(designer, route):
    assert "utilization" in str(designer.api(f"calculations/{route}/", {"members": [SUPPORTED]}))
