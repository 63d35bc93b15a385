"""A base plate on concrete: fixed, with anchors outside the flanges, or pinned, with two beside the web.

Where a plain plate will not do, a fixed base gets gussets and anchor chairs; either kind may get a shear key.
"""

import math
from collections.abc import Iterator, Sequence
from copy import copy
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon

from catalog.bolts import BOLT_SIZES
from design.checks import Gap, Ratio
from design.details.builder import Builder
from design.details.detail import LEGS, Demand, Node, Options
from design.details.pieces.base_gussets import Gussets
from design.details.pieces.bolts import up_to
from design.details.pieces.covers import build_covers, cover_demands, cover_options, web_face
from design.details.pieces.shear_key import GROUT, ShearKey
from design.details.pieces.welds import fillets, flange_joint_demands, mark_flange_joint, web_leg
from design.details.site import Loads
from gofro.core.errors import InputError
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.assembly import wrench_radius
from orders.parts.part import Hole
from orders.parts.solids import Frame
from orders.schema import ColumnBaseSpec

_ABOVE_FLOOR = 250
_HOLE_CLEARANCE = 6
_FRICTION = 0.2  # EN 1993-1-8, 6.2.2(6)
_ANCHOR_SHEAR = 0.4  # of its resistance in tension, as 6.2.2(7) gives for mild steel
_LARGEST_ANCHOR_FOR_SHEAR = 30
_ANCHORS = ("bolt_mm",)
_PLATE = ("plate_mm", "plate_width_mm")
_SIZES_OF = {"gussets": ("gusset_mm", "gusset_height_mm", "chair_mm"), "shear_key": ("key_mm", "key_depth_mm")}


def bearing_width(thickness: Floats, strength: Floats, concrete: Floats) -> Floats:
    """c, with `strength` as fy/γM0. EN 1993-1-8, 6.2.5 (6.5)."""
    return thickness * np.sqrt(strength / (3 * concrete))


