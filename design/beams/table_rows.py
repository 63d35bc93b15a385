"""Which row of the tables of ψ describes a beam exactly, if any."""

import numpy as np

from design.analysis.bracing import own_reach
from design.analysis.forces import Forces
from design.analysis.lateral import BOTTOM, TOP, Transverse
from design.analysis.structure import Indexes
from design.beams.solver import Layout
from design.codes.snip_formulas import PsiRow
from orders.member import Member

_NEAR = 1e-3  # of the span

Shape = tuple[str | float, int]

_UNBRACED: dict[Shape, PsiRow] = {
    ("uniform", TOP): PsiRow.UNIFORM_ON_TOP,
    ("uniform", BOTTOM): PsiRow.UNIFORM_ON_BOTTOM,
    (0.5, TOP): PsiRow.POINT_ON_TOP,
    (0.5, BOTTOM): PsiRow.POINT_ON_BOTTOM,
}
_BRACED_AT_MIDSPAN: dict[Shape, PsiRow] = {
    ("uniform", TOP): PsiRow.ONE_BRACE_ON_TOP,
    ("uniform", BOTTOM): PsiRow.ONE_BRACE_UNIFORM_ON_BOTTOM,
    (0.5, TOP): PsiRow.ONE_BRACE_UNDER_THE_POINT,
    (0.5, BOTTOM): PsiRow.ONE_BRACE_UNDER_THE_POINT,
    **{(share, TOP): PsiRow.ONE_BRACE_ON_TOP for share in (0.25, 0.75)},
    **{(share, BOTTOM): PsiRow.ONE_BRACE_POINT_ON_BOTTOM for share in (0.25, 0.75)},
}
_CANTILEVER: dict[Shape, PsiRow] = {
    ("uniform", TOP): PsiRow.CANTILEVER_UNIFORM,
    (1.0, TOP): PsiRow.CANTILEVER_POINT_ON_TOP,
    (1.0, BOTTOM): PsiRow.CANTILEVER_POINT_ON_BOTTOM,
}


def table_rows(member: Member, layout: Layout, forces: Forces, loads: Transverse) -> Indexes:
    """By combination."""
    rows = np.zeros(len(forces.m), dtype=np.intp)
    is_cantilever = len(layout.supports) == 1
    is_simple = len(layout.spans) == 1 and not layout.fixed
    has_ends = forces.n.any() or (is_simple and forces.m[:, [0, -1], [0, 1]].any())
    if has_ends or not (member.uniform and member.section.symmetric and (is_simple or is_cantilever)):
        return rows
    top, bottom = (_equal_bays(member, top=top) for top in (True, False))
    for number, moments in enumerate(forces.m):
        sags, hogs = moments.max() > 0, moments.min() < 0
        shape = _shape(layout, Transverse(loads.spread[number], loads.points[number]))
        if is_cantilever:
            rows[number] = _CANTILEVER.get(shape, 0) if top == bottom == 1 else 0
        elif sags != hogs and (top if sags else bottom) >= 3:
            rows[number] = PsiRow.BRACED
        elif sags and top == 2:
            rows[number] = _BRACED_AT_MIDSPAN.get(shape, 0)
        elif sags and top == bottom == 1:
            rows[number] = _UNBRACED.get(shape, 0)
    return rows


def _equal_bays(member: Member, *, top: bool) -> int:
    """How many the flange has; 0 if they are not known to be equal. Close braces at any spacing count as three."""
    reach = own_reach(member, top=top)
    if reach.spacing < member.length * (1 - _NEAR):
        return 3 if reach.spacing <= member.length * (1 / 3 + _NEAR) else 0
    bays = np.diff(sorted({0, *reach.places, member.length}))
    return len(bays) if np.ptp(bays) <= _NEAR * member.length else 0


def _shape(layout: Layout, loads: Transverse) -> Shape:
    """`uniform` or a lone point load's share of the span, with its level. Own weight goes with a uniform load."""
    unknown = "other", -1
    if (loads.spread < 0).any() or (loads.points < 0).any():
        return unknown
    levels, places = np.nonzero(loads.points)
    if len(places) == 1 and not loads.spread.any():
        return round(float(layout.stations[places[0]] / layout.stations[-1]), 3), int(levels[0])
    on_flanges = [level for level in (TOP, BOTTOM) if loads.spread[level].any()]
    is_even = np.ptp(loads.spread, axis=1).max() <= 1e-9 * loads.spread.max()
    return ("uniform", on_flanges[0]) if len(on_flanges) == 1 and is_even and not len(places) else unknown
