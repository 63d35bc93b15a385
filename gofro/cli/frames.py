"""`gofro analyse`."""

from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from design.frames.of_order import analyses_of
from design.frames.output import frames_json
from gofro.cli.orders import order_of
from gofro.cli.printing import print_json, print_notes, print_table, write_file
from gofro.core.errors import at
from gofro.core.i18n import local_number, tr

Json = dict[str, Any]


def _number(value: float, places: int = 1) -> str:
    return local_number(round(value, places) + 0.0, places)


def _range(values: list[float]) -> str:
    return " … ".join(dict.fromkeys((_number(min(values)), _number(max(values)))))


def _states(frame: Json) -> list[Json]:
    """All that the members are checked on."""
    return [state for one in frame["combinations"] for state in (one, one.get("leaning_back")) if state]


def _combination_rows(frame: Json) -> Iterator[list[str]]:
    for one in frame["combinations"]:
        moves = (max((node[key] for node in one["nodes"]), key=abs) for key in ("dx_mm", "dy_mm"))
        alpha_cr = "—" if one["alpha_cr"] is None else _number(one["alpha_cr"], 2)
        yield [one["name"], str(one["order"]), alpha_cr, *map(_number, moves)]


def _bar_rows(frame: Json, marks: list[str]) -> Iterator[list[str]]:
    for mark, states in zip(marks, zip(*(state["bars"] for state in _states(frame)), strict=True), strict=True):
        stations = [station for bar in states for station in bar["stations"]]
        yield [states[0]["id"], mark, *(_range([one[key] for one in stations]) for key in ("n_kn", "mx_knm", "q_kn"))]


def _reaction_rows(frame: Json) -> Iterator[list[str]]:
    for states in zip(*(state["reactions"] for state in _states(frame)), strict=True):
        yield [states[0]["node"], *(_range([one[key] for one in states]) for key in ("right_kn", "up_kn", "m_knm"))]


def _print_frame(frame: Json, marks: list[str], title: str) -> None:
    headings = tr("Combination"), tr("Order of analysis"), "αcr", tr("Greatest dx, mm"), tr("Greatest dy, mm")
    print_table(headings, _combination_rows(frame), title=title, numeric=(1, 2, 3, 4))
    headings = tr("Bar"), tr("Mark"), tr("N, kN"), tr("Mx, kN·m"), tr("Q, kN")
    print_table(headings, _bar_rows(frame, marks), title=tr("Forces over all combinations"), numeric=(2, 3, 4))
    reactions = tr("Node"), tr("To the right, kN"), tr("Up, kN"), tr("M, kN·m")
    print_table(reactions, _reaction_rows(frame), title=tr("Reactions over all combinations"), numeric=(1, 2, 3))


def analyse(arguments: Namespace) -> int:
    """Gives 1 if a frame buckles under one of its combinations, whose forces then mean nothing."""
    order = order_of(arguments)
    with at(str(arguments.order)):
        analyses = analyses_of(order)
        result = frames_json(analyses)
    if arguments.report:
        from design.report.frames import frames_pdf

        about = {"order": order.number, "customer": order.customer}
        write_file(arguments.report, frames_pdf(analyses, order.basis, order.language, form=arguments.form, **about))
    if arguments.json:
        print_json(result)
    else:
        for analysis, frame in zip(analyses, result["frames"], strict=True):
            title = f"{order.number} · {tr('Frame %(name)s', name=frame['name'])} · {order.basis.title}"
            _print_frame(frame, [bar.mark for bar in analysis.spec.bars], title)
    unstable = [analysis.spec.name for analysis in analyses if analysis.alpha_cr.min() <= 1]
    print_notes(tr("Frame %(name)s buckles under its design loads: αcr is not over 1.", name=name) for name in unstable)
    return 1 if unstable else 0
