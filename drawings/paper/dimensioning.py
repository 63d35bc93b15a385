"""Places dimensions and leaders so that no text falls on another."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, pairwise

from drawings.paper.figure import EXTENSION_BEYOND, Box, Circle, Dimension, Figure, Label, Point, dimension_text
from drawings.paper.lettering import MEDIUM, SMALL, text_width
from drawings.paper.symbols import ON_SITE, site_mark, write

FIRST_LINE, NEXT_LINE = 10.0, 7.0
_TEXT_OFF_LINE = SMALL / 2 + 0.8
_TEXT_UNDER_LINE = SMALL / 2 + EXTENSION_BEYOND + 0.4
_TEXT_GAP = 1.0
_SHELVES = 6.5

Callout = tuple[Point, str, bool]
"""Where a leader points, what it says, and whether that is a part's position."""


def spread(centres: Sequence[float], sizes: Sequence[float]) -> list[float]:
    """The nearest places, in the same order, at which things of these sizes do not overlap."""
    runs: list[tuple[float, float, int]] = []  # each run's sum of wished starts, its length and its count
    for centre, size in zip(centres, sizes, strict=True):
        total, length, count = centre - size / 2, size, 1
        while runs and runs[-1][0] / runs[-1][2] + runs[-1][1] > total / count:
            before = runs.pop()
            total, length, count = (before[0] + total - count * before[1], before[1] + length, before[2] + count)
        runs.append((total, length, count))
    placed, remaining = [], iter(sizes)
    for total, _, count in runs:
        edge = total / count
        for _ in range(count):
            size = next(remaining)
            placed.append(edge + size / 2)
            edge += size
    return placed


class Ruler:
    """Stacks rows of dimensions along one side of a view, the nearest first.

    `to_paper` maps a true coordinate along that side; `edge` is the side's own place on paper.
    """

    def __init__(
        self, figure: Figure, to_paper: Callable[[float], float], edge: float, *, vertical: bool = False
    ) -> None:
        self.figure, self.to_paper, self.edge, self.vertical = figure, to_paper, edge, vertical
        self.line = edge - FIRST_LINE + NEXT_LINE
        self._rows: list[list[float]] = []
        self._text_under_line = False

    def _point(self, along: float, across: float) -> Point:
        return (across, along) if self.vertical else (along, across)

    def _add(self, start: float, end: float, text_along: float, text_across: float, upright: bool) -> None:
        first, second = (self._point(self.to_paper(value), self.edge) for value in (start, end))
        centre = self._point(text_along, self.line + text_across)
        self.figure.add(Dimension(first, second, self.line, self.vertical, round(end - start, 1), centre, upright))

    def _new_row(self, values: Iterable[float]) -> list[float]:
        row: list[float] = []
        for value in sorted(round(value, 1) for value in values):
            if not row or value - row[-1] >= 0.5:
                row.append(value)
        if len(row) < 2 or row in self._rows:
            return []
        self._rows.append(row)
        self.line -= NEXT_LINE + self._text_under_line * SMALL
        return row

    def chain(self, values: Iterable[float]) -> None:
        """A text that does not fit between its ticks goes past the chain's end, or clear of the extension lines."""
        spans = list(pairwise(self._new_row(values)))
        over = -_TEXT_OFF_LINE if self.vertical else _TEXT_OFF_LINE
        cramped = []
        for index, (start, end) in enumerate(spans):
            low, high = self.to_paper(start), self.to_paper(end)
            width = text_width(dimension_text(end - start), SMALL) + _TEXT_GAP
            if width <= high - low:
                self._add(start, end, (low + high) / 2, over, self.vertical)
            elif index in (0, len(spans) - 1):
                beyond = high + width / 2 + 0.7 if index else low - width / 2 - 0.7
                self._add(start, end, beyond, over, self.vertical)
            else:
                cramped.append((start, end, (low + high) / 2, width))
        if spans:
            self._text_under_line = bool(cramped)
        places = spread([middle for _, _, middle, _ in cramped], [width for *_, width in cramped])
        for (start, end, _, _), place in zip(cramped, places, strict=True):
            self._add(start, end, place, over - SMALL - 1.3 if self.vertical else -_TEXT_UNDER_LINE, self.vertical)

    def running(self, origin: float, values: Iterable[float]) -> None:
        """From one origin, along one line, each figure beyond its own tick. It is the outermost row."""
        row = self._new_row([origin, origin + 0.6, *values])[2:]
        self.edge = self.line + 4  # Short extension lines, which cross no row above.
        places = spread([self.to_paper(value) for value in row], [SMALL + 1.2] * len(row))
        for value, place in zip(row, places, strict=True):
            self._add(origin, value, place, -2 - text_width(dimension_text(value - origin), SMALL) / 2, True)


