"""An order's joints, a joint's results, and its form."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from catalog.services import steel_book
from design.details.sizing import Design
from design.details.titles import FIELD_TITLES
from design.editor.joint_form import JointForm
from design.joint_results import JointResult, SideResult
from design.joint_services import JointsOfOrder, save_joint
from design.report.like_details import size_text
from design.report.member_content import MemberContent
from design.results import STATUS_TITLES
from design.views.results import check_rows
from gofro.accounts.access import Request, form_page, page
from gofro.accounts.roles import Permission
from gofro.core.errors import Problem, UserError
from gofro.core.i18n import tr
from gofro.web.listing import whole_number
from gofro.web.middleware import status_of
from orders.joint_schema import JointSpec
from orders.joints.joint import Joint, joint_name
from orders.links import JOINTS
from orders.models import Link, Order
from orders.services.joints import remove_joint
from orders.validation import validated_joint
from orders.views.orders import order_or_404

# Each is designed and assembled for the page.
AT_A_TIME = 20


def _link_or_404(pk: int) -> Link:
    return get_object_or_404(Link.objects.select_related("order__customer"), pk=pk, kind=JOINTS, removed=False)


def joint_or_404(joints: JointsOfOrder, name: str) -> Joint:
    if not (joint := joints.named(name)):
        raise Http404
    return joint


def _members_of(result: JointResult, joints: JointsOfOrder) -> list[tuple[int, str]]:
    return [(joints.member_ids[side.key], mark) for side, mark in zip(result.joint.sides, result.marks, strict=True)]


@page(Permission.SEE_DRAFTS)
def joints(request: Request, pk: int) -> HttpResponse:
    own = JointsOfOrder(order_or_404(pk))
    shown = Paginator(own.joints, AT_A_TIME).get_page(request.GET.get("page"))
    rows = [(result, _members_of(result, own)) for result in own.results(list(shown))]
    return render(request, "design/joints.html", {"order": own.order, "rows": rows, "page": shown})


def _side(side: SideResult, member_id: int) -> dict[str, Any]:
    rows = check_rows(side.checks, MemberContent(side.result).where, with_working=True)
    return {
        "member_id": member_id,
        "result": side.result,
        "status_title": STATUS_TITLES[side.result.status],
        "x": side.seat.x,
        "by_load": [row for row in rows if row["check"].depends_on_load],
        "size_rules": [row for row in rows if not row["check"].depends_on_load],
    }


def _sizes(sized: Design) -> list[tuple[object, str]]:
    sizes = sized.detail.sizes.items()
    return [(FIELD_TITLES[field], size_text(value) + "*" * (field not in sized.chosen)) for field, value in sizes]


def joint_context(order: Order, name: str) -> dict[str, Any]:
    """For design/joint.html, but for its `pictures`."""
    own = JointsOfOrder(order)
    (result,) = own.results([joint_or_404(own, name)])
    # A mark that meets itself has one fitting for both sides.
    sides = {side.seat: side for side in result.sides}.values()
    return {
        "order": order,
        "joint": result,
        "link": own.links.get(result.name),
        "members": _members_of(result, own),
        "sizes": _sizes(result.design) if result.design else [],
        "sides": [_side(side, own.member_ids[side.seat.key]) for side in sides],
        "not_checked": list(dict.fromkeys(str(gap.text) for side in sides for gap in side.not_checked)),
        "warnings": list(dict.fromkeys(str(text) for side in sides for text in side.warnings)),
    }


@page(post=Permission.EDIT_ORDERS)
def remove(request: Request, pk: int) -> HttpResponse:
    link = _link_or_404(pk)
    remove_joint(request.user, link, whole_number(request.POST.get("version")))
    return redirect("order_joints", link.order_id)


def _starting_fields(order: Order, replaced: str) -> dict[str, Any]:
    """A joint that follows from a frame is changed by giving one in its place, under a name of its own."""
    if not replaced:
        return {"type": "end_plate"}
    return joint_or_404(JointsOfOrder(order), replaced).spec.stored() | {"name": "", "slope_deg": None}


def _typed(form: JointForm, link: Link | None) -> JointSpec:
    """An untouched form gives what is stored, though a file may have put the same in other words."""
    spec = form.spec()
    return validated_joint(link.spec) if link and spec == JointForm.of(link.spec).spec() else spec


@form_page(Permission.EDIT_ORDERS)
def edit(request: Request, pk: int | None = None, order_pk: int = 0) -> HttpResponse:
    link = _link_or_404(pk) if pk else None
    order = link.order if link else order_or_404(order_pk)
    version, status = link.version if link else None, 200
    problems: list[Problem] = []
    if request.method == "POST":
        form, version = JointForm(request.POST), whole_number(request.POST.get("version"))
        try:
            saved = save_joint(request.user, order, _typed(form, link), link, version)
            return redirect(reverse("joint", args=[order.pk], query={"name": str(saved)}))
        except UserError as error:
            problems, status = error.problems, status_of(error)
    else:
        form = JointForm.of(link.spec if link else _starting_fields(order, request.GET.get("for", "")))
    context = {
        "title": str(joint_name(str(link))) if link else tr("New joint"),
        "order": order,
        "version": version,
        "marks": order.members.filter(removed=False).values_list("mark", flat=True),
    }
    return render(request, "design/joint_editor.html", context | form.context(problems, steel_book()), status=status)
