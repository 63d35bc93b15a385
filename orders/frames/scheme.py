"""A frame's nodes and bars, by number. x is to the right and y is up."""

import math
from dataclasses import dataclass
from itertools import pairwise

from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.schema import BarSpec, FrameSpec

SHORTEST_BAR = 100
LONGEST_BAR = 200_000
_OFF_LINE = 5  # mm that a node may stand off its bar's axis, for rounded coordinates


@dataclass(frozen=True)
class Bar:
    """`places` are its nodes' distances from the first one. `key` is its member's mark, folded."""

    spec: BarSpec
    key: str
    nodes: tuple[int, ...]
    places: tuple[float, ...]
    angle: float

    @property
    def length(self) -> float:
        return self.places[-1]

    def hinged_at(self, node: int) -> bool:
        at_start = node == self.nodes[0] and "start" in self.spec.hinges
        return at_start or (node == self.nodes[-1] and "end" in self.spec.hinges)


@dataclass(frozen=True)
class Scheme:
    spec: FrameSpec
    points: tuple[tuple[float, float], ...]
    bars: tuple[Bar, ...]
    node_numbers: dict[str, int]
    bar_numbers: dict[str, int]

    def node(self, name: str) -> int:
        return _number(self.node_numbers, name, Text("There is no node %(name)s.", name=quoted(name)))

    def bar(self, name: str) -> int:
        return _number(self.bar_numbers, name, Text("There is no bar %(name)s.", name=quoted(name)))

    def bars_at(self, node: int) -> list[int]:
        return [number for number, bar in enumerate(self.bars) if node in bar.nodes]


def frame_place(name: str) -> Text:
    return Text("frame %(name)s", name=quoted(name))


def bar_place(name: str) -> Text:
    return Text("bar %(name)s", name=quoted(name))


def node_place(name: str) -> Text:
    return Text("node %(name)s", name=quoted(name))


def numbered(names: list[str], field: str) -> dict[str, int]:
    """By folded name, so that a Latin letter typed for its Cyrillic twin still finds it."""
    numbers: dict[str, int] = {}
    for number, name in enumerate(names):
        if numbers.setdefault(fold(name), number) != number:
            raise InputError(Text("The name %(name)s is given twice.", name=quoted(name)), field)
    return numbers


def _number(numbers: dict[str, int], name: str, cause: Text) -> int:
    if fold(name) not in numbers:
        raise InputError(cause)
    return numbers[fold(name)]


def scheme_of(spec: FrameSpec) -> Scheme:
    node_numbers = numbered([node.id for node in spec.nodes], "nodes")
    bar_numbers = numbered([bar.id for bar in spec.bars], "bars")
    points = tuple((node.x_mm, node.y_mm) for node in spec.nodes)
    bare = Scheme(spec, points, (), node_numbers, bar_numbers)
    problems, bars = Problems(), []
    for bar in spec.bars:
        with problems.at(bar_place(bar.id)):
            bars.append(_bar(bare, bar))
    problems.raise_if_any()
    return Scheme(spec, points, tuple(bars), node_numbers, bar_numbers)


def _bar(scheme: Scheme, spec: BarSpec) -> Bar:
    nodes = tuple(scheme.node(name) for name in spec.nodes)
    (x0, y0), (x1, y1) = scheme.points[nodes[0]], scheme.points[nodes[-1]]
    length = math.hypot(x1 - x0, y1 - y0)
    if length == 0:
        raise InputError(Text("It has no length: its first and last nodes are at one place."))
    if not SHORTEST_BAR <= length <= LONGEST_BAR:
        raise InputError(Text("It is %(length)s mm long; a bar is from 100 mm to 200 m.", length=round(length, 1)))
    cos, sin = (x1 - x0) / length, (y1 - y0) / length
    places = []
    for name, node in zip(spec.nodes, nodes, strict=True):
        x, y = scheme.points[node]
        if abs((y - y0) * cos - (x - x0) * sin) > _OFF_LINE:
            raise InputError(Text("Node %(name)s is not in line with its ends.", name=quoted(name)))
        places.append((x - x0) * cos + (y - y0) * sin)
    for name, (before, place) in zip(spec.nodes[1:], pairwise(places), strict=True):
        if place - before < SHORTEST_BAR - 1e-6:
            raise InputError(Text("Node %(name)s must be at least 100 mm past the one before it.", name=quoted(name)))
    return Bar(spec, fold(spec.mark), nodes, tuple(places), math.atan2(sin, cos))
