"""A frame's force diagrams and its moved shapes."""

from collections.abc import Sequence

import numpy as np

from design.analysis.forces import Forces
from design.analysis.solver import Response
from design.frames.model import FrameModel
from design.frames.pictures.plane import Plane
from design.pictures.canvas import COLOURS, FAINT, figure
from design.pictures.envelopes import Envelope, force_envelopes

_ORDINATE = 30  # of the greatest value, on the picture
_MOVEMENT = 22


def bar_envelopes(model: FrameModel, response: Response) -> list[dict[str, Envelope]]:
    """By each bar's walking direction."""
    return [
        force_envelopes([Forces(cut.stations, *(force[:, cut.intervals] for force in response[:3])).without_specks()])
        for cut in model.bars
    ]


def force_picture(model: FrameModel, envelopes: Sequence[dict[str, Envelope]], force: str) -> str:
    """`force` is "n", "m" or "q". A moment is drawn on the side in tension, and so needs no sign."""
    plane, colour = Plane(model.scheme), COLOURS[force]
    greatest = max(own[force].size for own in envelopes) or 1
    scale = _ORDINATE / greatest * (0.6 if force == "n" else 1)
    figures = []
    for cut, own in zip(model.bars, envelopes, strict=True):
        envelope = own[force]
        out = plane.axes(cut.bar)[1] * (-1 if force == "m" else 1)
        axis = plane.on(cut.bar, envelope.x * cut.scale)
        for side in envelope.sides():
            outline = [axis[0], *(axis + np.outer(side * scale, out)), axis[-1]]
            plane.line(outline, colour, 0.9, fill=colour, opacity=0.14)
        peaks = envelope.peaks(greatest, cut.node_places[1:-1])
        figures += [(rank > 0, -abs(value), value, x, cut, out) for rank, (x, value) in enumerate(peaks)]
    plane.frame()
    plane.keep_labels_off_bars()
    written: list[tuple[str, float, float]] = []
    for *_, value, place, cut, out in sorted(figures, key=lambda one: one[:2]):
        x, y = plane.on(cut.bar, place * cut.scale) + out * value * scale
        text = figure(abs(value) if force == "m" else value)
        if any(text == other and np.hypot(x - across, y - down) < 45 for other, across, down in written):
            continue
        away = out * np.sign(value)
        inwards = plane.axes(cut.bar)[0] * (1 if place < cut.member.length / 2 else -1)
        ways = [away * 3, away * 3 + inwards * 4, away * 6, away * 4 + inwards * 12, away * 14]
        if plane.label(x, y, text, [tuple(way) for way in ways], colour):
            written.append((text, x, y))
    return plane.svg()


def shape_picture(model: FrameModel, response: Response, row: int, *, with_figures: bool = True) -> str:
    """The frame as it has moved, enlarged. Figures give its greatest sway and deflection, in mm."""
    plane, colour = Plane(model.scheme), COLOURS["f"]
    plane.frame(FAINT, 1)
    moved = np.stack(model.movement(response.sag[row], response.slide[row]), axis=-1)
    sizes = np.hypot(moved[..., 0], moved[..., 1])
    greatest = sizes.max() or 1
    points = plane.at(np.stack(model.places, axis=-1) + moved * _MOVEMENT / plane.scale / greatest)
    for cut in model.bars:
        plane.line(points[cut.intervals].reshape(-1, 2), colour, 1.8)
    for x, y in points[:, 0].tolist():
        plane.reserve(x, y, x + 0.1, y + 0.1)
    for axis, ways in enumerate(([(5, 0), (-5, 0), (0, -7)], [(0, 6), (0, 11), (0, -7)]) if with_figures else ()):
        # Sway is read on columns and deflection on beams, if the frame has both.
        fitting = (abs(np.sin(model.angles)) > 0.7) == (axis == 0)
        own = abs(moved[..., axis]) * (fitting | ~fitting.any())[:, None]
        peak = np.unravel_index(own.argmax(), own.shape)
        if own[peak] > 0.02 * greatest:
            x, y = points[peak]
            plane.label(x, y, f"Δ{'xy'[axis]} = {figure(float(moved[peak][axis]))}", ways, colour)
    return plane.svg()
