"""What cover-plate and welded splices share: straight flanges, and loose plates."""

from collections.abc import Sequence
from functools import cached_property

import shapely
from shapely import Polygon

from design.details.builder import Builder
from design.details.detail import Node
from design.details.joints.end_plate import both_members_loads
from design.details.joints.side import JointKind, JointSide, Place, Sizes
from design.details.pieces.spliced_end import SplicedEnd
from design.details.site import Loads
from gofro.core.i18n import Text
from orders.joints.joint import Joint
from orders.member import Member
from orders.parts.part import Hole
from orders.parts.solids import Frame

_SAME = 0.5  # mm


class StraightSplice(JointKind):
    SIDE: type[JointSide]

    def sides(self, joint: Joint) -> tuple[type[JointSide], type[JointSide]]:
        return self.SIDE, self.SIDE

    def places(self, joint: Joint, members: tuple[Member, Member], sizes: Sizes) -> tuple[Place, Place]:
        return Place(joint.sides[0].x), Place(joint.sides[1].x)

    def obstacle(self, joint: Joint, members: tuple[Member, Member]) -> Text | None:
        first, second = (member.section_at(side.x).web for member, side in zip(members, joint.sides, strict=True))
        growth = sum(member.taper * (-1 if side.x else 1) for member, side in zip(members, joint.sides, strict=True))
        if joint.spec.slope_deg or abs(growth) > 1e-4 or abs(first.height - second.height) > _SAME:
            return Text("The flanges must run straight through this joint: one height, and no kink. Use end plates.")
        if (first.shape == "flat") != (second.shape == "flat"):
            return Text("A flat web meets a corrugated one on end plates.")
        return None


class SpliceSide(JointSide, SplicedEnd):
    @property
    def ends(self) -> Sequence[Node]:
        return self.family

    @cached_property
    def loads(self) -> Loads:
        return both_members_loads(self)

    @property
    def loose_sides(self) -> Sequence[int]:
        """Of the plates that lie to one side of the web, those that ship with this piece. Mates face opposite ways."""
        if self.supplies == 0.5:
            return (self.site.direction,)
        return (1, -1) if self.supplies else ()

    def loose_plate(
        self, builder: Builder, name: Text, thickness: float, shape: Polygon, frame: Frame, holes: Sequence[Hole]
    ) -> None:
        own = [hole for hole in holes if shape.contains(shapely.Point(hole.x, hole.y))]
        builder.plate(name, thickness, shape, frame, own, loose=True)

    def across_the_flange(self, reach: float, half: float) -> list[Polygon]:
        """A plate over the flange's whole width; or, where a mark meets itself, the strip that each piece brings."""
        if self.supplies == 1:
            return [shapely.box(-reach, -half, reach, half)]
        return [
            shapely.box(-reach, min(side * 2, side * half), reach, max(side * 2, side * half))
            for side in self.loose_sides
        ]

    def put_own_bolts(self, builder: Builder, frame: Frame, near: list[Hole], far: list[Hole], grip: float) -> None:
        """For bolts that pass through one side alone. The side that brings the plates brings the far ones too."""
        holes = [*near, *far] if self.supplies == 1 else near
        builder.bolts(frame, holes, self.bolts.diameter, self.bolts.grade, grip, supplied=bool(self.supplies))

    def meet(self, builder: Builder) -> None:
        self.meet_at(builder, Frame.at(mirror=not self.site.index))
