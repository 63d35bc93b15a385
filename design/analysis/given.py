"""Diagrams through given forces: the most that the rows' M and Q allow between them.

Loads between two rows are taken to act one way. The moment then lies between the straight line through the rows and
the tangents at them. A given Q has no known sign, so each is tried both ways, and kept if the moments admit it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise, product
from typing import NamedTuple

import numpy as np

from design.analysis.forces import Forces
from design.analysis.lateral import TOP, Line, Piece, Transverse
from design.analysis.loaded import InPlane, Loaded, Point
from design.analysis.sections import section_breaks
from design.analysis.structure import Array, stations_between
from gofro.core.i18n import Text
from orders.member import Member
from orders.schema import CombinationSpec

_ROUNDING = 0.02  # of the greatest Q: by this much the rows may disagree
_AT_AN_END = 0.01  # of the length
_STEPS = 12
_AT_A_TIME = 12  # diagrams that share their stations
_WORTH_A_ROW = 0.03  # of the greatest moment


class _Gap(NamedTuple):
    """Between two rows, in N and mm. `bulges` are the slopes at its ends, for the highest and the lowest moment."""

    start: CombinationSpec
    end: CombinationSpec
    bulges: tuple[tuple[float, float], tuple[float, float]]

    @property
    def places(self) -> tuple[float, float]:
        return self.start.x_mm or 0, self.end.x_mm or 0

    def apex(self, side: int) -> float:
        (start, end), (first, second) = self.places, self.bulges[side]
        if first == second:
            return start
        place = start + (end - start) * (_chord(self.start, self.end) - second) / (first - second)
        return min(max(round(place, 3), start), end)

    def moments(self, side: int, x: Array) -> Array:
        (start, end), apex = self.places, self.apex(side)
        first, last = self.start.mx_knm * 1e6, self.end.mx_knm * 1e6
        if apex in (start, end):
            return np.interp(x, [start, end], [first, last])
        return np.interp(x, [start, apex, end], [first, first + self.bulges[side][0] * (apex - start), last])

    def shears(self, x: Array) -> Array:
        """The greatest |Q| that can reach each place inside, with the rest of the load on its other side."""
        start, end = self.places
        rise, share = _chord(self.start, self.end), np.clip((x - start) / (end - start), 1e-9, 1 - 1e-9)
        greatest = np.full(x.shape, abs(rise))
        for slopes in self.bulges:
            for reached in ((rise - slopes[1] * (1 - share)) / share, (rise - slopes[0] * share) / (1 - share)):
                greatest = np.maximum(greatest, abs(np.clip(reached, min(slopes), max(slopes))))
        return greatest


@dataclass(frozen=True)
class Diagram:
    name: Text | str
    rows: Sequence[int]
    gaps: Sequence[_Gap]

    def covers(self, length: float) -> bool:
        return self.gaps[0].places[0] <= _AT_AN_END * length and self.gaps[-1].places[1] >= (1 - _AT_AN_END) * length

    def between(self, side: int, x: Array) -> Array:
        """N, Mx, My and Q at `x`, shaped (intervals, 2). At a row's own place they are that row's."""
        forces = np.zeros((4, *x.shape))
        owners = np.searchsorted([gap.places[1] for gap in self.gaps[:-1]], x.mean(axis=1))
        for number, gap in enumerate(self.gaps):
            here = owners == number
            places = np.clip(x[here], *gap.places)
            axial = sorted((gap.start.n_kn, gap.end.n_kn))
            n = np.full(places.shape, axial[0] if axial[0] < 0 else axial[1])
            my = np.full(places.shape, max(abs(gap.start.my_knm), abs(gap.end.my_knm)))
            q = gap.shears(places)
            for row, place in zip((gap.start, gap.end), gap.places, strict=True):
                at_row = places == place
                n[at_row], my[at_row], q[at_row] = row.n_kn, row.my_knm, abs(row.q_kn) * 1e3
            forces[:, here] = n * 1e3, gap.moments(side, places), my * 1e6, q
        return forces

    def least_tension(self, x: Array) -> Array:
        """Tension steadies a member, and may enter it anywhere between two rows."""
        owners = np.searchsorted([gap.places[1] for gap in self.gaps[:-1]], x.mean(axis=1))
        least = np.array([min(gap.start.n_kn, gap.end.n_kn) * 1e3 for gap in self.gaps])
        return np.repeat(least[owners, None], 2, axis=1)

    def further_rows(self) -> list[float]:
        """Where the bound lies well beyond both rows' moments, or far from their straight line."""
        greatest = max(abs(row.mx_knm) for gap in self.gaps for row in (gap.start, gap.end)) * 1e6
        found = []
        for gap, side in product(self.gaps, (0, 1)):
            apex = gap.apex(side)
            straight = np.interp(apex, gap.places, [gap.start.mx_knm * 1e6, gap.end.mx_knm * 1e6])
            if abs(gap.moments(side, np.array(apex)) - straight) > _WORTH_A_ROW * greatest:
                found.append(apex)
        return found


