"""The joints and bases that follow from a frame's nodes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from orders.frames.scheme import Bar
from orders.joint_schema import JointSpec
from orders.joints.joint import Joint, Side
from orders.member import Frame, Member
from orders.schema import NodeSpec

_STEEPEST = math.radians(30)
_PLUMB = math.radians(15)


class Foot(NamedTuple):
    """A base or a support, on the member with this folded mark."""

    key: str
    node: NodeSpec


@dataclass(frozen=True)
class _Arm:
    """A bar at one node."""

    number: int
    bar: Bar
    member: Member
    node: int

    @property
    def ends_here(self) -> bool:
        return self.node in (self.bar.nodes[0], self.bar.nodes[-1])

    @property
    def hinged(self) -> bool:
        return self.bar.hinged_at(self.node)

    @property
    def x(self) -> float:
        if self.node == self.bar.nodes[-1]:
            return self.member.length
        return float(round(self.bar.places[self.bar.nodes.index(self.node)] * self.member.length / self.bar.length))

    @property
    def outward(self) -> float:
        """The angle at which it leaves the node."""
        return self.bar.angle + math.pi * (self.node == self.bar.nodes[-1])

    @property
    def top(self) -> float:
        """The angle of the side that its top flange is on."""
        return self.bar.angle + math.pi / 2 * (-1 if self.bar.spec.mirrored else 1)

    @property
    def is_upright_beam(self) -> bool:
        return self.member.role == "beam" and math.sin(self.top) >= math.cos(_STEEPEST) - 1e-9

    @property
    def is_plumb_column(self) -> bool:
        return self.member.role == "column" and abs(math.sin(self.bar.angle)) >= math.cos(_PLUMB)

    @property
    def upward(self) -> int:
        return 1 if math.sin(self.bar.angle) > 0 else -1

    def rise_from(self, column: "_Arm") -> float:
        """As it leaves the node, above the square to the column."""
        return math.asin(math.cos(self.outward - column.bar.angle) * column.upward)


def _arms(frame: Frame, node: int) -> list[_Arm]:
    bars = frame.scheme.bars
    return [_Arm(number, bars[number], frame.members[bars[number].key], node) for number in frame.scheme.bars_at(node)]


def feet_of(frame: Frame) -> Iterator[Foot]:
    return (foot for number in range(len(frame.spec.nodes)) if (foot := foot_at(frame, number)))


def foot_at(frame: Frame, number: int) -> Foot | None:
    arms, support = _arms(frame, number), frame.spec.nodes[number].support
    if not support or len(arms) > 1:
        return None
    (arm,) = arms
    is_fixed = support == "fixed" and not arm.hinged
    if arm.is_plumb_column and arm.ends_here and math.sin(arm.outward) > 0 and support != "roller":
        return Foot(arm.bar.key, NodeSpec(type="column_base", x_mm=arm.x, fixed=is_fixed))
    if arm.is_upright_beam and not is_fixed and abs(math.sin(arm.bar.angle)) < 1e-3:
        return Foot(arm.bar.key, NodeSpec(type="support", x_mm=arm.x))
    return None


def joints_of(frame: Frame) -> Iterator[Joint]:
    return (joint for number in range(len(frame.spec.nodes)) for joint in joints_at(frame, number))


def joints_at(frame: Frame, number: int) -> Iterator[Joint]:
    """A node that is of no known build gets none, and is reported as not checked."""
    in_line = {frozenset((a.bar, b.bar)) for line in frame.lines for a, b in pairwise(line.steps)}
    arms = _arms(frame, number)
    on_columns = list(_on_columns(arms))
    column = next((arm for arm in arms if arm.member.role == "column"), None)
    is_shared = len(on_columns) == 2 and on_columns[0].fields["type"] == "beam_on_column"
    found = [*_splices(arms, in_line, column if is_shared else None), *on_columns]
    for index, (fields, sides, rises) in enumerate(found, start=1):
        name = f"{frame.spec.name} {frame.spec.nodes[number].id}" + (f"/{index}" if len(found) > 1 else "")
        places = [{"mark": frame.members[side.key].mark, "x_mm": side.x} for side in sides]
        spec = _reader().validate_python({**fields, "name": "-", "sides": places}).model_copy(update={"name": name})
        shares = is_shared and spec.type == "beam_on_column"
        yield Joint(spec, sides, frame.spec.quantity, True, False, shares, rises)


class _Found(NamedTuple):
    fields: dict[str, Any]
    sides: tuple[Side, Side]
    rises_deg: tuple[float, float] | None = None


@cache
def _reader() -> TypeAdapter[JointSpec]:
    return TypeAdapter(JointSpec)


def _degrees(angle: float) -> float:
    return round(math.degrees(angle), 3) + 0.0


def _splices(arms: list[_Arm], in_line: set[frozenset[int]], prop: _Arm | None) -> Iterator[_Found]:
    for index, first in enumerate(arms):
        for second in arms[index + 1 :]:
            runs_on = frozenset((first.number, second.number)) in in_line and not (first.hinged or second.hinged)
            slope = -math.asin(math.cos(second.outward - first.top)) / 2
            if runs_on and math.cos(first.top - second.top) > 0 and abs(slope) <= _STEEPEST:
                low, high = sorted((first, second), key=lambda arm: (arm.bar.key, arm.x))
                rises = (_degrees(low.rise_from(prop)), _degrees(high.rise_from(prop))) if prop else None
                sides = Side(low.bar.key, low.x), Side(high.bar.key, high.x)
                yield _Found({"type": "end_plate", "slope_deg": _degrees(slope)}, sides, rises)


def _on_columns(arms: list[_Arm]) -> Iterator[_Found]:
    columns = [arm for arm in arms if arm.member.role == "column"]
    beams = [arm for arm in arms if arm.member.role == "beam"]
    if len(columns) != 1 or not columns[0].is_plumb_column or not all(beam.is_upright_beam for beam in beams):
        return
    (column,) = columns
    # Two beams stand on one cap only if both end there.
    is_crowded = column.ends_here and (
        len(beams) > 2 or (len(beams) == 2 and not all(beam.ends_here for beam in beams))
    )
    if is_crowded or (column.ends_here and math.sin(column.outward) > 0):
        return
    for beam in beams:
        fields: dict[str, Any] = {"slope_deg": _degrees(beam.rise_from(column))}
        faces_top, upward = math.cos(beam.outward - column.top) > 0, 1
        if column.ends_here and (column.hinged or all(other.hinged for other in beams)):
            # A cap's slope is towards the column's top flange. Two beams' ends stand on a level cap, either way round.
            towards_x = 1 if math.cos(beam.outward - beam.bar.angle) > 0 else -1
            rise = beam.rise_from(column)
            way = (1 if rise >= 0 else -1) if len(beams) == 2 else (1 if faces_top else -1)
            fields, faces_top, upward = (
                {"type": "beam_on_column", "slope_deg": _degrees(rise * way)},
                False,
                towards_x * way,
            )
        elif column.ends_here and len(beams) == 1 and beam.ends_here:
            fields["type"] = "knee"
        elif beam.ends_here and not column.ends_here:
            fields |= {"type": "beam_to_column", "rigid": not beam.hinged}
        else:
            continue
        if abs(fields["slope_deg"]) <= math.degrees(_STEEPEST) + 1e-6:
            on_column = Side(column.bar.key, column.x, faces_top, column.upward)
            yield _Found(fields, (on_column, Side(beam.bar.key, beam.x, upward=upward)))
