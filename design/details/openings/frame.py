"""A rectangular hole in a welded frame, which carries the shear by Vierendeel action."""

import math
from collections.abc import Iterator

import numpy as np
import shapely

from design.checks import Gap, Ratio
from design.details.builder import Builder
from design.details.detail import LEGS, NO_LOAD_ABOVE, Demand, Opening, Options
from design.details.pieces.covers import LEAST_LENGTH, cover_demands, cover_options
from design.details.pieces.panels import build_diaphragm, diaphragm_demand
from design.details.pieces.welds import fillets, web_leg
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.solids import Frame

_SMALLER = Text("Make the opening smaller, move it to where the shear is less, or use a diagonal.")


class FramedOpening(Opening):
    """Above and below the hole, a flange, a strip of web and a bar of the frame make a small beam."""

    INPUTS = ("offset_mm",)

    def options(self) -> Options:
        widths = [width for width in range(100, 431, 20) if self.web.depth + 40 <= width < self.narrowest]
        return {
            "rim_mm": self.plates(6, 30),
            "rim_width_mm": [*widths, self.narrowest],
            "rib_mm": self.plates(6, 30),
            **cover_options(self),
            "weld_mm": LEGS,
        }

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "The chords above and below the hole take half the shear each, and bend about the middle of the hole."
        )
        if not self.site.analysed:
            yield NO_LOAD_ABOVE

    def gaps(self) -> Iterator[Gap]:
        if self.web.shape == "flat":
            yield Gap(Text("A framed opening in a flat web: these rules are for corrugated ones."))

    @property
    def _height(self) -> float:
        return self.spec.height_mm or 0

    def demands(self) -> Iterator[Demand]:
        yield from super().demands()
        width, height = self.given("w", self.width), self.given("h", self._height)
        taken = height + 2 * self.given("e", abs(self.spec.offset_mm))
        yield Demand("opening_size", Ratio(taken, 0.7 * self.hw, "mm"), "statics", (), _SMALLER)
        strip = (self.web.height - self._height) / 2 - abs(self.spec.offset_mm) - self.sizes["rim_mm"]
        depth, steel = self.given("s", strip), self.steel("rim_mm")
        # Q at the edge holds the load over half the hole, which the top chord carries alone.
        chord = let("Q_c", self.q / 2 + self.load_above * width / 4, "N", Text("Shear in the top chord"))
        tau = Ratio(chord / (depth * self.tw), 0.9 * self.code.shear(self.site.web_material), "MPa")
        yield Demand("opening_shear", tau, "statics", (), _SMALLER)
        leg = web_leg(self, self.sizes["rib_mm"])
        yield Demand("web_weld", fillets(self, chord, leg, strip, 2, self.site.web_material), "weld", (), _SMALLER)
        moment = self.q * width / 4 + self.load_above * width**2 / 12
        couple = let("H", moment / depth, "N", Text("Force in the frame's bars"))
        bar, breadth, bars = (self.size("rim_mm", "t_b"), self.size("rim_width_mm", "b_b"), ("rim_width_mm", "rim_mm"))
        yield Demand(
            "opening_vierendeel", Ratio(couple / (bar * breadth), self.code.normal(steel), "MPa"), "statics", bars
        )
        if self.sizes["rim_width_mm"] < (wave := self.web.depth + self.web.thickness):
            yield Demand("opening_rim", Ratio(self.given("a_w", wave), breadth, "mm"), "factory", ("rim_width_mm",))
        if self.sizes["rim_width_mm"] > self.narrowest:
            overhang = Ratio(breadth, self.given("b_f", self.narrowest), "mm")
            yield Demand("node_fit", overhang, "statics", (), Text("Make the frame no wider than the flanges."))
        least = breadth * np.sqrt(self.given("R_y", steel.strength, "MPa") / self.code.e)
        yield Demand("opening_rim", Ratio(least, bar, "mm"), "factory", ("rim_mm",))
        ends = fillets(
            self,
            couple,
            self.leg(self.sizes["rim_mm"], self.sizes["rib_mm"], "plate_weld_mm"),
            self.sizes["rim_width_mm"],
            1,
            steel,
        )
        yield Demand("plate_weld", ends, "weld", ("weld_mm", "plate_weld_mm", *bars, "rib_mm"), _SMALLER)
        for top, flange in ((True, self.profile.top), (False, self.profile.bottom)):
            force = np.abs(self.flange_force(top)) + self.sideways_force(top) + couple
            strength = self.code.normal(self.site.flange_material(flange.thickness))
            yield Demand(
                "opening_flange",
                Ratio(force / self.given("A_f", flange.area, "mm²"), strength, "MPa"),
                "statics",
                (),
                _SMALLER,
            )
            yield self._chord_buckling(top, couple, strip)
        if "cover_mm" in self.sizes:
            # The bars' forces bend each post, whose cover plates take that moment.
            modulus = let("W_p", 2 * self.size("cover_mm", "t_c") * self.given("l_c", LEAST_LENGTH) ** 2 / 6, "mm³")
            stress = Ratio(
                self.q * width * taken / (4 * self.hw * modulus), self.code.normal(self.steel("cover_mm")), "MPa"
            )
            yield Demand("opening_post", stress, "statics", ("cover_mm",), _SMALLER)
        yield diaphragm_demand(self)
        yield from cover_demands(self, self.q, "rib_mm")

    def _chord_buckling(self, top: bool, couple: Floats, strip: float) -> Demand:
        """Between the posts: sideways as the bare flange, or in the web's plane as the flange and the bar together."""
        flange = self.profile.top if top else self.profile.bottom
        bar = self.sizes["rim_mm"] * self.sizes["rim_width_mm"]
        in_plane = max(strip, 0) * math.sqrt(flange.area * bar) / (flange.area + bar)
        radius = self.given("i", max(min(in_plane, flange.width / math.sqrt(12)), flange.thickness / math.sqrt(12)))
        push = let("N_c", np.maximum(couple + self.sideways_force(top) - self.flange_force(top), 0), "N")
        strength = self.code.strut(self.site.flange_material(flange.thickness), self.given("w", self.width) / radius)
        ratio = Ratio(push / self.given("A_f", flange.area, "mm²"), strength, "MPa")
        return Demand("opening_chord", ratio, "strut", ("rim_width_mm", "rim_mm"), _SMALLER)

    def build(self, builder: Builder) -> None:
        half, thickness, breadth = self.width / 2, self.sizes["rim_mm"], self.sizes["rim_width_mm"] / 2
        lower, upper = self.centre - self._height / 2 - thickness, self.centre + self._height / 2
        builder.cut_web(shapely.box(-half, lower, half, upper + thickness))
        builder.fitting.clear_size = self.width, self._height, self.centre
        for level, sense in ((lower, -1), (upper, 1)):
            builder.plate(
                Text("Frame bar"), thickness, shapely.box(-half, -breadth, half, breadth), Frame.plane("xz", level)
            )
            build_diaphragm(self, builder, sense * half, sense)
        builder.weld((0, upper + thickness, self.web.depth / 2), "Т3", web_leg(self, thickness))
        builder.weld((half, upper, breadth), "Т1", self.leg(thickness, self.sizes["rib_mm"], "plate_weld_mm"))


KIND = FramedOpening
