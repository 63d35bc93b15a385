"""What is said of a member whatever the code: warnings, overrides, assumptions and gaps."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from catalog.steels import grade_warnings
from catalog.supply import length_warnings, profile_warnings
from design.beams.analysis import BeamAnalysis, Combined
from design.beams.solver import Layout
from design.checks import Gap
from design.results import MemberResult
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from orders.combinations import LoadCase, is_eurocode, own_weight_factor, relieving_factor
from orders.kinds import LOADING_NODES
from orders.member import Steel, feature_name
from orders.schema import BeamSpec, BraceSpec, NodeSpec

_profile_warnings = lru_cache(maxsize=1024)(profile_warnings)
# The program that gave the forces has the deflections too, so approval asks no reason for this one.
_DEFLECTION_GAP = Gap(Text("Deflection: given forces do not show it."), assumed=True, waiver=False)


def add_remarks(result: MemberResult) -> None:
    member, spec = result.member, result.member.spec
    result.warnings += _profile_warnings(member.section) + length_warnings(member.length)
    if not member.uniform:
        result.warnings.append(Text("A special build: it carries a surcharge and a longer lead time."))
        if not result.loaded or any(loaded.forces.n.any() for loaded in result.loaded):
            result.assumptions.append(Text("For buckling, the whole member is taken as each of its sections in turn."))
    if spec.web_covers:
        result.assumptions.append(Text("Cover plates add shear area at the web's strength and buckling factor."))
    result.warnings += grade_warnings(member.flange_steel.grade, member.web_steel.grade)
    _warn_of_override(result, member.flange_steel, member.section.top.thickness)
    _warn_of_override(result, member.web_steel, member.section.web.thickness)
    if member.gamma_c > 1:
        result.warnings.append(Text("The service factor γc = %(value)s is above 1.", value=member.gamma_c))
    if spec.max_height_mm and max(section.height for section in member.extreme_sections()) > spec.max_height_mm:
        result.warnings.append(Text("The section is deeper than the limit of %(limit)s mm.", limit=spec.max_height_mm))
    if not member.loaded:
        result.not_checked.append(Gap(Text("The member: it has neither forces nor loads.")))
    elif spec.forces and not any(f.n_kn or f.mx_knm or f.my_knm or f.q_kn or f.local_kn for f in spec.forces):
        result.not_checked.append(Gap(Text("The member: all its forces are zero.")))
    elif spec.beam and not (
        spec.beam.loads
        or spec.beam.n_kn
        or any(spec.beam.end_moments_knm or ())
        or any(node.type in LOADING_NODES and node.forces for node in spec.nodes)
    ):
        result.not_checked.append(Gap(Text("The member: it has no loads but its own weight.")))
    if spec.forces:
        result.not_checked.append(_DEFLECTION_GAP)
    if result.loaded:
        _add_buckling_remarks(result)
    if result.beam:
        _add_beam_remarks(result, result.beam)


def _warn_of_override(result: MemberResult, steel: Steel, thickness: float) -> None:
    if steel.override is None:
        return
    part = Text("flange") if steel.use == "flange" else Text("web")
    try:
        own: float | str = steel.book.strength(steel.grade, thickness, steel.use, result.basis.code).mpa
    except InputError:
        own = "—"
    if own != steel.override:
        result.warnings.append(
            Text(
                "Override: the %(part)s is taken at %(value)s MPa; its grade gives %(own)s.",
                part=part,
                value=steel.override,
                own=own,
            )
        )


def _add_buckling_remarks(result: MemberResult) -> None:
    spec = result.member.spec
    result.assumptions.append(
        Text("Lateral buckling is computed with no restraint from sheeting, nor against warping at a support.")
    )
    if any(spacing and spacing < result.member.length for spacing in (spec.ly_mm, spec.ly_bottom_mm)):
        result.assumptions.append(
            Text("Only the spacing of the braces is given, so they are placed where they help least.")
        )


def add_combination_remarks(result: MemberResult, cases: Sequence[LoadCase]) -> None:
    if not is_eurocode(result.basis):
        return
    variable = [case for case in cases if case.kind != "dead"]
    if len({case.action for case in variable}) > 1 and any(case.psi_0 is None for case in variable):
        text = Text(
            "ψ0 is taken as 0.5 for snow (a site up to 1000 m), 0.6 for wind, 0.7 for live and 1 for long-term loads."
        )
        result.assumptions.append(text)
    if any(case.gamma_f < (1.35 if case.kind == "dead" else 1.5) for case in cases):
        result.warnings.append(Text("A load's factor is under EN 1990's: 1.35 for dead loads and 1.5 for the others."))


def _add_case_remarks(result: MemberResult, combined: Combined) -> None:
    add_combination_remarks(result, [case.as_load_case for case in combined.cases if case.kind])
    has_unlabelled = any(load.number for case in combined.cases if not case.kind for load in case.loads)
    if combined.has_opposed_loads and not has_unlabelled:
        result.assumptions.append(
            Text("The loads of nodes have no case, so they are left out where they would relieve.")
        )
    elif combined.has_opposed_loads:
        result.warnings.append(
            Text("Loads with no case act against each other, so each way is also checked alone. Give each its case.")
        )
    elif len(combined.layout.spans) > 1 and has_unlabelled:
        result.warnings.append(Text("Loads with no case act on all spans at once. Give a live load its case."))


def _add_support_gaps(result: MemberResult, beam: BeamAnalysis, layout: Layout) -> None:
    spec = result.member.spec
    has_end_rib = bool(spec.section and spec.section.end_rib_mm and result.basis.code == "sp16")
    for x, reactions in beam.loaded.reactions.items():
        is_end = x in (0, result.member.length)
        # An end rib only bears: it holds neither a moment nor uplift.
        is_pinned = x not in layout.fixed and not abs(beam.moment_at(x)) > 1
        if x in result.member.joined_at or (has_end_rib and is_end and is_pinned and reactions.min() >= 0):
            continue
        if not any(
            node.x_mm == x and node.type not in LOADING_NODES and (is_end or node.type == "support")
            for node in spec.nodes
        ):
            at_an_end = Text("The support at %(x)s mm: no end node is given.", x=float(x))
            inside = Text(
                "The support at %(x)s mm: no support node is given, so the web over it is not checked.", x=float(x)
            )
            result.not_checked.append(Gap(at_an_end if is_end else inside, assumed=True))


def _brings_more_than_q(node: NodeSpec, beam: BeamSpec) -> bool:
    """A cleat's N is small or across the beam. A gusset's is among the beam's forces once that has an N."""
    n_is_taken = node.type in ("purlin_cleat", "brace_cleat") or (node.type == "gusset" and beam.n_kn)
    is_square = node.type == "gusset" and BraceSpec.of(node).degrees == 90
    return any(f.mx_knm or f.my_knm or (f.n_kn and not (n_is_taken or is_square)) for f in node.own_forces)


