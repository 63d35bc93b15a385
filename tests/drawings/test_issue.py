import io
import zipfile
from datetime import timedelta

from django.core.files.storage import default_storage
from django.utils import timezone

from drawings.models import Sheet
from gofro.web.models import DiscardedFile
from tests.orders.test_order_life import first_member


def revise(designer, order, **change):
    url, member = first_member(designer, order)
    designer.api(url, {**member, **change}, "put")


def reissue(designer, order):
    designer.api(f"orders/{order.pk}/check/", {})
    designer.api(f"orders/{order.pk}/approve/", {})
    return designer.api(f"orders/{order.pk}/draw/", {"issue": True})["result"]["drawn"]


def test_drafts_are_hidden_from_the_shop(designer, shop, enquiry):
    assert "this needs" in designer.refused(f"orders/{enquiry.pk}/draw/", {"issue": True})
    assert designer.api(f"orders/{enquiry.pk}/draw/", {})["result"] == {"drawn": 2}
    draft = enquiry.drawings.first()
    assert "NOT APPROVED" in designer.api(f"drawings/{draft.pk}/file/").decode()
    assert shop.api(f"drawings/?order_id={enquiry.pk}")["count"] == 0
    for url in (
        f"/drawings/{draft.token}/",
        f"/drawings/{draft.token}/svg/1/",
        f"/orders/{enquiry.pk}/drawings.zip",
        f"/d/{draft.token}/",
    ):
        assert shop.get(url, follow=True).status_code in (404, 409)


def test_the_files_of_replaced_drafts_go_a_day_later_and_issued_ones_never(designer, enquiry, canopy):
    def files(order):
        sheets = Sheet.objects.filter(drawing__order=order).values_list("dxf", "svg")
        return {name for row in (*sheets, *order.drawing_sets.values_list("pdf", "zip")) for name in row}

    issued = files(canopy)
    designer.api(f"orders/{enquiry.pk}/draw/", {})
    before = files(enquiry)
    for order in (enquiry, canopy):
        revise(designer, order, quantity=9)
        designer.api(f"orders/{order.pk}/draw/", {})
    replaced = before - files(enquiry)
    assert {name.rpartition(".")[2] for name in replaced} == {"dxf", "svg", "pdf", "zip"}
    assert all(map(default_storage.exists, replaced))

    DiscardedFile.objects.update(created_at=timezone.now() - timedelta(hours=25))
    designer.api(f"orders/{enquiry.pk}/draw/", {})
    assert not any(map(default_storage.exists, replaced))
    assert all(map(default_storage.exists, issued | files(enquiry) | files(canopy)))


def test_a_change_supersedes_only_its_own_mark(designer, shop, canopy):
    old = canopy.drawings.get(mark="Б1")
    revise(designer, canopy, profile="WTB 1000-300x12")
    assert [one["mark"] for one in shop.api("drawings/")["results"]] == ["Б2"]
    assert "Do not build" in shop.text(f"/d/{old.token}/", expect=409)
    assert reissue(designer, canopy) == 1
    page = shop.get(f"/d/{old.token}/", follow=True)
    assert "superseded" in page.content.decode()
    assert page.context["drawing"].issue == 2
    names = zipfile.ZipFile(io.BytesIO(shop.api(f"orders/{canopy.pk}/drawing-set/"))).namelist()
    assert "manifest.json" in names and any(name.endswith(".nc1") for name in names)


def test_a_new_release_keeps_unchanged_pieces_and_withdraws_changed_ones(designer, shop, canopy):
    revise(designer, canopy, quantity=9)
    reissue(designer, canopy)
    done = shop.api(f"orders/{canopy.pk}/release/", {})
    assert {name: len(serials) for name, serials in done.items()} == {"new": 1, "kept": 6, "withdrawn": 0}
    revise(designer, canopy, profile="WTB 1000-300x12")
    assert "2038-003" in designer.text(f"/members/{canopy.members.first().pk}/edit/")
    reissue(designer, canopy)
    done = shop.api(f"orders/{canopy.pk}/release/", {})
    assert {name: len(serials) for name, serials in done.items()} == {"new": 7, "kept": 0, "withdrawn": 7}


def test_a_sheet_that_was_changed_on_disk_is_refused(shop, canopy):
    sheet = canopy.drawings.first().sheets.first()
    with default_storage.open(sheet.dxf.name, "r+b") as file:
        first = file.read(1)
        try:
            file.seek(0), file.write(b"!"), file.flush()
            assert "not the one that was issued" in shop.refused(f"drawings/{sheet.drawing_id}/file/", None)
        finally:
            file.seek(0), file.write(first)
