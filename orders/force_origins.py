"""Where each row of a force table comes from: its element, its station, and what kind of case it is."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Text
from gofro.core.tables import Row, Table
from gofro.core.tables.cells import DASHES, cell_at
from orders.force_programs import Program

Nature = Literal["combination", "envelope", "load_case", "mode", "unknown"]

_OF_RSU = {"envelope", "Критерий", "Критерій", "Группа РСУ", "Група РСЗ"}
_USUAL_CASES = re.compile(
    r"(dead|s?dl|live|ll|snow|wind|quake|self ?weight|sw|(постоянн|временн|полезн|снегов|ветров|кранов)(ая|ые)|"
    r"снег|ветер|собств(\.|енный) ?вес|постійне|сніг|вітер|власна вага)[ _+\-xy0-9]*",
    re.IGNORECASE,
)
_CASE_HEADING = re.compile(r"\b(загружение|завантаження|load case)[ :№#]*[0-9]+\b.*", re.IGNORECASE)
_COMBINED = re.compile(r"комбинац|комбінац|сочетан|сполучен|\bРС[НУЗ]\b|comb", re.IGNORECASE)
SERVICE_TITLE = re.compile(r"норматив\w+ (усили|сочетан|комбинац)|(усили\w|РС[НУ])\W+норматив", re.IGNORECASE)
_SERVICE_CASE = re.compile(r"(SLS|ПС ?2)(?![^\W\d_])", re.IGNORECASE)
_EXTREME = re.compile(r"\b(max|min)\b", re.IGNORECASE)
_ROBOT_COMBINATION = re.compile(r"\([CСKК]\)|^(ULS|SLS|ACC|ПС ?[12])", re.IGNORECASE)


class Origin(NamedTuple):
    """`x_mm` is along the element, where the table gives it with a unit."""

    element: str
    station: str
    case: str
    nature: Nature
    x_mm: float | None = None
    extreme: bool = False
    """A greatest or least value, which need not act together with its neighbours."""
    service: bool = False
    """The table says that it has no load factors."""


def origins(program: Program, table: Table, problems: Problems) -> list[Origin]:
    read = _robot_origins if program.axial_sign < 0 else _origins
    return [origin for part in table.parts or [table] for origin in read(program, part, problems)]


def _element(program: Program, text: str, row: Row, problems: Problems) -> str:
    """A garbled number would leave its row in no mark, and so drop a load."""
    if re.fullmatch(r"[0-9]+[.,]0+|[0-9]([.,][0-9]+)?[eE]\+0?[0-9]", text):
        number = Decimal(text.replace(",", "."))
        if number == int(number):
            return str(int(number))
    if not text:
        problems.add(Text("The cell is empty."), *row.place("element"))
    elif not program.named_elements or text.startswith("#"):
        problems.add(Text("%(value)s is not an element's number.", value=quoted(text)), *row.place("element"))
    return text


def _origins(program: Program, part: Table, problems: Problems) -> Iterator[Origin]:
    key = next((key for key in ("case", "load_case", "envelope") if key in part.columns), "case")
    usual = _nature_of_table(part, key)
    keys = ("element", "station", key, "case_type", "step_type", "step", "mode")
    columns = [part.texts(one, problems) for one in keys]
    own_cases = _load_cases_beside(part, key, columns[2], problems)
    service = any(SERVICE_TITLE.search(line) for line in (part.sheet, *part.captions.values()))
    element = ""
    for row, x_mm, typed, station, *about in zip(part.rows, _stations(program, part), *columns, strict=True):
        if typed or not (program.blank_repeats and element):
            element = typed if typed.isdigit() else _element(program, typed, row, problems)
        if row.line in own_cases:
            case, nature, extreme = _case("load_case", own_cases[row.line], *about[1:])
        else:
            case, nature, extreme = _case(usual, *about)
        yield Origin(element, station, case, nature, x_mm, extreme, service or _is_service(case))


@lru_cache(maxsize=4096)
def _is_service(case: str) -> bool:
    return bool(_SERVICE_CASE.match(case))


def _load_cases_beside(part: Table, key: str, cases: list[str], problems: Problems) -> dict[int, str]:
    """By line, for rows that name no combination: the load case in another column, or in a heading above them."""
    if key == "case" and {"case", "load_case"} <= part.columns.keys():
        named = zip(part.rows, cases, part.texts("load_case", problems), strict=True)
        return {row.line: own for row, case, own in named if own and (not case or case in DASHES)}
    if key in part.columns or _OF_RSU & part.columns.keys():
        return {}
    headings = {}
    for line, text in sorted({0: part.sheet, **part.captions}.items()):
        if _COMBINED.search(text):
            headings[line] = ""
        elif found := _CASE_HEADING.search(text):
            headings[line] = found[0][:50].strip()
    lines = list(headings)
    above = ((row.line, bisect_left(lines, row.line)) for row in part.rows)
    return {line: name for line, count in above if count and (name := headings[lines[count - 1]])}


def _stations(program: Program, part: Table) -> list[float | None]:
    found = part.columns.get("station")
    if not (program.named_elements and found and found.unit_given):
        return [None] * len(part.rows)
    known: dict[object, float | None] = {}
    for row in part.rows:
        if (cell := cell_at(row.cells, found.index)) not in known:
            try:
                known[cell] = float(row.required_number("station"))
            except InputError:
                known[cell] = None  # Its forces are then taken to act anywhere.
    return [known[cell_at(row.cells, found.index)] for row in part.rows]


def _nature_of_table(part: Table, key: str) -> Nature:
    title = " ".join(cell for line in part.preamble[:1] for cell in line)
    if _OF_RSU & part.columns.keys():
        return "envelope"
    if key == "load_case":
        return "combination" if re.search("от комбинаций|від комбінацій", title, re.IGNORECASE) else "load_case"
    is_csi = key in part.columns and part.columns[key].header.isascii()
    return "unknown" if is_csi or key not in part.columns else "combination"


@lru_cache(maxsize=4096)
def _case(usual: Nature, case: str, case_type: str, step_type: str, step: str, mode: str) -> tuple[str, Nature, bool]:
    mode = "" if mode in DASHES or mode == "0" else mode
    name = " ".join(filter(None, (case, step_type, step, mode)))
    extreme = usual == "envelope" or bool(_EXTREME.search(name)) or "spec" in case_type.lower()
    if mode or step_type.lower() == "mode" or re.search("modal|buckling", case_type or case, re.IGNORECASE):
        return name, "mode", extreme
    if case_type:
        return name, "combination" if case_type.lower().startswith("comb") else "load_case", extreme
    return name, "load_case" if usual == "unknown" and _USUAL_CASES.fullmatch(case) else usual, extreme


def _robot_origins(program: Program, part: Table, problems: Problems) -> Iterator[Origin]:
    for row, text in zip(part.rows, part.texts("element", problems), strict=True):
        bar, station, case = (*(one.strip() for one in text.split("/", 2)), "", "")[:3]
        bar = bar if bar.isdigit() else _element(program, bar, row, problems)
        nature: Nature = "combination" if _ROBOT_COMBINATION.search(case) else "load_case" if case else "unknown"
        if nature == "load_case" and "/" in case:
            nature = "mode"
        extreme = case.endswith(("+", "-")) or any(str(cell).endswith((">>", "<<")) for cell in row.cells)
        yield Origin(bar, station, case, nature, None, extreme, _is_service(case))
