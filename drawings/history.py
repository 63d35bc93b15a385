"""The revisions of a sheet, from the issues of it that are stored."""

from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise

from django.utils import timezone

from drawings.differences import Issued, joint_differences, mark_differences, set_differences
from drawings.models import Drawing, JointSheet
from drawings.paper.frame import Change
from drawings.sheets.general_sheet import MarkSummary
from drawings.sheets.joint_sheet import JointSummary
from orders.models import Order
from orders.parts.assembly import Shape


def printed_date(moment: datetime | None = None) -> str:
    return f"{timezone.localdate(moment):%d.%m.%y}"


def signature(*drawings: Drawing) -> str:
    """Of whoever approved the last of their members."""
    approver = max((drawing.revision.approval for drawing in drawings), key=lambda one: one.pk).created_by
    return approver.last_name or approver.username


def earlier_issues(drawing: Drawing) -> list[Drawing]:
    same_mark = drawing.order.drawings.filter(revision__member=drawing.revision.member_id, index=drawing.index)
    return list(same_mark.filter(issue__gt=0).order_by("issue"))


def _issued(drawing: Drawing) -> Issued:
    counts = {part["position"]: part["quantity"] for part in drawing.parts}
    return Issued(MarkSummary(**drawing.summary), counts, drawing.made_of.get("camber", 0), Shape.parse(drawing.shape))


def mark_changes(issues: Sequence[Drawing]) -> tuple[Change, ...]:
    """`issues` are in order, and the last need not be stored yet."""
    return tuple(
        Change(
            now.revision_number,
            printed_date(now.created_at),
            signature(now),
            mark_differences(*map(_issued, (old, now))),
        )
        for old, now in pairwise(issues)
    )


def joint_changes(issues: Sequence[JointSheet]) -> tuple[Change, ...]:
    return tuple(
        Change(
            now.revision_number,
            printed_date(now.created_at),
            signature(now.first, now.second),
            joint_differences(JointSummary(**old.summary), JointSummary(**now.summary)),
        )
        for old, now in pairwise(issues)
    )


def set_changes(order: Order, current: Sequence[int]) -> tuple[Change, ...]:
    """Of the general sheet, for a set about to be issued with these drawings."""
    earlier = order.drawing_sets.filter(is_issued=True).order_by("pk").values_list("drawings", "created_at")
    sets = [*earlier, (current, None)]
    if len(sets) == 1:
        return ()
    drawings = order.drawings.filter(issue__gt=0).select_related("revision__approval__created_by").defer("parts")
    by_id = {drawing.pk: drawing for drawing in drawings}
    joints = list(order.joint_sheets.filter(issue__gt=0).values_list("first", "second", "number", "issue"))

    def sheets(ids: Sequence[int]) -> dict[int, int]:
        held = set(ids)
        of_joints = {number: issue for first, second, number, issue in joints if {first, second} <= held}
        return {by_id[pk].number: by_id[pk].issue for pk in ids} | of_joints

    # A set that release 0.1.0 issued first was printed as revision 1.
    start = 1 + min(by_id[pk].revision_number for pk in sets[0][0])
    return tuple(
        Change(
            number, printed_date(made), signature(*(by_id[pk] for pk in now)), set_differences(sheets(old), sheets(now))
        )
        for number, ((old, _), (now, made)) in enumerate(pairwise(sets), start=min(start, 2))
    )
