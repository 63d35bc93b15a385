"""The frame, the title block, its QR code and the stamp of a sheet that is not approved."""

import math
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from typing import NamedTuple

import segno

from drawings.paper.figure import Box, Figure, Fill, Label, Line, Point
from drawings.paper.lettering import LARGE, MEDIUM, SMALL, outlines, text_width
from drawings.paper.table import cell, tables
from gofro.core.i18n import Text, tr

FORMATS = {"A4": (210.0, 297.0), "A3": (420.0, 297.0), "A2": (594.0, 420.0), "A1": (841.0, 594.0)}
BINDING, MARGIN = 20.0, 5.0
BLOCK_WIDTH, BLOCK_HEIGHT = 185.0, 55.0
_QR_SIZE = 25.0
_REVISION_ROWS = 4


class Change(NamedTuple):
    """What an issue after the first changed. `number` is 1 for the second issue."""

    number: int
    date: str
    by: str
    what: tuple[Text, ...]


@dataclass(frozen=True)
class TitleBlock:
    """`link` is what the QR code holds. A sheet with no `approved_by` is stamped as not approved.

    `revision` counts issues from 1, and `changes` tell of those after the first.
    """

    order: str = ""
    customer: str = ""
    company: str = ""
    language: str = "ru"
    sheet: str = "1"
    revision: int = 0
    drawn_by: str = ""
    approved_by: str = ""
    date: str = ""
    link: str = ""
    for_reference: bool = False
    changes: tuple[Change, ...] = ()

    @property
    def stamped(self) -> bool:
        return not (self.approved_by or self.for_reference)


def inner_box(size: Point) -> Box:
    return BINDING, MARGIN, size[0] - MARGIN, size[1] - MARGIN


def frame(block: TitleBlock, sheet_format: str, title: str, sheet: str, sheets: str = "") -> Figure:
    figure, size = Figure(), FORMATS[sheet_format]
    figure.rectangle(0, 0, *size, layer="THIN")
    figure.rectangle(*inner_box(size))
    figure.put(_title_block(block, title, sheet, sheets), size[0] - MARGIN - BLOCK_WIDTH, MARGIN)
    figure.add(Label(tr("Format %(name)s", name=sheet_format), (size[0] - 25, 1.2), align=0.5))
    if block.stamped:
        figure.items += _stamp(size, tr("NOT APPROVED"))
    return figure


def _title_block(block: TitleBlock, title: str, sheet: str, sheets: str) -> Figure:
    figure = Figure()
    figure.rectangle(0, 0, BLOCK_WIDTH, BLOCK_HEIGHT)
    for y in range(5, 55, 5):
        figure.line((0, y), (65, y), layer="FRAME" if y in (30, 35) else "THIN")
    for x, foot in ((10, 30), (20, 0), (30, 30), (40, 0), (55, 0), (65, 0)):
        figure.line((x, foot), (x, 55), layer="FRAME")
    edges = (0, 10, 20, 30, 40, 55, 65)
    headings = tr("Rev."), tr("Zones"), tr("Sheet"), tr("Doc. no."), tr("Signed"), tr("Date")
    for index, heading in enumerate(headings):
        cell(figure, heading, (edges[index], 30, edges[index + 1], 35))
    for row, change in enumerate(_changes(block)[-_REVISION_ROWS:]):
        # A sheet is replaced whole, so it has no count of zones.
        for index, text in enumerate((str(change.number), "–", tr("Repl."), "", "", change.date)):
            cell(figure, text, (edges[index], 35 + 5 * row, edges[index + 1], 40 + 5 * row))
    for y, role, name in (
        (25, tr("Drawn"), block.drawn_by),
        (20, tr("Checked"), ""),
        (0, tr("Approved"), block.approved_by),
    ):
        cell(figure, role, (0, y, 20, y + 5), align=0)
        cell(figure, block.date if name else "", (55, y, 65, y + 5))
    text_end = _text_end(block)
    lines = [(65, 45, text_end, 45), (65, 30, 185, 30), (65, 15, 185, 15), (135, 0, 135, 30), (135, 25, 185, 25)]
    for x1, y1, x2, y2 in (*lines, (150, 15, 150, 30), (165, 15, 165, 30), (text_end, 30, text_end, 55)):
        figure.line((x1, y1), (x2, y2), layer="FRAME")
    status = tr("NOT APPROVED") if block.stamped else tr("Steelwork with a corrugated web")
    cell(figure, status, (65, 15, 135, 30), height=MEDIUM)
    _write_names(figure, block, title)
    for left, right, heading, value in (
        (135, 150, tr("Stage"), tr("WD")),
        (150, 165, tr("Sheet"), sheet),
        (165, 185, tr("Sheets"), sheets),
    ):
        cell(figure, heading, (left, 25, right, 30))
        cell(figure, value, (left, 15, right, 25), height=MEDIUM)
    if block.link:
        figure.add(_qr_code(block.link).moved(text_end, 30))
    return figure


