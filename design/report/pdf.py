"""The report as a PDF that a checking engineer can sign."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import Any

from catalog.codes import Basis
from catalog.sketch import section_drawing
from design.beams.diagrams import beam_diagrams
from design.codes import code_named
from design.report.content import detail_rows, fingerprint, force_rows, input_rows, working
from design.results import STATUS_TITLES, Check, MemberResult, shown_utilization
from gofro import __version__
from gofro.core.i18n import Text, local_number, tr, use_language
from gofro.core.pdf import render_in_parts
from gofro.core.working import unit_label

_TEMPLATE = Path(__file__).with_name("report.typ")
_MEMBERS_AT_A_TIME = 40
LIMITS = Text(
    "Not covered for any member: torsion, shear across the flanges, fatigue, fire, earthquake, "
    "and the frame's own stability. The forces and the effective lengths are the engineer's."
)


def utilization_text(check: Check | None) -> str:
    value = shown_utilization(check.utilization) if check else None
    return "—" if value is None else local_number(value, 3)


def _check_row(check: Check) -> dict[str, Any]:
    reported = check.as_json()
    sides = (
        "—" if reported[side] is None else local_number(reported[side], 1 if check.unit else 3)
        for side in ("demand", "capacity")
    )
    return {
        "title": str(check.title),
        "at": str(check.at or ""),
        "clause": str(check.clause),
        "combination": str(check.combination),
        "sides": f"{' / '.join(sides)} {unit_label(reported['unit'])}",
        "utilization": utilization_text(check),
        "passed": check.passed,
        "remark": " ".join(str(text) for text in (check.why, check.advice) if text),
    }


def _member(result: MemberResult) -> dict[str, Any]:
    return {
        "mark": result.member.mark,
        "status": result.status,
        "verdict": str(STATUS_TITLES[result.status]),
        "inputs": input_rows(result),
        "forces": force_rows(result.member),
        "details": detail_rows(result),
        "section": section_drawing(result.member.section),
        "diagrams": beam_diagrams(result.beam) if result.beam else None,
        "checks": [
            {**_check_row(w.check), "steps": [asdict(step) for step in w.steps]} for w in working(result.checks)
        ],
        "lists": [
            (title, [str(text) for text in texts])
            for title, texts in (
                (tr("Not checked"), [gap.text for gap in result.not_checked]),
                (tr("Warnings and overrides"), result.warnings),
                (tr("Assumptions"), result.assumptions),
            )
            if texts
        ],
    }


def _summary_row(result: MemberResult) -> list[str]:
    governing = result.governing
    verdict = str(STATUS_TITLES[result.status])
    if result.passed and result.not_checked:
        verdict += f" ({tr('see what is not checked')})"
    check = str(governing.full_title) if governing else "—"
    return [result.member.mark, result.member.section.label, check, utilization_text(governing), verdict, result.status]


def report_pdf(
    results: Sequence[MemberResult],
    basis: Basis,
    language: str,
    *,
    order: str = "",
    customer: str = "",
    company: str = "",
    form: str = "full",
) -> bytes:
    with use_language(language):
        mark = fingerprint([result.member for result in results], basis)
        facts = [
            (tr("Order"), order),
            (tr("Customer"), customer),
            (tr("Code and edition"), str(code_named(basis.code).edition)),
            (tr("National set"), str(basis.factors.title) if basis.code == "en1993" else ""),
            (tr("Date"), date.today().strftime("%d.%m.%Y")),
            (tr("Program"), f"Gofro {__version__}"),
            (tr("Fingerprint of the inputs"), mark),
        ]
        shared = {
            "language": language,
            "title": tr("Calculation report"),
            "running": " · ".join(filter(None, (company, order, f"Gofro {__version__}", mark))),
            "words": {
                "summary": [tr("Mark"), tr("Profile"), tr("Governing check"), tr("Utilization"), tr("Verdict")],
                "checks": [tr("Check"), tr("Combination"), tr("Demand / capacity"), tr("Utilization")],
                "signers": [tr("Calculated by"), tr("Checked by")],
                "signature": tr("name, signature, date"),
                "inputs": tr("Inputs"),
                "results": tr("Results"),
                "working": tr("Working"),
                "sizes": tr("Sizes of openings and nodes (* given in the order)"),
                "convention": tr(
                    "Formulas are in N, mm and MPa. In the table of forces N is negative in compression, and Mx is "
                    "positive when it compresses the top flange. A check passes at a utilization of 1 or less."
                ),
                "limits": str(LIMITS),
                "since": tr("since"),
                "passes": tr("passes"),
                "fails": tr("FAILS"),
            },
        }
        cover = {"facts": [fact for fact in facts if fact[1]], "rows": [_summary_row(result) for result in results]}
        parts = (
            {
                **shared,
                "cover": None if start else cover,
                "members": [_member(r) for r in results[start : start + _MEMBERS_AT_A_TIME]],
            }
            for start in range(0, max(len(results), 1), _MEMBERS_AT_A_TIME)
        )
        return render_in_parts(_TEMPLATE, parts, tr("Calculation report"))
