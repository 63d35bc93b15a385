"""A member's sections at many places at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from catalog.geometry import Geometry, PlateGirder
from catalog.profiles import CATALOGUE_WEB_FACTOR, STEEL_DENSITY, Profile, Web
from design.analysis.structure import Array, Stiffness, gauss_places
from design.codes.elastic import SHEAR_MODULUS
from gofro.core.formula import Floats
from orders.member import Member, opening_size
from orders.schema import MemberSpec, OpeningSpec, insert_stretch

GRAVITY = 9.80665

# The tested beam (span 7·hw) owed a fifth of its deflection to shear over 3.5·hw. An opening of 0.5·hw that
# made it deflect r times as much therefore stands for (r − 1)·17.5·hw of web, which is (r − 1)·35·d.
_LENGTH_PER_DIAMETER = 35
_RING_RATIO = 1.3
_PLAIN_HOLE_RATIO = 5.0


def equivalent_length(opening: OpeningSpec) -> float:
    """The deflection that an opening adds, as an extra length of web in shear. It is empirical."""
    # A frame was the softest in tests, and no figure is published for it.
    ratio = _PLAIN_HOLE_RATIO if opening.reinforcement in ("none", "frame") else _RING_RATIO
    return (ratio - 1) * _LENGTH_PER_DIAMETER * opening_size(opening)[0]


@dataclass(frozen=True)
class Sections:
    """`web` gives all but the height, which is `hw`."""

    web: Web
    hw: Array
    top: tuple[Array, Array]
    bottom: tuple[Array, Array]

    @classmethod
    def of(cls, member: Member, x: Array) -> "Sections":
        """At a change of flange, the section after it."""
        changes = sorted({change.x_mm for change in member.spec.flange_changes})
        profiles = [member.section, *(member.section_at(place) for place in changes)]
        plates = np.array([_plates(profile) for profile in profiles]).T[:, np.searchsorted(changes, x, side="right")]
        web = member.section.web
        return cls(web, web.height + member.taper * x, (plates[0], plates[1]), (plates[2], plates[3]))

    @property
    def is_flat(self) -> bool:
        return self.web.shape == "flat"

    @cached_property
    def geometry(self) -> Geometry:
        if self.is_flat:
            return PlateGirder(self.hw, self.web.thickness, *self.top)
        return Geometry(self.hw, self.web.thickness, self.top, self.bottom)

    @property
    def shear_stiffness(self) -> Array:
        return SHEAR_MODULUS * self.hw * self.web.thickness / self.web.development

    @property
    def weight(self) -> Array:
        """In N/mm, from the catalogue's mass."""
        development = CATALOGUE_WEB_FACTOR if self.web.letter else self.web.development
        flanges = self.top[0] * self.top[1] + self.bottom[0] * self.bottom[1]
        return STEEL_DENSITY * GRAVITY * (flanges + development * self.hw * self.web.thickness)


def _plates(profile: Profile) -> tuple[float, ...]:
    return profile.top.width, profile.top.thickness, profile.bottom.width, profile.bottom.thickness


def section_breaks(spec: MemberSpec) -> set[float]:
    """Where the member's section, its bracing or what stands on it changes."""
    places = {node.x_mm for node in spec.nodes} | {change.x_mm for change in spec.flange_changes}
    places |= {x for node in spec.nodes for x in insert_stretch(node, spec.length_mm or 0) or ()}
    places |= {x for cover in spec.web_covers for x in (cover.from_mm, cover.to_mm)}
    places |= {o.x_mm + side * opening_size(o)[0] / 2 for o in spec.openings for side in (-1, 0, 1)}
    return places | {*(spec.braces_mm or ()), *(spec.braces_bottom_mm or ())}


def softening(spec: MemberSpec, stations: Array) -> Array:
    """How many times as much each interval gives in shear, for its openings. Shaped (intervals, 1)."""
    middles = (stations[:-1, None] + stations[1:, None]) / 2
    factor = np.ones_like(middles)
    for opening in spec.openings:
        width = opening_size(opening)[0]
        factor += (abs(middles - opening.x_mm) < width / 2) * equivalent_length(opening) / width
    return factor


def stiffness_and_weight(member: Member, stations: Array, elastic_modulus: float) -> tuple[Stiffness, Array]:
    """The weight is at each interval's two ends."""
    sections = Sections.of(member, gauss_places(stations))
    geometry = sections.geometry
    stiffness = Stiffness(
        bending=elastic_modulus * geometry.ix,
        shear=sections.shear_stiffness / softening(member.spec, stations),
        axial=elastic_modulus * geometry.area,
        taper=member.taper / geometry.z,
    )
    weight = sections.weight
    half_rise = (weight[:, 2:] - weight[:, :1]) / (4 * np.sqrt(0.15))
    return stiffness, weight[:, 1:2] + half_rise * [-1, 1]


def end_to_end(members: Sequence[tuple[Member, Array]], elastic_modulus: float) -> tuple[Stiffness, Array]:
    """`stiffness_and_weight` of several members at their stations. One that does not vary is worked out once."""
    counts = [len(stations) - 1 for _, stations in members]
    constants = np.array([_at_the_left_end(member.section, elastic_modulus) for member, _ in members]).T
    parts = constants[:4].repeat([3 * count for count in counts], axis=1).reshape(4, -1, 3)
    weights = constants[4].repeat([2 * count for count in counts]).reshape(-1, 2)
    for (member, stations), count, end in zip(members, counts, accumulate(counts), strict=True):
        if member.spec.openings or not member.uniform:
            own = slice(end - count, end)
            parts[:, own], weights[own] = stiffness_and_weight(member, stations, elastic_modulus)
    return Stiffness(*parts), weights


def _at_the_left_end(profile: Profile, elastic_modulus: float) -> tuple[Floats, ...]:
    """The four parts of `Stiffness` with no taper, and the weight."""
    web, geometry = profile.web, profile.geometry
    shear = SHEAR_MODULUS * web.height * web.thickness / web.development
    return elastic_modulus * geometry.ix, shear, elastic_modulus * geometry.area, 0, profile.mass_kg_m * GRAVITY / 1000
