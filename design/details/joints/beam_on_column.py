"""A beam on a column's cap: bolted by its bottom flange under a pair of ribs; or, where two beams end over one column,
each on an end rib with a foot."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

import numpy as np
import shapely

from design.checks import Gap, Ratio
from design.details.builder import Builder
from design.details.detail import LEGS, Demand, Options
from design.details.joints.column_cap import OVERHANG, ColumnCap, OnACap, top_of_the_cap
from design.details.joints.plates import JointPlate, end_at, inwards
from design.details.joints.side import JointKind, JointSide, Place, Sizes
from design.details.nodes.end_plate import Fit
from design.details.pieces.bolts import t_stub, tension_demands, up_to, yield_line
from design.details.pieces.covers import cover_demands, cover_options
from design.details.pieces.ribs import WIDER_FLANGES, RibPair
from design.details.pieces.welds import flange_joint_demands
from design.details.site import Loads
from gofro.core.formula import let
from gofro.core.i18n import Text
from orders.joints.joint import Joint
from orders.kinds import NodeType
from orders.member import Member
from orders.parts.part import Hole
from orders.parts.solids import Frame

_PAST_THE_AXIS = 180  # how far a beam that ends on a cap runs past the column's axis


def _cap_of(side: JointSide) -> ColumnCap:
    """The column's side, under the combination that this one is traced for."""
    cap = side.mate
    assert isinstance(cap, ColumnCap)
    return cap if side.traced is None else ColumnCap(cap.site, side.sizes, side.traced)


class OnItsFlange(OnACap):
    LIKE: ClassVar[NodeType] = "support"

    def options(self) -> Options:
        return {"rib_mm": self.plates(6, 30), "weld_mm": LEGS}

    @cached_property
    def loads(self) -> Loads:
        """The column's, in which N is the reaction."""
        return self.mate.loads

    @property
    def _inset(self) -> int:
        return _PAST_THE_AXIS if self.site.at_an_end else 0

    @cached_property
    def ribs(self) -> RibPair:
        away = self.site.direction if self.site.at_an_end else 0
        return RibPair(self, self.site.x + self.site.direction * self._inset, away=away, over_nuts=True)

    @property
    def ply(self) -> float:
        return self.profile.bottom.thickness

    @property
    def bearing_length(self) -> float:
        return float(self.sizes["rib_mm"] + 2 * self.ply)

    @property
    def clearances(self) -> tuple[float, float]:
        tilt = 2 * self.sizes["bolt_mm"] * abs(self.site.member.taper)
        return self.sizes["rib_mm"] / 2 + self.leg(self.sizes["rib_mm"], self.ply) + tilt, self.ribs.root + 2

    def demands(self) -> Iterator[Demand]:
        cap, flange = _cap_of(self), self.profile.bottom
        bolts, steel, (along, across) = cap.bolts, self.site.flange_material(flange.thickness), cap.pattern
        own = self.site.at_node.hinge_loads()
        if self.site.at_an_end and (np.any(own.mx) or np.any(own.my)):
            moment = Ratio(self.given("M", float(np.hypot(own.mx, own.my).max()), "N·mm"), 1.0, "N·mm")
            yield Demand("node_moment", moment, "statics", (), Text("A beam's end on a cap is pinned. Use a knee."))
        yield from self.ribs.demands(self.given("F", abs(self.loads.n), "N"))
        width, thickness = self.given("b_f", flange.width), self.given("t_f", flange.thickness)
        needed = self.given("g", 2 * across) + 2.4 * self.given("d_0", bolts.hole)
        yield Demand("bolt_spacing", Ratio(needed, width, "mm"), "spacing", (), WIDER_FLANGES)
        edge = max(flange.width / 2 - across, 1)
        bearing = bolts.bearing(steel, flange.thickness, edge=edge)
        yield Demand("bolt_bearing", Ratio(cap.shear_per_bolt, bearing, "N"), "bolt", ("bolt_mm",))
        # The flange bends about the ribs, over no more than its own width.
        m, e = self.given("m", along - self.sizes["rib_mm"] / 2), self.given("e", edge)
        length = let("l_eff", np.minimum(width, yield_line(m, e)), "mm")
        stub = t_stub(length, thickness, self.code.normal(steel), m, e, 4 * bolts.tension())
        yield from tension_demands(cap.pull, stub, "flange_bending", (), ("bolt_mm", "bolt_class"))
        member = self.site.member_loads()
        # At an end, all of N comes in by this flange.
        force = self.untraced.flange_force(False, member) + member.n / 2 * self.site.at_an_end
        pulled = np.maximum(force, 0) + self.untraced.sideways_force(False, member)
        stress = self.given("N_t", float(np.max(pulled)), "N") / (
            (width - 2 * self.given("d_0", bolts.hole)) * thickness
        )
        yield Demand(
            "flange_net_section", Ratio(stress, self.code.net_section(steel), "MPa"), "plate", (), WIDER_FLANGES
        )

    def build(self, builder: Builder) -> None:
        cap = _cap_of(self)
        on_flange, inset = builder.on_flange(top=False), self._inset * math.hypot(1, self.site.member.taper)
        self.ribs.build(builder)
        holes = [Hole(inset + hole.y, hole.x, hole.diameter) for hole in cap.holes()]
        builder.holes_in_flange(False, holes)
        grip = self.ply + self.sizes["cap_mm"]
        builder.bolts(on_flange @ Frame.plane("xz", -grip), holes, cap.bolts.diameter, cap.bolts.grade, grip)
        towards_the_top_flange = self.site.side.upward * builder.direction
        self.meet_at(builder, on_flange @ Frame.at(inset, -self.ply, mirror=towards_the_top_flange < 0))


