"""A welded I under a base plate, which bears on the side of a pocket in the foundation."""

from collections.abc import Iterator

import numpy as np
import shapely

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import Demand, Detail
from design.details.pieces.bolts import up_to
from design.details.pieces.welds import fillets
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.assembly import wrench_radius
from orders.parts.solids import Frame

GROUT = 50  # mm under the plate, which bear nothing; an assumption
_THICKER = ("key_mm", "key_depth_mm")


class ShearKey:
    """It takes all of Q. `key_depth_mm` is from the plate's underside."""

    def __init__(self, base: Detail) -> None:
        self.base, self.thickness, self.depth = base, base.sizes["key_mm"], base.sizes["key_depth_mm"]
        self.width = min(base.narrowest // 10 * 10, 300)
        # A pinned base's anchors pass between the key's flanges.
        self.clear = max(up_to(2 * wrench_radius(base.sizes["bolt_mm"]) + 20, 10), 160)

    @property
    def moment(self) -> Floats:
        return let("M_k", self.base.q * self.base.given("e_k", (self.depth + GROUT) / 2), "N·mm")

    @property
    def _leg(self) -> float:
        return self.base.leg(self.thickness, self.base.sizes["plate_mm"], "key_weld_mm")

    def demands(self, concrete: Floats, reach: Floats) -> Iterator[Demand]:
        """`reach` is how far the key's flange spreads a load on concrete, per mm of its thickness."""
        base, steel = self.base, self.base.steel("key_mm")
        thickness, width = base.size("key_mm", "t_k"), base.given("b_k", self.width)
        clear = base.given("h_k", self.clear)
        yield Demand("node_fit", Ratio(clear + 2 * thickness, base.hw, "mm"), "statics", (), Text("Take a higher web."))
        bearing = let("b_ef", np.minimum(thickness * (1 + 2 * reach), width), "mm")
        pressure = Ratio(base.q / (bearing * base.given("d_ef", self.depth - GROUT)), concrete, "MPa")
        yield Demand("key_bearing", pressure, "t_stub", _THICKER)
        couple = let("H", self.moment / (clear + thickness), "N")
        bending = couple / (width * thickness) / base.code.normal(steel)
        shear = base.q / (clear * thickness) / base.code.shear(steel)
        yield Demand("key_strength", Ratio(np.maximum(bending, shear)), "plate", ("key_mm",))
        steels, grow = (steel, base.steel("plate_mm")), ("weld_mm", "key_weld_mm", "key_mm")
        yield Demand(
            "key_weld", fillets(base, couple, self._leg, self.width - self.thickness, 2, *steels), "weld", grow
        )
        yield Demand("key_weld", fillets(base, base.q, self._leg, self.clear, 2, *steels), "weld", grow)
        # Between the key's web and each of its flanges, along the key.
        yield Demand(
            "key_weld", fillets(base, np.maximum(couple, base.q), self._leg, self.depth, 2, steel), "weld", grow
        )
        modulus = base.size("plate_width_mm", "b_p") * base.size("plate_mm", "t_p") ** 2 / 4
        in_plate = Ratio(self.moment / 2 / modulus, base.code.normal(base.steel("plate_mm")), "MPa")
        yield Demand("plate_bending", in_plate, "statics", ("plate_mm", "plate_width_mm"))

    def build(self, builder: Builder) -> None:
        middle, half = builder.bottom() / 2, self.clear / 2
        web = shapely.box(-self.depth, middle - half, 0, middle + half)
        builder.plate(Text("Shear key"), self.thickness, web, Frame.plane("xy", -self.thickness / 2))
        flange = shapely.box(-self.depth, -self.width / 2, 0, self.width / 2)
        for level in (middle + half, middle - half - self.thickness):
            builder.plate(Text("Shear key"), self.thickness, flange, Frame.plane("xz", level))
        builder.weld((0, middle + half + self.thickness, self.width / 2), "Т3", self._leg)
        builder.weld((-self.depth / 2, middle - half, self.thickness / 2), "Т3", self._leg)
        builder.note(Text("The foundation needs a pocket for the shear key, filled with grout after erection."))
