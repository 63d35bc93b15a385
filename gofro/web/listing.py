from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest


def page_of(request: HttpRequest, items: Any, size: int = 50) -> Page[Any]:
    """For `web/pages.html`."""
    return Paginator(items, size).get_page(request.GET.get("page"))


def whole_number(text: str | None) -> int | None:
    """From a query string; anything else is taken as absent."""
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 10 else None
