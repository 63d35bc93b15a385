"""Characters that no sheet or document can hold: refused as they are typed, and blanked where they are stored."""

import re
from collections.abc import Mapping
from typing import Any

from gofro.core.errors import InputError, quoted
from gofro.core.i18n import Joined, Text

# What XML forbids, the other control codes, and the codes that reverse the order of the letters after them.
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_SHOWN_BEFORE = 15


def printable(text: str) -> str:
    """With a space for each control character. Tabs and line ends stay."""
    return _CONTROL.sub(" ", text)


def require_printable(text: str, *place: Text | str) -> None:
    """The character cannot be seen, so the error says where it stands."""
    found = _CONTROL.search(text)
    if not found:
        return
    code = f"U+{ord(found[0]):04X}"
    before = text[: found.start()][-_SHOWN_BEFORE:]
    where = (
        Text("It is %(code)s, after %(before)s. Type that part again.", code=code, before=quoted(before))
        if before
        else Text("It is %(code)s, at the start. Type that part again.", code=code)
    )
    raise InputError(Joined(" ", Text("The text holds a control character."), where), *place)


def require_printable_fields(fields: Mapping[str, Any], stored: Mapping[str, Any] | None = None) -> None:
    """Every text among the values, at any depth. One that is already `stored` is let be."""
    for name, value in fields.items():
        if stored and stored.get(name) == value:
            continue
        for one in value if isinstance(value, list) else [value]:
            if isinstance(one, str):
                require_printable(one, name)
            elif isinstance(one, Mapping):
                require_printable_fields({f"{name}.{key}": inner for key, inner in one.items()})
