"""A frame's results as JSON, by each bar's walking direction. Moments at supports are anticlockwise."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from design.analysis.solver import Response
from design.checks import finite
from design.frames.analysis import FrameAnalysis
from design.frames.model import CutBar
from orders.combinations import is_eurocode


def frames_json(analyses: Sequence[FrameAnalysis]) -> dict[str, Any]:
    return {"frames": [frame_json(analysis) for analysis in analyses]}


def frame_json(analysis: FrameAnalysis) -> dict[str, Any]:
    """A combination holds the forces that its members take: second order under `en1993`, else first."""
    names = [str(case.name) for case in analysis.cases]
    combinations = [
        {
            "name": str(combination.name),
            "factors": {name: factor for name, factor in zip(names, combination.factors, strict=True) if factor},
            "alpha_cr": finite(float(analysis.alpha_cr[row])),
            "order": 1,
            **_results(analysis, analysis.first_order, row),
        }
        for row, combination in enumerate(analysis.combinations)
    ]
    if second := analysis.second_order:
        for row in np.flatnonzero(second.stable).tolist():
            results = {"order": 2, "lean": float(second.lean[row]), **_results(analysis, second.response, row)}
            combination = combinations[second.combinations[row]]
            if not is_eurocode(analysis.basis):
                combination["second_order"] = results
            elif row < len(combinations):
                combination |= results
            else:
                combination["leaning_back"] = results
    return {
        "name": analysis.spec.name,
        "cases": [{"name": name, **_results(analysis, analysis.by_case, row)} for row, name in enumerate(names)],
        "combinations": combinations,
    }


def _results(analysis: FrameAnalysis, response: Response, row: int) -> dict[str, Any]:
    nodes = analysis.spec.nodes
    movements, reactions = _rounded(response.movements[row]), _rounded(response.reactions[row] / (1e3, 1e3, 1e6))
    return {
        "nodes": [
            {"id": node.id, "dx_mm": dx, "dy_mm": dy} for node, (dx, dy, _) in zip(nodes, movements, strict=True)
        ],
        "reactions": [
            {"node": node.id, "right_kn": right, "up_kn": up, "m_knm": moment}
            for node, (right, up, moment) in zip(nodes, reactions, strict=True)
            if node.support
        ],
        "bars": [{"id": cut.bar.spec.id, "stations": _stations(cut, response, row)} for cut in analysis.model.bars],
    }


def _stations(cut: CutBar, response: Response, row: int) -> list[dict[str, float]]:
    """A place at which a force steps is listed twice: before the step, and after it."""
    x = np.column_stack([cut.stations[:-1], cut.stations[1:]]) * cut.scale
    n, m, q = (force[row, cut.intervals] for force in (response.n, response.m, response.q))
    values = np.stack([x, n / 1e3, m / 1e6, q / 1e3], axis=-1).reshape(-1, 4)
    steps = np.abs(np.diff(values, axis=0))
    kept = np.concatenate(
        [[True], (steps[:, 0] > 0) | (steps[:, 1:] > 5e-3 * abs(values[:, 1:]).max(axis=0) + 1e-6).any(axis=1)]
    )
    return [dict(zip(("x_mm", "n_kn", "mx_knm", "q_kn"), station, strict=True)) for station in _rounded(values[kept])]


def _rounded(values: Any) -> Any:
    return (np.round(values, 8) + 0.0).tolist()
