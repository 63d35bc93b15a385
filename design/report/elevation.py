"""A member from the side, as it is calculated: its supports, braces, nodes, openings and dimensions."""

from collections.abc import Iterable, Sequence

import numpy as np

from design.analysis.bracing import own_reach
from design.beams.diagrams import draw_supports
from design.frames.analysis import FrameAnalysis
from design.frames.model import CutBar
from design.pictures.bands import LEFT, RIGHT, across
from design.pictures.canvas import BRACE, COLOURS, INK, Canvas, shortened
from design.report.like_details import LikeDetails, feature_of, place_of
from design.results import MemberResult
from gofro.core.i18n import tr
from gofro.core.spelling import fold
from orders.member import opening_size
from orders.schema import OpeningSpec

_LEAST_DEPTH, _MOST_DEPTH = 26, 70
_CHAIN = 25


def bars_of(result: MemberResult) -> list[tuple[FrameAnalysis, CutBar]]:
    key = fold(result.member.mark)
    return [(analysis, cut) for analysis in result.frames for cut in analysis.model.bars if cut.bar.key == key]


def elevation_picture(result: MemberResult, groups: Sequence[LikeDetails]) -> str:
    return _Elevation(result).drawn(groups)


class _Elevation(Canvas):
    """The top flange is at zero. A slender member is drawn deeper than it is."""

    def __init__(self, result: MemberResult) -> None:
        super().__init__()
        self.result, self.member = result, result.member
        deepest = max(section.web.height for section in self.member.extreme_sections())
        self.depth = float(np.clip(deepest * (RIGHT - LEFT) / self.member.length, _LEAST_DEPTH, _MOST_DEPTH))
        self.scale = self.depth / deepest

    def x(self, place: float) -> float:
        return float(across(place, self.member.length))

    def bottom_at(self, place: float) -> float:
        return self.member.section_at(place).web.height * self.scale

    def drawn(self, groups: Sequence[LikeDetails]) -> str:
        spec = self.member.spec
        self._outline()
        for group in groups:
            self._details(group)
        supports = self._supports()
        top, bottom = (own_reach(self.member, top=side).places for side in (True, False))
        self._braces(top, bottom)
        if top:
            self._chain(tr("top braces"), top, self.top - 8)
        changes = [change.x_mm for change in spec.flange_changes]
        changes += [x for cover in spec.web_covers for x in (cover.from_mm, cover.to_mm)]
        chains = {
            tr("bottom braces"): bottom,
            tr("nodes"): [place_of(sized) for sized in self.result.details],
            tr("sections"): changes,
            tr("spans"): supports,
        }
        level = self.bottom + 17
        for title, places in chains.items():
            if any(0 < x < self.member.length for x in places):
                self._chain(title, places, level)
                level += _CHAIN
        self._chain(tr("length"), (), level)
        return self.svg()

    def _chain(self, title: str, places: Iterable[float], level: float) -> None:
        sizes = sorted({0, *places, self.member.length})
        self.text(2, level - 2, title, anchor="start")
        self.chain([self.x(place) for place in sizes], sizes, level)

    def _plate(self, start: float, end: float, fill: str) -> None:
        corners = [(start, 0), (end, 0), (end, self.bottom_at(end)), (start, self.bottom_at(start))]
        self.line([(self.x(place), y) for place, y in corners], width=0.6, fill=fill)

    def _outline(self) -> None:
        member = self.member
        self._plate(0, member.length, "#e9f0f7")
        for cover in member.spec.web_covers:
            self._plate(cover.from_mm, cover.to_mm, "#c9d9ea")
        largest = max(flange.area for one in member.extreme_sections() for flange in (one.top, one.bottom))
        for middle, length in member.stretches():
            section, ends = member.section_at(middle), (middle - length / 2, middle + length / 2)
            self.line([(self.x(end), 0) for end in ends], width=round(3 * section.top.area / largest, 1))
            below = [(self.x(end), self.bottom_at(end)) for end in ends]
            self.line(below, width=round(3 * section.bottom.area / largest, 1))

    def _details(self, group: LikeDetails) -> None:
        for sized in group.designs:
            spec = feature_of(sized)
            x, bottom = self.x(place_of(sized)), self.bottom_at(place_of(sized))
            if isinstance(spec, OpeningSpec):
                middle = bottom / 2 - spec.offset_mm * self.scale
                width, height = opening_size(spec)
                half, rise = (self.x(width) - LEFT) / 2, height * self.scale / 2
                if spec.diameter_mm:
                    self.circle(x, middle, rise, COLOURS["m"])
                else:
                    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (half, rise) + (x, middle)
                    self.line(corners, COLOURS["m"], fill="#fff")
            else:
                self.line([(x, 0), (x, bottom)], COLOURS["m"], 2.2)
            self.label(x, -6, str(group.number), [(0, -2), (0, -15)], COLOURS["m"], bold=True)

    def _braces(self, top: Iterable[float], bottom: Iterable[float]) -> None:
        for place, y in [*((x, 0.0) for x in top), *((x, self.bottom_at(x)) for x in bottom)]:
            for lean in (4, -4):
                self.line([(self.x(place) - 4, y - lean), (self.x(place) + 4, y + lean)], BRACE, 1.7)

    def _supports(self) -> Sequence[float]:
        """A beam's own; or the frame's nodes along the member's first bar."""
        beam = self.result.beam
        if beam and beam.combined:
            layout = beam.combined.layout
            levels = [self.bottom_at(x) / 2 if x in layout.fixed else self.bottom_at(x) + 1 for x in layout.supports]
            draw_supports(self, layout, levels, int(self.depth / 2) + 8)
            return layout.supports
        for analysis, cut in bars_of(self.result)[:1]:
            held = analysis.frame.held_nodes(self.member.mark)
            for number, place in zip(cut.bar.nodes, cut.node_places, strict=True):
                node = analysis.spec.nodes[number]
                self.circle(self.x(place), self.bottom_at(place) / 2, 2.5, fill=INK)
                self.label(self.x(place), self.bottom_at(place), shortened(node.id), [(0, 6)])
                if node.id in held or node.support:
                    self._braces([place], [place])
            return cut.node_places
        return ()
