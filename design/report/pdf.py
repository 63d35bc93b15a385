"""The report as a PDF that a checking engineer can sign."""

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any

from catalog.codes import Basis
from catalog.sketch import section_drawing
from design.report.check_blocks import checks_block, utilization_text, working_block
from design.report.content import fingerprint, input_rows
from design.report.frame_content import FrameContent
from design.report.frames import frame_chapter
from design.report.layout import chapter, is_full, set_report
from design.report.legend import SERVICE_CHECKS
from design.report.member_content import MemberContent
from design.results import STATUS_TITLES, Check, MemberResult
from gofro.core.i18n import Text, tr, use_language

__all__ = ["LIMITS", "report_pdf", "utilization_text"]

LIMITS = Text(
    "Not covered for any member: torsion, shear across the flanges, fatigue, fire, earthquake, and the building's "
    "bracing. The loads, any given forces and effective lengths, and the braces that are counted on are the engineer's."
)


def _check_tables(content: MemberContent, *, full: bool) -> Iterator[dict[str, Any] | None]:
    def chosen(checks: Sequence[Check], by_load: bool, whole: bool) -> list[Check]:
        own = [check for check in checks if check.depends_on_load == by_load]
        highest = max(own, key=attrgetter("utilization"), default=None)
        return [check for check in own if whole or check is highest or not check.passed]

    for title, by_load in ((tr("Checks under load"), True), (tr("Rules on sizes"), False)):
        groups = [("", chosen(content.own_checks, by_load, True))]
        groups += [(group.name, chosen(group.checks, by_load, full)) for group in content.groups]
        notes = []
        if by_load and any(len(group.designs) > 1 for group in content.groups):
            notes.append(tr("Each check of like nodes is given at the worst of them."))
        if by_load and content.groups and not full:
            notes.append(tr("Of a node's checks and rules, only the highest and any that fail are listed."))
        yield checks_block(title, groups, content.where, " ".join(notes))


def member_chapter(result: MemberResult, *, full: bool) -> dict[str, Any]:
    content, member = MemberContent(result), result.member
    movements = [check for check in content.own_checks if check.id in SERVICE_CHECKS]
    section = {"kind": "section", "title": tr("Section and steel"), "rows": input_rows(result)}
    results = [
        {**section, "svg": section_drawing(member.section)},
        content.diagrams(),
        content.reactions(),
        content.buckling(),
        content.span_deflections(),
        working_block(tr("Movements and their limits"), movements, content.where),
        content.details(),
        *_check_tables(content, full=full),
        content.not_checked(),
        content.warnings(),
        content.assumptions(),
    ]
    if full:
        others = [check for check in content.own_checks if check.id not in SERVICE_CHECKS]
        parts = [(tr("the member"), others), *((group.name, group.checks) for group in content.groups)]
        for name, checks in parts:
            in_order = sorted(checks, key=lambda check: not check.depends_on_load)
            results.append(working_block(f"{tr('Working')}: {name}", in_order, content.where))
    inputs = [
        content.elevation(),
        content.loads(),
        content.load_pictures() if full else None,
        content.given_forces(),
        content.combinations(whole=full),
    ]
    verdict = str(STATUS_TITLES[result.status])
    if result.load_governing:
        verdict += " · " + tr("utilization under load %(value)s", value=utilization_text(result.load_governing))
    return chapter(member.mark, [*inputs, *results], verdict, result.status)


def _chapters(results: Sequence[MemberResult], *, full: bool) -> Iterator[dict[str, Any]]:
    """A frame stands once, before the first of its members."""
    given: set[str] = set()
    for result in results:
        for analysis in result.frames:
            if analysis.spec.name not in given:
                given.add(analysis.spec.name)
                yield frame_chapter(FrameContent(analysis), full=full)
        yield member_chapter(result, full=full)


def _summary_row(result: MemberResult) -> list[str]:
    by_load = result.load_governing
    verdict = str(STATUS_TITLES[result.status])
    if result.passed and result.not_checked:
        verdict += f" ({tr('see what is not checked')})"
    lines = [str(by_load.full_title) if by_load else "—"]
    if broken := next((check for check in result.checks if not (check.depends_on_load or check.passed)), None):
        lines.append(tr("A rule on sizes is not met: %(rule)s", rule=broken.full_title))
    mark, profile = result.member.mark, result.member.section.label
    return [mark, profile, "\n".join(lines), utilization_text(by_load), verdict, result.status]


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
    """The `short` form leaves out the working, but for that of deflection and sway."""
    full = is_full(form)
    with use_language(language):
        headings = [tr("Mark"), tr("Profile"), tr("Governing check"), tr("Under load"), tr("Verdict")]
        convention = tr(
            "Formulas are in N, mm and MPa. In the table of forces N is negative in compression, and Mx is "
            "positive when it compresses the top flange. A check passes at a utilization of 1 or less."
        )
        return set_report(
            tr("Calculation report"),
            _chapters(results, full=full),
            basis=basis,
            mark=fingerprint([result.member for result in results], basis),
            summary={"headings": headings, "rows": [_summary_row(result) for result in results]},
            notes=[convention, str(LIMITS)],
            order=order,
            customer=customer,
            company=company,
            full=full,
        )
