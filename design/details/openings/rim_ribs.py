"""A ring, and a pair of ribs on each side of it: the code's standard detail."""

from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

import numpy as np

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import Demand, Options
from design.details.openings.rim import Rim
from design.details.pieces.ribs import WIDER_FLANGES, RibPair
from orders.parts.crests import step_up


class RimRibs(Rim):
    LARGEST = 0.5
    RIB_CLEARANCE: ClassVar[int] = 30

    def options(self) -> Options:
        return {**super().options(), "rib_mm": self.plates(6, 30)}

    @cached_property
    def rib_pairs(self) -> list[RibPair]:
        """Their strips run away from the ring."""
        reach = step_up(self.outer_diameter / 2 + self.RIB_CLEARANCE)
        return [RibPair(self, self.site.x + sense * reach, away=sense) for sense in (-1, 1)]

    def demands(self) -> Iterator[Demand]:
        yield from super().demands()
        for ribs in self.rib_pairs:
            outstand = (self.hw / 30 + 40) / self.given("b_h", ribs.outer)
            ratio = Ratio(np.maximum(outstand, ribs.outstand_ratio()))
            yield Demand("opening_ribs", ratio, "opening", ("rib_mm",), WIDER_FLANGES)

    def build(self, builder: Builder) -> None:
        super().build(builder)
        for ribs in self.rib_pairs:
            ribs.build(builder)


KIND = RimRibs
