import io
from datetime import date, timedelta

import pytest
from pypdf import PdfReader

from production.models import Certificate, Instrument, Nonconformance, Piece, Welder
from tests.site_fixtures import uploaded

HEAT = {
    "number": "9",
    "supplier": "A mill",
    "heat": "H9",
    "grade": "C245",
    "thickness_mm": 12,
    "yield_mpa": 245,
    "tensile_mpa": 370,
    "elongation_percent": 25,
}
COATING = {"system": "ГФ-021", "cleaning_grade": 2, "films_um": "80 80 80", "finish_class": "5"}


@pytest.fixture
def measure(inspector):
    def send(piece, value, parameter="length", expect=200, **options):
        body = {"readings": [{"parameter": parameter, "value": value}], "instrument": Instrument.objects.first().pk}
        return inspector.api(f"pieces/{piece.pk}/readings/", body, expect=expect, **options)

    return send


@pytest.fixture
def rejected(canopy):
    return canopy.pieces.get(verdict="rejected")


def resolve(person, kind, **options):
    return person.api(
        f"nonconformances/{Nonconformance.objects.last().pk}/resolve/", {"kind": kind, "note": "A note"}, **options
    )


def pdf_text(content):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())


def test_releasing_again_makes_no_more_pieces(shop, canopy):
    assert shop.api(f"orders/{canopy.pk}/release/", {})["new"] == []
    assert canopy.pieces.count() == 8 + 6


def test_an_unapproved_order_is_not_released(shop, warehouse):
    assert "this needs" in shop.refused(f"orders/{warehouse.pk}/release/", {})


def test_no_readings_never_pass_the_hold_point(inspector, shop, piece_at):
    url, step = f"pieces/{piece_at('dimensional_check').pk}/complete/", {"stage": "dimensional_check"}
    assert "Not measured" in inspector.refused(url, step)
    assert "An inspector passes" in shop.refused(url, step)
    assert "Its next step" in inspector.refused(url, {"stage": "final_acceptance"})


def test_a_double_tap_records_once(shop, piece_at, measure):
    piece = piece_at("cutting")
    for _ in range(2):
        assert shop.api(f"pieces/{piece.pk}/complete/", {"stage": "cutting"})["stage"] == "line_welding"
        measure(piece, 6009, headers={"Idempotency-Key": "one"})
    assert (piece.steps.count(), piece.readings.count(), piece.nonconformances.count()) == (1, 1, 1)


def test_a_good_reading_does_not_hide_a_bad_one(rejected, measure):
    assert measure(rejected, 12000)["status"] == "rejected"


def test_a_rework_calls_for_a_new_reading(shop, inspector, rejected, measure):
    resolve(shop, "rework")
    assert shop.api(f"pieces/{rejected.pk}/")["missing"] == ["length"]
    assert measure(rejected, 12005)["status"] == "accepted"
    assert inspector.api(f"pieces/{rejected.pk}/complete/", {"stage": "dimensional_check"})["stage"] == "weld_check"


def test_only_a_designer_grants_a_concession_and_the_passport_lists_it(
    shop, designer, inspector, rejected, example_shop
):
    resolve(inspector, "concession", expect=409)
    resolve(designer, "concession")
    example_shop.advance(rejected, "shipping")
    shipment = shop.api(f"orders/{rejected.order_id}/shipments/", {"pieces": [rejected.pk]})["id"]
    inspector.api(f"shipments/{shipment}/passport/", {})
    text = pdf_text(shop.api(f"shipments/{shipment}/passport/"))
    assert all(
        fact in text
        for fact in ("2038-003", "EX001", "Example welder", "A note", "12007", "Example: a canopy", "2038-KMD")
    )


def test_scrapping_makes_a_replacement(inspector, rejected, measure):
    resolve(inspector, "scrap")
    assert (rejected.replacement.serial, rejected.replacement.stage) == ("2038-015", "cutting")
    measure(rejected, 12000, expect=409)


