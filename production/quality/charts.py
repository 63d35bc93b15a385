"""A parameter over time, with its limits and its Cpk."""

import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from gofro.core.i18n import local_number

FEWEST_FOR_CPK = 10


class Sample(NamedTuple):
    deviation: Decimal
    lower: Decimal
    upper: Decimal
    passed: bool


@dataclass(frozen=True)
class Chart:
    """Each sample is placed within its own limits, from −1 to 1, since some limits vary from piece to piece."""

    samples: Sequence[Sample]

    @cached_property
    def places(self) -> list[float]:
        return [float((2 * s.deviation - s.upper - s.lower) / (s.upper - s.lower)) for s in self.samples]

    @property
    def cpk(self) -> float | None:
        places = self.places
        spread = statistics.stdev(places) if len(places) >= FEWEST_FOR_CPK else 0
        return (1 - abs(statistics.fmean(places))) / (3 * spread) if spread else None

    @property
    def svg(self) -> str:
        limits = [(sample.upper, sample.lower) for sample in self.samples]
        shared = limits and limits.count(limits[0]) == len(limits)
        labels = [local_number(limit) for limit in limits[0]] if shared else ["max", "min"]
        parts = [
            f'<path d="M40 {y}H396" stroke="#d23b2e" stroke-dasharray="4 3"/>'
            f'<text x="35" y="{y + 4}" text-anchor="end">{label}</text>'
            for y, label in zip((30, 110), labels, strict=True)
        ]
        points = [
            (44 + 348 * index / max(len(self.samples) - 1, 1), 70 - 40 * max(-1.6, min(place, 1.6)))
            for index, place in enumerate(self.places)
        ]
        line = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        parts.append(f'<path d="M40 70H396" stroke="#dde3ea"/><polyline points="{line}" fill="none" stroke="#1a62a3"/>')
        parts += [
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.500" fill="#d23b2e"/>'
            for (x, y), s in zip(points, self.samples, strict=True)
            if not s.passed
        ]
        return f'<svg viewBox="0 0 400 140" role="img" font-size="11" fill="#5a6776">{"".join(parts)}</svg>'
