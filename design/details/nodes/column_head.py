"""A cap plate on two ribs beside the web, which carry the load across to the flanges."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from design.checks import Gap, Ratio
from design.details.builder import Builder
from design.details.detail import LEGS, Demand, Node, Options
from design.details.pieces.bolts import Bolts
from design.details.pieces.covers import build_covers, cover_demands, cover_options, web_face
from design.details.pieces.welds import fillets, side_run
from design.details.site import Loads
from gofro.core.formula import let
from gofro.core.i18n import Text
from orders.parts.part import Hole
from orders.parts.solids import Frame

_OVERHANG = 15


class ColumnHead(Node):
    INPUTS = ("bearing_mm",)

    def options(self) -> Options:
        return {
            "plate_mm": self.plates(20),
            "depth_mm": range(200, 1001, 50),
            **cover_options(self, least=6, most=30),
            "bolt_mm": (20, 24, 30),
            "bolt_class": ("8.8",),
            "weld_mm": LEGS,
        }

    @property
    def _bearing(self) -> float:
        return self.spec.bearing_mm or 40

    @cached_property
    def loads(self) -> Loads:
        """The head is pinned: a moment that has no place is taken to act elsewhere."""
        return self.site.hinge_loads()

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "The head is pinned. The load stands at its middle, over %(length)s mm, on planed ribs.",
            length=float(self._bearing),
        )

    def gaps(self) -> Iterator[Gap]:
        if np.any(self.loads.n > 0):
            yield Gap(Text("Uplift through the cap plate."))

    def demands(self) -> Iterator[Demand]:
        yield from self.pinned(Text("A column head is pinned. Use an end plate or a knee."))
        force, steel, bolts = self.given("N", abs(self.loads.n), "N"), self.steel("cover_mm"), Bolts(self)
        rib, depth, ribs = (self.size("cover_mm", "t_r"), self.size("depth_mm", "h_r"), ("depth_mm", "cover_mm"))
        length = let("l_ef", self.given("b", self._bearing) + 2 * self.size("plate_mm", "t_p"), "mm")
        bearing = Ratio(force / (2 * rib * length), self.code.end_bearing(steel), "MPa")
        yield Demand("rib_bearing", bearing, "plate", ("cover_mm", "plate_mm"), Text("Spread the load."))
        within = Ratio(self.given("b", self._bearing), self.hw, "mm")
        yield Demand("node_fit", within, "statics", (), Text("The load must bear between the flanges."))
        tau = let("τ", 1.5 * force / (4 * rib * depth), "MPa")
        yield Demand("rib_shear", Ratio(tau, self.code.shear(steel), "MPa"), "plate", ribs)
        sigma = 6 * (force * self.hw / 4) / (2 * rib * depth**2)
        yield Demand("rib_bending", Ratio(sigma, self.code.normal(steel), "MPa"), "plate", ribs)
        slenderness = np.minimum(depth, self.hw) / rib * np.sqrt(self.given("R_y", steel.strength, "MPa") / self.code.e)
        yield Demand("rib_outstand", Ratio(slenderness, 1.6), "statics", ("cover_mm",))
        leg = self.leg(
            self.sizes["cover_mm"], min(self.profile.top.thickness, self.profile.bottom.thickness), "rib_weld_mm"
        )
        welds = fillets(self, force, leg, side_run(self.sizes["depth_mm"], leg), 4, steel, self.flange_steel)
        yield Demand("rib_weld", welds, "weld", ("weld_mm", "rib_weld_mm", *ribs))
        resistance = 4 * np.minimum(bolts.shear(), bolts.bearing(self.steel("plate_mm"), self.sizes["plate_mm"]))
        yield Demand("bolt_shear", Ratio(self.q, resistance, "N"), "bolt", ("bolt_mm",))
        yield from cover_demands(self, self.q, "plate_mm")

    def build(self, builder: Builder) -> None:
        thickness, bolts = self.sizes["plate_mm"], Bolts(self)
        gauge = bolts.gauge(web_face(self), self.profile.width + 2 * _OVERHANG)
        half = max(self.profile.width / 2 + _OVERHANG, gauge / 2 + bolts.edge)
        reach = bolts.pitch if self.web.height > 2 * bolts.pitch + 4 * bolts.wrench else bolts.pitch / 2
        holes = [Hole(z * gauge / 2, builder.bottom() / 2 + y * reach, bolts.hole) for y in (1, -1) for z in (1, -1)]
        lower = builder.bottom() - self.profile.bottom.thickness - _OVERHANG
        shape = shapely.box(-half, lower, half, self.profile.top.thickness + _OVERHANG)
        builder.plate(Text("Cap plate"), thickness, shape, Frame.plane("zy", 0), holes)
        builder.bolts(Frame.plane("zy", -thickness), holes, bolts.diameter, bolts.grade, 2 * thickness)
        builder.end_flanges_at(thickness, thickness)
        builder.cut_web(shapely.box(-1, -1e4, thickness, 1))
        build_covers(self, builder, thickness, "plate_mm", length=self.sizes["depth_mm"], name=Text("Rib"))
        thinner = min(self.profile.top.thickness, self.profile.bottom.thickness)
        builder.weld(
            (thickness + self.sizes["depth_mm"] / 2, 0, web_face(self)),
            "Т1",
            self.leg(self.sizes["cover_mm"], thinner, "rib_weld_mm"),
        )
        builder.note(Text("Plane the ribs' upper edges to bear on the cap plate."))


KIND = ColumnHead
