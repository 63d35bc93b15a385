"""Checking, approving and applying a selection."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.db import transaction

from catalog.marking import parse_mark
from catalog.services import steel_book
from design.checking import check_members
from design.frames.analysis import FrameAnalysis
from design.models import Approval, CheckRecord, Selection
from design.report.frames import frames_pdf
from design.results import MemberResult
from design.selection import choices_json, select_profiles
from gofro import __version__
from gofro.accounts.models import User
from gofro.audit.log import record
from gofro.core.errors import Problem, RefusedError
from gofro.core.i18n import LANGUAGES, Text, use_language
from gofro.core.spelling import tidy
from gofro.web.models import Company
from orders.member import Member
from orders.models import APPROVED, CONFIRMED, IN_PRODUCTION, Link, Order, Resolver, Revision, resolved_together
from orders.services.life import CONFLICT, locked, require_status, set_status
from orders.services.members import revise_members, state_of
from orders.validation import member_place

_AT_A_TIME = 25


@dataclass(frozen=True)
class Standing:
    """Where a member's current revision stands."""

    revision: Revision
    check: CheckRecord | None
    approval: Approval | None


@dataclass(frozen=True)
class Waiver:
    reason: str
    customers_design: bool = False


def standings(revisions: Iterable[Revision]) -> list[Standing]:
    """A check counts only if this version of the product made it. An approval keeps its own."""
    listed = list(revisions)
    checks = {
        check.revision_id: check
        for check in CheckRecord.objects.filter(revision__in=listed, product_version=__version__)
    }
    approvals = {
        a.revision_id: a
        for a in Approval.objects.filter(revision__in=listed).select_related("created_by", "check_record")
    }
    return [
        Standing(r, approvals[r.pk].check_record if r.pk in approvals else checks.get(r.pk), approvals.get(r.pk))
        for r in listed
    ]


def results_of(revisions: Sequence[Revision]) -> Iterator[tuple[Revision, MemberResult]]:
    return _results(revisions, Resolver(steel_book(), revisions))


def results_together(revisions: Sequence[Revision]) -> Iterator[tuple[Revision, MemberResult]]:
    """Of all of an order's members, which then share one object for each frame."""
    members = dict(zip(revisions, resolved_together(revisions, steel_book()), strict=True))
    return _results(revisions, members.__getitem__)


def _results(
    revisions: Sequence[Revision], resolved: Callable[[Revision], Member]
) -> Iterator[tuple[Revision, MemberResult]]:
    for start in range(0, len(revisions), _AT_A_TIME):
        part = revisions[start : start + _AT_A_TIME]
        yield from zip(part, check_members(list(map(resolved, part)), part[0].basis), strict=True)


def analysis_of_stored(frame: Link) -> FrameAnalysis:
    """With its members as they now are."""
    revision = frame.order.current_revisions().filter(member__key__in=frame.described.keys).first()
    if not (revision and revision.context and frame.pk in revision.context.links):
        raise RefusedError(CONFLICT)
    name = revision.context.links[frame.pk].name
    resolved = next(one for one in revision.resolved(steel_book()).frames if one.spec.name == name)
    return FrameAnalysis(resolved, revision.basis)


def frame_report(frame: Link, language: str, form: str = "full") -> bytes:
    analysis, order = analysis_of_stored(frame), frame.order
    about = {"order": order.number, "customer": order.customer_name, "company": Company.get().name}
    return frames_pdf([analysis], analysis.basis, language, form=form, **about)


def _in_every_language(make: Any) -> dict[str, Any]:
    stored = {}
    for language in LANGUAGES:
        with use_language(language):
            stored[language] = make()
    return stored


def save_checks(user: User, order: Order, results: Iterable[tuple[Revision, MemberResult]]) -> list[CheckRecord]:
    checks = [
        CheckRecord(
            revision=revision,
            status=result.status,
            needs_waiver=result.needs_waiver,
            result=_in_every_language(result.as_json),
            product_version=__version__,
            created_by=user,
        )
        for revision, result in results
    ]
    with transaction.atomic():
        CheckRecord.objects.bulk_create(checks, batch_size=200)
        verdicts = {check.revision.spec["mark"]: check.status for check in checks}
        record(user, Text("Members checked: %(count)s", count=len(checks)), order_id=order.pk, after=verdicts)
    return checks


