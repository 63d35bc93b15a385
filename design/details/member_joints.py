"""A member's sides of its joints, and whether each joint can be put together."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from catalog.codes import Basis
from design.checks import Check, Gap, Ratio
from design.details.builder import Builder
from design.details.joints.side import JointSide, JointSite
from design.details.joints.sizing import DesignedGroup, designed
from design.details.joints.transfer import scheme_gaps
from design.details.sizing import Design
from design.details.titles import CHECK_TITLES
from design.results import MemberResult
from gofro.core.i18n import Joined, Text
from orders.joints.joint import joint_name
from orders.member import JointGroup
from orders.parts.assembled import AssembledJoint
from orders.parts.assembly import Fitting, ShippingMark
from orders.parts.beam import beam_bodies
from orders.parts.solids import Frame


def add_joint_sides(result: MemberResult) -> list[Design]:
    """Gives the member's own sides. What cannot be built fails if the order asks for it, and else is not checked."""
    key, sides = result.member.key, []
    for group in result.member.joints:
        found = designed(group, result.basis)
        sides += [sized for seat, sized in found.designs.items() if seat.key == key]
        for joint, reason in found.obstacles:
            name = joint_name(joint.spec.name)
            if key not in (side.key for side in joint.sides):
                continue
            if joint.given:
                result.checks.append(impossible("node_fit", reason, name))
            else:
                result.not_checked.append(Gap(Joined(": ", name, reason), assumed=True))
        for site in (site for site in found.family.sites if site.side.key == key):
            result.warnings += _unequal_counts(site)
            result.not_checked += _gaps(found, site)
            if not site.other.member.loaded:
                text = Text("%(joint)s: the other member has no forces.", joint=joint_name(site.joint.spec.name))
                result.not_checked.append(Gap(text, assumed=True))
    return sides


def _gaps(found: DesignedGroup, site: JointSite) -> Iterator[Gap]:
    name = joint_name(site.joint.spec.name)
    side = found.family.details(found.designs[site.seat].detail.sizes)[site.number]
    yield from (replace(gap, text=Joined(": ", name, gap.text)) for gap in scheme_gaps(side))
    # Mending the other side may change this one's plates and holes.
    if site.other.member.loaded and found.designs[site.seat].passed and not found.designs[site.other.seat].passed:
        yield Gap(Text("%(joint)s, whose other side fails in %(mark)s.", joint=name, mark=site.other.member.mark))


def _unequal_counts(site: JointSite) -> Iterator[Text]:
    """Each piece has this side once, so the joints that use it must be as many as the pieces."""
    used = sum(other.joint.count for other in site.family.sites if other.seat == site.seat)
    room = site.member.quantity * (
        2 if site.seat.use == "web" or (site.joint.shares_its_head and not site.index) else 1
    )
    if not site.joint.in_a_frame and used > room:
        text = Text(
            "%(joint)s: the order has too few pieces of %(mark)s for its joints.",
            joint=joint_name(site.joint.spec.name),
            mark=site.member.mark,
        )
        yield text
    elif not site.joint.in_a_frame and used < site.member.quantity:
        yield Text(
            "%(joint)s: %(left)s of the %(quantity)s pieces have no mate in this order.",
            joint=joint_name(site.joint.spec.name),
            left=site.member.quantity - used,
            quantity=site.member.quantity,
        )


def impossible(check_id: str, reason: Text, where: Text | None = None) -> Check:
    return Check(check_id, CHECK_TITLES[check_id], "—", math.inf, 1, 0, "", "—", lambda: Ratio(1, 0), where, reason)


def ends_of(result: MemberResult, sides: list[Design]) -> tuple[float, float]:
    """Where the member really starts and ends: a frame's joints trim it, or carry it past its nodes."""
    sites = [sized.detail.site for sized in sides]
    places = {site.side.x: site.x for site in sites if isinstance(site, JointSite) and site.seat.use == "end"}
    lone = {site.side.x: site.x for site in sites if isinstance(site, JointSite) and site.seat.use == "under"}
    start, end = ((lone | places).get(x, x) for x in (0.0, result.member.length))
    return start, end


def joint_faults(result: MemberResult) -> Iterator[Text]:
    for group in result.member.joints:
        yield from (fault for keys, fault in _faults(group, result.basis) if result.member.key in keys)


@lru_cache(maxsize=64)
def _faults(group: JointGroup, basis: Basis) -> list[tuple[set[str], Text]]:
    found = designed(group, basis)
    marks = {seat: _stub(sized) for seat, sized in found.designs.items()}
    faults: list[tuple[set[str], Text]] = []
    for site in found.family.sites[::2]:
        first, second = marks[site.seat], marks[site.other.seat]
        joint = assembled(found, site, (first, second), (first.fittings[0], second.fittings[0]))
        if fault := next(joint.faults(), None):
            faults.append(({side.key for side in site.joint.sides}, Joined(": ", joint_name(joint.name), fault)))
    return faults


def assembled(
    found: DesignedGroup, site: JointSite, marks: tuple[ShippingMark, ShippingMark], fittings: tuple[Fitting, Fitting]
) -> AssembledJoint:
    """`site` is the joint's first side."""

    def frame(own: JointSite, fitting: Fitting) -> Frame:
        built = found.designs[own.seat].detail
        assert isinstance(built, JointSide)
        assert fitting.joint
        return built.frame_for(own, fitting.joint.frame)

    frames = frame(site, fittings[0]), frame(site.other, fittings[1])
    return AssembledJoint(site.joint.spec.name, site.joint.spec.type, site.joint.count, marks, fittings, frames)


def side_fitting(sized: Design) -> Fitting:
    side = sized.detail
    assert isinstance(side, JointSide)
    fitting = Fitting(sized.name, side.LIKE, side.site.x)
    side.build(Builder(side.site, fitting, side.site.direction, first=True))
    return fitting


def _stub(sized: Design) -> ShippingMark:
    """The member with this one fitting on it."""
    site, fitting = sized.detail.site, side_fitting(sized)
    assert isinstance(site, JointSite)
    member = site.member
    start, end = (site.x if site.side.x == x else x for x in (0.0, member.length))
    return ShippingMark(
        member.mark, member, 0, start, end, tuple(beam_bodies(member, start, end, [fitting])), (fitting,), ()
    )
