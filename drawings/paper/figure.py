"""What a sheet is made of. Every size is in mm on paper."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from drawings.paper.lettering import CONDENSED, SMALL, text_width
from gofro.core.i18n import local_number

Point: TypeAlias = tuple[float, float]
Box: TypeAlias = tuple[float, float, float, float]
Layer = Literal[
    "FRAME", "OUTLINE", "THIN", "AXIS", "CUT", "DIMENSIONS", "LEADERS", "WELDS", "NODES", "BOLTS", "TEXT", "STAMP"
]

LINE_WEIGHTS: dict[Layer, float] = {
    "FRAME": 0.5,
    "OUTLINE": 0.35,
    "THIN": 0.13,
    "AXIS": 0.13,
    "CUT": 0.13,
    "DIMENSIONS": 0.18,
    "LEADERS": 0.18,
    "WELDS": 0.25,
    "NODES": 0.18,
    "BOLTS": 0.25,
    "TEXT": 0.18,
    "STAMP": 0.25,
}
AXIS_DASHES = (6.0, 1.0, 0.5, 1.0)
TICK = 1.0
EXTENSION_BEYOND = 1.25
EXTENSION_GAP = 1.0


def _shift(point: Point, dx: float, dy: float) -> Point:
    return point[0] + dx, point[1] + dy


def box_of(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


@dataclass(frozen=True, slots=True)
class Line:
    points: tuple[Point, ...]
    layer: Layer = "OUTLINE"

    @property
    def box(self) -> Box:
        return box_of(self.points)

    def moved(self, dx: float, dy: float) -> "Line":
        return Line(tuple([(x + dx, y + dy) for x, y in self.points]), self.layer)


@dataclass(frozen=True, slots=True)
class Circle:
    centre: Point
    radius: float
    layer: Layer = "OUTLINE"

    @property
    def box(self) -> Box:
        return (*_shift(self.centre, -self.radius, -self.radius), *_shift(self.centre, self.radius, self.radius))

    def moved(self, dx: float, dy: float) -> "Circle":
        return Circle(_shift(self.centre, dx, dy), self.radius, self.layer)


@dataclass(frozen=True, slots=True)
class Fill:
    """Solid areas; a contour inside another is a hole."""

    contours: tuple[tuple[Point, ...], ...]
    layer: Layer = "CUT"

    @property
    def box(self) -> Box:
        return box_of(point for contour in self.contours for point in contour)

    def moved(self, dx: float, dy: float) -> "Fill":
        return Fill(tuple(tuple((x + dx, y + dy) for x, y in contour) for contour in self.contours), self.layer)


@dataclass(frozen=True, slots=True)
class Label:
    """One line of text. `at` is on its baseline, `align` of the way along it."""

    text: str
    at: Point
    height: float = SMALL
    align: float = 0.0
    upright: bool = False
    squeeze: float = CONDENSED
    layer: Layer = "TEXT"

    @property
    def width(self) -> float:
        return text_width(self.text, self.height) * self.squeeze

    @property
    def box(self) -> Box:
        (x, y), before, after = self.at, self.align * self.width, (1 - self.align) * self.width
        below = 0.3 * self.height
        if self.upright:
            return x - self.height, y - before, x + below, y + after
        return x - before, y - below, x + after, y + self.height

    def moved(self, dx: float, dy: float) -> "Label":
        return Label(
            self.text, _shift(self.at, dx, dy), self.height, self.align, self.upright, self.squeeze, self.layer
        )


@dataclass(frozen=True, slots=True)
class Dimension:
    """Between two points, along x or, if `vertical`, along y. `value` is the true size, whatever the scale."""

    first: Point
    second: Point
    line: float
    vertical: bool
    value: float
    text_centre: Point
    text_upright: bool

    @property
    def drawn_length(self) -> float:
        return abs(self.second[self.vertical] - self.first[self.vertical])

    @property
    def label(self) -> Label:
        x, y = self.text_centre
        at = (x + SMALL / 2, y) if self.text_upright else (x, y - SMALL / 2)
        return Label(dimension_text(self.value), at, SMALL, 0.5, self.text_upright, 1.0, "DIMENSIONS")

    @property
    def ends(self) -> list[Point]:
        return [(self.line, y) if self.vertical else (x, self.line) for x, y in (self.first, self.second)]

    @property
    def lines(self) -> list[Line]:
        """The dimension line, its extension lines and its ticks."""
        lines = [Line(tuple(self.ends), "DIMENSIONS")]
        for origin, (x, y) in zip((self.first, self.second), self.ends, strict=True):
            reach = math.dist(origin, (x, y)) or 1
            dx, dy = (x - origin[0]) / reach, (y - origin[1]) / reach
            start = _shift(origin, dx * EXTENSION_GAP, dy * EXTENSION_GAP)
            lines.append(Line((start, (x + dx * EXTENSION_BEYOND, y + dy * EXTENSION_BEYOND)), "DIMENSIONS"))
            lines.append(Line(((x - TICK * 0.7, y - TICK * 0.7), (x + TICK * 0.7, y + TICK * 0.7)), "OUTLINE"))
        return lines

    @property
    def box(self) -> Box:
        text, (left, bottom, right, top) = self.label.box, box_of(self.ends)
        return box_of((text[:2], text[2:], (left - 1.5, bottom - 1.5), (right + 1.5, top + 1.5), self.first))

    def moved(self, dx: float, dy: float) -> "Dimension":
        points = (_shift(point, dx, dy) for point in (self.first, self.second, self.text_centre))
        line = self.line + (dx if self.vertical else dy)
        return Dimension(next(points), next(points), line, self.vertical, self.value, next(points), self.text_upright)


def dimension_text(value: float) -> str:
    return local_number(round(value, 1))


Item: TypeAlias = Line | Circle | Fill | Label | Dimension


@dataclass
class Figure:
    """A view, a table or a note, which is placed on a sheet as a whole."""

    items: list[Item] = field(default_factory=list)

    def add(self, *items: Item) -> None:
        self.items += items

    def line(self, *points: Point, layer: Layer = "OUTLINE") -> None:
        self.items.append(Line(points, layer))

    def rectangle(self, left: float, bottom: float, right: float, top: float, layer: Layer = "FRAME") -> None:
        self.line((left, bottom), (right, bottom), (right, top), (left, top), (left, bottom), layer=layer)

    def put(self, other: "Figure", dx: float = 0, dy: float = 0) -> None:
        self.items += (item.moved(dx, dy) for item in other.items) if dx or dy else other.items

    @property
    def box(self) -> Box:
        lefts, bottoms, rights, tops = zip(*(item.box for item in self.items), strict=True)
        return min(lefts), min(bottoms), max(rights), max(tops)


@dataclass(frozen=True)
class Sheet:
    """`scale` is that of the main view, which the DXF holds at full size."""

    title: str
    format: str
    size: Point
    scale: float
    language: str
    items: list[Item]
