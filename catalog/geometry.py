"""Properties of a section whose flanges alone take M and N. Dimensions are in mm, and may be arrays."""

from functools import cached_property

import numpy as np

from gofro.core.formula import Floats, let
from gofro.core.i18n import Text


class Geometry:
    """Any pair of flanges. `EqualFlanges` states the same properties in the catalogue's shorter form."""

    def __init__(
        self, hw: Floats, tw: Floats, top: tuple[Floats, Floats], bottom: tuple[Floats, Floats]
    ) -> None:
        self.hw, self.tw = hw, tw
        self.top, self.bottom = top, bottom

    def flange(self, is_top: Floats) -> tuple[Floats, Floats]:
        """Width and thickness of the top flange where `is_top`, else of the bottom one."""
        return np.where(is_top, self.top[0], self.bottom[0]), np.where(is_top, self.top[1], self.bottom[1])

    @cached_property
    def flanges(self) -> tuple[tuple[Floats, Floats], ...]:
        """The flanges that differ."""
        return self.top, self.bottom

    @cached_property
    def _areas(self) -> tuple[Floats, Floats]:
        return let("A_1", self.top[0] * self.top[1], "mm²"), let("A_2", self.bottom[0] * self.bottom[1], "mm²")

    @cached_property
    def area(self) -> Floats:
        return let("A", self._areas[0] + self._areas[1], "mm²", Text("Area of the flanges"))

    @cached_property
    def z(self) -> Floats:
        distance = self.hw + (self.top[1] + self.bottom[1]) / 2
        return let("z", distance, "mm", Text("Distance between the flanges' centres"))

    @cached_property
    def ix(self) -> Floats:
        top, bottom = self._areas
        return let("I_x", top * bottom * self.z**2 / self.area, "mm⁴", Text("Second moments of area"))

    @cached_property
    def iy(self) -> Floats:
        return let("I_y", (self.top[1] * self.top[0] ** 3 + self.bottom[1] * self.bottom[0] ** 3) / 12, "mm⁴")

    @cached_property
    def _moduli(self) -> tuple[Floats, Floats]:
        top, bottom = self._areas
        return (
            let("W_x1", self.ix / (self.z * bottom / self.area + self.top[1] / 2), "mm³"),
            let("W_x2", self.ix / (self.z * top / self.area + self.bottom[1] / 2), "mm³"),
        )

    def wx_at(self, is_top: Floats) -> Floats:
        """Section modulus at the outer face of one flange."""
        return np.where(is_top, *self._moduli)

    @cached_property
    def wx(self) -> Floats:
        return let("W_x", np.minimum(*self._moduli), "mm³", Text("Section moduli"))

    @cached_property
    def wy(self) -> Floats:
        return let("W_y", self.iy / (np.maximum(self.top[0], self.bottom[0]) / 2), "mm³")

    @cached_property
    def radius_x(self) -> Floats:
        return let("i_x", np.sqrt(self.ix / self.area), "mm", Text("Radii of gyration"))

    @cached_property
    def radius_y(self) -> Floats:
        """Of the narrower flange: the thin web cannot make the wider one hold it."""
        return let("i_y", np.minimum(self.top[0], self.bottom[0]) / np.sqrt(12), "mm")

    @cached_property
    def plates_bt3(self) -> Floats:
        """Σb·t³ over the flanges and the web."""
        return self.top[0] * self.top[1] ** 3 + self.bottom[0] * self.bottom[1] ** 3 + self.hw * self.tw**3

    def symmetric(self, is_top: Floats) -> "EqualFlanges":
        """The section that two flanges like one of these would make."""
        return EqualFlanges(self.hw, self.tw, *self.flange(is_top), tick="′")


class EqualFlanges(Geometry):
    def __init__(self, hw: Floats, tw: Floats, bf: Floats, tf: Floats, tick: str = "") -> None:
        super().__init__(hw, tw, (bf, tf), (bf, tf))
        self.bf, self.tf, self._tick = bf, tf, tick

    def flange(self, is_top: Floats) -> tuple[Floats, Floats]:
        return self.top

    @cached_property
    def flanges(self) -> tuple[tuple[Floats, Floats], ...]:
        return (self.top,)

    @cached_property
    def area(self) -> Floats:
        return let("A", 2 * self.bf * self.tf, "mm²", Text("Area of the flanges"))

    @cached_property
    def z(self) -> Floats:
        return let(f"z{self._tick}", self.hw + self.tf, "mm", Text("Distance between the flanges' centres"))

    @cached_property
    def ix(self) -> Floats:
        return let(f"I{self._tick}_x", self.bf * self.tf * self.z**2 / 2, "mm⁴", Text("Second moments of area"))

    @cached_property
    def iy(self) -> Floats:
        return let(f"I{self._tick}_y", self.tf * self.bf**3 / 6, "mm⁴")

    def wx_at(self, is_top: Floats) -> Floats:
        return self.wx

    @cached_property
    def wx(self) -> Floats:
        return let("W_x", 2 * self.ix / (self.hw + 2 * self.tf), "mm³", Text("Section moduli"))

    @cached_property
    def wy(self) -> Floats:
        return let("W_y", 2 * self.iy / self.bf, "mm³")

    @cached_property
    def radius_y(self) -> Floats:
        return let("i_y", np.sqrt(self.iy / self.area), "mm")

    def symmetric(self, is_top: Floats) -> "EqualFlanges":
        return self
