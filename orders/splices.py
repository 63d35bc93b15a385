"""Where a long member is spliced, in the shop and on site."""

import math
from itertools import pairwise

from catalog.supply import LINE_MAX_LENGTH, SHIPPING_MAX_LENGTH
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from orders.kinds import CLEATS, SITE_SPLICES, NodeType
from orders.member import opening_size
from orders.schema import MemberSpec, NodeSpec, insert_stretch

# Room for the splice's plates and for an opening's ribs or a node's plates.
_CLEARANCE = 600
_BESIDE_A_CLEAT = 400
_SHORTEST_STRETCH = 1000
_GRID = 50


def added_splices(spec: MemberSpec) -> list[NodeSpec]:
    """The splices that the supply limits call for and that the order does not give."""
    if spec.length <= LINE_MAX_LENGTH:
        return []
    added: list[NodeSpec] = []

    def divide(kind: NodeType, existing: frozenset[str], longest: float) -> None:
        cuts = {node.x_mm for node in (*spec.nodes, *added) if node.type in existing}
        for start, end in pairwise(sorted({0, *cuts, spec.length})):
            while end - start > longest:
                start = _free_place(spec, start, end, longest)
                added.append(NodeSpec(type=kind, x_mm=start))

    divide("end_plate", SITE_SPLICES, SHIPPING_MAX_LENGTH)
    divide("shop_splice", SITE_SPLICES | {"shop_splice"}, LINE_MAX_LENGTH)
    return sorted(added, key=lambda node: node.x_mm)


def _free_place(spec: MemberSpec, start: float, end: float, longest: float) -> float:
    span = end - start
    stretches = math.ceil(span / LINE_MAX_LENGTH)
    # A lone splice goes towards the third point, away from the greatest moment of a simple span.
    wanted = start + (max(span / 3, span - LINE_MAX_LENGTH) if stretches == 2 else span / stretches)
    taken = [(o.x_mm, opening_size(o)[0] / 2) for o in spec.openings]
    for node in spec.nodes:
        left, right = insert_stretch(node, spec.length) or (node.x_mm, node.x_mm)
        # A cleat is small, and purlins stand so close that a splice must fit between two.
        taken.append(((left + right) / 2, _BESIDE_A_CLEAT - _CLEARANCE if node.type in CLEATS else (right - left) / 2))
    free = [
        float(x)
        for x in range(0, int(min(start + longest, end - _SHORTEST_STRETCH)), _GRID)
        if x >= start + _SHORTEST_STRETCH and all(abs(x - centre) >= reach + _CLEARANCE for centre, reach in taken)
    ]
    if not free:
        raise InputError(
            Text(
                "There is no room for a splice between %(start)s and %(end)s mm. Move an opening or a node.",
                start=float(start),
                end=float(end),
            )
        )
    return min(free, key=lambda x: (end - x > longest * (stretches - 1), abs(x - wanted)))
