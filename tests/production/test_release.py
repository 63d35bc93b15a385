"""An order that changes while its pieces are in the shop."""

import pytest

from production.models import CuttingPlan, Nonconformance, Piece
from tests.site.test_home import waiting

CUTTING = {"stock_mm": "12000", "kerf_mm": 3}


def serials(pieces):
    return [piece.serial for piece in pieces]


def test_shipped_pieces_count_whatever_their_numbers(works):
    pieces = works.start(quantity=4)
    works.ship(*pieces[2:])
    assert works.change(quantity=2) == {"new": [], "kept": [], "withdrawn": serials(pieces[:2])}
    assert works.status() == "shipped"


def test_a_lower_quantity_keeps_the_pieces_that_are_furthest_on(works):
    first, second, finished = works.start(quantity=3)
    works.example_shop.advance(finished, "shipping")
    assert works.change(quantity=2) == {"new": [], "kept": serials([first, finished]), "withdrawn": [second.serial]}
    assert works.change(quantity=3)["new"] == ["W1-004"]


def test_an_order_that_is_lowered_to_what_has_shipped_closes(works):
    works.ship(works.start(quantity=2)[0])
    works.edit(quantity=1)
    works.issue()
    assert waiting(works.shop)["Orders to release"] == ["W1"]
    works.release()
    assert (works.status(), waiting(works.shop)["Orders to release"]) == ("shipped", [])


def test_a_beam_that_shipped_whole_counts_for_both_halves_of_a_new_design(works):
    works.ship(works.start(quantity=2)[0])
    assert len(works.change(nodes=[{"type": "end_plate", "x_mm": 3000}])["new"]) == 2
    works.ship(*works.order.pieces.filter(state="active", shipment=None))
    assert works.status() == "shipped"


def test_half_a_beam_that_has_shipped_is_not_a_whole_one(works):
    works.ship(works.start(nodes=[{"type": "end_plate", "x_mm": 3000}])[0])
    assert works.change(nodes=[]) == {"new": ["W1-003"], "kept": [], "withdrawn": ["W1-002"]}


def test_what_has_shipped_stays_ordered(works):
    works.ship(*works.start(quantity=3)[:2])
    assert "Already shipped: 2" in str(works.edit(quantity=1, expect=409))
    assert "Already shipped: 2" in works.designer.text(
        f"/members/{works.order.members.get().pk}/remove/", {"version": 1}, expect=409
    )


def test_a_piece_too_many_does_not_leave(works):
    """Release 0.1.0 could leave one in the shop."""
    first, second = works.start(quantity=2)
    extra = Piece.objects.create(
        order=works.order, member=first.member, index=0, unit=3, serial="W1-003", key="w1-003", drawing=first.drawing
    )
    works.ship(first, second)
    works.example_shop.advance(extra, "shipping")
    assert "more than the 2 ordered" in works.shop.refused(f"{works.url}/shipments/", {"pieces": [extra.pk]})
    assert (works.release()["withdrawn"], works.status()) == ([extra.serial], "shipped")


def test_a_mirrored_opening_is_another_piece(works):
    opening = {"x_mm": 3000, "diameter_mm": 200, "reinforcement": "none"}
    (piece,) = works.start(openings=[{**opening, "offset_mm": 100}])
    assert works.change(ly_mm=2000)["kept"] == [piece.serial]
    assert works.change(openings=[{**opening, "offset_mm": -100}])["withdrawn"] == [piece.serial]


def test_a_weld_that_comes_into_tension_is_tested_before_the_piece_goes_on(works):
    (piece,) = works.start(nodes=[{"type": "shop_splice", "x_mm": 2000}])
    works.example_shop.advance(piece, "weld_check")
    test = {"method": "ultrasonic", "report": "1", "welds": ["bottom:2000"], "defects": 0, "instrument": 1}
    works.inspector.api(f"pieces/{piece.pk}/records/weld_test/", test)
    works.example_shop.advance(piece, "shipping")
    assert works.change(forces=[{"mx_knm": -100, "q_kn": 20}])["kept"] == [piece.serial]
    assert works.shop.api(f"pieces/{piece.pk}/")["stage"] == "weld_check"


def test_bolts_of_another_class_are_counted_again(works):
    node = {"type": "end_plate", "x_mm": 0, "bolt_mm": 24, "bolts_in_row": 2, "plate_mm": 30}
    (piece,) = works.start(nodes=[{**node, "bolt_class": "8.8"}])
    works.example_shop.advance(piece, "shipping")
    assert works.change(nodes=[{**node, "bolt_class": "10.9"}])["kept"] == [piece.serial]
    assert works.shop.api(f"pieces/{piece.pk}/")["obstacles"] == ["This record is missing: Kit."]


def stop(works, how):
    if how == "changed":
        works.edit(length_mm=7000)
    else:
        works.sales.api(f"{works.url}/cancel/", {"reason": "Lost"})


@pytest.mark.parametrize(("how", "title"), [("changed", "Design changed"), ("cancelled", "Order cancelled")])
def test_nothing_of_a_stopped_order_reaches_the_shop(works, how, title):
    shop = works.shop
    faulty, other = works.start(quantity=2)
    works.example_shop.advance(other, "dimensional_check")
    works.measure(faulty, length=6010)
    assert shop.api(f"{works.url}/cutting/", CUTTING)["status"] == "done"
    stop(works, how)

    shop.api(f"{works.url}/cutting/", CUTTING, expect=409)
    shop.api(f"{works.url}/cutting/", expect=404)
    assert shop.api(f"{works.url}/labels/", {})["status"] == "failed"
    scrap = {"kind": "scrap", "note": "Too long"}
    works.inspector.api(f"nonconformances/{Nonconformance.objects.last().pk}/resolve/", scrap)
    assert works.order.pieces.count() == 2

    counts = shop.api(f"{works.url}/stages/")
    assert {stage: count for stage, count in counts.items() if count} == {"stopped": 1}
    assert [one["stop"] for one in shop.api(f"pieces/?order_id={works.order.pk}")["results"]] == ["", how]
    assert title in shop.text(f"/{works.url}/pieces/?stage=stopped")
    assert title in str(shop.api("search/?q=W1-002"))
    assert other.serial not in waiting(works.inspector)["Pieces at a hold point"]


def test_a_cutting_job_that_a_change_overtakes_stores_no_plan(works):
    works.start()
    job = works.shop.post(f"/api/v1/{works.url}/cutting/", CUTTING, "application/json").json()
    works.edit(length_mm=7000)
    works.designer.api(f"{works.url}/check/", {})
    assert (works.shop.api(f"jobs/{job['id']}/")["status"], CuttingPlan.objects.count()) == ("failed", 0)


def test_held_pieces_are_counted_apart_on_the_board(inspector, canopy):
    inspector.api("certificates/1/hold/", {"reason": "In doubt"})
    counts = inspector.api(f"orders/{canopy.pk}/stages/")
    assert (counts["shipping"], counts["stopped"], counts["shipped"]) == (0, 1, 2)
    assert "?stage=stopped" in inspector.text("/board/")
