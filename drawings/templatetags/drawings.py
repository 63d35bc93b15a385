from django import template

from gofro.core.i18n import Text
from orders.kinds import KINDS

register = template.Library()


@register.simple_tag
def detail_kinds() -> dict[str, Text]:
    return KINDS
