"""A beam's end on a column's flange: pinned on a bolted end rib, with a seat where Q is high; or rigid."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

import numpy as np
import shapely

from catalog.profiles import Flange
from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import LEGS, Demand, Options
from design.details.joints.column_panel import face_frame, face_of
from design.details.joints.knee import RigidToAColumn
from design.details.joints.plates import FitsAPlate, JointPlate
from design.details.joints.side import JointSide
from design.details.nodes.end_plate import Fit
from design.details.pieces.bolts import t_stub, tension_demands, yield_line
from design.details.pieces.covers import cover_demands, cover_options, web_face
from design.details.pieces.welds import fillets, flange_joint_demands
from design.details.resistances import Material
from design.details.site import Loads
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.joints.joint import Joint
from orders.kinds import NodeType
from orders.member import Member
from orders.parts.part import Hole
from orders.parts.solids import Frame

_SEAT_HEIGHT = 200
_SEAT_LEDGE = 15  # of the column's flange, beside the seat, for its welds
_MORE_BOLTS = ("bolt_rows", "bolt_class", "bolt_mm")


class EndRib(JointPlate):
    """Its bolts stand about the middle of the web, so that the beam's end can turn."""

    LIKE: ClassVar[NodeType] = "support"

    def options(self) -> Options:
        most = max(2, int(min(side.web.height for side in self.family if side.site.index) - 160) // 80)
        return {
            "plate_mm": self.plates(10, 30),
            "bolt_rows": range(2, min(most, 6) + 1),
            "bolt_mm": (20, 24) if min(side.narrowest for side in self.family) > 160 else (16,),
            "bolt_class": ("5.8", "8.8"),
            "seat": (False, True),
            "bolts_in_row": (2,),
            "butt_weld": (False,),
            **cover_options(self),
            "weld_mm": LEGS,
        }

    def assumptions(self) -> Iterator[Text]:
        yield Text("The end rib is pinned: its bolts take Q and N, and no moment.")

    @cached_property
    def loads(self) -> Loads:
        return self.site.at_node.hinge_loads()

    @cached_property
    def pulled_flanges(self) -> list[bool]:
        return []

    @property
    def other_ply(self) -> float:
        return face_of(self.site.other.profile, self.site.other.side).thickness

    @cached_property
    def holes(self) -> list[Hole]:
        count, middle = self.sizes["bolt_rows"], round(-self.fit.heights[0] / 2)
        rows = [middle + (index - (count - 1) / 2) * self.bolts.pitch for index in range(count)]
        return [Hole(side * self.lines[0], y, self.bolts.hole) for y in rows for side in (1, -1)]

    @property
    def shear_on_bolts(self) -> Floats:
        """A seat holds the rib up, and not down."""
        if not self.sizes["seat"]:
            return super().shear_on_bolts
        return np.maximum(self.along_the_plate(self.given("Q_up", -self.loads.q, "N")), 0)

    @cached_property
    def pull(self) -> Floats:
        """Across the joint."""
        sloping = self.q * self.given("k_s", abs(math.sin(self.slope)), "")
        return let("T", self.given("N_t", np.maximum(self.loads.n, 0), "N") + sloping, "N")

    def prying_demands(
        self, ply: Flange, steel: Material, stem: float, rule: str, grow: tuple[str, ...]
    ) -> Iterator[Demand]:
        """A ply that bends between its lines of bolts, about a web whose face is at least `stem` off the axis."""
        if not (np.any(self.loads.n > 0) or self.slope):
            return
        bolts, rows = self.bolts, self.given("n_r", self.sizes["bolt_rows"], "")
        m, edge = self.given("m", self.lines[0] - stem), self.given("e", max(ply.width / 2 - self.lines[0], 1))
        length = np.minimum(rows * yield_line(m, edge), yield_line(m, edge) + (rows - 1) * self.given("p", bolts.pitch))
        thickness = self.given("t_p", ply.thickness)
        stub = t_stub(
            let("l_eff", length, "mm"), thickness, self.code.normal(steel), m, edge, 2 * rows * bolts.tension()
        )
        yield from tension_demands(self.pull, stub, rule, grow, ("bolt_class", *_MORE_BOLTS))
        in_tension = self.pull / np.minimum(stub.plate_and_bolts, stub.bolts)
        combined = self.code.bolt_interaction(self.shear_per_bolt / bolts.shear(), in_tension)
        yield Demand("bolt_combined", Ratio(combined), "bolt", (*_MORE_BOLTS, *grow, "seat"))

    def demands(self) -> Iterator[Demand]:
        yield from self.pinned(Text("This joint is pinned. Make it rigid."))
        bolts, steel, per_bolt = self.bolts, self.steel("plate_mm"), self.shear_per_bolt
        needed = self.given("h_b", (self.sizes["bolt_rows"] - 1) * bolts.pitch + 2 * self.fit.room)
        yield Demand("bolt_spacing", Ratio(needed, self.hw, "mm"), "spacing", (), Text("Take a higher web."))
        yield Demand("bolt_shear", Ratio(per_bolt, bolts.shear(), "N"), "bolt", (*_MORE_BOLTS, "seat"))
        bearing = bolts.bearing(steel, self.sizes["plate_mm"])
        yield Demand("bolt_bearing", Ratio(per_bolt, bearing, "N"), "bolt", ("plate_mm", "bolt_rows", "seat"))
        rib = Flange(self.width, self.sizes["plate_mm"])
        yield from self.prying_demands(rib, steel, web_face(self), "plate_bending", ("plate_mm",))
        if np.any(self.loads.n):
            # N passes between the bolts, at the middle, and the flanges: the rib and its covers span between them.
            section = self.given("b_r", self.width) * self.size("plate_mm", "t_r") ** 2 / 4
            backing = (
                2 * self.sizes["cover_mm"] * 150**2 / 4 if "cover_mm" in self.sizes else self.web.thickness * 150**2 / 4
            )
            bending = (
                self.given("N", np.maximum(self.loads.n, 0), "N")
                * self.hw
                / 4
                / (section + self.given("W_c", backing, "mm³"))
            )
            yield Demand(
                "rib_bending", Ratio(bending, self.code.normal(steel), "MPa"), "statics", ("cover_mm", "plate_mm")
            )
            yield from flange_joint_demands(self, "plate_mm")
        if self.sizes["seat"]:
            breadth = min(self.width, min(side.narrowest for side in self.family) - 2 * _SEAT_LEDGE)
            stress = self.along_the_plate(self.q) / (self.given("b_s", breadth) * self.size("plate_mm", "t_r"))
            yield Demand("rib_bearing", Ratio(stress, self.code.end_bearing(steel), "MPa"), "plate", ("plate_mm",))
        yield from cover_demands(self, self.q, "plate_mm", bears=self.sizes["seat"])

    def build(self, builder: Builder) -> None:
        super().build(builder)
        if self.sizes["seat"]:
            builder.note(Text("Plane the lower edge of the end rib."))


class ColumnFlange(FitsAPlate):
    LIKE: ClassVar[NodeType] = "stiffeners"

    def options(self) -> Options:
        return {"weld_mm": LEGS}

    def assumptions(self) -> Iterator[Text]:
        yield Text("The beam's Q goes down the near flange, on top of the column's own force there.")

    @property
    def beam(self) -> EndRib:
        mate = self.mate
        assert isinstance(mate, EndRib)
        return mate

    @cached_property
    def loads(self) -> Loads:
        return self.beam.loads

    @property
    def _face(self) -> Flange:
        return face_of(self.profile, self.site.side)

    @property
    def own_fit(self) -> Fit:
        obstacle = (self.web.depth + self.web.thickness) / 2 + self.site.member.cover_at(self.site.x)
        return self.beam.own_fit._replace(width=0, gauge_room=self._face.width, obstacle=obstacle + 5)

    @property
    def _seat_thickness(self) -> float:
        return self.plates(self.sizes["plate_mm"] + 10)[0]

    def demands(self) -> Iterator[Demand]:
        beam = self.beam if self._traced is None else EndRib(self.beam.site, self.sizes, self._traced)
        face, bolts, top = self._face, beam.bolts, self.site.side.top_face
        steel, width = self.site.flange_material(face.thickness), self.given("b_c", face.width)
        wider = Text("Take a column with wider or thicker flanges.")
        needed = self.given("g", 2 * beam.lines[0]) + 2.4 * self.given("d_0", bolts.hole)
        yield Demand("bolt_spacing", Ratio(needed, width, "mm"), "spacing", (), wider)
        bearing = bolts.bearing(steel, face.thickness, edge=max(face.width / 2 - beam.lines[0], 1))
        yield Demand(
            "bolt_bearing", Ratio(beam.shear_per_bolt, bearing, "N"), "bolt", ("bolt_rows", "bolt_mm", "seat"), wider
        )
        # A corrugated web wanders off the axis, and so stands further from one line of bolts.
        stem = (self.web.thickness - self.web.depth) / 2
        yield from beam.prying_demands(face, steel, stem, "flange_bending", ("bolt_rows",))
        yield self._web_demand(beam)
        own = self.site.member_loads()
        force, sideways = self.untraced.flange_force(top, own), self.untraced.sideways_force(top, own)
        area = width * self.given("t_c", face.thickness)
        pushed = (self.given("N_c", float(np.max(np.maximum(-force, 0) + sideways)), "N") + beam.q) / area
        holes = 2 * self.given("d_0", bolts.hole) * self.given("t_c", face.thickness)
        lift = self.given("Q_up", np.maximum(-self.loads.q, 0), "N")
        pulled = (self.given("N_t", float(np.max(np.maximum(force, 0) + sideways)), "N") + lift) / (area - holes)
        yield Demand(
            "flange_net_section",
            Ratio(np.maximum(pushed, pulled), self.code.net_section(steel), "MPa"),
            "plate",
            (),
            wider,
        )
        if self.sizes["seat"]:
            # Each side weld is given two thirds of the load, since the rib may bear unevenly.
            leg = self.leg(self._seat_thickness, face.thickness)
            welds = fillets(
                self, 4 * beam.along_the_plate(beam.q) / 3, leg, _SEAT_HEIGHT, 2, steel, self.steel("plate_mm")
            )
            yield Demand("seat_weld", welds, "weld", ("weld_mm",), wider)

    def _web_demand(self, beam: EndRib) -> Demand:
        """The beam's N pulls at the web behind the bolts, or presses on it behind the beam's flanges."""
        steel, web = self.site.web_material, self.web
        pulled = beam.pull / (
            self.tw * self.given("l_t", self.sizes["bolt_rows"] * beam.bolts.pitch) * self.code.normal(steel)
        )
        slenderness = 2.5 * self.hw / self.given("a_3", web.depth) if web.depth else self.hw * 12**0.5 / self.tw
        spread = min(self.beam.profile.top.thickness, self.beam.profile.bottom.thickness)
        spread += 2 * (self.sizes["plate_mm"] + self._face.thickness)
        push = self.given("N_c", np.maximum(-self.loads.n, 0), "N") / 2
        pushed = push / (self.tw * self.given("l_c", spread) * self.code.strut(steel, slenderness))
        advice = Text("The column's web cannot take the beam's N. Make the joint rigid, which gives it diaphragms.")
        return Demand("column_web", Ratio(np.maximum(pulled, pushed)), "statics", ("plate_mm", "bolt_rows"), advice)

    def build(self, builder: Builder) -> None:
        beam, top, down = self.beam, self.site.side.top_face, -self.site.side.upward
        thickness, start = self._face.thickness, -down * beam.height / 2
        contact = face_frame(builder, top, start, down, thickness)
        self.meet_at(builder, contact)
        builder.holes_in_flange(top, [Hole(start - down * hole.y, hole.x, hole.diameter) for hole in beam.holes])
        self.put_bolts(builder, contact @ Frame.plane("zy", -thickness), beam.holes, thickness + self.sizes["plate_mm"])
        if self.sizes["seat"]:
            half, level = self._face.width / 2 - _SEAT_LEDGE, beam.outline[0]
            shape = shapely.box(-half, level - _SEAT_HEIGHT, half, level)
            builder.plate(Text("Seat"), self._seat_thickness, shape, contact @ Frame.plane("zy", 0))
            point = contact.point((0, level - _SEAT_HEIGHT / 2, half))
            builder.weld(tuple(point), "Н1", self.leg(self._seat_thickness, thickness))


class BeamToColumn(RigidToAColumn):
    def sides(self, joint: Joint) -> tuple[type[JointSide], type[JointSide]]:
        return super().sides(joint) if joint.is_rigid else (ColumnFlange, EndRib)

    def obstacle(self, joint: Joint, members: tuple[Member, Member]) -> Text | None:
        (column, beam), place = members, self.places(joint, members, {})[0].x
        half = beam.section_at(joint.sides[1].x).height / 2 / math.cos(math.radians(joint.spec.slope_deg))
        if not joint.is_rigid and not half <= place <= column.length - half:
            return Text("The beam's end must lie wholly on the column. Give the level of the middle of its web.")
        return super().obstacle(joint, members)


KIND = BeamToColumn()
