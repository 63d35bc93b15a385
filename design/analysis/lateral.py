"""Elastic lateral-torsional buckling of a beam, or of a whole rafter or column, by thin-walled beam elements.

A node's freedoms are the sideways movement and the slope of each flange, so unequal flanges, tapers and braces of
one flange need no special terms. The section keeps its shape. With φ the twist, z the distance between the flanges,
u the movement of the web's middle and a the height of a load p above it, twice the energy is the integral of

    Σ (E·I_f·u_f″² + N_f·u_f′²) + (G·It + Σ N_f·b_f²/12)·φ′² − 2·Q_w·φ·u′ − p·a·φ².
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from design.analysis.banded import Band, critical_factor
from design.analysis.bracing import FEW_BAYS, Bays, FlangeBracing, Placing, Reach, own_reach
from design.analysis.forces import Forces
from design.analysis.sections import SHEAR_MODULUS, Sections
from design.analysis.structure import Array, Indexes
from orders.member import Member

TOP, CENTRE, BOTTOM, WORSE = range(4)
"""The levels at which a load acts. `WORSE` is the flange that it presses on."""

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_POINTS, _WEIGHTS = (_POINTS + 1) / 2, _WEIGHTS / 2
_TO_A_BAY, _TO_A_SPAN = 4, 20
_NEAREST = 1 / 800  # of the line's length: closer places share a node, or the matrix would lose its digits
_TOLERANCE = 2e-4
ALLOWANCE = 0.98
"""Our own, on every critical factor: a mesh is a little too stiff, and so is a section that keeps its shape."""
_BLOCK = 64  # combinations at a time


class Transverse(NamedTuple):
    """Loads towards the bottom flange, by combination and level: on each interval, and at each station."""

    spread: Array
    points: Array


@dataclass(frozen=True)
class Piece:
    """A member in a line. If `flipped`, its top flange is the line's bottom one.

    Where it starts, the line turns towards its top flange by `kink`, and may be `hinged`. Its diagrams may turn
    sharply at `breaks`.
    """

    member: Member
    forces: Forces
    loads: Transverse
    start: float = 0
    backwards: bool = False
    flipped: bool = False
    kink: float = 0
    hinged: bool = False
    breaks: Sequence[float] = ()

    @property
    def end(self) -> float:
        return self.start + self.member.length

    def on_line(self, x: Array) -> Array:
        return self.end - x if self.backwards else self.start + x

    def own(self, place: Array) -> Array:
        return np.clip(self.end - place if self.backwards else place - self.start, 0, self.member.length)

    def reach(self, *, top: bool) -> Reach:
        own = own_reach(self.member, top=top != self.flipped)
        return Reach(self.start, self.end, tuple(self.on_line(np.array(own.places)).tolist()), own.spacing)


class Buckling(NamedTuple):
    """Critical factors by combination: of all its forces, and of its bending alone."""

    factor: Array
    bending_factor: Array


@dataclass(frozen=True)
class Line:
    """Both flanges are `held` at supports, free to warp and to turn in plan. A lone one is a cantilever's root."""

    pieces: Sequence[Piece]
    held: Sequence[float]
    elastic_modulus: float

    @property
    def length(self) -> float:
        return self.pieces[-1].end

    def flange(self, *, top: bool) -> FlangeBracing:
        return FlangeBracing([piece.reach(top=top) for piece in self.pieces], self.held)

    def bays(self, piece: Piece, x: Array, *, top: bool) -> Bays:
        """Of the member's own flange, at its own places."""
        return self.flange(top=top != piece.flipped).bays(piece.on_line(x))

    def placings(self) -> list[tuple[Placing, Placing]]:
        spots = self._weak_spots()
        flanges = self.flange(top=True), self.flange(top=False)
        top, bottom = (flange.placings(spots) for flange in flanges)
        pairs = list(zip(top, bottom, strict=True))
        # A few braces at unlike spacings may fall beside each other, or apart.
        are_few = all(len(placing.braces) <= len(self.held) + FEW_BAYS for placing in (*top, *bottom))
        spacings = [[reach.spacing for reach in flange.reaches] for flange in flanges]
        if are_few and spacings[0] != spacings[1]:
            pairs += product(dict.fromkeys(top), dict.fromkeys(bottom))
        return list(dict.fromkeys(pairs))

    def _weak_spots(self) -> list[float]:
        """Where each flange is most compressed for its width, and where the greatest point load stands."""
        found: list[list[tuple[float, float]]] = [[], [], []]
        for piece in self.pieces:
            stations = piece.forces.stations
            inside = np.column_stack([stations[:-1], stations[1:]])
            sections = Sections.of(piece.member, inside + np.diff(inside) * [1e-6, -1e-6])
            for sign, (width, thickness) in ((1, sections.top), (-1, sections.bottom)):
                demand = (sign * piece.forces.m).max(axis=0) / (sections.geometry.z * thickness * width**3)
                found[(sign > 0) == piece.flipped].append((demand.max(), piece.on_line(inside).flat[demand.argmax()]))
            loads = abs(piece.loads.points).max(axis=(0, 1))
            patches = abs(piece.loads.spread).max(axis=(0, 1))
            # A short, heavy patch is as good as a point load.
            loads[:-1] += np.maximum(patches - 2 * np.median(patches), 0) * np.diff(stations)
            found[2].append((loads.max(), piece.on_line(stations)[loads.argmax()]))
        return [float(place) for size, place in map(max, found) if size > 0]

    def buckling(self) -> Buckling:
        count = len(self.pieces[0].forces.m)
        factor, bending = np.full(count, np.inf), np.full(count, np.inf)
        has_axial = any(piece.forces.n.any() for piece in self.pieces)
        for top, bottom in self.placings():
            mesh = Mesh(self, top, bottom)
            for first in range(0, count, _BLOCK):
                by_bending, by_axial = mesh.geometric(np.arange(first, min(first + _BLOCK, count)))
                for row, (bent, pressed) in enumerate(zip(by_bending, by_axial, strict=True), start=first):
                    bending[row] = mesh.critical(bent, bending[row])
                    factor[row] = mesh.critical(bent + pressed, factor[row]) if has_axial else bending[row]
        return Buckling(factor * self._allowance, bending * self._allowance)

    @property
    def _allowance(self) -> float:
        """An effective length beyond a span's own says that its supports are poorer than ours."""
        stated = [reach.spacing for top in (True, False) for reach in self.flange(top=top).reaches]
        longest = max((spacing for spacing in stated if spacing < math.inf), default=0)
        natural = self.length * (2.5 if len(self.held) == 1 else 1)
        return ALLOWANCE * min(1, natural / max(longest, 1)) ** 2


