"""A site splice: a cover plate on each flange takes M and N, and bolted end plates take Q."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from catalog.profiles import Flange
from design.checks import Gap, Ratio
from design.details.builder import Builder
from design.details.detail import BOLTS, LEGS, Demand, Node, Options
from design.details.nodes.end_plate import FAR_SIDE
from design.details.pieces.bolts import Bolts, up_to
from design.details.pieces.covers import build_covers, cover_demands, cover_options, web_face
from design.details.pieces.ribs import WIDER_FLANGES
from gofro.core.formula import let
from gofro.core.i18n import Text
from orders.parts.part import Hole
from orders.parts.solids import Frame

_ONE_SIDED = 1.1  # A plate on one face only loads its bolts eccentrically.
_GAP = 5
_PLATE_FIXITY = 0.7


class CoverSplice(Node):
    INPUTS = ("slip",)

    def options(self) -> Options:
        return {
            "flange_plate_mm": self.plates(8),
            "bolt_rows": range(2, 13),
            "bolt_mm": BOLTS[1:-1] if self.narrowest >= 220 else BOLTS[:-1],
            "bolt_class": ("10.9",),
            "plate_mm": self.plates(10, 20),
            **cover_options(self),
            "weld_mm": LEGS,
        }

    def assumptions(self) -> Iterator[Text]:
        yield Text("A cover plate on one face loads its bolts 10 percent more.")
        yield Text("In compression, a cover plate buckles over 0.7 of the longest gap between its rows of bolts.")
        if self.spec.slip:
            yield Text("The faces of the friction joint are wire-brushed, and the bolts are fully preloaded.")

    def gaps(self) -> Iterator[Gap]:
        if self.site.at_an_end:
            yield FAR_SIDE

    def warnings(self) -> Iterator[Text]:
        return self.bolts.unless_of_class("10.9")

    @cached_property
    def bolts(self) -> Bolts:
        return Bolts(self)

    def _gauge(self, width: float) -> int:
        return self.bolts.gauge(web_face(self), width)

    @property
    def _first_row(self) -> int:
        return up_to(max(_GAP + self.bolts.end, self.sizes["plate_mm"] + self.bolts.wrench + 15))

    @cached_property
    def _web_rows(self) -> list[float]:
        """Clear of the nuts under the flanges."""
        clear = up_to(2.3 * self.bolts.diameter + self.bolts.wrench + 10)
        pitch = 2 * self.bolts.pitch if self.web.height > 500 else self.bolts.pitch
        count = max(1, math.floor((self.web.height - 2 * clear) / pitch) + 1)
        return [round(-self.web.height / 2 + (index - (count - 1) / 2) * pitch) for index in range(count)]

    def demands(self) -> Iterator[Demand]:
        bolts = self.bolts
        for top, flange in ((True, self.profile.top), (False, self.profile.bottom)):
            yield from self._flange_demands(top, flange)
        bearing = bolts.bearing(self.steel("plate_mm"), self.sizes["plate_mm"])
        resistance = self.given("n_w", 2 * len(self._web_rows), "") * np.minimum(bolts.shear(), bearing)
        yield Demand("web_bolt_shear", Ratio(self.q, resistance, "N"), "bolt", ("plate_mm", "bolt_mm"))
        yield from cover_demands(self, self.q, "plate_mm")

    def _flange_demands(self, top: bool, flange: Flange) -> Iterator[Demand]:
        bolts, more = self.bolts, ("bolt_rows", "bolt_mm")
        width, edge = self.given("b_f", flange.width), (flange.width - self._gauge(flange.width)) / 2
        # Strip has rolled edges, to which a hole may come as close as 1.2 diameters.
        needed = self.given("g", self._gauge(flange.width)) + 2.4 * self.given("d_0", bolts.hole)
        yield Demand("bolt_spacing", Ratio(needed, width, "mm"), "spacing", (), WIDER_FLANGES)
        force, sideways = self.flange_force(top), self.sideways_force(top)
        total, count = let("N_j", np.abs(force) + sideways, "N"), 2 * self.sizes["bolt_rows"]
        length = self.given("L_j", (self.sizes["bolt_rows"] - 1) * bolts.pitch)
        diameter = self.given("d", bolts.diameter)
        long_joint = let("β_L", np.clip(1 - (length - 15 * diameter) / (200 * diameter), 0.75, 1))
        per_bolt = let("V_b", _ONE_SIDED * total / (self.given("n_b", count, "") * long_joint), "N")
        steel, plate_steel = self.site.flange_material(flange.thickness), self.steel("flange_plate_mm")
        if self.spec.slip:
            # Class 5.8 is never in tension, and so cannot be preloaded.
            friction = self.code.bolt_slip(bolts.diameter, bolts.grade) * (bolts.grade != "5.8")
            yield Demand("bolt_slip", Ratio(per_bolt, friction, "N"), "bolt", (*more, "bolt_class"))
        yield Demand("bolt_shear", Ratio(per_bolt, bolts.shear(), "N"), "bolt", more)
        yield Demand(
            "bolt_bearing", Ratio(per_bolt, bolts.bearing(steel, flange.thickness, edge=edge), "N"), "bolt", more
        )
        on_plate = bolts.bearing(plate_steel, self.sizes["flange_plate_mm"])
        yield Demand("bolt_bearing", Ratio(per_bolt, on_plate, "N"), "bolt", ("flange_plate_mm", *more))
        holes = 2 * self.given("d_0", bolts.hole)
        # In compression the bolts fill their holes.
        tf = self.given("t_f", flange.thickness)
        net = let("σ_n", (np.maximum(force, 0) + sideways) / ((width - holes) * tf), "MPa")
        stress = np.maximum(net, let("σ", total / (width * tf), "MPa"))
        advice = Text("Move the splice to where the moment is less, or take larger flanges.")
        yield Demand("flange_net_section", Ratio(stress, self.code.net_section(steel), "MPa"), "plate", (), advice)
        stress = total / ((self.given("b_p", self._plate_width(flange)) - holes) * self.size("flange_plate_mm", "t_p"))
        yield Demand(
            "plate_net_section", Ratio(stress, self.code.net_section(plate_steel), "MPa"), "plate", ("flange_plate_mm",)
        )
        thickness, push = self.size("flange_plate_mm", "t_p"), np.maximum(sideways - force, 0)
        gap = self.given("p", max(2 * self._first_row, bolts.pitch))
        strut = self.bar_strut(plate_steel, _PLATE_FIXITY * gap, thickness)
        stress = push / (self.given("b_p", self._plate_width(flange)) * thickness)
        yield Demand("plate_buckling", Ratio(stress, strut, "MPa"), "statics", ("flange_plate_mm",))

    def _plate_width(self, flange: Flange) -> float:
        return max(flange.width, self._gauge(flange.width) + 2 * self.bolts.edge)

    def build(self, builder: Builder) -> None:
        bolts, thickness, cover = self.bolts, self.sizes["plate_mm"], self.sizes["flange_plate_mm"]
        rows = [self._first_row + bolts.pitch * index for index in range(self.sizes["bolt_rows"])]
        for top, flange in ((True, self.profile.top), (False, self.profile.bottom)):
            gauge, half, reach = (self._gauge(flange.width), self._plate_width(flange) / 2, rows[-1] + bolts.end)
            own = [Hole(u, side * gauge / 2, bolts.hole) for u in rows for side in (1, -1)]
            both = [*own, *(hole._replace(x=-hole.x) for hole in own)]
            on_flange = builder.on_flange(top)
            outer = on_flange @ Frame.plane("xz", flange.thickness if top else -flange.thickness - cover)
            builder.plate(Text("Splice plate"), cover, shapely.box(-reach, -half, reach, half), outer, both, loose=True)
            builder.holes_in_flange(top, own)
            grip = on_flange @ Frame.plane("xz", 0 if top else -flange.thickness - cover)
            builder.bolts(grip, own, bolts.diameter, bolts.grade, flange.thickness + cover)
        gauge = self._gauge(self.narrowest)
        half = max(self.narrowest / 2, gauge / 2 + bolts.edge)
        holes = [Hole(side * gauge / 2, y, bolts.hole) for y in self._web_rows for side in (1, -1)]
        foot = math.ceil(max(builder.bottom(), builder.bottom(thickness)))
        builder.plate(Text("End plate"), thickness, shapely.box(-half, foot, half, 0), Frame.plane("zy", 0), holes)
        builder.bolts(Frame.plane("zy", -thickness), holes, bolts.diameter, bolts.grade, 2 * thickness, builder.first)
        builder.end_flanges_at(_GAP, _GAP)
        builder.cut_web(shapely.box(-1, -1e4, thickness, 1))
        build_covers(self, builder, thickness, "plate_mm")
        builder.weld((thickness, 0, half - 10), "Т1", self.leg(thickness, self.profile.top.thickness))


KIND = CoverSplice
