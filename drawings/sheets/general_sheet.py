"""The general sheet of an order: its shipping marks, its joints, its steel and its bolts."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from catalog.profiles import printed_mark
from catalog.steels import grade_label
from drawings.paper.figure import Sheet
from drawings.paper.frame import TitleBlock, changes_tables, cut_short
from drawings.paper.packing import Measured, paginate
from drawings.paper.table import notes, tables
from drawings.sheets.captions import kilograms
from drawings.sheets.coating import Coating
from drawings.sheets.joint_sheet import JointSummary
from drawings.sheets.mark_sheets import framed
from drawings.sheets.schedules import bolts_table
from gofro.core.i18n import local_number, tr, use_language
from orders.kinds import JOINT_TYPES, ROLES
from orders.parts.assembly import WELD_METAL, ShippingMark

_ROWS = 40


@dataclass(frozen=True)
class MarkSummary:
    """What the general sheet needs of a shipping mark. Steel is grade, section and kg; all is for one piece."""

    mark: str
    role: str
    profile: str
    quantity: int
    length: float
    mass_kg: float
    paint_m2: float
    steel: list[tuple[str, str, float]]
    bolts: list[tuple[str, str, int]]
    sheet: str
    nodes: list[tuple[str, int]] | None = None
    """Each one's kind and place. Release 0.1.0 stored neither them nor what follows."""
    coating: str | None = None
    revision: int | None = None

    @classmethod
    def of(cls, mark: ShippingMark, sheet: str, coating: Coating | None = None) -> "MarkSummary":
        steel: dict[tuple[str, str], float] = {}
        for part, count in mark.parts.items():
            size = {"bar": "Ø", "angle": f"L{part.width:g}×"}.get(part.form, "t") + f"{part.thickness:g}"
            steel[part.steel, size] = steel.get((part.steel, size), 0) + count * part.mass_kg
        member = mark.member
        return cls(
            mark.mark,
            member.role,
            member.section.mark,
            member.quantity,
            mark.length,
            mark.mass_kg,
            mark.paint_m2,
            [(*key, mass) for key, mass in steel.items()],
            [(*key, count) for key, count in mark.bolts.items()],
            sheet,
            [(fitting.kind, round(fitting.x - mark.start)) for fitting in mark.fittings],
            coating.key if coating else None,
        )

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def general_sheets(
    marks: Sequence[MarkSummary],
    block: TitleBlock,
    code_title: str,
    other_sheets: int,
    joints: Sequence[JointSummary] = (),
) -> list[Sheet]:
    with use_language(block.language):
        bolts = Counter[tuple[str, str]]()
        for mark in marks:
            bolts.update({(label, grade): count * mark.quantity for label, grade, count in mark.bolts})
        figures = [
            *_marks_tables(marks),
            *_joints_tables(joints),
            *_steel_tables(marks),
            *map(Measured, changes_tables(block)),
        ]
        if bolts:
            figures.append(Measured(bolts_table(tr("Bolts for the order"), bolts)))
        paint = local_number(sum(mark.paint_m2 * mark.quantity for mark in marks), 0)
        remarks = [
            tr("Designed to %(code)s.", code=code_title),
            tr("Masses include 1 percent for weld metal, and no bolts. Area to paint: %(area)s m².", area=paint),
            tr("A part has the same position on every sheet of the order."),
            *[tr("A joint's bolts and loose parts are counted once, with the mark that they ship with.")]
            * bool(joints),
            *cut_short(block, tr("General data")),
        ]
        pages = paginate("A3", [], [Measured(notes(remarks))], figures)
        assert pages
        return framed(pages, block, tr("General data"), 1, str(len(pages) + other_sheets))


def _tables(title: str, columns: Sequence[tuple[str, float, float]], rows: list[list[str]]) -> list[Measured]:
    return [Measured(one) for one in tables(title, columns, rows, _ROWS)]


def _marks_tables(marks: Sequence[MarkSummary]) -> list[Measured]:
    columns = [
        (tr("Mark"), 26, 0.5),
        (tr("Description"), 83, 0),
        (tr("Qty"), 14, 0.5),
        (tr("Mass each, kg"), 22, 1),
        (tr("Mass total, kg"), 26, 1),
        (tr("Sheet"), 14, 0.5),
    ]
    rows = [
        [
            m.mark,
            f"{ROLES[m.role]} {printed_mark(m.profile)}, L = {round(m.length)}",
            str(m.quantity),
            kilograms(m.mass_kg),
            kilograms(m.mass_kg * m.quantity),
            m.sheet,
        ]
        for m in marks
    ]
    total = sum(mark.mass_kg * mark.quantity for mark in marks)
    rows.append(["", tr("Total"), str(sum(mark.quantity for mark in marks)), "", kilograms(total)])
    return _tables(tr("Shipping marks"), columns, rows)


def _joints_tables(joints: Sequence[JointSummary]) -> list[Measured]:
    columns = [
        (tr("Joint"), 34, 0.5),
        (tr("Description"), 67, 0),
        (tr("Qty"), 14, 0.5),
        (tr("Bolts in each"), 22, 0.5),
        (tr("Ships with"), 34, 0.5),
        (tr("Sheet"), 14, 0.5),
    ]
    rows = [
        [
            joint.name,
            f"{JOINT_TYPES[joint.type]}: {' + '.join(joint.marks)}",
            str(joint.count),
            str(joint.bolt_count or "–"),
            ", ".join(joint.ships_with),
            joint.sheet,
        ]
        for joint in joints
    ]
    return _tables(tr("Site joints"), columns, rows)


def _steel_tables(marks: Sequence[MarkSummary]) -> list[Measured]:
    steel: dict[tuple[str, str], float] = {}
    for mark in marks:
        for grade, size, mass in mark.steel:
            steel[grade, size] = steel.get((grade, size), 0) + mass * mark.quantity
    ordered = sorted(steel, key=lambda key: (key[0], key[1][0] != "t", len(key[1].split(".")[0]), key[1]))
    rows = [
        [grade_label(grade), size.replace(".", local_number(0.5)[1]), kilograms(steel[grade, size])]
        for grade, size in ordered
    ]
    total = sum(steel.values())
    rows += [
        [tr("Weld metal, 1 %"), "", kilograms(total * WELD_METAL)],
        [tr("Total"), "", kilograms(total * (1 + WELD_METAL))],
    ]
    return _tables(
        tr("Steel by grade and thickness"),
        [(tr("Steel"), 80, 0), (tr("Section"), 55, 0.5), (tr("Mass, kg"), 50, 1)],
        rows,
    )
