"""What checking a member gives. Nothing here passes by default."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from catalog.codes import Basis
from gofro.core.formula import Floats, value_of
from gofro.core.i18n import Joined, Text
from orders.member import Member

if TYPE_CHECKING:
    from design.beams.analysis import BeamAnalysis
    from design.details.sizing import Design
    from orders.parts.assembly import ShippingMark

Status = Literal["passed", "failed", "incomplete"]
STATUS_TITLES = {"passed": Text("Passes"), "failed": Text("Fails"), "incomplete": Text("Not fully checked")}
OUT_OF_RANGE = Text("The case is outside the range of the formula or its table.")

# Results are reported in the second unit.
_REPORTED_UNITS = {"N": ("kN", 1e-3), "N·mm": ("kN·m", 1e-6)}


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
            "utilization": _finite(self.utilization),
            "passed": self.passed,
            "demand": _finite(self.demand * scale),
            "capacity": _finite(self.capacity * scale),
            "unit": unit,
            "clause": str(self.clause),
            "combination": str(self.combination),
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
    """Something that was not checked. Approval then takes a designer's waiver.

    An `assumed` gap is a standard detail that is taken as adequate; any other keeps the member from passing.
    """

    text: Text
    assumed: bool = False


@dataclass
class MemberResult:
    member: Member
    basis: Basis
    checks: list[Check] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    not_checked: list[Gap] = field(default_factory=list)
    assumptions: list[Text] = field(default_factory=list)
    flange_class: int | None = None
    beam: "BeamAnalysis | None" = None
    details: "list[Design]" = field(default_factory=list)
    marks: "list[ShippingMark]" = field(default_factory=list, repr=False)
    """Filled by `shipping_marks` when first asked for."""

    @property
    def checks_passed(self) -> bool:
        """Whether the checks that were made all pass, whatever was left unchecked."""
        return bool(self.checks) and all(check.passed for check in self.checks)

    @property
    def status(self) -> Status:
        if not all(check.passed for check in self.checks):
            return "failed"
        return "passed" if self.checks and all(gap.assumed for gap in self.not_checked) else "incomplete"

    @property
    def passed(self) -> bool:
        return self.status == "passed"

    @property
    def governing(self) -> Check | None:
        return max(self.checks, key=attrgetter("utilization"), default=None)

    def as_json(self) -> dict[str, Any]:
        governing, status = self.governing, self.status
        result: dict[str, Any] = {
            "mark": self.member.mark,
            "profile": self.member.profile.mark if self.member.profile else None,
            "passed": status == "passed",
            "status": status,
            "checks_passed": self.checks_passed,
            "utilization": _finite(governing.utilization) if governing else None,
            "governing": governing.id if governing else None,
            "warnings": [str(warning) for warning in self.warnings],
            "not_checked": [str(gap.text) for gap in self.not_checked],
            "assumptions": [str(assumption) for assumption in self.assumptions],
            "checks": [check.as_json() for check in self.checks],
        }
        if self.flange_class:
            result["flange_class"] = self.flange_class
        if self.beam:
            result["beam"] = self.beam.as_json()
        if self.details:
            result["details"] = [sized.as_json() for sized in self.details]
        return result


def order_json(results: Sequence[MemberResult], basis: Basis) -> dict[str, Any]:
    return {
        "passed": bool(results) and all(result.passed for result in results),
        "code": basis.code,
        "members": [result.as_json() for result in results],
    }


def shown_utilization(utilization: float | None, places: int = 3) -> float | None:
    """Rounded for display, but never down to 1 from above it."""
    if utilization is None or not math.isfinite(utilization):
        return None
    rounded = round(utilization, places)
    return rounded + 10**-places if utilization > 1 >= rounded else rounded


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
