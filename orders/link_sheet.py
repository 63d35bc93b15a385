"""The sheet of a workbook that carries an order's frames and joints, with a row for each of their parts."""

import json
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Text, in_every_language, tr
from gofro.core.json_text import parse_json
from gofro.core.spelling import fold
from gofro.core.spreadsheet import Sheet, SheetColumn
from gofro.core.tables.cells import Cells, Grid, as_text
from orders.links import FRAMES, LINK_KINDS, Json
from orders.validation import Path, Place, field_path

LONGEST_CELL = 32_767
_HEADER = Text("Frame, joint or part"), Text("Fields (JSON)")
# The list that a row joins belongs to the last row above it of this kind.
_OWNERS = {
    **dict.fromkeys(LINK_KINDS, ""),
    **dict.fromkeys(("nodes", "bars", "cases", "combinations"), FRAMES),
    **dict.fromkeys(("bar_loads", "node_loads"), "cases"),
}


def _rows(owner: str, fields: Json) -> Iterator[tuple[str, str]]:
    for part in (part for part in _OWNERS if _OWNERS[part] == owner):
        for item in fields.get(part, ()):
            own = {key: value for key, value in item.items() if _OWNERS.get(key) != part}
            yield part, json.dumps(own, ensure_ascii=False)
            yield from _rows(part, item)


def link_sheets(order: Json) -> list[Sheet]:
    """None for an order with no frame or joint."""
    rows = list(_rows("", order))
    if any(len(text) > LONGEST_CELL for _, text in rows):
        raise InputError(Text("A joint has too many combinations for a spreadsheet. Export JSON."))
    columns = [SheetColumn(str(title), width) for title, width in zip(_HEADER, (16, 120), strict=True)]
    return [Sheet(tr("Frames and joints"), columns, rows)] if rows else []


def holds_links(grid: Grid) -> bool:
    first = next((cells for cells in grid.rows if any(cell != "" for cell in cells)), [])
    return bool(first) and as_text(first[0]) in in_every_language(_HEADER[0]).values()


class LinkRows:
    """`data` is in the order file's shape, and is not yet validated."""

    def __init__(self, grids: Iterable[Grid] = ()) -> None:
        self.data: Json = {}
        self._places: dict[Path, Place] = {}
        self._last: dict[str, tuple[Path, Json]] = {"": ((), self.data)}
        problems = Problems()
        for grid in grids:
            filled = [(line, cells) for line, cells in enumerate(grid.rows, 1) if any(cell != "" for cell in cells)]
            for line, cells in filled[1:]:
                place = Text("Sheet %(name)s", name=quoted(grid.sheet)), Text("row %(number)s", number=line)
                with problems.at(*place):
                    self._add(cells, place)
        problems.raise_if_any()

    def _add(self, cells: Cells, place: Place) -> None:
        part, text, *rest = (*map(as_text, cells), "")
        if part not in _OWNERS:
            raise InputError(Text("%(value)s is not one of: %(known)s.", value=quoted(part), known=", ".join(_OWNERS)))
        if _OWNERS[part] not in self._last:
            raise InputError(Text("A row of %(part)s must stand above it.", part=quoted(_OWNERS[part])))
        fields = parse_json(text.encode())
        if any(rest) or not isinstance(fields, dict) or any(_OWNERS.get(key) == part for key in fields):
            raise InputError(Text("This row takes one object in its second cell. Its parts have their own rows."))
        path, owner = self._last[_OWNERS[part]]
        items = owner.setdefault(part, [])
        path = (*path, part, len(items))
        items.append(fields)
        self._last = {name: last for name, last in self._last.items() if _OWNERS.get(name) != part}
        self._last[part], self._places[path] = (path, fields), place

    def place_of(self, path: Path) -> Place:
        """Empty for a field that is not from these rows."""
        for length in range(len(path), 0, -1):
            if place := self._places.get(path[:length]):
                return (*place, field_path(path[length:])) if path[length:] else place
        return ()

    @cached_property
    def framed(self) -> set[str]:
        """The folded marks that bars name."""
        bars: Iterator[Any] = (bar for frame in self.data.get(FRAMES, ()) for bar in frame.get("bars", ()))
        return {fold(str(bar.get("mark"))) for bar in bars}
