"""The page that a label leads to, and what is recorded on it."""

import secrets
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone

from gofro.accounts.access import Request, form_page, page
from gofro.accounts.roles import Permission
from gofro.core.errors import InputError, Problems
from gofro.core.i18n import Text, current_language, tr
from gofro.core.numbers import parse_number
from gofro.web.forms import content_of, paragraph, submit
from gofro.web.listing import whole_number
from orders.services.quotes import sold_paint
from production.dossier import Dossier, Standards, with_records
from production.forms import RECORD_FORMS, CorrectionForm, ReadingsFileForm, ResolutionForm, confirmation_field
from production.models import ACTIVE, Instrument, Nonconformance, Piece, Reading, Record
from production.quality.judging import paint_faults
from production.quality.tolerances import PARAMETERS, assumed_limits
from production.quality.weld_tests import REMARKS, weld_categories, weld_title, weld_titles
from production.route import NEEDED_AT, RECORD_KINDS, ROUTE, STAGES
from production.services import pieces, readings, records
from production.stops import with_stops


def _record_lines(record: Record) -> str:
    fields = RECORD_FORMS[record.kind].base_fields
    shown = {True: tr("yes"), False: tr("no")}
    parts = [str(link) for link in (record.certificate and record.certificate.current, record.welder) if link]
    for name, value in record.data.items():
        if name == "positions":
            parts.append(f"{tr('Pos.')} {', '.join(map(str, value))}")
        elif name == "welds":
            parts.append(weld_titles(value))
        elif name in fields and value != "":
            choices = dict(getattr(fields[name], "choices", ()))
            parts.append(
                f"{fields[name].label}: {shown[value] if isinstance(value, bool) else choices.get(value, value)}"
            )
    return "; ".join(parts)


def _other_paint(dossier: Dossier) -> list[Text]:
    """Of coatings that passed without being compared with what was sold."""
    unjudged = (record.data for record in dossier.good_records("coating") if not record.data.get("sold_system"))
    return [
        fault for data in unjudged for fault in paint_faults(data["system"], dossier.sold_paint, data["primer_only"])
    ]


@page(Permission.VIEW)
def piece(request: Request, pk: int) -> HttpResponse:
    dossier = Dossier(get_object_or_404(with_records(Piece.objects.all()), pk=pk), Standards.load())
    shown, user = dossier.piece, request.user
    is_open, latest = (shown.state == ACTIVE and shown.stage != "shipped", {r.subject: r for r in dossier.readings})
    kinds = [
        (kind, title, dossier.lack(kind), dossier.good_records(kind), records.may_record(user, kind))
        for kind, title in RECORD_KINDS.items()
        if dossier.offers(kind)
    ]
    context = {
        "piece": shown,
        "is_open": is_open,
        "route": [
            (title, "now" if stage == shown.stage else "past" if ROUTE.index(stage) < ROUTE.index(shown.stage) else "")
            for stage, title in STAGES.items()
        ],
        "stops": list(dossier.stops()),
        "obstacles": [cause for cause in dossier.obstacles(shown.stage) if cause not in dossier.stops()]
        if is_open
        else [],
        "may_complete": is_open and pieces.may_complete(user, shown.stage),
        "drawing": shown.drawing if user.can(Permission.SEE_DRAFTS) or shown.drawing.status == "issued" else None,
        "targets": [
            (PARAMETERS[t.parameter], t, t.nominal + t.lower, t.nominal + t.upper, latest.get(t.key))
            for t in dossier.targets
        ],
        "assumed": assumed_limits(dossier.standards.table),
        "measuring": shown.verdict != "accepted" or shown.stage == NEEDED_AT["readings"],
        "instruments": Instrument.objects.filter(calibrated_until__gte=timezone.localdate()),
        "submission": secrets.token_hex(12),
        "kinds": kinds,
        "readings": [(reading, reading in dossier.readings) for reading in shown.readings.all()],
        "records": [(record, _record_lines(record), dossier.counts(record)) for record in shown.records.all()],
        "paint": dossier.sold_paint,
        "other_paint": _other_paint(dossier),
        "shipped_steel": dossier.lack("material") if shown.stage == "shipped" else None,
        "nonconformances": dossier.nonconformances,
        "may_resolve": is_open and any(map(user.can, pieces.RESOLVERS.values())),
        "steps": shown.steps.all(),
    }
    return render(request, "production/piece.html", context)


@page(post=Permission.RECORD_WORK)
def complete(request: Request, pk: int) -> HttpResponse:
    pieces.complete_stage(request.user, get_object_or_404(Piece, pk=pk), request.POST.get("stage", ""))
    return redirect("piece", pk)


@page(post=Permission.INSPECT)
def add_readings(request: Request, pk: int) -> HttpResponse:
    """Inputs are named `reading:parameter:nominal`."""
    problems, measured = Problems(), []
    for name, typed in request.POST.items():
        _, parameter, nominal = (*name.split(":"), "", "")[:3]
        if name.startswith("reading:") and str(typed).strip():
            with problems.at(PARAMETERS.get(parameter, "parameter")):
                measured.append(readings.Measured(parameter, parse_number(str(typed)), parse_number(nominal)))
    problems.raise_if_any()
    if not measured:
        raise InputError(Text("Type at least one reading."))
    instrument = Instrument.objects.filter(pk=whole_number(request.POST.get("instrument")) or 0).first()
    submission = "".join(filter(str.isalnum, request.POST.get("submission", "")))[:64]
    made, confirmed = get_object_or_404(Piece, pk=pk), "confirmed" in request.POST
    try:
        saved = readings.add_readings(request.user, made, measured, instrument, submission, confirmed)
    except readings.ImprobableError as error:
        typed_in = [pair for pair in request.POST.items() if pair[0] != "csrfmiddlewaretoken"]
        context = {"piece": made, "problems": error.problems, "typed": typed_in, "label": confirmation_field().label}
        template = "production/doubt.html" if request.htmx else "production/doubt_page.html"
        return render(request, template, context, status=400)
    messages.info(request, tr("Readings are saved. The verdict: %(verdict)s.", verdict=saved.piece.verdict_title))
    return HttpResponse(status=204) if request.htmx else redirect("piece", pk)


