from typing import Any

from django.db.models import Count, Q
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from catalog.codes import CODES, NATIONAL_SETS
from catalog.services import steel_book
from gofro.accounts.access import Request, form_page, page
from gofro.accounts.roles import Permission
from gofro.audit.log import entries_for
from gofro.audit.views import log_context
from gofro.core.i18n import Text, current_language, tr
from gofro.core.spelling import fold
from gofro.web.downloads import download
from gofro.web.forms import Form, choice, flag, hidden_number, line, paragraph, submit, whole
from gofro.web.listing import page_of, whole_number
from orders.export import order_json, order_xlsx
from orders.kinds import ROLES
from orders.models import ENVIRONMENTS, STATUSES, Customer, Order, Resolver
from orders.services import life, members

CODE_TITLES = {name: code.title for name, code in CODES.items()}
NATIONAL_TITLES = {name: factors.title for name, factors in NATIONAL_SETS.items()}


class OrderForm(Form):
    version = hidden_number(required=False)
    number = line(Text("Order number"), 40)
    customer = line(Text("Customer"), required=False)
    site = line(Text("Site"), required=False)
    language = choice(Text("Language of documents"), {"ru": "Русский", "en": "English"})
    code = choice(Text("Code"), CODE_TITLES)
    national_set = choice(Text("National set, for EN 1993"), NATIONAL_TITLES)
    environment = choice(Text("Environment"), ENVIRONMENTS)
    coating_um = whole(Text("Dry film, µm"), 60, 120, initial=80)
    fire_protection = flag(Text("Primer only: fire protection follows on site"))


class ReasonForm(Form):
    reason = paragraph(Text("Reason"))


class CancelForm(ReasonForm):
    version = hidden_number(required=False)


class CustomerForm(Form):
    version = hidden_number(required=False)
    name = line(Text("Name"))
    contacts = line(Text("Contacts"), 300, required=False)


def order_or_404(pk: int) -> Order:
    return get_object_or_404(Order.objects.select_related("customer"), pk=pk)


@page(Permission.VIEW)
def orders(request: Request) -> HttpResponse:
    found = Order.objects.select_related("customer")
    if status := request.GET.get("status"):
        found = found.filter(status=status)
    if customer := whole_number(request.GET.get("customer")):
        found = found.filter(customer=customer)
    if text := fold(request.GET.get("text", "")):
        found = found.filter(Q(key__contains=text) | Q(customer__key__contains=text))
    return render(request, "orders/list.html", {"page": page_of(request, found), "statuses": STATUSES})


@page(Permission.VIEW)
def order(request: Request, pk: int) -> HttpResponse:
    shown = order_or_404(pk)
    listed = page_of(request, shown.current_revisions(), 200)
    resolved = Resolver(steel_book(), listed)
    rows = [
        (
            revision,
            member,
            ROLES[member.role],
            member.mass_kg_m * member.length * member.quantity / 1000 if member.profile else None,
        )
        for revision in listed
        for member in [resolved(revision)]
    ]
    totals = {"pieces": sum(member.quantity for _, member, _, _ in rows), "mass": sum(mass or 0 for *_, mass in rows)}
    return render(request, "orders/order.html", {"order": shown, "page": listed, "rows": rows, **totals})


@form_page(Permission.EDIT_ORDERS)
def edit_order(request: Request, pk: int | None = None) -> HttpResponse:
    edited = order_or_404(pk) if pk else None

    def save(values: dict[str, Any]) -> HttpResponse:
        version = values.pop("version")
        return redirect(
            members.update_order(request.user, edited, version, **values)
            if edited
            else life.create_order(request.user, **values)
        )

    initial = {**life.described(edited), "version": edited.version} if edited else {"language": current_language()}
    title = tr("Order %(number)s", number=edited.number) if edited else tr("New order")
    lead = ""
    if edited and edited.was_approved:
        lead = tr("The design has been approved, so the number, the language, the environment and the coating stay.")
    return submit(request, OrderForm, save, title, initial=initial, lead=lead)


@page(post=Permission.CONFIRM_ORDERS)
def confirm(request: Request, pk: int) -> HttpResponse:
    life.confirm(request.user, order_or_404(pk), whole_number(request.POST.get("version")))
    return redirect("order", pk)


@form_page(Permission.CONFIRM_ORDERS)
def cancel(request: Request, pk: int) -> HttpResponse:
    cancelled = order_or_404(pk)

    def save(values: dict[str, Any]) -> HttpResponse:
        life.cancel(request.user, cancelled, values["reason"], values["version"])
        return redirect(cancelled)

    title = tr("Cancel order %(number)s", number=cancelled.number)
    initial = {"version": cancelled.version}
    return submit(request, CancelForm, save, title, initial=initial, button=tr("Cancel the order"))


@page(Permission.VIEW)
def history(request: Request, pk: int) -> HttpResponse:
    context = log_context(request, entries_for(request.user).filter(order_id=pk))
    return render(request, "orders/history.html", {"order": order_or_404(pk), **context})


def exported(shown: Order, extension: str) -> HttpResponseBase:
    write = order_json if extension == "json" else order_xlsx
    return download(write(shown.engineering(steel_book())), f"{shown.number}.{extension}")


@page(Permission.SEE_DRAFTS)
def export(request: Request, pk: int, extension: str) -> HttpResponseBase:
    return exported(order_or_404(pk), extension)


@page(Permission.CONFIRM_ORDERS)
def customers(request: Request) -> HttpResponse:
    found = Customer.objects.annotate(order_count=Count("orders")).order_by("name")
    return render(request, "orders/customers.html", {"page": page_of(request, found)})


@form_page(Permission.CONFIRM_ORDERS)
def edit_customer(request: Request, pk: int | None = None) -> HttpResponse:
    edited = get_object_or_404(Customer, pk=pk) if pk else None

    def save(values: dict[str, Any]) -> HttpResponse:
        life.save_customer(request.user, edited, **values)
        return redirect("customers")

    return submit(request, CustomerForm, save, tr("Customer"), initial=vars(edited) if edited else None)
