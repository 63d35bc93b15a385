"""What is shown of a member's analysis: elevation, loads, combinations, diagrams and critical factor."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from design.beams.analysis import deflection_limits
from design.beams.cases import OWN_WEIGHT, BeamCase, Load
from design.beams.diagrams import beam_diagrams, case_picture, whole_cases
from design.frames.analysis import FrameAnalysis
from design.pictures.bands import bands, member_envelopes
from design.report.blocks import Picture, Pictures, Remarks, Table, listed, number
from design.report.content import force_rows
from design.report.elevation import bars_of, elevation_picture
from design.report.legend import Legend, critical_text
from design.report.like_details import like_details, remarks_once
from design.report.load_words import case_kind_text, spread_text
from design.results import Check, MemberResult
from gofro.core.i18n import Text, local_number, tr
from orders.kinds import LOAD_LEVELS
from orders.schema import NodeSpec, PointLoadSpec

_MOST_CASES_DRAWN = 12
_CRITICAL_FACTOR = Text("Critical factor")


class Critical(NamedTuple):
    """Out of the web's plane. `moment` is that combination's greatest, in kN·m."""

    factor: float
    moment: float
    combination: Text | str


class MemberContent:
    def __init__(self, result: MemberResult) -> None:
        self.result, self.member = result, result.member
        self.combined = result.beam.combined if result.beam else None
        self.groups = like_details(result)
        self._features = {
            key: (feature, len(group.designs)) for group in self.groups for key, feature in group.features.items()
        }
        self.legend = Legend()
        if self.combined:
            self.legend = Legend(self.combined.design, self.combined.service)
        elif result.frames and all(_combine_alike(result.frames[0], other) for other in result.frames[1:]):
            self.legend = Legend(result.frames[0].combinations, result.frames[0].service_combinations)

    @cached_property
    def own_checks(self) -> list[Check]:
        """All that are not an opening's or a node's."""
        of_details = {id(check) for sized in self.result.details for check in sized.checks}
        return [check for check in self.result.checks if id(check) not in of_details]

    def where(self, check: Check) -> str:
        feature, count = self._features.get(id(check), (None, 0))
        text = self.legend.where(check)
        # Forces with no name are numbered: a node's own, and also the member's rows at its place.
        may_be_a_row = any(row.x_mm is not None and not row.name for row in self.member.spec.forces)
        own = feature.own_forces if isinstance(feature, NodeSpec) and not may_be_a_row else []
        if text == "1" and [forces.name for forces in own] == [""]:
            text = tr("given forces")
        return f"{text}, {tr('x = %(x)s mm', x=float(feature.x_mm))}" if feature and count > 1 else text

    def elevation(self) -> Pictures:
        spec, notes = self.member.spec, [tr("Dimensions are in mm.")]
        bars = [
            tr("%(frame)s, bar %(bar)s", frame=analysis.spec.name, bar=cut.bar.spec.id)
            for analysis, cut in bars_of(self.result)
        ]
        if spec.braces_mm or spec.braces_bottom_mm or bars:
            notes.append(tr("A cross marks where a flange is held sideways."))
        spacings = (tr("top flange"), spec.ly_mm), (tr("bottom flange"), spec.ly_bottom_mm)
        notes += [
            tr("The %(flange)s is braced at most %(spacing)s mm apart.", flange=flange, spacing=float(spacing))
            for flange, spacing in spacings
            if self.result.loaded and spacing and spacing < self.member.length
        ]
        if any(len(group.designs) > 1 for group in self.groups):
            notes.append(tr("Like nodes and openings share a number."))
        if bars:
            notes.append(tr("It stands as: %(bars)s.", bars="; ".join(bars)))
        if len(bars) > 1:
            notes.append(tr("The frame's nodes are shown for the first."))
        return Pictures("", [Picture("", elevation_picture(self.result, self.groups))], " ".join(notes))

    def loads(self) -> Table | None:
        if not self.combined:
            return None
        rows = []
        for case in whole_cases(self.combined.cases):
            group, psi_0 = next(((load.spec.group, load.spec.psi_0) for load in case.loads), ("", None))
            kind = case_kind_text(case.kind, group, psi_0) if case.kind else "—"
            if case.span is not None:
                kind += f", {tr('span by span')}"
            if lines := list(self._load_lines(case)):
                rows.append([str(case.name), kind, local_number(case.gamma_f), "\n".join(lines)])
        headings = [tr("Load case"), tr("Kind of load"), "γf", tr("Service loads")]
        return Table(tr("Load cases"), headings, rows, (2,), (3,), tr("Loads are positive downwards."))

    def _load_lines(self, case: BeamCase) -> Iterator[str]:
        beam, spec = self.result.beam, self.member.spec.beam
        assert beam
        assert spec
        if case.name == OWN_WEIGHT:
            weight = tr("%(load)s kN/m", load=local_number(beam.self_weight, 2))
            yield weight if self.member.uniform else tr("by the section, up to %(load)s", load=weight)
        elif not case.loads:
            if spec.n_kn:
                yield tr("N = %(force)s kN, a design value", force=number(spec.n_kn, 2))
            if spec.end_moments_knm and any(spec.end_moments_knm):
                yield tr("End moments %(moments)s kN·m, design values", moments=listed(spec.end_moments_knm))
        points: dict[tuple[float, str], list[float]] = {}
        for load in case.loads:
            if isinstance(load.spec, PointLoadSpec):
                points.setdefault((round(load.spec.kn, 3), _placing(load)), []).append(load.start)
            else:
                end = load.end if load.start or load.end < self.member.length else None
                yield f"{spread_text(*load.sizes, load.start, end)}, {_placing(load)}"
        for (size, placing), places in points.items():
            yield f"{tr('%(load)s kN at %(x)s mm', load=float(size), x=listed(places))}, {placing}"

    def load_pictures(self) -> Pictures | None:
        cases = [case for case in whole_cases(self.combined.cases) if case.loads] if self.combined else []
        if not (self.combined and cases):
            return None
        pictures = [Picture("", case_picture(self.combined.layout, [case])) for case in cases[:_MOST_CASES_DRAWN]]
        note = tr("The other cases are in the table.") if len(cases) > len(pictures) else ""
        return Pictures(tr("Loads by case"), pictures, note)

    def given_forces(self) -> Table | None:
        if not (rows := force_rows(self.member)):
            return None
        return Table(tr("Given design forces"), rows[0], rows[1:], range(1, len(rows[0])), ())

    def combinations(self, *, whole: bool) -> Table | None:
        """Make it last. A frame's member lists only those that it names, since its frame lists the rest."""
        if self.combined:
            factors = {str(_CRITICAL_FACTOR): self.combined.loaded.buckling.factor.tolist()}
            return self.legend.table([case.name for case in self.combined.cases], whole=whole, factors=factors)
        if self.legend.design:
            return self.legend.cited_table([case.name for case in self.result.frames[0].cases])
        return None

    def diagrams(self) -> Pictures | None:
        result, note = self.result, tr("Moments are drawn on the side in tension.")
        if result.beam:
            picture = beam_diagrams(result.beam)
            note += " " + tr("The deflection f is under the service combinations.")
        elif result.loaded:
            bars = bars_of(result)
            picture = bands(member_envelopes(result.loaded), bars[0][1].node_places if bars else ())
            if not bars:
                note += " " + tr("Between the given rows, they are the most that the rows allow. Q has no known sign.")
        else:
            return None
        return Pictures(tr("Envelopes of the design forces"), [Picture("", picture)], note)

    def reactions(self) -> Table | None:
        if not self.combined:
            return None
        loaded, rows = self.combined.loaded, []
        for x, forces in loaded.reactions.items():
            row = [local_number(x)]
            for index in (int(forces.argmax()), int(forces.argmin())):
                row += [number(forces[index] / 1e3), self.legend.short(loaded.names[index])]
            rows.append(row)
        headings = [tr("x, mm"), tr("Greatest, kN"), tr("Combination"), tr("Least, kN"), tr("Combination")]
        lifts = any(forces.min() < -50 for forces in loaded.reactions.values())
        note = tr("A negative reaction is uplift: the support must hold the beam down.") if lifts else ""
        return Table(tr("Design reactions"), headings, rows, (), (), note)

    @cached_property
    def critical(self) -> Critical | None:
        if not self.result.loaded:
            return None
        loaded = min(self.result.loaded, key=lambda one: one.buckling.factor.min())
        row = int(loaded.buckling.factor.argmin())
        moment = max(abs(float(extreme[row])) for extreme in loaded.forces.moment_range()) / 1e6
        factor = float(loaded.buckling.factor[row])
        return Critical(factor, moment, loaded.names[row]) if factor < float("inf") else None

    def buckling(self) -> Table | None:
        if not self.critical:
            return None
        factor, moment, combination = self.critical
        moments = (number(size) if moment else "—" for size in (moment, factor * moment))
        headings = [tr("Combination"), str(_CRITICAL_FACTOR), tr("Greatest M, kN·m"), tr("Mcr, kN·m")]
        note = tr(
            "The least factor on a combination's forces at which the member buckles elastically out of the web's "
            "plane. Mcr is that factor times the greatest M."
        )
        if self.result.frames:
            note += " " + tr("It is computed for the whole rafter or column.")
        row = [self.legend.short(combination), critical_text(factor), *moments]
        return Table(tr("Lateral-torsional buckling"), headings, [row], (), (), note)

    def span_deflections(self) -> Table | None:
        if not self.combined or len(self.combined.layout.spans) == 1:
            return None
        layout, rows = self.combined.layout, []
        for (start, end), limit in zip(layout.spans, deflection_limits(self.member.spec, layout), strict=True):
            own = self.combined.deflections[:, (layout.stations >= start) & (layout.stations <= end)]
            row, station = divmod(int(abs(own).argmax()), own.shape[1])
            span = f"{local_number(start)}–{local_number(end)}" + f" ({tr('overhang')})" * limit.overhangs
            name = self.legend.short(self.combined.service[row].name, service=True)
            rows.append([span, name, number(own[row, station]), number(float(limit.value()))])
        headings = [tr("Span, mm"), tr("Combination"), tr("f, mm"), tr("Limit, mm")]
        return Table(tr("Deflection of each span"), headings, rows, (), ())

    def details(self) -> Table:
        rows = [[group.name, "\n".join([group.sizes, *group.given_forces])] for group in self.groups]
        title = tr("Sizes of openings and nodes (* given in the order)")
        return Table(title, [tr("Node or opening"), tr("Sizes")], rows, (), (1,))

    def not_checked(self) -> Remarks:
        return Remarks(tr("Not checked"), remarks_once((gap.text for gap in self.result.not_checked), self.result))

    def warnings(self) -> Remarks:
        return Remarks(tr("Warnings and overrides"), remarks_once(self.result.warnings, self.result))

    def assumptions(self) -> Remarks:
        return Remarks(tr("Assumptions"), remarks_once(self.result.assumptions, self.result))


def _combine_alike(first: FrameAnalysis, second: FrameAnalysis) -> bool:
    """Whether one number means the same combination in both frames."""
    return (first.combinations, first.service_combinations) == (second.combinations, second.service_combinations)


def _placing(load: Load) -> str:
    text = str(LOAD_LEVELS[load.spec.at]).lower()
    if isinstance(load.spec, PointLoadSpec) and load.spec.bearing_mm:
        return tr("%(level)s, over %(bearing)s mm", level=text, bearing=float(load.spec.bearing_mm))
    return text
