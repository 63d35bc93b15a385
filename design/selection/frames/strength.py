"""A bar's utilization as it was analysed, and a forecast for every other profile under the same forces."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from design.analysis.loaded import Loaded
from design.analysis.sections import SHEAR_MODULUS
from design.analysis.structure import Array, Indexes
from design.selection.offers import NEVER, Offers, Places
from gofro.core.formula import Floats
from orders.member import Member

HOPELESS = 100.0
"""Stands for any greater utilization, an infinite one too."""


class BarStrength:
    def __init__(self, member: Member, loaded: Loaded, offers: Offers) -> None:
        self.member, self.loaded, self.offers = member, loaded, offers
        self._places = Places.of(member, offers.basis.code, loaded)

    @cached_property
    def _by_rule(self) -> Array:
        found = self.offers.by_rule(self._places.kind, self._places.values)
        return np.minimum(np.broadcast_arrays(*found), HOPELESS)

    @property
    def utilization(self) -> float:
        return float(self._by_rule.max())

    def _shares_of_buckling(self, forces: dict[str, Floats], sizes: dict[str, Floats]) -> tuple[Array, Array]:
        """What M and N use of the critical load of a lone bay, under uniform forces."""
        width, thickness, z = sizes["bf"], sizes["tf"], sizes["hw"] + sizes["tf"]
        bay: Floats = np.where(forces["hogging"], forces["ly_bottom"], forces["ly_top"])
        euler = math.pi**2 * self.offers.case_type.ELASTIC_MODULUS * thickness * width**3 / (12 * bay**2)
        torsion = SHEAR_MODULUS * 2 * width * thickness**3 / (3 * z**2)
        by_moment = (forces["mx"] + 1) / (z * np.sqrt(euler * (euler + 2 * torsion)))
        return by_moment, forces["compressed"] * forces["n"] / (2 * euler)

    @cached_property
    def _weakest(self) -> tuple[Indexes, Array]:
        """By combination: the place that is nearest to buckling by itself, and its share."""
        places = self._places
        shares = np.add(*self._shares_of_buckling(places.values, places.values))
        ordered = np.lexsort((shares, places.combinations))
        weakest = ordered[np.cumsum(np.bincount(places.combinations)) - 1]
        return weakest, shares[weakest]

    def _telling(self) -> Indexes:
        values = self._places.values
        peaks = [values["mx"] * values["sagging"], values["mx"] * values["hogging"], values["n"], values["q"]]
        return np.unique([*self._by_rule.argmax(axis=1), *np.argmax(peaks, axis=1)])

    def forecast(self, line: Sequence["BarStrength"], alpha_changes: Array) -> Array:
        """By profile. `line` has the bars that buckle with it; each profile multiplies αcr by its `alpha_changes`."""
        places = self._places.only(self._telling())
        offered = self.offers.values(self.member, np.arange(len(self.offers.profiles))[:, None])
        weakest = self._places.only(self._weakest[0][places.combinations]).values
        now, then = self._shares_of_buckling(weakest, weakest), self._shares_of_buckling(weakest, offered)
        # The line's factor is that of its weakest bar. One that is stronger has more in hand.
        factor = np.maximum(places.values["lateral_factor"], 1 / NEVER)
        greatest = np.max([bar._weakest[1] for bar in line], axis=0)[places.combinations]
        in_hand = np.maximum(np.minimum(greatest, 1 / factor) / sum(now), 1)
        values = {
            **places.values,
            **offered,
            "lateral_factor": factor * in_hand * sum(now) / sum(then),
            "bending_factor": places.values["bending_factor"] * in_hand * now[0] / then[0],
            "alpha_cr": places.values["alpha_cr"] * alpha_changes[:, None],
        }
        return np.asarray(np.minimum(self.offers.utilization(places.kind, values).max(axis=1), HOPELESS))
