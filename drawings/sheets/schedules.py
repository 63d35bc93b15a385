"""A shipping mark's parts table, its bolts and its notes."""

from collections import Counter
from collections.abc import Mapping, Sequence

from catalog.profiles import SPECIFICATION
from catalog.steels import grade_label
from design.codes.welding import girder_leg
from drawings.paper.figure import Figure
from drawings.paper.table import notes, table, tables
from drawings.sheets.camber_view import camber_notes
from drawings.sheets.captions import WELD_STANDARD, kilograms
from drawings.sheets.part_view import is_sniped_rib
from gofro.core.i18n import Text, local_number, tr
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


def _member_notes(mark: ShippingMark) -> list[str]:
    """They name places along the whole member, while a sheet measures from its own mark's end."""
    paragraphs = [str(note) for note in mark.member.drawing_notes]
    if paragraphs and mark.length < mark.member.length:
        where = tr(
            "This mark runs from %(start)s to %(end)s mm of the member; places above are along the whole member.",
            start=local_number(mark.start),
            end=local_number(mark.end),
        )
        paragraphs.append(where)
    return paragraphs


def mark_notes(mark: ShippingMark, remarks: Sequence[Text], closing: Sequence[str] = ()) -> Figure:
    web, member = mark.member.section.web, mark.member
    strong = any(member.flange_steel.book.tensile(part.steel, part.thickness) >= 430 for part in mark.parts)
    paragraphs = [str(remark) for remark in remarks]
    paragraphs += _member_notes(mark)
    paragraphs += camber_notes(mark)
    if web.letter:
        paragraphs.append(
            tr("The member is made to %(standard)s; the line welds the web to the flanges.", standard=SPECIFICATION)
        )
    if web.shape != "flat":
        sizes = {"wave": local_number(web.wave), "depth": local_number(web.depth)}
        paragraphs.append(
            tr("The wave is %(wave)s mm long and %(depth)s mm deep. Keep its phase as in section 1–1.", **sizes)
        )
    if member.spec.section and web.shape == "flat":
        paragraphs.append(tr("Flange welds: %(weld)s.", weld=f"{WELD_STANDARD}-Т3-{local_number(girder_leg(member))}"))
    if mark.fittings or len(mark.beam) > 3:
        paragraphs.append(
            tr(
                "Weld to %(standard)s, or by hand with %(electrodes)s electrodes. "
                "Like joints of a node take like welds; other fillets take the node's largest leg and, outside nodes, "
                "the least of СП 16.13330, table 38, but at most 1.2 times the thinner part.",
                standard=WELD_STANDARD,
                electrodes="Э50" if strong else "Э42, Э46",
            )
        )
    if any(hole.purpose == "plug" for part in mark.parts for hole in part.holes):
        paragraphs.append(tr("Plug-weld the cover plates to the crests through their Ø14 holes."))
    if any(map(is_sniped_rib, mark.parts)):
        paragraphs.append(tr("Snipe the ribs' corners at the web by 15×15, or by a third of a narrow rib's width."))
    if changes := [change for change in member.spec.flange_changes if mark.start < change.x_mm < mark.end]:
        paragraphs.append(tr("Changes of flange are butt-welded with full penetration, and tapered 1:5."))
        paragraphs += [
            tr("Test the butt weld at %(x)s mm (UT).", x=change.x_mm - mark.start)
            for change in changes
            if change.tested
        ]
    paragraphs += dict.fromkeys(str(note) for fitting in mark.fittings for note in fitting.notes)
    if any(weld.tested for fitting in mark.fittings for weld in fitting.welds):
        paragraphs.append(
            tr("Welds marked UT have full penetration and are tested ultrasonically over their whole length.")
        )
    paragraphs.append(tr("Sizes are in mm. Area to paint: %(area)s m² a piece.", area=local_number(mark.paint_m2, 1)))
    return notes([*paragraphs, *closing])
