"""The factory's own knee: plates from the column's head lap the rafter's flanges, and a bolted end plate takes Q."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

import numpy as np
import shapely
from shapely import Polygon

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import BOLTS, Demand, Options
from design.details.joints.beam_plate import BeamPlate
from design.details.joints.column_panel import ColumnPanel
from design.details.joints.flange_lap import ONE_SIDED_NOTE, FlangeLap
from design.details.joints.friction import Friction
from design.details.nodes.end_plate import Fit
from design.details.pieces.bolts import up_to
from design.details.pieces.covers import build_covers, cover_demands
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.assembled import inverse
from orders.parts.assembly import Fitting
from orders.parts.part import Hole
from orders.parts.solids import Frame

_PLATE = "splice_plate_mm"
_PACKING = 4  # mm left under the top plate, so that the rafter can slide in
_GAP = 10  # from the column to the rafter's flanges
_NUT = 2.3  # bolt diameters that a nut and its wrench stand off the steel
_INPUTS = ("covers", "slip", "friction_class")


class LappedRafter(BeamPlate):
    """In a flange's own axes, u runs along it and y = 0 is the face that the web stands on."""

    INPUTS: ClassVar[tuple[str, ...]] = _INPUTS

    def options(self) -> Options:
        return {
            **super().options(),
            "plate_mm": self.plates(10, 25),
            _PLATE: self.plates(8),
            "bolt_rows": range(2, 13),
            "bolts_in_row": (2, 4) if self._common_width >= 380 else (2,),
            "bolt_mm": BOLTS[1:-1] if self.narrowest >= 220 else BOLTS[:-1],
            "bolt_class": ("10.9",),
        }

    def assumptions(self) -> Iterator[Text]:
        yield Text("The plates from the column's head take the flanges' forces, and the end plate's bolts take Q.")
        yield ONE_SIDED_NOTE
        if friction := Friction.of(self):
            yield friction.note

    @property
    def slip_angle(self) -> float:
        """The flanges slip opposite ways."""
        return 0 if Friction.of(self) else 2 * (self.bolts.hole - self.bolts.diameter) / self.profile.geometry.z

    @property
    def _common_width(self) -> float:
        return min(side.narrowest for side in self.family)

    @cached_property
    def pulled_flanges(self) -> list[bool]:
        """None of them pulls on the end plate."""
        return []

    @cached_property
    def own_fit(self) -> Fit:
        """The end plate's bolts stand clear of the flanges' nuts."""
        fit, tilt = super().own_fit, abs(self.slope) + abs(self.site.member.taper)
        nuts = _NUT * self.bolts.diameter / math.cos(tilt) + self.bolts.wrench * math.tan(tilt)
        return fit._replace(width=self._common_width, room=fit.room + nuts)

    @cached_property
    def axes(self) -> dict[bool, Frame]:
        """Of the top and the bottom flange, in the joint's own."""
        builder = Builder(self.site, Fitting(Text("Knee"), self.LIKE, self.site.x), self.inwards, first=True)
        from_the_plate = inverse(self.plate_frame(builder))
        return {top: from_the_plate @ builder.on_flange(top) for top in (True, False)}

    def at_the_face(self, top: bool, out: float, off: float = 0) -> tuple[float, float]:
        """u, and the level up the column, where a line `out` beyond the web's edge is `off` the column's face."""
        axes, y = self.axes[top], out if top else -out
        u = float((off - axes.point((0, y, 0))[0]) / axes.axes[0, 0])
        return u, float(axes.point((u, y, 0))[1])

    def plate_faces(self, top: bool) -> tuple[float, float]:
        """Of the column's plate, beyond the web's edge."""
        inner = self._flange(top).thickness + _PACKING * top
        return inner, inner + self.sizes[_PLATE]

    def clear_of(self, top: bool, faces: tuple[float, float], off: float = 0) -> float:
        """The least u at which a layer between these faces is `off` the column."""
        return max(self.at_the_face(top, out, off)[0] for out in faces)

    @property
    def outline(self) -> tuple[float, float]:
        """Of the column's two plates, on its face."""
        lower, upper = (self.at_the_face(top, self.plate_faces(top)[1])[1] for top in (False, True))
        return math.floor(lower), math.ceil(upper)

    def _first_row(self, top: bool) -> float:
        bolts, nut = self.bolts, _NUT * self.bolts.diameter
        wrench = self.clear_of(top, (-nut, self.plate_faces(top)[1] + nut), self.sizes["plate_mm"]) + bolts.wrench + 15
        return max(wrench, self.clear_of(top, (0, self._flange(top).thickness), _GAP) + bolts.end + 2)

    def root(self, top: bool) -> float:
        return self.clear_of(top, self.plate_faces(top))

    @cached_property
    def free_length(self) -> int:
        """From either plate's root to its first row, so that the two are one part."""
        return up_to(max(self._first_row(top) - self.root(top) for top in (True, False)), 10)

    def rows(self, top: bool) -> list[float]:
        first = self.root(top) + self.free_length
        return [first + self.bolts.pitch * index for index in range(self.sizes["bolt_rows"])]

    def lap_holes(self, top: bool) -> list[Hole]:
        return [Hole(u, side * z, self.bolts.hole) for u in self.rows(top) for z in self.lines for side in (1, -1)]

    def lap(self, top: bool) -> FlangeLap:
        force, either_way = self.flange_force(top), self.sideways_force(top)
        if not top and self.site.member.taper:
            force = force * self.given("k_t", math.hypot(1, self.site.member.taper), "")
        if self.slope:
            # The end plate is not square to the rafter, so its shear pulls along the flanges too.
            either_way = either_way + self.shear_on_bolts * self.given("k_s", abs(math.sin(self.slope)) / 2, "")
        flange = self._flange(top)
        return FlangeLap(self, self.bolts, flange, force, either_way, self.lines, self.rows(top), _PACKING * top)

    def along_the_plate(self, shear: Floats) -> Floats:
        """With what a sloping bottom flange's force adds to it."""
        if taper := abs(self.site.member.taper):
            shear = shear + np.abs(self.flange_force(top=False)) * self.given("i", taper, "")
        return let("V", shear / self.given("k_c", math.cos(self.slope), ""), "N", Text("Shear along the end plate"))

    def demands(self) -> Iterator[Demand]:
        for top in (True, False):
            lap = self.lap(top)
            yield from lap.bolt_demands()
            yield from lap.flange_demands(Text("Take larger flanges, or a knee on end plates."))
        bolts, per_bolt = self.bolts, self.shear_per_bolt
        room = Ratio(self.given("h_b", 2 * self._offset + 2.5 * bolts.hole), self.given("h_p", self.height), "mm")
        yield Demand("node_fit", room, "spacing", (), Text("Take a higher web."))
        yield Demand("web_bolt_shear", Ratio(per_bolt, bolts.shear(), "N"), "bolt", ("bolt_mm", "plate_mm"))
        bearing = bolts.bearing(self.steel("plate_mm"), self.sizes["plate_mm"], end=bolts.edge)
        yield Demand("bolt_bearing", Ratio(per_bolt, bearing, "N"), "bolt", ("plate_mm", "bolt_mm"))
        yield from cover_demands(self, self.shear_on_bolts, "plate_mm")

    def layer(self, joint: Frame, top: bool, faces: tuple[float, float]) -> Frame:
        """For a plate between two faces beyond the web's edge. `joint` is the joint's own axes."""
        return joint @ self.axes[top] @ Frame.plane("xz", faces[0] if top else -faces[1])

    def put_lap_bolts(self, builder: Builder, joint: Frame, *, supplied: bool) -> None:
        """Last of all: a friction joint preloads the end plate's bolts too, as they look alike on site."""
        for top in (True, False):
            grip = self.plate_faces(top)[1]
            frame = self.layer(joint, top, (0, grip))
            builder.bolts(frame, self.lap_holes(top), self.bolts.diameter, self.bolts.grade, grip, supplied)
        if friction := Friction.of(self):
            friction.preload(builder, self.bolts)

    def build(self, builder: Builder) -> None:
        joint, ends = self.plate_frame(builder), []
        self.meet_at(builder, joint)
        for top in (True, False):
            builder.holes_in_flange(top, self.lap_holes(top))
            end = self.clear_of(top, (0, self._flange(top).thickness), _GAP)
            ends.append(float(builder.on_flange(top).point((end, 0, 0))[0]))
        builder.end_flanges_at(*ends)
        rows, half, flange = self.rows(top=True), self.width / 2, self.profile.top.thickness
        packing = shapely.box(rows[0] - self.bolts.end, -half, rows[-1] + self.bolts.end, half)
        frame = self.layer(joint, True, (flange, flange + _PACKING))
        builder.plate(Text("Packing"), _PACKING, packing, frame, self.lap_holes(top=True), loose=True)
        builder.note(Text("Slide the rafter in from the side, then fit the packing under the top plate."))
        self._build_end_plate(builder, joint)
        self.put_lap_bolts(builder, joint, supplied=True)

    def _build_end_plate(self, builder: Builder, joint: Frame) -> None:
        """Between the flanges."""
        thickness, half = self.sizes["plate_mm"], self.width / 2
        upper, lower = ([self.at_the_face(top, 0, off)[1] for off in (0, thickness)] for top in (True, False))
        shape = shapely.box(-half, math.ceil(max(lower) - 1e-6), half, math.floor(min(upper) + 1e-6))
        builder.plate(Text("End plate"), thickness, shape, joint @ Frame.plane("zy", 0), self.holes)
        self.build_bolts(builder, joint, self.holes)
        far = ((thickness, 1e4), (thickness, -1e4), (-1e4, -1e4), (-1e4, 1e4))
        outside = Polygon([joint.point((x, y, 0))[:2] for x, y in far])
        builder.cut_web(outside)
        back = max(self.at_the_face(top, 0, thickness)[0] for top in (True, False))
        build_covers(self, builder, back, "plate_mm", outside=outside)


