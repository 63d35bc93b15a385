"""A beam's loads and its M, Q and deflection diagrams as SVG. It holds numbers only, never a user's text."""

import numpy as np

from design.beams.analysis import BeamAnalysis
from design.beams.solver import Array
from gofro.core.i18n import local_number, tr

LEFT, RIGHT, WIDTH = 90.0, 700.0, 740
_BAND = 92
_INK = "#334155"


def _text(x: float, y: float, text: str, anchor: str = "middle", colour: str = _INK) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{text}</text>'


def diagram(xs: Array, values: Array, top: float, title: str, colour: str, *, downwards: bool = False) -> str:
    """One band, `top` px down. Moments hang on the side in tension."""
    drawn = values if downwards else -values
    low, high = min(drawn.min(), 0), max(drawn.max(), 0)
    scale = (_BAND - 36) / ((high - low) or 1)
    axis = top + 18 - low * scale
    across, down = LEFT + (RIGHT - LEFT) * xs / xs[-1], axis + drawn * scale
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(across, down, strict=True))
    parts = [
        f'<polygon points="{LEFT},{axis:.1f} {points} {RIGHT},{axis:.1f}" '
        f'fill="{colour}" fill-opacity=".14" stroke="{colour}" stroke-width="1.3"/>',
        f'<path d="M{LEFT} {axis:.1f}H{RIGHT}" stroke="{_INK}"/>',
        _text(4, top + _BAND / 2 + 4, title, "start"),
    ]
    for index in {int(drawn.argmin()), int(drawn.argmax())}:
        if abs(values[index]) > 0.02 * abs(values).max():
            y = down[index] + (14 if drawn[index] > 0 else -5)
            parts.append(
                _text(min(max(across[index], LEFT + 14), RIGHT - 4), y, local_number(values[index], 1), colour=colour)
            )
    return "".join(parts)


def shear_diagram(beam: BeamAnalysis, top: float) -> str:
    xs = np.repeat(beam.stations, 2)[1:-1]
    shears = np.column_stack([beam.design.shear_start, beam.design.shear_end]).ravel()
    return diagram(xs, shears / 1e3, top, tr("Q, kN"), "#b45309")


def _scheme(beam: BeamAnalysis) -> str:
    loads, level = beam.loads, 62
    parts = [f'<path d="M{LEFT} {level}H{RIGHT}" stroke="{_INK}" stroke-width="3"/>']
    fixed = loads.supports != "simple", loads.supports == "fixed"
    for x, is_fixed in list(zip((LEFT, RIGHT), fixed, strict=True))[: 1 if loads.supports == "cantilever" else 2]:
        shape = f"M{x - 3} {level - 14}h6v28h-6z" if is_fixed else f"M{x} {level}l-7 13h14z"
        parts.append(f'<path d="{shape}" fill="{_INK}"/>')
    uniform = loads.design + beam.self_weight * loads.self_weight_factor
    if uniform:
        ticks = "".join(f"M{x:.1f} {level - 14}v12" for x in np.linspace(LEFT, RIGHT, 41))
        parts.append(f'<path d="M{LEFT} {level - 14}H{RIGHT}{ticks}" stroke="#64748b" stroke-width=".8"/>')
        parts.append(_text(4, level - 4, tr("%(load)s kN/m", load=local_number(uniform, 1)), "start"))
    for point in loads.points:
        x = LEFT + (RIGHT - LEFT) * point.x / loads.length
        head = f"M{x - 4:.1f} {level - 11}l4 9l4 -9" if point.design > 0 else f"M{x - 4:.1f} {level - 31}l4 -9l4 9"
        parts.append(f'<path d="M{x:.1f} {level - 40}v38{head}" stroke="#b91c1c" stroke-width="1.6" fill="none"/>')
        if len(loads.points) <= 12:
            parts.append(_text(x, level - 45, local_number(point.design / 1e3, 1), colour="#b91c1c"))
    parts.append(_text((LEFT + RIGHT) / 2, level + 18, tr("L = %(length)s mm; design loads", length=loads.length)))
    return "".join(parts)


def svg(body: str, height: float, attributes: str = "") -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height:.0f}" class="diagrams" role="img" '
        f'font-family="Open Sans, sans-serif" font-size="12" {attributes}>{body}</svg>'
    )


def beam_diagrams(beam: BeamAnalysis) -> str:
    bands = (
        _scheme(beam),
        diagram(beam.stations, beam.design.moment / 1e6, _BAND, tr("M, kN·m"), "#1d4ed8", downwards=True),
        shear_diagram(beam, 2 * _BAND),
        diagram(beam.stations, beam.service.deflection, 3 * _BAND, tr("f, mm"), "#047857", downwards=True),
    )
    return svg("".join(bands), 4 * _BAND)
