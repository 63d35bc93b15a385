"""Changes to frames. Each gives every member of the frame a new revision."""

from collections.abc import Sequence

from django.db import transaction

from catalog.services import steel_book
from gofro.accounts.models import User
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.links import FRAMES, Json, LinkSpec
from orders.models import Link, Order, Resolver
from orders.order_file import require_stated_grades
from orders.schema import FrameSpec, MemberSpec
from orders.services import members
from orders.services.changes import Change, LinkChange, link_as_it_was_opened, require_new_marks
from orders.validation import member_place


def _left_alone(order: Order, frame: Link, after: Json | None) -> list[Change]:
    """Members that lose their last frame keep the length and the quantity that it gave them."""
    staying = [other.described for other in order.current_frames().exclude(pk=frame.pk)]
    staying += [LinkSpec(FRAMES, after)] if after else []
    keys = frame.described.keys.difference(*(link.keys for link in staying))
    resolved, changes = Resolver(steel_book()), []
    for revision in order.current_revisions().filter(member__key__in=keys):
        member = resolved(revision)
        fields = member.placed_spec.model_copy(update={"quantity": member.quantity}).stored()
        changes.append(Change(revision.member, revision.spec, fields))
    return changes


def _left_alone_notes(changes: Sequence[Change]) -> list[Text]:
    note = Text(
        "These members now stand in no frame. They stay in the order with their length and quantity, "
        "and have no forces: %(marks)s.",
        marks=", ".join(change.mark for change in changes),
    )
    return [note] if changes else []


def _added(order: Order, frame: LinkSpec, specs: Sequence[MemberSpec]) -> list[Change]:
    require_new_marks(order, [spec.mark for spec in specs])
    steels, used = steel_book(), frame.keys
    for spec in specs:
        if fold(spec.mark) not in used:
            raise InputError(Text("No bar of the frame uses it."), member_place(spec.mark))
        require_stated_grades(spec, steels)
    return [Change(None, None, spec.stored()) for spec in specs]


@transaction.atomic
def save_frame(
    user: User,
    order: Order,
    spec: FrameSpec,
    frame: Link | None = None,
    version: int | None = None,
    new_members: Sequence[MemberSpec] = (),
) -> tuple[Link, list[Text]]:
    """`version` is the one that the user opened. Gives the frame, and what the user should know."""
    order, after = members.editable(user, order), spec.stored()
    frame = link_as_it_was_opened(frame, version) if frame else None
    added = _added(order, LinkSpec(FRAMES, after), new_members)
    if frame and frame.spec == after:
        return frame, []
    alone = _left_alone(order, frame, after) if frame else []
    change = LinkChange(FRAMES, frame, frame.spec if frame else None, after)
    members.apply_changes(user, order, [*added, *alone], links=[change])
    return frame or order.current_frames().latest("pk"), _left_alone_notes(alone)


@transaction.atomic
def remove_frame(user: User, frame: Link, version: int | None) -> list[Text]:
    """Its members stay. Gives what the user should know."""
    order = members.editable(user, frame.order)
    frame = link_as_it_was_opened(frame, version)
    alone = _left_alone(order, frame, None)
    members.apply_changes(user, order, alone, links=[LinkChange(FRAMES, frame, frame.spec, None)])
    return _left_alone_notes(alone)
