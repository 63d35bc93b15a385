"""Upper bounds on the critical factors of many profiles, from the shapes in which one of them buckles.

By Rayleigh's principle, any shape that the braces allow gives a factor no lower than the true one. The energy is that
of `design.analysis.lateral`, for a straight member with equal flanges.
"""

import math

import numpy as np

from catalog.geometry import EqualFlanges
from design.analysis.banded import buckling_shape
from design.analysis.bracing import Placing
from design.analysis.forces import Forces
from design.analysis.lateral import ALLOWANCE, BOTTOM, TOP, WORSE, Buckling, Line, Mesh, Transverse
from design.analysis.sections import SHEAR_MODULUS
from design.analysis.structure import Array, Indexes

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_POINTS, _WEIGHTS = (_POINTS + 1) / 2, _WEIGHTS / 2
_MARGIN = 1.002  # for a mesh that is not quite the one of the real check
_POWERS = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]])  # of Hermite's four cubics


class _Shapes(Mesh):
    """The modes of some combinations, with the braces at known places."""

    def __init__(self, line: Line, top: Placing, bottom: Placing, rows: Indexes) -> None:
        super().__init__(line, top, bottom)
        bending, axial = self.geometric(rows)
        modes = []
        for blocks in (*bending, *(bending + axial if axial.any() else ())):
            if 0 < (factor := self.critical(blocks)) < math.inf:
                modes.append(np.append(buckling_shape(self._stiffness, self._band.assembled(blocks), factor), 0))
        freedoms, self._widths = self._freedoms(top, bottom), np.diff(self.nodes)
        ends = np.array([mode[freedoms] for mode in modes]).reshape(len(modes), len(freedoms), 2, 4)
        self._cubics = (ends * self._widths[:, None, None] ** [0, 1, 0, 1]) @ _POWERS

    def _flanges(self, x: Array, order: int) -> Array:
        """A derivative of each flange's movement, shaped (2, places, modes)."""
        elements = np.searchsorted(self.nodes[1:-1], x)
        widths = self._widths[elements]
        cubics = np.polynomial.polynomial.polyder(self._cubics[:, elements].T, order)
        shares = ((x - self.nodes[elements]) / widths)[:, None]
        return np.asarray(sum(part * shares**power for power, part in enumerate(cubics)) / widths[:, None] ** order)

    def quotients(self, sections: EqualFlanges, forces: Forces, loads: Transverse) -> tuple[Array, Array]:
        x = (self.nodes[:-1, None] + self._widths[:, None] * _POINTS).ravel()
        weights = (self._widths[:, None] * _WEIGHTS).reshape(-1, 1)
        value, slope, curvature = (self._flanges(x, order) for order in range(3))
        apart, twisting = value[0] - value[1], weights * (slope[0] - slope[1]) ** 2
        z, width, thickness = sections.z[:, None], sections.bf[:, None], sections.tf[:, None]
        strain = self.line.elastic_modulus * thickness * width**3 / 12 * (weights * curvature**2).sum(axis=(0, 1))
        strain += SHEAR_MODULUS * sections.plates_bt3[:, None] / (3 * z**2) * twisting.sum(axis=0)

        n, m, q = forces.everywhere(x)
        spread, points = (part[:, TOP] - part[:, BOTTOM] + abs(part[:, WORSE]) for part in loads)
        tilting = spread[:, forces.located(x)[0]] @ (weights * apart**2)
        tilting += points @ np.subtract(*self._flanges(forces.stations, 0)) ** 2
        bending = m @ (weights * (slope[0] ** 2 - slope[1] ** 2)) + q @ (weights * apart * slope.sum(axis=0))
        bending = bending / z + tilting * (z + thickness) / (2 * z**2)
        axial = -n @ (weights * (slope**2).sum(axis=0) / 2) - n @ twisting * width**2 / (12 * z**2)
        shares = (np.max(work / strain, axis=1, initial=1e-300) for work in (bending + axial, bending))
        return 1 / next(shares), 1 / next(shares)


def buckling_at_most(line: Line, rows: Indexes, sections: EqualFlanges, forces: Forces, loads: Transverse) -> Buckling:
    """The shapes are those of `line` under its combinations `rows`. The rest have a row for each profile and load."""
    # Only these placings of the braces are tried for every profile: the others follow the greatest moment.
    placings = zip(line.flange(top=True).placings([]), line.flange(top=False).placings([]), strict=True)
    bounds = [_Shapes(line, *pair, rows).quotients(sections, forces, loads) for pair in dict.fromkeys(placings)]
    return Buckling(*np.min(bounds, axis=0) * ALLOWANCE * _MARGIN)
