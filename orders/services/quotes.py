"""Price lists and quotes. Their log entries are marked as showing prices."""

from collections.abc import Iterable
from dataclasses import replace

from django.db import transaction
from django.db.models import Sum
from django.db.models.fields.json import KT
from django.utils import timezone

from catalog.services import steel_book
from gofro.accounts.models import User
from gofro.audit.log import record
from gofro.core.errors import RefusedError
from gofro.core.i18n import Text, use_language
from gofro.web.downloads import read_stored, store
from gofro.web.models import Company
from orders.detailing import marks_of
from orders.member import Member
from orders.models import ENQUIRY, IN_PRODUCTION, QUOTED, Order, PriceList, Quote, Resolver, Revision
from orders.parts.assembly import ShippingMark
from orders.pricing.documents import Offer, offer_pdf, offer_xlsx
from orders.pricing.prices import Prices, example_prices
from orders.pricing.quote import Terms, price_order
from orders.services.life import locked, require_open, set_status


def current_prices() -> Prices:
    """The list in force today; the example until an administrator has made one."""
    in_force = PriceList.objects.filter(valid_from__lte=timezone.localdate()).first()
    return in_force.prices if in_force else example_prices()


@transaction.atomic
def add_price_list(user: User, prices: Prices) -> PriceList:
    action = Text("Price list %(name)s saved", name=prices.name)
    record(user, action, before=current_prices().as_json(), after=prices.as_json(), shows_prices=True)
    return PriceList.objects.create(valid_from=prices.valid_from, content=prices.as_json(), created_by=user)


def sold_paint(order: Order) -> str:
    """The paint system of the quote that was sent last. Blank if the price was agreed outside Gofro."""
    sent = order.quotes.exclude(sent_at=None).order_by("-number")
    return sent.values_list(KT("content__paint"), flat=True).first() or ""


def draft_quote(user: User, order: Order, revisions: Iterable[Revision], terms: Terms) -> Quote:
    """Takes the place of the order's unsent draft, if it has one. With no paint named, the one sold stays."""
    resolved, priced = Resolver(steel_book()), []

    def members() -> Iterable[tuple[Member, list[ShippingMark]]]:
        for revision in revisions:
            priced.append(revision.pk)
            member = resolved(revision)
            yield member, marks_of(member, order.basis)

    backlog = (
        Order.objects.filter(status=IN_PRODUCTION).exclude(pk=order.pk).aggregate(metres=Sum("released_m"))["metres"]
    )
    terms = replace(terms, paint=terms.paint or sold_paint(order), backlog_m=backlog or 0)
    content = price_order(members(), current_prices(), terms)
    if not priced:
        raise RefusedError(Text("The order has no members."))
    with transaction.atomic():
        require_open(locked(order))
        order.quotes.filter(sent_at=None).delete()
        quote = order.quotes.create(number=order.quotes.count() + 1, content=content, revisions=priced, created_by=user)
        action = Text("Quote %(number)s drafted", number=str(quote))
        record(user, action, order_id=order.pk, after={"total": content["total"]}, shows_prices=True)
    return quote


def _offer(quote: Quote, *, is_draft: bool) -> Offer:
    order, letterhead = quote.order, Company.get().letterhead
    return Offer(
        str(quote),
        timezone.localdate(),
        order.customer_name,
        order.site,
        letterhead,
        str(quote.created_by),
        quote.content,
        is_draft,
    )


def quote_file(quote: Quote, extension: str) -> bytes:
    if quote.sent_at:
        return read_stored(getattr(quote, extension), getattr(quote, f"{extension}_sha256"))
    with use_language(quote.order.language):
        return (offer_pdf if extension == "pdf" else offer_xlsx)(_offer(quote, is_draft=True))


@transaction.atomic
def send_quote(user: User, quote: Quote) -> None:
    """Freezes the quote and its files. Gofro sends no mail: the user does."""
    order = locked(quote.order)
    require_open(order)
    unsent = order.quotes.filter(pk=quote.pk, sent_at=None).first()
    if not unsent:
        raise RefusedError(Text("The quote is already sent, or a newer draft has replaced it."))
    if not unsent.is_current:
        raise RefusedError(Text("The members have changed since this quote was priced. Price the order again."))
    if order.status == IN_PRODUCTION and (sold := sold_paint(order)) not in ("", unsent.content["paint"]):
        raise RefusedError(Text("The shop already paints this order with «%(system)s».", system=sold))
    with use_language(order.language):
        offer = _offer(unsent, is_draft=False)
        unsent.pdf_sha256 = store(unsent.pdf, f"{unsent.pk}.pdf", offer_pdf(offer))
        unsent.xlsx_sha256 = store(unsent.xlsx, f"{unsent.pk}.xlsx", offer_xlsx(offer))
    unsent.sent_at, unsent.valid_until = timezone.now(), offer.valid_until
    unsent.save()
    action = Text("Quote %(number)s sent", number=str(unsent))
    record(user, action, order_id=order.pk, after={"total": unsent.content["total"]}, shows_prices=True)
    if order.status == ENQUIRY:
        set_status(user, order, QUOTED)
