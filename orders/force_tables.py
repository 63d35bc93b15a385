"""Force tables from analysis programs, joined to an order's members by a map of elements to marks."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Text
from gofro.core.memory import collection_paused
from gofro.core.spelling import fold
from gofro.core.tables import Column, Quantity, Table
from gofro.core.tables.columns import Headings
from gofro.core.tables.grids import Grid
from gofro.core.tables.header import find_header
from gofro.core.tables.reader import Row, read_sheets, table_of
from orders.member import Member, Order
from orders.schema import CombinationSpec, Spec
from orders.validation import Path, Place, validated

_F, _M = Quantity.FORCE, Quantity.MOMENT
_FORCES = ("n_kn", "mx_knm", "my_knm", "q_kn")


def _columns(names: Mapping[str, str], passed_over: str) -> tuple[Column, ...]:
    """`names` has each column's headers, joined by |. A plate's table lacks N or Q, and so is never taken."""
    quantities = {"n_kn": _F, "q_kn": _F, "weak_shear": _F, "mx_knm": _M, "my_knm": _M, "torsion": _M}
    required = ("element", "n_kn", "mx_knm", "q_kn")
    read = (
        Column(key, tuple(headers.split("|")), quantities.get(key), key in required) for key, headers in names.items()
    )
    return (*read, *(Column(name, (name,)) for name in passed_over.split("|")))


@dataclass(frozen=True)
class Program:
    title: str
    columns: tuple[Column, ...]
    signs: Text
    axial_sign: int = 1
    blank_repeats: bool = False
    named_elements: bool = False


_RUSSIAN = {"n_kn": "N", "mx_knm": "My", "my_knm": "Mz", "q_kn": "Qz", "weak_shear": "Qy", "torsion": "Mk|Mx|Mкр"}
_RUSSIAN_SIGNS = Text("Their My is read as Mx, Mz as My and Qz as Q, with the same signs.")
PROGRAMS = {
    "lira": Program(
        "ЛИРА-САПР",
        _columns(
            {
                "element": "№ элем|№ элемента|№ елем",
                "station": "№ сечен|№ сечения|№ перер",
                "case": "№№ загруж|№ загруж|№ РСН|№№ завант",
                **_RUSSIAN,
            },
            "№ столбца|Группа РСУ|Критерий|Кран/сейсм|Ry|Rz|Тип элем|№ стовпця|Група РСЗ|Критерій",
        ),
        _RUSSIAN_SIGNS,
    ),
    "scad": Program(
        "SCAD",
        _columns(
            {
                "element": "Элем.|Элемент|Елем.",
                "station": "Сеч.|Сечение|Перер.",
                "case": "Крит.|Комбинация|Загружение",
                **_RUSSIAN,
            },
            "УНГ|СТ|Вид|Тип|Формула|КС|Критерий",
        ),
        _RUSSIAN_SIGNS,
        blank_repeats=True,
    ),
    "sap2000": Program(
        "SAP2000",
        (
            *_columns(
                {
                    "element": "Frame",
                    "case": "OutputCase",
                    "n_kn": "P",
                    "mx_knm": "M3",
                    "my_knm": "M2",
                    "q_kn": "V2",
                    "weak_shear": "V3",
                    "torsion": "T",
                },
                "CaseType|StepType|StepNum|FrameElem",
            ),
            Column("station", ("Station",), Quantity.LENGTH, unit_implied=True),
            Column("ElemStation", ("ElemStation",), Quantity.LENGTH, unit_implied=True),
        ),
        Text("M3 is read as Mx, M2 as My, V2 as Q and P as N, with the same signs."),
        named_elements=True,
    ),
    "robot": Program(
        "Robot",
        _columns(
            {
                "element": "Bar/Node/Case|Member/Node/Case|Bar/Point/Case|Стержень/Узел/Нагружение",
                "n_kn": "FX",
                "mx_knm": "MY",
                "my_knm": "MZ",
                "q_kn": "FZ",
                "weak_shear": "FY",
                "torsion": "MX",
            },
            "Definition",
        ),
        Text("MY is read as Mx, MZ as My and FZ as Q. FX is positive in compression, so N is −FX."),
        axial_sign=-1,
    ),
}
_ANY_PROGRAM = tuple(column for program in PROGRAMS.values() for column in program.columns)


class _Combinations(Spec):
    forces: list[CombinationSpec]


def _likeliest(grids: list[Grid]) -> str:
    def likeness(program: str) -> tuple[bool, int]:
        found = (find_header(grid.rows, Headings(PROGRAMS[program].columns)).keys for grid in grids)
        return max((("element" in keys, len(keys)) for keys in found), default=(False, 0))

    program = max(PROGRAMS, key=likeness)
    if not likeness(program)[0]:
        titles = ", ".join(known.title for known in PROGRAMS.values())
        raise InputError(Text("This is not a table of bar forces from %(programs)s.", programs=titles))
    return program


def detect_program(content: bytes) -> str:
    return _likeliest(read_sheets(content, _ANY_PROGRAM))


@collection_paused()
def read_force_table(
    content: bytes, program: str | None = None, renamed: Mapping[int, str] | None = None
) -> tuple[Program, Table]:
    """With no `program`, the one whose columns the header has."""
    grids = read_sheets(content, PROGRAMS[program].columns if program else _ANY_PROGRAM)
    chosen = PROGRAMS[program or _likeliest(grids)]
    return chosen, table_of(grids, chosen.columns, renamed)


def _element(program: Program, text: str, row: Row) -> str:
    """A garbled number would leave its row in no mark, and so drop a load."""
    if whole := re.fullmatch(r"([0-9]+)[.,]0+", text):
        return whole[1]
    if program.named_elements and not text.startswith("#"):
        return text
    raise InputError(Text("%(value)s is not an element's number.", value=quoted(text)), *row.place("element"))


def _places(program: Program, table: Table, problems: Problems) -> list[tuple[str, str, str]]:
    """Each row's element, station and case."""
    places, element = [], ""
    for row in table.rows:
        try:
            element = row.text("element", required=not (program.blank_repeats and element)) or element
            if program.axial_sign < 0:
                bar, station, case = (*(part.strip() for part in element.split("/", 2)), "", "")[:3]
            else:
                bar, station, case = element, row.text("station"), row.text("case")
            places.append((bar if bar.isdigit() else _element(program, bar, row), station, case))
        except InputError as error:
            problems.add(error.problems[0].cause, *error.problems[0].place)
    return places


