"""Choices for the members of frames. What the search finds is put to the real check, with its openings and nodes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from catalog.codes import Basis
from design.checking import check_members
from design.results import MemberResult
from design.selection.choice import NONE_FITS, NONE_FOR_THE_GROUP, Choice, even_this_fails
from design.selection.frames.search import FrameSearch
from design.selection.frames.trial import Picks, Units
from design.selection.offers import Mask, Offers, candidates
from design.selection.screen import Screen, without_section
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.member import Member, frames_of, standing_together

_REAL_CHECKS = 12


def choose_in_frames(units: Units, basis: Basis, special_heights: bool) -> list[Choice]:
    """A choice for each member, unit by unit. Frames that share a unit are chosen together, or not at all."""
    offers, found = Offers(candidates(special_heights), basis), dict[int, Choice]()
    for linked in _linked(units):
        allowed = np.array([_allowed(unit, offers) for unit in linked])
        found |= {id(choice.member): choice for choice in _choose(linked, offers, allowed)}
    return [found[id(member)] for unit in units for member in unit]


def choose_by_height(
    member: Member, heights: Sequence[float], basis: Basis, special_heights: bool
) -> dict[float, Choice]:
    offers, others = Offers(candidates(special_heights), basis), _others(member)
    if bare := [other.mark for other in others if other.profile is None]:
        reason = Text("Its frame cannot be analysed until these have profiles: %(marks)s.", marks=", ".join(bare))
        return dict.fromkeys(heights, Choice(member, None, reason))
    passing = [result.member for result in check_members(others, basis) if result.checks_passed]
    choices = {}
    for height in heights:
        allowed = offers.fitting(member) & (offers.sizes["hw"] == height)
        (choices[height],) = _choose([[member]], offers, allowed[None])
        if result := choices[height].result:
            _warn_of_others(result, passing)
    return choices


def _others(member: Member) -> list[Member]:
    """The other members of its frames, each standing in those of them that hold it."""
    by_key = {key: other for frame in member.frames for key, other in frame.members.items() if key != fold(member.mark)}
    return [
        replace(other, frames=tuple(frame for frame in member.frames if key in frame.members))
        for key, other in by_key.items()
    ]


def _warn_of_others(result: MemberResult, passing: list[Member]) -> None:
    marks = {member.mark for member in passing}
    checked = check_members([other for other in _others(result.member) if other.mark in marks], result.basis)
    if failing := [other.member.mark for other in checked if not other.checks_passed]:
        text = Text("With this profile, other members of its frame fail: %(marks)s.", marks=", ".join(failing))
        result.warnings.append(text)


def _linked(units: Units) -> list[Units]:
    sets: list[tuple[set[str], list[int]]] = []
    for number, unit in enumerate(units):
        names, numbers = {frame.spec.name for frame in frames_of(unit)}, [number]
        for met in [other for other in sets if other[0] & names]:
            sets.remove(met)
            names, numbers = names | met[0], numbers + met[1]
        sets.append((names, numbers))
    return [[units[number] for number in sorted(numbers)] for _, numbers in sets]


def _allowed(unit: Sequence[Member], offers: Offers) -> Mask:
    """A member of the group that stands in no frame passes or fails whatever the others are."""
    allowed: Mask = np.all([offers.fitting(member) for member in unit], axis=0)
    for member in (member for member in unit if not member.frames):
        allowed &= Screen([without_section(member)], offers.basis, offers.profiles).alive[0]
        results = check_members(
            [member.with_profile(offers.profiles[p]) for p in np.flatnonzero(allowed)], offers.basis
        )
        allowed[allowed] = [result.checks_passed for result in results]
    return allowed


def _given(units: Units, offers: Offers, allowed: Mask) -> list[Picks]:
    """The set that they have now, if it is one that could be chosen: the answer is then no heavier."""
    numbers = {profile: number for number, profile in enumerate(offers.profiles)}
    picks = tuple(numbers.get(unit[0].profile, -1) if unit[0].profile else -1 for unit in units)
    return [picks] if min(picks) >= 0 and allowed[range(len(picks)), picks].all() else []


def _choose(units: Units, offers: Offers, allowed: Mask) -> list[Choice]:
    members = [member for unit in units for member in unit]
    unit_of = [number for number, unit in enumerate(units) for _ in unit]
    if not allowed.any(axis=1).all():
        lacking = [(member, unit) for member, unit in zip(members, unit_of, strict=True) if not allowed[unit].any()]
        return _refused(members, {m.mark: _why_none(units[unit], offers) for m, unit in lacking})
    search = FrameSearch(units, offers, allowed)
    picks = search.run([*_given(units, offers, allowed), *search.starts()[: len(units)]])
    reasons: dict[str, Text] = {}
    for _ in range(_REAL_CHECKS):
        changed = [m.with_profile(offers.profiles[picks[unit]]) for m, unit in zip(members, unit_of, strict=True)]
        results = check_members(standing_together(changed), offers.basis)
        failed = [(result, unit) for result, unit in zip(results, unit_of, strict=True) if not result.checks_passed]
        if not failed:
            return [Choice(member, result) for member, result in zip(members, results, strict=True)]
        if not search.passes(picks):
            reasons = reasons or _reasons([result for result, _ in failed])
            break
        reasons = _reasons([result for result, _ in failed])
        for result, unit in failed:
            _rule_out_by_details(search, picks, unit, result)
        if not allowed.any(axis=1).all():
            break
        picks = search.run([search.following(picks)])
    return _refused(members, reasons)


def _rule_out_by_details(search: FrameSearch, picks: Picks, unit: int, result: MemberResult) -> None:
    """Its openings or nodes have failed. Under the same forces, finds the lightest at each height that suits them."""
    # Imported late: frames with no details need not wait for the geometry library.
    from design.details.member_details import add_details

    search.allowed[unit, picks[unit]] = False
    suited = set[float]()
    for other in search.likely(picks, unit):
        profile = search.offers.profiles[other]
        if profile.web.height not in suited:
            tried = MemberResult(result.member.with_profile(profile), result.basis, loaded=result.loaded)
            add_details(tried)
            if all(check.passed for check in tried.checks):
                suited.add(profile.web.height)
            else:
                search.allowed[unit, other] = False


def _why_none(unit: Sequence[Member], offers: Offers) -> Text:
    return NONE_FOR_THE_GROUP if all(offers.fitting(member).any() for member in unit) and len(unit) > 1 else NONE_FITS


def _reasons(failed: list[MemberResult]) -> dict[str, Text]:
    return {r.member.mark: even_this_fails(r.member.section, r.governing) for r in failed if r.governing}


def _refused(members: Sequence[Member], reasons: dict[str, Text]) -> list[Choice]:
    """Forces depend on every member, so a profile for only some of them would prove nothing."""
    for_others = Text(
        "It is chosen together with members for which nothing passes: %(marks)s.", marks=", ".join(reasons)
    )
    return [Choice(member, None, reasons.get(member.mark, for_others)) for member in members]
