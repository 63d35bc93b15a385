"""An order's check, approval and selection."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from design import services, tasks
from design.models import Selection
from gofro.accounts.access import Request, page
from gofro.accounts.roles import Permission
from gofro.core.errors import Problem, UserError
from gofro.core.i18n import LANGUAGES, current_language, tr
from gofro.web.listing import page_of
from gofro.web.middleware import status_of
from orders.services.members import state_of
from orders.views.orders import order_or_404


@page(Permission.SEE_DRAFTS, Permission.APPROVE)
def design(request: Request, pk: int) -> HttpResponse:
    order, status = order_or_404(pk), 200
    problems: list[Problem] = []
    revisions = order.current_revisions()
    if request.method == "POST":
        waivers = {
            r.member.mark: services.Waiver(
                request.POST.get(f"waiver.{r.pk}", "").replace("\0", "")[:2000], f"customers.{r.pk}" in request.POST
            )
            for r in revisions
        }
        try:
            services.approve(request.user, order, waivers, request.POST.get("state", ""))
            messages.success(request, tr("The design is approved."))
            return redirect("order_drawings", pk)
        except UserError as error:
            problems, status = error.problems, status_of(error)
    listed = page_of(request, revisions, 500)
    rows = [
        (standing, request.POST.get(f"waiver.{standing.revision.pk}", "")) for standing in services.standings(listed)
    ]
    context = {"order": order, "page": listed, "rows": rows, "problems": problems, "state": state_of(order)}
    context |= {"unchecked": any(not s.check for s, _ in rows), "unapproved": revisions.filter(approval=None).exists()}
    return render(request, "design/order.html", context, status=status)


@page(post=Permission.CALCULATE)
def check(request: Request, pk: int) -> HttpResponse:
    return redirect("job", tasks.start_check(request.user, order_or_404(pk)).pk)


@page(post=Permission.CALCULATE)
def report(request: Request, pk: int) -> HttpResponse:
    order, language = order_or_404(pk), request.POST.get("language", "")
    language, form = language if language in LANGUAGES else order.language, request.POST.get("form", "full")
    return redirect("job", tasks.start_report(request.user, order, language, form).pk)


@page(Permission.CALCULATE, Permission.EDIT_ORDERS)
def selection(request: Request, pk: int) -> HttpResponse:
    order = order_or_404(pk)
    revisions = list(order.current_revisions())
    if "apply" in request.POST:
        messages.success(
            request, tr("Members changed: %(count)s.", count=services.apply_selection(request.user, order))
        )
        return redirect(order)
    if request.method == "POST":
        services.set_groups(
            request.user,
            order,
            {r.member.mark: request.POST[key] for r in revisions if (key := f"group.{r.member_id}") in request.POST},
        )
        return redirect("job", tasks.start_selection(request.user, order, "special_heights" in request.POST).pk)
    found = Selection.objects.filter(order=order, state=state_of(order)).first()
    result = found.result[current_language()] if found else None
    rows = list(zip(revisions, result["members"] if result else [None] * len(revisions), strict=True))
    return render(
        request,
        "design/selection.html",
        {"order": order, "page": page_of(request, rows, 500), "selection": found, "result": result},
    )
