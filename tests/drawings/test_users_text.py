"""Whatever text Gofro takes, or once took, can be printed and read."""

import io
import re
from xml.etree import ElementTree

import pytest
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

from drawings.drafting import Commission, DrawnSheet, draw, marks_to_draw
from drawings.output import svg
from drawings.paper.figure import Label
from drawings.paper.frame import TitleBlock
from drawings.sheets.general_sheet import MarkSummary, general_sheets
from gofro.core.documents import Document, DocumentTable
from orders.models import Order
from orders.parts.assembly import add_positions
from tests.drawings.reading import faults, open_dxf, texts
from tests.factories import checked
from tests.orders.test_order_life import BEAM

CONTROLS = ["\x01", "\x1b", "\x7f", "\x9b", "\u202e", "\uffff"]


def longest(letter, length, tail):
    return letter * (length - len(tail)) + tail


def widest_block(letter):
    customer = f"{longest(letter, 200, '1')}. {longest(letter, 200, '2')}"
    names = {"drawn_by": longest(letter, 150, "3"), "approved_by": longest(letter, 150, "4")}
    return TitleBlock(longest(letter, 40, "5"), customer, longest(letter, 120, "6"), link="http://a/d/1/", **names)


def assert_legible(sheet, *whole):
    document = open_dxf(sheet.dxf)
    assert faults(document) == []
    assert min(text.dxf.width for text in document.modelspace().query("TEXT")) >= 0.599
    written = "".join(texts(document)).replace(" ", "")
    assert [text for text in whole if text.replace(" ", "") not in written] == []


@pytest.mark.parametrize(
    ("letter", "changes"),
    [
        ("Щ", {"length_mm": 600}),
        ("W", {"length_mm": 24000, "quantity": 10_000}),
        ("Ǆ", {"nodes": [{"type": "end_plate", "x_mm": 0}]}),
    ],
)
def test_the_longest_texts_in_the_widest_letters_are_drawn_whole(letter, changes):
    mark, block = marks_to_draw(checked(mark=longest(letter, 40, "7"), **changes))[-1], widest_block(letter)
    sheet = draw(Commission(mark, add_positions({}, mark), block))[0]
    assert_legible(sheet, mark.mark, block.order, block.customer, block.company, block.drawn_by, block.approved_by)


def test_a_general_sheet_tells_long_marks_apart():
    marks = [longest("Щ", 40, f"{number:02}") for number in range(20)]
    steel = [(longest("Ю", 40, "8"), "t10", 100.0)]
    summaries = [MarkSummary(mark, "beam", "WTB 1000-300x16", 1, 6000, 100, 1, steel, [], "2") for mark in marks]
    sheets = [DrawnSheet.of(sheet) for sheet in general_sheets(summaries, widest_block("Щ"), "A code", 20)]
    for sheet in sheets:
        assert_legible(sheet)
    written = "".join(text for sheet in sheets for text in texts(open_dxf(sheet.dxf)))
    assert all(text in written for text in (*marks, steel[0][0]))


@given(st.text(st.characters(max_codepoint=0xA0) | st.sampled_from("\ud800\ufffe\uffff")))
def test_any_text_gives_well_formed_svg(text):
    assert ElementTree.fromstring(svg.items_svg([Label(text, (0, 0))], (0, 0, 9, 9)).encode())[-1].tag.endswith("text")


def test_a_document_keeps_long_words_on_its_page():
    word = "Щ" * 40
    table = DocumentTable(["Mark", "Profile", "Steel", "Sum"], [[word, "WTB 1000-300×16", word, "1000"]], wide=1)
    pdf = Document(
        word, [word * 3, word * 7], [("Site", word * 5 + "\x01")], [table], [word * 9], [("By", word * 3)]
    ).pdf()
    page = PdfReader(io.BytesIO(pdf)).pages[0].extract_text()
    # The title is also in the footer.
    assert page.count("Щ") == 40 * 31
    assert max(map(len, re.findall("Щ+", page))) < 60


@pytest.mark.parametrize("control", CONTROLS)
def test_a_control_character_is_refused_where_it_is_typed(sales, administrator, enquiry, control):
    text, cause = f"Gate{control}2", f"U+{ord(control):04X}, after «Gate»"
    for field in ("site", "customer", "order"):
        assert cause in sales.refused(f"orders/{enquiry.pk}/", {"version": 1, field: text}, 400, method="patch")
    assert cause in sales.text(f"/orders/{enquiry.pk}/edit/", {"site": text}, expect=400)
    assert cause in sales.text(f"/orders/{enquiry.pk}/cancel/", {"reason": text}, expect=400)
    assert cause in sales.refused("customers/", {"name": text}, 400)
    assert cause in administrator.refused("company/", {"address": text}, 400)
    assert cause in administrator.refused("users/1/", {"last_name": text}, 400, method="patch")
    prices = administrator.api("price-lists/current/")
    administrator.refused("price-lists/", {**prices, "name": text}, 400)


def test_sheets_that_were_stored_with_a_control_character_are_shown_and_printed(sales, designer, monkeypatch):
    order = Order.objects.get(pk=sales.api("orders/", {"order": "C", "members": [BEAM]})["id"])
    Order.objects.filter(pk=order.pk).update(site="Gate\x012")
    with monkeypatch.context() as as_released:
        as_released.setattr(svg, "printable", str)
        assert designer.api(f"orders/{order.pk}/draw/", {})["status"] == "done"
    drawing = order.drawings.get()
    assert b"\x01" in drawing.sheets.get().svg.read()
    assert b"\x01" not in drawing.sheets.get().dxf.read()
    assert "Gate 2" in "".join(ElementTree.fromstring(designer.get(file_of(drawing, "svg")).content).itertext())
    for url in (file_of(drawing, "pdf"), reverse("set_pdf", args=[order.pk])):
        assert "Gate 2" in PdfReader(io.BytesIO(designer.get(url).getvalue())).pages[0].extract_text()
    sales.api(f"orders/{order.pk}/", {"version": 1, "coating_um": 100}, "patch")


def file_of(drawing, kind):
    return reverse("drawing_file", args=[drawing.token, kind, 1])
