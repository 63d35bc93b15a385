"""A frame's nodes, bars, marks, supports, hinges and dimensions."""

import numpy as np

from design.frames.pictures.plane import Plane
from design.pictures.canvas import COLOURS, FAINT, INK, shortened
from gofro.core.i18n import local_number
from orders.frames.scheme import Scheme

_AROUND_A_NODE = [(-4, -4), (4, -4), (0, -5), (-5, 0), (5, 0), (4, 4), (-4, 4), (-11, 0), (11, 0), (0, -17)]


def scheme_picture(scheme: Scheme) -> str:
    """A bar is named "id: mark", on the side of its member's top flange wherever there is room."""
    plane = Plane(scheme, wide=True, margin=88)
    plane.frame(width=2)
    plane.keep_labels_off_bars()
    _dimensions(plane)
    for node, (x, y) in zip(scheme.spec.nodes, plane.nodes.tolist(), strict=True):
        plane.circle(x, y, 1.8, fill=INK)
        plane.label(x, y, shortened(node.id), _AROUND_A_NODE)
    for bar in scheme.bars:
        top = plane.axes(bar)[1] * (-1 if bar.spec.mirrored else 1)
        name = f"{shortened(bar.spec.id, 10)}: {shortened(bar.spec.mark, 14)}"
        longest = int(np.diff(bar.places).argmax())
        start, end = bar.places[longest : longest + 2]
        ways = [tuple(top * gap) for gap in (5, 9, -5, -9, 18, -18)]
        for share in (0.5, 0.3, 0.7):
            x, y = plane.on(bar, start + share * (end - start))
            if plane.label(x, y, name, ways, COLOURS["m"], bold=True):
                break
        plane.line(plane.on(bar, np.array([0.06, 0.94]) * bar.length) + top * 3, COLOURS["m"], 0.6)
    return plane.svg()


def _dimensions(plane: Plane) -> None:
    points = np.array(plane.scheme.points)
    xs, firsts = np.unique(points[:, 0].round(), return_index=True)
    below = plane.nodes[:, 1].max() + 38
    if len(xs) > 1:
        plane.chain(plane.nodes[firsts, 0].tolist(), xs.tolist(), below)
    if len(xs) > 2:
        plane.chain(plane.nodes[firsts[[0, -1]], 0].tolist(), xs[[0, -1]].tolist(), below + 26)
    ys, firsts = np.unique(points[:, 1].round(), return_index=True)
    edge = plane.nodes[:, 0].max() + 44
    for index in dict.fromkeys([0, len(ys) - 1, *range(len(ys))]) if len(ys) > 1 else ():
        level = plane.nodes[firsts[index], 1]
        text = ("+" if ys[index] > 0 else "") + local_number(ys[index] / 1000, 3).replace("-", "−")
        if plane.label(edge - 6, level, text, [(1, 0)]):
            plane.line([(edge - 16, level), (edge - 7, level)], FAINT)
