"""Members that are spliced to each other need webs of one height, or their flanges do not meet."""

from collections.abc import Sequence

import numpy as np

from design.selection.choice import linked
from design.selection.frames.search import FrameSearch
from design.selection.frames.trial import Picks, Units
from orders.joints.joint import SPLICES

_TRIALS = 3


def with_level_splices(search: FrameSearch, picks: Picks, given: Sequence[Picks]) -> Picks:
    """Holds each run of spliced units to one height, and searches again. `search.allowed` stays so narrowed."""
    runs, heights = _spliced(search.units), search.offers.sizes["hw"]

    def is_level(some: Picks) -> bool:
        return all(len({heights[some[unit]] for unit in run}) == 1 for run in runs)

    if is_level(picks) or not search.passes(picks):
        return picks
    allowed, found = search.allowed.copy(), [some for some in given if is_level(some) and search.passes(some)]
    ranked = [search.heights_for(picks, run) for run in runs]

    def hold(run: Sequence[int], height: float) -> None:
        search.allowed[run] &= heights == height

    for trial in range(_TRIALS):
        for run, of_run in zip(runs, ranked, strict=True):
            if of_run:
                hold(run, of_run[min(trial, len(of_run) - 1)])
        level = search.run([search.following(picks)], thorough=False)
        search.allowed[:] = allowed
        if search.passes(level):
            found.append(level)
    found = [some for some in found if allowed[np.arange(len(some)), some].all()]
    picks = min(found, key=search.mass, default=picks)
    for run in runs if is_level(picks) else ():
        hold(run, heights[picks[run[0]]])
    return search.run([picks])


def _spliced(units: Units) -> list[list[int]]:
    """A tapered member's end does not have its profile's height, so it is left free."""
    splices = [
        {
            joint.spec.name
            for member in unit
            for group in member.joints
            for joint in group.joints
            if joint.spec.type in SPLICES
            and any(side.key == member.key for side in joint.sides)
            and not any(group.members[side.key].spec.hw_end_mm for side in joint.sides)
        }
        for unit in units
    ]
    return [list(run) for run in linked(splices) if len(run) > 1]
