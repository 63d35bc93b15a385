from dataclasses import dataclass

from django.urls import reverse

from gofro.core.i18n import Text
from orders.models import Order
from production.models import Piece

SHOWN = 8


@dataclass(frozen=True)
class Link:
    title: str
    url: str
    note: str


@dataclass(frozen=True)
class Group:
    """`more` tells that there are others beyond `links`."""

    title: Text
    links: list[Link]
    more: bool

    @classmethod
    def of(cls, title: Text, links: list[Link], shown: int = SHOWN) -> "Group":
        return cls(title, links[:shown], len(links) > shown)


def order_link(order: Order, tab: str = "order") -> Link:
    return Link(order.number, reverse(tab, args=[order.pk]), order.customer_name)


def piece_link(piece: Piece) -> Link:
    """For a piece that was loaded `with_stops`."""
    return Link(
        piece.serial, piece.get_absolute_url(), f"{piece.member.mark} · {piece.stop_title or piece.stage_title}"
    )
