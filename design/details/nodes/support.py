"""A pinned support: an end rib on its planed edge, with cover plates on the web. Inside the span, paired ribs."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from design.details.builder import Builder
from design.details.detail import LEGS, Demand, Node, Options
from design.details.pieces.bolts import MODULE, Bolts
from design.details.pieces.covers import build_covers, cover_demands, cover_options, web_face
from design.details.pieces.ribs import RibPair
from design.details.site import Loads
from design.results import Gap, Ratio
from gofro.core.formula import let
from gofro.core.i18n import Text
from orders.parts.part import Hole
from orders.parts.solids import Frame


class Support(Node):
    def options(self) -> Options:
        if not self.site.at_an_end:
            return {"rib_mm": self.plates(6, 30), "weld_mm": LEGS}
        widths = [width for width in range(160, 601, 20) if width > self.profile.width]
        return {
            "plate_mm": self.plates(10),
            "plate_width_mm": [self.profile.width, *widths],
            "bolt_mm": (20, 24),
            "bolt_class": ("5.8", "8.8"),
            **cover_options(self),
            "weld_mm": LEGS,
        }

    @cached_property
    def loads(self) -> Loads:
        """Q is the reaction. A member's own Mx is taken to act elsewhere, unless its analysis puts it here."""
        loads = super().loads
        q, mx = abs(loads.q), loads.mx if self.spec.forces or self.site.beam else 0 * loads.mx
        if self.site.beam and self.site.at_an_end:
            q = np.maximum(q, abs(self._reaction))
        elif not (self.site.at_an_end or self.spec.forces):
            q = 2 * q
        return Loads(loads.names, loads.n, mx, loads.my, q)

    @property
    def _reaction(self) -> float:
        return float(self.site.beam.design.reactions[self.site.x > 0]) if self.site.beam else 0

    def gaps(self) -> Iterator[Gap]:
        if np.any(self.loads.n > 0):
            yield Gap(Text("Axial tension through the support's bolts."), assumed=True)

    def assumptions(self) -> Iterator[Text]:
        if self.site.at_an_end:
            yield Text(
                "The reaction bears on the rib's planed edge; the bolts hold the beam in place and against uplift."
            )

    def demands(self) -> Iterator[Demand]:
        if not self.site.at_an_end:
            yield from RibPair(self, self.site.x).demands(self.q)
            return
        if np.any(self.loads.mx):
            moment = Ratio(self.given("M_x", abs(self.loads.mx), "N·mm"), 1.0, "N·mm")
            yield Demand("node_moment", moment, "statics", (), Text("A support is pinned. Use an end plate or a knee."))
        steel, bolts, plate = self.steel("plate_mm"), Bolts(self), ("plate_mm", "plate_width_mm")
        thickness, width = self.size("plate_mm", "t_r"), self.size("plate_width_mm", "b_r")
        stress = let("σ", self.q / (width * thickness), "MPa")
        yield Demand("rib_bearing", Ratio(stress, self.code.end_bearing(steel), "MPa"), "plate", plate)
        strut = self.code.strut(steel, self.hw * np.sqrt(self.given("12", 12.0, "")) / width)
        yield Demand("rib_strut", Ratio(stress, strut, "MPa"), "strut", plate)
        least = width * np.sqrt(self.given("R_y", steel.strength, "MPa") / self.code.e)
        yield Demand("rib_outstand", Ratio(least, thickness, "mm"), "factory", ("plate_mm",))
        needed = self.given("g", self._gauge) + 2 * self.given("e", bolts.edge)
        yield Demand("bolt_spacing", Ratio(needed, width, "mm"), "spacing", ("plate_width_mm",))
        if self._reaction < 0:
            resistance = 4 * np.minimum(bolts.shear(), bolts.bearing(steel, self.sizes["plate_mm"]))
            yield Demand("bolt_shear", Ratio(self.q, resistance, "N"), "bolt", ("bolt_class", "bolt_mm", "plate_mm"))
        yield from cover_demands(self, self.q, "plate_mm")

    @property
    def _gauge(self) -> int:
        return Bolts(self).gauge(web_face(self), self.sizes["plate_width_mm"])

    def build(self, builder: Builder) -> None:
        if not self.site.at_an_end:
            RibPair(self, self.site.x).build(builder)
            return
        thickness, half, bolts = self.sizes["plate_mm"], self.sizes["plate_width_mm"] / 2, Bolts(self)
        # Standing out by no more than 1.5 times its thickness, the edge works in bearing.
        foot = builder.bottom() - self.profile.bottom.thickness - min(20, 1.5 * thickness)
        rows = [builder.bottom() + MODULE, builder.bottom() + (3 if self.web.height >= 400 else 2) * MODULE]
        holes = [Hole(side * self._gauge / 2, y, bolts.hole) for y in rows if y < -MODULE / 2 for side in (1, -1)]
        shape = shapely.box(-half, foot, half, self.profile.top.thickness)
        builder.plate(Text("End rib"), thickness, shape, Frame.plane("zy", 0), holes)
        builder.bolts(Frame.plane("zy", -thickness), holes, bolts.diameter, bolts.grade, 2 * thickness)
        builder.end_flanges_at(thickness, thickness)
        builder.cut_web(shapely.box(-1, -1e4, thickness, 1))
        build_covers(self, builder, thickness, "plate_mm")
        builder.weld((thickness, 0, self.profile.top.width / 2), "Т1", self.leg(thickness, self.profile.top.thickness))
        builder.note(Text("Plane the lower edge of the end rib."))


KIND = Support
