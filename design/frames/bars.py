"""Each bar's forces in its member's own axes, with the buckling of the whole rafter or column that holds it."""

import math
from functools import lru_cache

import numpy as np

from design.analysis.forces import Forces
from design.analysis.lateral import BOTTOM, CENTRE, TOP, WORSE, Line, Piece, Transverse
from design.analysis.loaded import InPlane, Loaded, Point, stands_on_ribs
from design.analysis.solver import Response
from design.analysis.structure import Array
from design.frames.analysis import FrameAnalysis
from design.frames.model import CutBar
from gofro.core.i18n import Joined, Text
from orders.combinations import is_eurocode
from orders.frames import lines


def bar_forces(cut: CutBar, response: Response) -> Forces:
    sign = -1 if cut.bar.spec.mirrored else 1
    own = cut.intervals
    return Forces(
        cut.stations, response.n[:, own], sign * response.m[:, own], sign * response.q[:, own]
    ).without_specks()


@lru_cache(maxsize=4)
def _by_line(analysis: FrameAnalysis) -> dict[int, dict[int, Loaded]]:
    return {}


def loaded_bar(analysis: FrameAnalysis, bar: int) -> Loaded:
    number, line = next(
        (n, line) for n, line in enumerate(analysis.frame.lines) if any(s.bar == bar for s in line.steps)
    )
    known = _by_line(analysis)
    if number not in known:
        known[number] = _loaded_line(analysis, line)
    return known[number][bar]


def _loaded_line(analysis: FrameAnalysis, line: lines.Line) -> dict[int, Loaded]:
    model = analysis.model
    pieces: list[Piece] = []
    places: dict[int, float] = {}
    heading = 0.0
    for index, step in enumerate(line.steps):
        cut = model.bars[step.bar]
        before, heading = heading, cut.bar.angle + math.pi * step.backwards
        entry = cut.bar.nodes[-1 if step.backwards else 0]
        forces = bar_forces(cut, analysis.for_members)
        piece = Piece(
            member=cut.member,
            forces=forces,
            loads=_transverse(analysis, cut, forces),
            start=pieces[-1].end if pieces else 0,
            breaks=[x for x in (*model.breaks[step.bar], *cut.node_places) if x <= cut.member.length],
            backwards=step.backwards,
            flipped=step.backwards != cut.bar.spec.mirrored,
            kink=math.remainder(heading - before, math.tau) if pieces else 0,
            hinged=bool(pieces)
            and any(model.bars[s.bar].bar.hinged_at(entry) for s in line.steps[index - 1 : index + 1]),
        )
        places |= dict(zip(cut.bar.nodes, piece.on_line(np.array(cut.node_places)).tolist(), strict=True))
        pieces.append(piece)
    _add_end_loads(pieces)
    held = sorted({places[stop.node] for stop in line.stops if stop.held})
    whole = Line(pieces, held, model.elastic_modulus)
    buckling = whole.buckling()
    loaded = {}
    for step, piece in zip(line.steps, pieces, strict=True):
        cut = model.bars[step.bar]
        middles = (cut.stations[:-1] + cut.stations[1:]) / 2
        prefix = Text("%(frame)s, bar %(bar)s", frame=analysis.spec.name, bar=cut.bar.spec.id)
        second_order = bar_forces(cut, analysis.for_joints) if analysis.for_joints else None
        at_nodes = np.searchsorted(cut.stations, cut.node_places)
        loaded[step.bar] = Loaded(
            names=[Joined(": ", prefix, name) for name in analysis.member_names],
            forces=piece.forces,
            breaks=[*model.breaks[step.bar], *cut.node_places],
            buckling=buckling,
            top=whole.bays(piece, middles, top=True),
            bottom=whole.bays(piece, middles, top=False),
            in_plane=_in_plane(analysis, cut),
            points=_points(analysis, step.bar),
            reactions=dict(zip(cut.node_places, piece.forces.jumps()[:, at_nodes].T, strict=True)),
            free_ends=[
                x
                for node, x in _ends(cut)
                if len(model.scheme.bars_at(node)) == 1 and not analysis.spec.nodes[node].support
            ],
            spread=piece.loads.spread.sum(axis=1),
            second_order=second_order,
        )
    return loaded


