"""Drafts that still show what the order was called, or painted with, before."""

from django.db import transaction
from django.db.models import Q
from django.db.models.fields.json import KT

from drawings.models import Drawings, JointSheet, Sheet
from drawings.sheets.coating import Coating
from gofro.web.discarding import discard
from orders.models import Order
from orders.services.life import locked
from orders.services.quotes import sold_paint


def coating_of(order: Order) -> Coating:
    return Coating(sold_paint(order), order.coating_um, order.environment, order.fire_protection)


def outdated_drafts(order: Order) -> Drawings:
    drafts = order.drawings.of_current_members().filter(issue=0)
    wanted = None, coating_of(order).key
    repainted = Q(pk__in=[pk for pk, key in drafts.values_list("pk", KT("summary__coating")) if key not in wanted])
    return drafts.filter(repainted | Q(created_at__lt=order.retitled_at) if order.retitled_at else repainted)


def discard_drafts(drafts: Drawings) -> None:
    """With their joints' sheets, inside the caller's transaction."""
    sheets: list[Sheet | JointSheet] = [*Sheet.objects.filter(drawing__in=drafts)]
    sheets += JointSheet.objects.filter(Q(first__in=drafts) | Q(second__in=drafts))
    discard(file for sheet in sheets for file in (sheet.dxf, sheet.svg))
    drafts.delete()


@transaction.atomic
def discard_outdated_drafts(order: Order) -> None:
    """They are then drawn again, so that no set carries two numbers."""
    order = locked(order)
    if order.is_open:
        discard_drafts(outdated_drafts(order))
