"""Metric bolts: areas from SP 16.13330, tables Г.8 and Г.9, and the strengths of their classes in MPa."""

from typing import NamedTuple


class BoltSize(NamedTuple):
    shank_area: float
    stress_area: float
    across_flats: float
    preload_strength: float
    """Rbh, for a friction joint."""


BOLT_SIZES = {
    16: BoltSize(201, 157, 24, 754.6),
    20: BoltSize(314, 245, 30, 754.6),
    24: BoltSize(452, 353, 36, 754.6),
    27: BoltSize(572, 459, 41, 754.6),
    30: BoltSize(706, 561, 46, 630),
    36: BoltSize(1017, 816, 55, 560),
    42: BoltSize(1385, 1120, 65, 455),
    48: BoltSize(1809, 1472, 75, 420),
}

# Rbs and Rbt. Class 5.8 is not used in tension.
SP16_BOLT_STRENGTHS = {"5.8": (210.0, 0.0), "8.8": (332.0, 451.0), "10.9": (416.0, 728.0)}
DBN_BOLT_STRENGTHS = {"5.8": (210.0, 0.0), "8.8": (320.0, 435.0), "10.9": (400.0, 540.0)}


def ultimate_strength(bolt_class: str) -> float:
    """fub: the class's first figure, in hundreds of MPa."""
    return 100.0 * int(bolt_class.split(".")[0])
