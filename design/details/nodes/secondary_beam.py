"""A secondary beam bolted by its web: to a fin on a pair of ribs, or between two angles on a flat insert."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import BOLTS, LEGS, Demand, Detail, LoadingNode, Options
from design.details.pieces.angles import ANGLES, Angle
from design.details.pieces.bolts import Bolts, eccentric_bolt_force, up_to
from design.details.pieces.covers import cover_demands, cover_options
from design.details.pieces.panels import build_diaphragm, build_insert, diaphragm_demand, insert_demands
from design.details.pieces.ribs import RibPair
from design.details.pieces.welds import END_CRATER, fillets
from design.details.site import Loads
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.crests import step_up
from orders.parts.part import Hole
from orders.parts.solids import Frame, Prism
from orders.schema import DetailSpec, ForcesSpec, NodeSpec, SecondaryBeamSpec

_GAP = 10
_BELOW_FLANGE = 30
_ROOM_TO_WELD = 40


class _Cleats(NamedTuple):
    """What the web is bolted to. `line` is from this member's axis to the bolts, `edge` from them to a free edge."""

    number: int
    thickness: float
    line: float
    edge: float
    size: str


class _SecondaryBeam(LoadingNode):
    INPUTS = ("beam_web_mm", "on_angles", "side")

    @classmethod
    def variant(cls, spec: DetailSpec) -> type[Detail]:
        return OnAngles if isinstance(spec, NodeSpec) and spec.on_angles else OnFin

    @staticmethod
    def _bolt_options() -> Options:
        return {"bolt_rows": range(2, 16), "bolt_mm": BOLTS[1:-1], "bolt_class": ("5.8", "8.8"), "weld_mm": LEGS}

    @cached_property
    def _beams(self) -> dict[int, NodeSpec]:
        """By the sign of z: this one, or the two that the order gives at this place."""
        here = [node for node in self.site.member.spec.nodes if (node.type, node.x_mm) == (self.spec.type, self.site.x)]
        beams = [SecondaryBeamSpec.of(node) for node in (here if len(here) == 2 else [self.spec])]
        is_left = beams[0].side == "left" or (len(beams) == 2 and beams[1].side == "right")
        return dict(zip((-1, 1) if is_left else (1, -1), beams, strict=False))

    @cached_property
    def loads(self) -> Loads:
        return Loads.joined(*(Loads.of(beam.own_forces or [ForcesSpec()]) for beam in self._beams.values()))

    @cached_property
    def brought_in(self) -> Floats:
        """The combinations of two beams are not known to exclude each other."""
        if len(self._beams) == 1:
            return abs(self.loads.q)
        return 1e3 * sum(max(map(abs, beam.brought_kn), default=0) for beam in self._beams.values())

    @property
    def _beam_web(self) -> float:
        return min(beam.beam_web_mm or 6 for beam in self._beams.values())

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "The secondary beam's web is %(thickness)s mm thick, of the same steel. "
            "The bolts take the moment of the load about this member's axis, so that it is not twisted.",
            thickness=float(self._beam_web),
        )

    @cached_property
    def bolts(self) -> Bolts:
        return Bolts(self)

    @property
    def _height(self) -> float:
        return (self.sizes["bolt_rows"] - 1) * self.bolts.pitch + 2 * self.bolts.end

    def _holes(self, line: float) -> list[Hole]:
        first = -_BELOW_FLANGE - self.bolts.end
        return [Hole(line, first - self.bolts.pitch * row, self.bolts.hole) for row in range(self.sizes["bolt_rows"])]

    def _joint_demands(self, cleats: _Cleats) -> Iterator[Demand]:
        bolts, steel, more = self.bolts, self.site.fitting_material(cleats.thickness), ("bolt_rows", "bolt_mm")
        count, together = self.given("n_b", self.sizes["bolt_rows"], ""), cleats.number * cleats.thickness
        height, reach, hole = (
            self.given("h_p", self._height),
            self.given("e", cleats.line),
            self.given("d_0", bolts.hole),
        )
        yield Demand(
            "node_fit", Ratio(height + 2 * _BELOW_FLANGE, self.hw, "mm"), "spacing", (), Text("Take a higher web.")
        )
        force = let("V_b", eccentric_bolt_force(self.q, reach, count, self.given("p", bolts.pitch)), "N")
        shear = Ratio(force, self.given("n_s", cleats.number, "") * bolts.shear(), "N")
        yield Demand("bolt_shear", shear, "bolt", ("bolt_rows", "bolt_class", "bolt_mm"))
        # The moment turns the force on the outer bolts towards the side edges.
        near = {"edge": cleats.edge, "end": cleats.edge}
        on_cleats = bolts.bearing(steel, together, **near)
        yield Demand("bolt_bearing", Ratio(force, on_cleats, "N"), "bolt", (cleats.size, *more))
        on_beam = bolts.bearing(self.site.fitting_material(self._beam_web), self._beam_web, **near)
        yield Demand("bolt_bearing", Ratio(force, on_beam, "N"), "bolt", more)
        thickness, grow = self.given("t", together), (cleats.size, "bolt_rows")
        tension_area = let("A_nt", thickness * (self.given("e_2", cleats.edge) - hole / 2), "mm²")
        shear_area = let("A_nv", thickness * (height - self.given("e_1", bolts.end) - (count - 0.5) * hole), "mm²")
        tearing = Ratio(self.q, self.code.block_tearing(steel, tension_area, shear_area), "N")
        yield Demand("block_tearing", tearing, "t_stub", grow)
        # The secondary is coped, so its web tears along the same lines.
        web, web_steel = self.given("t", self._beam_web) / thickness, self.site.fitting_material(self._beam_web)
        torn = self.code.block_tearing(web_steel, web * tension_area, web * shear_area)
        yield Demand("block_tearing", Ratio(self.q, torn, "N"), "t_stub", more)
        net = let("h_n", height - count * hole, "mm")
        bending = 6 * self.q * reach / (thickness * net * height) / self.code.normal(steel)
        combined = np.sqrt(bending**2 + (self.q / (thickness * net) / self.code.shear(steel)) ** 2)
        yield Demand("plate_net_section", Ratio(combined), "plate", grow)


