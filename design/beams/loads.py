"""A beam's loads, in N and mm: those that it is given, those that its nodes bring in, and its own weight."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from design.analysis.loaded import stands_on_ribs
from design.analysis.sections import GRAVITY
from design.codes.base import Loading
from gofro.core.formula import Floats
from orders.kinds import LOADING_NODES
from orders.schema import MemberSpec, PointLoadSpec

NODE_LOAD_FACTOR = 1.2
SELF_WEIGHT_FACTOR = 1.05
SELF_WEIGHT_FACTOR_AGAINST_UPLIFT = 0.9


class PointLoad(NamedTuple):
    x: float
    service: float
    design: float
    bearing: float
    on_ribs: bool
    from_node: bool = False


@dataclass(frozen=True)
class BeamLoads:
    """All of them together, with each spread load taken over the whole length. `design.beams.cases` has them apart."""

    supports: str
    length: float
    service: float
    design: float
    points: tuple[PointLoad, ...]
    self_weight: bool

    @classmethod
    def of(cls, spec: MemberSpec) -> "BeamLoads":
        assert spec.beam
        ends = supports_of(spec)
        service = design = 0.0
        points = []
        for load in spec.beam.loads:
            if isinstance(load, PointLoadSpec):
                on_ribs = load.x_mm in ends or stands_on_ribs(spec, load.x_mm)
                force = load.kn * 1e3
                points.append(PointLoad(load.x_mm, force, force * load.gamma_f, load.bearing_mm, on_ribs))
            else:
                service, design = service + load.kn_m, design + load.kn_m * load.gamma_f
        for node in spec.nodes:
            if node.type in LOADING_NODES and node.forces:
                force = max(node.brought_kn, key=abs) * 1e3
                points.append(PointLoad(node.x_mm, force / (node.gamma_f or NODE_LOAD_FACTOR), force, 0, True, True))
        return cls(spec.beam.supports, spec.length, service, design, tuple(points), spec.beam.self_weight)

    @property
    def self_weight_factor(self) -> float:
        uplift = self.design * self.length + sum(point.design for point in self.points) < 0
        return SELF_WEIGHT_FACTOR_AGAINST_UPLIFT if uplift else SELF_WEIGHT_FACTOR

    def weight(self, mass_kg_m: Floats) -> Floats:
        return np.multiply(mass_kg_m, GRAVITY / 1000 if self.self_weight else 0.0)

    @property
    def loading(self) -> Loading:
        if not self.points:
            return "uniform"
        peak = self.length if self.supports == "cantilever" else self.length / 2
        alone = not (self.design or self.self_weight) and self.supports in ("simple", "cantilever")
        return "point" if alone and all(point.x == peak for point in self.points) else "mixed"


def support_places(supports: str, length: float) -> tuple[float, ...]:
    return (0,) if supports == "cantilever" else (0, length)


def supports_of(spec: MemberSpec) -> tuple[float, ...]:
    assert spec.beam
    return tuple(map(float, sorted(spec.beam.supports_mm or support_places(spec.beam.supports, spec.length))))
