"""ODS, read as a stream: a few bytes of it can repeat a cell a million times, so repeats are counted first."""

from datetime import date, time
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from gofro.core.tables.cells import Budget, Cells, Grid, Merge, Unreadable, percent_cell, text_cell

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_LAST_COLUMN = 16_384
_LETTERS_TO_A_CELL = 25


def read_ods(archive: ZipFile, budget: Budget) -> list[Grid]:
    grids, hidden_styles, struck_styles = [], set[str | None](), set[str | None]()
    sheet = _Sheet(Grid([]), budget, struck_styles)
    with archive.open("content.xml") as xml:
        for event, element in iterparse(xml, ("start", "end")):
            if event == "start":
                if element.tag == f"{_TABLE}table":
                    hidden = element.get(f"{_TABLE}style-name") in hidden_styles
                    grids.append(Grid([], element.get(f"{_TABLE}name", ""), hidden=hidden))
                    sheet = _Sheet(grids[-1], budget, struck_styles)
            elif element.tag == f"{_TABLE}table-row":
                if not sheet.grid.hidden:
                    sheet.add_row(element)
                element.clear()
            elif element.tag == f"{_TABLE}table-column":
                sheet.add_column(element)
            elif element.tag == f"{_STYLE}style":
                if any(one.get(f"{_TABLE}display") == "false" for one in element):
                    hidden_styles.add(element.get(f"{_STYLE}name"))
                if any(one.get(f"{_STYLE}text-line-through-style", "none") != "none" for one in element):
                    struck_styles.add(element.get(f"{_STYLE}name"))
    return grids


def _count(element: Element, attribute: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{attribute}", "1")), 1)


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


class _Sheet:
    """Blank rows and cells take room only once something stands beyond them."""

    def __init__(self, grid: Grid, budget: Budget, struck_styles: set[str | None]) -> None:
        self.grid, self.budget, self.struck_styles = grid, budget, struck_styles
        self.height = 0
        self.width = 0

    def add_column(self, element: Element) -> None:
        first, self.width = self.width, self.width + _count(element, "columns-repeated")
        if _is_hidden(element):
            self.grid.hidden_columns.update(range(first, min(self.width, _LAST_COLUMN)))

    def add_row(self, element: Element) -> None:
        cells, repeats, rows = self._cells(element), _count(element, "rows-repeated"), self.grid.rows
        first, self.height = self.height, self.height + repeats
        if not cells:
            return
        letters = sum(len(cell) for cell in cells if isinstance(cell, str))
        self.budget.spend(self.height - len(rows), len(cells) * (repeats - 1) + letters * repeats // _LETTERS_TO_A_CELL)
        rows.extend([] for _ in range(first - len(rows)))
        rows.extend(list(cells) for _ in range(repeats))
        if _is_hidden(element):
            self.grid.hidden_rows.update(range(first, self.height))
        if any(len(cell) and cell.get(f"{_TABLE}style-name") in self.struck_styles for cell in element):
            self.grid.struck_rows.update(range(first, self.height))

    def _cells(self, row: Element) -> Cells:
        cells: Cells = []
        column = 0
        for element in row:
            value, repeats = _value(element), _count(element, "columns-repeated")
            down, across = _count(element, "rows-spanned"), _count(element, "columns-spanned")
            if down * across > 1:
                self.grid.merges.append(Merge(self.height, column, self.height + down - 1, column + across - 1))
            if value != "":
                self.budget.spend(0, column + repeats - len(cells))
                cells += [""] * (column - len(cells)) + [value] * repeats
            column += repeats
        return cells


def _words(element: Element) -> str:
    spacing = " " if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break") else ""
    return spacing + (element.text or "") + "".join(_words(child) + (child.tail or "") for child in element)


def _value(cell: Element) -> object:
    kind, paragraphs = cell.get(f"{_OFFICE}value-type"), cell.findall(f"{_TEXT}p")
    text = " ".join(map(_words, paragraphs))
    if cell.get(_CALC_TYPE) == "error":
        return Unreadable(text or "#N/A")
    if cell.get(f"{_TABLE}formula") and not paragraphs and not any(name.endswith("value") for name in cell.attrib):
        return Unreadable("=", is_formula=True)
    if kind in ("float", "currency", "percentage"):
        if isinstance(shown := text_cell(text), Unreadable):
            return shown
        number = float(cell.attrib[f"{_OFFICE}value"])
        return percent_cell(number) if kind == "percentage" else number
    if kind == "date":
        return date.fromisoformat(cell.attrib[f"{_OFFICE}date-value"][:10])
    if kind == "time":
        return time()
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    return text_cell(cell.get(f"{_OFFICE}string-value") or text)
