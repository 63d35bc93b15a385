"""A corrected certificate reaches its pieces, their holds and their passports."""

import pytest

from production.models import Certificate, Hold, Nonconformance, Welder
from tests.production.test_pieces import HEAT
from tests.site_fixtures import uploaded

FLANGES = {**HEAT, "number": "1", "heat": "EX001", "yield_mpa": 360, "tensile_mpa": 500}


@pytest.fixture
def correct(inspector):
    """Corrects the certificate of the canopy's flanges, as it then reads."""

    def send(**change):
        latest = Certificate.objects.get(number="1", correction=None)
        return inspector.api(f"certificates/{latest.pk}/correct/", {**FLANGES, **change, "reason": "Misread"})["id"]

    return send


def lift_all(inspector):
    for hold in Hold.objects.filter(lifted_because=""):
        inspector.api(f"holds/{hold.pk}/lift/", {"reason": "Looked into"})


def loading(piece):
    return f"orders/{piece.order_id}/shipments/", {"pieces": [piece.pk]}


def test_the_passport_prints_the_last_correction(works, piece_at, correct):
    correct(yield_mpa=301)
    correct(yield_mpa=302, heat="TRUE7")
    lift_all(works.inspector)
    text = works.passport(works.load(piece_at("shipping")))
    assert "302 / 500" in text and "TRUE7" in text and "EX001" not in text


def test_the_true_heat_traces_and_holds_the_pieces(inspector, shop, piece_at, correct):
    piece = piece_at("shipping")
    correct(heat="WRONG")
    right = correct(heat="TRUE7")
    assert "on hold" in shop.refused(*loading(piece))
    lift_all(inspector)
    for certificate in (1, right):
        assert piece.serial in str(inspector.api(f"certificates/{certificate}/pieces/"))
    same_heat = inspector.api("certificates/", {**HEAT, "heat": "TRUE7", "thickness_mm": 14})["id"]
    inspector.api(f"certificates/{same_heat}/hold/", {"reason": "Cracks"})
    assert "on hold: Cracks" in shop.refused(*loading(piece))


def test_the_mistaken_heat_no_longer_holds_them(inspector, shop, piece_at, correct):
    correct(heat="TRUE7")
    lift_all(inspector)
    other = inspector.api("certificates/", {**HEAT, "heat": "EX001"})["id"]
    inspector.api(f"certificates/{other}/hold/", {"reason": "Cracks"})
    assert inspector.api(f"certificates/{other}/pieces/")["count"] == 0
    shop.api(*loading(piece_at("shipping")))


def test_a_hold_follows_a_heat_to_its_new_name(inspector):
    wrong = inspector.api("certificates/", HEAT)["id"]
    inspector.api(f"certificates/{wrong}/hold/", {"reason": "Cracks"})
    inspector.api(f"certificates/{wrong}/correct/", {**HEAT, "heat": "H10", "reason": "Misread"})
    assert Hold.objects.get(heat_key="h10").reason == "Cracks"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"yield_mpa": 200}, "fails its grade"),
        ({"thickness_mm": 10}, "wrong grade"),
        ({"grade": "С255"}, "wrong grade"),
    ],
)
def test_steel_that_turns_out_wrong_stops_its_piece_even_with_no_hold(
    inspector, shop, piece_at, correct, change, cause
):
    piece = piece_at("shipping")
    correct(**change)
    lift_all(inspector)
    assert cause in shop.refused(*loading(piece))
    correct()
    lift_all(inspector)
    assert shop.api(f"pieces/{piece.pk}/")["obstacles"] == []
    assert piece.nonconformances.get().resolution.kind == "correction"


def test_a_concession_on_steel_is_printed_and_covers_no_later_correction(works, piece_at, correct):
    piece = piece_at("shipping")
    correct(yield_mpa=240)
    lift_all(works.inspector)
    concession = {"kind": "concession", "note": "Lightly loaded"}
    works.designer.api(f"nonconformances/{piece.nonconformances.get().pk}/resolve/", concession)
    shipment = works.load(piece)
    assert "240 / 500" in works.passport(shipment) and "Lightly loaded" in works.passport(shipment)
    correct(yield_mpa=140)
    lift_all(works.inspector)
    assert "fails its grade" in works.shop.refused(f"{shipment}/dispatch/", {})


def test_replacing_the_steel_frees_the_piece_and_keeps_its_other_heats(works, piece_at, correct):
    piece = piece_at("shipping")
    failing = correct(yield_mpa=200)
    rework = {"kind": "rework", "note": "New flanges"}
    works.shop.api(f"nonconformances/{Nonconformance.objects.get(piece=piece).pk}/resolve/", rework)
    of_that_steel = ", ".join(str(at) for at, (part, _) in piece.drawing.counted_parts.items() if part.thickness == 12)
    assert works.shop.api(f"pieces/{piece.pk}/")["obstacles"] == [f"No heat is tied to these parts: {of_that_steel}."]
    assert piece.serial not in str(works.inspector.api(f"certificates/{failing}/pieces/"))


@pytest.mark.parametrize("change", ["certificate", "welder", "site"])
def test_a_passport_that_its_records_have_left_behind_is_issued_again(works, canopy, piece_at, correct, change):
    shipment = works.load(piece_at("shipping"))
    if change == "certificate":
        correct(supplier="Renamed")
    elif change == "welder":
        url = f"welders/{Welder.objects.get().pk}/"
        works.inspector.api(url, {**works.inspector.api(url), "name": "Renamed"}, "put")
    else:
        works.sales.api(f"orders/{canopy.pk}/", {"site": "Renamed", "version": canopy.version}, "patch")
    assert "issued again" in works.shop.refused(f"{shipment}/dispatch/", {})
    for _ in range(2):
        assert works.inspector.api(f"{shipment}/passport/", {})["passport_edition"] == "2038/2-2"
    assert "Renamed" in works.passport(shipment) and "replaces passport 2038/2," in works.passport(shipment)
    assert "Renamed" not in works.passport(shipment, "?edition=1")
    works.shop.api(f"{shipment}/dispatch/", {})


def test_a_shipped_passport_is_put_right_unless_its_steel_fails(works, correct):
    inspector, right = works.inspector, correct(yield_mpa=301)
    assert inspector.api("shipments/1/")["passport_outdated"]
    assert "outdated-" in inspector.get("/shipments/1/passport.pdf")["Content-Disposition"]
    assert 'href="/shipments/1/"' in inspector.text(f"/certificates/{right}/")
    assert "2038/1-2" in inspector.text("/shipments/1/passport.pdf", {})
    assert "301 / 500" in works.passport("shipments/1")
    correct(yield_mpa=200)
    lift_all(inspector)
    assert "fails its grade" in inspector.refused("shipments/1/passport/", {})
    assert "fails its grade" in inspector.text("/p/1/")


def test_a_certificate_and_its_correction_are_stored_once(inspector):
    before = Certificate.objects.count()
    for _ in range(2):
        inspector.text("/certificates/new/", {**HEAT, "scan": uploaded(b"%PDF-1.4", "scan.pdf")})
    wrong = Certificate.objects.last()
    for _ in range(2):
        inspector.text(f"/certificates/{wrong.pk}/correct/", {**HEAT, "yield_mpa": 250, "reason": "Misread"})
    assert Certificate.objects.count() == before + 2
    inspector.text(f"/certificates/{wrong.pk}/correct/", {**HEAT, "yield_mpa": 260, "reason": "Misread"}, expect=409)
