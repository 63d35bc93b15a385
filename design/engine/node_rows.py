"""What a member's nodes bring into it by their own forces, as further rows for its own checks."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from design.details.site import Site
from design.engine.rows import Rows, rows_of
from design.results import MemberResult
from gofro.core.i18n import Joined, Text
from orders.joints.joint import SPLICES, joint_name
from orders.kinds import LOADING_NODES
from orders.member import Member, feature_name
from orders.schema import BraceSpec, CombinationSpec, DetailSpec, ForcesSpec, NodeSpec

_ROUNDING = 1 + 1e-9


def node_rows(result: MemberResult, code: str) -> Iterator[Rows]:
    """Those that none of the member's own combinations at the same place already exceeds."""
    member, rows = result.member, []
    for title, node in _with_own_forces(member):
        site = Site(member, result.basis, result.beam, DetailSpec(x_mm=node.x_mm), (0, member.length), result.loaded)
        for forces in node.own_forces:
            name = Joined(", ", title, forces.name) if forces.name else title
            for values in _brought_in(member, node, forces):
                row = CombinationSpec.model_construct(None, name=name, x_mm=node.x_mm, **values)
                rows += [row] if is_more(row, site) else []
    if rows:
        yield rows_of(replace(member, spec=member.spec.model_copy(update={"forces": rows})), code, None)


def _with_own_forces(member: Member) -> Iterator[tuple[Text, NodeSpec]]:
    """A joint's forces are those of its second side, and of both sides of a splice."""
    yield from ((feature_name(node), node) for node in member.spec.nodes if node.forces)
    for joint in (joint for group in member.joints for joint in group.joints if joint.spec.forces):
        for side in joint.sides if joint.spec.type in SPLICES else joint.sides[1:]:
            if side.key == member.key:
                node = NodeSpec.model_construct(type="support", x_mm=side.x, forces=joint.spec.forces)
                yield joint_name(joint.spec.name), node


def _brought_in(member: Member, node: NodeSpec, forces: ForcesSpec) -> Iterator[dict[str, float]]:
    """The least that the member must carry beside the node. Inside the span, either side may take half."""
    share = 1 if node.x_mm in (0, member.length) else 0.5
    if node.type not in LOADING_NODES:
        shear = forces.q_kn * (share if node.type == "support" else 1)
        yield {"n_kn": forces.n_kn, "mx_knm": forces.mx_knm, "my_knm": forces.my_knm, "q_kn": shear}
    elif node.type == "crane_bracket" and member.role == "column":
        yield {"n_kn": -forces.q_kn, "mx_knm": forces.mx_knm * share}
    elif node.type == "gusset":
        along = forces.n_kn * math.cos(math.radians(BraceSpec.of(node).degrees)) * share
        yield from ({"n_kn": round(sign * along, 6), **_on_the_flange(forces.q_kn, share)} for sign in (1, -1))
    elif node.type == "brace_cleat":
        across = abs(forces.n_kn) * math.sin(math.radians(BraceSpec.of(node).degrees))
        yield _on_the_flange(abs(forces.q_kn) + across, share)
    elif node.type == "purlin_cleat":
        yield {**_on_the_flange(forces.q_kn, share), "bearing_mm": node.bearing_mm or 0}
    elif not member.spec.beam:
        yield {"q_kn": forces.q_kn * share}


def _on_the_flange(load: float, share: float) -> dict[str, float]:
    return {"local_kn": load, "q_kn": load * share}


def is_more(row: CombinationSpec, site: Site) -> bool:
    loads = site.member_loads()
    covered = (abs(loads.q) * _ROUNDING >= abs(row.q_kn) * 1e3) & (abs(loads.my) * _ROUNDING >= abs(row.my_knm) * 1e6)
    for own, of_member in ((row.n_kn * 1e3, loads.n), (row.mx_knm * 1e6, loads.mx)):
        covered &= of_member * np.sign(own) * _ROUNDING >= abs(own)
    return bool(row.local_kn) or not covered.any()
