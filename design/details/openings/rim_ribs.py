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
from orders.parts.beam import crests


class RimRibs(Rim):
    LARGEST = 0.5
    RIB_CLEARANCE: ClassVar[int] = 30

    def options(self) -> Options:
        return {**super().options(), "rib_mm": self.plates(6, 30)}

    @cached_property
    def rib_pairs(self) -> list[RibPair]:
        """On the nearest crests clear of the ring, so that both pairs are of the same two plates."""
        reach, x = self.outer_diameter / 2 + self.RIB_CLEARANCE, self.site.x
        if self.web.shape == "flat":
            return [RibPair(self, x - reach), RibPair(self, x + reach)]
        span = x - reach - self.web.wave, x + reach + self.web.wave
        peaks = [peak for side in (1, -1) for peak in crests(self.web, self.site.wave_origin(), side, *span)]
        return [
            RibPair(self, max(p for p in peaks if p <= x - reach)),
            RibPair(self, min(p for p in peaks if p >= x + reach)),
        ]

    def demands(self) -> Iterator[Demand]:
        yield from super().demands()
        ribs = self.rib_pairs[0]
        outstand = (self.hw / 30 + 40) / self.given("b_h", ribs.outer)
        yield Demand(
            "opening_ribs", Ratio(np.maximum(outstand, ribs.outstand_ratio())), "opening", ("rib_mm",), WIDER_FLANGES
        )

    def build(self, builder: Builder) -> None:
        super().build(builder)
        for ribs in self.rib_pairs:
            ribs.build(builder)


KIND = RimRibs
