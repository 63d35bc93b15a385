"""Each joint as a whole: both sides' checks, its verdict, and the two pieces put together."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from catalog.codes import Basis
from design.checking import check_member
from design.checks import Check, Gap, finite
from design.details.joints.side import JointSite
from design.details.joints.sizing import designed
from design.details.sizing import Design
from design.joined import assembled_joints
from design.results import STATUS_TITLES, MemberResult, Status
from gofro.core.errors import InputError, Problem
from gofro.core.i18n import Text
from orders.joints.joint import Joint, Seat, joint_name
from orders.kinds import JOINT_TYPES
from orders.member import Member
from orders.parts.assembled import AssembledJoint
from orders.parts.part import Part


class LooseParts(NamedTuple):
    part: Part
    ships_with: str
    quantity: int


@dataclass(frozen=True)
class SideResult:
    """`design` is None if the joint cannot be built. A member is searched for collisions only if all else passes."""

    joint: Joint
    seat: Seat
    result: MemberResult

    @cached_property
    def design(self) -> Design | None:
        sites = ((sized, sized.detail.site) for sized in self.result.details)
        return next((sized for sized, site in sites if isinstance(site, JointSite) and site.seat == self.seat), None)

    @cached_property
    def _names(self) -> set[str]:
        """A fitting that several joints share goes by the name of the first."""
        return {str(joint_name(self.joint.spec.name)), *([str(self.design.name)] if self.design else [])}

    def _is_named_in(self, text: Text) -> bool:
        return any(re.search(rf"{re.escape(name)}(?![\w/])", str(text)) for name in self._names)

    @cached_property
    def checks(self) -> list[Check]:
        """With any collision on the member, since the joint's parts may be in it."""
        return [check for check in self.result.checks if str(check.at) in self._names or check.id == "clash"]

    @cached_property
    def not_checked(self) -> list[Gap]:
        """With whatever leaves the member incomplete, since the joint's forces may rest on it."""
        gaps = [gap for gap in self.result.not_checked if not gap.assumed or self._is_named_in(gap.text)]
        if self.result.status == "failed" and all(check.passed for check in self.checks):
            text = Text("Collisions on %(mark)s, which fails another check.", mark=self.result.member.mark)
            gaps.append(Gap(text))
        return gaps

    @property
    def warnings(self) -> list[Text]:
        return [text for text in self.result.warnings if self._is_named_in(text)]

    @property
    def is_complete(self) -> bool:
        is_open = any(gap.waiver or not gap.assumed for gap in self.not_checked)
        return bool(self.design and self.checks and self.result.member.loaded) and not is_open


@dataclass(frozen=True)
class JointResult:
    """With `problems`, such as a member with no profile, it has no `sides`."""

    joint: Joint
    marks: tuple[str, str]
    sides: Sequence[SideResult] = ()
    assembled: AssembledJoint | None = None
    problems: Sequence[Problem] = ()

    @property
    def name(self) -> str:
        return self.joint.spec.name

    @property
    def type_title(self) -> Text:
        return JOINT_TYPES[self.joint.spec.type]

    @property
    def checks(self) -> list[Check]:
        return [check for side in self.sides for check in side.checks]

    @property
    def status(self) -> Status:
        if not all(check.passed for check in self.checks):
            return "failed"
        return "passed" if self.assembled and all(side.is_complete for side in self.sides) else "incomplete"

    @property
    def status_title(self) -> Text:
        return STATUS_TITLES[self.status]

    @property
    def leading(self) -> Check | None:
        """The highest under load; but a rule on sizes that fails is never hidden behind it."""
        checks = (check for check in self.checks if check.depends_on_load or not check.passed)
        return max(checks, key=lambda check: check.utilization, default=None)

    @property
    def design(self) -> Design | None:
        """Either side's has the whole joint's sizes."""
        return self.sides[1].design if self.assembled else None

    @property
    def bolts(self) -> list[tuple[str, str, int]]:
        """Of one joint: each size, its class and its count."""
        return [(*bolt, count) for bolt, count in sorted(self.assembled.bolt_list.items())] if self.assembled else []

    @property
    def loose_parts(self) -> list[LooseParts]:
        if not (whole := self.assembled):
            return []
        counts = Counter((body.part, whole.marks[side].mark) for side, body in whole.bodies if body.loose)
        return [LooseParts(part, mark, count) for (part, mark), count in counts.items()]

    @property
    def ships_with(self) -> list[str]:
        return self.assembled.ships_with if self.assembled else []

    def as_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "type": self.joint.spec.type,
            "given": self.joint.given,
            "count": self.joint.count,
            "marks": list(self.marks),
            "status": self.status,
            "utilization": finite(self.leading.utilization) if self.leading else None,
            "sizes": dict(self.design.detail.sizes) if self.design else {},
            "bolts": [{"bolt": label, "class": grade, "count": count} for label, grade, count in self.bolts],
            "loose_parts": [
                {"section": part.section, "length_mm": round(part.length), "count": count, "ships_with": mark}
                for part, mark, count in self.loose_parts
            ],
            "ships_with": self.ships_with,
            "problems": list(map(str, self.problems)),
            "sides": [
                {
                    "mark": side.result.member.mark,
                    "x_mm": side.seat.x,
                    "checks": [check.as_json() for check in side.checks],
                    "not_checked": [str(gap.text) for gap in side.not_checked],
                    "warnings": list(map(str, side.warnings)),
                }
                for side in self.sides
            ],
        }


def joints_among(members: Iterable[Member]) -> list[Joint]:
    """Each joint that one of them is a side of, once; given ones first."""
    joints = {
        joint.spec.name: joint
        for member in members
        for group in member.joints
        for joint in group.joints
        if member.key in (side.key for side in joint.sides)
    }
    return sorted(joints.values(), key=lambda joint: not joint.given)


def joint_results(joints: Sequence[Joint], members: Mapping[str, Member], basis: Basis) -> Iterator[JointResult]:
    """`members` are by folded mark. Only those that the `joints` join are checked."""
    results: dict[str, MemberResult] = {}
    problems: dict[str, list[Problem]] = {}
    for key in dict.fromkeys(side.key for joint in joints for side in joint.sides):
        try:
            results[key] = check_member(members[key], basis)
        except InputError as error:
            problems[key] = error.problems
    built = {whole.name: whole for whole in assembled_joints(list(results.values()))}
    for joint in joints:
        first, second = (side.key for side in joint.sides)
        marks = members[first].mark, members[second].mark
        if found := {str(problem): problem for key in (first, second) for problem in problems.get(key, ())}:
            yield JointResult(joint, marks, problems=list(found.values()))
        else:
            sides = [SideResult(joint, seat, results[seat.key]) for seat in joint.seats]
            yield JointResult(joint, marks, sides, built.get(joint.spec.name))


def require_usable_fields(name: str, member: Member, basis: Basis) -> None:
    """Which fields a joint takes depends on its build, and that is known only once its members have profiles."""
    for group in member.joints:
        around = [*group.members.values(), *(one for frame in group.frames for one in frame.members.values())]
        if any(joint.spec.name == name for joint in group.joints) and all(one.profile for one in around):
            designed(group, basis)
