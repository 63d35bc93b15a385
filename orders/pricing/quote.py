"""Prices an order. Each line is rounded half up once, and VAT once on the net total."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from catalog.profiles import STEEL_DENSITY
from gofro.core.errors import InputError, Problems, quoted
from gofro.core.i18n import Text
from orders.member import Member
from orders.parts.assembly import ShippingMark
from orders.pricing.prices import Prices
from orders.validation import member_place

COSTS = {
    "flanges": Text("Flanges"),
    "web": Text("Web"),
    "fittings": Text("Fittings"),
    "line": Text("The line"),
    "labour": Text("Labour"),
    "bolts": Text("Bolts"),
    "coating": Text("Coating"),
    "surcharge": Text("Surcharge"),
    "freight": Text("Freight"),
}


@dataclass(frozen=True)
class Terms:
    """With no `paint`, the price list's first system. `backlog_m` is the beam already released to the line."""

    paint: str = ""
    discount_percent: Decimal = Decimal(0)
    delivered: bool = True
    backlog_m: float = 0


def money(amount: Decimal) -> Decimal:
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def _exact(quantity: float) -> Decimal:
    return Decimal(f"{quantity:.6f}")


def is_standard(member: Member) -> bool:
    return member.uniform and member.section.standard


def price_line(member: Member, marks: Sequence[ShippingMark], prices: Prices, terms: Terms) -> dict[str, Any]:
    """`marks` give the parts of its nodes and openings; a member with no nodes gets the allowance."""
    # A frame's joints trim a member, or carry it past its nodes.
    metres = (sum(mark.length for mark in marks) or member.length) / 1000
    sections = [(member.section_at(x), metres * length / member.length) for x, length in member.stretches()]
    flanges = _exact(sum((s.top.area + s.bottom.area) * STEEL_DENSITY * 1000 * length for s, length in sections))
    profile = _exact(member.mass_kg_m * metres)
    extras = [body.part for mark in marks for body in mark.fitting_bodies]
    fittings = _exact(sum(part.mass_kg for part in extras))
    area = _exact(sum(s.paint_m2_m * length for s, length in sections) + sum(part.paint_m2 for part in extras))
    has_allowance = not (member.spec.nodes or member.joints or member.added_nodes)
    if has_allowance:
        fittings += profile * prices["allowance_percent"] / 100
    kinds = {(fitting.kind, fitting.x, mark.index) for mark in marks for fitting in mark.fittings}
    costs = {
        "flanges": flanges / 1000 * prices[f"steel.{member.flange_steel.grade}"],
        "web": (profile - flanges) / 1000 * prices["web"],
        "fittings": fittings / 1000 * prices["fittings"],
        "line": _exact(metres) / prices["line_m_min"] / 60 * prices["line_hour"],
        "labour": sum((prices[f"labour.{kind}"] for kind, _, _ in kinds), Decimal(0)),
        "bolts": sum(mark.bolts.total() for mark in marks) * prices["bolt"],
        "coating": area * (prices["blasting"] + prices[f"paint.{terms.paint or prices.paint_systems[0]}"]),
    }
    surcharged = costs["flanges"] + costs["web"] + costs["line"]
    costs["surcharge"] = surcharged * (0 if is_standard(member) else prices["non_standard_percent"]) / 100
    costs["freight"] = (profile + fittings) / 1000 * prices["freight"] * terms.delivered
    cost = sum(costs.values(), Decimal(0)) * member.quantity
    amount = cost * (1 + prices["margin_percent"] / 100) * (1 - terms.discount_percent / 100)
    return {
        "mark": member.mark,
        "role": member.role,
        "profile": member.section.mark,
        "steel": member.flange_steel.grade,
        "length_mm": member.length,
        "quantity": member.quantity,
        "mass_kg": round(float((profile + fittings) * member.quantity), 2),
        "paint_m2": round(float(area * member.quantity), 2),
        "has_allowance": has_allowance,
        "amount": str(money(amount)),
        "costs": {name: str(money(value * member.quantity)) for name, value in costs.items()},
    }


def price_order(
    members: Iterable[tuple[Member, Sequence[ShippingMark]]], prices: Prices, terms: Terms
) -> dict[str, Any]:
    """The `quote` result. `costs` are for the factory alone, and reach no customer's document."""
    if terms.paint and terms.paint not in prices.paint_systems:
        known = ", ".join(prices.paint_systems)
        raise InputError(Text("%(value)s is not one of: %(known)s.", value=quoted(terms.paint), known=known), "paint")
    if not 0 <= terms.discount_percent < 100:
        raise InputError(Text("Must be from %(least)s to %(most)s.", least=0, most=99), "discount_percent")
    problems, lines, metres, standard = Problems(), [], 0.0, True
    for member, marks in members:
        with problems.at(member_place(member.mark)):
            lines.append(price_line(member, marks, prices, terms))
            metres, standard = (metres + member.length * member.quantity / 1000, standard and is_standard(member))
    problems.raise_if_any()
    net = sum((Decimal(line["amount"]) for line in lines), Decimal("0.00"))
    vat = money(net * prices["vat_percent"] / 100)
    line_days = _exact(metres + terms.backlog_m) / prices["line_m_min"] / 60 / prices["line_hours_day"]
    return {
        "currency": prices.currency,
        "net": str(net),
        "vat": str(vat),
        "total": str(net + vat),
        "vat_percent": str(prices["vat_percent"]),
        "discount_percent": str(terms.discount_percent),
        "margin_percent": str(prices["margin_percent"]),
        "allowance_percent": str(prices["allowance_percent"]),
        "mass_kg": round(sum(line["mass_kg"] for line in lines), 2),
        "paint": terms.paint or prices.paint_systems[0],
        "delivered": terms.delivered,
        "lead_days": math.ceil(line_days + prices["lead_days"] + (0 if standard else prices["non_standard_days"])),
        "validity_days": int(prices["validity_days"]),
        "price_list": prices.name,
        "example_prices": prices.is_example,
        "lines": lines,
    }
