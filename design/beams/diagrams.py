"""A beam's loads, and its envelopes of M, Q, N and deflection, as SVG."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from design.beams.analysis import BeamAnalysis
from design.beams.cases import BeamCase, Load
from design.beams.solver import Array, Layout
from design.pictures.bands import BAND, LEFT, RIGHT, across, band, bands
from design.pictures.canvas import COLOURS, LOAD, WIDTH, Canvas, figure, shortened
from design.pictures.envelopes import Envelope, force_envelopes
from gofro.core.i18n import Text, local_number, tr

__all__ = ["LEFT", "RIGHT", "WIDTH", "beam_diagrams", "diagram", "shear_diagram", "svg"]

_SPREAD, _POINT = 14, 22  # the arrows' lengths


def svg(body: str, height: float, attributes: str = "") -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height:.0f}" class="diagrams" role="img" '
        f'font-family="Open Sans, sans-serif" font-size="12" {attributes}>{body}</svg>'
    )


def diagram(xs: Array, values: Array, top: float, title: str, colour: str, *, downwards: bool = False) -> str:
    """One band, `top` px down, as the inside of an SVG."""
    canvas = Canvas()
    band(canvas, Envelope(xs, values, values), top, title, colour, downwards=downwards)
    return canvas.body()


def shear_diagram(beam: BeamAnalysis, top: float) -> str:
    canvas = Canvas()
    band(canvas, force_envelopes([beam.forces])["q"], top, tr("Q, kN"), COLOURS["q"], height=BAND)
    return canvas.body()


def beam_diagrams(beam: BeamAnalysis) -> str:
    deflections = beam.combined.deflections if beam.combined else beam.service.deflection[None]
    envelopes = {**force_envelopes([beam.forces]), "f": Envelope.of(beam.stations, deflections)}
    return bands(envelopes, beam.combined.layout.supports if beam.combined else ())


def whole_cases(cases: Sequence[BeamCase]) -> list[BeamCase]:
    """With the spans of a live case joined again. It keeps a `span`, to show that it was placed span by span."""
    joined: dict[object, BeamCase] = {}
    for row, case in enumerate(cases):
        if case.span is None:
            joined[row] = case
            continue
        assert isinstance(case.name, Text)
        key = case.as_load_case.action, case.gamma_f
        before = joined[key].loads if key in joined else ()
        name = case.name.values["case"]
        assert isinstance(name, Text | str)
        joined[key] = replace(case, name=name, loads=[*before, *(load for load in case.loads if load not in before)])
    return list(joined.values())


def draw_supports(canvas: Canvas, layout: Layout, levels: Sequence[float], wall: int = 10) -> None:
    """`levels` are by support; `wall` is half of a fixed one's height. The first holds the beam lengthwise."""
    length = layout.stations[-1]
    for x, level in zip(layout.supports, levels, strict=True):
        kind = "fixed" if x in layout.fixed else "pinned" if x == layout.supports[0] else "roller"
        canvas.support(float(across(x, length)), level, kind, (1 if x else -1, 0), wall if kind == "fixed" else 10)


def case_picture(layout: Layout, cases: Sequence[BeamCase]) -> str:
    """A row for each case: service loads, in kN and kN/m."""
    rows, top = [], 0.0
    length = float(layout.stations[-1])
    for case in cases:
        canvas = Canvas()
        canvas.line([(LEFT, 0), (RIGHT, 0)], width=2)
        draw_supports(canvas, layout, [0] * len(layout.supports))
        spread = [load for load in case.loads if load.start < load.end and any(load.sizes)]
        lanes = _lanes(spread)
        above = (max(lanes, default=-1) + 1) * (_SPREAD + 14)
        for load in case.loads:
            if load.start == load.end and load.sizes[0]:
                _point(canvas, float(across(load.start, length)), load.sizes[0] / 1e3, max(_POINT, above))
        for load, lane in zip(spread, lanes, strict=True):
            _spread(canvas, load, length, -2 - lane * (_SPREAD + 14))
        canvas.text(4, min(canvas.top, -20) - 6, shortened(case.name, 90), anchor="start", bold=True)
        rows.append(f'<g transform="translate(0 {top - canvas.top:.1f})">{canvas.body()}</g>')
        top += canvas.bottom - canvas.top + 2
    return svg(f'<g font-size="11">{"".join(rows)}</g>', top + 2)


def _lanes(loads: Sequence[Load]) -> list[int]:
    """Loads that overlap are drawn one above another."""
    lanes: list[int] = []
    for load in loads:
        taken = {n for n, other in zip(lanes, loads, strict=False) if other.start < load.end and load.start < other.end}
        lanes.append(min(set(range(len(taken) + 1)) - taken))
    return lanes


def _point(canvas: Canvas, x: float, size: float, height: float) -> None:
    tail, tip = (-height, -2) if size > 0 else (-2, -height)
    canvas.arrow((x, tail), (x, tip), width=1.6)
    canvas.label(x, -height, tr("%(load)s kN", load=figure(abs(size))), [(0, -2)], LOAD, bold=True)


def _spread(canvas: Canvas, load: Load, length: float, level: float) -> None:
    start, end = across([load.start, load.end], length).tolist()
    count = max(int((end - start) / 14), 1) + 1
    sizes = np.linspace(*load.sizes, count)
    heads = np.column_stack([np.linspace(start, end, count), level - _SPREAD * abs(sizes) / abs(sizes).max()])
    for (x, y), size in zip(heads.tolist(), sizes, strict=True):
        tail, tip = (y, level) if size > 0 else (level, y)
        canvas.arrow((x, tail), (x, tip), width=0.7)
    canvas.line(heads, LOAD, 0.7)
    opposed = load.sizes[0] * load.sizes[1] < 0
    text = "…".join(dict.fromkeys(local_number(size if opposed else abs(size)) for size in load.sizes))
    for share in (0.5, 0.25, 0.75):
        x = start + share * (end - start)
        if canvas.label(x, level - _SPREAD, tr("%(load)s kN/m", load=text), [(0, -1)], LOAD):
            break
