"""End to end, welded on site: tested butt welds, or cover plates that need no overhead weld."""

from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

import numpy as np
import shapely

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import LEGS, Demand, Options
from design.details.joints.splices import SpliceSide, StraightSplice, WebEndPlates
from design.details.pieces.welds import fillets, side_run
from gofro.core.formula import let
from gofro.core.i18n import Text
from orders.joint_schema import WeldedSpliceJointSpec
from orders.joints.joint import Joint
from orders.kinds import NodeType
from orders.member import Member
from orders.parts.solids import Frame

_ROOT = 1  # half of a butt weld's gap
_UNWELDED = 25  # mm on each side of the joint, where the cover plates' fillets stop
_LEDGE = 20  # mm of flange or plate that a fillet lies on
_CLEAR = 40  # from a flange to the web's end plates, to reach the flange's weld
OPEN_LENGTH = 500


def has_covers(joint: Joint) -> bool:
    return isinstance(joint.spec, WeldedSpliceJointSpec) and joint.spec.covers


class WeldedSide(SpliceSide):
    LIKE: ClassVar[NodeType] = "shop_splice"
    INPUTS = ("covers",)

    @property
    def _has_covers(self) -> bool:
        return any(has_covers(site.joint) for site in self.site.family.sites)

    def options(self) -> Options:
        options: Options = {}
        if self._has_covers:
            options |= {
                "flange_plate_mm": self.plates(8),
                "plate_bottom_mm": self.plates(8),
                "lap_mm": range(150, 1001, 50),
            }
        if not self.is_flat:
            options |= {**WebEndPlates.options(self), "bolt_mm": (20, 24), "bolt_class": ("8.8",)}
        return {**options, "weld_mm": LEGS} if options else {}

    def assumptions(self) -> Iterator[Text]:
        if not self._has_covers or self.is_flat:
            yield Text(
                "The site's butt welds have full penetration and are tested, so they are as strong as the steel."
            )
        if not self.is_flat:
            yield Text("The corrugated webs end in bolted plates, which take Q and hold the pieces for welding.")

    @cached_property
    def _web_plates(self) -> WebEndPlates:
        return WebEndPlates(self, _CLEAR, 0)

    def _cover(self, top: bool) -> tuple[str, float]:
        """Its size's name and its width: narrower than the top flange, and wider than the bottom one."""
        widths = [flange.width for flange in self.flanges(top)]
        return ("flange_plate_mm", min(widths) - 2 * _LEDGE) if top else ("plate_bottom_mm", max(widths) + 2 * _LEDGE)

    def demands(self) -> Iterator[Demand]:
        for top in (True, False):
            yield from self._cover_demands(top) if self._has_covers else self._butt_demands(top)
        yield from self._web_demands() if self.is_flat else self._web_plates.demands()

    def _butt_demands(self, top: bool) -> Iterator[Demand]:
        """The weld is as wide as the narrower flange, and as thick as the thinner."""
        flanges = self.flanges(top)
        area = min(flange.width for flange in flanges) * min(flange.thickness for flange in flanges)
        force = np.abs(self.flange_share(top)) + self.sideways_force(top)
        strength = self.code.butt_weld(self.site.flange_material(self.flange(top).thickness), tested=True)
        advice = Text("Move the splice to where the moment is less, or take larger flanges.")
        yield Demand(
            "flange_joint_weld", Ratio(force / self.given("A_f", area, "mm²"), strength, "MPa"), "plate", (), advice
        )

    def _cover_demands(self, top: bool) -> Iterator[Demand]:
        size, width = self._cover(top)
        force = let("N_j", np.abs(self.flange_share(top)) + self.sideways_force(top), "N")
        steel, breadth = self.steel(size), self.given("b_p", width - 4 * (self.supplies == 0.5))
        stress = force / (breadth * self.size(size, "t_p"))
        yield Demand("plate_net_section", Ratio(stress, self.code.normal(steel), "MPa"), "plate", (size,))
        leg = self._leg(top)
        run = side_run(self.sizes["lap_mm"] - _UNWELDED, leg)
        grow = ("lap_mm", "weld_mm", size) if run == self.sizes["lap_mm"] - _UNWELDED else ("weld_mm", size)
        yield Demand("plate_weld", fillets(self, force, leg, run, 2, steel, self.flange_steel), "weld", grow)
        # With fillets along its edges alone, a plate works over its whole width only if they are as long.
        yield Demand("node_fit", Ratio(breadth, self.size("lap_mm", "l_w"), "mm"), "statics", ("lap_mm",))

    def _leg(self, top: bool) -> float:
        """A fillet lies against the top plate's edge, and against the bottom flange's."""
        plate, flange = self.sizes[self._cover(top)[0]], min(one.thickness for one in self.flanges(top))
        return min(self.leg(plate, flange), plate if top else flange)

    def _web_demands(self) -> Iterator[Demand]:
        thickness = self.given("t_w", min(side.web.thickness for side in self.family))
        axial, bending = self.web_share()
        sigma = let("σ", (np.abs(axial) + 6 * np.abs(bending) / self.hw) / (self.hw * thickness), "MPa")
        tau = let("τ", self.q / (self.hw * thickness), "MPa")
        strength = self.code.butt_weld(self.site.web_material, tested=True)
        yield Demand("web_weld", Ratio(np.sqrt(sigma**2 + 3 * tau**2), strength, "MPa"), "plate")

    def build(self, builder: Builder) -> None:
        self.meet(builder)
        builder.end_flanges_at(_ROOT, _ROOT)
        if self.is_flat:
            builder.cut_web(shapely.box(-1, -1e4, _ROOT, 1))
            builder.weld((_ROOT, -self.web.height / 2, 0), "С25", on_site=True, tested=True)
        else:
            self._web_plates.build(builder)
        for top in (True, False):
            flange, on_flange = self.flange(top), builder.on_flange(top)
            if self._has_covers:
                self._build_cover(builder, top)
            else:
                corner = on_flange.point((_ROOT, flange.thickness if top else 0, flange.width / 2))
                builder.weld(tuple(corner), "С21", on_site=True, tested=True)
        builder.note(
            Text("Leave the welds of the flanges to the web open for %(length)s mm from this end.", length=OPEN_LENGTH)
        )
        builder.note(
            Text("On site, in this order: 1, the web; 2, the bottom flange; 3, the top flange; 4, the welds left open.")
        )

    def _build_cover(self, builder: Builder, top: bool) -> None:
        (size, width), flange, lap = self._cover(top), self.flange(top), self.sizes["lap_mm"]
        thickness = self.sizes[size]
        frame = builder.on_flange(top) @ Frame.plane("xz", flange.thickness if top else -flange.thickness - thickness)
        for shape in self.across_the_flange(lap, width / 2):
            self.loose_plate(builder, Text("Splice plate"), thickness, shape, frame, ())
        toe = (lap / 2, flange.thickness, width / 2) if top else (lap / 2, -flange.thickness, flange.width / 2)
        builder.weld(tuple(builder.on_flange(top).point(toe)), "Н1", self._leg(top), on_site=True)


class WeldedSplice(StraightSplice):
    SIDE = WeldedSide

    def obstacle(self, joint: Joint, members: tuple[Member, Member]) -> Text | None:
        first, second = (member.section_at(side.x) for member, side in zip(members, joint.sides, strict=True))
        has_a_step = (first.top.thickness, first.bottom.thickness) != (second.top.thickness, second.bottom.thickness)
        if has_covers(joint) and has_a_step:
            return Text("Welded cover plates need flanges of one thickness. Use butt welds.")
        return super().obstacle(joint, members)


KIND = WeldedSplice()
