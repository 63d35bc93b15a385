"""What a member takes from the frames that it stands in: diagrams, checks and remarks."""

from design.checks import Check, Gap
from design.engine.connections import connection_gaps
from design.engine.remarks import add_combination_remarks
from design.frames.analysis import FrameAnalysis, analysis_of
from design.frames.bars import loaded_bar
from design.frames.checks import frame_checks
from design.results import MemberResult
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.combinations import is_eurocode
from orders.kinds import LOADING_NODES
from orders.member import feature_name


def add_frames(result: MemberResult) -> list[Check]:
    """Gives the checks of the frames as wholes."""
    checks: list[Check] = []
    for frame in result.member.frames:
        analysis = analysis_of(frame, result.basis)
        bars = [number for number, bar in enumerate(frame.scheme.bars) if bar.key == fold(result.member.mark)]
        result.frames.append(analysis)
        for bar in bars:
            result.loaded.append(loaded_bar(analysis, bar))
            checks += frame_checks(analysis, bar)
        _add_remarks(result, analysis, bars)
    return checks


def _add_remarks(result: MemberResult, analysis: FrameAnalysis, bars: list[int]) -> None:
    member, spec, name = result.member, analysis.spec, analysis.spec.name
    result.assumptions += [*member.held_notes(), *_method(analysis)]
    for line in analysis.frame.lines:
        held = [stop.node for stop in line.stops if stop.held]
        if len(held) == 1 and any(step.bar in bars for step in line.steps):
            text = Text(
                "In frame %(frame)s it is a cantilever, "
                "taken as fixed against twist and turning in plan at node %(node)s.",
                frame=name,
                node=spec.nodes[held[0]].id,
            )
            result.assumptions.append(text)
    result.not_checked += connection_gaps(member, analysis, bars)
    if not spec.combinations:
        add_combination_remarks(result, analysis.cases)
    for node in member.spec.nodes:
        if node.type in LOADING_NODES:
            text = Text(
                "%(node)s: its load must be among the frame's cases; it is not added to them.", node=feature_name(node)
            )
            result.assumptions.append(text)
    if not any(case.self_weight for case in spec.cases):
        result.warnings.append(Text("No case of frame %(frame)s has own weight.", frame=name))
    if not any(case.bar_loads or case.node_loads for case in spec.cases):
        result.not_checked.append(Gap(Text("Frame %(frame)s: it has no loads but its own weight.", frame=name)))
    for case, factors in zip(spec.cases, analysis.factors.T, strict=False):
        if not factors.any():
            text = Text("Frame %(frame)s: case %(case)s is in no combination.", frame=name, case=case.name)
            result.not_checked.append(Gap(text, assumed=True))


def _method(analysis: FrameAnalysis) -> list[Text]:
    if is_eurocode(analysis.basis):
        return [Text("The frame's forces are of the second order, with the sway imperfection of EN 1993-1-1, 5.3.2.")]
    method = [Text("The frame's forces are of the first order, and lx follows from each combination's αcr.")]
    if analysis.takes_second_order:
        method.append(Text("αcr is under 10, so nodes, sway and deflection take second-order results."))
    return method
