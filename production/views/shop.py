"""An order's pieces, its cutting and its shipments, and the board."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from gofro.accounts.access import Request, page
from gofro.accounts.roles import Permission
from gofro.core.errors import InputError, RefusedError
from gofro.core.i18n import Text, tr, use_language
from gofro.core.spelling import tidy
from gofro.web.downloads import download, stored_file
from gofro.web.forms import submit
from gofro.web.listing import page_of, whole_number
from gofro.web.views import site_url
from orders.models import APPROVED, IN_PRODUCTION, Order
from orders.services.members import state_of
from orders.views.orders import order_or_404
from production import tasks
from production.cutting import documents
from production.documents import packing_list_pdf
from production.forms import CuttingForm
from production.models import ACTIVE, CuttingPlan, Passport, Piece, Shipment
from production.route import STAGES
from production.services import pieces, release, shipping
from production.statistics import stage_counts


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
    found = order.pieces.select_related("drawing").defer("drawing__parts")
    counts = stage_counts([order])[order.pk]
    context: dict[str, Any] = {"order": order, "stage": stage, "stage_title": STAGES.get(stage)}
    context |= {"counts": [(name, STAGES[name], count) for name, count in counts.items() if count]}
    context |= {"page": page_of(request, found.filter(stage=stage, state=ACTIVE) if stage else found, 100)}
    context["may_complete"] = stage in STAGES and pieces.may_complete(request.user, stage)
    if order.status in (APPROVED, IN_PRODUCTION) and request.user.can(Permission.RUN_SHOP):
        try:
            context["release"] = release.planned_release(order)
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
        {"page": listed, "stages": STAGES, "rows": [(order, counts[order.pk]) for order in listed]},
    )


def current_plan(order: Order) -> dict[str, Any] | None:
    found = CuttingPlan.objects.filter(order=order, state=state_of(order)).first()
    return found.plan if found else None


@page(Permission.VIEW, Permission.RUN_SHOP)
def cutting(request: Request, pk: int) -> HttpResponse:
    order = order_or_404(pk)
    context: dict[str, Any] = {"order": order}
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
    ready = order.pieces.filter(state=ACTIVE, stage="shipping", shipment=None).select_related("drawing")[:300]
    return render(
        request,
        "production/shipments.html",
        {"order": order, "ready": ready, "shipments": order.shipments.select_related("passport")},
    )


@page(Permission.VIEW, Permission.RUN_SHOP)
def shipment(request: Request, pk: int) -> HttpResponse:
    shown = get_object_or_404(Shipment.objects.select_related("order__customer", "passport"), pk=pk)
    if request.method == "POST":
        (shipping.dispatch if "dispatch" in request.POST else shipping.cancel_shipment)(request.user, shown)
        return redirect(shown)
    held = Piece.objects.filter(serial__in=shown.serials).select_related("drawing")
    return render(request, "production/shipment.html", {"shipment": shown, "order": shown.order, "pieces": held})


def passport_download(shown: Shipment) -> HttpResponseBase:
    issued = get_object_or_404(Passport, shipment=shown)
    return stored_file(
        issued.pdf, f"{'void-' * (shown.status == 'cancelled')}passport-{issued.number}.pdf", issued.pdf_sha256
    )


@page(Permission.VIEW, Permission.INSPECT)
def passport(request: Request, pk: int) -> HttpResponseBase:
    shown = get_object_or_404(Shipment, pk=pk)
    if request.method != "POST":
        return passport_download(shown)
    shipping.issue_passport(request.user, shown)
    return redirect(shown)


def packing_list_download(shown: Shipment) -> HttpResponseBase:
    with use_language(shown.order.language):
        return download(packing_list_pdf(shown), f"packing-{shown}.pdf")


@page(Permission.VIEW)
def packing_list(request: Request, pk: int) -> HttpResponseBase:
    return packing_list_download(get_object_or_404(Shipment, pk=pk))