def _ends(cut: CutBar) -> list[tuple[int, float]]:
    return [(cut.bar.nodes[0], 0.0), (cut.bar.nodes[-1], cut.member.length)]


def _transverse(analysis: FrameAnalysis, cut: CutBar, forces: Forces) -> Transverse:
    """Loads on a bar flatter than 45° act on its upper flange; on a steeper one, and at nodes, on the worse flange."""
    factors, loading, own = analysis.factors[analysis.member_rows], analysis.loading, cut.intervals
    sign, cos = -1 if cut.bar.spec.mirrored else 1, math.cos(cut.bar.angle)
    level = WORSE if abs(cos) < math.sqrt(0.5) else TOP if sign * cos > 0 else BOTTOM
    weighing = np.array([case.self_weight for case in analysis.spec.cases] + [False] * len(analysis.parts))
    loads = Transverse(
        np.zeros((len(factors), 4, len(cut.stations) - 1)), np.zeros((len(factors), 4, len(cut.stations)))
    )
    loads.spread[:, CENTRE] = sign * np.outer(factors @ weighing, analysis.model.own_weight[0][own].mean(axis=-1))
    loads.spread[:, level] = sign * factors @ loading.across[:, own].mean(axis=-1) - loads.spread[:, CENTRE]
    loads.points[:, level, :-1] = sign * factors @ loading.point_across[:, own]
    at_nodes = np.searchsorted(cut.stations, cut.node_places)
    loads.points[:, :, at_nodes] = 0
    loads.points[:, WORSE, at_nodes[1:-1]] = -forces.jumps()[:, at_nodes[1:-1]]
    return loads


def _add_end_loads(pieces: list[Piece]) -> None:
    """What a node brings to the line where two of its members meet, and at its ends."""

    def at_end(piece: Piece, *, entry: bool) -> tuple[Array, Array, int]:
        """N, and Q in the line's own axes, with the station."""
        end = 0 if entry != piece.backwards else -1
        sign = -1 if piece.flipped != piece.backwards else 1
        return piece.forces.n[:, end, end], sign * piece.forces.q[:, end, end], end

    for index, piece in enumerate(pieces):
        n, q, station = at_end(piece, entry=True)
        arriving = at_end(pieces[index - 1], entry=False)[1] if index else 0
        piece.loads.points[:, WORSE, station] = (arriving - q + n * piece.kink) * (-1 if piece.flipped else 1)
    _, q, station = at_end(pieces[-1], entry=False)
    pieces[-1].loads.points[:, WORSE, station] = -q if pieces[-1].flipped else q


def _in_plane(analysis: FrameAnalysis, cut: CutBar) -> InPlane:
    lengths = np.zeros(len(analysis.model.weight))
    for span in analysis.spans:
        lengths[span.intervals] = span.end.place - span.start.place
    own = np.maximum(lengths[cut.intervals], cut.member.spec.lx_mm or 0)
    return InPlane(own, None if is_eurocode(analysis.basis) else analysis.alpha_cr)


def _points(analysis: FrameAnalysis, bar: int) -> list[Point]:
    cut, factors = analysis.model.bars[bar], analysis.factors[analysis.member_rows]
    points = []
    for row, loads in enumerate(analysis.model.loads):
        for number, load in loads:
            if number == bar and load.kn:
                station = int(abs(cut.stations - cut.place(load.x_mm or 0)).argmin())
                x = float(cut.stations[station])
                interval = min(cut.intervals.start + station, cut.intervals.stop - 1)
                shares = [float(case == row) for case in range(len(analysis.spec.cases))]
                shares += [part.intervals[interval] * (part.case == row) for part in analysis.parts]
                design = factors @ shares * load.kn * 1e3 * cut.components(load)[0]
                points.append(Point(x, design, load.bearing_mm, stands_on_ribs(cut.member.spec, x)))
    return points
