"""A frame's results, ready for design/frame_result.html."""

from typing import Any

from design.frames.analysis import FrameAnalysis
from design.report.blocks import Block, filled
from design.report.frame_content import FrameContent, row_of
from design.views.results import check_rows
from gofro.core.i18n import tr


def frame_context(analysis: FrameAnalysis, shown: str = "") -> dict[str, Any]:
    """`shown` is "case-N" or "combination-N", from 1. Anything else shows the envelope."""
    content = FrameContent(analysis)
    cases = {f"case-{row + 1}": case.name for row, case in enumerate(analysis.spec.cases)}
    combinations = {
        f"combination-{row + 1}": one.name if isinstance(one.name, str) else f"{code}: {one.name}"
        for row, (code, one) in enumerate(zip(content.legend.design, analysis.combinations, strict=True))
    }
    if shown in cases:
        results = _under_a_case(content, list(cases).index(shown))
    elif shown in combinations:
        results = _under_a_combination(content, list(combinations).index(shown))
    else:
        shown, results = "", _envelope(content)
    others = [check for check in content.checks if check not in content.worst_checks]
    inputs = [content.bars(), content.loads(), content.load_pictures(analysis.spec.cases)]
    return {
        "frame_result": {
            "shown": shown,
            "choices": [(tr("Load cases"), cases.items()), (tr("Combinations"), combinations.items())],
            "warnings": content.warnings().lines,
            "scheme": content.scheme(),
            "results": filled(results),
            "worst_checks": check_rows(content.worst_checks, content.legend.where, with_working=True),
            "other_checks": check_rows(others, content.legend.where, with_working=True),
            "inputs": filled([*inputs, content.combinations(whole=True)]),
            "assumptions": content.assumptions(),
        }
    }


def _envelope(content: FrameContent) -> list[Block | None]:
    response = content.analysis.for_members
    return [
        content.diagrams(response, tr("Envelopes of the design forces")),
        content.worst_shapes(),
        content.forces(response),
        content.design_reactions(),
    ]


def _under_a_case(content: FrameContent, row: int) -> list[Block | None]:
    case, response = content.spec.cases[row], row_of(content.analysis.by_case, row)
    return [
        content.load_pictures([case]),
        content.diagrams(response, tr("Service forces: %(name)s", name=case.name)),
        content.shapes(content.deflected(response, 0, case.name)),
        content.forces(response),
        content.case_reactions([row]),
    ]


def _under_a_combination(content: FrameContent, row: int) -> list[Block | None]:
    analysis = content.analysis
    response, name = row_of(analysis.for_members, row), analysis.member_names[row]
    short = content.legend.short(name)
    return [
        content.diagrams(response, tr("Design forces: %(name)s", name=short)),
        content.shapes(content.deflected(response, 0, short), content.mode(row)),
        content.forces(response),
        content.reactions(row_of(analysis.for_joints or analysis.for_members, row), [name]),
    ]
