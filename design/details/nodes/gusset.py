"""A plate lapped on a flange's inner face, with a line of bolts for a brace that lies in the flange's plane."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon

from catalog.profiles import Flange
from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import BOLTS, LEGS, Demand, Options
from design.details.pieces.bolts import up_to
from design.details.pieces.cleats import Cleat
from design.details.pieces.covers import web_face
from design.details.pieces.ribs import WIDER_FLANGES
from design.details.pieces.welds import fillets, side_run
from gofro.core.formula import let
from gofro.core.i18n import Text
from orders.parts.part import Hole
from orders.parts.solids import Frame, polygons
from orders.schema import BraceSpec

_ROOM_TO_WELD = 25
_LEAST_LAP = 30
_GAP = 10
_SPREAD = math.tan(math.radians(30))
_SWAY_FACTOR = 1.2
_ONE_SIDED = 1.1


class Gusset(Cleat):
    """In plan, the first axis runs along the member and the second away from it. The brace aims at the node."""

    INPUTS = ("side", "flange", "angle_deg")

    def options(self) -> Options:
        return {
            "plate_mm": self.plates(8, 30),
            "plate_width_mm": range(150, 801, 50),
            "bolt_rows": range(2, 7),
            "bolt_mm": BOLTS[1:3],
            "bolt_class": ("8.8",),
            "weld_mm": LEGS,
        }

    @cached_property
    def _brace(self) -> BraceSpec:
        return BraceSpec.of(self.spec)

    @property
    def _flange(self) -> Flange:
        return self.profile.bottom if self._brace.flange == "bottom" else self.profile.top

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "The brace lies at %(angle)s° to the member, and is not checked. What it pushes along the member must be "
            "among the member's forces, and a strut must take what it pushes across.",
            angle=float(self._brace.degrees),
        )

    @cached_property
    def _along(self) -> tuple[float, float]:
        angle = math.radians(self._brace.degrees)
        return round(math.cos(angle), 12), math.sin(angle)

    @property
    def _lap(self) -> int:
        return max(math.floor((self._flange.width / 2 - web_face(self) - _ROOM_TO_WELD) / 10) * 10, 10)

    @cached_property
    def _bolt_places(self) -> list[tuple[float, float]]:
        """The brace's own end clears the flange."""
        cos, sin = self._along
        first = up_to((self._flange.width / 2 + _GAP + self.bolts.edge * abs(cos)) / sin + self.bolts.end, 10)
        distances = (first + self.bolts.pitch * row for row in range(self.sizes["bolt_rows"]))
        return [(round(cos * distance), round(sin * distance)) for distance in distances]

    @cached_property
    def _shape(self) -> Polygon:
        """The brace's line passes through the middle of the lap, so that the welds take no moment in plan."""
        (cos, sin), edge = self._along, self._flange.width / 2
        middle, half = round((edge - self._lap / 2) * cos / sin), self.sizes["plate_width_mm"] / 2
        (x, z), margin = self._bolt_places[-1], up_to(self.bolts.end, 10)
        lap = shapely.box(middle - half, edge - self._lap, middle + half, edge + _GAP)
        tip = shapely.box(x - max(margin, half / 2), z - margin, x + max(margin, half / 2), z + margin)
        return polygons(shapely.union_all([lap, tip]).convex_hull)[0]

    @cached_property
    def _working_width(self) -> float:
        """Across the brace at its first bolt: what the bolts spread to at 30°, as far as there is plate both ways."""
        (cos, sin), (x, z) = self._along, self._bolt_places[0]
        spread = max((self.sizes["bolt_rows"] - 1) * self.bolts.pitch * _SPREAD, self.bolts.edge)
        halves = (shapely.LineString([(x, z), (x + way * sin, z - way * cos)]) for way in (spread, -spread))
        return 2 * min((half & self._shape).length for half in halves)

    @property
    def _leg(self) -> float:
        return self.leg(self.sizes["plate_mm"], self._flange.thickness, "plate_weld_mm")

    def demands(self) -> Iterator[Demand]:
        bolts, steel, wider = self.bolts, self.steel("plate_mm"), ("plate_mm", "plate_width_mm", "bolt_rows")
        lap, thickness = self.given("l_p", self._lap), self.size("plate_mm", "t_p")
        count, length = self.given("n_b", self.sizes["bolt_rows"], ""), self.size("plate_width_mm", "b_p")
        yield Demand("node_fit", Ratio(self.given("l_min", _LEAST_LAP), lap, "mm"), "statics", (), WIDER_FLANGES)
        per_bolt = let("V_b", _ONE_SIDED * self.n / count, "N")
        yield from self.bolt_demands(per_bolt, "bolt_rows")
        if np.any(self.loads.q):
            combined = self.code.bolt_interaction(per_bolt / bolts.shear(), self.q / count / bolts.tension())
            yield Demand("bolt_combined", Ratio(combined), "bolt", ("bolt_mm", "bolt_rows"))
        width, strength = self.given("b_ef", self._working_width), self.code.normal(steel)
        overhang = np.mean([z for _, z in self._bolt_places]) - self._flange.width / 2
        arm = self.given("e", float(overhang) / self._along[1])
        from_q = let("u_Q", 6 * self.q * arm / (length * thickness**2) / strength)
        net = self.n / ((width - self.given("d_0", bolts.hole)) * thickness) / self.code.net_section(steel)
        yield Demand("plate_net_section", Ratio(net + from_q), "plate", wider)
        free = self.given("l_0", (self._bolt_places[0][1] - self._flange.width / 2) / self._along[1])
        push = self.given("N_c", np.maximum(-self.loads.n, 0), "N") / (width * thickness)
        # The brace laps one face, and so bends the plate by N·t/2, against its plastic modulus.
        buckling = push / self.bar_strut(steel, _SWAY_FACTOR * free, thickness) + 2 * push / strength
        yield Demand("plate_buckling", Ratio(buckling + from_q), "statics", wider)
        force = let("F_w", self.n + 2 * self.q * (1 + arm / lap), "N")
        run = side_run(self.sizes["plate_width_mm"], self._leg)
        welds = fillets(self, force, self._leg, run, 2, steel, self.flange_steel)
        yield Demand("plate_weld", welds, "weld", ("weld_mm", "plate_weld_mm", "plate_width_mm", "plate_mm"))

    def build(self, builder: Builder) -> None:
        bolts, thickness, on_top = self.bolts, self.sizes["plate_mm"], self._brace.flange != "bottom"
        left, _, right, _ = self._shape.bounds
        u = max(self.inset(builder, -left, right), 0)
        face = builder.on_flange(on_top) @ Frame.at(u) @ Frame.plane("xz", -thickness if on_top else 0)
        for side in self._brace.sides:
            turned = np.array([builder.direction, side])
            shape = Polygon(shapely.get_coordinates(self._shape) * turned)
            holes = [Hole(x * builder.direction, z * side, bolts.hole) for x, z in self._bolt_places]
            builder.plate(Text("Gusset"), thickness, shape, face, holes)
            grip = face @ Frame.at(z=0 if on_top else -thickness)
            builder.bolts(grip, holes, bolts.diameter, bolts.grade, 2 * thickness)
        edge = self._flange.width / 2
        along = builder.direction * edge * self._along[0] / self._along[1]
        point = face.point((along, self._brace.sides[0] * edge, thickness if on_top else 0))
        builder.weld(tuple(point), "Н2", self._leg)
        builder.note(Text("Weld the gusset along the flange's edge and along its own inner edge."))
        builder.note(
            Text(
                "The gusset laps the flange by %(lap)s mm. Its first hole is %(across)s mm from the member's axis, "
                "and its line of holes meets that axis at the node, at %(angle)s°.",
                lap=self._lap,
                across=self._bolt_places[0][1],
                angle=float(self._brace.degrees),
            )
        )


KIND = Gusset
