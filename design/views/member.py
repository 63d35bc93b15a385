"""A member's pages, its editor, and the calculator, which is the editor with no order."""

from collections.abc import Mapping
from typing import Any

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from catalog.codes import CODES, NATIONAL_SETS, Basis
from catalog.profiles import standard_profiles
from catalog.services import steel_book
from catalog.views import requested_profile
from design.checking import check_member
from design.editor.fields import editor_fields, posted_member, without_blanks
from design.joint_results import joints_among
from design.report.pdf import report_pdf
from design.results import STATUS_TITLES, MemberResult
from design.services import standings
from design.views.results import alternative_rows, result_context, under_every_code
from gofro.accounts.access import Request, form_page, page
from gofro.accounts.roles import Permission
from gofro.core.errors import InputError, Problem, Problems, UserError
from gofro.core.i18n import current_language, tr
from gofro.core.spelling import fold
from gofro.web.downloads import download
from gofro.web.listing import whole_number
from gofro.web.middleware import status_of
from gofro.web.models import Company
from orders import member as engineering
from orders.links import FRAMES, resolve_part, with_member
from orders.models import Member, Revision
from orders.resolve import resolve_member
from orders.schema import MemberSpec
from orders.services import members
from orders.validation import validated
from orders.views.orders import CODE_TITLES, NATIONAL_TITLES, order_or_404


def _member_or_404(pk: int) -> Member:
    return get_object_or_404(Member.objects.select_related("order"), pk=pk, removed=False)


def _frames_of(revision: Revision | None) -> list[tuple[int, str]]:
    if not (revision and revision.context):
        return []
    key, links = fold(revision.spec["mark"]), revision.context.links
    return [(pk, link.name) for pk, link in links.items() if link.kind == FRAMES and key in link.keys]


def _joints_of(resolved: engineering.Member) -> list[str]:
    return [joint.spec.name for joint in joints_among([resolved])]


def _stored(pk: int) -> tuple[dict[str, Any], engineering.Member, Basis]:
    stored = _member_or_404(pk)
    revision = stored.revision
    resolved = revision.resolved(steel_book())
    context = {"member": stored, "order": stored.order, "standing": standings([revision])[0]}
    return context | {"links": _frames_of(revision), "joints": _joints_of(resolved)}, resolved, revision.basis


@page(Permission.SEE_DRAFTS)
def member(request: Request, pk: int) -> HttpResponse:
    context, resolved, basis = _stored(pk)
    try:
        if resolved.profile:
            context |= result_context(check_member(resolved, basis), with_working=True)
    except InputError as error:
        # Such as another member of its frame with no profile. The page still leads to the editor.
        context["problems"] = error.problems
    return render(request, "design/member.html", context)


def _comparison(resolved: engineering.Member, basis: Basis) -> dict[str, Any]:
    results = under_every_code(resolved, basis.national_set)
    rows: dict[tuple[Any, str], dict[str, Any]] = {}
    for code, result in results.items():
        for check in result.checks if isinstance(result, MemberResult) else ():
            rows.setdefault((check.at, check.id), {"title": check.full_title, "by_code": dict.fromkeys(CODES)})[
                "by_code"
            ][code] = check
    heads = [
        (CODES[code].title, result, STATUS_TITLES[result.status] if isinstance(result, MemberResult) else None)
        for code, result in results.items()
    ]
    return {"heads": heads, "rows": sorted(rows.items(), key=lambda pair: pair[0][0] is not None)}


@page(Permission.SEE_DRAFTS)
def codes(request: Request, pk: int) -> HttpResponse:
    context, resolved, basis = _stored(pk)
    return render(request, "design/member_codes.html", context | _comparison(resolved, basis))


@page(Permission.CALCULATE, Permission.EDIT_ORDERS)
def alternatives(request: Request, pk: int) -> HttpResponse:
    context, resolved, basis = _stored(pk)
    if request.method == "POST":
        spec = resolved.with_profile(requested_profile(request.POST)).spec
        version = whole_number(request.POST.get("version"))
        return redirect(members.save_member(request.user, context["order"], spec, context["member"], version))
    context["alternatives"] = alternative_rows(
        resolved, basis, request.user, special_heights="special_heights" in request.GET
    )
    return render(request, "design/member_alternatives.html", context)


@page(Permission.SEE_DRAFTS)
def report(request: Request, pk: int) -> HttpResponseBase:
    context, resolved, basis = _stored(pk)
    order, form = context["order"], request.GET.get("form", "full")
    about = {"order": order.number, "customer": order.customer_name, "company": Company.get().name}
    return download(
        report_pdf([check_member(resolved, basis)], basis, current_language(), form=form, **about),
        f"{order.number}-{resolved.mark}.pdf",
    )


