"""A small plate across the beam, on a flange's inner face, with one bolt for a fly brace."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import BOLTS, LEGS, Demand, Options
from design.details.pieces.bolts import up_to
from design.details.pieces.cleats import Cleat
from design.details.pieces.covers import web_face
from design.details.pieces.ribs import WIDER_FLANGES
from design.details.pieces.welds import END_CRATER, fillets
from design.details.site import Loads
from gofro.core.formula import let
from gofro.core.i18n import Text
from orders.parts.part import Hole
from orders.parts.solids import Frame
from orders.schema import BraceSpec

_RESTRAINT = 0.025  # of the flange's resistance; an assumption
_FROM_THE_WEB = 10
_LEAST_FOOT = 40
_BRACE = 6  # mm, for the bolt's length


class BraceCleat(Cleat):
    INPUTS = ("side", "flange", "angle_deg")

    def options(self) -> Options:
        return {"plate_mm": self.plates(8, 20), "bolt_mm": BOLTS[:3], "bolt_class": ("8.8",), "weld_mm": LEGS}

    @cached_property
    def _brace(self) -> BraceSpec:
        return BraceSpec.of(self.spec)

    @property
    def _on_top(self) -> bool:
        return self._brace.flange == "top"

    @cached_property
    def loads(self) -> Loads:
        if self.spec.forces:
            return Loads.of(self.spec.own_forces)
        flange = self.profile.top if self._on_top else self.profile.bottom
        sideways = _RESTRAINT * flange.area * self.site.flange_material(flange.thickness).strength
        force, zero = np.array([sideways / abs(math.cos(math.radians(self._brace.degrees)))]), np.zeros(1)
        return Loads([Text("Restraint of the flange")], force, zero, zero, zero)

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "The brace rises at %(angle)s° to the flange. It is not checked, and holds the flange only where "
            "the member's braces say so.",
            angle=float(self._brace.degrees),
        )
        if not self.spec.forces:
            yield Text("With no forces given, the brace holds the flange with 2.5 percent of its resistance.")

    @property
    def _root(self) -> float:
        return self._half_flange - self._foot

    @property
    def _half_flange(self) -> float:
        return (self.profile.top if self._on_top else self.profile.bottom).width / 2

    @property
    def _foot(self) -> int:
        return max(math.floor((self._half_flange - web_face(self) - _FROM_THE_WEB) / 10) * 10, 20)

    @property
    def _margin(self) -> int:
        """From the bolt to each free edge."""
        return up_to(self.bolts.end, 10)

    @property
    def _bolt(self) -> tuple[float, float]:
        """From the root and from the flange."""
        return max(self._foot - self._margin, self._margin), self._margin + 10

    @property
    def _leg(self) -> float:
        flange = self.profile.top if self._on_top else self.profile.bottom
        return self.leg(self.sizes["plate_mm"], flange.thickness, "plate_weld_mm")

    def demands(self) -> Iterator[Demand]:
        steel, foot, thickness = self.steel("plate_mm"), self.given("l", self._foot), self.size("plate_mm", "t_p")
        yield Demand("node_fit", Ratio(self.given("l_min", _LEAST_FOOT), foot, "mm"), "statics", (), WIDER_FLANGES)
        force = let("F", self.n + self.q, "N")
        yield from self.bolt_demands(force)
        outwards, height = self._bolt[0] - self._foot / 2, self._bolt[1]
        angle = math.radians(self._brace.degrees)
        arm = self.given("e", abs(height * math.cos(angle) - outwards * math.sin(angle)))
        moment = let("M", self.n * arm + self.q * self.given("e_Q", abs(outwards)), "N·mm")
        stress = force / (foot * thickness) + 6 * moment / (thickness * foot**2)
        yield Demand("plate_bending", Ratio(stress, self.code.normal(steel), "MPa"), "plate", ("plate_mm",))
        on_weld = let("F_w", force + 6 * moment / (foot - END_CRATER), "N")
        welds = fillets(self, on_weld, self._leg, self._foot, 2, steel, self.flange_steel)
        yield Demand("plate_weld", welds, "weld", ("weld_mm", "plate_weld_mm", "plate_mm"), WIDER_FLANGES)

    def build(self, builder: Builder) -> None:
        bolts, thickness = self.bolts, self.sizes["plate_mm"]
        outwards, height = self._bolt
        inwards = -1 if self._on_top else 1
        u = self.inset(builder, thickness / 2, thickness / 2)
        on_flange = builder.on_flange(self._on_top)
        face = on_flange @ Frame.plane("zy", u - thickness / 2)
        for side in self._brace.sides:
            edges = side * self._root, side * (self._root + outwards + self._margin)
            levels = 0, inwards * (height + self._margin)
            holes = [Hole(side * (self._root + outwards), inwards * height, bolts.hole)]
            shape = shapely.box(min(edges), min(levels), max(edges), max(levels))
            builder.plate(Text("Cleat"), thickness, shape, face, holes)
            builder.bolts(face, holes, bolts.diameter, bolts.grade, thickness + _BRACE)
        z = self._brace.sides[0] * (self._half_flange - 10)
        builder.weld(tuple(on_flange.point((u + thickness / 2, 0, z))), "Т3", self._leg)


KIND = BraceCleat
