"""Joints on the site: their pages and form, what a change voids, and their bolts from the quote to the lorry."""

import json
import re
from decimal import Decimal

import pytest

from design.editor.joint_form import JointForm
from design.services import standings
from gofro.audit.models import Entry
from orders.models import Order
from orders.services.quotes import current_prices
from orders.validation import JOINT_SPECS
from production.dossier import Dossier
from tests.factories import STEELS, fields, sample
from tests.production.test_pieces import pdf_text
from tests.site.filling import untouched
from tests.site.test_frames import put, versions
from tests.site_fixtures import uploaded

SIDES = [{"mark": "A", "x_mm": 6000}, {"mark": "B", "x_mm": 0}]


def spliced(person, **joint):
    """A and B meet; D stands alone."""
    members = [fields(mark=mark, forces=[{"mx_knm": 100, "q_kn": 40}]) for mark in "ABD"]
    joints = [{"name": "J/1", "type": "end_plate", "sides": SIDES, **joint}]
    return Order.objects.get(pk=person.api("orders/", {"order": "J", "members": members, "joints": joints})["id"])


def issue(designer, order):
    waivers = [{"mark": mark, "reason": "A test"} for mark in versions(order)]
    for step, body in (("check", {}), ("approve", {"waivers": waivers}), ("draw", {"issue": True})):
        designer.api(f"orders/{order.pk}/{step}/", body)


def result_of(person, order):
    return person.api(f"orders/{order.pk}/joints/")["results"][0]


@pytest.mark.parametrize("change", ["side", "joint", "removal"])
def test_a_change_voids_the_other_side(sales, designer, change):
    order = spliced(sales)
    sales.api(f"orders/{order.pk}/confirm/", {})
    issue(designer, order)
    assert order.drawings.in_force().count() == 3
    joint = order.links.get().pk
    assert "only a designer" in str(put(sales, "joints", joint, 409, bolt_mm=30))
    if change == "side":
        put(designer, "members", order.members.get(mark="A").pk, forces=[{"mx_knm": 200}])
    elif change == "joint":
        put(designer, "joints", joint, bolt_mm=30)
        assert Entry.objects.filter(after__bolt_mm=30, before__name="J/1").exists()
    else:
        designer.api(f"joints/{joint}/?version=1", {}, "delete")
    now = standings(order.current_revisions())
    assert [(bool(one.check), bool(one.approval)) for one in now] == [(False, False)] * 2 + [(True, True)]
    assert [drawing.mark for drawing in order.drawings.in_force()] == ["D"]


def test_what_would_break_a_joint_is_refused_and_saves_nothing(designer):
    order = spliced(designer)
    member, joint = order.members.get(mark="A").pk, order.links.get()
    assert "joint «J/1»: It joins member «A»" in designer.refused(f"members/{member}/?version=1", {}, method="delete")
    assert "stands at an end" in str(put(designer, "members", member, 400, length_mm=7000))
    assert "Someone changed" in designer.refused(f"joints/{joint.pk}/?version=7", joint.spec, method="put")
    assert "given twice" in designer.refused(f"orders/{order.pk}/joints/", joint.spec, 400)
    assert "needs a type" in designer.refused(f"orders/{order.pk}/joints/", [], 400)
    assert "no such field" in str(put(designer, "joints", joint.pk, 400, type="welded_splice", lap_mm=300))
    assert (set(versions(order).values()), order.links.get().version) == ({1}, 1)


@pytest.mark.parametrize(
    ("joint", "other", "status"),
    [
        ({}, {}, "passed"),
        ({"plate_mm": 4}, {}, "failed"),
        ({}, {"profile": "WTB 500-300x16"}, "failed"),
        ({}, {"forces": []}, "incomplete"),
        ({}, {"profile": None}, "incomplete"),
    ],
)
def test_a_joint_passes_only_if_both_sides_were_checked_and_pass(designer, joint, other, status):
    order = spliced(designer, **joint)
    member = order.members.get(mark="B").pk
    put(designer, "members", member, **other)
    assert result_of(designer, order)["status"] == status
    url = f"/orders/{order.pk}/joint/?name=J%2F1"
    assert f"verdict {status}" in designer.text(url)
    for page in (f"/orders/{order.pk}/joints/", f"/members/{member}/", f"/members/{member}/edit/"):
        assert url in designer.text(page)


def test_the_form_has_an_input_for_each_field_of_each_type():
    form = JointForm({}).context([], STEELS)
    inputs = [*form["heading"], *form["sizes"]]
    assert [one["name"] for one in inputs if one["title"] == one["name"]] == []
    for kind, spec in JOINT_SPECS.items():
        shown = {one["name"] for one in inputs if not one["kinds"] or kind in one["kinds"].split()}
        assert shown == spec.model_fields.keys() - {"sides", "forces"}


