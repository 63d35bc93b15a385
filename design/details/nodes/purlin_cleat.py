"""A plain upright plate on the top flange, to which the purlins' webs are bolted."""

from collections.abc import Iterator

import numpy as np
import shapely

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import BOLTS, LEGS, Demand, Options
from design.details.pieces.bolts import up_to
from design.details.pieces.cleats import Cleat
from design.details.pieces.ribs import WIDER_FLANGES
from design.details.pieces.welds import fillets
from gofro.core.formula import let
from gofro.core.i18n import Text
from orders.parts.part import Hole
from orders.parts.solids import Frame

_PURLIN_WEB = 6  # mm, for the bolts' length
_TWO_ROWS_FROM = 160
_WELD_ROOM = 10


class PurlinCleat(Cleat):
    INPUTS = ("purlin_depth_mm", "bearing_mm")

    def options(self) -> Options:
        return {"plate_mm": self.plates(6, 30), "bolt_mm": BOLTS[:3], "bolt_class": ("8.8",), "weld_mm": LEGS}

    @property
    def _purlin(self) -> float:
        return self.spec.purlin_depth_mm or 200

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "The purlins are %(depth)s mm deep, and either of two that meet here may bring the whole load. "
            "N acts along the member, at half their depth. Their own webs are not checked.",
            depth=float(self._purlin),
        )

    @property
    def _rows(self) -> list[float]:
        """Above the flange, about the purlin's middle."""
        middle, half = up_to(self._purlin / 2, 10), self.bolts.pitch / 2
        return [middle - half, middle + half] if self._purlin >= _TWO_ROWS_FROM else [middle]

    @property
    def _width(self) -> int:
        return up_to(self.bolts.pitch + 2 * self.bolts.edge, 10)

    @property
    def _leg(self) -> float:
        return self.leg(self.sizes["plate_mm"], self.profile.top.thickness, "plate_weld_mm")

    def demands(self) -> Iterator[Demand]:
        bolts, steel = self.bolts, self.steel("plate_mm")
        width, thickness = self.given("b_p", self._width), self.size("plate_mm", "t_p")
        on_flange = Ratio(width, self.given("b_f", self.profile.top.width), "mm")
        yield Demand("node_fit", on_flange, "statics", (), WIDER_FLANGES)
        under_nut = Ratio(self.given("a_min", bolts.wrench + _WELD_ROOM), self.given("a", self._rows[0]), "mm")
        yield Demand("bolt_spacing", under_nut, "spacing", (), Text("Take a deeper purlin."))
        count = self.given("n_b", len(self._rows), "")
        in_shear = let("V_b", self.q / count, "N")
        yield from self.bolt_demands(in_shear)
        if np.any(self.loads.n):
            combined = self.code.bolt_interaction(in_shear / bolts.shear(), self.n / count / bolts.tension())
            yield Demand("bolt_combined", Ratio(combined), "bolt", ("bolt_mm",))
        # One purlin's bolts stand half a pitch off the plate's middle.
        axial = let("F", self.q * (1 + 3 * self.given("p", bolts.pitch) / width), "N")
        moment = let("M", self.n * self.given("e", self._purlin / 2), "N·mm")
        strut = self.bar_strut(steel, 2 * self.given("h", self._rows[-1]), thickness)
        bending = 6 * moment / (width * thickness**2) / self.code.normal(steel)
        yield Demand("plate_bending", Ratio(axial / (width * thickness) / strut + bending), "plate", ("plate_mm",))
        force = let("F_w", axial + self.n + 2 * moment / thickness, "N")
        welds = fillets(self, force, self._leg, self._width, 2, steel, self.flange_steel)
        yield Demand("plate_weld", welds, "weld", ("weld_mm", "plate_weld_mm", "plate_mm"))

    def build(self, builder: Builder) -> None:
        bolts, thickness, foot = self.bolts, self.sizes["plate_mm"], self.profile.top.thickness
        u, half = self.inset(builder, thickness / 2, thickness / 2), self._width / 2
        holes = [Hole(side * bolts.pitch / 2, foot + y, bolts.hole) for y in self._rows for side in (1, -1)]
        shape = shapely.box(-half, foot, half, foot + up_to(self._rows[-1] + bolts.edge, 10))
        face = Frame.plane("zy", u - thickness / 2)
        builder.plate(Text("Cleat"), thickness, shape, face, holes)
        builder.bolts(face, holes, bolts.diameter, bolts.grade, thickness + _PURLIN_WEB)
        builder.weld((u + thickness / 2, foot, half - 10), "Т3", self._leg)


KIND = PurlinCleat
