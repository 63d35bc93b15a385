"""A member's rows with what its joints bring in: further rows, and the moments of forces that enter off its axis."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from design.analysis.sections import Sections
from design.checks import Check, Ratio
from design.details.joints.side import JointSide
from design.details.joints.sizing import designed
from design.details.joints.transfer import couples_on_member, forces_on_member
from design.engine.node_rows import is_more
from design.engine.rows import MX, Rows, rows_of
from design.results import MemberResult
from gofro.core.formula import given, let
from gofro.core.i18n import Joined, Text
from orders.joints.joint import joint_name
from orders.member import Member
from orders.schema import CombinationSpec

_NEGLIGIBLE = 1e4  # N·mm
_LEAST_MODULUS = 2e5  # MPa, below that of every code

Couples = dict[tuple[float, str], list[float]]


def with_joints(result: MemberResult, rows: Sequence[Rows], checks: Sequence[Check]) -> tuple[list[Rows], list[Check]]:
    member, further, couples = result.member, [], Couples()
    for group in member.joints:
        found = designed(group, result.basis)
        sizes = next((sized.detail.sizes for sized in found.designs.values()), {})
        for side in (side for side in found.family.details(sizes) if side.site.side.key == member.key):
            further += _further_rows(side)
            if steps := [step for step in couples_on_member(side) if abs(step) > _NEGLIGIBLE]:
                couples.setdefault((side.site.side.x, side.site.seat.use), []).extend(steps)
    if couples:
        rows = [_with_couples(some, couples, member) for some in rows]
        checks = [_with_a_longer_span(check, result, couples) for check in checks]
        result.assumptions.append(
            Text("A force that a joint brings in off the axis adds its moment, as on a simple span, where worse.")
        )
    if further:
        alone = replace(member, spec=member.spec.model_copy(update={"forces": further}))
        rows = [*rows, rows_of(alone, result.basis.code, None)]
    return list(rows), list(checks)


def _further_rows(side: JointSide) -> list[CombinationSpec]:
    site, rows = side.site, {}
    plain = replace(site.at_node, spec=site.at_node.spec.model_copy(update={"type": "end_plate"}))
    for loads in forces_on_member(side):
        for name, *forces in zip(
            loads.names, loads.n / 1e3, loads.mx / 1e6, loads.my / 1e6, abs(loads.q) / 1e3, strict=True
        ):
            values = dict(zip(("n_kn", "mx_knm", "my_knm", "q_kn"), map(float, forces), strict=True))
            label = Joined(", ", joint_name(site.joint.spec.name), name)
            row = CombinationSpec.model_construct(name=label, x_mm=site.side.x, **values)  # type: ignore[arg-type]
            if is_more(row, plain):
                rows[tuple(forces)] = row
    return list(rows.values())


def _added_moments(places: np.ndarray, couples: Couples, length: float) -> tuple[np.ndarray, np.ndarray]:
    """The least and the greatest, by place. NaN stands for anywhere."""
    least, greatest = np.zeros(len(places)), np.zeros(len(places))
    for (x, _), steps in couples.items():
        anywhere = np.isnan(places)
        share = np.where(anywhere, x, places) / length
        shapes = np.where((places <= x) | anywhere, -share, 0), np.where((places >= x) | anywhere, 1 - share, 0)
        # At an end, only the side that lies on the member counts.
        moments = [
            step * shape for step in steps for shape, has in zip(shapes, (x > 0, x < length), strict=True) if has
        ]
        least += np.min(moments, axis=0, initial=0)
        greatest += np.max(moments, axis=0, initial=0)
    return least, greatest


def _with_couples(rows: Rows, couples: Couples, member: Member) -> Rows:
    places = np.full(len(rows.loads), np.nan) if rows.places is None else rows.places
    least, greatest = (rows.loads[:, MX] + added for added in _added_moments(places, couples, member.length))
    loads = rows.loads.copy()
    loads[:, MX] = np.where(abs(least) > abs(greatest), least, greatest)
    if not rows.kind.diagram:
        return replace(rows, loads=loads)
    extra, added = dict(rows.extra), loads[:, MX] - rows.loads[:, MX]
    free = np.where(added > 0, extra["ly_top"], extra["ly_bottom"])
    extra["strut"] = np.where(loads[:, MX] * rows.loads[:, MX] > 0, extra["strut"], np.maximum(extra["strut"], free))
    # Dunkerley's sum is a lower bound on the critical factor. Under the added moment a flange is a plain strut.
    sections = Sections.of(member, places)
    width, thickness = np.where(added > 0, sections.top, sections.bottom)
    strut = np.pi**2 * _LEAST_MODULUS * thickness * width**3 / 12 / np.maximum(np.maximum(free, extra["strut"]), 1) ** 2
    share = np.max(abs(added) / (strut * sections.geometry.z))
    for factor in ("lateral_factor", "bending_factor"):
        extra[factor] = extra[factor] / (1 + share * extra[factor])
    extra["peak_moment"] = np.maximum(extra["peak_moment"], abs(loads[:, MX]))
    return replace(rows, loads=loads, extra=extra)


def _with_a_longer_span(check: Check, result: MemberResult, couples: Couples) -> Check:
    """On a longer span, a deflection grows at most as the square of the moment."""
    if check.id != "deflection" or not result.beam:
        return check
    length = result.member.length
    added = max(abs(float(moment[0])) for moment in _added_moments(np.array([length / 2]), couples, length))
    factor = (1 + added / max(float(abs(result.beam.forces.m).max()), added)) ** 2

    def trace() -> Ratio:
        plain = check.trace()
        title = Text("With the moments that the joints add")
        return plain._replace(demand=let("f_j", given("k_j", factor) * plain.demand, "mm", title))

    return replace(check, utilization=check.utilization * factor, demand=check.demand * factor, trace=trace)
