"""End to end, with one set of bolted plates: on the flanges' outer faces, or on both faces for two shear planes."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

import numpy as np
import shapely

from catalog.bolts import BOLT_SIZES, ultimate_strength
from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import BOLTS, LEGS, Demand, Options
from design.details.joints.splices import SpliceSide, StraightSplice, WebEndPlates
from design.details.joints.web_plates import WebPlates
from design.details.pieces.bolts import up_to
from design.details.pieces.ribs import WIDER_FLANGES
from gofro.core.formula import Floats, let
from gofro.core.i18n import Text
from orders.combinations import is_eurocode
from orders.joint_schema import CoverSpliceJointSpec
from orders.kinds import NodeType
from orders.parts.part import Hole
from orders.parts.solids import Frame

GAP = 5
_ONE_SIDED = 1.1  # A plate on one face only loads its bolts eccentrically.
_PLATE_FIXITY = 0.7
_CLEAR_OF_THE_WEB = 12

# By class: the faces; μ of EN 1993-1-8, table 3.7; and μ and γh of СП 16.13330, table 42, for static loads.
_FRICTION = {
    "A": (Text("shot-blasted"), 0.5, 0.58, 1.12),
    "B": (Text("blasted and zinc-silicate painted under EN 1993, else flame-cleaned"), 0.4, 0.42, 1.12),
    "C": (Text("wire-brushed"), 0.3, 0.35, 1.17),
    "D": (Text("untreated"), 0.2, 0.25, 1.3),
}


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

    @property
    def given_fields(self) -> CoverSpliceJointSpec:
        """Those of a friction joint, if any joint that shares these parts is one."""
        specs = [
            site.joint.spec for site in self.site.family.sites if isinstance(site.joint.spec, CoverSpliceJointSpec)
        ]
        return max(specs, key=lambda spec: bool(spec.slip))

    def assumptions(self) -> Iterator[Text]:
        if self.sizes["planes"] == 1:
            yield Text("A cover plate on one face loads its bolts 10 percent more.")
        yield Text("In compression, a cover plate buckles over 0.7 of the longest gap between its rows of bolts.")
        if self.given_fields.slip:
            yield self._friction_note

    @property
    def _friction_note(self) -> Text:
        grade = self.given_fields.friction_class or "C"
        return Text(
            "The faces of the friction joint are of class %(grade)s: %(faces)s.", grade=grade, faces=_FRICTION[grade][0]
        )

    def slip_resistance(self) -> Floats:
        """Of one bolt in one plane. Class 5.8 is never in tension, and so cannot be preloaded."""

        def factor(grade: str) -> float:
            _, in_en, in_sp16, safety = _FRICTION[grade]
            return in_en if is_eurocode(self.site.basis) else in_sp16 / safety

        of_class = self.given("k_μ", factor(self.given_fields.friction_class or "C") / factor("C"), "")
        return of_class * self.code.bolt_slip(self.bolts.diameter, self.bolts.grade) * (self.bolts.grade != "5.8")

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
            yield from self._bolt_demands(top)
            yield from self._section_demands(top)
        if isinstance(self._web_joint, WebPlates):
            yield from self._web_joint.demands(self.slip_resistance() if self.given_fields.slip else None)
        else:
            yield from self._web_joint.demands()

    def _total(self, top: bool) -> Floats:
        return let("N_j", np.abs(self.flange_share(top)) + self.sideways_force(top), "N")

    def _bolt_demands(self, top: bool) -> Iterator[Demand]:
        bolts, flange, planes = self.bolts, self.flange(top), self.sizes["planes"]
        more = ("bolt_rows", "bolt_mm", "planes", "bolts_in_row")
        # Strip has rolled edges, to which a hole may come as close as 1.2 diameters.
        needed = self.given("g", 2 * self._lines[-1]) + 2.4 * self.given("d_0", bolts.hole)
        yield Demand("bolt_spacing", Ratio(needed, self.given("b_f", flange.width), "mm"), "spacing", (), WIDER_FLANGES)
        count = self.given("n_b", self.sizes["bolts_in_row"] * self.sizes["bolt_rows"], "")
        per_bolt = let("V_b", (_ONE_SIDED if planes == 1 else 1) * self._total(top) / count, "N")
        in_planes = self.given("n_s", planes, "")
        if self.given_fields.slip:
            yield Demand("bolt_slip", Ratio(per_bolt, in_planes * self.slip_resistance(), "N"), "bolt", more)
        length, diameter = self.given("L_j", self._rows[-1] - self._rows[0]), self.given("d", bolts.diameter)
        long_joint = let("β_L", np.clip(1 - (length - 15 * diameter) / (200 * diameter), 0.75, 1))
        packing = self.given("t_pk", self._thickest(top) - flange.thickness)
        # EN 1993-1-8, 3.6.1 (3.3), under every code.
        packed = let("β_p", np.minimum(9 * diameter / (8 * diameter + 3 * packing), 1))
        yield Demand("bolt_shear", Ratio(per_bolt, long_joint * packed * in_planes * bolts.shear(), "N"), "bolt", more)
        steel, edge = self.site.flange_material(flange.thickness), max(flange.width / 2 - self._lines[-1], 1)
        on_flange = long_joint * bolts.bearing(steel, flange.thickness, edge=edge)
        yield Demand("bolt_bearing", Ratio(per_bolt, on_flange, "N"), "bolt", more)
        on_plates = long_joint * in_planes * bolts.bearing(self.steel("flange_plate_mm"), self.sizes["flange_plate_mm"])
        yield Demand("bolt_bearing", Ratio(per_bolt, on_plates, "N"), "bolt", ("flange_plate_mm", *more))

    def _section_demands(self, top: bool) -> Iterator[Demand]:
        flange, total, plates = self.flange(top), self._total(top), ("flange_plate_mm",)
        force, sideways = self.flange_share(top), self.sideways_force(top)
        width, thickness = self.given("b_f", flange.width), self.given("t_f", flange.thickness)
        holes = self.given("n", self.sizes["bolts_in_row"], "") * self.given("d_0", self.bolts.hole)
        # In compression the bolts fill their holes.
        net = let("σ_n", (np.maximum(force, 0) + sideways) / ((width - holes) * thickness), "MPa")
        stress = np.maximum(net, let("σ", total / (width * thickness), "MPa"))
        strength = self.code.net_section(self.site.flange_material(flange.thickness))
        advice = Text("Move the splice to where the moment is less, or take larger flanges.")
        yield Demand("flange_net_section", Ratio(stress, strength, "MPa"), "plate", (), advice)
        # Two planes share the force equally, so the inner strips, which are the narrower, govern.
        steel, plate = self.steel("flange_plate_mm"), self.size("flange_plate_mm", "t_p")
        idle = self._inner_edge if self.sizes["planes"] == 2 else 2 * (self.supplies == 0.5)
        breadth, planes = (
            self.given("b_p", 2 * (self._half_width(top) - idle)),
            self.given("n_s", self.sizes["planes"], ""),
        )
        on_net = Ratio(total / (planes * (breadth - holes) * plate), self.code.net_section(steel), "MPa")
        yield Demand("plate_net_section", on_net, "plate", plates)
        strut = self.bar_strut(steel, _PLATE_FIXITY * self.given("p", max(2 * self._rows[0], self.bolts.pitch)), plate)
        pushed = np.maximum(sideways - force, 0) / (planes * breadth * plate)
        yield Demand("plate_buckling", Ratio(pushed, strut, "MPa"), "statics", plates)

    def build(self, builder: Builder) -> None:
        self.meet(builder)
        builder.end_flanges_at(GAP, GAP)
        for top in (True, False):
            self._build_flange(builder, top)
        self._web_joint.build(builder)
        if self.given_fields.slip:
            builder.note(self._friction_note)
            size = BOLT_SIZES[self.bolts.diameter]
            in_en = 0.7 * ultimate_strength(self.bolts.grade)
            preload = size.stress_area * (in_en if is_eurocode(self.site.basis) else min(in_en, size.preload_strength))
            builder.fitting.bolts[:] = [replace(bolt, preload=preload) for bolt in builder.fitting.bolts]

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
