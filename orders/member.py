"""A member as the engineering code sees it: its fields, with marks, grades and defaults resolved."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from catalog.codes import Basis
from catalog.profiles import Flange, Profile
from catalog.steels import SteelBook, Strength, Use
from gofro.core.errors import InputError
from gofro.core.i18n import Joined, Text
from gofro.core.spelling import fold
from orders.frames.lines import Line
from orders.frames.scheme import Scheme
from orders.joints.joint import Joint
from orders.kinds import FLANGES, LOADING_NODES, NODE_TYPES, REINFORCEMENTS, SIDES, Role
from orders.schema import BraceSpec, FrameSpec, MemberSpec, NodeSpec, OpeningSpec
from orders.validation import member_place


@dataclass(frozen=True)
class Steel:
    """A grade, and the strength that the order puts in place of the grade's own, if any."""

    grade: str
    use: Use
    override: float | None
    book: SteelBook

    def strength(self, thickness: float, code: str) -> Strength:
        if self.override is not None:
            return Strength(self.grade, self.override, None)
        return self.book.strength(self.grade, thickness, self.use, code)


@dataclass(frozen=True, eq=False)
class Frame:
    """A frame with its members, by folded mark. They do not point back at it."""

    scheme: Scheme
    lines: tuple[Line, ...]
    members: Mapping[str, "Member"]
    number: int = 0

    @property
    def spec(self) -> FrameSpec:
        return self.scheme.spec

    def with_members(self, members: Sequence["Member"]) -> "Frame":
        """With those of `members` that it holds in place of its own."""
        changed = {key: bare(member) for member in members if (key := fold(member.mark)) in self.members}
        return replace(self, members={**self.members, **changed}) if changed else self

    def held_nodes(self, mark: str) -> list[str]:
        """Where the rafter or column that holds this member is assumed to be held sideways, supports apart."""
        bars, nodes = self.scheme.bars, self.spec.nodes
        lines = [line for line in self.lines if any(bars[step.bar].key == fold(mark) for step in line.steps)]
        held = (nodes[stop.node] for line in lines for stop in line.stops if stop.held)
        return list(dict.fromkeys(node.id for node in held if not node.support))


@dataclass(frozen=True, eq=False)
class JointGroup:
    """Joints that share parts, with their members by folded mark, and the frames of those."""

    joints: tuple[Joint, ...]
    members: Mapping[str, "Member"]
    frames: tuple[Frame, ...]

    def member(self, key: str) -> "Member":
        return replace(self.members[key], frames=tuple(frame for frame in self.frames if key in frame.members))

    def pair(self, joint: Joint) -> "tuple[Member, Member]":
        return self.member(joint.sides[0].key), self.member(joint.sides[1].key)


@dataclass(frozen=True)
class Member:
    """It carries its `frames` and its `joints`, so that it can be checked and drawn by itself.

    `added_nodes` are the bases and supports that follow from its frames.
    """

    spec: MemberSpec
    mark: str
    role: Role
    quantity: int
    length: float
    profile: Profile | None
    lx: float
    ly_top: float
    ly_bottom: float
    flange_steel: Steel
    web_steel: Steel
    gamma_c: float
    frames: tuple[Frame, ...] = ()
    joints: tuple[JointGroup, ...] = ()
    added_nodes: tuple[NodeSpec, ...] = ()

    @property
    def key(self) -> str:
        return fold(self.mark)

    def has_ribs_at(self, x: float) -> bool:
        """Those of a joint: under a secondary beam, or over a column."""
        seats = (seat for group in self.joints for joint in group.joints for seat in joint.seats)
        return any(seat.key == self.key and seat.use in ("web", "under") and abs(seat.x - x) <= 50 for seat in seats)

    @property
    def joined_at(self) -> set[float]:
        """Where its joints hold it. The main beam under a secondary one is loaded there, and not held."""
        seats = (seat for group in self.joints for joint in group.joints for seat in joint.seats)
        return {seat.x for seat in seats if seat.key == self.key and seat.use != "web"}

    @property
    def placed_spec(self) -> MemberSpec:
        """Its fields, with the length that a frame may have given it."""
        return self.spec if self.spec.length_mm else self.spec.model_copy(update={"length_mm": self.length})

    @property
    def bottom_bracing_given(self) -> bool:
        """A lone column's ly is for both of its flanges."""
        given = self.spec.ly_bottom_mm or self.spec.braces_bottom_mm is not None
        return bool(given) or (self.role == "column" and not self.frames and self.spec.braces_mm is None)

    @property
    def bare_ends(self) -> list[float]:
        """Those at which no node holds it."""
        held = {node.x_mm for node in self.spec.nodes if node.type not in LOADING_NODES}
        return [end for end in (0.0, self.length) if end not in held | self.joined_at]

    def held_notes(self) -> Iterator[Text]:
        for frame in self.frames:
            if nodes := frame.held_nodes(self.mark):
                yield Text(
                    "In frame %(frame)s, both flanges must be held sideways at these nodes: %(nodes)s.",
                    frame=frame.spec.name,
                    nodes=", ".join(nodes),
                )

    @property
    def drawing_notes(self) -> tuple[Text, ...]:
        """What the check counts on, and the erector must provide."""
        places = (Text("top flange"), self.spec.braces_mm), (Text("bottom flange"), self.spec.braces_bottom_mm)
        braces_notes = (
            Text("Brace the %(flange)s at %(places)s mm.", flange=flange, places=", ".join(f"{x:g}" for x in braces))
            for flange, braces in places
            if braces
        )
        return (*braces_notes, *self.held_notes())

    @property
    def loaded(self) -> bool:
        return bool(self.spec.forces or self.spec.beam or self.frames)

    @property
    def uniform(self) -> bool:
        return self.spec.hw_end_mm is None and not self.spec.flange_changes

    @property
    def section(self) -> Profile:
        """The profile at the left end. Only selection takes a member that has none."""
        if self.profile is None:
            raise InputError(Text("No profile is given."), member_place(self.mark), "profile")
        return self.profile

    @property
    def taper(self) -> float:
        """Growth of the web's height per unit of length. The top flange stays level."""
        return 0 if self.spec.hw_end_mm is None else (self.spec.hw_end_mm - self.section.web.height) / self.length

    def section_at(self, x: float, *, before: bool = False) -> Profile:
        """Where a flange changes at `x`, the section just after the change, or just `before` it."""
        profile = self.section
        if self.taper:
            profile = replace(profile, web=replace(profile.web, height=profile.web.height + self.taper * x))
        for change in sorted(self.spec.flange_changes, key=lambda change: change.x_mm):
            if change.x_mm < x or (change.x_mm == x and not before):
                flange = Flange(change.bf_mm, change.tf_mm)
                top = profile.top if change.flange == "bottom" else flange
                profile = replace(profile, top=top, bottom=profile.bottom if change.flange == "top" else flange)
        return profile

    def extreme_sections(self) -> list[Profile]:
        """The sections at both ends of every stretch between changes of flange."""
        if self.uniform:
            return [self.section]
        places = sorted({0, self.length, *(change.x_mm for change in self.spec.flange_changes)})
        return list(dict.fromkeys(self.section_at(x, before=side) for x in places for side in (True, False)))

    def stretches(self) -> list[tuple[float, float]]:
        """The middle and the length of each stretch between changes of flange."""
        places = sorted({0, self.length, *(change.x_mm for change in self.spec.flange_changes)})
        return [((start + end) / 2, end - start) for start, end in pairwise(places)]

    @property
    def mass_kg_m(self) -> float:
        """Catalogue mass, averaged over the length."""
        return sum(self.section_at(x).mass_kg_m * length for x, length in self.stretches()) / self.length

    def cover_at(self, x: float, *, before: bool = False) -> float:
        """Thickness of each of the two cover plates on the web, just after `x` or just `before` it."""
        inside = min(max(x + (-1e-6 if before else 1e-6), 1e-6), self.length - 1e-6)
        return max((c.thickness_mm for c in self.spec.web_covers if c.from_mm < inside < c.to_mm), default=0)

    def with_profile(self, profile: Profile) -> "Member":
        """The same member, made of one standard profile from end to end."""
        special: dict[str, object] = {"section": None, "web_mm": None, "hw_end_mm": None, "flange_changes": []}
        member = replace(self, profile=profile, spec=self.spec.model_copy(update={"profile": profile.mark, **special}))
        return standing_together([member])[0] if self.frames or self.joints else member


