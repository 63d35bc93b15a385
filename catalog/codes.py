"""The design codes that an order can name. Each has a module of the same name in `design.codes`."""

from dataclasses import dataclass
from typing import Literal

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


@dataclass(frozen=True)
class PartialFactors:
    """γM0, γM1 and γM2 of EN 1993, as a country sets them."""

    title: Text
    m0: float
    m1: float
    m2: float


NationalSet = Literal["default", "kazakhstan", "recommended", "belarus"]
NATIONAL_SETS = {
    "default": PartialFactors(Text("Default"), 1.0, 1.1, 1.25),
    "kazakhstan": PartialFactors(Text("Kazakhstan"), 1.0, 1.1, 1.25),
    "recommended": PartialFactors(Text("Recommended by EN 1993"), 1.0, 1.0, 1.25),
    "belarus": PartialFactors(Text("Belarus"), 1.025, 1.025, 1.3),
}


@dataclass(frozen=True)
class Basis:
    """What a member is designed to. The national set counts under `en1993` only."""

    code: str = DEFAULT_CODE
    national_set: str = "default"

    @property
    def factors(self) -> PartialFactors:
        return NATIONAL_SETS[self.national_set]

    @property
    def title(self) -> str:
        return CODES[self.code].title


def known_code(code: str) -> str:
    if code not in CODES:
        raise InputError(
            Text("Unknown code %(code)s. Use one of: %(known)s.", code=quoted(code), known=", ".join(CODES))
        )
    return code
