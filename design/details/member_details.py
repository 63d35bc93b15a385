"""A member's openings and nodes together, and the shipping marks that they make of it."""

from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module
from itertools import chain, pairwise

import numpy as np

from design.checks import Gap
from design.details.builder import Builder
from design.details.butt_welds import butt_welds
from design.details.detail import Detail, LoadingNode, Node
from design.details.joints.side import JointSite
from design.details.member_joints import add_joint_sides, ends_of, impossible, joint_faults, side_fitting
from design.details.partial_loads import taken_as_dead
from design.details.site import Site
from design.details.sizing import Design, Task, design, designs
from design.details.slip import deflection_with_slip, sag_from_slip
from design.results import MemberResult
from gofro.core.i18n import Joined, Text
from orders.kinds import SITE_SPLICES
from orders.member import Member, feature_name, opening_size
from orders.node_rules import one_for_both_sides
from orders.parts.assembly import Fitting, ShippingMark
from orders.parts.beam import beam_bodies
from orders.parts.clashes import clashes
from orders.schema import NodeSpec, OpeningSpec
from orders.splices import added_splices

_STRETCH_STEPS = 60


def kind_name(feature: OpeningSpec | NodeSpec) -> str:
    return feature.type if isinstance(feature, NodeSpec) else feature.reinforcement


def kind_of(feature: OpeningSpec | NodeSpec) -> type[Detail]:
    package = "nodes" if isinstance(feature, NodeSpec) else "openings"
    kind: type[Detail] = import_module(f"design.details.{package}.{kind_name(feature)}").KIND
    return kind.variant(feature)


def _added_splices(member: Member, start: float, end: float) -> list[NodeSpec]:
    """For the member as it is made, from `start` to `end`, clear of its joints too."""
    spec = member.placed_spec
    if not member.joints:
        return added_splices(spec)
    taken = [*spec.nodes, *(NodeSpec(type="support", x_mm=x) for x in member.joined_at if 0 < x < member.length)]
    moved = {
        "nodes": [node.model_copy(update={"x_mm": node.x_mm - start}) for node in taken if start < node.x_mm < end],
        "openings": [opening.model_copy(update={"x_mm": opening.x_mm - start}) for opening in spec.openings],
    }
    added = added_splices(spec.model_copy(update={"length_mm": end - start, **moved}))
    return [node.model_copy(update={"x_mm": node.x_mm + start}) for node in added]


def add_details(result: MemberResult) -> None:
    """Size and check the openings, nodes and joints, with the splices that the member's length calls for."""
    member = result.member
    sides = add_joint_sides(result)
    start, end = ends_of(result, sides)
    added = _added_splices(member, start, end)
    nodes = [*one_for_both_sides(member.spec.nodes), *member.added_nodes, *added]
    splices = (node.x_mm for node in nodes if node.type in SITE_SPLICES and start <= node.x_mm <= end)
    result.mark_ends = joints = tuple(sorted({start, end, *splices}))
    features: list[OpeningSpec | NodeSpec] = [*member.spec.openings, *nodes]
    tasks = []
    for feature in features:
        name = feature_name(feature)
        if start <= feature.x_mm <= end:
            site = Site(member, result.basis, result.beam, feature, joints, result.loaded)
            tasks.append(Task(kind_of(feature), site, name))
        else:
            result.checks.append(impossible("clash", Text("%(detail)s runs off the end of the beam.", detail=name)))
    for sized in sorted([*sides, *designs(tasks)], key=lambda sized: sized.detail.site.x):
        name = sized.name
        result.details.append(sized)
        if member.loaded:
            result.checks += sized.checks
        elif _has_forces_of_its_own(sized.detail):
            result.checks += [check for check in sized.checks if not check.passed]
        result.assumptions += [Joined(": ", name, text) for text in sized.detail.notes()]
        result.warnings += [Joined(": ", name, warning) for warning in sized.detail.warnings()]
        result.assumptions += [Joined(": ", name, text) for text in sized.detail.assumptions()]
        result.not_checked += [replace(gap, text=Joined(": ", name, gap.text)) for gap in sized.detail.gaps()]
    result.warnings += [Text("Placed automatically: %(node)s.", node=feature_name(node)) for node in added]
    failed = {check.at for check in result.checks if not check.passed}
    if any(node.type == "end_plate" and feature_name(node) in failed for node in added):
        result.warnings.append(Text("An automatic splice fails. Give a welded or a cover-plate splice in its place."))
    _add_remarks_on_loads(result)
    _add_slip(result)
    if all(check.passed for check in result.checks) and (clash := first_clash(result)):
        result.checks.append(impossible("clash", clash))


def _has_forces_of_its_own(detail: Detail) -> bool:
    return isinstance(detail, Node) and bool(detail.spec.forces or detail.takes_full_resistance)


