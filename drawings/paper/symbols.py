"""The signs of ГОСТ 2.312, which fonts lack. A text holds them as characters, and they are drawn as lines."""

from drawings.paper.figure import Figure, Label, Point
from drawings.paper.lettering import CONDENSED, SMALL, text_width

LEG = "◺"
ON_SITE = "⌝"


def write(figure: Figure, text: str, at: Point, height: float = SMALL) -> None:
    """One line from `at`, with a triangle for each `LEG`."""
    x, y = at
    for index, words in enumerate(text.split(LEG)):
        if index:
            room = text_width(LEG, height) * CONDENSED
            left, right = x + 0.2 * room, x + 0.9 * room
            figure.line((left, y), (right, y), (left, y + height), (left, y), layer="WELDS")
            x += room
        if words:
            label = Label(words, (x, y), height)
            figure.add(label)
            x += label.width


def site_mark(figure: Figure, bend: Point) -> None:
    """Stands where a weld's leader meets its shelf."""
    x, y = bend
    figure.line((x, y), (x, y + 3.4), (x - 2, y + 3.4), layer="WELDS")
