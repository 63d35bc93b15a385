import pytest
from fontTools.ttLib import TTFont
from hypothesis import assume, given, settings

from catalog.marking import parse_mark
from design.details.member_details import shipping_marks
from drawings.output.dxf import sheet_dxf
from drawings.output.svg import sheet_svg
from drawings.paper.dimensioning import Ruler, spread
from drawings.paper.figure import Figure
from drawings.paper.frame import TitleBlock
from drawings.sheets.catalogue_sheets import section_sheet, typical_sheet
from drawings.sheets.mark_sheets import mark_sheets
from gofro.core.fonts import FONT_FILE, font_dir
from orders.kinds import NODE_TYPES, REINFORCEMENTS
from orders.parts.assembly import add_positions
from tests.design.test_details import detailed_member
from tests.drawings.reading import dimension_values, faults, open_dxf, texts
from tests.factories import checked


def sheets_of(result, **block):
    mark = shipping_marks(result)[0]
    return mark_sheets(mark, add_positions({}, mark), TitleBlock(**block))


def drawn(result, **block):
    return [open_dxf(sheet_dxf(sheet)) for sheet in sheets_of(result, **block)]


def test_a_plain_beam():
    (document,) = drawn(checked(), order="77", language="en")
    assert (document.dxfversion, document.header["$INSUNITS"]) == ("AC1024", 4)
    assert set(dimension_values(document)) == {6000, 1032, 1000, 300, 40, 16}
    assert {"77-KMD", "Beam Б1", "—300×16", "—1000×2.5", "6890", "593.3", "NOT APPROVED"} <= set(texts(document))
    assert faults(document) == []
    assert {entity.dxf.layer for entity in document.modelspace()} <= {layer.dxf.name for layer in document.layers}


def test_the_main_view_is_at_full_size_in_model_space():
    (document,) = drawn(checked())
    assert 6000 in [round(dimension.get_measurement()) for dimension in document.modelspace().query("DIMENSION")]


def test_a_long_member_is_broken_and_keeps_its_true_length():
    (document,) = drawn(checked(length_mm=12_000))
    assert 12_000 in dimension_values(document)
    assert max(dimension.get_measurement() for dimension in document.modelspace().query("DIMENSION")) < 9000


def test_only_an_unapproved_sheet_is_stamped():
    assert len(drawn(checked())[0].modelspace().query('*[layer=="STAMP"]')) > 5
    (approved,) = drawn(checked(), approved_by="designer", date="01.02.26", revision=1, link="https://example.com/d/1/")
    assert not approved.modelspace().query('*[layer=="STAMP"]')
    assert {"designer", "Утв.", "Кол.уч."} <= set(texts(approved))


@pytest.mark.parametrize(
    ("changes", "sizes"),
    [
        ({"hw_end_mm": 500}, {1000, 1032, 500, 532}),
        ({"profile": "WTB 1000-300x16/250x12"}, {300, 250, 1028}),
        ({"flange_changes": [{"x_mm": 2000, "bf_mm": 200, "tf_mm": 12}]}, {2000, 4000}),
        (
            {
                "web_covers": [{"from_mm": 0, "to_mm": 900, "thickness_mm": 4}],
                "nodes": [{"type": "support", "x_mm": 0}],
            },
            {6000},
        ),
        (
            {
                "web_steel": "С245",
                "section": {
                    "web": "flat",
                    "hw_mm": 900,
                    "tw_mm": 8,
                    "bf_mm": 300,
                    "tf_mm": 16,
                    "stiffener_spacing_mm": 1500,
                    "stiffener_width_mm": 90,
                    "stiffener_mm": 8,
                    "end_rib_mm": 16,
                    "end_rib_width_mm": 300,
                },
            },
            {900, 6000},
        ),
    ],
)
def test_special_builds(changes, sizes):
    documents = drawn(checked(**changes))
    assert sizes <= set(dimension_values(documents[0]))
    assert [faults(document) for document in documents] == [[]] * len(documents)


@pytest.mark.parametrize("kind", [*NODE_TYPES, *REINFORCEMENTS])
def test_a_typical_detail_of_every_kind(kind):
    document = open_dxf(sheet_dxf(typical_sheet(parse_mark("WTB 625-250x12"), kind, "ru")))
    assert faults(document) == []
    assert any(text.startswith("Узел 1 (1:") for text in texts(document))
    assert 649 in dimension_values(document)


def test_angles_are_sketched_with_their_holes_from_the_heel():
    node = {"type": "secondary_beam", "x_mm": 3000, "on_angles": True, "angle": "100x8", "forces": {"q_kn": 100}}
    (document,) = drawn(checked(forces=[{"q_kn": 100}], nodes=[{**node, "bolt_rows": 4, "bolt_mm": 20}]))
    assert faults(document) == []
    assert {65, 35, 340} <= set(dimension_values(document))
    assert texts(document).count("4 отв. Ø23") == 2


@settings(max_examples=settings().max_examples // 5)
@given(detailed_member())
def test_random_members(member):
    result = checked(**member)
    assume(result.details[0].passed)
    for document in drawn(result, order="2041", customer="Заказчик"):
        assert faults(document) == []
        assert all(value > 0 for value in dimension_values(document))


def test_a_section_from_the_catalogue():
    document = open_dxf(sheet_dxf(section_sheet(parse_mark("WTC 1500-430x30"), "ru")))
    assert set(dimension_values(document)) == {1560, 1500, 430, 43, 30}
    assert faults(document) == []


def test_users_text_stays_text():
    (sheet,) = sheets_of(
        checked(mark=r"%%c\P{\H9;x}^J<b>"), customer="%<\\AcVar>% " + "ООО «Очень длинное имя» " * 8, order="<script>"
    )
    document = open_dxf(sheet_dxf(sheet))
    assert not any(code in text for text in texts(document) for code in ("%%", "%<", "\\P", "\\H", "^J"))
    assert faults(document) == []
    assert "<script>" not in sheet_svg(sheet)


def test_the_font_has_every_glyph():
    assert [char for char in "ЁЭ№Ø×ґєї—–²«»…" if ord(char) not in TTFont(font_dir() / FONT_FILE).getBestCmap()] == []


def test_a_figure_under_its_line_clears_the_next_row():
    figure = Figure()
    ruler = Ruler(figure, lambda x: x / 10, 0)
    ruler.chain([0, 160, 170, 333])
    ruler.chain([0, 333])
    boxes = {dimension.value: dimension.label.box for dimension in figure.items}
    assert boxes[10][1] > boxes[333][3]


def test_spreading_keeps_order_and_moves_no_more_than_it_must():
    assert spread([0, 10, 10, 30], [4, 4, 4, 4]) == [0, 8, 12, 30]
