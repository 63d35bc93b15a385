"""An order as a table, with a row per member and force combination."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from catalog.marking import parse_mark
from gofro.core.errors import InputError, Problems, at, quoted
from gofro.core.i18n import Text
from gofro.core.json_text import parse_json
from gofro.core.spelling import fold
from gofro.core.tables import Column, Quantity, Row, read_table
from orders.validation import Path, Place, field_path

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
        numeric=True,
    ),
    Column("max_height_mm", ("Макс. высота", "Max height", "Макс. висота", "Hmax"), _L),
    Column("group", ("Группа", "Group", "Група")),
    Column("hw_end_mm", ("hw в конце", "hw end", "hw в кінці"), _L),
    Column("name", ("Сочетание", "Combination", "Name", "Комбинация", "Сполучення", "Комбінація", "РСУ")),
    Column("n_kn", ("N",), _F),
    Column("mx_knm", ("Mx",), _M),
    Column("my_knm", ("My",), _M),
    Column("q_kn", ("Q",), _F),
    Column("x_mm", ("x",), _L),
    Column("local_kn", ("F",), _F),
    Column("bearing_mm", ("Опирание", "Bearing", "Спирання"), _L),
    Column("more", ("Прочее (JSON)", "More (JSON)")),
)
# Lines above the header that give the order's own fields.
ORDER_LABELS = {
    "order": ("Заказ", "Order", "Замовлення"),
    "customer": ("Заказчик", "Customer", "Замовник"),
    "code": ("Нормы", "Code", "Норми"),
    "national_set": ("Национальные коэффициенты", "National set"),
    "language": ("Язык", "Language", "Мова"),
}
_PLACE_KEYS = ("x_mm", "local_kn", "bearing_mm")
_FORCE_KEYS = ("n_kn", "mx_knm", "my_knm", "q_kn")
_TEXT_KEYS = ("role", "profile", "flange_steel", "web_steel", "group")
_MEMBER_KEYS = tuple(c.key for c in COLUMNS if c.key not in (*_FORCE_KEYS, *_PLACE_KEYS, "name", "mark", "more"))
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
    heading: dict[str, str]

    @property
    def data(self) -> dict[str, Any]:
        return {**self.heading, "members": [member.fields for member in self.members]}

    def place_of(self, path: Path) -> Place:
        """The cell behind a field of `data`."""
        if path[0] != "members":
            return (str(path[0]),)
        member, key = self.members[int(path[1])], str(path[-1])
        row = member.rows[int(path[3])] if path[2:3] == ("forces",) else member.given_in.get(key, member.rows[0])
        return row.place(key) if key in row.table.columns else (*row.place(), field_path(path[2:]))


def read_order_table(content: bytes, renamed: Mapping[int, str] | None = None) -> OrderTable:
    table = read_table(content, COLUMNS, renamed)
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
            more = _more(row)
            member.fields.update({key: value for key, value in more.items() if key != "forces"})
            # An export marks a member that has no forces, whose cells are blank for that reason.
            if force_keys and not (more.get("forces") == [] and not any(map(row.text, force_keys))):
                forces = {key: float(row.required_number(key)) for key in force_keys}
                forces |= {key: float(number) for key in _PLACE_KEYS if (number := row.number(key)) is not None}
                member.fields["forces"].append({"name": row.text("name"), **forces})
    problems.raise_if_any()
    notes = list(table.notes)
    if force_keys and (absent := [c.names[0] for c in COLUMNS if c.key in set(_FORCE_KEYS) - set(force_keys)]):
        notes.append(Text("The table has no column for %(names)s: taken as zero.", names=", ".join(absent)))
    labels = {fold(label): key for key, spellings in ORDER_LABELS.items() for label in spellings}
    pairs = ((fold(line[0]).rstrip(":"), line[1]) for line in table.preamble if len(line) > 1 and line[1])
    return OrderTable(
        list(members.values()), notes, {labels[label]: value for label, value in pairs if label in labels}
    )


def _more(row: Row) -> dict[str, Any]:
    """What has no column of its own: loads, openings, nodes and so on."""
    if not row.text("more"):
        return {}
    with at(*row.place("more")):
        more = parse_json(row.text("more").encode())
        if not isinstance(more, dict) or more.get("forces") or more.keys() & {"mark", *_MEMBER_KEYS}:
            raise InputError(Text("This cell takes an object with the fields that have no column of their own."))
    return more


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
