import pytest

from production.route import ROUTE


def waiting(person):
    return {group["title"]: [link["title"] for link in group["links"]] for group in person.api("waiting/")}


def test_an_order_moves_from_one_roles_list_to_the_next(sales, designer, shop, enquiry):
    assert waiting(sales)["Enquiries to price"] == ["2042"]
    sales.api(f"orders/{enquiry.pk}/confirm/", {})
    assert (waiting(sales)["Enquiries to price"], waiting(designer)["To check and approve"]) == (
        [],
        ["2041", "2042", "2044"],
    )
    designer.api(f"orders/{enquiry.pk}/check/", {})
    designer.api(f"orders/{enquiry.pk}/approve/", {})
    assert (waiting(designer)["Drawings to issue"], waiting(shop)["Orders to release"]) == (["2042"], [])
    designer.api(f"orders/{enquiry.pk}/draw/", {"issue": True})
    assert (waiting(designer)["Drawings to issue"], waiting(shop)["Orders to release"]) == ([], ["2042"])
    shop.api(f"orders/{enquiry.pk}/release/", {})
    assert waiting(shop)["Orders to release"] == []


def test_the_demo_has_a_piece_at_every_stage(canopy, inspector):
    assert canopy.is_example
    assert set(canopy.pieces.values_list("stage", flat=True)) == set(ROUTE)
    assert waiting(inspector)["Open nonconformances"] == ["2038-003"]


@pytest.mark.parametrize(
    ("typed", "group", "title"),
    [
        ("2041", "Orders", "2041"),
        ("warehouse", "Orders", "2041"),
        ("p2", "Marks", "Р2"),
        ("2038-004", "Pieces", "2038-004"),
        ("ех001", "Heats", "EX001"),
        ("wtb 1000-300х16", "Profiles", "WTB 1000-300×16"),
    ],
)
def test_search_finds_things_however_they_are_typed(inspector, typed, group, title):
    found = {one["title"]: one["links"] for one in inspector.api(f"search/?q={typed}")}
    assert found[group][0]["title"].startswith(title)
    assert inspector.get("/search/", {"q": typed}, follow=True).status_code == 200
