"""The rules on a member's forces, loads, supports and braces that span several fields."""

from itertools import pairwise

from gofro.core.errors import Problems
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from orders.schema import MAX_CASES, BeamSpec, MemberSpec, PointLoadSpec

_SHORTEST_SPAN = 100


def beyond_the_end(spec: MemberSpec) -> Text:
    return Text("It lies beyond the end of the member, which is %(length)s mm long.", length=spec.length)


def check_braces(spec: MemberSpec, problems: Problems) -> None:
    for places, spacing in (("braces_mm", "ly_mm"), ("braces_bottom_mm", "ly_bottom_mm")):
        braces = getattr(spec, places)
        if braces is not None and getattr(spec, spacing):
            problems.add(Text("Give either the braces' places or their spacing, not both."), places)
        for index, x in enumerate(braces or ()):
            if x > spec.length:
                problems.add(beyond_the_end(spec), f"{places}[{index}]")


def check_loads(spec: MemberSpec, problems: Problems) -> None:
    for index, forces in enumerate(spec.forces):
        if forces.x_mm and forces.x_mm > spec.length:
            problems.add(beyond_the_end(spec), f"forces[{index}].x_mm")
    if not spec.beam:
        return
    if spec.forces:
        problems.add(Text("Give either forces or beam loads, not both."), "beam")
    if spec.role != "beam":
        problems.add(Text("A column takes forces, not beam loads."), "beam")
    _check_supports(spec, spec.beam, problems)
    _check_cases(spec.beam, problems)
    for index, load in enumerate(spec.beam.loads):
        if isinstance(load, PointLoadSpec):
            if load.x_mm > spec.length:
                problems.add(beyond_the_end(spec), f"beam.loads[{index}].x_mm")
        elif not (load.from_mm or 0) < (spec.length if load.to_mm is None else load.to_mm) <= spec.length:
            problems.add(Text("It must end after it starts, and within the member."), f"beam.loads[{index}]")


def _check_supports(spec: MemberSpec, beam: BeamSpec, problems: Problems) -> None:
    start, end = beam.end_moments_knm or (0, 0)
    if (start and beam.supports != "simple") or (end and beam.supports == "fixed"):
        problems.add(Text("A fixed end takes its moment from the analysis."), "beam.end_moments_knm")
    if beam.supports_mm is None:
        return
    places = sorted(beam.supports_mm)
    if beam.supports != "simple":
        problems.add(Text("Give either supports or supports_mm, not both."), "beam.supports_mm")
    elif len(places) < 2:
        problems.add(Text("It is a mechanism: a beam needs two pinned supports."), "beam.supports_mm")
    elif places[-1] > spec.length:
        problems.add(beyond_the_end(spec), "beam.supports_mm")
    elif any(second - first < _SHORTEST_SPAN for first, second in pairwise(places)):
        problems.add(Text("Supports are at least 100 mm apart. Lengths are in millimetres."), "beam.supports_mm")


def _check_cases(beam: BeamSpec, problems: Problems) -> None:
    traits: dict[tuple[str, str], tuple[str, float | None]] = {}
    for index, load in enumerate(beam.loads):
        place, own = f"beam.loads[{index}]", (fold(load.group), load.psi_0)
        if load.case is None:
            if load.group or load.psi_0 is not None:
                problems.add(Text("A load with a group or ψ0 needs a case."), place)
        elif load.case == "dead" and load.group:
            problems.add(Text("Dead loads always act, so they take no group."), place)
        elif traits.setdefault((load.case, fold(load.name)), own) != own:
            problems.add(Text("Loads of one case and name take one group and one ψ0. Name them apart."), place)
    if len(traits) > MAX_CASES:
        problems.add(Text("There are more than %(limit)s load cases.", limit=MAX_CASES), "beam.loads")
