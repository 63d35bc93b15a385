"""The deflection that an opening adds, as an equivalent extra length of web in shear. It is empirical."""

from gofro.core.formula import Floats
from orders.member import opening_size
from orders.schema import OpeningSpec

# The tested beam (span 7·hw) owed a fifth of its deflection to shear over 3.5·hw. An opening of 0.5·hw that
# made it deflect r times as much therefore stands for (r − 1)·17.5·hw of web, which is (r − 1)·35·d.
_LENGTH_PER_DIAMETER = 35
_RING_RATIO = 1.3
_PLAIN_HOLE_RATIO = 5.0


def equivalent_length(opening: OpeningSpec) -> Floats:
    # A frame was the softest in tests, and no figure is published for it.
    ratio = _PLAIN_HOLE_RATIO if opening.reinforcement in ("none", "frame") else _RING_RATIO
    return (ratio - 1) * _LENGTH_PER_DIAMETER * opening_size(opening)[0]
