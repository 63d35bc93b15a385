"""The forces at an opening when the loads that can move stand on one side of it only."""

from collections.abc import Iterator, Sequence

import numpy as np

from catalog.codes import Basis
from design.analysis.forces import Forces
from design.analysis.patterns import factors_of
from design.analysis.sections import stiffness_and_weight
from design.analysis.solver import Solver
from design.analysis.structure import Array, Loading
from design.beams.analysis import BeamAnalysis
from design.beams.cases import BeamCase, BeamCases
from design.codes import code_named
from gofro.core.spelling import fold
from orders.member import Member

_DEAD_FACTORS = (1.05, 1.1)  # СП 20.13330 gives no live load a factor under 1.2.


def taken_as_dead(cases: Sequence[BeamCase]) -> list[BeamCase]:
    """Those with no label that have a dead load's factor, beside one that has a live load's."""
    unlabelled = [case for case in cases if case.loads and not case.kind]
    has_live = any(case.gamma_f >= 1.2 for case in unlabelled)
    return [case for case in unlabelled if has_live and _DEAD_FACTORS[0] <= case.gamma_f <= _DEAD_FACTORS[1]]


def _shares_before(stations: Array, x: float) -> Array:
    return np.clip((x - stations[:-1]) / np.diff(stations), 0, 1)


def _only(loading: Loading, shares: Array) -> Loading:
    """A point load stands at its interval's start."""
    spread, points = shares[:, None], shares > 0
    return Loading(
        loading.across * spread,
        loading.along * spread,
        loading.point_across * points,
        loading.point_along * points,
        0 * loading.at_nodes,
    )


def _less(whole: Forces, n: Array, m: Array, q: Array) -> Forces:
    return Forces(whole.stations, whole.n - n, whole.m - m, whole.q - q)


def on_a_beam(member: Member, basis: Basis, beam: BeamAnalysis, x: float) -> Iterator[Forces]:
    """Every combination, with its live and unlabelled loads taken off one side of `x`."""
    assert beam.combined
    layout, cases = beam.combined.layout, BeamCases(member.spec, beam.combined.layout, basis)
    dead = taken_as_dead(cases.cases)
    moves = [bool(case.loads) and case.kind in ("live", None) and case not in dead for case in cases.cases]
    if not any(moves):
        return
    modulus = code_named(basis.code).corrugated.ELASTIC_MODULUS
    stiffness, weight = stiffness_and_weight(member, layout.stations, modulus)
    solver, loading = Solver(layout.structure(), stiffness), cases.loads(weight)[0]
    factors = factors_of(beam.combined.design) * moves
    before = _shares_before(layout.stations, x)
    start, end = next(span for span in layout.spans if x <= span[1])
    in_span = _shares_before(layout.stations, end) - _shares_before(layout.stations, start)
    sides = [before * in_span, (1 - before) * in_span] + ([before, 1 - before] if len(layout.spans) > 1 else [])
    for side in sides:
        absent = solver.solve(_only(loading, side)).combined(factors)
        yield _less(beam.loaded.forces, absent.n, absent.m, absent.q)


def in_frames(member: Member, basis: Basis, bars: Sequence[Sequence[Forces]], x: float) -> Iterator[tuple[int, Forces]]:
    """The same for live loads, with the number of each of `bars`. What is taken off is of the first order."""
    # Imported late: a member in no frame need not wait for SciPy.
    from design.frames.analysis import analysis_of

    number = -1
    for frame in member.frames:
        analysis = analysis_of(frame, basis)
        model, moves = analysis.model, [case.kind == "live" for case in analysis.cases]
        for index, cut in enumerate(model.bars):
            if cut.bar.key != fold(member.mark):
                continue
            number += 1
            if not any(moves):
                continue
            solver, own = Solver(model.structure(), model.stiffness), cut.intervals
            before = _shares_before(cut.stations, x)
            interval = own.start + min(int(before.sum()), len(before) - 1)
            for span in (span for span in analysis.spans if interval in span.intervals):
                first = np.zeros(len(model.weight))
                first[own] = before
                steps = [step for step in span.line.steps if step.bar in span.bars]
                place = next(place for place, step in enumerate(steps) if step.bar == index)
                for step in steps[place + 1 :] if steps[place].backwards else steps[:place]:
                    first[model.bars[step.bar].intervals] = 1
                in_span = np.isin(np.arange(len(first)), span.intervals)
                sign = -1 if cut.bar.spec.mirrored else 1
                for side in (first * in_span, (1 - first) * in_span):
                    response = solver.solve(_only(analysis.loading, side))
                    absent = response.combined(analysis.factors[analysis.member_rows] * moves)
                    for whole in bars[number]:
                        yield number, _less(whole, absent.n[:, own], sign * absent.m[:, own], sign * absent.q[:, own])
