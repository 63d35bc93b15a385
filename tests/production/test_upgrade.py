"""What release 0.1.0 stored stays true, or is put right."""

import io
import json
from collections import Counter

import pytest
from pypdf import PdfReader

from drawings.sameness import _is_enough
from tests.factories import DATA, under
from tests.servers import Site


@pytest.fixture
def upgraded(tmp_path):
    sites = []

    def restore(archive):
        sites.append(site := Site(tmp_path))
        site.run("restore", DATA / archive)
        return site.serve("demo")

    yield restore
    for site in sites:
        site.close()


def reissue(site, order, change):
    """Gives what the release did, once `change` has altered the order's members."""
    members = site.api("designer", f"orders/{order}/")["members"]
    places = [f"/api/v1/members/{member.pop('id')}/?version={member.pop('version')}" for member in members]
    change(*members)
    headers = {"Authorization": f"Bearer {site.token('designer')}", "Content-Type": "application/json"}
    for place, member in zip(places, members, strict=True):
        del member["order_id"]
        assert site.request("PUT", place, json.dumps(member), headers)[0] == 200
    site.do("designer", f"orders/{order}/check/", {})
    waivers = [{"mark": member["mark"], "reason": "A test"} for member in members]
    site.api("designer", f"orders/{order}/approve/", {"waivers": waivers})
    site.do("designer", f"orders/{order}/draw/", {"issue": True})
    return site.api("shop", f"orders/{order}/release/", {})


@pytest.mark.slow
def test_released_pieces_stay_complete_and_go_only_if_they_change(upgraded):
    site = upgraded("sites/0.1.0.zip")
    assert site.api("shop", "orders/1/release/", {}) == {"new": [], "kept": [], "withdrawn": []}
    assert site.api("shop", "pieces/4/")["obstacles"] == []
    assert not site.api("shop", "shipments/1/")["passport_outdated"]

    def one_more_of_each(*members):
        for member in members:
            member["quantity"] += 1

    done = reissue(site, 1, one_more_of_each)
    assert {name: len(serials) for name, serials in done.items()} == {"new": 2, "kept": 12, "withdrawn": 0}
    assert site.api("shop", "orders/1/release/", {}) == {"new": [], "kept": [], "withdrawn": []}
    assert site.api("shop", "pieces/4/")["obstacles"] == []
    shipment = site.api("shop", "orders/1/shipments/", {"pieces": [4]})["id"]
    site.api("inspector", f"shipments/{shipment}/passport/", {})
    passport = PdfReader(io.BytesIO(site.api("shop", f"shipments/{shipment}/passport/"))).pages[0].extract_text()
    assert "2 / 1" in passport and "2 / 2" not in passport
    assert site.api("shop", f"shipments/{shipment}/dispatch/", {})["status"] == "dispatched"


@pytest.mark.slow
def test_records_that_the_release_left_untrue_are_put_right(upgraded):
    """The archive was made by 0.1.0, thus:

    - 1-001 was finished with its opening at +200, and kept when that moved to −200. 1-002 was not yet begun.
    - 1-003 is loaded, with a passport. 1-004 has a coating record, and is not yet cut.
    - Of 1-005 to 1-008 the last two shipped, and then two were ordered.
    - Order 2 shipped one of two, and then one was ordered.
    - Last, the flanges' certificate was corrected to heat TRUE7 and 301 MPa, which put the mistaken heat on hold.
    """
    site = upgraded("untrue-records-0.1.0.zip")

    def refused(role, path, data):
        status, answer = site.call(role, path, data)
        assert status == 409
        return str(answer)

    traced = site.api("inspector", "certificates/?heat=TRUE7")["results"][0]["id"]
    stops = {one["piece"]: one["stop"] for one in site.api("inspector", f"certificates/{traced}/pieces/")["results"]}
    assert stops == {"1-001": "changed", "1-003": "held", "1-007": "", "1-008": "", "2-001": ""}
    for hold in site.api("inspector", "holds/")["results"]:
        site.api("inspector", f"holds/{hold['id']}/lift/", {"reason": "Looked into"})

    assert "issued again" in refused("shop", "shipments/2/dispatch/", {})
    site.api("inspector", "shipments/2/passport/", {})
    assert "TRUE7" in PdfReader(io.BytesIO(site.api("shop", "shipments/2/passport/"))).pages[0].extract_text()
    assert [record["counts"] for record in site.api("shop", "pieces/4/")["records"]] == [False]

    assert "earlier drawing" in str(site.api("shop", "pieces/1/")["obstacles"])
    assert [site.api("shop", f"pieces/{pk}/")["stop"] for pk in (2, 5, 6)] == ["", "changed", "changed"]
    assert "earlier drawing" in refused("shop", "orders/1/shipments/", {"pieces": [1]})
    assert site.api("shop", "orders/2/release/", {})["new"] == []
    assert site.api("shop", "orders/2/")["status"] == "shipped"
    done = site.api("shop", "orders/1/release/", {})
    assert done == {"new": ["1-009"], "kept": [], "withdrawn": ["1-001", "1-005", "1-006"]}

    def move_the_opening_up(with_opening, *others):
        with_opening["openings"][0]["offset_mm"] = 100

    assert reissue(site, 1, move_the_opening_up)["withdrawn"] == ["1-002", "1-009"]


@pytest.mark.slow
def test_issued_flanges_are_cut_as_drawn_and_a_real_change_withdraws_old_pieces(upgraded):
    site = upgraded("sites/0.1.0.zip")
    site.do("shop", "orders/1/cutting/", {"stock_mm": "12000", "kerf_mm": 3})
    cuts = [
        (cut["mark"], cut["length_mm"]) for bar in site.api("shop", "orders/1/cutting/")["bars"] for cut in bar["cuts"]
    ]
    assert Counter(cuts) == {("Б1", 11_980): 16, ("Б2", 5980): 12}

    def move_the_opening(with_opening, plain):
        with_opening["openings"][0]["x_mm"] -= 155

    done = reissue(site, 1, move_the_opening)
    assert done["withdrawn"] == [f"2038-00{number}" for number in range(3, 9)]


def test_an_old_piece_is_kept_only_while_its_own_sizes_pass():
    node = {"type": "stiffeners", "x_mm": 3000, "forces": {"q_kn": 500}}
    (wanted,) = under("sp16", q=10, nodes=[node]).details
    assert _is_enough(wanted, {"rib_mm": 16, "weld_mm": 12})
    # The least fillets, four of 6 mm and 110 mm long, carry 333 kN.
    assert not _is_enough(wanted, {"rib_mm": 16, "weld_mm": 4})
    assert not _is_enough(wanted, {"rib_mm": 16})
