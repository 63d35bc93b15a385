"""An order's pieces, its cutting and its shipments, and the board."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from design.services import unapproved
from drawings.services import require_issuable
from gofro.accounts.access import Request, page
from gofro.accounts.roles import Permission
from gofro.core.errors import InputError, RefusedError
from gofro.core.i18n import Text, tr, use_language
from gofro.core.spelling import tidy
from gofro.web.downloads import download, stored_file
from gofro.web.forms import submit
from gofro.web.listing import page_of, whole_number
from gofro.web.views import site_url
from orders.models import APPROVED, CANCELLED, IN_PRODUCTION, Order
from orders.services.members import state_of
from orders.services.quotes import sold_paint
from orders.views.orders import order_or_404
from production import tasks
from production.cutting import documents
from production.documents import packing_list_pdf
from production.forms import CuttingForm
from production.models import ACTIVE, CuttingPlan, Passport, PassportEdition, Piece, Shipment
from production.passports import is_outdated
from production.route import STAGES
from production.services import pieces, release, shipping
from production.statistics import stage_counts
from production.stops import STOPPED, with_stops

_COLUMNS = {**STAGES, STOPPED: Text("Stopped")}


def _ticked(request: Request, order: Order) -> list[Piece]:
    ticked = list(order.pieces.filter(pk__in=list(filter(None, map(whole_number, request.POST.getlist("piece"))))))
    if not ticked:
        raise InputError(Text("Choose pieces of this order."))
    return ticked


@page(Permission.VIEW, Permission.RECORD_WORK)
def order_pieces(request: Request, pk: int) -> HttpResponse:
    order, stage = order_or_404(pk), request.GET.get("stage", "")
    if request.method == "POST":
        pieces.complete_stages(request.user, _ticked(request, order), stage)
        return redirect("order_pieces", pk)
    found = with_stops(order.pieces.select_related("drawing").defer("drawing__parts"))
    if stage:
        found = found.exclude(stop="") if stage == STOPPED else found.filter(stage=stage, state=ACTIVE, stop="")
    counts = stage_counts([order])[order.pk]
    context: dict[str, Any] = {"order": order, "stage": stage, "stage_title": STAGES.get(stage)}
    context |= {"counts": [(name, _COLUMNS[name], count) for name, count in counts.items() if count]}
    context |= {"page": page_of(request, found, 100), "paint": sold_paint(order)}
    context["may_complete"] = stage in STAGES and pieces.may_complete(request.user, stage)
    if order.status in (APPROVED, IN_PRODUCTION) and request.user.can(Permission.RUN_SHOP):
        try:
            context["release"] = planned = release.planned_release(order)
            context["fulfilled"] = not planned and release.is_fulfilled(order)
            context["shipped"] = counts["shipped"]
        except RefusedError as error:
            context["waiting"] = error.problems
    return render(request, "production/order.html", context)


@page(post=Permission.RUN_SHOP)
def release_order(request: Request, pk: int) -> HttpResponse:
    done = release.release_order(request.user, order_or_404(pk))
    messages.success(request, tr("Released. New pieces: %(count)s", count=len(done.new)))
    return redirect("order_pieces", pk)


@page(post=Permission.RECORD_WORK)
def labels(request: Request, pk: int) -> HttpResponse:
    return redirect("job", tasks.start_labels(request.user, order_or_404(pk), site_url(request)).pk)


@page(Permission.VIEW)
def board(request: Request) -> HttpResponse:
    listed = page_of(request, Order.objects.filter(status=IN_PRODUCTION).select_related("customer"), 30)
    counts = stage_counts(listed.object_list)  # type: ignore[arg-type]
    return render(
        request,
        "production/board.html",
        {"page": listed, "stages": _COLUMNS, "rows": [(order, counts[order.pk]) for order in listed]},
    )


def current_plan(order: Order) -> dict[str, Any] | None:
    """Only of the design as it now is, and only while that is approved and wanted."""
    found = CuttingPlan.objects.filter(order=order, state=state_of(order)).first()
    return found.plan if found and order.status != CANCELLED and not unapproved(order) else None


@page(Permission.VIEW, Permission.RUN_SHOP)
def cutting(request: Request, pk: int) -> HttpResponse:
    order = order_or_404(pk)
    context: dict[str, Any] = {"order": order}
    try:
        require_issuable(order)
    except RefusedError as error:
        context["waiting"] = error.problems
    if plan := current_plan(order):
        (_, headings, bars), *others = documents.listings(plan)
        context |= {
            "waste": documents.waste_text(plan),
            "headings": headings,
            "bars": zip(documents.printed_rows(bars), documents.diagrams(plan), strict=True),
        }
        context["listings"] = [(title, heads, documents.printed_rows(rows)) for title, heads, rows in others]

    def save(values: dict[str, Any]) -> HttpResponse:
        return redirect("job", tasks.start_cutting(request.user, order, values).pk)

    return submit(request, CuttingForm, save, tr("Cutting"), template="production/cutting.html", **context)


def plan_download(order: Order, extension: str) -> HttpResponseBase:
    if not (plan := current_plan(order)):
        raise RefusedError(Text("The order has no current cutting plan."))
    return download(
        (documents.plan_pdf if extension == "pdf" else documents.plan_xlsx)(plan, order.number),
        f"{order.number}-cutting.{extension}",
    )


@page(Permission.VIEW)
def cutting_file(request: Request, pk: int, extension: str) -> HttpResponseBase:
    return plan_download(order_or_404(pk), extension)


@page(Permission.VIEW, Permission.RUN_SHOP)
def shipments(request: Request, pk: int) -> HttpResponse:
    order = order_or_404(pk)
    if request.method == "POST":
        vehicle = tidy(request.POST.get("vehicle", "").replace("\0", ""))[:120]
        return redirect(shipping.load_shipment(request.user, order, _ticked(request, order), vehicle))
    accepted = order.pieces.filter(state=ACTIVE, stage="shipping", shipment=None)
    ready = with_stops(accepted).select_related("drawing")[:300]
    loaded = order.shipments.select_related("passport").prefetch_related("passport__editions")
    return render(request, "production/shipments.html", {"order": order, "ready": ready, "shipments": loaded})


@page(Permission.VIEW, Permission.RUN_SHOP)
def shipment(request: Request, pk: int) -> HttpResponse:
    shown = get_object_or_404(Shipment.objects.select_related("order__customer", "passport"), pk=pk)
    if request.method == "POST":
        (shipping.dispatch if "dispatch" in request.POST else shipping.cancel_shipment)(request.user, shown)
        return redirect(shown)
    held = with_stops(Piece.objects.filter(serial__in=shown.serials)).select_related("drawing")
    context: dict[str, Any] = {"shipment": shown, "order": shown.order, "pieces": held, "outdated": is_outdated(shown)}
    if hasattr(shown, "passport"):
        *context["replaced"], context["passport"] = shown.passport, *shown.passport.editions.all()
    return render(request, "production/shipment.html", context)


def passport_download(shown: Shipment, edition: str | None = None) -> HttpResponseBase:
    """The latest edition, unless an earlier one is asked for. They count from 1."""
    first = get_object_or_404(Passport, shipment=shown)
    editions: list[Passport | PassportEdition] = [first, *first.editions.all()]
    number = whole_number(edition) if edition else len(editions)
    if not number or number > len(editions):
        raise Http404
    issued, is_void = editions[number - 1], shown.status == "cancelled" or number < len(editions)
    prefix = "void-" if is_void else "outdated-" if is_outdated(shown) else ""
    return stored_file(issued.pdf, f"{prefix}passport-{issued.number}.pdf", issued.pdf_sha256)


@page(Permission.VIEW, Permission.INSPECT)
def passport(request: Request, pk: int) -> HttpResponseBase:
    shown = get_object_or_404(Shipment, pk=pk)
    if request.method != "POST":
        return passport_download(shown, request.GET.get("edition"))
    shipping.issue_passport(request.user, shown)
    return redirect(shown)


def packing_list_download(shown: Shipment) -> HttpResponseBase:
    with use_language(shown.order.language):
        return download(packing_list_pdf(shown), f"packing-{shown}.pdf")


@page(Permission.VIEW)
def packing_list(request: Request, pk: int) -> HttpResponseBase:
    return packing_list_download(get_object_or_404(Shipment, pk=pk))
