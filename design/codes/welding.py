"""Limits on the leg of a fillet weld, in mm."""

import math

from orders.member import Member

# SP 16.13330.2017 as amended, table 38, two-sided T and lap joints: the thicker part, up to, and the least leg.
_LEAST_LEGS = ((5, 3), (10, 4), (16, 6), (22, 10), (32, 12), (math.inf, 16))


def maximum_leg(first: float, second: float) -> int:
    return math.floor(1.2 * min(first, second) + 1e-9)


def minimum_leg(first: float, second: float) -> int:
    """Where the table asks for more than 1.2 times the thinner part, that limit wins."""
    from_table = next(leg for thickest, leg in _LEAST_LEGS if max(first, second) <= thickest)
    return min(from_table, maximum_leg(first, second))


def girder_leg(member: Member) -> float:
    """Of a flat-web girder's flange welds, the same from end to end."""
    web, given = member.section.web.thickness, member.spec.section and member.spec.section.weld_mm
    flanges = [section.top.thickness for section in member.extreme_sections()]
    return min(given or minimum_leg(web, max(flanges)), maximum_leg(web, min(flanges)))
