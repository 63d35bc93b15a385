"""A base plate on concrete: fixed, with anchors outside the flanges, or pinned, with two beside the web."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from catalog.bolts import BOLT_SIZES
from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import LEGS, Demand, Node, Options
from design.details.pieces.bolts import up_to
from design.details.pieces.covers import build_covers, cover_demands, cover_options, web_face
from design.details.pieces.welds import flange_joint_demands, mark_flange_joint
from gofro.core.errors import InputError
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.assembly import wrench_radius
from orders.parts.part import Hole
from orders.parts.solids import Frame

_ABOVE_FLOOR = 250
_HOLE_CLEARANCE = 6
_FRICTION = 0.2  # EN 1993-1-8, 6.2.2(6)
_ANCHOR_SHEAR = 0.4  # of its resistance in tension, as 6.2.2(7) gives for mild steel
_ANCHORS = ("bolt_mm", "bolts_in_row")


def bearing_width(thickness: Floats, strength: Floats, concrete: Floats) -> Floats:
    """c, with `strength` as fy/γM0. EN 1993-1-8, 6.2.5 (6.5)."""
    return thickness * np.sqrt(strength / (3 * concrete))


class ColumnBase(Node):
    INPUTS = ("fixed", "floor_mm", "concrete_mpa", "anchor_mpa")

    def options(self) -> Options:
        if self.spec.bolts_in_row == 4 and not self.fixed:
            raise InputError(Text("A pinned base has two anchors. Four in a row need a fixed one."), "bolts_in_row")
        return {
            "plate_mm": self.plates(20),
            "plate_width_mm": [self.profile.width + extra for extra in range(40, 301, 20)],
            "bolt_mm": (20, 24, 30, 36, 42, 48),
            "bolts_in_row": (2, 4) if self.fixed else (2,),
            **cover_options(self, least=5),
            "weld_mm": LEGS,
            "butt_weld": (False, True),
        }

    @property
    def fixed(self) -> bool:
        return bool(np.any(self.loads.mx) or np.any(self.loads.my)) if self.spec.fixed is None else self.spec.fixed

    @property
    def _inputs(self) -> dict[str, float]:
        floor = 150.0 if self.spec.floor_mm is None else self.spec.floor_mm
        return {"concrete": self.spec.concrete_mpa or 11.5, "anchors": self.spec.anchor_mpa or 180.0, "floor": floor}

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "Concrete bears %(concrete)s MPa; anchors take %(anchors)s MPa; the floor is "
            "%(floor)s mm above the base. The anchorage and the foundation are the foundation designer's.",
            **self._inputs,
        )

    @property
    def _hole(self) -> float:
        return self.sizes["bolt_mm"] + _HOLE_CLEARANCE

    @property
    def _offset(self) -> int:
        """From the column's steel to an anchor."""
        return up_to(wrench_radius(self.sizes["bolt_mm"]) + 15 + 100 * abs(self.site.member.taper))

    @property
    def _overhang(self) -> float:
        return (
            self._offset + up_to(1.5 * self._hole)
            if self.fixed
            else (self.sizes["plate_width_mm"] - self.profile.width) / 2
        )

    @cached_property
    def _lines(self) -> list[float]:
        if not self.fixed:
            return [up_to(web_face(self) + self._offset)]
        pitch = up_to(max(2.5 * self._hole, 160 if self.sizes["bolts_in_row"] == 2 else 0), 10)
        return [pitch * (index + 0.5) for index in range(self.sizes["bolts_in_row"] // 2)]

    def demands(self) -> Iterator[Demand]:
        if not self.fixed:
            yield from self.pinned(Text("Make the base fixed, or give it forces with no moment."))
        thickness, width = self.size("plate_mm", "t_p"), self.size("plate_width_mm", "b_p")
        strength, concrete = (
            self.code.normal(self.steel("plate_mm")),
            self.given("f_jd", self._inputs["concrete"], "MPa"),
        )
        needed = self.given("b_a", 2 * self._lines[-1] + 3 * self._hole)
        yield Demand("bolt_spacing", Ratio(needed, width, "mm"), "spacing", ("plate_width_mm",))
        if self.sizes["plate_width_mm"] < self.profile.width:
            under_flange = Ratio(self.given("b_f", self.profile.width), width, "mm")
            yield Demand("node_fit", under_flange, "statics", ("plate_width_mm",))
        c = let(
            "c", bearing_width(thickness, strength, concrete), "mm", Text("Width of plate that bears beside the steel")
        )
        area = self.given("A_bn", BOLT_SIZES[self.sizes["bolt_mm"]].stress_area, "mm²")
        anchor = let("N_a", area * self.given("R_ba", self._inputs["anchors"], "MPa"), "N")
        count = self.given("n_a", self.sizes["bolts_in_row"], "")
        pulls = []
        for top, flange in ((True, self.profile.top), (False, self.profile.bottom)):
            force, sideways = self.flange_force(top), self.sideways_force(top)
            across = np.minimum(self.given("b_f", flange.width) + 2 * c, width)
            along = (
                self.given("t_f", flange.thickness)
                + np.minimum(c, self.hw / 2)
                + np.minimum(c, self.given("a", self._overhang))
            )
            pressure = Ratio(np.maximum(sideways - force, 0) / (across * along), concrete, "MPa")
            advice = Text("Take stronger concrete, a stronger steel or a larger profile.")
            yield Demand("concrete_bearing", pressure, "t_stub", ("plate_mm", "plate_width_mm"), advice)
            pulls.append(np.maximum(force + sideways, 0))
        pull = let("T", np.maximum(*pulls) if self.fixed else pulls[0] + pulls[1], "N")
        in_tension = Ratio(pull, count * anchor, "N")
        yield Demand("anchor_tension", in_tension, "statics", _ANCHORS)
        lever = self.given("m", self._offset)
        spread = np.minimum(np.minimum(width, self.given("b_f", self.narrowest) + 2 * lever), count * 2 * lever)
        bending = Ratio(4 * pull * lever / (let("l_eff", spread, "mm") * thickness**2), strength, "MPa")
        yield Demand("plate_bending", bending, "statics", ("plate_mm", "plate_width_mm"))
        # One row of anchors takes the shear: of a fixed base, the row that Mx does not pull.
        least_pull = np.minimum(*pulls) if self.fixed else pull
        friction = _FRICTION * self.given("N_c", np.maximum(-self.loads.n, 0), "N")
        resistance = friction + _ANCHOR_SHEAR * np.maximum(count * anchor - least_pull, 0)
        yield Demand("anchor_shear", Ratio(self.q, resistance, "N"), "statics", _ANCHORS)
        yield from flange_joint_demands(self, "plate_mm")
        yield from cover_demands(self, self.q if self.fixed else self.q + pull, "plate_mm")

    def build(self, builder: Builder) -> None:
        thickness, half = self.sizes["plate_mm"], self.sizes["plate_width_mm"] / 2
        upper, lower = self.profile.top.thickness, builder.bottom() - self.profile.bottom.thickness
        rows = (upper + self._offset, lower - self._offset) if self.fixed else (builder.bottom() / 2,)
        holes = [Hole(side * z, y, self._hole) for y in rows for z in self._lines for side in (1, -1)]
        shape = shapely.box(-half, lower - self._overhang, half, upper + self._overhang)
        builder.plate(Text("Base plate"), thickness, shape, Frame.plane("zy", 0), holes)
        builder.bolts(Frame.plane("zy", 0), holes, self.sizes["bolt_mm"], "", thickness, supplied=False)
        builder.end_flanges_at(thickness, thickness)
        builder.cut_web(shapely.box(-1, -1e4, thickness, 1))
        build_covers(self, builder, thickness, "plate_mm", length=self._inputs["floor"] + _ABOVE_FLOOR)
        mark_flange_joint(self, builder, "plate_mm", thickness)
        builder.note(
            Text(
                "Anchors M%(diameter)s are not supplied. Weld their washers to the plate on site.",
                diameter=self.sizes["bolt_mm"],
            )
        )


KIND = ColumnBase