class OnFin(_SecondaryBeam):
    """A rib of the pair is carried out past the flange, on each side that has a beam."""

    def options(self) -> Options:
        return {"rib_mm": self.plates(8, 30), **self._bolt_options()}

    @property
    def _line(self) -> float:
        return self.profile.width / 2 + _GAP + self.bolts.end

    def demands(self) -> Iterator[Demand]:
        yield from self._joint_demands(_Cleats(1, self.sizes["rib_mm"], self._line, self.bolts.end, "rib_mm"))
        yield from RibPair(self, self.site.x).demands(self.load_on_ribs)

    def build(self, builder: Builder) -> None:
        bolts, ribs, thickness = self.bolts, RibPair(self, self.site.x), self.sizes["rib_mm"]
        top, tip = -_BELOW_FLANGE, ribs.root + step_up(self._line + bolts.end - ribs.root)
        fins, holes = {}, []
        for side, beam in self._beams.items():
            edges = side * (ribs.outer - 5), side * tip
            fins[side] = shapely.box(min(edges), top - self._height, max(edges), top)
            own = self._holes(side * self._line)
            grip = thickness + (beam.beam_web_mm or 6)
            builder.bolts(Frame.plane("zy", -thickness / 2), own, bolts.diameter, bolts.grade, grip)
            holes += own
        ribs.build(builder, fins, holes)


