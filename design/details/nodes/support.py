"""A pinned support: an end rib on its planed edge, with cover plates on the web. Inside the span, paired ribs."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from design.checks import Gap, Ratio
from design.details.builder import Builder
from design.details.detail import FOR_Q_ALONE, LEGS, Demand, Detail, Node, Options
from design.details.pieces.bolts import MODULE, Bolts
from design.details.pieces.covers import LEAST_LENGTH, build_covers, cover_demands, cover_options, web_face
from design.details.pieces.panels import build_diaphragm, build_insert
from design.details.pieces.ribs import RibPair
from design.details.pieces.web_inserts import FOR_SHEAR_ALONE, insert_options, on_the_insert, stretch_demands
from design.details.pieces.welds import fillets
from design.details.site import Loads
from gofro.core.errors import InputError
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.crests import step_down
from orders.parts.part import Hole
from orders.parts.solids import Frame
from orders.schema import insert_stretch

_USE_A_RIGID_NODE = Text("A support is pinned. Use an end plate or a knee.")


class Support(Node):
    INPUTS = ("extra_ribs", "insert_length_mm")

    def options(self) -> Options:
        insert = insert_options(self) if self._insert else {}
        if not self.site.at_an_end:
            if self._has_extra_ribs:
                raise InputError(Text("Extra ribs stand beside an end rib, and this support has none."), "extra_ribs")
            return {"rib_mm": self.plates(6, 30), **insert, "weld_mm": LEGS}
        widths = [width for width in range(160, 601, 20) if width > self.profile.width]
        return {
            "plate_mm": self.plates(10),
            "plate_width_mm": [self.profile.width, *widths],
            "bolt_mm": (20, 24),
            "bolt_class": ("5.8", "8.8"),
            **cover_options(self),
            **({"rib_mm": self.plates(6, 30)} if self._has_extra_ribs else {}),
            **insert,
            "weld_mm": LEGS,
        }

    @cached_property
    def _insert(self) -> tuple[float, float] | None:
        return insert_stretch(self.spec, self.site.member.length)

    @property
    def _has_extra_ribs(self) -> bool:
        return bool(getattr(self.spec, "extra_ribs", None))

    @property
    def _on_its_web(self) -> Detail:
        return on_the_insert(self) if self._insert else self

    @cached_property
    def loads(self) -> Loads:
        """Q is the reaction, negative under uplift. A moment that has no place is taken to act elsewhere."""
        return self.site.hinge_loads()

    def gaps(self) -> Iterator[Gap]:
        if self.site.at_an_end:
            if np.any(self.loads.n > 0):
                yield Gap(Text("Axial tension through the support's bolts."), assumed=True)
        else:
            if any(own.n_kn or own.mx_knm or own.my_knm for own in self.spec.own_forces):
                yield Gap(FOR_Q_ALONE)
            # Over a support a beam hogs whichever way it is loaded, so given rows do not tell of uplift.
            lifts = np.any(self.loads.q < 0) if self.site.analysed else min(self.spec.brought_kn, default=0) < 0
            if lifts:
                yield Gap(Text("Uplift at a support inside the span, which has no bolts."))

    def assumptions(self) -> Iterator[Text]:
        if self._insert:
            yield FOR_SHEAR_ALONE
        if self.site.at_an_end:
            yield Text(
                "The reaction bears on the rib's planed edge; the bolts hold the beam in place and against uplift."
            )
            if not self.forces_are_local:
                yield Text("Q is taken to lift the beam off its support, unless the combination has a positive Mx.")

    def demands(self) -> Iterator[Demand]:
        if self._insert:
            least = float(np.max(abs(self.loads.q))) / (1 if self.site.at_an_end else 2)
            yield from stretch_demands(self, *self._insert, least, has_ribs=True)
        if not self.site.at_an_end:
            yield from RibPair(self._on_its_web, self.site.x).demands(self.q)
            return
        yield from self.pinned(_USE_A_RIGID_NODE)
        steel, bolts, plate = self.steel("plate_mm"), Bolts(self), ("plate_mm", "plate_width_mm")
        thickness, width = self.size("plate_mm", "t_r"), self.size("plate_width_mm", "b_r")
        stress = let("σ", self.q / (width * thickness), "MPa")
        yield Demand("rib_bearing", Ratio(stress, self.code.end_bearing(steel), "MPa"), "plate", plate)
        strut = self.bar_strut(steel, self.hw, width)
        yield Demand("rib_strut", Ratio(stress, strut, "MPa"), "strut", plate)
        least = width * np.sqrt(self.given("R_y", steel.strength, "MPa") / self.code.e)
        yield Demand("rib_outstand", Ratio(least, thickness, "mm"), "factory", ("plate_mm",))
        needed = self.given("g", self._gauge) + 2 * self.given("e", bolts.edge)
        yield Demand("bolt_spacing", Ratio(needed, width, "mm"), "spacing", ("plate_width_mm",))
        if np.any(self.loads.q < 0):
            uplift, count = self.given("Q", np.maximum(-self.loads.q, 0), "N"), 2 * len(self._rows)
            resistance = count * np.minimum(bolts.shear(), bolts.bearing(steel, self.sizes["plate_mm"]))
            yield Demand("bolt_shear", Ratio(uplift, resistance, "N"), "bolt", ("bolt_class", "bolt_mm", "plate_mm"))
        if np.any(self.loads.n):
            yield from self._axial_demands()
        if not self._insert:
            yield from cover_demands(self, self.q, "plate_mm", bears=True)
        if self._has_extra_ribs:
            yield from self._extra_rib_demands()

    def _farthest_ribs(self) -> Floats:
        """From the end rib's axis to theirs. The factory's rule."""
        steel = self.steel("insert_mm") if self._insert else self.site.web_material
        return 1.3 * self._on_its_web.tw * np.sqrt(self.code.e / self.given("R_yw", steel.strength, "MPa"))

    @cached_property
    def _to_extra_ribs(self) -> float:
        most = float(self.untraced._farthest_ribs())
        within_insert = (self._insert[1] - self._insert[0]) / 2 if self._insert else most
        return step_down(min(most, within_insert))

    def _extra_ribs(self) -> RibPair:
        u = self.sizes["plate_mm"] / 2 + self._to_extra_ribs
        x = self.site.x + (-u if self.site.x else u)
        return RibPair(self._on_its_web, x, on_covers="cover_mm" in self._on_its_web.sizes)

    def _extra_rib_demands(self) -> Iterator[Demand]:
        """They hold the end rib against bending in the web's plane, and are credited with none of the reaction."""
        apart = self.given("b", self._to_extra_ribs)
        yield Demand("extra_ribs", Ratio(apart, self._farthest_ribs(), "mm"), "factory")
        nuts = 2 * self.sizes["bolt_mm"] + (self.sizes["plate_mm"] + self.sizes["rib_mm"]) / 2
        room = Ratio(self.given("b_min", nuts), apart, "mm")
        yield Demand(
            "node_fit", room, "statics", (), Text("The nuts do not fit behind the extra ribs. Take a thicker web.")
        )
        yield Demand("rib_outstand", Ratio(self._extra_ribs().outstand_ratio()), "factory", ("rib_mm",))

    def _axial_demands(self) -> Iterator[Demand]:
        """Each flange hands its share of N to the rib through one fillet."""
        for top, flange in ((True, self.profile.top), (False, self.profile.bottom)):
            leg, length = (
                self.leg(self.sizes["plate_mm"], flange.thickness, "flange_weld_mm"),
                min(flange.width, self.sizes["plate_width_mm"]),
            )
            ratio = fillets(
                self, np.abs(self.flange_force(top)), leg, length, 1, self.steel("plate_mm"), self.flange_steel
            )
            yield Demand(
                "flange_joint_weld", ratio, "weld", ("weld_mm", "flange_weld_mm", "plate_mm"), _USE_A_RIGID_NODE
            )

    @property
    def _gauge(self) -> int:
        return Bolts(self).gauge(web_face(self), self.sizes["plate_width_mm"])

    @property
    def _rows(self) -> list[float]:
        """Of bolts, below the top edge of the web. A low web has room for fewer."""
        steps = 1, 3 if self.web.height >= 400 else 2
        return [y for step in steps if (y := step * MODULE - self.web.height) < -MODULE / 2]

    def build(self, builder: Builder) -> None:
        if not self.site.at_an_end:
            RibPair(self._on_its_web, self.site.x).build(builder)
            if self._insert:
                half = self._insert[1] - self.site.x
                build_insert(self, builder, builder.panel(-half, half))
                for sense in (1, -1):
                    build_diaphragm(self, builder, sense * half, sense)
            return
        thickness, half, bolts = self.sizes["plate_mm"], self.sizes["plate_width_mm"] / 2, Bolts(self)
        # Standing out by no more than 1.5 times its thickness, the edge works in bearing.
        foot = builder.bottom() - self.profile.bottom.thickness - min(20, 1.5 * thickness)
        holes = [Hole(side * self._gauge / 2, y, bolts.hole) for y in self._rows for side in (1, -1)]
        shape = shapely.box(-half, foot, half, self.profile.top.thickness)
        builder.plate(Text("End rib"), thickness, shape, Frame.plane("zy", 0), holes)
        builder.bolts(Frame.plane("zy", -thickness), holes, bolts.diameter, bolts.grade, 2 * thickness)
        builder.end_flanges_at(thickness, thickness)
        builder.cut_web(shapely.box(-1, -1e4, thickness, 1))
        if self._insert:
            length = self._insert[1] - self._insert[0]
            build_insert(self, builder, builder.panel(thickness, length))
            build_diaphragm(self, builder, length, 1)
        else:
            past_the_ribs = self._to_extra_ribs + 30 if self._has_extra_ribs else 0
            build_covers(self, builder, thickness, "plate_mm", length=max(LEAST_LENGTH, past_the_ribs))
        if self._has_extra_ribs:
            self._extra_ribs().build(builder)
        thickest = max(self.profile.top.thickness, self.profile.bottom.thickness)
        builder.weld((thickness, 0, self.profile.top.width / 2), "Т1", self.leg(thickness, thickest, "flange_weld_mm"))
        builder.note(Text("Plane the lower edge of the end rib."))


KIND = Support
