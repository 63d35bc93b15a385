"""An order's joints, put together from its members' shipping marks."""

from collections.abc import Iterator, Sequence

from design.details.joints.side import JointSite
from design.details.joints.sizing import DesignedGroup, designed
from design.details.member_details import shipping_marks
from design.details.member_joints import assembled
from design.results import MemberResult
from orders.parts.assembled import AssembledJoint
from orders.parts.assembly import Fitting, ShippingMark


def assembled_joints(results: Sequence[MemberResult]) -> Iterator[AssembledJoint]:
    """Each joint once, of those whose two members are both among `results`."""
    by_key = {result.member.key: result for result in results}
    seen = set()
    for result in results:
        for group in result.member.joints:
            found = designed(group, result.basis)
            for site in found.family.sites[::2]:
                name = site.joint.spec.name
                if name not in seen and all(side.key in by_key for side in site.joint.sides):
                    seen.add(name)
                    first, second = (_built(found, own, by_key[own.side.key]) for own in (site, site.other))
                    yield assembled(found, site, (first[0], second[0]), (first[1], second[1]))


def _built(found: DesignedGroup, site: JointSite, result: MemberResult) -> tuple[ShippingMark, Fitting]:
    sized = found.designs[site.seat]
    return next(
        (mark, fitting)
        for mark in shipping_marks(result)
        for fitting in mark.fittings
        if fitting.joint and (fitting.name, fitting.x) == (sized.name, sized.detail.site.x)
    )
