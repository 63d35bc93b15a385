"""Changes to members. Each makes a revision, which voids the member's check, approval and drawings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.db.models import Count

from catalog.services import steel_book
from gofro.accounts.models import User
from gofro.accounts.roles import Permission
from gofro.audit.log import entry, record
from gofro.audit.models import Entry
from gofro.core.errors import InputError, Problem, Problems, RefusedError, quoted
from gofro.core.i18n import Text
from gofro.core.limits import MAX_MEMBERS
from gofro.core.spelling import fold
from orders import member as engineering
from orders.models import APPROVED, CONFIRMED, ENQUIRY, IN_PRODUCTION, QUOTED, Member, Order, Revision
from orders.resolve import resolve_member
from orders.schema import MemberSpec
from orders.services.life import (
    CONFLICT,
    create_order,
    described,
    locked,
    raise_version,
    require_heading_version,
    require_open,
    save_heading,
    set_status,
)
from orders.validation import member_place


@dataclass(frozen=True)
class Change:
    """`member` is None for a new one; `after` is None for one that is removed."""

    member: Member | None
    before: dict[str, Any] | None
    after: dict[str, Any] | None

    @property
    def mark(self) -> str:
        return str((self.after or self.before or {})["mark"])


def state_of(order: Order) -> str:
    """Changes whenever the order or any of its members does. A form carries it, to detect a conflict."""
    versions = list(order.members.values_list("version", "removed"))
    return f"{order.version}.{sum(version + removed for version, removed in versions)}"


def editable(user: User, order: Order) -> Order:
    order = locked(order)
    require_open(order)
    if order.status not in (ENQUIRY, QUOTED) and not user.can(Permission.APPROVE):
        raise RefusedError(Text("Once an order is confirmed, only a designer changes its members."))
    return order


def apply_changes(user: User, order: Order, changes: Sequence[Change], *, keep_version: bool = False) -> list[Member]:
    """For an order that the caller has locked, and members that it has validated."""
    _require_room_for_shipped(order, changes)
    members = [change.member or Member(order=order) for change in changes]
    for member, change in zip(members, changes, strict=True):
        member.mark, member.key, member.removed = change.mark, fold(change.mark), change.after is None
        member.version += change.after is not None
    Member.objects.bulk_update([m for m in members if m.pk], ["mark", "key", "version", "removed"], batch_size=500)
    Member.objects.bulk_create([m for m in members if not m.pk], batch_size=500)
    basis = {"code": order.code, "national_set": order.national_set}
    pairs = [(member, change.after) for member, change in zip(members, changes, strict=True) if change.after]
    Revision.objects.bulk_create(
        [Revision(member=m, number=m.version, spec=spec, created_by=user, **basis) for m, spec in pairs], batch_size=500
    )
    entries = (
        entry(user, _action(change), order_id=order.pk, before=change.before, after=change.after) for change in changes
    )
    Entry.objects.bulk_create(entries, batch_size=500)
    if order.members.filter(removed=False).count() > MAX_MEMBERS:
        raise InputError(Text("The order is over the limit of %(limit)s members.", limit=MAX_MEMBERS))
    if changes and not keep_version:
        raise_version(order)
    if changes and order.status == APPROVED:
        set_status(user, order, CONFIRMED)
    return members


def _require_room_for_shipped(order: Order, changes: Sequence[Change]) -> None:
    """What has left the factory stays ordered."""
    if order.status != IN_PRODUCTION:
        return
    by_mark = order.members.filter(pieces__stage="shipped").values_list("pk", "pieces__index").annotate(n=Count("pk"))
    # Of a member's shipping marks, the one that has shipped most comes last.
    shipped = {member: count for member, _, count in by_mark.order_by("n")}
    problems = []
    for change in changes:
        count = shipped.get(change.member.pk, 0) if change.member else 0
        quantity = change.after.get("quantity", 1) if change.after else 0
        was = change.before.get("quantity", 1) if change.before else 0
        if quantity < min(count, was):
            cause = Text("Already shipped: %(count)s. The order cannot hold fewer.", count=count)
            problems.append(Problem(cause, (member_place(change.mark),)))
    if problems:
        raise RefusedError(problems)


def _action(change: Change) -> Text:
    if change.after is None:
        return Text("Member %(mark)s removed", mark=change.mark)
    return (
        Text("Member %(mark)s changed", mark=change.mark)
        if change.before
        else Text("Member %(mark)s added", mark=change.mark)
    )


def _as_it_was_opened(member: Member, version: int | None) -> Member:
    member = Member.objects.get(pk=member.pk)
    if member.removed or version != member.version:
        raise RefusedError(CONFLICT)
    return member


@transaction.atomic
def save_member(
    user: User, order: Order, spec: MemberSpec, member: Member | None = None, version: int | None = None
) -> Member:
    """`version` is the one that the user opened."""
    order = editable(user, order)
    member = _as_it_was_opened(member, version) if member else None
    resolve_member(spec, order.code, steel_book())
    if order.members.filter(key=fold(spec.mark), removed=False).exclude(pk=member.pk if member else 0).exists():
        raise InputError(Text("The mark repeats %(mark)s.", mark=quoted(spec.mark)), "mark")
    before = member.revision.spec if member else None
    if member and before == spec.stored():
        return member
    return apply_changes(user, order, [Change(member, before, spec.stored())])[0]


@transaction.atomic
def remove_member(user: User, member: Member, version: int | None) -> None:
    order = editable(user, member.order)
    member = _as_it_was_opened(member, version)
    apply_changes(user, order, [Change(member, member.revision.spec, None)])


def compare(order: Order, members: Sequence[engineering.Member]) -> list[Change]:
    """What would turn the order's members into these."""
    present = {revision.member.key: revision for revision in order.current_revisions()}
    changes = []
    for member in members:
        revision, after = present.pop(fold(member.mark), None), member.spec.stored()
        if revision is None or revision.spec != after:
            changes.append(Change(revision.member if revision else None, revision.spec if revision else None, after))
    return changes + [Change(revision.member, revision.spec, None) for revision in present.values()]


