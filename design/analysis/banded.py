"""Symmetric banded matrices, and the load factor at which one stops being positive definite."""

import math
from functools import cache
from typing import Any

import numpy as np

from design.analysis.structure import Array, Indexes

LEAST_FACTOR = 1e-4
GREATEST_FACTOR = 1e6


@cache
def _lapack() -> Any:
    """Imported late: an order of plain given forces need not wait for SciPy."""
    from scipy.linalg import lapack

    return lapack


class Band:
    """Assembles elements' matrices. `freedoms` has a row per element, with −1 for a held freedom."""

    def __init__(self, freedoms: Indexes) -> None:
        self.size = int(freedoms.max()) + 1
        rows, columns = np.broadcast_arrays(freedoms[:, :, None], freedoms[:, None, :])
        self._kept = np.flatnonzero((columns >= 0) & (rows >= columns))
        rows, columns = rows.ravel()[self._kept], columns.ravel()[self._kept]
        self._width = int((rows - columns).max()) + 1
        self._places = columns * self._width + rows - columns

    def assembled(self, blocks: Array) -> Array:
        """In LAPACK's lower band form."""
        sums = np.bincount(self._places, blocks.ravel()[self._kept], self.size * self._width)
        return np.asarray(sums, dtype=float).reshape(self.size, self._width).T


def is_stable(stiffness: Array, geometric: Array, factor: float) -> bool:
    factors, failed_at = _lapack().dpbtrf(stiffness + factor * geometric, lower=1, overwrite_ab=1)
    # LAPACK does not always stop at a NaN, but it carries one to the last pivot.
    return bool(failed_at == 0 and factors[0, -1] > 0)


def critical_factor(stiffness: Array, geometric: Array, tolerance: float, below: float = math.inf) -> float:
    """The least positive buckling factor, or `below` if that is less.

    Bisection cannot miss a mode, as an iteration can, and what it gives is always on the stable side.
    """
    low, high = LEAST_FACTOR, min(below, GREATEST_FACTOR)
    if is_stable(stiffness, geometric, high):
        return below
    if not is_stable(stiffness, geometric, low):
        return 0.0
    while high > low * (1 + tolerance):
        middle = math.sqrt(low * high)
        if is_stable(stiffness, geometric, middle):
            low = middle
        else:
            high = middle
    return low


def solved(matrix: Array, loads: Array) -> Array | None:
    """None where the matrix is not positive definite."""
    _, movements, failed_at = _lapack().dpbsv(matrix, loads, lower=1)
    return None if failed_at else np.asarray(movements)


def buckling_shape(stiffness: Array, geometric: Array, factor: float) -> Array:
    """By inverse iteration, just under the critical factor."""
    shape = np.sin(np.arange(stiffness.shape[1]) ** 2 + 1.0)
    for _ in range(3):
        following = solved(stiffness + factor * geometric, shape * stiffness[0])
        assert following is not None
        shape = following / abs(following).max()
    return shape
