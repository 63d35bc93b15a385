"""The codes' two-way tables."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from gofro.core.formula import Floats

_DATA_DIR = Path(__file__).parent.parent / "data"


@dataclass(frozen=True)
class Table:
    """`notes` is the file's last column, which says how well each row is sourced."""

    rows: NDArray[np.float64]
    columns: NDArray[np.float64]
    cells: NDArray[np.float64]
    notes: tuple[str, ...]

    def __call__(self, row: Floats, column: Floats) -> Floats:
        """Bilinear, and extended linearly below the first row and column. NaN beyond the last."""
        i, down = _interval(self.rows, row)
        j, across = _interval(self.columns, column)
        upper = self.cells[i, j] + across * (self.cells[i, j + 1] - self.cells[i, j])
        lower = self.cells[i + 1, j] + across * (self.cells[i + 1, j + 1] - self.cells[i + 1, j])
        return np.where((down <= 1) & (across <= 1), upper + down * (lower - upper), np.nan)


def _interval(axis: NDArray[np.float64], value: Floats) -> tuple[Floats, Floats]:
    index = np.searchsorted(axis[1:-1], value)
    return index, (value - axis[index]) / (axis[index + 1] - axis[index])


@cache
def table(name: str) -> Table:
    with (_DATA_DIR / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        header, *lines = csv.reader(file)
    numbers = np.array([line[:-1] for line in lines], dtype=float)
    return Table(numbers[:, 0], np.array(header[1:-1], dtype=float), numbers[:, 1:], tuple(x[-1] for x in lines))
