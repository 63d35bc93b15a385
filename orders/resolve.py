"""From a member's fields to a `Member`, with every rule that spans several fields."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations, pairwise

from catalog.codes import Basis, known_code
from catalog.marking import parse_mark
from catalog.profiles import Flange, Profile, Web
from catalog.steels import SteelBook
from catalog.supply import MAX_TAPERED_HEIGHT, broken_limit
from gofro.core.errors import InputError, Problems, at, quoted
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.frames.placing import as_its_frames_need, in_frames, schemes_of
from orders.joint_schema import JointSpec
from orders.joints.placing import with_joints
from orders.kinds import RECTANGULAR_OPENINGS
from orders.load_faults import beyond_the_end, check_braces, check_loads
from orders.member import Member, Order, Steel, feature_name, opening_size
from orders.node_rules import check_nodes, clash
from orders.schema import FrameSpec, MemberSpec, NodeSpec, OpeningSpec, OrderSpec, SectionSpec
from orders.validation import Place, member_place

# A flat-web girder's sizes; each group is given whole or not at all.
_GIRDER_FIELDS = (
    ("stiffener_spacing_mm", "stiffener_width_mm", "stiffener_mm"),
    ("end_rib_width_mm", "end_rib_mm"),
    ("weld_mm",),
)


def resolve_order(spec: OrderSpec, steels: SteelBook, place_of: Callable[[int], Place] = lambda index: ()) -> Order:
    """`place_of` gives a member's row, where the order came from a table."""
    with at("code"):
        known_code(spec.code)
    members = resolve_members(spec.members, spec.frames, spec.code, steels, place_of, spec.joints)
    return Order(spec.order, spec.customer, Basis(spec.code, spec.national_set), spec.language, members)


def resolve_members(
    specs: Sequence[MemberSpec],
    frames: Sequence[FrameSpec],
    code: str,
    steels: SteelBook,
    place_of: Callable[[int], Place] = lambda index: (),
    joints: Sequence[JointSpec] = (),
) -> tuple[Member, ...]:
    """Members with their frames and their joints."""
    schemes = schemes_of(frames, specs)
    problems, members, marks = Problems(), [], dict[str, str]()
    for index, member in enumerate(specs):
        with problems.at(*place_of(index), member_place(member.mark)):
            if fold(member.mark) in marks:
                raise InputError(Text("The mark repeats %(mark)s.", mark=quoted(marks[fold(member.mark)])))
            marks[fold(member.mark)] = member.mark
            placed = as_its_frames_need(member, schemes)
            resolved = resolve_member(placed, code, steels)
            members.append(resolved if placed is member else replace(resolved, spec=member))
    problems.raise_if_any()
    return with_joints(in_frames(members, schemes), joints)


def resolve_member(spec: MemberSpec, code: str, steels: SteelBook) -> Member:
    """A member that stands alone."""
    if spec.length_mm is None:
        raise InputError(Text("A value is required."), "length_mm")
    problems, profile = Problems(), None
    with problems.at("section" if spec.section else "profile"):
        profile = _profile(spec)
    with problems.at("flange_steel"):
        flange_steel = Steel(steels.grade(spec.flange_steel, "flange"), "flange", spec.flange_strength_mpa, steels)
        for flange in (profile.top, profile.bottom) if profile else ():
            flange_steel.strength(flange.thickness, code)
    with problems.at("web_steel"):
        web_steel = Steel(steels.grade(spec.web_steel, "web"), "web", spec.web_strength_mpa, steels)
        if profile:
            web_steel.strength(profile.web.thickness, code)
    check_loads(spec, problems)
    check_braces(spec, problems)
    _check_openings(spec, profile, problems)
    check_nodes(spec, problems)
    features: list[OpeningSpec | NodeSpec] = [*spec.openings, *spec.nodes]
    for feature in features:
        if feature.steel:
            with problems.at(feature_name(feature), "steel"):
                steels.grade(feature.steel, "flange")
    problems.raise_if_any()
    ly_top = spec.ly_mm or _longest_bay(spec.braces_mm, spec.length)
    ly_bottom = ly_top if spec.braces_bottom_mm is None else _longest_bay(spec.braces_bottom_mm, spec.length)
    member = Member(
        spec=spec,
        mark=spec.mark,
        role=spec.role,
        quantity=spec.quantity,
        length=spec.length,
        profile=profile,
        lx=spec.lx_mm or spec.length,
        ly_top=ly_top,
        ly_bottom=spec.ly_bottom_mm or ly_bottom,
        flange_steel=flange_steel,
        web_steel=web_steel,
        gamma_c=spec.gamma_c,
    )
    _check_special_build(member, code)
    return member


def _longest_bay(braces: Sequence[float] | None, length: float) -> float:
    return max(end - start for start, end in pairwise(sorted({0, *(braces or ()), length})))


def _profile(spec: MemberSpec) -> Profile | None:
    if spec.section and (spec.profile or spec.web_mm):
        raise InputError(Text("Give either a profile or a section, not both."))
    if spec.section:
        flange = Flange(spec.section.bf_mm, spec.section.tf_mm)
        return Profile(_web(spec.section), flange, flange)
    return parse_mark(spec.profile, spec.web_mm) if spec.profile else None


