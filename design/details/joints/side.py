"""What every type of joint has: two sides that share their sizes, and a place on each member."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from design.details.builder import Builder
from design.details.detail import Node
from design.details.site import Loads, Site
from gofro.core.i18n import Text
from orders.joints.joint import SPLICES, Joint, Seat, Side
from orders.kinds import NodeType
from orders.member import Member
from orders.parts.assembly import JointEnd
from orders.parts.part import Hole
from orders.parts.solids import Frame

Sizes = Mapping[str, Any]


class Place(NamedTuple):
    """Where a side's fitting stands on its member, and a lone node's `slope_deg` for it.

    In a frame a member ends there, and not at the node.
    """

    x: float
    slope_deg: float = 0


class JointKind(ABC):
    @abstractmethod
    def sides(self, joint: Joint) -> "tuple[type[JointSide], type[JointSide]]": ...

    @abstractmethod
    def places(self, joint: Joint, members: tuple[Member, Member], sizes: Sizes) -> tuple[Place, Place]:
        """`sizes` are empty until they have been chosen."""

    def obstacle(self, joint: Joint, members: tuple[Member, Member]) -> Text | None:
        """Why no sizes can make this joint, if so."""
        return None


@dataclass(eq=False)
class Family:
    """The sides of all the joints that are sized together, two to a joint."""

    sites: "list[JointSite]" = field(default_factory=list)
    _details: "dict[tuple[Any, ...], list[JointSide]]" = field(default_factory=dict)

    def details(self, sizes: Sizes) -> "list[JointSide]":
        key = tuple(sizes.items())
        if key not in self._details:
            self._details[key] = [site.kind(site, sizes) for site in self.sites]
        return self._details[key]


@dataclass(frozen=True, kw_only=True)
class JointSite(Site):
    """`spec` holds this side's `Place`. Forces come from `at_node`, where the members' axes meet."""

    joint: Joint
    index: int
    kind: "type[JointSide]"
    at_node: Site
    family: Family
    number: int

    @property
    def side(self) -> Side:
        return self.joint.sides[self.index]

    @property
    def seat(self) -> Seat:
        return self.joint.seats[self.index]

    @property
    def other(self) -> "JointSite":
        return self.family.sites[self.number ^ 1]

    @property
    def at_an_end(self) -> bool:
        return self.side.x in (0, self.member.length)

    @property
    def direction(self) -> int:
        """Of the member's x, from this side into the member."""
        return -1 if self.side.x == self.member.length else 1

    def member_loads(self, reach: float = 0) -> Loads:
        return self._forces if not reach else self.at_node.member_loads(reach)

    def node_loads(self) -> Loads:
        return self._with_its_own

    @cached_property
    def _forces(self) -> Loads:
        return self.at_node.member_loads()

    @cached_property
    def _with_its_own(self) -> Loads:
        return self.at_node.node_loads()


class JointSide(Node):
    """It checks and builds its own member's parts. `sizes` are the whole joint's."""

    LIKE: ClassVar[NodeType]
    """The lone node that it is priced and titled as."""

    site: JointSite

    @property
    def family(self) -> "list[JointSide]":
        """Every side that has these sizes, untraced."""
        return self.site.family.details(self.sizes)

    @property
    def takes_full_resistance(self) -> bool:
        site = self.site
        return site.joint.spec.type in SPLICES and site.node_loads().are_zero and site.other.node_loads().are_zero

    @property
    def traced(self) -> int | None:
        return self._traced

    @property
    def mate(self) -> "JointSide":
        return self.family[self.site.number ^ 1]

    @property
    def supplies(self) -> float:
        """Its share of the bolts and loose parts. The second side has them, unless a seat is first in one joint and
        second in another, as where a mark meets itself."""
        alike = [site for site in self.site.family.sites if site.joint.spec.type == self.site.joint.spec.type]
        firsts, seconds = ({site.seat for site in alike if site.index == index} for index in (0, 1))
        return 0.5 if firsts & seconds else self.site.index

    def put_bolts(self, builder: Builder, frame: Frame, holes: Iterable[Hole], grip: float) -> None:
        """For bolts that pass through both sides. Halves are split by the sign of each hole's x."""
        for hole in holes:
            supplied = self.supplies == 1 or (self.supplies == 0.5 and hole.x > 0)
            builder.bolts(frame, [hole], self.sizes["bolt_mm"], self.sizes["bolt_class"], grip, supplied)

    def meet_at(self, builder: Builder, frame: Frame) -> None:
        """`frame` is the joint's own, in the builder's axes. Its z is turned over if that makes it right-handed."""
        placed = builder.frame @ frame
        axes = placed.axes * [1, 1, np.sign(np.linalg.det(placed.axes))]
        builder.fitting.joint = JointEnd(self.site.joint.spec.name, self.site.index, Frame(placed.origin, axes))

    def frame_for(self, site: JointSite, built: Frame) -> Frame:
        """For another joint that shares this side's fitting, its own frame in the member's axes."""
        if site.index == self.site.index:
            return built
        return Frame(built.origin, built.axes * [-1, 1, -1])
