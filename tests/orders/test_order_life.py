import json

import pytest

from gofro.audit.models import Entry
from orders.models import Order
from tests.factories import DATA
from tests.site_fixtures import uploaded

BEAM = {
    "mark": "B1",
    "role": "beam",
    "profile": "WTB 1000-300x16",
    "length_mm": 9000,
    "ly_mm": 3000,
    "forces": [{"mx_knm": 300, "q_kn": 100}],
}


def first_member(person, order):
    member = person.api(f"members/?order_id={order.pk}")["results"][0]
    return f"members/{member.pop('id')}/?version={member.pop('version')}", {
        k: v for k, v in member.items() if k != "order_id"
    }


@pytest.mark.parametrize(
    ("change", "place"),
    [
        ({"profile": "WTB 1001-300x1"}, "profile"),
        ({"length_mm": -5}, "length_mm"),
        ({"length_mm": float("nan")}, ""),
        ({"forcez": []}, "forcez"),
        ({"mark": "a\0b"}, "mark"),
    ],
)
def test_bad_input_is_named_and_nothing_is_saved(sales, change, place):
    before = Order.objects.count(), Entry.objects.count()
    assert place in sales.refused("orders/", {"order": "X", "members": [BEAM, {**BEAM, "mark": "B2", **change}]}, 400)
    assert (Order.objects.count(), Entry.objects.count()) == before


def test_a_look_alike_number_is_the_same_order(sales):
    sales.api("orders/", {"order": "A-1", "members": [BEAM]})
    assert "already an order" in sales.refused("orders/", {"order": "а-1", "members": [BEAM]}, 400)


def test_two_editors_get_a_conflict_and_the_log_keeps_both_sides(sales, designer, enquiry):
    url, member = first_member(sales, enquiry)
    sales.api(url, {**member, "quantity": 9}, "put")
    assert "Someone changed this" in designer.refused(url, {**member, "quantity": 10}, method="put")
    entry = Entry.objects.first()
    assert (entry.user, entry.before["quantity"], entry.after["quantity"]) == (sales.user, 8, 9)


def test_after_confirmation_only_a_designer_changes_members(sales, warehouse):
    url, member = first_member(sales, warehouse)
    assert "only a designer" in sales.refused(url, {**member, "quantity": 1}, method="put")


def test_a_cancelled_order_is_closed_and_its_drawings_leave_the_shop(sales, designer, shop, canopy, piece_at):
    sales.api(f"orders/{canopy.pk}/cancel/", {"reason": "Withdrawn"})
    url, member = first_member(designer, canopy)
    assert "cannot be changed" in designer.refused(url, member, method="put")
    assert shop.api("drawings/")["count"] == 0
    assert "no longer in force" in shop.refused(f"pieces/{piece_at('cutting').pk}/complete/", {"stage": "cutting"})


def test_a_strongly_aggressive_environment_is_refused(sales, enquiry):
    assert "may not be used" in sales.refused(
        f"orders/{enquiry.pk}/", {"version": 1, "environment": "strong"}, 400, method="patch"
    )


def test_another_code_voids_every_check(designer, warehouse):
    designer.api(f"orders/{warehouse.pk}/", {"version": 1, "code": "sp16"}, "patch")
    assert {member["status"] for member in designer.api(f"orders/{warehouse.pk}/check/")["members"]} == {"unchecked"}


def preview(person, url, **fields):
    return person.post(url, fields)["Location"]


def test_a_file_is_previewed_and_then_imported_whole(sales):
    url = preview(sales, "/orders/import/", file=uploaded((DATA / "members.csv").read_bytes()))
    assert "К1" in sales.text(url)
    assert not Order.objects.filter(number="77").exists()
    sales.text(url, {"commit": "", "number": "77"})
    assert Order.objects.get(number="77").members.count() == 6


def test_a_column_is_mapped_in_the_preview(sales):
    cells = "Mark\tRole\tProfile\tSpan\tMx, kN·m\nB1\tbeam\tWTB 1000-300x16\t9\t100"
    url = preview(sales, "/orders/import/", cells=cells)
    page = sales.get(url)
    assert page.status_code == 400
    assert "Length, m" in page.context["choices"]
    sales.text(url, {"commit": "", "number": "78", "column.3": "Length, m"})
    assert Order.objects.get(number="78").members.get().revision.spec["length_mm"] == 9000