def _web(section: SectionSpec) -> Web:
    sizes = {"wave_mm": section.wave_mm, "depth_mm": section.depth_mm, "flat_mm": section.flat_mm}
    used = {"flat": 0, "sinusoidal": 2, "triangular": 2, "trapezoidal": 3}[section.web]
    for index, (name, size) in enumerate(sizes.items()):
        if index >= used and size is not None:
            raise InputError(Text("This shape of web has no such size."), name)
        if index < used and size is None and section.web != "sinusoidal":
            raise InputError(Text("A value is required."), name)
    for names in _GIRDER_FIELDS:
        absent = [name for name in names if getattr(section, name) is None]
        if section.web != "flat" and len(absent) < len(names):
            raise InputError(Text("This shape of web has no such size."), min(set(names) - set(absent)))
        if 0 < len(absent) < len(names):
            raise InputError(Text("A value is required."), absent[0])
    if section.web == "flat":
        return Web(section.hw_mm, section.tw_mm, "flat", wave=0, depth=0)
    usual = Web.of_the_line(section.hw_mm, section.tw_mm)
    wave, depth, flat = section.wave_mm or usual.wave, section.depth_mm or usual.depth, section.flat_mm or 0
    if flat >= wave / 2:
        raise InputError(Text("The flat must be shorter than half the wave."), "flat_mm")
    if depth + section.tw_mm >= section.bf_mm:
        raise InputError(Text("The wave is deeper than the flange is wide."), "depth_mm")
    return Web(section.hw_mm, section.tw_mm, section.web, wave, depth, flat)


def _opening_fault(opening: OpeningSpec, spec: MemberSpec, profile: Profile | None) -> Text | None:
    sides = opening.width_mm, opening.height_mm
    if opening.reinforcement in RECTANGULAR_OPENINGS:
        if opening.diameter_mm or None in sides:
            return Text("This kind of opening takes width_mm and height_mm, and no diameter_mm.")
    elif not opening.diameter_mm or any(sides):
        return Text("This kind of opening is round: it takes diameter_mm, and no width_mm or height_mm.")
    width, height = opening_size(opening)
    if not width / 2 < opening.x_mm < spec.length - width / 2:
        return beyond_the_end(spec)
    if profile:
        growth = (spec.hw_end_mm or profile.web.height) - profile.web.height
        web_height = profile.web.height + growth * opening.x_mm / spec.length
        if height + 2 * abs(opening.offset_mm) > web_height:
            return Text("It is higher than the web, which is %(height)s mm.", height=round(web_height))
    return None


def _check_openings(spec: MemberSpec, profile: Profile | None, problems: Problems) -> None:
    for opening in spec.openings:
        if fault := _opening_fault(opening, spec, profile):
            problems.add(fault, feature_name(opening))
        for node in spec.nodes:
            if abs(node.x_mm - opening.x_mm) < opening_size(opening)[0] / 2:
                problems.add(clash(feature_name(node), feature_name(opening)))
    for first, second in combinations(spec.openings, 2):
        if abs(first.x_mm - second.x_mm) < (opening_size(first)[0] + opening_size(second)[0]) / 2:
            problems.add(clash(feature_name(first), feature_name(second)))


def _check_special_build(member: Member, code: str) -> None:
    spec = member.spec
    if member.uniform and not spec.web_covers:
        return
    problems = Problems()
    for index, change in enumerate(spec.flange_changes):
        if not 0 < change.x_mm < spec.length:
            problems.add(beyond_the_end(spec), f"flange_changes[{index}].x_mm")
        if any(
            other.x_mm == change.x_mm and {other.flange, change.flange} != {"top", "bottom"}
            for other in spec.flange_changes[:index]
        ):
            problems.add(Text("It is given twice."), f"flange_changes[{index}]")
    for index, cover in enumerate(spec.web_covers):
        if not cover.from_mm < cover.to_mm <= spec.length:
            problems.add(Text("It must end after it starts, and within the member."), f"web_covers[{index}]")
        if any(other.from_mm < cover.to_mm and cover.from_mm < other.to_mm for other in spec.web_covers[:index]):
            problems.add(Text("It overlaps another cover plate."), f"web_covers[{index}]")
    problems.raise_if_any()
    for profile in member.extreme_sections() if member.profile else ():
        if profile.web.shape == "flat" and (member.taper or spec.web_covers or not profile.symmetric):
            raise InputError(Text("A flat-web girder may only change both flanges alike."), "section")
        if not spec.section and member.taper and profile.web.height > MAX_TAPERED_HEIGHT:
            raise InputError(Text("A tapered web is at most %(limit)s mm high.", limit=MAX_TAPERED_HEIGHT), "hw_end_mm")
        if not spec.section and (limit := broken_limit(profile)):
            raise InputError(limit, "hw_end_mm" if member.taper else "flange_changes")
        with at("flange_changes"):
            for flange in (profile.top, profile.bottom):
                member.flange_steel.strength(flange.thickness, code)