class CoveredHead(ColumnPanel):
    """The cap and the diaphragm stand behind the two plates."""

    INPUTS: ClassVar[tuple[str, ...]] = _INPUTS
    HEAD: ClassVar[int] = 90

    def assumptions(self) -> Iterator[Text]:
        yield from super().assumptions()
        yield Text("In compression, a plate from the column's head buckles over its length up to the first bolts.")

    @property
    def rafter(self) -> LappedRafter:
        rafter = self._traced_beam
        assert isinstance(rafter, LappedRafter)
        return rafter

    @property
    def _levels(self) -> tuple[float, float]:
        lower, upper = (self.rafter.at_the_face(top, self.rafter.plate_faces(top)[0])[1] for top in (False, True))
        return lower, upper

    @property
    def _loaded_width(self) -> float:
        return self.rafter.width

    def demands(self) -> Iterator[Demand]:
        yield from super().demands()
        rafter, steel = self.rafter, self.steel(_PLATE)
        # A plate works at its root only where the column's flange and the diaphragm are behind it.
        breadth = rafter.given("b_r", min(rafter.width, self.narrowest))
        strength = np.minimum(*(self.code.butt_weld(one, tested=True) for one in (steel, self._face_steel)))
        for top in (True, False):
            lap = rafter.lap(top)
            yield from lap.bolt_demands()
            yield from lap.plate_demands(_PLATE, steel, rafter.width, rafter.given("l", rafter.free_length))
            root = Ratio(lap.total / (breadth * self.size(_PLATE, "t_p")), strength, "MPa")
            yield Demand("plate_weld", root, "plate", (_PLATE,))

    def build(self, builder: Builder) -> None:
        rafter, joint, half = self.rafter, self.contact(builder), self.rafter.width / 2
        super().build(builder)
        rafter.put_lap_bolts(builder, joint, supplied=False)
        for top in (True, False):
            faces, root = rafter.plate_faces(top), rafter.root(top)
            shape = shapely.box(root, -half, rafter.rows(top)[-1] + rafter.bolts.end, half)
            frame = rafter.layer(joint, top, faces)
            builder.plate(Text("Splice plate"), self.sizes[_PLATE], shape, frame, rafter.lap_holes(top))
            builder.weld(tuple(joint.point((0, rafter.at_the_face(top, faces[1])[1], half))), "Т8", tested=True)
        builder.note(Text("Test the column's flange for laminations behind the splice plates."))