class OnAngles(_SecondaryBeam):
    """The angles are welded by their toes to a flat insert, since the wave offers them no face."""

    def options(self) -> Options:
        panel = {"insert_mm": self.plates(6, 20), "rib_mm": self.plates(6, 30), **cover_options(self)}
        return {"angle": ANGLES[2:], **panel, **self._bolt_options()}

    def assumptions(self) -> Iterator[Text]:
        yield from super().assumptions()
        yield Text(
            "The secondary beam's flanges are cut back, and its web stops %(gap)s mm short of the insert.", gap=_GAP
        )

    @property
    def _gauge(self) -> float:
        """From the heel to the bolts."""
        return Angle.of(self).leg - self.bolts.edge

    @property
    def _heel(self) -> float:
        """From the node's middle. The angles leave the web at least 1 mm to slide in."""
        return up_to((max(beam.beam_web_mm or 6 for beam in self._beams.values()) + 1) / 2, 1)

    @property
    def _half_panel(self) -> int:
        leg, thickness = Angle.of(self)
        return up_to(self._heel + max(leg, thickness + 2 * self.bolts.diameter) + _ROOM_TO_WELD, 10)

    def demands(self) -> Iterator[Demand]:
        angle, bolts, insert = Angle.of(self), self.bolts, self.sizes["insert_mm"]
        needed = self.given("a", max(angle.thickness + bolts.wrench, _GAP + bolts.edge)) + self.given("e_2", bolts.edge)
        leg = self.given("b", angle.leg)
        yield Demand("bolt_spacing", Ratio(needed, leg, "mm"), "spacing", ("angle",))
        line = insert / 2 + max(self._gauge, bolts.edge)
        yield from self._joint_demands(_Cleats(2, angle.thickness, line, bolts.edge, "angle"))
        # Each toe's weld takes its angle's load elastically, with the leg as the arm.
        height, steel = self.given("h_p", self._height), self.steel("insert_mm")
        arm = leg + self.size("insert_mm", "t_i") / 2
        force = let("F_w", self.q * np.sqrt(1 + (6 * arm / (height - END_CRATER)) ** 2), "N")
        steels = steel, self.site.fitting_material(angle.thickness)
        toes = fillets(self, force, angle.toe_fillet(self, insert), self._height, 2, *steels)
        yield Demand("angle_weld", toes, "weld", ("weld_mm", "angle_weld_mm", "bolt_rows", "angle", "insert_mm"))
        local = Ratio(
            len(self._beams) * force / (2 * height * self.size("insert_mm", "t_i")), self.code.shear(steel), "MPa"
        )
        yield Demand("plate_shear", local, "plate", ("insert_mm", "bolt_rows"))
        of_member = self.given("Q_m", float(abs(self.site.member_loads(self._half_panel).q).max()), "N")
        shear = let("V_p", np.maximum(of_member, self.given("F", self.brought_in, "N")), "N")
        yield from insert_demands(self, shear, 2 * self._half_panel)
        yield diaphragm_demand(self)
        yield from cover_demands(self, shear, "rib_mm")

    def build(self, builder: Builder) -> None:
        angle, bolts, half, face = Angle.of(self), self.bolts, self._half_panel, self.sizes["insert_mm"] / 2
        build_insert(self, builder, builder.panel(-half, half))
        for sense in (1, -1):
            build_diaphragm(self, builder, sense * half, sense)
        foot, outside = -_BELOW_FLANGE - self._height, self._heel + angle.thickness
        holes = self._holes(face + self._gauge)
        for side in self._beams:
            mirror = Frame(np.zeros(3), np.diag([1.0, 1.0, side]))
            for sense in (1, -1):
                section = angle.section((sense * self._heel, face), (sense, 1))
                solid = Prism(section, mirror @ Frame.plane("xz", foot), self._height)
                back = mirror @ Frame.plane("zy", self._heel if sense > 0 else -outside)
                drilled = Prism(shapely.box(face, foot, face + angle.leg, -_BELOW_FLANGE), back, angle.thickness)
                builder.drilled_angle(solid, drilled, holes)
            builder.bolts(mirror @ Frame.plane("zy", -outside), holes, bolts.diameter, bolts.grade, 2 * outside)
        toe = self._heel + angle.leg, foot + 0.3 * self._height, face * max(self._beams)
        builder.weld(toe, "Н1", angle.toe_fillet(self, self.sizes["insert_mm"]))


KIND = OnFin
