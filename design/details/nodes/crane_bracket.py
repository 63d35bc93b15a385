"""An I-shaped bracket on a column's top flange, with a flat insert between diaphragms behind it."""

from collections.abc import Iterator

import numpy as np
import shapely

from design.checks import Gap, Ratio
from design.details.builder import Builder
from design.details.detail import LEGS, Demand, LoadingNode, Options
from design.details.pieces.bolts import up_to
from design.details.pieces.covers import cover_demands, cover_options
from design.details.pieces.panels import build_diaphragm, build_insert, diaphragm_demand, insert_demands
from design.details.pieces.welds import fillets
from gofro.core.formula import let
from gofro.core.i18n import Text
from orders.parts.solids import Frame

_PAST_THE_LOAD = 120
_LEAST_REACH = 50


class CraneBracket(LoadingNode):
    """`rib_mm` is the thickness of the bracket's flanges and of the diaphragms in line with them."""

    INPUTS = ("reach_mm",)

    def options(self) -> Options:
        return {
            "depth_mm": range(250, 801, 50),
            "rib_mm": self.plates(10, 30),
            "plate_mm": self.plates(6, 20),
            "insert_mm": self.plates(5, 20),
            **cover_options(self),
            "weld_mm": LEGS,
        }

    @property
    def _reach(self) -> float:
        """From the column's face to the load."""
        pairs = zip(abs(self.loads.mx).tolist(), abs(self.loads.q).tolist(), strict=True)
        arms = [moment / shear for moment, shear in pairs if moment and shear]
        return self.spec.reach_mm or min(max(*arms, 100) if arms else 500, 2000)

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "The load stands %(reach)s mm from the column's face. Fatigue is not checked.", reach=round(self._reach)
        )

    def gaps(self) -> Iterator[Gap]:
        if np.any(self.loads.n) or np.any(self.loads.my):
            yield Gap(Text("N and My on the bracket, which is designed for Q and Mx."))

    def demands(self) -> Iterator[Demand]:
        depth, flange, web = (self.size("depth_mm", "h_b"), self.size("rib_mm", "t_r"), self.size("plate_mm", "t_p"))
        steel, web_steel, face = self.steel("rib_mm"), self.steel("plate_mm"), self.profile.top.thickness
        moment = np.maximum(self.given("M_x", abs(self.loads.mx), "N·mm"), self.q * self.given("e", self._reach))
        couple = let("H", moment / (depth + flange), "N", Text("Force in the bracket's flanges"))
        stress = couple / (self.given("b", self.narrowest) * flange)
        yield Demand("bracket_bending", Ratio(stress, self.code.normal(steel), "MPa"), "plate", ("depth_mm", "rib_mm"))
        yield Demand(
            "bracket_shear",
            Ratio(self.q / (depth * web), self.code.shear(web_steel), "MPa"),
            "plate",
            ("depth_mm", "plate_mm"),
        )
        yield Demand(
            "node_fit",
            Ratio(self.given("b_min", _LEAST_REACH), self.given("e", self._reach), "mm"),
            "statics",
            (),
            Text("The load stands too near the column for the bracket's ribs."),
        )
        slenderness = depth / web * np.sqrt(self.given("R_y", web_steel.strength, "MPa") / self.code.e)
        yield Demand("plate_shear", Ratio(slenderness, 2.5), "statics", ("plate_mm",))
        to_column = fillets(
            self,
            couple,
            self.leg(self.sizes["rib_mm"], face, "flange_weld_mm"),
            self.narrowest - 10,
            2,
            steel,
            self.flange_steel,
        )
        yield Demand("flange_joint_weld", to_column, "weld", ("weld_mm", "flange_weld_mm", "depth_mm"))
        web_welds = fillets(
            self, self.q, self.leg(self.sizes["plate_mm"], face, "rib_weld_mm"), self.sizes["depth_mm"], 2, web_steel
        )
        yield Demand("rib_weld", web_welds, "weld", ("weld_mm", "rib_weld_mm", "depth_mm"))
        column_shear = self.given("Q_c", float(abs(self.site.member_loads().q).max()), "N")
        yield from insert_demands(
            self, let("V_p", couple + column_shear, "N"), self.sizes["depth_mm"], more=("depth_mm",)
        )
        yield diaphragm_demand(self)
        yield from cover_demands(self, column_shear, "rib_mm")

    def build(self, builder: Builder) -> None:
        half, flange, web = self.sizes["depth_mm"] / 2, self.sizes["rib_mm"], self.sizes["plate_mm"]
        root = self.profile.top.thickness
        tip = root + up_to(self._reach + _PAST_THE_LOAD, 10)
        build_insert(self, builder, builder.panel(-half, half))
        for sense in (1, -1):
            build_diaphragm(self, builder, sense * half, sense)
            shape = shapely.box(-self.narrowest / 2, root, self.narrowest / 2, tip)
            builder.plate(
                Text("Bracket flange"), flange, shape, Frame.plane("zy", half if sense > 0 else -half - flange)
            )
        builder.plate(Text("Bracket web"), web, shapely.box(-half, root, half, tip), Frame.plane("xy", -web / 2))
        for side in (1, -1):
            shape = shapely.box(
                -half, min(side * web, side * self.narrowest) / 2, half, max(side * web, side * self.narrowest) / 2
            )
            builder.plate(Text("Rib"), flange, shape, Frame.plane("xz", root + round(self._reach) - flange / 2))
        builder.weld((half + flange, root, self.narrowest / 2), "Т3", self.leg(flange, root, "flange_weld_mm"))
        builder.weld((0, root, web / 2), "Т3", self.leg(web, root, "rib_weld_mm"))


KIND = CraneBracket
