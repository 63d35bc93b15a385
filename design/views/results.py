"""A member's result, ready for the templates that the member's page and the editor share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from catalog.codes import CODES, Basis
from catalog.sketch import section_drawing
from design.checking import check_member
from design.details.member_details import shipping_marks
from design.editor.sketches import detail_sketch, elevation
from design.report.blocks import Pictures, Table, filled
from design.report.content import force_rows, input_rows, working
from design.report.legend import Where
from design.report.member_content import MemberContent
from design.results import STATUS_TITLES, Check, MemberResult
from design.selection import Choice, alternatives
from gofro.accounts.models import User
from gofro.accounts.roles import Permission
from gofro.core.errors import InputError
from gofro.core.i18n import tr
from orders.member import Member
from orders.pricing.quote import Terms, price_line
from orders.services.quotes import current_prices

_MOST_ROWS = 200


def check_rows(checks: Sequence[Check], where: Where, *, with_working: bool) -> list[dict[str, Any]]:
    """For design/checks.html. Each opens by itself, so each has all of its working."""
    return [
        {
            "check": check,
            "json": check.as_json(),
            "steps": working([check])[0].steps if with_working else None,
            "where": where(check),
        }
        for check in checks
    ]


def result_context(result: MemberResult, *, with_working: bool) -> dict[str, Any]:
    content = MemberContent(result)

    def listed(checks: Sequence[Check]) -> dict[str, Any]:
        rows = check_rows(checks, content.where, with_working=with_working)
        return {
            "checks": rows,
            "by_load": [row for row in rows if row["check"].depends_on_load],
            "size_rules": [row for row in rows if not row["check"].depends_on_load],
        }

    details = [
        {
            "name": group.name,
            "sizes": group.sizes,
            "sketch": detail_sketch(result, group.designs[0]),
            "utilization": _leading(group.checks),
            "fails": not all(check.passed for check in group.checks),
            **listed(group.checks),
        }
        for group in content.groups
    ]
    every = [*content.own_checks, *(check for group in content.groups for check in group.checks)]
    own = listed(content.own_checks)
    analysis = [content.diagrams(), content.buckling(), content.reactions(), content.span_deflections()]
    is_plain = not (result.beam or result.frames or result.member.spec.braces_mm)
    scheme = None if is_plain else replace(content.elevation(), title=tr("Scheme"))
    given = content.given_forces()
    return {
        "result": result,
        "status_title": STATUS_TITLES[result.status],
        "broken_rules": [
            tr("A rule on sizes is not met: %(rule)s", rule=check.full_title)
            for check in every
            if not (check.depends_on_load or check.passed)
        ],
        "not_checked": content.not_checked().lines,
        **own,
        "details": details,
        "elevation": elevation(result),
        "section": section_drawing(result.member.section),
        "analysis_parts": filled([scheme, *analysis]),
        "given_forces": given and replace(given, rows=given.rows[:_MOST_ROWS]),
        "folded_parts": filled([content.loads(), content.load_pictures(), _combinations(content)]),
        "remarks": filled([content.warnings(), content.assumptions()]),
        "inputs": input_rows(result),
        "diagrams": analysis[0].pictures[0].svg if isinstance(analysis[0], Pictures) else "",
        "forces": force_rows(result.member),
    }


def _leading(checks: Sequence[Check]) -> float | None:
    """The highest under load; but a rule on sizes that fails is never hidden behind it."""
    return max((check.utilization for check in checks if check.depends_on_load or not check.passed), default=None)


def _combinations(content: MemberContent) -> Table | None:
    return content.combinations(whole=len(content.legend.design) <= _MOST_ROWS)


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
        by_load = choice.result.load_governing or governing
        shown |= {
            "mass_kg": round(mass * member.length / 1000),
            "utilization": governing.utilization,
            "governing": str(governing.full_title),
            "load_utilization": by_load.utilization,
            "load_governing": str(by_load.full_title),
        }
        if prices:
            line = price_line(
                replace(choice.result.member, quantity=1), shipping_marks(choice.result), prices, Terms(delivered=False)
            )
            shown |= {"price": line["amount"], "currency": prices.currency, "example_prices": prices.is_example}
        return shown

    return [row(height, choice) for height, choice in choices.items()]
