"""Lays out the comparison of a member under every code."""

from collections.abc import Iterable
from operator import attrgetter
from typing import Any

from django import template

from design.checks import SIZE_RULES
from gofro.core.i18n import Text, tr

register = template.Library()


@register.filter
def sections(rows: Iterable[tuple[tuple[Text | None, str], dict[str, Any]]]) -> list[tuple[str, list[dict[str, Any]]]]:
    """Checks under load, and then rules on sizes. Nodes of one kind share a row, which holds the worst of them."""
    alike: dict[tuple[str, str], list[dict[str, Any]]] = {}
    for (at, check_id), row in rows:
        alike.setdefault((str(at.values.get("kind", at)) if at else "", check_id), []).append(row)
    by_load: list[dict[str, Any]] = []
    size_rules: list[dict[str, Any]] = []
    for (kind, check_id), own in alike.items():
        worst = [
            max(filter(None, (row["by_code"][code] for row in own)), key=attrgetter("utilization"), default=None)
            for code in own[0]["by_code"]
        ]
        title = own[0]["title"]
        if len(own) > 1:
            check = next(filter(None, worst))
            title = tr("%(kind)s, the worst of %(count)s: %(check)s", kind=kind, count=len(own), check=check.title)
        (size_rules if check_id in SIZE_RULES else by_load).append({"title": title, "checks": worst})
    return [(tr("Checks under load"), by_load), (tr("Rules on sizes"), size_rules)]
