"""A demand against a capacity, a check, and what was not checked. Everything in `design` builds on these."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from gofro.core.formula import Floats, value_of
from gofro.core.i18n import Joined, Text

OUT_OF_RANGE = Text("The case is outside the range of the formula or its table.")

# Results are reported in the second unit.
_REPORTED_UNITS = {"N": ("kN", 1e-3), "N·mm": ("kN·m", 1e-6)}

SIZE_RULES = frozenset(
    {
        *("slenderness", "flange_outstand", "section_class", "stiffener_spacing", "stiffener_size"),
        *("opening_size", "opening_spacing", "opening_rim", "opening_ribs", "opening_load", "insert_thickness"),
        *("opening_offset", "opening_room", "opening_length", "extra_ribs", "runway_holes"),
        *("rib_outstand", "node_fit", "bolt_spacing", "clash"),
    }
)
"""The checks that limit a proportion or a distance, and not a load."""


class Ratio(NamedTuple):
    """A demand against a capacity, in N, mm and MPa."""

    demand: Floats
    capacity: Floats = 1.0
    unit: str = ""

    @property
    def utilization(self) -> Floats:
        """Infinite wherever the formula gave NaN, a negative demand or no capacity, so that it fails."""
        demand, capacity = value_of(self.demand), value_of(self.capacity)
        with np.errstate(all="ignore"):
            return np.where((demand >= 0) & (capacity > 0) & (capacity < np.inf), np.divide(demand, capacity), np.inf)


@dataclass(slots=True)
class Check:
    """One check at its worst combination. `trace` runs its formula again, recording the working."""

    id: str
    title: Text
    clause: Text | str
    utilization: float
    demand: float
    capacity: float
    unit: str
    combination: Text | str
    trace: Callable[[], Ratio] = field(repr=False, compare=False)
    at: Text | None = None
    reason: Text | None = None
    advice: Text | None = None

    @property
    def passed(self) -> bool:
        return self.utilization <= 1

    @property
    def depends_on_load(self) -> bool:
        return self.id not in SIZE_RULES

    @property
    def full_title(self) -> Text:
        return Joined(": ", self.at, self.title) if self.at else self.title

    @property
    def why(self) -> Text | None:
        """Why a check has no utilization."""
        return None if math.isfinite(self.utilization) else self.reason or OUT_OF_RANGE

    def as_json(self) -> dict[str, Any]:
        unit, scale = _REPORTED_UNITS.get(self.unit, (self.unit, 1))
        result = {
            "id": self.id,
            "title": str(self.title),
            "utilization": finite(self.utilization),
            "passed": self.passed,
            "demand": finite(self.demand * scale),
            "capacity": finite(self.capacity * scale),
            "unit": unit,
            "clause": str(self.clause),
            "combination": str(self.combination),
            "depends_on_load": self.depends_on_load,
        }
        if self.at:
            result["at"] = str(self.at)
        if result["utilization"] is None:
            result["reason"] = str(self.why)
        if self.advice:
            result["advice"] = str(self.advice)
        return result


@dataclass(frozen=True)
class Gap:
    """Something that was not checked. Approval then takes a designer's `waiver`, as a rule.

    An `assumed` gap is a standard detail that is taken as adequate; any other keeps the member from passing.
    """

    text: Text
    assumed: bool = False
    waiver: bool = True


def worst_of_each(checks: Iterable[Check]) -> list[Check]:
    """Each rule once, in the order of its first check."""
    worst: dict[str, Check] = {}
    for check in checks:
        if check.id not in worst or check.utilization > worst[check.id].utilization:
            worst[check.id] = check
    return list(worst.values())


def shown_utilization(utilization: float | None, places: int = 3) -> float | None:
    """Rounded for display, but never down to 1 from above it."""
    if utilization is None or not math.isfinite(utilization):
        return None
    rounded = round(utilization, places)
    return rounded + 10**-places if utilization > 1 >= rounded else rounded


def finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
