"""A new steel may not change what a stored member is made of."""

from typing import Any

from catalog.steels import SteelBook
from gofro.core.errors import InputError, quoted
from gofro.core.i18n import Text
from orders.models import Revision


def refuse_new_meaning(before: SteelBook, after: SteelBook, **_: Any) -> None:
    """A member in `С345-3` was checked and drawn as С345, and would take the new strengths unasked."""
    for spec in Revision.objects.values_list("spec", flat=True).iterator():
        features = (*spec.get("openings", ()), *spec.get("nodes", ()))
        for typed in (spec.get("flange_steel"), spec.get("web_steel"), *(one.get("steel") for one in features)):
            if typed and before.knows(typed) and before.grade(typed, "flange") != after.grade(typed, "flange"):
                cause = Text(
                    "Member %(mark)s already has this name for steel %(grade)s. Give the new steel another name.",
                    mark=quoted(spec["mark"]),
                    grade=before.grade(typed, "flange"),
                )
                raise InputError(cause, "grade")
