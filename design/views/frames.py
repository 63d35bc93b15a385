"""An order's frames, a frame's page, and its form."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from design.editor.frame_form import FrameForm
from design.services import analysis_of_stored, frame_report, standings
from design.views.frame_results import frame_context
from gofro.accounts.access import Request, form_page, page
from gofro.accounts.roles import Permission
from gofro.core.errors import InputError, Problem, UserError
from gofro.core.i18n import Text, current_language, tr
from gofro.web.downloads import download
from gofro.web.listing import whole_number
from gofro.web.middleware import status_of
from orders.links import FRAMES
from orders.models import Link
from orders.services.frames import remove_frame, save_frame
from orders.views.orders import order_or_404


def _frame_or_404(pk: int) -> Link:
    return get_object_or_404(Link.objects.select_related("order__customer"), pk=pk, kind=FRAMES, removed=False)


def _warn(request: Request, notes: list[Text]) -> None:
    for note in notes:
        messages.warning(request, str(note))


@page(Permission.SEE_DRAFTS)
def frames(request: Request, pk: int) -> HttpResponse:
    order = order_or_404(pk)
    listed = [(link, link.described.keys) for link in order.current_frames()]
    every = standings(order.current_revisions().exclude(context=None))
    rows = [(link, [one for one in every if one.revision.member.key in keys]) for link, keys in listed]
    return render(request, "design/frames.html", {"order": order, "rows": rows})


@page(Permission.SEE_DRAFTS)
def frame(request: Request, pk: int) -> HttpResponse:
    link = _frame_or_404(pk)
    own = standings(link.order.current_revisions().filter(member__key__in=link.described.keys))
    context: dict[str, Any] = {}
    try:
        context = frame_context(analysis_of_stored(link), request.GET.get("shown", ""))
    except InputError as error:
        context["problems"] = error.problems
    context |= {"order": link.order, "link": link, "standings": own, "unchecked": any(not one.check for one in own)}
    return render(request, "design/frame.html", context)


@page(Permission.SEE_DRAFTS)
def report(request: Request, pk: int) -> HttpResponseBase:
    link = _frame_or_404(pk)
    pdf = frame_report(link, current_language(), request.GET.get("form", "full"))
    return download(pdf, f"{link.order.number}-{link}.pdf")


@page(post=Permission.EDIT_ORDERS)
def remove(request: Request, pk: int) -> HttpResponse:
    link = _frame_or_404(pk)
    _warn(request, remove_frame(request.user, link, whole_number(request.POST.get("version"))))
    return redirect("order_frames", link.order_id)


def _blank_form() -> FrameForm:
    own_weight = {"name": tr("Own weight"), "kind": "dead", "gamma_f": 1.05, "self_weight": True}
    return FrameForm.of({"nodes": [{}] * 4, "bars": [{}] * 3, "members": [{}], "cases": [own_weight]})


@form_page(Permission.EDIT_ORDERS)
def edit(request: Request, pk: int | None = None, order_pk: int = 0) -> HttpResponse:
    link = _frame_or_404(pk) if pk else None
    order = link.order if link else order_or_404(order_pk)
    form, version, status = FrameForm.of(link.spec) if link else _blank_form(), link.version if link else None, 200
    problems: list[Problem] = []
    if request.method == "POST":
        form, version = FrameForm.posted(request.POST), whole_number(request.POST.get("version"))
        try:
            typed = form.spec()
            saved, notes = save_frame(request.user, order, typed.frame, link, version, typed.members)
            _warn(request, notes)
            return redirect("frame", saved.pk)
        except UserError as error:
            problems, status = error.problems, status_of(error)
    context = {
        "title": tr("Frame %(name)s", name=str(link)) if link else tr("New frame"),
        "order": order,
        "link": link,
        "version": version,
        "marks": order.members.filter(removed=False).values_list("mark", flat=True),
    }
    return render(request, "design/frame_editor.html", context | form.context(problems), status=status)
