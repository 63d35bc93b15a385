"""Quotes need the parts of nodes, which the design app sizes. It hands its function in as it starts."""

from collections.abc import Callable

from catalog.codes import Basis
from orders.member import Member
from orders.parts.assembly import ShippingMark

Detailer = Callable[[Member, Basis], list[ShippingMark]]
_detailers: list[Detailer] = []


def use_detailer(detailer: Detailer) -> None:
    _detailers[:] = [detailer]


def marks_of(member: Member, basis: Basis) -> list[ShippingMark]:
    return _detailers[0](member, basis)
