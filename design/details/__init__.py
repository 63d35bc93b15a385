"""Openings and nodes."""

from design.results import Gap, MemberResult
from orders.member import feature_name
from orders.splices import added_splices


def check_details(result: MemberResult) -> None:
    spec = result.member.spec
    for feature in (*spec.openings, *spec.nodes):
        result.not_checked.append(Gap(feature_name(feature)))
    for splice in added_splices(spec):
        result.not_checked.append(Gap(feature_name(splice), assumed=splice.type == "shop_splice"))
