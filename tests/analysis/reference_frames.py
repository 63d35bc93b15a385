"""An order file's frame in pyfe3d and in PyNiteFEA. Results are in N and mm, by each bar's walking direction."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from pyfe3d import BeamC, BeamCData, BeamCProbe
from pyfe3d.beamprop import BeamProp
from scipy.linalg import eigh

from tests.analysis.reference_buckling import GAUSS, SHEAR_MODULUS, WEIGHTS, elastic_modulus
from tests.analysis.reference_statics import extent, intensity, load_places, scaled, sections_of

GRAVITY = 9.81
IN_PLANE = [0, 1, 5, 6, 7, 11]
HELD = {"pinned": (0, 1), "fixed": (0, 1, 2), "roller": (1,)}


class Bar:
    def __init__(self, fields, frame, member):
        self.fields, self.id, self.member = fields, fields["id"], member
        nodes = {node["id"]: np.array([node["x_mm"], node["y_mm"]], float) for node in frame["nodes"]}
        points = [nodes[name] for name in fields["nodes"]]
        self.origin, self.places = points[0], [float(np.linalg.norm(point - points[0])) for point in points]
        self.length = self.places[-1]
        self.along = (points[-1] - points[0]) / self.length
        self.left = np.array([-self.along[1], self.along[0]])
        self.section_at = sections_of(member | {"length_mm": self.length}, centred=True)
        loads = [one for case in frame["cases"] for one in case.get("bar_loads", []) if one["bar"] == self.id]
        steps = [change["x_mm"] for change in member.get("flange_changes", [])]
        self.breaks = [*self.places, *load_places(loads, self.length), *steps]

    def stations(self, pieces):
        places = np.unique(np.round(self.breaks, 6))
        cuts = [np.linspace(a, b, math.ceil((b - a) / self.length * pieces - 1e-6) + 1) for a, b in pairwise(places)]
        return np.unique(np.concatenate(cuts))

    def direction(self, load):
        """Of a unit load, along the bar and to its left."""
        down = np.array([0, -1.0])
        vectors = {"down": down, "down_on_plan": down * abs(self.along[0]), "right": [1, 0], "normal": -self.left}
        vector = down if "kn" in load and load["direction"] == "down_on_plan" else vectors[load["direction"]]
        return np.array([self.along, self.left]) @ vector

    def loads(self, cases, factors):
        loads = []
        for case, factor in zip(cases, factors, strict=True):
            loads += [scaled(one, factor) for one in case.get("bar_loads", []) if one["bar"] == self.id]
            if case.get("self_weight"):
                sizes = self.member["section"]
                area = 2 * sizes["bf_mm"] * sizes["tf_mm"] + 1.2 * sizes["hw_mm"] * sizes["tw_mm"]
                loads.append({"direction": "down", "kn_m": factor * area * 7850e-9 * GRAVITY, "at": "centre"})
        return loads


def bars_of(order):
    frame, members = order["frames"][0], {member["mark"]: member for member in order["members"]}
    return [Bar(fields, frame, members[fields["mark"]]) for fields in frame["bars"]]


@dataclass
class Results:
    """`forces` are by bar: each element's ends, with N, M and Q there. M compresses the bar's left side."""

    movements: dict
    reactions: dict
    forces: dict
    alpha_cr: float = math.inf


def _matrix(element, update, prop, size):
    rows, columns, values = np.zeros(size, int), np.zeros(size, int), np.zeros(size)
    update(element, rows, columns, values, prop)
    matrix = np.zeros((12, 12))
    np.add.at(matrix, (rows, columns), values)
    return matrix[np.ix_(IN_PLANE, IN_PLANE)]


def _pyfe3d_matrices(size, section, modulus):
    """Stiffness, and geometric stiffness under a unit tension, along the element's own axes."""
    prop = BeamProp()
    prop.A, prop.E, prop.G = float(section.area), modulus, float(section.shear_stiffness / section.area)
    prop.Izz = prop.Iyy = prop.J = float(section.ix)
    element, coordinates = BeamC(BeamCProbe()), np.array([0, 0, 0, size, 0, 0], float)
    element.c1, element.c2, element.init_k_KC0, element.init_k_KG = 0, 6, 0, 0
    element.update_rotation_matrix(0, 1, 0, coordinates)
    element.update_probe_xe(coordinates)
    element.update_probe_ue(np.eye(12)[6] * size / (modulus * prop.A))
    data = BeamCData()
    stiffness = _matrix(element, BeamC.update_KC0, prop, data.KC0_SPARSE_SIZE)
    return stiffness, _matrix(element, BeamC.update_KG, prop, data.KG_SPARSE_SIZE)


