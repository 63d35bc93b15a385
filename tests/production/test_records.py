"""Forms that are sent twice, sent late or filled in wrongly."""

import statistics
from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone

from production.models import Certificate, Hold, Instrument, Record, ToleranceSet, Welder
from production.quality.tolerances import Target, is_improbable
from tests.production.test_pieces import COATING
from tests.site_fixtures import uploaded

SOLD = "ГФ-021 + ПФ-115"


def test_a_form_reached_by_back_stores_another_welders_weld(shop, piece_at):
    first, piece = Welder.objects.get(), piece_at("fitting")
    second = Welder.objects.create(name="B", stamp="2", qualified_from=date.min, qualified_until=date.max)
    weld = {"welded_on": timezone.localdate(), "consumables": "Э42", "submission": "same"}
    for welder in (first, second, second, first):
        shop.text(f"/p/{piece.pk}/records/manual_weld/", {**weld, "welder": welder.pk})
    assert [record.welder for record in piece.records.all()] == [first, second]


def test_a_form_reached_by_back_ties_a_heat_to_other_parts(shop, piece_at):
    piece = piece_at("painting")
    plates = {position: part.thickness for position, (part, _) in piece.drawing.counted_parts.items()}
    thickness = statistics.mode(plates.values())
    first, second, *_ = (position for position in plates if plates[position] == thickness)
    heat = {"certificate": Certificate.objects.get(thickness_mm=thickness).pk, "submission": "a"}
    for positions in (first, second, second):
        shop.text(f"/p/{piece.pk}/records/material/", {**heat, "positions": positions})
    assert [record.data["positions"] for record in piece.records.filter(kind="material")] == [[first], [second]]


def test_a_double_click_corrects_holds_and_supersedes_once(inspector, administrator, piece_at):
    visual = Record.objects.get(piece=piece_at("shipping"), kind="visual")
    limits = administrator.get("/tolerances/new/").context["form"].initial
    for _ in range(2):
        correction = {"defects": 0, "slag_cleaned": "on", "reason": "A slip", "submission": "a"}
        inspector.text(f"/records/{visual.pk}/correct/", correction)
        inspector.text("/certificates/1/", {"reason": "In doubt"})
        administrator.text("/tolerances/new/", {**limits, "height_upper": 2, "reason": "A new ТУ"})
    stored = Record.objects.exclude(supersedes=None), Hold.objects, ToleranceSet.objects
    assert [rows.count() for rows in stored] == [1, 1, 1]


@pytest.mark.parametrize(
    ("route", "page"), [("welders/1/", "/registers/welders/1/edit/"), ("instruments/1/", "/registers/instruments/1/")]
)
def test_a_stale_change_to_a_register_is_refused(inspector, route, page):
    opened = inspector.api(route)
    assert 'name="version" value="1"' in inspector.text(page)
    for _ in range(2):
        assert inspector.api(route, {**opened, "name": "First"}, "put")["version"] == 2
    assert "Someone changed" in inspector.refused(route, {**opened, "name": "Second"}, method="put")
    inspector.text(page, {**opened, "name": "Second"}, expect=409)
    del opened["version"]
    assert inspector.api(route, {**opened, "name": "With no version"}, "put")["version"] == 3


def test_stale_tolerances_are_refused(administrator):
    opened = {**administrator.api("quality/tolerances/"), "reason": "A new ТУ"}
    administrator.api("quality/tolerances/", {**opened, "length_upper": 3})
    assert "Someone changed" in administrator.refused("quality/tolerances/", {**opened, "height_upper": 2})
    del opened["version"]
    assert administrator.api("quality/tolerances/", {**opened, "height_upper": 2})["height_upper"] == 2


def coat(works, piece, system, expect=200, **changes):
    body = {**COATING, "system": system, "instrument": Instrument.objects.first().pk, **changes}
    return works.inspector.api(f"pieces/{piece.pk}/records/coating/", body, expect=expect)


