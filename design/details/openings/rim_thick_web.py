"""A ring, with a second corrugated sheet nested on the web around it."""

from collections.abc import Iterator
from dataclasses import replace

import shapely

from design.details.builder import Builder
from design.details.openings.rim import Rim
from design.details.openings.rim_lip_ribs import PATENTED
from design.details.pieces.welds import web_leg
from gofro.core.i18n import Text
from orders.parts.assembly import Body
from orders.parts.beam import web_body
from orders.parts.crests import past_a_crest, step_down, step_up

_PAST_THE_RING = 100
_SHORT_OF_FLANGE = 15


class RimThickWeb(Rim):
    LARGEST = 0.5

    def warnings(self) -> Iterator[Text]:
        yield from super().warnings()
        yield PATENTED

    def build(self, builder: Builder) -> None:
        super().build(builder)
        length = step_up(self.outer_diameter + 2 * _PAST_THE_RING)
        height = step_down(-max(builder.bottom(-length / 2), builder.bottom(length / 2)) - 2 * _SHORT_OF_FLANGE)
        foot = -_SHORT_OF_FLANGE - height

        def sheet(length: float) -> Body:
            shape = shapely.box(self.site.x - length / 2, foot, self.site.x + length / 2, -_SHORT_OF_FLANGE)
            return web_body(self.site.member, shape, builder.fitting.web_holes, Text("Doubling sheet"))

        # The blank is a wave longer, so that it nests in any phase.
        builder.fitting.bodies.append(replace(sheet(length), part=sheet(past_a_crest(self.web, length)).part))
        builder.weld((length / 2, 0.8 * foot, self.web.depth / 2), "Н1", web_leg(self, self.web.thickness))
        builder.note(
            Text(
                "The doubling sheet is cut long. Nest it in the wave, trim it to %(length)s mm about the opening, "
                "and only then cut its hole.",
                length=length,
            )
        )


KIND = RimThickWeb