class ColumnBase(Node):
    INPUTS = ("fixed", "floor_mm", "concrete_mpa", "anchor_mpa")
    BUILDS = ("bolts_in_row", "gussets")

    def options(self) -> Options:
        if self.spec.bolts_in_row == 4 and not self.fixed:
            raise InputError(Text("A pinned base has two anchors. Four in a row need a fixed one."), "bolts_in_row")
        return {
            "plate_mm": self.plates(20),
            "plate_width_mm": [self.profile.width + extra for extra in range(40, 401, 20)],
            "bolt_mm": (20, 24, 30, 36, 42, 48),
            "bolts_in_row": (2, 4) if self.fixed else (2,),
            **cover_options(self, least=5),
            "weld_mm": LEGS,
            "butt_weld": (False, True),
            "gussets": self._gusset_choices(),
            "gusset_mm": self.plates(10, 25),
            "gusset_height_mm": range(200, 801, 50),
            "chair_mm": self.plates(16),
            "shear_key": (True,) if self._asks_for("shear_key") else (False, True),
            "key_mm": self.plates(10, 30),
            "key_depth_mm": range(150, 401, 50),
        }

    def _asks_for(self, part: str) -> bool:
        spec = ColumnBaseSpec.of(self.spec)
        sized = [field for field in _SIZES_OF[part] if getattr(spec, field) is not None]
        if sized and getattr(spec, part) is False:
            raise InputError(Text("This kind of opening or node has no such field."), sized[0])
        return bool(sized or getattr(spec, part))

    def _gusset_choices(self) -> Sequence[bool]:
        can_have = self.fixed and self.profile.top.width == self.profile.bottom.width
        if not self._asks_for("gussets"):
            return (False, True) if can_have else (False,)
        if not can_have:
            raise InputError(Text("Gussets are for a fixed base, under flanges of one width."), "gussets")
        return (True,)

    def unused_sizes(self) -> set[str]:
        return {field for part, fields in _SIZES_OF.items() if not self.sizes.get(part) for field in fields}

    @cached_property
    def loads(self) -> Loads:
        return self.site.hinge_loads() if self.spec.fixed is False else self.site.node_loads()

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
        if self._key:
            yield Text("The shear key takes all of Q, and bears below %(grout)s mm of grout.", grout=GROUT)
        if not self.fixed and not self.site.node_loads().here.all():
            yield Text("The base is pinned, so moments that are not given at it are taken to act elsewhere.")

    @cached_property
    def _gussets(self) -> Gussets | None:
        return Gussets(self, self._hole) if self.sizes.get("gussets") else None

    @cached_property
    def _key(self) -> ShearKey | None:
        return ShearKey(self) if self.sizes.get("shear_key") else None

    @property
    def _hole(self) -> float:
        return self.sizes["bolt_mm"] + _HOLE_CLEARANCE

    @property
    def _offset(self) -> int:
        """From the column's steel to an anchor."""
        if self._gussets:
            return self._gussets.offset
        return up_to(wrench_radius(self.sizes["bolt_mm"]) + 15 + 100 * abs(self.site.member.taper))

    @property
    def _overhang(self) -> float:
        if self._gussets:
            return self._gussets.overhang
        if self.fixed:
            return self._offset + up_to(1.5 * self._hole)
        return (self.sizes["plate_width_mm"] - self.profile.width) / 2

    @cached_property
    def _lines(self) -> list[float]:
        if self._gussets:
            return self._gussets.lines
        if not self.fixed:
            return [up_to(web_face(self) + self._offset)]
        pitch = up_to(max(2.5 * self._hole, 160 if self.sizes["bolts_in_row"] == 2 else 0), 10)
        return [pitch * (index + 0.5) for index in range(self.sizes["bolts_in_row"] // 2)]

    @cached_property
    def _concrete(self) -> Floats:
        return self.given("f_jd", self._inputs["concrete"], "MPa")

    def demands(self) -> Iterator[Demand]:
        if not self.fixed:
            yield from self.pinned(Text("Make the base fixed, or give it forces with no moment."))
        yield from self._fit_demands()
        # The key's moment goes into the anchors and the concrete of a fixed base.
        from_key = self._key.moment / self.given("z", self.profile.geometry.z) if self._key and self.fixed else 0
        pulls, on_gussets = [], []
        for top in (True, False):
            force, either_way = self.flange_force(top), self.sideways_force(top) + from_key
            area, of_gussets = self._bearing_areas(top)
            pressure = np.maximum(either_way - force, 0) / area
            advice = Text("Take stronger concrete, a stronger steel or a larger profile.")
            yield Demand("concrete_bearing", Ratio(pressure, self._concrete, "MPa"), "t_stub", _PLATE, advice)
            pulls.append(np.maximum(force + either_way, 0))
            on_gussets.append(pressure * of_gussets)
        pull = let("T", self._on_a_row(np.maximum(*pulls)) if self.fixed else pulls[0] + pulls[1], "N")
        yield from self._anchor_demands(pull, np.minimum(*pulls) if self.fixed else pull)
        if self._gussets:
            yield from self._gussets.demands(pull, let("C_g", np.maximum(*on_gussets), "N"))
        else:
            yield self._plate_demand(pull)
        yield from flange_joint_demands(self, "plate_mm", "flange_weld_mm")
        yield from cover_demands(self, self.q if self.fixed else self.q + pull, "plate_mm")
        if self.web.shape != "flat":
            leg = web_leg(self, self.sizes["plate_mm"])
            welds = fillets(self, self.q, leg, self.web.height, 2, self.site.web_material)
            yield Demand("base_web_weld", welds, "weld", (), Text("Take a thicker or a higher web."))

    def _fit_demands(self) -> Iterator[Demand]:
        width = self.size("plate_width_mm", "b_p")
        needed = self.given("b_a", 2 * self._lines[-1] + 3 * self._hole)
        yield Demand("bolt_spacing", Ratio(needed, width, "mm"), "spacing", ("plate_width_mm",))
        if self.fixed and not self._gussets:
            # A plain plate carries to the flange only the anchors that stand about as wide as it.
            reach = self.given("b_f", self.narrowest) + self.given("m", self._offset)
            yield Demand(
                "bolt_spacing", Ratio(self.given("g", 2 * self._lines[-1]), reach, "mm"), "statics", ("gussets",)
            )
        steel = 2 * self._gussets.half_chair if self._gussets else self.profile.width
        if self.sizes["plate_width_mm"] < steel:
            yield Demand("node_fit", Ratio(self.given("b_f", steel), width, "mm"), "statics", ("plate_width_mm",))

    def _bearing_areas(self, top: bool) -> tuple[Floats, Floats]:
        """Of concrete that bears beside one flange, and the gussets' part of it."""
        flange = self.profile.top if top else self.profile.bottom
        reach = bearing_width(self.size("plate_mm", "t_p"), self.code.normal(self.steel("plate_mm")), self._concrete)
        c = let("c", reach, "mm", Text("Width of plate that bears beside the steel"))
        across = np.minimum(self.given("b_f", flange.width) + 2 * c, self.size("plate_width_mm", "b_p"))
        outwards = np.minimum(c, self.given("a", self._overhang))
        along = self.given("t_f", flange.thickness) + np.minimum(c, self.hw / 2) + outwards
        of_gussets = self._gussets.bearing_area(c, along) if self._gussets else 0
        return across * along + of_gussets, of_gussets

    def _on_a_row(self, on_flange: Floats) -> Floats:
        """Stiff gussets let the anchors work on their own lever, unless N lifts both rows."""
        if not self._gussets:
            return on_flange
        z = self.given("z", self.profile.geometry.z)
        lifted = np.minimum(on_flange, self.given("N", np.maximum(self.loads.n, 0), "N"))
        return np.maximum(on_flange * z / (z + self.given("e", self._offset)), lifted)

    def _anchor_demands(self, pull: Floats, least_pull: Floats) -> Iterator[Demand]:
        area = self.given("A_bn", BOLT_SIZES[self.sizes["bolt_mm"]].stress_area, "mm²")
        anchor = let("N_a", area * self.given("R_ba", self._inputs["anchors"], "MPa"), "N")
        row = self.given("n_a", self.sizes["bolts_in_row"], "") * anchor
        advice = Text("Take stronger anchors, or a deeper column.")
        yield Demand("anchor_tension", Ratio(pull, row, "N"), "statics", _ANCHORS, advice)
        if self._key:
            reach = bearing_width(1, self.code.normal(self.steel("key_mm")), self._concrete)
            yield from self._key.demands(self._concrete, reach)
            return
        # One row of anchors takes the shear: of a fixed base, the row that Mx does not pull.
        friction = _FRICTION * self.given("N_c", np.maximum(-self.loads.n, 0), "N")
        resistance = friction + _ANCHOR_SHEAR * np.maximum(row - least_pull, 0)
        small = self.sizes["bolt_mm"] < _LARGEST_ANCHOR_FOR_SHEAR
        grow = (*_ANCHORS, "shear_key") if small else ("shear_key", *_ANCHORS)
        yield Demand("anchor_shear", Ratio(self.q, np.maximum(resistance, 1), "N"), "statics", grow)

    def _plate_demand(self, pull: Floats) -> Demand:
        lever, count = self.given("m", self._offset), self.given("n_a", self.sizes["bolts_in_row"], "")
        beside_flange = np.minimum(self.size("plate_width_mm", "b_p"), self.given("b_f", self.narrowest) + 2 * lever)
        spread = let("l_eff", np.minimum(beside_flange, count * 2 * lever), "mm")
        stress = 4 * pull * lever / (spread * self.size("plate_mm", "t_p") ** 2)
        return Demand(
            "plate_bending", Ratio(stress, self.code.normal(self.steel("plate_mm")), "MPa"), "statics", _PLATE
        )

    @property
    def _lean(self) -> float:
        """In a frame a tapered column's axis is plumb, and its top flange leans by this much."""
        member = self.site.member
        return math.atan(member.taper * (-1 if self.site.x else 1)) / 2 if member.frames else 0

    @property
    def _tilt(self) -> float:
        """Of the plate, from square to the top flange."""
        return 0 if self._gussets else self._lean

    @property
    def _shift(self) -> float:
        """Into the column, so that no flange has to be longer than it."""
        return max(self.profile.height / 2 * abs(math.tan(self._tilt)) - self.sizes["plate_mm"], 0)

    def _levelled(self, builder: Builder) -> Builder:
        level, middle = copy(builder), builder.bottom() / 2
        level.frame = builder.frame @ Frame.at(self._shift, middle, turn=-self._tilt) @ Frame.at(y=-middle)
        return level

    def gaps(self) -> Iterator[Gap]:
        yield from super().gaps()
        if self._lean != self._tilt:
            text = Text(
                "The bedding of the plate, which with gussets stands %(angle)s° off level.",
                angle=round(abs(math.degrees(self._lean)), 1),
            )
            yield Gap(text, assumed=True)

    def build(self, builder: Builder) -> None:
        thickness, half = self.sizes["plate_mm"], self.sizes["plate_width_mm"] / 2
        upper, lower = self.profile.top.thickness, builder.bottom() - self.profile.bottom.thickness
        rows = (upper + self._offset, lower - self._offset) if self.fixed else (builder.bottom() / 2,)
        holes = [Hole(side * z, y, self._hole) for y in rows for z in self._lines for side in (1, -1)]
        shape = shapely.box(-half, lower - self._overhang, half, upper + self._overhang)
        level = self._levelled(builder)
        level.plate(Text("Base plate"), thickness, shape, Frame.plane("zy", 0), holes)
        grip = thickness + (self._gussets.height + self._gussets.chair if self._gussets else 0)
        level.bolts(Frame.plane("zy", 0), holes, self.sizes["bolt_mm"], "", grip, supplied=False)

        def face(y: float) -> float:
            return self._shift + thickness / math.cos(self._tilt) + (y - builder.bottom() / 2) * math.tan(self._tilt)

        builder.end_flanges_at(max(face(upper), face(0)), max(face(builder.bottom()), face(lower)))
        outside = Polygon([(face(1), 1), (face(-6000), -6000), (-1e4, -6000), (-1e4, 1)])
        builder.cut_web(outside)
        reach, start = self._inputs["floor"] + _ABOVE_FLOOR, max(face(0), face(builder.bottom()))
        build_covers(self, builder, start, "plate_mm", length=reach, outside=outside if self._tilt else None)
        mark_flange_joint(self, builder, "plate_mm", face(upper), "flange_weld_mm")
        if self.web.shape != "flat":
            builder.weld((face(0.15 * builder.bottom()), 0.15 * builder.bottom(), 0), "Т3", web_leg(self, thickness))
            builder.note(Text("Weld the web to the base plate before the cover plates go on."))
        if self._gussets:
            self._gussets.build(builder, upper, lower, holes)
        if self._key:
            self._key.build(level)
        builder.note(
            Text(
                "Anchors M%(diameter)s are not supplied. Weld their washers to the plate on site.",
                diameter=self.sizes["bolt_mm"],
            )
        )


KIND = ColumnBase