class Pyfe3dFrame:
    """Loads between nodes go to them by the lever rule, with the moments of a uniform load, on short elements."""

    def __init__(self, order, pieces=24):
        self.frame, self.bars, modulus = order["frames"][0], bars_of(order), elastic_modulus(order["code"])
        self.dofs = {node["id"]: 3 * number + np.arange(3) for number, node in enumerate(self.frame["nodes"])}
        count, self.elements = 3 * len(self.dofs), []
        for bar in self.bars:
            stations, ends = bar.stations(pieces), []
            named = {round(x, 3): name for x, name in zip(bar.places, bar.fields["nodes"], strict=True)}
            for x in stations:
                name = named.get(round(x, 3))
                ends.append(self.dofs[name].copy() if name else count + np.arange(3))
                count += 0 if name else 3
            for hinge in bar.fields.get("hinges", []):
                ends[0 if hinge == "start" else -1][2] = count
                count += 1
            turn = np.kron(np.eye(2), [[*bar.along, 0], [*bar.left, 0], [0, 0, 1]])
            for (start, end), dofs in zip(pairwise(stations), pairwise(ends), strict=True):
                matrices = _pyfe3d_matrices(end - start, bar.section_at(np.array((start + end) / 2)), modulus)
                self.elements.append((bar, start, end, np.concatenate(dofs), turn, *matrices))
        self.stiffness = np.zeros((count, count))
        for *_, dofs, turn, stiffness, _ in self.elements:
            self.stiffness[np.ix_(dofs, dofs)] += turn.T @ stiffness @ turn
        held = [self.dofs[node["id"]][i] for node in self.frame["nodes"] for i in HELD.get(node.get("support"), ())]
        self.free = np.setdiff1d(np.flatnonzero(np.diag(self.stiffness)), held)

    def solve(self, factors, buckling=False):
        cases, vector, shares = self.frame["cases"], np.zeros(len(self.stiffness)), []
        loads = {bar.id: bar.loads(cases, factors) for bar in self.bars}
        for case, factor in zip(cases, factors, strict=True):
            for one in case.get("node_loads", []):
                vector[self.dofs[one["node"]][:2]] += 1e3 * factor * np.array([one["right_kn"], -one["down_kn"]])
        for bar, start, end, dofs, turn, *_ in self.elements:
            share, size = np.zeros(6), end - start
            for one in loads[bar.id]:
                direction = bar.direction(one)
                if "kn" in one and (abs(one["x_mm"] - end) < 1e-3 or one["x_mm"] == start == 0):
                    rows = dofs[3:5] if one["x_mm"] else dofs[:2]
                    vector[rows] += 1e3 * one["kn"] * turn[:2, :2].T @ direction
                elif "kn_m" in one:
                    parts = intensity(one, bar.length, start + size * GAUSS) * WEIGHTS * size
                    moment = direction[1] * parts.sum() * size / 12
                    share += [*direction * (parts @ (1 - GAUSS)), moment, *direction * (parts @ GAUSS), -moment]
            vector[dofs] += turn.T @ share
            shares.append(share)
        free, movements = np.ix_(self.free, self.free), np.zeros_like(vector)
        movements[self.free] = np.linalg.solve(self.stiffness[free], vector[self.free])
        reactions = self.stiffness @ movements - vector
        forces, geometric = {bar.id: [] for bar in self.bars}, np.zeros_like(self.stiffness)
        for (bar, start, end, dofs, turn, stiffness, unit), share in zip(self.elements, shares, strict=True):
            f = stiffness @ turn @ movements[dofs] - share
            forces[bar.id] += [(start, -f[0], -f[2], f[1]), (end, f[3], f[5], -f[4])]
            geometric[np.ix_(dofs, dofs)] += (f[3] - f[0]) / 2 * turn.T @ unit @ turn
        results = Results(
            {name: movements[dofs[:2]] for name, dofs in self.dofs.items()},
            {name: reactions[dofs] for name, dofs in self.dofs.items()},
            {name: np.array(rows) for name, rows in forces.items()},
        )
        if buckling:
            last = [len(self.free) - 1] * 2
            inverse = eigh(-geometric[free], self.stiffness[free], eigvals_only=True, subset_by_index=last)[0]
            results.alpha_cr = 1 / inverse if inverse > 1e-12 else math.inf
        return results


