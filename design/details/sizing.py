"""Chooses the sizes that an order leaves out: the least that meet every rule."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from design.checks import Check, Ratio
from design.details.detail import LEGS, WELDS, Demand, Detail, Options
from design.details.site import Site
from design.details.titles import CHECK_TITLES, FIELD_TITLES
from gofro.core.errors import InputError, at
from gofro.core.formula import value_of
from gofro.core.i18n import Joined, Text

_ANY_KIND = {"steel", "gamma_f", "repeat", *WELDS}
_NOT_OF_THE_PARTS = {"x_mm", "repeat", "forces", "q_kn", "gamma_f", "slope_deg", "angle_deg", "side"}

Demands = Callable[[dict[str, Any]], Iterable[Demand]]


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
    return designs([Task(kind, site, name)])[0]


class Task(NamedTuple):
    kind: type[Detail]
    site: Site
    name: Text


def designs(tasks: Sequence[Task]) -> list[Design]:
    """In order. Like and mirrored details are sized once, for the worst of them, so that they share their parts."""
    alike: dict[str, list[int]] = {}
    choices = [_choices(task) for task in tasks]
    for number, (task, (_, fixed, free)) in enumerate(zip(tasks, choices, strict=True)):
        spec, profile = task.site.spec, task.site.profile
        fields = [(field, value) for field, value in spec if field not in _NOT_OF_THE_PARTS and value is not None]
        angle = getattr(spec, "angle_deg", None)
        slope = abs(getattr(spec, "slope_deg", None) or 0), angle and abs(90 - angle)
        traits = task.kind, fields, slope, profile.top, profile.bottom, task.site.at_an_end, fixed, free
        alike.setdefault(repr(traits), []).append(number)
    found: dict[int, Design] = {}
    with np.errstate(all="ignore"):
        for numbers in alike.values():
            group = [tasks[number] for number in numbers]
            found.update(zip(numbers, _together(group, *choices[numbers[0]]), strict=True))
    return [found[number] for number in range(len(tasks))]


def _choices(task: Task) -> tuple[list[str], dict[str, Any], Options]:
    """The names of its sizes, those that the order gives, and the values that the others may take."""
    kind, site, name = task
    given = {field: value for field in FIELD_TITLES if (value := getattr(site.spec, field, None)) is not None}
    with at(name):
        options = kind(site, {}).options()
        for field, value in given.items():
            if field not in {*options, *kind.INPUTS, *_ANY_KIND} and (value or field != "offset_mm"):
                raise InputError(Text("This kind of opening or node has no such field."), field)
    free = {field: values for field, values in options.items() if field not in given}
    return [*options, *WELDS], {field: given[field] for field in (*options, *WELDS) if field in given}, free


def _together(group: Sequence[Task], fields: list[str], fixed: dict[str, Any], free: Options) -> list[Design]:
    """Only those that the sizes so far do not suit join the sizing. If no sizes suit all, each takes its own."""

    def demands(tasks: Sequence[Task], sizes: dict[str, Any]) -> Iterator[Demand]:
        for kind, site, name in tasks:
            with at(name):
                own = list(kind(site, sizes).demands())
            yield from own

    def passes(tasks: Sequence[Task], sizes: dict[str, Any]) -> bool:
        return all(_worst(demand) <= 1 for demand in demands(tasks, sizes))

    governing = [group[0]]
    while True:
        sizes = _best_build(partial(demands, governing), group[0].kind.BUILDS, fixed, free)
        if not passes(governing, sizes):
            break
        sizes = _with_own_legs(governing, sizes, fixed, partial(passes, governing))
        unsuited = next((task for task in group if not passes([task], sizes)), None)
        if not unsuited:
            return [_design(task, fields, sizes, fixed) for task in group]
        governing.append(unsuited)
    if len(group) == 1:
        return [_design(group[0], fields, sizes, fixed)]
    # The last to join may be the one that cannot pass; the rest still share their parts.
    last = governing[-1]
    rest = iter(_together([task for task in group if task is not last], fields, fixed, free))
    return [_together([task], fields, fixed, free)[0] if task is last else next(rest) for task in group]


def _best_build(demands: Demands, builds: Sequence[str], fixed: dict[str, Any], free: Options) -> dict[str, Any]:
    """The first build that passes, or else the one that fails least."""
    open_builds = [field for field in builds if field in free]
    others = {field: values for field, values in free.items() if field not in builds}
    tried = []
    for values in product(*(free[field] for field in open_builds)):
        sizer = Sizer(demands, {**fixed, **dict(zip(open_builds, values, strict=True))}, others)
        if not open_builds:
            return sizer.run()
        sizes = sizer.run(gives_up=True)
        if all(_worst(demand) <= 1 for demand in demands(sizes)):
            return sizes
        tried.append(sizer)
    return min((sizer.run() for sizer in tried), key=lambda sizes: max(map(_worst, demands(sizes))))


def _with_own_legs(
    tasks: Sequence[Task], sizes: dict[str, Any], fixed: dict[str, Any], passes: Callable[[dict[str, Any]], bool]
) -> dict[str, Any]:
    """One leg has served every weld so far. Each named weld now takes the least that will do, and so do the rest."""
    if "weld_mm" in fixed or "weld_mm" not in sizes:
        return sizes
    named = [weld for weld in _legs(tasks, sizes) if weld not in fixed]
    sizes = {**sizes, **dict.fromkeys(named, sizes["weld_mm"])}
    for weld in (*named, "weld_mm"):
        smaller = (leg for leg in LEGS if leg < sizes[weld] and passes({**sizes, weld: leg}))
        sizes[weld] = next(smaller, sizes[weld])
    # The code's least leg may be more than was chosen; the sizes then show what is drawn.
    as_drawn = {**sizes, **{weld: max(leg, 3) for weld, leg in _legs(tasks, sizes).items() if weld in named}}
    return as_drawn if passes(as_drawn) else sizes


def _legs(tasks: Sequence[Task], sizes: dict[str, Any]) -> dict[str, float]:
    legs: dict[str, float] = {}
    for kind, site, _ in tasks:
        detail = kind(site, sizes)
        list(detail.demands())
        legs |= {weld: max(leg, legs.get(weld, 0)) for weld, leg in detail.legs.items()}
    return legs


def _design(task: Task, fields: list[str], sizes: dict[str, Any], fixed: dict[str, Any]) -> Design:
    unused = task.kind(task.site, sizes).unused_sizes()
    kept = {field: sizes[field] for field in fields if field in sizes and field not in unused}
    detail = task.kind(task.site, kept)
    with at(task.name):
        return Design(task.name, detail, checks_of(detail, task.name, set(fixed)), frozenset(kept) - set(fixed))


def _worst(demand: Demand) -> float:
    return float(np.max(demand.ratio.utilization))


class Sizer:
    """Steps up whichever size best relieves a failing rule, then takes back every step that is not needed."""

    def __init__(self, demands: Demands, fixed: dict[str, Any], free: Options) -> None:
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

    def _is_stuck(self, steps: dict[str, int]) -> bool:
        """Whether a rule fails that no size is left to help."""
        can_grow = {field for field, step in steps.items() if step + 1 < len(self.free[field])}
        return any(can_grow.isdisjoint(demand.grow) for _, demand in self.failing(steps))

    def run(self, *, gives_up: bool = False) -> dict[str, Any]:
        """Where no sizes pass, it goes on to those that fail least, unless it `gives_up`."""
        steps = best = dict.fromkeys(self.free, 0)
        while self.failing(steps) and not (gives_up and self._is_stuck(steps)) and (larger := self._step_up(steps)):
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
