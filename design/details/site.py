"""Where an opening or a node stands, and the forces on it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catalog.codes import Basis
from catalog.profiles import Profile
from design.beams.analysis import BeamAnalysis
from design.beams.solver import Array
from design.details.resistances import Material
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from orders.member import Member, Steel
from orders.schema import DetailSpec, ForcesSpec


@dataclass(frozen=True)
class Loads:
    """Combinations, in N and N·mm, with the signs of the order file."""

    names: list[Text | str]
    n: Array
    mx: Array
    my: Array
    q: Array

    @classmethod
    def of(cls, combinations: list[ForcesSpec]) -> "Loads":
        values = np.array([(f.n_kn, f.mx_knm, f.my_knm, f.q_kn) for f in combinations]) * (1e3, 1e6, 1e6, 1e3)
        return cls([f.name or str(number) for number, f in enumerate(combinations, start=1)], *values.T)


@dataclass(frozen=True)
class Site:
    """`joints` are the ends of the member's shipping marks; the wave starts afresh at each."""

    member: Member
    basis: Basis
    beam: BeamAnalysis | None
    spec: DetailSpec
    joints: tuple[float, ...]

    @property
    def x(self) -> float:
        return self.spec.x_mm

    @property
    def at_an_end(self) -> bool:
        return self.x in (0, self.member.length)

    @cached_property
    def profile(self) -> Profile:
        """Where a flange changes here, the lighter side."""
        sides = (self.member.section_at(self.x, before=before) for before in (True, False))
        return min(sides, key=lambda profile: profile.top.area + profile.bottom.area)

    def wave_origin(self, direction: int = 1) -> float:
        inside = min(max(self.x + direction * 1e-6, 1e-6), self.member.length - 1e-6)
        return max(joint for joint in self.joints if joint < inside)

    def member_loads(self, reach: float = 0) -> Loads:
        """The member's forces within `reach` of here; with given forces, every combination.

        At a beam's end, Q includes a load that stands on the support, and is negative under uplift.
        """
        if self.beam:
            moments = [self.beam.moment_at(self.x + side * reach) for side in (-1, 0, 1)]
            moments = [0 if abs(m) < 1 else m for m in sorted({min(moments), max(moments)})]
            shear = self.beam.shear_at(self.x - reach, self.x + reach)
            if self.at_an_end:
                reaction = float(self.beam.design.reactions[self.x > 0])
                shear = max(shear, abs(reaction)) * (-1 if reaction < 0 else 1)
            zeros, name = np.zeros(len(moments)), Text("x = %(x)s mm", x=round(self.x))
            return Loads([name] * len(moments), zeros, np.array(moments, dtype=float), zeros, zeros + shear)
        return Loads.of(list(self.member.spec.forces) or [ForcesSpec()])

    @cached_property
    def grade(self) -> str:
        """Of the fittings: the flanges' own, unless the detail names another."""
        steel = self.member.flange_steel
        return steel.book.grade(self.spec.steel, "flange") if self.spec.steel else steel.grade

    def fitting_material(self, thickness: float) -> Material:
        """An override of the flanges' strength does not reach the fittings."""
        steel = Steel(self.grade, "flange", None, self.member.flange_steel.book)
        return self._material(steel, thickness)

    def has_plate(self, thickness: float) -> bool:
        try:
            self.fitting_material(thickness)
        except InputError:
            return False
        return True

    def flange_material(self, thickness: float) -> Material:
        return self._material(self.member.flange_steel, thickness)

    @cached_property
    def web_material(self) -> Material:
        return self._material(self.member.web_steel, self.profile.web.thickness)

    def _material(self, steel: Steel, thickness: float) -> Material:
        return Material(steel.strength(thickness, self.basis.code).mpa, steel.book.tensile(steel.grade, thickness))
