"""A member's openings and nodes together, and the shipping marks that they make of it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module
from itertools import pairwise

import numpy as np

from design.details.builder import Builder
from design.details.butt_welds import butt_welds
from design.details.detail import Detail
from design.details.site import Site
from design.details.sizing import Design, design
from design.details.titles import CHECK_TITLES
from design.results import Check, Gap, MemberResult, Ratio
from gofro.core.i18n import Joined, Text
from orders.kinds import SITE_SPLICES
from orders.member import feature_name, opening_size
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


def _joints(length: float, nodes: list[NodeSpec]) -> tuple[float, ...]:
    return tuple(sorted({0.0, length, *(node.x_mm for node in nodes if node.type in SITE_SPLICES)}))


def add_details(result: MemberResult) -> None:
    """Size and check the openings and nodes, with the splices that the member's length calls for."""
    member = result.member
    added = added_splices(member.placed_spec)
    nodes = [*member.spec.nodes, *added]
    joints = _joints(member.length, nodes)
    features: list[OpeningSpec | NodeSpec] = [*member.spec.openings, *nodes]
    for feature in sorted(features, key=lambda feature: feature.x_mm):
        name = feature_name(feature)
        sized = design(kind_of(feature), Site(member, result.basis, result.beam, feature, joints, result.loaded), name)
        result.details.append(sized)
        if member.loaded:
            result.checks += sized.checks
        result.warnings += [Joined(": ", name, warning) for warning in sized.detail.warnings()]
        result.assumptions += [Joined(": ", name, text) for text in sized.detail.assumptions()]
        result.not_checked += [Gap(Joined(": ", name, gap.text), gap.assumed) for gap in sized.detail.gaps()]
    result.warnings += [Text("Placed automatically: %(node)s.", node=feature_name(node)) for node in added]
    if all(check.passed for check in result.checks) and (clash := first_clash(result)):
        result.checks.append(
            Check("clash", CHECK_TITLES["clash"], "—", math.inf, 1, 0, "", "—", lambda: Ratio(1, 0), reason=clash)
        )


def first_clash(result: MemberResult) -> Text | None:
    marks = shipping_marks(result)
    return next((clash for mark in marks for clash in (*_overhangs(mark), *clashes(mark))), None)


def _overhangs(mark: ShippingMark) -> Iterator[Text]:
    for fitting in mark.fittings:
        left, right = fitting.extent
        if mark.start < fitting.x < mark.end and (left < mark.start or right > mark.end):
            yield Text("%(detail)s runs off the end of the beam.", detail=fitting.name)


def shipping_marks(result: MemberResult) -> list[ShippingMark]:
    """The member's parts, at the sizes that `result` holds."""
    if not result.marks:
        member = result.member
        joints = result.details[0].detail.site.joints if result.details else (0.0, member.length)
        for index, (start, end) in enumerate(pairwise(joints)):
            fittings = tuple(_fitting(sized, end) for sized in result.details if start <= sized.detail.site.x <= end)
            name = member.mark if len(joints) == 2 else f"{member.mark}/{index + 1}"
            beam = tuple(beam_bodies(member, start, end, fittings))
            welds = butt_welds(result, start, end, fittings)
            result.marks.append(ShippingMark(name, member, index, start, end, beam, fittings, welds))
    return result.marks


def _fitting(sized: Design, end: float) -> Fitting:
    site = sized.detail.site
    assert isinstance(site.spec, OpeningSpec | NodeSpec)
    fitting = Fitting(sized.name, kind_name(site.spec), site.x)
    second_half = site.x in site.joints and not site.at_an_end and site.x != end
    sized.detail.build(Builder(site, fitting, -1 if site.x == end else 1, first=not second_half))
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

    varies = result.beam or member.frames or not member.uniform
    passing = [passes(x) for x in places] if varies else [passes(places[0])] * len(places)
    edges = np.flatnonzero(np.diff([False, *passing, False])).reshape(-1, 2)
    return [(places[first], places[last - 1]) for first, last in edges.tolist()]
