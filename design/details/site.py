"""Where an opening or a node stands, and the forces on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from catalog.codes import Basis
from catalog.profiles import Profile
from design.analysis.forces import Forces
from design.analysis.loaded import RIB_REACH, Loaded, Point
from design.analysis.structure import Array
from design.beams.analysis import BeamAnalysis
from design.details.resistances import Material
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from orders.member import Member, Steel
from orders.schema import DetailSpec, ForcesSpec, NodeSpec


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

    @classmethod
    def joined(cls, *several: "Loads") -> "Loads":
        arrays = (np.concatenate([getattr(loads, key) for loads in several]) for key in ("n", "mx", "my", "q"))
        return cls([name for loads in several for name in loads.names], *arrays)


@dataclass(frozen=True)
class Site:
    """`joints` are the ends of the member's shipping marks; the wave starts afresh at each."""

    member: Member
    basis: Basis
    beam: BeamAnalysis | None
    spec: DetailSpec
    joints: tuple[float, ...]
    in_frames: Sequence[Loaded] = ()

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

    @cached_property
    def analysed(self) -> Sequence[Loaded]:
        """The member's diagrams from our own analysis, in which Q has a sign. Given forces have none."""
        if self.beam:
            return [self.beam.loaded]
        return self.in_frames if self.member.frames else ()

    @property
    def points(self) -> list[Point]:
        return [point for loaded in self.analysed for point in loaded.points]

    def member_loads(self, reach: float = 0) -> Loads:
        """The member's forces within `reach` of here; with given forces, every combination.

        At a support, Q is at least the reaction, and is negative under uplift.
        """
        if not self.analysed:
            return Loads.of(list(self.member.spec.forces) or [ForcesSpec()])
        names: list[Text | str] = []
        rows = []
        for loaded in self.analysed:
            for forces in loaded.for_joints:
                for row in self._extremes(loaded, forces, reach):
                    names += loaded.names
                    rows.append(row)
        n, mx, q = np.concatenate(rows, axis=1)
        return Loads(names, n, mx, 0 * n, q)

    def node_loads(self) -> Loads:
        """A node's own forces if given, else the member's. The member's analysis is never overruled downwards."""
        forces = getattr(self.spec, "forces", None)
        own = Loads.of([forces]) if forces else None
        if own and not self.analysed:
            return own
        return Loads.joined(own, self.member_loads()) if own else self.member_loads()

    def _extremes(self, loaded: Loaded, forces: Forces, reach: float) -> list[Array]:
        """N, Mx and Q of each combination, with its least moment here and, if that differs, its greatest."""
        near = np.clip([self.x - reach, self.x, self.x + reach], 0, self.member.length)
        sides = [forces.everywhere(near, before=before) for before in (True, False)]
        axial, moments, _ = np.concatenate(sides, axis=-1)
        n = axial[np.arange(len(axial)), abs(axial).argmax(axis=1)]
        moments = np.where(abs(moments) < 1, 0, moments)
        shear = abs(forces.shears_near(self.x - reach, self.x + reach))
        if self.at_an_end or (not reach and isinstance(self.spec, NodeSpec) and self.spec.type == "support"):
            place = min(loaded.reactions, key=lambda x: abs(x - self.x))
            if abs(place - self.x) <= RIB_REACH:
                reaction = loaded.reactions[place]
                shear = np.maximum(shear, abs(reaction)) * np.where(reaction < -1e-6, -1, 1)
        least, greatest = moments.min(axis=1), moments.max(axis=1)
        return [
            np.array([n, moment, shear]) for moment in ([least] if np.allclose(least, greatest) else [least, greatest])
        ]

    def spread_load(self, reach: float) -> float:
        """The greatest design load along the member within `reach` of here, in N/mm."""
        greatest = 0.0
        for loaded in self.analysed:
            stations = loaded.forces.stations
            near = (stations[:-1] < self.x + reach) & (stations[1:] > self.x - reach)
            if loaded.spread is not None:
                greatest = max(greatest, float(abs(loaded.spread[:, near]).max(initial=0)))
        return greatest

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
