"""A panel of the web replaced by a flat plate with the hole, for high shear."""

from collections.abc import Iterator

import numpy as np

from design.checks import Gap, Ratio
from design.details.builder import Builder
from design.details.detail import LEGS, Demand, Opening, Options
from design.details.pieces.bolts import up_to
from design.details.pieces.covers import cover_demands, cover_options
from design.details.pieces.panels import build_diaphragm, build_insert, diaphragm_demand, insert_demands
from design.details.pieces.round_hole import HOLE_IN_A_FLAT_WEB
from gofro.core.formula import let
from gofro.core.i18n import Text
from orders.parts.part import Hole


class FlatInsert(Opening):
    INPUTS = ("offset_mm",)

    def options(self) -> Options:
        return {"insert_mm": self.plates(5, 12), "rib_mm": self.plates(6, 30), **cover_options(self), "weld_mm": LEGS}

    def assumptions(self) -> Iterator[Text]:
        yield Text("The hole is at most 0.7 of the web's height, and bends its tees as a rectangle of 0.45d by 0.9d.")

    def gaps(self) -> Iterator[Gap]:
        if self.web.shape == "flat":
            yield Gap(HOLE_IN_A_FLAT_WEB)

    @property
    def _length(self) -> int:
        return up_to(self.width + 2 * max(100, self.width / 4), 10)

    def demands(self) -> Iterator[Demand]:
        yield from super().demands()
        d, thickness, steel = (self.given("d", self.width), self.size("insert_mm", "t_i"), self.steel("insert_mm"))
        taken = d + 2 * self.given("e", abs(self.spec.offset_mm))
        yield Demand(
            "opening_size", Ratio(taken, 0.7 * self.hw, "mm"), "statics", (), Text("Use a diagonal or a lattice.")
        )
        yield from insert_demands(self, self.q, self._length, hole=self.width)
        # Each tee takes half the shear. Only its stem is counted, and the shallower one.
        stem = let("s", (self.hw - taken + 0.1 * d) / 2, "mm")
        sigma = let("σ", 6 * (self.q / 2) * (0.45 * d / 2) / (thickness * stem**2), "MPa")
        combined = np.sqrt(sigma**2 + 3 * let("τ", self.q / (2 * stem * thickness), "MPa") ** 2)
        yield Demand("opening_vierendeel", Ratio(combined, self.code.normal(steel), "MPa"), "statics", ("insert_mm",))
        yield diaphragm_demand(self)
        yield from cover_demands(self, self.q, "rib_mm")

    def build(self, builder: Builder) -> None:
        half = self._length / 2
        build_insert(self, builder, builder.panel(-half, half), [Hole(0, self.centre, self.width, "cut")])
        builder.fitting.clear_size = self.width, self.width, self.centre
        for sense in (1, -1):
            build_diaphragm(self, builder, sense * half, sense)


KIND = FlatInsert
