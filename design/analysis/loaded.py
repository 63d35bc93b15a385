"""A member under its combinations: what its checks and its details take from an analysis."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from design.analysis.bracing import Bays
from design.analysis.forces import Forces
from design.analysis.lateral import Buckling
from design.analysis.structure import Array, Indexes
from gofro.core.i18n import Text
from orders.schema import MemberSpec

RIB_REACH = 50
"""A load this close to a pair of ribs, in mm, bears on them."""


class Point(NamedTuple):
    """A point load, with its design value in each combination."""

    x: float
    design: Array
    bearing: float
    on_ribs: bool
    from_node: bool = False


class InPlane(NamedTuple):
    """`length` is between the members that bear it, by interval. With `factor`, αcr gives the effective length."""

    length: Array
    factor: Array | None = None


@dataclass(frozen=True)
class Loaded:
    """A beam, a bar of a frame, or diagrams drawn through given forces. Arrays have a row per combination.

    Both sides of each of `breaks` are checked. `reactions` are upward, by the support's place. `spread` is the load
    on each interval. `shear` and `my` replace or add to `forces` where those are given.
    """

    names: Sequence[Text | str]
    forces: Forces
    breaks: Sequence[float]
    buckling: Buckling
    top: Bays
    bottom: Bays
    in_plane: InPlane
    points: Sequence[Point]
    reactions: dict[float, Array]
    free_ends: Sequence[float]
    spread: Array | None = None
    second_order: Forces | None = None
    shear: Array | None = None
    my: Array | None = None
    table_rows: Indexes | None = None

    @cached_property
    def at_breaks(self) -> NDArray[np.bool_]:
        """By interval, whether it ends at a break."""
        ends = self.forces.stations[1:]
        return np.isin(ends, [*self.breaks, ends[-1]])

    @property
    def for_joints(self) -> list[Forces]:
        return [self.forces, self.second_order] if self.second_order else [self.forces]


def stands_on_ribs(spec: MemberSpec, x: float) -> bool:
    return any(node.has_ribs and abs(x - node.x_mm) <= RIB_REACH for node in spec.nodes)
