"""Equal angles."""

import math
from typing import NamedTuple

from shapely import Polygon

from design.details.detail import Detail

ANGLES = ("50x5", "63x5", "75x6", "90x6", "90x8", "100x8", "110x8", "125x10", "140x10", "160x12")


class Angle(NamedTuple):
    leg: float
    thickness: float

    @classmethod
    def of(cls, detail: Detail) -> "Angle":
        return cls(*map(float, detail.sizes["angle"].split("x")))

    def section(self, heel: tuple[float, float], senses: tuple[int, int]) -> Polygon:
        """Its legs run from the heel along the two axes, in the given senses."""
        leg, thickness = self
        corners = (0, 0), (leg, 0), (leg, thickness), (thickness, thickness), (thickness, leg), (0, leg)
        return Polygon([(heel[0] + senses[0] * a, heel[1] + senses[1] * b) for a, b in corners])

    def toe_fillet(self, detail: Detail, plate: float) -> float:
        """Along the rounded toe, a fillet is at most 0.9 of the thickness."""
        return min(detail.leg(self.thickness, plate), math.floor(0.9 * self.thickness))
