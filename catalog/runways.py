"""I-beams for underslung cranes, of series М in ГОСТ 19425-74, in mm.

Depths and widths are from a published transcription of its table. The thicknesses are assumptions, which
give that table's areas to within 2 percent.
"""

from typing import NamedTuple


class Runway(NamedTuple):
    depth: float
    width: float
    web: float
    flange: float


RUNWAYS = {
    "24М": Runway(240, 110, 8.2, 14),
    "30М": Runway(300, 130, 9, 15),
    "36М": Runway(360, 130, 9.5, 16),
    "45М": Runway(450, 150, 10.5, 18),
}
