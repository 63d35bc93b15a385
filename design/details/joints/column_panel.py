"""The column's side of a rigid joint: a flat insert between two diaphragms, behind the flange that takes the bolts."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

import numpy as np
import shapely
from shapely import Polygon

from catalog.profiles import Flange, Profile
from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import LEGS, Demand, Options
from design.details.joints.plates import FitsAPlate, JointPlate
from design.details.joints.side import Sizes
from design.details.nodes.end_plate import Fit
from design.details.pieces.covers import cover_demands, cover_options, web_face
from design.details.pieces.panels import build_diaphragm, build_insert, diaphragm_demand, insert_demands, panel_leg
from design.details.pieces.welds import fillets
from design.details.resistances import Material
from design.details.site import Loads
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.joints.joint import Side
from orders.kinds import NodeType
from orders.member import Member
from orders.parts.part import Hole
from orders.parts.solids import Frame, polygons

_PAST_THE_PLATE = 30  # from the beam's plate to the butt weld of the plate that replaces the flange
_ABOVE_THE_CAP = 15
_EDGE = 1.2  # hole diameters, to a rolled edge


def face_of(profile: Profile, side: Side) -> Flange:
    return profile.top if side.top_face else profile.bottom


def face_thickness(profile: Profile, side: Side, sizes: Sizes) -> float:
    return float(sizes.get("flange_plate_mm") or face_of(profile, side).thickness)


def face_tilt(column: Member, side: Side, *, in_a_frame: bool) -> float:
    """How far the face leans out over the beam. In a frame the axis is plumb; else the top flange is."""
    opening = math.atan(column.taper * side.upward)
    return opening / 2 if in_a_frame else 0 if side.top_face else opening


def face_frame(builder: Builder, top: bool, start: float, down: int, thickness: float) -> Frame:
    """The joint's own axes on a flange's outer face, `start` along it: x leaves the column, and y runs up it."""
    outwards = 1 if top else -1
    axes = np.array([[0.0, -down, 0], [outwards, 0, 0], [0, 0, 1]])
    return builder.on_flange(top) @ Frame(np.array([start, outwards * thickness, 0]), axes)


class ColumnPanel(FitsAPlate):
    """In the builder's axes, u runs down a knee's column, and along x inside a column."""

    LIKE: ClassVar[NodeType] = "knee"
    HEAD: ClassVar[int] = 180
    """How far a column stands above its rafter's top flange, for the outer row of bolts."""

    def options(self) -> Options:
        thickest = max(face_of(side.profile, side.site.side).thickness for side in self.family if not side.site.index)
        return {
            "flange_plate_mm": [0, *self.plates(thickest + 1)],
            "insert_mm": self.plates(5, 25),
            "rib_mm": self.plates(8, 40),
            **cover_options(self),
            "weld_mm": LEGS,
        }

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "The diaphragms take the beam's flange forces into the flat insert. "
            "The column's own shear is given no credit in the panel."
        )

    @property
    def beam(self) -> JointPlate:
        mate = self.mate
        assert isinstance(mate, JointPlate)
        return mate

    @cached_property
    def _traced_beam(self) -> JointPlate:
        """The beam's side, under the combination that this one is traced for."""
        return self.beam if self._traced is None else type(self.beam)(self.beam.site, self.sizes, self._traced)

    @cached_property
    def loads(self) -> Loads:
        """The beam's. The column's own are taken at their greatest."""
        return self.beam.loads

    @property
    def _is_knee(self) -> bool:
        return self.site.at_an_end

    @property
    def _face(self) -> Flange:
        return face_of(self.profile, self.site.side)

    @property
    def _thickness(self) -> float:
        return face_thickness(self.profile, self.site.side, self.sizes)

    @property
    def _width(self) -> float:
        return max(self._face.width, self.beam.width) if self.sizes["flange_plate_mm"] else self._face.width

    @property
    def _face_steel(self) -> Material:
        return (
            self.steel("flange_plate_mm")
            if self.sizes["flange_plate_mm"]
            else self.site.flange_material(self._thickness)
        )

    @property
    def _taper_of_the_face(self) -> float:
        return 0 if self.site.side.top_face else math.atan(self.site.member.taper * self.site.side.upward)

    @property
    def _cap_slope(self) -> float:
        """A cap carries the roof's slope on, down to the outer flange."""
        rise = self.beam.slope * self.beam.inwards - self._taper_of_the_face
        return max(rise, 0) if self._is_knee else 0

    @property
    def _levels(self) -> tuple[float, float]:
        """Of the panel's lower and upper edges, up the face from the top edge of the beam's web."""
        return -self.beam.height, 0

    @property
    def _loaded_width(self) -> float:
        """Of the face. The beam's flange spreads its force at 45° through its plate."""
        return float(self.beam.narrowest + 2 * self.sizes["plate_mm"])

    @property
    def own_fit(self) -> Fit:
        beam, rib = self.beam.own_fit, self.sizes["rib_mm"]
        tilt = abs(self._taper_of_the_face) + self._cap_slope
        obstacle = max(web_face(self), self.sizes["insert_mm"] / 2 + panel_leg(self, "insert_mm"))
        room = self.beam.room_beside(rib, self._thickness, tilt, 0)
        return beam._replace(
            top=(rib, rib),
            bottom=(rib, rib),
            width=0,
            gauge_room=math.inf if self.sizes["flange_plate_mm"] else self._face.width,
            obstacle=obstacle,
            room=room,
        )

    def demands(self) -> Iterator[Demand]:
        yield from self._face_demands()
        beam = self._traced_beam
        forces = [np.abs(beam.flange_force(top)) + beam.sideways_force(top) for top in (True, False)]
        force = let("N_d", np.maximum(*forces), "N", Text("Force in a diaphragm"))
        yield from self._diaphragm_demands(force)
        own_shear = self.given("Q_c", float(abs(self.site.member_loads().q).max()), "N")
        # Half of the beam's shear crosses the panel to the column's other flange.
        crossing = beam.along_the_plate(beam.q) * self.hw / (2 * self.given("h_p", self.beam.height))
        shear = let("V_p", np.maximum(force + crossing, own_shear), "N", Text("Shear in the panel"))
        yield from insert_demands(self, shear, self._levels[1] - self._levels[0])
        yield from cover_demands(self, own_shear, "rib_mm")

    def _face_demands(self) -> Iterator[Demand]:
        beam, bolts, steel, thicker = self._traced_beam, self.beam.bolts, self._face_steel, ("flange_plate_mm",)
        width, thickness = self.given("b_c", self._width), self.given("t_c", self._thickness)
        needed = self.given("g", 2 * self.beam.lines[-1]) + 2 * _EDGE * self.given("d_0", bolts.hole)
        yield Demand("bolt_spacing", Ratio(needed, width, "mm"), "spacing", thicker)
        if self.sizes["flange_plate_mm"] and self._thickness < self._face.thickness:
            yield Demand(
                "node_fit", Ratio(self.given("t_f", self._face.thickness), thickness, "mm"), "statics", thicker
            )
        if self._is_knee:
            above = self.beam.outline[1] - self.beam.profile.top.thickness / math.cos(self.beam.slope)
            yield Demand("node_fit", Ratio(self.given("a", above), self.given("a_max", self.HEAD), "mm"), "spacing")
        edge = max(self._width / 2 - self.beam.lines[-1], 1)
        bearing = beam.bolts.bearing(steel, self._thickness, edge=edge, end=bolts.edge)
        yield Demand("bolt_bearing", Ratio(beam.shear_per_bolt, bearing, "N"), "bolt", thicker)
        stem = Flange(self.narrowest, self.sizes["rib_mm"])
        for top in beam.pulled_flanges:
            leg = self.leg(self.sizes["rib_mm"], self._thickness)
            yield from beam.pull_demands(top, stem, leg, Flange(self._width, self._thickness), steel, "flange_plate_mm")
        own, top = self.site.member_loads(), self.site.side.top_face
        column = self.untraced
        axial, sideways = column.flange_force(top, own), column.sideways_force(top, own)
        pull = self.given("N_t", float(np.max(np.maximum(axial, 0) + sideways)), "N")
        holes = self.given("n", 2 * len(self.beam.lines), "") * self.given("d_0", bolts.hole)
        net = Ratio(pull / ((width - holes) * thickness), self.code.net_section(steel), "MPa")
        yield Demand("flange_net_section", net, "plate", thicker)
        if self.sizes["flange_plate_mm"]:
            force = self.given("N_f", float(np.max(abs(axial) + sideways)), "N")
            stress = force / (self.given("b_f", self._face.width) * thickness)
            yield Demand(
                "flange_joint_weld", Ratio(stress, self.code.butt_weld(steel, tested=True), "MPa"), "plate", thicker
            )

    def _diaphragm_demands(self, force: Floats) -> Iterator[Demand]:
        steel, rib = self.steel("rib_mm"), self.sizes["rib_mm"]
        yield diaphragm_demand(self)
        breadth = min(self.narrowest, self._loaded_width + 2 * self._thickness)
        stress = force / (self.given("b_d", breadth) * self.size("rib_mm", "t_d"))
        yield Demand("rib_bearing", Ratio(stress, self.code.normal(steel), "MPa"), "plate", ("rib_mm",))
        if not self.sizes["butt_weld"]:
            welds = fillets(self, force, self.leg(rib, self._thickness), breadth - 30, 2, steel, self._face_steel)
            yield Demand("rib_weld", welds, "weld", ("weld_mm", "butt_weld", "rib_mm"))

    @property
    def _down(self) -> int:
        """The sign of u that leads down the column."""
        return 1 if self._is_knee else -self.site.side.upward

    @property
    def _start(self) -> float:
        """Along the face, to the top edge of the beam's web."""
        if self._is_knee:
            return self.HEAD + self.beam.profile.top.thickness / math.cos(self.beam.slope)
        return -self._down * self.beam.height / 2

    def contact(self, builder: Builder) -> Frame:
        return face_frame(builder, self.site.side.top_face, self._start, self._down, self._thickness)

    def build(self, builder: Builder) -> None:
        beam, top, down, start = self.beam, self.site.side.top_face, self._down, self._start
        on_face, (lowest, highest) = builder.on_flange(top), self._levels

        def along(level: float) -> float:
            """On the face, for a level up the beam's plate from the top edge of its web."""
            return start - down * level

        def on_web(level: float) -> tuple[float, float]:
            u, y, _ = on_face.point((along(level), 0, 0))
            return float(u), float(y)

        contact = self.contact(builder)
        self.meet_at(builder, contact)
        self.put_bolts(
            builder, contact @ Frame.plane("zy", -self._thickness), beam.holes, self._thickness + self.sizes["plate_mm"]
        )
        holes = [Hole(along(hole.y), hole.x, hole.diameter) for hole in beam.holes]
        if self.sizes["flange_plate_mm"]:
            lower, upper = along(beam.outline[0] - _PAST_THE_PLATE), along(beam.outline[1] + _PAST_THE_PLATE)
            self._build_face(builder, sorted((lower, 0 if self._is_knee else upper)), holes)
        else:
            builder.holes_in_flange(top, holes)
        foot = on_web(lowest)[0]
        build_diaphragm(self, builder, foot, down)
        if self._is_knee:
            build_insert(self, builder, self._build_cap(builder, on_web(highest), foot))
        else:
            head = on_web(highest)[0]
            build_diaphragm(self, builder, head, -down)
            build_insert(self, builder, builder.panel(*sorted((head, foot))))
        if self.sizes["butt_weld"]:
            for level in (lowest, highest):
                builder.weld((*on_web(level), self.narrowest / 2), "Т8", tested=True)

    def _build_face(self, builder: Builder, ends: list[float], holes: list[Hole]) -> None:
        top, half = self.site.side.top_face, self._width / 2
        on_face = builder.on_flange(top)
        start = 0 if self._is_knee else math.floor(ends[0])
        end = start + math.ceil((ends[1] - start) / 10) * 10
        frame = on_face @ Frame.plane("xz", 0 if top else -self._thickness)
        builder.plate(Text("Flange plate"), self._thickness, shapely.box(start, -half, end, half), frame, holes)
        first, last = sorted(builder.x(float(on_face.point((u, 0, 0))[0])) for u in (start - 50 * self._is_knee, end))
        builder.fitting.flange_cuts.append((top, first, last))
        for u in (end,) if self._is_knee else (start, end):
            builder.weld(tuple(on_face.point((u, 0, self._face.width / 2))), "С15", tested=True)
        builder.note(Text("Butt welds are made with run-off tabs and full penetration."))

    def _build_cap(self, builder: Builder, root: tuple[float, float], foot: float) -> Polygon:
        """Between the flanges, from the beam's top flange outwards. Gives the panel under it."""
        rib, top, slope = self.sizes["rib_mm"], self.site.side.top_face, self._cap_slope
        across = np.array([math.sin(slope), math.cos(slope) * (-1 if top else 1)])
        up = np.array([-math.cos(slope), math.sin(slope) * (-1 if top else 1)])
        web = builder.panel(-1000, foot)
        reaches = []
        for origin in (np.array(root), root + rib * up):
            crossing = shapely.LineString([origin - 1e4 * across, origin + 1e4 * across]) & web
            reaches.append(sorted((shapely.get_coordinates(crossing) - origin) @ across))
        first = max(reach[0] for reach in reaches)
        length = math.floor(min(reach[-1] for reach in reaches) - first + 1e-6)
        frame = Frame(np.array([*root, 0]), np.array([[across[0], 0, up[0]], [across[1], 0, up[1]], [0, 1, 0]]))
        half = self.narrowest / 2
        builder.plate(Text("Cap plate"), rib, shapely.box(first, -half, first + length, half), frame)
        if not self.sizes["butt_weld"]:
            builder.weld((*root, half - 10), "Т3", self.leg(rib, self._thickness))
        above = Polygon(
            [root + sense * 1e4 * across + rise * up for sense, rise in ((-1, 0), (1, 0), (1, 1e4), (-1, 1e4))]
        )
        builder.cut_web(above)
        far_end = math.floor(float((root + (first + length) * across + rib * up)[0]) - _ABOVE_THE_CAP)
        builder.end_flanges_at(*((0, far_end) if top else (far_end, 0)))
        return polygons(web - above)[0]
