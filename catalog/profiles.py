"""A profile: one cross-section of a web and two flanges. Dimensions are in mm."""

import csv
import math
import re
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Literal

import numpy as np

from catalog.geometry import EqualFlanges, Geometry, PlateGirder
from gofro.core.i18n import Text, tr

SPECIFICATION = "ТУ У В.2.6-28.1-30653953-007:2007"
STEEL_DENSITY = 7850e-9  # kg/mm³
WEB_THICKNESS = {"A": 2.0, "B": 2.5, "C": 3.0}
WAVE_LENGTH = 155.0
WAVE_DEVELOPED = 178.0
CATALOGUE_WEB_FACTOR = 1.2
DATA_DIR = Path(__file__).parent / "data"

# Developed length of a half wave, as the factory publishes it, by the wave's depth.
_HALF_WAVE_DEVELOPED = {40.0: 89.0, 43.0: 90.6}

WebShape = Literal["sinusoidal", "triangular", "trapezoidal", "flat"]
WEB_SHAPES = {
    "sinusoidal": Text("Sinusoidal"),
    "triangular": Text("Triangular"),
    "trapezoidal": Text("Trapezoidal"),
    "flat": Text("Flat"),
}


@dataclass(frozen=True)
class Flange:
    width: float
    thickness: float

    @property
    def area(self) -> float:
        return self.width * self.thickness

    def __str__(self) -> str:
        return f"{self.width:g}x{self.thickness:g}"


@dataclass(frozen=True)
class Web:
    """`depth` is from crest to crest of the sheet's mid-line; `flat` is a trapezoid's flat."""

    height: float
    thickness: float
    shape: WebShape = "sinusoidal"
    wave: float = WAVE_LENGTH
    depth: float = 40.0
    flat: float = 0.0

    @classmethod
    def of_the_line(cls, height: float, thickness: float) -> "Web":
        return cls(height, thickness, depth=43.0 if thickness == WEB_THICKNESS["C"] else 40.0)

    @cached_property
    def letter(self) -> str | None:
        """A, B or C; None for a web that the factory's line does not roll."""
        if self != Web.of_the_line(self.height, self.thickness):
            return None
        return next((name for name, thickness in WEB_THICKNESS.items() if thickness == self.thickness), None)

    @cached_property
    def half_wave_developed(self) -> float:
        if self.shape != "sinusoidal":
            return self.flat + math.hypot(self.wave / 2 - self.flat, self.depth)
        if self.wave == WAVE_LENGTH and self.depth in _HALF_WAVE_DEVELOPED:
            return _HALF_WAVE_DEVELOPED[self.depth]
        slopes = math.pi * self.depth / self.wave * np.cos(np.linspace(0, math.pi, 64, endpoint=False))
        return float(np.hypot(1, slopes).mean() * self.wave / 2)

    @property
    def development(self) -> float:
        """Length of sheet per length of beam."""
        if self.shape == "flat":
            return 1.0
        return WAVE_DEVELOPED / WAVE_LENGTH if self.letter else 2 * self.half_wave_developed / self.wave

    def offset(self, x: float) -> float:
        """Distance of the mid-line from the beam's axis, `x` from a point where it crosses the axis."""
        if self.shape == "flat":
            return 0.0
        sine = math.sin(2 * math.pi * x / self.wave)
        if self.shape == "sinusoidal":
            return self.depth / 2 * sine
        zigzag = math.asin(sine) * 2 / math.pi / (1 - 2 * self.flat / self.wave)
        return self.depth / 2 * max(-1.0, min(1.0, zigzag))


@dataclass(frozen=True)
class Profile:
    web: Web
    top: Flange
    bottom: Flange
    written_as_wts: bool = field(default=False, compare=False)

    @property
    def symmetric(self) -> bool:
        return self.top == self.bottom

    @cached_property
    def mark(self) -> str:
        """With a Latin x, for JSON and file names."""
        flanges = str(self.top) if self.symmetric else f"{self.top}/{self.bottom}"
        if not self.web.letter:
            return f"{self.web.shape} {self.web.height:g}x{self.web.thickness:g}-{flanges}"
        letter = "S" if self.written_as_wts and not self.symmetric else self.web.letter
        return f"WT{letter} {self.web.height:g}-{flanges}"

    @property
    def label(self) -> str:
        """With ×, for pages and documents."""
        return printed_mark(self.mark)

    @cached_property
    def standard(self) -> bool:
        return self in _standard_set()

    @property
    def height(self) -> float:
        return self.web.height + self.top.thickness + self.bottom.thickness

    @property
    def width(self) -> float:
        return max(self.top.width, self.bottom.width)

    @cached_property
    def geometry(self) -> Geometry:
        top, bottom = (self.top.width, self.top.thickness), (self.bottom.width, self.bottom.thickness)
        if self.symmetric:
            kind = PlateGirder if self.web.shape == "flat" else EqualFlanges
            return kind(self.web.height, self.web.thickness, *top)
        return Geometry(self.web.height, self.web.thickness, top, bottom)

    @property
    def _catalogue_development(self) -> float:
        return CATALOGUE_WEB_FACTOR if self.web.letter else self.web.development

    def _mass(self, development: float) -> float:
        web_area = development * self.web.height * self.web.thickness
        return STEEL_DENSITY * 1000 * (self.top.area + self.bottom.area + web_area)

    @cached_property
    def mass_kg_m(self) -> float:
        """The catalogue's mass, which selection and quotes use."""
        return self._mass(self._catalogue_development)

    @property
    def net_mass_kg_m(self) -> float:
        """With the web at its true developed length, as on drawings."""
        return self._mass(self.web.development)

    @property
    def paint_m2_m(self) -> float:
        flanges = sum(flange.width + flange.thickness for flange in (self.top, self.bottom))
        return 2 * (flanges + self._catalogue_development * self.web.height) / 1000


def printed_mark(mark: str) -> str:
    """With ×, and with the shape of a web that has no letter in the reader's language."""
    mark = re.sub(r"(?<=\d)x(?=\d)", "×", mark)
    shape, _, sizes = mark.partition(" ")
    return tr("%(shape)s web %(sizes)s", shape=WEB_SHAPES[shape], sizes=sizes) if shape in WEB_SHAPES else mark


@cache
def standard_profiles() -> tuple[Profile, ...]:
    with (DATA_DIR / "sortament.csv").open(encoding="utf-8", newline="") as file:
        return tuple(
            Profile(Web.of_the_line(float(row["hw_mm"]), WEB_THICKNESS[letter]), flange, flange)
            for row in csv.DictReader(file)
            for flange in [Flange(float(row["bf_mm"]), float(row["tf_mm"]))]
            for letter in row["webs"]
        )


@cache
def _standard_set() -> frozenset[Profile]:
    return frozenset(standard_profiles())
