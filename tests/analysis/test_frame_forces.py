"""Frames against pyfe3d, PyNiteFEA, statics and the codes' closed forms."""

import copy
import math
import random

import numpy as np
import pytest

from tests.analysis.frame_errors import errors
from tests.analysis.random_frames import analysed, frame_order, under_load, walked_back
from tests.analysis.reference_buckling import GAUSS, WEIGHTS
from tests.analysis.reference_frames import Pyfe3dFrame, bars_of, pynite_second_order
from tests.analysis.reference_statics import extent, intensity
from tests.analysis.seeds import seeds
from tests.analysis.test_critical_loads import braced_frame, drawn, frame_results
from tests.factories import check_of, sample, worked


def shuffled_frame(rng, code):
    order = frame_order(rng, code)
    order = walked_back(order, [bar["id"] for bar in order["frames"][0]["bars"] if rng.random() < 0.4])
    for bar in order["frames"][0]["bars"]:
        bar["mirrored"] = rng.random() < 0.4
    return order


def factors_in(result, combination):
    return [combination["factors"].get(case["name"], 0) for case in result["cases"]]


def weakest(result):
    return min(result["combinations"], key=lambda combination: combination["alpha_cr"] or math.inf)


def first_order_error(seed):
    order = shuffled_frame(*drawn(seed))
    result, reference = analysed(order), Pyfe3dFrame(order, pieces=16)
    pairs = zip(result["cases"], np.eye(len(result["cases"])), strict=True)
    return max(max(errors(case, reference.solve(factors)).values()) for case, factors in pairs)


def alpha_cr_error(seed):
    order = shuffled_frame(*drawn(seed))
    result = analysed(order)
    reference = Pyfe3dFrame(order, pieces=20).solve(factors_in(result, weakest(result)), buckling=True)
    return abs(weakest(result)["alpha_cr"] / reference.alpha_cr - 1)


def second_order_error(seed, code):
    """Loaded until αcr is between 3 and 9. Needs `no_shear_strain`."""
    rng = random.Random(seed)
    order = frame_order(rng, code, self_weight=False)
    order = under_load(order, weakest(analysed(order))["alpha_cr"] / rng.uniform(3, 9))
    result = analysed(order)
    combination = weakest(result)
    second = combination.get("second_order", combination)
    if second["order"] == 1:
        # PyNiteFEA keeps the first-order N. Gofro follows it as it grows, and may find that the frame gives way.
        assert check_of(frame_results(order)[0], "frame_stability").utilization > 1
        return 0
    found = errors(second, pynite_second_order(order, factors_in(result, combination), second["lean"]))
    return max(found.values())


def applied(order, factors):
    """The loads' sums to the right and upward, and their moment about the origin."""
    frame, forces = order["frames"][0], []
    points = {node["id"]: (node["x_mm"], node["y_mm"]) for node in frame["nodes"]}
    for case, factor in zip(frame["cases"], factors, strict=True):
        for one in case["node_loads"]:
            forces.append((*points[one["node"]], 1e3 * factor * one["right_kn"], -1e3 * factor * one["down_kn"]))
    for bar in bars_of(order):
        for one in bar.loads(frame["cases"], factors):
            start, end = extent(one, bar.length)
            places = [one["x_mm"]] if "kn" in one else start + (end - start) * GAUSS
            sizes = [1e3 * one["kn"]] if "kn" in one else intensity(one, bar.length, places) * WEIGHTS * (end - start)
            direction = bar.direction(one) @ [bar.along, bar.left]
            forces += [(*bar.origin + x * bar.along, *size * direction) for x, size in zip(places, sizes, strict=True)]
    return np.array(forces)


def imbalance(seed):
    """Of every case and combination. In the second order, moments balance only in the deflected shape."""
    order = shuffled_frame(*drawn(seed))
    result, worst = analysed(order), 0
    points = {node["id"]: (node["x_mm"], node["y_mm"]) for node in order["frames"][0]["nodes"]}
    rows = [
        *zip(result["cases"], np.eye(3), strict=True),
        *((c, factors_in(result, c)) for c in result["combinations"]),
    ]
    for row, factors in rows:
        held = [(*points[one["node"]], 1e3 * one["right_kn"], 1e3 * one["up_kn"]) for one in row["reactions"]]
        x, y, right, up = np.vstack([applied(order, factors), held]).T
        moment = (x * up - y * right).sum() + 1e6 * sum(one["m_knm"] for one in row["reactions"])
        left_over = [right.sum(), up.sum(), moment / np.ptp(x) * (row.get("order", 1) == 1)]
        worst = max(worst, np.abs(left_over).max() / np.hypot(right, up).sum())
    return worst


