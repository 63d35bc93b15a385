"""A ring with a lip on each edge, and ribs."""

from collections.abc import Iterator

from design.details.builder import Builder
from design.details.openings.rim_ribs import RimRibs
from gofro.core.i18n import Text
from orders.parts.part import Hole
from orders.parts.solids import Frame, disc

PATENTED = Text("This detail is patented.")
_LIP_WIDTH, _LIP_THICKNESS = 25, 3


class RimLipRibs(RimRibs):
    RIB_CLEARANCE = RimRibs.RIB_CLEARANCE + _LIP_WIDTH

    def warnings(self) -> Iterator[Text]:
        yield from super().warnings()
        yield PATENTED

    def build(self, builder: Builder) -> None:
        super().build(builder)
        edge, hole = self.sizes["rim_width_mm"] / 2, Hole(0, self.centre, self.outer_diameter, "cut")
        shape = disc(0, self.centre, self.outer_diameter + 2 * _LIP_WIDTH)
        for z in (edge - _LIP_THICKNESS, -edge):
            builder.plate(Text("Lip"), _LIP_THICKNESS, shape, Frame.plane("xy", z), [hole])


KIND = RimLipRibs
