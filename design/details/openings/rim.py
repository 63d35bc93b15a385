"""A strip bent into a ring."""

import math
from collections.abc import Iterator

import numpy as np

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import Demand, Options
from design.details.pieces.round_hole import RoundHole
from design.details.pieces.welds import web_leg
from gofro.core.i18n import Text
from orders.parts.crests import step_up
from orders.parts.solids import Frame, Prism, disc, polygons

_WELD_ROOM = 20


class Rim(RoundHole):
    LARGEST = 0.25

    @property
    def _usual_thickness(self) -> int:
        return 3 if self.width <= 0.25 * self.web.height else 5

    @property
    def _wave(self) -> float:
        return self.web.depth + self.web.thickness

    def options(self) -> Options:
        return {
            "rim_mm": (self._usual_thickness,),
            "rim_width_mm": (step_up(max(self.width / 4 + 1, self._wave + _WELD_ROOM)),),
        }

    def demands(self) -> Iterator[Demand]:
        yield from super().demands()
        breadth = np.maximum(self.d / 4, self.given("a_w", self._wave)) / self.size("rim_width_mm", "b_r")
        yield Demand("opening_rim", Ratio(breadth), "opening", ("rim_width_mm",))
        if self.sizes["rim_mm"] < self._usual_thickness:
            thin = Ratio(self.given("t_min", self._usual_thickness), self.size("rim_mm", "t_r"), "mm")
            yield Demand("opening_rim", thin, "opening", ("rim_mm",))

    @property
    def outer_diameter(self) -> float:
        return self.width + 2 * self.sizes["rim_mm"]

    def build(self, builder: Builder) -> None:
        thickness, breadth = self.sizes["rim_mm"], self.sizes["rim_width_mm"]
        builder.hole_in_web(self.centre, self.outer_diameter)
        builder.fitting.clear_size = self.width, self.width, self.centre
        ring = polygons(disc(0, self.centre, self.outer_diameter) - disc(0, self.centre, self.width))[0]
        blank = math.pi * (self.width + thickness), breadth, thickness
        builder.formed("ring", Text("Ring"), blank, Prism(ring, Frame.plane("xy", -breadth / 2), breadth))
        reach = self.outer_diameter / 2 * math.sqrt(0.5)
        builder.weld((reach, self.centre + reach, self._wave / 2), "Т3", web_leg(self, thickness))


KIND = Rim