def pynite_second_order(order, factors, lean=0.0, pieces=8):
    """P-Δ on subdivided bars with no shear strain. The frame is built leaning by `lean` to the right."""
    from Pynite import FEModel3D

    frame, model, elements = order["frames"][0], FEModel3D(), []
    model.add_material("steel", elastic_modulus(order["code"]), SHEAR_MODULUS, 0.3, 0)
    supports = {node["id"]: HELD.get(node.get("support"), ()) for node in frame["nodes"]}
    turning = set()
    for bar in bars_of(order):
        stations, hinges, names = bar.stations(pieces), bar.fields.get("hinges", []), []
        named = {round(x, 3): name for x, name in zip(bar.places, bar.fields["nodes"], strict=True)}
        for x in stations:
            names.append(named.get(round(x, 3), f"{bar.id} {x}"))
            if names[-1] not in model.nodes:
                right, up = bar.origin + x * bar.along
                model.add_node(names[-1], right + lean * up, up, 0)
        section = bar.section_at(np.array(0.0))
        model.add_section(bar.id, float(section.area), *[float(section.ix)] * 3)
        turning |= set(names["start" in hinges : len(names) - ("end" in hinges)])
        for (start, end), (first, second) in zip(pairwise(stations), pairwise(names), strict=True):
            name = model.add_member(f"{bar.id} from {start}", first, second, "steel", bar.id)
            released = "start" in hinges and start == 0, "end" in hinges and end == stations[-1]
            model.def_releases(name, Rzi=released[0], Rzj=released[1])
            elements.append((bar, start, end, name))
        for one in bar.loads(frame["cases"], factors):
            for axis, part in zip(("FX", "FY"), bar.direction(one) @ [bar.along, bar.left], strict=True):
                if "kn" in one:
                    model.add_node_load(names[abs(stations - one["x_mm"]).argmin()], axis, 1e3 * one["kn"] * part)
                    continue
                low, high = extent(one, bar.length)
                for start, end in pairwise(stations):
                    if low < (start + end) / 2 < high:
                        values = intensity(one, bar.length, np.array([start + 1e-4, end - 1e-4])) * part
                        model.add_member_dist_load(f"{bar.id} from {start}", axis, *values)
    for name in model.nodes:
        held = supports.get(name, ())
        model.def_support(name, 0 in held, 1 in held, True, True, True, 2 in held or name not in turning)
    for case, factor in zip(frame["cases"], factors, strict=True):
        for one in case.get("node_loads", []):
            model.add_node_load(one["node"], "FX", 1e3 * factor * one["right_kn"])
            model.add_node_load(one["node"], "FY", -1e3 * factor * one["down_kn"])
    model.analyze_PDelta(check_stability=False)
    forces = {bar["id"]: [] for bar in frame["bars"]}
    for bar, start, end, name in elements:
        (piece,) = model.members[name].sub_members.values()
        f, side = piece.f("Combo 1").ravel(), piece.T()[2, 2]
        # PyNiteFEA's shear is square to the bar as built. dM/dx also has the share of N that the bar's slope gives.
        moved = piece.d("Combo 1").ravel() * side
        chord, turns = (moved[7] - moved[1]) / (end - start), moved[[5, 11]]
        turns = np.where([piece.Releases[5], piece.Releases[11]], (3 * chord - turns[::-1]) / 2, turns)
        forces[bar.id].append((start, -f[0], -f[5] * side, f[1] * side - f[0] * turns[0]))
        forces[bar.id].append((end, f[6], f[11] * side, -f[7] * side + f[6] * turns[1]))
    nodes = {name: model.nodes[name] for name in supports}
    return Results(
        {name: np.array([node.DX["Combo 1"], node.DY["Combo 1"]]) for name, node in nodes.items()},
        {name: np.array([r["Combo 1"] for r in (n.RxnFX, n.RxnFY, n.RxnMZ)]) for name, n in nodes.items()},
        {name: np.array(rows) for name, rows in forces.items()},
    )
