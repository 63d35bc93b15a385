"""What checking a member gives. Nothing here passes by default."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Literal

from catalog.codes import Basis
from design.checks import OUT_OF_RANGE, Check, Gap, Ratio, finite, shown_utilization
from gofro.core.i18n import Text
from orders.member import Member

# These stand below this file, and are left unimported so that plain members need not wait for SciPy and Shapely.
if TYPE_CHECKING:
    from design.analysis.loaded import Loaded
    from design.beams.analysis import BeamAnalysis
    from design.details.sizing import Design
    from design.frames.analysis import FrameAnalysis
    from orders.parts.assembly import ShippingMark

__all__ = [
    "OUT_OF_RANGE",
    "STATUS_TITLES",
    "Check",
    "Gap",
    "MemberResult",
    "Ratio",
    "Status",
    "order_json",
    "shown_utilization",
]

Status = Literal["passed", "failed", "incomplete"]
STATUS_TITLES = {"passed": Text("Passes"), "failed": Text("Fails"), "incomplete": Text("Not fully checked")}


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
    loaded: "list[Loaded]" = field(default_factory=list, repr=False)
    """The diagrams that it was checked on: its own as a beam, one for each bar of a frame, or those of given forces."""
    frames: "list[FrameAnalysis]" = field(default_factory=list, repr=False)
    mark_ends: tuple[float, ...] = ()
    """Where its shipping marks start and end, if it has details."""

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

    @property
    def load_governing(self) -> Check | None:
        """The highest of the checks that depend on load."""
        return max(
            (check for check in self.checks if check.depends_on_load), key=attrgetter("utilization"), default=None
        )

    @property
    def needs_waiver(self) -> bool:
        return not self.passed or any(gap.waiver for gap in self.not_checked)

    def _buckling_json(self) -> dict[str, Any]:
        """The least elastic critical factor out of the web's plane, with that combination's greatest moment."""
        loaded = min(self.loaded, key=lambda one: one.buckling.factor.min())
        row = int(loaded.buckling.factor.argmin())
        factor = float(loaded.buckling.factor[row])
        moment = max(abs(float(extreme[row])) for extreme in loaded.forces.moment_range()) / 1e6
        return {"factor": finite(factor), "m_cr_knm": finite(factor * moment), "combination": str(loaded.names[row])}

    def as_json(self) -> dict[str, Any]:
        governing, by_load, status = self.governing, self.load_governing, self.status
        result: dict[str, Any] = {
            "mark": self.member.mark,
            "profile": self.member.profile.mark if self.member.profile else None,
            "passed": status == "passed",
            "status": status,
            "checks_passed": self.checks_passed,
            "utilization": finite(governing.utilization) if governing else None,
            "governing": governing.id if governing else None,
            "load_utilization": finite(by_load.utilization) if by_load else None,
            "load_governing": by_load.id if by_load else None,
            "warnings": [str(warning) for warning in self.warnings],
            "not_checked": [str(gap.text) for gap in self.not_checked],
            "assumptions": [str(assumption) for assumption in self.assumptions],
            "checks": [check.as_json() for check in self.checks],
        }
        if self.flange_class:
            result["flange_class"] = self.flange_class
        if self.beam:
            result["beam"] = self.beam.as_json()
        if self.loaded:
            result["buckling"] = self._buckling_json()
        if self.details:
            result["details"] = [sized.as_json() for sized in self.details]
        return result


def order_json(results: Sequence[MemberResult], basis: Basis) -> dict[str, Any]:
    return {
        "passed": bool(results) and all(result.passed for result in results),
        "code": basis.code,
        "members": [result.as_json() for result in results],
    }
