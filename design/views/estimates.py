from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render

from catalog.steels import DEFAULT_FLANGE_STEEL
from design.estimates import estimate, replace_beam
from design.replacement import rolled_beams
from gofro.accounts.access import Request, page
from gofro.accounts.roles import Permission
from gofro.core.errors import InputError
from gofro.core.i18n import Text
from gofro.web.forms import Form, choice, number, whole
from orders.views.orders import CODE_TITLES

_STEELS = {grade: grade for grade in (DEFAULT_FLANGE_STEEL, "С255", "С345")}


class EstimateForm(Form):
    span_m = number(Text("Span, m"), 2, 36, initial=12)
    spacing_m = number(Text("Spacing of beams, m"), 0.1, 24, initial=6)
    load_kn_m2 = number(Text("Service load, kN/m²"), 0.01, 200, initial=3)
    gamma_f = number(Text("Load factor γf"), 1, 2, initial=Decimal("1.3"))
    braces_m = number(Text("Between braces of the top flange, m"), 0.1, 36, initial=3)
    max_height_mm = whole(Text("Greatest depth, mm"), 300, 5000, required=False)
    steel = choice(Text("Flange steel"), _STEELS, initial=DEFAULT_FLANGE_STEEL)
    code = choice(Text("Code"), CODE_TITLES, initial="snip")


class ReplaceForm(Form):
    name = choice(
        Text("Rolled beam, ГОСТ Р 57837"),
        {"": Text("By its sizes"), **{name: name for name in rolled_beams()}},
        required=False,
        initial="50Б1",
    )
    h_mm = number(Text("Overall depth, mm"), 50, 5000, required=False)
    b_mm = number(Text("Flange width"), 30, 1500, required=False)
    tw_mm = number(Text("Web thickness"), 2, 40, required=False)
    tf_mm = number(Text("Flange thickness"), 3, 40, required=False)
    steel = choice(Text("Steel"), _STEELS, initial=DEFAULT_FLANGE_STEEL)
    span_m = number(Text("Span, m"), 2, 36, initial=9)
    max_height_mm = whole(Text("Greatest depth, mm"), 300, 5000, required=False)


def _answer(
    request: Request, form_class: type[forms.Form], work: Callable[..., dict[str, Any]], template: str
) -> HttpResponse:
    form = form_class(request.GET or {name: field.initial for name, field in form_class().fields.items()})
    context: dict[str, Any] = {"form": form}
    try:
        context["answer"] = work(request.user, form.cleaned_data) if form.is_valid() else None
    except InputError as error:
        context["problems"] = error.problems
    return render(request, template, context, status=200 if context.get("answer") else 400)


@page(Permission.CALCULATE)
def quick_estimate(request: Request) -> HttpResponse:
    return _answer(request, EstimateForm, estimate, "design/estimate.html")


@page(Permission.CALCULATE)
def replace_a_beam(request: Request) -> HttpResponse:
    return _answer(request, ReplaceForm, replace_beam, "design/replace.html")
