"""A profile's properties, in the catalogue's units."""

import math
from functools import lru_cache
from typing import Any

from catalog.profiles import Profile
from catalog.supply import profile_warnings
from gofro.core.i18n import Text
from gofro.core.numbers import plain_number

CATALOGUE_STRENGTH = 240.0
ELASTIC_MODULUS = 206_000.0

# Field: (title with unit, decimal places). The command line, the page and the export share it.
PROPERTY_TITLES = {
    "height_mm": (Text("Overall depth, mm"), 0),
    "mass_kg_m": (Text("Mass, kg/m"), 1),
    "net_mass_kg_m": (Text("Net mass, kg/m"), 1),
    "paint_m2_m": (Text("Paint area, m²/m"), 2),
    "area_cm2": (Text("A, cm²"), 1),
    "ix_cm4": (Text("Ix, cm⁴"), 0),
    "wx_cm3": (Text("Wx, cm³"), 0),
    "iy_cm4": (Text("Iy, cm⁴"), 0),
    "wy_cm3": (Text("Wy, cm³"), 1),
    "it_cm4": (Text("It, cm⁴"), 1),
    "n_rk_kn": (Text("NRk, kN"), 0),
    "m_rk_knm": (Text("MRk, kN·m"), 0),
    "c_gr_mm": (Text("Brace spacing cgr, mm"), 0),
}


def properties(profile: Profile) -> dict[str, Any]:
    """The `profile` result of the command line and the API."""
    return {
        "mark": profile.mark,
        **_figures(profile),
        "warnings": [str(warning) for warning in profile_warnings(profile)],
    }


@lru_cache(maxsize=1024)
def _figures(profile: Profile) -> dict[str, Any]:
    section = profile.geometry
    weaker_flange = min(profile.top.area, profile.bottom.area)
    computed = {
        "mass_kg_m": profile.mass_kg_m,
        "net_mass_kg_m": profile.net_mass_kg_m,
        "paint_m2_m": profile.paint_m2_m,
        "area_cm2": section.area / 1e2,
        "ix_cm4": section.ix / 1e4,
        "wx_cm3": section.wx / 1e3,
        "iy_cm4": section.iy / 1e4,
        "wy_cm3": section.wy / 1e3,
        "it_cm4": section.plates_bt3 / 3 / 1e4,
        "n_rk_kn": section.area * CATALOGUE_STRENGTH / 1e3,
        "m_rk_knm": weaker_flange * section.z * CATALOGUE_STRENGTH / 1e6,
        "c_gr_mm": 0.5 * section.radius_y * math.pi * math.sqrt(ELASTIC_MODULUS / CATALOGUE_STRENGTH),
    }
    sizes = {
        "hw_mm": profile.web.height,
        "tw_mm": profile.web.thickness,
        "bf_mm": profile.top.width,
        "tf_mm": profile.top.thickness,
        "bf_bottom_mm": profile.bottom.width,
        "tf_bottom_mm": profile.bottom.thickness,
        "height_mm": profile.height,
    }
    return {
        "standard": profile.standard,
        **{name: plain_number(size) for name, size in sizes.items()},
        **{name: round(float(value), 4) for name, value in computed.items()},
    }