def _utilizations(order):
    """Without the site splices of long members, which are placed from a member's own start."""
    checks = ((result.member.mark, check) for result in frame_results(order) for check in result.checks)
    return {(mark, check.id): min(check.utilization, 1e3) for mark, check in checks if not check.at}


def _difference(first, second):
    """As a share of the utilization, or of 0.1 if that is more."""
    return max(abs(first[key] - second[key]) / max(first[key], second[key], 0.1) for key in {*first} & {*second})


def braced_by_place(rng, code):
    order = braced_frame(rng, code)
    for member in order["members"]:
        member.pop("ly_mm", None)
        member.pop("ly_bottom_mm", None)
    return order


def rewriting_difference(seed):
    """Between the checks of a frame and of the same one with bars walked back, and bars and nodes in another order."""
    rng, code = drawn(seed)
    order = braced_by_place(rng, code)
    other = walked_back(order, [bar["id"] for bar in order["frames"][0]["bars"] if rng.random() < 0.5])
    for key in ("bars", "nodes", "cases"):
        rng.shuffle(other["frames"][0][key])
    return _difference(_utilizations(order), _utilizations(other))


def spliced(order, name, share):
    """With a bar cut into two members. It must have no loads of its own but those over its whole length."""
    order = copy.deepcopy(order)
    frame = order["frames"][0]
    bar = next(bar for bar in frame["bars"] if bar["id"] == name)
    start, end = (next(node for node in frame["nodes"] if node["id"] == bar["nodes"][i]) for i in (0, -1))
    frame["nodes"].append({"id": "cut"} | {k: start[k] + share * (end[k] - start[k]) for k in ("x_mm", "y_mm")})
    hinges = bar["hinges"]
    frame["bars"].append({"id": "+", "mark": "+", "nodes": ["cut", end["id"]], "hinges": [*{"end"} & {*hinges}]})
    bar |= {"nodes": [start["id"], "cut"], "hinges": [*{"start"} & {*hinges}]}
    order["members"].append(next(member for member in order["members"] if member["mark"] == name) | {"mark": "+"})
    for case in frame["cases"]:
        case["bar_loads"] += [load | {"bar": "+"} for load in case["bar_loads"] if load["bar"] == name]
    return order


def splice_difference(seed):
    rng, code = drawn(seed)
    order = braced_by_place(rng, code)
    frame = order["frames"][0]
    name = rng.choice([bar["id"] for bar in frame["bars"] if len(bar["nodes"]) == 2])
    for case in frame["cases"]:
        partial = {"x_mm", "from_mm", "kn_m_end"}
        case["bar_loads"] = [load for load in case["bar_loads"] if load["bar"] != name or not partial & {*load}]
    member = next(member for member in order["members"] if member["mark"] == name)
    for key in ("braces_mm", "braces_bottom_mm"):
        member.pop(key, None)
    whole, cut = _utilizations(order), _utilizations(spliced(order, name, rng.uniform(0.25, 0.75)))
    for mark, check in [key for key in cut if key[0] == "+"]:
        cut[name, check] = max(cut.get((name, check), 0), cut[mark, check])
    # A cut adds stations, which only checks that divide by a small N or M can feel.
    return _difference({key: whole[key] for key in whole if key[1] not in ("other_flange", "in_plane")}, cut)


@seeds(3, 30)
def test_forces_and_movements_agree_with_pyfe3d(seeds):
    assert [seed for seed in seeds if first_order_error(seed) > 0.001] == []


@seeds(2, 20)
def test_alpha_cr_agrees_with_pyfe3d(seeds):
    assert [seed for seed in seeds if alpha_cr_error(seed) > 0.005] == []


@seeds(1, 8)
def test_second_order_agrees_with_pynite(seeds, no_shear_strain):
    assert [seed for seed in seeds if second_order_error(seed, "snip") > 0.01] == []


@seeds(1, 4)
def test_the_sway_imperfection_acts_like_a_frame_built_leaning(seeds, no_shear_strain):
    """Leaning also changes the rafters' slopes and lengths, which the code's imperfection leaves out."""
    assert [seed for seed in seeds if second_order_error(seed, "en1993") > 0.03] == []


