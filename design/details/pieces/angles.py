"""Equal angles."""

import math
from typing import NamedTuple

from shapely import Polygon

from design.details.detail import Detail
from gofro.core.errors import InputError
from gofro.core.i18n import Text

ANGLES = ("50x5", "63x5", "75x6", "90x6", "90x8", "100x8", "110x8", "125x10", "140x10", "160x12")


class Angle(NamedTuple):
    leg: float
    thickness: float

    @classmethod
    def of(cls, detail: Detail) -> "Angle":
        angle = cls(*map(float, detail.sizes["angle"].split("x")))
        # The checks take no account of a leg's own buckling, nor of a section that is nearly a solid bar.
        if not 5 <= angle.leg / angle.thickness <= 17:
            raise InputError(Text("An angle's leg must be 5 to 17 times its thickness."), "angle")
        return angle

    def section(self, heel: tuple[float, float], senses: tuple[int, int]) -> Polygon:
        """Its legs run from the heel along the two axes, in the given senses."""
        leg, thickness = self
        corners = (0, 0), (leg, 0), (leg, thickness), (thickness, thickness), (thickness, leg), (0, leg)
        return Polygon([(heel[0] + senses[0] * a, heel[1] + senses[1] * b) for a, b in corners])

    def toe_fillet(self, detail: Detail, plate: float) -> float:
        """Along the rounded toe, a fillet is at most 0.9 of the thickness."""
        return min(detail.leg(self.thickness, plate, "angle_weld_mm"), math.floor(0.9 * self.thickness))
