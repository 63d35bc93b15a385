"""A frame under its cases and combinations. Each result is worked out when it is first asked for."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from catalog.codes import Basis
from design.analysis.patterns import factors_of, span_patterns, with_relief
from design.analysis.solver import Response, Solver
from design.analysis.stability import PIECES, Stability, sway_imperfection
from design.analysis.structure import Array, Indexes, Loading
from design.codes import code_named
from design.frames.model import FrameModel
from design.frames.spans import Span, spans_of
from gofro.core.errors import at
from gofro.core.i18n import Joined, Text
from gofro.core.spelling import fold
from orders.combinations import Combination, LoadCase, combine, is_eurocode, own_weight_factor
from orders.frames.scheme import frame_place
from orders.member import Frame

LEAST_ALPHA_CR = 1.3
SECOND_ORDER_UNDER = 10
_SWAYING_SHARE = 0.15  # EN 1993-1-1, 5.3.2: with H over this share of V, the lean against H cannot govern.


@dataclass(frozen=True)
class Part:
    """The share of a live case that stands on one span, or on no span."""

    case: int
    name: Text
    intervals: Array
    nodes: Array


@dataclass(frozen=True)
class SecondOrder:
    """Row by row: its combination's number, the frame's initial lean to the right, and whether it is stable."""

    combinations: Indexes
    lean: Array
    response: Response
    stable: Array


class FrameAnalysis:
    def __init__(self, frame: Frame, basis: Basis) -> None:
        self.frame, self.spec, self.basis = frame, frame.spec, basis
        self.model = FrameModel(frame, code_named(basis.code).corrugated.ELASTIC_MODULUS)

    @cached_property
    def spans(self) -> list[Span]:
        return list(spans_of(self.model))

    @cached_property
    def parts(self) -> list[Part]:
        """Live loads are placed span by span, where Gofro forms the combinations."""
        live = [row for row, case in enumerate(self.spec.cases) if case.kind == "live" and not self.spec.combinations]
        return [part for row in live if len(own := list(self._parts_of(row))) > 1 for part in own]

    def _parts_of(self, row: int) -> Iterator[Part]:
        loading, name = self.model.loading, self.spec.cases[row].name
        on_bars = sum(abs(part[row]).reshape(len(self.model.weight), -1).sum(axis=1) for part in loading[:4])
        on_nodes = loading.at_nodes[row].any(axis=1)
        other_intervals, other_nodes = np.ones(len(self.model.weight)), np.ones(len(on_nodes))
        for span in self.spans:
            if any(self.model.bars[bar].member.role == "beam" for bar in span.bars):
                intervals, nodes = 0 * other_intervals, 0 * other_nodes
                intervals[span.intervals], nodes[span.free_nodes] = 1, other_nodes[span.free_nodes]
                other_intervals, other_nodes = other_intervals - intervals, other_nodes - nodes
                if (on_bars * intervals).any() or (on_nodes * nodes).any():
                    ends = {
                        key: self.spec.nodes[stop.node].id for key, stop in (("start", span.start), ("end", span.end))
                    }
                    yield Part(row, Text("%(case)s (%(start)s–%(end)s)", case=name, **ends), intervals, nodes)
        if (on_bars * other_intervals).any() or (on_nodes * other_nodes).any():
            yield Part(row, Text("%(case)s (on columns)", case=name), other_intervals, other_nodes)

    @cached_property
    def cases(self) -> list[LoadCase]:
        """The frame's own, and then the parts of its live ones."""
        cases = []
        for row, case in enumerate(self.spec.cases):
            raised = case.self_weight and is_eurocode(self.basis) and not self.spec.combinations
            gamma_f = max(case.gamma_f, own_weight_factor(self.basis)) if raised else case.gamma_f
            cases.append(LoadCase(case.name, case.kind, gamma_f, fold(case.group), case.psi_0, row))
        return cases + [replace(cases[part.case], name=part.name) for part in self.parts]

    @cached_property
    def loading(self) -> Loading:
        whole = self.model.loading
        rows = [whole]
        for part in self.parts:
            shares = (
                part.intervals[:, None],
                part.intervals[:, None],
                part.intervals,
                part.intervals,
                part.nodes[:, None],
            )
            rows.append(Loading(*(loads[part.case, None] * share for loads, share in zip(whole, shares, strict=True))))
        return Loading(*map(np.concatenate, zip(*rows, strict=True)))

    @cached_property
    def by_case(self) -> Response:
        """First order, with no factors."""
        return Solver(self.model.structure(), self.model.stiffness).solve(self.loading)

    def _formed(self, *, service: bool) -> list[Combination]:
        patterns: dict[object, list[list[int]]] = {}
        for row in {part.case for part in self.parts}:
            own = [len(self.spec.cases) + index for index, part in enumerate(self.parts) if part.case == row]
            patterns[row] = [[row], *span_patterns(own, self.by_case)[1:]]
        with at(frame_place(self.spec.name)):
            formed = combine(self.cases, self.basis, service=service, rule=self.spec.en_combination, patterns=patterns)
            dead = [row for row, case in enumerate(self.cases) if case.kind == "dead" and not service]
            return with_relief(self.cases, formed, dead, self.by_case, self.basis)

    @cached_property
    def combinations(self) -> list[Combination]:
        if not self.spec.combinations:
            return self._formed(service=False)
        given = []
        for combination in self.spec.combinations:
            factors = {fold(name): factor for name, factor in combination.factors.items()}
            given.append(
                Combination(combination.name, tuple(factors.get(fold(case.name), 0) for case in self.spec.cases))
            )
        return given

    @cached_property
    def service_combinations(self) -> list[Combination]:
        """Given combinations lose their γf, and keep their dead loads whole."""
        if not self.spec.combinations:
            return self._formed(service=True)

        def share(case: LoadCase, factor: float) -> float:
            return max(factor / case.gamma_f, 1) if case.kind == "dead" and factor > 0 else factor / case.gamma_f

        return [Combination(one.name, tuple(map(share, self.cases, one.factors))) for one in self.combinations]

    @cached_property
    def factors(self) -> Array:
        return factors_of(self.combinations)

    @cached_property
    def first_order(self) -> Response:
        return self.by_case.combined(self.factors)

    @cached_property
    def _stability(self) -> Stability:
        return Stability(self.model.structure(PIECES), self.model.stiffness)

    @cached_property
    def alpha_cr(self) -> Array:
        return self._stability.critical_factors(self.first_order.n)

    def mode(self, row: int) -> Response | None:
        """The shape in which a combination buckles the frame, if it does."""
        factor = float(self.alpha_cr[row])
        return self._stability.mode(self.first_order.n[row], factor) if 0 < factor < np.inf else None

    @property
    def takes_second_order(self) -> bool:
        return is_eurocode(self.basis) or bool(self.alpha_cr.min() < SECOND_ORDER_UNDER)

    @cached_property
    def second_order(self) -> SecondOrder | None:
        """Under `en1993`, every combination leaning the way it sways, and then those that may lean back."""
        if not self.takes_second_order:
            return None
        if is_eurocode(self.basis):
            rows, lean = self._leans()
        else:
            rows = np.flatnonzero(self.alpha_cr < SECOND_ORDER_UNDER)
            lean = np.zeros(len(rows))
        return SecondOrder(rows, lean, *self._stability.second_order(self.loading.combined(self.factors[rows]), lean))

    def _leans(self) -> tuple[Indexes, Array]:
        response, heights = self.first_order, np.array([y for _, y in self.frame.scheme.points])
        upward = response.reactions[:, [bool(node.support) for node in self.spec.nodes], 1]
        # Only the columns that carry at least half of the mean load count.
        carrying = (upward >= upward.mean(axis=1, keepdims=True) / 2).sum(axis=1)
        size = np.array([sway_imperfection(float(np.ptp(heights)), int(count)) for count in carrying])
        lean = size * np.where(response.movements[..., 0].sum(axis=1) < -1e-9, -1, 1)
        horizontal, vertical = abs(response.reactions[..., :2].sum(axis=1)).T
        both = np.flatnonzero(horizontal < _SWAYING_SHARE * vertical)
        return np.concatenate([np.arange(len(lean)), both]), np.concatenate([lean, -lean[both]])

    @cached_property
    def member_rows(self) -> Indexes:
        """The combination of each row of `for_members`."""
        second = self.second_order if is_eurocode(self.basis) else None
        return second.combinations if second else np.arange(len(self.combinations))

    @cached_property
    def member_names(self) -> list[Text | str]:
        names = [self.combinations[row].name for row in self.member_rows]
        if not (is_eurocode(self.basis) and self.second_order):
            return names
        ways = (Text("leaning right") if lean > 0 else Text("leaning left") for lean in self.second_order.lean)
        return [Joined(", ", name, way) for name, way in zip(names, ways, strict=True)]

    @property
    def for_members(self) -> Response:
        return self.second_order.response if is_eurocode(self.basis) and self.second_order else self.first_order

    @cached_property
    def for_joints(self) -> Response | None:
        """Where joints and bases take other forces than the members do: a row for each combination."""
        if is_eurocode(self.basis) or not self.second_order:
            return None
        whole = Response(*(part.copy() for part in self.first_order))
        for part, amplified in zip(whole, self.second_order.response, strict=True):
            part[self.second_order.combinations] = amplified
        return whole

    @cached_property
    def in_service(self) -> Response:
        factors = factors_of(self.service_combinations)
        if not self.takes_second_order:
            return self.by_case.combined(factors)
        return self._stability.second_order(self.loading.combined(factors), np.zeros(len(factors)))[0]


@lru_cache(maxsize=4)
def analysis_of(frame: Frame, basis: Basis) -> FrameAnalysis:
    """The members of one frame share its analysis."""
    return FrameAnalysis(frame, basis)
