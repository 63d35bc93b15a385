"""Rafter to column: an end plate, a flat insert for the panel's shear, and a seat where Q is high."""

from collections.abc import Iterator

import numpy as np
import shapely

from design.details.builder import Builder
from design.details.detail import Demand, Options
from design.details.nodes.end_plate import EndPlate
from design.details.pieces.covers import cover_demands
from design.details.pieces.panels import build_diaphragm, build_insert, diaphragm_demand, insert_demands
from design.details.pieces.welds import fillets
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.solids import Frame, polygons

_SEAT_HEIGHT = 200


class Knee(EndPlate):
    INPUTS = ("slope_deg", "column_depth_mm")

    def options(self) -> Options:
        return {
            **super().options(),
            "seat": (False, True),
            "insert_mm": self.plates(5, 20),
            "rib_mm": self.plates(8, 30),
        }

    @property
    def panel_length(self) -> float:
        return self.spec.column_depth_mm or min(self.web.height, 625)

    def assumptions(self) -> Iterator[Text]:
        yield from super().assumptions()
        yield Text(
            "The panel is %(depth)s mm deep. If we make the other member too, give a joint instead.",
            depth=float(self.panel_length),
        )
        if self.sizes["seat"] and not self.forces_are_local:
            yield Text("Q is taken to lift the plate off its seat, unless the combination has a negative Mx.")

    @property
    def shear_on_bolts(self) -> Floats:
        """A seat holds the plate up, and not down."""
        if not self.sizes["seat"]:
            return super().shear_on_bolts
        q, mx = self.loads.q, self.loads.mx
        # A given Q has no known sign. Only a hogging moment shows that a rafter presses on its seat.
        may_lift = (mx >= 0) | (q * q[np.argmax(abs(q))] < 0) | (self.site.member.role == "column")
        lifts = q < 0 if self.forces_are_local else may_lift
        return np.maximum(self.along_the_plate(self.given("Q_up", np.where(lifts, 1, -1) * abs(q), "N")), 0)

    @property
    def _seat_thickness(self) -> float:
        return (
            self.plates(self.sizes["plate_mm"] + 4)[0]
            if self.site.has_plate(self.sizes["plate_mm"] + 10)
            else self.sizes["plate_mm"]
        )

    def demands(self) -> Iterator[Demand]:
        yield from self.joint_demands(shear_relief=("seat",))
        moment = self.given("M_x", abs(self.loads.mx), "N·mm")
        shear = let(
            "V_p", np.maximum(moment / self.given("d_c", self.panel_length), self.q), "N", Text("Shear in the panel")
        )
        yield from insert_demands(self, shear, self.panel_length)
        yield diaphragm_demand(self)
        yield from cover_demands(self, self.q, "rib_mm")
        if self.sizes["seat"]:
            # Each side weld is given two thirds of the load, since the plate may bear unevenly.
            leg, steel = self.leg(self._seat_thickness, self.sizes["plate_mm"], "seat_weld_mm"), self.steel("plate_mm")
            welds = fillets(self, 4 * self.along_the_plate(self.q) / 3, leg, _SEAT_HEIGHT, 2, steel)
            yield Demand("seat_weld", welds, "weld", ("weld_mm",))

    def build(self, builder: Builder) -> None:
        plate = self.build_plate(builder)
        end = round(plate.face + self.panel_length)
        build_insert(self, builder, polygons(builder.panel(-1000, end) - plate.outside)[0])
        build_diaphragm(self, builder, end, 1)
        if self.sizes["seat"]:
            shape = shapely.box(-self.width / 2, plate.foot - _SEAT_HEIGHT, self.width / 2, plate.foot)
            builder.plate(Text("Seat"), self._seat_thickness, shape, plate.frame @ Frame.plane("zy", 0), loose=True)
            point = plate.frame.point((0, plate.foot - _SEAT_HEIGHT / 2, self.width / 2))
            builder.weld(
                tuple(point), "Н1", self.leg(self._seat_thickness, self.sizes["plate_mm"], "seat_weld_mm"), on_site=True
            )


KIND = Knee
