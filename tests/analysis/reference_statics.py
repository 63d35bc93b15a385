"""A beam's forces by least complementary energy, from the order file's own fields. In N and mm."""

from itertools import pairwise

import numpy as np

from tests.analysis.reference_buckling import GAUSS, WEIGHTS, Section


def sections_of(member, centred=False):
    """The section at any x, of a member that gives its `section` by sizes."""
    sizes = member["section"]
    flat = sizes.get("web") == "flat"

    def section_at(x):
        ones = np.ones_like(x, float)
        growth = member.get("hw_end_mm", sizes["hw_mm"]) - sizes["hw_mm"]
        hw = sizes["hw_mm"] + (growth * x / member["length_mm"] if growth else 0 * ones)
        plates = {side: [sizes["bf_mm"] * ones, sizes["tf_mm"] * ones] for side in ("top", "bottom")}
        for change in sorted(member.get("flange_changes", []), key=lambda change: change["x_mm"]):
            for side, (width, thickness) in plates.items():
                if change["flange"] in (side, "both"):
                    width[x >= change["x_mm"]], thickness[x >= change["x_mm"]] = change["bf_mm"], change["tf_mm"]
        return Section(hw, sizes["tw_mm"], *plates["top"], *plates["bottom"], flat, 1 if flat else 178 / 155, centred)

    return section_at


def extent(load, length):
    return load.get("from_mm", 0), load.get("to_mm", length)


def intensity(load, length, x):
    start, end = extent(load, length)
    value = np.interp(x, [start, end], [load["kn_m"], load.get("kn_m_end", load["kn_m"])])
    return value * ((x > start) & (x < end))


def scaled(load, factor):
    return {key: value * factor if key in ("kn", "kn_m", "kn_m_end") else value for key, value in load.items()}


def load_places(loads, length):
    return [x for load in loads for x in ([load["x_mm"]] if "kn" in load else extent(load, length))]


def free_forces(loads, length, x):
    """M and Q from the loads to the left of x."""
    m, q = np.zeros((2, *np.shape(x)))
    for load in loads:
        if "kn" in load:
            m -= 1e3 * load["kn"] * np.maximum(x - load["x_mm"], 0)
            q -= 1e3 * load["kn"] * (x > load["x_mm"])
            continue
        start, end = extent(load, length)
        first, last = load["kn_m"], load.get("kn_m_end", load["kn_m"])
        for sign, place, value in ((1, start, first), (-1, end, last)):
            arm, slope = np.maximum(x - place, 0), (last - first) / (end - start)
            m -= sign * (value * arm**2 / 2 + slope * arm**3 / 6)
            q -= sign * (value * arm + slope * arm**2 / 2)
    return m, q


class Beam:
    def __init__(self, member, modulus):
        beam = member["beam"]
        self.length, self.modulus, self.section_at = member["length_mm"], modulus, sections_of(member)
        self.kind = None if "supports_mm" in beam else beam.get("supports", "simple")
        self.supports = sorted(beam.get("supports_mm") or ([0] if self.kind == "cantilever" else [0, self.length]))
        self.fixed = self.kind in ("cantilever", "fixed", "propped"), self.kind == "fixed"
        self.breaks = [*load_places(beam["loads"], self.length), *(c["x_mm"] for c in member.get("flange_changes", []))]
        self.spans = list(pairwise(sorted({0, *self.supports, self.length})))

    def _grid(self, more=()):
        places = np.unique([*np.linspace(0, self.length, 25), *self.supports, *self.breaks, *more])
        sizes = np.diff(places)[:, None]
        return (places[:-1, None] + sizes * GAUSS).ravel(), (sizes * WEIGHTS).ravel()

    def _unit_forces(self, x):
        """M and Q of each unknown: the reactions, then the moment at the left end over the length."""
        m = [*(np.maximum(x - place, 0) for place in self.supports), self.length + 0 * x]
        return np.array(m), np.array([*(1.0 * (x > place) for place in self.supports), 0 * x])

    def _work(self, x, weights, first, second):
        section = self.section_at(x)
        taper = (self.section_at(x + 1e-3).z - section.z) / 1e-3 / section.z
        (m1, q1), (m2, q2) = first, second
        bending = (m1 * weights / (self.modulus * section.ix)) @ m2.T
        return bending + ((q1 - m1 * taper) * weights / section.shear_stiffness) @ (q2 - m2 * taper).T

    def unknowns(self, loads, end_moments=(0, 0)):
        x, weights = self._grid(load_places(loads, self.length))
        unit = self._unit_forces(x)
        beyond = np.array([self.length + 1e-9])
        (end_m, end_q), (load_m, load_q) = self._unit_forces(beyond), free_forces(loads, self.length, beyond)
        rules = [(end_q[:, 0], -load_q[0])]
        if not self.fixed[0]:
            rules.append((np.eye(len(end_m))[-1], 1e6 * end_moments[0] / self.length))
        if not self.fixed[1]:
            rules.append((end_m[:, 0] / self.length, (1e6 * end_moments[1] - load_m[0]) / self.length))
        rows = np.array([row for row, _ in rules])
        system = np.block([[self._work(x, weights, unit, unit), rows.T], [rows, np.zeros((len(rows),) * 2)]])
        loading = self._work(x, weights, unit, free_forces(loads, self.length, x))
        return np.linalg.solve(system, [*-loading, *(value for _, value in rules)])[: len(end_m)]

    def forces(self, loads, end_moments=(0, 0)):
        """A function of x that gives M and Q."""
        unknowns = self.unknowns(loads, end_moments)

        def forces_at(x):
            pairs = zip(free_forces(loads, self.length, x), self._unit_forces(x), strict=True)
            return tuple(free + np.tensordot(unknowns, unit, 1) for free, unit in pairs)

        return forces_at

    def deflections(self, load_sets, places):
        """By the unit-load method, with a row for each set of loads."""
        x, weights = self._grid(places)
        units = np.stack([self.forces([{"kn": 1e-3, "x_mm": place}])(x) for place in places], axis=1)
        return self._work(x, weights, np.stack([self.forces(loads)(x) for loads in load_sets], axis=1), units)
