"""Which elements of an analysis model make which mark."""

import re

from gofro.core.decoding import decode
from gofro.core.errors import InputError, at, quoted
from gofro.core.i18n import Joined, Text
from gofro.core.limits import MAX_ROWS
from gofro.core.spelling import fold
from gofro.core.tables import Column, read_table
from orders.validation import Place

_RANGE = re.compile(r"([0-9]{1,9})\s*[-–]\s*([0-9]{1,9})")
_LONGEST_RANGE = 100_000
_MAP_COLUMNS = (
    Column(
        "elements",
        ("Элементы", "Elements", "Элемент", "Element", "Елемент", "Елементи", "№ элем", "Frame", "Bar"),
        required=True,
    ),
    Column("mark", ("Марка", "Mark"), required=True),
)


def read_element_map(content: bytes, notes: list[Text] | None = None) -> dict[str, str]:
    """Element to mark: a table with those two columns, or lines such as `1, 5-8 = К1`.

    What else the table holds is added to `notes`.
    """
    entries: list[tuple[str, str, Place]]
    if b"=" in content[:200] and not content.lower().startswith((b"pk", b"\xd0\xcf", b"sep=")):
        lines = [
            (line.rpartition("="), number)
            for number, line in enumerate(decode(content).splitlines(), start=1)
            if line.strip()
        ]
        entries = [
            (elements, mark.strip(), (Text("line %(number)s", number=number),)) for (elements, _, mark), number in lines
        ]
    else:
        table = read_table(content, _MAP_COLUMNS, every_sheet=True)
        rows = table.rows
        entries = [(row.text("elements", required=True), row.text("mark", required=True), row.place()) for row in rows]
        if notes is not None:
            notes += [Joined(": ", Text("Map of elements"), note) for note in table.passed_over()]
    marks: dict[str, str] = {}
    for elements, mark, place in entries:
        with at(*place):
            listed = _elements(elements)
            if not (listed and mark):
                raise InputError(Text("Write elements and their mark, as in: 1, 5-8 = К1"))
            for element in listed:
                if len(marks) > MAX_ROWS:
                    raise InputError(Text("Too long: the limit is %(limit)s.", limit=MAX_ROWS))
                if fold(marks.setdefault(element, mark)) != fold(mark):
                    raise InputError(Text("Element %(element)s is given to two marks.", element=quoted(element)))
    return marks


def _elements(text: str) -> list[str]:
    room = 2 * _LONGEST_RANGE

    def spelled_out(found: re.Match[str]) -> str:
        nonlocal room
        first, last = int(found[1]), int(found[2])
        room -= last - first
        if room < 0 or not 0 <= last - first <= _LONGEST_RANGE:
            raise InputError(Text("The value %(value)s is not valid.", value=quoted(found[0])))
        return " ".join(map(str, range(first, last + 1)))

    return _RANGE.sub(spelled_out, text).replace(",", " ").replace(";", " ").split()
