"""The first-order solver: bending, shear and axial strain, with sections that vary along a bar.

Each element's flexibility is integrated over its intervals, so only the nodes have freedoms. An element's basic
forces are N at its start and the moments at its two ends.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from design.analysis.structure import GAUSS_POINTS, GAUSS_WEIGHTS, Array, Indexes, Loading, Stiffness, Structure

# In an interval of unit width, by its M and Q at the start, its load there and that load's growth: M and Q at the
# Gauss points. N takes the last three, as Q does.
_M_BY_STATE = np.array([GAUSS_POINTS**0, GAUSS_POINTS, -(GAUSS_POINTS**2) / 2, -(GAUSS_POINTS**3) / 6])
_Q_BY_STATE = np.array([0 * GAUSS_POINTS, GAUSS_POINTS**0, -GAUSS_POINTS, -(GAUSS_POINTS**2) / 2])

Ends = tuple[Array, Array]
"""At each interval's start, and at its end. Apart, since NumPy is slow over a last axis of two."""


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
    """The elements as simple spans under their own loads: their forces, and what their ends do.

    `state` has M, Q, the load and its growth, each by case and interval.
    """

    n: Ends
    m: Ends
    q: Ends
    state: Array
    strains: Array
    end_forces: Array
    at_nodes: Array


