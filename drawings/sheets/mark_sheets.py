"""The sheets of one shipping mark, on the smallest format that holds them."""

import math
from collections.abc import Mapping, Sequence

from drawings.paper.figure import Sheet
from drawings.paper.frame import BINDING, FORMATS, MARGIN, TitleBlock, changes_tables, cut_short, frame
from drawings.paper.packing import Measured, Page, on_smallest_format, paginate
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

_MOST_AREA = {"A3": 45_000, "A2": 150_000, "A1": math.inf}  # mm² of figures beside the main view
_DETAIL_HEIGHT = 100
_SECTION_HEIGHT = 90


def mark_sheets(
    mark: ShippingMark,
    positions: Mapping[str, int],
    block: TitleBlock,
    remarks: Sequence[Text] = (),
    coating: Coating | None = None,
) -> list[Sheet]:
    """`remarks` come first in the notes."""
    with use_language(block.language):
        numbers, details = node_details(mark, positions)
        sketches = [Measured(part_sketch(part, positions[part.key])) for part in mark.parts if needs_sketch(part)]
        first_table, *more_tables = map(Measured, parts_tables(mark, positions))
        title = f"{ROLES[mark.member.role]} {mark.mark}"
        paragraphs = mark_notes(mark, remarks, cut_short(block, title), coating or Coating(), numbers)
        column = [Measured(paragraphs), first_table]
        if mark.bolts:
            column.insert(1, Measured(bolts_table(tr("Bolts for one %(mark)s", mark=mark.mark), mark.bolts)))
        camber = [Measured(camber_diagram(mark))] if mark.member.spec.camber_mm else []
        rest = [*map(Measured, changes_tables(block)), *camber, *more_tables, *details, *sketches]
        # The area that the figures cover rules out a format without laying it out.
        area = sum(item.width * item.height for item in (*column, *rest))
        for sheet_format in (name for name, most in _MOST_AREA.items() if area < most):
            scaling = main_scaling(mark, FORMATS[sheet_format][0] - BINDING - MARGIN)
            main = Measured(main_view(mark, scaling, positions, numbers))
            x = plain_place(mark, scaling)
            section = Measured(cross_section(mark, x, positions, section_scale(mark, x, _SECTION_HEIGHT)))
            pages = paginate(sheet_format, [main], column, [section, *rest])
            if pages and (len(pages) == 1 or sheet_format == "A1"):
                pages[1:] = map(on_smallest_format, pages[1:])
                return framed(pages, block, title, scaling.scale)
    raise InputError(Text("Shipping mark %(mark)s does not fit on an A1 sheet.", mark=mark.mark))


def node_details(mark: ShippingMark, positions: Mapping[str, int]) -> tuple[dict[Fitting, NodeNumber], list[Measured]]:
    """Each fitting's number, and a detail per number."""
    numbers = node_numbers(mark)
    details: list[Measured] = []
    for fitting, (number, _) in numbers.items():
        if number > len(details):
            sections = str(2 * number + 1), str(2 * number + 2)
            details.append(Measured(NodeDetail(mark, fitting, positions, _DETAIL_HEIGHT).figure(number, sections)))
    return numbers, details


def framed(pages: Sequence[Page], block: TitleBlock, title: str, scale: float, total: str = "") -> list[Sheet]:
    sheets = []
    for index, page in enumerate(pages, start=1):
        number = block.sheet if len(pages) == 1 else f"{block.sheet}.{index}"
        figure = frame(block, page.format, title, number, total if index == 1 else "")
        figure.put(page.figure())
        sheets.append(Sheet(title, page.format, FORMATS[page.format], scale, block.language, figure.items))
    return sheets
