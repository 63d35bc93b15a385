"""Choices for the members of frames. What the search finds is put to the real check, with its openings and nodes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from catalog.codes import Basis
from design.checking import check_members
from design.results import MemberResult
from design.selection.choice import NONE_FITS, NONE_FOR_THE_GROUP, Choice, linked, reasons_of, refused_together
from design.selection.frames.search import FrameSearch
from design.selection.frames.splicing import with_level_splices
from design.selection.frames.trial import Picks, Units
from design.selection.offers import Mask, Offers, candidates
from design.selection.screen import Screen, without_section
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.member import Member, frames_of, standing_together

_REAL_CHECKS = 16


def choose_in_frames(units: Units, basis: Basis, special_heights: bool) -> list[Choice]:
    """A choice for each member, unit by unit. Frames that share a unit are chosen together, or not at all."""
    offers, found = Offers(candidates(special_heights), basis), dict[int, Choice]()
    for numbers in linked([{frame.spec.name for frame in frames_of(unit)} for unit in units]):
        together = [units[number] for number in numbers]
        allowed = np.array([_allowed(unit, offers) for unit in together])
        found |= {id(choice.member): choice for choice in _choose(together, offers, allowed)}
    return [found[id(member)] for unit in units for member in unit]


def choose_by_height(
    member: Member, heights: Sequence[float], basis: Basis, special_heights: bool
) -> dict[float, Choice]:
    offers, others = Offers(candidates(special_heights), basis), _others(member)
    passing = [r.member for r in check_members(others, basis) if r.checks_passed] if member.profile else others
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


def _allowed(unit: Sequence[Member], offers: Offers) -> Mask:
    """A member of the group that stands in no frame passes or fails whatever the others are."""
    allowed: Mask = np.all([offers.fitting(member) for member in unit], axis=0)
    for member in (member for member in unit if not member.frames):
        allowed &= Screen([without_section(member)], offers.basis, offers.profiles).alive[0]
        results = check_members(
            [member.with_profile(offers.profiles[p]) for p in np.flatnonzero(allowed).tolist()], offers.basis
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
        return refused_together(members, {m.mark: _why_none(units[unit], offers) for m, unit in lacking})
    search = FrameSearch(units, offers, allowed)
    given = _given(units, offers, allowed)
    picks = search.run([*given, *search.starts()[: len(units)]])
    reasons: dict[str, Text] = {}
    for _ in range(_REAL_CHECKS):
        picks = with_level_splices(search, picks, given)
        changed = [m.with_profile(offers.profiles[picks[unit]]) for m, unit in zip(members, unit_of, strict=True)]
        results = check_members(standing_together(changed), offers.basis)
        failed = [(result, unit) for result, unit in zip(results, unit_of, strict=True) if not result.checks_passed]
        if not failed:
            return [Choice(member, result) for member, result in zip(members, results, strict=True)]
        if not search.passes(picks):
            reasons = reasons or reasons_of(results)
            break
        reasons = reasons_of(results)
        for result, unit in failed:
            _rule_out_by_details(search, picks, unit, result)
        if not allowed.any(axis=1).all():
            break
        picks = search.run([search.following(picks)], thorough=False)
    return refused_together(members, reasons)


def _rule_out_by_details(search: FrameSearch, picks: Picks, unit: int, result: MemberResult) -> None:
    """An opening, a node or a joint has failed."""
    # Imported late: it needs the geometry library.
    from design.details.member_details import add_details

    def suits(profile: int) -> bool:
        """Its own openings and nodes, under the same forces."""
        member = replace(result.member, joints=()).with_profile(search.offers.profiles[profile])
        tried = MemberResult(member, result.basis, loaded=result.loaded)
        add_details(tried)
        return all(check.passed for check in tried.checks)

    sizes, allowed, pick = search.offers.sizes, search.allowed[unit], picks[unit]
    allowed[pick] = False
    if suits(pick):
        # A joint is too dear to try for each profile. Smaller plates at this height will not suit it either.
        smaller = np.all([sizes[name] <= sizes[name][pick] for name in ("bf", "tf", "tw")], axis=0)
        allowed &= ~(smaller & (sizes["hw"] == sizes["hw"][pick]))
        return
    suited = set[float]()
    for other in search.likely(picks, unit):
        if sizes["hw"][other] not in suited:
            allowed[other] = suits(other)
            if allowed[other]:
                suited.add(sizes["hw"][other])


def _why_none(unit: Sequence[Member], offers: Offers) -> Text:
    return NONE_FOR_THE_GROUP if all(offers.fitting(member).any() for member in unit) and len(unit) > 1 else NONE_FITS
