"""Lines, circles, fills and texts as DXF records.

ezdxf spends most of a sheet's time on validating these few kinds attribute by attribute, so they are written here.
The document around them, and the dimensions, are still its own.
"""

import re
from collections.abc import Callable, Iterable

from drawings.paper.figure import Circle, Fill, Label, Layer, Line, Point
from drawings.paper.lettering import text_width
from gofro.core.printable import printable

# LibreCAD picks a font by the style's name, and its default has no Cyrillic. Other programs read the font's file.
TEXT_STYLE = "lc_opengost-ar"
_CONTROL_CODE_START = re.compile(r"(%(?=[%<])|\\(?=\S)|\^)")


def inert(text: str) -> str:
    """A space after `%`, `\\` or `^` keeps CAD programs from reading a code or a field there."""
    return _CONTROL_CODE_START.sub(r"\1 ", text)


class EntityWriter:
    """`owner` is the handle of the model space's block record. Sizes on paper are multiplied by `scale`."""

    def __init__(self, owner: str, next_handle: Callable[[], str], scale: float) -> None:
        self._owner, self._next_handle, self._scale = owner, next_handle, scale

    def record(self, item: Line | Circle | Fill | Label) -> str:
        match item:
            case Line(points=(start, end)):
                return self._head("LINE", item.layer, "AcDbLine") + self._point(start) + self._point(end, 1)
            case Line():
                return self._polyline(item)
            case Circle():
                radius = f" 40\n{item.radius * self._scale:.4f}\n"
                return self._head("CIRCLE", item.layer, "AcDbCircle") + self._point(item.centre) + radius
            case Fill():
                return self._hatch(item)
            case Label():
                return self._text(item)

    def _head(self, kind: str, layer: Layer, subclass: str) -> str:
        identity = f"  0\n{kind}\n  5\n{self._next_handle()}\n330\n{self._owner}\n"
        return f"{identity}100\nAcDbEntity\n  8\n{layer}\n100\n{subclass}\n"

    def _point(self, point: Point, index: int = 0) -> str:
        x, y = point[0] * self._scale, point[1] * self._scale
        return f" 1{index}\n{x:.4f}\n 2{index}\n{y:.4f}\n 3{index}\n0.0\n"

    def _vertices(self, points: Iterable[Point]) -> str:
        scale = self._scale
        return "".join([f" 10\n{x * scale:.4f}\n 20\n{y * scale:.4f}\n" for x, y in points])

    def _polyline(self, line: Line) -> str:
        closed = line.points[0] == line.points[-1]
        corners = line.points[:-1] if closed else line.points
        head = self._head("LWPOLYLINE", line.layer, "AcDbPolyline")
        return f"{head} 90\n{len(corners)}\n 70\n{closed:d}\n{self._vertices(corners)}"

    def _hatch(self, fill: Fill) -> str:
        plane = self._point((0, 0)) + "210\n0.0\n220\n0.0\n230\n1.0\n"
        solid = f"  2\nSOLID\n 70\n1\n 71\n0\n 91\n{len(fill.contours)}\n"
        # Each is an external polyline, closed, with no arcs and no source objects.
        paths = (f" 92\n3\n 72\n0\n 73\n1\n 93\n{len(c)}\n{self._vertices(c)} 97\n0\n" for c in fill.contours)
        return (
            self._head("HATCH", fill.layer, "AcDbHatch") + plane + solid + "".join(paths) + " 75\n1\n 76\n1\n 98\n0\n"
        )

    def _text(self, label: Label) -> str:
        words, squeeze = inert(printable(label.text)), label.squeeze
        if words != label.text:
            # The spaces that make it inert must not push it out of its place.
            squeeze *= min(1, text_width(label.text, 1) / (text_width(words, 1) or 1))
        return (
            f"{self._head('TEXT', label.layer, 'AcDbText')}{self._point(label.at)}"
            f" 40\n{label.height * self._scale:.4f}\n  1\n{words}\n 50\n{90 * label.upright}\n"
            f" 41\n{round(squeeze, 3) or 1}\n  7\n{TEXT_STYLE}\n 72\n{round(2 * label.align)}\n"
            f"{self._point(label.at, 1)}100\nAcDbText\n"
        )
