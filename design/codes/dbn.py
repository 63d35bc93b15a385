"""ДБН В.2.6-198: the formulas of `sp16`. Its text was not at hand, so only its sections are cited."""

from design.codes.base import Code
from design.codes.snip import FACTORY_METHOD
from design.codes.sp16_member import Sp16
from gofro.core.i18n import Text

_BENDING = Text("ДБН В.2.6-198, members in bending")
_COMPRESSION_WITH_BENDING = Text("ДБН В.2.6-198, axial force with bending")


class Dbn(Sp16):
    CLAUSES = {
        **Sp16.CLAUSES,
        "strength": _COMPRESSION_WITH_BENDING,
        "in_plane": _COMPRESSION_WITH_BENDING,
        "out_of_plane": _COMPRESSION_WITH_BENDING,
        "ltb": _BENDING,
        "shear": _BENDING,
        "flange_outstand": FACTORY_METHOD,
    }


CODE = Code(Text("ДБН В.2.6-198:2014, with φe, ψ and c as in СНиП II-23-81*"), Dbn)
