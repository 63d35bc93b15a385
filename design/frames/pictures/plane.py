"""A frame fitted to a picture."""

import math

import numpy as np

from design.analysis.structure import Array
from design.pictures.canvas import INK, WIDTH, Canvas
from orders.frames.scheme import Bar, Scheme

_BARS_IN_HALF_A_PAGE = 6
_BARS_OF_A_LARGE_FRAME = 20


def is_small(scheme: Scheme) -> bool:
    """Whether two of its pictures can stand side by side."""
    width, height = np.ptp(scheme.points, axis=0)
    return len(scheme.bars) <= _BARS_IN_HALF_A_PAGE and bool(width < 5 * height)


class Plane(Canvas):
    def __init__(self, scheme: Scheme, *, wide: bool = False, margin: float = 54) -> None:
        super().__init__(WIDTH / 2 if is_small(scheme) and not wide else WIDTH)
        self.scheme = scheme
        points = np.array(scheme.points)
        width, height = np.maximum(np.ptp(points, axis=0), 1)
        tallest = 520 if len(scheme.bars) > _BARS_OF_A_LARGE_FRAME else 230
        self.scale = float(min((self.width - 2 * margin) / width, tallest / height))
        self._middle = (points.min(axis=0) + points.max(axis=0)) / 2
        self.nodes = self.at(points)

    def at(self, points: Array) -> Array:
        return np.asarray((points - self._middle) * (self.scale, -self.scale) + (self.width / 2, 0))

    @staticmethod
    def axes(bar: Bar) -> tuple[Array, Array]:
        """On the picture: along the bar, and towards its left side."""
        cos, sin = math.cos(bar.angle), math.sin(bar.angle)
        return np.array([cos, -sin]), np.array([-sin, -cos])

    def on(self, bar: Bar, x: Array | float) -> Array:
        return np.asarray(self.nodes[bar.nodes[0]] + np.multiply.outer(x, self.axes(bar)[0]) * self.scale)

    def keep_labels_off_bars(self) -> None:
        for bar in self.scheme.bars:
            for x, y in self.on(bar, np.linspace(0, bar.length, int(bar.length * self.scale / 9) + 2)).tolist():
                self.reserve(x - 0.5, y - 0.5, x + 0.5, y + 0.5)

    def frame(self, colour: str = INK, width: float = 1.6) -> None:
        """Its bars, supports and hinges."""
        for bar in self.scheme.bars:
            self.line(self.nodes[[bar.nodes[0], bar.nodes[-1]]], colour, width)
        for number, node in enumerate(self.scheme.spec.nodes):
            if node.support:
                x, y = self.nodes[number]
                self.support(x, y, node.support, self._away_from_bars(number))
        for bar in self.scheme.bars:
            for node_number, inwards in ((bar.nodes[0], 5), (bar.nodes[-1], -5)):
                if bar.hinged_at(node_number):
                    x, y = self.nodes[node_number] + inwards * self.axes(bar)[0]
                    self.circle(x, y, 3, colour)

    def _away_from_bars(self, node: int) -> tuple[float, float]:
        bars = [self.scheme.bars[number] for number in self.scheme.bars_at(node)]
        outwards = [self.axes(bar)[0] * ((node != bar.nodes[0]) - (node != bar.nodes[-1])) for bar in bars]
        right, down = np.sum(outwards, axis=0)
        if abs(right) > 2 * abs(down):
            return math.copysign(1, right), 0
        return 0, -1 if down < 0 else 1
