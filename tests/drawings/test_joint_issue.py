"""Joints' sheets, revisions and the paint note on the site."""

import io
import json
import zipfile

import pytest
from django.db import DatabaseError, transaction

from drawings.models import JointSheet
from drawings.outdated import discard_drafts
from gofro.web.models import DiscardedFile
from orders.models import CONFIRMED, Order
from orders.services.quotes import sold_paint
from tests.drawings.reading import open_dxf, texts
from tests.drawings.test_issue import reissue, revise
from tests.factories import fields


def words(content):
    return " ".join(texts(open_dxf(content)))


def set_of(person, order):
    return zipfile.ZipFile(io.BytesIO(person.api(f"orders/{order.pk}/drawing-set/")))


@pytest.fixture
def spliced(designer):
    members = [fields(mark=mark, forces=[{"mx_knm": 200, "q_kn": 50}]) for mark in "AB"]
    joint = {"name": "J", "type": "end_plate", "sides": [{"mark": "A", "x_mm": 6000}, {"mark": "B", "x_mm": 0}]}
    made = designer.api("orders/", {"order": "J", "language": "en", "members": members, "joints": [joint]})
    Order.objects.filter(pk=made["id"]).update(status=CONFIRMED)
    return Order.objects.get(pk=made["id"])


def test_a_joints_sheet_is_drafted_issued_and_superseded_with_its_marks(designer, shop, spliced):
    designer.api(f"orders/{spliced.pk}/draw/", {})
    draft = spliced.joint_sheets.get()
    assert (draft.status, draft.number) == ("draft", 4)
    assert "NOT APPROVED" in words(designer.api(f"joint-sheets/{draft.pk}/file/"))
    assert shop.api(f"joint-sheets/?order_id={spliced.pk}")["count"] == 0
    assert shop.get(f"/drawings/{draft.token}/svg/1/").status_code == 404

    reissue(designer, spliced)
    first = spliced.joint_sheets.get()
    assert DiscardedFile.objects.filter(name=draft.dxf.name).exists()
    assert (first.status, first.number) == ("issued", 4)
    assert first.get_absolute_url() in shop.text(f"/orders/{spliced.pk}/drawings/")
    assert "Joint J" in shop.get(f"/d/{first.token}/", follow=True).content.decode()
    assert shop.api(f"joint-sheets/{first.pk}/file/?type=pdf").startswith(b"%PDF")
    bound = set_of(shop, spliced)
    (listed,) = json.loads(bound.read("manifest.json"))["joints"]
    assert bound.read(listed["sheets"][0]) == shop.api(f"joint-sheets/{first.pk}/file/")
    assert all(f"nc1/{position}.nc1" in bound.namelist() for position in listed["plies"][0])
    assert not any("Repl." in words(bound.read(name)) for name in bound.namelist() if name.startswith("sheets/"))
    with pytest.raises(DatabaseError, match="signed record"), transaction.atomic():
        JointSheet.objects.filter(pk=first.pk).update(name="K")

    revise(designer, spliced, forces=[{"mx_knm": 700, "q_kn": 50}])
    assert shop.api(f"joint-sheets/?order_id={spliced.pk}")["count"] == 0
    assert "Do not build" in shop.text(f"/d/{first.token}/", expect=409)
    reissue(designer, spliced)
    second = shop.get(f"/d/{first.token}/", follow=True).context["sheet"]
    assert (second.number, second.issue, second.revision_number) == (4, 2, 1)
    assert "Bolts: " in words(shop.api(f"joint-sheets/{second.pk}/file/"))
    assert "superseded" in designer.text(first.get_absolute_url())
    assert "Sheets replaced: 2, 3, 4." in words(set_of(shop, spliced).read("sheets/general.dxf"))


def test_a_joint_is_drawn_again_though_one_mark_keeps_its_drawing(designer):
    joints = [
        {
            "name": first + second,
            "type": "end_plate",
            "sides": [{"mark": first, "x_mm": 6000}, {"mark": second, "x_mm": 0}],
        }
        for first, second in ("AB", "BC")
    ]
    made = designer.api("orders/", {"order": "J", "members": [fields(mark=mark) for mark in "ABC"], "joints": joints})
    order = Order.objects.get(pk=made["id"])
    designer.api(f"orders/{order.pk}/draw/", {})
    discard_drafts(order.drawings.exclude(mark="C"))
    assert designer.api(f"orders/{order.pk}/draw/", {})["result"] == {"drawn": 2}
    assert [(sheet.name, sheet.second.mark) for sheet in order.joint_sheets.all()] == [("AB", "B"), ("BC", "C")]
    assert len(json.loads(set_of(designer, order).read("manifest.json"))["joints"]) == 2


def test_each_revision_says_what_changed(designer, canopy):
    Order.objects.filter(pk=canopy.pk).update(language="en")
    revise(designer, canopy, quantity=9)
    reissue(designer, canopy)
    revise(designer, canopy, profile="WTB 1000-300x12")
    reissue(designer, canopy)
    drawing = canopy.drawings.in_force().get(mark="Б1")
    written = words(designer.api(f"drawings/{drawing.pk}/file/"))
    assert (drawing.issue, drawing.revision_number, written.count("Repl.")) == (3, 2, 2)
    for wanted in ("Quantity: 9 instead of 8.", "Profile: WTB 1000-300×12 instead of", "New positions: "):
        assert wanted in written
    assert f"Paint system: {sold_paint(canopy)}." in written and f"{canopy.coating_um} µm" in written


def test_drafts_follow_the_paint(designer, enquiry):
    assert designer.api(f"orders/{enquiry.pk}/draw/", {})["result"] == {"drawn": 2}
    assert designer.api(f"orders/{enquiry.pk}/draw/", {})["result"] == {"drawn": 0}
    Order.objects.filter(pk=enquiry.pk).update(coating_um=115)
    assert designer.api(f"orders/{enquiry.pk}/draw/", {})["result"] == {"drawn": 2}
    assert "115" in words(designer.api(f"drawings/{enquiry.drawings.first().pk}/file/"))
