"""Gives members their joints and bases, and sorts the joints into those that must be sized together."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.frames.scheme import numbered
from orders.joint_schema import JointSpec, MaySlip
from orders.joints.given import given_joint
from orders.joints.joint import SAME_PLACE, SPLICES, Joint, Seat, joint_place
from orders.joints.of_frames import Foot, feet_of, joints_of
from orders.member import JointGroup, Member, bare, frames_of


def with_joints(members: Sequence[Member], specs: Sequence[JointSpec]) -> tuple[Member, ...]:
    frames = frames_of(members)
    if not (frames or specs):
        return tuple(members)
    by_key = {fold(member.mark): member for member in members}
    following = _merged(joint for frame in frames for joint in joints_of(frame))
    numbered([*(spec.name for spec in specs), *(joint.spec.name for joint in following)], "joints")
    problems, given = Problems(), list[Joint]()
    for spec in specs:
        with problems.at(joint_place(spec.name)):
            joint = given_joint(spec, by_key)
            twin = next((other for other in following if _joins_the_same(joint, other)), None)
            given.append(_in_its_frame(joint, twin) if twin else _without_slip_in_a_column(joint, by_key))
            _check_seats(given)
    problems.raise_if_any()
    given = _counted(given, by_key)
    feet = list(dict.fromkeys(foot for frame in frames for foot in feet_of(frame)))
    following = [joint for joint in following if not any(_joins_the_same(one, joint) for one in given)]
    joints = [*given, *(joint for joint in following if _has_room(joint, [*given, *following], feet, by_key))]
    feet = [foot for foot in feet if _is_free(foot, feet, [*given, *following], by_key[foot.key])]
    groups = []
    for together in _grouped(joints):
        own = [by_key[key] for key in dict.fromkeys(side.key for joint in together for side in joint.sides)]
        groups.append(JointGroup(together, {fold(member.mark): bare(member) for member in own}, frames_of(own)))
    return tuple(
        replace(
            member,
            joints=tuple(group for group in groups if key in group.members),
            added_nodes=tuple(foot.node for foot in feet if foot.key == key),
        )
        for key, member in by_key.items()
    )


def _counted(given: Sequence[Joint], members: Mapping[str, Member]) -> list[Joint]:
    """Joints that use one seat share its pieces. A cap takes two beams' ends, and a main beam one from each side."""

    def room(joint: Joint, side: int) -> int:
        beam = joint.sides[1]
        takes_two = joint.spec.type == "beam_on_column" and beam.x in (0, members[beam.key].length)
        takes_two = not side and (takes_two or joint.spec.type == "secondary_beam")
        return members[joint.sides[side].key].quantity * (2 if takes_two else 1)

    users = Counter(seat for joint in given for seat in joint.seats)
    counted = []
    for joint in given:
        share = min(room(joint, side) // users[seat] for side, seat in enumerate(joint.seats))
        counted.append(
            joint if joint.in_a_frame else replace(joint, count=joint.spec.count or max(min(joint.count, share), 1))
        )
    used = Counter[Seat]()
    for joint in counted:
        used[joint.seats[0]] += joint.count
    for index, joint in enumerate(counted):
        seat = joint.seats[0]
        if joint.spec.type in ("beam_on_column", "secondary_beam") and not joint.in_a_frame:
            if used[seat] > 2 * members[seat.key].quantity:
                raise InputError(Text("More than two beams meet at one place."), joint_place(joint.spec.name))
            shares = joint.spec.type == "beam_on_column" and used[seat] > members[seat.key].quantity
            counted[index] = replace(joint, shares_its_head=shares)
    return counted


def _merged(joints: Iterable[Joint]) -> list[Joint]:
    """Like joints of one frame, or of several, are one joint that is made more times."""
    alike: dict[tuple[object, ...], Joint] = {}
    for joint in joints:
        likeness = joint.sides, joint.build_of(0), joint.build_of(1)
        known = alike.get(likeness)
        alike[likeness] = replace(known, count=known.count + joint.count) if known else joint
    return list(alike.values())


def _joins_the_same(first: Joint, second: Joint) -> bool:
    pairs = zip(sorted(first.sides), sorted(second.sides), strict=True)
    return all(one.key == other.key and abs(one.x - other.x) <= SAME_PLACE for one, other in pairs)


def _in_its_frame(joint: Joint, twin: Joint) -> Joint:
    """The frame says where the members meet, and whether a moment passes."""
    spec = joint.spec
    if joint.is_rigid != twin.is_rigid or (spec.type in SPLICES) != (twin.spec.type in SPLICES):
        cause = Text("The frame's node is rigid, and this joint is not.")
        raise InputError(
            cause if twin.is_rigid else Text("The frame has a hinge there, and this joint is rigid."), "type"
        )
    if spec.slope_deg and abs(abs(spec.slope_deg) - abs(twin.spec.slope_deg)) > 0.2:
        raise InputError(
            Text("The frame's slope there is %(slope)s°.", slope=round(twin.spec.slope_deg, 1)), "slope_deg"
        )
    changes: dict[str, object] = {"slope_deg": twin.spec.slope_deg}
    if isinstance(spec, MaySlip) and (spec.type != "knee" or joint.is_lapped_knee):
        if spec.slip is False:
            raise InputError(
                Text("A frame's moment joints may not slip, so this one must be a friction joint."), "slip"
            )
        changes["slip"] = True
    in_order = joint.sides[0].key == twin.sides[0].key and abs(joint.sides[0].x - twin.sides[0].x) <= SAME_PLACE
    sides = twin.sides if in_order else (twin.sides[1], twin.sides[0])
    rises = twin.rises_deg and (twin.rises_deg if in_order else (twin.rises_deg[1], twin.rises_deg[0]))
    if rises and spec.type != "end_plate":
        raise InputError(Text("Over a column, two rafters are spliced on end plates."), "type")
    return replace(twin, spec=spec.model_copy(update=changes), sides=sides, given=True, rises_deg=rises)


def _without_slip_in_a_column(joint: Joint, members: Mapping[str, Member]) -> Joint:
    """Slip would leave a column with a kink that no check takes."""
    spec = joint.spec
    if spec.type != "cover_splice" or all(members[side.key].role != "column" for side in joint.sides):
        return joint
    if isinstance(spec, MaySlip) and spec.slip is False:
        raise InputError(Text("A column's splice may not slip, so it must be a friction joint."), "slip")
    return replace(joint, spec=spec.model_copy(update={"slip": True}))


def _in_the_way(joint: Joint, other: Joint) -> bool:
    """Whether the two need different fittings at one place."""
    for side, seat in enumerate(joint.seats):
        for other_side, other_seat in enumerate(other.seats):
            if seat == other_seat and not _can_share(joint, side, other, other_side):
                return True
            uses = {seat.use, other_seat.use}
            is_over_a_prop = uses == {"end", "under"} and (joint.rises_deg or other.rises_deg)
            if (
                seat[:2] == other_seat[:2]
                and len(uses) == 2
                and uses != {"top face", "bottom face"}
                and not is_over_a_prop
            ):
                return True
    return False


def _can_share(joint: Joint, side: int, other: Joint, other_side: int) -> bool:
    if joint.spec.type == other.spec.type == "beam_on_column":
        is_level = joint.shares_its_head and other.shares_its_head and not side
        alike = joint.shares_its_head == other.shares_its_head and joint.build_of(side) == other.build_of(side)
        return side == other_side and (is_level or alike or not (side or joint.in_a_frame))
    if joint.spec.type == other.spec.type == "secondary_beam":
        return side == other_side
    if joint.spec.type == other.spec.type == "beam_to_column" and side == other_side == 1:
        return joint.build_of(1)[:4] == other.build_of(1)[:4]
    return joint.build_of(side) == other.build_of(other_side)


def _check_seats(given: Sequence[Joint]) -> None:
    for other in given[:-1]:
        if _in_the_way(given[-1], other):
            raise InputError(Text("Joint %(name)s needs other parts at the same place.", name=quoted(other.spec.name)))


def _has_a_node(member: Member, x: float) -> bool:
    return any(abs(node.x_mm - x) <= SAME_PLACE for node in member.spec.nodes)


def _has_room(joint: Joint, every: Sequence[Joint], feet: Sequence[Foot], members: Mapping[str, Member]) -> bool:
    """A given node or joint comes first, and a mark that stands in two ways at one place gets neither."""
    places = {(side.key, side.x) for side in joint.sides}
    if any(_has_a_node(members[key], x) for key, x in places) or any((f.key, f.node.x_mm) in places for f in feet):
        return False
    return not any(_in_the_way(joint, other) for other in every if other is not joint)


def _is_free(foot: Foot, feet: Sequence[Foot], joints: Sequence[Joint], member: Member) -> bool:
    place = foot.key, foot.node.x_mm
    rivals = [other for other in feet if (other.key, other.node.x_mm) == place]
    is_joined = any(side[:2] == place for joint in joints for side in joint.sides)
    return len(rivals) == 1 and not is_joined and not _has_a_node(member, foot.node.x_mm)


def _grouped(joints: Sequence[Joint]) -> list[tuple[Joint, ...]]:
    def seats(joint: Joint) -> list[Seat]:
        """A beam's foot is on the plate at its end."""
        return [seat._replace(use="end") if joint.shares_its_head else seat for seat in joint.seats]

    group_at: dict[Seat, list[int]] = {}
    for number, joint in enumerate(joints):
        touched = [group_at[seat] for seat in seats(joint) if seat in group_at]
        merged = sorted({number, *(other for group in touched for other in group)})
        group_at |= {seat: merged for other in merged for seat in seats(joints[other])}
    return [
        tuple(joints[number] for number in group) for group in sorted({tuple(group) for group in group_at.values()})
    ]
