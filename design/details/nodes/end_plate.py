"""A bolted end plate, extended past each flange that is ever in tension. With a slope, the ridge."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from catalog.profiles import Flange
from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import BOLTS, LEGS, Demand, Node, Options
from design.details.pieces.bolts import MODULE, Bolts, t_stub, tension_demands, up_to, yield_line
from design.details.pieces.covers import build_covers, cover_demands, cover_options, web_face
from design.details.pieces.welds import flange_joint_demands, mark_flange_joint
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.part import Hole
from orders.parts.solids import Frame

_BOLT_SIZES = ("bolt_mm", "bolts_in_row")


class PlacedPlate(NamedTuple):
    """What the plate cuts off the web, the u of its inner face at the furthest, and its frame and lower edge."""

    outside: Polygon
    face: float
    frame: Frame
    foot: float


class EndPlate(Node):
    INPUTS: ClassVar[tuple[str, ...]] = ("slope_deg",)

    def options(self) -> Options:
        return {
            "plate_mm": self.plates(12),
            "bolt_mm": BOLTS[1:] if self.web.height > 400 else BOLTS,
            "bolt_class": ("8.8",),
            "bolts_in_row": (2, 4) if self.narrowest >= 300 else (2,),
            **cover_options(self),
            "weld_mm": LEGS,
            "butt_weld": (False, True),
        }

    def assumptions(self) -> Iterator[Text]:
        yield Text("The plate is bolted to its like. Each flange's force goes to the bolts beside that flange.")

    def warnings(self) -> Iterator[Text]:
        return self.bolts.unless_of_class("5.8", "8.8")

    @property
    def slope(self) -> float:
        return math.radians(self.spec.slope_deg or 0)

    @cached_property
    def bolts(self) -> Bolts:
        return Bolts(self)

    def _flange(self, top: bool) -> Flange:
        return self.profile.top if top else self.profile.bottom

    def _pull(self, top: bool) -> Floats:
        force = self.flange_force(top) + self.sideways_force(top)
        if self.slope:
            force = force + self.q * self.given("k_s", abs(math.sin(self.slope)) / 2, "")
        return let("T", np.maximum(force, 0), "N", Text("Tension across the joint at one flange"))

    @cached_property
    def _extended(self) -> dict[bool, bool]:
        return {top: bool(np.any(self.untraced._pull(top) > 0)) for top in (True, False)}

    @property
    def _offset(self) -> int:
        """From a flange's face to the row of bolts beside it. A tilted bolt needs more."""
        thickest = max(self.profile.top.thickness, self.profile.bottom.thickness)
        tilt = abs(self.slope) + abs(self.site.member.taper)
        plate = self.sizes["plate_mm"]
        drift = 2.2 * self.bolts.diameter * math.tan(tilt) + plate * abs(math.tan(self.slope))
        room = self.bolts.wrench + self.leg(thickest, plate) + drift
        thinnest = min(self.profile.top.thickness, self.profile.bottom.thickness)
        return up_to(max(room, (self.bolts.pitch - thinnest) / 2))

    @cached_property
    def _lines(self) -> list[float]:
        """z of the lines of bolts on one side."""
        inner = (
            self.bolts.gauge(
                web_face(self), self.profile.width - 2 * self.bolts.pitch * (self.sizes["bolts_in_row"] > 2)
            )
            / 2
        )
        return [inner + self.bolts.pitch * index for index in range(self.sizes["bolts_in_row"] // 2)]

    @property
    def width(self) -> float:
        return max(self.profile.width, up_to(2 * (self._lines[-1] + self.bolts.edge), 10))

    @cached_property
    def _height(self) -> float:
        """Of the web, along the plate. One that leans in at its foot meets a tapered web further along."""
        leans_in = self.slope * (-1 if self.site.x else 1) < 0
        return self.web.height / math.cos(self.slope) * (self._taper_factor if leans_in else 1)

    @property
    def _taper_factor(self) -> float:
        """How much further along the plate's face meets a sloping bottom flange than a level one."""
        return 1 / (1 + math.tan(self.slope) * self.site.member.taper)

    @cached_property
    def _holes(self) -> list[Hole]:
        """In z, and along the plate from the top edge of the web."""
        first, last = -self._offset, self._offset - self._height
        widest = max(MODULE, min(16 * self.bolts.hole, 24 * self.sizes["plate_mm"]) // MODULE * MODULE)
        gaps = max(1, math.ceil((first - last) / widest))
        pitch = min(widest, up_to((first - last) / gaps, MODULE))
        between = [(first + last) / 2 + (index - (gaps - 2) / 2) * pitch for index in range(gaps - 1)]
        rows = [(round(y), self._lines[:1]) for y in between] + [(first, self._lines), (last, self._lines)]
        stretch = 1 / math.cos(self.slope)
        if self._extended[True]:
            rows.append((self.profile.top.thickness * stretch + self._offset, self._lines))
        if self._extended[False]:
            rows.append((-self._height - self.profile.bottom.thickness * stretch - self._offset, self._lines))
        return [Hole(side * z, y, self.bolts.hole) for y, lines in rows for z in lines for side in (1, -1)]

    def along_the_plate(self, shear: Floats) -> Floats:
        if not self.slope:
            return shear
        return shear + self.given("N", abs(self.loads.n), "N") * self.given("k_s", abs(math.sin(self.slope)), "")

    @property
    def shear_on_bolts(self) -> Floats:
        return self.along_the_plate(self.q)

    def demands(self) -> Iterator[Demand]:
        yield from self.joint_demands()
        yield from cover_demands(self, self.q, "plate_mm")

    def joint_demands(self, shear_relief: tuple[str, ...] = ()) -> Iterator[Demand]:
        bolts, steel, thickness = self.bolts, self.steel("plate_mm"), self.size("plate_mm", "t_p")
        room = Ratio(self.given("h_b", 2 * self._offset + 2.5 * bolts.hole), self.hw, "mm")
        yield Demand("bolt_spacing", room, "spacing", (), Text("Take a higher web."))
        per_bolt = let("V_b", self.shear_on_bolts / self.given("n_b", len(self._holes), ""), "N")
        in_shear = let("u_v", per_bolt / bolts.shear())
        yield Demand("bolt_shear", Ratio(per_bolt, bolts.shear(), "N"), "bolt", (*shear_relief, *_BOLT_SIZES))
        bearing = bolts.bearing(steel, self.sizes["plate_mm"], end=bolts.edge)
        yield Demand("bolt_bearing", Ratio(per_bolt, bearing, "N"), "bolt", ("plate_mm", *shear_relief))
        for top in (side for side, extended in self._extended.items() if extended):
            pull, flange = self._pull(top), self._flange(top)
            leg = 0 if self.sizes["butt_weld"] else self.leg(flange.thickness, self.sizes["plate_mm"])
            arm = self._offset - 0.8 * leg
            m, edge = self.given("m", arm), self.given("e", bolts.edge)
            # Only the breadth of plate that the flange pulls works, and so only the bolts within it.
            in_row = 2 * sum(2 * line <= flange.width + arm for line in self._lines)
            breadth = np.minimum(self.given("b_p", self.width), self.given("b_f", flange.width) + m)
            length = let("l_eff", np.minimum(breadth, in_row * yield_line(m, edge) / 2), "mm")
            stub = t_stub(length, thickness, self.code.normal(steel), m, edge, 2 * in_row * bolts.tension())
            yield from tension_demands(pull, stub, "plate_bending", ("plate_mm",), _BOLT_SIZES)
            in_tension = let("u_t", pull / np.minimum(stub.plate_and_bolts, stub.bolts))
            combined = Ratio(self.code.bolt_interaction(in_shear, in_tension))
            yield Demand("bolt_combined", combined, "bolt", ("bolt_mm", "plate_mm", *shear_relief, "bolts_in_row"))
            punching = Ratio(pull, 2 * in_row * self.code.punching(bolts.diameter, steel, thickness), "N")
            yield Demand("bolt_punching", punching, "t_stub", ("plate_mm",))
        yield from flange_joint_demands(self, "plate_mm")

    def build(self, builder: Builder) -> None:
        plate = self.build_plate(builder)
        build_covers(self, builder, plate.face, "plate_mm", outside=plate.outside)

    def build_plate(self, builder: Builder) -> PlacedPlate:
        thickness, bolts, top, bottom = (self.sizes["plate_mm"], self.bolts, self.profile.top, self.profile.bottom)
        lean = math.tan(self.slope) * builder.direction
        levels = top.thickness, 0, -self.web.height, -self.web.height - bottom.thickness
        # The member's length runs to the outer face of the plate, at the longer flange.
        start = -min(lean * y for y in levels)
        frame = Frame.at(start, turn=-self.slope * builder.direction)

        def face(y: float) -> float:
            return start + lean * y + thickness / math.cos(self.slope)

        rows = [hole.y for hole in self._holes]
        stretch = 1 / math.cos(self.slope)
        upper = max(top.thickness * stretch + 15, max(rows) + bolts.edge)
        lower = min(-self._height - bottom.thickness * stretch - 15, min(rows) - bolts.edge)
        shape = shapely.box(-self.width / 2, math.floor(lower), self.width / 2, math.ceil(upper))
        builder.plate(Text("End plate"), thickness, shape, frame @ Frame.plane("zy", 0), self._holes)
        grip = frame @ Frame.plane("zy", -thickness)
        builder.bolts(grip, self._holes, bolts.diameter, bolts.grade, 2 * thickness, supplied=builder.first)
        ends = max(map(face, levels[:2])), max(map(face, levels[2:])) * self._taper_factor
        builder.end_flanges_at(*ends)
        outside = Polygon([(face(1), 1), (face(-6000), -6000), (-1e4, -6000), (-1e4, 1)])
        builder.cut_web(outside)
        mark_flange_joint(self, builder, "plate_mm", face(top.thickness))
        return PlacedPlate(outside, max(ends), frame, math.floor(lower))


KIND = EndPlate
