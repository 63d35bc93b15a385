"""An end plate that is bolted to another member: one pattern of bolts, which clears the steel of every side."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from functools import cached_property
from typing import ClassVar

from design.checks import Gap
from design.details.builder import Builder
from design.details.detail import Options
from design.details.joints.side import JointSide, Place
from design.details.nodes.end_plate import EndPlate, Fit, PlacedPlate
from gofro.core.i18n import Text
from orders.kinds import NodeType
from orders.member import Member
from orders.parts.part import Hole
from orders.parts.solids import Frame


class FitsAPlate(JointSide):
    """A side that the bolts of an end plate pass through."""

    @property
    @abstractmethod
    def own_fit(self) -> Fit: ...


class JointPlate(EndPlate, FitsAPlate):
    LIKE: ClassVar[NodeType] = "end_plate"

    def options(self) -> Options:
        width = min(side.narrowest for side in self.family)
        return {**super().options(), "bolt_class": ("8.8", "10.9"), "bolts_in_row": (2, 4) if width >= 300 else (2,)}

    def assumptions(self) -> Iterator[Text]:
        yield Text("Each flange's force goes to the bolts beside that flange.")

    def warnings(self) -> Iterator[Text]:
        yield from ()

    def gaps(self) -> Iterator[Gap]:
        yield from ()

    @property
    def inwards(self) -> int:
        return self.site.direction

    @cached_property
    def fit(self) -> Fit:
        return Fit.of_all([side.own_fit for side in self.family if isinstance(side, FitsAPlate)])

    @property
    def other_ply(self) -> float:
        return float(self.sizes["plate_mm"])

    def build_bolts(self, builder: Builder, frame: Frame, holes: list[Hole]) -> None:
        grip = self.other_ply + self.sizes["plate_mm"]
        self.put_bolts(builder, frame @ Frame.plane("zy", -self.other_ply), holes, grip)

    def build_plate(self, builder: Builder) -> PlacedPlate:
        plate = super().build_plate(builder)
        self.meet_at(builder, plate.frame @ Frame.at(mirror=not self.site.index))
        return plate


def inwards(member: Member, x: float) -> int:
    return -1 if x == member.length else 1


def end_at(member: Member, x: float, rise: float, setback: float, *, in_a_frame: bool) -> Place:
    """The end of a member that rises by `rise` radians as it leaves a plate.

    In a frame the plate cuts its axis `setback` from the node, and that axis lies between a tapered member's flanges.
    """
    direction = inwards(member, x)
    if not in_a_frame:
        return Place(x, math.degrees(rise) * direction)
    rise += math.atan(member.taper * direction) / 2
    profile = member.section_at(x + direction * setback)
    longer = profile.top if rise < 0 else profile.bottom
    corner = abs(math.tan(rise)) * (profile.web.height / 2 + longer.thickness)
    return Place(float(round(x + direction * (setback - corner))), math.degrees(rise) * direction)