def test_a_revised_file_shows_what_changes_and_changes_only_that(designer, warehouse):
    revised = json.loads((DATA / "warehouse.json").read_text("utf-8"))
    revised["members"][0]["quantity"] = 14
    del revised["members"][1]
    url = preview(designer, f"/orders/{warehouse.pk}/revise/", file=uploaded(json.dumps(revised), "2041.json"))
    page = designer.get(url)
    changes = [shown["change"] for shown in page.context["changes"]]
    assert [(change.mark, change.after is None) for change in changes] == [("К1", False), ("К3", True)]
    assert (page.context["changes"][0]["fields"], page.context["changes"][0]["forces"]) == ([("quantity", 13, 14)], [])
    designer.text(url, {"commit": "", "state": page.context["state"]})
    statuses = [member["status"] for member in designer.api(f"orders/{warehouse.pk}/check/")["members"]]
    assert (len(statuses), statuses.count("unchecked")) == (5, 1)


def test_forces_are_imported_in_the_browser(designer, warehouse):
    url = preview(
        designer,
        f"/orders/{warehouse.pk}/forces/",
        file=uploaded((DATA / "lira-rsu.csv").read_bytes()),
        map_lines="1 = К1\n12 = Р2",
    )
    assert "−362.85" in designer.text(url)
    designer.text(url, {"commit": "", "state": designer.get(url).context["state"]})
    assert [member.mark for member in warehouse.members.filter(version=2)] == ["К1", "Р2"]


def test_users_text_stays_text(sales):
    order = sales.api(
        "orders/", {"order": '<b>"/..', "customer": "<script>x</script>", "members": [{**BEAM, "mark": "<i>"}]}
    )["id"]
    for url in (
        "/",
        "/orders/",
        f"/orders/{order}/",
        f"/orders/{order}/history/",
        f"/orders/{order}/design/",
        "/customers/",
    ):
        page = sales.text(url)
        assert "<script>x" not in page and '<b>"/' not in page and "<b><i>" not in page
    assert not set("/<>") & set(sales.get(f"/orders/{order}/order.xlsx")["Content-Disposition"])


def patched(person, order, /, **fields):
    """The status of a change to the order's own fields."""
    body = json.dumps({"version": person.api(f"orders/{order}/")["version"], **fields})
    return person.patch(f"/api/v1/orders/{order}/", body, "application/json").status_code


def test_editing_a_member_does_not_unlock_what_was_approved(sales, designer):
    order = sales.api("orders/", {"order": "L1", "members": [BEAM]})["id"]
    sales.api(f"orders/{order}/confirm/", {})
    assert patched(sales, order, order="L2") == 200
    designer.api(f"orders/{order}/check/", {})
    designer.api(f"orders/{order}/approve/", {"waivers": [{"mark": "B1", "reason": "A test"}]})
    url, member = first_member(designer, Order.objects.get(pk=order))
    designer.api(url, {**member, "quantity": 2}, "put")
    assert designer.api(f"orders/{order}/")["status"] == "confirmed"
    fixed = {"order": "L3", "language": "en", "environment": "mild", "coating_um": 120, "fire_protection": True}
    assert [patched(sales, order, **{field: value}) for field, value in fixed.items()] == [409] * 5
    assert patched(sales, order, site="Gate 2") == 200


def test_drafts_are_drawn_again_under_a_new_number(sales, designer):
    order = sales.api("orders/", {"order": "OLD", "language": "en", "members": [BEAM]})["id"]
    designer.api(f"orders/{order}/draw/", {})
    patched(sales, order, order="NEW")
    assert "Draw them again" in designer.text(f"/orders/{order}/drawings/")
    assert designer.api(f"orders/{order}/draw/", {})["result"] == {"drawn": 1}
    assert "Draw them again" not in designer.text(f"/orders/{order}/drawings/")
    assert "NEW-KMD" in designer.text(Order.objects.get(pk=order).drawings.get().get_absolute_url())
