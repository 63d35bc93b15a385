"""Values as an input shows them, and the way back. What is shown reads back as the very same value."""

import csv
import io
from collections.abc import Iterable
from typing import Any

from gofro.core.errors import InputError, quoted
from gofro.core.i18n import Text, local_number
from gofro.core.numbers import parse_number
from gofro.core.tables.cells import DASHES

EMPTY_LIST = "—"


def shown(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # Every digit, so that saving an untouched form changes nothing.
        return repr(value).removesuffix(".0").replace(".", local_number(0.5)[1])
    if isinstance(value, list):
        return joined(map(shown, value)) or EMPTY_LIST
    if isinstance(value, dict):
        return joined(f"{name} = {shown(number)}" for name, number in value.items())
    return value if isinstance(value, str) else ""


def joined(items: Iterable[str]) -> str:
    """With semicolons, since a comma may be a decimal mark."""
    return "; ".join('"' + item.replace('"', '""') + '"' if {";", '"'} & set(item) else item for item in items)


def split(text: str) -> list[str]:
    try:
        rows = list(csv.reader(io.StringIO(text.strip(), newline=""), delimiter=";", skipinitialspace=True))
    except csv.Error:
        raise InputError(Text("The value %(value)s is not valid.", value=quoted(text))) from None
    return [item.strip() for row in rows for item in row if item.strip()]


def number(text: str) -> float:
    return float(parse_number(text))


def numbers(text: str) -> list[float]:
    return [] if text.strip() in DASHES else [number(item) for item in split(text)]


def named_numbers(text: str) -> dict[str, float]:
    found = {}
    for item in split(text):
        name, _, value = (part.strip() for part in item.rpartition("="))
        if not name:
            raise InputError(Text("Write each as a case and its factor: snow = 1.4."))
        if name in found:
            raise InputError(Text("The name %(name)s is given twice.", name=quoted(name)))
        found[name] = number(value)
    return found
