"""Plates that lap a flange and take its force through bolts in shear."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catalog.profiles import Flange
from design.checks import Ratio
from design.details.detail import Demand
from design.details.joints.friction import Friction
from design.details.joints.side import JointSide
from design.details.pieces.bolts import Bolts
from design.details.pieces.ribs import WIDER_FLANGES
from design.details.resistances import Material
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text

_ONE_SIDED = 1.1  # A plate on one face only loads its bolts eccentrically.
_MORE = ("bolt_rows", "bolt_mm", "planes", "bolts_in_row")
ONE_SIDED_NOTE = Text("A cover plate on one face loads its bolts 10 percent more.")


@dataclass(frozen=True)
class FlangeLap:
    """`force` is positive in tension, and `either_way` adds to it. `lines` are z on one side of the web."""

    side: JointSide
    bolts: Bolts
    flange: Flange
    force: Floats
    either_way: Floats
    lines: Sequence[float]
    rows: Sequence[float]
    packing: float
    planes: int = 1

    @cached_property
    def total(self) -> Floats:
        return let("N_j", np.abs(self.force) + self.either_way, "N")

    @cached_property
    def _per_bolt(self) -> Floats:
        count = self.side.given("n_b", 2 * len(self.lines) * len(self.rows), "")
        return let("V_b", (_ONE_SIDED if self.planes == 1 else 1) * self.total / count, "N")

    @cached_property
    def _in_planes(self) -> Floats:
        return self.side.given("n_s", self.planes, "")

    @cached_property
    def _holes(self) -> Floats:
        return self.side.given("n", 2 * len(self.lines), "") * self.side.given("d_0", self.bolts.hole)

    @cached_property
    def _long_joint(self) -> Floats:
        length = self.side.given("L_j", self.rows[-1] - self.rows[0])
        diameter = self.side.given("d", self.bolts.diameter)
        return let("β_L", np.clip(1 - (length - 15 * diameter) / (200 * diameter), 0.75, 1))

    def bolt_demands(self) -> Iterator[Demand]:
        side, bolts = self.side, self.bolts
        if friction := Friction.of(side):
            slip = Ratio(self._per_bolt, self._in_planes * friction.resistance(bolts), "N")
            yield Demand("bolt_slip", slip, "bolt", _MORE)
        diameter, packing = side.given("d", bolts.diameter), side.given("t_pk", self.packing)
        # EN 1993-1-8, 3.6.1 (3.3), under every code.
        packed = let("β_p", np.minimum(9 * diameter / (8 * diameter + 3 * packing), 1))
        resistance = self._long_joint * packed * self._in_planes * bolts.shear()
        yield Demand("bolt_shear", Ratio(self._per_bolt, resistance, "N"), "bolt", _MORE)

    def flange_demands(self, advice: Text) -> Iterator[Demand]:
        """`advice` is for a flange that its holes leave too weak."""
        side, bolts, flange = self.side, self.bolts, self.flange
        steel = side.site.flange_material(flange.thickness)
        width, thickness = side.given("b_f", flange.width), side.given("t_f", flange.thickness)
        # Strip has rolled edges, to which a hole may come as close as 1.2 diameters.
        needed = side.given("g", 2 * self.lines[-1]) + 2.4 * side.given("d_0", bolts.hole)
        yield Demand("bolt_spacing", Ratio(needed, width, "mm"), "spacing", (), WIDER_FLANGES)
        edge = max(flange.width / 2 - self.lines[-1], 1)
        bearing = self._long_joint * bolts.bearing(steel, flange.thickness, edge=edge)
        yield Demand("bolt_bearing", Ratio(self._per_bolt, bearing, "N"), "bolt", _MORE)
        # In compression the bolts fill their holes.
        net = let("σ_n", (np.maximum(self.force, 0) + self.either_way) / ((width - self._holes) * thickness), "MPa")
        stress = np.maximum(net, let("σ", self.total / (width * thickness), "MPa"))
        yield Demand("flange_net_section", Ratio(stress, side.code.net_section(steel), "MPa"), "plate", (), advice)

    def plate_demands(self, size: str, steel: Material, width: float, free_length: Floats) -> Iterator[Demand]:
        """`size` names the plates' thickness. `width` is that of one plane, which buckles over `free_length`."""
        side, breadth, plate = self.side, self.side.given("b_p", width), self.side.size(size, "t_p")
        bearing = self._long_joint * self._in_planes * self.bolts.bearing(steel, side.sizes[size])
        yield Demand("bolt_bearing", Ratio(self._per_bolt, bearing, "N"), "bolt", (size, *_MORE))
        on_net = self.total / (self._in_planes * (breadth - self._holes) * plate)
        yield Demand("plate_net_section", Ratio(on_net, side.code.net_section(steel), "MPa"), "plate", (size,))
        pushed = np.maximum(self.either_way - self.force, 0) / (self._in_planes * breadth * plate)
        strut = side.bar_strut(steel, free_length, plate)
        yield Demand("plate_buckling", Ratio(pushed, strut, "MPa"), "statics", (size,))
