"""Formulas that run on arrays and can also show their working.

A formula is an ordinary NumPy function. Given arrays or floats, it only computes. Given `Term`s, the same
code also records the expression, which `gofro.core.working` prints with its numbers substituted.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from gofro.core.i18n import Text

Floats: TypeAlias = Any
"""A float, an array of floats or a `Term`."""


@dataclass(frozen=True)
class Name:
    """What a value is called. In `symbol`, an underscore starts the subscript: `φ_b`."""

    symbol: str
    unit: str = ""
    title: Text | None = None


class Term(np.lib.mixins.NDArrayOperatorsMixin):
    """One number, with the operation and the operands that gave it."""

    def __init__(self, value: Any, operation: str, operands: tuple[Any, ...] = (), name: Any = None) -> None:
        self.value = value
        self.operation = operation
        self.operands = operands
        self.name = name

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any, **options: Any) -> Any:
        if method != "__call__" or options:
            return NotImplemented
        return Term(ufunc(*map(value_of, operands)), ufunc.__name__, operands)

    def __array_function__(self, function: Any, types: Any, operands: Any, options: Any) -> Any:
        if function is np.where:
            condition, if_true, if_false = operands
            chosen = if_true if value_of(condition) else if_false
            return Term(value_of(chosen), "case", (chosen, condition)) if isinstance(condition, Term) else chosen
        if function is np.clip:
            number, low, high = operands
            return np.minimum(np.maximum(number, low), high)
        return NotImplemented

    def __bool__(self) -> bool:
        raise TypeError("Branch with np.where: an `if` would not run on arrays.")


def value_of(number: Floats) -> Any:
    return number.value if isinstance(number, Term) else number


def given(symbol: str, value: float, unit: str = "") -> Term:
    """An input of a traced calculation."""
    return Term(np.float64(value), "given", name=Name(symbol, unit))


def let(symbol: str, value: Floats, unit: str = "", title: Text | None = None) -> Floats:
    """Name a value: in the working it gets a line of its own, and later lines use its symbol."""
    if not isinstance(value, Term):
        return value
    return Term(value.value, "let", (value,), Name(symbol, unit, title))


def constant(symbol: str, value: float, beside: Floats, unit: str = "") -> Floats:
    """A constant such as E, which prints as its symbol when `beside` is being traced."""
    return given(symbol, value, unit) if isinstance(beside, Term) else value


def call(label: Text | str, function: Callable[..., Any], *operands: Floats) -> Floats:
    """Apply a function that prints as `label(operands)`, such as a look-up in a code's table."""
    value = function(*map(value_of, operands))
    if not any(isinstance(operand, Term) for operand in operands):
        return value
    return Term(np.float64(value), "call", operands, label)
