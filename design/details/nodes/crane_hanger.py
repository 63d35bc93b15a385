"""A crane runway hung across the bottom flange on four bolts, two each side of a pair of ribs."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from catalog.bolts import BOLT_SIZES
from catalog.runways import RUNWAYS, Runway
from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import BOLTS, LEGS, Demand, LoadingNode, Options
from design.details.pieces.bolts import Bolts, t_stub, tension_demands, yield_line
from design.details.pieces.covers import web_face
from design.details.pieces.ribs import BAR, WIDER_FLANGES, RibPair
from gofro.core.formula import let
from gofro.core.i18n import Text
from orders.parts.part import Hole
from orders.parts.solids import Frame

_ROLLED_EDGE = 1.2  # of a hole's diameter: СП 16.13330, table 40


class CraneHanger(LoadingNode):
    INPUTS = ("runway",)

    def options(self) -> Options:
        return {"rib_mm": self.plates(8, 20), "bolt_mm": BOLTS[:3], "bolt_class": ("8.8",), "weld_mm": LEGS}

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "The runway is %(runway)s, drilled to suit. Q includes the dynamic factor; fatigue is not checked.",
            runway=self.spec.runway or "30М",
        )
        yield Text("The holes fit the runway's flange, whose own strength is not checked.")

    @property
    def _runway(self) -> Runway:
        return RUNWAYS[self.spec.runway or "30М"]

    @cached_property
    def bolts(self) -> Bolts:
        return Bolts(self)

    @property
    def _pitch(self) -> int:
        """Along the beam, and so across the runway's flange. The nuts clear the ribs above and its web below."""
        return self.bolts.gauge(max(self.sizes["rib_mm"], BAR, self._runway.web) / 2 + 3, self._runway.width)

    @property
    def _gauge(self) -> int:
        return self.bolts.gauge(web_face(self), self.profile.bottom.width)

    def demands(self) -> Iterator[Demand]:
        bolts, flange, ribs = self.bolts, self.profile.bottom, RibPair(self, self.site.x, over_nuts=True)
        width, thickness, hole = (
            self.given("b_f", flange.width),
            self.given("t_f", flange.thickness),
            self.given("d_0", bolts.hole),
        )
        yield Demand(
            "bolt_spacing", Ratio(self.given("g", self._gauge) + 2.4 * hole, width, "mm"), "spacing", (), WIDER_FLANGES
        )
        across = self.given("p", self._pitch) + 2 * _ROLLED_EDGE * hole
        in_runway = Ratio(across, self.given("b_run", self._runway.width), "mm")
        yield Demand("runway_holes", in_runway, "spacing", (), Text("Take a larger runway, or smaller bolts."))
        steel, member = self.site.flange_material(flange.thickness), self.site.member_loads()
        axial = abs(self.untraced.flange_share(False, member)) + self.untraced.sideways_force(False, member)
        stress = let("σ_n", self.given("N_f", float(axial.max()), "N") / ((width - 2 * hole) * thickness), "MPa")
        larger = Text("Take a larger bottom flange.")
        yield Demand("flange_net_section", Ratio(stress, self.code.net_section(steel), "MPa"), "plate", (), larger)
        # The flange bends along the beam, so its axial stress leaves less for the hinges.
        left = let("R_b", self.code.normal(steel) * (1 - (stress / self.code.normal(steel)) ** 2), "MPa")
        thinner = min(flange.thickness, self.profile.top.thickness)
        leg = self.leg(self.sizes["rib_mm"], thinner, "rib_weld_mm")
        # The nut's corners stay off the rib's fillet, which would else be grown to shorten m.
        nut = self.given("r_n", BOLT_SIZES[bolts.diameter].across_flats / math.sqrt(3)) + self.given("k_f", leg)
        beside_rib = Ratio(nut, self.given("a", (self._pitch - self.sizes["rib_mm"]) / 2), "mm")
        yield Demand("node_fit", beside_rib, "statics", (), Text("Take a larger bottom flange."))
        m = self.given("m", (self._pitch - self.sizes["rib_mm"]) / 2 - 0.8 * leg)
        edge = self.given("e", (flange.width - self._gauge) / 2)
        length = let("l_eff", np.minimum(self.given("b_r", sum(ribs.widths.values())), 2 * yield_line(m, edge)), "mm")
        stub = t_stub(length, thickness, left, m, 1.25 * m, 4 * bolts.tension())
        for demand in tension_demands(self.q, stub, "flange_bending", ("weld_mm", "rib_mm"), ("bolt_mm",)):
            yield demand._replace(advice=larger)
        yield from ribs.demands(self.load_on_ribs)

    def build(self, builder: Builder) -> None:
        bolts, thickness = self.bolts, self.profile.bottom.thickness
        RibPair(self, self.site.x, over_nuts=True).build(builder)
        holes = [Hole(u * self._pitch / 2, z * self._gauge / 2, bolts.hole) for u in (1, -1) for z in (1, -1)]
        builder.holes_in_flange(False, holes)
        grip = builder.on_flange(False) @ Frame.plane("xz", -thickness - self._runway.flange)
        builder.bolts(grip, holes, bolts.diameter, bolts.grade, thickness + self._runway.flange)


KIND = CraneHanger
