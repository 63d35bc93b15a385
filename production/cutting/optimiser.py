"""One-dimensional cutting stock: column generation, then an integer plan over the patterns found, with HiGHS."""

import math
import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import highspy
import numpy as np

_REMNANT_COST = 0.01  # of its length: nearly free, but not to be cut for nothing
_PATTERNS_A_ROUND = 120


class Stock(NamedTuple):
    """With some `at_hand`, remnants; with None, a length that can be bought."""

    length: int
    at_hand: int | None = None

    @property
    def cost(self) -> float:
        return self.length * (1 if self.at_hand is None else _REMNANT_COST)


class Bar(NamedTuple):
    stock: Stock
    cuts: tuple[int, ...]


@dataclass(frozen=True)
class Plan:
    """No plan can cost less than `lower_bound`, which is in mm of bought stock."""

    bars: list[Bar]
    lower_bound: float


def _cost(bars: Sequence[Bar]) -> float:
    return sum(bar.stock.cost for bar in bars)


def first_fit_decreasing(demand: Mapping[int, int], stocks: Sequence[Stock], kerf: int) -> list[Bar]:
    """Remnants first. Each bought bar is then swapped for the shortest that holds its cuts."""
    bought = sorted(stock for stock in stocks if stock.at_hand is None)
    opened = sorted(stock for stock in stocks for _ in range(stock.at_hand or 0))
    cuts: list[list[int]] = [[] for _ in opened]
    room = np.full(len(opened) + sum(demand.values()), bought[-1].length + kerf)
    room[: len(opened)] = [stock.length + kerf for stock in opened]
    for length in sorted(Counter(demand).elements(), reverse=True):
        index = int(np.argmax(room[: len(cuts) + 1] >= length + kerf))
        if index == len(cuts):
            cuts.append([])
        cuts[index].append(length)
        room[index] -= length + kerf
    return [
        Bar(
            opened[index]
            if index < len(opened)
            else next(s for s in bought if sum(own) + kerf * (len(own) - 1) <= s.length),
            tuple(own),
        )
        for index, own in enumerate(cuts)
        if own
    ]


def _new_solver() -> highspy.Highs:
    solver = highspy.Highs()
    for option, value in (("output_flag", False), ("threads", 1), ("mip_rel_gap", 1e-3)):
        solver.setOptionValue(option, value)
    return solver


