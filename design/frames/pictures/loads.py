"""One case's service loads on its frame, in kN and kN/m. Arrows show the way that each acts."""

import numpy as np

from design.analysis.structure import Array
from design.frames.pictures.plane import Plane
from design.pictures.canvas import LOAD
from gofro.core.i18n import local_number, tr
from orders.frames.scheme import Bar, Scheme
from orders.schema import BarLoadSpec, CaseSpec

_DOWN, _RIGHT = np.array([0.0, 1.0]), np.array([1.0, 0.0])
_SPREAD, _POINT = 16, 26  # the arrows' lengths
_MOST_LANES = 3


def loads_picture(scheme: Scheme, case: CaseSpec) -> str:
    plane = Plane(scheme)
    plane.frame()
    plane.keep_labels_off_bars()
    for load in case.node_loads:
        for size, way in ((load.down_kn, _DOWN), (load.right_kn, _RIGHT)):
            _point(plane, plane.nodes[scheme.node(load.node)], size, way)
    spread = [load for load in case.bar_loads if load.kn is None]
    greatest = max((abs(size or 0) for load in spread for size in (load.kn_m, load.kn_m_end)), default=0)
    drawn: dict[int, list[tuple[float, float]]] = {}
    for bar_load in case.bar_loads:
        number = scheme.bar(bar_load.bar)
        bar = scheme.bars[number]
        if bar_load.kn is not None:
            _point(plane, plane.on(bar, bar_load.x_mm or 0), bar_load.kn, _way(bar, bar_load))
        elif bar_load.kn_m or bar_load.kn_m_end:
            start, end = bar_load.from_mm or 0, bar.length if bar_load.to_mm is None else bar_load.to_mm
            lane = sum(start < last and first < end for first, last in drawn.setdefault(number, []))
            drawn[number].append((start, end))
            _spread(plane, bar, bar_load, (start, end), min(lane, _MOST_LANES - 1), greatest)
    return plane.svg()


def _way(bar: Bar, load: BarLoadSpec) -> Array:
    return {"normal": -Plane.axes(bar)[1], "right": _RIGHT}.get(load.direction, _DOWN)


def _point(plane: Plane, point: Array, size: float, way: Array) -> None:
    if size:
        way = way * np.sign(size)
        x, y = point - way * _POINT
        plane.arrow((x, y), point - way * 2, width=1.7)
        outwards = 4 if x > plane.nodes[:, 0].min() + 1 else -4
        ways = [tuple(-way * 3), (outwards, 0), (-outwards, 0), tuple(-way * 14)]
        plane.label(x, y, tr("%(load)s kN", load=local_number(abs(size))), ways, LOAD, bold=True)


def _spread(
    plane: Plane, bar: Bar, load: BarLoadSpec, stretch: tuple[float, float], lane: int, greatest: float
) -> None:
    first = load.kn_m or 0
    last = first if load.kn_m_end is None else load.kn_m_end
    way, left = _way(bar, load), plane.axes(bar)[1]
    count = max(int((stretch[1] - stretch[0]) * plane.scale / 13), 1) + 1
    sizes = np.linspace(first, last, count)
    lengthwise = abs(way @ left) < 0.3
    out = left if lengthwise else -way
    feet = plane.on(bar, np.linspace(*stretch, count)) + out * (3 + lane * (_SPREAD + 14))
    own = max(abs(first), abs(last))
    heads = feet + np.outer(abs(sizes) / own * _SPREAD * max(own / greatest, 0.55), out)
    for foot, head, size in zip(feet, heads, sizes, strict=True):
        if lengthwise:
            plane.arrow(foot + out * 4 - way * 5 * np.sign(size), foot + out * 4 + way * 5 * np.sign(size), width=0.7)
        else:
            plane.arrow(*((head, foot) if size > 0 else (foot, head)), width=0.7)
    if not lengthwise:
        plane.line(heads, LOAD, 0.7)
    text = local_number(abs(first))
    if last != first:
        text = "…".join(local_number(size if first * last < 0 else abs(size)) for size in (first, last))
    x, y = (heads[0] + heads[-1]) / 2
    plane.label(x, y, text, [tuple(out * 3), tuple(out * 15)], LOAD)
