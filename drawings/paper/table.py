"""Tables and notes. Each hangs from its top left corner, at the origin."""

from collections.abc import Sequence
from itertools import accumulate

from drawings.paper.figure import Box, Figure, Label
from drawings.paper.lettering import CONDENSED, MEDIUM, SMALL, text_width, wrapped
from drawings.paper.symbols import write

ROW = 6.0
HEADER = 10.0
WIDTH = 185.0
_NARROWEST = 0.6
_PITCH = 1.55  # of lines, in heights of their text
_PADDING = 0.8

Column = tuple[str, float, float]


def _fewest_lines(text: str, height: float, room: float) -> list[str]:
    return wrapped(text, height, room * CONDENSED / _NARROWEST)


def cell(figure: Figure, text: str, box: Box, *, align: float = 0.5, height: float = SMALL) -> bool:
    """Text in a box: wrapped if there is room, else squeezed, else cut short. Tells whether it is there whole."""
    left, bottom, right, top = box
    room, pitch = right - left - 2 * _PADDING, _PITCH * height
    lines, most = wrapped(text, height, room), max(1, int((top - bottom + 0.2) // pitch))
    if len(lines) > most and height > SMALL:
        return cell(figure, text, box, align=align)
    if len(lines) > most or max((text_width(word, height) for word in text.split()), default=0) * CONDENSED > room:
        lines = _fewest_lines(text, height, room)
    is_whole = len(lines) <= most
    if not is_whole:
        last = lines[most - 1]
        while text_width(f"{last}…", height) * _NARROWEST > room:
            last = last[:-1]
        lines = [*lines[: most - 1], f"{last}…"]
    baseline = (top + bottom - height) / 2 + (len(lines) - 1) * pitch / 2
    for index, line in enumerate(filter(None, lines)):
        squeeze = min(CONDENSED, room / (text_width(line, height) or 1))
        at = left + _PADDING + align * room, baseline - index * pitch
        figure.add(Label(line, at, height, align, squeeze=squeeze))
    return is_whole


def _row_height(columns: Sequence[Column], row: Sequence[str]) -> float:
    """A row grows until nothing in it is cut short."""
    cells = zip(row, columns, strict=False)
    lines = max((len(_fewest_lines(text, SMALL, width - 2 * _PADDING)) for text, (_, width, _) in cells), default=1)
    return ROW + (lines - 1) * _PITCH * SMALL


def table(title: str, columns: Sequence[Column], rows: Sequence[Sequence[str]]) -> Figure:
    """Each column is its heading, its width and its alignment."""
    figure, edges = Figure(), [0, *accumulate(width for _, width, _ in columns)]
    for index, line in enumerate(wrapped(title, MEDIUM, edges[-1] - 2 * _PADDING)):
        baseline = -MEDIUM - index * _PITCH * MEDIUM
        figure.add(Label(line, (edges[-1] / 2, baseline), MEDIUM, 0.5))
    top = baseline - 3
    levels = [top - depth for depth in accumulate([0, HEADER, *(_row_height(columns, row) for row in rows)])]
    for index, row in enumerate([[heading for heading, _, _ in columns], *rows]):
        for column, text in enumerate(row):
            box = edges[column], levels[index + 1], edges[column + 1], levels[index]
            cell(figure, text, box, align=columns[column][2] if index else 0.5)
        figure.line((0, levels[index + 1]), (edges[-1], levels[index + 1]), layer="THIN" if index else "OUTLINE")
    for x in edges[1:-1]:
        figure.line((x, top), (x, levels[-1]))
    figure.rectangle(0, levels[-1], edges[-1], top, "OUTLINE")
    return figure


def tables(title: str, columns: Sequence[Column], rows: Sequence[Sequence[str]], most_rows: int) -> list[Figure]:
    """As many as it takes for none to be higher than `most_rows` rows of one line."""
    parts: list[list[Sequence[str]]] = []
    room = 0.0
    for row in rows:
        height = _row_height(columns, row)
        if height > room:
            parts.append([])
            room = most_rows * ROW
        parts[-1].append(row)
        room -= height
    return [table(title, columns, part) for part in parts]


def notes(paragraphs: Sequence[str]) -> Figure:
    figure, y = Figure(), -SMALL
    for number, paragraph in enumerate(paragraphs, start=1):
        figure.add(Label(f"{number}.", (0, y)))
        for line in wrapped(paragraph, SMALL, WIDTH - 8):
            write(figure, line, (6, y))
            y -= 4.4
    return figure
