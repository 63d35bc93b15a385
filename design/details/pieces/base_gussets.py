"""Two gussets along a column's flange edges, and a chair across them for each row of anchors."""

import math
from collections.abc import Iterator

import numpy as np
import shapely
from shapely import Polygon

from catalog.bolts import BOLT_SIZES
from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import Demand, Detail
from design.details.pieces.bolts import up_to
from design.details.pieces.welds import fillets, side_run
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.assembly import wrench_radius
from orders.parts.part import Hole
from orders.parts.solids import Frame

_GUSSET = ("gusset_height_mm", "gusset_mm")
_WELD_ROOM = 15
_ABOVE_THE_CHAIR = 150  # mm of anchor and nut, which a leaning flange must clear


class Gussets:
    """Two anchors stand between the gussets, with a rib between them. Four stand one on each side of a gusset."""

    def __init__(self, base: Detail, hole: float) -> None:
        self.base, self.hole, sizes = base, hole, base.sizes
        self.thickness, self.height, self.chair = sizes["gusset_mm"], sizes["gusset_height_mm"], sizes["chair_mm"]
        self.astride = sizes["bolts_in_row"] == 4
        self.centre = (base.profile.width + self.thickness) / 2
        lean = abs(base.site.member.taper) * (self.height + _ABOVE_THE_CHAIR)
        self.offset = up_to(max(wrench_radius(sizes["bolt_mm"]) + _WELD_ROOM, 1.5 * hole) + lean, 10)
        self.overhang = self.offset + up_to(1.5 * hole, 10)
        self.from_gusset = up_to(max(1.25 * hole, (hole + self.thickness) / 2 + _WELD_ROOM))

    @property
    def lines(self) -> list[float]:
        """z of the anchors on one side."""
        if self.astride:
            return [math.floor(self.centre) - self.from_gusset, math.ceil(self.centre) + self.from_gusset]
        return [round(self.centre / 2)]

    @property
    def half_chair(self) -> float:
        past = self.lines[-1] + 1.5 * self.hole if self.astride else self.centre + self.thickness / 2 + _WELD_ROOM
        return up_to(past)

    def _leg(self, other: float, weld: str) -> float:
        return self.base.leg(self.thickness, other, weld)

    @property
    def _to_flange(self) -> float:
        return self._leg(min(self.base.profile.top.thickness, self.base.profile.bottom.thickness), "rib_weld_mm")

    def bearing_area(self, c: Floats, along: Floats) -> Floats:
        """What they add beside one flange, whose own strip of plate is `along` long."""
        base = self.base
        reach = base.given("a", min(self.overhang, base.web.height / 2))
        outside = base.given("a_z", max(base.sizes["plate_width_mm"] / 2 - self.centre - self.thickness / 2, 0))
        inside = np.minimum(c, base.given("b_i", base.profile.width / 2))
        breadth = base.size("gusset_mm", "t_g") + inside + np.minimum(c, outside)
        return let("A_g", 2 * breadth * np.maximum(2 * reach - along, 0), "mm²")

    def demands(self, pull: Floats, push: Floats) -> Iterator[Demand]:
        """`pull` is on one row of anchors; `push` is the concrete's on the gussets beside one flange."""
        base, steel = self.base, self.base.steel("gusset_mm")
        thickness, height = base.size("gusset_mm", "t_g"), base.size("gusset_height_mm", "h_g")
        least = base.given("p_min", max(2.5 * self.hole, self.hole + self.thickness + 2 * _WELD_ROOM))
        between = Ratio(least, base.given("p", 2 * self.lines[0]), "mm")
        yield Demand("bolt_spacing", between, "spacing", (), Text("Take wider flanges, or stronger anchors."))
        # Each gusset takes half of a row, and half of the concrete's push lies beyond the flange.
        shear = let("V_g", np.maximum(pull / 2, push / 4), "N", Text("Shear in one gusset"))
        arms = base.given("e", self.offset), base.given("a", self.overhang)
        moment = let("M_g", np.maximum(pull / 2 * arms[0], push / 4 * arms[1]), "N·mm")
        sigma, tau = 6 * moment / (thickness * height**2), 1.5 * shear / (thickness * height)
        yield Demand("rib_bending", Ratio(sigma, base.code.normal(steel), "MPa"), "plate", _GUSSET)
        yield Demand("rib_shear", Ratio(tau, base.code.shear(steel), "MPa"), "plate", _GUSSET)
        slenderness = np.sqrt(base.given("R_y", steel.strength, "MPa") / base.code.e) / thickness
        # The outer edge is free, between the base plate and the chair.
        yield Demand(
            "rib_outstand", Ratio(np.minimum(height / 1.2, arms[1] / 0.5) * slenderness), "statics", _GUSSET[1:]
        )
        # One fillet at each flange edge: the other lies inside the box.
        force = let("F_w", np.sqrt((np.maximum(pull, push) / 2) ** 2 + (6 * moment / height) ** 2), "N")
        welds = fillets(
            base, force, self._to_flange, side_run(self.height, self._to_flange), 1, steel, base.flange_steel
        )
        yield Demand("rib_weld", welds, "weld", (*_GUSSET[:1], "weld_mm", "rib_weld_mm", "gusset_mm"))
        leg = self._leg(base.sizes["plate_mm"], "plate_weld_mm")
        to_plate = fillets(base, push / 4, leg, self.overhang, 1, steel, base.steel("plate_mm"))
        yield Demand("plate_weld", to_plate, "weld", ("weld_mm", "plate_weld_mm", "gusset_mm"))
        yield from self._chair_demands(pull)

    def _chair_demands(self, pull: Floats) -> Iterator[Demand]:
        base, steel = self.base, self.base.steel("chair_mm")
        anchor = let("P", pull / base.given("n_a", base.sizes["bolts_in_row"], ""), "N")
        nut, width = base.given("s", BOLT_SIZES[base.sizes["bolt_mm"]].across_flats), base.given("b_c", self.overhang)
        if self.astride:
            moment = anchor * (base.given("m", self.from_gusset + 1 - self.thickness / 2) - nut / 4)
        else:
            # Plastic, with hinges at the hole and over the middle rib.
            moment = anchor * (base.given("l_c", self.centre - self.thickness) - nut / 2) / 4
            width = 1.5 * width - base.given("d_0", self.hole)
        stress = 4 * let("M_c", moment, "N·mm") / (width * base.size("chair_mm", "t_c") ** 2)
        yield Demand("chair_bending", Ratio(stress, base.code.normal(steel), "MPa"), "statics", ("chair_mm",))
        on_edge = pull / 2 / (base.given("b_c", self.overhang) * base.size("gusset_mm", "t_g"))
        bearing = Ratio(on_edge, base.code.normal(base.steel("gusset_mm")), "MPa")
        yield Demand("rib_bearing", bearing, "plate", ("gusset_mm",))

    def build(self, builder: Builder, upper: float, lower: float, holes: list[Hole]) -> None:
        """`upper` and `lower` are the flanges' outer faces at the base."""
        base = self.base
        foot = base.sizes["plate_mm"]
        head = foot + self.height

        def outer_face(u: float) -> float:
            return builder.bottom(u) - base.profile.bottom.thickness * math.hypot(1, base.site.member.taper)

        low_edge, high_edge = lower - self.overhang, upper + self.overhang
        gusset = shapely.box(foot, low_edge, head, high_edge)
        for z in (self.centre, -self.centre):
            builder.plate(Text("Base gusset"), self.thickness, gusset, Frame.plane("xy", z - self.thickness / 2))
        at_chair = min(outer_face(head), outer_face(head + self.chair))
        sides = ((upper, upper, upper, high_edge), (outer_face(foot), outer_face(head), at_chair, low_edge))
        for at_foot, at_head, inner, edge in sides:
            levels = sorted((inner, edge))
            chair = shapely.box(-self.half_chair, levels[0], self.half_chair, levels[1])
            own = [hole for hole in holes if levels[0] < hole.y < levels[1]]
            builder.plate(Text("Anchor chair"), self.chair, chair, Frame.plane("zy", head), own)
            if not self.astride:
                rib = Polygon([(foot, at_foot), (head, at_head), (head, edge), (foot, edge)])
                builder.plate(Text("Rib"), self.thickness, rib, Frame.plane("xy", -self.thickness / 2))
        outside = self.centre + self.thickness / 2
        builder.weld((foot + self.height / 2, upper, self.centre - self.thickness / 2), "Т1", self._to_flange)
        builder.weld((foot, (upper + lower) / 2, outside), "Т1", self._leg(foot, "plate_weld_mm"))
        builder.weld((head, low_edge + 20, outside), "Т1", self._leg(self.chair, "least"))
        if not self.astride:
            builder.weld((foot + self.height / 2, outer_face(foot), self.thickness / 2), "Т3", self._to_flange)
        builder.note(Text("Plane the gussets' upper edges under the chairs. Concrete the box between the gussets."))
