"""Each page's form, filled in as a person would."""

from decimal import Decimal

from orders.pricing.prices import example_prices, prices_xlsx
from production.models import Certificate, Hold, Instrument, Record, Welder
from tests.production.test_pieces import HEAT
from tests.site_fixtures import uploaded


def test_an_added_steel_can_be_designed_with(administrator, designer):
    steel = {"grade": "С390", "use": "flange", "from_mm": "4", "to_mm": "40", "source": "A mill's data sheet"}
    administrator.text("/steels/new/", {**steel, "design_mpa": "380", "yield_mpa": "390", "tensile_mpa": "520"})
    member = {"mark": "1", "role": "beam", "profile": "WTB 1000-300x16", "length_mm": 6000, "flange_steel": "C390"}
    result = designer.api("calculations/check/", {"members": [{**member, "forces": [{"n_kn": 9600 * 0.38 / 2}]}]})
    assert result["members"][0]["checks"][0]["utilization"] == 0.5


def test_the_administrators_forms(administrator):
    administrator.text("/company/", {"name": "Ours"})
    assert administrator.api("company/1/")["name"] == "Ours"
    administrator.text("/prices/import/", {"file": uploaded(prices_xlsx(example_prices()), "p.xlsx")})
    assert administrator.api("price-lists/")["count"] == 1
    limits = administrator.get("/tolerances/new/").context["form"].initial
    administrator.text("/tolerances/new/", {**limits, "height_upper": "2,5", "reason": "A new ТУ"})
    assert Decimal(str(administrator.api("quality/tolerances/")["height_upper"])) == Decimal("2.5")


def test_a_refused_form_comes_back_as_it_was_typed(sales):
    page = sales.text("/customers/new/", {"name": "EXAMPLE: A CANOPY", "contacts": "By the gate"}, expect=400)
    assert "already a customer" in page and "By the gate" in page


def test_a_member_takes_an_alternative_and_is_removed(sales, enquiry):
    member = enquiry.members.first()
    sales.text(f"/members/{member.pk}/alternatives/", {"mark": "WTB 1250-250x12", "version": 1})
    assert sales.api(f"members/{member.pk}/")["profile"] == "WTB 1250-250x12"
    sales.text(f"/members/{member.pk}/remove/", {"version": 1}, expect=409)
    sales.text(f"/members/{member.pk}/remove/", {"version": 2})
    assert "Cancelled" in sales.text(f"/orders/{enquiry.pk}/cancel/", {"reason": "Lost"})
    assert [one["mark"] for one in sales.api(f"orders/{enquiry.pk}/")["members"]] == ["Б2"]


def test_the_inspectors_registers(inspector):
    welder = {"name": "Night shift", "stamp": "7", "qualified_from": "2026-01-01", "qualified_until": "2028-01-01"}
    inspector.text("/registers/welders/new/", welder)
    inspector.text("/registers/welders/new/", welder, expect=400)
    inspector.text("/registers/instruments/new/", {"name": "Tape", "number": "T7", "calibrated_until": "2028-01-01"})
    assert (Welder.objects.count(), Instrument.objects.count()) == (2, 2)


def test_correcting_a_used_certificate_to_a_failure_holds_its_pieces(inspector, piece_at):
    used, piece = Certificate.objects.first(), piece_at("shipping")
    inspector.text(
        f"/certificates/{used.pk}/correct/", {**HEAT, "heat": used.heat, "yield_mpa": 200, "reason": "Misread"}
    )
    assert "on hold" in inspector.text(f"/p/{piece.pk}/")
    inspector.text(f"/holds/{Hold.objects.get().pk}/lift/", {"reason": "Tested again"})
    assert "on hold" not in inspector.text(f"/p/{piece.pk}/")


def test_a_corrected_record_takes_back_its_hold_point(inspector, piece_at):
    piece = piece_at("shipping")
    visual = Record.objects.get(piece=piece, kind="visual")
    page = inspector.text(
        f"/records/{visual.pk}/correct/", {"defects": 2, "slag_cleaned": "on", "reason": "Wrong piece"}
    )
    assert "Next step: Weld check" in page and "Wrong piece" in page


def test_many_pieces_take_a_step_together(shop, canopy):
    waiting = list(canopy.pieces.filter(stage="cutting").values_list("pk", flat=True))
    shop.text(f"/orders/{canopy.pk}/pieces/?stage=cutting", {"piece": waiting})
    assert (len(waiting), canopy.pieces.filter(stage="cutting").count()) == (3, 0)


def test_one_heat_is_tied_to_a_whole_mark(shop, piece_at):
    certificate, piece = Certificate.objects.get(thickness_mm=10), piece_at("cutting")
    shop.text(f"/p/{piece.pk}/records/material/", {"certificate": certificate.pk, "whole_mark": "on"})
    assert certificate.records.filter(piece__member=piece.member).count() == 6
