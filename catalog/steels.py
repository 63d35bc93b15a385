"""Steel grades and their strengths, by code, use and thickness."""

import csv
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Literal

from catalog.codes import CODES
from catalog.profiles import DATA_DIR
from gofro.core.errors import InputError, quoted
from gofro.core.i18n import Text
from gofro.core.spelling import fold

DEFAULT_FLANGE_STEEL = "С245"
STANDARD_WEB_STEEL = "standard"
EVERY_CODE = "all"

_LEAST_TENSILE = 360.0
_OTHER_NAMES = {"стандартная": STANDARD_WEB_STEEL}
# Grades by chemistry. Each is rolled to several strength classes, of which this is only the usual one.
_USUAL_CLASSES = {fold(name): grade for name, grade in {"Ст3пс": "С245", "Ст3сп": "С255", "09Г2С": "С345"}.items()}
_STANDARD = re.compile(r"[ ,]*(по )?(ГОСТ|GOST|ДСТУ|EN) ?[0-9][0-9:.\-–* ]*$", re.IGNORECASE)
_CATEGORY = re.compile(r"([-–][0-9]{1,2}|(?<=[пс])[1-6]|(?<=[0-9]) ?(JR|J0|J2|K2))$")
_WITH_MILL_NAME = re.compile(r"([^()]+?) ?\(([^()]+)\)")

Use = Literal["flange", "web"]


class ReadGrade(str):
    """A grade that says less than what was typed. Its `note` goes wherever the member's warnings do."""

    note: Text


@dataclass(frozen=True)
class SteelRow:
    """One grade over one range of thickness. Strengths are Ry, Ryn (fy) and Run (fu), in MPa."""

    table: str
    grade: str
    use: str
    from_mm: float
    to_mm: float
    design_mpa: float | None
    yield_mpa: float | None
    tensile_mpa: float | None
    source: str
    status: str = "one source"


@dataclass(frozen=True)
class Strength:
    """Ry, or fy under a code that uses it. `row` is None where the order overrides the grade's value."""

    grade: str
    mpa: float
    row: SteelRow | None