@seeds(3, 25)
def test_every_case_and_combination_is_in_equilibrium(seeds):
    assert [seed for seed in seeds if imbalance(seed) > 2e-4] == []


@seeds(1, 12)
def test_checks_do_not_depend_on_how_the_frame_is_written(seeds):
    assert [seed for seed in seeds if rewriting_difference(seed) > 0.03] == []


@seeds(1, 12)
def test_a_splice_changes_no_check(seeds):
    assert [seed for seed in seeds if splice_difference(seed) > 0.03] == []


def portal(code="snip", feet="pinned", height=6000, span=12_000, rafter_hw=750):
    """With 100 kN on each column's head."""
    places = {"A": (0, 0), "B": (0, height), "C": (span, height), "D": (span, 0)}
    nodes = [{"id": name, "x_mm": x, "y_mm": y} | ({} if y else {"support": feet}) for name, (x, y) in places.items()]
    sizes = {"tw_mm": 3, "bf_mm": 250, "tf_mm": 12}
    members = [
        {"mark": "column", "role": "column", "section": sizes | {"hw_mm": 333}},
        {"mark": "rafter", "role": "beam", "section": sizes | {"hw_mm": rafter_hw}},
    ]
    marks = {"AB": "column", "BC": "rafter", "DC": "column"}
    bars = [{"id": name, "mark": mark, "nodes": list(name)} for name, mark in marks.items()]
    loads = [{"node": node, "right_kn": 0, "down_kn": 100} for node in "BC"]
    cases = [{"name": "dead", "kind": "dead", "gamma_f": 1, "bar_loads": [], "node_loads": loads}]
    return {"code": code, "members": members, "frames": [{"name": "Ф1", "nodes": nodes, "bars": bars, "cases": cases}]}


@pytest.mark.parametrize("rafter_hw", [333, 500, 1000])
@pytest.mark.parametrize("feet", ["pinned", "fixed"])
def test_a_columns_effective_length_is_that_of_sp16_table_31(feet, rafter_hw, no_shear_strain):
    n = ((rafter_hw + 12) / 345) ** 2 * 6000 / 12_000
    from_table = 2 * math.sqrt(1 + 0.38 / n) if feet == "pinned" else math.sqrt((n + 0.56) / (n + 0.14))
    column = frame_results(portal(feet=feet, rafter_hw=rafter_hw))[0]
    assert worked(column, "in_plane")["l_ef"] / 6000 == pytest.approx(from_table, rel=0.015)


@pytest.mark.parametrize(("height", "alpha_h"), [(3000, 1), (6250, 0.8), (12_000, 2 / 3)])
def test_a_portal_leans_both_ways_by_en_1993(height, alpha_h):
    lean = alpha_h * math.sqrt(0.75) / 200
    combination = weakest(analysed(portal("en1993", height=height)))
    assert sorted([combination["lean"], combination["leaning_back"]["lean"]]) == pytest.approx([-lean, lean])
    sway = abs(combination["nodes"][1]["dx_mm"])
    assert abs(combination["bars"][0]["stations"][-1]["mx_knm"]) == pytest.approx(
        0.1 * (lean * height + sway), rel=0.01
    )


def test_sway_is_held_to_sp20_table_d4():
    for height, ratio in ((4000, 150), (6000, 150), (15_000, 200), (30_000, 300)):
        order = portal(height=height)
        order["frames"][0]["cases"][0]["node_loads"] = [{"node": "B", "right_kn": 1, "down_kn": 0}]
        moved = Pyfe3dFrame(order, pieces=1).solve([1]).movements["B"][0]
        assert check_of(frame_results(order)[0], "sway").utilization == pytest.approx(moved * ratio / height, rel=1e-3)


def test_the_factorys_frame_gives_its_published_forces():
    (combination,) = analysed(sample("three-span-frame.json"))["combinations"]
    stations = {bar["id"]: bar["stations"] for bar in combination["bars"]}
    ridge, knee = stations["3"][-1]["mx_knm"], stations["Г"][-1]["mx_knm"]
    span = max(station["mx_knm"] for station in stations["5"])
    assert [-ridge, abs(knee), span] == pytest.approx([1040, 570, 867], rel=0.1)
    assert [-stations[column][0]["n_kn"] for column in "АБВ"] == pytest.approx([432, 821, 575], rel=0.1)