@dataclass
class Given:
    """A member's rows, sorted. `disagreeing` names those whose Q cannot give their moments."""

    diagrams: list[Diagram] = field(default_factory=list)
    disagreeing: list[Text | str] = field(default_factory=list)


def sort_rows(member: Member) -> Given:
    by_name: dict[str, list[int]] = {}
    rows, given = member.spec.forces, Given()
    for number, row in enumerate(rows):
        if row.x_mm is not None and not row.envelope:
            by_name.setdefault(row.name, []).append(number)
    for name, numbers in by_name.items():
        numbers.sort(key=lambda number: rows[number].x_mm or 0)
        if rows[numbers[0]].x_mm != rows[numbers[-1]].x_mm:
            label = name or Text("Rows with no name")
            if gaps := _gaps([rows[number] for number in numbers]):
                given.diagrams.append(Diagram(label, numbers, gaps))
            else:
                given.disagreeing.append(label)
    return given


def _chord(start: CombinationSpec, end: CombinationSpec) -> float:
    return (end.mx_knm - start.mx_knm) * 1e6 / ((end.x_mm or 0) - (start.x_mm or 0))


def _gaps(rows: Sequence[CombinationSpec]) -> list[_Gap]:
    """None at all if no diagram passes through the rows."""
    greatest_moment = max(abs(row.mx_knm) for row in rows)
    for _, together in groupby(rows, key=lambda row: row.x_mm):
        moments = [row.mx_knm for row in together]
        # Two rows at one place are its two sides. Only a named combination is believed to have a step in M.
        if len(moments) > 2 or (not rows[0].name and np.ptp(moments) > _ROUNDING * greatest_moment):
            return []
    slack = _ROUNDING * 1e3 * max(abs(row.q_kn) for row in rows) + 1e-6
    apart = [index for index, (start, end) in enumerate(pairwise(rows)) if start.x_mm != end.x_mm]
    shears = [{row.q_kn * 1e3, -row.q_kn * 1e3} for row in rows]

    def admitted(index: int) -> list[tuple[float, float]]:
        chord = _chord(rows[index], rows[index + 1])
        pairs = product(shears[index], shears[index + 1])
        return [pair for pair in pairs if min(pair) - slack <= chord <= max(pair) + slack]

    for index in (*apart, *reversed(apart)):
        pairs = admitted(index)
        if not pairs:
            return []
        # A row at a point load may give either side's Q, so a sign binds the next gap only if that gap admits it.
        for own, side, neighbour in ((index, 0, index - 1), (index + 1, 1, index + 1)):
            before, shears[own] = shears[own], {pair[side] for pair in pairs}
            if neighbour in apart and not admitted(neighbour):
                shears[own] = before
    gaps = []
    for index in apart:
        chord, pairs = _chord(rows[index], rows[index + 1]), admitted(index)
        straight = (chord, chord)
        sagging = max((pair for pair in pairs if pair[0] > chord > pair[1]), key=_spread, default=straight)
        hogging = max((pair for pair in pairs if pair[0] < chord < pair[1]), key=_spread, default=straight)
        gaps.append(_Gap(rows[index], rows[index + 1], (sagging, hogging)))
    return gaps


def _spread(slopes: tuple[float, float]) -> float:
    return abs(slopes[0] - slopes[1])