class Mesh:
    """A line with its braces at known places."""

    def __init__(self, line: Line, top: Placing, bottom: Placing) -> None:
        self.line = line
        self.nodes = _nodes(line, top, bottom)
        self._band = Band(self._freedoms(top, bottom))
        middles = (self.nodes[:-1] + self.nodes[1:]) / 2
        self._parts: list[_Part] = []
        for piece in line.pieces:
            elements = np.flatnonzero((middles > piece.start) & (middles < piece.end))
            if elements.size:
                nodes = self.nodes[elements[0] : elements[-1] + 2]
                self._parts.append(_Part(piece, nodes, self._parts[-1] if self._parts else None))
        blocks = np.concatenate([part.stiffness(line.elastic_modulus) for part in self._parts])
        self._stiffness = self._band.assembled(blocks)

    def _nearest(self, places: Sequence[float]) -> Indexes:
        return abs(self.nodes - np.array(places).reshape(-1, 1)).argmin(axis=1)

    def _freedoms(self, top: Placing, bottom: Placing) -> Indexes:
        """A node has, for each flange, a movement, a slope before it, and at a hinge another slope after it."""
        exists = np.ones((len(self.nodes), 2, 3), dtype=bool)
        exists[:, :, 2] = False
        splices = [piece.start for piece in self.line.pieces if piece.hinged]
        for flange, placing in enumerate((top, bottom)):
            exists[self._nearest(placing.braces), flange, 0] = False
            exists[self._nearest([*placing.hinges, *splices]), flange, 2] = True
        exists[[0, -1], :, 2] = False
        if len(self.line.held) == 1:
            exists[self._nearest(self.line.held)] = False
        numbers = np.where(exists, np.cumsum(exists).reshape(exists.shape) - 1, -1)
        after = np.stack([numbers[..., 0], np.where(exists[..., 2], numbers[..., 2], numbers[..., 1])], axis=-1)
        return np.concatenate([after[:-1], numbers[1:, :, :2]], axis=-1).reshape(-1, 8)

    def geometric(self, rows: Indexes) -> tuple[Array, Array]:
        """The elements' matrices for these combinations: from bending with the loads' height, and from N."""
        bending, axial = zip(*(part.geometric(rows) for part in self._parts), strict=True)
        return np.concatenate(bending, axis=1), np.concatenate(axial, axis=1)

    def critical(self, blocks: Array, below: float = math.inf) -> float:
        return critical_factor(self._stiffness, self._band.assembled(blocks), _TOLERANCE, below)


