"""SP 16.13330: as `snip`, with a linear strength check, its own φ, and flat-web girders."""

from design.codes.base import Code
from design.codes.sp16_girder import Sp16Girder
from design.codes.sp16_member import Sp16
from gofro.core.i18n import Text

CODE = Code(Text("СП 16.13330.2017, with φe, ψ and c as in СНиП II-23-81*"), Sp16, Sp16Girder)
