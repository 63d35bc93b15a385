from decimal import Decimal
from typing import Any

from django import forms
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from gofro.accounts.access import Request, form_page, page
from gofro.accounts.roles import Permission
from gofro.core.errors import InputError
from gofro.core.i18n import Text, tr
from gofro.web.downloads import download
from gofro.web.forms import TABLE_FILES, Form, choice, day, flag, hidden_number, line, number, submit, upload
from orders.models import PriceList, Quote
from orders.pricing.prices import item_title, prices_from_data, prices_xlsx
from orders.pricing.quote import COSTS
from orders.services import quotes as services
from orders.services.price_lists import prices_version, save_prices
from orders.tasks import start_quote
from orders.views.orders import order_or_404


def _terms_form(*posted: Any, **options: Any) -> forms.Form:
    form = Form(*posted, **options)
    form.fields["paint"] = choice(
        Text("Paint system"), {name: name for name in services.current_prices().paint_systems}
    )
    form.fields["discount_percent"] = number(Text("Discount, percent"), 0, 99, initial=0)
    form.fields["delivered"] = flag(Text("With delivery"), initial=True)
    return form


@page(Permission.SEE_PRICES, Permission.QUOTE)
def quotes(request: Request, pk: int) -> HttpResponse:
    order = order_or_404(pk)
    listed = list(order.quotes.all())
    shown = next(
        (quote for quote in listed if str(quote.number) == request.GET.get("number")), listed[0] if listed else None
    )
    context: dict[str, Any] = {"order": order, "quotes": listed, "quote": shown, "cost_titles": COSTS}
    if shown:
        context["costs"] = [sum(Decimal(line["costs"][name]) for line in shown.content["lines"]) for name in COSTS]
    initial = {**shown.content, "discount_percent": Decimal(shown.content["discount_percent"])} if shown else None

    def save(values: dict[str, Any]) -> HttpResponse:
        return redirect("job", start_quote(request.user, order, values).pk)

    return submit(request, _terms_form, save, tr("Quotes"), initial=initial, template="orders/quotes.html", **context)


@page(post=Permission.QUOTE)
def send(request: Request, pk: int) -> HttpResponse:
    quote = get_object_or_404(Quote, pk=pk)
    services.send_quote(request.user, quote)
    return redirect("quotes", quote.order_id)


def quote_download(quote: Quote, extension: str) -> HttpResponseBase:
    return download(services.quote_file(quote, extension), f"{quote}.{extension}")


@page(Permission.SEE_PRICES)
def quote_file(request: Request, pk: int, extension: str) -> HttpResponseBase:
    return quote_download(get_object_or_404(Quote, pk=pk), extension)


@page(Permission.SEE_PRICES)
def price_lists(request: Request) -> HttpResponse:
    prices = services.current_prices()
    rows = [(item_title(key), key, value) for key, value in prices.items.items()]
    return render(
        request,
        "orders/prices.html",
        {"prices": vars(prices), "rows": rows, "lists": PriceList.objects.select_related("created_by")[:30]},
    )


@page(Permission.SEE_PRICES)
def export_prices(request: Request) -> HttpResponseBase:
    return download(prices_xlsx(services.current_prices()), "prices.xlsx")


@form_page(Permission.ADMINISTER)
def edit_prices(request: Request) -> HttpResponse:
    version = prices_version()
    prices = services.current_prices()

    def form_class(*posted: Any, **options: Any) -> forms.Form:
        form = Form(*posted)
        form.fields["version"] = hidden_number(required=False, initial=version)
        form.fields["name"] = line(Text("Name"), 120, initial="" if prices.is_example else prices.name)
        form.fields["currency"] = line(Text("Currency"), 3, initial=prices.currency)
        form.fields["valid_from"] = day(Text("Valid from"), initial=timezone.localdate())
        form.fields |= {
            key: number(item_title(key), places=4, initial=value, required=False) for key, value in prices.items.items()
        }
        form.fields["new_key"] = line(Text("A new item, such as steel.С390 or paint.epoxy"), 80, required=False)
        form.fields["new_value"] = number(Text("Its price"), places=4, required=False)
        return form

    def save(values: dict[str, Any]) -> HttpResponse:
        items = {key: values[key] for key in prices.items if values[key] is not None}
        if values["new_key"]:
            if values["new_value"] is None:
                raise InputError(Text("A value is required."), Text("Its price"))
            items[values["new_key"]] = values["new_value"]
        heading = {key: values[key] for key in ("name", "currency", "valid_from")}
        save_prices(request.user, prices_from_data({**heading, "items": items}), values["version"])
        return redirect("prices")

    return submit(
        request,
        form_class,
        save,
        tr("A new price list"),
        lead=tr("Sent quotes keep the prices that they were made with."),
    )


class PricesFileForm(Form):
    file = upload(Text("A price list, laid out as its XLSX export"), f"{TABLE_FILES},.json")


@form_page(Permission.ADMINISTER)
def import_prices(request: Request) -> HttpResponse:
    # Imported late, since that module takes its form from this one.
    from orders.views.imports import upload_prices

    return upload_prices(request)
