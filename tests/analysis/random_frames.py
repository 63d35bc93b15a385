"""Seeded random frames, as order files, and the same frames written in other ways."""

import copy
import math

from design.frames.analysis import analysis_of
from design.frames.output import frame_json
from orders.order_file import order_from_data
from tests.analysis.random_members import place, section
from tests.analysis.reference_statics import scaled
from tests.factories import STEELS

DIRECTIONS = ("down", "down_on_plan", "right", "normal")


def analysed(data):
    order = order_from_data(data, STEELS)
    return frame_json(analysis_of(order.frames[0], order.basis))


def bar_length(frame, bar):
    points = {node["id"]: (node["x_mm"], node["y_mm"]) for node in frame["nodes"]}
    return math.dist(points[bar["nodes"][0]], points[bar["nodes"][-1]])


def _scheme(rng, longest):
    """One to three spans. The first column is joined rigidly and held, so that it is never a mechanism."""
    nodes, bars, x = [], [], 0

    def node(name, x, y, support=None):
        nodes.append({"id": name, "x_mm": x, "y_mm": y} | ({"support": support} if support else {}))

    def bar(name, role, through, hinges=()):
        bars.append({"id": name, "mark": name, "role": role, "nodes": through, "hinges": list(hinges)})

    spans, floor, before = rng.randint(1, 3), rng.random() < 0.3, None
    for line in range(spans + 1):
        height = 500 * rng.randint(10, 18)
        support = rng.choice(["pinned", "pinned", "fixed", "roller" if line == spans else "fixed"])
        node(f"foot{line}", x, 0, support)
        node(f"head{line}", x, height)
        floored = floor and line < 2
        if floored:
            node(f"floor{line}", x, 3000)
        hinged = line and support != "roller" and rng.random() < 0.3
        bar(f"c{line}", "column", [f"foot{line}", *[f"floor{line}"] * floored, f"head{line}"], ["end"] * hinged)
        if before and rng.random() < 0.5:
            node(f"ridge{line}", (x + before[0]) / 2, (height + before[1]) / 2 + 100 * rng.randint(3, 20))
            bar(f"l{line}", "beam", [f"head{line - 1}", f"ridge{line}"])
            bar(f"r{line}", "beam", [f"ridge{line}", f"head{line}"])
        elif before:
            bar(f"s{line}", "beam", [f"head{line - 1}", f"head{line}"], ["start"] * (line > 1 and rng.random() < 0.3))
        before, x = (x, height), x + 1000 * rng.randint(8, longest)
    if floor:
        bar("floor", "beam", ["floor0", "floor1"], rng.choice([[], ["start"], ["start", "end"]]))
    if rng.random() < 0.25:
        node("tip", -500 * rng.randint(3, 8), nodes[1]["y_mm"])
        bar("canopy", "beam", ["tip", "head0"])
    return nodes, bars


def _bar_load(rng, frame):
    bar = rng.choice(frame["bars"])
    length = int(bar_length(frame, bar))
    load = {"bar": bar["id"], "direction": rng.choice(DIRECTIONS)}
    if rng.random() < 0.35:
        return load | {"kn": rng.uniform(-20, 40), "x_mm": place(rng, length - 100), "bearing_mm": 500}
    load["kn_m"] = rng.uniform(-3, 6)
    if rng.random() < 0.5:
        start = place(rng, length - 600)
        load |= {"from_mm": start, "to_mm": start + 500 + place(rng, length - 600 - start)}
    return load | ({"kn_m_end": rng.uniform(-3, 6)} if rng.random() < 0.4 else {})


def frame_order(rng, code, kinds=("snow", "wind"), self_weight=True, longest_m=22):
    nodes, bars = _scheme(rng, longest_m)
    members = [{"mark": bar["id"], "role": bar.pop("role"), "section": section(rng, code, 0)} for bar in bars]
    frame = {"name": "Ф1", "nodes": nodes, "bars": bars, "cases": []}
    roof = [member["mark"] for member in members if member["role"] == "beam"]
    for number, kind in enumerate(("dead", *kinds)):
        loads = [_bar_load(rng, frame) for _ in range(rng.randint(1, 4))]
        if kind in ("dead", "snow"):
            loads += [{"bar": name, "direction": "down_on_plan", "kn_m": 5.0} for name in roof]
        node = rng.choice([node["id"] for node in nodes if "head" in node["id"] or rng.random() < 0.3])
        frame["cases"].append(
            {"name": f"{kind} {number}", "kind": kind, "gamma_f": 1.1 if kind == "dead" else 1.4}
            | {"self_weight": self_weight and not number, "bar_loads": loads}
            | {"node_loads": [{"node": node, "right_kn": rng.uniform(-15, 15), "down_kn": rng.uniform(0, 200)}]}
        )
    return {"code": code, "members": members, "frames": [frame]}


def under_load(order, factor):
    order = copy.deepcopy(order)
    for case in order["frames"][0]["cases"]:
        case["bar_loads"] = [scaled(load, factor) for load in case["bar_loads"]]
        for load in case["node_loads"]:
            load["right_kn"], load["down_kn"] = load["right_kn"] * factor, load["down_kn"] * factor
    return order


def walked_back(order, names):
    """The same frame, with these bars walked from their other ends and their top flanges where they were."""
    order = copy.deepcopy(order)
    frame = order["frames"][0]
    for bar in frame["bars"]:
        if bar["id"] not in names:
            continue
        length = bar_length(frame, bar)
        bar["nodes"].reverse()
        bar["hinges"] = [{"start": "end", "end": "start"}[hinge] for hinge in bar["hinges"]]
        bar["mirrored"] = not bar.get("mirrored")
        member = next(member for member in order["members"] if member["mark"] == bar["mark"])
        for key in {"braces_mm", "braces_bottom_mm"} & set(member):
            member[key] = sorted(length - x for x in member[key])
        for load in (load for case in frame["cases"] for load in case["bar_loads"] if load["bar"] == bar["id"]):
            load |= scaled(load, -1 if load["direction"] == "normal" else 1)
            if "x_mm" in load:
                load["x_mm"] = length - load["x_mm"]
            if "from_mm" in load:
                load["from_mm"], load["to_mm"] = length - load["to_mm"], length - load["from_mm"]
            if "kn_m_end" in load:
                load["kn_m"], load["kn_m_end"] = load["kn_m_end"], load["kn_m"]
    return order
