"""Checks as the PDF prints them: in a table, and worked out."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from design.checks import Check, shown_utilization
from design.report.content import working
from design.report.legend import SERVICE_CHECKS, Legend
from gofro.core.i18n import local_number, tr
from gofro.core.working import Step, unit_label

Titled = Sequence[tuple[str, Sequence[Check]]]


def utilization_text(check: Check | None) -> str:
    value = shown_utilization(check.utilization) if check else None
    return "—" if value is None else local_number(value, 3)


def _row(check: Check, legend: Legend, place: str) -> dict[str, Any]:
    reported = check.as_json()
    sides = (
        "—" if reported[side] is None else local_number(reported[side], 1 if check.unit else 3)
        for side in ("demand", "capacity")
    )
    combination = legend.short(check.combination, service=check.id in SERVICE_CHECKS)
    return {
        "title": str(check.title),
        "clause": str(check.clause),
        "combination": ", ".join(filter(None, (combination, place))),
        "sides": f"{' / '.join(sides)} {unit_label(reported['unit'])}",
        "utilization": utilization_text(check),
        "passed": check.passed,
        "remark": " ".join(str(text) for text in (check.why, check.advice) if text),
    }


def checks_block(
    title: str, groups: Titled, legend: Legend, places: dict[int, str] | None = None, note: str = ""
) -> dict[str, Any] | None:
    """`places` says, by a check's id(), at which of several like nodes it is."""
    listed = [
        {"title": name, "checks": [_row(check, legend, (places or {}).get(id(check), "")) for check in checks]}
        for name, checks in groups
        if checks
    ]
    headings = [tr("Check"), tr("Combination"), tr("Demand / capacity"), tr("Utilization")]
    return {"kind": "checks", "title": title, "headings": headings, "groups": listed, "note": note} if listed else None


def working_block(
    title: str, checks: Sequence[Check], legend: Legend, places: dict[int, str] | None = None
) -> dict[str, Any] | None:
    """A line is not printed again while its symbol keeps the same meaning."""
    standing: dict[str, Step] = {}
    worked = []
    for check in checks:
        (own,) = working([check])
        fresh = []
        for step in own.steps:
            if standing.get(str(step.symbol)) != step or step is own.steps[-1]:
                standing[str(step.symbol)] = step
                fresh.append(asdict(step))
        worked.append({**_row(check, legend, (places or {}).get(id(check), "")), "steps": fresh})
    return {"kind": "working", "title": title, "checks": worked} if worked else None
