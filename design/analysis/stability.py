"""In the plane of a frame: its critical load factor, its buckling mode, and second-order forces."""

import math

import numpy as np

from design.analysis.banded import Band, buckling_shape, critical_factor, solved
from design.analysis.solver import Released, Response, Solver
from design.analysis.structure import Array, Indexes, Loading, Stiffness, Structure

PIECES = 8
"""Elements to a segment, for which the critical load is within about 0.2 %."""

_TOLERANCE = 1e-5
_ROUNDS = 30
_SETTLED = 1e-6


class Stability:
    def __init__(self, structure: Structure, stiffness: Stiffness) -> None:
        self.structure, self._solver = structure, Solver(structure, stiffness)
        self._order = _narrow_order(structure)
        numbers = np.full(len(structure.free), -1)
        numbers[self._order] = np.arange(len(self._order))
        self._band = Band(numbers[structure.freedoms])
        self._stiffness = self._band.assembled(self._solver.element_stiffness)
        self._bowing = _bowing(structure, stiffness)
        strains, chord = self._solver.compatibility, self._solver.chord_turn
        swaying = structure.lengths[:, None, None] * chord[:, :, None] * chord[:, None, :]
        self._per_tension = swaying + strains.swapaxes(-1, -2) @ self._bowing @ strains

    def _mean(self, n: Array) -> Array:
        """In each element, from N at the ends of its intervals."""
        sums = np.add.reduceat(n.mean(axis=-1) * self.structure.widths, self.structure.firsts, axis=-1)
        return sums / self.structure.lengths

    def _geometric(self, tension: Array) -> Array:
        return self._band.assembled(tension[:, None, None] * self._per_tension)

    def critical_factors(self, n: Array) -> Array:
        """αcr for each row of first-order axial forces; infinite where nothing is compressed."""
        return np.array([critical_factor(self._stiffness, self._geometric(row), _TOLERANCE) for row in self._mean(n)])

    def mode(self, n: Array, factor: float) -> Response:
        """Only its movements mean anything."""
        movements = np.zeros((1, len(self.structure.free)))
        movements[0, self._order] = buckling_shape(self._stiffness, self._geometric(self._mean(n)), factor)
        released = self._solver.released(Loading.empty(1, len(self.structure.widths), self.structure.nodes))
        return self._solver.response(released, self._solver.basic_forces(released, movements), movements, 0 * movements)

    def second_order(self, loading: Loading, lean: Array) -> tuple[Response, Array]:
        """Equilibrium in the deflected shape, of a frame that starts `lean` radians to the right.

        Also gives whether each row has such an equilibrium; one that has none holds first-order values.
        """
        solver, structure = self._solver, self.structure
        released = solver.released(loading)
        first_turn = -lean[:, None] * np.sin(structure.angles) ** 2
        at_rest = solver.basic_forces(released, np.zeros((len(lean), len(structure.free))))
        own_tension = self._mean(np.stack(released.n, axis=-1))
        movements, tension = np.zeros((len(lean), len(structure.free))), np.zeros_like(own_tension)
        stable = np.ones(len(lean), dtype=bool)
        for _ in range(_ROUNDS):
            loads = -solver.unbalanced(released, at_rest, self._sway_forces(tension, first_turn))
            for row in np.flatnonzero(stable):
                found = solved(self._stiffness + self._geometric(tension[row]), loads[row, self._order])
                if found is None:
                    stable[row] = False
                else:
                    movements[row, self._order] = found
            used, tension = tension, own_tension + solver.basic_forces(released, movements)[..., 0]
            settled = abs(tension - used).max(axis=-1) <= _SETTLED * abs(tension).max(axis=-1) + 1e-3
            if (settled | ~stable).all():
                break
        stable &= settled
        response = self._response(released, movements, used, first_turn)
        if not stable.all():
            for part, first_order in zip(response, solver.solve(loading), strict=True):
                part[~stable] = first_order[~stable]
        return response, stable

    def _sway_forces(self, tension: Array, turn: Array) -> Array:
        return (tension * self.structure.lengths * turn)[..., None] * self._solver.chord_turn

    def _response(self, released: Released, movements: Array, tension: Array, first_turn: Array) -> Response:
        solver = self._solver
        bowed = np.einsum("eij,cej->cei", self._bowing, solver.basic_strains(movements))
        basic = solver.basic_forces(released, movements) + tension[..., None] * bowed
        turn = first_turn + (movements[:, self.structure.freedoms] * solver.chord_turn).sum(axis=-1)
        unbalanced = solver.unbalanced(released, basic, self._sway_forces(tension, turn))
        return solver.response(released, basic, movements, unbalanced, bowing=True)


def sway_imperfection(height: float, columns: int) -> float:
    """EN 1993-1-1:2005, 5.3.2, for a frame `height` mm high."""
    for_height = min(max(2 / math.sqrt(max(height, 1) / 1000), 2 / 3), 1)
    return for_height * math.sqrt(0.5 * (1 + 1 / max(columns, 1))) / 200


def _bowing(structure: Structure, stiffness: Stiffness) -> Array:
    """What a unit tension adds to the basic stiffness of an element that has shear strain (Engesser's)."""
    lengths, everywhere = structure.lengths, np.ones((len(structure.widths), 3))
    ratio = structure.over_elements(everywhere / stiffness.shear) / structure.over_elements(
        everywhere / stiffness.bending
    )
    phi = 12 * ratio / lengths**2
    sheared = phi / 6 + phi**2 / 12
    bowing = np.zeros((len(lengths), 3, 3))
    bowing[:, 1, 1] = bowing[:, 2, 2] = 2 / 15 + sheared
    bowing[:, 1, 2] = bowing[:, 2, 1] = 1 / 30 + sheared
    return bowing * (lengths / (1 + phi) ** 2)[:, None, None]


def _narrow_order(structure: Structure) -> Indexes:
    """The free freedoms, in an order that keeps the matrix's band narrow."""
    # Imported late: only frames and compressed beams need to wait for them.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    rows, columns = np.repeat(structure.freedoms, 6, axis=1).ravel(), np.tile(structure.freedoms, 6).ravel()
    size = len(structure.free)
    graph = coo_array((np.ones(len(rows)), (rows, columns)), shape=(size, size)).tocsr()
    order = reverse_cuthill_mckee(graph, symmetric_mode=True).astype(np.intp)
    return np.asarray(order[structure.free[order]])