def may_be_a_cantilever(member: Member, diagram: Diagram) -> float | None:
    """The root, if a beam's moment only hogs and dies away at an end where no node holds it."""
    rows = [row for gap in diagram.gaps for row in (gap.start, gap.end)]
    moments = [-row.mx_knm for row in rows]
    for root, tip, ordered in ((0.0, member.length, moments), (member.length, 0.0, moments[::-1])):
        falls = (
            ordered[0] > 0 and ordered == sorted(ordered, reverse=True) and abs(ordered[-1]) <= _ROUNDING * ordered[0]
        )
        if member.role == "beam" and falls and tip in member.bare_ends:
            return root
    return None


def loaded_by(member: Member, diagrams: Sequence[Diagram], elastic_modulus: float) -> Iterator[Loaded]:
    """For diagrams that cover the member."""
    by_root: dict[float | None, list[Diagram]] = {None: list(diagrams)}
    for diagram in diagrams:
        if (root := may_be_a_cantilever(member, diagram)) is not None:
            by_root.setdefault(root, []).append(diagram)
    for root, alike in by_root.items():
        held = (0.0, member.length) if root is None else (root,)
        for first in range(0, len(alike), _AT_A_TIME):
            yield _loaded(member, alike[first : first + _AT_A_TIME], held, elastic_modulus)


def stations_for(member: Member, diagrams: Sequence[Diagram]) -> Array:
    gaps = [gap for diagram in diagrams for gap in diagram.gaps]
    places = {x for gap in gaps for x in (*gap.places, gap.apex(0), gap.apex(1))} | section_breaks(member.spec)
    return stations_between(0, member.length, _STEPS, sorted(places))


def _loaded(member: Member, diagrams: Sequence[Diagram], held: Sequence[float], elastic_modulus: float) -> Loaded:
    stations = stations_for(member, diagrams)
    x = np.column_stack([stations[:-1], stations[1:]])
    bounds = [
        (diagram, side)
        for diagram in diagrams
        for side in ((0, 1) if any(gap.bulges[0] != gap.bulges[1] for gap in diagram.gaps) else (0,))
    ]
    n, m, my, shear = np.stack([diagram.between(side, x) for diagram, side in bounds], axis=1)
    slopes = np.repeat(np.diff(m) / np.diff(x), 2, axis=-1)
    forces = Forces(stations, n, m, slopes).without_specks()
    # Every downward kink is a load on the top flange. An upward one may be a support, and is given no credit.
    kinks = -forces.jumps()
    loads = Transverse(np.zeros((len(m), 4, len(x))), np.zeros((len(m), 4, len(stations))))
    loads.points[:, TOP] = np.where(kinks > 1e-6 * abs(slopes).max(), kinks, 0)
    sharp = abs(kinks).max(axis=0) > 1e-6 * abs(slopes).max()
    steadying = np.stack([diagram.least_tension(x) for diagram, _ in bounds])
    piece = Piece(member, replace(forces, n=steadying), loads, breaks=stations[sharp].tolist())
    line = Line([piece], held, elastic_modulus)
    middles = x.mean(axis=1)
    rows = [(number, member.spec.forces[row]) for number, (diagram, _) in enumerate(bounds) for row in diagram.rows]
    points = [
        Point(row.x_mm or 0, np.eye(len(bounds))[number] * row.local_kn * 1e3, row.bearing_mm, on_ribs=False)
        for number, row in rows
        if row.local_kn
    ]
    return Loaded(
        names=[diagram.name for diagram, _ in bounds],
        forces=forces,
        breaks=stations.tolist(),
        buckling=line.buckling(),
        top=line.bays(piece, middles, top=True),
        bottom=line.bays(piece, middles, top=False),
        in_plane=InPlane(np.full(len(x), member.lx)),
        points=points,
        reactions={},
        free_ends=member.bare_ends,
        shear=shear,
        my=my,
    )


def directions(member: Member) -> Array:
    """By row: 1 where the combination's moments show loads that press down, −1 where they lift, 0 where neither."""
    rows = member.spec.forces
    signs: dict[str, set[float]] = {}
    for row in rows:
        if row.mx_knm and row.x_mm is not None and not row.envelope:
            signs.setdefault(row.name, set()).add(np.sign(row.mx_knm))

    def of(row: CombinationSpec) -> float:
        shares_a_diagram = row.x_mm is not None and not row.envelope
        return np.sign(row.mx_knm) or (sum(signs.get(row.name, ())) if shares_a_diagram else 0)

    return np.array([of(row) for row in rows] or [0.0])
