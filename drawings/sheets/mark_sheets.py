"""The sheets of one shipping mark, on the smallest format that holds them."""

import math
from collections.abc import Mapping, Sequence
from functools import cache

from drawings.paper.figure import Sheet
from drawings.paper.frame import BINDING, FORMATS, MARGIN, TitleBlock, changes_tables, cut_short, frame
from drawings.paper.packing import Measured, Page, on_smallest_format, paginate
from drawings.projection.scaling import Scaling
from drawings.sheets.camber_view import camber_diagram
from drawings.sheets.coating import Coating
from drawings.sheets.likeness import NodeNumber, node_numbers
from drawings.sheets.main_view import cross_section, main_scaling, main_view, plain_place, section_scale
from drawings.sheets.mark_notes import mark_notes
from drawings.sheets.node_view import NodeDetail
from drawings.sheets.part_view import needs_sketch, part_sketch
from drawings.sheets.schedules import bolts_table, parts_tables
from gofro.core.errors import InputError
from gofro.core.i18n import Text, tr, use_language
from orders.kinds import ROLES
from orders.parts.assembly import Fitting, ShippingMark

_LARGE, _SMALL = 100, 60  # mm on paper that a section or a node's elevation may be high
# Each format in turn, with its details' height and the mm² that figures beside the main view may cover.
_LAYOUTS = (("A3", _LARGE, 45_000), ("A2", _LARGE, 135_000), ("A2", _SMALL, 135_000), ("A1", _LARGE, math.inf))


def mark_sheets(
    mark: ShippingMark,
    positions: Mapping[str, int],
    block: TitleBlock,
    remarks: Sequence[Text] = (),
    coating: Coating | None = None,
) -> list[Sheet]:
    """`remarks` come first in the notes."""
    with use_language(block.language):
        numbers = node_numbers(mark)
        drawn = _nodes_to_draw(mark, positions, numbers)
        sketches = [Measured(part_sketch(part, positions[part.key])) for part in mark.parts if needs_sketch(part)]
        first_table, *more_tables = map(Measured, parts_tables(mark, positions))
        title = f"{ROLES[mark.member.role]} {mark.mark}"
        paragraphs = mark_notes(mark, remarks, cut_short(block, title), coating or Coating(), numbers)
        column = [Measured(paragraphs), first_table]
        if mark.bolts:
            column.insert(1, Measured(bolts_table(tr("Bolts for one %(mark)s", mark=mark.mark), mark.bolts)))
        camber = [Measured(camber_diagram(mark))] if mark.member.spec.camber_mm else []
        tables = [*map(Measured, changes_tables(block)), *camber, *more_tables]

        @cache
        def details(height: float) -> list[Measured]:
            return _details(drawn, height)

        @cache
        def main(sheet_format: str) -> tuple[Scaling, Measured]:
            scaling = main_scaling(mark, FORMATS[sheet_format][0] - BINDING - MARGIN)
            return scaling, Measured(main_view(mark, scaling, positions, numbers))

        for sheet_format, height, most_area in _LAYOUTS:
            # The area that the figures cover rules out a format without laying it out.
            if height == _SMALL and _area([*column, *tables, *details(_LARGE), *sketches]) > 1.3 * most_area:
                continue
            rest = [*tables, *details(height), *sketches]
            if _area([*column, *rest]) > most_area:
                continue
            scaling, elevation = main(sheet_format)
            x = plain_place(mark, scaling)
            section = Measured(cross_section(mark, x, positions, section_scale(mark, x, 0.9 * height)))
            pages = paginate(sheet_format, [elevation], column, [section, *rest])
            if pages and (len(pages) == 1 or sheet_format == "A1"):
                pages[1:] = map(on_smallest_format, pages[1:])
                return framed(pages, block, title, scaling.scale)
    raise InputError(Text("Shipping mark %(mark)s does not fit on an A1 sheet.", mark=mark.mark))


def _area(figures: Sequence[Measured]) -> float:
    return sum(figure.width * figure.height for figure in figures)


def node_details(mark: ShippingMark, positions: Mapping[str, int]) -> tuple[dict[Fitting, int], list[Measured]]:
    """Each fitting's number, and a detail per number."""
    numbers = node_numbers(mark)
    details = _details(_nodes_to_draw(mark, positions, numbers), _LARGE)
    return {fitting: node.number for fitting, node in numbers.items()}, details


def _nodes_to_draw(
    mark: ShippingMark, positions: Mapping[str, int], numbers: Mapping[Fitting, NodeNumber]
) -> list[NodeDetail]:
    """The first with each number, in order."""
    nodes: list[NodeDetail] = []
    for fitting, (number, _) in numbers.items():
        if number > len(nodes):
            nodes.append(NodeDetail(mark, fitting, positions, _LARGE))
    return nodes


def _details(nodes: Sequence[NodeDetail], height: float) -> list[Measured]:
    details = []
    for number, node in enumerate(nodes, start=1):
        node.fit(height)
        details.append(Measured(node.figure(number, (str(2 * number + 1), str(2 * number + 2)))))
    return details


def framed(pages: Sequence[Page], block: TitleBlock, title: str, scale: float, total: str = "") -> list[Sheet]:
    sheets = []
    for index, page in enumerate(pages, start=1):
        number = block.sheet if len(pages) == 1 else f"{block.sheet}.{index}"
        figure = frame(block, page.format, title, number, total if index == 1 else "")
        figure.put(page.figure())
        sheets.append(Sheet(title, page.format, FORMATS[page.format], scale, block.language, figure.items))
    return sheets
