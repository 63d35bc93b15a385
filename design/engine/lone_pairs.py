"""Lone nodes that look like the two sides of one joint. Each is sized by itself, so their holes need not meet."""

from collections.abc import Sequence

from design.results import MemberResult
from gofro.core.i18n import Text
from orders.member import Member, feature_name
from orders.schema import NodeSpec

_MATING = ("knee", "end_plate", "cover_splice", "welded_splice")


def warn_of_lone_pairs(results: Sequence[MemberResult]) -> None:
    alike: dict[tuple[object, ...], list[tuple[MemberResult, NodeSpec]]] = {}
    for result in results:
        member = result.member
        for node in member.spec.nodes:
            if node.type in _MATING and node.x_mm in (0, member.length):
                height = None if node.type == "knee" else round(member.section_at(node.x_mm).web.height, -1)
                alike.setdefault((node.type, height), []).append((result, node))
    for lone in alike.values():
        for result, node in lone:
            mate = next(
                (other.member for other, own in lone if _may_meet(result.member, node, other.member, own)), None
            )
            if mate:
                text = Text(
                    "%(node)s looks like one side of a joint with %(mark)s. "
                    "Each is sized alone, so their holes may not meet: give them as a joint.",
                    node=feature_name(node),
                    mark=mate.mark,
                )
                result.warnings.append(text)


def _may_meet(member: Member, node: NodeSpec, other: Member, other_node: NodeSpec) -> bool:
    if node.type == "knee":
        return member.role != other.role
    same_slope = abs(abs(node.slope_deg or 0) - abs(other_node.slope_deg or 0)) < 0.5
    # Like rafters meet at a ridge, where both would supply the bolts.
    is_a_ridge = bool(node.slope_deg) and member.quantity > 1
    return same_slope and member.role == other.role and (member.mark != other.mark or is_a_ridge)