@pytest.mark.parametrize(
    "joint",
    [
        {"forces": {}, "bolt_class": "10.9", "butt_weld": False, "slope_deg": 1.125},
        {"type": "cover_splice", "planes": 2, "slip": True, "forces": [{"name": "7", "q_kn": -5.5}, {}]},
        {"type": "welded_splice", "covers": True, "steel": "С255"},
    ],
)
def test_saving_an_untouched_joint_changes_nothing(designer, joint):
    order = spliced(designer, **joint)
    url = f"/joints/{order.links.get().pk}/edit/"
    assert designer.post(url, untouched(designer, url)).status_code == 302
    assert (set(versions(order).values()), order.links.get().version) == ({1}, 1)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"plate_mm": "thick"}, "«thick» is not a number."),
        ({"name": ""}, "A value is required."),
        ({"sides.1.mark": "X"}, "The order has no member «X»."),
        ({"sides.0.x_mm": "-1"}, "Must be at least 0"),
    ],
)
def test_an_error_stands_at_its_input(designer, typed, message):
    url = f"/joints/{spliced(designer).links.get().pk}/edit/"
    page = designer.text(url, untouched(designer, url) | typed, expect=400)
    (label,) = (label for label in re.findall(r"<label.*?</label>", page, re.S) if message in label)
    assert f'name="{next(iter(typed))}"' in label


def test_an_error_stands_at_its_side_or_its_row(designer):
    url = f"/joints/{spliced(designer).links.get().pk}/edit/"
    form = untouched(designer, url)
    assert "stands at an end" in str(
        designer.post(url, form | {"sides.1.x_mm": "9"}).context["sides"][1]["problems"][0]
    )
    rows = designer.post(url, form | {"forces.3.q_kn": "1", "forces.8.n_kn": "9000000"}).context["forces"]["rows"]
    assert [len(row["problems"]) for row in rows] == [0, 1]


def test_a_joint_is_given_in_place_of_a_frames_own_and_taken_away(designer, hangar):
    url = f"orders/{hangar.pk}/joints/"
    before = designer.api(url)["results"]
    assert sorted((one["type"], one["id"]) for one in before) == [("end_plate", None), ("knee", None)]
    knee = next(one for one in before if one["type"] == "knee")
    form = untouched(designer, f"/{url}new/?for={knee['name']}") | {"name": "<i>K", "bolt_mm": "30"}
    page = designer.text(f"/{url}new/", form)
    assert ("<i>K" in page, page.count("&lt;i&gt;K") > 1) == (False, True)
    given = result_of(designer, hangar)
    assert (given["count"], given["marks"], given["sizes"]["bolt_mm"]) == (knee["count"], knee["marks"], 30)
    again = designer.api(
        f"orders/{hangar.pk}/revise/", {"file": uploaded(designer.api(f"orders/{hangar.pk}/export/"), "o.json")}
    )
    assert (again["joints"], again["voided"]) == ([], [])
    designer.text(f"/joints/{given['id']}/remove/", {"version": 1})
    assert designer.api(url)["results"] == before


@pytest.mark.parametrize("ridge", ["end_plate", pytest.param("cover_splice", marks=pytest.mark.slow)])
def test_a_portals_bolts_and_plates_are_counted_once(sales, designer, shop, inspector, example_shop, ridge):
    """One frame: two columns, two rafters, two knees and a ridge. All that is loose goes with the rafters."""
    given = sample("portal.json") | {"order": "P"}
    given["members"] = [member | {"quantity": 2} for member in given["members"]]
    if ridge == "cover_splice":
        given["joints"][1] |= {"type": ridge, "slope_deg": 0}
    order = Order.objects.get(
        pk=sales.api("orders/import/", {"file": uploaded(json.dumps(given), "portal.json")})["id"]
    )
    joints = designer.api(f"orders/{order.pk}/joints/")["results"]
    assert [(one["count"], one["status"], one["ships_with"]) for one in joints] == [
        (n, "passed", ["Р1"]) for n in (2, 1)
    ]
    bolts, plates = (
        sum(j["count"] * row["count"] for j in joints for row in j[key]) for key in ("bolts", "loose_parts")
    )
    assert (bolts > 0, plates > 0) == (True, ridge == "cover_splice")
    bolts += 2 * 7 * 4  # on each rafter, seven purlin seats of four bolts

    sales.api("quotes/", {"order_id": order.pk})
    lines = order.quotes.get().content["lines"]
    assert [Decimal(line["costs"]["bolts"]) for line in lines] == [0, bolts * current_prices()["bolt"]]

    sales.api(f"orders/{order.pk}/confirm/", {})
    issue(designer, order)
    shop.api(f"orders/{order.pk}/release/", {})
    pieces = list(order.pieces.order_by("pk"))
    kits = [(piece.drawing.mark, *Dossier.of(piece).kit.values()) for piece in pieces]
    assert kits == [("К1", 0, 0)] * 2 + [("Р1", bolts / 2, plates / 2)] * 2
    for piece in pieces:
        example_shop.advance(piece, "shipping")
    shipment = shop.api(f"orders/{order.pk}/shipments/", {"pieces": [piece.pk for piece in pieces]})
    listed = " ".join(pdf_text(shop.api(f"shipments/{shipment['id']}/packing-list/")).split())
    assert sum(map(int, re.findall(r"шайбы Р1 (\d+)", listed))) == bolts
    assert sum(map(int, re.findall(r"чертежам Р1 (\d+)", listed))) == plates
    assert not re.search("(шайбы|чертежам) К1", listed)
