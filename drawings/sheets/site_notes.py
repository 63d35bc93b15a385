"""What the erector must do, for a shipping mark's sheet and for a joint's."""

import math
from collections.abc import Iterable, Sequence

from drawings.sheets.captions import SITE_WELD_STANDARD
from gofro.core.i18n import Text, tr
from orders.parts.assembly import Bolt, ShippingMark, Weld
from orders.parts.crests import FIT_COVERS, SLIDE_STRIPS, TRIM_STRIPS

# A detail's notes do not say whom they are for. One that is not known to be the shop's reaches the erector.
_FOR_THE_SHOP = (
    FIT_COVERS.message,
    SLIDE_STRIPS.message,
    TRIM_STRIPS.message,
    "Plane ",
    "Test the column's flange",
    "Butt welds are made with",
)


def is_for_the_shop(note: Text) -> bool:
    return note.message.startswith(_FOR_THE_SHOP)


def needs_strong_electrodes(mark: ShippingMark) -> bool:
    book = mark.member.flange_steel.book
    return any(book.tensile(part.steel, part.thickness) >= 430 for part in mark.parts)


def bolt_notes(bolts: Iterable[Bolt]) -> list[str]:
    """A friction joint's own notes give the treatment of its faces."""
    preloads = sorted({(bolt.preload, bolt.diameter, bolt.grade) for bolt in bolts})
    paragraphs = [
        tr(
            "Preload the M%(diameter)s bolts of class %(grade)s in friction joints to %(force)s kN each.",
            diameter=diameter,
            grade=grade,
            force=math.ceil(preload / 1000 - 1e-9),
        )
        for preload, diameter, grade in preloads
        if preload
    ]
    has_snug = any(not preload for preload, _, _ in preloads)
    if paragraphs:
        paragraphs.append(tr("Leave the faces of friction joints unpainted."))
        if has_snug:
            paragraphs.append(tr("The other bolts are galvanised. Tighten them with 300 N on a standard wrench."))
    elif has_snug:
        paragraphs.append(tr("Bolts are galvanised. Tighten them with 300 N on a standard wrench."))
    return [" ".join(paragraphs)] if paragraphs else []


def weld_notes(welds: Sequence[Weld], strong: bool) -> list[str]:
    paragraphs = []
    if any(weld.on_site for weld in welds):
        paragraphs.append(
            tr(
                "Site welds are made by hand to %(standard)s, with %(electrodes)s electrodes.",
                standard=SITE_WELD_STANDARD,
                electrodes="Э50А" if strong else "Э42А, Э46А",
            )
        )
    if any(weld.tested for weld in welds):
        paragraphs.append(
            tr("Welds marked UT have full penetration and are tested ultrasonically over their whole length.")
        )
    return paragraphs