@page(post=Permission.EDIT_ORDERS)
def remove(request: Request, pk: int) -> HttpResponse:
    stored = _member_or_404(pk)
    members.remove_member(request.user, stored, whole_number(request.POST.get("version")))
    return redirect(stored.order)


def _typed(request: Request) -> MemberSpec:
    problems = Problems()
    data = posted_member(request.POST, problems)
    problems.raise_if_any()
    return validated(MemberSpec, data)


def _typed_member(request: Request, code: str) -> engineering.Member:
    """Within its frames, if the form is that of a stored member that has any."""
    spec, pk = _typed(request), whole_number(request.POST.get("member"))
    revision = _member_or_404(pk).revision if pk else None
    if not (revision and revision.context):
        return resolve_member(spec, code, steel_book())
    part = with_member(revision.context.content, fold(revision.spec["mark"]), spec.stored())
    return resolve_part(part, code, steel_book())[fold(spec.mark)]


def _given_by_links(revision: Revision | None) -> dict[str, Any]:
    if not (revision and revision.context):
        return {}
    resolved = revision.resolved(steel_book())
    hints = {"length_mm": resolved.length, "quantity": resolved.quantity} if resolved.frames else {}
    return {"links": _frames_of(revision), "joints": _joints_of(resolved), "hints": hints}


def _editor(request: Request, data: Mapping[str, Any], basis: Basis, status: int = 200, **context: Any) -> HttpResponse:
    choices = {
        "codes": CODE_TITLES,
        "national_sets": NATIONAL_TITLES,
        "marks": [profile.mark for profile in standard_profiles()],
    }
    return render(
        request,
        "design/editor.html",
        {"fields": editor_fields(data, steel_book(), context.get("hints")), "basis": basis, **choices, **context},
        status=status,
    )


@form_page(Permission.EDIT_ORDERS)
def edit(request: Request, pk: int | None = None, order_pk: int = 0) -> HttpResponse:
    stored = _member_or_404(pk) if pk else None
    order = stored.order if stored else order_or_404(order_pk)
    revision = stored.revision if stored else None
    data: Any = revision.spec if revision else {"role": "beam", "forces": [None]}
    version, status = stored.version if stored else None, 200
    problems: list[Problem] = []
    if request.method == "POST":
        version = whole_number(request.POST.get("version"))
        try:
            typed = _typed(request)
            if revision and typed.stored() == without_blanks(data):
                typed = MemberSpec.model_validate(data)
            return redirect(members.save_member(request.user, order, typed, stored, version))
        except UserError as error:
            data, problems, status = posted_member(request.POST, Problems()), error.problems, status_of(error)
    title = tr("Member %(mark)s", mark=stored.mark) if stored else tr("New member")
    context = {"title": title, "order": order, "member": stored, "version": version, "problems": problems}
    context |= _given_by_links(revision)
    return _editor(request, data, order.basis, status, **context)


@page(Permission.CALCULATE)
def calculator(request: Request) -> HttpResponse:
    beam = {"loads": [{"type": "uniform", "kn_m": 20, "gamma_f": 1.2}]}
    data = {
        "mark": tr("B1"),
        "role": "beam",
        "profile": request.GET.get("profile", "WTB 1000-250x12"),
        "length_mm": 12000,
        "ly_mm": 3000,
        "beam": beam,
    }
    return _editor(request, data, Basis(), title=tr("Calculator"))


@page(post=Permission.CALCULATE)
def live(request: Request) -> HttpResponseBase:
    """What the editor shows beside its inputs, or the report on them."""
    code, national_set = request.POST.get("code", ""), request.POST.get("national_set", "")
    basis = Basis(
        code if code in CODES else Basis().code, national_set if national_set in NATIONAL_SETS else Basis().national_set
    )
    resolved, view = _typed_member(request, basis.code), request.POST.get("view")
    if "report" in request.POST:
        results, form = [check_member(resolved, basis)], request.POST.get("form", "full")
        pdf = report_pdf(results, basis, current_language(), form=form, company=Company.get().name)
        return download(pdf, f"{resolved.mark}.pdf")
    if view == "alternatives" or not resolved.profile:
        return render(
            request,
            "design/alternatives.html",
            {"alternatives": alternative_rows(resolved, basis, request.user), "live": True},
        )
    if view == "codes":
        return render(request, "design/codes.html", _comparison(resolved, basis))
    return render(
        request,
        "design/result.html",
        {**result_context(check_member(resolved, basis), with_working=True), "live": True},
    )
