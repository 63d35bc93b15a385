from django import template

from catalog.profiles import printed_mark

register = template.Library()


@register.filter
def printed(mark: str | None) -> str:
    return printed_mark(mark or "—")
