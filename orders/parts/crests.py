"""What the fitter does to plates on the crests. The line holds no phase, so their blanks suit any."""

import math

from catalog.profiles import Web
from gofro.core.i18n import Text

SIZE_STEP = 10

FIT_COVERS = Text(
    "Cover plates are cut long. At assembly, trim each free edge back to the nearest crest and weld it there. "
    "Plug-weld them to the crests between, through Ø14 holes at 160 mm marked in place."
)
SLIDE_STRIPS = Text(
    "Slide each backing strip along the web until it lies from crest to crest under its rib. Clamp both edges to the "
    "web and weld them. The ribs keep their places. Where a strip meets another plate, trim it and butt-weld the two."
)
TRIM_STRIPS = Text(
    "Beside a ring or the beam's end, set each backing strip flush with its rib. "
    "Trim its far edge back to the nearest crest and weld it there."
)


def step_up(size: float) -> int:
    return math.ceil(size / SIZE_STEP - 1e-9) * SIZE_STEP


def step_down(size: float) -> int:
    return math.floor(size / SIZE_STEP + 1e-9) * SIZE_STEP


def past_a_crest(web: Web, length: float) -> int:
    """How long a plate is cut so that, in any phase, it lies on a crest at `length` or beyond."""
    return step_up(length + (0 if web.shape == "flat" else web.wave))


def crest_level(web: Web) -> float:
    """From the beam's axis to the outside of the crests."""
    return (web.depth + web.thickness) / 2
