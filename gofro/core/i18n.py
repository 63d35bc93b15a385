"""Translation without Django, from the catalogue that the site uses too."""

import gettext
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from functools import cache
from pathlib import Path

LANGUAGES = ("ru", "en")
LOCALE_DIR = Path(__file__).parent.parent / "locale"

_language: ContextVar[str] = ContextVar("language", default="en")


def current_language() -> str:
    return _language.get()


@contextmanager
def use_language(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    return gettext.translation("django", LOCALE_DIR, [language], fallback=True)


@cache
def _translated(language: str, message: str) -> str:
    return _catalogue(language).gettext(message)


def local_number(value: float | Decimal, places: int | None = None) -> str:
    """A number with the language's decimal mark; with no `places`, without trailing zeros."""
    if places is None:
        digits = f"{value:.4f}".rstrip("0").rstrip(".") if -1e15 < value < 1e15 else f"{value:g}"
    else:
        digits = f"{value:.{places}f}"
    if not digits.strip("-0."):
        digits = digits.lstrip("-")
    return digits.replace(".", ",") if current_language() == "ru" else digits


def grouped_number(value: float | Decimal, places: int | None = None) -> str:
    """With its thousands set apart from 10 000 on."""
    whole, mark, fraction = local_number(value, places).partition("," if current_language() == "ru" else ".")
    if len(whole.lstrip("-")) > 4 and whole.lstrip("-").isdigit():
        whole = f"{int(whole):,}".replace(",", "\u00a0")
    return (whole + mark + fraction).replace("-", "−")


class Text:
    """A message that is translated when shown, so that one result serves both languages."""

    __slots__ = ("message", "values")

    def __init__(self, message: str, /, **values: object) -> None:
        self.message = message
        self.values = values

    def __str__(self) -> str:
        translated = _translated(_language.get(), self.message)
        if not self.values:
            return translated
        return translated % {
            name: local_number(value) if isinstance(value, float | Decimal) else value
            for name, value in self.values.items()
        }

    def __repr__(self) -> str:
        return f"Text({self.message!r}, **{self.values!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and (self.message, self.values) == (other.message, other.values)

    def __hash__(self) -> int:
        return hash(self.message)


class Joined(Text):
    """Several texts in a row, each translated when shown."""

    __slots__ = ()

    def __init__(self, separator: str, *parts: object) -> None:
        super().__init__(separator, parts=parts)

    def __str__(self) -> str:
        parts = self.values["parts"]
        assert isinstance(parts, tuple)
        return self.message.join(str(part) for part in parts)


def tr(message: str, /, **values: object) -> str:
    """Translate now."""
    return str(Text(message, **values))


def in_every_language(text: object) -> dict[str, str]:
    """A text as it is stored, to be read later in either language."""
    stored = {}
    for language in LANGUAGES:
        with use_language(language):
            stored[language] = str(text)
    return stored
