"""Each page makes a fixed number of queries, however many rows it shows."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.site_fixtures import Person

QUERIES = {
    ("sales", "/"): 6,
    ("designer", "/"): 6,
    ("shop", "/"): 8,
    ("inspector", "/"): 9,
    ("administrator", "/"): 6,
    ("sales", "/search/?q=2038"): 6,
    ("sales", "/orders/"): 4,
    ("sales", "/orders/1/"): 6,
    ("sales", "/orders/1/history/"): 5,
    ("sales", "/orders/1/quotes/"): 6,
    ("sales", "/orders/1/selection/"): 6,
    ("sales", "/customers/"): 4,
    ("sales", "/prices/"): 4,
    ("sales", "/catalog/"): 2,
    ("sales", "/steels/"): 3,
    ("designer", "/jobs/"): 4,
    ("designer", "/orders/1/design/"): 9,
    ("designer", "/members/1/"): 7,
    ("designer", "/members/1/edit/"): 8,
    ("designer", "/orders/1/drawings/"): 13,
    ("shop", "/board/"): 6,
    ("shop", "/orders/1/pieces/"): 18,
    ("shop", "/orders/1/cutting/"): 6,
    ("shop", "/orders/1/shipments/"): 7,
    ("shop", "/shipments/1/"): 8,
    ("inspector", "/p/4/"): 12,
    ("inspector", "/nonconformances/"): 4,
    ("inspector", "/certificates/"): 4,
    ("inspector", "/certificates/1/"): 8,
    ("inspector", "/registers/"): 4,
    ("inspector", "/registers/welders/1/"): 7,
    ("inspector", "/charts/"): 14,
    ("inspector", "/tolerances/"): 5,
    ("administrator", "/users/"): 3,
    ("administrator", "/log/"): 4,
    ("sales", "/api/v1/orders/"): 4,
    ("sales", "/api/v1/orders/1/"): 6,
    ("sales", "/api/v1/frames/"): 4,
    ("sales", "/orders/4/"): 7,
    ("designer", "/orders/4/frames/"): 7,
    ("designer", "/frames/1/"): 9,
    ("designer", "/frames/1/edit/"): 4,
    ("sales", "/api/v1/joints/"): 3,
    ("designer", "/orders/4/joints/"): 7,
    ("designer", "/orders/4/joints/new/"): 5,
    ("designer", "/api/v1/orders/4/joints/"): 7,
    ("sales", "/api/v1/members/"): 4,
    ("sales", "/api/v1/quotes/"): 4,
    ("sales", "/api/v1/history/"): 4,
    ("designer", "/api/v1/drawings/"): 5,
    ("inspector", "/api/v1/pieces/"): 5,
    ("inspector", "/api/v1/pieces/4/"): 12,
    ("inspector", "/api/v1/shipments/"): 4,
    ("inspector", "/api/v1/nonconformances/"): 4,
    ("inspector", "/api/v1/certificates/"): 4,
}


def counts():
    found = {}
    for role, url in QUERIES:
        person = Person(role)
        with CaptureQueriesContext(connection) as queries:
            person.text(url)
        found[role, url] = len(queries)
    return found


@pytest.mark.parametrize("grown", [False, True], ids=["example data", "with more of everything"])
def test_query_counts(sales, designer, shop, inspector, canopy, example_shop, grown):
    designer.api("orders/1/check/", {})
    if grown:
        member = {"role": "beam", "profile": "WTB 1000-300x16", "length_mm": 6000, "forces": [{"q_kn": 10}]}
        for mark in "XY":
            sales.api("orders/", {"order": f"2038{mark}", "customer": mark, "members": [{**member, "mark": mark}]})
            designer.api("orders/1/members/", {**member, "mark": mark})
        for step, body in (("check", {}), ("approve", {}), ("draw", {"issue": True})):
            designer.api(f"orders/1/{step}/", body)
        sales.api("quotes/", {"order_id": 1})
        shop.api("orders/1/release/", {})
        for piece in canopy.pieces.filter(stage__in=("painting", "blasting")):
            example_shop.advance(piece, "shipping")
            shop.api("orders/1/shipments/", {"pieces": [piece.pk]})
        example_shop.measure(canopy.pieces.last(), too_long=True)
        example_shop.measure(canopy.pieces.get(pk=4))
    assert {page: count for page, count in counts().items() if count != QUERIES[page]} == {}
