"""The report of frames' analysis, and the chapter that stands before a frame's members in theirs."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from catalog.codes import Basis
from design.frames.analysis import FrameAnalysis
from design.report.blocks import number
from design.report.check_blocks import checks_block, utilization_text, working_block
from design.report.content import fingerprint
from design.report.frame_content import FrameContent
from design.report.layout import chapter, is_full, set_report
from gofro.core.i18n import tr, use_language


def frame_chapter(content: FrameContent, *, full: bool) -> dict[str, Any]:
    analysis, spec = content.analysis, content.spec
    checks, where = content.checks if full else content.worst_checks, content.legend.where
    note = "" if len(checks) == len(content.checks) else tr("Only the highest and any that fail are listed.")
    results = [
        content.diagrams(analysis.for_members, tr("Envelopes of the design forces")),
        content.forces(analysis.for_members),
        content.design_reactions(),
        content.case_reactions(range(len(spec.cases))) if full else None,
        content.worst_shapes(),
        checks_block(tr("Stability, deflection and sway"), [("", checks)], where, note),
        working_block(tr("The worst of each, worked out"), content.worst_checks, where) if full else None,
    ]
    inputs = [
        content.warnings(),
        content.scheme(),
        content.bars(),
        content.nodes() if full else None,
        content.loads(),
        content.load_pictures(spec.cases) if full else None,
        content.combinations(whole=full),
    ]
    title = tr("Frame %(name)s, %(count)s pcs", name=spec.name, count=spec.quantity)
    return chapter(title, [*inputs, *results, content.assumptions()])


def _summary_row(content: FrameContent) -> list[str]:
    worst = max(content.checks, key=attrgetter("utilization"))
    verdict, status = (tr("Within limits"), "passed") if worst.passed else (tr("Fails"), "failed")
    factor = number(content.analysis.alpha_cr.min(), 2)
    return [content.spec.name, factor, str(worst.title), utilization_text(worst), verdict, status]


def frames_pdf(
    analyses: Sequence[FrameAnalysis],
    basis: Basis,
    language: str,
    *,
    order: str = "",
    customer: str = "",
    company: str = "",
    form: str = "full",
) -> bytes:
    full = is_full(form)
    with use_language(language):
        contents = [FrameContent(analysis) for analysis in analyses]
        headings = [tr("Frame"), tr("Least αcr"), tr("Governing check"), tr("Utilization"), tr("Verdict")]
        return set_report(
            tr("Analysis of frames"),
            (frame_chapter(content, full=full) for content in contents),
            basis=basis,
            mark=fingerprint([], basis, [analysis.frame for analysis in analyses]),
            summary={"headings": headings, "rows": [_summary_row(content) for content in contents]},
            notes=[
                tr(
                    "This is the analysis of each frame in its plane: forces, stability, deflection and sway. "
                    "The strength of its members and nodes is checked in the calculation report, not here."
                )
            ],
            order=order,
            customer=customer,
            company=company,
            full=full,
        )
