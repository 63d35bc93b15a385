"""End to end, welded on site: tested butt welds, or cover plates that need no overhead weld."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import LEGS, Demand, Options
from design.details.joints.splices import SpliceSide, StraightSplice
from design.details.pieces.site_welds import TESTED, SiteWelds
from design.details.pieces.welds import fillets, side_run
from gofro.core.formula import let
from gofro.core.i18n import Text
from orders.joint_schema import WeldedSpliceJointSpec
from orders.joints.joint import Joint
from orders.kinds import NodeType
from orders.member import Member
from orders.parts.solids import Frame

_UNWELDED = 25  # mm on each side of the joint, where the cover plates' fillets stop
_LEDGE = 20  # mm of flange or plate that a fillet lies on


def has_covers(joint: Joint) -> bool:
    return isinstance(joint.spec, WeldedSpliceJointSpec) and joint.spec.covers


class WeldedSide(SpliceSide, SiteWelds):
    LIKE: ClassVar[NodeType] = "shop_splice"
    INPUTS = ("covers",)

    @property
    def _has_covers(self) -> bool:
        return any(has_covers(site.joint) for site in self.site.family.sites)

    def options(self) -> Options:
        if not self._has_covers:
            return super().options()
        covers = {"flange_plate_mm": self.plates(8), "plate_bottom_mm": self.plates(8)}
        return {**covers, "lap_mm": range(150, 1001, 50), **super().options(), "weld_mm": LEGS}

    def assumptions(self) -> Iterator[Text]:
        has_butt_welds = self.is_flat or not self._has_covers
        return (text for text in super().assumptions() if has_butt_welds or text is not TESTED)

    def _cover(self, top: bool) -> tuple[str, float]:
        """Its size's name and its width: narrower than the top flange, and wider than the bottom one."""
        widths = [flange.width for flange in self.flanges(top)]
        return ("flange_plate_mm", min(widths) - 2 * _LEDGE) if top else ("plate_bottom_mm", max(widths) + 2 * _LEDGE)

    def _flange_demands(self, top: bool) -> Iterator[Demand]:
        return self._cover_demands(top) if self._has_covers else super()._flange_demands(top)

    def _cover_demands(self, top: bool) -> Iterator[Demand]:
        size, width = self._cover(top)
        force = let("N_j", np.abs(self.flange_share(top)) + self.sideways_force(top), "N")
        steel, breadth = self.steel(size), self.given("b_p", width - 4 * (self.supplies == 0.5))
        stress = force / (breadth * self.size(size, "t_p"))
        yield Demand("plate_net_section", Ratio(stress, self.code.normal(steel), "MPa"), "plate", (size,))
        leg = self._leg(top)
        run = side_run(self.sizes["lap_mm"] - _UNWELDED, leg)
        grow = ("lap_mm", "weld_mm", size) if run == self.sizes["lap_mm"] - _UNWELDED else ("weld_mm", size)
        if self.supplies == 0.5:
            # Each strip hangs on its outer edge alone, a quarter of the plate's width off its own middle.
            force = let("N_w", force * np.sqrt(1 + (1.5 * breadth / self.given("l_w", run)) ** 2), "N")
        yield Demand("plate_weld", fillets(self, force, leg, run, 2, steel, self.flange_steel), "weld", grow)
        # With fillets along its edges alone, a plate works over its whole width only if they are as long.
        yield Demand("node_fit", Ratio(breadth, self.size("lap_mm", "l_w"), "mm"), "statics", ("lap_mm",))

    def _leg(self, top: bool) -> float:
        """A fillet lies against the top plate's edge, and against the bottom flange's."""
        plate, flange = self.sizes[self._cover(top)[0]], min(one.thickness for one in self.flanges(top))
        return min(self.leg(plate, flange), plate if top else flange)

    def build(self, builder: Builder) -> None:
        self.meet(builder)
        super().build(builder)

    def _build_flange(self, builder: Builder, top: bool) -> None:
        (self._build_cover if self._has_covers else super()._build_flange)(builder, top)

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
