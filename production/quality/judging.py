"""Verdicts on mill certificates and coatings. Each function gives the faults; none means passed."""

from collections.abc import Sequence
from decimal import Decimal

from catalog.steels import STANDARD_WEB_STEEL, SteelBook
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.parts.part import Part

FINISH_CLASSES = {4: "IV", 5: "V", 6: "VI", 7: "VII"}
_ROUGHEST_FINISH = {"medium": 5, "mild": 6, "non_aggressive": 7}


def grade_minimums(steels: SteelBook, grade: str, thickness: float) -> tuple[float, float]:
    """Yield and tensile strength, the greatest that any code relies on. Tensile is 0 where no table gives it."""
    rows = [
        row for row in steels.rows if row.grade == grade and row.yield_mpa and row.from_mm <= thickness <= row.to_mm
    ]
    if not rows:
        raise InputError(
            Text("No strength is known for %(grade)s at %(thickness)s mm.", grade=grade, thickness=thickness), "grade"
        )
    # On the border between two ranges of thickness, the thinner range applies.
    rows = [row for row in rows if row.from_mm < thickness] or rows
    return max(row.yield_mpa or 0 for row in rows), max(row.tensile_mpa or 0 for row in rows)


def certificate_faults(
    steels: SteelBook, grade: str, thickness: float, yield_mpa: float, tensile_mpa: float
) -> list[Text]:
    """Elongation and chemistry are recorded, but the tables at hand give no limits to judge them by."""
    least_yield, least_tensile = grade_minimums(steels, grade, thickness)
    faults = []
    if yield_mpa < least_yield:
        faults.append(
            Text("Yield strength %(value)s MPa is under the grade's %(least)s.", value=yield_mpa, least=least_yield)
        )
    if tensile_mpa < max(least_tensile, yield_mpa):
        least = max(least_tensile, yield_mpa)
        faults.append(
            Text("Tensile strength %(value)s MPa is under the grade's %(least)s.", value=tensile_mpa, least=least)
        )
    return faults


def suits(part: Part, grade: str, thickness: float, steels: SteelBook) -> bool:
    """The standard web steel is a strength and not a grade, so any grade that reaches it will do."""
    if thickness != part.thickness or grade == part.steel:
        return thickness == part.thickness
    return (
        part.steel == STANDARD_WEB_STEEL
        and grade_minimums(steels, grade, thickness)[0] >= grade_minimums(steels, part.steel, thickness)[0]
    )


def paint_faults(system: str, sold: str, primer_only: bool) -> list[Text]:
    """A system's layers are joined by `+`, so its primer is the first. With none sold, there is nothing to judge by."""
    allowed = [sold, sold.partition("+")[0]] if primer_only else [sold]
    if not sold or fold(system) in map(fold, allowed):
        return []
    return [Text("The paint is «%(system)s», but «%(sold)s» was sold.", system=system, sold=sold)]


def coating_faults(
    films: Sequence[Decimal],
    nominal: int,
    cleaning_grade: int,
    finish_class: int,
    environment: str,
    primer_only: bool,
    fire_protection: bool,
) -> list[Text]:
    mean = sum(films, Decimal(0)) / len(films)
    rules = (
        (cleaning_grade > 2, Text("The surface is not cleaned to grade 2 of ГОСТ 9.402.")),
        (
            mean < nominal,
            Text(
                "The mean film, %(value)s µm, is under the nominal %(nominal)s.", value=round(mean, 2), nominal=nominal
            ),
        ),
        (
            min(films) < nominal * Decimal("0.8"),
            Text("A film of %(value)s µm is under 0.8 of the nominal.", value=min(films)),
        ),
        (
            finish_class > _ROUGHEST_FINISH.get(environment, 0),
            Text("The finish is too rough for the order's environment."),
        ),
        (
            primer_only != fire_protection,
            Text("Primer alone is for orders with fire protection on site, and they take nothing else."),
        ),
    )
    return [fault for broken, fault in rules if broken]
