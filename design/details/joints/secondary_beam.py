"""A secondary beam on a fin of the main one, with their top flanges level. Its end is a flat insert."""

from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

import numpy as np
import shapely

from design.checks import Gap, Ratio
from design.details.builder import Builder
from design.details.detail import BOLTS, LEGS, Demand, Options
from design.details.joints.side import JointKind, JointSide, JointSite, Place, Sizes
from design.details.pieces.bolts import Bolts, eccentric_bolt_force, up_to
from design.details.pieces.covers import cover_demands, cover_options
from design.details.pieces.panels import build_diaphragm, diaphragm_demand, insert_demands, panel_leg
from design.details.pieces.ribs import RibPair
from design.details.pieces.welds import fillets
from design.details.resistances import Material
from design.details.site import Loads
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.joint_schema import SecondaryBeamJointSpec
from orders.joints.joint import Joint
from orders.kinds import NodeType
from orders.member import Member
from orders.parts.part import Hole
from orders.parts.solids import Frame

_GAP = 10
_CLEAR = 30  # between the fin and a flange
_MORE = ("bolt_rows", "bolt_mm")


class _FinJoint(JointSide):
    """Levels are below the top of the top flanges. The bolts take the moment of Q about the main beam's axis."""

    @cached_property
    def bolts(self) -> Bolts:
        return Bolts(self)

    @cached_property
    def loads(self) -> Loads:
        secondary = self.site if self.site.index else self.site.other
        return secondary.at_node.hinge_loads()

    @property
    def start(self) -> float:
        """Of the secondary beam, from the main one's axis."""
        return max(side.profile.width for side in self.family if not side.site.index) / 2 + _GAP

    @property
    def fin_top(self) -> float:
        return up_to(max(side.profile.top.thickness for side in self.family) + _CLEAR)

    @property
    def fin_height(self) -> float:
        return float((self.sizes["bolt_rows"] - 1) * self.bolts.pitch + 2 * self.bolts.end)

    @property
    def levels(self) -> list[float]:
        first = self.profile.top.thickness - self.fin_top - self.bolts.end
        return [first - self.bolts.pitch * row for row in range(self.sizes["bolt_rows"])]

    @cached_property
    def bolt_force(self) -> Floats:
        count, pitch = self.given("n_b", self.sizes["bolt_rows"], ""), self.given("p", self.bolts.pitch)
        bending = eccentric_bolt_force(self.q, self.given("e", self.start + self.bolts.end), count, pitch)
        return let("V_b", bending + self.given("N", abs(self.loads.n), "N") / count, "N")

    def ply_demands(self, size: str, steel: Material) -> Iterator[Demand]:
        bolts, thickness = self.bolts, self.size(size, "t")
        foot = self.fin_top + self.fin_height + _CLEAR + 200 * abs(self.site.member.taper)
        room = Ratio(self.given("h_p", foot), self.hw + self.given("t_f", self.profile.top.thickness), "mm")
        yield Demand("node_fit", room, "spacing", (), Text("Take a higher web."))
        yield Demand(
            "bolt_shear", Ratio(self.bolt_force, bolts.shear(), "N"), "bolt", ("bolt_rows", "bolt_class", "bolt_mm")
        )
        bearing = bolts.bearing(steel, self.sizes[size], edge=bolts.end, end=bolts.end)
        yield Demand("bolt_bearing", Ratio(self.bolt_force, bearing, "N"), "bolt", (size, *_MORE))
        count, hole, end = (
            self.given("n_b", self.sizes["bolt_rows"], ""),
            self.given("d_0", bolts.hole),
            self.given("e_1", bolts.end),
        )
        tension_area = let("A_nt", thickness * (end - hole / 2), "mm²")
        shear_area = let("A_nv", thickness * (self.given("h_p", self.fin_height) - end - (count - 0.5) * hole), "mm²")
        force = self.q + self.given("N", abs(self.loads.n), "N")
        yield Demand(
            "block_tearing",
            Ratio(force, self.code.block_tearing(steel, tension_area, shear_area), "N"),
            "t_stub",
            (size, "bolt_rows"),
        )