class _Master:
    """Chooses how often to cut each known pattern. Costs are in lengths of the longest stock."""

    def __init__(self, demand: Mapping[int, int], stocks: Sequence[Stock], kerf: int) -> None:
        self.demand, self.stocks, self.kerf = demand, stocks, kerf
        self.lengths = sorted(demand)
        self.unit = max(stock.length for stock in stocks)
        self.patterns: dict[Bar, None] = {}
        keys: list[int | Stock] = [*self.lengths, *(s for s in stocks if s.at_hand is not None)]
        self._row: dict[object, int] = {key: row for row, key in enumerate(keys)}
        self.solver = _new_solver()
        for key in keys:
            least, most = (
                (-highspy.kHighsInf, key.at_hand or 0) if isinstance(key, Stock) else (demand[key], highspy.kHighsInf)
            )
            self.solver.addRow(least, most, 0, np.array([], dtype=np.int32), np.array([]))

    def add(self, bar: Bar) -> bool:
        if bar in self.patterns:
            return False
        self.patterns[bar] = None
        counts = Counter(self._row[key] for key in (*bar.cuts, *[bar.stock] * (bar.stock.at_hand is not None)))
        rows, values = np.array(list(counts), dtype=np.int32), np.array(list(counts.values()), dtype=float)
        self.solver.addCol(bar.stock.cost / self.unit, 0, highspy.kHighsInf, len(rows), rows, values)
        return True

    def solve(self, deadline: float) -> bool:
        # HiGHS counts its limit from the first run.
        self.solver.setOptionValue("time_limit", self.solver.getRunTime() + max(deadline - time.monotonic(), 0.01))
        self.solver.run()
        return bool(self.solver.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def require_whole_bars(self) -> None:
        """In a new solver, whose clock starts at zero: an integer solve does not count the earlier runs."""
        model, self.solver = self.solver.getLp(), _new_solver()
        model.integrality_ = [highspy.HighsVarType.kInteger] * len(self.patterns)
        self.solver.passModel(model)

    def improve(self) -> tuple[bool, float]:
        """Adds the patterns that pay at the present prices. Gives whether there were any, and a lower bound."""
        duals = np.array(self.solver.getSolution().row_dual)
        prices = np.maximum(duals[: len(self.lengths)], 0)
        best, last = _best_fills(self.lengths, prices, self.unit + self.kerf, self.kerf)
        added = False
        for stock in self.stocks:
            cost = stock.cost / self.unit - (duals[self._row[stock]] if stock.at_hand is not None else 0)
            for cuts in self._paying(best, last, prices, stock.length + self.kerf, cost):
                added |= self.add(Bar(stock, cuts))
        # Farley's bound: the prices, scaled down until no bought pattern pays, less what remnants could hold.
        scale = 1 / max(1, *(best[s.length + self.kerf] * self.unit / s.cost for s in self.stocks if s.at_hand is None))
        from_remnants = sum(
            s.at_hand * max(0, scale * best[s.length + self.kerf] - s.cost / self.unit)
            for s in self.stocks
            if s.at_hand
        )
        return added, float(
            scale * prices @ [self.demand[length] for length in self.lengths] - from_remnants
        ) * self.unit

    def _paying(
        self, best: np.ndarray, last: np.ndarray, prices: np.ndarray, room: int, cost: float
    ) -> Iterator[tuple[int, ...]]:
        left = room - np.array(self.lengths) - self.kerf
        worth = np.where(left >= 0, prices + best[np.maximum(left, 0)], 0)
        for item in np.argsort(-worth)[:_PATTERNS_A_ROUND].tolist():
            if worth[item] > cost + 1e-7:
                cuts, free = [self.lengths[item]], int(left[item])
                while last[free] >= 0:
                    cuts.append(self.lengths[last[free]])
                    free -= cuts[-1] + self.kerf
                yield tuple(sorted(cuts, reverse=True))

    def completed(self, times: Sequence[float]) -> list[Bar]:
        """Whole patterns, with no cut that is not needed, and first-fit-decreasing for the rest."""
        left, used, bars = Counter(self.demand), Counter[Stock](), []
        for pattern, count in zip(self.patterns, times, strict=False):
            for _ in range(math.floor(count + 1e-6)):
                if cuts := Counter(pattern.cuts) & left:
                    left -= cuts
                    used[pattern.stock] += 1
                    bars.append(Bar(pattern.stock, tuple(sorted(cuts.elements(), reverse=True))))
        spare = {s._replace(at_hand=s.at_hand - used[s]) if s.at_hand else s: s for s in self.stocks}
        return bars + [Bar(spare[bar.stock], bar.cuts) for bar in first_fit_decreasing(left, list(spare), self.kerf)]


def _best_fills(lengths: Sequence[int], prices: np.ndarray, room: int, kerf: int) -> tuple[np.ndarray, np.ndarray]:
    """The unbounded knapsack for every room up to `room`: its worth, and the last item that went in."""
    best, last, dearest = np.zeros(room + 1), np.full(room + 1, -1), 0.0
    for item, (length, price) in enumerate(zip(lengths, prices.tolist(), strict=True)):
        size = length + kerf
        if price > dearest + 1e-12:  # else a shorter item is worth as much
            dearest = price
            for start in range(size, room + 1, size):
                end = min(start + size, room + 1)
                with_it = best[start - size : end - size] + price
                better = with_it > best[start:end]
                best[start:end][better], last[start:end][better] = with_it[better], item
    return best, last


def optimise(demand: Mapping[int, int], stocks: Sequence[Stock], kerf: int, seconds: float) -> Plan:
    """Never worse than first-fit-decreasing; when time is up, the best plan so far. Each length must fit a stock."""
    start = time.monotonic()
    best, bound = first_fit_decreasing(demand, stocks, kerf), 0.0
    master = _Master(demand, stocks, kerf)
    for bar in best:
        master.add(bar)
    fractional: list[float] = []
    improving = True
    while improving and master.solve(start + 0.7 * seconds):
        fractional = list(master.solver.getSolution().col_value)
        improving, new_bound = master.improve()
        bound = max(bound, new_bound)
        improving &= time.monotonic() < start + 0.7 * seconds
    best = min(best, master.completed(fractional), key=_cost)
    step = min(stock.cost for stock in stocks) if len(stocks) == 1 else 1
    if _cost(best) >= bound + step - 1e-6 and time.monotonic() < start + seconds:
        master.require_whole_bars()
        master.solve(start + seconds)
        if master.solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
            best = min(best, master.completed(master.solver.getSolution().col_value), key=_cost)
    return Plan(best, min(bound, _cost(best)))
