"""Where a flat-web girder's stiffeners stand among its openings and nodes."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from shapely import Point

from gofro.core.errors import InputError
from gofro.core.i18n import Text
from orders.parts.assembly import Fitting

_CLEARANCE = 100  # from an end, and from a fitting's plates and welds
_STEP = 10


def stiffener_places(spacing: float, hw: float, start: float, end: float, fittings: Sequence[Fitting]) -> list[float]:
    """On the member's grid where there is room. No panel is left longer than the one that was checked."""

    def is_free(x: float) -> bool:
        taken = (f.extent[0] - _CLEARANCE < x < f.extent[1] + _CLEARANCE for f in fittings)
        return start + _CLEARANCE <= x <= end - _CLEARANCE and not any(taken)

    def divide(left: float, right: float) -> list[float]:
        middle = (left + right) / 2
        # Where a fitting replaces the web, its own checks take over.
        is_replaced = any(cut.contains(Point(middle, -hw / 2)) for f in fittings for cut in f.web_cuts)
        longest = min([spacing, *(f.end_panel for f in fittings if f.x in (left, right))])
        if right - left <= longest or is_replaced:
            return []
        free = [x for x in np.arange(round(left, -1) + _STEP, right - _STEP, _STEP).tolist() if is_free(x)]
        if not free:
            cause = Text(
                "There is no room for a stiffener between %(start)s and %(end)s mm.",
                start=float(left),
                end=float(right),
            )
            raise InputError(cause, "stiffener_spacing_mm")
        share = 1 / 2 if is_free(middle) else 1 / 3
        added = min(free, key=lambda x: abs(x - left - share * (right - left)))
        return [*divide(left, added), added, *divide(added, right)]

    on_grid = [x for x in np.arange(spacing, end, spacing).tolist() if is_free(x)]
    panels = pairwise(sorted({start, end, *on_grid, *_own_ribs(hw, fittings)}))
    return sorted([*on_grid, *(x for panel in panels for x in divide(*panel))])


def _own_ribs(hw: float, fittings: Sequence[Fitting]) -> list[float]:
    """Of the fittings' plates, those that stand across the beam from flange to flange."""
    bounds = (body.solid.bounds for f in fittings for body in f.bodies if abs(body.solid.normal[0]) > 0.99)
    return [round((low[0] + high[0]) / 2) for low, high in bounds if high[1] >= -1 and low[1] <= 1 - hw]
