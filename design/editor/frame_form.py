"""A frame as the form's tables of text, and the way back. Inputs are named `nodes.0.x_mm`."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any

from pydantic import Field

from design.editor import values
from design.editor.fields import COMBINATION_RULES, ROW, TITLES
from gofro.core.errors import InputError, Problem, Problems, quoted
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders import kinds
from orders.frames.scheme import bar_place, frame_place, node_place
from orders.schema import MAX_FRAME_SEGMENTS, FrameSpec, MemberSpec
from orders.validation import field_path, member_place, validated

Row = dict[str, str]
Choices = Mapping[str, Text | str]


class FrameInput(FrameSpec):
    """A frame, with any `members` that are added to the order for it."""

    members: Annotated[list[MemberSpec], Field(max_length=MAX_FRAME_SEGMENTS)] = []

    @property
    def frame(self) -> FrameSpec:
        return FrameSpec.model_validate(self.model_dump(exclude={"members"}))


@dataclass(frozen=True)
class Column:
    """`suggests` is the id of a list of hints. `width` is in characters."""

    name: str
    title: Text
    read: Callable[[str], Any] = str
    choices: Choices = field(default_factory=dict)
    width: int = 8
    hint: Text | str = ""
    suggests: str = ""


@dataclass(frozen=True)
class Table:
    title: Text
    add: Text
    columns: tuple[Column, ...]
    about: Text | str = ""


def _number(name: str, title: Text | None = None, hint: Text | str = "") -> Column:
    return Column(name, title or TITLES[name], values.number, hint=hint)


def _flag(name: str, title: Text) -> Column:
    return Column(name, title, lambda text: True if text == "true" else text, {"": Text("no"), "true": Text("yes")})


_NAME, _CASE = Text("Name"), Column("case", TITLES["case"], width=14, suggests="cases")
_SUPPORTS: Choices = {"": "—", "pinned": Text("Pinned"), "fixed": Text("Fixed"), "roller": Text("Roller, free along x")}
_HINGES: Choices = {
    "": "—",
    "start": Text("At the start"),
    "end": Text("At the end"),
    "start end": Text("At both ends"),
}
_DIRECTIONS = {
    "down": Text("Down, per length of bar"),
    "down_on_plan": Text("Down, per length on plan"),
    "right": Text("To the right"),
    "normal": Text("Normal, on the left side"),
}
HEADING = (
    Column("name", _NAME),
    _number("quantity", hint="1"),
    _number("deflection_limit", hint=Text("auto")),
    _number("sway_limit", Text("Sway limit, h/…"), Text("auto")),
    _number("room_height_m"),
    Column("en_combination", TITLES["en_combination"], choices=COMBINATION_RULES),
)
TABLES = {
    "nodes": Table(
        Text("Nodes of the scheme"),
        Text("Node"),
        (
            Column("id", Text("Node")),
            _number("x_mm"),
            _number("y_mm", Text("y, mm")),
            Column("support", Text("Its support"), choices=_SUPPORTS),
        ),
        Text("x is to the right and y is up."),
    ),
    "bars": Table(
        Text("Bars"),
        Text("Bar"),
        (
            Column("id", Text("Bar"), width=5),
            Column("mark", TITLES["mark"], width=6, suggests="members"),
            Column("nodes", Text("Its nodes, in order"), values.split, width=16, hint="1; 2"),
            Column("hinges", Text("Hinges"), str.split, _HINGES),
            _flag("mirrored", Text("Mirrored")),
        ),
        Text("The top flange is on the left as one walks from the first node to the last; mirrored, on the right."),
    ),
    "members": Table(
        Text("New members"),
        Text("Member"),
        (
            Column("mark", TITLES["mark"]),
            Column("role", TITLES["role"], choices=kinds.ROLES),
            Column("profile", TITLES["profile"], width=18, hint="WTB 1000-250x12"),
            _number("ly_mm"),
            _number("ly_bottom_mm"),
        ),
        Text("For marks that the order does not have yet. The frame gives them their length and quantity."),
    ),
    "cases": Table(
        Text("Load cases"),
        TITLES["case"],
        (
            Column("name", _NAME, width=14),
            Column("kind", Text("Kind"), choices=kinds.CASE_KINDS),
            _number("gamma_f"),
            _flag("self_weight", Text("Own weight")),
            Column("group", TITLES["group"]),
            _number("psi_0"),
        ),
        Text("Loads are service values. Snow cases, wind cases, and cases of one group exclude each other."),
    ),
    "bar_loads": Table(
        Text("Loads on bars"),
        Text("Load"),
        (
            _CASE,
            Column("bar", Text("Bar"), width=5),
            Column("direction", Text("Direction"), choices=_DIRECTIONS),
            *map(_number, ("kn_m", "kn_m_end", "from_mm", "to_mm", "kn", "x_mm", "bearing_mm")),
        ),
        Text("A load is either spread, in kN/m, or at a point, in kN. Places are measured from the bar's first node."),
    ),
    "node_loads": Table(
        Text("Loads on nodes"),
        Text("Load"),
        (
            _CASE,
            Column("node", Text("Node")),
            _number("down_kn", Text("Down, kN")),
            _number("right_kn", Text("To the right, kN")),
        ),
    ),
    "combinations": Table(
        Text("Combinations"),
        Text("Combination"),
        (
            Column("name", _NAME, width=14),
            Column("factors", Text("Factors, with γf"), values.named_numbers, width=50, hint=Text("snow = 1.4; …")),
        ),
        Text("With none given, the code's combinations are formed."),
    ),
}
_LOADS = ("bar_loads", "node_loads")


def _as_text(columns: tuple[Column, ...], fields: Mapping[str, Any]) -> Row:
    row = {column.name: values.shown(fields.get(column.name)) for column in columns}
    return row | {"hinges": " ".join(fields["hinges"])} if "hinges" in fields else row


class FrameForm:
    """Holds what was typed, so that it can be shown again with each problem beside its row."""

    def __init__(self, heading: Row, rows: dict[str, list[Row]]) -> None:
        self.heading, self.rows = heading, rows
        self._places: dict[str, tuple[str, int]] = {}

    @classmethod
    def of(cls, frame: Mapping[str, Any]) -> "FrameForm":
        lists = dict(frame)
        for name in _LOADS:
            lists[name] = [{**load, "case": case["name"]} for case in frame["cases"] for load in case.get(name, ())]
        rows = {name: [_as_text(table.columns, one) for one in lists.get(name, ())] for name, table in TABLES.items()}
        return cls(_as_text(HEADING, frame), rows)

    @classmethod
    def posted(cls, posted: Mapping[str, Any]) -> "FrameForm":
        """A row in which nothing is typed is left out."""
        found: dict[str, dict[str, Row]] = {name: {} for name in TABLES}
        for key, text in posted.items():
            name, _, rest = key.partition(".")
            index, _, column = rest.partition(".")
            if name in found:
                found[name].setdefault(index, {})[column] = str(text).strip()
        rows = {
            name: [row for row in found[name].values() if any(row.get(c.name) for c in table.columns if not c.choices)]
            for name, table in TABLES.items()
        }
        return cls({column.name: str(posted.get(column.name, "")).strip() for column in HEADING}, rows)

    def spec(self) -> FrameInput:
        problems = Problems()
        data = _read(HEADING, self.heading, problems)
        for name, table in TABLES.items():
            for index, row in enumerate(self.rows[name]):
                place = f"{name}[{index}]"
                self._places |= dict.fromkeys((place, *_names_of(name, row)), (name, index))
                fields = _read(table.columns, row, problems, place)
                if name in _LOADS:
                    with problems.at(place, "case"):
                        self._add_load(data.get("cases", []), name, index, fields)
                else:
                    data.setdefault(name, []).append(fields)
        problems.raise_if_any()
        return validated(FrameInput, data, lambda path: (field_path(path),))

    def _add_load(self, cases: list[dict[str, Any]], table: str, index: int, load: dict[str, Any]) -> None:
        name = load.pop("case", "")
        if not name:
            raise InputError(Text("A value is required."))
        number = next((n for n, case in enumerate(cases) if fold(case.get("name", "")) == fold(name)), None)
        if number is None:
            raise InputError(Text("There is no case %(name)s.", name=quoted(name)))
        loads = cases[number].setdefault(table, [])
        own = f"{table}[{len(loads)}]"
        places = f"cases[{number}].{own}", f"{_case_place(cases[number]['name'])}, {own}"
        self._places |= dict.fromkeys(places, (table, index))
        loads.append(load)

    def _located(self, problem: Problem) -> tuple[tuple[str, int] | None, str, Problem]:
        """Its row, its column, and the problem with only what is left of its place."""
        where = problem.where.removeprefix(str(frame_place(self.heading["name"]))).removeprefix(", ")
        fitting = (place for place in self._places if f"{where}.".startswith((f"{place}.", f"{place}, ")))
        place = max(fitting, key=len, default="")
        row, rest = self._places.get(place), where.removeprefix(place).lstrip("., ")
        key = rest.replace("[", ".").partition(".")[0]
        titles = {column.name: column.title for column in (TABLES[row[0]].columns if row else HEADING)}
        title = titles.get(key) or (TABLES[key].title if key in TABLES else TITLES.get(key))
        return row, key, Problem(problem.cause, (title or rest,) if rest else ())

    def context(self, problems: list[Problem]) -> dict[str, Any]:
        """For the template. `problems` there are those that belong to no row."""
        beside: dict[tuple[str, int] | None, list[tuple[str, Problem]]] = {}
        for problem in problems:
            row, key, shown = self._located(problem)
            beside.setdefault(row, []).append((key, shown))

        def shown_row(name: str, index: Any, row: Row) -> dict[str, Any]:
            own = beside.get((name, index), [])
            cells = _cells(TABLES[name].columns, row, f"{name}.{index}.", {key for key, _ in own})
            return {"cells": list(cells), "problems": [problem for _, problem in own]}

        tables = {
            name: {
                "name": name,
                "table": table,
                "rows": [shown_row(name, index, row) for index, row in enumerate(self.rows[name])],
                "blank": shown_row(name, ROW, {}),
            }
            for name, table in TABLES.items()
        }
        general = beside.pop(None, [])
        return {
            "heading": list(_cells(HEADING, self.heading, "", {key for key, _ in general})),
            "tables": tables,
            "problems": [problem for _, problem in general],
            "rows_with_problems": len(beside),
        }


def _cells(columns: tuple[Column, ...], row: Row, prefix: str, wrong: set[str]) -> Iterator[dict[str, Any]]:
    for column in columns:
        value = row.get(column.name, "")
        unlisted = {value: value} if column.choices and value and value not in column.choices else {}
        yield {
            "column": column,
            "name": prefix + column.name,
            "value": value,
            "choices": [*column.choices.items(), *unlisted.items()],
            "wrong": column.name in wrong,
        }


def _read(columns: tuple[Column, ...], row: Row, problems: Problems, *place: str) -> dict[str, Any]:
    fields = {}
    for column in columns:
        if text := row.get(column.name):
            with problems.at(*place, column.name):
                fields[column.name] = column.read(text)
    return fields


def _case_place(name: str) -> Text:
    return Text("case %(name)s", name=quoted(name))


def _names_of(table: str, row: Row) -> list[str]:
    """How the frame's own rules refer to a row."""
    name, mark = row.get("id") or row.get("name", ""), member_place(row.get("mark", ""))
    places = {
        "nodes": [node_place(name)],
        "bars": [bar_place(name)],
        "members": [mark],
        "cases": [_case_place(name)],
        "combinations": [Text("combination %(name)s", name=quoted(name))],
    }
    return [str(place) for place in places.get(table, ())]
