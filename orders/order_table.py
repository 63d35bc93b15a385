"""An order as a table, with a row per member and force combination."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from catalog.marking import parse_mark
from catalog.steels import DEFAULT_FLANGE_STEEL
from gofro.core.errors import InputError, Problems, at, quoted
from gofro.core.i18n import Joined, Text, in_every_language
from gofro.core.json_text import parse_json
from gofro.core.spelling import fold
from gofro.core.tables import Column, Quantity, Row, Table
from gofro.core.tables.cells import DASHES
from gofro.core.tables.passed_over import listed
from gofro.core.tables.reader import read_sheets, table_of
from orders.force_origins import SERVICE_TITLE
from orders.link_sheet import LinkRows, holds_links
from orders.validation import Path, Place, field_path

_L, _F, _M, _S = Quantity.LENGTH, Quantity.FORCE, Quantity.MOMENT, Quantity.STRESS
COLUMNS = (
    Column(
        "mark",
        ("Марка", "Mark", "Марка элемента", "Марка елемента", "Member", "Отправочная марка", "Марка конструкции"),
        required=True,
        loose_names=("Обозначение", "Позиция", "Поз.", "Позначення"),
    ),
    Column(
        "role",
        ("Тип", "Role", "Type", "Тип элемента", "Тип елемента", "Назначение", "Вид элемента", "Тип конструкции"),
        required=True,
        loose_names=("Наименование", "Наименование элемента", "Наименование конструкции", "Найменування"),
    ),
    Column("length_mm", ("Длина", "Length", "Довжина", "L", "Длина элемента", "Длина L", "Длина 1 шт."), _L, True),
    Column(
        "profile",
        ("Профиль", "Profile", "Профіль", "Сечение", "Переріз", "Section", "Типоразмер", "Марка профиля"),
        telltale=r"^WT[A-Z0] ?[0-9]{3}",
    ),
    Column("web_mm", ("Толщина стенки", "web", "Web thickness", "Товщина стінки", "tw"), _L),
    Column(
        "quantity",
        ("Кол-во", "Quantity", "Qty", "Количество", "Кол", "К-во", "Кількість", "К-сть", "Шт.", "Pcs", "Кол-во марок"),
        counts=True,
        telltale=r"^[0-9]+ ?(шт|pcs)\.?$",
    ),
    Column("lx_mm", ("lx",), _L),
    Column("ly_mm", ("ly", "ly top", "ly верх"), _L),
    Column("ly_bottom_mm", ("ly низ", "ly bottom", "ly нижнего пояса", "ly нижнього пояса"), _L),
    Column(
        "flange_steel",
        (
            *("Сталь", "Steel", "Flange steel", "Сталь полок", "Сталь поясов", "Сталь полиць", "Сталь, марка"),
            *("Марка стали", "Марка сталі", "Марка стали полок", "Марка стали поясов", "Класс стали"),
            *("Наименование или марка металла", "Марка металла", "Материал", "Матеріал"),
            *("Steel grade", "Grade", "Material"),
        ),
        telltale=r"(?<!\w)([СCS] ?[2-5][0-9][05](?![0-9])|Ст ?3|09Г2С)|^стал[ьиі]\b|^марка стал|^steel\b",
    ),
    Column(
        "web_steel",
        ("Сталь стенки", "Web steel", "Сталь стінки", "Марка стали стенки", "Материал стенки"),
        telltale=r"(стал|матери).* стен|стен.* стал|web.* (steel|grade)",
    ),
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
    Column("n_kn", ("N", "Продольная сила", "Продольная сила N", "Axial force"), _F),
    Column("mx_knm", ("Mx", "M", "Mmax", "Mx max", "Момент", "Изгибающий момент", "Момент M", "Moment"), _M),
    Column("my_knm", ("My",), _M),
    Column("q_kn", ("Q", "Qmax", "Поперечная сила", "Поперечная сила Q", "Shear"), _F),
    Column("x_mm", ("x",), _L),
    Column("local_kn", ("F",), _F),
    Column("bearing_mm", ("Опирание", "Bearing", "Спирання"), _L),
    Column("envelope", ("Огибающая", "Envelope", "Обвідна")),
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
SIGNS_HINT = Text(
    "N is negative in compression. Mx is positive when it compresses the top flange. One row per combination."
)
_YES_OR_NO = {fold(word): True for word in ("да", "так", "yes", "1", "+")}
_YES_OR_NO |= {fold(word): False for word in ("нет", "ні", "no", "0", "-", "")}
_GRADE_IN_TITLE = re.compile(r"\b(?:стал[ьиі]|steel)\b[^0-9]{0,30}?\b([СCS] ?[2-5][0-9][05])(?![0-9])", re.IGNORECASE)
_COMPRESSION_POSITIVE = re.compile(
    r"(сжати\w|сжимающ\w+( \w+)?|compression( is)?)[ :=—–-]+(со знаком )?[«(]?(положительн|плюс|positive|\+)|"
    r"(положительн\w+|positive) (при|in) (сжати|compression)",
    re.IGNORECASE,
)
_PLACE_KEYS = ("x_mm", "local_kn", "bearing_mm")
_FORCE_KEYS = ("n_kn", "mx_knm", "my_knm", "q_kn")
_GIVEN_BY_A_FRAME = ("quantity", "lx_mm")
_TEXT_KEYS = ("role", "profile", "flange_steel", "web_steel", "group")
_MEMBER_KEYS = tuple(
    c.key for c in COLUMNS if c.key not in (*_FORCE_KEYS, *_PLACE_KEYS, "name", "envelope", "mark", "more")
)
_ROLES = {
    fold(word): role
    for role, words in (
        ("beam", "beam girder rafter балка гофробалка ригель прогон прогін"),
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
    links: LinkRows = field(default_factory=LinkRows)

    @property
    def data(self) -> dict[str, Any]:
        return {**self.heading, "members": [member.fields for member in self.members], **self.links.data}

    def place_of(self, path: Path) -> Place:
        """The cell behind a field of `data`."""
        if path[0] != "members":
            return self.links.place_of(path) or (str(path[0]),)
        member, key = self.members[int(path[1])], str(path[-1])
        row = member.rows[int(path[3])] if path[2:3] == ("forces",) else member.given_in.get(key, member.rows[0])
        return row.place(key) if key in row.table.columns else (*row.place(), field_path(path[2:]))


def read_order_table(content: bytes, renamed: Mapping[int, str] | None = None) -> OrderTable:
    hints = in_every_language(SIGNS_HINT).values()
    grids = read_sheets(content, COLUMNS)
    links = LinkRows(filter(holds_links, grids))
    others = [grid for grid in grids if not holds_links(grid)]
    table = table_of(others, COLUMNS, renamed, every_sheet=True, labels=ORDER_LABELS, own_lines=hints)
    problems, members = Problems(), dict[str, _Lines]()
    for part in table.parts:
        _refuse_titles_that_matter(part, problems)
        member_keys = [key for key in _MEMBER_KEYS if key in part.columns]
        force_keys = [key for key in _FORCE_KEYS if key in part.columns]
        for row in part.rows:
            with problems.at():
                _add_row(_member_of(row, members), row, member_keys, force_keys)
    problems.raise_if_any()
    notes = [*_repeated_marks(table, list(members.values())), *_defaults(table, list(members.values()), links)]
    return OrderTable(list(members.values()), table.passed_over() + notes, table.heading, links)


def _refuse_titles_that_matter(part: Table, problems: Problems) -> None:
    """A title is not read, so it may not be the only place that names the steel, or change what the forces mean."""
    for line, text in part.captions.items():
        place = Row(part, line, []).place()
        grades = {fold(grade) for grade in _GRADE_IN_TITLE.findall(text)} - {fold(DEFAULT_FLANGE_STEEL)}
        if grades and not part.columns.keys() & {"flange_steel", "web_steel", "flange_strength_mpa"}:
            problems.add(Text("A steel is named here, where it is not read. Give it in a column «Steel»."), *place)
        if _COMPRESSION_POSITIVE.search(text) and "n_kn" in part.columns:
            problems.add(Text("This row takes compression as positive. N must be negative in compression."), *place)
        if SERVICE_TITLE.search(text) and part.columns.keys() & set(_FORCE_KEYS):
            problems.add(Text("The table takes design forces, with their load factors, and not service ones."), *place)


def _member_of(row: Row, members: dict[str, _Lines]) -> _Lines:
    mark = row.text("mark", required=True)
    member = members.setdefault(fold(mark), _Lines({"mark": mark, "forces": []}))
    if member.fields["mark"] != mark:
        cause = Text("This mark looks like %(mark)s but is typed differently.", mark=quoted(member.fields["mark"]))
        raise InputError(cause, *row.place("mark"))
    return member


def _add_row(member: _Lines, row: Row, member_keys: list[str], force_keys: list[str]) -> None:
    member.rows.append(row)
    for key in member_keys:
        _merge(member, row, key)
    more = _more(row)
    for key, value in more.items():
        if key != "forces" and member.fields.setdefault(key, value) != value:
            raise InputError(Text("It is given twice."), *row.place("more"), key[:60])
    # An export marks a member that has no forces, whose cells are blank for that reason.
    if force_keys and not (more.get("forces") == [] and not any(map(row.text, force_keys))):
        member.fields["forces"].append(_forces(row, force_keys))
    elif row.number("local_kn"):
        raise InputError(Text("A local force needs the forces that act with it: N, Mx and Q."), *row.place("local_kn"))
    elif len(member.rows) > 1:
        raise _given_twice(member.rows[0], row)


def _forces(row: Row, force_keys: list[str]) -> dict[str, Any]:
    forces: dict[str, Any] = {key: float(row.required_number(key)) for key in force_keys}
    forces |= {key: float(number) for key in _PLACE_KEYS if (number := row.number(key)) is not None}
    envelope = _YES_OR_NO.get(fold(row.text("envelope")))
    if envelope is None:
        raise InputError(Text("Write yes or no."), *row.place("envelope"))
    if envelope or ("x_mm" in forces and "name" in row.table.columns and row.table.columns["name"].header == "РСУ"):
        forces["envelope"] = True
    return {"name": row.text("name"), **forces}


def _given_twice(first: Row, second: Row) -> InputError:
    cause = Text(
        "Mark %(mark)s is also in %(place)s. Give its whole quantity once, or give the other member its own mark.",
        mark=quoted(second.text("mark")),
        place=Joined(", ", *first.place()),
    )
    return InputError(cause, *second.place("mark"))


def _repeated_marks(table: Table, members: list[_Lines]) -> list[Text]:
    """Rows of one mark are its combinations, so its pieces count once. A file that counts them twice is refused."""
    counted_again: dict[int, Row] = {}
    doubtful = []
    for member in (member for member in members if len(member.rows) > 1):
        seen: dict[object, Row] = {}
        stating = [row for row in member.rows if row.states("quantity")]
        for row, forces in zip(member.rows, member.fields["forces"], strict=False):
            is_own_line = row.states("quantity") or ("quantity" not in row.table.columns and row.states("length_mm"))
            first = seen.setdefault(tuple(forces.items()), row) if is_own_line else row
            if first is not row or (is_own_line and row.table.sheet != member.rows[0].table.sheet):
                raise _given_twice(first if first is not row else member.rows[0], row)
        counted_again |= {id(row): stating[0] for row in stating[1:]}
        if len(stating) > 1:
            doubtful.append(member.fields["mark"])
    for _, positions in table.totals if counted_again else ():
        for row in (table.rows[position] for position in positions):
            if id(row) in counted_again:
                raise _given_twice(counted_again[id(row)], row)
    note = Text(
        "Rows of one mark are its combinations, so their quantities are not added up: %(marks)s.",
        marks=listed(doubtful),
    )
    return [note] if doubtful else []


def _defaults(table: Table, members: list[_Lines], links: LinkRows) -> list[Text]:
    notes = []
    for part in table.parts:
        absent = [column.names[0] for column in COLUMNS if column.key in set(_FORCE_KEYS) - set(part.columns)]
        if 0 < len(absent) < len(_FORCE_KEYS):
            notes.append(Text("The table has no column for %(names)s: taken as zero.", names=", ".join(absent)))
    for key in ("quantity", "flange_steel", "gamma_c", "lx_mm", "ly_mm"):
        blank = [member.fields["mark"] for member in members if key not in member.fields]
        if key in _GIVEN_BY_A_FRAME:
            blank = [mark for mark in blank if fold(mark) not in links.framed]
        if blank and key in table.columns:
            name, marks = quoted(table.columns[key].header), listed(blank)
            notes.append(
                Text("Column %(name)s is blank, so its default is taken, for: %(marks)s.", name=name, marks=marks)
            )
    return list(dict.fromkeys(notes))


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
    if key == "role":  # as in «Балка покрытия»
        return _ROLES.get(fold(text.partition(" ")[0]), text) or None
    return None if not text or text in DASHES else text


def _same(key: str, first: Any, second: Any) -> bool:
    if first == second or (key in _TEXT_KEYS and fold(first) == fold(second)):
        return True
    try:
        return key == "profile" and parse_mark(first) == parse_mark(second)
    except InputError:
        return False
