"""The erector's sheet of one joint: assembled, with its marks, bolts, loose plates and notes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from catalog.steels import grade_label
from drawings.paper.figure import Figure, Sheet
from drawings.paper.frame import TitleBlock, changes_tables, cut_short
from drawings.paper.packing import Measured, paginate
from drawings.paper.table import notes, table
from drawings.sheets.captions import kilograms
from drawings.sheets.joint_view import JointDetail
from drawings.sheets.mark_sheets import framed
from drawings.sheets.schedules import bolts_table
from drawings.sheets.site_notes import bolt_notes, is_for_the_shop, needs_strong_electrodes, weld_notes
from gofro.core.errors import InputError
from gofro.core.i18n import Text, tr, use_language
from orders.kinds import ROLES
from orders.parts.assembled import AssembledJoint

# Each format, with the size that the elevation may take on it.
_LAYOUTS = (("A3", (150, 200)), ("A3", (125, 135)), ("A2", (220, 220)), ("A2", (150, 150)), ("A1", (250, 250)))


@dataclass(frozen=True)
class JointSummary:
    """What the general sheet and the manifest need. Bolts and loose parts are of one joint; parts are positions."""

    name: str
    type: str
    count: int
    marks: list[str]
    bolts: list[tuple[str, str, int]]
    plies: list[list[int]]
    loose: list[int]
    ships_with: list[str]
    sheet: str

    @classmethod
    def of(cls, joint: AssembledJoint, positions: Mapping[str, int], sheet: str) -> "JointSummary":
        plies = {tuple(sorted(positions[placed.body.part.key] for placed in pair)) for pair in joint.plies}
        return cls(
            joint.name,
            joint.type,
            joint.count,
            [mark.mark for mark in joint.marks],
            [(*bolt, count) for bolt, count in sorted(joint.bolt_list.items())],
            sorted(map(list, plies)),
            sorted(positions[body.part.key] for _, body in joint.bodies if body.loose),
            joint.ships_with,
            sheet,
        )

    @property
    def bolt_count(self) -> int:
        return sum(count for _, _, count in self.bolts)

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def joint_sheet(
    joint: AssembledJoint,
    positions: Mapping[str, int],
    block: TitleBlock,
    mark_sheets: Sequence[str],
    remarks: Sequence[Text] = (),
) -> Sheet:
    """`mark_sheets` are the numbers of its two marks' sheets. `remarks` come first in the notes."""
    with use_language(block.language):
        title = tr("Joint %(name)s", name=joint.name)
        paragraphs = [*dict.fromkeys(map(str, remarks)), *_notes(joint), *cut_short(block, title)]
        tables = [_loose_table(joint, positions)] if any(body.loose for _, body in joint.bodies) else []
        if joint.bolts:
            tables.append(bolts_table(tr("Bolts for one joint"), joint.bolt_list))
        tables += [_marks_table(joint, mark_sheets), *changes_tables(block)[-1:]]
        column = [Measured(figure) for figure in (notes(paragraphs), *tables)]
        for sheet_format, room in _LAYOUTS:
            detail = JointDetail(joint, positions, room)
            views = [Measured(figure) for figure in detail.figures()]
            for stacked in (len(column), 1):
                if pages := paginate(sheet_format, [*views, *column[stacked:]], column[:stacked], []):
                    return framed(pages, block, title, detail.scaling.scale)[0]
    raise InputError(Text("Joint %(name)s does not fit on an A1 sheet.", name=joint.name))


def _marks_table(joint: AssembledJoint, sheets: Sequence[str]) -> Figure:
    columns = [(tr("Mark"), 30, 0.5), (tr("Description"), 111, 0), (tr("Mass each, kg"), 26, 1), (tr("Sheet"), 18, 0.5)]
    rows = {
        (mark.mark, f"{ROLES[mark.member.role]} {mark.member.section.label}", kilograms(mark.mass_kg), sheet): None
        for mark, sheet in zip(joint.marks, sheets, strict=True)
    }
    return table(tr("Marks that meet"), columns, list(rows))


def _loose_table(joint: AssembledJoint, positions: Mapping[str, int]) -> Figure:
    columns = [
        (tr("Pos."), 12, 0.5),
        (tr("Qty"), 12, 0.5),
        (tr("Section"), 28, 0.5),
        (tr("Length"), 18, 1),
        (tr("Steel"), 28, 0.5),
        (tr("Remark"), 55, 0),
        (tr("Ships with"), 32, 0.5),
    ]
    loose = Counter((body.part, joint.marks[side].mark) for side, body in joint.bodies if body.loose)
    rows = [
        [
            str(positions[part.key]),
            str(count),
            part.section,
            str(round(part.length)),
            grade_label(part.steel),
            str(part.name),
            mark,
        ]
        for (part, mark), count in loose.items()
    ]
    return table(tr("Loose parts for one joint"), columns, sorted(rows, key=lambda row: int(row[0])))


def _notes(joint: AssembledJoint) -> list[str]:
    paragraphs = []
    pairs = zip(joint.marks, joint.fittings, strict=True)
    carriers = [mark.mark for mark, fitting in pairs if any(bolt.supplied for bolt in fitting.bolts)]
    if len(carriers) == 2:
        paragraphs.append(tr("Each of the two pieces ships with its share of the bolts."))
    elif carriers:
        paragraphs.append(tr("The bolts ship with %(mark)s.", mark=carriers[0]))
    paragraphs += bolt_notes(joint.bolts)
    own = (note for fitting in joint.fittings for note in fitting.notes)
    paragraphs += dict.fromkeys(str(note) for note in own if not is_for_the_shop(note))
    site_welds = [weld for fitting in joint.fittings for weld in fitting.welds if weld.on_site]
    paragraphs += weld_notes(site_welds, any(map(needs_strong_electrodes, joint.marks)))
    if site_welds:
        paragraphs.append(tr("The welder puts a stamp beside each site weld. Clean the welds and restore the coating."))
    paragraphs.append(tr("Sizes are in mm. Shop welds and parts are on the marks' own sheets."))
    return paragraphs
