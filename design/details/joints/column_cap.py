"""A column's head under a beam: a cap plate on a flat insert, which carries the load across to the flanges."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

import numpy as np
import shapely
from shapely import Polygon

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import LEGS, Demand, Options
from design.details.joints.side import JointSide
from design.details.pieces.bolts import Bolts, t_stub, tension_demands, up_to, yield_line
from design.details.pieces.covers import cover_demands, cover_options
from design.details.pieces.panels import build_diaphragm, build_insert, diaphragm_demand, panel_leg
from design.details.pieces.welds import fillets, side_run
from design.details.site import Loads
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.kinds import NodeType
from orders.parts.part import Hole
from orders.parts.solids import Frame, polygons

OVERHANG = 15


class OnACap(JointSide):
    """The beam's side."""

    @property
    @abstractmethod
    def ply(self) -> float:
        """The thickness that is bolted to the cap."""

    @property
    @abstractmethod
    def bearing_length(self) -> float:
        """Along the beam, on the cap's face."""

    @property
    @abstractmethod
    def clearances(self) -> tuple[float, float]:
        """What the bolts must clear: along the beam from the column's axis, and across it."""


class ColumnCap(JointSide):
    """Its slope is positive where the cap rises towards the column's top flange."""

    LIKE: ClassVar[NodeType] = "column_head"

    def options(self) -> Options:
        return {
            "cap_mm": self.plates(16),
            "insert_mm": self.plates(8, 40),
            "depth_mm": range(200, 1001, 50),
            "rib_mm": self.plates(8, 30),
            "bolt_mm": (20, 24, 27, 30, 36) if min(side.narrowest for side in self.family) > 160 else (16,),
            "bolt_class": ("8.8", "10.9"),
            **cover_options(self),
            "weld_mm": LEGS,
        }

    def assumptions(self) -> Iterator[Text]:
        yield Text("The head is pinned. The beam bears at its middle, and the bolts take uplift and the shear.")

    @property
    def _beams(self) -> list[OnACap]:
        return [side for side in self.family if isinstance(side, OnACap)]

    @property
    def slope(self) -> float:
        return math.radians(self.spec.slope_deg or 0)

    @cached_property
    def loads(self) -> Loads:
        """The column's own; with given forces, also the reactions of the beams that it carries together."""
        own = self.site.at_node.hinge_loads()
        if self.site.joint.in_a_frame:
            return own
        beam = self.site.other.at_node.hinge_loads()
        beams = 2 if self.site.joint.shares_its_head else 1
        thrust = abs(beam.n) * self.site.other.at_an_end
        return Loads.joined(own, Loads(beam.names, -beams * beam.q, 0 * beam.q, 0 * beam.q, thrust))

    @cached_property
    def bolts(self) -> Bolts:
        return Bolts(self)

    @cached_property
    def pattern(self) -> tuple[int, int]:
        """Of the four bolts: their distance from the middle, along the cap and across it."""
        along = max(beam.clearances[0] for beam in self._beams)
        across = max(
            self.sizes["insert_mm"] / 2 + panel_leg(self, "insert_mm"), *(b.clearances[1] for b in self._beams)
        )
        return up_to(max(along + self.bolts.wrench, self.bolts.pitch / 2), 10), self.bolts.gauge(across, 0) // 2

    @property
    def half_width(self) -> float:
        return max(self.profile.width / 2 + OVERHANG, self.pattern[1] + self.bolts.edge)

    @cached_property
    def pull(self) -> Floats:
        sloping = self.q * self.given("k_s", abs(math.sin(self.slope)), "")
        return let("T", np.maximum(self.given("N", self.loads.n, "N") * math.cos(self.slope) + sloping, 0), "N")

    @cached_property
    def push(self) -> Floats:
        return self.given("N_c", np.maximum(-self.loads.n, 0), "N")

    @cached_property
    def shear_per_bolt(self) -> Floats:
        sliding = self.given("N", abs(self.loads.n), "N") * self.given("k_s", abs(math.sin(self.slope)), "")
        return let("V_b", (self.q + sliding) / 4, "N")

    def demands(self) -> Iterator[Demand]:
        yield from self.pinned(Text("A column head is pinned. Use an end plate or a knee."))
        yield from self._insert_demands()
        bolts, steel, cap, more = (
            self.bolts,
            self.steel("cap_mm"),
            self.size("cap_mm", "t_p"),
            ("bolt_mm", "bolt_class"),
        )
        tilt = abs(math.tan(self.slope)) * (2 * bolts.diameter + self.sizes["cap_mm"])
        needed = self.given("h_b", 2 * (self.pattern[0] + bolts.wrench + tilt + 10))
        yield Demand("bolt_spacing", Ratio(needed, self.hw, "mm"), "spacing", (), Text("Take a higher web."))
        yield Demand("bolt_shear", Ratio(self.shear_per_bolt, bolts.shear(), "N"), "bolt", more)
        yield Demand(
            "bolt_bearing",
            Ratio(self.shear_per_bolt, bolts.bearing(steel, self.sizes["cap_mm"]), "N"),
            "bolt",
            ("cap_mm",),
        )
        m, edge = (
            self.given("m", self.pattern[1] - self.sizes["insert_mm"] / 2),
            self.given("e", self.half_width - self.pattern[1]),
        )
        length = np.minimum(2 * yield_line(m, edge), yield_line(m, edge) + self.given("p", 2 * self.pattern[0]))
        stub = t_stub(
            let("l_eff", np.minimum(length, self.hw), "mm"), cap, self.code.normal(steel), m, edge, 4 * bolts.tension()
        )
        yield from tension_demands(self.pull, stub, "plate_bending", ("cap_mm",), more)
        in_tension = self.pull / np.minimum(stub.plate_and_bolts, stub.bolts)
        yield Demand(
            "bolt_combined",
            Ratio(self.code.bolt_interaction(self.shear_per_bolt / bolts.shear(), in_tension)),
            "bolt",
            more,
        )
        yield diaphragm_demand(self)
        yield from cover_demands(self, self.q, "rib_mm")

    def _insert_demands(self) -> Iterator[Demand]:
        """It spans between the flanges as a deep beam."""
        steel, thickness, depth = self.steel("insert_mm"), self.size("insert_mm", "t_i"), self.size("depth_mm", "h_i")
        force, grow = self.given("N", abs(self.loads.n), "N"), ("depth_mm", "insert_mm")
        bearing = min(beam.bearing_length for beam in self._beams)
        length = let("l_ef", self.given("b", bearing) + 2 * self.size("cap_mm", "t_p"), "mm")
        pressed = Ratio(self.push / (thickness * length), self.code.normal(steel), "MPa")
        yield Demand("rib_bearing", pressed, "plate", ("insert_mm", "cap_mm"))
        tau = let("τ", 1.5 * force / (2 * thickness * depth) + self.q / (thickness * self.hw), "MPa")
        yield Demand("insert_shear", Ratio(tau, self.code.shear(steel), "MPa"), "plate", grow)
        sigma = 6 * (force * self.hw / 4) / (thickness * depth**2)
        yield Demand("rib_bending", Ratio(sigma, self.code.normal(steel), "MPa"), "plate", grow)
        slenderness = (
            np.minimum(depth, self.hw) / thickness * np.sqrt(self.given("R_y", steel.strength, "MPa") / self.code.e)
        )
        yield Demand("rib_outstand", Ratio(slenderness, 1.6), "statics", ("insert_mm",))
        leg = panel_leg(self, "insert_mm")
        to_flanges = fillets(self, force, leg, side_run(self.sizes["depth_mm"], leg), 4, steel, self.flange_steel)
        yield Demand("plate_weld", to_flanges, "weld", ("weld_mm", "depth_mm", "rib_mm", "insert_mm"))
        at_the_bolts = min(self.web.height, 2 * self.pattern[0] + 2 * self.pattern[1])
        to_cap = fillets(self, self.pull + 4 * self.shear_per_bolt, leg, at_the_bolts, 2, steel)
        yield Demand("rib_weld", to_cap, "weld", ("weld_mm", "rib_mm", "insert_mm"))

    def holes(self) -> list[Hole]:
        """Across the cap, and along it."""
        along, across = self.pattern
        return [Hole(z * across, u * along, self.bolts.hole) for u in (1, -1) for z in (1, -1)]

    def build(self, builder: Builder) -> None:
        cap, profile, tan = self.sizes["cap_mm"], self.profile, math.tan(self.slope)
        middle = -self.web.height / 2
        start = top_of_the_cap(profile.height, self.slope)
        along = np.array([-math.sin(self.slope), math.cos(self.slope), 0])
        up = np.array([-math.cos(self.slope), -math.sin(self.slope), 0])
        face = Frame(np.array([start, middle, 0]), np.column_stack([along, up, [0, 0, 1]]))
        self.meet_at(builder, face)
        below = face @ Frame(np.array([0, -cap, 0]), np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]]))
        reach = up_to(
            (self.web.height / 2 + max(profile.top.thickness, profile.bottom.thickness)) / math.cos(self.slope)
            + cap * abs(tan)
            + OVERHANG
        )
        builder.plate(
            Text("Cap plate"), cap, shapely.box(-self.half_width, -reach, self.half_width, reach), below, self.holes()
        )
        beam = self.mate
        assert isinstance(beam, OnACap)
        builder.bolts(below, self.holes(), self.bolts.diameter, self.bolts.grade, cap + beam.ply, supplied=False)

        def under(y: float) -> float:
            return start + cap / math.cos(self.slope) - (y - middle) * tan

        levels = profile.top.thickness, 0, -self.web.height, -self.web.height - profile.bottom.thickness
        builder.end_flanges_at(max(map(under, levels[:2])), max(map(under, levels[2:])))
        outside = Polygon([(under(1), 1), (under(-6000), -6000), (-1e4, -6000), (-1e4, 1)])
        builder.cut_web(outside)
        foot = up_to(max(map(under, levels)) + self.sizes["depth_mm"], 10)
        build_insert(self, builder, polygons(builder.panel(-1000, foot) - outside)[0])
        build_diaphragm(self, builder, foot, 1)
        builder.weld((under(levels[0]), levels[0], profile.top.width / 2), "Т3", self.leg(cap, profile.top.thickness))
        builder.note(Text("Plane the flat insert's upper edge to bear on the cap plate."))


def top_of_the_cap(depth: float, slope: float) -> int:
    """From the column's end to the cap's face, on the column's axis."""
    return math.ceil(depth / 2 * abs(math.tan(slope)))
