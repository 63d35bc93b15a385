from typing import Any

from django.db import transaction
from django.dispatch import Signal

from catalog.models import AddedSteel
from catalog.steels import SteelBook, is_chemistry
from gofro.accounts.models import User
from gofro.audit.log import record
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from gofro.core.printable import require_printable_fields
from gofro.web.versions import take_turns

adding_steel = Signal()
"""Sent with the books `before` and `after`. Whoever stores grades refuses a steel that would change their meaning."""


def steel_book() -> SteelBook:
    return SteelBook(steel.row for steel in AddedSteel.objects.all())


@transaction.atomic
def add_steel(user: User, **fields: Any) -> AddedSteel:
    require_printable_fields(fields)
    take_turns("steels")
    steel, book = AddedSteel(added_by=user, **fields), steel_book()
    if not 0 < steel.from_mm < steel.to_mm <= 200:
        raise InputError(Text("The range of thickness must rise, within 200 mm."), "to_mm")
    if not 100 <= steel.design_mpa <= steel.yield_mpa < steel.tensile_mpa <= 1000:
        raise InputError(Text("The strengths must rise from Ry to Ryn to Run, within 100–1000 MPa."), "design_mpa")
    if SteelBook().has(steel.grade) or is_chemistry(steel.grade):
        raise InputError(Text("This grade is built in. Give the new steel another name."), "grade")
    if book.has(steel.grade):
        steel.grade = book.grade(steel.grade, "flange")
    if any(row.grade == steel.grade and row.from_mm < steel.to_mm and steel.from_mm < row.to_mm for row in book.rows):
        raise InputError(Text("The grade already has a strength in this range of thickness."), "from_mm")
    steel.save()
    adding_steel.send(AddedSteel, before=book, after=steel_book())
    record(user, Text("Steel %(grade)s added", grade=steel.grade), after=fields)
    return steel
