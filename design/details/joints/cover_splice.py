"""End to end, with one set of bolted plates: on the flanges' outer faces, or on both faces for two shear planes."""

from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

import shapely

from design.details.builder import Builder
from design.details.detail import BOLTS, LEGS, Demand, Options
from design.details.joints.flange_lap import ONE_SIDED_NOTE, FlangeLap
from design.details.joints.friction import Friction
from design.details.joints.splices import SpliceSide, StraightSplice
from design.details.joints.web_plates import WebPlates
from design.details.pieces.bolts import up_to
from design.details.pieces.spliced_end import WebEndPlates
from gofro.core.i18n import Text
from orders.kinds import NodeType
from orders.parts.part import Hole
from orders.parts.solids import Frame

GAP = 5
_PLATE_FIXITY = 0.7
_CLEAR_OF_THE_WEB = 12


class BoltedSplice(SpliceSide):
    LIKE: ClassVar[NodeType] = "cover_splice"
    INPUTS = ("slip", "friction_class")

    def options(self) -> Options:
        narrowest = min(side.narrowest for side in self.family)
        return {
            "planes": (1, 2),
            "flange_plate_mm": self.plates(8),
            "bolt_rows": range(2, 13),
            "bolts_in_row": (2, 4) if narrowest >= 380 else (2,),
            "bolt_mm": BOLTS[1:-1] if narrowest >= 220 else BOLTS[:-1],
            "bolt_class": ("10.9",),
            **(WebPlates.options(self) if self.is_flat else {**WebEndPlates.options(self), "weld_mm": LEGS}),
        }

    def assumptions(self) -> Iterator[Text]:
        if self.sizes["planes"] == 1:
            yield ONE_SIDED_NOTE
        yield Text("In compression, a cover plate buckles over 0.7 of the longest gap between its rows of bolts.")
        if friction := Friction.of(self):
            yield friction.note

    @cached_property
    def _web_joint(self) -> WebPlates | WebEndPlates:
        inner = self.sizes["flange_plate_mm"] * (self.sizes["planes"] == 2)
        nuts = inner + 2.3 * self.bolts.diameter
        return WebPlates(self, nuts) if self.is_flat else WebEndPlates(self, inner and inner + 10, nuts)

    @property
    def _inner_edge(self) -> int:
        return up_to(self.obstacle + _CLEAR_OF_THE_WEB)

    @cached_property
    def _lines(self) -> list[float]:
        bolts, count = self.bolts, self.sizes["bolts_in_row"] // 2
        narrowest = min(side.narrowest for side in self.family)
        first = bolts.gauge(self.obstacle, narrowest - 2 * bolts.pitch * (count - 1)) / 2
        if self.sizes["planes"] == 2:
            first = max(first, self._inner_edge + bolts.edge)
        return [first + bolts.pitch * index for index in range(count)]

    @property
    def _rows(self) -> list[float]:
        past_the_end_plate = 0 if self.is_flat else self.sizes["plate_mm"] + self.bolts.wrench + 15
        first = up_to(max(GAP + self.bolts.end, past_the_end_plate))
        return [first + self.bolts.pitch * index for index in range(self.sizes["bolt_rows"])]

    def _half_width(self, top: bool) -> float:
        return max(min(flange.width for flange in self.flanges(top)) / 2, self._lines[-1] + self.bolts.edge)

    def _thickest(self, top: bool) -> float:
        return max(flange.thickness for flange in self.flanges(top))

    def demands(self) -> Iterator[Demand]:
        for top in (True, False):
            yield from self._flange_demands(top)
        if isinstance(self._web_joint, WebPlates):
            friction = Friction.of(self)
            yield from self._web_joint.demands(friction.resistance(self.bolts) if friction else None)
        else:
            yield from self._web_joint.demands()

    def _flange_demands(self, top: bool) -> Iterator[Demand]:
        flange, planes = self.flange(top), self.sizes["planes"]
        forces, packing = (self.flange_share(top), self.sideways_force(top)), self._thickest(top) - flange.thickness
        lap = FlangeLap(self, self.bolts, flange, *forces, self._lines, self._rows, packing, planes)
        yield from lap.bolt_demands()
        yield from lap.flange_demands(Text("Move the splice to where the moment is less, or take larger flanges."))
        # Two planes share the force equally, so the inner strips, which are the narrower, govern.
        idle = self._inner_edge if planes == 2 else 2 * (self.supplies == 0.5)
        free_length = _PLATE_FIXITY * self.given("p", max(2 * self._rows[0], self.bolts.pitch))
        width = 2 * (self._half_width(top) - idle)
        yield from lap.plate_demands("flange_plate_mm", self.steel("flange_plate_mm"), width, free_length)

    def build(self, builder: Builder) -> None:
        self.meet(builder)
        builder.end_flanges_at(GAP, GAP)
        for top in (True, False):
            self._build_flange(builder, top)
        self._web_joint.build(builder)
        if friction := Friction.of(self):
            friction.preload(builder, self.bolts)

    def _build_flange(self, builder: Builder, top: bool) -> None:
        bolts, cover, half = self.bolts, self.sizes["flange_plate_mm"], self._half_width(top)
        own, thickest, reach = self.flange(top).thickness, self._thickest(top), self._rows[-1] + bolts.end
        near = [Hole(u, side * z, bolts.hole) for u in self._rows for z in self._lines for side in (1, -1)]
        far = [hole._replace(x=-hole.x) for hole in near]
        inner = cover * (self.sizes["planes"] == 2)

        def layer(start: float, thickness: float) -> Frame:
            """`start` is outwards from the face that the web stands on."""
            return builder.on_flange(top) @ Frame.plane("xz", start if top else -start - thickness)

        builder.holes_in_flange(top, near)
        if thickest > own:
            builder.plate(
                Text("Packing"),
                thickest - own,
                shapely.box(2 * GAP, -half, reach, half),
                layer(own, thickest - own),
                near,
            )
        for shape in self.across_the_flange(reach, half):
            self.loose_plate(builder, Text("Splice plate"), cover, shape, layer(thickest, cover), [*near, *far])
        for side in self.loose_sides if inner else ():
            edges = sorted((side * self._inner_edge, side * half))
            strip = shapely.box(-reach, edges[0], reach, edges[1])
            self.loose_plate(builder, Text("Splice plate"), cover, strip, layer(-cover, cover), [*near, *far])
        grip = inner + thickest + cover
        self.put_own_bolts(builder, layer(-inner, grip), near, far, grip)


class CoverSplice(StraightSplice):
    SIDE = BoltedSplice


KIND = CoverSplice()
