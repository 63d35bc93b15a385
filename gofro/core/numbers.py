"""Numbers as people write them."""

import re
from decimal import Decimal

from gofro.core.errors import InputError, quoted
from gofro.core.i18n import Text

_LARGEST = Decimal("1e12")
_SPELLING = str.maketrans(
    {**dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-"), **dict.fromkeys("\u00a0\u2009\u202f'’", " ")}
)
_PLAIN = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")
_SPACED = re.compile(r"[+-]?[0-9]{1,3}( [0-9]{3})+([.,][0-9]+)?")
_GROUPED = {
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}((,[0-9]{3})+\.[0-9]+|(,[0-9]{3}){2,})"),
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}((\.[0-9]{3})+,[0-9]+|(\.[0-9]{3}){2,})"),
}
_DECIMAL_OR_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")


def decimal_mark_shown(text: str) -> str | None:
    """The decimal mark that `text` proves to be in use, if it is a number that proves one."""
    text = text.translate(_SPELLING)
    if _DECIMAL_OR_THOUSANDS.fullmatch(text) or not _PLAIN.fullmatch(text):
        return None
    return "," if "," in text else "." if "." in text else None


def parse_number(text: str, decimal_marks: str = ".,") -> Decimal:
    """Read `1 033,5`, `−2.8` or `1,5E-5`.

    `9,003` can be nine or nine thousand, so it is read only if its mark is among `decimal_marks`.
    """
    plain = text.translate(_SPELLING).strip()
    if _SPACED.fullmatch(plain):
        plain = plain.replace(" ", "")
    elif doubt := _DECIMAL_OR_THOUSANDS.fullmatch(plain):
        if doubt[1] not in decimal_marks:
            raise InputError(
                Text(
                    "%(value)s is ambiguous: the mark may be a decimal or a thousands separator. "
                    "Write it without a thousands separator, or add a zero after the decimals.",
                    value=quoted(text),
                )
            )
    else:
        for separator, pattern in _GROUPED.items():
            if pattern.fullmatch(plain):
                plain = plain.replace(separator, "")
                break
    if not _PLAIN.fullmatch(plain):
        raise InputError(Text("%(value)s is not a number.", value=quoted(text)))
    number = Decimal(plain.replace(",", "."))
    if abs(number) >= _LARGEST:
        raise InputError(Text("%(value)s is too large.", value=quoted(text)))
    return number


def plain_number(value: float | Decimal) -> int | float:
    """For JSON: 9000, not 9000.0."""
    return int(value) if value == int(value) else float(value)
