"""An open panel between diaphragms, whose shear is carried by angles on gussets."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations
from typing import ClassVar

import numpy as np
import shapely
from shapely import Polygon
from shapely.ops import polylabel

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import LEGS, NO_LOAD_ABOVE, Demand, Opening, Options
from design.details.pieces.angles import ANGLES, Angle
from design.details.pieces.covers import cover_demands, cover_options
from design.details.pieces.panels import build_diaphragm, diaphragm_demand, panel_leg
from design.details.pieces.welds import fillets, side_run
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.parts.crests import step_down, step_up
from orders.parts.solids import Frame, Prism, polygons

Point = tuple[float, float]

_CLEARANCE = 15
_GUSSET_GAP = 10
_PLATE_PAST_PANEL = 150
_FLANGE_FIXITY = 0.7


def _own_side(node: Point, other: Point) -> Polygon:
    """All that lies on this node's side of the gap midway to the other."""
    length = math.dist(node, other)
    along = np.subtract(other, node) / length
    ends = [node + along * distance for distance in (-1e4, (length - _GUSSET_GAP) / 2)]
    return shapely.LineString(ends).buffer(1e4, cap_style="flat")


class TrussPanel(Opening):
    ANGLES_IN_A_BAR: ClassVar[int]
    BARS_ACROSS_A_CUT: ClassVar[int]
    NODES: ClassVar[Text]

    @abstractmethod
    def bars(self) -> list[tuple[Point, Point]]:
        """From node to node, in the detail's frame."""

    def options(self) -> Options:
        return {
            "angle": ANGLES,
            "lap_mm": range(60, 401, 20),
            "plate_mm": self.plates(8, 20),
            "flange_plate_mm": (0, *self.plates(10)),
            "rib_mm": self.plates(6, 30),
            **cover_options(self),
            "weld_mm": LEGS,
        }

    def assumptions(self) -> Iterator[Text]:
        yield Text(
            "The panel is open from flange to flange. A bare flange buckles over 0.7 of the panel's width; "
            "an angle buckles about its weakest axis at 0.75 of its strength."
        )
        if not self.site.analysed:
            yield NO_LOAD_ABOVE

    def warnings(self) -> Iterator[Text]:
        yield from super().warnings()
        angles = (self._strip(bar, 0, math.dist(*bar)) for bar in self.bars())
        gaps = polygons(self._panel - shapely.union_all([*angles, *self._gussets]))
        radius = max((gap.boundary.distance(polylabel(gap, 0.5)) for gap in gaps), default=0)
        yield Text(
            "Angles and gussets stand in the opening. The largest round duct that passes is Ø%(diameter)s mm.",
            diameter=math.floor(2 * radius),
        )

    def level(self, u: float) -> float:
        return -(self.web.height + self.site.member.taper * u)

    @property
    def _angle(self) -> Angle:
        return Angle.of(self)

    @cached_property
    def _panel(self) -> Polygon:
        half = self.width / 2
        return Polygon([(-half, 0), (-half, self.level(-half)), (half, self.level(half)), (half, 0)])

    def _strip(self, bar: tuple[Point, Point], start: float, end: float) -> Polygon:
        """What an angle covers between two distances along its bar."""
        line = shapely.LineString(bar)
        return shapely.LineString([line.interpolate(start), line.interpolate(end)]).buffer(
            self._angle.leg / 2, cap_style="flat"
        )

    @cached_property
    def _setback(self) -> float:
        """From a node to an angle's end: enough to clear the flanges, the diaphragms and the other angles."""
        bars = self.bars()
        length, room = (min(math.dist(*bar) for bar in bars), self._panel.buffer(-_CLEARANCE, join_style="mitre"))
        for setback in range(20, int(length / 2) - 10, 10):
            strips = [self._strip(bar, setback, math.dist(*bar) - setback) for bar in bars]
            if all(map(room.contains, strips)) and all(a.distance(b) >= _CLEARANCE for a, b in combinations(strips, 2)):
                return setback
        return length / 2

    def _cut(self, bar: tuple[Point, Point]) -> int:
        """An angle's length. Rounding it up takes under 5 mm from the clearance at each end, and none from the lap."""
        return step_up(math.dist(*bar) - 2 * self._setback)

    @property
    def _reach(self) -> float:
        """From a node to the end of an angle's lap on its gusset."""
        return self._setback + self.sizes["lap_mm"]

    def demands(self) -> Iterator[Demand]:
        yield from super().demands()
        (leg, thickness), bar = self._angle, max(self.bars(), key=lambda bar: math.dist(*bar))
        length, steel = self.given("l_d", math.dist(*bar)), self.site.fitting_material(thickness)
        sine = self.given("k_α", min(abs(b[1] - a[1]) / math.dist(a, b) for a, b in self.bars()), "")
        force = let(
            "N_d", self.q / (self.BARS_ACROSS_A_CUT * self.ANGLES_IN_A_BAR * sine), "N", Text("Force in one angle")
        )
        area = self.given("A_d", (2 * leg - thickness) * thickness, "mm²")
        # The least radius of gyration of an equal angle is 0.195 of its leg, within one percent.
        strength = 0.75 * self.code.strut(steel, length / self.given("i_min", 0.193 * leg))
        yield Demand("opening_diagonal", Ratio(force / area, strength, "MPa"), "strut", ("angle",))
        # The weld at the heel takes 0.7 of the force.
        heel = fillets(self, 0.7 * force, self._angle_leg, side_run(self.sizes["lap_mm"], self._angle_leg), 1, steel)
        yield Demand("angle_weld", heel, "weld", ("weld_mm", "lap_mm", "angle"))
        # A gusset's welded edges span its bars' reach, in the same proportion as they take its bars' force.
        steels = self.steel("plate_mm"), self.steel("rib_mm"), self.flange_steel
        edges = fillets(self, self.ANGLES_IN_A_BAR * force, panel_leg(self, "plate_mm"), self._reach, 2, *steels)
        yield Demand("plate_weld", edges, "weld", ("weld_mm", "plate_weld_mm", "lap_mm"))
        spread = self.given("b_d", leg) + self.size("lap_mm", "l_w") / 2
        gusset = Ratio(
            self.ANGLES_IN_A_BAR * force / (spread * self.size("plate_mm", "t_g")),
            self.code.shear(self.steel("plate_mm")),
            "MPa",
        )
        yield Demand("plate_shear", gusset, "statics", ("plate_mm", "lap_mm"))
        shortest = min(math.dist(*bar) for bar in self.bars())
        gussets = 2 * (self.given("a", self._setback) + self.size("lap_mm", "l_w")) + _GUSSET_GAP
        fit = Ratio(gussets, self.given("l_d", shortest), "mm")
        yield Demand(
            "node_fit",
            fit,
            "statics",
            (),
            Text("The panel is too small for its angles. Widen it, or use a flat insert."),
        )
        slip = let(
            "Δ",
            force * length * self.BARS_ACROSS_A_CUT / (self.code.e * area * sine),
            "mm",
            Text("Shear sway of the panel"),
        )
        for top in (True, False):
            yield self._flange_demand(top, slip)
        yield diaphragm_demand(self)
        yield from cover_demands(self, self.q, "rib_mm")

    @property
    def _angle_leg(self) -> float:
        return self._angle.toe_fillet(self, self.sizes["plate_mm"])

    def _plated(self, top: bool) -> bool:
        return bool(self.sizes["flange_plate_mm"]) and self._compressed(top)

    def _flange_demand(self, top: bool, sway: Floats) -> Demand:
        flange = self.profile.top if top else self.profile.bottom
        plate = self.sizes["flange_plate_mm"] if self._plated(top) else 0
        # A plated flange is taken as one solid bar as wide as its plate.
        breadth = flange.width - 30 if plate else flange.width
        steels = [self.site.flange_material(flange.thickness), *([self.steel("flange_plate_mm")] if plate else [])]
        steel, width = min(steels, key=lambda steel: steel.strength), self.given("w", self.width)
        thickness = self.given("t", flange.thickness + plate)
        area = let("A", self.given("b", breadth) * thickness, "mm²")
        force, extra = self.flange_force(top), self.q * width / (2 * self.hw) + self.sideways_force(top)
        buckling = self.bar_strut(steel, _FLANGE_FIXITY * width, thickness)
        axial = (
            np.maximum(np.maximum(extra - force, 0) / buckling, (np.abs(force) + extra) / self.code.normal(steel))
            / area
        )
        bending = 3 * self.code.e * thickness * sway / width**2
        if top and self.site.analysed:
            bending = bending + self.load_above * width**2 / (2 * area * thickness)
        ratio = Ratio(let("u_N", axial) + let("σ_M", bending, "MPa") / self.code.normal(steel))
        advice = Text("Narrow the panel, move it to where the moment is less, or take larger flanges.")
        return Demand(
            "opening_flange",
            ratio,
            "statics",
            ("flange_plate_mm", "angle") if self._compressed(top) else ("angle",),
            advice,
        )

    def _compressed(self, top: bool) -> bool:
        return bool(np.any(self.untraced.flange_force(top) < 0) or not np.any(self.loads.mx))

    def build(self, builder: Builder) -> None:
        half, gusset, (leg, thickness) = self.width / 2, self.sizes["plate_mm"], self._angle
        builder.cut_web(shapely.box(-half, -1e4, half, 1))
        builder.fitting.clear_size = self.width, self.web.height, self.centre
        for sense in (1, -1):
            build_diaphragm(self, builder, sense * half, sense)
        for bar in self.bars():
            length = math.dist(*bar)
            along = np.subtract(bar[1], bar[0]) / length
            axes = np.array([[-along[1], 0, along[0]], [along[0], 0, along[1]], [0, 1, 0]])
            cut = self._cut(bar)
            frame = Frame(np.array([*(bar[0] + along * (length - cut) / 2), 0]), axes)
            for side in (1, -1)[: self.ANGLES_IN_A_BAR]:
                section = self._angle.section((-leg / 2, side * gusset / 2), (1, side))
                builder.formed("angle", Text("Diagonal"), (cut, leg, thickness), Prism(section, frame, cut))
        for shape in self._gussets:
            builder.plate(Text("Gusset"), gusset, shape, Frame.plane("xy", -gusset / 2))
        edge = (self._gussets[-1] & self._panel.exterior.buffer(1)).representative_point()
        builder.weld((edge.x, edge.y, gusset / 2), "Т3", panel_leg(self, "plate_mm"))
        heel = self._strip(self.bars()[0], self._setback, self._reach).centroid
        builder.weld((heel.x, heel.y, gusset / 2 + thickness), "Н1", self._angle_leg)
        builder.note(
            Text(
                "In the %(width)s mm panel, the angles' centre lines join %(nodes)s, and their ends stop %(setback)s "
                "mm short. Weld heel and toe over at least %(lap)s mm.",
                width=self.width,
                nodes=self.NODES,
                setback=round((math.dist(*self.bars()[0]) - self._cut(self.bars()[0])) / 2),
                lap=self.sizes["lap_mm"],
            )
        )
        self._build_flange_plates(builder)

    @cached_property
    def _gussets(self) -> list[Polygon]:
        """A rectangle round each node's laps, with any corner cut off that would reach the next gusset."""
        laps: dict[Point, list[Polygon]] = {}
        for bar in self.bars():
            for ends in (bar, bar[::-1]):
                laps.setdefault(ends[0], []).append(self._strip(ends, 0, self._reach))
        blanks = {}
        for node, strips in laps.items():
            left, bottom, right, top = shapely.union_all(strips).buffer(_CLEARANCE, join_style="mitre").bounds
            # Measured from the node, so that like corners get like gussets.
            x, y = node
            low, high = (step_down(left - x), step_down(bottom - y)), (step_up(right - x), step_up(top - y))
            blanks[node] = shapely.box(x + low[0], y + low[1], x + high[0], y + high[1]) & self._panel
        shapes = []
        for node, blank in blanks.items():
            near = [other for other in blanks if other != node and blank.distance(blanks[other]) < _GUSSET_GAP]
            shapes += polygons(shapely.intersection_all([blank, *(_own_side(node, other) for other in near)]))
        return shapes

    def _build_flange_plates(self, builder: Builder) -> None:
        thickness, reach = self.sizes["flange_plate_mm"], step_up(self.width + 2 * _PLATE_PAST_PANEL) / 2
        for top, flange in ((True, self.profile.top), (False, self.profile.bottom)):
            if self._plated(top):
                frame = builder.on_flange(top) @ Frame.plane(
                    "xz", flange.thickness if top else -flange.thickness - thickness
                )
                shape = shapely.box(-reach, 15 - flange.width / 2, reach, flange.width / 2 - 15)
                builder.plate(Text("Flange plate"), thickness, shape, frame)
                builder.weld(
                    tuple(frame.point((reach / 2, flange.width / 2 - 15, 0))),
                    "Н1",
                    self.leg(thickness, flange.thickness),
                )