def _nodes(line: Line, top: Placing, bottom: Placing) -> Array:
    ranked = [0.0, line.length, *line.held, *(piece.start for piece in line.pieces), *top.braces, *bottom.braces]
    for piece in line.pieces:
        loaded = piece.forces.stations[piece.loads.points.any(axis=(0, 1))]
        changes = [change.x_mm for change in piece.member.spec.flange_changes]
        ranked += piece.on_line(np.array([*changes, *loaded, *piece.breaks])).tolist()
    places, nearest = np.array(ranked), _NEAREST * line.length
    crowded = np.tril(abs(places[:, None] - places) < nearest, -1)
    kept = np.ones(len(places), dtype=bool)
    for index in np.flatnonzero(crowded.any(axis=1)):
        kept[index] = not (crowded[index] & kept).any()
    keys = np.sort(places[kept])
    middles = (keys[:-1] + keys[1:]) / 2

    def around(edges: Sequence[float]) -> Array:
        ordered = np.array(sorted({0.0, *edges, line.length}))
        return np.diff(ordered)[np.searchsorted(ordered[1:-1], middles)]

    size = np.minimum(np.minimum(around(top.braces), around(bottom.braces)) / _TO_A_BAY, around(line.held) / _TO_A_SPAN)
    counts = np.ceil(np.diff(keys) / np.maximum(size, nearest) - 1e-6).clip(1).astype(int)
    return np.interp(np.arange(counts.sum() + 1), np.cumsum([0, *counts]), keys)


def _hermite(t: Array, width: Array) -> tuple[Array, Array, Array]:
    """The four cubics and their first two derivatives, at shares `t` of elements' widths."""
    shapes = (
        (1 - 3 * t**2 + 2 * t**3, t - 2 * t**2 + t**3, 3 * t**2 - 2 * t**3, t**3 - t**2),
        (6 * t**2 - 6 * t, 1 - 4 * t + 3 * t**2, 6 * t - 6 * t**2, 3 * t**2 - 2 * t),
        (12 * t - 6, 6 * t - 4, 6 - 12 * t, 6 * t - 2),
    )
    width = width[..., None]
    scale = width ** np.array([0, 1, 0, 1])
    value, slope, curvature = (np.stack(shape, axis=-1) * scale / width**order for order, shape in enumerate(shapes))
    return value, slope, curvature


def _of_flanges(shape: Array, top: float, bottom: float) -> Array:
    return np.concatenate([top * shape, bottom * shape], axis=-1)


def _outer(first: Array, second: Array) -> Array:
    return first[..., :, None] * second[..., None, :]


