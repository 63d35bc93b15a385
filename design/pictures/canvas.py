"""An SVG picture that grows to hold what is drawn on it, and keeps its labels apart. y is downwards."""

import math
from collections.abc import Iterable, Sequence
from html import escape
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from gofro.core.i18n import local_number
from gofro.core.printable import printable

WIDTH = 740
INK, FAINT, LOAD, BRACE = "#334155", "#94a3b8", "#b91c1c", "#7c3aed"
COLOURS = {"m": "#1d4ed8", "q": "#b45309", "n": "#0e7490", "my": "#1d4ed8", "f": "#047857"}

_FONT = 11
_LETTER = 6.4  # the mean width of one
_LONGEST_NAME = 18

Shift = tuple[float, float]


def figure(value: float) -> str:
    """Three or four significant digits, and a true minus."""
    places = 0 if abs(value) >= 1000 else 1 if abs(value) >= 10 else 2
    return local_number(round(value, places)).replace("-", "−")


def shortened(name: object, longest: int = _LONGEST_NAME) -> str:
    text = str(name)
    return text if len(text) <= longest else text[: longest - 1] + "…"


def text_width(text: str) -> float:
    return _LETTER * len(text)


class Canvas:
    def __init__(self, width: float = WIDTH) -> None:
        self.width = width
        self._shapes: list[str] = []
        self._texts: list[str] = []
        self._taken: list[tuple[float, float, float, float]] = []
        self.top, self.bottom = math.inf, -math.inf

    def _reach(self, top: float, bottom: float) -> None:
        self.top, self.bottom = min(self.top, top), max(self.bottom, bottom)

    def line(
        self, points: ArrayLike, colour: str = INK, width: float = 1, *, fill: str = "none", opacity: float = 1
    ) -> None:
        """One that is filled is closed too."""
        corners = np.asarray(points, dtype=float)
        self._reach(corners[:, 1].min(), corners[:, 1].max())
        path = "L".join(f"{x:.1f} {y:.1f}" for x, y in corners.tolist()) + "Z" * (fill != "none")
        self._shapes.append(
            f'<path d="M{path}" stroke="{colour}" stroke-width="{width}" fill="{fill}" fill-opacity="{opacity}"/>'
        )

    def circle(self, x: float, y: float, radius: float, colour: str = INK, fill: str = "#fff") -> None:
        self._reach(y - radius, y + radius)
        self._shapes.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" stroke="{colour}" fill="{fill}"/>')

    def arrow(self, tail: ArrayLike, tip: ArrayLike, colour: str = LOAD, width: float = 1) -> None:
        start, end = np.asarray(tail, dtype=float), np.asarray(tip, dtype=float)
        if (length := math.dist(start, end)) < 4:
            return
        back = (start - end) / length * min(3 + 2.5 * width, length)
        side = np.array([-back[1], back[0]]) * 0.35
        self.line([start, end + back], colour, width)
        self.line([end, end + back + side, end + back - side], "none", fill=colour)

    def reserve(self, left: float, top: float, right: float, bottom: float) -> None:
        """Labels keep off this box."""
        self._taken.append((left, top, right, bottom))

    def text(
        self, x: float, y: float, text: str, colour: str = INK, anchor: str = "middle", bold: bool = False
    ) -> None:
        """`y` is its middle."""
        left = x - text_width(text) * {"start": 0, "middle": 0.5, "end": 1}[anchor]
        self.reserve(left, y - 6, left + text_width(text), y + 6)
        self._reach(y - 7, y + 7)
        weight = ' font-weight="600"' * bold
        self._texts.append(
            f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}" fill="{colour}"{weight}>'
            f"{escape(printable(text))}</text>"
        )

    def label(
        self, x: float, y: float, text: str, ways: Iterable[Shift], colour: str = INK, *, bold: bool = False
    ) -> bool:
        """Beside a point, the first of these ways that is free. Each way's length is the gap. Left out if none is."""
        half = text_width(text) / 2
        for right, down in ways:
            gap = math.hypot(right, down) or 1
            across = min(max(x + right + half * np.clip(2 * right / gap, -1, 1), half + 1), self.width - half - 1)
            level = y + down + 6 * down / gap
            box = across - half - 1, level - 6, across + half + 1, level + 6
            if not any(box[0] < t[2] and t[0] < box[2] and box[1] < t[3] and t[1] < box[3] for t in self._taken):
                self.text(across, level, text, colour, bold=bold)
                return True
        return False

    def support(self, x: float, y: float, kind: str, away: Shift = (0, 1), half: int = 10) -> None:
        """`away` points from the bar into a fixed support, and `half` is half of its ground's width."""
        point, out = np.array([x, y]), np.array(away if kind == "fixed" else (0, 1), dtype=float)
        side = np.array([out[1], -out[0]])
        if kind != "fixed":
            self.line([(x, y), (x - 6, y + 10), (x + 6, y + 10)], fill="#fff")
            self.reserve(x - 9, y, x + 9, y + 16)
        ground = point + out * {"fixed": 0, "pinned": 10, "roller": 13}[kind]
        self.line([ground - half * side, ground + half * side], width=1.4)
        for step in range(4 - half, half + 1, 4):
            self.line([ground + step * side, ground + (step - 4) * side + 4 * out], width=0.7)

    def chain(self, places: Sequence[float], sizes: Sequence[float], level: float) -> None:
        """Dimensions between `places` on the picture, which are at `sizes` in millimetres."""
        self.line([(places[0], level), (places[-1], level)], FAINT, 0.7)
        for x in places:
            self.line([(x, level - 5), (x, level + 4)], FAINT, 0.7)
            self.line([(x - 2.5, level + 2.5), (x + 2.5, level - 2.5)])
        stretches = sorted(zip(pairwise(places), np.diff(sizes).tolist(), strict=True), key=lambda one: -one[1])
        for (start, end), size in stretches:
            self.label((start + end) / 2, level, local_number(round(size)), [(0, -1), (0, 2)])

    def body(self) -> str:
        return "".join([*self._shapes, *self._texts])

    def svg(self) -> str:
        top, height = self.top - 4, self.bottom - self.top + 8
        kind = "diagrams" if self.width == WIDTH else "diagrams half"
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 {top:.0f} {self.width:.0f} {height:.0f}" '
            f'class="{kind}" role="img" font-family="Open Sans, sans-serif" font-size="{_FONT}" '
            f'stroke-linejoin="round">{self.body()}</svg>'
        )