class OnAFoot(JointPlate, OnACap):
    """The end rib bears on the cap's middle. If the two beams are spliced there, it is the splice's own plate."""

    LIKE: ClassVar[NodeType] = "support"

    def options(self) -> Options:
        half = (
            max(
                side.profile.height / math.cos(math.radians(side.spec.slope_deg or 0))
                for side in self.family
                if side.site.seat.use == "under"
            )
            / 2
        )
        return {
            "plate_mm": self.plates(12),
            "foot_mm": self.plates(12),
            "stool_mm": range(up_to(half + 60, 20), up_to(half + 600, 20), 20),
            **({} if self.splice else {"bolts_in_row": (2,), "butt_weld": (False,)}),
            **cover_options(self),
            "weld_mm": LEGS,
        }

    def assumptions(self) -> Iterator[Text]:
        yield Text("The reaction bears on the rib's planed edge; the bolts hold the beam in place and against uplift.")

    def gaps(self) -> Iterator[Gap]:
        yield from ()

    @cached_property
    def splice(self) -> JointPlate | None:
        seat = self.site.seat._replace(use="end")
        return next((side for side in self.family if side.site.seat == seat and isinstance(side, JointPlate)), None)

    @cached_property
    def loads(self) -> Loads:
        return self.site.at_node.hinge_loads()

    @cached_property
    def pulled_flanges(self) -> list[bool]:
        return []

    @cached_property
    def own_fit(self) -> Fit:
        return self.splice.own_fit if self.splice else super().own_fit

    @cached_property
    def fit(self) -> Fit:
        return self.splice.fit if self.splice else self.own_fit

    @cached_property
    def holes(self) -> list[Hole]:
        return []

    @property
    def level(self) -> int:
        """Of the cap's face, along the plate from the top edge of the web."""
        return int(round(-self.fit.heights[0] / 2) - self.sizes["stool_mm"])

    @property
    def outline(self) -> tuple[float, float]:
        return self.level, math.ceil(self.profile.top.thickness / math.cos(self.slope) + OVERHANG)

    @property
    def ply(self) -> float:
        return float(self.sizes["foot_mm"])

    @property
    def bearing_length(self) -> float:
        return float(self.sizes["plate_mm"])

    @property
    def clearances(self) -> tuple[float, float]:
        return self.sizes["plate_mm"] + self._foot_leg, 0

    @property
    def _foot_leg(self) -> float:
        return self.leg(self.sizes["plate_mm"], self.ply)

    def demands(self) -> Iterator[Demand]:
        cap = self.mate
        assert isinstance(cap, ColumnCap)
        bolts, steel, thickness = self.bolts, self.steel("plate_mm"), self.size("plate_mm", "t_r")
        if not self.splice:
            yield from self.pinned(Text("A beam's end on a cap is pinned. Use a knee."))
            yield from cover_demands(self, self.q, "plate_mm", bears=True)
            yield from flange_joint_demands(self, "plate_mm")
        # A wrench must fit between the foot and whatever is above it: the sloping flange, or the splice's last bolts.
        reach = max(cap.pattern[0] + bolts.wrench, cap.profile.height / 2 + 2 * OVERHANG)
        drop = reach * max(-math.tan(self.slope * self.inwards) + self.site.member.taper * self.inwards, 0)
        lowest = -self.fit.heights[1] - self.fit.bottom[1] / math.cos(self.slope) - drop
        if self.splice:
            lowest = min(lowest, min(hole.y for hole in self.splice.holes) - bolts.wrench)
        needed = -lowest - self.fit.heights[0] / 2 + self.ply + 2 * bolts.diameter + 5
        yield Demand(
            "node_fit", Ratio(self.given("h", needed), self.size("stool_mm", "h_s"), "mm"), "spacing", ("stool_mm",)
        )
        reaction, width = self.along_the_plate(self.q), self.given("b_r", min(self.width, 2 * cap.half_width))
        free = self.given("l", -self.level - self.fit.heights[0] - self.fit.bottom[0])
        # The rib hangs from the flange as a cantilever. Spliced ribs share the column's shear; else N crosses the cap.
        of_column = self.given("Q_c", float(abs(cap.site.at_node.hinge_loads().q).max()), "N")
        sway = of_column / 2 if self.splice else np.maximum(of_column, self.given("N", abs(self.loads.n), "N"))
        stress = reaction / (width * thickness * self.bar_strut(steel, 2 * free, thickness))
        stress = stress + 6 * let("H", sway, "N") * free / (width * thickness**2 * self.code.normal(steel))
        yield Demand("rib_strut", Ratio(stress), "strut", ("plate_mm",))
        # The cap's insert takes the load over its own thickness, spread through the cap.
        on_the_insert = self.given("b", self.sizes["insert_mm"] + 2 * self.sizes["cap_mm"])
        pressed = Ratio(reaction / (np.minimum(on_the_insert, width) * thickness), self.code.end_bearing(steel), "MPa")
        yield Demand("rib_bearing", pressed, "plate", ("plate_mm", "cap_mm"))
        lift = let("T", np.maximum(self.along_the_plate(self.given("Q_up", -self.loads.q, "N")), 0), "N")
        arm, foot = self.given("m", cap.pattern[0] - self.sizes["plate_mm"]), self.size("foot_mm", "t_p")
        strength = self.code.normal(self.steel("foot_mm"))
        yield Demand(
            "plate_bending", Ratio(4 * lift * arm / (width * foot**2), strength, "MPa"), "statics", ("foot_mm",)
        )
        in_the_rib = 4 * lift * arm / (width * thickness**2) + lift / (width * thickness)
        yield Demand("rib_bending", Ratio(in_the_rib, self.code.normal(steel), "MPa"), "statics", ("plate_mm",))
        yield Demand("bolt_tension", Ratio(lift, 2 * bolts.tension(), "N"), "bolt", ("bolt_mm", "bolt_class"))
        combined = self.code.bolt_interaction(sway / (2 * bolts.shear()), lift / (2 * bolts.tension()))
        yield Demand("bolt_combined", Ratio(combined), "bolt", ("bolt_mm", "bolt_class"))
        on_the_cap = bolts.bearing(self.steel("cap_mm"), self.sizes["cap_mm"])
        yield Demand("bolt_bearing", Ratio(sway / 2, on_the_cap, "N"), "bolt", ("cap_mm",))
        bearing = bolts.bearing(self.steel("foot_mm"), self.ply)
        yield Demand("bolt_bearing", Ratio(sway / 2, bearing, "N"), "bolt", ("foot_mm",))

    def build(self, builder: Builder) -> None:
        cap = self.mate
        assert isinstance(cap, ColumnCap)
        if not self.splice:
            super().build(builder)
        thickness, (along, _) = self.sizes["plate_mm"], cap.pattern
        face = self.plate_frame(builder) @ Frame.at(y=self.level)
        holes = [Hole(hole.y, hole.x, hole.diameter) for hole in cap.holes() if hole.y > 0]
        shape = shapely.box(thickness, -self.width / 2, along + self.bolts.end, self.width / 2)
        builder.plate(Text("Foot plate"), self.ply, shape, face @ Frame.plane("xz", 0), holes)
        grip = self.ply + self.sizes["cap_mm"]
        builder.bolts(face @ Frame.plane("xz", self.ply - grip), holes, self.bolts.diameter, self.bolts.grade, grip)
        builder.weld(tuple(face.point((thickness, self.ply, self.width / 2))), "Т6", tested=True)
        builder.note(Text("Plane the lower edge of the end rib."))
        self.meet_at(builder, face)


