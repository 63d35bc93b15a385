"""A beam's loads sorted into cases, and the combinations of those."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from catalog.codes import Basis
from design.analysis.lateral import BOTTOM, CENTRE, TOP, Transverse
from design.analysis.loaded import Point, stands_on_ribs
from design.analysis.patterns import span_patterns, with_relief
from design.analysis.solver import Response
from design.analysis.structure import Array, Loading
from design.beams.loads import NODE_LOAD_FACTOR
from design.beams.solver import Layout
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.combinations import Combination, LoadCase, check_count, combine, named, own_weight_factor
from orders.kinds import CASE_KINDS, CLEATS, LOADING_NODES, CaseKind
from orders.schema import MemberSpec, PointLoadSpec, UniformLoadSpec

OWN_WEIGHT = Text("own weight")
_SPLICES = ("splice", "end_plate")
_LEVELS = {"top": TOP, "centre": CENTRE, "bottom": BOTTOM}

AnyLoad = UniformLoadSpec | PointLoadSpec


class Load(NamedTuple):
    """One service load, or its part on one span. `number` counts the beam's own loads from 1; a node's is 0."""

    spec: AnyLoad
    number: int
    start: float
    end: float

    @property
    def sizes(self) -> tuple[float, float]:
        """In N or N/mm, at its own two ends."""
        spec = self.spec
        if isinstance(spec, PointLoadSpec):
            return spec.kn * 1e3, spec.kn * 1e3
        return spec.kn_m, spec.kn_m if spec.kn_m_end is None else spec.kn_m_end


@dataclass(frozen=True)
class BeamCase:
    """Loads with one factor. With no `kind`, they act as the file gives them. Own weight and given N have no loads."""

    name: Text | str
    kind: CaseKind | None
    gamma_f: float
    loads: Sequence[Load] = ()
    span: int | None = None

    @property
    def lifts(self) -> bool:
        return any(min(load.sizes) < 0 for load in self.loads)

    @property
    def presses(self) -> bool:
        return any(max(load.sizes) > 0 for load in self.loads)

    @property
    def as_load_case(self) -> LoadCase:
        if not (self.loads and self.kind):
            return LoadCase(self.name, "dead", self.gamma_f)
        first = self.loads[0].spec
        return LoadCase(
            self.name, self.kind, self.gamma_f, fold(first.group), first.psi_0, (self.kind, fold(first.name))
        )


def loads_of(spec: MemberSpec) -> Iterator[Load]:
    assert spec.beam
    for number, load in enumerate(spec.beam.loads, start=1):
        if isinstance(load, PointLoadSpec):
            yield Load(load, number, load.x_mm, load.x_mm)
        else:
            yield Load(load, number, load.from_mm or 0, spec.length if load.to_mm is None else load.to_mm)
    for node in spec.nodes:
        for q_kn in node.brought_kn if node.type in LOADING_NODES else ():
            gamma_f = node.gamma_f or NODE_LOAD_FACTOR
            level = "bottom" if node.type == "crane_hanger" and q_kn > 0 else "top"
            force = q_kn / gamma_f
            brought = PointLoadSpec.model_construct(
                type="point", kn=force, x_mm=node.x_mm, bearing_mm=node.bearing_mm or 0, gamma_f=gamma_f, at=level
            )
            yield Load(brought, 0, node.x_mm, node.x_mm)


def _name(loads: Sequence[Load], span: int | None) -> Text | str:
    first = loads[0].spec
    name: Text | str
    if first.case or first.name:
        name = first.name or CASE_KINDS[first.case or "dead"]
    elif not loads[0].number:
        name = Text("loads of nodes")
    elif len(loads) == 1:
        name = Text("load %(number)s", number=loads[0].number)
    else:
        numbers = [str(load.number) for load in loads]
        name = Text(
            "loads %(numbers)s", numbers=", ".join(numbers if len(loads) < 5 else [*numbers[:2], "…", numbers[-1]])
        )
    return name if span is None else Text("%(case)s (span %(span)s)", case=name, span=span + 1)


class BeamCases:
    """Own weight, if it counts, is the first case, and given N and end moments are the last."""

    def __init__(self, spec: MemberSpec, layout: Layout, basis: Basis) -> None:
        assert spec.beam
        self.spec, self.beam, self.layout, self.basis = spec, spec.beam, layout, basis
        self.cases = [BeamCase(OWN_WEIGHT, "dead", own_weight_factor(basis))] if self.beam.self_weight else []
        alike: dict[tuple[int | None, object], list[Load]] = {}
        for load in loads_of(spec):
            given = load.spec
            trait = None if given.case else (min(load.sizes) < 0, max(load.sizes) > 0, load.number == 0)
            for span in self._spans_of(load):
                alike.setdefault((span, (given.case, fold(given.name), given.gamma_f, trait)), []).append(load)
        for (span, _), loads in alike.items():
            self.cases.append(BeamCase(_name(loads, span), loads[0].spec.case, loads[0].spec.gamma_f, loads, span))
        self.has_ends = bool(self.beam.n_kn or any(self.beam.end_moments_knm or ()))
        if self.has_ends or not self.cases:
            self.cases.append(BeamCase(Text("given N and end moments"), None, 1.0))

    def _spans_of(self, load: Load) -> Sequence[int | None]:
        spans = self.layout.spans
        if load.spec.case != "live" or len(spans) == 1:
            return [None]
        touched = [number for number, (start, end) in enumerate(spans) if load.start < end and load.end > start]
        return touched or [next(number for number, (_, end) in enumerate(spans) if load.end <= end)]

    @cached_property
    def _loads(self) -> tuple[Loading, Transverse]:
        layout, stations = self.layout, self.layout.stations
        loading = layout.no_loads(len(self.cases))
        heights = Transverse(
            np.zeros((len(self.cases), 4, len(stations) - 1)), np.zeros((len(self.cases), 4, len(stations)))
        )
        ends = np.column_stack([stations[:-1], stations[1:]])
        for row, case in enumerate(self.cases):
            first, last = (0, stations[-1]) if case.span is None else layout.spans[case.span]
            for load in case.loads:
                level = _LEVELS[load.spec.at]
                if load.start == load.end:
                    layout.add_point(loading, row, load.start, load.sizes[0])
                    heights.points[row, level, np.searchsorted(stations, load.start)] += load.sizes[0]
                else:
                    inside = (ends[:, :1] >= max(load.start, first)) & (ends[:, 1:] <= min(load.end, last))
                    spread = inside * np.interp(ends, [load.start, load.end], load.sizes)
                    loading.across[row] += spread
                    heights.spread[row, level] += spread.mean(axis=1)
        if self.has_ends:
            start, end = self.beam.end_moments_knm or (0, 0)
            loading.at_nodes[-1, 0, 2] -= start * 1e6
            loading.at_nodes[-1, -1] += self.beam.n_kn * 1e3, 0, end * 1e6
        return loading, heights

    def loads(self, weight: Array) -> tuple[Loading, Transverse]:
        """With this own weight, at each interval's ends."""
        loading, heights = self._loads
        if not self.beam.self_weight:
            return loading, heights
        across, spread = loading.across.copy(), heights.spread.copy()
        across[0], spread[0, CENTRE] = weight, weight.mean(axis=-1)
        return loading._replace(across=across), heights._replace(spread=spread)

    def points(self, factors: Array) -> list[Point]:
        on_cleats = {node.x_mm for node in self.spec.nodes if node.type in CLEATS}
        return [
            Point(
                x=load.start,
                design=factors[:, row] * load.sizes[0],
                bearing=load.spec.bearing_mm,
                on_ribs=(not load.number and load.start not in on_cleats)
                or load.start in self.layout.supports
                or stands_on_ribs(self.spec, load.start),
                from_node=not load.number,
            )
            for row, case in enumerate(self.cases)
            for load in case.loads
            if isinstance(load.spec, PointLoadSpec)
        ]

    @cached_property
    def unlabelled(self) -> list[int]:
        return [row for row, case in enumerate(self.cases) if case.loads and not case.kind]

    @property
    def opposed(self) -> bool:
        """Whether a load with no case acts against another load."""
        return any(
            (self.cases[row].lifts and other.presses) or (self.cases[row].presses and other.lifts)
            for row in self.unlabelled
            for other in self.cases
        )

    def _unlabelled_sets(self, relieving: bool | None) -> list[list[int]]:
        """All together; and if they oppose, the downward ones alone, or the upward ones with those that surely act."""
        sets = [self.unlabelled]
        if self.opposed and relieving is not True:
            sets.append([row for row in self.unlabelled if self.cases[row].presses])
        if self.opposed and relieving is not False:
            sets.append([row for row in self.unlabelled if self.cases[row].lifts or self.cases[row].gamma_f <= 1])
        return sets

    def combinations(self, response: Response, *, service: bool = False) -> list[Combination]:
        """`response` is to each case."""
        every = [case.as_load_case for case in self.cases]
        labelled = [row for row, case in enumerate(self.cases) if case.kind]
        dead = [row for row in labelled if self.cases[row].kind == "dead"]
        patterns = self._patterns(labelled, response)
        rule = self.beam.en_combination
        formed = combine([every[row] for row in labelled], self.basis, service=service, rule=rule, patterns=patterns)
        bases = [combination.factors for combination in formed] + ([] if dead else [(0.0,) * len(labelled)])
        # On one span under downward loads, less dead load is worse only locally, where a force changes its sign.
        has_weak_places = bool(self.spec.openings) or any(node.type.endswith(_SPLICES) for node in self.spec.nodes)
        may_oppose = self.has_ends or len(self.layout.spans) > 1 or any(case.lifts for case in self.cases)
        may_relieve = may_oppose or (has_weak_places and len(labelled) > 1)
        levels = {tuple(base[labelled.index(row)] for row in dead) for base in bases}
        found: dict[tuple[float, ...], None] = {}
        for base in bases:
            relieving = tuple(base[labelled.index(row)] for row in dead) == min(levels) if len(levels) > 1 else None
            if relieving and not may_relieve:
                continue
            for acting in self._unlabelled_sets(relieving):
                factors = dict(zip(labelled, base, strict=True))
                factors |= {row: 1.0 if service else self.cases[row].gamma_f for row in acting}
                # End moments are design values, so a deflection may not count on them.
                for ends in ((1.0, 0.0) if service else (1.0,)) if self.has_ends else (None,):
                    with_ends = factors if ends is None else factors | {len(every) - 1: ends}
                    found[tuple(with_ends.get(row, 0.0) for row in range(len(every)))] = None
        check_count(len(found))
        combinations = [named(every, factors) for factors in [row for row in found if any(row)] or found]
        return (
            combinations if service or not may_relieve else with_relief(every, combinations, dead, response, self.basis)
        )

    def _patterns(self, labelled: Sequence[int], response: Response) -> dict[object, list[list[int]]]:
        by_action: dict[object, dict[int, list[int]]] = {}
        for row in labelled:
            if (span := self.cases[row].span) is not None:
                by_action.setdefault(self.cases[row].as_load_case.action, {}).setdefault(span, []).append(row)
        patterns = {}
        for action, by_span in by_action.items():
            parts = list(by_span.values())
            sums = np.array([[case.gamma_f * (row in part) for row, case in enumerate(self.cases)] for part in parts])
            chosen = span_patterns(range(len(parts)), response.combined(sums))
            patterns[action] = [[labelled.index(row) for part in spans for row in parts[part]] for spans in chosen]
        return patterns