def test_a_correction_supersedes_and_both_stay(inspector, rejected):
    piece = inspector.api(
        f"readings/{rejected.readings.get(passed=False).pk}/correct/", {"value": 12001, "reason": "A slip"}
    )
    assert piece["status"] == "accepted"
    assert [(r["passed"], r["counts"]) for r in piece["readings"] if r["parameter"] == "length"] == [
        (False, False),
        (True, True),
    ]


def test_a_late_bad_reading_takes_back_the_acceptance(shop, piece_at, measure):
    piece = piece_at("shipping")
    assert measure(piece, 12006)["stage"] == "dimensional_check"
    assert "not passed final acceptance" in shop.refused(f"orders/{piece.order_id}/shipments/", {"pieces": [piece.pk]})


def test_a_reading_keeps_the_limits_that_it_was_judged_by(administrator, piece_at, measure):
    piece = piece_at("cutting")
    measure(piece, 6004)
    administrator.api(
        "quality/tolerances/", {**administrator.api("quality/tolerances/"), "length_upper": 3, "reason": "Tighter"}
    )
    assert [(r["passed"], r["upper"]) for r in measure(piece, 6004)["readings"]] == [(True, 5), (False, 3)]


def test_an_expired_instrument_cannot_be_used(piece_at, measure):
    Instrument.objects.update(calibrated_until=date.today() - timedelta(days=2))
    assert "expired" in str(measure(piece_at("cutting"), 6000, expect=400))


def test_a_table_of_readings_is_stored_whole_once_or_not_at_all(inspector, piece_at):
    piece = piece_at("cutting")
    table = f"piece;parameter;value\n{piece.serial};length;6001\n{piece.serial};flange_tilt;1,15\n"

    def send(text, **options):
        return inspector.api(
            "readings/import/", {"file": uploaded(text), "instrument": Instrument.objects.first().pk}, **options
        )

    assert "row 4" in str(send(table + "2038-999;length;6000\n", expect=400))
    assert piece.readings.count() == 0
    send(table), send(table)
    assert [float(reading.value) for reading in piece.readings.all()] == [6001, 1.15]


@pytest.mark.parametrize(("change", "passed"), [({}, True), ({"yield_mpa": 244}, False), ({"tensile_mpa": 369}, False)])
def test_a_certificate_is_judged_against_its_grade(inspector, change, passed):
    """ГОСТ 27772 gives С245 a yield strength of 245 and a tensile strength of 370 MPa."""
    assert inspector.api("certificates/", {**HEAT, **change})["passed"] is passed


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"thickness_mm": 11}, "wrong grade or thickness"),
        ({"thickness_mm": 4, "grade": "С235"}, "wrong grade"),
        ({"yield_mpa": 200}, "fails its grade"),
    ],
)
def test_a_wrong_heat_is_refused(inspector, piece_at, change, cause):
    certificate = inspector.api("certificates/", {**HEAT, **change})["id"]
    assert cause in inspector.refused(
        f"pieces/{piece_at('cutting').pk}/records/material/", {"certificate": certificate}, 400
    )


def test_scans_are_limited_in_type_and_size(inspector):
    for content in (b"<html>", b"%PDF-" + bytes(10 * 2**20)):
        assert "PDF, JPEG or PNG" in inspector.refused(
            "certificates/", {**HEAT, "scan": uploaded(content, "scan.pdf")}, 400
        )
    certificate = inspector.api("certificates/", {**HEAT, "scan": uploaded(b"%PDF-1.4", "../x.html")})["id"]
    assert inspector.get(f"/certificates/{certificate}/scan/")["Content-Type"] == "application/pdf"


def test_a_welder_must_be_qualified_on_the_day(shop, piece_at):
    welder = Welder.objects.get()
    weld = {"welder": welder.pk, "welded_on": str(welder.qualified_from - timedelta(days=1)), "consumables": "Э42"}
    assert "not valid on that day" in shop.refused(f"pieces/{piece_at('fitting').pk}/records/manual_weld/", weld, 400)