def _add_remarks_on_loads(result: MemberResult) -> None:
    for sized in result.details:
        site = sized.detail.site
        if not isinstance(sized.detail, LoadingNode) and not site.analysed and site.given.borrows:
            text = Text("Some combinations are not given here, so it takes the most that their other rows allow.")
            result.assumptions.append(Joined(": ", sized.name, text))
    beam = result.beam
    if beam and beam.combined and result.member.spec.openings and taken_as_dead(beam.combined.cases):
        text = Text("At openings, a load with no case and γf of 1.05 to 1.1 is taken as dead; the others may move.")
        result.assumptions.append(text)


def _add_slip(result: MemberResult) -> None:
    """Where bolts can slip in their holes, the beam deflects by that much more, unless its camber takes it up."""
    slipping = [sized for sized in result.details if sized.detail.slip_angle]
    beam, member = result.beam, result.member
    if not (beam and beam.combined):
        for sized in slipping:
            if member.frames:
                text = Text("Slip in its holes, which the frame's analysis leaves out. Make it a friction joint.")
                result.not_checked.append(Gap(Joined(": ", sized.name, text)))
            else:
                text = Text(
                    "Slip in its holes turns it by %(angle)s mm in a metre. Add that to the deflection or the camber.",
                    angle=round(1000 * sized.detail.slip_angle, 1),
                )
                result.warnings.append(Joined(": ", sized.name, text))
        return
    slip = sag_from_slip(beam.combined.layout, [(sized.detail.site.x, sized.detail.slip_angle) for sized in slipping])
    if slip.any():
        with_slip = deflection_with_slip(member, beam, slip)
        with_slip.advice = (
            None if with_slip.passed else Text("Give the beam a camber, or make the splice a friction joint.")
        )
        result.checks = [with_slip if check.id == "deflection" else check for check in result.checks]
        result.beam = replace(beam, extra_camber=beam.extra_camber + float(slip.max()))
        text = Text("Slip in the splices' holes adds up to %(slip)s mm of deflection.", slip=round(slip.max()))
        result.warnings.append(text)


def first_clash(result: MemberResult) -> Text | None:
    own = (clash for mark in shipping_marks(result) for clash in (*_overhangs(mark), *clashes(mark)))
    return next(chain(own, joint_faults(result)), None)


def _overhangs(mark: ShippingMark) -> Iterator[Text]:
    for fitting in mark.fittings:
        left, right = fitting.extent
        if mark.start < fitting.x < mark.end and (left < mark.start or right > mark.end):
            yield Text("%(detail)s runs off the end of the beam.", detail=fitting.name)


def shipping_marks(result: MemberResult) -> list[ShippingMark]:
    """The member's parts, at the sizes that `result` holds."""
    if not result.marks:
        member = result.member
        joints = result.mark_ends or (result.details[0].detail.site.joints if result.details else (0.0, member.length))
        for index, (start, end) in enumerate(pairwise(joints)):
            fittings = tuple(_fitting(sized, end) for sized in result.details if start <= sized.detail.site.x <= end)
            name = member.mark if len(joints) == 2 else f"{member.mark}/{index + 1}"
            beam = tuple(beam_bodies(member, start, end, fittings))
            welds = butt_welds(result, start, end, fittings)
            result.marks.append(ShippingMark(name, member, index, start, end, beam, fittings, welds))
    return result.marks


def _fitting(sized: Design, end: float) -> Fitting:
    site = sized.detail.site
    if isinstance(site, JointSite):
        fitting = side_fitting(sized)
        fitting.notes += sized.detail.notes()
        return fitting
    assert isinstance(site.spec, OpeningSpec | NodeSpec)
    fitting = Fitting(sized.name, kind_name(site.spec), site.x)
    second_half = site.x in site.joints and not site.at_an_end and site.x != end
    sized.detail.build(Builder(site, fitting, -1 if site.x == end else 1, first=not second_half))
    fitting.notes += sized.detail.notes()
    return fitting


def allowed_stretches(result: MemberResult, opening: OpeningSpec) -> list[tuple[float, float]]:
    """Where along the member this opening, if it were alone, would pass its own checks."""
    member, half = result.member, opening_size(opening)[0] / 2
    alone = replace(member, spec=member.spec.model_copy(update={"openings": []}))
    places = np.linspace(half, member.length - half, _STRETCH_STEPS + 1).round().tolist()

    def passes(x: float) -> bool:
        moved = opening.model_copy(update={"x_mm": x, "q_kn": opening.q_kn if x == opening.x_mm else None})
        site = Site(alone, result.basis, result.beam, moved, (0.0, member.length), result.loaded)
        return design(kind_of(moved), site, feature_name(moved)).passed

    varies = (
        result.beam or member.frames or not member.uniform or any(row.x_mm is not None for row in member.spec.forces)
    )
    passing = [passes(x) for x in places] if varies else [passes(places[0])] * len(places)
    edges = np.flatnonzero(np.diff([False, *passing, False])).reshape(-1, 2)
    return [(places[first], places[last - 1]) for first, last in edges.tolist()]
