"""Upload, preview, then one transaction."""

from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from catalog.codes import CODES
from gofro.accounts.access import Request, form_page, page
from gofro.accounts.roles import Permission
from gofro.audit.log import differences
from gofro.core.errors import InputError, Problems, UserError
from gofro.core.i18n import Text, tr
from gofro.core.spelling import tidy
from gofro.core.tables.grids import parsed_once
from gofro.core.tables.preview import header_choices, preview_columns
from gofro.core.tables.reader import SKIP
from gofro.web.downloads import download
from gofro.web.forms import TABLE_FILES, Form, content_of, pasted, submit, upload
from gofro.web.listing import whole_number
from gofro.web.middleware import status_of
from orders import member as engineering
from orders.combinations import LoadCase
from orders.export import template_xlsx
from orders.force_tables import PROGRAMS, detect_program
from orders.imported_cases import SKIP_CASE, load_case
from orders.models import Upload
from orders.order_file import is_json
from orders.order_table import COLUMNS
from orders.pricing.prices import read_prices
from orders.services import members
from orders.services.changes import Plan
from orders.services.imports import Reading, cases_of, read_upload, stage
from orders.services.price_lists import save_prices
from orders.views.orders import CODE_TITLES, order_or_404
from orders.views.quotes import PricesFileForm

_SHOWN = 100
_SHOWN_OF_A_MEMBER = 30
_MOST_CASES = 200
_CASE_KINDS = {
    "dead": Text("Dead load"),
    "long": Text("Long-term load"),
    "live": Text("Short-term load"),
    "snow": Text("Snow load"),
    "wind": Text("Wind load"),
    SKIP_CASE: Text("Leave it out"),
}


class OrderFileForm(Form):
    file = upload(Text("File: XLSX, XLS, ODS, CSV or JSON"), f"{TABLE_FILES},.json", required=False)
    cells = pasted(Text("Or paste cells from a spreadsheet, with their header"))


class ForcesForm(Form):
    file = upload(Text("Forces from LIRA-SAPR, SCAD, SAP2000 or Robot"), TABLE_FILES)
    map_file = upload(Text("Map of elements: a table with the columns Element and Mark"), TABLE_FILES, required=False)
    map_lines = pasted(Text("Or type the map, a mark to a line, as in: 1, 5-8 = К1"))


def _given(values: dict[str, Any], file: str, text: str, *place: Text) -> bytes:
    if not (values[file] or values[text].strip()):
        raise InputError(Text("Choose a file, or fill in the box under it."), *place)
    return content_of(values[file]) if values[file] else values[text].encode()


@page(Permission.EDIT_ORDERS)
def template(request: Request) -> HttpResponseBase:
    return download(template_xlsx(), "gofro-order.xlsx")


@form_page(Permission.EDIT_ORDERS)
def upload_order(request: Request, pk: int | None = None) -> HttpResponse:
    order = order_or_404(pk) if pk else None

    def save(values: dict[str, Any]) -> HttpResponse:
        name = values["file"].name if values["file"] else tr("pasted cells")
        return redirect("preview", stage(request.user, order, name, _given(values, "file", "cells")).pk)

    title = tr("A revised file for order %(number)s", number=order.number) if order else tr("Import an order")
    return submit(request, OrderFileForm, save, title, template="orders/upload.html", button=tr("Preview"))


@form_page(Permission.EDIT_ORDERS)
def upload_forces(request: Request, pk: int) -> HttpResponse:
    order = order_or_404(pk)

    def save(values: dict[str, Any]) -> HttpResponse:
        staged = stage(
            request.user,
            order,
            values["file"].name,
            content_of(values["file"]),
            _given(values, "map_file", "map_lines", Text("Map of elements")),
        )
        return redirect("preview", staged.pk)

    return submit(
        request, ForcesForm, save, tr("Forces for order %(number)s", number=order.number), button=tr("Preview")
    )


@form_page(Permission.ADMINISTER)
def upload_prices(request: Request) -> HttpResponse:
    def save(values: dict[str, Any]) -> HttpResponse:
        prices = read_prices(content_of(values["file"]), values["file"].name)
        save_prices(request.user, prices)
        for note in prices.notes:
            messages.warning(request, str(note))
        return redirect("prices")

    return submit(request, PricesFileForm, save, tr("Import a price list"), button=tr("Import"))