class Solver:
    def __init__(self, structure: Structure, stiffness: Stiffness) -> None:
        self.structure = structure
        is_alike = len({part.shape for part in stiffness}) == 1
        self._stiffness = stiffness if is_alike else Stiffness(*np.broadcast_arrays(*stiffness))
        self._length = structure.on_intervals(structure.lengths)
        self._x = structure.starts, structure.starts + structure.widths
        self._share = self._x[0] / self._length, self._x[1] / self._length

    @cached_property
    def _local_axes(self) -> tuple[Array, Array]:
        """Unit vectors along each element and to its left, as rows of a node's three freedoms."""
        axes = np.zeros((2, len(self.structure.angles), 3))
        cos, sin = np.cos(self.structure.angles), np.sin(self.structure.angles)
        axes[0, :, 0], axes[0, :, 1], axes[1, :, 0], axes[1, :, 1] = cos, sin, -sin, cos
        return axes[0], axes[1]

    @cached_property
    def chord_turn(self) -> Array:
        """Of each element, from its six freedoms."""
        left = self._local_axes[1]
        return np.concatenate([-left, left], axis=-1) / self.structure.lengths[:, None]

    @cached_property
    def compatibility(self) -> Array:
        """Each element's three basic strains, from its six freedoms."""
        along, strains = self._local_axes[0], np.empty((len(self.chord_turn), 3, 6))
        strains[:, 0, :3], strains[:, 0, 3:] = -along, along
        strains[:, 1], strains[:, 2] = self.chord_turn, -self.chord_turn
        strains[:, 1, 2], strains[:, 2, 5] = -1, 1
        return strains

    @cached_property
    def _flexibility(self) -> Array:
        """An interval's integrals of curvature, of curvature times x and of shear strain, by each part of its state.

        Shaped (..., 3, 4, intervals).
        """
        widths = self.structure.widths
        bending, shear, _, taper = (np.ascontiguousarray(part.swapaxes(-1, -2)) for part in self._stiffness)
        weights = GAUSS_WEIGHTS[:, None] * widths
        x = self._x[0] + GAUSS_POINTS[:, None] * widths
        sheared = weights / shear
        coupled = -sheared * taper
        bent = weights / bending - coupled * taper
        flexibility = np.empty((*bent.shape[:-2], 3, 4, len(widths)))
        for row, (by_m, by_q) in enumerate(((bent, coupled), (bent * x, coupled * x), (coupled, sheared))):
            flexibility[..., row, :, :] = _M_BY_STATE @ by_m + _Q_BY_STATE @ (by_q / widths)
        flexibility[..., 1:, :] *= widths
        flexibility[..., 2:, :] *= widths
        return flexibility

    @cached_property
    def _axial_flexibility(self) -> Array:
        """An interval's stretch, by N at its start, by its whole load at the first size, and by that load's growth."""
        return _Q_BY_STATE[1:] * GAUSS_WEIGHTS @ (self.structure.widths / self._stiffness.axial.swapaxes(-1, -2))

    def _integrals(self, state: Array) -> Array:
        """Shaped (..., 3, cases, intervals). `state` may stop after M and Q."""
        return np.einsum("...kpi,...pci->...kci", self._flexibility[..., : state.shape[-3], :], state)

    def _end_turns(self, state: Array) -> Ends:
        """By virtual work."""
        sums = self.structure.summed(self._integrals(state))
        at_end = (sums[..., 1, :, :] + sums[..., 2, :, :]) / self.structure.lengths
        return sums[..., 0, :, :] - at_end, at_end

    @cached_property
    def basic_stiffness(self) -> Array:
        """Shaped (..., 1, elements, 3, 3)."""
        share, slope = self._share[0], 1 / self._length
        at_start, at_end = self._end_turns(np.array([[1 - share, share], [-slope, slope]]))
        start, cross, end = at_start[..., :1, :], at_end[..., :1, :], at_end[..., 1:, :]
        determinant = start * end - cross**2
        stiffness = np.zeros((*start.shape, 3, 3))
        stiffness[..., 0, 0] = 1 / self.structure.summed(self._axial_flexibility[..., :1, :])
        stiffness[..., 1, 1] = end / determinant
        stiffness[..., 2, 2] = start / determinant
        stiffness[..., 1, 2] = stiffness[..., 2, 1] = -cross / determinant
        return stiffness

    @cached_property
    def element_stiffness(self) -> Array:
        return self.compatibility.swapaxes(-1, -2) @ self.basic_stiffness[..., 0, :, :, :] @ self.compatibility

    def _passed(self, spread: Array, points: Array) -> tuple[Ends, Array, Array]:
        """The load passed since the element's start; and each interval's load at its start, with its growth."""
        first = np.ascontiguousarray(spread[..., 0])
        growth = spread[..., 1] - first
        within = self.structure.widths * (first + growth / 2)
        after = self.structure.running(within + points)
        return (after - within, after), first, growth

    def released(self, loading: Loading) -> Released:
        structure = self.structure
        lasts, widths = structure.lasts, structure.widths
        load, first, growth = self._passed(loading.across, loading.point_across)
        within = widths * (load[0] + widths * (first / 2 + growth / 6))
        moment = structure.running(within)
        at_start = moment[..., lasts] / structure.lengths
        reaction = structure.on_intervals(at_start)
        m = reaction * self._x[0] - (moment - within), reaction * self._x[1] - moment
        q = reaction - load[0], reaction - load[1]
        state = np.array([m[0], q[0], first, growth])
        pull, first, growth = self._passed(loading.along, loading.point_along)
        n = -pull[0], -pull[1]
        stretches = np.einsum("...pi,pci->...ci", self._axial_flexibility, [n[0], first * widths, growth * widths])
        strains = _side_by_side(structure.summed(stretches), *self._end_turns(state))
        along, left = self._local_axes
        at_end = n[1][..., lasts, None] * along - q[1][..., lasts, None] * left
        end_forces = np.concatenate([at_start[..., None] * left, at_end], axis=-1)
        return Released(n, m, q, state, strains, end_forces, loading.at_nodes)

    def basic_forces(self, released: Released, movements: Array) -> Array:
        return _times(self.basic_stiffness, self.basic_strains(movements) - released.strains)

    def basic_strains(self, movements: Array) -> Array:
        return _times(self.compatibility, movements[..., self.structure.freedoms])

    def unbalanced(self, released: Released, basic: Array, extra: Array | float = 0) -> Array:
        """At each freedom, what the elements take less what is applied. At a held one it is the reaction."""
        structure = self.structure
        end_forces = _times(self.compatibility.swapaxes(-1, -2), basic) + released.end_forces + extra
        rows = end_forces.reshape(-1, structure.freedoms.size)
        taken = _gathered(rows, structure.freedoms.ravel(), len(structure.free)).reshape(*end_forces.shape[:-2], -1)
        taken[..., : 3 * structure.nodes] -= released.at_nodes.reshape(*released.at_nodes.shape[:-2], -1)
        return taken

    def solve(self, loading: Loading) -> Response:
        structure, released = self.structure, self.released(loading)
        free, size, blocks = np.flatnonzero(structure.free), len(structure.free), self.element_stiffness
        places = (structure.freedoms[:, :, None] * size + structure.freedoms[:, None, :]).ravel()
        matrix = _gathered(blocks.reshape(-1, len(places)), places, size**2).reshape(*blocks.shape[:-3], size, size)
        loads = -self.unbalanced(released, _times(self.basic_stiffness, -released.strains))
        movements = np.zeros_like(loads)
        if free.size:
            solved = np.linalg.solve(matrix.take(free, -2).take(free, -1), loads[..., free].swapaxes(-1, -2))
            movements[..., free] = solved.swapaxes(-1, -2)
        basic = self.basic_forces(released, movements)
        return self.response(released, basic, movements, self.unbalanced(released, basic))

    def response(
        self, released: Released, basic: Array, movements: Array, unbalanced: Array, *, bowing: bool = False
    ) -> Response:
        """With `bowing`, N also acts on each element's own deflection from its chord."""
        structure = self.structure
        axial, start = structure.on_intervals(basic[..., 0]), structure.on_intervals(basic[..., 1])
        slope = structure.on_intervals((basic[..., 2] - basic[..., 1]) / structure.lengths)
        added = start + slope * self._x[0], start + slope * self._x[1]
        state = np.empty((*slope.shape[:-2], *released.state.shape))
        state[...] = released.state
        state[..., 0, :, :] += added[0]
        state[..., 1, :, :] += slope
        sums = structure.running(self._integrals(state))
        sheared = sums[..., 2, :, :]
        bowed = sheared + sums[..., 1, :, :] - self._x[1] * sums[..., 0, :, :]
        bowed -= structure.on_intervals(bowed[..., structure.lasts]) * self._share[1]
        n = _side_by_side(released.n[0] + axial, released.n[1] + axial)
        m = _side_by_side(state[..., 0, :, :], released.m[1] + added[1])
        q = _side_by_side(state[..., 1, :, :], released.q[1] + slope)
        if bowing:
            bow = self._at_both_ends(bowed, 0)
            m = m - n * bow
            turn = np.diff(self._at_both_ends(sums[..., 0, :, :], 0))
            q = q - n * (np.diff(bow) / structure.widths[:, None] + turn * [0.5, -0.5])
        along, left = self._local_axes
        ends = movements[..., structure.freedoms].reshape(*movements.shape[:-1], -1, 2, 3)
        sags, slides = -_times(ends, left), _times(ends, along)
        at_nodes = (*movements.shape[:-1], structure.nodes, 3)
        return Response(
            n=n,
            m=m,
            q=q,
            sag=self._at_both_ends(bowed + self._on_chord(sags), sags[..., 0]),
            shear_sag=self._at_both_ends(sheared, 0),
            slide=self._at_both_ends(self._on_chord(slides), slides[..., 0]),
            movements=movements[..., : 3 * structure.nodes].reshape(at_nodes),
            reactions=np.where(structure.free, 0, unbalanced)[..., : 3 * structure.nodes].reshape(at_nodes),
        )

    def _on_chord(self, at_ends: Array) -> Array:
        """At each interval's end, from the two ends of its element."""
        start, rise = at_ends[..., 0], at_ends[..., 1] - at_ends[..., 0]
        return self.structure.on_intervals(start) + self.structure.on_intervals(rise) * self._share[1]

    def _at_both_ends(self, after: Array, at_firsts: Array | float) -> Array:
        """Of a value with no steps within an element."""
        both = np.empty((*after.shape, 2))
        both[..., 1], both[..., 1:, 0] = after, after[..., :-1]
        both[..., self.structure.firsts, 0] = at_firsts
        return both


def _side_by_side(*parts: Array) -> Array:
    joined = np.empty((*parts[-1].shape, len(parts)))
    for index, part in enumerate(parts):
        joined[..., index] = part
    return joined


def _gathered(rows: Array, places: Indexes, size: int) -> Array:
    """Each row's values, summed into `size` places. The rows stand end to end."""
    everywhere = places + size * np.arange(len(rows))[:, None]
    return np.asarray(np.bincount(everywhere.ravel(), rows.ravel(), size * len(rows)), dtype=float)


def _times(matrices: Array, vectors: Array) -> Array:
    return np.einsum("...ij,...j->...i", matrices, vectors)
