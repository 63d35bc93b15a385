"""Links are what an order holds between its members: frames and joints. Each ties the members that it names.

All here works on stored JSON. A new kind of link needs a field of `OrderSpec` and a line in `LINK_KINDS`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from catalog.steels import SteelBook
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.frames.scheme import frame_place
from orders.joint_schema import MaySlip
from orders.joints.joint import joint_place
from orders.member import Member, frames_of
from orders.resolve import resolve_order
from orders.schema import OrderSpec, Spec

Json = dict[str, Any]
FRAMES, JOINTS = "frames", "joints"


@dataclass(frozen=True)
class LinkKind:
    """`ends` are the objects inside a link that name a member by `mark`. `among` finds the links of members."""

    place: Callable[[str], Text]
    ends: Callable[[Json], Iterable[Json]]
    among: Callable[[Sequence[Member]], Iterable[Spec]]


def _given_joints(members: Sequence[Member]) -> Iterator[Spec]:
    """Without what a frame has filled in, so that they follow the frame when it changes."""
    joints = {one.spec.name: one for m in members for group in m.joints for one in group.joints if one.given}
    for joint in joints.values():
        filled = {"slope_deg": 0, **({"slip": None} if isinstance(joint.spec, MaySlip) else {})}
        yield joint.spec.model_copy(update=filled) if joint.in_a_frame else joint.spec


LINK_KINDS = {
    FRAMES: LinkKind(frame_place, lambda frame: frame["bars"], lambda members: (f.spec for f in frames_of(members))),
    JOINTS: LinkKind(joint_place, lambda joint: joint["sides"], _given_joints),
}


@dataclass(frozen=True, eq=False)
class LinkSpec:
    """`kind` is the key of the order file that lists it."""

    kind: str
    fields: Json

    @property
    def name(self) -> str:
        return str(self.fields["name"])

    @property
    def place(self) -> Text:
        return LINK_KINDS[self.kind].place(self.name)

    @property
    def keys(self) -> set[str]:
        """Its members' marks, folded."""
        return {fold(end["mark"]) for end in LINK_KINDS[self.kind].ends(self.fields)}

    def with_mark(self, key: str, mark: str) -> Json:
        """Its fields after the member with this `key` is renamed."""
        fields = deepcopy(self.fields)
        for end in LINK_KINDS[self.kind].ends(fields):
            if fold(end["mark"]) == key:
                end["mark"] = mark
        return fields


def links_among(members: Sequence[Member]) -> list[LinkSpec]:
    return [LinkSpec(name, spec.stored()) for name, kind in LINK_KINDS.items() for spec in kind.among(members)]


def order_part(members: Iterable[Json], links: Iterable[LinkSpec]) -> Json:
    """In the order file's shape."""
    part: Json = {"members": list(members)}
    for link in links:
        part.setdefault(link.kind, []).append(link.fields)
    return part


def links_in(part: Json) -> list[LinkSpec]:
    return [LinkSpec(kind, fields) for kind in LINK_KINDS for fields in part.get(kind, ())]


def resolve_part(part: Json, code: str, steels: SteelBook) -> dict[str, Member]:
    """By folded mark."""
    order = resolve_order(OrderSpec.model_validate({**part, "code": code}), steels)
    return {fold(member.mark): member for member in order.members}


def with_member(part: Json, key: str, fields: Json) -> Json:
    """With `fields` in place of the member with this `key`, whose mark may differ."""
    members = (fields if fold(member["mark"]) == key else member for member in part["members"])
    return order_part(members, (LinkSpec(link.kind, link.with_mark(key, fields["mark"])) for link in links_in(part)))
