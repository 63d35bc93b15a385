"""A member's camber, and what its check counts on, reach its sheets."""

import pytest

from drawings.drafting import Commission, draw, marks_to_draw
from drawings.paper.figure import Label
from drawings.paper.frame import TitleBlock
from drawings.sheets.camber_view import camber_diagram
from gofro.core.i18n import Text
from orders.member import Member
from orders.parts.assembly import add_positions
from tests.drawings.reading import dimension_values, faults, open_dxf, texts
from tests.factories import checked

SPLICES = [{"type": "cover_splice", "x_mm": x} for x in (6000, 18000)]
CANTILEVER = {"supports": "cantilever", "loads": [{"type": "uniform", "kn_m": 1, "gamma_f": 1.2}]}


def written(mark, language="en"):
    [sheet, *_] = draw(Commission(mark, add_positions({}, mark), TitleBlock(language=language)))
    document = open_dxf(sheet.dxf)
    assert faults(document) == []
    assert dimension_values(document)
    return " ".join(texts(document))


def ordinates(mark):
    return [float(item.text) for item in camber_diagram(mark).items[:-2] if isinstance(item, Label)]


def test_a_whole_member_has_three_quarters_of_its_camber_at_its_quarters():
    [mark] = marks_to_draw(checked(camber_mm=40))
    assert ordinates(mark) == [0, 30, 40, 30, 0]
    text = written(mark)
    assert "Camber: 40 mm up at the middle" in text and "Camber diagram" in text and "assembled" not in text
    written(mark, "ru")


@pytest.mark.parametrize(("index", "middle", "left", "right"), [(0, 4, 0, 48), (1, 16, 48, 48), (2, 4, 48, 0)])
def test_each_mark_of_a_split_member_has_its_own_share(index, middle, left, right):
    """A stretch of a parabola rises over its chord by the square of its share of the length: 64/16 and 64/4."""
    mark = marks_to_draw(checked(length_mm=24000, nodes=SPLICES, camber_mm=64))[index]
    assert ordinates(mark) == [0, 0.75 * middle, middle, 0.75 * middle, 0]
    text = written(mark)
    assert f"this mark is {middle} mm above" in text
    assert f"left end is {left} mm above the straight axis, and its right end {right} mm" in text


def test_a_cantilever_turns_up_at_its_tip_and_so_lies_under_its_chord():
    [mark] = marks_to_draw(checked(beam=CANTILEVER, camber_mm=32))
    assert ordinates(mark) == [0, -6, -8, -6, 0]
    text = written(mark)
    assert "32 mm up at the free end" in text and "this mark is 8 mm below" in text


def test_a_straight_member_says_nothing_of_camber():
    assert "amber" not in written(marks_to_draw(checked())[0])


def test_what_the_check_counts_on_is_printed_on_every_mark(monkeypatch):
    monkeypatch.setattr(Member, "drawing_notes", (Text("The knee is held sideways."),))
    for mark in marks_to_draw(checked(length_mm=18000)):
        text = written(mark)
        assert "The knee is held sideways." in text
        assert f"This mark runs from {mark.start:g} to {mark.end:g} mm" in text
