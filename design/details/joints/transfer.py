"""What a joint brings into a member beyond that member's own forces, and where it disagrees with its scheme."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from design.checks import Gap
from design.details.joints.beam_on_column import OnAFoot
from design.details.joints.secondary_beam import Fin, FlatEnd
from design.details.joints.side import JointSide
from design.details.loads import Loads
from gofro.core.i18n import Text
from orders.joints.joint import SPLICES
from orders.schema import NodeSpec


def forces_on_member(side: JointSide) -> Iterator[Loads]:
    """The least that the member must carry beside the joint. A frame's analysis has all of it already."""
    site, kind = side.site, side.site.joint.spec.type
    if site.joint.in_a_frame:
        return
    if kind in SPLICES:
        yield Loads.joined(site.node_loads(), site.other.node_loads())
    elif site.index:
        yield _on_the_beam(side)
    elif kind == "beam_on_column":
        yield side.loads
    elif isinstance(side, Fin):
        loads = side.loads
        yield Loads(loads.names, 0 * loads.q, 0 * loads.q, 0 * loads.q, 0 * loads.q + max(side.reactions) / 2)
    else:
        yield from _on_the_column(side)


def _on_the_beam(side: JointSide) -> Loads:
    if side.site.joint.is_rigid:
        return side.loads
    loads = side.site.at_node.hinge_loads()
    return loads if side.site.at_an_end else replace(loads, q=loads.q / 2)


def _on_the_column(side: JointSide) -> Iterator[Loads]:
    """Inside a column, either side of the joint may take half of its moment and its thrust."""
    site, beam = side.site, side.site.other
    loads = beam.node_loads() if site.joint.is_rigid else beam.at_node.hinge_loads()
    moment = -loads.mx if site.side.top_face else loads.mx
    for share in (1,) if site.at_an_end else (0.5, -0.5):
        yield Loads(loads.names, -abs(loads.q), share * moment, share * loads.my, share * loads.n)


def couples_on_member(side: JointSide) -> list[float]:
    """Steps in Mx, one of which may act, from a force that enters off the place where the analysis has it."""
    site, kind = side.site, side.site.joint.spec.type
    if isinstance(side, FlatEnd):
        # Its hinge is on the main beam's axis, beyond its own end.
        return _extremes(side.loads.q * side.start * site.direction)
    if kind == "beam_to_column" and not site.joint.is_rigid and not site.index:
        # Under the joint, the load compresses the flange that it hangs on.
        towards_the_face = 1 if site.side.top_face else -1
        return _extremes(-side.loads.q * side.profile.height / 2 * towards_the_face * site.side.upward)
    if kind != "beam_on_column" or not site.index:
        return []
    arm = side.sizes["stool_mm"] if isinstance(side, OnAFoot) else side.profile.height / 2
    if site.at_an_end and not (isinstance(side, OnAFoot) and side.splice):
        return _extremes(site.at_node.hinge_loads().n * arm * site.direction)
    thrust = float(abs(side.mate.loads.q).max())
    return [thrust * arm, -thrust * arm]


def _extremes(values: np.ndarray) -> list[float]:
    return [float(values.min()), float(values.max())]


def scheme_gaps(side: JointSide) -> Iterator[Gap]:
    """A beam from loads knows only the supports that it is given, and one on given forces only those forces."""
    site, beam = side.site, side.site.beam
    if isinstance(side, Fin) and site.member.spec.forces:
        length, reaction = site.member.length, max(side.reactions)
        # Even between fixed ends, the load makes half of a simple span's moment.
        least = reaction * site.x * (length - site.x) / length / 2
        if max(abs(row.mx_knm) for row in site.member.spec.forces) * 1e6 < least * 0.99:
            yield Gap(
                Text("The main beam under the secondary's reaction, which its given moments are too small to hold.")
            )
    has_no_plate = site.joint.spec.type in ("cover_splice", "welded_splice") and side.web.shape == "flat"
    own, other = (
        one.member.spec.section and one.member.spec.section.stiffener_spacing_mm for one in (site, site.other)
    )
    if has_no_plate and own and not other:
        yield Gap(Text("The web's panel across it, since the other member has no stiffeners to end that panel."))
    second = site if site.index else site.other
    is_on_a_cap = site.joint.spec.type == "beam_on_column" and not second.at_an_end
    given = second.at_node.spec.own_forces if isinstance(second.at_node.spec, NodeSpec) else ()
    if is_on_a_cap and any(row.n_kn or row.mx_knm or row.my_knm for row in given):
        yield Gap(Text("Its own N and M, since a cap inside a beam takes Q alone. Give them as the column's forces."))
    if not (beam and beam.combined) or site.seat.use == "web":
        return
    if site.joint.is_rigid:
        if abs(beam.moment_at(site.side.x)) < 1 and not site.joint.spec.forces:
            yield Gap(
                Text("The moment at this rigid joint, since the beam's own scheme has a hinge or a free end there.")
            )
    elif site.side.x not in beam.combined.layout.supports:
        yield Gap(Text("The reaction at this joint, since the beam's own scheme has no support there."))