def _label(text: str, is_position: bool, at: Point, align: float) -> Label:
    return Label(text, at, MEDIUM if is_position else SMALL, align)


def _uncross(ends: Sequence[Point], callouts: list[Callout]) -> None:
    """Two leaders that cross are shorter swapped, so swapping to shorten leaves none crossed."""
    swapped = True
    while swapped:
        swapped = False
        for i, j in combinations(range(len(ends)), 2):
            now = math.dist(ends[i], callouts[i][0]) + math.dist(ends[j], callouts[j][0])
            if math.dist(ends[i], callouts[j][0]) + math.dist(ends[j], callouts[i][0]) < now - 1e-6:
                callouts[i], callouts[j], swapped = callouts[j], callouts[i], True


def shelf(figure: Figure, anchor: Point, end: Point, text: str, height: float = SMALL) -> None:
    """A leader with its text. A site weld's mark, which starts its text, goes to the bend."""
    if text.startswith(ON_SITE):
        site_mark(figure, end)
        text = text.removeprefix(ON_SITE)
    width = max(Label(text, end, height).width, 3)
    figure.line(anchor, end, (end[0] + width + 2, end[1]), layer="LEADERS")
    write(figure, text, (end[0] + 1, end[1] + 0.9), height)


def _leader(figure: Figure, callout: Callout, end: Point) -> None:
    anchor, text, is_position = callout
    shelf(figure, anchor, end, text, MEDIUM if is_position else SMALL)
    if is_position:
        figure.add(Circle(anchor, 0.3, "OUTLINE"))
        return
    # A weld's or a hole's leader ends in a one-sided arrow.
    turn = math.atan2(end[1] - anchor[1], end[0] - anchor[0]) + 0.3
    figure.line(anchor, (anchor[0] + 2.5 * math.cos(turn), anchor[1] + 2.5 * math.sin(turn)), layer="LEADERS")


def leaders_beside(figure: Figure, callouts: Iterable[Callout], x: float, lowest: float = -math.inf) -> None:
    """In a column to the right of the view. None ends below `lowest`, where dimensions may run."""
    ordered = sorted(callouts, key=lambda callout: callout[0][1])
    levels = spread([callout[0][1] + 4 for callout in ordered], [_SHELVES] * len(ordered))
    ends = [(x, max(y, lowest + index * _SHELVES)) for index, y in enumerate(levels)]
    _uncross(ends, ordered)
    for callout, end in zip(ordered, ends, strict=True):
        _leader(figure, callout, end)


def leaders_above(
    figure: Figure, callouts: Iterable[Callout], y: float, plain: Iterable[tuple[Point, str]] = ()
) -> None:
    """In a row over the view. `plain` leaders start on a line, and have neither a dot nor an arrow."""
    bare = [(anchor, text, True) for anchor, text in plain]
    ordered = sorted([*callouts, *bare])
    width = max((_label(text, is_position, (0, 0), 0).width for _, text, is_position in ordered), default=0) + 4
    ends = [(x, y) for x in spread([callout[0][0] + 4 for callout in ordered], [width] * len(ordered))]
    _uncross(ends, ordered)
    for callout, end in zip(ordered, ends, strict=True):
        if callout in bare:
            shelf(figure, callout[0], end, callout[1], MEDIUM)
        else:
            _leader(figure, callout, end)


def ring(figure: Figure, box: Box) -> Point:
    """An oval around `box`, as СПДС marks a node. Gives its highest point."""
    left, bottom, right, top = box
    radius = min(max(min(right - left, top - bottom) / 2, 1.5) + 1.5, 6)
    clear = 0.3 * radius + 1
    xs = sorted((min(left - clear + radius, (left + right) / 2), max(right + clear - radius, (left + right) / 2)))
    ys = sorted((min(bottom - clear + radius, (bottom + top) / 2), max(top + clear - radius, (bottom + top) / 2)))
    points = [
        (x + radius * math.cos(turn), y + radius * math.sin(turn))
        for quarter, (x, y) in enumerate(((xs[1], ys[1]), (xs[0], ys[1]), (xs[0], ys[0]), (xs[1], ys[0])))
        for turn in ((quarter + step / 6) * math.pi / 2 for step in range(7))
    ]
    figure.line(*points, points[0], layer="NODES")
    return (left + right) / 2, ys[1] + radius


def entitle(
    figure: Figure, title: str, subtitle: str = "", *, centre: float | None = None, height: float = MEDIUM
) -> None:
    left, _, right, top = figure.box
    x, y = (left + right) / 2 if centre is None else centre, top + 3
    if subtitle:
        figure.add(Label(subtitle, (x, y), SMALL, 0.5))
        y += SMALL + 2.5
    figure.add(Label(title, (x, y), height, 0.5))
