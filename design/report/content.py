"""What a report says of a member: its inputs and its working. The page and the PDF both show this."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from catalog.codes import Basis
from catalog.profiles import WEB_SHAPES
from catalog.steels import Strength, grade_label
from design.details.titles import FIELD_TITLES
from design.results import Check, MemberResult
from gofro.core.formula import Floats, Term, let
from gofro.core.i18n import local_number, tr
from gofro.core.working import Step, steps
from orders.kinds import ROLES, SUPPORTS
from orders.member import Frame, Member, Steel, frames_of
from orders.schema import PointLoadSpec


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
    """Changes with any input: the strengths of an administrator's steels, a member's frame, and all that it holds."""

    def inputs(own: Iterable[Member]) -> list[object]:
        return [(member.spec.stored(), [s.mpa for s in _strengths(member, basis)]) for member in own]

    standing = [(frame.spec.stored(), inputs(frame.members.values())) for frame in (*frames_of(members), *frames)]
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
    return tr(
        "%(grade)s, %(value)s MPa (%(source)s)", grade=grade_label(steel.grade), value=strength.mpa, source=source
    )


def input_rows(result: MemberResult) -> list[tuple[str, str]]:
    member, spec, web = result.member, result.member.spec, result.member.section.web
    flange_strength, web_strength = _strengths(member, result.basis)
    lengths = " / ".join(local_number(length) for length in (member.lx, member.ly_top, member.ly_bottom))
    rows = [
        (tr("Role"), f"{ROLES[member.role]}, {tr('%(count)s pcs', count=member.quantity)}"),
        (tr("Profile"), member.section.label),
        (tr("Length, mm"), local_number(member.length)),
        (tr("lx / ly top / ly bottom, mm"), lengths),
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
            (str(WEB_SHAPES[web.shape]), "; ".join(f"{name} = {local_number(size)}" for name, size in sizes.items()))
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
    return rows + _beam_rows(result)


def _beam_rows(result: MemberResult) -> list[tuple[str, str]]:
    spec, beam = result.member.spec.beam, result.beam
    if not (spec and beam):
        return []
    rows = [(tr("Supports"), str(SUPPORTS[spec.supports]))]
    for load in spec.loads:
        if isinstance(load, PointLoadSpec):
            sizes = {"load": load.kn, "x": load.x_mm, "bearing": load.bearing_mm, "factor": load.gamma_f}
            rows.append(
                (tr("Point load"), tr("%(load)s kN at %(x)s mm, over %(bearing)s mm; γf = %(factor)s", **sizes))
            )
        else:
            rows.append((tr("Uniform load"), tr("%(load)s kN/m; γf = %(factor)s", load=load.kn_m, factor=load.gamma_f)))
    if spec.self_weight:
        rows.append((tr("Self-weight, kN/m"), local_number(beam.self_weight, 2)))
    rows.append((tr("Reactions, kN"), " / ".join(local_number(float(r) / 1e3, 1) for r in beam.design.reactions)))
    rows.append((tr("Suggested camber, mm"), local_number(beam.camber) if beam.camber else tr("none")))
    return rows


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


def size_text(value: object) -> str:
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    return local_number(value) if isinstance(value, int | float) else str(value).replace("x", "×")


def detail_rows(result: MemberResult) -> list[tuple[str, str]]:
    """Each opening's and node's sizes. Those that the order gave are starred."""
    return [
        (
            str(sized.name),
            "; ".join(
                f"{FIELD_TITLES[field]}: {size_text(value)}{'' if field in sized.chosen else '*'}"
                for field, value in sized.detail.sizes.items()
            ),
        )
        for sized in result.details
    ]
