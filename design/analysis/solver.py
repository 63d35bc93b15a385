"""The first-order solver: bending, shear and axial strain, with sections that vary along a bar.

Each element's flexibility is integrated over its intervals, so only the nodes have freedoms. An element's basic
forces are N at its start and the moments at its two ends.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from design.analysis.structure import GAUSS_POINTS, Array, Loading, Stiffness, Structure

# Within an interval: its start, its Gauss points, and its end.
_SAMPLES = np.array([0.0, *GAUSS_POINTS, 1.0])
_GAUSS = slice(1, 4)
_ENDS = slice(0, 5, 4)


class Response(NamedTuple):
    """A row per case. Values on bars are at each interval's two ends, and Q = dM/dx.

    `sag` is the movement towards the bar's right side, and `slide` along it. `shear_sag` is the sum of the shear
    strain since the element's start. `reactions` are shaped as `Loading.at_nodes`.
    """

    n: Array
    m: Array
    q: Array
    sag: Array
    shear_sag: Array
    slide: Array
    movements: Array
    reactions: Array

    def combined(self, factors: Array) -> "Response":
        return Response(*(np.tensordot(factors, part, 1) for part in self))


class Released(NamedTuple):
    """The elements as simple spans under their own loads: forces at the samples, and what their ends do."""

    n: Array
    m: Array
    q: Array
    strains: Array
    end_forces: Array
    at_nodes: Array


class Solver:
    def __init__(self, structure: Structure, stiffness: Stiffness) -> None:
        self.structure = structure
        # An axis for the cases.
        self._bending, self._shear, self._axial, self._taper = (part[..., None, :, :] for part in stiffness)
        self._x = structure.starts[:, None] + structure.widths[:, None] * _SAMPLES
        self._length = structure.lengths[structure.owners, None]
        self._share = self._x / self._length

    @cached_property
    def _local_axes(self) -> tuple[Array, Array]:
        """Unit vectors along each element and to its left, as rows of a node's three freedoms."""
        cos, sin, zero = np.cos(self.structure.angles), np.sin(self.structure.angles), 0 * self.structure.angles
        return np.stack([cos, sin, zero], axis=-1), np.stack([-sin, cos, zero], axis=-1)

    @cached_property
    def chord_turn(self) -> Array:
        """Of each element, from its six freedoms."""
        left = self._local_axes[1]
        return np.concatenate([-left, left], axis=-1) / self.structure.lengths[:, None]

    @cached_property
    def compatibility(self) -> Array:
        """Each element's three basic strains, from its six freedoms."""
        along, turns = self._local_axes[0], np.eye(6)
        stretch = np.concatenate([-along, along], axis=-1)
        return np.stack([stretch, self.chord_turn - turns[2], turns[5] - self.chord_turn], axis=1)

    def _end_turns(self, m: Array, q: Array) -> Array:
        """By virtual work, for forces at the Gauss points."""
        curvature, shear_strain = self._strains(m, q)
        share, over = self._share[:, _GAUSS], self.structure.over_elements
        sheared = shear_strain / self._length
        return np.stack([over(curvature * (1 - share) - sheared), over(curvature * share + sheared)], axis=-1)

    def _strains(self, m: Array, q: Array) -> tuple[Array, Array]:
        shear_strain = (q - m * self._taper) / self._shear
        return m / self._bending - shear_strain * self._taper, shear_strain

    @cached_property
    def basic_stiffness(self) -> Array:
        """Shaped (..., 1, elements, 3, 3)."""
        share = self._share[:, _GAUSS]
        by_start, by_end = self._end_turns(1 - share, -1 / self._length), self._end_turns(share, 1 / self._length)
        start, cross, end = by_start[..., 0], by_start[..., 1], by_end[..., 1]
        determinant = start * end - cross**2
        stiffness = np.zeros((*start.shape, 3, 3))
        stiffness[..., 0, 0] = 1 / self.structure.over_elements(np.ones_like(share) / self._axial)
        stiffness[..., 1, 1] = end / determinant
        stiffness[..., 2, 2] = start / determinant
        stiffness[..., 1, 2] = stiffness[..., 2, 1] = -cross / determinant
        return stiffness

    @cached_property
    def element_stiffness(self) -> Array:
        return self.compatibility.swapaxes(-1, -2) @ self.basic_stiffness[..., 0, :, :, :] @ self.compatibility

    def _passed(self, spread: Array, points: Array) -> tuple[Array, Array]:
        """At the samples: the load passed since the element's start, and its moment about the sample."""
        structure = self.structure
        t = structure.widths[:, None] * _SAMPLES
        first = spread[..., :1]
        growth = (spread[..., 1:] - first) * _SAMPLES
        within = t * (first + growth / 2)
        before = (structure.running(within[..., -1] + points) - within[..., -1])[..., None]
        moment = t * (before + t * (first / 2 + growth / 6))
        return before + within, moment + (structure.running(moment[..., -1]) - moment[..., -1])[..., None]

    def released(self, loading: Loading) -> Released:
        structure = self.structure
        lasts = structure.lasts
        load, moment = self._passed(loading.across, loading.point_across)
        n = -self._passed(loading.along, loading.point_along)[0]
        at_start = moment[..., lasts, -1] / structure.lengths
        reaction = at_start[..., structure.owners, None]
        m, q = reaction * self._x - moment, reaction - load
        turns = self._end_turns(m[..., _GAUSS], q[..., _GAUSS])
        stretch = np.broadcast_to(structure.over_elements(n[..., _GAUSS] / self._axial), turns.shape[:-1])
        along, left = self._local_axes
        at_end = n[..., lasts, -1:] * along - q[..., lasts, -1:] * left
        end_forces = np.concatenate([at_start[..., None] * left, at_end], axis=-1)
        return Released(n, m, q, np.concatenate([stretch[..., None], turns], axis=-1), end_forces, loading.at_nodes)

    def basic_forces(self, released: Released, movements: Array) -> Array:
        return _times(self.basic_stiffness, self.basic_strains(movements) - released.strains)

    def basic_strains(self, movements: Array) -> Array:
        return _times(self.compatibility, movements[..., self.structure.freedoms])

    def unbalanced(self, released: Released, basic: Array, extra: Array | float = 0) -> Array:
        """At each freedom, what the elements take less what is applied. At a held one it is the reaction."""
        structure = self.structure
        end_forces = _times(self.compatibility.swapaxes(-1, -2), basic) + released.end_forces + extra
        rows = end_forces.reshape(-1, structure.freedoms.size)
        size = len(structure.free)
        places = structure.freedoms.ravel() + size * np.arange(len(rows))[:, None]
        taken = np.bincount(places.ravel(), rows.ravel(), size * len(rows)).reshape(*end_forces.shape[:-2], size)
        taken[..., : 3 * structure.nodes] -= released.at_nodes.reshape(*released.at_nodes.shape[:-2], -1)
        return taken

    def solve(self, loading: Loading) -> Response:
        structure, released = self.structure, self.released(loading)
        free, size, blocks = structure.free, len(structure.free), self.element_stiffness
        matrix = np.zeros((*blocks.shape[:-3], size, size))
        np.add.at(matrix, (..., structure.freedoms[:, :, None], structure.freedoms[:, None, :]), blocks)
        loads = -self.unbalanced(released, _times(self.basic_stiffness, -released.strains))
        movements = np.zeros_like(loads)
        if free.any():
            solved = np.linalg.solve(matrix[..., free, :][..., free], loads[..., free].swapaxes(-1, -2))
            movements[..., free] = solved.swapaxes(-1, -2)
        basic = self.basic_forces(released, movements)
        return self.response(released, basic, movements, self.unbalanced(released, basic))

    def response(
        self, released: Released, basic: Array, movements: Array, unbalanced: Array, *, bowing: bool = False
    ) -> Response:
        """With `bowing`, N also acts on each element's own deflection from its chord."""
        structure = self.structure
        axial, start, end = (basic[..., structure.owners, index, None] for index in range(3))
        n = released.n + axial
        m = released.m + start + (end - start) * self._share
        q = released.q + (end - start) / self._length
        curvature, shear_strain = self._strains(m[..., _GAUSS], q[..., _GAUSS])
        turn = structure.running(structure.integrals(curvature))
        bent = self._x[:, -1] * turn - structure.running(structure.integrals(curvature * self._x[:, _GAUSS]))
        shear_sag = self._at_both_ends(structure.running(structure.integrals(shear_strain)))
        bow = shear_sag - self._at_both_ends(bent)
        bow = bow - bow[..., structure.lasts, 1:][..., structure.owners, :] * self._share[:, _ENDS]
        n, m, q = n[..., _ENDS], m[..., _ENDS], q[..., _ENDS]
        if bowing:
            m = m - n * bow
            q = q - n * np.diff(bow) / structure.widths[:, None]
        along, left = self._local_axes
        ends = movements[..., structure.freedoms].reshape(*movements.shape[:-1], -1, 2, 3)
        at_nodes = (*movements.shape[:-1], structure.nodes, 3)
        return Response(
            n=n,
            m=m,
            q=q,
            sag=bow - self._on_chord(_times(ends, left)),
            shear_sag=shear_sag,
            slide=self._on_chord(_times(ends, along)),
            movements=movements[..., : 3 * structure.nodes].reshape(at_nodes),
            reactions=np.where(structure.free, 0, unbalanced)[..., : 3 * structure.nodes].reshape(at_nodes),
        )

    def _on_chord(self, at_ends: Array) -> Array:
        values = at_ends[..., self.structure.owners, :]
        return values[..., :1] + np.diff(values) * self._share[:, _ENDS]

    def _at_both_ends(self, running: Array) -> Array:
        before = np.roll(running, 1, axis=-1)
        before[..., self.structure.firsts] = 0
        return np.stack([before, running], axis=-1)


def _times(matrices: Array, vectors: Array) -> Array:
    return np.einsum("...ij,...j->...i", matrices, vectors)
