"""A member's result, ready for the templates that the member's page and the editor share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from catalog.codes import CODES, Basis
from catalog.sketch import section_drawing
from design.beams.diagrams import beam_diagrams
from design.checking import check_member
from design.details.member_details import shipping_marks
from design.editor.sketches import detail_sketch, elevation
from design.report.content import detail_rows, force_rows, input_rows, working
from design.results import STATUS_TITLES, Check, MemberResult
from design.selection import Choice, alternatives
from gofro.accounts.models import User
from gofro.accounts.roles import Permission
from gofro.core.errors import InputError
from orders.member import Member
from orders.pricing.quote import Terms, price_line
from orders.services.quotes import current_prices


def check_rows(checks: Sequence[Check], *, with_working: bool) -> list[dict[str, Any]]:
    """For design/checks.html. Each opens by itself, so each has all of its working."""
    return [
        {"check": check, "json": check.as_json(), "steps": working([check])[0].steps if with_working else None}
        for check in checks
    ]


def result_context(result: MemberResult, *, with_working: bool) -> dict[str, Any]:
    steps = {id(worked.check): worked.steps for worked in working(result.checks)} if with_working else {}

    def listed(at: Any) -> list[dict[str, Any]]:
        return [
            {"check": check, "json": check.as_json(), "steps": steps.get(id(check))}
            for check in result.checks
            if check.at == at
        ]

    details = [
        {
            "name": name,
            "sizes": sizes,
            "sketch": detail_sketch(result, sized),
            "checks": listed(sized.name),
            "utilization": max((c.utilization for c in sized.checks), default=None),
        }
        for sized, (name, sizes) in zip(result.details, detail_rows(result), strict=True)
    ]
    return {
        "result": result,
        "status_title": STATUS_TITLES[result.status],
        "checks": listed(None),
        "details": details,
        "elevation": elevation(result),
        "section": section_drawing(result.member.section),
        "diagrams": beam_diagrams(result.beam) if result.beam else "",
        "inputs": input_rows(result),
        "forces": force_rows(result.member),
    }


def under_every_code(member: Member, national_set: str) -> dict[str, MemberResult | InputError]:
    """A code that has no strength for the member's steel gives that error."""
    results: dict[str, MemberResult | InputError] = {}
    for code in CODES:
        try:
            results[code] = check_member(member, Basis(code, national_set))
        except InputError as error:
            results[code] = error
    return results


def alternative_rows(
    member: Member, basis: Basis, user: User, *, special_heights: bool = False
) -> list[dict[str, Any]]:
    """The best at each height. A price, net and for one piece, only for those who may see it."""
    choices = alternatives(member, basis, special_heights=special_heights)
    prices = current_prices() if user.can(Permission.SEE_PRICES) else None
    lightest = min((choice.profile.mass_kg_m for choice in choices.values() if choice.profile), default=None)

    def row(height: float, choice: Choice) -> dict[str, Any]:
        if not (choice.result and choice.profile and choice.result.governing):
            return {"hw_mm": height, "profile": None, "reason": str(choice.reason)}
        governing, mass = choice.result.governing, choice.profile.mass_kg_m
        shown = {
            "hw_mm": height,
            "profile": choice.profile.mark,
            "mass_kg_m": round(mass, 2),
            "lightest": mass == lightest,
        }
        shown |= {
            "mass_kg": round(mass * member.length / 1000),
            "utilization": governing.utilization,
            "governing": str(governing.full_title),
        }
        if prices:
            line = price_line(
                replace(choice.result.member, quantity=1), shipping_marks(choice.result), prices, Terms(delivered=False)
            )
            shown |= {"price": line["amount"], "currency": prices.currency, "example_prices": prices.is_example}
        return shown

    return [row(height, choice) for height, choice in choices.items()]
