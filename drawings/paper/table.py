"""Tables and notes. Each hangs from its top left corner, at the origin."""

from collections.abc import Sequence
from itertools import accumulate

from drawings.paper.figure import Box, Figure, Label
from drawings.paper.lettering import CONDENSED, MEDIUM, SMALL, text_width, wrapped

ROW = 6.0
HEADER = 10.0
WIDTH = 185.0
_NARROWEST = 0.6


def cell(figure: Figure, text: str, box: Box, *, align: float = 0.5, height: float = SMALL) -> None:
    """Text in a box: wrapped if there is room, else squeezed, else cut short."""
    left, bottom, right, top = box
    room, pitch = right - left - 1.6, 1.55 * height
    lines, most = wrapped(text, height, room), max(1, int((top - bottom + 0.2) // pitch))
    if len(lines) > most and height > SMALL:
        cell(figure, text, box, align=align)
        return
    if len(lines) > most or max((text_width(word, height) for word in text.split()), default=0) * CONDENSED > room:
        lines = wrapped(text, height, room * CONDENSED / _NARROWEST)
    if len(lines) > most:
        lines = [*lines[: most - 1], lines[most - 1][:-1] + "…"]
    baseline = (top + bottom - height) / 2 + (len(lines) - 1) * pitch / 2
    for index, line in enumerate(filter(None, lines)):
        squeeze = min(CONDENSED, room / text_width(line, height))
        figure.add(Label(line, (left + 0.8 + align * room, baseline - index * pitch), height, align, squeeze=squeeze))


def table(title: str, columns: Sequence[tuple[str, float, float]], rows: Sequence[Sequence[str]]) -> Figure:
    """Each column is its heading, its width and its alignment."""
    figure, edges = Figure(), [0, *accumulate(width for _, width, _ in columns)]
    top = -MEDIUM - 3
    figure.add(Label(title, (edges[-1] / 2, -MEDIUM), MEDIUM, 0.5))
    levels = [top, *(top - HEADER - ROW * index for index in range(len(rows) + 1))]
    for index, row in enumerate([[heading for heading, _, _ in columns], *rows]):
        for column, text in enumerate(row):
            box = edges[column], levels[index + 1], edges[column + 1], levels[index]
            cell(figure, text, box, align=columns[column][2] if index else 0.5)
        figure.line((0, levels[index + 1]), (edges[-1], levels[index + 1]), layer="THIN" if index else "OUTLINE")
    for x in edges[1:-1]:
        figure.line((x, top), (x, levels[-1]))
    figure.rectangle(0, levels[-1], edges[-1], top, "OUTLINE")
    return figure


def notes(paragraphs: Sequence[str]) -> Figure:
    figure, y = Figure(), -SMALL
    for number, paragraph in enumerate(paragraphs, start=1):
        figure.add(Label(f"{number}.", (0, y)))
        for line in wrapped(paragraph, SMALL, WIDTH - 8):
            figure.add(Label(line, (6, y)))
            y -= 4.4
    return figure