class SteelBook:
    """The built-in rows, then any that an administrator has added. The first row that fits is used."""

    def __init__(self, added: Iterable[SteelRow] = ()) -> None:
        self.rows = (*built_in_rows(), *added)
        self._grades = {fold(row.grade): row.grade for row in self.rows}
        self._grades.update({fold(name): grade for name, grade in _OTHER_NAMES.items()})
        self._strengths: dict[tuple[str, float, str, str], Strength] = {}
        self._tensile: dict[tuple[str, float], float] = {}

    def grades(self, use: Use) -> list[str]:
        return list(dict.fromkeys(row.grade for row in self.rows if row.use in (use, "any")))

    def knows(self, typed: str) -> bool:
        """True of every spelling that a stored member may hold."""
        return fold(typed) in self._grades or _bare(typed) in self._grades or fold(typed) in _USUAL_CLASSES

    def has(self, typed: str) -> bool:
        """True only of a grade's own name."""
        return fold(typed) in self._grades

    def grade(self, typed: str, use: Use) -> str:
        """The grade's own spelling: Latin `C345` and `С345-3 ГОСТ 27772-2015` are both `С345`.

        Stored members may name a grade such as `Ст3сп`, which is taken as its usual class, with a note.
        New input goes through `refuse_assumed` first.
        """
        if grade := self._grades.get(fold(typed)):
            return grade
        if grade := self._grades.get(_bare(typed)):
            note = Text(
                "Steel %(typed)s is checked as %(grade)s. Its category and standard are not checked: order it by them.",
                typed=quoted(typed),
                grade=grade,
            )
        elif grade := _USUAL_CLASSES.get(_bare(typed)):
            note = Text(
                "Steel %(typed)s is assumed to be %(grade)s. Confirm it by the certificate, and name the class itself.",
                typed=quoted(typed),
                grade=grade,
            )
        else:
            known = ", ".join(self.grades(use))
            raise InputError(Text("Unknown steel %(grade)s. Known: %(known)s.", grade=quoted(typed), known=known))
        read = ReadGrade(grade)
        read.note = note
        return read

    def refuse_assumed(self, typed: str, *place: Text | str) -> None:
        if fold(typed) not in self._grades and (usual := _USUAL_CLASSES.get(_bare(typed))):
            cause = Text(
                "%(typed)s names a chemistry, which is rolled to several strengths. "
                "Write the strength class: %(grade)s, if that is what will be bought.",
                typed=quoted(typed),
                grade=usual,
            )
            raise InputError(cause, *place)

    def stated_grade(self, typed: str, use: Use) -> str:
        """For new input, in which a chemistry does not stand for a strength class."""
        self.refuse_assumed(typed)
        return self.grade(typed, use)

    def certified_grade(self, typed: str) -> tuple[str, str]:
        """The class that a certificate is judged by, and the mill's own name for the steel if it has another.

        Whoever records `Ст3сп5` states its class: `С255 (Ст3сп5)`.
        """
        both = None if self.has(typed) else _WITH_MILL_NAME.fullmatch(typed.strip())
        stated, mill_name = both.groups() if both else (typed, "")
        if both and not self.has(stated) and self.has(mill_name):
            stated, mill_name = mill_name, stated
        if not self.has(stated) and (usual := _USUAL_CLASSES.get(_bare(stated))):
            raise InputError(
                Text(
                    "%(typed)s names a chemistry, which is rolled to several strengths. "
                    "Write the class that it is to be judged by and used as, with this name in brackets: %(example)s.",
                    typed=quoted(stated),
                    example=quoted(f"{usual} ({stated})"),
                )
            )
        return str(self.grade(stated, "web")), mill_name or ("" if self.has(stated) else stated)

    def strength(self, grade: str, thickness: float, use: Use, code: str) -> Strength:
        key = grade, thickness, use, code
        if key not in self._strengths:
            self._strengths[key] = self._look_up(grade, thickness, use, code)
        return self._strengths[key]

    def tensile(self, grade: str, thickness: float) -> float:
        """Run, or that of the weakest structural grade where the steel's rows give none."""
        if (grade, thickness) not in self._tensile:
            rows = (row for row in self.rows if row.grade == grade and row.from_mm <= thickness <= row.to_mm)
            self._tensile[grade, thickness] = next((r.tensile_mpa for r in rows if r.tensile_mpa), _LEAST_TENSILE)
        return self._tensile[grade, thickness]

    def _look_up(self, grade: str, thickness: float, use: Use, code: str) -> Strength:
        name = CODES[code]
        for row in self.rows:
            mpa = row.yield_mpa if name.uses_yield_strength else row.design_mpa
            in_table = row.table == EVERY_CODE or row.table in name.steel_tables
            fits = row.grade == grade and row.use in (use, "any") and row.from_mm <= thickness <= row.to_mm
            if mpa and in_table and fits:
                return Strength(grade, mpa, row)
        raise InputError(
            Text(
                "%(code)s gives no strength for steel %(grade)s in a %(part)s %(thickness)s mm thick.",
                code=name.title,
                grade=grade,
                part=Text("flange") if use == "flange" else Text("web"),
                thickness=thickness,
            )
        )


def _bare(typed: str) -> str:
    return fold(_CATEGORY.sub("", _STANDARD.sub("", typed[:120].strip())))


def is_chemistry(typed: str) -> bool:
    return fold(typed) in _USUAL_CLASSES


def reading_notes(*grades: str) -> list[Text]:
    return [grade.note for grade in grades if isinstance(grade, ReadGrade)]


def grade_label(grade: str) -> str:
    return str(Text("web steel, 215 MPa")) if grade == STANDARD_WEB_STEEL else grade


def grade_warnings(*grades: str) -> list[Text]:
    notes = {
        "С235": Text("Steel С235 is for structures of groups 3 and 4 only."),
        "08пс": Text("Steel 08пс is for heated buildings only."),
        "08пс-серт": Text("Steel 08пс is for heated buildings only, and needs a certificate for 205 MPa."),
    }
    return [note for grade, note in notes.items() if grade in grades] + reading_notes(*grades)


@cache
def built_in_rows() -> tuple[SteelRow, ...]:
    with (DATA_DIR / "steels.csv").open(encoding="utf-8", newline="") as file:
        return tuple(
            SteelRow(
                table=row["table"],
                grade=row["grade"],
                use=row["use"],
                from_mm=float(row["from_mm"]),
                to_mm=float(row["to_mm"]),
                design_mpa=_optional(row["design_mpa"]),
                yield_mpa=_optional(row["yield_mpa"]),
                tensile_mpa=_optional(row["tensile_mpa"]),
                source=row["source"],
                status=row["status"],
            )
            for row in csv.DictReader(file)
        )


def _optional(text: str) -> float | None:
    return float(text) if text else None
