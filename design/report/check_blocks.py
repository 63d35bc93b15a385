"""Checks as the PDF prints them: in a table, and worked out."""

from collections.abc import Sequence
from typing import Any

from design.checks import Check, shown_utilization
from design.report.content import working
from design.report.legend import Where
from gofro.core.i18n import local_number, tr
from gofro.core.working import Step, unit_label

Titled = Sequence[tuple[str, Sequence[Check]]]


def utilization_text(check: Check | None) -> str:
    value = shown_utilization(check.utilization) if check else None
    return "—" if value is None else local_number(value, 3)


def _row(check: Check, where: Where) -> dict[str, Any]:
    reported = check.as_json()
    sides = (
        "—" if reported[side] is None else local_number(reported[side], 1 if check.unit else 3)
        for side in ("demand", "capacity")
    )
    return {
        "title": str(check.title),
        "clause": str(check.clause),
        "combination": where(check),
        "sides": f"{' / '.join(sides)} {unit_label(reported['unit'])}",
        "utilization": utilization_text(check),
        "passed": check.passed,
        "remark": " ".join(str(text) for text in (check.why, check.advice) if text),
    }


def checks_block(title: str, groups: Titled, where: Where, note: str = "") -> dict[str, Any] | None:
    listed = [{"title": name, "checks": [_row(check, where) for check in checks]} for name, checks in groups if checks]
    headings = [tr("Check"), tr("Combination"), tr("Demand / capacity"), tr("Utilization")]
    return {"kind": "checks", "title": title, "headings": headings, "groups": listed, "note": note} if listed else None


def working_block(title: str, checks: Sequence[Check], where: Where) -> dict[str, Any] | None:
    """A line is not printed again while its symbol keeps the same meaning."""
    standing: dict[str, Step] = {}
    worked = []
    for check in checks:
        (own,) = working([check])
        fresh = []
        for step in own.steps:
            if standing.get(str(step.symbol)) != step or step is own.steps[-1]:
                standing[str(step.symbol)] = step
                fresh.append(vars(step))
        worked.append({**_row(check, where), "steps": fresh})
    return {"kind": "working", "title": title, "checks": worked} if worked else None
