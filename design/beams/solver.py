"""One span with bending and shear deformation, by initial parameters.

Stiffnesses may vary along the span and may carry leading axes, so that many profiles are solved at once.
Loads and deflections are positive downwards; a moment is positive when it sags.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Three-point Gauss quadrature on 0..1: exact for a constant section, where the integrands are cubics.
GAUSS_POINTS = 0.5 + np.sqrt(0.15) * np.array([-1.0, 0.0, 1.0])
_GAUSS_WEIGHTS = np.array([5.0, 8.0, 5.0]) / 18


@dataclass(frozen=True)
class Solution:
    """`moment` and the deflections are at the stations; the shears are at each interval's start and end."""

    moment: Array
    shear_start: Array
    shear_end: Array
    deflection: Array
    shear_deflection: Array
    reactions: tuple[Array, Array]


def solve(
    supports: str,
    stations: Array,
    bending_stiffness: Array,
    shear_stiffness: Array,
    uniform: Array | float,
    points: Sequence[tuple[float, float]],
) -> Solution:
    """The stiffnesses are at the Gauss points, shaped (..., intervals, 3). Every point load is at a station."""
    length, widths = stations[-1], np.diff(stations)
    x = stations[:-1, None] + widths[:, None] * GAUSS_POINTS
    w = np.asarray(uniform, dtype=float)[..., None]

    def point_moment(at: Array) -> Array:
        return -sum((force * np.maximum(at - place, 0) for place, force in points), np.zeros_like(at))

    def point_shear(at: Array) -> Array:
        return np.negative(sum((force * (at >= place) for place, force in points), np.zeros_like(at)), dtype=float)

    def running_integral(values: Array) -> Array:
        sums = np.cumsum(values @ _GAUSS_WEIGHTS * widths, axis=-1)
        return np.concatenate([np.zeros_like(sums[..., :1]), sums], axis=-1)

    def response(moment: Array, shear: Array) -> tuple[Array, Array, Array]:
        turn = running_integral(moment / bending_stiffness)
        bent = stations * turn - running_integral(x * moment / bending_stiffness)
        return turn, bent, running_integral(shear / shear_stiffness)

    by_moment = response(np.ones_like(x), np.zeros_like(x))
    by_shear = response(x, np.ones_like(x))
    by_loads = response(point_moment(x) - w[..., None] * x**2 / 2, point_shear(x) - w[..., None] * x)
    load_moment = point_moment(stations) - w * stations**2 / 2
    total = w * length - point_shear(stations[-1:])

    # Each condition at the right end is a·M0 + b·Q0 + c = 0, with M0 and Q0 acting at the left end.
    responses = by_moment, by_shear, by_loads
    pinned = 1.0, length, load_moment[..., -1:]
    level = tuple((sheared - bent)[..., -1:] for _, bent, sheared in responses)
    unturned = tuple(turn[..., -1:] for turn, _, _ in responses)
    (a1, b1, c1), (a2, b2, c2) = {
        "simple": ((1.0, 0.0, 0.0), pinned),
        "cantilever": ((0.0, 1.0, -total), pinned),
        "propped": (level, pinned),
        "fixed": (level, unturned),
    }[supports]
    determinant = a1 * b2 - a2 * b1
    m0, q0 = (b1 * c2 - b2 * c1) / determinant, (a2 * c1 - a1 * c2) / determinant

    bent, sheared = (m0 * by_moment[part] + q0 * by_shear[part] + by_loads[part] for part in (1, 2))
    deflection = sheared - bent
    if supports == "simple":
        deflection = deflection - deflection[..., -1:] * stations / length
        sheared = sheared - sheared[..., -1:] * stations / length
    shear_start = q0 + point_shear(stations[:-1]) - w * stations[:-1]
    return Solution(
        moment=m0 + q0 * stations + load_moment,
        shear_start=shear_start,
        shear_end=shear_start - w * widths,
        deflection=deflection,
        shear_deflection=sheared,
        reactions=(np.asarray(q0)[..., 0], np.asarray(total - q0)[..., 0]),
    )
