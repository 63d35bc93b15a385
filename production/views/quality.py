"""Registers, the trace from a heat or a welder, nonconformances, tolerances and charts."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.forms.models import model_to_dict
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from gofro.accounts.access import Request, form_page, page
from gofro.accounts.roles import Permission
from gofro.core.i18n import Text, tr
from gofro.core.spelling import fold
from gofro.web.downloads import stored_file
from gofro.web.forms import paragraph, submit
from gofro.web.listing import page_of
from orders.views.orders import ReasonForm
from production import statistics
from production.dossier import Standards
from production.forms import CertificateForm, InstrumentForm, TolerancesForm, WelderForm
from production.models import ACTIVE, Certificate, Hold, Instrument, Nonconformance, Shipment, ToleranceSet, Welder
from production.passports import is_outdated
from production.quality.tolerances import PARAMETERS, SHARES, assumed_limits
from production.quality.weld_tests import CATEGORIES
from production.services import registers

_MOST_PASSPORTS = 50


@page(Permission.SEE_RECORDS)
def certificates(request: Request) -> HttpResponse:
    found = (
        Certificate.objects.filter(heat_key__contains=fold(request.GET.get("heat", "")))
        .select_related("correction")
        .order_by("-pk")
    )
    return render(request, "production/certificates.html", {"page": page_of(request, found)})


@form_page(Permission.INSPECT)
def add_certificate(request: Request, pk: int | None = None) -> HttpResponse:
    wrong = get_object_or_404(Certificate, pk=pk) if pk else None

    def form_class(*posted: Any, **options: Any) -> forms.Form:
        form = CertificateForm(*posted, **options)
        form.fields |= {"reason": paragraph(Text("Reason"))} if wrong else {}
        return form

    def save(values: dict[str, Any]) -> HttpResponse:
        reason = values.pop("reason", "")
        return redirect(registers.add_certificate(request.user, values, wrong, reason))

    return submit(
        request,
        form_class,
        save,
        tr("Mill certificate"),
        initial=model_to_dict(wrong, exclude=["scan", "reason"]) if wrong else None,
    )


def _trace(
    request: Request, template: str, holds: QuerySet[Hold], context: dict[str, Any], **subject: Any
) -> HttpResponse:
    def save(values: dict[str, Any]) -> HttpResponse:
        registers.place_hold(request.user, values["reason"], **subject)
        return redirect(request.path)

    context |= {
        "page": page_of(request, registers.traced_pieces(**subject), 100),
        "holds": holds.select_related("created_by"),
    }
    return submit(request, ReasonForm, save, "", template=template, **context)


@page(Permission.SEE_RECORDS, Permission.INSPECT)
def certificate(request: Request, pk: int) -> HttpResponse:
    shown = get_object_or_404(Certificate.objects.select_related("correction"), pk=pk)
    facts = [
        (field.label, getattr(shown, name)) for name, field in CertificateForm.base_fields.items() if name != "scan"
    ]
    current = shown.current
    earlier = current.corrected
    holds = Hold.objects.filter(heat_key__in=[one.heat_key for one in (current, *earlier)])
    shipments = Shipment.objects.filter(pieces__records__certificate__in=earlier).select_related("order").distinct()
    context = {"certificate": shown, "facts": facts, "outdated": list(filter(is_outdated, shipments[:_MOST_PASSPORTS]))}
    return _trace(request, "production/certificate.html", holds, context, heat_key=current.heat_key)


def scan_download(shown: Certificate) -> HttpResponseBase:
    if not shown.scan.name:
        raise Http404
    return stored_file(shown.scan, f"{shown.number}.{shown.scan.name.rpartition('.')[2]}", shown.scan_sha256)


@page(Permission.SEE_RECORDS)
def scan(request: Request, pk: int) -> HttpResponseBase:
    return scan_download(get_object_or_404(Certificate, pk=pk))


@page(Permission.SEE_RECORDS, Permission.INSPECT)
def welder(request: Request, pk: int) -> HttpResponse:
    shown = get_object_or_404(Welder, pk=pk)
    return _trace(request, "production/welder.html", shown.holds.all(), {"welder": shown}, welder=shown)


@form_page(Permission.INSPECT)
def lift_hold(request: Request, pk: int) -> HttpResponse:
    hold = get_object_or_404(Hold, pk=pk)

    def save(values: dict[str, Any]) -> HttpResponse:
        registers.lift_hold(request.user, hold, values["reason"])
        return redirect("home")

    return submit(request, ReasonForm, save, tr("Lift the hold"), lead=hold.reason)


@page(Permission.SEE_RECORDS)
def people_and_tools(request: Request) -> HttpResponse:
    context = {"welders": Welder.objects.all(), "instruments": Instrument.objects.all(), "today": timezone.localdate()}
    return render(request, "production/registers.html", context)


def _edit(request: Request, entry: Any, form: type[forms.Form], title: str) -> HttpResponse:
    def save(values: dict[str, Any]) -> HttpResponse:
        registers.save_entry(request.user, entry, values)
        return redirect("registers")

    return submit(request, form, save, title, initial=model_to_dict(entry))


@form_page(Permission.INSPECT)
def edit_welder(request: Request, pk: int | None = None) -> HttpResponse:
    return _edit(request, get_object_or_404(Welder, pk=pk) if pk else Welder(), WelderForm, tr("Welder"))


@form_page(Permission.INSPECT)
def edit_instrument(request: Request, pk: int | None = None) -> HttpResponse:
    return _edit(
        request, get_object_or_404(Instrument, pk=pk) if pk else Instrument(), InstrumentForm, tr("Instrument")
    )


@page(Permission.VIEW)
def nonconformances(request: Request) -> HttpResponse:
    found = Nonconformance.objects.select_related("piece", "resolution__created_by").order_by("-pk")
    return render(
        request,
        "production/nonconformances.html",
        {
            "page": page_of(
                request, found if "all" in request.GET else found.filter(resolution=None, piece__state=ACTIVE)
            )
        },
    )


@page(Permission.VIEW)
def tolerances(request: Request) -> HttpResponse:
    standards = Standards.load()
    assumed = assumed_limits(standards.table)
    rows = [
        (PARAMETERS[parameter], rule, SHARES.get(rule.share_of), parameter in assumed)
        for parameter, rule in standards.table.items()
    ]
    versions = ToleranceSet.objects.select_related("created_by").order_by("-pk")[:30]
    tests = [(title, standards.test_percents.get(category, 100)) for category, title in CATEGORIES.items()]
    context = {"standards": standards, "rows": rows, "tests": tests, "versions": versions}
    return render(request, "production/tolerances.html", context)


def tolerance_values(standards: Standards) -> dict[str, Any]:
    limits = {
        f"{name}_{side}": getattr(rule, side) for name, rule in standards.table.items() for side in ("lower", "upper")
    }
    percents = {f"test_percent_{category}": percent for category, percent in standards.test_percents.items()}
    return {**limits, **percents, "version": standards.version}


@form_page(Permission.ADMINISTER)
def supersede_tolerances(request: Request) -> HttpResponse:
    def save(values: dict[str, Any]) -> HttpResponse:
        registers.supersede_tolerances(request.user, values)
        return redirect("tolerances")

    lead = tr("Earlier readings keep the limits that they were judged by.")
    return submit(
        request, TolerancesForm, save, tr("New tolerances"), initial=tolerance_values(Standards.load()), lead=lead
    )


@page(Permission.VIEW)
def charts(request: Request) -> HttpResponse:
    percent, pieces = statistics.first_pass_yield()
    shown = [(PARAMETERS[parameter], chart, chart.cpk) for parameter, chart in statistics.charts().items()]
    return render(request, "production/charts.html", {"charts": shown, "yield": percent, "pieces": pieces})