def _case_rows(staged: Upload, reading: Reading, posted: Any) -> list[dict[str, str]]:
    """A line of the form for each load case, as the user last filled it in."""
    with suppress(InputError):
        names = cases_of(staged, reading)[:_MOST_CASES] if staged.element_map is not None else []
        fields = ("kind", "factor", "group")
        return [{"name": name, **{field: posted.get(f"{field}.{name}", "") for field in fields}} for name in names]
    return []


def _cases(rows: list[dict[str, str]]) -> dict[str, LoadCase | None]:
    problems, cases = Problems(), {}
    for row in rows:
        if row["kind"]:
            with problems.at():
                cases[row["name"]] = load_case(**row)
    problems.raise_if_any()
    return cases


def _reading(posted: Any) -> Reading:
    columns = (
        (whole_number(key.removeprefix("column.")), value) for key, value in posted.items() if key.startswith("column.")
    )
    code, program = posted.get("code"), posted.get("program")
    renamed = {index: value for index, value in columns if index is not None and value}
    return Reading(
        code if code in CODES else None, program if program in PROGRAMS else None, renamed, "factored" in posted
    )


@transaction.atomic
def _commit(request: Request, staged: Upload, read: engineering.Order) -> HttpResponse:
    order = staged.order
    if order:
        plan = members.revise_order(request.user, order, read.members, request.POST.get("state", ""))
        messages.success(request, tr("Members changed: %(count)s.", count=len(plan.changes) + len(plan.voided)))
    else:
        heading = {
            "number": tidy(request.POST.get("number", ""))[:40],
            "customer": tidy(request.POST.get("customer", ""))[:200],
        }
        order = members.import_order(request.user, read, **heading)
    staged.delete()
    return redirect(order)


def _columns(staged: Upload, reading: Reading) -> dict[str, Any]:
    content = bytes(staged.content)
    with suppress(InputError):
        if staged.element_map is not None:
            program = reading.program or detect_program(content)
            known = PROGRAMS[program].columns
            return {
                "program": program,
                "columns": preview_columns(content, known, reading.renamed),
                "choices": header_choices(known),
            }
        if not is_json(content, staged.name):
            return {"columns": preview_columns(content, COLUMNS, reading.renamed), "choices": header_choices(COLUMNS)}
    return {}


def _shown_change(change: members.Change) -> dict[str, Any]:
    """Forces are shown as a table of combinations, where a wrong sign or unit stands out."""
    before, after = dict(change.before or {}), dict(change.after or {})
    old, new = before.pop("forces", []), after.pop("forces", [])
    return {
        "change": change,
        "fields": list(islice(differences(before, after), _SHOWN_OF_A_MEMBER)),
        "forces": [
            (title, rows[:_SHOWN_OF_A_MEMBER], len(rows))
            for title, rows in ((tr("Before"), old), (tr("After"), new))
            if rows and old != new
        ],
    }


def _shown_plan(plan: Plan) -> dict[str, Any]:
    return {
        "changes": [_shown_change(change) for change in plan.changes[:_SHOWN]],
        "change_count": len(plan.changes) + len(plan.links),
        "link_changes": [(one, list(islice(differences(one.before, one.after), _SHOWN))) for one in plan.links],
        "voided": [change.mark for change in plan.voided],
    }


@form_page(Permission.EDIT_ORDERS)
@parsed_once()
def preview(request: Request, pk: int) -> HttpResponse:
    staged, reading = get_object_or_404(Upload, pk=pk, user=request.user), _reading(request.POST)
    read, plan, problems, status = None, None, [], 200
    state = members.state_of(staged.order) if staged.order else ""
    case_rows = _case_rows(staged, reading, request.POST)
    try:
        read = read_upload(staged, replace(reading, cases=_cases(case_rows)))
        plan = members.plan_revision(staged.order, read.members) if staged.order else None
        if "commit" in request.POST:
            return _commit(request, staged, read)
    except UserError as error:
        problems, status = error.problems, status_of(error)
    context: dict[str, Any] = {
        "upload": staged,
        "read": read,
        "problems": problems,
        "reading": reading,
        "skip": SKIP,
        "codes": CODE_TITLES,
        "cases": case_rows,
        "case_kinds": _CASE_KINDS,
    }
    context |= {"programs": PROGRAMS if staged.element_map is not None else None, **_columns(staged, reading)}
    if plan:
        context |= {**_shown_plan(plan), "state": state}
    elif read:
        context["members"] = read.members[:_SHOWN]
    return render(request, "orders/preview.html", context, status=status)