class Fin(_FinJoint):
    """One rib of a pair is carried out past the flange, or both are."""

    LIKE: ClassVar[NodeType] = "secondary_beam"
    INPUTS = ("both_sides",)

    def options(self) -> Options:
        lowest = min(side.web.height for side in self.family)
        rows = range(2, max(2, int(lowest - 2 * _CLEAR - 100) // 80 + 1) + 1)
        return {
            "rib_mm": self.plates(8, 30),
            "bolt_rows": rows,
            "bolt_mm": BOLTS[1:-1],
            "bolt_class": ("5.8", "8.8", "10.9"),
            "weld_mm": LEGS,
        }

    def assumptions(self) -> Iterator[Text]:
        yield Text("The bolts take the moment of the load about this member's axis, so that it is not twisted.")

    @cached_property
    def _here(self) -> list[JointSite]:
        return [site for site in self.site.family.sites if site.seat == self.site.seat]

    @property
    def _has_two_fins(self) -> bool:
        specs = (site.joint.spec for site in self._here)
        return sum(site.joint.count for site in self._here) > self.site.member.quantity or any(
            isinstance(spec, SecondaryBeamJointSpec) and spec.both_sides for spec in specs
        )

    @cached_property
    def reactions(self) -> tuple[float, float]:
        """The greatest downward and upward ones, of the secondary beams here together."""
        each = [site.other.at_node.hinge_loads().q for site in self._here]
        # With two fins, the heaviest beam may come from both sides, unless each side has a mark of its own.
        is_a_pair = len(each) == 2 and all(site.joint.count <= self.site.member.quantity for site in self._here)
        each = each * 2 if self._has_two_fins and not is_a_pair else each
        together = 2 if self._has_two_fins else 1
        down, up = (
            sum(sorted((max(float(np.max(sign * q)), 0) for q in each), reverse=True)[:together]) for sign in (1, -1)
        )
        return down, up

    def gaps(self) -> Iterator[Gap]:
        """The main beam's own check knows only its own loads."""
        if np.any(self.loads.n):
            yield Gap(Text("The secondary beam's N, which bends the main one sideways."))
        if not self.site.analysed:
            return
        here = [point.design for point in self.site.points if abs(point.x - self.site.x) <= 50]
        given = np.concatenate(
            [np.sum([d for d in here if len(d) == n], axis=0) for n in {len(d) for d in here}] or [[0.0]]
        )
        for sign, needed in zip((1, -1), self.reactions, strict=True):
            if needed > 1.01 * np.max(sign * given, initial=0) + 100:
                yield Gap(
                    Text(
                        "The main beam under the secondary's reaction, which is not among its loads. "
                        "Add a point load there, of at least %(load)s kN with its factor.",
                        load=round(sign * needed / 1e3, 1),
                    )
                )

    def demands(self) -> Iterator[Demand]:
        steel, thickness, height = self.steel("rib_mm"), self.size("rib_mm", "t"), self.given("h_p", self.fin_height)
        yield from self.ply_demands("rib_mm", steel)
        net = let(
            "h_n", height - self.given("n_b", self.sizes["bolt_rows"], "") * self.given("d_0", self.bolts.hole), "mm"
        )
        moment = self.q * self.given("e", self.start + self.bolts.end)
        normal = (6 * moment / height + self.given("N", abs(self.loads.n), "N")) / (
            thickness * net * self.code.normal(steel)
        )
        combined = np.sqrt(normal**2 + (self.q / (thickness * net * self.code.shear(steel))) ** 2)
        yield Demand("plate_net_section", Ratio(combined), "plate", ("rib_mm", "bolt_rows"))
        load = self.given("F", max(self.reactions), "N")
        yield from RibPair(self, self.site.x).demands(load)
        if not self.site.analysed:
            # Given forces may have left this load out, and the web on one side of it carries at least half.
            tau = Ratio(load / (2 * self.hw * self.tw), self.code.shear(self.site.web_material), "MPa")
            yield Demand("plate_shear", tau, "plate", (), Text("Take a thicker or a higher web."))

    def build(self, builder: Builder) -> None:
        bolts, ribs, rib = self.bolts, RibPair(self, self.site.x), self.sizes["rib_mm"]
        line, top = self.start + bolts.end, self.profile.top.thickness - self.fin_top
        sides = (1, -1) if self._has_two_fins else (1,)
        fins = {
            z: shapely.box(
                min(z * (ribs.outer - 5), z * (line + bolts.end)),
                top - self.fin_height,
                max(z * (ribs.outer - 5), z * (line + bolts.end)),
                top,
            )
            for z in sides
        }
        holes = [Hole(z * line, y, bolts.hole) for z in sides for y in self.levels]
        ribs.build(builder, fins, holes)
        grip = rib + self.sizes["insert_mm"]
        for z in sides:
            # Seen from the main beam, the secondary's insert is always on the same hand of its fin.
            frame = Frame.plane("zy", -rib / 2 if z > 0 else rib / 2 - grip)
            builder.bolts(
                frame, [hole for hole in holes if z * hole.x > 0], bolts.diameter, bolts.grade, grip, supplied=False
            )
        axes = np.array([[0.0, 0, -1], [0, 1, 0], [1, 0, 0]])
        self.meet_at(
            builder,
            Frame(
                np.array([grip - rib / 2 - self.sizes["insert_mm"] / 2, self.profile.top.thickness, self.start]), axes
            ),
        )

    def frame_for(self, site: JointSite, built: Frame) -> Frame:
        if not self._has_two_fins or [one.number for one in self._here].index(site.number) % 2 == 0:
            return built
        centre, half_turn = np.array([self.site.x, 0, 0]), np.diag([-1.0, 1, -1])
        return Frame(centre + half_turn @ (built.origin - centre), half_turn @ built.axes)


class FlatEnd(_FinJoint):
    LIKE: ClassVar[NodeType] = "support"

    def options(self) -> Options:
        return {"insert_mm": self.plates(6, 20), "rib_mm": self.plates(8, 30), **cover_options(self), "weld_mm": LEGS}

    @property
    def _length(self) -> int:
        return up_to(2 * self.bolts.end + 40, 10)

    def demands(self) -> Iterator[Demand]:
        yield from self.pinned(Text("A secondary beam's end is pinned."))
        steel = self.steel("insert_mm")
        yield from self.ply_demands("insert_mm", steel)
        yield from insert_demands(self, self.q, self._length)
        # The moment that the bolts bring in leaves the insert through its welds to the flanges.
        couple = (
            self.q * self.given("a", self.start + self._length) / self.hw + self.given("N", abs(self.loads.n), "N") / 2
        )
        welds = fillets(self, couple, panel_leg(self, "insert_mm"), self._length, 2, steel, self.flange_steel)
        yield Demand("flange_joint_weld", welds, "weld", ("weld_mm", "insert_mm", "rib_mm"))
        yield diaphragm_demand(self)
        yield from cover_demands(self, self.q, "rib_mm")

    def build(self, builder: Builder) -> None:
        bolts, thickness, rib = self.bolts, self.sizes["insert_mm"], self.sizes["rib_mm"]
        shape, holes = builder.panel(0, self._length), [Hole(bolts.end, y, bolts.hole) for y in self.levels]
        builder.cut_web(shape)
        builder.plate(Text("Flat insert"), thickness, shape, Frame.plane("xy", -thickness / 2), holes)
        builder.weld((self._length / 2, 0, thickness / 2), "Т3", panel_leg(self, "insert_mm"))
        build_diaphragm(self, builder, self._length, 1)
        frame = Frame.plane("xy", -thickness / 2 if builder.direction > 0 else -thickness / 2 - rib)
        builder.bolts(frame, holes, bolts.diameter, bolts.grade, thickness + rib)
        self.meet_at(builder, Frame.at(y=self.profile.top.thickness))


class SecondaryBeam(JointKind):
    def sides(self, joint: Joint) -> tuple[type[JointSide], type[JointSide]]:
        return Fin, FlatEnd

    def places(self, joint: Joint, members: tuple[Member, Member], sizes: Sizes) -> tuple[Place, Place]:
        return Place(joint.sides[0].x), Place(joint.sides[1].x)

    def obstacle(self, joint: Joint, members: tuple[Member, Member]) -> Text | None:
        if joint.spec.slope_deg or not 100 <= joint.sides[0].x <= members[0].length - 100:
            return Text("A secondary beam is level, and stands at least 100 mm from the main beam's ends.")
        return None


KIND = SecondaryBeam()
