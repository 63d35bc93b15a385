"""Places figures on a sheet, each high up and to the left."""

from itertools import product

from drawings.paper.figure import Box, Figure
from drawings.paper.frame import BLOCK_HEIGHT, BLOCK_WIDTH, FORMATS, inner_box

GAP = 7.0
_INSET = 4.0
_PULLS = (0.3, 0.0, 1.0)  # mm of height that a figure gives up to stand 1 mm further left


class Measured:
    """A figure with its box, which is costly to find."""

    def __init__(self, figure: Figure) -> None:
        self.figure, self.box = figure, figure.box
        self.width, self.height = self.box[2] - self.box[0], self.box[3] - self.box[1]


class Page:
    def __init__(self, sheet_format: str, pull: float = _PULLS[0]) -> None:
        self.format, self._pull = sheet_format, pull
        self.left, self.bottom, self.right, self.top = inner_box(FORMATS[sheet_format])
        self._column_top = self.bottom + BLOCK_HEIGHT
        self._taken: list[Box] = [(self.right - BLOCK_WIDTH, self.bottom, self.right, self._column_top)]
        self._placed: list[tuple[Measured, float, float]] = []

    @property
    def items(self) -> list[Measured]:
        return [item for item, _, _ in self._placed]

    def _is_free(self, box: Box, gap: float) -> bool:
        left, bottom, right, top = box
        inside = (
            self.left <= left
            and right <= self.right + 1e-6
            and self.bottom + _INSET <= bottom
            and top <= self.top - _INSET + 1e-6
        )
        gap -= 1e-6
        return inside and all(
            left >= other[2] + gap or right <= other[0] - gap or bottom >= other[3] + gap or top <= other[1] - gap
            for other in self._taken
        )

    def _try(self, item: Measured, left: float, top: float, gap: float = GAP) -> bool:
        box = left, top - item.height, left + item.width, top
        if self._is_free(box, gap):
            self._taken.append(box)
            self._placed.append((item, left - item.box[0], top - item.box[3]))
            return True
        return False

    def stack(self, item: Measured) -> bool:
        """Above the title block, on whatever is already there."""
        top = self._column_top + 4 + item.height
        placed = self._try(item, self.right - BLOCK_WIDTH, top, 4)
        self._column_top = top if placed else self._column_top
        return placed

    def place(self, item: Measured) -> bool:
        lefts = sorted({self.left + _INSET, *(box[2] + GAP for box in self._taken)})
        tops = {self.top - _INSET, *(box[1] - GAP for box in self._taken)}
        lefts = [left for left in lefts if left + item.width <= self.right - 2] or [self.left]
        corners = sorted(product(lefts, tops), key=lambda corner: self._pull * corner[0] - corner[1])
        return any(self._try(item, left, top) for left, top in corners)

    def figure(self) -> Figure:
        figure = Figure()
        for item, dx, dy in self._placed:
            figure.put(item.figure, dx, dy)
        return figure


def paginate(
    sheet_format: str, first: list[Measured], column: list[Measured], rest: list[Measured]
) -> list[Page] | None:
    """`first` and `column` share the first sheet; the `rest` may run on. None if something cannot be placed."""
    best: list[Page] | None = None
    largest_first = sorted(rest, key=lambda item: -item.width * item.height)
    for ordered, pull in product((rest, largest_first), _PULLS):
        pages = _fill(sheet_format, pull, first, column, ordered)
        if pages and len(pages) == 1:
            return pages
        # Figures leave their order only to save a second sheet.
        if pages and ordered is rest and (best is None or _run_on(pages) < _run_on(best)):
            best = pages
    return best


def _run_on(pages: list[Page]) -> tuple[int, float]:
    return len(pages), sum(item.width * item.height for page in pages[1:] for item in page.items)


def _fill(
    sheet_format: str, pull: float, first: list[Measured], column: list[Measured], rest: list[Measured]
) -> list[Page] | None:
    pages = [Page(sheet_format, pull)]
    if not (all(map(pages[0].stack, column)) and all(map(pages[0].place, first))):
        return None
    for item in rest:
        if not any(page.place(item) for page in pages):
            pages.append(Page(sheet_format, pull))
            if not pages[-1].place(item):
                return None
    return pages


def on_smallest_format(page: Page) -> Page:
    smaller = (Page(name) for name in ("A3", "A2") if FORMATS[name] < FORMATS[page.format])
    return next((other for other in smaller if all(map(other.place, page.items))), page)
