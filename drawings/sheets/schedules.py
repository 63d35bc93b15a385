"""A shipping mark's parts table and its bolts."""

from collections import Counter
from collections.abc import Mapping

from catalog.steels import grade_label
from drawings.paper.figure import Figure
from drawings.paper.table import table, tables
from drawings.sheets.captions import kilograms
from drawings.sheets.mark_notes import mark_notes as mark_notes
from gofro.core.i18n import tr
from orders.parts.assembly import ShippingMark

ROWS_IN_A_TABLE = 40


def parts_tables(mark: ShippingMark, positions: Mapping[str, int]) -> list[Figure]:
    columns = [
        (tr("Pos."), 11, 0.5),
        (tr("Qty"), 11, 0.5),
        (tr("Section"), 27, 0.5),
        (tr("Length"), 16, 1),
        (tr("Mass each, kg"), 16, 1),
        (tr("Mass total, kg"), 16, 1),
        (tr("Mass of mark, kg"), 18, 1),
        (tr("Steel"), 28, 0.5),
        (tr("Remark"), 42, 0),
    ]
    loose, rows = {body.part for body in mark.bodies if body.loose}, []
    for part, count in sorted(mark.parts.items(), key=lambda pair: positions[pair[0].key]):
        remark = [str(part.name), *[tr("developed")] * (part.form in ("web", "ring")), *[tr("loose")] * (part in loose)]
        sizes = str(positions[part.key]), str(count), part.section, str(round(part.length))
        masses = kilograms(part.mass_kg), kilograms(part.mass_kg * count), ""
        rows.append([*sizes, *masses, grade_label(part.steel), ", ".join(remark)])
    rows.append(["", "", tr("Weld metal, 1 %"), "", "", kilograms(mark.weld_mass_kg), kilograms(mark.mass_kg)])
    title = tr("Parts of one %(mark)s", mark=mark.mark)
    return tables(title, columns, rows, ROWS_IN_A_TABLE)


def bolts_table(title: str, bolts: Counter[tuple[str, str]]) -> Figure:
    columns = [(tr("Bolt"), 30, 0.5), (tr("Class"), 18, 0.5), (tr("Qty"), 18, 0.5), (tr("With each bolt"), 119, 0)]
    kit = tr("a nut, a lock nut and two washers")
    ordered = sorted(bolts, key=lambda bolt: (bolt[0].partition("×")[0], len(bolt[0]), bolt))
    return table(title, columns, [[*bolt, str(bolts[bolt]), kit] for bolt in ordered])