def _changes(block: TitleBlock) -> tuple[Change, ...]:
    if block.changes or block.revision < 2:
        return block.changes
    return (Change(block.revision - 1, block.date, block.approved_by, ()),)


def changes_tables(block: TitleBlock) -> list[Figure]:
    """The title block's rows have no room for what changed, so that stands in a table of its own."""
    columns = [(tr("Rev."), 12, 0.5), (tr("What changed"), 128, 0), (tr("Approved"), 27, 0.5), (tr("Date"), 18, 0.5)]
    rows = [[str(c.number), " ".join(map(str, c.what)), c.by, c.date] for c in block.changes]
    return tables(tr("Revisions"), columns, rows, 30)


def _text_end(block: TitleBlock) -> float:
    return BLOCK_WIDTH - _QR_SIZE * bool(block.link)


def _write_names(figure: Figure, block: TitleBlock, title: str) -> list[str]:
    """Fills the cells that hold users' text, and gives a note for each that had to be cut short."""
    number = tr("%(order)s-KMD", order=block.order) if block.order else ""
    cells: list[tuple[str, str, Box, float, float]] = [
        (tr("Order"), number, (65, 45, _text_end(block), 55), LARGE, 0.5),
        (tr("Customer"), block.customer, (65, 30, _text_end(block), 45), MEDIUM, 0.5),
        (tr("Sheet"), title, (65, 0, 135, 15), MEDIUM, 0.5),
        (tr("Maker"), block.company, (135, 0, 185, 15), MEDIUM, 0.5),
        (tr("Drawn"), block.drawn_by, (20, 25, 40, 30), SMALL, 0),
        (tr("Approved"), block.approved_by, (20, 0, 40, 5), SMALL, 0),
    ]
    notes = []
    for name, text, box, height, align in cells:
        if not cell(figure, text, box, align=align, height=height):
            notes.append(f"{name}: {text}")
    return notes


def cut_short(block: TitleBlock, title: str) -> list[str]:
    """For the sheet's notes: in full, whatever the title block has no room for."""
    return _write_names(Figure(), block, title)


def _qr_code(content: str) -> Fill:
    # A fixed mask scans as well as the best one, and takes an eighth of the time to make.
    rows = segno.make_qr(content, error="m", mask=3, encoding="utf-8").matrix
    module = _QR_SIZE / (len(rows) + 6)
    bars: list[tuple[Point, ...]] = []
    for index, row in enumerate(rows):
        top, left = _QR_SIZE - (3 + index) * module, 3 * module
        for dark, run in groupby(row):
            right = left + module * len(list(run))
            if dark:
                bars.append(((left, top), (right, top), (right, top - module), (left, top - module)))
            left = right
    return Fill(tuple(bars), "TEXT")


@cache
def _stamp(size: Point, text: str) -> list[Line]:
    """In outline, so that what lies under it can still be read."""
    turn = math.atan2(size[1], size[0]) * 0.7
    half, cos, sin = text_width(text, 1) / 2, math.cos(turn), math.sin(turn)
    scale = 0.33 * size[0] / (half * cos)

    def place(x: float, y: float) -> Point:
        x, y = (x - half) * scale, (y - 0.5) * scale
        return size[0] / 2 + x * cos - y * sin, size[1] / 2 + x * sin + y * cos

    return [Line(tuple(place(*point) for point in contour), "STAMP") for contour in outlines(text)]
