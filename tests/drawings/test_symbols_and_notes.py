from dataclasses import replace

import numpy as np
import pytest

from design.details.member_details import shipping_marks
from drawings.output.dxf import sheet_dxf
from drawings.paper.dimensioning import leaders_beside
from drawings.paper.figure import Figure, Label
from drawings.paper.frame import Change, TitleBlock
from drawings.sheets.captions import weld_caption
from drawings.sheets.coating import Coating
from drawings.sheets.likeness import node_numbers
from drawings.sheets.mark_sheets import mark_sheets
from drawings.sheets.site_notes import bolt_notes
from gofro.core.i18n import Text
from orders.parts.assembly import Bolt, Weld, add_positions
from orders.parts.solids import Frame
from production.quality.judging import coating_faults
from tests.drawings.reading import faults, open_dxf, texts
from tests.factories import checked

SUPPORTS = [{"type": "support", "x_mm": x} for x in (0, 12_000)]


def seat(x, **more):
    return {"type": "purlin_seat", "x_mm": x, "forces": {"q_kn": 19}, **more}


def mark_with(nodes, **changes):
    (mark,) = shipping_marks(checked(length_mm=12_000, nodes=nodes, **changes))
    return mark


def sheets_of(mark, coating=None, **block):
    return mark_sheets(mark, add_positions({}, mark), TitleBlock(language="en", **block), (), coating)


def words_of(sheet):
    return " ".join(item.text for item in sheet.items if isinstance(item, Label))


def test_eight_like_seats_and_two_supports_take_one_sheet():
    (sheet,) = sheets_of(mark_with([*SUPPORTS, *(seat(1100 + 1400 * index) for index in range(8))], camber_mm=30))
    document = open_dxf(sheet_dxf(sheet))
    written = texts(document)
    assert faults(document) == []
    assert [written.count(name) for name in ("Node 1", "Node 1m", "Node 2")] == [1, 1, 8]
    assert sum(text.startswith("Node ") and "(1:" in text for text in written) == 2
    rings = document.modelspace().query('LWPOLYLINE[layer=="NODES"]')
    assert len(rings) == 10 and all(ring.closed for ring in rings)
    for wanted in ("mirror image", "stamp", "300 N", "galvanised", "drill the mating steel", "Camber diagram"):
        assert wanted in words_of(sheet)


def test_nodes_of_the_same_parts_in_other_places_are_drawn_apart():
    mark = mark_with([seat(3000), seat(6000)])
    first, second = mark.fittings
    assert [node.number for node in node_numbers(mark).values()] == [1, 1]
    for fitting, side in ((first, 1), (second, -1)):
        fitting.bodies = [body for body in fitting.bodies if not body.holes or body.solid.corners[0, 2] * side > 0]
    assert [node.number for node in node_numbers(mark).values()] == [1, 2]


@pytest.mark.parametrize(
    ("weld", "words", "corners"),
    [
        (Weld(np.zeros(3), "Т3", 6), ["ГОСТ 14771-76-Т3-", "6"], [4]),
        (Weld(np.zeros(3), "Н1", 8, on_site=True), ["ГОСТ 5264-80-Н1-", "8"], [3, 4]),
        (Weld(np.zeros(3), "С15"), ["ГОСТ 14771-76-С15"], []),
    ],
)
def test_a_weld_has_a_triangle_before_its_leg_and_a_mark_if_made_on_site(weld, words, corners):
    figure = Figure()
    leaders_beside(figure, [((0, 0), weld_caption(weld), False)], 10)
    labels = [item for item in figure.items if isinstance(item, Label)]
    signs = [item for item in figure.items if item.layer == "WELDS"]
    assert [label.text for label in labels] == words
    assert [len(sign.points) for sign in signs] == corners
    if weld.leg:
        assert labels[0].box[2] < signs[-1].box[0] < signs[-1].box[2] < labels[1].box[0]
    if weld.on_site:
        assert signs[0].points[0] == (10, 4)


def test_the_paint_note():
    mark = mark_with([])
    sold = words_of(sheets_of(mark, Coating("ГФ-021 + ПФ-115", 100, "mild"))[0])
    assert all(words in sold for words in ("grade 2", "ГФ-021 + ПФ-115", "100 µm", "class VI "))
    unknown = words_of(sheets_of(mark)[0])
    assert all(words in unknown for words in ("as the contract", "60–120", "class V "))
    assert "primer alone" in Coating(primer_only=True).note


@pytest.mark.parametrize(
    ("environment", "numeral", "finish"), [("medium", "V", 5), ("mild", "VI", 6), ("non_aggressive", "VII", 7)]
)
def test_the_finish_on_the_sheet_is_the_roughest_that_inspection_passes(environment, numeral, finish):
    assert f"class {numeral} " in Coating(environment=environment).note
    assert [bool(coating_faults([80], 80, 2, finish + worse, environment, False, False)) for worse in (0, 1)] == [
        False,
        True,
    ]


def test_preloaded_bolts_are_not_just_tightened():
    snug = Bolt(Frame.at(), 20, "8.8", 30)
    (note,) = bolt_notes([replace(snug, diameter=24, grade="10.9", preload=247_100)])
    assert "M24" in note and "248 kN" in note and "300 N" not in note
    (note,) = bolt_notes([snug, replace(snug, preload=137_000)])
    assert "137 kN" in note and "other bolts" in note
    assert bolt_notes([]) == []


def test_only_later_issues_have_revisions():
    mark, signed = mark_with([]), {"approved_by": "designer", "date": "01.02.26"}
    first = words_of(sheets_of(mark, revision=1, **signed)[0])
    assert "Repl." not in first and "What changed" not in first and first.count("01.02.26") == 1
    changes = tuple(Change(n, f"0{n}.03.26", "designer", (Text("The paint note changed."),)) for n in range(1, 7))
    (sheet,) = sheets_of(mark, revision=7, changes=changes, **signed)
    later = words_of(sheet)
    assert (later.count("Repl."), later.count("The paint note changed.")) == (4, 6)
    assert (later.count("01.03.26"), later.count("06.03.26")) == (1, 2)
    assert faults(open_dxf(sheet_dxf(sheet))) == []
