"""Limits on deflection and sway, by СП 20.13330, and the checks against them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from design.checks import Check, Ratio
from gofro.core.formula import Floats, given, let
from gofro.core.i18n import Text

_LOW_ROOM = 6  # m
_RATIOS = (120, 150, 200, 250, 300)
_SPANS = (1000, 3000, 6000, 24_000, 36_000)
_SPANS_OVER_A_LOW_ROOM = (1000, 3000, 6000, 12_000, 24_000)
_WITH_A_HOIST = 300
_SWAY_HEIGHTS, _SWAY_RATIOS = (6000, 15_000, 30_000), (150, 200, 300)


def _tabulated(length: Floats, size: float, sizes: tuple[int, ...], ratios: tuple[int, ...]) -> Floats:
    """Between the table's rows, the limit is interpolated in millimetres."""
    after = int(np.searchsorted(sizes, size))
    if after in (0, len(sizes)) or sizes[after] == size:
        return length / ratios[min(after, len(sizes) - 1)]
    first, second = sizes[after - 1], sizes[after]
    least, most = first / ratios[after - 1], second / ratios[after]
    return least + (most - least) * (length - first) / (second - first)


@dataclass(frozen=True)
class DeflectionLimit:
    """`ratio` is the order's own, such as 250 for L/250."""

    span: float
    overhangs: bool = False
    ratio: float | None = None
    room_height_m: float | None = None
    has_hoist: bool = False

    @property
    def over_a_low_room(self) -> bool:
        return self.room_height_m is None or self.room_height_m <= _LOW_ROOM

    def value(self, *, traced: bool = False) -> Floats:
        length: Floats = given("L", self.span, "mm") if traced else self.span
        size = self.span * (2 if self.overhangs else 1)
        if self.overhangs:
            length = let("l", 2 * length, "mm", Text("A cantilever takes twice its length"))
        if self.ratio:
            limit, title = length / self.ratio, Text("The order's limit")
        elif self.over_a_low_room:
            limit = _tabulated(length, size, _SPANS_OVER_A_LOW_ROOM, _RATIOS)
            title = Text("Limit over a room up to 6 m high: L/120, L/150, L/200, L/250, L/300 at 1, 3, 6, 12, 24 m")
        else:
            limit = _tabulated(length, size, _SPANS, _RATIOS)
            title = Text("Limit over a room above 6 m high: L/120, L/150, L/200, L/250, L/300 at 1, 3, 6, 24, 36 m")
        if self.has_hoist:
            limit = np.minimum(let("f_u1", limit, "mm", title), length / _WITH_A_HOIST)
            title = Text("Limit with a crane hanger")
        return let("f_u", limit, "mm", title)


def deflection_check(size: float, limit: DeflectionLimit, where: Text, working: Callable[[], Floats]) -> Check:
    ratio = Ratio(abs(size), float(limit.value()))

    def trace() -> Ratio:
        return Ratio(working(), limit.value(traced=True), "mm")

    clause = Text("СП 20.13330, or the order's limit")
    return Check("deflection", Text("Deflection"), clause, float(ratio.utilization), *ratio[:2], "mm", where, trace)


def sway_check(drift: float, height: float, ratio: float | None, where: Text) -> Check:
    def limit(length: Floats) -> Floats:
        if ratio:
            return let("f_u", length / ratio, "mm", Text("The order's limit"))
        title = Text("Limit: h/150 up to 6 m, h/200 at 15 m, h/300 from 30 m")
        return let("f_u", _tabulated(length, height, _SWAY_HEIGHTS, _SWAY_RATIOS), "mm", title)

    def trace() -> Ratio:
        moved = let("f", np.abs(given("Δ", drift, "mm")), "mm", Text("Sway under service loads"))
        return Ratio(moved, limit(given("h", height, "mm")), "mm")

    sides = Ratio(abs(drift), float(limit(height)))
    clause = Text("СП 20.13330, table Д.4 (one transcription), or the order's limit")
    return Check("sway", Text("Sway"), clause, float(sides.utilization), *sides[:2], "mm", where, trace)
