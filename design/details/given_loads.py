"""What a member's given rows say of the forces at one place along it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from design.analysis.given import Diagram, directions, sort_rows
from design.details.loads import UNITS, Loads
from gofro.core.i18n import Text
from orders.member import Member
from orders.schema import CombinationSpec, ForcesSpec

BETWEEN_ROWS = Text("The most that the nearest rows allow")
_SAME_PLACE = 0.5  # mm
_NEARLY_HERE = 0.01  # of the member's length
_SHEAR_MAY_GROW = 1.1  # over so short a stretch


class GivenRow(NamedTuple):
    """In N and N·mm. `presses`: the combination's moments show loads that act downwards."""

    name: Text | str
    n: float
    mx: float
    my: float
    q: float
    presses: bool
    here: bool = True


class GivenLoads:
    """The rows for the stretch within `reach` of `x`.

    `placed` come from rows that have a place. `borrows` tells that some combination is not given here, and that no
    diagram reaches here either. `unplaced` may act anywhere.
    """

    def __init__(self, member: Member, x: float, reach: float) -> None:
        self.member, self.x = member, x
        self.start, self.end = max(x - reach, 0), min(x + reach, member.length)
        self._rows, self._directions = member.spec.forces, directions(member)
        self.unplaced = [self._row(number, here=False) for number, row in enumerate(self._rows) if row.x_mm is None]
        diagrams = [diagram for diagram in sort_rows(member).diagrams if self._reaches_here(diagram)]
        self.placed = [row for diagram in diagrams for row in self._on_diagram(diagram)]
        drawn = {number for diagram in diagrams for number in diagram.rows}
        missing = []
        for numbers in self._groups(drawn):
            here = [number for number in numbers if self._distance(self._rows[number]) <= _SAME_PLACE]
            self.placed += [self._row(number, here=True) for number in here]
            missing += [] if here else numbers
        self.borrows = bool(missing)
        self.placed += [self._row(number, here=self._moment_reaches_here(self._rows[number])) for number in missing]
        self.placed += self._bounds([self._rows[number] for number in missing])

    def _row(self, number: int, *, here: bool) -> GivenRow:
        row = self._rows[number]
        n, mx, my, q = np.multiply((row.n_kn, row.mx_knm, row.my_knm, row.q_kn), UNITS).tolist()
        return GivenRow(row.name or str(number + 1), n, mx, my, q, self._directions[number] > 0, here)

    def _distance(self, row: CombinationSpec) -> float:
        place = row.x_mm or 0
        return max(self.start - place, place - self.end, 0)

    def _reaches_here(self, diagram: Diagram) -> bool:
        return diagram.gaps[0].places[0] <= self.start and self.end <= diagram.gaps[-1].places[1]

    def _groups(self, drawn: set[int]) -> list[list[int]]:
        """The other rows with a place, by combination. An envelope stands for all combinations at once."""
        groups: dict[str | None, list[int]] = {}
        for number, row in enumerate(self._rows):
            if row.x_mm is not None and number not in drawn:
                groups.setdefault(None if row.envelope else row.name, []).append(number)
        return list(groups.values())

    def _on_diagram(self, diagram: Diagram) -> Iterator[GivenRow]:
        own = [number for number in diagram.rows if self._distance(self._rows[number]) <= _SAME_PLACE]
        yield from (self._row(number, here=True) for number in own)
        if own and self.start == self.end:
            return
        gaps = [gap for gap in diagram.gaps if gap.places[0] < self.end and gap.places[1] > self.start]
        turns = {x for gap in gaps for x in (*gap.places, gap.apex(0), gap.apex(1)) if self.start < x < self.end}
        places = np.array(sorted({self.start, self.end, *turns}), dtype=float)
        both_ends = np.column_stack([places, places])
        _, moments, sideways, shears = np.concatenate([diagram.between(side, both_ends) for side in (0, 1)], axis=1)
        axial = [row.n_kn * 1e3 for gap in gaps for row in (gap.start, gap.end)]
        presses = bool(all(self._directions[list(diagram.rows)] > 0))
        for n in sorted({min(axial), max(axial)}):
            for mx in sorted({moments.min(), moments.max()}):
                yield GivenRow(diagram.name, n, mx, sideways.max(), shears.max(), presses)

    def _moment_reaches_here(self, row: CombinationSpec) -> bool:
        """Of a row so near that its Q cannot use its moment up on the way."""
        distance = self._distance(row)
        used_up = _SHEAR_MAY_GROW * abs(row.q_kn) * distance / 1e3
        return distance <= _NEARLY_HERE * self.member.length and abs(row.mx_knm) > used_up

    def _bounds(self, rows: Sequence[CombinationSpec]) -> Iterator[GivenRow]:
        """Where the moment may lie beyond those of `rows`: it stays within the tangents from the nearest ones."""
        sides = ([row for row in rows if ((row.x_mm or 0) < self.x) == before] for before in (True, False))
        nearest = []
        for side in filter(None, sides):
            least = min(map(self._distance, side))
            nearest.append([row for row in side if self._distance(row) == least])
        for sign in (1, -1) if rows else ():
            bound = min(max(sign * row.mx_knm + self._rise(row) for row in side) for side in nearest)
            if bound > max(0, *(sign * row.mx_knm for row in rows)):
                beside = [row for side in nearest for row in side]
                my, q = max(abs(row.my_knm) for row in beside), max(abs(row.q_kn) for row in beside)
                for n in sorted({min(row.n_kn for row in beside), max(row.n_kn for row in beside)}):
                    yield GivenRow(BETWEEN_ROWS, n * 1e3, sign * bound * 1e6, my * 1e6, q * 1e3, True, False)

    def _rise(self, row: CombinationSpec) -> float:
        return abs(row.q_kn) * (self._distance(row) + self.end - self.start) / 1e3


def loads_of(rows: Sequence[GivenRow], *, as_reactions: bool = False) -> Loads:
    """With `as_reactions`, Q is negative unless the combination is known to press."""
    if not rows:
        return replace(Loads.of([ForcesSpec()]), elsewhere=np.ones(1, dtype=bool))
    n, mx, my, q = np.array([(row.n, row.mx, row.my, row.q) for row in rows], dtype=float).T
    if as_reactions:
        q = np.where([row.presses for row in rows], 1, -1) * abs(q)
    return Loads([row.name for row in rows], n, mx, my, q, np.array([not row.here for row in rows]))
