"""A member's given forces as rows to be checked: those that make diagrams, and those that stand alone."""

from dataclasses import dataclass, field, replace

import numpy as np

from design.analysis.given import Diagram, loaded_by, may_be_a_cantilever, sort_rows, stations_for
from design.analysis.loaded import Loaded
from design.checks import Gap
from design.engine.rows import Rows, rows_of
from gofro.core.i18n import Joined, Text
from orders.member import Member
from orders.schema import CombinationSpec

_MOST_LISTED = 6


@dataclass
class GivenRows:
    lone: Rows | None = None
    loaded: list[Loaded] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    assumptions: list[Text] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)


def given_rows(member: Member, code: str, elastic_modulus: float) -> GivenRows:
    given, found = sort_rows(member), GivenRows()
    # An effective length beyond the member's own is for supports that no diagram shows.
    has_own_supports = max(member.ly_top, member.ly_bottom) <= member.length
    whole = [diagram for diagram in given.diagrams if has_own_supports and diagram.covers(member.length)]
    partial = [diagram for diagram in given.diagrams if not (has_own_supports and diagram.covers(member.length))]
    found.loaded = list(loaded_by(member, whole, elastic_modulus))
    # Of two rows at a diagram's very end, the outer one bounds no stretch, and stands alone.
    on_diagrams = {id(row) for diagram in whole for gap in diagram.gaps for row in (gap.start, gap.end)}
    in_whole = {number for number, row in enumerate(member.spec.forces) if id(row) in on_diagrams}
    lone = [
        row if row.name or not in_whole else row.model_copy(update={"name": str(number + 1)})
        for number, row in enumerate(member.spec.forces)
        if number not in in_whole
    ]
    lone += [row for diagram in partial for row in _rows_between(member, diagram)]
    if lone:
        found.lone = rows_of(replace(member, spec=member.spec.model_copy(update={"forces": lone})), code, None)
    _remark(found, member, given.diagrams, whole)
    found.gaps = _unchecked_sections(member, lone)
    short = [diagram.name for diagram in partial if not diagram.covers(member.length)]
    if given.disagreeing:
        names = Joined("; ", *given.disagreeing[:_MOST_LISTED])
        text = Text("The member between these rows, whose M and Q fit no diagram: %(names)s.", names=names)
        found.gaps.append(Gap(text, assumed=True))
    if short:
        text = Text(
            "The member beyond the first and the last of these rows: %(names)s.",
            names=Joined("; ", *short[:_MOST_LISTED]),
        )
        found.gaps.append(Gap(text, assumed=True))
    return found


def _rows_between(member: Member, diagram: Diagram) -> list[CombinationSpec]:
    stations = stations_for(member, [diagram])
    stations = stations[(stations >= diagram.gaps[0].places[0]) & (stations <= diagram.gaps[-1].places[1])]
    x = np.column_stack([stations[:-1], stations[1:]])
    name = member.spec.forces[diagram.rows[0]].name or "1"
    return [
        CombinationSpec.model_construct(
            name=name, x_mm=place, n_kn=n / 1e3, mx_knm=m / 1e6, my_knm=my / 1e6, q_kn=q / 1e3
        )
        for side in (0, 1)
        for place, (n, m, my, q) in zip(
            x.ravel().tolist(), diagram.between(side, x).reshape(4, -1).T.tolist(), strict=True
        )
    ]


def _remark(found: GivenRows, member: Member, diagrams: list[Diagram], whole: list[Diagram]) -> None:
    if not diagrams:
        return
    found.assumptions.append(
        Text("Between given rows, the forces are the most that their M and Q allow, with the loads on the top flange.")
    )
    if whole:
        found.assumptions.append(Text("Both flanges are taken as held sideways at both ends of the member."))
    if any(may_be_a_cantilever(member, diagram) is not None for diagram in whole):
        found.assumptions.append(
            Text("The moment dies away at an end that has no node, so the member is also checked as a cantilever.")
        )
    places = sorted({round(x, -1) for diagram in diagrams for x in diagram.further_rows()})
    if places:
        listed = ", ".join(f"{x:.0f}" for x in places[:_MOST_LISTED]) + (", …" if len(places) > _MOST_LISTED else "")
        found.warnings.append(
            Text("A further row of forces would tighten the moments near %(places)s mm.", places=listed)
        )


def _unchecked_sections(member: Member, lone: list[CombinationSpec]) -> list[Gap]:
    """A row that has a place and is in no diagram says nothing of a weaker section elsewhere."""
    spec = member.spec
    if not lone or any(row.x_mm is None for row in lone):
        return []
    places = {row.x_mm for row in lone}
    changes = {change.x_mm for change in spec.flange_changes}
    changes |= {x for cover in spec.web_covers for x in (cover.from_mm, cover.to_mm)} - {0, member.length}
    gaps = [
        Gap(Text("The change of section at %(x)s mm: no forces are given there.", x=float(x)))
        for x in sorted(changes - places)
    ]
    if member.taper:
        gaps.append(Gap(Text("The tapered web between the places at which forces are given."), assumed=True))
    return gaps
