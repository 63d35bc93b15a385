"""Two shipping marks put together at their joint, as the erector will have them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gofro.core.i18n import Text
from orders.parts.assembly import Body, Bolt, Fitting, ShippingMark
from orders.parts.solids import TOUCH, Frame, Prism, Vector, collide

_ON_THE_AXIS = 0.6  # mm by which a hole may miss its bolt
_FACE_TO_FACE = 1.1  # mm
_NEAR = 2500  # mm from the joint, beyond which nothing of the two can meet
_LIFTS = (20, 60, 150, 400, 1000)


class Placed(NamedTuple):
    """A body of the first (0) or the second (1) side, in the joint's own axes."""

    side: int
    body: Body


class Ply(NamedTuple):
    """Where a bolt passes through a part, from and to along the bolt."""

    start: float
    end: float
    placed: Placed


@dataclass(frozen=True, eq=False)
class AssembledJoint:
    """Everything is in the joint's own axes: x runs from the first side to the second, and y is up.

    `count` is how many the order has. `frames` are the joint's own in each member's axes.
    """

    name: str
    type: str
    count: int
    marks: tuple[ShippingMark, ShippingMark]
    fittings: tuple[Fitting, Fitting]
    frames: tuple[Frame, Frame]

    @cached_property
    def placings(self) -> list[Frame]:
        """Of each member's axes."""
        return [inverse(frame) for frame in self.frames]

    @cached_property
    def bodies(self) -> list[Placed]:
        """All of both marks, but the loose parts of their other joints."""
        return [
            Placed(side, moved(body, placing))
            for side, (mark, fitting, placing) in enumerate(zip(self.marks, self.fittings, self.placings, strict=True))
            for body in mark.bodies
            if not body.loose or body in fitting.bodies
        ]

    @cached_property
    def bolts(self) -> list[Bolt]:
        """Each once, though both sides may know of it. One that a side shares with a third member is left out."""
        found: dict[tuple[int, ...], Bolt] = {}
        for fitting, placing in zip(self.fittings, self.placings, strict=True):
            for bolt in fitting.bolts:
                own = replace(bolt, frame=placing @ bolt.frame)
                middle = own.frame.point((0, 0, own.grip / 2))
                if not any(np.abs(middle - key).max() < 2 for key in found):
                    found[tuple(np.round(middle).astype(int))] = own
        return [bolt for bolt in found.values() if self._belongs(bolt)]

    def _belongs(self, bolt: Bolt) -> bool:
        plies = [ply.placed for ply in self.plies_of(bolt)]
        return len({placed.side for placed in plies}) == 2 or any(placed.body.loose for placed in plies)

    @property
    def bolt_list(self) -> Counter[tuple[str, str]]:
        return Counter((bolt.label, bolt.grade) for bolt in self.bolts)

    @property
    def ships_with(self) -> list[str]:
        """The marks that carry its bolts and its loose parts."""
        pairs = zip(self.marks, self.fittings, strict=True)
        carrying = (m.mark for m, f in pairs if any(b.supplied for b in f.bolts) or any(b.loose for b in f.bodies))
        return list(dict.fromkeys(carrying))

    @cached_property
    def _holes(self) -> tuple[Vector, Vector, Vector, list[Placed]]:
        """Of every bolt hole near the joint: its two ends, its diameter and its part."""
        holes = [(placed, hole) for placed in self._near for hole in placed.body.holes if hole.purpose == "bolt"]
        ends = [
            placed.body.drilled.frame.point([(hole.x, hole.y, depth) for depth in (0, placed.body.drilled.thickness)])
            for placed, hole in holes
        ]
        first, second = np.reshape(ends, (-1, 2, 3)).transpose(1, 0, 2)
        return first, second, np.array([hole.diameter for _, hole in holes]), [placed for placed, _ in holes]

    def plies_of(self, bolt: Bolt) -> list[Ply]:
        """The parts that have a hole for it, in their order along it."""
        first, second, diameters, owners = self._holes
        ends = np.stack([(end - bolt.frame.origin) @ bolt.frame.axes for end in (first, second)])
        start, end = np.sort(ends[..., 2], axis=0)
        on_axis = (np.hypot(ends[..., 0], ends[..., 1]) <= _ON_THE_AXIS).all(axis=0) & (diameters > bolt.diameter)
        in_grip = (start > -_FACE_TO_FACE) & (end < bolt.grip + _FACE_TO_FACE)
        plies = (Ply(float(start[i]), float(end[i]), owners[i]) for i in np.flatnonzero(on_axis & in_grip))
        return sorted(plies, key=lambda ply: ply.start)

    @property
    def plies(self) -> list[tuple[Placed, Placed]]:
        """The pairs of parts that are bolted face to face."""
        pairs = (pair for bolt in self.bolts for pair in pairwise(self.plies_of(bolt)))
        return list(dict.fromkeys((first.placed, second.placed) for first, second in pairs))

    @cached_property
    def _near(self) -> list[Placed]:
        def reaches(solid: Prism) -> bool:
            low, high = solid.bounds
            return bool(np.all(low < _NEAR) and np.all(high > -_NEAR))

        return [placed for placed in self.bodies if reaches(placed.body.solid)]

    def faults(self) -> Iterator[Text]:
        """What would stop the erector. What collides within one mark is found with that mark."""
        for bolt in self.bolts:
            plies = self.plies_of(bolt)
            faces = [0.0, *(face for ply in plies for face in ply[:2]), bolt.grip]
            if any(abs(after - before) > _FACE_TO_FACE for before, after in zip(faces[::2], faces[1::2], strict=True)):
                yield Text("A bolt does not pass through holes in all of its plies.")
                return
        supplied = (
            replace(bolt, frame=placing @ bolt.frame)
            for fitting, placing in zip(self.fittings, self.placings, strict=True)
            for bolt in fitting.bolts
            if bolt.supplied
        )
        if not all(map(self._belongs, supplied)):
            yield Text("A bolt does not pass through holes in all of its plies.")
        first, second = ([(p.body.part.name, p.body.solid) for p in self._near if p.side == side] for side in (0, 1))
        wrenches = [
            [
                (Text("Room for a wrench"), space.within(placing))
                for bolt in fitting.bolts
                for space in bolt.wrench_spaces
            ]
            for fitting, placing in zip(self.fittings, self.placings, strict=True)
        ]
        for ones, others in ((first, second + wrenches[1]), (wrenches[0], second)):
            for one, other in _collisions(ones, others):
                names = (
                    Text("%(part)s (%(owner)s)", part=p, owner=m.mark)
                    for p, m in zip((one, other), self.marks, strict=True)
                )
                yield Text("%(first)s collides with: %(second)s.", **dict(zip(("first", "second"), names, strict=True)))
        if not self.ways_in():
            yield Text("The second piece cannot be swung into place, from above or from either side.")

    def ways_in(self) -> list[Vector]:
        """The first of up and the two sides from which the second piece can come, before loose parts are fitted."""
        fixed, moving = (
            [(p.body.part.name, p.body.solid) for p in self._near if p.side == side and not p.body.loose]
            for side in (0, 1)
        )
        for way in np.array([(0.0, 1, 0), (0, 0, 1), (0, 0, -1), (1, 0, 0)]):
            shifted = [(name, solid.within(Frame.at(*way * lift))) for lift in _LIFTS for name, solid in moving]
            if next(_collisions(fixed, shifted), None) is None:
                return [way]
        return []


def _collisions(ones: list[tuple[Text, Prism]], others: list[tuple[Text, Prism]]) -> Iterator[tuple[Text, Text]]:
    if not (ones and others):
        return
    (low, high), (other_low, other_high) = (
        np.array([s.bounds for _, s in solids]).transpose(1, 0, 2) for solids in (ones, others)
    )
    near = (np.minimum(high[:, None], other_high) - np.maximum(low[:, None], other_low) > TOUCH).all(axis=2)
    for i, j in np.argwhere(near).tolist():
        if collide(ones[i][1], others[j][1]):
            yield ones[i][0], others[j][0]


def inverse(frame: Frame) -> Frame:
    return Frame(-frame.axes.T @ frame.origin, frame.axes.T)


def moved(body: Body, frame: Frame) -> Body:
    leg = body.drilled_leg.within(frame) if body.drilled_leg else None
    return replace(body, solid=body.solid.within(frame), drilled_leg=leg)
