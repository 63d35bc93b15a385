"""What is said of a frame as a whole. The page and the PDF both show this."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from design.analysis.solver import Response
from design.checks import Check
from design.frames.analysis import FrameAnalysis
from design.frames.checks import frame_checks
from design.frames.pictures.diagrams import bar_envelopes, force_picture, shape_picture
from design.frames.pictures.loads import loads_picture
from design.frames.pictures.plane import is_small
from design.frames.pictures.scheme import scheme_picture
from design.report.blocks import Picture, Pictures, Remarks, Table, number
from design.report.legend import Legend
from design.report.load_words import case_kind_text, spread_text
from gofro.core.i18n import Text, local_number, tr
from orders.combinations import is_eurocode
from orders.schema import BarLoadSpec, CaseSpec

_FORCES = {"m": Text("M, kN·m"), "q": Text("Q, kN"), "n": Text("N, kN")}
_DIRECTIONS = {
    "down": Text("downwards"),
    "down_on_plan": Text("downwards, on plan"),
    "right": Text("to the right"),
    "normal": Text("square to the bar"),
}
_SUPPORTS = {"pinned": Text("pinned support"), "fixed": Text("fixed support"), "roller": Text("roller support")}


def row_of(response: Response, row: int) -> Response:
    return Response(*(part[row : row + 1] for part in response))


class FrameContent:
    def __init__(self, analysis: FrameAnalysis) -> None:
        self.analysis, self.spec, self.model = analysis, analysis.spec, analysis.model
        self.legend = Legend(analysis.combinations, analysis.service_combinations)
        self.paired = is_small(self.model.scheme)

    def scheme(self) -> Pictures:
        note = tr(
            "A bar is named with its member's mark; the thin line is on the side of the top flange. "
            "A circle is a hinge. Dimensions are in mm, and levels in m."
        )
        return Pictures(tr("Scheme"), [Picture("", scheme_picture(self.model.scheme))], note)

    def bars(self) -> Table:
        rows = []
        for cut in self.model.bars:
            nodes = [self.spec.nodes[node].id for node in cut.bar.nodes]
            hinges = [self.spec.nodes[node].id for node in cut.bar.nodes if cut.bar.hinged_at(node)]
            section = cut.member.section.label
            if not cut.member.uniform:
                section = tr("%(profile)s at its start; the section varies", profile=section)
            length = number(cut.bar.length, 0)
            rows.append([cut.bar.spec.id, cut.member.mark, section, " – ".join(nodes), ", ".join(hinges), length])
        headings = [tr("Bar"), tr("Mark"), tr("Profile"), tr("Frame nodes"), tr("Hinges at"), tr("Length, mm")]
        return Table(tr("Bars"), headings, rows, (5,), (2, 3))

    def nodes(self) -> Table:
        rows = [
            [node.id, local_number(node.x_mm), local_number(node.y_mm), str(_SUPPORTS.get(node.support or "", ""))]
            for node in self.spec.nodes
        ]
        return Table(tr("Frame nodes"), [tr("Node"), tr("x, mm"), tr("y, mm"), tr("Kind of support")], rows, (), ())

    def load_pictures(self, cases: Sequence[CaseSpec]) -> Pictures | None:
        pictures = [
            Picture(case.name, loads_picture(self.model.scheme, case))
            for case in cases
            if case.bar_loads or case.node_loads
        ]
        note = tr("Service values. Spread loads are in kN/m. Own weight is not drawn.")
        return Pictures(tr("Loads by case"), pictures, note, self.paired) if pictures else None

    def loads(self) -> Table:
        rows = []
        for case, factored in zip(self.spec.cases, self.analysis.cases, strict=False):
            kind = case_kind_text(case.kind, case.group, case.psi_0)
            rows.append([case.name, kind, local_number(factored.gamma_f), "\n".join(_load_lines(case)) or "—"])
        headings = [tr("Load case"), tr("Kind of load"), "γf", tr("Service loads")]
        return Table(tr("Load cases"), headings, rows, (2,), (3,))

    def combinations(self, *, whole: bool) -> Table:
        names = [case.name for case in self.analysis.cases]
        return self.legend.table(names, whole=whole, factors={"αcr": self.analysis.alpha_cr.tolist()})

    def diagrams(self, response: Response, title: str) -> Pictures:
        envelopes = bar_envelopes(self.model, response)
        pictures = [Picture(str(name), force_picture(self.model, envelopes, key)) for key, name in _FORCES.items()]
        note = tr("Moments are drawn on the side in tension. N is negative in compression.")
        return Pictures(title, pictures, note, self.paired)

    def forces(self, response: Response) -> Table:
        rows = []
        for cut, own in zip(self.model.bars, bar_envelopes(self.model, response), strict=True):
            sign = -1 if cut.bar.spec.mirrored else 1
            moments = sorted([sign * own["m"].low.min(), sign * own["m"].high.max()])
            values = own["n"].low.min(), own["n"].high.max(), *moments, own["q"].size
            rows.append([cut.bar.spec.id, cut.member.mark, *map(number, values)])
        headings = [tr("Bar"), tr("Mark"), *(f"{name} {end}" for name in "NM" for end in ("min", "max")), "|Q| max"]
        note = tr("In kN and kN·m. M is positive when it compresses the member's top flange.")
        return Table(tr("Extreme forces in the bars"), headings, rows, range(2, 7), (), note)

    def reactions(self, response: Response, names: Sequence[Text | str], title: str = "") -> Table:
        """For each support, the rows in which any of its reactions is at its least or its greatest."""
        rows = []
        for index, node in enumerate(self.spec.nodes):
            if node.support:
                values = (response.reactions[:, index] / (1e3, 1e3, 1e6)).round(3)
                varying = [column for column in values.T[[1, 0, 2]] if np.ptp(column)]
                extreme = [int(row) for column in varying for row in (column.argmax(), column.argmin())] or [0]
                rows += [
                    [node.id, self.legend.short(names[row]), *map(number, values[row])]
                    for row in dict.fromkeys(extreme)
                ]
        return self._reaction_table(title or tr("Reactions"), tr("Combination"), rows)

    def design_reactions(self) -> Table:
        analysis = self.analysis
        response = analysis.for_joints or analysis.for_members
        return self.reactions(response, analysis.member_names, tr("Extreme design reactions"))

    def case_reactions(self, cases: Sequence[int]) -> Table:
        reactions = self.analysis.by_case.reactions / (1e3, 1e3, 1e6)
        rows = [
            [node.id, self.spec.cases[row].name, *map(number, reactions[row, index])]
            for index, node in enumerate(self.spec.nodes)
            for row in cases
            if node.support
        ]
        return self._reaction_table(tr("Service reactions by case"), tr("Load case"), rows)

    @staticmethod
    def _reaction_table(title: str, under: str, rows: list[list[str]]) -> Table:
        headings = [tr("Node"), under, tr("H, kN"), tr("V, kN"), tr("M, kN·m")]
        note = tr("They act on the frame: H to the right, V upwards and M anticlockwise.")
        return Table(title, headings, rows, (2, 3, 4), (), note)

    def deflected(self, response: Response, row: int, name: str) -> Picture:
        return Picture(tr("Movements, mm: %(name)s", name=name), shape_picture(self.model, response, row))

    def mode(self, row: int) -> Picture | None:
        if (mode := self.analysis.mode(row)) is None:
            return None
        name = self.legend.short(self.analysis.combinations[row].name)
        title = tr(
            "Buckling mode, αcr = %(factor)s: %(name)s", factor=number(self.analysis.alpha_cr[row], 2), name=name
        )
        return Picture(title, shape_picture(self.model, mode, 0, with_figures=False))

    def shapes(self, *pictures: Picture | None) -> Pictures:
        return Pictures(tr("Deformed shapes"), list(filter(None, pictures)), paired=self.paired)

    def worst_shapes(self) -> Pictures:
        """Under the service combinations that move it most downwards and sideways, and as it buckles first."""
        analysis, response = self.analysis, self.analysis.in_service
        right, up = self.model.movement(response.sag, response.slide)
        rows = dict.fromkeys(int(abs(moved).max(axis=(1, 2)).argmax()) for moved in (up, right))
        moved = (self.deflected(response, row, self.legend.service_title(row)) for row in rows)
        return self.shapes(*moved, self.mode(int(analysis.alpha_cr.argmin())))

    @cached_property
    def checks(self) -> list[Check]:
        """Its stability, and every span's deflection and every column's sway."""
        every = (check for bar in range(len(self.model.bars)) for check in frame_checks(self.analysis, bar))
        once = {(check.id, str(check.combination)): check for check in every}
        return sorted(once.values(), key=lambda check: (check.id != "frame_stability", check.id))

    @cached_property
    def worst_checks(self) -> list[Check]:
        """The highest of each kind, and every one that fails."""
        highest = {check.id: check for check in sorted(self.checks, key=lambda check: check.utilization)}
        return [check for check in self.checks if check is highest[check.id] or not check.passed]

    def warnings(self) -> Remarks:
        analysis, name, lines = self.analysis, self.spec.name, []
        if not any(case.self_weight for case in self.spec.cases):
            lines.append(tr("No case of frame %(frame)s has own weight.", frame=name))
        for case, factors in zip(self.spec.cases, analysis.factors.T, strict=False):
            if not factors.any():
                lines.append(tr("Frame %(frame)s: case %(case)s is in no combination.", frame=name, case=case.name))
        if (second := analysis.second_order) and not second.stable.all():
            first = analysis.combinations[second.combinations[second.stable.argmin()]].name
            lines.append(
                tr(
                    "The frame has no stable equilibrium under %(name)s. "
                    "Forces and movements shown for such combinations are of the first order, and unfit for design.",
                    name=first,
                )
            )
        return Remarks(tr("Warnings"), lines)

    def assumptions(self) -> Remarks:
        lines = [
            tr(
                "The frame is plane and elastic. Bars run along their centroids from node to node, "
                "with shear deformation and no rigid zones. Own weight is the catalogue mass."
            ),
            tr("αcr is the factor on a combination's loads at which the frame buckles elastically in its plane."),
        ]
        if is_eurocode(self.analysis.basis):
            lines.append(
                tr("The frame's forces are of the second order, with the sway imperfection of EN 1993-1-1, 5.3.2.")
            )
        else:
            lines.append(tr("The frame's forces are of the first order, and lx follows from each combination's αcr."))
            if self.analysis.takes_second_order:
                lines.append(
                    tr("Where αcr is under 10, reactions, nodes, sway and deflection are of the second order.")
                )
        frame = self.analysis.frame
        if held := dict.fromkeys(node for member in frame.members.values() for node in frame.held_nodes(member.mark)):
            lines.append(
                tr(
                    "In frame %(frame)s, both flanges must be held sideways at these nodes: %(nodes)s.",
                    frame=self.spec.name,
                    nodes=", ".join(held),
                )
            )
        return Remarks(tr("Assumptions"), lines)


def _bar_load_text(load: BarLoadSpec) -> str:
    if load.kn is None:
        size = spread_text(load.kn_m or 0, load.kn_m_end, load.from_mm, load.to_mm)
    else:
        size = tr("%(load)s kN at %(x)s mm", load=float(load.kn), x=float(load.x_mm or 0))
    return f"{size}, {_DIRECTIONS[load.direction]}"


def _load_lines(case: CaseSpec) -> Iterator[str]:
    """Like loads share a line."""
    if case.self_weight:
        yield tr("own weight")
    on_bars: dict[str, list[str]] = {}
    for load in case.bar_loads:
        on_bars.setdefault(_bar_load_text(load), []).append(load.bar)
    for text, bars in on_bars.items():
        yield tr("%(load)s: bars %(names)s", load=text, names=", ".join(bars))
    on_nodes: dict[str, list[str]] = {}
    for node_load in case.node_loads:
        for size, way in ((node_load.down_kn, "down"), (node_load.right_kn, "right")):
            if size:
                text = f"{tr('%(load)s kN', load=float(size))}, {_DIRECTIONS[way]}"
                on_nodes.setdefault(text, []).append(node_load.node)
    for text, nodes in on_nodes.items():
        yield tr("%(load)s: nodes %(names)s", load=text, names=", ".join(nodes))
