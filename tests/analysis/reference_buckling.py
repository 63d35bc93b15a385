"""Elastic critical loads by classical thin-walled beam theory, in N and mm. Nothing here comes from `design`.

The unknowns are the sideways movement u of a straight axis and the twist φ. The section bends and warps about its
shear centre, which may move along the member. y is up, N is positive in tension, and M compresses the top flange.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from scipy.linalg import eigh

SHEAR_MODULUS = 81_000.0
GAUSS, WEIGHTS = np.polynomial.legendre.leggauss(4)
GAUSS, WEIGHTS = (GAUSS + 1) / 2, WEIGHTS / 2


def elastic_modulus(code):
    return 210_000.0 if code == "en1993" else 206_000.0


class Section:
    """Sizes may be arrays. Heights are from the top of the web, or from the centroid if `centred`."""

    def __init__(self, hw, tw, b1, t1, b2, t2, flat=False, development=178 / 155, centred=False):
        self.hw, self.tw, self.b1, self.t1, self.b2, self.t2 = hw, tw, b1, t1, b2, t2
        web = flat * hw * tw
        top, bottom = b1 * t1, b2 * t2
        self.area = top + bottom + web
        self.z = hw + (t1 + t2) / 2
        centroid = (top * t1 / 2 - bottom * (hw + t2 / 2) - web * hw / 2) / self.area
        y1, y2 = t1 / 2 - centroid, -hw - t2 / 2 - centroid
        i1, i2 = t1 * b1**3 / 12, t2 * b2**3 / 12
        self.ix = top * y1**2 + bottom * y2**2 + flat * (web * hw**2 + top * t1**2 + bottom * t2**2) / 12
        self.iy = i1 + i2
        self.iw = i1 * i2 / self.iy * self.z**2
        self.it = (b1 * t1**3 + b2 * t2**3 + hw * tw**3) / 3
        self.shear_stiffness = SHEAR_MODULUS * hw * tw / development
        self.centroid = centroid * (not centred)
        self.top, self.bottom = self.centroid + y1, self.centroid + y2
        self.shear_centre = (i1 * self.top + i2 * self.bottom) / self.iy
        self.wagner = (y1 * (top * y1**2 + i1) + y2 * (bottom * y2**2 + i2)) / self.ix

    def height_of(self, level):
        return {"top": self.top + self.t1 / 2, "centre": self.centroid, "bottom": self.bottom - self.t2 / 2}[level]


@dataclass
class Strip:
    """A member or a whole rafter. `holds` are (x, "top" | "bottom" | "fork" | "root"); `kinks` turn anticlockwise."""

    length: float
    section_at: Callable
    holds: list
    modulus: float = 206_000.0
    breaks: list = field(default_factory=list)
    kinks: dict = field(default_factory=dict)
    elements: int = 24

    def __post_init__(self):
        places = np.unique(np.round([0, self.length, *self.breaks, *self.kinks, *(x for x, _ in self.holds)], 3))
        held = np.unique([0, self.length, *(x for x, _ in self.holds)])
        nodes = [0.0]
        for start, end in pairwise(places):
            bay = np.diff(held)[np.searchsorted(held, (start + end) / 2) - 1]
            count = math.ceil((end - start) / min(self.length / self.elements, max(bay / 4, 100)))
            nodes += list(np.linspace(start, end, count + 1)[1:])
        self.nodes = np.array(nodes)
        sizes = np.diff(self.nodes)[:, None]
        self.x, self.weights = self.nodes[:-1, None] + sizes * GAUSS, sizes * WEIGHTS
        self.section, self.ahead = self.section_at(self.x), self.section_at(self.x + 1e-3)
        self.u, self.twist = self._shapes(sizes)
        self.stiffness = self._stiffness()

    def _node(self, x):
        return int(np.abs(self.nodes - x).argmin())

    def _slope(self, name):
        return (getattr(self.ahead, name) - getattr(self.section, name)) / 1e-3

    def _shapes(self, sizes):
        """u and φ with two derivatives, over an element's (u, u′, φ, φ′) at both ends."""
        cubics = [np.poly1d(c) for c in ([2, -3, 0, 1], [1, -2, 1, 0], [-2, 3, 0, 0], [1, -1, 0, 0])]
        u, twist = np.zeros((2, 3, *self.x.shape, 8))
        for order in range(3):
            for index, (cubic, column) in enumerate(zip(cubics, (0, 1, 4, 5), strict=True)):
                value = cubic.deriv(order)(GAUSS) * sizes ** (index % 2 - order)
                u[order, ..., column] = twist[order, ..., column + 2] = value
        for x, angle in self.kinks.items():
            turn = np.eye(8)
            turn[1:3, 1:3] = _turned(angle)
            u[:, self._node(x)] = u[:, self._node(x)] @ turn
            twist[:, self._node(x)] = twist[:, self._node(x)] @ turn
        return u, twist

    def _integral(self, *terms):
        """The matrix whose quadratic form is the sum of ∫ factor·first·second dx."""
        blocks = sum(np.einsum("eg,egi,egj->eij", self.weights * factor, a, b) for factor, a, b in terms)
        matrix = np.zeros((4 * len(self.nodes),) * 2)
        for number, block in enumerate(blocks):
            matrix[4 * number : 4 * number + 8, 4 * number : 4 * number + 8] += (block + block.T) / 2
        return matrix

    def _stiffness(self):
        section, u, twist = self.section, self.u, self.twist
        bending = u[2] + section.shear_centre[..., None] * twist[2]
        bending = bending + 2 * self._slope("shear_centre")[..., None] * twist[1]
        warping = twist[2] + 2 * (self._slope("z") / section.z)[..., None] * twist[1]
        return self._integral(
            (self.modulus * section.iy, bending, bending),
            (self.modulus * section.iw, warping, warping),
            (SHEAR_MODULUS * section.it, twist[1], twist[1]),
        )

    def _free_movements(self):
        basis = np.eye(len(self.stiffness))
        kept = np.ones(len(basis), bool)
        kinds = {}
        for x, kind in self.holds:
            kinds.setdefault(self._node(x), set()).add(kind)
        for node, held in kinds.items():
            first = 4 * node
            kept[first] = False
            if "root" in held:
                kept[first : first + 4] = False
            elif "fork" in held or len(held) == 2:
                kept[first + 2] = False
            else:
                basis[first, first + 2] = -getattr(self.section_at(self.nodes[node : node + 1]), held.pop())[0]
        return basis[:, kept]

    def critical_factor(self, forces_at, spread=(), points=()):
        """`forces_at(x)` gives N, M and dM/dx. Loads press down: (intensity at x, level), and (x, force, level)."""
        section, u, twist = self.section, self.u, self.twist
        n, m, q = forces_at(self.x)
        yc = section.centroid
        polar = n * ((section.ix + section.iy) / section.area + yc**2) - m * (section.wagner + 2 * yc)
        geometric = self._integral(
            (n, u[1], u[1]),
            (2 * (n * yc - m), u[1], twist[1]),
            (2 * (n * self._slope("centroid") - q), u[1], twist[0]),
            (polar, twist[1], twist[1]),
            *((-load(self.x) * section.height_of(level), twist[0], twist[0]) for load, level in spread),
        )
        for x, force, level in points:
            row = 4 * self._node(x) + 2
            geometric[row, row] -= force * self.section_at(np.array([x])).height_of(level)[0]
        for x, angle in self.kinks.items():
            # The second-order part of a rotation that two directions share.
            product, turn = np.array([[0, 0.5], [0.5, 0]]), _turned(angle)
            rows = slice(4 * self._node(x) + 1, 4 * self._node(x) + 3)
            geometric[rows, rows] += forces_at(np.array([x]))[1][0] * (product - turn.T @ product @ turn)
        basis = self._free_movements()
        basis = basis / np.sqrt(np.einsum("ij,ij->j", basis, self.stiffness @ basis))
        last = basis.shape[1] - 1
        pair = -basis.T @ geometric @ basis, basis.T @ self.stiffness @ basis
        inverse = eigh(*pair, eigvals_only=True, subset_by_index=[last, last])[0]
        return 1 / inverse if inverse > 1e-9 else math.inf


