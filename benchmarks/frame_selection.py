"""Selection in portals against an exhaustive search: OPENBLAS_NUM_THREADS=1 python -m benchmarks.frame_selection"""

import time
from collections.abc import Sequence
from itertools import product

from benchmarks.frames import portal
from catalog.profiles import Profile
from catalog.steels import SteelBook
from design.checking import check_members
from design.frames.analysis import FrameAnalysis
from design.selection import select_profiles
from design.selection.screen import candidates
from orders.member import Order, bare, standing_together
from orders.order_file import order_from_data

PORTALS = ((12_000, 5000, 9, "pinned"), (15_000, 6000, 7, "fixed"), (18_000, 6000, 9, "pinned"))


def mass(order: Order, profiles: Sequence[Profile]) -> float:
    pairs = zip(order.members, profiles, strict=True)
    return sum(profile.mass_kg_m * member.length * member.quantity for member, profile in pairs) / 1000


def passes(order: Order, profiles: Sequence[Profile]) -> bool:
    """Under `snip`, in С245. A set whose flanges yield under the moment alone is spared the whole check."""
    pairs = list(zip(order.members, profiles, strict=True))
    frame = order.frames[0].with_members([bare(member).with_profile(p) for member, p in pairs])
    analysis = FrameAnalysis(frame, order.basis)
    moments = abs(analysis.first_order.m)
    if any(moments[:, cut.intervals].max() > 240 * cut.member.section.geometry.wx for cut in analysis.model.bars):
        return False
    members = standing_together([member.with_profile(profile) for member, profile in pairs])
    return all(check_members([member], order.basis)[0].checks_passed for member in members)


def exhaustive(order: Order, up_to_kg: float) -> tuple[float, int]:
    """The mass of the lightest set that passes, and how many were tried."""
    sets = (one for one in product(candidates(False), repeat=len(order.members)) if mass(order, one) <= up_to_kg)
    ordered = enumerate(sorted(sets, key=lambda one: mass(order, one)), start=1)
    return next((mass(order, one), tried) for tried, one in ordered if passes(order, one))


def main() -> None:
    for span, height, snow, base in PORTALS:
        order = order_from_data(portal(span, height, snow, base), SteelBook())
        start = time.process_time()
        chosen = [choice.profile for choice in select_profiles(order.members, order.basis) if choice.profile]
        seconds, found = time.process_time() - start, mass(order, chosen)
        least, tried = exhaustive(order, found)
        ratio = (time.process_time() - start - seconds) / seconds
        print(f"{span / 1000:g} m, {base}: {found:.0f} kg in {seconds:.2f} s, {found / least - 1:.1%} over", end=" ")
        print(f"the lightest, which took {tried} sets and {ratio:.0f} times as long", flush=True)


if __name__ == "__main__":
    main()
