"""A sheet as rows of cells, with what a spreadsheet shows besides their values."""

import re
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from gofro.core.errors import InputError, quoted
from gofro.core.i18n import Text
from gofro.core.limits import MAX_CELLS, MAX_ROWS
from gofro.core.spelling import tidy

HEADER_SEARCH_ROWS = 60
DASHES = frozenset(("-", "--", "---", "‒", "–", "—", "−"))

_MOST_LINES = 2 * MAX_ROWS + HEADER_SEARCH_ROWS
_NOT_A_DATE = r"(?![0-9]{1,2}\.[0-9]{2}\.[0-9]{2}(?:[0-9]{2})?$)"
_NUMERIC = re.compile(_NOT_A_DATE + r"[-+−]?[0-9][0-9 .,]*([eE][-+]?[0-9]+)?")
_ERROR = re.compile(r"#([A-ZА-ЯІ/0_]{3,12}[!?]|N/A|Н/Д|#{2,})")

Cells = list[object]


@dataclass(frozen=True)
class Unreadable:
    """A cell that is not blank and has no value: an error, or a formula that was never worked out."""

    shown: str
    is_formula: bool = False

    def __str__(self) -> str:
        return self.shown

    def cause(self, address: str) -> Text:
        if self.is_formula:
            return Text(
                "Cell %(cell)s holds a formula with no saved value. Open the file in a spreadsheet and save it again.",
                cell=address,
            )
        return Text("Cell %(cell)s holds the error %(value)s.", cell=address, value=quoted(self.shown))


class Merge(NamedTuple):
    """Merged cells, from zero and inclusive."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Grid:
    rows: list[Cells]
    sheet: str = ""
    separator: str = ""
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    hidden: bool = False
    shown_units: dict[int, dict[int, str]] = field(default_factory=dict)
    """By column and row, the text that a number's format puts beside it."""


class Budget:
    """Counts rows and cells over all the sheets of a file."""

    def __init__(self) -> None:
        self.rows = 0
        self.cells = 0

    def spend(self, rows: int, cells: int) -> None:
        self.rows += rows
        self.cells += cells
        if self.cells > MAX_CELLS:
            raise InputError(
                Text("The file is over the limit of %(limit)s cells. Is there a stray cell far away?", limit=MAX_CELLS)
            )
        if self.rows > _MOST_LINES:
            raise too_many_rows()


def too_many_rows() -> InputError:
    return InputError(Text("The table is over the limit of %(limit)s rows.", limit=MAX_ROWS))


def text_cell(text: str) -> object:
    """Tidied. An error that was saved as text is still an error."""
    text = " ".join(text.split()) if text.isascii() else tidy(text)
    return Unreadable(text) if text[:1] == "#" and _ERROR.fullmatch(text) else text


def percent_cell(value: float) -> str:
    """As the user sees it: the 0.2 behind `20%` would be taken for a fifth of a percent."""
    return f"{value * 100:.12g}%"


def is_percent_format(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def text_of_format(number_format: str) -> str:
    """`тс` for the format `0.0" тс"`."""
    literals = re.findall(r'"([^"]*)"|\\(.)', number_format[:200].partition(";")[0])
    text = "".join(quoted_text + letter for quoted_text, letter in literals).strip()
    return text if any(map(str.isalpha, text)) else ""


def as_text(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def is_numeric(cell: object) -> bool:
    return isinstance(cell, int | float) or (isinstance(cell, str) and bool(_NUMERIC.fullmatch(cell)))


def cell_at(cells: Cells, index: int) -> object:
    return cells[index] if index < len(cells) else ""


def line_of(cells: Cells) -> str:
    """A row as it reads. One long text may fill a million cells, so each is cut short."""
    return " ".join(as_text(cell)[:300] for cell in islice((cell for cell in cells if cell != ""), 100))


def address(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        column, letter = divmod(column, 26)
        letters, column = chr(65 + letter) + letters, column - 1
    return f"{letters}{row + 1}"
