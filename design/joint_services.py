"""A stored order's joints, with their results."""

from collections.abc import Sequence

from django.db import transaction

from catalog.services import steel_book
from design.joint_results import JointResult, joint_results, joints_among, require_usable_fields
from gofro.accounts.models import User
from gofro.core.spelling import fold
from orders.joint_schema import JointSpec
from orders.joints.joint import Joint
from orders.models import Link, Order, resolved_together
from orders.services import joints


class JointsOfOrder:
    """Given joints and those that follow from frames. Only the given have `links`, which are by name."""

    def __init__(self, order: Order) -> None:
        revisions = list(order.current_revisions().exclude(context=None))
        self.order = order
        self.member_ids = {revision.member.key: revision.member_id for revision in revisions}
        self.members = {member.key: member for member in resolved_together(revisions, steel_book())}
        self.joints = joints_among(self.members.values())
        self.links = {str(link): link for link in order.current_joints()}

    def named(self, name: str) -> Joint | None:
        return next((joint for joint in self.joints if fold(joint.spec.name) == fold(name)), None)

    def results(self, listed: Sequence[Joint]) -> list[JointResult]:
        return list(joint_results(listed, self.members, self.order.basis))


@transaction.atomic
def save_joint(
    user: User, order: Order, spec: JointSpec, joint: Link | None = None, version: int | None = None
) -> Link:
    """Refuses a field that its build does not take, which would stop the check of both members."""
    saved = joints.save_joint(user, order, spec, joint, version)
    revision = order.current_revisions().get(member__key=fold(spec.sides[0].mark))
    require_usable_fields(spec.name, revision.resolved(steel_book()), revision.basis)
    return saved
