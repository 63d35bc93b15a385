"""What a change to members or links amounts to: who else gets a new revision, and in what context."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from catalog.services import steel_book
from gofro.core.errors import InputError, RefusedError, quoted
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders import member as engineering
from orders.circles import Circle, circles
from orders.links import LINK_KINDS, Json, LinkSpec, order_part, resolve_part
from orders.models import Context, Link, Member, Order, contexts_of
from orders.schema import OrderSpec
from orders.services.life import CONFLICT
from orders.validation import validated


@dataclass(frozen=True)
class Change:
    """`member` is None for a new one; `after` is None for one that is removed."""

    member: Member | None
    before: Json | None
    after: Json | None

    @property
    def mark(self) -> str:
        return str((self.after or self.before or {})["mark"])

    @property
    def action(self) -> Text:
        if self.after is None:
            return Text("Member %(mark)s removed", mark=self.mark)
        if self.before:
            return Text("Member %(mark)s changed", mark=self.mark)
        return Text("Member %(mark)s added", mark=self.mark)


@dataclass(frozen=True)
class LinkChange:
    """`link` is None for a new one; `after` is None for one that is removed."""

    kind: str
    link: Link | None
    before: Json | None
    after: Json | None

    @property
    def described(self) -> LinkSpec:
        return LinkSpec(self.kind, self.after or self.before or {})

    @property
    def action(self) -> Text:
        if self.after is None:
            return Text("Removed: %(what)s", what=self.described.place)
        if self.before:
            return Text("Changed: %(what)s", what=self.described.place)
        return Text("Added: %(what)s", what=self.described.place)


@dataclass(frozen=True)
class Plan:
    """`voided` members keep their fields, in another context.

    `rows` are the links after the change, each with its row if it has one. `kept` are the contexts that stay true.
    """

    changes: Sequence[Change]
    links: Sequence[LinkChange] = ()
    voided: Sequence[Change] = ()
    rows: Mapping[LinkSpec, Link | None] = field(default_factory=dict)
    circles: Sequence[Circle] = ()
    kept: Mapping[str, Context] = field(default_factory=dict)
    resolved: Mapping[str, engineering.Member] = field(default_factory=dict)

    def quantity_after(self, change: Change) -> int:
        if change.after is None:
            return 0
        linked = self.resolved.get(fold(change.mark))
        return linked.quantity if linked else int(change.after.get("quantity", 1))


def link_as_it_was_opened(link: Link, version: int | None) -> Link:
    link = Link.objects.get(pk=link.pk)
    if link.removed or version != link.version:
        raise RefusedError(CONFLICT)
    return link


def _links_after(present: Sequence[Link], changes: Sequence[LinkChange]) -> dict[LinkSpec, Link | None]:
    changed = {change.link.pk: change.after for change in changes if change.link}
    rows: dict[LinkSpec, Link | None] = {
        LinkSpec(link.kind, fields): link for link in present if (fields := changed.get(link.pk, link.spec))
    }
    rows |= {change.described: None for change in changes if not change.link}
    return {link: rows[link] for kind in LINK_KINDS for link in rows if link.kind == kind}


def planned(order: Order, changes: Sequence[Change], links: Sequence[LinkChange] = ()) -> Plan:
    """Writes nothing. Validates the links, and the members that stand or stood in one."""
    present = list(order.current_links())
    rows = _links_after(present, links)
    tied = {key for link in (*rows, *(one.described for one in present)) for key in link.keys}
    touched = {fold(side["mark"]) for change in changes for side in (change.before, change.after) if side}
    if not (links or touched & tied):
        return Plan(changes)
    changed = {change.member.pk for change in changes if change.member}
    revisions = list(order.current_revisions().filter(member__key__in=tied))
    others = [revision for revision in revisions if revision.member_id not in changed]
    fields = [revision.spec for revision in others]
    fields += [change.after for change in changes if change.after and fold(change.mark) in tied]
    whole = order_part(fields, rows)
    validated(OrderSpec, whole)
    steels = steel_book()
    resolved = resolve_part(whole, order.code, steels)
    found, contexts = circles(list(rows), resolved, order.code, steels), contexts_of(revisions)
    wanted = {key: circle for circle in found for key in circle.keys}
    kept = {}
    for revision in revisions:
        circle, context = wanted.get(revision.member.key), contexts.get(revision.context_id or 0)
        ids = [row.pk if (row := rows[link]) else None for link in circle.links] if circle else None
        if circle and context and (context.link_ids, context.content) == (ids, circle.part):
            kept[revision.member.key] = context
    voided = [Change(one.member, one.spec, one.spec) for one in others if one.member.key not in kept]
    return Plan(changes, links, voided, rows, found, kept, resolved)


def require_new_marks(order: Order, marks: Sequence[str]) -> None:
    taken = set(order.members.filter(removed=False).values_list("key", flat=True))
    for mark in marks:
        if fold(mark) in taken:
            raise InputError(Text("The mark repeats %(mark)s.", mark=quoted(mark)), "members")
        taken.add(fold(mark))


def store_contexts(order: Order, plan: Plan) -> dict[str, Context]:
    """Saves the plan's links, and gives each linked member's context by its folded mark."""
    for change in plan.links:
        if link := change.link:
            link.spec, link.removed, link.version = change.after or link.spec, change.after is None, link.version + 1
            link.save()
    ids = {
        spec: (row or Link.objects.create(order=order, kind=spec.kind, spec=spec.fields, version=1)).pk
        for spec, row in plan.rows.items()
    }
    contexts = dict(plan.kept)
    for circle in plan.circles:
        if lacking := [key for key in circle.keys if key not in contexts]:
            context = Context.objects.create(content=circle.part, link_ids=[ids[link] for link in circle.links])
            contexts |= dict.fromkeys(lacking, context)
    return contexts
