"""Drafts whose title blocks still show what the order was called before."""

from django.db import transaction

from drawings.models import Drawings, Sheet
from gofro.web.discarding import discard
from orders.models import Order
from orders.services.life import locked


def outdated_drafts(order: Order) -> Drawings:
    drafts = order.drawings.of_current_members().filter(issue=0)
    return drafts.filter(created_at__lt=order.retitled_at) if order.retitled_at else drafts.none()


@transaction.atomic
def discard_outdated_drafts(order: Order) -> None:
    """They are then drawn again, so that no set carries two numbers."""
    order = locked(order)
    if order.is_open:
        drafts = outdated_drafts(order)
        discard(file for sheet in Sheet.objects.filter(drawing__in=drafts) for file in (sheet.dxf, sheet.svg))
        drafts.delete()
