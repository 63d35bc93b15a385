"""A bolted end plate, extended past each flange that is ever in tension. With a slope, the ridge."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from catalog.profiles import Flange
from design.checks import Gap, Ratio
from design.details.builder import Builder
from design.details.detail import BOLTS, LEGS, Demand, Node, Options
from design.details.pieces.bolts import MODULE, Bolts, t_stub, tension_demands, up_to, yield_line
from design.details.pieces.covers import build_covers, cover_demands, cover_options, web_face
from design.details.pieces.welds import flange_joint_demands, mark_flange_joint
from design.details.resistances import Material
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.part import Hole
from orders.parts.solids import Frame

_BOLT_SIZES = ("bolt_mm", "bolts_in_row", "bolt_class")
# The drawing gives the pattern, and whoever makes the other side answers for it.
FAR_SIDE = Gap(Text("The far side of this node, which is not in the order."), assumed=True, waiver=False)


class PlacedPlate(NamedTuple):
    """What the plate cuts off the web, the u of its inner face at the furthest, and its frame and lower edge."""

    outside: Polygon
    face: float
    frame: Frame
    foot: float


class Fit(NamedTuple):
    """What a pattern of bolts must clear. A pair is the least and the greatest, over the sides that share it.

    `top` and `bottom` are the flanges' thicknesses, `heights` the web's along the plate, `obstacle` its half thickness,
    and `room` the distance from a flange to its bolts. `extended` says whether the top and the bottom flange pull.
    """

    top: tuple[float, float]
    bottom: tuple[float, float]
    heights: tuple[float, float]
    width: float
    obstacle: float
    room: float
    extended: tuple[bool, bool]
    gauge_room: float = math.inf
    """The width of a ply that cannot be made wider to suit the bolts."""

    @classmethod
    def of_all(cls, fits: Sequence["Fit"]) -> "Fit":
        def bounds(pairs: list[tuple[float, float]]) -> tuple[float, float]:
            return min(pair[0] for pair in pairs), max(pair[1] for pair in pairs)

        return cls(
            top=bounds([fit.top for fit in fits]),
            bottom=bounds([fit.bottom for fit in fits]),
            heights=bounds([fit.heights for fit in fits]),
            width=max(fit.width for fit in fits),
            obstacle=max(fit.obstacle for fit in fits),
            room=max(fit.room for fit in fits),
            gauge_room=min(fit.gauge_room for fit in fits),
            extended=(any(fit.extended[0] for fit in fits), any(fit.extended[1] for fit in fits)),
        )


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

    def gaps(self) -> Iterator[Gap]:
        if self.site.at_an_end:
            yield FAR_SIDE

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
    def pulled_flanges(self) -> list[bool]:
        """True for the top one."""
        return [top for top in (True, False) if np.any(self.untraced._pull(top) > 0)]

    def room_beside(self, flange: float, plate: float, tilt: float, slope: float) -> float:
        """From a flange's face to the row of bolts beside it. A tilted bolt needs more."""
        drift = 2.2 * self.bolts.diameter * math.tan(tilt) + plate * abs(math.tan(slope))
        return self.bolts.wrench + self.leg(flange, plate, "flange_weld_mm") + drift

    @cached_property
    def own_fit(self) -> Fit:
        top, bottom = self.profile.top.thickness, self.profile.bottom.thickness
        tilt = abs(self.slope) + abs(self.site.member.taper)
        return Fit(
            top=(top, top),
            bottom=(bottom, bottom),
            heights=(self.height, self.height),
            width=self.profile.width,
            obstacle=web_face(self),
            room=self.room_beside(max(top, bottom), self.sizes["plate_mm"], tilt, self.slope),
            extended=(True in self.pulled_flanges, False in self.pulled_flanges),
        )

    @property
    def fit(self) -> Fit:
        return self.own_fit

    @property
    def _offset(self) -> int:
        return up_to(max(self.fit.room, (self.bolts.pitch - min(self.fit.top[0], self.fit.bottom[0])) / 2))

    @cached_property
    def lines(self) -> list[float]:
        """z of the lines of bolts on one side."""
        in_row = self.sizes["bolts_in_row"]
        inner = (
            self.bolts.gauge(
                self.fit.obstacle, min(self.fit.width, self.fit.gauge_room) - 2 * self.bolts.pitch * (in_row > 2)
            )
            / 2
        )
        return [inner + self.bolts.pitch * index for index in range(in_row // 2)]

    @property
    def width(self) -> float:
        return max(self.fit.width, up_to(2 * (self.lines[-1] + self.bolts.edge), 10))

    @property
    def inwards(self) -> int:
        return -1 if self.site.x else 1

    @cached_property
    def height(self) -> float:
        """Of the web, along the plate. One that leans in at its foot meets a tapered web further along."""
        leans_in = self.slope * self.inwards < 0
        return self.web.height / math.cos(self.slope) * (self._taper_factor if leans_in else 1)

    @property
    def _taper_factor(self) -> float:
        """How much further along the plate's face meets a sloping bottom flange than a level one."""
        return 1 / (1 + math.tan(self.slope) * self.site.member.taper)

    @property
    def _outer_faces(self) -> tuple[float, float]:
        """Of the bottom and the top flange, along the plate."""
        fit, stretch = self.fit, 1 / math.cos(self.slope)
        return -fit.heights[1] - fit.bottom[1] * stretch, fit.top[1] * stretch

    @cached_property
    def holes(self) -> list[Hole]:
        """In z, and along the plate from the top edge of the web."""
        first, last = -self._offset, self._offset - round(self.fit.heights[0])
        widest = max(MODULE, min(16 * self.bolts.hole, 24 * self.sizes["plate_mm"]) // MODULE * MODULE)
        gaps = max(1, math.ceil((first - last) / widest))
        pitch = min(widest, up_to((first - last) / gaps, MODULE))
        between = [(first + last) / 2 + (index - (gaps - 2) / 2) * pitch for index in range(gaps - 1)]
        rows = [(round(y), self.lines[:1]) for y in between] + [(first, self.lines), (last, self.lines)]
        foot, head = self._outer_faces
        if self.fit.extended[0]:
            rows.append((round(head) + self._offset, self.lines))
        if self.fit.extended[1]:
            rows.append((round(foot) - self._offset, self.lines))
        return [Hole(side * z, y, self.bolts.hole) for y, lines in rows for z in lines for side in (1, -1)]

    @property
    def outline(self) -> tuple[float, float]:
        """The plate's lower and upper edges."""
        rows, (foot, head) = [hole.y for hole in self.holes], self._outer_faces
        lower, upper = min(foot - 15, min(rows) - self.bolts.edge), max(head + 15, max(rows) + self.bolts.edge)
        return math.floor(lower), math.ceil(upper)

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

    @cached_property
    def shear_per_bolt(self) -> Floats:
        return let("V_b", self.shear_on_bolts / self.given("n_b", len(self.holes), ""), "N")

    def joint_demands(self, shear_relief: tuple[str, ...] = ()) -> Iterator[Demand]:
        bolts, steel, per_bolt = self.bolts, self.steel("plate_mm"), self.shear_per_bolt
        room = Ratio(self.given("h_b", 2 * self._offset + 2.5 * bolts.hole), self.hw, "mm")
        yield Demand("bolt_spacing", room, "spacing", (), Text("Take a higher web."))
        yield Demand("bolt_shear", Ratio(per_bolt, bolts.shear(), "N"), "bolt", (*shear_relief, *_BOLT_SIZES))
        bearing = bolts.bearing(steel, self.sizes["plate_mm"], end=bolts.edge)
        yield Demand("bolt_bearing", Ratio(per_bolt, bearing, "N"), "bolt", ("plate_mm", *shear_relief))
        plate = Flange(self.width, self.sizes["plate_mm"])
        for top in self.pulled_flanges:
            flange = self._flange(top)
            leg = 0 if self.sizes["butt_weld"] else self.leg(flange.thickness, plate.thickness, "flange_weld_mm")
            yield from self.pull_demands(top, flange, leg, plate, steel, "plate_mm", shear_relief)
        yield from flange_joint_demands(self, "plate_mm", "flange_weld_mm")

    def pull_demands(
        self, top: bool, stem: Flange, leg: float, ply: Flange, steel: Material, size: str, relief: tuple[str, ...] = ()
    ) -> Iterator[Demand]:
        """One flange's bolts, and the `ply` that a `stem` pulls against them. `size` names that ply's thickness."""
        bolts, pull, fit = self.bolts, self._pull(top), self.fit
        # The outer row clears the thickest flange and the highest web, so it is further from a lesser one.
        further = fit.top[1] if top else fit.bottom[1] + fit.heights[1] - fit.heights[0]
        arm = self._offset + further - stem.thickness - 0.8 * leg
        m, edge = self.given("m", arm), self.given("e", min(bolts.edge, max(ply.width / 2 - self.lines[-1], 1)))
        thickness = self.given("t_p", ply.thickness)
        # Only the breadth of plate that the stem pulls works, and so only the bolts within it.
        in_row = 2 * sum(2 * line <= stem.width + arm for line in self.lines)
        breadth = np.minimum(self.given("b_p", ply.width), self.given("b_f", stem.width) + m)
        length = let("l_eff", np.minimum(breadth, in_row * yield_line(m, edge) / 2), "mm")
        stub = t_stub(length, thickness, self.code.normal(steel), m, edge, 2 * in_row * bolts.tension())
        yield from tension_demands(
            pull, stub, "plate_bending" if size == "plate_mm" else "flange_bending", (size,), _BOLT_SIZES
        )
        in_shear = let("u_v", self.shear_per_bolt / bolts.shear())
        in_tension = let("u_t", pull / np.minimum(stub.plate_and_bolts, stub.bolts))
        combined = Ratio(self.code.bolt_interaction(in_shear, in_tension))
        yield Demand("bolt_combined", combined, "bolt", ("bolt_mm", size, *relief, *_BOLT_SIZES[1:]))
        punching = Ratio(pull, 2 * in_row * self.code.punching(bolts.diameter, steel, thickness), "N")
        yield Demand("bolt_punching", punching, "t_stub", (size,))

    def build(self, builder: Builder) -> None:
        plate = self.build_plate(builder)
        build_covers(self, builder, plate.face, "plate_mm", outside=plate.outside)

    def plate_frame(self, builder: Builder) -> Frame:
        """On its outer face, at the top edge of the web. The length runs to that face at the longer flange."""
        lean = math.tan(self.slope) * builder.direction
        levels = self.profile.top.thickness, -self.web.height - self.profile.bottom.thickness
        return Frame.at(-min(lean * y for y in levels), turn=-self.slope * builder.direction)

    def build_plate(self, builder: Builder) -> PlacedPlate:
        thickness, top, bottom = (self.sizes["plate_mm"], self.profile.top, self.profile.bottom)
        lean = math.tan(self.slope) * builder.direction
        levels = top.thickness, 0, -self.web.height, -self.web.height - bottom.thickness
        frame = self.plate_frame(builder)
        start = float(frame.origin[0])

        def face(y: float) -> float:
            return start + lean * y + thickness / math.cos(self.slope)

        lower, upper = self.outline
        shape = shapely.box(-self.width / 2, lower, self.width / 2, upper)
        builder.plate(Text("End plate"), thickness, shape, frame @ Frame.plane("zy", 0), self.holes)
        self.build_bolts(builder, frame, self.holes)
        ends = max(map(face, levels[:2])), max(map(face, levels[2:])) * self._taper_factor
        builder.end_flanges_at(*ends)
        outside = Polygon([(face(1), 1), (face(-6000), -6000), (-1e4, -6000), (-1e4, 1)])
        builder.cut_web(outside)
        mark_flange_joint(self, builder, "plate_mm", face(top.thickness), "flange_weld_mm")
        return PlacedPlate(outside, max(ends), frame, lower)

    def build_bolts(self, builder: Builder, frame: Frame, holes: list[Hole]) -> None:
        thickness, bolts = self.sizes["plate_mm"], self.bolts
        grip = frame @ Frame.plane("zy", -thickness)
        builder.bolts(grip, holes, bolts.diameter, bolts.grade, 2 * thickness, supplied=builder.first)


KIND = EndPlate