def _bottom_slope(joint: Joint, beam: Member) -> float:
    """The cap lies along the beam's bottom flange. In a frame, the beam's axis lies between its flanges."""
    opening = math.atan(beam.taper * joint.sides[1].upward)
    return math.radians(joint.spec.slope_deg) - (opening / 2 if joint.in_a_frame else opening)


class BeamOnColumn(JointKind):
    def sides(self, joint: Joint) -> tuple[type[JointSide], type[JointSide]]:
        return ColumnCap, OnAFoot if joint.shares_its_head else OnItsFlange

    def places(self, joint: Joint, members: tuple[Member, Member], sizes: Sizes) -> tuple[Place, Place]:
        (column, beam), (head, seat) = members, joint.sides
        pitch, profile = math.radians(joint.spec.slope_deg), beam.section_at(seat.x)
        if joint.shares_its_head:
            rise = pitch * seat.upward * inwards(beam, seat.x)
            under = head.x - head.upward * sizes.get("stool_mm", 0) * joint.in_a_frame
            return Place(under), end_at(beam, seat.x, rise, 0, in_a_frame=joint.in_a_frame)
        slope = _bottom_slope(joint, beam)
        if not joint.in_a_frame:
            return Place(head.x, math.degrees(slope)), Place(seat.x)
        below = profile.web.height / 2 + profile.bottom.thickness
        end = head.x - head.upward * (below / math.cos(slope) - top_of_the_cap(column.section_at(head.x).height, slope))
        bearing = seat.x - seat.upward * below * math.tan(pitch)
        past = inwards(beam, seat.x) * _PAST_THE_AXIS * (seat.x in (0, beam.length))
        return Place(float(round(end)), math.degrees(slope)), Place(float(round(bearing - past)))

    def obstacle(self, joint: Joint, members: tuple[Member, Member]) -> Text | None:
        if members[0].taper:
            return Text("A cap is built on a column of constant depth.")
        if joint.shares_its_head and joint.sides[1].x not in (0, members[1].length):
            return Text("Two beams share a cap only where both end on it.")
        return None


KIND = BeamOnColumn()
