"""2,000 flanges against first-fit-decreasing and the LP bound: python -m benchmarks.cutting_plan"""

import math
import random
import time
from collections import Counter

from production.cutting.optimiser import Stock, first_fit_decreasing, optimise

BAR, KERF, SECONDS = Stock(12_000), 3, 10


def flanges(marks: int, shortest: int, longest: int) -> Counter[int]:
    chance = random.Random(marks)
    lengths = [chance.randrange(shortest, longest + 1, 10) for _ in range(marks)]
    return Counter(chance.choices(lengths, k=1000) * 2)


def main() -> None:
    print(
        "| Lengths | Range, mm | First-fit-decreasing | Gofro | LP bound | Over the bound | Seconds |\n"
        + "|---" * 7
        + "|"
    )
    for marks, shortest, longest in ((20, 2000, 12_000), (60, 2000, 7000), (200, 1500, 12_000), (400, 2500, 5500)):
        demand, start = flanges(marks, shortest, longest), time.perf_counter()
        plan = optimise(demand, [BAR], KERF, SECONDS)
        seconds, bound = time.perf_counter() - start, plan.lower_bound / BAR.length
        bars, baseline = len(plan.bars), len(first_fit_decreasing(demand, [BAR], KERF))
        assert math.ceil(bound - 1e-6) <= bars <= baseline
        print(
            f"| {len(demand)} | {shortest}–{longest} | {baseline} | {bars} | "
            f"{bound:.1f} | {bars / bound - 1:.2%} | {seconds:.1f} |"
        )


if __name__ == "__main__":
    main()
