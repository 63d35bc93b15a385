"""What cover-plate and welded splices share: square ends, loose plates, and the joint of two corrugated webs."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon

from catalog.profiles import Flange
from design.checks import Ratio
from design.details.builder import Builder
from design.details.detail import Demand, Node, Options
from design.details.joints.end_plate import both_members_loads
from design.details.joints.side import JointKind, JointSide, Place, Sizes
from design.details.pieces.bolts import Bolts, up_to
from design.details.pieces.covers import build_covers, cover_demands, cover_options, web_face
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


class SplicedEnd(Node):
    """A member's square end at a splice, whether that is a joint or lies inside the member."""

    @property
    @abstractmethod
    def ends(self) -> Sequence[Node]:
        """All that have these sizes."""

    @abstractmethod
    def put_bolts(self, builder: Builder, frame: Frame, holes: Iterable[Hole], grip: float) -> None: ...

    @property
    def is_flat(self) -> bool:
        return self.web.shape == "flat"

    @cached_property
    def bolts(self) -> Bolts:
        return Bolts(self)

    def flange(self, top: bool) -> Flange:
        return self.profile.top if top else self.profile.bottom

    def flanges(self, top: bool) -> list[Flange]:
        """Of every side."""
        return [side.profile.top if top else side.profile.bottom for side in self.ends]

    @property
    def obstacle(self) -> float:
        return max(web_face(side) for side in self.ends)

    def share_the_panel(self, builder: Builder) -> None:
        """Nothing stiffens flat webs at their splice, so the two pieces' end panels are one."""
        sections = (side.site.member.spec.section for side in self.ends)
        spacings = [section.stiffener_spacing_mm for section in sections if section and section.stiffener_spacing_mm]
        builder.fitting.end_panel = min(spacings, default=math.inf) / 2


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


class WebEndPlates:
    """Two corrugated webs end in plates that are bolted together and take Q. They stand `clear` of the flanges."""

    def __init__(self, side: SplicedEnd, clear: float, nuts: float) -> None:
        self.side, self.clear, bolts = side, clear, side.bolts
        margin = up_to(max(clear + bolts.end, nuts + bolts.wrench + 10))
        pitch, height = 2 * bolts.pitch if side.web.height > 500 else bolts.pitch, side.web.height
        self.room = Ratio(side.given("h_b", 2 * margin), side.hw, "mm")
        count = max(1, math.floor((height - 2 * margin) / pitch) + 1)
        self.rows = [round(-height / 2 + (index - (count - 1) / 2) * pitch) for index in range(count)]

    @staticmethod
    def options(side: SplicedEnd) -> Options:
        return {"plate_mm": side.plates(10, 20), **cover_options(side)}

    def demands(self) -> Iterator[Demand]:
        side, bolts = self.side, self.side.bolts
        yield Demand("node_fit", self.room, "spacing", (), Text("Take a higher web."))
        bearing = bolts.bearing(side.steel("plate_mm"), side.sizes["plate_mm"])
        resistance = side.given("n_w", 2 * len(self.rows), "") * np.minimum(bolts.shear(), bearing)
        yield Demand("web_bolt_shear", Ratio(side.q, resistance, "N"), "bolt", ("plate_mm", "bolt_mm"))
        # The covers' welds stop where the plate does.
        shorter = side.given("k_h", side.web.height / max(side.web.height - 2 * self.clear, 1), "")
        yield from cover_demands(side, side.q * shorter if self.clear else side.q, "plate_mm")

    def build(self, builder: Builder) -> None:
        side, bolts, thickness = self.side, self.side.bolts, self.side.sizes["plate_mm"]
        narrowest = min(other.narrowest for other in side.ends)
        gauge = bolts.gauge(side.obstacle, narrowest)
        half = max(narrowest / 2, gauge / 2 + bolts.edge)
        holes = [Hole(z * gauge / 2, y, bolts.hole) for y in self.rows for z in (1, -1)]
        foot = math.ceil(builder.bottom() + abs(side.site.member.taper) * thickness) + self.clear
        builder.plate(
            Text("End plate"), thickness, shapely.box(-half, foot, half, -self.clear), Frame.plane("zy", 0), holes
        )
        side.put_bolts(builder, Frame.plane("zy", -thickness), holes, 2 * thickness)
        builder.cut_web(shapely.box(-1, -1e4, thickness, 1))
        build_covers(side, builder, thickness, "plate_mm")
