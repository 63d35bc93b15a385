"""What is said of a member whatever the code: warnings, overrides, assumptions and gaps."""

from functools import lru_cache

import numpy as np

from catalog.steels import grade_warnings
from catalog.supply import length_warnings, profile_warnings
from design.beams.analysis import BeamAnalysis
from design.beams.loads import support_places
from design.results import Gap, MemberResult
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from orders.kinds import LOADING_NODES
from orders.member import Steel, feature_name

_profile_warnings = lru_cache(maxsize=1024)(profile_warnings)


def add_remarks(result: MemberResult) -> None:
    member, spec = result.member, result.member.spec
    result.warnings += _profile_warnings(member.section) + length_warnings(member.length)
    if not member.uniform:
        result.warnings.append(Text("A special build: it carries a surcharge and a longer lead time."))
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
    elif spec.beam and not (spec.beam.loads or any(node.type in LOADING_NODES for node in spec.nodes)):
        result.not_checked.append(Gap(Text("The member: it has no loads but its own weight.")))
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


def _add_beam_remarks(result: MemberResult, beam: BeamAnalysis) -> None:
    spec = result.member.spec
    ends = support_places(beam.loads.supports, spec.length_mm)
    has_end_rib = bool(spec.section and spec.section.end_rib_mm and result.basis.code == "sp16")
    for x in ends:
        # An end rib only bears: it holds neither a moment nor uplift.
        is_pinned = beam.loads.supports == "simple" or (beam.loads.supports == "propped" and x > 0)
        bears = has_end_rib and is_pinned and beam.design.reactions[x > 0] >= 0
        if not bears and not any(n.x_mm == x and n.type not in LOADING_NODES for n in spec.nodes):
            text = Text("The support at %(x)s mm: no end node is given.", x=float(x))
            result.not_checked.append(Gap(text, assumed=True))
    for node in spec.nodes:
        forces = node.forces
        if node.type == "support" and node.x_mm not in ends:
            text = Text("%(node)s: the beam's analysis has no support there.", node=feature_name(node))
            result.not_checked.append(Gap(text))
        elif node.type in LOADING_NODES and forces and (forces.n_kn or forces.mx_knm or forces.my_knm):
            text = Text("%(node)s: only its Q enters the beam's analysis.", node=feature_name(node))
            result.not_checked.append(Gap(text))
    if beam.loads.self_weight:
        text = Text("Self-weight is taken with γf = %(factor)s.", factor=beam.loads.self_weight_factor)
        result.assumptions.append(text)
    if spec.openings:
        result.assumptions.append(Text("The deflection that openings add is empirical."))
    _suggest_covers(result, beam)


def _suggest_covers(result: MemberResult, beam: BeamAnalysis) -> None:
    """Where shear fails, say over which stretches cover plates would mend it."""
    member = result.member
    worst = max((c.utilization for c in result.checks if c.id.startswith(("shear", "web_buckling"))), default=0)
    if not 1 < worst < np.inf or member.spec.web_covers or not member.uniform or member.section.web.shape == "flat":
        return
    shear = np.maximum(abs(beam.design.shear_start), abs(beam.design.shear_end))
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
