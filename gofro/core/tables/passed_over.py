"""What a table holds besides its data: each thing is used, named in a note, or stops the reading."""

import re
from collections.abc import Iterable, Mapping, Sequence

from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Joined, Text
from gofro.core.spelling import fold, nearest
from gofro.core.tables.cells import Cells, Grid, Unreadable, address, as_text, is_numeric, line_of
from gofro.core.tables.columns import Column, Quantity
from gofro.core.tables.header import Header
from gofro.core.tables.table import Found, Row, Table
from gofro.core.tables.units import ends_with_load_unit, unit_factor, unit_readings

SKIP = "—"
_MOST_NAMED = 20
_UNIT_COLUMN = re.compile(r"ед\.? ?изм|единиц|од\.? ?вим|одиниц|units?$", re.IGNORECASE)
_NEWTONS = re.compile(r"\b(кН|kN|тс|кгс)([*·-]?[мm])?[)\]]?$")
_LOAD = re.compile(r"[-−+±]?[0-9][0-9 .,]{0,20}(кН|kN|тс|кгс)([*·-]?[мm])?")
_HARMLESS = re.compile(
    r"(№|#|n ?п/п|no\.?$|поз|примеч|приміт|коммент|наимен|наймен|масса|маса|вес|вага|note|remark|comment|mass|weight|"
    r"общ(ая|ий) (масса|вес|длина|площадь)|total (mass|weight|length|area)|цена|ціна|стоимость|вартість|сумма|"
    r"(всего|итого|ед\.|един\.),? \(?(кг|т|масса)\b|допуск\b|отклонение|відхилення|tolerance|deviation|"
    r"price|cost|amount|площадь|площа|дата|date|лист|черт[её]ж|drawing)",
    re.IGNORECASE,
)


def on_sheet(table: Table, note: Text) -> Text:
    return Joined(": ", Text("Sheet %(name)s", name=quoted(table.sheet)), note) if table.sheet else note


def listed(items: Iterable[object]) -> str:
    texts = [str(item) for item in items]
    return ", ".join(texts[:_MOST_NAMED]) + (f", … ({len(texts)})" if len(texts) > _MOST_NAMED else "")


def another_unit(found: Found) -> Text:
    return Text(
        "This row gives another unit than column %(name)s has. "
        "Put the unit in the header, and give rows in other units a header of their own.",
        name=quoted(found.header),
    )


def rows_not_read(grid: Grid, indexes: Sequence[int]) -> list[Text]:
    notes = [
        Text("Row %(number)s was not read: %(text)s.", number=index + 1, text=quoted(line_of(grid.rows[index]), 120))
        for index in indexes[:_MOST_NAMED]
    ]
    if rest := indexes[_MOST_NAMED:]:
        notes.append(Text("More rows that were not read: %(rows)s.", rows=listed(index + 1 for index in rest)))
    return notes


def unseen(grid: Grid, table: Table) -> list[Text]:
    """What is read although the user may not see it, or may have meant to remove it."""
    notes = []
    if hidden := [row.line for row in table.rows if row.line - 1 in grid.hidden_rows] if grid.hidden_rows else []:
        notes.append(Text("Hidden rows were read with the rest: %(rows)s.", rows=listed(hidden)))
    if struck := [row.line for row in table.rows if row.line - 1 in grid.struck_rows] if grid.struck_rows else []:
        notes.append(Text("Rows with struck-out text were read with the rest: %(rows)s.", rows=listed(struck)))
    if columns := [quoted(one.header) for one in table.columns.values() if one.index in grid.hidden_columns]:
        notes.append(Text("Hidden columns were read with the rest: %(names)s.", names=listed(columns)))
    return notes


