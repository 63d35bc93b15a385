"""Members that joints tie to others outside a frame. A joint that suits one pair of profiles may not suit another."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from catalog.codes import Basis
from design.checking import check_members
from design.selection.choice import Choice, linked, reasons_of, refused_together
from gofro.core.spelling import fold
from orders.member import JointGroup, Member, standing_together

Select = Callable[[Sequence[Member]], list[Choice]]

_PASSES = 4


def _is_within_frames(group: JointGroup) -> bool:
    return all(any(key in frame.members for frame in group.frames) for key in group.members)


def has_joints_outside_frames(member: Member) -> bool:
    return not all(map(_is_within_frames, member.joints))


def choose_joined(members: Sequence[Member], basis: Basis, select: Select) -> list[Choice]:
    """Each is chosen without such joints. Any that then fails is chosen again, beside the others as they stand."""
    apart = select([replace(m, joints=tuple(filter(_is_within_frames, m.joints))) for m in members])
    choices = [replace(choice, member=member) for member, choice in zip(members, apart, strict=True)]
    sought = [index for index, member in enumerate(members) if member.loaded and _ties(member)]
    for numbers in linked([_ties(members[index]) for index in sought]):
        tied = [sought[number] for number in numbers]
        if any(has_joints_outside_frames(members[index]) for index in tied):
            for index, choice in zip(tied, _together([choices[i] for i in tied], basis, select), strict=True):
                choices[index] = choice
    return choices


def _ties(member: Member) -> set[object]:
    keys = [*(key for group in member.joints for key in group.members), *(k for f in member.frames for k in f.members)]
    return {*keys, ("group", fold(member.spec.group))} if member.spec.group else {*keys}


def _together(choices: list[Choice], basis: Basis, select: Select) -> list[Choice]:
    members = [choice.member for choice in choices]
    reasons = {choice.member.mark: choice.reason for choice in choices if choice.reason}
    if reasons:
        return refused_together(members, reasons)
    now = standing_together([c.member.with_profile(c.profile) for c in choices if c.profile])
    results = check_members(now, basis)
    for _ in range(_PASSES):
        before = now
        # Members outside frames first: a change in one of them moves no other's forces.
        for index in sorted(range(len(now)), key=lambda index: bool(members[index].frames)):
            if not results[index].checks_passed:
                group = fold(members[index].spec.group)
                unit = [m for i, m in enumerate(now) if i == index or (group and fold(m.spec.group) == group)]
                found = {c.member.key: c.result.member for c in select(unit) if c.result}
                if found:
                    now = standing_together([found.get(member.key, member) for member in now])
                    results = check_members(now, basis)
        if now is before:
            break
    reasons = reasons_of(results)
    if reasons:
        return refused_together(members, reasons)
    return [Choice(member, result) for member, result in zip(members, results, strict=True)]
