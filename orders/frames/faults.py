"""What makes a frame impossible to analyse, whatever its sections."""

import math
from itertools import combinations, pairwise

import numpy as np

from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.frames.scheme import Scheme, bar_place, node_place, numbered
from orders.schema import MAX_FRAME_SEGMENTS, BarLoadSpec, CaseSpec

HELD_BY = {None: (), "roller": (1,), "pinned": (0, 1), "fixed": (0, 1, 2)}
"""Of x, y and the turn, what each support holds."""

_ROUNDING = 1.0  # mm by which a load may pass the end of a sloping bar
_MOST_NAMED = 12


def check_frame(scheme: Scheme) -> None:
    problems = Problems()
    _check_geometry(scheme, problems)
    _check_cases(scheme, problems)
    problems.raise_if_any()
    if moving := moving_nodes(scheme):
        names = ", ".join(quoted(scheme.spec.nodes[node].id) for node in moving[:_MOST_NAMED])
        cause = Text(
            "It is a mechanism: these nodes can move with no resistance: %(nodes)s. Add a support, or remove a hinge.",
            nodes=names + (", …" if len(moving) > _MOST_NAMED else ""),
        )
        raise InputError(cause)


def _check_geometry(scheme: Scheme, problems: Problems) -> None:
    nodes = scheme.spec.nodes
    if sum(len(bar.nodes) - 1 for bar in scheme.bars) > MAX_FRAME_SEGMENTS:
        raise InputError(Text("A frame has at most %(limit)s stretches between nodes.", limit=MAX_FRAME_SEGMENTS))
    used = {node for bar in scheme.bars for node in bar.nodes}
    for number, node in enumerate(nodes):
        if number not in used:
            problems.add(Text("No bar passes through it."), node_place(node.id))
    for first, second in combinations(range(len(nodes)), 2):
        if math.dist(scheme.points[first], scheme.points[second]) < 1:
            cause = Text("It is at the same place as node %(name)s.", name=quoted(nodes[first].id))
            problems.add(cause, node_place(nodes[second].id))
    owners: dict[frozenset[int], str] = {}
    for bar in scheme.bars:
        for pair in pairwise(bar.nodes):
            if (owner := owners.setdefault(frozenset(pair), bar.spec.id)) != bar.spec.id:
                problems.add(Text("It lies on bar %(name)s.", name=quoted(owner)), bar_place(bar.spec.id))
        x0, y0 = scheme.points[bar.nodes[0]]
        cos, sin = math.cos(bar.angle), math.sin(bar.angle)
        for number, (x, y) in enumerate(scheme.points):
            on_it = abs((y - y0) * cos - (x - x0) * sin) < 1 and 1 < (x - x0) * cos + (y - y0) * sin < bar.length - 1
            if on_it and number not in bar.nodes:
                cause = Text("Node %(name)s lies on it, but is not among its nodes.", name=quoted(nodes[number].id))
                problems.add(cause, bar_place(bar.spec.id))


def _check_cases(scheme: Scheme, problems: Problems) -> None:
    spec = scheme.spec
    cases = numbered([case.name for case in spec.cases], "cases")
    for case in spec.cases:
        with problems.at(Text("case %(name)s", name=quoted(case.name))):
            _check_case(scheme, case)
    weighing = [case.name for case in spec.cases if case.self_weight]
    if len(weighing) > 1:
        problems.add(Text("Own weight is in more than one case: %(names)s.", names=", ".join(weighing)), "cases")
    numbered([combination.name for combination in spec.combinations], "combinations")
    for combination in spec.combinations:
        place = Text("combination %(name)s", name=quoted(combination.name))
        with problems.at(place):
            numbered(list(combination.factors), "factors")
        for name in combination.factors:
            if fold(name) not in cases:
                problems.add(Text("There is no case %(name)s.", name=quoted(name)), place)
        if not any(combination.factors.values()):
            problems.add(Text("It has no load."), place)


def _check_case(scheme: Scheme, case: CaseSpec) -> None:
    problems = Problems()
    if case.kind == "dead" and case.group:
        problems.add(Text("Dead loads always act, so they take no group."), "group")
    if case.self_weight and case.kind != "dead":
        problems.add(Text("Own weight is a dead load."), "self_weight")
    for index, load in enumerate(case.bar_loads):
        with problems.at(f"bar_loads[{index}]"):
            _check_bar_load(load, scheme.bars[scheme.bar(load.bar)].length)
    for index, node_load in enumerate(case.node_loads):
        with problems.at(f"node_loads[{index}]"):
            scheme.node(node_load.node)
    problems.raise_if_any()


def _check_bar_load(load: BarLoadSpec, length: float) -> None:
    spread = load.kn_m, load.kn_m_end, load.from_mm, load.to_mm
    is_point = load.kn is not None and load.x_mm is not None and all(value is None for value in spread)
    is_spread = load.kn_m is not None and load.kn is None and load.x_mm is None
    if not (is_point or is_spread):
        raise InputError(Text("Give either kn_m, with from_mm and to_mm if need be, or kn with x_mm."))
    if max(load.x_mm or 0, load.to_mm or 0) > length + _ROUNDING:
        raise InputError(Text("It lies beyond the end of the bar, which is %(length)s mm long.", length=round(length)))
    if is_spread and (load.from_mm or 0) >= (length if load.to_mm is None else min(load.to_mm, length)):
        raise InputError(Text("It must end after it starts, and within the member."))


def moving_nodes(scheme: Scheme) -> list[int]:
    """The nodes that can move while no bar stretches or bends."""
    count = len(scheme.points)
    typical = float(np.mean([bar.length for bar in scheme.bars]))
    strains = []
    for bar in scheme.bars:
        along = np.array([math.cos(bar.angle), math.sin(bar.angle)])
        across = np.array([-along[1], along[0]])
        for (first, second), (start, end) in zip(pairwise(bar.nodes), pairwise(bar.places), strict=True):
            stretch = np.zeros((count, 3))
            stretch[first, :2], stretch[second, :2] = -along, along
            strains.append(stretch)
            for node in (first, second):
                if not bar.hinged_at(node):
                    bend = np.zeros((count, 3))
                    bend[first, :2], bend[second, :2] = across, -across
                    bend[node, 2] = (end - start) / typical
                    strains.append(bend)
    matrix = np.array(strains)
    free = np.ones((count, 3), dtype=bool)
    free[:, 2] = matrix[:, :, 2].any(axis=0)
    for number, node_spec in enumerate(scheme.spec.nodes):
        free[number, list(HELD_BY[node_spec.support])] = False
    if not free.any():
        return []
    _, values, shapes = np.linalg.svd(matrix[:, free])
    rank = int((values > 1e-6).sum())
    movement = np.zeros((count, 3))
    movement[free] = np.linalg.norm(shapes[rank:], axis=0)
    return np.flatnonzero(np.hypot(movement[:, 0], movement[:, 1]) > 1e-4).tolist()
