"""Units, parsed as a force, a length, their product or their ratio."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from decimal import Decimal
from enum import Enum
from functools import lru_cache

from gofro.core.spelling import fold


class Quantity(Enum):
    """What a column measures. The value is the unit that its numbers are converted to."""

    LENGTH = "mm"
    FORCE = "kN"
    MOMENT = "kN·m"
    STRESS = "MPa"


def _spellings(*groups: tuple[str, str]) -> dict[str, Decimal]:
    return {fold(name): Decimal(factor) for names, factor in groups for name in names.split()}


_MILLIMETRES = _spellings(("mm мм", "1"), ("cm см", "10"), ("m м метр метры метрах metres meters", "1000"))
_KILONEWTONS = _spellings(
    ("MN МН", "1000"),
    ("kN кН", "1"),
    ("daN даН", "0.01"),
    ("N Н", "0.001"),
    ("т тс тн тонн тонны тоннах t tf tonf", "9.80665"),
    ("кгс кг kgf kg", "0.00980665"),
)
_MEGAPASCALS = _spellings(("MPa МПа", "1"), ("kPa кПа", "0.001"))
_MILLINEWTON = re.compile(r"(?<!\w)[mм][NН]")
_TIMES = re.compile(r"[\s*·×⋅∙•.'’_\-\u2010-\u2015\u2212]+")
_PER_AREA = re.compile(r"(.+)/\s*(?:кв\.?\s*(.+)|(.+?)\s*(?:\^|\*\*)?2)")

_UNITS_LINE = re.compile(r"единиц|одиниц|ед\. ?изм|\bunits?\b", re.IGNORECASE)
_MEASURE = "(?:сил[аыи]|усили[яе]|зусилля|forces?|длин[аы]|довжин[аи]|lengths?|момент[ыи]?|moments?)"
_LABEL = re.compile(rf"[-– ]*{_MEASURE} *", re.IGNORECASE)
_NEXT_LABEL = re.compile(rf"[ ,;]+(?={_MEASURE} *:)", re.IGNORECASE)
_IN_WORDS = re.compile(
    rf"(?:все |all )?({_MEASURE}) (?:даны |указаны |приведены |are )?(?:в|у|in) ([^ ,;]+)[ ,;]*", re.IGNORECASE
)
_SPEAKS_OF_FORCES = re.compile(r"усили|зусил|момент|\bсил[аыи]?\b|force|moment|единиц|одиниц|\bunits?\b", re.IGNORECASE)
_SPEAKS_OF_SIZES = re.compile(r"замер|измерен|вимір|размер|розмір|значени|measure|reading|dimension", re.IGNORECASE)
_NO_UNITS = re.compile(r"[0-9][0-9.,]* ?[^\s,;]*|\bт\. ?[дпекч]\.|\bN\b(?![*·-])|\b[МM]\. ?[А-Я]")
_FORCE_NAMES = frozenset(("Q", "Qx", "Qy", "Qz", "Mx", "My", "Mz"))
# A multiplier or a foreign unit beside known ones: what the line means is then not known.
SCALED = re.compile(r"\b(тыс|тис|млн|thousands?|kips?|lbf?|ft)\b|[×x*·] ?10|\b10 ?[\^⁻²³]", re.IGNORECASE)
_OTHER_MEASURES = re.compile("распредел|розподіл|перемещ|переміщ|масс|mass|displacement", re.IGNORECASE)


def _words(unit: str) -> list[str]:
    return [word for word in map(fold, _TIMES.split(unit)) if word not in ("", "x")]


def _products(words: list[str]) -> Iterator[tuple[str, str]]:
    """Each way to take the words as a force and a length. Only a single word is ever cut."""
    if len(words) == 2:
        yield words[0], words[1]
        yield words[1], words[0]
    elif len(words) == 1:
        for cut in range(1, len(words[0])):
            yield words[0][:cut], words[0][cut:].removeprefix("x")


def _single(known: dict[str, Decimal], unit: str) -> Decimal | None:
    words = _words(unit)
    return known.get(words[0]) if len(words) == 1 else None


@lru_cache(maxsize=1024)
def unit_readings(quantity: Quantity, unit: str) -> frozenset[Decimal]:
    """Every factor that `unit` may stand for: `тсм` is both тс·м and т·см."""
    unit = unicodedata.normalize("NFKC", unit).strip("()[] ")
    if len(unit) > 30 or _MILLINEWTON.match(unit):
        return frozenset()
    if quantity is Quantity.MOMENT:
        return frozenset(
            _KILONEWTONS[force] * _MILLIMETRES[length] / 1000
            for force, length in _products(_words(unit))
            if force in _KILONEWTONS and length in _MILLIMETRES
        )
    if quantity is Quantity.STRESS and (ratio := _PER_AREA.fullmatch(unit)):
        kilonewtons, side = _single(_KILONEWTONS, ratio[1]), _single(_MILLIMETRES, ratio[2] or ratio[3])
        return frozenset([kilonewtons * 1000 / side**2] if kilonewtons and side else [])
    known = {Quantity.LENGTH: _MILLIMETRES, Quantity.FORCE: _KILONEWTONS, Quantity.STRESS: _MEGAPASCALS}[quantity]
    return frozenset(filter(None, [_single(known, unit)]))


def unit_factor(quantity: Quantity, unit: str) -> Decimal | None:
    """None for a unit that is unknown, of another quantity, or ambiguous."""
    readings = unit_readings(quantity, unit)
    return next(iter(readings)) if len(readings) == 1 else None


def ends_with_load_unit(header: str) -> bool:
    last_word = re.split(r"[ ,(\[_]", header.rstrip(")]"))[-1]
    return fold(last_word) not in ("kg", fold("кг")) and any(
        unit_readings(quantity, last_word) for quantity in (Quantity.FORCE, Quantity.MOMENT)
    )


def _statements(line: str) -> list[str]:
    """A line as `label: units` statements, of which it may hold several, or say them in words."""
    said = _IN_WORDS.findall(line)
    if said and not _IN_WORDS.sub("", line) and all(_is_unit(unit) for _, unit in said):
        return [f"{label}: {unit}" for label, unit in said]
    label, colon, rest = line.partition(":")
    first, *others = _NEXT_LABEL.split(rest)
    return [label + colon + first, *others]


def _is_unit(word: str) -> bool:
    return any(unit_readings(quantity, word) for quantity in Quantity)


def _listed_words(text: str) -> list[str]:
    """Beside Q, the letters N and M are forces and not units."""
    words = re.split(r"[\s,;:()\[\]]+", re.sub(r" ?([*·×⋅∙]) ?", r"\1", text))
    names_forces = not _FORCE_NAMES.isdisjoint(words)
    return [word for word in dict.fromkeys(words) if not (names_forces and word in ("N", "M", "М"))]


@lru_cache(maxsize=16)
def _words_about(line: str, subject: re.Pattern[str]) -> frozenset[str]:
    if not subject.search(line) or _OTHER_MEASURES.search(line):
        return frozenset()
    return frozenset(word for word in _listed_words(_NO_UNITS.sub(" ", line)) if len(word) < 12)


def contradicts(line: str, quantity: Quantity, factor: Decimal) -> bool:
    """Whether a remark such as `Усилия в тс` gives the quantity another unit. `Сила 5 т` gives none."""
    words = _words_about(line, _SPEAKS_OF_SIZES if quantity is Quantity.LENGTH else _SPEAKS_OF_FORCES)
    named = {reading for word in words for reading in unit_readings(quantity, word)}
    if quantity is Quantity.MOMENT and not named:
        forces = {reading for word in words for reading in unit_readings(Quantity.FORCE, word)}
        named = {force * arm / 1000 for force in forces for arm in _MILLIMETRES.values()}
    return bool(named) and factor not in named


def declares_units(line: str) -> bool:
    """`Units: kN, m` and `Силы: т` do. `Длина: 9 м` gives a size, and says nothing of the columns."""
    return all(map(_is_declaration, _statements(line)))


def _is_declaration(statement: str) -> bool:
    label, colon, units = statement.partition(":")
    if not colon or re.search(r"(?<![\w^*])[0-9]", units) or _OTHER_MEASURES.search(label):
        return False
    return bool(_UNITS_LINE.search(label) or _LABEL.fullmatch(label))


def preamble_units(lines: Iterable[str]) -> dict[Quantity, Decimal]:
    """Units declared above the header. A quantity that is given two has none."""
    found: dict[Quantity, set[Decimal | None]] = {quantity: set() for quantity in Quantity}
    arms: set[Decimal | None] = set()
    for statement in (one for line in lines for one in _statements(line) if _is_declaration(one)):
        label, _, listed = statement.partition(":")
        if SCALED.search(listed):
            return {}
        if re.search("силов", label, re.IGNORECASE):
            arms.add(unit_factor(Quantity.LENGTH, listed))
        elif re.search("момент|moment", label, re.IGNORECASE) and not re.search("[,;]", listed):
            found[Quantity.MOMENT].add(unit_factor(Quantity.MOMENT, listed))
        else:
            for word in _listed_words(listed):
                for quantity in Quantity:
                    found[quantity] |= unit_readings(quantity, word)
    only = {quantity: factors.copy().pop() for quantity, factors in found.items() if len(factors) == 1}
    units = {quantity: factor for quantity, factor in only.items() if factor}
    # Beside lengths in millimetres, moments are as often in kN·m as in kN·mm: that needs saying.
    if not arms and units.get(Quantity.LENGTH) == 1000:
        arms = {Decimal(1000)}
    if not found[Quantity.MOMENT] and Quantity.FORCE in units and len(arms) == 1 and (arm := arms.pop()):
        units[Quantity.MOMENT] = units[Quantity.FORCE] * arm / 1000
    return units
