"""Selection: candidates are screened in bulk, and the lightest that is left is put to the real check."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from catalog.codes import Basis
from design.checking import check_members
from design.results import MemberResult
from design.selection.choice import NONE_FITS, NONE_FOR_THE_GROUP, Choice, choices_json, even_this_fails
from design.selection.joined import choose_joined, has_joints_outside_frames
from design.selection.screen import Indexes, Mask, Screen, candidates, without_section
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.member import Member

__all__ = ["Choice", "alternatives", "choices_json", "select_profiles"]

_WINDOW = 8  # candidates tried at a time for each member
_MEMBERS_AT_A_TIME = 1024


def select_profiles(members: Sequence[Member], basis: Basis, *, special_heights: bool = False) -> list[Choice]:
    """A choice per member, in order. Members with the same `group` get the same profile.

    The members of a frame are chosen together, and each result is its check among the others' chosen profiles.
    """
    select = partial(_select, basis=basis, special_heights=special_heights)
    return choose_joined(members, basis, select) if any(map(has_joints_outside_frames, members)) else select(members)


def _select(members: Sequence[Member], basis: Basis, special_heights: bool) -> list[Choice]:
    groups: dict[str | int, list[int]] = {}
    choices: dict[int, Choice] = {}
    for index, member in enumerate(members):
        if member.loaded:
            groups.setdefault(fold(member.spec.group) or index, []).append(index)
        else:
            choices[index] = Choice(member, None, Text("The member has neither forces nor loads."))
    pending, framed = list[list[int]](), list[list[int]]()
    for group in groups.values():
        (framed if any(members[index].frames for index in group) else pending).append(group)
    if framed:
        # Imported late: an order with no frames need not wait for SciPy.
        from design.selection.frames.choosing import choose_in_frames

        found = choose_in_frames([[members[index] for index in group] for group in framed], basis, special_heights)
        choices.update(zip((index for group in framed for index in group), found, strict=True))
    for start in range(0, len(pending), _MEMBERS_AT_A_TIME):
        part = pending[start : start + _MEMBERS_AT_A_TIME]
        found = _Search([[members[i] for i in group] for group in part], basis, special_heights).run()
        choices.update(zip((index for group in part for index in group), found, strict=True))
    return [choices[index] for index in range(len(members))]


def alternatives(member: Member, basis: Basis, *, special_heights: bool = False) -> dict[float, Choice]:
    """The best profile at each web height that fits, lowest first. The rest of its frames stays as it is."""
    profiles = candidates(special_heights)
    deepest = member.spec.max_height_mm or np.inf
    heights = sorted({profile.web.height for profile in profiles if profile.height <= deepest})
    if not (member.loaded and heights):
        return {}
    mates = [other for frame in member.frames for other in frame.members.values()]
    mates += [other for group in member.joints for other in group.members.values()]
    if bare := dict.fromkeys(other.mark for other in mates if other.profile is None and other.key != member.key):
        reason = Text("It cannot be checked until these members have profiles: %(marks)s.", marks=", ".join(bare))
        return dict.fromkeys(heights, Choice(member, None, reason))
    if member.frames:
        from design.selection.frames.choosing import choose_by_height

        return choose_by_height(member, heights, basis, special_heights)
    search = _Search([[member]] * len(heights), basis, special_heights)
    search.restrict(np.array(heights)[:, None] == [profile.web.height for profile in profiles])
    return dict(zip(heights, search.run(), strict=True))


class _Search:
    def __init__(self, groups: list[list[Member]], basis: Basis, special_heights: bool) -> None:
        self.basis, self.profiles = basis, candidates(special_heights)
        self.members = [member for group in groups for member in group]
        bare = {id(member): without_section(member) for member in self.members}
        self.screen = Screen([bare[id(member)] for member in self.members], basis, self.profiles)
        self.sizes = np.array([len(group) for group in groups])
        self.starts = np.cumsum(self.sizes) - self.sizes

    def restrict(self, allowed: Mask) -> None:
        self.screen.fits &= allowed
        self.screen.alive &= allowed

    def _members_of(self, groups: Indexes) -> Indexes:
        sizes = self.sizes[groups]
        return np.arange(sizes.sum()) + np.repeat(self.starts[groups] - (np.cumsum(sizes) - sizes), sizes)

    def _for_all(self, mask: Mask, groups: Indexes) -> Mask:
        """The candidates that `mask` allows to every member of each group."""
        sizes = self.sizes[groups]
        rows = mask[self._members_of(groups)]
        return rows if len(rows) == len(groups) else np.logical_and.reduceat(rows, np.cumsum(sizes) - sizes)

    def _pairs(self, groups: Indexes, profiles: Indexes) -> tuple[Indexes, Indexes]:
        return self._members_of(groups), np.repeat(profiles, self.sizes[groups])

    def _lightest_survivors(self, groups: Indexes) -> tuple[Indexes, Indexes]:
        """For each group that has one, the lightest candidate that the screen cannot fault."""
        chosen = np.full(len(self.sizes), -1)
        while groups.size:
            alive = self._for_all(self.screen.alive, groups)
            groups, alive = groups[alive.any(axis=1)], alive[alive.any(axis=1)]
            window = alive & (np.cumsum(alive, axis=1, dtype=np.int16) <= _WINDOW)
            rows, profiles = np.nonzero(window)
            self.screen.try_telling_rows(*self._pairs(groups[rows], profiles))
            window &= self._for_all(self.screen.alive, groups)
            hopeful = np.flatnonzero(window.any(axis=1))
            first = window[hopeful].argmax(axis=1)
            self.screen.try_all_rows(*self._pairs(groups[hopeful], first))
            stands = self._for_all(self.screen.alive, groups[hopeful])[np.arange(len(hopeful)), first]
            chosen[groups[hopeful[stands]]] = first[stands]
            groups = np.delete(groups, hopeful[stands])
        found = np.flatnonzero(chosen >= 0)
        return found, chosen[found]

    def _check(self, members: Indexes, profiles: Indexes) -> list[MemberResult]:
        pairs = zip(members.tolist(), profiles.tolist(), strict=True)
        return check_members([self.members[m].with_profile(self.profiles[p]) for m, p in pairs], self.basis)

    def run(self) -> list[Choice]:
        results: dict[int, MemberResult] = {}
        groups = np.arange(len(self.sizes))
        while groups.size:
            groups, profiles = self._lightest_survivors(groups)
            if not groups.size:
                break
            members, of_members = self._pairs(groups, profiles)
            checked = self._check(members, of_members)
            passed = np.array([result.checks_passed for result in checked])
            for index in np.flatnonzero(~passed):
                self.screen.learn(int(members[index]), int(of_members[index]), checked[index])
            done = np.logical_and.reduceat(passed, np.cumsum(self.sizes[groups]) - self.sizes[groups])
            results.update((members[i], checked[i]) for i in np.flatnonzero(np.repeat(done, self.sizes[groups])))
            groups = groups[~done]
        reasons = self._reasons([index for index in range(len(self.members)) if index not in results])
        return [Choice(member, results.get(i), reasons.get(i)) for i, member in enumerate(self.members)]

    def _reasons(self, members: list[int]) -> dict[int, Text]:
        """Why nothing passes: what stops the heaviest profile at each height, where it comes closest."""
        heights = [profile.web.height for profile in self.profiles]
        pairs = [
            (member, profile)
            for member in members
            for profile in {heights[p]: p for p in np.flatnonzero(self.screen.fits[member]).tolist()}.values()
        ]
        closest: dict[int, tuple[float, Text]] = {}
        checked = self._check(*np.array(pairs).T) if pairs else []
        for (member, profile), result in zip(pairs, checked, strict=True):
            check = result.governing
            assert check
            if member in closest and closest[member][0] <= check.utilization:
                continue
            reason = NONE_FOR_THE_GROUP if check.passed else even_this_fails(self.profiles[profile], check)
            closest[member] = check.utilization, reason
        return {member: closest[member][1] if member in closest else NONE_FITS for member in members}
