import pytest

from design.details.member_details import shipping_marks
from production.models import Instrument, Piece
from production.quality.weld_tests import shortfalls
from tests.factories import checked
from tests.production.test_pieces import pdf_text

SPLICE = {"type": "shop_splice", "x_mm": 3000}


def welds_of(**member):
    return [tuple(weld) for mark in shipping_marks(checked(**member)) for weld in mark.butt_welds]


@pytest.mark.parametrize(
    ("forces", "bottom", "top"),
    [
        ([{"mx_knm": 100}], "tension", "compression"),
        ([{"mx_knm": -100}], "compression", "tension"),
        ([{"mx_knm": 100}, {"mx_knm": -1}], "tension", "tension"),
        # A flange carries 200 kN ± 98 kN, and 3·My/b = 150 kN at its edge.
        ([{"n_kn": -400, "mx_knm": 100}], "compression", "compression"),
        ([{"n_kn": -400, "mx_knm": 100, "my_knm": 15}], "tension", "compression"),
        # 1083 kN is 226 MPa, above the 0.85·240 of an untested weld.
        ([{"mx_knm": 1100}], "marked", "marked"),
        # With no forces it takes the full resistance, which an untested weld does not have.
        ([], "marked", "marked"),
    ],
)
def test_the_category_of_a_splices_welds(forces, bottom, top):
    assert welds_of(forces=forces, nodes=[SPLICE]) == [(3000, "bottom", bottom), (3000, "top", top)]


def test_a_nodes_own_forces_do_not_hide_the_members():
    nodes = [{**SPLICE, "forces": {"mx_knm": -50}}]
    assert {category for *_, category in welds_of(forces=[{"mx_knm": 100}], nodes=nodes)} == {"tension"}


def test_a_change_of_flange_is_a_butt_weld_and_counts_once_at_a_splice():
    change = {"x_mm": 3000, "flange": "top", "bf_mm": 250, "tf_mm": 16, "tested": True}
    assert welds_of(forces=[{"mx_knm": 100}], flange_changes=[change]) == [(3000, "top", "marked")]
    both = welds_of(forces=[{"mx_knm": 100}], flange_changes=[change], nodes=[SPLICE])
    assert both == [(3000, "bottom", "tension"), (3000, "top", "marked")]


def test_a_share_is_rounded_up_and_never_spares_a_marked_weld():
    welds = {"top:1": "tension", "top:2": "tension", "top:3": "tension", "top:4": "marked"}
    assert [str(text) for text in shortfalls(welds, {"top:1"}, {"tension": 34})] == [
        "Butt welds marked UT on the drawing: 0 of 1 tested.",
        "Other butt welds in tension: 1 of 2 tested.",
    ]


@pytest.fixture
def nodes():
    return [SPLICE]


@pytest.fixture
def welded(sales, designer, shop, example_shop, nodes):
    member = {"mark": "Б1", "role": "beam", "profile": "WTB 1000-300x16", "length_mm": 6000, "ly_mm": 2000}
    member |= {"forces": [{"mx_knm": 300}], "nodes": nodes}
    order = sales.api("orders/", {"order": "W1", "members": [member]})["id"]
    sales.api(f"orders/{order}/confirm/", {})
    for step, body in (("check", {}), ("approve", {}), ("draw", {"issue": True})):
        designer.api(f"orders/{order}/{step}/", body)
    shop.api(f"orders/{order}/release/", {})
    piece = Piece.objects.get(order=order)
    example_shop.advance(piece, "weld_check")
    for kind in ("line_weld", "manual_weld", "visual"):
        example_shop.record(piece, kind)
    return piece


def report(inspector, piece, welds, defects=0, **options):
    body = {"method": "ultrasonic", "report": "7", "welds": welds, "defects": defects}
    body["instrument"] = Instrument.objects.first().pk
    return inspector.api(f"pieces/{piece.pk}/records/weld_test/", body, **options)


def test_testing_another_weld_twice_does_not_pass_the_hold_point(inspector, welded):
    assert "top:3000" in str(report(inspector, welded, ["top:30"], expect=400))
    for _ in range(2):
        piece = report(inspector, welded, ["top:3000"])
    assert piece["obstacles"] == ["Other butt welds in tension: 0 of 1 tested."]
    assert report(inspector, welded, ["bottom:3000"])["obstacles"] == []
    assert "This record has failed" in str(report(inspector, welded, ["bottom:3000"], defects=1)["obstacles"])


def test_a_repaired_weld_is_tested_again_whatever_its_share(inspector, shop, welded):
    report(inspector, welded, ["top:3000"], defects=1)
    shop.api(f"nonconformances/{welded.nonconformances.get().pk}/resolve/", {"kind": "rework", "note": "Welded again"})
    assert report(inspector, welded, ["bottom:3000"])["obstacles"] == [
        "Not tested again after repair: Top flange at 3000 mm."
    ]
    assert report(inspector, welded, ["top:3000"])["obstacles"] == []


@pytest.mark.parametrize("nodes", [[]])
def test_a_repair_by_hand_can_be_recorded_on_a_piece_with_no_manual_welds(inspector, shop, welded):
    link = f"/p/{welded.pk}/records/manual_weld/"
    assert link not in shop.text(f"/p/{welded.pk}/")
    inspector.api(f"pieces/{welded.pk}/records/visual/", {"defects": 1, "backing_removed": True, "slag_cleaned": True})
    assert link in shop.text(f"/p/{welded.pk}/")


def test_the_administrator_sets_a_share_for_each_category(inspector, administrator, welded):
    shares = {"test_percent_tension": 0, "test_percent_compression": 10, "reason": "A customer's rule"}
    administrator.api("quality/tolerances/", {**administrator.api("quality/tolerances/"), **shares})
    assert inspector.api(f"pieces/{welded.pk}/")["obstacles"] == ["Other butt welds in compression: 0 of 1 tested."]


def test_the_welds_are_ticked_on_the_page_and_named_in_the_passport(inspector, shop, welded, example_shop):
    url = f"/p/{welded.pk}/records/weld_test/"
    assert "Bottom flange at 3000 mm · in tension" in inspector.text(url)
    form = {"method": "ultrasonic", "report": "7", "defects": 0, "instrument": Instrument.objects.first().pk}
    assert "Bottom flange at 3000 mm" in inspector.text(url, {**form, "welds": ["bottom:3000"]})
    example_shop.advance(welded, "shipping")
    shipment = shop.api(f"orders/{welded.order_id}/shipments/", {"pieces": [welded.pk]})["id"]
    inspector.api(f"shipments/{shipment}/passport/", {})
    assert "Нижний пояс, x = 3000 мм" in pdf_text(shop.api(f"shipments/{shipment}/passport/"))
