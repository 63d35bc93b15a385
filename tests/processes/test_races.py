from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.factories import fields
from tests.production.test_pieces import HEAT

SLOW = "tests.processes.slow_site"
MEMBER = fields(quantity=5, forces=[{"mx_knm": 100, "q_kn": 50}])


def together(count, call):
    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(call, range(count)))


@pytest.mark.parametrize("locks", [True, False], ids=["with locks", "control with no locks"])
@pytest.mark.slow
def test_releases_and_shipments_race_on_postgresql(new_site, postgres_url, locks):
    site = new_site(GOFRO_DATABASE_URL=postgres_url, GOFRO_TEST_UNLOCKED="" if locks else "1").serve(module=SLOW)
    order = site.approved_order([MEMBER])
    site.do("designer", f"orders/{order}/draw/", {"issue": True})
    piece = site.api("shop", "pieces/?stage=shipping")["results"][0]

    releases = together(20, lambda _: site.call("shop", f"orders/{order}/release/", {}))
    loads = together(
        2, lambda _: site.call("shop", f"orders/{piece['order_id']}/shipments/", {"pieces": [piece["id"]]})
    )

    assert ({status for status, _ in releases} == {200}) == locks
    assert (sorted(status for status, _ in loads) == [201, 409]) == locks
    # Even with no locks, the database's own constraints keep the serials single.
    assert [one["piece"] for one in site.api("shop", f"pieces/?order_id={order}")["results"]] == [
        f"T1-00{n}" for n in range(1, 6)
    ]


@pytest.mark.slow
def test_the_embedded_database_takes_concurrent_writers(new_site):
    site = new_site().serve()
    site.token("sales")

    def write(number):
        order = site.api("sales", "orders/", {"order": f"N{number}", "members": [MEMBER]})["id"]
        return site.do("sales", f"orders/{order}/check/", {})["result"]["passed"]

    assert together(20, write) == [1] * 20
    assert "locked" not in site.server.output()


@pytest.mark.slow
def test_a_double_submit_is_stored_once_on_postgresql(new_site, postgres_url):
    site = new_site(GOFRO_DATABASE_URL=postgres_url).serve(module=SLOW)
    welder = {"name": "Night shift", "stamp": "7", "qualified_from": "2026-01-01", "qualified_until": "2028-01-01"}
    site.token("inspector")

    def answers(path, data):
        return together(6, lambda _: site.call("inspector", path, data))

    for path, data in (
        ("certificates/", HEAT),
        ("certificates/1/correct/", {**HEAT, "reason": "Misread"}),
        ("certificates/2/hold/", {"reason": "In doubt"}),
    ):
        assert len({(status, answer["id"]) for status, answer in answers(path, data)}) == 1
    assert sorted(status for status, _ in answers("welders/", welder)) == [201] + [400] * 5
