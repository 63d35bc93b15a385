"""Whole rafters and columns: bars that run on through their splices, and where the frame holds them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import NamedTuple

from orders.frames.scheme import Scheme
from orders.kinds import Role

_STEEPEST_RIDGE = math.radians(61)
_NEARLY_STRAIGHT = math.radians(20)

End = tuple[int, int]
"""A bar, and its first or last node."""


class Step(NamedTuple):
    """A bar in a line, from `start` along the line. `backwards` is against its own walking direction."""

    bar: int
    start: float
    backwards: bool


class Stop(NamedTuple):
    """A node of a line. The frame `bears` it in its plane; where it is `held`, it is taken as held sideways too."""

    node: int
    place: float
    bears: bool
    held: bool


@dataclass(frozen=True)
class Line:
    steps: tuple[Step, ...]
    stops: tuple[Stop, ...]

    @property
    def length(self) -> float:
        return self.stops[-1].place

    @property
    def spans(self) -> list[tuple[Stop, Stop]]:
        """From one bearing node to the next, and each overhang."""
        last = len(self.stops) - 1
        return list(pairwise(stop for index, stop in enumerate(self.stops) if stop.bears or index in (0, last)))


def lines_of(scheme: Scheme, roles: Sequence[Role]) -> tuple[Line, ...]:
    """`roles` are by bar."""
    follows = _continuations(scheme, roles)
    ends = [(number, node) for number, bar in enumerate(scheme.bars) for node in (bar.nodes[0], bar.nodes[-1])]
    lines, taken = [], set[int]()
    # A closed ring has no open end, and starts anywhere.
    for end in sorted(ends, key=lambda end: end in follows):
        steps, length = [], 0.0
        entry: End | None = end
        while entry and entry[0] not in taken:
            number, node = entry
            bar = scheme.bars[number]
            backwards = node != bar.nodes[0]
            steps.append(Step(number, length, backwards))
            taken.add(number)
            length += bar.length
            entry = follows.get((number, bar.nodes[0] if backwards else bar.nodes[-1]))
        if steps:
            lines.append(Line(tuple(steps), _stops(scheme, roles, steps)))
    return tuple(lines)


def _continuations(scheme: Scheme, roles: Sequence[Role]) -> dict[End, End]:
    follows: dict[End, End] = {}
    for node, node_spec in enumerate(scheme.spec.nodes):
        meeting = scheme.bars_at(node)
        is_splice = len(meeting) == 2 and not node_spec.support
        outwards = {
            number: bar.angle + (0 if node == bar.nodes[0] else math.pi)
            for number in meeting
            if node in ((bar := scheme.bars[number]).nodes[0], bar.nodes[-1]) and (is_splice or not bar.hinged_at(node))
        }
        kinks = sorted(
            (abs(math.remainder(outwards[first] - outwards[second] - math.pi, math.tau)), first, second)
            for first, second in combinations(outwards, 2)
        )
        for kink, first, second in kinks:
            alike = roles[first] == roles[second]
            runs_on = (alike and kink < _STEEPEST_RIDGE) or (is_splice and kink < _NEARLY_STRAIGHT)
            if runs_on and (first, node) not in follows and (second, node) not in follows:
                follows[first, node] = second, node
                follows[second, node] = first, node
    return follows


def _stops(scheme: Scheme, roles: Sequence[Role], steps: Sequence[Step]) -> tuple[Stop, ...]:
    own = {step.bar for step in steps}
    grounded = _grounded(scheme, own)
    met: list[tuple[int, float, Role]] = []
    for step in steps:
        bar = scheme.bars[step.bar]
        places = [bar.length - place for place in bar.places] if step.backwards else bar.places
        along = sorted(zip(places, bar.nodes, strict=True))
        met += [(node, step.start + place, roles[step.bar]) for place, node in along[1 if met else 0 :]]
    stops = []
    for index, (node, place, role) in enumerate(met):
        others = [number for number in scheme.bars_at(node) if number not in own]
        on_a_prop = role == "beam" and any(roles[number] == "column" for number in others)
        is_end = index in (0, len(met) - 1)
        held = bool(scheme.spec.nodes[node].support) or (node in grounded and (is_end or on_a_prop))
        stops.append(Stop(node, place, node in grounded, held))
    return tuple(stops)


def _grounded(scheme: Scheme, without: set[int]) -> set[int]:
    """The nodes that reach a support through other bars than these."""
    reached = {number for number, node in enumerate(scheme.spec.nodes) if node.support}
    pending = [set(bar.nodes) for number, bar in enumerate(scheme.bars) if number not in without]
    while touching := [nodes for nodes in pending if nodes & reached]:
        reached.update(*touching)
        pending = [nodes for nodes in pending if nodes not in touching]
    return reached
