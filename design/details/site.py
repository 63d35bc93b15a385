"""Where an opening or a node stands, and the forces on it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from catalog.codes import Basis
from catalog.profiles import Profile
from design.analysis.forces import Forces
from design.analysis.loaded import RIB_REACH, Loaded, Point, stands_on_ribs
from design.analysis.structure import Array
from design.beams.analysis import BeamAnalysis
from design.details import partial_loads
from design.details.given_loads import GivenLoads, loads_of
from design.details.loads import Loads
from design.details.resistances import Material
from gofro.core.errors import InputError
from gofro.core.i18n import Joined, Text
from orders.kinds import CLEATS
from orders.member import Member, Steel
from orders.schema import DetailSpec, NodeSpec

__all__ = ["Loads", "Site"]

_ROUNDED_AWAY = 0.005  # of the member's greatest given moment: what a table of forces may show at a hinge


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

    @cached_property
    def _known(self) -> dict[tuple[str, float], Loads]:
        """Sizing asks for the same loads at every step."""
        return {}

    @property
    def _is_a_support(self) -> bool:
        return isinstance(self.spec, NodeSpec) and self.spec.type == "support"

    @cached_property
    def given(self) -> GivenLoads:
        """The member's given rows, at this very place."""
        return GivenLoads(self.member, self.x, 0)

    def member_loads(self, reach: float = 0) -> Loads:
        """The member's combinations within `reach` of here, and its given rows that have no place.

        At a support, Q is at least the reaction, and is negative under uplift.
        """
        key = "member", reach
        if key not in self._known:
            if self.analysed:
                every = [(one, forces, one.names) for one in self.analysed for forces in one.for_joints]
                self._known[key] = self._on_diagrams(every, reach)
            else:
                self._known[key] = self._given_loads(GivenLoads(self.member, self.x, reach) if reach else self.given)
        return self._known[key]

    def node_loads(self) -> Loads:
        """The member's, with a node's own forces as further combinations. They stand in for rows with no place."""
        return self._node_loads

    @cached_property
    def _node_loads(self) -> Loads:
        own = self.spec.own_forces if isinstance(self.spec, NodeSpec) else []
        if not own:
            return self.member_loads()
        if self.analysed:
            return Loads.joined(Loads.of(own), self.member_loads())
        if not self.given.placed:
            return Loads.of(own)
        placed = self._given_loads(self.given, placed_only=True)
        # Beside a node's own Q, whose sign is known, one with no sign is taken to lift.
        return Loads.joined(Loads.of(own), placed if self._is_a_support else replace(placed, q=-abs(placed.q)))

    def hinge_loads(self) -> Loads:
        """The node's, without the moments that may belong to another place or are only a table's rounding."""
        return self._hinge_loads

    @cached_property
    def _hinge_loads(self) -> Loads:
        loads = self.node_loads()
        rows = self.member.spec.forces
        speck = _ROUNDED_AWAY * 1e6 * max((abs(row.mx_knm) for row in rows), default=0)
        mx, my = (np.where(loads.here & (abs(moment) > speck), moment, 0.0) for moment in (loads.mx, loads.my))
        return replace(loads, mx=mx, my=my)

    def opening_loads(self, reach: float) -> Loads:
        """The member's, also with the loads that can move standing on either side alone."""
        key = "opening", reach
        if key not in self._known:
            partly = list(self._partly_loaded())
            whole = self.member_loads(reach)
            self._known[key] = Loads.joined(whole, self._on_diagrams(partly, reach)) if partly else whole
        return self._known[key]

    def _partly_loaded(self) -> Iterator[tuple[Loaded, Forces, Sequence[Text | str]]]:
        if self.beam:
            found = [(0, forces) for forces in partial_loads.on_a_beam(self.member, self.basis, self.beam, self.x)]
        else:
            bars = [loaded.for_joints for loaded in self.analysed]
            found = list(partial_loads.in_frames(self.member, self.basis, bars, self.x)) if bars else []
        for number, forces in found:
            loaded = self.analysed[number]
            yield loaded, forces, [Joined(", ", name, Text("on one side of the opening")) for name in loaded.names]

    def _given_loads(self, given: GivenLoads, *, placed_only: bool = False) -> Loads:
        loads = loads_of(given.placed + ([] if placed_only else given.unplaced), as_reactions=self._is_a_support)
        # Inside the span, a support takes the shear of both sides.
        return replace(loads, q=2 * loads.q) if self._is_a_support and not self.at_an_end else loads

    def _on_diagrams(self, diagrams: Sequence[tuple[Loaded, Forces, Sequence[Text | str]]], reach: float) -> Loads:
        names: list[Text | str] = []
        rows = []
        for loaded, forces, own_names in diagrams:
            for row in self._extremes(loaded, forces, reach):
                names += own_names
                rows.append(row)
        n, mx, q = np.concatenate(rows, axis=1)
        return Loads(names, n, mx, 0 * n, q)

    def _extremes(self, loaded: Loaded, forces: Forces, reach: float) -> list[Array]:
        """N, Mx and Q of each combination, with its least moment here and, if that differs, its greatest."""
        near = np.clip([self.x - reach, self.x, self.x + reach], 0, self.member.length)
        sides = [forces.everywhere(near, before=before) for before in (True, False)]
        axial, moments, _ = np.concatenate(sides, axis=-1)
        n = axial[np.arange(len(axial)), abs(axial).argmax(axis=1)]
        moments = np.where(abs(moments) < 1, 0, moments)
        shear = abs(forces.shears_near(self.x - reach, self.x + reach))
        if self.at_an_end or (not reach and self._is_a_support):
            place = min(loaded.reactions, key=lambda x: abs(x - self.x))
            if abs(place - self.x) <= RIB_REACH:
                reaction = loaded.reactions[place]
                shear = np.maximum(shear, abs(reaction)) * np.where(reaction < -1e-6, -1, 1)
        least, greatest = moments.min(axis=1), moments.max(axis=1)
        return [
            np.array([n, moment, shear]) for moment in ([least] if np.allclose(least, greatest) else [least, greatest])
        ]

    def greatest_shear(self, x: float, reach: float) -> float:
        """In the web, within `reach` of another place."""
        key = f"at {x}", reach
        if key not in self._known:
            self._known[key] = replace(self, spec=DetailSpec(x_mm=x)).member_loads(reach)
        loads = self._known[key]
        return float(np.max(abs(loads.q) + abs(loads.mx * self.member.taper) / self.member.section_at(x).geometry.z))

    @cached_property
    def bare_loads(self) -> list[tuple[float | None, float]]:
        """The place, if it has one, and the bearing length of each load or reaction that has no ribs under it."""
        spec = self.member.spec
        found = [(row.x_mm, row.bearing_mm) for row in spec.forces if row.local_kn]
        found += [(point.x, point.bearing) for point in self.points if point.design.any() and not point.on_ribs]
        cleats = (node for node in spec.nodes if node.type in CLEATS and node.forces)
        found += [(node.x_mm, node.bearing_mm or 0) for node in cleats if not stands_on_ribs(spec, node.x_mm)]
        supports = self.beam.loaded.reactions if self.beam else ()
        return found + [(x, 0) for x in supports if 0 < x < self.member.length and not stands_on_ribs(spec, x)]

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