def _add_beam_remarks(result: MemberResult, beam: BeamAnalysis) -> None:
    spec = result.member.spec
    assert spec.beam
    assert beam.combined
    ends = beam.combined.layout.supports
    _add_support_gaps(result, beam, beam.combined.layout)
    _add_case_remarks(result, beam.combined)
    for node in spec.nodes:
        if node.type == "support" and node.x_mm not in ends:
            text = Text("%(node)s: the beam's analysis has no support there.", node=feature_name(node))
            result.not_checked.append(Gap(text))
        elif node.type in LOADING_NODES and _brings_more_than_q(node, spec.beam):
            text = Text("%(node)s: only its Q enters the beam's analysis.", node=feature_name(node))
            result.not_checked.append(Gap(text))
    if beam.loads.self_weight:
        high = own_weight_factor(result.basis)
        low = relieving_factor(high, result.basis)
        result.assumptions.append(
            Text("Own weight takes γf = %(high)s, or %(low)s where it relieves.", high=high, low=low)
        )
    if len(ends) == 1:
        result.assumptions.append(Text("The cantilever's root is taken as fixed against warping and turning in plan."))
    if not (spec.beam.room_height_m or spec.beam.deflection_limit):
        result.assumptions.append(Text("The room's height is not given, so the deflection takes the stricter limits."))
    if beam.extra_camber and spec.camber_mm < beam.camber:
        text = Text(
            "The beam is lower than its optimum depth, so the factory asks for a camber of %(camber)s mm.",
            camber=beam.camber,
        )
        result.warnings.append(text)
    if spec.openings:
        result.assumptions.append(Text("The deflection that openings add is empirical."))
    _suggest_covers(result, beam)


def _suggest_covers(result: MemberResult, beam: BeamAnalysis) -> None:
    """Where shear fails, say over which stretches cover plates would mend it."""
    member = result.member
    worst = max((c.utilization for c in result.checks if c.id.startswith(("shear", "web_buckling"))), default=0)
    if not 1 < worst < np.inf or member.spec.web_covers or not member.uniform or member.section.web.shape == "flat":
        return
    shear = abs(beam.forces.q).max(axis=(0, 2))
    edges = np.flatnonzero(np.diff(np.concatenate([[0], shear * worst > shear.max(), [0]])))
    stretches = ", ".join(f"{np.floor(a):.0f}–{np.ceil(b):.0f}" for a, b in beam.stations[edges].reshape(-1, 2))
    thickness = max(3, int(np.ceil((worst - 1) * member.section.web.thickness / 2)))
    result.warnings.append(
        Text(
            "Cover plates %(thickness)s mm thick over %(stretches)s mm would carry the shear.",
            thickness=thickness,
            stretches=stretches,
        )
    )
