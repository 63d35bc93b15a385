"""Properties of a section. Dimensions are in mm, and may be arrays."""

from functools import cached_property

import numpy as np

from gofro.core.formula import Floats, let
from gofro.core.i18n import Text

Plate = tuple[Floats, Floats]
"""Width and thickness."""


class Geometry:
    """Any pair of flanges on a corrugated web, which takes no M or N."""

    def __init__(self, hw: Floats, tw: Floats, top: Plate, bottom: Plate, tick: str = "") -> None:
        self.hw, self.tw = hw, tw
        self.top, self.bottom = top, bottom
        self._tick = tick

    def _let(self, symbol: str, value: Floats, unit: str, title: Text | None = None) -> Floats:
        """The tick tells this section's symbols from another's in the same working."""
        return let(symbol[0] + self._tick + symbol[1:], value, unit, None if self._tick else title)

    def flange(self, is_top: Floats) -> Plate:
        """Width and thickness of the top flange where `is_top`, else of the bottom one."""
        return np.where(is_top, self.top[0], self.bottom[0]), np.where(is_top, self.top[1], self.bottom[1])

    @cached_property
    def flanges(self) -> tuple[Plate, ...]:
        """The flanges that differ."""
        return self.top, self.bottom

    @cached_property
    def _areas(self) -> tuple[Floats, Floats]:
        return self._let("A_1", self.top[0] * self.top[1], "mm²"), self._let(
            "A_2", self.bottom[0] * self.bottom[1], "mm²"
        )

    @cached_property
    def area(self) -> Floats:
        return self._let("A", self._areas[0] + self._areas[1], "mm²", Text("Area of the flanges"))

    @cached_property
    def z(self) -> Floats:
        distance = self.hw + (self.top[1] + self.bottom[1]) / 2
        return self._let("z", distance, "mm", Text("Distance between the flanges' centres"))

    @cached_property
    def ix(self) -> Floats:
        top, bottom = self._areas
        return self._let("I_x", top * bottom * self.z**2 / self.area, "mm⁴", Text("Second moments of area"))

    @cached_property
    def iy(self) -> Floats:
        return self._let("I_y", (self.top[1] * self.top[0] ** 3 + self.bottom[1] * self.bottom[0] ** 3) / 12, "mm⁴")

    @cached_property
    def _moduli(self) -> tuple[Floats, Floats]:
        top, bottom = self._areas
        return (
            self._let("W_x1", self.ix / (self.z * bottom / self.area + self.top[1] / 2), "mm³"),
            self._let("W_x2", self.ix / (self.z * top / self.area + self.bottom[1] / 2), "mm³"),
        )

    def wx_at(self, is_top: Floats) -> Floats:
        """Section modulus at the outer face of one flange."""
        return np.where(is_top, *self._moduli)

    @cached_property
    def wx(self) -> Floats:
        return self._let("W_x", np.minimum(*self._moduli), "mm³", Text("Section moduli"))

    @cached_property
    def wy(self) -> Floats:
        return self._let("W_y", self.iy / (np.maximum(self.top[0], self.bottom[0]) / 2), "mm³")

    @cached_property
    def radius_x(self) -> Floats:
        return self._let("i_x", np.sqrt(self.ix / self.area), "mm", Text("Radii of gyration"))

    @cached_property
    def radius_y(self) -> Floats:
        """Of the narrower flange: the thin web cannot make the wider one hold it."""
        return self._let("i_y", np.minimum(self.top[0], self.bottom[0]) / np.sqrt(12), "mm")

    @cached_property
    def plates_bt3(self) -> Floats:
        """Σb·t³ over the flanges and the web."""
        return self.top[0] * self.top[1] ** 3 + self.bottom[0] * self.bottom[1] ** 3 + self.hw * self.tw**3

    def symmetric(self, is_top: Floats) -> "EqualFlanges":
        """The section that two flanges like one of these would make."""
        return EqualFlanges(self.hw, self.tw, *self.flange(is_top), tick="″")


class EqualFlanges(Geometry):
    """The same properties in the catalogue's shorter form."""

    def __init__(self, hw: Floats, tw: Floats, bf: Floats, tf: Floats, tick: str = "") -> None:
        super().__init__(hw, tw, (bf, tf), (bf, tf), tick)
        self.bf, self.tf = bf, tf

    def flange(self, is_top: Floats) -> Plate:
        return self.top

    @cached_property
    def flanges(self) -> tuple[Plate, ...]:
        return (self.top,)

    @cached_property
    def area(self) -> Floats:
        return self._let("A", 2 * self.bf * self.tf, "mm²", Text("Area of the flanges"))

    @cached_property
    def z(self) -> Floats:
        return self._let("z", self.hw + self.tf, "mm", Text("Distance between the flanges' centres"))

    @cached_property
    def ix(self) -> Floats:
        return self._let("I_x", self.bf * self.tf * self.z**2 / 2, "mm⁴", Text("Second moments of area"))

    @cached_property
    def iy(self) -> Floats:
        return self._let("I_y", self.tf * self.bf**3 / 6, "mm⁴")

    def wx_at(self, is_top: Floats) -> Floats:
        return self.wx

    @cached_property
    def wx(self) -> Floats:
        return self._let("W_x", 2 * self.ix / (self.hw + 2 * self.tf), "mm³", Text("Section moduli"))

    @cached_property
    def wy(self) -> Floats:
        return self._let("W_y", 2 * self.iy / self.bf, "mm³")

    @cached_property
    def radius_y(self) -> Floats:
        return self._let("i_y", np.sqrt(self.iy / self.area), "mm")

    def symmetric(self, is_top: Floats) -> "EqualFlanges":
        return self


class PlateGirder(EqualFlanges):
    """Equal flanges on a flat web, which shares M and N."""

    @cached_property
    def area(self) -> Floats:
        return self._let("A", 2 * self.bf * self.tf + self.hw * self.tw, "mm²", Text("Area"))

    @cached_property
    def ix(self) -> Floats:
        flange = self.bf * self.tf**3 / 12 + self.bf * self.tf * (self.z / 2) ** 2
        return self._let("I_x", self.tw * self.hw**3 / 12 + 2 * flange, "mm⁴", Text("Second moments of area"))

    @cached_property
    def flange_moment(self) -> Floats:
        return self._let("S_f", self.bf * self.tf * self.z / 2, "mm³", Text("First moments of area"))

    @cached_property
    def half_moment(self) -> Floats:
        return self._let("S", self.flange_moment + self.tw * self.hw**2 / 8, "mm³")
