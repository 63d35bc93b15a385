"""A seat on each side, carried by the ribs, for purlins whose top is level with the top flange."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import BOLTS, LEGS, Demand, LoadingNode, Options
from design.details.pieces.bolts import Bolts
from design.details.pieces.ribs import RibPair
from design.details.pieces.welds import fillets
from gofro.core.formula import let
from gofro.core.i18n import Text
from orders.parts.crests import step_up
from orders.parts.part import Hole
from orders.parts.solids import Frame

_SEAT_LENGTH = 120
_GAP = 10
_PURLIN_FLANGE = 10


class PurlinSeat(LoadingNode):
    INPUTS = ("purlin_depth_mm",)

    def options(self) -> Options:
        return {
            "rib_mm": self.plates(6, 30),
            "plate_mm": self.plates(8, 30),
            "depth_mm": range(80, 401, 40),
            "bolt_mm": BOLTS[:3],
            "bolt_class": ("8.8",),
            "weld_mm": LEGS,
        }

    @property
    def _purlin(self) -> float:
        return self.spec.purlin_depth_mm or min(200, self.web.height // 20 * 10)

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "The purlins are %(depth)s mm deep and come from both sides. "
            "Either seat takes the whole load, downwards or upwards.",
            depth=float(self._purlin),
        )

    @cached_property
    def bolts(self) -> Bolts:
        return Bolts(self)

    @cached_property
    def ribs(self) -> RibPair:
        return RibPair(self, self.site.x)

    @property
    def _inner(self) -> float:
        """From the axis to the seat, which clears the flanges and leaves the rib's blank a round width."""
        return self.ribs.root + step_up(self.profile.width / 2 + _GAP - self.ribs.root)

    @property
    def _gauge(self) -> int:
        return self.bolts.gauge(self.sizes["rib_mm"] / 2, 1000)

    def demands(self) -> Iterator[Demand]:
        steel, seat_steel = self.steel("rib_mm"), self.steel("plate_mm")
        rib, seat, depth = (self.size("rib_mm", "t_r"), self.size("plate_mm", "t_p"), self.size("depth_mm", "h_g"))
        length = self.given("l_s", _SEAT_LENGTH)
        needed = Ratio(self.given("h_p", self._purlin) + seat + depth, self.hw, "mm")
        yield Demand("node_fit", needed, "spacing", (), Text("Take a higher web."))
        # Without prying; the seat is made thick enough to stay elastic.
        yield Demand("bolt_tension", Ratio(self.q, 2 * self.bolts.tension(), "N"), "bolt", ("bolt_mm",))
        moment = self.q / 2 * (self.given("g", self._gauge) - rib) / 2
        bending = Ratio(6 * moment / (length * seat**2), self.code.normal(seat_steel), "MPa")
        yield Demand("plate_bending", bending, "statics", ("plate_mm",))
        gap = self.given("a", self._inner - self.ribs.outer)
        sigma = let("σ", 6 * self.q * (gap + length / 2) / (rib * depth**2), "MPa")
        combined = np.sqrt(sigma**2 + 3 * let("τ", self.q / (rib * depth), "MPa") ** 2)
        yield Demand("rib_bending", Ratio(combined, self.code.normal(steel), "MPa"), "plate", ("depth_mm", "rib_mm"))
        leg = self.leg(self.sizes["rib_mm"], self.sizes["plate_mm"], "seat_weld_mm")
        welds = fillets(self, self.q, leg, _SEAT_LENGTH, 2, steel)
        yield Demand("seat_weld", welds, "weld", ("weld_mm", "seat_weld_mm", "rib_mm"))
        yield from self.ribs.demands(self.load_on_ribs)

    def build(self, builder: Builder) -> None:
        bolts, ribs, thickness = self.bolts, self.ribs, self.sizes["plate_mm"]
        level = self.profile.top.thickness - self._purlin - thickness
        inner, half = self._inner, step_up(self._gauge + 2 * bolts.edge) / 2
        outer, foot, root = inner + _SEAT_LENGTH, level - self.sizes["depth_mm"], ribs.outer - 5
        gusset = (root, level), (outer, level), (outer, level - 30), (inner, foot), (root, foot)
        ribs.build(builder, {side: Polygon([(side * z, y) for z, y in gusset]) for side in (1, -1)})
        for side in (1, -1):
            holes = [Hole(u * self._gauge / 2, side * (inner + outer) / 2, bolts.hole) for u in (1, -1)]
            shape = shapely.box(-half, min(side * inner, side * outer), half, max(side * inner, side * outer))
            builder.plate(Text("Seat"), thickness, shape, Frame.plane("xz", level), holes)
            builder.bolts(Frame.plane("xz", level), holes, bolts.diameter, bolts.grade, thickness + _PURLIN_FLANGE)
        leg = self.leg(self.sizes["rib_mm"], thickness, "seat_weld_mm")
        builder.weld((self.sizes["rib_mm"] / 2, level, outer - 10), "Т3", leg)


KIND = PurlinSeat
