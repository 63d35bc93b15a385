"""What a report says of a member: its inputs and its working. The page and the PDF both show this."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from catalog.codes import Basis
from catalog.profiles import WEB_SHAPES, Profile
from catalog.steels import Strength, grade_label
from design.analysis.bracing import own_reach
from design.beams.analysis import shear_stiffness
from design.codes import code_named
from design.report.blocks import listed
from design.report.like_details import size_text, sizes_text
from design.results import Check, MemberResult
from gofro.core.formula import Floats, Term, let
from gofro.core.i18n import Text, local_number, tr
from gofro.core.working import Step, steps
from orders.kinds import ROLES, SUPPORTS
from orders.member import Frame, Member, Steel, frames_of

__all__ = ["Worked", "detail_rows", "fingerprint", "force_rows", "input_rows", "size_text", "working"]

SECTION_SIZES = {
    "hw_mm": Text("Web height"),
    "tw_mm": Text("Web thickness"),
    "bf_mm": Text("Flange width"),
    "tf_mm": Text("Flange thickness"),
    "wave_mm": Text("Wave length"),
    "depth_mm": Text("Depth of the wave"),
    "flat_mm": Text("Flat of a trapezoid, mm"),
    "stiffener_spacing_mm": Text("Spacing of stiffeners"),
    "stiffener_width_mm": Text("Stiffener width, mm"),
    "stiffener_mm": Text("Stiffener, mm"),
    "end_rib_width_mm": Text("End rib width, mm"),
    "end_rib_mm": Text("End rib, mm"),
    "weld_mm": Text("Fillet leg, mm"),
}


@dataclass(frozen=True)
class Worked:
    check: Check
    steps: list[Step]


def _named(symbol: str, side: Floats, unit: str) -> Floats:
    """A demand or a capacity gets a line of its own, unless it has one already."""
    return let(symbol, side, unit) if isinstance(side, Term) and side.operation not in ("let", "given") else side


def working(checks: Sequence[Check]) -> list[Worked]:
    """A value that an earlier check worked out for the same combination is not repeated."""
    shown: dict[int, Term] = {}
    worked = []
    for check in checks:
        demand, capacity, unit = check.trace()
        with np.errstate(all="ignore"):
            is_plain_one = not isinstance(capacity, Term) and capacity == 1
            ratio = demand if is_plain_one else np.divide(_named("S", demand, unit), _named("S_u", capacity, unit))
        utilization = let("u", ratio)
        worked.append(Worked(check, steps(utilization, shown)))
    return worked


def fingerprint(members: Sequence[Member], basis: Basis, frames: Sequence[Frame] = ()) -> str:
    """Changes with any input: an administrator's steels, and a member's frames and joints with all that they hold."""

    def inputs(own: Iterable[Member]) -> list[object]:
        return [(member.spec.stored(), [s.mpa for s in _strengths(member, basis)]) for member in own]

    groups = {group.joints[0].spec.name: group for member in members for group in member.joints}.values()
    frames = [*frames_of(members), *frames, *(frame for group in groups for frame in group.frames)]
    standing: list[object] = [(frame.spec.stored(), inputs(frame.members.values())) for frame in frames]
    standing += [([joint.spec.stored() for joint in one.joints], inputs(one.members.values())) for one in groups]
    described = json.dumps([basis.code, basis.national_set, inputs(members), *standing], sort_keys=True)
    return hashlib.sha256(described.encode()).hexdigest()[:16]


def _strengths(member: Member, basis: Basis) -> list[Strength]:
    if not member.profile:
        return []
    plates = ((member.flange_steel, member.profile.top.thickness), (member.web_steel, member.profile.web.thickness))
    return [steel.strength(thickness, basis.code) for steel, thickness in plates]


def _steel(steel: Steel, strength: Strength) -> str:
    source = strength.row.source if strength.row else tr("set in the order")
    if strength.row and strength.row.status != "two sources" and strength.row.table == "sp16":
        source += f"; {tr('one transcription')}"
    grade = str(grade_label(steel.grade))
    if f" {local_number(strength.mpa)} " in grade:  # The standard web steel is named by its strength.
        return f"{grade} ({source})"
    return tr("%(grade)s, %(value)s MPa (%(source)s)", grade=grade, value=strength.mpa, source=source)


def input_rows(result: MemberResult) -> list[tuple[str, str]]:
    member, spec, web = result.member, result.member.spec, result.member.section.web
    flange_strength, web_strength = _strengths(member, result.basis)
    rows = [
        (tr("Role"), f"{ROLES[member.role]}, {tr('%(count)s pcs', count=member.quantity)}"),
        (tr("Profile"), member.section.label),
        (tr("Section properties") if member.uniform else tr("Section at the left end"), _properties(member.section)),
        (tr("Length, mm"), local_number(member.length)),
        (tr("Flange steel"), _steel(member.flange_steel, flange_strength)),
        (tr("Web steel"), _steel(member.web_steel, web_strength)),
    ]
    if result.basis.code == "en1993":
        factors = result.basis.factors
        rows.append(("γM0 / γM1 / γM2", " / ".join(map(local_number, (factors.m0, factors.m1, factors.m2)))))
    else:
        rows.append(("γc", local_number(member.gamma_c)))
    if spec.section:
        sizes = spec.section.model_dump(exclude_none=True, exclude={"web"})
        rows.append(
            (
                str(WEB_SHAPES[web.shape]),
                "; ".join(f"{SECTION_SIZES[name]}: {local_number(size)}" for name, size in sizes.items()),
            )
        )
    if spec.hw_end_mm:
        rows.append((tr("Web height at the far end, mm"), local_number(spec.hw_end_mm)))
    sides = {"both": tr("Both flanges"), "top": tr("Top flange"), "bottom": tr("Bottom flange")}
    for change in spec.flange_changes:
        rows.append(
            (
                sides[change.flange],
                tr("%(size)s from %(x)s mm", size=f"{change.bf_mm:g}×{change.tf_mm:g}", x=change.x_mm),
            )
        )
    for cover in spec.web_covers:
        sizes = {"thickness": cover.thickness_mm, "start": cover.from_mm, "end": cover.to_mm}
        rows.append((tr("Web cover plates"), tr("2 × %(thickness)s mm, from %(start)s to %(end)s mm", **sizes)))
    if result.flange_class:
        rows.append((tr("Class of the flange"), str(result.flange_class)))
    return rows + _bracing_rows(result) + _beam_rows(result)


def _bracing_rows(result: MemberResult) -> list[tuple[str, str]]:
    member = result.member
    if not result.loaded:
        lengths = " / ".join(local_number(length) for length in (member.lx, member.ly_top, member.ly_bottom))
        return [(tr("lx / ly top / ly bottom, mm"), lengths)]
    rows = [(tr("lx, mm"), local_number(member.lx))] if member.spec.lx_mm or member.spec.forces else []
    for title, top in ((tr("Braces of the top flange"), True), (tr("Braces of the bottom flange"), False)):
        reach = own_reach(member, top=top)
        if reach.places:
            rows.append((title, tr("x = %(x)s mm", x=listed(reach.places))))
        elif reach.spacing < np.inf:
            rows.append((title, tr("at most %(spacing)s mm apart", spacing=float(reach.spacing))))
        else:
            rows.append((title, tr("no intermediate braces")))
    return rows


def _beam_rows(result: MemberResult) -> list[tuple[str, str]]:
    spec, beam = result.member.spec.beam, result.beam
    rows = [(tr("Camber, mm"), local_number(camber))] if (camber := result.member.spec.camber_mm) else []
    if spec and beam:
        pinned = tr("Pinned, at %(x)s mm", x=listed(sorted(spec.supports_mm or ())))
        rows.insert(0, (tr("Supports"), pinned if spec.supports_mm else str(SUPPORTS[spec.supports])))
        modulus, section = code_named(result.basis.code).corrugated.ELASTIC_MODULUS, result.member.section
        stiffness = tr(
            "E·Ix = %(bending)s kN·m², GA = %(shear)s kN",
            bending=local_number(modulus * section.geometry.ix / 1e9, 0),
            shear=local_number(shear_stiffness(section) / 1e3, 0),
        )
        rows.append((tr("Stiffness") if result.member.uniform else tr("Stiffness at the left end"), stiffness))
        if spec.room_height_m:
            rows.append((tr("Height of the room, m"), local_number(spec.room_height_m)))
        if beam.camber:
            rows.append((tr("Suggested camber, mm"), local_number(beam.camber)))
    return rows


def _properties(profile: Profile) -> str:
    geometry = profile.geometry
    return tr(
        "A = %(area)s cm², Ix = %(inertia)s cm⁴, Wx = %(modulus)s cm³",
        area=local_number(geometry.area / 1e2, 1),
        inertia=local_number(geometry.ix / 1e4, 0),
        modulus=local_number(geometry.wx / 1e3, 0),
    ).replace(" = ", "\u00a0=\u00a0")


def force_rows(member: Member) -> list[list[str]]:
    """With the headings first."""
    forces = member.spec.forces
    columns = {"n_kn": tr("N, kN"), "mx_knm": tr("Mx, kN·m"), "my_knm": tr("My, kN·m"), "q_kn": tr("Q, kN")}
    optional = {"x_mm": tr("x, mm"), "local_kn": tr("F, kN"), "bearing_mm": tr("Bearing length, mm")}
    columns |= {key: title for key, title in optional.items() if any(getattr(row, key) for row in forces)}
    rows = [
        [
            row.name or str(number),
            *("—" if (v := getattr(row, key)) is None else local_number(round(v, 2)) for key in columns),
        ]
        for number, row in enumerate(forces, start=1)
    ]
    return [[tr("Combination"), *columns.values()], *rows] if rows else []


def detail_rows(result: MemberResult) -> list[tuple[str, str]]:
    """Each opening's and node's sizes. Those that the order gave are starred."""
    return [(str(sized.name), sizes_text(sized)) for sized in result.details]
