"""What waits for each role, oldest first."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.db.models import Count, Exists, IntegerField, OuterRef, Q, Subquery
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Coalesce
from django.urls import reverse
from django.utils import timezone

from drawings.models import Drawing
from gofro.accounts.models import User
from gofro.core.i18n import Text, current_language, tr
from gofro.site.links import SHOWN, Group, Link, order_link, piece_link
from gofro.web.models import Company
from orders.models import APPROVED, CONFIRMED, ENQUIRY, IN_PRODUCTION, QUOTED, Order, Revision
from orders.services.quotes import current_prices
from production.misfits import is_misfit
from production.models import ACTIVE, Instrument, Nonconformance, Piece, Shipment, Welder
from production.route import HOLD_POINTS
from production.stops import DESIGN_CHANGED, IN_THE_SHOP, with_stops

_NOTICE = timedelta(days=30)


def _oldest(rows: Any) -> Any:
    return rows.order_by("pk")[: SHOWN + 1]


def _orders(title: Text, tab: str, *conditions: Any, **fields: Any) -> Group:
    found = _oldest(Order.objects.filter(*conditions, **fields).select_related("customer"))
    return Group.of(title, [order_link(order, tab) for order in found])


def _pieces(title: Text, **fields: Any) -> Group:
    found = Piece.objects.filter(state=ACTIVE, order__status=IN_PRODUCTION, **fields).select_related("member")
    return Group.of(title, [piece_link(piece) for piece in _oldest(with_stops(found).filter(stop=""))])


def _shipments(title: Text, *, has_passport: bool) -> Group:
    loading = Shipment.objects.filter(status="loading", order__status=IN_PRODUCTION)
    found = _oldest(loading.filter(passport__isnull=not has_passport).select_related("order"))
    return Group.of(title, [Link(str(one), one.get_absolute_url(), one.vehicle) for one in found])


def _nonconformances() -> Group:
    found = _oldest(Nonconformance.objects.filter(resolution=None, piece__state=ACTIVE).select_related("piece"))
    links = [Link(one.piece.serial, one.piece.get_absolute_url(), one.description[current_language()]) for one in found]
    return Group.of(Text("Open nonconformances"), links)


def _has_member(*conditions: Any, **fields: Any) -> Exists:
    return Exists(Revision.objects.current().filter(*conditions, member__order=OuterRef("pk"), **fields))


def _undrawn() -> Exists:
    return _has_member(~Exists(Drawing.objects.filter(revision=OuterRef("pk"), issue__gt=0)))


def _sales() -> list[Group]:
    return [
        _orders(Text("Enquiries to price"), "quotes", status=ENQUIRY),
        _orders(Text("Quotes that await the customer's answer"), "quotes", status=QUOTED),
        _orders(Text("Orders in the shop"), "order_pieces", status=IN_PRODUCTION),
    ]


def _designer() -> list[Group]:
    unapproved = _has_member(approval=None)
    return [
        _orders(
            Text("To check and approve"), "order_design", Q(status=CONFIRMED) | Q(unapproved, status=IN_PRODUCTION)
        ),
        _orders(
            Text("Drawings to issue"), "order_drawings", ~unapproved, _undrawn(), status__in=(APPROVED, IN_PRODUCTION)
        ),
        _nonconformances(),
    ]


def _needs_release() -> Q:
    """A release would make, move or withdraw pieces, or would close an order that has nothing left to ship."""
    made = Piece.objects.filter(state=ACTIVE, member=OuterRef("revision__member"), index=OuterRef("index"))
    made_count = Subquery(made.order_by().values("member").annotate(count=Count("pk")).values("count"))
    drawings = Drawing.objects.in_force().filter(order=OuterRef("pk"))
    unreleased = drawings.filter(~Exists(Piece.objects.filter(drawing=OuterRef("pk"))))
    ordered = Cast(KT("summary__quantity"), IntegerField())
    short = unreleased.alias(made=Coalesce(made_count, 0)).filter(made__lt=ordered)
    in_the_shop = Piece.objects.filter(IN_THE_SHOP, order=OuterRef("pk"))
    nothing_left = Q(Exists(drawings), ~Exists(in_the_shop))
    outdated = in_the_shop.filter(DESIGN_CHANGED | is_misfit())
    return Q(Exists(short)) | Q(Exists(outdated)) | nothing_left


def _shop() -> list[Group]:
    return [
        _orders(
            Text("Orders to release"),
            "order_pieces",
            _needs_release(),
            ~_undrawn(),
            status__in=(APPROVED, IN_PRODUCTION),
        ),
        _nonconformances(),
        _pieces(Text("Pieces to load"), stage="shipping", shipment=None),
        _shipments(Text("Shipments to dispatch"), has_passport=True),
    ]


def _inspector() -> list[Group]:
    today, registers = timezone.localdate(), reverse("registers")
    soon = (today - _NOTICE, today + _NOTICE)
    expiring = [(str(one), one.calibrated_until) for one in Instrument.objects.filter(calibrated_until__range=soon)]
    expiring += [(str(one), one.qualified_until) for one in Welder.objects.filter(qualified_until__range=soon)]
    return [
        _pieces(Text("Pieces at a hold point"), stage__in=HOLD_POINTS),
        _nonconformances(),
        _shipments(Text("Passports to issue"), has_passport=False),
        Group.of(
            Text("Calibrations and qualifications that run out"),
            [Link(name, registers, f"{day:%d.%m.%Y}") for name, day in expiring],
        ),
    ]


def _administrator() -> list[Group]:
    steps = (
        (
            not Company.get().name,
            Link(tr("Company details"), reverse("company"), tr("They are printed on drawings, quotes and passports.")),
        ),
        (
            current_prices().is_example,
            Link(tr("Prices"), reverse("prices"), tr("Quotes use example prices until you enter your own.")),
        ),
        (
            not User.objects.exclude(role="administrator").exists(),
            Link(tr("Users"), reverse("users"), tr("Give each person an account and a role.")),
        ),
    )
    return [Group.of(Text("To set up"), [link for needed, link in steps if needed])]


_BY_ROLE: dict[str, Callable[[], list[Group]]] = {
    "sales": _sales,
    "designer": _designer,
    "shop": _shop,
    "inspector": _inspector,
    "administrator": _administrator,
}


def waiting_for(user: User) -> list[Group]:
    return _BY_ROLE[user.role]()