def _objection(standing: Standing, waiver: Waiver | None) -> Text | None:
    check = standing.check
    if check is None:
        return Text("It has no current check.")
    if any(one["id"] == "clash" for one in check.shown["checks"]):
        return Text("Its parts collide, so it cannot be made.")
    if check.status == "failed" and not (waiver and waiver.customers_design):
        return Text("It fails its check. Only a member made to the customer's own design can be waived.")
    if check.needs_waiver and not (waiver and waiver.reason.strip()):
        return Text("It needs a waiver with a reason.")
    return None


@transaction.atomic
def approve(user: User, order: Order, waivers: Mapping[str, Waiver], state: str | None = None) -> None:
    """All members or none. `waivers` are by mark; with `state`, the order must be as the designer saw it."""
    order = locked(order)
    require_status(order, CONFIRMED, IN_PRODUCTION)
    if state not in (None, state_of(order)):
        raise RefusedError(CONFLICT)
    everything = standings(order.current_revisions())
    if not everything:
        raise RefusedError(Text("The order has no members."))
    pending = {standing.revision.member.mark: standing for standing in everything if not standing.approval}
    objections = ((mark, _objection(standing, waivers.get(mark))) for mark, standing in pending.items())
    if problems := [Problem(cause, (member_place(mark),)) for mark, cause in objections if cause]:
        raise RefusedError(problems)
    approvals = []
    for mark, standing in pending.items():
        assert standing.check
        waiver = waivers[mark] if standing.check.needs_waiver else Waiver("")
        fields = {"waiver": waiver.reason.strip(), "customers_design": waiver.customers_design}
        approvals.append(Approval(revision=standing.revision, check_record=standing.check, created_by=user, **fields))
    Approval.objects.bulk_create(approvals, batch_size=500)
    after = {mark: approval.waiver or "approved" for mark, approval in zip(pending, approvals, strict=True)}
    record(user, Text("Members approved: %(count)s", count=len(approvals)), order_id=order.pk, after=after)
    if order.status == CONFIRMED:
        set_status(user, order, APPROVED)


def unapproved(order: Order) -> list[Problem]:
    revisions = order.current_revisions().filter(approval=None)
    return [Problem(Text("It is not approved."), (member_place(revision.member.mark),)) for revision in revisions[:20]]


def select_for(order: Order, special_heights: bool) -> Selection:
    state, members = state_of(order), order.engineering(steel_book()).members
    choices = select_profiles(members, order.basis, special_heights=special_heights)

    def summary() -> dict[str, Any]:
        result = choices_json(choices, order.basis)
        for member, choice in zip(result["members"], choices, strict=True):
            governing = (choice.result.load_governing or choice.result.governing) if choice.result else None
            member |= {"checks": [governing.as_json()] if governing else [], "group": choice.member.spec.group}
        return result

    fields = {"state": state, "special_heights": special_heights, "result": _in_every_language(summary)}
    return Selection.objects.update_or_create(order=order, defaults=fields)[0]


@transaction.atomic
def set_groups(user: User, order: Order, groups: Mapping[str, str]) -> None:
    """`groups` are by mark."""
    members = locked(order).engineering(steel_book()).members
    named = [(member, tidy(groups.get(member.mark, member.spec.group))[:80]) for member in members]
    if any(member.spec.group != group for member, group in named):
        revise_members(
            user, order, [replace(m, spec=m.spec.model_copy(update={"group": group})) for m, group in named], None
        )


@transaction.atomic
def apply_selection(user: User, order: Order) -> int:
    """Gives how many members changed. One for which nothing passes keeps its profile."""
    selection = Selection.objects.filter(order=order).first()
    if not selection or selection.state != state_of(locked(order)):
        raise RefusedError(Text("The order has changed since the selection. Select again."))
    chosen = [member["profile"] for member in selection.result["en"]["members"]]
    members = zip(order.engineering(steel_book()).members, chosen, strict=True)
    revised = [member.with_profile(parse_mark(mark)) if mark else member for member, mark in members]
    return len(revise_members(user, order, revised, selection.state))
