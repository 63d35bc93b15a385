"""The standard profiles, filtered, sorted and exported. The page and the API share it."""

from collections.abc import Mapping, Sequence
from typing import Any

from catalog.profiles import Profile, printed_mark, standard_profiles
from catalog.properties import PROPERTY_TITLES, properties
from gofro.core.errors import InputError, at, quoted
from gofro.core.i18n import Text, tr
from gofro.core.numbers import parse_number
from gofro.core.spelling import fold
from gofro.core.spreadsheet import SheetColumn, write_xlsx

EQUAL = ("hw_mm", "tw_mm", "bf_mm", "tf_mm")
AT_LEAST = {"min_wx_cm3": "wx_cm3", "min_ix_cm4": "ix_cm4"}
AT_MOST = {"max_mass_kg_m": "mass_kg_m", "max_height_mm": "height_mm"}


def find_profiles(query: Mapping[str, Any]) -> list[tuple[Profile, dict[str, Any]]]:
    """`q` is part of a mark; `ordering` is a field, with a minus for descending."""
    text = fold(query.get("q", "")).replace("×", "x").replace("*", "x")
    found = [(profile, properties(profile)) for profile in standard_profiles() if text in fold(profile.mark)]
    for name in (*EQUAL, *AT_LEAST, *AT_MOST):
        if query.get(name):
            with at(name):
                limit = float(parse_number(query[name]))
            field = AT_LEAST.get(name) or AT_MOST.get(name) or name
            low, high = -1 if name in AT_MOST else limit, 1e12 if name in AT_LEAST else limit
            found = [pair for pair in found if low <= pair[1][field] <= high]
    if ordering := query.get("ordering"):
        if ordering.removeprefix("-") not in (*PROPERTY_TITLES, *EQUAL):
            raise InputError(Text("The value %(value)s is not valid.", value=quoted(ordering)), "ordering")
        found.sort(key=lambda pair: pair[1][ordering.removeprefix("-")], reverse=ordering.startswith("-"))
    return found


def profiles_xlsx(rows: Sequence[dict[str, Any]]) -> bytes:
    columns = [SheetColumn(tr("Profile"), 20), *(SheetColumn(tr("%(name)s, mm", name=name[:2]), 8) for name in EQUAL)]
    columns += [
        SheetColumn(str(title), 13, f"0.{'0' * places}".rstrip(".")) for title, places in PROPERTY_TITLES.values()
    ]
    return write_xlsx(
        tr("Catalogue"),
        columns,
        ([printed_mark(row["mark"]), *(row[f] for f in (*EQUAL, *PROPERTY_TITLES))] for row in rows),
    )
