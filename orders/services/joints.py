"""Changes to given joints. Each gives both of its members a new revision."""

from django.db import transaction

from catalog.services import steel_book
from gofro.accounts.models import User
from gofro.core.errors import Problems, quoted
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.joint_schema import JointSpec
from orders.links import JOINTS, Json, links_among
from orders.models import Link, Order
from orders.services import members
from orders.services.changes import LinkChange, link_as_it_was_opened, planned


def _check_names(order: Order, spec: JointSpec, joint: Link | None) -> None:
    problems = Problems()
    if any(fold(str(other)) == fold(spec.name) and other != joint for other in order.current_joints()):
        problems.add(Text("The name %(name)s is given twice.", name=quoted(spec.name)), "name")
    for index, side in enumerate(spec.sides):
        if not order.members.filter(key=fold(side.mark), removed=False).exists():
            problems.add(Text("The order has no member %(mark)s.", mark=quoted(side.mark)), f"sides[{index}].mark")
    with problems.at():
        if spec.steel:
            steel_book().refuse_assumed(spec.steel, "steel")
    problems.raise_if_any()


def _as_an_import_stores_it(order: Order, change: LinkChange) -> Json:
    """With the column first, and without what a frame fills in: an exported order then revises nothing."""
    links = links_among(list(planned(order, [], [change]).resolved.values()))
    return next(link.fields for link in links if (link.kind, link.name) == (JOINTS, change.described.name))


@transaction.atomic
def save_joint(
    user: User, order: Order, spec: JointSpec, joint: Link | None = None, version: int | None = None
) -> Link:
    """`version` is the one that the user opened."""
    order = members.editable(user, order)
    joint = link_as_it_was_opened(joint, version) if joint else None
    before, after = joint.spec if joint else None, spec.stored()
    if after != before:
        _check_names(order, spec, joint)
        after = _as_an_import_stores_it(order, LinkChange(JOINTS, joint, before, after))
    if after != before:
        members.apply_changes(user, order, [], links=[LinkChange(JOINTS, joint, before, after)])
    return joint or order.current_joints().latest("pk")


@transaction.atomic
def remove_joint(user: User, joint: Link, version: int | None) -> None:
    """Its members stay. In a frame, they get the joint that follows from the node."""
    order = members.editable(user, joint.order)
    joint = link_as_it_was_opened(joint, version)
    members.apply_changes(user, order, [], links=[LinkChange(JOINTS, joint, joint.spec, None)])
