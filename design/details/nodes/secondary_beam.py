"""A secondary beam bolted to a fin: one rib of a pair, carried out past the flange."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from design.details.builder import Builder
from design.details.detail import BOLTS, LEGS, Demand, LoadingNode, Options
from design.details.pieces.bolts import Bolts, eccentric_bolt_force
from design.details.pieces.ribs import RibPair
from design.results import Ratio
from gofro.core.formula import let
from gofro.core.i18n import Text
from orders.parts.part import Hole
from orders.parts.solids import Frame

_GAP = 10
_BELOW_FLANGE = 30


class SecondaryBeam(LoadingNode):
    INPUTS = ("beam_web_mm",)

    def options(self) -> Options:
        return {
            "rib_mm": self.plates(8, 30),
            "bolt_rows": range(2, 16),
            "bolt_mm": BOLTS[1:-1],
            "bolt_class": ("5.8", "8.8"),
            "weld_mm": LEGS,
        }

    @property
    def _beam_web(self) -> float:
        return self.spec.beam_web_mm or 6

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "The secondary beam's web is %(thickness)s mm thick (beam_web_mm), of the same steel. "
            "The bolts take the moment of the load about this member's axis, so that it is not twisted.",
            thickness=float(self._beam_web),
        )

    @cached_property
    def bolts(self) -> Bolts:
        return Bolts(self)

    @property
    def _line(self) -> float:
        return self.profile.width / 2 + _GAP + self.bolts.end

    @property
    def _fin_height(self) -> float:
        return (self.sizes["bolt_rows"] - 1) * self.bolts.pitch + 2 * self.bolts.end

    def demands(self) -> Iterator[Demand]:
        bolts, steel, more = self.bolts, self.steel("rib_mm"), ("bolt_rows", "bolt_mm")
        count, thickness = self.given("n_b", self.sizes["bolt_rows"], ""), self.size("rib_mm", "t_r")
        height, reach, hole = (
            self.given("h_p", self._fin_height),
            self.given("e", self._line),
            self.given("d_0", bolts.hole),
        )
        yield Demand(
            "node_fit", Ratio(height + 2 * _BELOW_FLANGE, self.hw, "mm"), "spacing", (), Text("Take a higher web.")
        )
        force = let("V_b", eccentric_bolt_force(self.q, reach, count, self.given("p", bolts.pitch)), "N")
        yield Demand("bolt_shear", Ratio(force, bolts.shear(), "N"), "bolt", ("bolt_rows", "bolt_class", "bolt_mm"))
        on_fin = bolts.bearing(steel, self.sizes["rib_mm"], edge=bolts.end)
        yield Demand("bolt_bearing", Ratio(force, on_fin, "N"), "bolt", ("rib_mm", *more))
        on_beam = bolts.bearing(self.site.fitting_material(self._beam_web), self._beam_web, edge=bolts.end)
        yield Demand("bolt_bearing", Ratio(force, on_beam, "N"), "bolt", more)
        end = self.given("e_1", bolts.end)
        tension_area = let("A_nt", thickness * (end - hole / 2), "mm²")
        shear_area = let("A_nv", thickness * (height - end - (count - 0.5) * hole), "mm²")
        tearing = Ratio(self.q, self.code.block_tearing(steel, tension_area, shear_area), "N")
        yield Demand("block_tearing", tearing, "t_stub", ("rib_mm", "bolt_rows"))
        net = let("h_n", height - count * hole, "mm")
        bending = 6 * self.q * reach / (thickness * net * height) / self.code.normal(steel)
        combined = np.sqrt(bending**2 + (self.q / (thickness * net) / self.code.shear(steel)) ** 2)
        yield Demand("plate_net_section", Ratio(combined), "plate", ("rib_mm", "bolt_rows"))
        yield from RibPair(self, self.site.x).demands(self.load_on_ribs)

    def build(self, builder: Builder) -> None:
        bolts, ribs, thickness = self.bolts, RibPair(self, self.site.x), self.sizes["rib_mm"]
        fin = shapely.box(ribs.outer - 5, -_BELOW_FLANGE - self._fin_height, self._line + bolts.end, -_BELOW_FLANGE)
        levels = (-_BELOW_FLANGE - bolts.end - bolts.pitch * index for index in range(self.sizes["bolt_rows"]))
        holes = [Hole(self._line, y, bolts.hole) for y in levels]
        ribs.build(builder, {1: fin}, holes)
        builder.bolts(Frame.plane("zy", -thickness / 2), holes, bolts.diameter, bolts.grade, thickness + self._beam_web)


KIND = SecondaryBeam
