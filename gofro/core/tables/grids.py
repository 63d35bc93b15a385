"""From a file's bytes to rows of cells."""

import csv
import io
import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from gofro.core import limits
from gofro.core.decoding import decode
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from gofro.core.tables.cells import HEADER_SEARCH_ROWS, Budget, Cells, Grid, text_cell, too_many_rows
from gofro.core.tables.workbooks import BARE_XLS, OLE, ZIP, parse_workbook

__all__ = ["HEADER_SEARCH_ROWS", "Cells", "Grid", "parsed_once", "read_grids", "too_many_rows"]

HeaderScore = Callable[[list[Cells]], tuple[int, ...]]

_SEPARATORS = ";\t,|"
_LONGEST_LINE = 200_000
_PRINTED_TITLE = re.compile(r"\s*(table:|sap2000|etabs)", re.IGNORECASE)
_parsed: ContextVar[dict[bytes, list[Grid]] | None] = ContextVar("parsed", default=None)


@contextmanager
def parsed_once() -> Iterator[None]:
    """For a page that looks at one workbook in several ways."""
    token = _parsed.set({})
    try:
        yield
    finally:
        _parsed.reset(token)


def read_grids(content: bytes, header_score: HeaderScore) -> list[Grid]:
    """One grid for a text file, one per sheet for a workbook. A hidden sheet's has no rows."""
    limits.check_file_size(len(content))
    if not content.startswith((ZIP, OLE, *BARE_XLS)):
        return [_text_grid(decode(content), header_score)]
    from gofro.core.child import in_child

    known = _parsed.get()
    known = {} if known is None else known
    if content not in known:
        known[content] = in_child(
            parse_workbook, content, memory_bytes=limits.MAX_READING_BYTES, seconds=limits.MAX_READING_SECONDS
        )
    return known[content]


def _text_grid(text: str, header_score: HeaderScore) -> Grid:
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError(Text("This is a web page or XML. Open it in a spreadsheet and save it as XLSX."))
    if declared := re.match(r'"?sep=(.)"?[;,\t]*(?=[\r\n])', text, re.IGNORECASE):
        return Grid(_split(text[declared.end() :], declared[1], strict=True), separator=declared[1])
    # The separator is the one under which a header appears: counting marks is misled by decimal commas.
    head = text[:65536]
    scores = {mark: header_score(_split(head, mark, strict=False)) for mark in _SEPARATORS}
    separator = max(scores, key=lambda mark: scores[mark])
    if scores[separator][0] < 2 < header_score([list(line.split()) for line in head.splitlines()])[0]:
        return Grid(_printed_rows(text, header_score), separator=" ")
    return Grid(_split(text, separator, strict=True), separator=separator)


def _lines(text: str) -> Iterator[str]:
    for number, line in enumerate(io.StringIO(text, newline=""), start=1):
        if len(line) > _LONGEST_LINE:
            raise InputError(Text("Too long: the limit is %(limit)s.", limit=_LONGEST_LINE), _row(number))
        yield line


def _row(number: int) -> Text:
    return Text("row %(number)s", number=number)


def _split(text: str, separator: str, *, strict: bool) -> list[Cells]:
    # Spaces between a closing quote and the separator are padding, which the strict parser would refuse.
    text = re.sub(rf'" +(?=[{re.escape(separator)}\r\n])', '"', text)
    reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True, strict=strict)
    rows: list[Cells] = []
    budget = Budget()
    try:
        for row in reader:
            budget.spend(1, len(row))
            rows.append([text_cell(cell) for cell in row])
    except csv.Error:
        if strict:
            cause = Text("A quotation mark is not closed, or a cell is too long.")
            raise InputError(cause, _row(len(rows) + 1)) from None
    return rows


def _printed_rows(text: str, header_score: HeaderScore) -> list[Cells]:
    """Columns set to the right with spaces, as SAP2000 prints them. The header's words show where each ends."""
    rows: list[Cells] = []
    ends: list[int] = []
    budget, headers = Budget(), dict[str, bool]()
    for line in _lines(text):
        words = list(re.finditer(r"\S+", line))
        if len(words) > 2 and line not in headers and all(word[0][0].isalpha() for word in words):
            budget.spend(100, 0)  # Trying a line as a header costs as much as reading many.
            headers[line] = header_score([[word[0] for word in words]])[0] > 2
        if headers.get(line):
            ends = [word.end() for word in words]
        budget.spend(1, max(len(words), len(ends)))
        aligned = _aligned(words, ends) if ends and not _PRINTED_TITLE.match(line) else [line]
        rows.append([text_cell(cell) for cell in aligned])
    return rows


def _aligned(words: list[re.Match[str]], ends: list[int]) -> list[str]:
    """A line that does not keep to the columns stays in one piece, and so is never read as other numbers."""
    if len(words) == len(ends):
        return [word[0] for word in words]
    columns: dict[int, list[re.Match[str]]] = {}
    for word in words:
        columns.setdefault(bisect_left(ends, word.end()), []).append(word)
    if any(ends[index : index + 1] != [own[-1].end()] for index, own in columns.items()):
        return [" ".join(word[0] for word in words)]
    return [" ".join(word[0] for word in columns.get(index, ())) for index in range(len(ends))]
