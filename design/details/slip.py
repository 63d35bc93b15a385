"""What bolts that slip in their holes add to a beam's deflection."""

from collections.abc import Sequence

import numpy as np

from design.analysis.limits import deflection_check
from design.analysis.structure import Array
from design.beams.analysis import BeamAnalysis, worst_deflection
from design.beams.solver import Layout
from design.checks import Check
from gofro.core.formula import Floats, given, let
from gofro.core.i18n import Joined, Text
from orders.member import Member


def sag_from_slip(layout: Layout, kinks: Sequence[tuple[float, float]]) -> Array:
    """At the stations, for kinks given by place and angle. Each is taken to turn the worse way."""
    return sum((angle * _per_radian(layout, place) for place, angle in kinks), np.zeros(len(layout.stations)))


def _per_radian(layout: Layout, place: float) -> Array:
    x, sag = layout.stations, np.zeros(len(layout.stations))
    first, last = layout.supports[0], layout.supports[-1]
    if place >= last and (place > last or last < x[-1]):
        return np.maximum(x - place, 0)
    if place < first:
        return np.maximum(place - x, 0)
    start, end = next(span for span in layout.spans if span[0] >= first and place <= span[1])
    length, inside = end - start, (x >= start) & (x <= end)
    sag[inside] = np.minimum((x - start) * (end - place), (end - x) * (place - start))[inside] / length
    if layout.fixed or len(layout.supports) > 2:
        # Where the span is held against turning, slip near a support lets it sag as well.
        sag[inside] = np.maximum(sag, (x - start) * (end - x) / length)[inside]
    if start == first:
        sag += np.maximum(start - x, 0) * (end - place) / length
    if end == last:
        sag += np.maximum(x - end, 0) * (place - start) / length
    return sag


def deflection_with_slip(member: Member, beam: BeamAnalysis, slip: Array) -> Check:
    """The camber that the order gives takes slip up, and no other part of a downward deflection."""
    assert beam.combined
    deflections = beam.combined.deflections
    left = max(1 - member.spec.camber_mm / slip.max(), 0)
    added = np.where(deflections < 0, slip, slip * left)
    row, station, limit = worst_deflection(member.spec, beam.combined.layout, abs(deflections) + added)
    elastic, slipped = abs(float(deflections[row, station])), float(added[row, station])

    def working() -> Floats:
        under_load = let("f_e", given("Δ", elastic, "mm"), "mm", Text("Under service loads"))
        title = Text("From slip in the holes, less the camber")
        return let("f", under_load + let("f_s", given("Δ_s", slipped, "mm"), "mm", title), "mm")

    where = Joined(", ", beam.combined.service[row].name, Text("x = %(x)s mm", x=round(beam.stations[station])))
    return deflection_check(elastic + slipped, limit, where, working)
