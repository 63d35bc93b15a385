"""An order's frame as the solver takes it: its bars cut into intervals, their stiffness, and each case's loads."""

import math
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from design.analysis.sections import end_to_end, section_breaks
from design.analysis.structure import Array, Loading, Segment, Structure, stations_between
from gofro.core.errors import at
from orders.frames.faults import HELD_BY
from orders.frames.scheme import Bar, frame_place
from orders.member import Frame, Member
from orders.schema import BarLoadSpec

_STEPS = 24  # from one node to the next


class CutBar(NamedTuple):
    """`stations` and `node_places` are along the member, whose length is the bar's, rounded."""

    bar: Bar
    member: Member
    stations: Array
    node_places: list[float]
    intervals: slice

    @property
    def scale(self) -> float:
        return self.bar.length / self.member.length

    def place(self, x: float) -> float:
        """A load's place on the member. One that rounding has taken past the end stands at it."""
        return self.member.length if x >= min(self.member.length, self.bar.length) else x

    def components(self, load: BarLoadSpec) -> tuple[float, float]:
        """Of a unit load: across the bar, pressing on its left side, and along it."""
        cos, sin = math.cos(self.bar.angle), math.sin(self.bar.angle)
        if load.direction == "normal":
            return 1, 0
        if load.direction == "right":
            return sin, cos
        on_plan = abs(cos) if load.direction == "down_on_plan" and load.kn is None else 1
        return cos * on_plan, -sin * on_plan


class FrameModel:
    def __init__(self, frame: Frame, elastic_modulus: float) -> None:
        self.frame, self.scheme, self.elastic_modulus = frame, frame.scheme, elastic_modulus
        self.bars: list[CutBar] = []
        self._segments: list[Segment] = []
        loaded: list[set[float]] = [set() for _ in self.scheme.bars]
        numbers = {
            name: self.scheme.bar(name) for name in {load.bar for case in frame.spec.cases for load in case.bar_loads}
        }
        self.loads = [[(numbers[load.bar], load) for load in case.bar_loads] for case in frame.spec.cases]
        for loads in self.loads:
            for number, load in loads:
                if load.x_mm or load.from_mm or load.to_mm:
                    loaded[number].update(x for x in (load.x_mm, load.from_mm, load.to_mm) if x)
        self.breaks = [
            sorted(places | section_breaks(frame.members[bar.key].spec))
            for bar, places in zip(self.scheme.bars, loaded, strict=True)
        ]
        for bar, breaks in zip(self.scheme.bars, self.breaks, strict=True):
            self._cut(bar, breaks)
        with at(frame_place(frame.spec.name)):
            self.stiffness, self.weight = end_to_end([(cut.member, cut.stations) for cut in self.bars], elastic_modulus)
        self._counts = [len(cut.stations) - 1 for cut in self.bars]
        self.angles = np.array([cut.bar.angle for cut in self.bars]).repeat(self._counts)

    def _cut(self, bar: Bar, breaks: list[float]) -> None:
        member = self.frame.members[bar.key]
        scale = bar.length / member.length
        places = [*(place / scale for place in bar.places[:-1]), member.length]
        stations = [np.zeros(1)]
        for (first, second), (start, end) in zip(pairwise(bar.nodes), pairwise(places), strict=True):
            own = stations_between(start, end, _STEPS, [x for x in breaks if start + 1e-6 < x < end - 1e-6])
            hinges = bar.hinged_at(first), bar.hinged_at(second)
            self._segments.append(Segment((first, second), bar.angle, (own - start) * scale, hinges))
            stations.append(own[1:])
        joined = np.concatenate(stations)
        first_interval = self.bars[-1].intervals.stop if self.bars else 0
        self.bars.append(CutBar(bar, member, joined, places, slice(first_interval, first_interval + len(joined) - 1)))

    def structure(self, pieces: int = 1) -> Structure:
        return Structure.of(self._segments, [HELD_BY[node.support] for node in self.frame.spec.nodes], pieces)

    @cached_property
    def own_weight(self) -> tuple[Array, Array]:
        """Across and along the bars."""
        return self.weight * np.cos(self.angles)[:, None], -self.weight * np.sin(self.angles)[:, None]

    @cached_property
    def loading(self) -> Loading:
        cases = self.frame.spec.cases
        loading = Loading.empty(len(cases), len(self.weight), len(self.scheme.points))
        over_whole_bars = np.zeros((2, len(cases), len(self.bars)))
        for row, (case, loads) in enumerate(zip(cases, self.loads, strict=True)):
            if case.self_weight:
                loading.across[row], loading.along[row] = self.own_weight
            for number, load in loads:
                cut = self.bars[number]
                if load.kn is not None:
                    self._add_point(loading, row, cut, load)
                elif load.from_mm or load.to_mm is not None or load.kn_m_end is not None:
                    self._add_spread(loading, row, cut, load)
                else:
                    for way, share in enumerate(cut.components(load)):
                        over_whole_bars[way, row, number] += (load.kn_m or 0) * share
            for node_load in case.node_loads:
                at_node = loading.at_nodes[row, self.scheme.node(node_load.node)]
                at_node[0] += node_load.right_kn * 1e3
                at_node[1] -= node_load.down_kn * 1e3
        for spread, even in zip((loading.across, loading.along), over_whole_bars, strict=True):
            spread += even.repeat([2 * count for count in self._counts], axis=1).reshape(spread.shape)
        return loading

    @staticmethod
    def _add_spread(loading: Loading, row: int, cut: CutBar, load: BarLoadSpec) -> None:
        start, end = load.from_mm or 0, cut.member.length if load.to_mm is None else cut.place(load.to_mm)
        ends = np.column_stack([cut.stations[:-1], cut.stations[1:]])
        middles = ends.mean(axis=1, keepdims=True)
        sizes = [load.kn_m or 0, load.kn_m or 0 if load.kn_m_end is None else load.kn_m_end]
        size = ((middles > start) & (middles < end)) * np.interp(ends, [start, end], sizes)
        across, along = cut.components(load)
        loading.across[row, cut.intervals] += size * across
        loading.along[row, cut.intervals] += size * along

    @staticmethod
    def _add_point(loading: Loading, row: int, cut: CutBar, load: BarLoadSpec) -> None:
        across, along = (share * (load.kn or 0) * 1e3 for share in cut.components(load))
        station = int(abs(cut.stations - cut.place(load.x_mm or 0)).argmin())
        if station == len(cut.stations) - 1:
            cos, sin = math.cos(cut.bar.angle), math.sin(cut.bar.angle)
            loading.at_nodes[row, cut.bar.nodes[-1], :2] += along * cos + across * sin, along * sin - across * cos
        else:
            loading.point_across[row, cut.intervals.start + station] += across
            loading.point_along[row, cut.intervals.start + station] += along

    def movement(self, sag: Array, slide: Array) -> tuple[Array, Array]:
        """To the right and upwards, from movements in the bars' own axes."""
        cos, sin = np.cos(self.angles)[:, None], np.sin(self.angles)[:, None]
        return slide * cos + sag * sin, slide * sin - sag * cos

    @cached_property
    def places(self) -> tuple[Array, Array]:
        """x and y of each interval's two ends."""
        along = np.concatenate(
            [np.column_stack([cut.stations[:-1], cut.stations[1:]]) * cut.scale for cut in self.bars]
        )
        origins = np.repeat(
            [self.scheme.points[cut.bar.nodes[0]] for cut in self.bars],
            [len(cut.stations) - 1 for cut in self.bars],
            axis=0,
        )
        right, up = self.movement(0 * along, along)
        return origins[:, :1] + right, origins[:, 1:] + up
