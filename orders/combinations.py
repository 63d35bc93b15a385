"""Load cases, and the combinations that a code forms of them.

The factors are those of СП 20.13330.2016, sections 6 and 7, and of EN 1990, tables A1.1 and A1.2(B).
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, permutations, product

from catalog.codes import CODES, Basis
from gofro.core.errors import InputError
from gofro.core.i18n import Joined, Text
from orders.kinds import CaseKind, CombinationRule

MAX_COMBINATIONS = 2000

_OWN_WEIGHT_FACTOR = {False: 1.05, True: 1.35}
_RELIEVING_FACTOR = {False: 0.9, True: 1.0}
_OTHER_LONG = 0.95
_SECOND_SHORT = 0.9
_OTHER_SHORT = 0.7
# Snow is for a site up to 1000 m. The values for long and live loads are assumptions.
EN_PSI_0 = {"long": 1.0, "live": 0.7, "snow": 0.5, "wind": 0.6}
_EN_XI = 0.85

Shares = dict[int, float]
Patterns = Mapping[object, Sequence[Sequence[int]]]


@dataclass(frozen=True)
class LoadCase:
    """Service loads with one factor. Cases of one `action` are parts of one load, and take one ψ."""

    name: Text | str
    kind: CaseKind
    gamma_f: float
    group: str = ""
    psi_0: float | None = None
    action: object = None


@dataclass(frozen=True)
class Combination:
    """`factors` has a number for each case, in their order; it is 0 for one that is absent."""

    name: Text | str
    factors: tuple[float, ...]


@dataclass(frozen=True)
class _Action:
    """A variable load. Each of its `placings` lists the cases that then act."""

    kind: CaseKind
    group: str
    psi_0: float
    placings: Sequence[Sequence[int]]

    def excludes(self, other: "_Action") -> bool:
        same_climate = self.kind == other.kind and self.kind in ("snow", "wind")
        return same_climate or bool(self.group and self.group == other.group)


def is_eurocode(basis: Basis) -> bool:
    return CODES[basis.code].uses_yield_strength


def own_weight_factor(basis: Basis) -> float:
    return _OWN_WEIGHT_FACTOR[is_eurocode(basis)]


def relieving_factor(gamma_f: float, basis: Basis) -> float:
    """Of a dead load, where less of it is worse."""
    return min(gamma_f, _RELIEVING_FACTOR[is_eurocode(basis)])


def named(cases: Sequence[LoadCase], factors: Sequence[float]) -> Combination:
    """Named by its sum: 1.05·steel + 1.4·snow."""
    terms = [
        Text("%(factor)s·%(case)s", factor=float(factor), case=case.name)
        for case, factor in zip(cases, factors, strict=True)
        if factor
    ]
    return Combination(Joined(" + ", *terms) if terms else Text("No load"), tuple(factors))


def combine(
    cases: Sequence[LoadCase],
    basis: Basis,
    *,
    service: bool = False,
    rule: CombinationRule = "6.10",
    patterns: Patterns | None = None,
) -> list[Combination]:
    """Each variable load leads in turn and any may be absent; the dead ones are all high, or all low.

    `patterns` lists, by action, the sets of its cases that may act; without it they act together.
    """
    actions = _actions(cases, patterns or {})
    every = _factors(cases, actions, basis, service, rule)
    distinct = list(islice(_without_repeats(every), MAX_COMBINATIONS + 1))
    check_count(len(distinct))
    return [named(cases, factors) for factors in distinct]


def check_count(count: int) -> None:
    if count > MAX_COMBINATIONS:
        cause = Text(
            "The cases make more than %(limit)s combinations. "
            "Join cases that always act together, and give one group to those that never do.",
            limit=MAX_COMBINATIONS,
        )
        raise InputError(cause)


def _without_repeats(every: Iterator[tuple[float, ...]]) -> Iterator[tuple[float, ...]]:
    seen = set()
    for factors in every:
        if any(factors) and factors not in seen:
            seen.add(factors)
            yield factors


def _actions(cases: Sequence[LoadCase], patterns: Patterns) -> list[_Action]:
    parts: dict[object, list[int]] = {}
    for index, case in enumerate(cases):
        if case.kind != "dead":
            parts.setdefault(index if case.action is None else case.action, []).append(index)
    actions = []
    for key, indexes in parts.items():
        case = cases[indexes[0]]
        psi_0 = EN_PSI_0[case.kind] if case.psi_0 is None else case.psi_0
        actions.append(_Action(case.kind, case.group, psi_0, patterns.get(key, [indexes])))
    return actions


def _companies(actions: Sequence[_Action], chosen: tuple[_Action, ...] = ()) -> Iterator[tuple[_Action, ...]]:
    """Every set of actions that can meet, the empty one first."""
    yield chosen
    for index, action in enumerate(actions):
        if not any(action.excludes(other) for other in chosen):
            yield from _companies(actions[index + 1 :], (*chosen, action))


def _snip_shares(company: Sequence[_Action]) -> Iterator[tuple[float, Shares]]:
    long = [index for index, action in enumerate(company) if action.kind == "long"]
    short = [index for index, action in enumerate(company) if action.kind != "long"]
    for first_long in permutations(long, min(1, len(long))):
        for first_short in permutations(short, min(2, len(short))):
            shares = dict.fromkeys(long, _OTHER_LONG) | dict.fromkeys(short, _OTHER_SHORT)
            shares |= dict.fromkeys(first_long, 1.0)
            shares |= dict(zip(first_short, (1.0, _SECOND_SHORT), strict=False))
            yield 1.0, shares


def _en_shares(company: Sequence[_Action], two_expressions: bool) -> Iterator[tuple[float, Shares]]:
    accompanying = {index: action.psi_0 for index, action in enumerate(company)}
    if two_expressions or not company:
        yield 1.0, accompanying
    for leading in accompanying:
        yield _EN_XI if two_expressions else 1.0, {**accompanying, leading: 1.0}


def _factors(
    cases: Sequence[LoadCase], actions: Sequence[_Action], basis: Basis, service: bool, rule: CombinationRule
) -> Iterator[tuple[float, ...]]:
    high = [1.0 if service else case.gamma_f for case in cases]
    low = [1.0 if service else relieving_factor(case.gamma_f, basis) for case in cases]
    dead = [index for index, case in enumerate(cases) if case.kind == "dead"]
    for relieving in (False, True):
        for company in _companies(actions):
            if is_eurocode(basis):
                orderings = _en_shares(company, rule == "6.10ab" and not service)
            else:
                orderings = _snip_shares(company)
            for dead_share, shares in orderings:
                for placings in product(*(action.placings for action in company)):
                    factors = [0.0] * len(cases)
                    for index in dead:
                        factors[index] = low[index] if relieving else max(dead_share * high[index], low[index])
                    for place, indexes in enumerate(placings):
                        for index in indexes:
                            factors[index] = shares[place] * high[index]
                    yield tuple(round(factor, 10) for factor in factors)
