"""The lightest SIN profile that is no weaker and no softer than a given I-beam."""

import csv
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from catalog.codes import Basis
from catalog.profiles import STEEL_DENSITY, Profile
from catalog.properties import ELASTIC_MODULUS
from catalog.steels import STANDARD_WEB_STEEL, SteelBook
from design.beams.analysis import SHEAR_MODULUS, shear_stiffness
from design.codes.base import Case, Kind
from design.codes.corrugated_web import AnnexD
from design.engine.rows import profile_values
from design.selection.screen import candidates
from gofro.core.errors import InputError
from gofro.core.i18n import Text


@dataclass(frozen=True)
class Capacity:
    """In N and mm. `stiffness` is EI, less what shear takes from it under a uniform load over the span."""

    moment: float
    shear: float
    stiffness: float
    mass_kg_m: float

    def covers(self, other: "Capacity") -> bool:
        return self.moment >= other.moment and self.shear >= other.shear and self.stiffness >= other.stiffness


@dataclass(frozen=True)
class IBeam:
    """Overall depth, and the root radius of a rolled one."""

    h: float
    b: float
    tw: float
    tf: float
    r: float = 0

    def capacity(self, strength: float, span: float) -> Capacity:
        web = self.h - 2 * self.tf
        if web <= 2 * self.r or self.b <= self.tw + 2 * self.r:
            raise InputError(Text("These sizes do not make an I-section."))
        fillets, fillets_at = (2 - math.pi / 2) * self.r**2, web / 2 - 0.2234 * self.r  # a pair of them
        flange, flange_at = self.b * self.tf, (self.h - self.tf) / 2
        inertia = self.tw * web**3 / 12 + 2 * (flange * (flange_at**2 + self.tf**2 / 12) + fillets * fillets_at**2)
        half_moment = flange * flange_at + fillets * fillets_at + self.tw * web**2 / 8
        stiffness = _stiffness(inertia, SHEAR_MODULUS * self.tw * web, span)
        mass = (2 * (flange + fillets) + self.tw * web) * STEEL_DENSITY * 1000
        return Capacity(
            strength * inertia / (self.h / 2), 0.58 * strength * inertia * self.tw / half_moment, stiffness, mass
        )


def _stiffness(inertia: float, shear: float, span: float) -> float:
    return 1 / (1 / (ELASTIC_MODULUS * inertia) + 9.6 / (shear * span**2))


@cache
def rolled_beams() -> dict[str, IBeam]:
    with (Path(__file__).parent / "data" / "rolled_beams.csv").open(encoding="utf-8", newline="") as file:
        return {name: IBeam(*map(float, sizes)) for name, *sizes in list(csv.reader(file))[1:]}


def sin_capacity(profile: Profile, grade: str, span: float, steels: SteelBook) -> Capacity:
    """Its shear is by Annex D with γM1 = 1, which is below the factory's rule."""
    web_strength = steels.strength(STANDARD_WEB_STEEL, profile.web.thickness, "web", "snip").mpa
    shear = AnnexD(Case(Kind("beam"), Basis(), {**profile_values(profile), "ry_web": web_strength})).resistance(1.0)
    moment = steels.strength(grade, profile.top.thickness, "flange", "snip").mpa * profile.geometry.wx
    return Capacity(
        float(moment), float(shear), _stiffness(profile.geometry.ix, shear_stiffness(profile), span), profile.mass_kg_m
    )


def replacement(
    beam: IBeam, grade: str, span: float, steels: SteelBook, max_height: float | None = None
) -> tuple[Capacity, tuple[Profile, Capacity] | None]:
    """The I-beam's capacity, and the profile with its own; None where there is none."""
    needed = beam.capacity(steels.strength(grade, beam.tf, "flange", "snip").mpa, span)
    offers = (
        (p, sin_capacity(p, grade, span, steels)) for p in candidates(False) if p.height <= (max_height or math.inf)
    )
    return needed, next((offer for offer in offers if offer[1].covers(needed)), None)
