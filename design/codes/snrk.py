"""СНиП РК 5.04-23: as `snip`, with 0.9 of the shear area and both buckling checks on every web."""

from design.codes.base import Code
from design.codes.snip import LaterSnip
from gofro.core.i18n import Text


class Snrk(LaterSnip):
    CLAUSES = {**LaterSnip.CLAUSES, "shear": "СНиП РК 5.04-23"}

    @property
    def checks_web_buckling(self) -> bool:
        return True


CODE = Code(Text("СНиП РК 5.04-23-2002 for the web; СНиП II-23-81* for the member"), Snrk)
