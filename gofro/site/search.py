"""One box finds orders, marks, pieces, heats and profiles, however their letters were typed."""

from contextlib import suppress
from urllib.parse import urlencode

from django.db.models import Q
from django.urls import reverse

from catalog.marking import parse_mark
from gofro.accounts.models import User
from gofro.accounts.roles import Permission
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from gofro.core.spelling import fold
from gofro.site.links import Group, Link, order_link, piece_link
from orders.models import Member, Order
from production.models import Certificate, Piece
from production.stops import with_stops

_SHOWN = 25


def find(user: User, text: str) -> list[Group]:
    key, limit = fold(text[:200]), _SHOWN + 1
    if not key:
        return []
    orders = Order.objects.filter(Q(key__contains=key) | Q(customer__key__contains=key)).select_related("customer")
    members = Member.objects.filter(key=key, removed=False).select_related("order").order_by("-pk")
    pieces = with_stops(Piece.objects.filter(key__startswith=key)).select_related("member").order_by("key")

    def member_url(member: Member) -> str:
        return (
            member.get_absolute_url()
            if user.can(Permission.SEE_DRAFTS)
            else reverse("order_pieces", args=[member.order_id])
        )

    found = {
        Text("Orders"): [order_link(order) for order in orders[:limit]],
        Text("Marks"): [Link(member.mark, member_url(member), member.order.number) for member in members[:limit]],
        Text("Pieces"): [piece_link(piece) for piece in pieces[:limit]],
    }
    if user.can(Permission.SEE_RECORDS):
        heats = Certificate.objects.filter(heat_key=key).select_related("correction")
        found[Text("Heats")] = [
            Link(str(one), one.get_absolute_url(), one.supplier)
            for one in dict.fromkeys(named.current for named in heats[:limit])
        ]
    with suppress(InputError):
        profile = parse_mark(text[:200])
        found[Text("Profiles")] = [Link(profile.label, f"{reverse('profile')}?{urlencode({'mark': profile.mark})}", "")]
    return [Group.of(title, links, _SHOWN) for title, links in found.items() if links]