@collection_paused()
def with_forces(order: Order, program: Program, table: Table, marks: Mapping[str, str]) -> Order:
    """The mapped members take the table's forces in place of their own forces or loads."""
    problems = Problems()
    places = _places(program, table, problems)
    values = {key: table.floats(key, problems) for key in (*_FORCES, "torsion", "weak_shear") if key in table.columns}
    problems.raise_if_any()
    known, present = {fold(member.mark) for member in order.members}, {element for element, _, _ in places}
    for mark in dict.fromkeys(mark for mark in marks.values() if fold(mark) not in known):
        problems.add(Text("The map names mark %(mark)s, which the order lacks.", mark=quoted(mark)))
    for element in (element for element in marks if element not in present):
        problems.add(Text("The map names element %(element)s, which the table lacks.", element=quoted(element)))
    problems.raise_if_any()

    rows_of: dict[str, list[int]] = defaultdict(list)
    keys = {element: fold(mark) for element, mark in marks.items()}
    for index, (element, _, _) in enumerate(places):
        rows_of[keys.get(element, "")].append(index)
    notes = [*order.notes, Text("%(program)s: %(signs)s", program=program.title, signs=program.signs), *table.notes]
    if unmapped := sorted(present - set(marks)):
        notes.append(
            Text(
                "Elements that are in no mark, and are left out: %(count)s. The first of them: %(first)s.",
                count=len(unmapped),
                first=", ".join(unmapped[:8]),
            )
        )
    if "my_knm" not in values:
        notes.append(Text("The table has no column for %(names)s: taken as zero.", names="My"))
    members = []
    for member in order.members:
        if rows := rows_of.get(fold(member.mark)):
            own = {key: [column[index] for index in rows] for key, column in values.items()}
            own["n_kn"] = [program.axial_sign * n for n in own["n_kn"]]
            notes += _doubts(member, own, {places[index][:2] for index in rows})
            member = _loaded(member, own, [places[index] for index in rows], table, rows)
        members.append(member)
    return replace(order, members=tuple(members), notes=tuple(notes))


def _loaded(
    member: Member, values: dict[str, list[float]], places: list[tuple[str, str, str]], table: Table, rows: list[int]
) -> Member:
    keys = [key for key in _FORCES if key in values]
    names = ("/".join(filter(None, place))[:80] for place in places)
    data = [
        dict(zip(("name", *keys), row, strict=True)) for row in zip(names, *(values[key] for key in keys), strict=True)
    ]

    def place_of(path: Path) -> Place:
        return table.rows[rows[int(path[1])]].place(str(path[-1]))

    forces = validated(_Combinations, {"forces": data}, place_of).forces
    return replace(member, spec=member.spec.model_copy(update={"forces": forces, "beam": None}))


def _doubts(member: Member, values: dict[str, list[float]], stations: set[tuple[str, str]]) -> list[Text]:
    peak = {key: max(map(abs, column)) for key, column in values.items()}
    doubts = []
    if member.role == "beam" and len(stations) <= 2:
        doubts.append(
            Text("%(mark)s has forces only at its two ends: the moment in the span is missing.", mark=member.mark)
        )
    elif member.role == "beam" and max(Counter(element for element, _ in stations).values()) <= 2:
        doubts.append(
            Text(
                "%(mark)s has forces only at the ends of its elements. If one is a whole span, its moment is missing.",
                mark=member.mark,
            )
        )
    if peak.get("torsion", 0) > max(0.1, 0.002 * peak["mx_knm"]):
        doubts.append(
            Text(
                "%(mark)s has torsion of up to %(value)s kN·m, which is not checked.",
                mark=member.mark,
                value=round(peak["torsion"], 2),
            )
        )
    if peak.get("weak_shear", 0) > max(1, 0.05 * peak["q_kn"]):
        doubts.append(
            Text(
                "%(mark)s has shear across its flanges of up to %(value)s kN, which is not checked.",
                mark=member.mark,
                value=round(peak["weak_shear"], 1),
            )
        )
    return doubts
