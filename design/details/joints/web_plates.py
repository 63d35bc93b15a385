"""A flat web's bolted splice: a plate on each face, which takes Q and the web's share of M and N."""

import math
from collections.abc import Iterator

import numpy as np
import shapely

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import Demand, Options
from design.details.joints.splices import SpliceSide
from design.details.pieces.bolts import up_to
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.part import Hole
from orders.parts.solids import Frame

_GAP = 5
_CLEAR_OF_THE_NUTS = 10


class WebPlates:
    def __init__(self, side: SpliceSide, nuts: float) -> None:
        """`nuts` is how far the flanges' bolts reach towards the web's middle."""
        self.side, bolts = side, side.bolts
        self.margin = up_to(nuts + max(bolts.wrench + _CLEAR_OF_THE_NUTS, bolts.end))
        count = max(2, math.floor((side.web.height - 2 * self.margin) / bolts.pitch) + 1)
        self.levels = [(index - (count - 1) / 2) * bolts.pitch for index in range(count)]
        self.lines = [up_to(_GAP + bolts.end) + bolts.pitch * index for index in range(side.sizes["web_lines"])]
        self.height = 2 * (self.levels[-1] + bolts.end)
        self.thickest = max(other.web.thickness for other in side.family)

    @staticmethod
    def options(side: SpliceSide) -> Options:
        return {"plate_mm": side.plates(6, 30), "web_lines": (2, 3, 4)}

    def demands(self, slip_resistance: Floats | None) -> Iterator[Demand]:
        """`slip_resistance` is of one bolt in one plane, for a friction joint."""
        side, bolts, more = self.side, self.side.bolts, ("web_lines", "bolt_mm")
        room = Ratio(side.given("h_b", 2 * (self.levels[-1] + self.margin)), side.hw, "mm")
        yield Demand("node_fit", room, "spacing", (), Text("Take a higher web."))
        axial, bending = side.web_share()
        middle, count = float(np.mean(self.lines)), side.given("n_b", len(self.lines) * len(self.levels), "")
        polar = sum((u - middle) ** 2 + y**2 for u in self.lines for y in self.levels)
        moment = let("M_b", np.abs(bending) + side.q * side.given("e", middle), "N·mm")
        turn = moment / side.given("Σr²", polar, "mm²")
        along = np.abs(axial) / count + turn * side.given("y", self.levels[-1])
        across = side.q / count + turn * side.given("x", self.lines[-1] - middle)
        force = let("V_b", np.sqrt(along**2 + across**2), "N", Text("Force on the outermost bolt"))
        if slip_resistance is not None:
            yield Demand("bolt_slip", Ratio(force, 2 * slip_resistance, "N"), "bolt", more)
        yield Demand("web_bolt_shear", Ratio(force, 2 * bolts.shear(), "N"), "bolt", more)
        on_web = bolts.bearing(side.site.web_material, side.web.thickness)
        yield Demand("bolt_bearing", Ratio(force, on_web, "N"), "bolt", more)
        steel = side.steel("plate_mm")
        yield Demand(
            "bolt_bearing", Ratio(force, 2 * bolts.bearing(steel, side.sizes["plate_mm"]), "N"), "bolt", ("plate_mm",)
        )
        net_share = side.given("k_n", 1 - bolts.hole / bolts.pitch, "")
        height = side.given("h_p", self.height)
        area = let("A_n", 2 * side.size("plate_mm", "t_p") * height * net_share, "mm²")
        normal = (np.abs(axial) + 6 * moment / height) / (area * side.code.net_section(steel))
        combined = np.sqrt(normal**2 + (side.q / (area * side.code.shear(steel))) ** 2)
        yield Demand("plate_net_section", Ratio(combined), "plate", ("plate_mm",))
        net_web = side.q / (side.hw * side.tw * net_share)
        yield Demand("plate_shear", Ratio(net_web, side.code.shear(side.site.web_material), "MPa"), "plate")

    def holes(self, sense: int) -> list[Hole]:
        middle = -self.side.web.height / 2
        return [Hole(sense * u, middle + y, self.side.bolts.hole) for u in self.lines for y in self.levels]

    def build(self, builder: Builder) -> None:
        side, thickness, half = self.side, self.side.sizes["plate_mm"], self.thickest / 2
        near, reach = self.holes(1), self.lines[-1] + side.bolts.end
        foot = -(side.web.height + self.height) / 2
        side.share_the_panel(builder)
        builder.cut_web(shapely.box(-1, -1e4, _GAP, 1))
        builder.fitting.web_holes += [hole._replace(x=builder.x(hole.x)) for hole in near]
        packing = half - side.web.thickness / 2
        for z in (1, -1) if packing else ():
            frame = Frame.plane("xy", half - packing if z > 0 else -half)
            builder.plate(Text("Packing"), packing, shapely.box(2 * _GAP, foot, reach, foot + self.height), frame, near)
        for z in side.loose_sides:
            shape, frame = (
                shapely.box(-reach, foot, reach, foot + self.height),
                Frame.plane("xy", half if z > 0 else -half - thickness),
            )
            side.loose_plate(builder, Text("Splice plate"), thickness, shape, frame, [*near, *self.holes(-1)])
        side.put_own_bolts(builder, Frame.plane("xy", -half - thickness), near, self.holes(-1), 2 * (half + thickness))
