"""A ring, with a second corrugated sheet nested on the web around it."""

from collections.abc import Iterator

import shapely

from design.details.builder import Builder
from design.details.openings.rim import Rim
from design.details.openings.rim_lip_ribs import PATENTED
from design.details.pieces.welds import web_leg
from gofro.core.i18n import Text
from orders.parts.beam import web_body

_PAST_THE_RING = 100
_SHORT_OF_FLANGE = 15


class RimThickWeb(Rim):
    LARGEST = 0.5

    def warnings(self) -> Iterator[Text]:
        yield from super().warnings()
        yield PATENTED

    def build(self, builder: Builder) -> None:
        super().build(builder)
        reach = self.outer_diameter / 2 + _PAST_THE_RING
        left, right = builder.crest(-reach, 1, -1), builder.crest(reach, 1)
        foot = max(builder.bottom(left), builder.bottom(right)) + _SHORT_OF_FLANGE
        sheet = shapely.box(builder.x(left), foot, builder.x(right), -_SHORT_OF_FLANGE)
        builder.fitting.bodies.append(
            web_body(self.site.member, sheet, builder.fitting.web_holes, Text("Doubling sheet"))
        )
        builder.weld((right, 0.8 * foot, self.web.depth / 2), "Н1", web_leg(self, self.web.thickness))


KIND = RimThickWeb
