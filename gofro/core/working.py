"""Prints a traced formula: in symbols, with its numbers substituted, and its value.

Formulas come out as nested lists, `["frac", numerator, denominator]` and so on, which are JSON as they
stand. The page and the PDF each have a small renderer for them, and `as_text` is a third.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

from gofro.core.formula import Floats, Term, value_of
from gofro.core.i18n import Text, current_language, tr

Box: TypeAlias = list[Any]

_SUM, _PRODUCT, _FRACTION, _POWER, _ATOM = range(5)
_FUNCTIONS = {"minimum": "min", "maximum": "max", "sin": "sin", "cos": "cos", "tan": "tan", "arctan": "arctan"}
_RELATIONS = {
    "less": "<≥",
    "less_equal": "≤>",
    "greater": ">≤",
    "greater_equal": "≥<",
    "equal": "=≠",
    "not_equal": "≠=",
}
_UNITS = {
    "mm": Text("mm"),
    "mm²": Text("mm²"),
    "mm³": Text("mm³"),
    "mm⁴": Text("mm⁴"),
    "N": Text("N"),
    "N·mm": Text("N·mm"),
    "MPa": Text("MPa"),
    "kN": Text("kN"),
    "kN·m": Text("kN·m"),
}


@dataclass(frozen=True)
class Step:
    """One line: symbol = formula = numbers = value, if `condition` holds. A repeated part is None."""

    symbol: Box
    formula: Box | None
    numbers: Box | None
    value: Box
    unit: str
    condition: Box | None
    title: str


def unit_label(unit: str) -> str:
    return str(_UNITS.get(unit, unit))


def steps(term: Term, shown: dict[int, Term] | None = None) -> list[Step]:
    """The named values that `term` rests on, each after those that it uses. `shown` ones are left out."""
    return [_step(named) for named in _named_terms(term, {} if shown is None else shown)]


def inputs(*terms: Floats) -> list[Step]:
    """The given values among `terms`."""
    return [
        Step(symbol_box(t.name.symbol), None, None, number_box(t.value), unit_label(t.name.unit), None, "")
        for t in terms
        if isinstance(t, Term) and t.operation == "given"
    ]


def _named_terms(term: Any, shown: dict[int, Term]) -> Iterator[Term]:
    if not isinstance(term, Term) or id(term) in shown:
        return
    shown[id(term)] = term  # Held, so that its id is not given to another term.
    for operand in term.operands:
        yield from _named_terms(operand, shown)
    if term.operation == "let":
        yield term


def _step(term: Term) -> Step:
    body = term.operands[0]
    formula, numbers = _box(body, False)[0], _box(body, True)[0]
    value = number_box(term.value)
    is_renamed = isinstance(body, Term) and body.operation == "given"
    conditions: list[Box] = []
    for condition in _conditions(body):
        if condition not in conditions:
            conditions.append(condition)
    return Step(
        symbol=symbol_box(term.name.symbol),
        formula=None if formula == value else formula,
        numbers=None if is_renamed or numbers in (value, formula) else numbers,
        value=value,
        unit=unit_label(term.name.unit),
        condition=_listed(conditions) if conditions else None,
        title=str(term.name.title or ""),
    )


def _conditions(term: Any) -> Iterator[Box]:
    if not isinstance(term, Term) or term.operation in ("let", "given"):
        return
    if term.operation == "case":
        yield from _relations(term.operands[1])
        yield from _conditions(term.operands[0])
    else:
        for operand in term.operands:
            yield from _conditions(operand)


def _relations(condition: Any) -> Iterator[Box]:
    """The comparisons that decided a branch, each written the way round that is true."""
    if not isinstance(condition, Term):
        return
    if condition.operation in _RELATIONS:
        left, right = (_box(operand, False)[0] for operand in condition.operands)
        yield ["row", left, ["op", _RELATIONS[condition.operation][not condition.value]], right]
    else:
        for operand in condition.operands:
            if condition.operation == "invert" or bool(value_of(operand)) == bool(condition.value):
                yield from _relations(operand)


def symbol_box(symbol: str) -> Box:
    base, _, subscript = symbol.partition("_")
    return ["sym", base.replace("\u0304", ""), subscript, "\u0304" in base]


def number_box(value: float, digits: int = 4) -> Box:
    """Four significant digits, with a power of ten that is a multiple of three for the large and the small."""
    if not math.isfinite(value):
        return ["text", tr("out of range")]
    if value == math.pi:
        return symbol_box("π")
    magnitude = math.floor(math.log10(abs(value))) if value else 0
    exponent = 0 if -4 < magnitude < 6 else magnitude // 3 * 3
    places = max(0, digits - 1 - magnitude + exponent)
    text = f"{value / 10**exponent:.{places}f}"
    text = (text.rstrip("0").rstrip(".") if places else text).replace("-", "−")
    number = ["num", text.replace(".", ",") if current_language() == "ru" else text]
    if not exponent:
        return number
    return ["row", number, ["op", "·"], ["pow", ["num", "10"], ["num", str(exponent).replace("-", "−")]]]


def _listed(boxes: list[Box]) -> Box:
    row: Box = ["row"]
    for box in boxes:
        row += [box, ["sep", ";"]]
    return row[:-1]


def _number(value: float, digits: int) -> tuple[Box, int]:
    box = number_box(value, digits)
    return box, _SUM if value < 0 else _PRODUCT if box[0] == "row" else _ATOM


def _box(term: Any, substituted: bool) -> tuple[Box, int]:
    """A formula, and how tightly it binds."""
    if not isinstance(term, Term):
        return _number(float(term), 6)
    if term.operation in ("let", "given"):
        digits = 4 if term.operation == "let" else 5
        return _number(term.value, digits) if substituted else (symbol_box(term.name.symbol), _ATOM)
    if term.operation == "case":
        return _box(term.operands[0], substituted)
    parts = [_box(operand, substituted) for operand in term.operands]

    def operand(index: int, binding: int = _SUM) -> Box:
        box, own_binding = parts[index]
        return box if own_binding >= binding else ["paren", box]

    match term.operation:
        case "add":
            negative = value_of(term.operands[1]) < 0
            return ["row", operand(0), ["op", "+"], operand(1, _PRODUCT if negative else _SUM)], _SUM
        case "subtract":
            return ["row", operand(0), ["op", "−"], operand(1, _PRODUCT)], _SUM
        case "negative":
            return ["row", ["num", "−"], operand(0, _PRODUCT)], _SUM
        case "multiply":
            return ["row", operand(0, _PRODUCT), ["op", "·"], operand(1, _PRODUCT)], _PRODUCT
        case "divide":
            return ["frac", operand(0), operand(1)], _FRACTION
        case "power":
            return ["pow", operand(0, _ATOM), operand(1)], _POWER
        case "sqrt" | "cbrt":
            return [term.operation, operand(0)], _POWER
        case "absolute":
            return ["abs", operand(0)], _ATOM
    label = str(term.name) if term.operation == "call" else _FUNCTIONS[term.operation]
    arguments = [box for box, _ in parts]
    if term.operation != "call" and arguments[0][:2] == ["row", ["text", label]] and len(arguments[0]) == 3:
        arguments[0] = arguments[0][2][1]  # min(min(a; b); c) reads better as min(a; b; c)
    return ["row", ["text", label], ["paren", _listed(arguments)]], _ATOM


def as_text(box: Box) -> str:
    """A formula on one line of plain text."""
    kind, *parts = box
    match kind:
        case "num" | "text":
            return str(parts[0])
        case "op":
            return parts[0] if parts[0] == "·" else f" {parts[0]} "
        case "sep":
            return f"{parts[0]} "
        case "sym":
            return parts[0] + ("\u0304" if parts[2] else "") + (f"_{parts[1]}" if parts[1] else "")
        case "frac":
            return "/".join(f"({as_text(p)})" if p[0] in ("row", "frac") else as_text(p) for p in parts)
        case "pow":
            return f"{as_text(parts[0])}^{as_text(parts[1])}"
    opening, closing = {"sqrt": ("√(", ")"), "cbrt": ("∛(", ")"), "abs": "||", "paren": "()"}.get(kind, ("", ""))
    return opening + "".join(map(as_text, parts)) + closing