def _turned(angle):
    return np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])


def arc_moments(section, length, radius, modulus):
    """Timoshenko's critical moments of a circular bar on forks, with warping: the lower, then the higher."""
    bending = modulus * section.iy
    torsion = SHEAR_MODULUS * section.it + modulus * section.iw * (math.pi / length) ** 2
    root = math.sqrt(((bending - torsion) / (2 * radius)) ** 2 + bending * torsion * (math.pi / length) ** 2)
    return root - (bending + torsion) / (2 * radius), root + (bending + torsion) / (2 * radius)


def strut_load(section, length, modulus):
    """In the web's plane, with Engesser's allowance for shear."""
    return 1 / (length**2 / (math.pi**2 * modulus * section.ix) + 1 / section.shear_stiffness)


def plate_stress(k, thickness, width, modulus):
    return k * math.pi**2 * modulus / (12 * (1 - 0.3**2)) * (thickness / width) ** 2


def wavy_web_stress(hw, tw, wave, depth, modulus):
    """The lower of a sinusoidal web's local and overall critical shear stresses (EN 1993-1-5, D.2.2)."""
    x = np.linspace(0, wave / 2, 200, endpoint=False)
    stretch = np.hypot(1, math.pi * depth / wave * np.cos(2 * math.pi * x / wave))
    developed = stretch.mean() * wave / 2
    local = plate_stress(5.34 + depth * developed / (hw * tw), tw, developed, modulus)
    along = modulus * tw**3 / (12 * (1 - 0.3**2)) / stretch.mean()
    across = modulus * tw * (stretch * (depth / 2 * np.sin(2 * math.pi * x / wave)) ** 2).mean()
    return min(local, 32.4 / (tw * hw**2) * (along * across**3) ** 0.25)