def test_the_paint_that_was_sold_reaches_the_shop_and_is_inspected(works):
    (piece,) = works.start(paint=SOLD)
    for url in (f"/{works.url}/pieces/", f"/p/{piece.pk}/"):
        assert SOLD in works.shop.text(url)
    assert SOLD in works.inspector.text(f"/p/{piece.pk}/records/coating/")
    works.example_shop.advance(piece, "blasting")
    assert "not blasted yet" in str(coat(works, piece, SOLD, expect=409))
    works.example_shop.advance(piece, "final_acceptance")
    assert coat(works, piece, "гф-021+пф-115")["records"][-1]["passed"]
    primed = coat(works, piece, "ГФ-021")
    assert (primed["coating"]["system"], primed["records"][-1]["passed"]) == (SOLD, False)
    assert "was sold" in primed["nonconformances"][0]["description"]


def test_a_later_quote_keeps_the_paint_of_an_order_in_the_shop(works):
    works.start(paint=SOLD)
    assert works.quote("")["paint"] == SOLD
    assert "already paints" in str(works.quote("ГФ-021", expect=409))


def test_with_no_quote_the_paint_is_said_to_be_unchecked(works):
    (piece,) = works.start()
    works.example_shop.advance(piece, "final_acceptance")
    assert "paint system is not checked" in works.inspector.text(f"/p/{piece.pk}/")
    assert coat(works, piece, "Epoxy")["records"][-1]["passed"]


@pytest.mark.parametrize(
    ("nominal", "value", "asked"),
    [(6000, 2, True), (6000, 6, True), (6000, 60020, True), (6000, 6100, False), (0, 125, True), (0, -9, False)],
)
def test_only_a_reading_far_from_its_nominal_is_asked_about(nominal, value, asked):
    assert is_improbable(Target("length", Decimal(nominal), Decimal(-5), Decimal(5)), Decimal(value)) is asked


def test_an_impossible_reading_is_stored_only_once_it_is_confirmed(works, piece_at):
    piece = piece_at("cutting")
    assert "far from the nominal, 6000" in str(works.measure(piece, height=520, length="+2", expect=400))
    typed = {"reading:length:6000": "+2", "instrument": 1, "submission": "a"}
    assert 'name="confirmed"' in works.inspector.text(f"/p/{piece.pk}/readings/", typed, expect=400)
    assert not piece.readings.exists()
    works.inspector.text(f"/p/{piece.pk}/readings/", {**typed, "confirmed": "on"})
    assert works.measure(piece, length=3, confirmed=True)["status"] == "rejected"
    assert [reading.value for reading in piece.readings.all()] == [2, 3]


def test_an_impossible_correction_is_asked_about(inspector, canopy):
    url = f"readings/{canopy.pieces.get(verdict='rejected').readings.get(passed=False).pk}/correct/"
    assert "far from" in inspector.refused(url, {"value": 2, "reason": "A slip"}, 400)
    assert 'name="confirmed"' in inspector.text(f"/{url}", {"value": 2, "reason": "A slip"}, expect=400)
    assert inspector.api(url, {"value": 2, "reason": "A slip", "confirmed": True})["readings"][-1]["value"] == 2


def test_an_impossible_reading_in_a_table_is_asked_about_by_its_row(inspector, piece_at):
    piece = piece_at("cutting")
    table = f"piece;parameter;value\n{piece.serial};height;520\n{piece.serial};length;2\n"
    assert "row 3" in inspector.refused("readings/import/", {"file": uploaded(table), "instrument": 1}, 400)
    assert not piece.readings.exists()
    inspector.text("/readings/import/", {"file": uploaded(table), "instrument": 1, "confirmed": "on"})
    assert piece.readings.count() == 2


@pytest.mark.parametrize(("nodes", "passed"), [([], True), ([{"type": "shop_splice", "x_mm": 2000}], False)])
def test_only_butt_welds_have_backing_bars_to_remove(works, nodes, passed):
    (piece,) = works.start(nodes=nodes)
    assert ("backing_removed" not in works.inspector.text(f"/p/{piece.pk}/records/visual/")) == passed
    looked = works.inspector.api(f"pieces/{piece.pk}/records/visual/", {"defects": 0, "slag_cleaned": True})
    assert looked["records"][-1]["passed"] is passed
