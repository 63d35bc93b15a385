"""A figure as SVG, for the browser and for the PDF set."""

from collections import defaultdict
from collections.abc import Iterable
from html import escape

from drawings.paper.figure import (
    AXIS_DASHES,
    LINE_WEIGHTS,
    Box,
    Circle,
    Dimension,
    Fill,
    Item,
    Label,
    Layer,
    Line,
    Point,
    Sheet,
)
from drawings.paper.lettering import font_size
from gofro.core.i18n import use_language
from gofro.core.printable import printable

_COLOURS = {"STAMP": "#ec9a96"}


def sheet_svg(sheet: Sheet) -> str:
    with use_language(sheet.language):
        return items_svg(sheet.items, (0, 0, *sheet.size))


def items_svg(items: Iterable[Item], box: Box) -> str:
    left, bottom, right, top = box
    strokes: dict[Layer, list[str]] = defaultdict(list)
    fills, texts = [], []

    def path(points: Iterable[Point]) -> str:
        return "M" + "L".join(f"{x - left:.2f} {top - y:.2f}" for x, y in points)

    def text(label: Label) -> str:
        anchor = {0.0: "", 0.5: ' text-anchor="middle"', 1.0: ' text-anchor="end"'}[label.align]
        place = f"translate({label.at[0] - left:.2f} {top - label.at[1]:.2f})" + " rotate(-90)" * label.upright
        size = f'font-size="{font_size(label.height):.2f}"'
        words = escape(printable(label.text))
        return f'<text transform="{place} scale({label.squeeze:.3f} 1)" {size}{anchor}>{words}</text>'

    for item in items:
        match item:
            case Line():
                strokes[item.layer].append(path(item.points))
            case Circle(centre=(x, y), radius=r):
                arc = f"a{r:.2f} {r:.2f} 0 1 0"
                strokes[item.layer].append(f"{path([(x - r, y)])}{arc} {2 * r:.2f} 0{arc} {-2 * r:.2f} 0")
            case Fill():
                fills.append(f'<path d="{"".join(path(contour) + "Z" for contour in item.contours)}"/>')
            case Label():
                texts.append(text(item))
            case Dimension():
                for line in item.lines:
                    strokes[line.layer].append(path(line.points))
                texts.append(text(item.label))
    dashes = f' stroke-dasharray="{" ".join(map(str, AXIS_DASHES))}"'
    lines = (
        f'<path d="{"".join(paths)}" stroke="{_COLOURS.get(layer, "#000")}" stroke-width="{LINE_WEIGHTS[layer]}"'
        f"{dashes if layer == 'AXIS' else ''}/>"
        for layer, paths in strokes.items()
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {right - left:.1f} {top - bottom:.1f}" '
        'font-family="Open Sans, Arial, sans-serif"><rect width="100%" height="100%" fill="#fff"/>'
        f'<g fill="none" stroke-linecap="round" stroke-linejoin="round">{"".join(lines)}</g>'
        f'<g fill-rule="evenodd">{"".join(fills)}</g>{"".join(texts)}</svg>'
    )
