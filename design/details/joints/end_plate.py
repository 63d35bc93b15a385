"""End to end, on two like plates. With a slope, the ridge."""

import math
from functools import cached_property

import numpy as np

from design.details.joints.plates import JointPlate, end_at
from design.details.joints.side import JointKind, JointSide, Place, Sizes
from design.details.site import Loads
from gofro.core.i18n import Text
from orders.joints.joint import Joint
from orders.member import Member

MOST_STEP = 10
"""Between the heights of two webs that are spliced, in mm."""


class SplicePlate(JointPlate):
    @cached_property
    def loads(self) -> Loads:
        return both_members_loads(self)

    @property
    def outline(self) -> tuple[float, float]:
        """Over a column, it runs down to the cap."""
        lower, upper = super().outline
        if "stool_mm" in self.sizes:
            return round(-self.fit.heights[0] / 2) - self.sizes["stool_mm"], upper
        return lower, upper


def both_members_loads(side: JointSide) -> Loads:
    """Given forces need not agree across a splice, so each side takes those of both.

    With none, it takes the full resistance of the weaker side.
    """
    site = side.site
    if side.takes_full_resistance:
        own, other = side.full_resistance(), side.mate.full_resistance()
        forces = (
            np.sign(a) * np.minimum(abs(a), abs(b)) for a, b in ((own.n, other.n), (own.mx, other.mx), (own.q, other.q))
        )
        n, mx, q = forces
        return Loads(own.names, n, mx, 0 * n, q)
    if site.joint.in_a_frame or site.seat == site.other.seat:
        return site.node_loads()
    return Loads.joined(site.node_loads(), site.other.node_loads())


def unlike_webs(joint: Joint, members: tuple[Member, Member]) -> Text | None:
    first, second = (member.section_at(side.x).web.height for member, side in zip(members, joint.sides, strict=True))
    if abs(first - second) <= MOST_STEP:
        return None
    return Text(
        "The webs are %(first)s and %(second)s mm high, so the flanges do not meet. Take one height, or taper one.",
        first=round(first),
        second=round(second),
    )


class EndPlates(JointKind):
    def sides(self, joint: Joint) -> tuple[type[JointSide], type[JointSide]]:
        return SplicePlate, SplicePlate

    def places(self, joint: Joint, members: tuple[Member, Member], sizes: Sizes) -> tuple[Place, Place]:
        rises = joint.rises_deg or (-joint.spec.slope_deg,) * 2
        first, second = (
            end_at(m, side.x, math.radians(rise), 0, in_a_frame=joint.in_a_frame)
            for m, side, rise in zip(members, joint.sides, rises, strict=True)
        )
        return first, second

    def obstacle(self, joint: Joint, members: tuple[Member, Member]) -> Text | None:
        return unlike_webs(joint, members)


KIND = EndPlates()