class _Part:
    """The elements of one member, in the line's axes."""

    def __init__(self, piece: Piece, nodes: Array, before: "_Part | None") -> None:
        self.piece, self._nodes = piece, nodes
        widths = np.diff(nodes)[:, None]
        self._x = piece.own(nodes[:-1, None] + widths * _POINTS)
        self._weights = widths * _WEIGHTS
        self._sections = Sections.of(piece.member, self._x)
        self._geometry = self._sections.geometry
        self._top, self._bottom = self._sections.top, self._sections.bottom
        if piece.flipped:
            self._top, self._bottom = self._bottom, self._top
        self._growth = -piece.member.taper if piece.backwards else piece.member.taper
        z = self._geometry.z[..., None]
        value, self._slope, self._curvature = _hermite(_POINTS, widths)
        self._twist = _of_flanges(value, 1, -1) / z
        self._twist_rate = (_of_flanges(self._slope, 1, -1) - self._twist * self._growth) / z
        self._joint = self._joint_to(before) if before else None

    def _end_state(self, end: int) -> Array:
        """From the flanges' movements and slopes at one end to u and u′ at the centroid, φ and φ′."""
        place = self._nodes[end] + (1e-6 if end == 0 else -1e-6)
        sections = Sections.of(self.piece.member, self.piece.own(np.array(place)))
        z = float(sections.geometry.z)
        top, bottom = (float(width * thickness) for width, thickness in (sections.top, sections.bottom))
        share = (bottom if self.piece.flipped else top) / (top + bottom)
        twist, slopes = np.array([1, 0, -1, 0]) / z, np.array([0, 1, 0, -1])
        rate = (slopes - twist * self._growth) / z
        return np.array([[share, 0, 1 - share, 0], [0, share, 0, 1 - share], twist, rate])

    def _joint_to(self, before: "_Part") -> Array:
        """The first element's freedoms from those of its first node, which belong to the member before."""
        cos, sin = math.cos(self.piece.kink), math.sin(self.piece.kink)
        turn = np.array([[1, 0, 0, 0], [0, cos, sin, 0], [0, -sin, cos, 0], [0, 0, 0, 1]])
        joint, start = np.eye(8), [0, 1, 4, 5]
        joint[np.ix_(start, start)] = np.linalg.solve(self._end_state(0), turn @ before._end_state(-1))
        return joint

    def _joined(self, blocks: Array) -> Array:
        if self._joint is not None:
            blocks[..., 0, :, :] = self._joint.T @ blocks[..., 0, :, :] @ self._joint
        return blocks

    def _integrated(self, *terms: tuple[Array, Array]) -> Array:
        """Each term is values by combination at the Gauss points, and the matrix that they multiply."""
        values = np.concatenate([value * self._weights for value, _ in terms], axis=-1)
        matrices = np.concatenate([matrix for _, matrix in terms], axis=1).reshape(len(self._x), -1, 64)
        return (values.swapaxes(0, 1) @ matrices).swapaxes(0, 1).reshape(len(values), -1, 8, 8)

    def stiffness(self, elastic_modulus: float) -> Array:
        terms = [(SHEAR_MODULUS * self._geometry.plates_bt3[None] / 3, _outer(self._twist_rate, self._twist_rate))]
        for (width, thickness), which in ((self._top, (1, 0)), (self._bottom, (0, 1))):
            curvature = _of_flanges(self._curvature, *which)
            terms.append((elastic_modulus * (thickness * width**3 / 12)[None], _outer(curvature, curvature)))
        return self._joined(self._integrated(*terms)[0])

    def _per_flange_force(self, plate: tuple[Array, Array], top: float, bottom: float) -> Array:
        slope = _of_flanges(self._slope, top, bottom)
        return _outer(slope, slope) + (plate[0] ** 2 / 12)[..., None, None] * _outer(self._twist_rate, self._twist_rate)

    def geometric(self, rows: Indexes) -> tuple[Array, Array]:
        piece, z = self.piece, self._geometry.z
        forces = Forces(piece.forces.stations, piece.forces.n[rows], piece.forces.m[rows], piece.forces.q[rows])
        n, m, q = forces.everywhere(self._x)
        sign = -1 if piece.flipped else 1
        m, q = sign * m, (-sign if piece.backwards else sign) * q
        top, bottom = self._per_flange_force(self._top, 1, 0), self._per_flange_force(self._bottom, 0, 1)
        middle = _of_flanges(self._slope, 0.5, 0.5)
        bending = self._integrated(
            (m / z, bottom - top), (m * self._growth / z - q, _outer(self._twist, middle) + _outer(middle, self._twist))
        )
        self._add_loads(bending, rows)
        if piece.kink:
            # The joint's moment turns with both members. This keeps a rigid turn of the whole line free of energy.
            moment = sign * forces.everywhere(piece.own(self._nodes[:1] + 1e-6))[1]
            _, slope, twist, _ = self._end_state(0)
            cos, sin = math.cos(piece.kink), math.sin(piece.kink)
            change = _outer(cos * twist + sin * slope, cos * slope - sin * twist) - _outer(twist, slope)
            bending[np.ix_(range(len(rows)), [0], [0, 1, 4, 5], [0, 1, 4, 5])] += (
                moment[..., None, None] * (change + change.T) / 2
            )
        # A flat web's share of N is taken at its two edges and its middle, by Simpson's rule.
        web = self._sections.hw * self._sections.web.thickness * self._sections.is_flat
        areas = self._top[0] * self._top[1] + web / 6, self._bottom[0] * self._bottom[1] + web / 6, web * 2 / 3
        shares = (area[..., None, None] for area in areas)
        per_stress = sum(area * part for area, part in zip(shares, (top, bottom, _outer(middle, middle)), strict=True))
        return self._joined(bending), self._joined(self._integrated((n / self._geometry.area, np.asarray(per_stress))))

    def _add_loads(self, blocks: Array, rows: Indexes) -> None:
        """A spread load is gathered between the stations and the nodes, so that no patch falls between Gauss points."""
        piece, nodes, stations = self.piece, self._nodes, self.piece.forces.stations
        edges = np.union1d(stations, piece.own(nodes))
        middles = (edges[:-1] + edges[1:]) / 2
        gathered = piece.loads.spread[rows][..., piece.forces.located(middles)[0]] * np.diff(edges)
        loaded = np.flatnonzero(piece.loads.points.any(axis=(0, 1)))
        x = np.concatenate([middles, stations[loaded]])
        order = np.argsort(piece.on_line(x))
        x, loads = x[order], np.concatenate([gathered, piece.loads.points[rows][..., loaded]], axis=-1)[..., order]
        places, sections = piece.on_line(x), Sections.of(piece.member, x)
        elements = np.searchsorted(nodes[1:-1], places)
        widths = np.diff(nodes)[elements]
        value = _hermite(np.clip((places - nodes[elements]) / widths, 0, 1), widths)[0]
        twist = _of_flanges(value, 1, -1) / sections.geometry.z[:, None]
        used, firsts = np.unique(elements, return_index=True)
        blocks[:, used] -= np.add.reduceat(
            _tilting(loads, sections)[..., None, None] * _outer(twist, twist), firsts, axis=1
        )


def _tilting(loads: Array, sections: Sections) -> Array:
    """Σ p·a. The centre is the centroid or the shear centre, whichever is worse."""
    (top_width, top_thickness), (bottom_width, bottom_thickness) = sections.top, sections.bottom
    geometry = sections.geometry
    above, below = (geometry.z + top_thickness) / 2, (geometry.z + bottom_thickness) / 2
    centroid = geometry.z * (top_width * top_thickness - bottom_width * bottom_thickness) / (2 * geometry.area)
    difference = (top_thickness * top_width**3 - bottom_thickness * bottom_width**3) / 12
    shear_centre = geometry.z * difference / (2 * geometry.iy)
    at_centre = np.maximum(loads[:, CENTRE] * centroid, loads[:, CENTRE] * shear_centre)
    on_worse = np.maximum(loads[:, WORSE] * above, -loads[:, WORSE] * below)
    return np.asarray(loads[:, TOP] * above - loads[:, BOTTOM] * below + at_centre + on_worse)
