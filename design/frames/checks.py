"""What is checked of a frame as a whole: its stability, its sway and its rafters' deflection."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from design.analysis.limits import DeflectionLimit, deflection_check, sway_check
from design.checks import Check, Ratio
from design.frames.analysis import LEAST_ALPHA_CR, FrameAnalysis
from design.frames.spans import Span
from gofro.core.formula import Floats, given, let
from gofro.core.i18n import Joined, Text
from orders.frames.lines import Line

_LEAST_STOREY = 1000  # mm. Nodes closer than this in height are one level.


def frame_checks(analysis: FrameAnalysis, bar: int) -> Iterator[Check]:
    """Those that this bar's member answers for."""
    yield stability_check(analysis)
    spans = [span for span in analysis.spans if bar in span.bars]
    if analysis.model.bars[bar].member.role == "beam":
        yield from (span_deflection(analysis, span) for span in spans)
    yield from sway_checks(analysis, spans[0].line, bar)


def stability_check(analysis: FrameAnalysis) -> Check:
    row, reason = int(analysis.alpha_cr.argmin()), None
    factor = min(float(analysis.alpha_cr[row]), 1e6)
    second = analysis.second_order
    if second and not second.stable.all() and factor >= LEAST_ALPHA_CR:
        row, factor = int(second.combinations[second.stable.argmin()]), 0
        reason = Text("The frame finds no equilibrium in its deflected shape.")

    def trace() -> Ratio:
        title = Text("The frame's elastic critical factor, in its plane")
        return Ratio(given("α_min", LEAST_ALPHA_CR), let("α_cr", given("λ_1", factor), title=title))

    ratio = Ratio(LEAST_ALPHA_CR, factor)
    where = Joined(": ", analysis.spec.name, analysis.combinations[row].name)
    clause = Text("Gofro's own limit, not a code's")
    title = Text("Stability of the frame")
    return Check("frame_stability", title, clause, float(ratio.utilization), *ratio, where, trace, None, reason)


def span_deflection(analysis: FrameAnalysis, span: Span) -> Check:
    """Square to the line between its supports, and from that line as it has moved. An overhang's is from its root."""
    model, response = analysis.model, analysis.in_service
    ends = [span.start.node, span.end.node]
    start, end = np.array(model.scheme.points)[ends]
    length = math.dist(start, end) or span.end.place - span.start.place
    cos, sin = (end - start) / length
    right, up = (part[:, span.intervals] for part in model.movement(response.sag, response.slide))
    x, y = (part[span.intervals] for part in model.places)
    share = ((x - start[0]) * cos + (y - start[1]) * sin) / length
    if span.overhangs:
        share = np.full(x.shape, float(span.end.bears))
    first, last = (response.movements[:, ends, :2] @ [sin, -cos]).T[:, :, None, None]
    sag = right * sin - up * cos - (first + (last - first) * share)
    row, interval, side = np.unravel_index(abs(sag).argmax(), sag.shape)
    size = float(sag[row, interval, side])
    has_hoist = any(node.type == "crane_hanger" for bar in span.bars for node in model.bars[bar].member.spec.nodes)
    spec = analysis.spec
    limit = DeflectionLimit(length, span.overhangs, spec.deflection_limit, spec.room_height_m, has_hoist)

    def working() -> Floats:
        title = Text("From the frame's analysis under service loads, measured from the span's supports")
        return let("f", np.abs(given("Δ", size, "mm")), "mm", title)

    return deflection_check(size, limit, _between(analysis, span.start.node, span.end.node, int(row)), working)


def sway_checks(analysis: FrameAnalysis, line: Line, bar: int) -> Iterator[Check]:
    """Between any two levels of a column: each storey, and its whole height."""
    if analysis.model.bars[bar].member.role != "column":
        return
    levels = list(dict.fromkeys(stop.node for span in line.spans for stop in span))
    heights, moved = [y for _, y in analysis.model.scheme.points], analysis.in_service.movements[..., 0]
    for first, second in combinations(levels, 2):
        height = abs(heights[second] - heights[first])
        if height >= _LEAST_STOREY or (len(levels) == 2 and height):
            drift = moved[:, second] - moved[:, first]
            row = int(abs(drift).argmax())
            yield sway_check(
                float(drift[row]), height, analysis.spec.sway_limit, _between(analysis, first, second, row)
            )


def _between(analysis: FrameAnalysis, first: int, second: int, row: int) -> Text:
    nodes = analysis.spec.nodes
    where = Text("%(frame)s, %(start)s–%(end)s", frame=analysis.spec.name, start=nodes[first].id, end=nodes[second].id)
    return Joined(": ", where, analysis.service_combinations[row].name)
