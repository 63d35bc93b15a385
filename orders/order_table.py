"""An order as a table, with a row per member and force combination."""

from dataclasses import dataclass, field
from typing import Any

from catalog.marking import parse_mark
from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from gofro.core.tables import Column, Quantity, Row, read_table
from orders.validation import Path, Place

_L, _F, _M, _S = Quantity.LENGTH, Quantity.FORCE, Quantity.MOMENT, Quantity.STRESS
COLUMNS = (
    Column("mark", ("Марка", "Mark", "Марка элемента", "Марка елемента", "Member"), required=True),
    Column("role", ("Тип", "Role", "Type", "Тип элемента", "Тип елемента", "Назначение"), required=True),
    Column("length_mm", ("Длина", "Length", "Довжина", "L"), _L, required=True),
    Column("profile", ("Профиль", "Profile", "Профіль", "Сечение", "Переріз")),
    Column("web_mm", ("Толщина стенки", "web", "Web thickness", "Товщина стінки", "tw"), _L),
    Column("quantity", ("Кол-во", "Quantity", "Qty", "Количество", "Кол", "К-во", "Кількість", "К-сть")),
    Column("lx_mm", ("lx",), _L),
    Column("ly_mm", ("ly", "ly top", "ly верх"), _L),
    Column("ly_bottom_mm", ("ly низ", "ly bottom", "ly нижнего пояса", "ly нижнього пояса"), _L),
    Column("flange_steel", ("Сталь", "Steel", "Flange steel", "Сталь полок", "Сталь поясов", "Сталь полиць")),
    Column("web_steel", ("Сталь стенки", "Web steel", "Сталь стінки")),
    Column("flange_strength_mpa", ("Ry", "Flange strength", "fy", "Ry полок", "Ry полиць"), _S),
    Column("web_strength_mpa", ("Ryw", "Web strength", "fyw", "Ry стенки", "Ry стінки"), _S),
    Column(
        "gamma_c",
        (
            "γc",
            "gamma_c",
            "Service factor",
            "Коэф. усл. работы",
            "Коэффициент условий работы",
            "Коеф. умов роботи",
            "Коефіцієнт умов роботи",
        ),
    ),
    Column("max_height_mm", ("Макс. высота", "Max height", "Макс. висота", "Hmax"), _L),
    Column("group", ("Группа", "Group", "Група")),
    Column("hw_end_mm", ("hw в конце", "hw end", "hw в кінці"), _L),
    Column("name", ("Сочетание", "Combination", "Name", "Комбинация", "Сполучення", "Комбінація", "РСУ")),
    Column("n_kn", ("N",), _F),
    Column("mx_knm", ("Mx",), _M),
    Column("my_knm", ("My",), _M),
    Column("q_kn", ("Q",), _F),
)
_FORCE_KEYS = ("n_kn", "mx_knm", "my_knm", "q_kn")
_TEXT_KEYS = ("role", "profile", "flange_steel", "web_steel", "group")
_MEMBER_KEYS = tuple(c.key for c in COLUMNS if c.key not in (*_FORCE_KEYS, "name", "mark"))
_ROLES = {
    fold(word): role
    for role, words in (
        ("beam", "beam girder rafter балка ригель прогон прогін"),
        ("column", "column post колонна колона стойка стійка"),
    )
    for word in words.split()
}


@dataclass
class _Lines:
    """One member's fields, and the rows that they came from."""

    fields: dict[str, Any]
    rows: list[Row] = field(default_factory=list)
    given_in: dict[str, Row] = field(default_factory=dict)


@dataclass(frozen=True)
class OrderTable:
    members: list[_Lines]
    notes: list[Text]

    @property
    def data(self) -> dict[str, Any]:
        return {"members": [member.fields for member in self.members]}

    def place_of(self, path: Path) -> Place:
        """The cell behind a field of `data`."""
        member, key = self.members[int(path[1])], str(path[-1])
        row = member.rows[int(path[3])] if path[2:3] == ("forces",) else member.given_in.get(key, member.rows[0])
        return row.place(key)


def read_order_table(content: bytes) -> OrderTable:
    table = read_table(content, COLUMNS)
    member_keys = [key for key in _MEMBER_KEYS if key in table.columns]
    force_keys = [key for key in _FORCE_KEYS if key in table.columns]
    problems, members = Problems(), dict[str, _Lines]()
    for row in table.rows:
        with problems.at():
            mark = row.text("mark", required=True)
            member = members.setdefault(fold(mark), _Lines({"mark": mark, "forces": []}))
            if member.fields["mark"] != mark:
                other = quoted(member.fields["mark"])
                cause = Text("This mark looks like %(mark)s but is typed differently.", mark=other)
                raise InputError(cause, *row.place("mark"))
            member.rows.append(row)
            for key in member_keys:
                _merge(member, row, key)
            if force_keys:
                forces = {key: float(row.required_number(key)) for key in force_keys}
                member.fields["forces"].append({"name": row.text("name"), **forces})
    problems.raise_if_any()
    notes = list(table.notes)
    if force_keys and (absent := [c.names[0] for c in COLUMNS if c.key in set(_FORCE_KEYS) - set(force_keys)]):
        notes.append(Text("The table has no column for %(names)s: taken as zero.", names=", ".join(absent)))
    return OrderTable(list(members.values()), notes)


def _merge(member: _Lines, row: Row, key: str) -> None:
    """A later row of a mark may leave a member's field blank, but may not contradict it."""
    value = _value(row, key)
    if value is None:
        return
    if key not in member.fields:
        member.fields[key], member.given_in[key] = value, row
    elif not _same(key, member.fields[key], value):
        raise InputError(
            Text(
                "Rows of mark %(mark)s disagree: row %(number)s has %(value)s.",
                mark=quoted(member.fields["mark"]),
                number=member.given_in[key].line,
                value=quoted(member.given_in[key].text(key)),
            ),
            *row.place(key),
        )


def _value(row: Row, key: str) -> str | float | None:
    if key not in _TEXT_KEYS:
        number = row.number(key)
        return None if number is None else float(number)
    text = row.text(key)
    return (_ROLES.get(fold(text), text) if key == "role" else text) or None


def _same(key: str, first: Any, second: Any) -> bool:
    if first == second or (key in _TEXT_KEYS and fold(first) == fold(second)):
        return True
    try:
        return key == "profile" and parse_mark(first) == parse_mark(second)
    except InputError:
        return False
