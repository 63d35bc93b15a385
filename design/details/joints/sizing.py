"""Sizes the joints of one group together, for all of their sides."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from importlib import import_module
from typing import Any

import numpy as np

from catalog.codes import Basis
from design.beams.analysis import analyse
from design.checks import worst_of_each
from design.codes import code_named
from design.details.detail import Demand, Options
from design.details.joints.side import Family, JointKind, JointSite, Sizes
from design.details.site import Site
from design.details.sizing import Design, Sizer, checks_of
from design.frames.analysis import analysis_of
from design.frames.bars import loaded_bar
from gofro.core.errors import InputError, at
from gofro.core.i18n import Text
from orders.joints.joint import SPLICES, Joint, Seat, joint_name, joint_place
from orders.member import JointGroup, Member
from orders.schema import NodeSpec

_NOT_SIZES = {"name", "type", "sides", "count", "slope_deg", "forces"}


@dataclass(frozen=True)
class DesignedGroup:
    """A design for each seat; and the joints that cannot be built, each with the reason."""

    family: Family
    designs: dict[Seat, Design]
    obstacles: Sequence[tuple[Joint, Text]]


def kind_of_joint(joint: Joint) -> JointKind:
    kind: JointKind = import_module(f"design.details.joints.{joint.spec.type}").KIND
    return kind


@lru_cache(maxsize=64)
def designed(group: JointGroup, basis: Basis) -> DesignedGroup:
    obstacles, joints = [], []
    for joint in group.joints:
        with at(joint_place(joint.spec.name)):
            reason = kind_of_joint(joint).obstacle(joint, group.pair(joint))
        if reason:
            obstacles.append((joint, reason))
        else:
            joints.append(joint)
    if not joints:
        return DesignedGroup(Family(), {}, obstacles)
    loaded = {key: _loaded(group.member(key), basis) for key in group.members}
    with at(joint_place(joints[0].spec.name)), np.errstate(all="ignore"):
        family = _family(joints, loaded, {})
        options, given = _options(family), _given(joints)
        fixed = {field: given[field] for field in options if field in given}
        _refuse_unused(family, given, options)
        free = {field: values for field, values in options.items() if field not in fixed}

        def demands(sizes: Sizes) -> Iterator[Demand]:
            return (demand for side in family.details(sizes) for demand in side.demands())

        found = Sizer(demands, fixed, free).run()
        sizes = {field: found[field] for field in options}
        family = _family(joints, loaded, sizes)
        return DesignedGroup(family, _designs(family, sizes, set(fixed)), obstacles)


def _loaded(member: Member, basis: Basis) -> Site:
    """A site anywhere on the member, with its analysis."""
    modulus = code_named(basis.code).corrugated.ELASTIC_MODULUS
    beam = analyse(member, modulus, basis) if member.spec.beam else None
    bars = [
        loaded_bar(analysis_of(frame, basis), number)
        for frame in member.frames
        for number, bar in enumerate(frame.scheme.bars)
        if bar.key == member.key
    ]
    return Site(member, basis, beam, NodeSpec(type="end_plate", x_mm=0), (0.0, member.length), bars)


def _family(joints: Sequence[Joint], loaded: dict[str, Site], sizes: Sizes) -> Family:
    family = Family()
    for joint in joints:
        kind = kind_of_joint(joint)
        first, second = (loaded[side.key] for side in joint.sides)
        places = kind.places(joint, (first.member, second.member), sizes)
        shared = {name: value for name, value in joint.spec if name in NodeSpec.model_fields and name not in _NOT_SIZES}
        for index, (site, side_kind, place) in enumerate(zip((first, second), kind.sides(joint), places, strict=True)):
            forces = joint.spec.forces if index or joint.spec.type in SPLICES else None
            at_node = NodeSpec.model_construct(type=side_kind.LIKE, x_mm=joint.sides[index].x, forces=forces, **shared)
            family.sites.append(
                JointSite(
                    member=site.member,
                    basis=site.basis,
                    beam=site.beam,
                    spec=at_node.model_copy(update={"x_mm": place.x, "slope_deg": place.slope_deg}),
                    joints=(min(0.0, place.x), max(site.member.length, place.x)),
                    in_frames=site.in_frames,
                    joint=joint,
                    index=index,
                    kind=side_kind,
                    at_node=replace(site, spec=at_node),
                    family=family,
                    number=len(family.sites),
                )
            )
    return family


def _options(family: Family) -> Options:
    """The values that suit every side; where none does, those of the side that asks most."""
    options: Options = {}
    for side in reversed(family.details({})):
        for field, values in side.options().items():
            known = options.get(field, values)
            options[field] = [value for value in known if value in values] or (
                known if known[0] > values[0] else values
            )
    return options


def _given(joints: Sequence[Joint]) -> dict[str, Any]:
    given: dict[str, Any] = {}
    for joint in joints:
        for field, value in joint.spec.model_dump(exclude_defaults=True, exclude=_NOT_SIZES).items():
            if given.setdefault(field, value) != value:
                cause = Text("Joint %(name)s shares parts with it, and gives another value.", name=joint.spec.name)
                raise InputError(cause, field)
    return given


def _refuse_unused(family: Family, given: dict[str, Any], options: Options) -> None:
    known = {*options, "steel", "rigid", *(field for site in family.sites for field in site.kind.INPUTS)}
    if unused := sorted(set(given) - known):
        raise InputError(Text("This build of the joint has no such field."), unused[0])


def _designs(family: Family, sizes: Sizes, fixed: set[str]) -> dict[Seat, Design]:
    """A seat that several joints share is built once, and has each check at its worst."""
    designs: dict[Seat, Design] = {}
    for side in family.details(sizes):
        seat, name = side.site.seat, joint_name(side.site.joint.spec.name)
        first = designs.get(seat) or Design(name, side, [], frozenset(sizes) - fixed)
        designs[seat] = replace(first, checks=worst_of_each([*first.checks, *checks_of(side, first.name, fixed)]))
    return designs
