"""Diagrams along one member, each in a band under the last."""

from collections.abc import Sequence

import numpy as np

from design.analysis.loaded import Loaded
from design.analysis.structure import Array
from design.pictures.canvas import COLOURS, FAINT, Canvas, figure
from design.pictures.envelopes import Envelope, force_envelopes
from gofro.core.i18n import Text

LEFT, RIGHT = 90.0, 700.0
BAND = 88
_TITLES = {"m": Text("M, kN·m"), "q": Text("Q, kN"), "n": Text("N, kN"), "my": Text("My, kN·m"), "f": Text("f, mm")}


def across(x: Array | Sequence[float] | float, length: float) -> Array:
    return np.asarray(LEFT + (RIGHT - LEFT) * np.asarray(x) / length)


def band(
    canvas: Canvas,
    envelope: Envelope,
    top: float,
    title: str,
    colour: str,
    *,
    downwards: bool = False,
    height: float = BAND,
    breaks: Sequence[float] = (),
) -> None:
    sign, length = 1 if downwards else -1, envelope.x[-1]
    low, high = sorted([sign * min(envelope.low.min(), 0), sign * max(envelope.high.max(), 0)])
    scale = (height - 36) / ((high - low) or 1)
    axis = top + 18 - low * scale
    for side in envelope.sides():
        outline = np.column_stack([across(envelope.x, length), axis + sign * side * scale])
        canvas.line([(LEFT, axis), *outline, (RIGHT, axis)], colour, 1.2, fill=colour, opacity=0.14)
    canvas.line([(LEFT, axis), (RIGHT, axis)])
    canvas.text(4, axis, title, anchor="start")
    for x, value in envelope.peaks(envelope.size or 1, breaks):
        way = (0, 3 * sign * np.sign(value))
        canvas.label(float(across(x, length)), axis + sign * value * scale, figure(value), [way], colour)


def member_envelopes(diagrams: Sequence[Loaded]) -> dict[str, Envelope]:
    """A given Q has no known sign, so it is drawn both ways; so is My."""
    envelopes = force_envelopes([loaded.forces for loaded in diagrams])
    for key, name, unit in (("q", "shear", 1e3), ("my", "my", 1e6)):
        given = [(one.forces, abs(sizes).max(axis=0)) for one in diagrams if (sizes := getattr(one, name)) is not None]
        if given:
            x = envelopes["m"].x
            middles = np.repeat(x.reshape(-1, 2).mean(axis=1), 2)
            greatest = np.zeros(len(x))
            for forces, sizes in given:
                own = forces.located(middles)[0]
                share = (x - forces.stations[own]) / np.diff(forces.stations)[own]
                greatest = np.maximum(greatest, (sizes[own, 0] * (1 - share) + sizes[own, 1] * share) / unit)
            envelopes[key] = Envelope(x, -greatest, greatest)
    return envelopes


def bands(envelopes: dict[str, Envelope], supports: Sequence[float] = ()) -> str:
    """M hangs on the side in tension. A force that is zero throughout is left out."""
    canvas, top = Canvas(), 0.0
    length = envelopes["m"].x[-1]
    inner = [x for x in supports if 0 < x < length]
    for key, title in _TITLES.items():
        if key in envelopes and (key == "m" or envelopes[key].size > 1e-6):
            height = BAND if key in ("m", "q") else BAND - 24
            breaks = inner if key in ("n", "q") else []
            hangs = key in ("m", "f")
            band(canvas, envelopes[key], top, str(title), COLOURS[key], downwards=hangs, height=height, breaks=breaks)
            top += height
    for x in across(inner, length).tolist():
        canvas.line([(x, 12), (x, top - 12)], FAINT, 0.4)
    return canvas.svg()