def take_labels(cells: Cells, line: int, labels: Mapping[str, Sequence[str]], heading: dict[str, str]) -> bool:
    """Adds a row's `label, value` pairs to `heading`. True if that is all that the row holds."""
    keys = {fold(spelling): key for key, spellings in labels.items() for spelling in spellings}
    filled = [(index, cell) for index, cell in enumerate(cells) if cell != ""]
    if len(filled) > 100:
        return False
    all_taken = True
    while filled:
        label, _, value = as_text(filled.pop(0)[1]).partition(":")
        key, value = keys.get(fold(label[:60]).rstrip("#")), value.strip()
        if key and not value and filled:
            column, cell = filled.pop(0)
            if isinstance(cell, Unreadable):
                raise InputError(cell.cause(address(line, column)))
            value = as_text(cell)
        elif not key or len(value) > 40:
            all_taken = False
            continue
        if value and heading.setdefault(key, value) != value:
            raise InputError(Text("It is given twice."), Text("row %(number)s", number=line + 1), quoted(label))
    return all_taken


def other_columns(table: Table, header: Header, columns: Sequence[Column], problems: Problems) -> list[Text]:
    """Other columns are reported. One that may be a mistyped load, length, factor or grade stops the reading."""
    known = {found.index for found in table.columns.values()}
    absent = [column for column in columns if column.key not in table.columns and not column.ignored]
    notes = []
    for index, filled in sorted(_filled_outside(table.rows, known).items()):
        text = header.texts[index] if index < len(header.texts) else ""
        if text == SKIP:
            continue
        if not text and index > min(known):
            cause = Text("A value stands under no header. Is there a stray separator in the row?")
            problems.add(cause, *filled[0].place())
            continue
        cells = {row.cells[index] for row in filled}
        if _UNIT_COLUMN.match(text):
            _refuse_other_units(table, index, filled, columns, problems)
        guess = nearest(re.split(r"[,(\[]", text)[0], (name for one in absent for name in one.names), cutoff=0.75)
        risky = guess or ends_with_load_unit(text) or any(map(is_numeric, cells))
        betrayed = _betrayed(absent, [text, *map(as_text, cells)])
        if betrayed or _holds_loads(text, cells, columns) or (text and risky and not _HARMLESS.match(text)):
            cause = Text("The column is not recognised, and may hold design data. Rename or remove it.")
            if betrayed or guess:
                cause = Joined(" ", cause, Text("Did you mean %(name)s?", name=quoted(betrayed or guess)))
            problems.add(cause, *table.place(), Text("column %(name)s", name=quoted(text or index + 1)))
        else:
            notes.append(Text("Column %(name)s was not read.", name=quoted(text or index + 1)))
    return notes


def _refuse_other_units(
    table: Table, index: int, rows: list[Row], columns: Sequence[Column], problems: Problems
) -> None:
    """A column of units is not read, so it may only repeat the unit of the count or the reading."""
    about = next((one for one in columns if one.counts or (one.unit_implied and one.required)), None)
    found = table.columns.get(about.key) if about else None
    if not (about and found):
        return
    for unit, row in {as_text(row.cells[index]): row for row in reversed(rows)}.items():
        is_measure = any(unit_readings(quantity, unit) for quantity in Quantity)
        if is_measure and not (about.quantity and unit_factor(about.quantity, unit) == found.factor):
            problems.add(another_unit(found), *row.place())


def _holds_loads(header: str, cells: set[object], columns: Sequence[Column]) -> bool:
    """Whatever it is called: a mass is never in kN, and a remark is never just `500 кН`."""
    if not any(column.quantity is Quantity.FORCE for column in columns):
        return False
    return bool(_NEWTONS.search(header)) or any(_LOAD.fullmatch(as_text(cell)) for cell in cells)


def _filled_outside(rows: list[Row], known: set[int]) -> dict[int, list[Row]]:
    first = next(index for index in range(len(known) + 1) if index not in known)
    filled: dict[int, list[Row]] = {}
    for row in rows:
        for index in range(first, len(row.cells)):
            if row.cells[index] != "" and index not in known:
                filled.setdefault(index, []).append(row)
    return filled


def _betrayed(absent: Sequence[Column], texts: list[str]) -> str | None:
    for column in absent:
        if column.telltale and any(re.search(column.telltale, text, re.IGNORECASE) for text in texts):
            return column.names[0]
    return None
