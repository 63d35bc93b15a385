"""Changes to members. Each makes a revision, which voids the member's check, approval and drawings.

So does a change to a frame that the member stands in, or to another member of that frame.
"""

from collections.abc import Sequence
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
from orders.links import FRAMES, JOINTS, links_among
from orders.models import APPROVED, CONFIRMED, ENQUIRY, IN_PRODUCTION, QUOTED, Link, Member, Order, Resolver, Revision
from orders.resolve import resolve_member
from orders.schema import MemberSpec
from orders.services.changes import Change as Change
from orders.services.changes import LinkChange, Plan, planned, store_contexts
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


def apply_changes(
    user: User, order: Order, changes: Sequence[Change], *, keep_version: bool = False, links: Sequence[LinkChange] = ()
) -> list[Member]:
    """For an order that the caller has locked. It has validated the members that stand in no link, before or after."""
    plan = planned(order, changes, links)
    _require_room_for_shipped(order, plan)
    contexts, every = store_contexts(order, plan), [*changes, *plan.voided]
    members = [change.member or Member(order=order) for change in every]
    for member, change in zip(members, every, strict=True):
        member.mark, member.key, member.removed = change.mark, fold(change.mark), change.after is None
        member.version += change.after is not None
    Member.objects.bulk_update([m for m in members if m.pk], ["mark", "key", "version", "removed"], batch_size=500)
    Member.objects.bulk_create([m for m in members if not m.pk], batch_size=500)
    common = {"code": order.code, "national_set": order.national_set, "created_by": user}
    revisions = [
        Revision(member=member, number=member.version, spec=change.after, context=contexts.get(member.key), **common)
        for member, change in zip(members, every, strict=True)
        if change.after
    ]
    Revision.objects.bulk_create(revisions, batch_size=500)
    _log(user, order, plan)
    if order.members.filter(removed=False).count() > MAX_MEMBERS:
        raise InputError(Text("The order is over the limit of %(limit)s members.", limit=MAX_MEMBERS))
    if every and not keep_version:
        raise_version(order)
    if every and order.status == APPROVED:
        set_status(user, order, CONFIRMED)
    return members[: len(changes)]


def _log(user: User, order: Order, plan: Plan) -> None:
    every: list[Change | LinkChange] = [*plan.changes, *plan.links]
    entries = [entry(user, one.action, order_id=order.pk, before=one.before, after=one.after) for one in every]
    if plan.voided:
        action = Text("Members to check again after a change around them: %(count)s", count=len(plan.voided))
        marks = ", ".join(change.mark for change in plan.voided)
        entries.append(entry(user, action, order_id=order.pk, after={"members": marks}))
    Entry.objects.bulk_create(entries, batch_size=500)


def _require_room_for_shipped(order: Order, plan: Plan) -> None:
    """What has left the factory stays ordered."""
    if order.status != IN_PRODUCTION:
        return
    by_mark = order.members.filter(pieces__stage="shipped").values_list("pk", "pieces__index").annotate(n=Count("pk"))
    # Of a member's shipping marks, the one that has shipped most comes last.
    shipped = {member: count for member, _, count in by_mark.order_by("n")}
    problems, resolved = [], Resolver(steel_book())
    for change in (*plan.changes, *plan.voided):
        count = shipped.get(change.member.pk, 0) if change.member else 0
        quantity = plan.quantity_after(change)
        if change.member and quantity < count and quantity < resolved(change.member.revision).quantity:
            cause = Text("Already shipped: %(count)s. The order cannot hold fewer.", count=count)
            problems.append(Problem(cause, (member_place(change.mark),)))
    if problems:
        raise RefusedError(problems)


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
    links = _links_of(order, member) if member else []
    if not links:
        resolve_member(spec, order.code, steel_book())
    if order.members.filter(key=fold(spec.mark), removed=False).exclude(pk=member.pk if member else 0).exists():
        raise InputError(Text("The mark repeats %(mark)s.", mark=quoted(spec.mark)), "mark")
    before = member.revision.spec if member else None
    if member and before == spec.stored():
        return member
    renamed = [
        LinkChange(link.kind, link, link.spec, link.described.with_mark(member.key, spec.mark))
        for link in links
        if member and member.mark != spec.mark
    ]
    return apply_changes(user, order, [Change(member, before, spec.stored())], links=renamed)[0]


def _links_of(order: Order, member: Member) -> list[Link]:
    return [link for link in order.current_links() if member.key in link.described.keys]


@transaction.atomic
def remove_member(user: User, member: Member, version: int | None) -> None:
    order = editable(user, member.order)
    member = _as_it_was_opened(member, version)
    if links := _links_of(order, member):
        mark = quoted(member.mark)
        causes = {
            FRAMES: Text("It uses member %(mark)s. Take the member out of it first.", mark=mark),
            JOINTS: Text("It joins member %(mark)s. Remove the joint first, or give it another member.", mark=mark),
        }
        raise RefusedError(Problem(causes[link.kind], (link.described.place,)) for link in links)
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


def _compare_links(order: Order, members: Sequence[engineering.Member]) -> list[LinkChange]:
    present = {(link.kind, fold(str(link))): link for link in order.current_links()}
    changes = []
    for wanted in links_among(members):
        link = present.pop((wanted.kind, fold(wanted.name)), None)
        if link is None or link.spec != wanted.fields:
            changes.append(LinkChange(wanted.kind, link, link.spec if link else None, wanted.fields))
    return changes + [LinkChange(link.kind, link, link.spec, None) for link in present.values()]


def plan_revision(order: Order, members: Sequence[engineering.Member]) -> Plan:
    """What would turn the order into these members and the frames that they stand in."""
    return planned(order, compare(order, members), _compare_links(order, members))


@transaction.atomic
def import_order(user: User, read: engineering.Order, **fields: Any) -> Order:
    """`fields` replace the file's own."""
    heading = {"number": read.number, "customer": read.customer, "language": read.language, **vars(read.basis)}
    order = create_order(user, **{**heading, **fields})
    changes, links = compare(order, read.members), _compare_links(order, read.members)
    apply_changes(user, order, changes, keep_version=True, links=links)
    return order


@transaction.atomic
def revise_order(user: User, order: Order, members: Sequence[engineering.Member], state: str | None) -> Plan:
    """With `state`, only if the order is still as it was when it was compared."""
    order = editable(user, order)
    if state not in (None, state_of(order)):
        raise RefusedError(CONFLICT)
    plan = plan_revision(order, members)
    apply_changes(user, order, plan.changes, links=plan.links)
    return plan


def revise_members(user: User, order: Order, members: Sequence[engineering.Member], state: str | None) -> list[Change]:
    """As `revise_order`, giving only the members whose own fields changed."""
    return list(revise_order(user, order, members, state).changes)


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
        for revision in (revision for revision in revisions if not revision.context_id):
            with problems.at(member_place(revision.member.mark)):
                resolve_member(MemberSpec.model_validate(revision.spec), order.code, steels)
        problems.raise_if_any()
        again = [Change(revision.member, revision.spec, revision.spec) for revision in revisions]
        apply_changes(user, order, again, keep_version=True)
    record(user, Text("Order %(number)s changed", number=order.number), order_id=order.pk, before=before, after=after)
    return order
