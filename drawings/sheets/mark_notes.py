"""The notes on a shipping mark's sheet."""

from collections.abc import Iterator, Mapping, Sequence

from catalog.profiles import SPECIFICATION
from design.codes.welding import girder_leg
from drawings.paper.figure import Figure
from drawings.paper.table import notes
from drawings.sheets.camber_view import camber_notes
from drawings.sheets.captions import WELD_STANDARD, weld_symbol
from drawings.sheets.coating import Coating
from drawings.sheets.likeness import NodeNumber
from drawings.sheets.part_view import is_sniped_rib
from drawings.sheets.site_notes import bolt_notes, needs_strong_electrodes, weld_notes
from gofro.core.i18n import Text, local_number, tr
from orders.kinds import SITE_SPLICES
from orders.parts.assembly import Fitting, ShippingMark


def mark_notes(
    mark: ShippingMark,
    remarks: Sequence[Text],
    closing: Sequence[str] = (),
    coating: Coating | None = None,
    numbers: Mapping[Fitting, NodeNumber] | None = None,
) -> Figure:
    paragraphs = [*map(str, remarks), *_member_notes(mark), *camber_notes(mark), *_beam_notes(mark)]
    paragraphs += _node_notes(mark, numbers or {})
    paragraphs += _shop_weld_notes(mark)
    paragraphs += map(str, mark.notes)
    paragraphs += weld_notes([weld for f in mark.fittings for weld in f.welds], needs_strong_electrodes(mark))
    paragraphs += bolt_notes(bolt for f in mark.fittings for bolt in f.bolts if bolt.supplied or f.joint)
    paragraphs.append((coating or Coating()).note)
    paragraphs.append(tr("Sizes are in mm. Area to paint: %(area)s m² a piece.", area=local_number(mark.paint_m2, 1)))
    return notes([*paragraphs, *closing])


def _member_notes(mark: ShippingMark) -> list[str]:
    """They name places along the whole member, while a sheet measures from its own mark's end."""
    paragraphs = [str(note) for note in mark.member.drawing_notes]
    if paragraphs and (mark.start or mark.end != mark.member.length):
        where = tr(
            "This mark runs from %(start)s to %(end)s mm of the member; places above are along the whole member.",
            start=local_number(round(mark.start, 1)),
            end=local_number(round(mark.end, 1)),
        )
        paragraphs.append(where)
    return paragraphs


def _node_notes(mark: ShippingMark, numbers: Mapping[Fitting, NodeNumber]) -> Iterator[str]:
    if any(number.mirrored for number in numbers.values()):
        yield tr("A node with the index m is the mirror image of the node with its number.")
    if joints := [f"{number} — {fitting.joint.name}" for fitting, number in numbers.items() if fitting.joint]:
        yield tr("Joints, each shown assembled on a sheet of its own: %(joints)s.", joints="; ".join(joints))
    if lone := dict.fromkeys(
        str(NodeNumber(node.number)) for fitting, node in numbers.items() if _is_lone(mark, fitting)
    ):
        yield tr(
            "%(nodes)s: drill the mating steel to the pattern of holes shown. It is not checked with this member.",
            nodes=", ".join(lone),
        )


def _is_lone(mark: ShippingMark, fitting: Fitting) -> bool:
    """Whether it is bolted to steel that the order does not describe. A member's own splice has both its sides."""
    is_own_splice = fitting.kind in SITE_SPLICES and 0 < fitting.x < mark.member.length
    return bool(fitting.bolts) and not (fitting.joint or is_own_splice)


def _beam_notes(mark: ShippingMark) -> Iterator[str]:
    web, member = mark.member.section.web, mark.member
    if web.letter:
        yield tr("The member is made to %(standard)s; the line welds the web to the flanges.", standard=SPECIFICATION)
    if web.shape != "flat":
        sizes = {"wave": local_number(web.wave), "depth": local_number(web.depth)}
        yield tr("The wave is %(wave)s mm long and %(depth)s mm deep. Its phase is free.", **sizes)
    if member.spec.section and web.shape == "flat":
        yield tr("Flange welds: %(weld)s.", weld=weld_symbol("Т3", girder_leg(member)))


def _shop_weld_notes(mark: ShippingMark) -> Iterator[str]:
    changes = [change for change in mark.member.spec.flange_changes if mark.start < change.x_mm < mark.end]
    if mark.fittings or len(mark.beam) > 3:
        yield tr(
            "Weld to %(standard)s, or by hand with %(electrodes)s electrodes. "
            "Like joints of a node take like welds; other fillets take the node's largest leg and, outside nodes, "
            "the least of СП 16.13330, table 38, but at most 1.2 times the thinner part.",
            standard=WELD_STANDARD,
            electrodes="Э50" if needs_strong_electrodes(mark) else "Э42, Э46",
        )
    yield tr("Clean the welds of slag and spatter. The welder puts a stamp beside each weld made by hand.")
    if any(map(is_sniped_rib, mark.parts)):
        yield tr("Snipe the ribs' corners at the web by 15×15, or by a third of a narrow rib's width.")
    if changes:
        yield tr("Changes of flange are butt-welded with full penetration, and tapered 1:5.")
    for change in changes:
        if change.tested:
            yield tr("Test the butt weld at %(x)s mm (UT).", x=change.x_mm - mark.start)
