"""Chooses the sizes that an order leaves out: the least that meet every rule."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from design.checks import Check, Ratio
from design.details.detail import Demand, Detail, Options
from design.details.site import Site
from design.details.titles import CHECK_TITLES, FIELD_TITLES
from gofro.core.errors import InputError, at
from gofro.core.formula import value_of
from gofro.core.i18n import Joined, Text

_ANY_KIND = {"steel", "gamma_f"}


@dataclass(frozen=True)
class Design:
    """A detail at its final sizes. Where no sizes work, its checks say which rule stops it."""

    name: Text
    detail: Detail
    checks: list[Check]
    chosen: frozenset[str]

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    def as_json(self) -> dict[str, Any]:
        return {
            "at": str(self.name),
            "x_mm": self.detail.site.x,
            "sizes": dict(self.detail.sizes),
            "designed": sorted(self.chosen),
        }


def design(kind: type[Detail], site: Site, name: Text) -> Design:
    given = {field: value for field in FIELD_TITLES if (value := getattr(site.spec, field, None)) is not None}
    with at(name):
        options = kind(site, {}).options()
        for field, value in given.items():
            if field not in {*options, *kind.INPUTS, *_ANY_KIND} and (value or field != "offset_mm"):
                raise InputError(Text("This kind of opening or node has no such field."), field)
        free = {field: values for field, values in options.items() if field not in given}
        fixed = {field: given[field] for field in options if field in given}
        with np.errstate(all="ignore"):
            sizes = Sizer(lambda sizes: kind(site, sizes).demands(), fixed, free).run()
            detail = kind(site, {field: sizes[field] for field in options})
            return Design(name, detail, checks_of(detail, name, set(fixed)), frozenset(free))


def _worst(demand: Demand) -> float:
    return float(np.max(demand.ratio.utilization))


class Sizer:
    """Steps up whichever size best relieves a failing rule, then takes back every step that is not needed."""

    def __init__(
        self, demands: Callable[[dict[str, Any]], Iterable[Demand]], fixed: dict[str, Any], free: Options
    ) -> None:
        self.demands, self.fixed, self.free = demands, fixed, free
        self._failing: dict[tuple[int, ...], dict[int, tuple[float, Demand]]] = {}

    def _sizes(self, steps: dict[str, int]) -> dict[str, Any]:
        return {**self.fixed, **{field: self.free[field][step] for field, step in steps.items()}}

    def failing(self, steps: dict[str, int]) -> list[tuple[float, Demand]]:
        key = tuple(steps.values())
        if key not in self._failing:
            demands = self.demands(self._sizes(steps))
            self._failing[key] = {i: (u, d) for i, d in enumerate(demands) if (u := _worst(d)) > 1}
        return list(self._failing[key].values())

    def _excess(self, steps: dict[str, int]) -> float:
        return sum(min(utilization, 1e3) - 0.9 for utilization, _ in self.failing(steps))

    def _step_up(self, steps: dict[str, int]) -> dict[str, int] | None:
        helpful = [field for _, demand in self.failing(steps) for field in demand.grow if field in steps]
        trials = [{**steps, f: steps[f] + 1} for f in dict.fromkeys(helpful) if steps[f] + 1 < len(self.free[f])]
        if not trials:
            return None
        return next((t for t in trials if self._excess(t) < self._excess(steps) - 1e-9), None) or min(
            trials, key=self._excess
        )

    def run(self) -> dict[str, Any]:
        steps = best = dict.fromkeys(self.free, 0)
        while self.failing(steps) and (larger := self._step_up(steps)):
            steps = larger
            best = min(best, steps, key=self._excess)
        shrinking = not self.failing(best)
        while shrinking:
            shrinking = False
            for field in reversed(best):
                while best[field] and not self.failing(smaller := {**best, field: best[field] - 1}):
                    best, shrinking = smaller, True
        return self._sizes(best)


def checks_of(detail: Detail, name: Text, fixed: set[str]) -> list[Check]:
    """Each rule once, at its worst flange and combination."""
    checks: dict[str, Check] = {}
    names = detail.loads.names
    for index, demand in enumerate(detail.demands()):
        utilizations = np.broadcast_to(demand.ratio.utilization, len(names))
        row = int(np.argmax(utilizations))
        if demand.id in checks and checks[demand.id].utilization >= utilizations[row]:
            continue
        sides = (float(np.broadcast_to(value_of(side), len(names))[row]) for side in demand.ratio[:2])
        checks[demand.id] = Check(
            id=demand.id,
            title=CHECK_TITLES[demand.id],
            clause=detail.code.CLAUSES[demand.topic],
            utilization=float(utilizations[row]),
            demand=next(sides),
            capacity=next(sides),
            unit=demand.ratio.unit,
            combination=names[row],
            trace=partial(_trace, detail, index, row),
            at=name,
            advice=_advice(demand, fixed) if utilizations[row] > 1 else None,
        )
    return list(checks.values())


def _trace(detail: Detail, index: int, row: int) -> Ratio:
    with np.errstate(all="ignore"):
        return list(type(detail)(detail.site, detail.sizes, row).demands())[index].ratio


def _advice(demand: Demand, fixed: set[str]) -> Text:
    if held := [FIELD_TITLES[field] for field in demand.grow if field in fixed]:
        return Text("Increase, or leave to be designed: %(sizes)s.", sizes=Joined("; ", *held))
    return demand.advice or Text("No size of this detail is enough. Take a larger profile or a stronger steel.")
