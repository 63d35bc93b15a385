"""A pair of ribs, which meet the wave through round bars and so differ in width."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
from shapely import Polygon

from catalog.profiles import Web
from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import Demand, Detail
from design.details.pieces.welds import fillets, web_leg
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.beam import rib_shape, rib_snipe
from orders.parts.part import Hole
from orders.parts.solids import Frame, Prism, disc, polygons

BAR = 12
_BAR_SHORT_OF_FLANGE = 15
WIDER_FLANGES = Text("Take wider flanges.")


@lru_cache(maxsize=4096)
def _bar_centre(web: Web, phase: float, side: int) -> float:
    """How far out, on one side, a bar rests on the wave."""
    reach = (BAR + web.thickness) / 2
    along = np.linspace(-reach, reach, 41).tolist()
    return max(side * web.offset(phase + dx) + math.sqrt(max(reach**2 - dx**2, 0)) for dx in along)


class RibPair:
    """At `x` along the member, out to the edges of the narrower flange."""

    def __init__(self, detail: Detail, x: float) -> None:
        self.detail, self.x, web = detail, x, detail.web
        self.outer = detail.narrowest / 2
        self.on_bars = web.shape != "flat"
        phase = x - detail.site.wave_origin(-1 if x == detail.site.member.length else 1)
        roots = {
            side: _bar_centre(web, phase, side) + BAR / 2 if self.on_bars else web.thickness / 2 for side in (1, -1)
        }
        self.roots = roots
        self.widths = {side: max(math.floor(self.outer - root), 10) for side, root in roots.items()}

    def outstand_ratio(self) -> Floats:
        """Thickness no less than 2·b·√(Ry/E)."""
        d = self.detail
        widest = d.given("b_r", max(self.widths.values()) + BAR * self.on_bars)
        strength = d.given("R_y", d.steel("rib_mm").strength, "MPa")
        return 2 * widest * np.sqrt(strength / d.code.e) / d.size("rib_mm", "t_r")

    def demands(self, force: Floats) -> Iterator[Demand]:
        d, steel, thickness = self.detail, self.detail.steel("rib_mm"), self.detail.sizes["rib_mm"]
        yield Demand("rib_outstand", Ratio(self.outstand_ratio()), "factory", ("rib_mm",))
        first, second = (d.given(symbol, self.widths[side]) for symbol, side in (("b_1", 1), ("b_2", -1)))
        area = let("A_r", d.size("rib_mm", "t_r") * (first + second), "mm²")
        # The gap between the ribs, which stiffens the pair, is left out.
        radius = let("i_r", (first + second) / np.sqrt(d.given("12", 12.0, "")), "mm")
        strut = Ratio(force / area, d.code.strut(steel, d.hw / radius), "MPa")
        yield Demand("rib_strut", strut, "strut", ("rib_mm",), WIDER_FLANGES)
        length = sum(width - rib_snipe(width) for width in self.widths.values()) / 2
        leg = d.leg(thickness, min(d.profile.top.thickness, d.profile.bottom.thickness))
        to_flange = fillets(d, force, leg, length, 4, steel, d.flange_steel)
        yield Demand("rib_weld", to_flange, "weld", ("weld_mm", "rib_mm"), WIDER_FLANGES)
        to_web = fillets(d, force, web_leg(d, BAR), d.web.height - 2 * _BAR_SHORT_OF_FLANGE, 4, d.site.web_material)
        yield Demand("web_weld", to_web, "weld", (), Text("Take a thicker or a higher web."))

    def build(self, builder: Builder, extensions: dict[int, Polygon] | None = None, holes: Sequence[Hole] = ()) -> None:
        """`extensions` add to the rib on each side, in z and y; `holes` are in the one at z > 0."""
        d, thickness = self.detail, self.detail.sizes["rib_mm"]
        u = (self.x - d.site.x) * builder.direction
        height = math.floor(-max(builder.bottom(u - thickness / 2), builder.bottom(u + thickness / 2)))
        for side, root in self.roots.items():
            shape = rib_shape(side * root, side * (root + self.widths[side]), height)
            if extensions and side in extensions:
                shape = polygons(shape | extensions[side])[0]
            builder.plate(
                Text("Rib"), thickness, shape, Frame.plane("zy", u - thickness / 2), holes if side > 0 else ()
            )
            if self.on_bars:
                length = height - 2 * _BAR_SHORT_OF_FLANGE
                bar = Prism(
                    disc(u, side * (root - BAR / 2), BAR, 4), Frame.plane("xz", _BAR_SHORT_OF_FLANGE - height), length
                )
                builder.formed("bar", Text("Bar"), (length, BAR, BAR), bar)
        thinner = min(d.profile.top.thickness, d.profile.bottom.thickness)
        builder.weld((u + thickness / 2, 0, self.outer - 10), "Т3", d.leg(thickness, thinner))
        builder.weld((u + BAR / 2, -0.7 * height, self.roots[1]), "Т3", web_leg(d, BAR))
