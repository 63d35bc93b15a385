"""Filters and tags that every template has."""

from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django import template
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from gofro.core.i18n import current_language, grouped_number, local_number
from gofro.core.working import Box, unit_label

register = template.Library()


@register.filter
def num(value: Any, places: int | None = None) -> str:
    if value is None or value == "":
        return "—"
    return grouped_number(Decimal(value) if isinstance(value, str) else value, places)


@register.filter
def raw_num(value: Any) -> str:
    """For an input's value or a query string."""
    return local_number(value) if isinstance(value, int | float | Decimal) else "" if value is None else str(value)


@register.filter
def signed(value: Decimal) -> str:
    return ("+" if value > 0 else "") + local_number(value).replace("-", "−")


@register.filter
def when(moment: datetime | date | None) -> str:
    if isinstance(moment, datetime):
        return f"{timezone.localtime(moment):%d.%m.%Y %H:%M}"
    return f"{moment:%d.%m.%Y}" if moment else "—"


@register.filter
def localized(stored: Mapping[str, Any] | None) -> Any:
    return (stored or {}).get(current_language(), "")


@register.filter
def item(mapping: Mapping[Any, Any], key: Any) -> Any:
    return mapping.get(key, "")


register.filter("unit", unit_label)


@register.simple_tag
def badge(kind: str, title: object) -> SafeString:
    return format_html('<span class="badge {}">{}</span>', kind, title)


@register.simple_tag
def bar(utilization: float | None) -> SafeString:
    """Never shows a failure as 1.00."""
    if utilization is None or utilization == float("inf"):
        return format_html('<span class="bar none"><b>{}</b></span>', "—")
    shown = max(utilization, 1.01) if utilization > 1 else utilization
    kind = "over" if utilization > 1 else "near" if utilization > 0.95 else "under"
    width = f"{min(utilization, 1) * 100:.0f}"
    return format_html(
        '<span class="bar {}"><span><i style="width:{}%"></i></span><b>{}</b></span>',
        kind,
        width,
        local_number(shown, 2),
    )


_WRAPPERS = {"paren": ("(", ")"), "abs": ("|", "|"), "row": ("", "")}


@register.filter
def formula(box: Box) -> SafeString:
    """Plain HTML, since MathML needs a font that a shop's tablet may lack."""
    kind, *parts = box
    if kind == "sym":
        return format_html('<i class="{}">{}</i><sub>{}</sub>', "barred" * parts[2], parts[0], parts[1])
    if kind in ("num", "text", "op", "sep"):
        return format_html('<span class="{}">{}</span>', kind, parts[0])
    inner = [formula(part) for part in parts]
    if kind == "frac":
        return format_html('<span class="frac"><span>{}</span><span>{}</span></span>', *inner)
    if kind == "pow":
        return format_html("{}<sup>{}</sup>", *inner)
    if kind in ("sqrt", "cbrt"):
        return format_html('{}√<span class="root">{}</span>', "³" * (kind == "cbrt"), *inner)
    opening, closing = _WRAPPERS[kind]
    return format_html("{}{}{}", opening, format_html_join("", "{}", ((part,) for part in inner)), closing)


@register.simple_tag(takes_context=True)
def link(context: template.Context, name: str, title: str, *arguments: Any, exact: bool = False) -> SafeString:
    """A link of a menu, marked when the present page is under it."""
    url, path = reverse(name, args=arguments), context["request"].path
    current = path == url if exact else path.startswith(url)
    return format_html(
        '<a href="{}"{}>{}</a>', url, format_html(' aria-current="{}"', "page") if current else "", title
    )
