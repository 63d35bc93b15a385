"""The design codes that an order can name. Each has a module of the same name in `design.codes`."""

from dataclasses import dataclass

from gofro.core.errors import InputError, quoted
from gofro.core.i18n import Text


@dataclass(frozen=True)
class CodeName:
    title: str
    steel_tables: tuple[str, ...]
    uses_yield_strength: bool = False


DEFAULT_CODE = "snip"
CODES = {
    "snip": CodeName("СНиП II-23-81*", ("factory",)),
    "sp16": CodeName("СП 16.13330", ("sp16",)),
    "dbn": CodeName("ДБН В.2.6-198", ("sp16",)),
    "snrk": CodeName("СНиП РК 5.04-23", ("sp16",)),
    "en1993": CodeName("EN 1993", ("sp16", "en1993"), uses_yield_strength=True),
}


def known_code(code: str) -> str:
    if code not in CODES:
        raise InputError(Text("Unknown code %(code)s. Use one of: %(known)s.", code=quoted(code), known=", ".join(CODES)))
    return code