@pytest.mark.parametrize(
    ("change", "passed"),
    [
        ({}, True),
        ({"films_um": "64 88 88"}, True),
        ({"films_um": "63,9 90 90"}, False),
        ({"films_um": "80 80 79"}, False),
        ({"cleaning_grade": 3}, False),
        ({"primer_only": True}, False),
    ],
)
def test_coating_is_judged_on_both_sides_of_its_limits(inspector, piece_at, change, passed):
    body = {**COATING, **change, "instrument": Instrument.objects.first().pk}
    piece = inspector.api(f"pieces/{piece_at('final_acceptance').pk}/records/coating/", body)
    assert (piece["records"][-1]["passed"], not piece["nonconformances"]) == (passed, passed)


@pytest.mark.parametrize("subject", ["certificates", "welders"])
def test_a_hold_stops_every_traced_piece_until_it_is_lifted(inspector, shop, piece_at, subject):
    piece = piece_at("shipping")
    url = f"{subject}/{(Certificate if subject == 'certificates' else Welder).objects.first().pk}"
    traced = inspector.api(f"{url}/pieces/")["results"]
    assert {"2038-001", piece.serial} <= {one["piece"] for one in traced}
    assert traced[0]["customer"] == "Example: a canopy"
    hold = inspector.api(f"{url}/hold/", {"reason": "In doubt"})["id"]
    load = (f"orders/{piece.order_id}/shipments/", {"pieces": [piece.pk]})
    assert "on hold: In doubt" in shop.refused(*load)
    inspector.api(f"holds/{hold}/lift/", {"reason": "Retested"})
    assert shop.api(*load)["serials"] == [piece.serial]


def test_only_an_accepted_piece_ships_and_only_once(shop, canopy):
    for piece in canopy.pieces.exclude(stage="shipping"):
        assert piece.serial in shop.refused(f"orders/{canopy.pk}/shipments/", {"pieces": [piece.pk]})


def test_a_piece_rejected_after_its_passport_does_not_leave(shop, inspector, piece_at, measure):
    piece = piece_at("shipping")
    url = f"shipments/{shop.api(f'orders/{piece.order_id}/shipments/', {'pieces': [piece.pk]})['id']}"
    assert "no passport" in shop.refused(f"{url}/dispatch/", {})
    inspector.api(f"{url}/passport/", {})
    measure(piece, 12010)
    assert "out of limits" in shop.refused(f"{url}/dispatch/", {})


def test_the_last_shipment_closes_the_order(shop, inspector, designer, canopy, example_shop):
    resolve(designer, "concession")
    left = list(Piece.objects.exclude(stage="shipped"))
    for piece in left:
        example_shop.advance(piece, "shipping")
    url = f"shipments/{shop.api(f'orders/{canopy.pk}/shipments/', {'pieces': [piece.pk for piece in left]})['id']}"
    inspector.api(f"{url}/passport/", {})
    shop.api(f"{url}/dispatch/", {})
    assert shop.api(f"orders/{canopy.pk}/")["status"] == "shipped"
    assert "2038-014" in pdf_text(shop.api(f"{url}/packing-list/"))


def test_labels_and_the_cutting_plan_come_as_files(shop, canopy):
    assert "2038-014" in pdf_text(shop.api(f"jobs/{shop.api(f'orders/{canopy.pk}/labels/', {})['id']}/file/"))
    assert shop.api(f"orders/{canopy.pk}/cutting/", {"stock_mm": "12000", "kerf_mm": 3})["status"] == "done"
    assert sum(len(bar["cuts"]) for bar in shop.api(f"orders/{canopy.pk}/cutting/")["bars"]) == 2 * 14
    assert "250×12" in shop.text(f"/orders/{canopy.pk}/cutting/").replace("x12", "×12")
    assert shop.api(f"orders/{canopy.pk}/cutting/?type=pdf").startswith(b"%PDF")
    assert shop.api(f"orders/{canopy.pk}/cutting/?type=xlsx").startswith(b"PK")


def test_first_pass_yield_counts_a_reworked_piece_as_a_miss(shop, rejected, measure):
    measured = Piece.objects.exclude(readings=None).count()
    resolve(shop, "rework")
    measure(rejected, 12000)
    assert shop.api("quality/charts/")["first_pass_yield_percent"] == pytest.approx(
        100 * (measured - 1) / measured, abs=0.1
    )
