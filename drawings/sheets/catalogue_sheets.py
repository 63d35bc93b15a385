"""Sheets that the catalogue offers: a profile's section, and a typical node or opening on it."""

from catalog.codes import Basis
from catalog.profiles import SPECIFICATION, Profile
from catalog.steels import SteelBook
from design.checking import check_member
from design.details.member_details import shipping_marks
from design.details.typical import typical_member
from drawings.paper.figure import Sheet
from drawings.paper.frame import TitleBlock
from drawings.paper.packing import Measured, paginate
from drawings.paper.table import notes
from drawings.sheets.main_view import cross_section, section_scale
from drawings.sheets.mark_sheets import framed, mark_sheets
from gofro.core.i18n import Text, tr, use_language
from orders.parts.assembly import add_positions


def section_sheet(profile: Profile, language: str) -> Sheet:
    (mark,) = shipping_marks(check_member(typical_member(profile, None, SteelBook()), Basis()))
    with use_language(language):
        scale = section_scale(mark, 0, 160)
        section = cross_section(mark, profile.web.wave / 4, {}, scale, profile.label)
        remarks = notes([f"{profile.label} {SPECIFICATION}", tr("Sizes are in mm.")])
        pages = paginate("A4", [Measured(section)], [Measured(remarks)], [])
        assert pages
        return framed(pages, TitleBlock(language=language, for_reference=True), profile.label, scale)[0]


def typical_sheet(profile: Profile, kind: str, language: str) -> Sheet:
    mark = shipping_marks(check_member(typical_member(profile, kind, SteelBook()), Basis()))[0]
    remark = Text("A typical detail, for reference. An order's details are sized for its own forces.")
    return mark_sheets(mark, add_positions({}, mark), TitleBlock(language=language, for_reference=True), [remark])[0]