@dataclass(frozen=True)
class Order:
    number: str
    customer: str
    basis: Basis
    language: str
    members: tuple[Member, ...]
    notes: tuple[Text, ...] = ()

    @property
    def frames(self) -> tuple[Frame, ...]:
        return frames_of(self.members)

    @property
    def joints(self) -> tuple[Joint, ...]:
        """Those that the order gives, and those that follow from its frames."""
        by_name = {joint.spec.name: joint for m in self.members for group in m.joints for joint in group.joints}
        return tuple(by_name.values())


def bare(member: Member) -> Member:
    """As a frame or a group of joints holds it."""
    return replace(member, frames=(), joints=()) if member.frames or member.joints else member


def frames_of(members: Sequence[Member]) -> tuple[Frame, ...]:
    """Each frame once, in the order's order."""
    by_name = {frame.spec.name: frame for member in members for frame in member.frames}
    return tuple(sorted(by_name.values(), key=lambda frame: frame.number))


def standing_together(members: Sequence[Member]) -> list[Member]:
    """After several members have changed: the same members, in frames and joints that hold them as they now are."""
    changed = {member.key: bare(member) for member in members if member.frames or member.joints}
    frames: dict[str, Frame] = {}
    groups: dict[str, JointGroup] = {}

    def frame_now(frame: Frame) -> Frame:
        if frame.spec.name not in frames:
            frames[frame.spec.name] = frame.with_members(list(changed.values()))
        return frames[frame.spec.name]

    def group_now(group: JointGroup) -> JointGroup:
        name = group.joints[0].spec.name
        if name not in groups:
            own = {key: changed.get(key, member) for key, member in group.members.items()}
            groups[name] = JointGroup(group.joints, own, tuple(map(frame_now, group.frames)))
        return groups[name]

    return [
        replace(member, frames=tuple(map(frame_now, member.frames)), joints=tuple(map(group_now, member.joints)))
        if member.frames or member.joints
        else member
        for member in members
    ]


def feature_name(feature: OpeningSpec | NodeSpec) -> Text:
    """How messages, reports and drawings refer to an opening or a node."""
    kind = NODE_TYPES[feature.type] if isinstance(feature, NodeSpec) else REINFORCEMENTS[feature.reinforcement]
    name = Text("%(kind)s at %(x)s mm", kind=kind, x=float(feature.x_mm))
    if isinstance(feature, BraceSpec) and (feature.side or feature.flange):
        # Several of one kind may stand at one place.
        where = (titles[key] for titles, key in ((FLANGES, feature.flange), (SIDES, feature.side)) if key)
        return Joined(". ", name, *where)
    return name


def opening_size(opening: OpeningSpec) -> tuple[float, float]:
    """Width and height."""
    return opening.diameter_mm or opening.width_mm or 0, opening.diameter_mm or opening.height_mm or 0
