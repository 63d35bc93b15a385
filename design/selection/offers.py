"""The standard profiles as arrays, so that a code's own formulas judge many of them at once."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalog.codes import Basis
from catalog.geometry import EqualFlanges
from catalog.profiles import Profile, standard_profiles
from catalog.supply import BOUGHT_IN_HEIGHTS
from design.analysis.loaded import Loaded
from design.analysis.sections import GRAVITY
from design.analysis.structure import Array, Indexes
from design.beams.analysis import shear_stiffness
from design.codes import code_named
from design.codes.base import Kind
from design.engine.batch import applies
from design.engine.diagram_rows import diagram_rows
from design.engine.rows import load_values, profile_values
from gofro.core.errors import InputError
from gofro.core.formula import Floats
from orders.member import Member, Steel

Mask = NDArray[np.bool_]

NEVER = 1e6
"""Stands for a critical factor that is infinite."""


@cache
def candidates(special_heights: bool) -> tuple[Profile, ...]:
    """Lightest first; ties go to the lower web, then to the narrower flange."""
    offered = (p for p in standard_profiles() if special_heights or p.web.height not in BOUGHT_IN_HEIGHTS)
    return tuple(sorted(offered, key=lambda p: (round(p.mass_kg_m, 6), p.web.height, p.top.width, p.web.thickness)))


def columns(rows: Sequence[Mapping[str, float]]) -> dict[str, Array]:
    return dict(zip(rows[0], np.array([list(row.values()) for row in rows], dtype=float).T.copy(), strict=True))


class Places(NamedTuple):
    """The places on a member's diagrams that are checked: what a `Case` takes at each, and its combination."""

    kind: Kind
    values: dict[str, Floats]
    combinations: Indexes

    @classmethod
    def of(cls, member: Member, code: str, loaded: Loaded) -> "Places":
        # A table's row goes to each place by its combination, so it can carry that combination's number there.
        rows = diagram_rows(member, code, replace(loaded, table_rows=np.arange(len(loaded.names))))
        combinations = rows.extra["psi_row"].astype(np.intp)
        values = {name: column[rows.setup_of_row] for name, column in columns(rows.setups).items()}
        psi_row = 0 * combinations if loaded.table_rows is None else loaded.table_rows[combinations]
        return cls(rows.kind, {**values, **load_values(rows.loads), **rows.extra, "psi_row": psi_row}, combinations)

    def only(self, chosen: Indexes) -> "Places":
        values = {name: column[chosen] for name, column in self.values.items()}
        return Places(self.kind, values, self.combinations[chosen])


class Offers:
    """Arrays have a value for each of `profiles`."""

    def __init__(self, profiles: Sequence[Profile], basis: Basis) -> None:
        self.profiles, self.basis = profiles, basis
        self.case_type = code_named(basis.code).corrugated
        self.sizes = columns([profile_values(profile) for profile in profiles])
        self.heights = np.array([profile.height for profile in profiles])
        self._strengths: dict[Steel, Array] = {}

    @cached_property
    def masses(self) -> Array:
        return np.array([profile.mass_kg_m for profile in self.profiles])

    @property
    def weights(self) -> Array:
        """In N/mm."""
        return self.masses * GRAVITY / 1000

    @cached_property
    def stiffnesses(self) -> Array:
        """Three rows: in bending, in shear and along the axis."""
        sections, e = self.sections(np.arange(len(self.profiles))), self.case_type.ELASTIC_MODULUS
        return np.array([e * sections.ix, [shear_stiffness(p) for p in self.profiles], e * sections.area])

    def sections(self, profiles: Indexes) -> EqualFlanges:
        hw, tw, bf, tf = (self.sizes[name][profiles] for name in ("hw", "tw", "bf", "tf"))
        return EqualFlanges(hw, tw, bf, tf)

    def strengths(self, steel: Steel) -> Array:
        """NaN where the grade has none."""

        def strength(thickness: float) -> float:
            try:
                return steel.strength(thickness, self.basis.code).mpa
            except InputError:
                return np.nan

        if steel not in self._strengths:
            thicknesses, of_profile = np.unique(self.sizes["tw" if steel.use == "web" else "tf"], return_inverse=True)
            self._strengths[steel] = np.array([strength(t) for t in thicknesses.tolist()])[of_profile]
        return self._strengths[steel]

    def fitting(self, member: Member) -> Mask:
        """Those within its height limit, and its steels' range of thickness."""
        has_strengths = np.isfinite(self.strengths(member.flange_steel) + self.strengths(member.web_steel))
        return has_strengths & (self.heights <= (member.spec.max_height_mm or np.inf))

    def values(self, member: Member, profiles: Indexes) -> dict[str, Floats]:
        flange, web = (self.strengths(steel)[profiles] for steel in (member.flange_steel, member.web_steel))
        sizes = {name: column[profiles] for name, column in self.sizes.items()}
        return {**sizes, "ry_top": flange, "ry_bottom": flange, "ry_web": web}

    def by_rule(self, kind: Kind, values: Mapping[str, Floats], only: Sequence[str] = ()) -> list[Array]:
        """The utilizations under each rule that applies anywhere."""
        case, found = self.case_type(kind, self.basis, values), []
        with np.errstate(all="ignore"):
            for rule in case.rules():
                if (not only or rule.id in only) and np.any(applicable := applies(rule)):
                    found.append(np.where(applicable, rule.evaluate().utilization, 0))
        return found

    def utilization(self, kind: Kind, values: Mapping[str, Floats], only: Sequence[str] = ()) -> Array:
        return np.asarray(np.max(np.broadcast_arrays(*self.by_rule(kind, values, only)), axis=0))
