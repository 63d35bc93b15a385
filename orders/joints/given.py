"""The joints that an order lists, with their faults."""

from collections.abc import Mapping

from gofro.core.errors import InputError, quoted
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.joint_schema import JointSideSpec, JointSpec
from orders.joints.joint import ON_COLUMNS, SPLICES, Joint, Side
from orders.member import Member, feature_name

_ROUNDING = 1.5  # mm by which a side may miss the end of a member whose length comes from a frame


def given_joint(spec: JointSpec, members: Mapping[str, Member]) -> Joint:
    for side in spec.sides:
        if fold(side.mark) not in members:
            raise InputError(Text("The order has no member %(mark)s.", mark=quoted(side.mark)), "sides")
    first, second = (members[fold(side.mark)] for side in spec.sides)
    if spec.type in ON_COLUMNS and (first.role, second.role) == ("beam", "column"):
        return given_joint(spec.model_copy(update={"sides": spec.sides[::-1]}), members)
    if spec.type in ON_COLUMNS and (first.role, second.role) != ("column", "beam"):
        raise InputError(Text("This joint is between a column and a beam."), "sides")
    if spec.type == "secondary_beam" and "column" in (first.role, second.role):
        raise InputError(Text("This joint is between two beams: the main one first."), "sides")
    if spec.steel:
        first.flange_steel.book.grade(spec.steel, "flange")
    sides = _side(spec, 0, first), _side(spec, 1, second)
    if sides[0][:2] == sides[1][:2]:
        if first.quantity < 2:
            raise InputError(Text("A mark that meets itself needs a quantity of at least 2."), "sides")
        return Joint(spec, sides, first.quantity // 2)
    places = 2 if getattr(spec, "both_sides", False) else 1
    return Joint(spec, sides, min(places * first.quantity, second.quantity))


def _side(spec: JointSpec, index: int, member: Member) -> Side:
    given: JointSideSpec = spec.sides[index]
    place = f"sides[{index}]"
    x = next((end for end in (0.0, member.length) if abs(given.x_mm - end) <= _ROUNDING), given.x_mm)
    if x > member.length:
        raise InputError(
            Text("It lies beyond the end of the member, which is %(length)s mm long.", length=member.length), place
        )
    may_be_inside = {"beam_on_column": 1, "beam_to_column": 0, "secondary_beam": 0}.get(spec.type) == index
    if not may_be_inside and x not in (0, member.length):
        raise InputError(
            Text("This side stands at an end of its member: 0 or %(length)s mm.", length=member.length), place
        )
    if given.face and (index or spec.type in SPLICES or spec.type == "beam_on_column"):
        raise InputError(Text("This side has no face to choose."), place)
    for node in member.spec.nodes:
        if node.x_mm == x:
            raise InputError(Text("%(node)s stands there too. Keep one of the two.", node=feature_name(node)), place)
    is_a_head = spec.type in ("knee", "beam_on_column") and not index
    return Side(fold(member.mark), x, given.face == "top", -1 if is_a_head and x == 0 else 1)