def _asking(form_class: type[forms.Form]) -> Callable[..., forms.Form]:
    """The form, with no box for confirming until it comes back with a question."""

    def make(*posted: Any, **options: Any) -> forms.Form:
        form = form_class(*posted, **options)
        if not posted:
            del form.fields["confirmed"]
        return form

    return make


@form_page(Permission.INSPECT)
def correct_reading(request: Request, pk: int) -> HttpResponse:
    wrong = get_object_or_404(Reading, pk=pk)

    def save(values: dict[str, Any]) -> HttpResponse:
        readings.correct_reading(request.user, wrong, Decimal(values["value"]), values["reason"], values["confirmed"])
        return redirect(wrong.piece)

    lead = tr("For a value that was written down wrongly. Both stay visible. After a rework, measure again instead.")
    return submit(
        request, _asking(CorrectionForm), save, f"{wrong.piece} · {wrong}", initial={"value": wrong.value}, lead=lead
    )


def _record_page(request: Request, made: Piece, kind: str, wrong: Record | None = None) -> HttpResponse:
    def form_class(*posted: Any, **options: Any) -> forms.Form:
        form = RECORD_FORMS[kind](*posted, **options)
        form.fields["submission"] = forms.SlugField(widget=forms.HiddenInput, max_length=64, required=False)
        if isinstance(welds := form.fields.get("welds"), forms.MultipleChoiceField):
            categories = weld_categories(made.drawing.made_of)
            welds.choices = [(name, f"{weld_title(name)} · {REMARKS[categories[name]]}") for name in categories]
        if not made.drawing.made_of["butt_welds"]:
            form.fields.pop("backing_removed", None)
        if wrong:
            form.fields.pop("whole_mark", None)
            form.fields["reason"] = paragraph(Text("Reason"))
        return form

    def save(values: dict[str, Any]) -> HttpResponse:
        submission, reason = values.pop("submission"), values.pop("reason", "")
        records.add_record(request.user, made, kind, values, submission, wrong, reason)
        return redirect(made)

    initial = {"submission": secrets.token_hex(12), "primer_only": made.order.fire_protection}
    lead = ""
    if kind == "coating":
        initial["system"] = sold = sold_paint(made.order)
        lead = (
            tr("Sold: «%(system)s», %(film)s µm.", system=sold, film=made.order.coating_um)
            if sold
            else tr("No quote was sent, so the paint system is not checked. See the contract.")
        )
    if wrong:
        positions = " ".join(map(str, wrong.data.get("positions", ())))
        initial |= {
            **wrong.data,
            "positions": positions,
            "certificate": wrong.certificate and wrong.certificate.current.pk,
            "welder": wrong.welder_id,
            "instrument": wrong.instrument_id,
        }
    return submit(request, form_class, save, f"{made} · {RECORD_KINDS[kind]}", initial=initial, lead=lead)


@form_page(Permission.RECORD_WORK)
def add_record(request: Request, pk: int, kind: str) -> HttpResponse:
    if kind not in RECORD_FORMS:
        raise Http404
    return _record_page(request, get_object_or_404(Piece, pk=pk), kind)


@form_page(Permission.INSPECT)
def correct_record(request: Request, pk: int) -> HttpResponse:
    wrong = get_object_or_404(Record, pk=pk)
    return _record_page(request, wrong.piece, wrong.kind, wrong)


@form_page(Permission.RESOLVE)
def resolve(request: Request, pk: int) -> HttpResponse:
    found = get_object_or_404(Nonconformance, pk=pk)

    def form_class(*posted: Any, **options: Any) -> forms.Form:
        form: Any = ResolutionForm(*posted)
        form.fields["kind"].choices = [
            pair for pair in form.fields["kind"].choices if request.user.can(pieces.RESOLVERS[pair[0]])
        ]
        return form

    def save(values: dict[str, Any]) -> HttpResponse:
        pieces.resolve(request.user, found, **values)
        return redirect(found.piece)

    return submit(
        request, form_class, save, f"{found.piece} · {tr('Nonconformance')}", lead=found.description[current_language()]
    )


@form_page(Permission.INSPECT)
def import_readings(request: Request) -> HttpResponse:
    def save(values: dict[str, Any]) -> HttpResponse:
        judged, notes = readings.import_table(
            request.user, content_of(values["file"]), values["file"].name, values["instrument"], values["confirmed"]
        )
        listed = with_stops(Piece.objects.filter(pk__in=[one.pk for one in judged])).select_related("drawing")
        return render(request, "production/imported.html", {"pieces": listed, "notes": notes})

    return submit(request, _asking(ReadingsFileForm), save, tr("Import readings"), button=tr("Import"))