@transaction.atomic
def import_order(user: User, read: engineering.Order, **fields: Any) -> Order:
    """`fields` replace the file's own."""
    heading = {"number": read.number, "customer": read.customer, "language": read.language, **vars(read.basis)}
    order = create_order(user, **{**heading, **fields})
    apply_changes(user, order, compare(order, read.members), keep_version=True)
    return order


@transaction.atomic
def revise_members(user: User, order: Order, members: Sequence[engineering.Member], state: str | None) -> list[Change]:
    """With `state`, only if the order is still as it was when it was compared."""
    order = editable(user, order)
    if state not in (None, state_of(order)):
        raise RefusedError(CONFLICT)
    changes = compare(order, members)
    apply_changes(user, order, changes)
    return changes


@transaction.atomic
def update_order(user: User, order: Order, version: int, **fields: Any) -> Order:
    """Another code makes a new revision of every member."""
    order = locked(order)
    require_open(order)
    require_heading_version(order, version)
    before, basis = described(order), order.basis
    order.version += 1
    save_heading(order, fields)
    after = described(order)
    if order.basis != basis:
        revisions, problems, steels = (list(editable(user, order).current_revisions()), Problems(), steel_book())
        for revision in revisions:
            with problems.at(member_place(revision.member.mark)):
                resolve_member(MemberSpec.model_validate(revision.spec), order.code, steels)
        problems.raise_if_any()
        again = [Change(revision.member, revision.spec, revision.spec) for revision in revisions]
        apply_changes(user, order, again, keep_version=True)
    record(user, Text("Order %(number)s changed", number=order.number), order_id=order.pk, before=before, after=after)
    return order
