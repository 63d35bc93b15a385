"""What selection gives for a member."""

from collections.abc import Mapping, Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from typing import Any

from catalog.codes import Basis
from catalog.profiles import Profile
from design.checks import Check, shown_utilization
from design.results import MemberResult
from gofro.core.i18n import Text
from orders.member import Member

_ABSURD = 100  # a utilization above this says less than the advice does
NONE_FITS = Text("No standard profile fits the height limit and the steel's range of thickness.")
NONE_FOR_THE_GROUP = Text("No one profile suits every member of the group.")


@dataclass(frozen=True)
class Choice:
    """`result` is the check of the chosen profile. Where nothing passes it is None, and `reason` says why."""

    member: Member
    result: MemberResult | None
    reason: Text | None = None

    @property
    def profile(self) -> Profile | None:
        return self.result.member.profile if self.result else None

    @property
    def saved_kg(self) -> float | None:
        """Against the profile that the member has now, over its whole quantity."""
        if not (self.profile and self.member.profile):
            return None
        return (self.member.mass_kg_m - self.profile.mass_kg_m) * self.member.length * self.member.quantity / 1000

    def as_json(self) -> dict[str, Any]:
        if not (self.result and self.profile):
            nothing: dict[str, Any] = {
                "profile": None,
                "mass_kg_m": None,
                "utilization": None,
                "warnings": [],
                "checks": [],
            }
            return {
                "mark": self.member.mark,
                "passed": False,
                "status": "failed",
                "reason": str(self.reason),
                **nothing,
            }
        return {
            **self.result.as_json(),
            "mass_kg_m": round(self.profile.mass_kg_m, 4),
            "given_profile": self.member.profile.mark if self.member.profile else None,
            "saved_kg": None if self.saved_kg is None else round(self.saved_kg, 1),
        }


def choices_json(choices: Sequence[Choice], basis: Basis) -> dict[str, Any]:
    members = [choice.as_json() for choice in choices]
    return {
        "passed": bool(members) and all(member["passed"] for member in members),
        "code": basis.code,
        "saved_kg": round(sum(choice.saved_kg or 0 for choice in choices), 1),
        "members": members,
    }


def even_this_fails(profile: Profile, check: Check) -> Text:
    return Text(
        "No standard profile passes. Even %(profile)s fails: %(check)s (%(value)s).",
        profile=profile.mark,
        check=check.full_title,
        value=check.why or (check.utilization > _ABSURD and check.advice) or shown_utilization(check.utilization, 2),
    )


def reasons_of(results: Sequence[MemberResult]) -> dict[str, Text]:
    """By mark, of those that fail."""
    failed = (result for result in results if not result.checks_passed)
    return {r.member.mark: even_this_fails(r.member.section, r.governing) for r in failed if r.governing}


def refused_together(members: Sequence[Member], reasons: Mapping[str, Text]) -> list[Choice]:
    """Their checks depend on one another's profiles, so a profile for only some of them would prove nothing."""
    marks = ", ".join(reasons)
    for_others = Text("It is chosen together with members for which nothing passes: %(marks)s.", marks=marks)
    return [Choice(member, None, reasons.get(member.mark, for_others)) for member in members]


def linked(ties: Sequence[AbstractSet[object]]) -> list[list[int]]:
    """The numbers of the things that share ties, directly or through others."""
    sets: list[tuple[AbstractSet[object], list[int]]] = []
    for number, own in enumerate(ties):
        met = [other for other in sets if not own.isdisjoint(other[0])]
        sets = [other for other in sets if other not in met]
        sets.append((set(own).union(*(names for names, _ in met)), [number, *(n for _, ns in met for n in ns)]))
    return [sorted(numbers) for _, numbers in sets]
