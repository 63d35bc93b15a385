from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from catalog.views import requested_profile
from drawings import services
from drawings.models import Drawing, JointSheet, Sheet
from drawings.outdated import outdated_drafts
from drawings.output.dxf import contour_dxf, sheet_dxf
from drawings.output.nc1 import part_nc1
from drawings.output.pdf import sheets_pdf
from drawings.sheets.catalogue_sheets import section_sheet, typical_sheet
from drawings.tasks import start_drawing
from gofro.accounts.access import Request, page
from gofro.accounts.models import User
from gofro.accounts.roles import Permission
from gofro.core.errors import InputError, RefusedError, quoted
from gofro.core.i18n import Text, current_language, tr
from gofro.core.printable import printable
from gofro.web.downloads import download, read_stored, stored_file
from gofro.web.listing import page_of, whole_number
from gofro.web.views import site_url
from orders.kinds import KINDS
from orders.models import Order
from orders.views.orders import order_or_404


@page(Permission.VIEW, Permission.DRAW)
def order_drawings(request: Request, pk: int) -> HttpResponse:
    order = order_or_404(pk)
    if request.method == "POST":
        return redirect("job", start_drawing(request.user, order, site_url(request), "issue" in request.POST).pk)
    current = services.current_drawings(order, request.user).defer("parts")
    undrawn = order.current_revisions().exclude(pk__in=current.values("revision"))
    superseded = (
        services.visible_drawings(request.user).filter(order=order, issue__gt=0).exclude(pk__in=current).defer("parts")
    )
    joints = services.visible_joint_sheets(request.user).filter(order=order)
    context = {
        "order": order,
        "page": page_of(request, current, 24),
        "undrawn": undrawn[:30],
        "superseded": superseded[:100],
        "joints": joints.of_current_members(),
        "superseded_joints": joints.filter(issue__gt=0).exclude(pk__in=joints.of_current_members())[:100],
    }
    context |= {
        "set": services.current_set(order, current.select_related(None).only("pk")),
        "has_drafts": current.filter(issue=0).exists(),
        "has_outdated_drafts": request.user.can(Permission.SEE_DRAFTS) and outdated_drafts(order).exists(),
    }
    return render(request, "drawings/order.html", context)


def set_download(order: Order, user: User, extension: str) -> HttpResponseBase:
    bound = services.current_set(order, services.current_drawings(order, user))
    if not bound:
        raise RefusedError(Text("The order has no current set of drawings."))
    return stored_file(
        getattr(bound, extension), f"{order.number}-KMD.{extension}", getattr(bound, f"{extension}_sha256")
    )


@page(Permission.VIEW)
def set_file(request: Request, pk: int, extension: str) -> HttpResponseBase:
    return set_download(order_or_404(pk), request.user, extension)


def _svg_of(sheet: Sheet | JointSheet) -> str:
    """Sheets from release 0.1.0 may hold control characters, which no viewer opens."""
    return printable(read_stored(sheet.svg, sheet.svg_sha256).decode())


def _visible(request: Request, token: str) -> Drawing | JointSheet:
    of_a_mark = services.visible_drawings(request.user).filter(token=token).first()
    return of_a_mark or get_object_or_404(services.visible_joint_sheets(request.user), token=token)


@page(Permission.VIEW)
def scanned(request: Request, token: str) -> HttpResponse:
    """Where a sheet's QR code leads."""
    drawing = Drawing.objects.filter(token=token).first() or JointSheet.objects.filter(token=token).first()
    if drawing and drawing.status == "issued":
        return redirect(drawing)
    current = drawing.in_force_instead() if drawing else None
    if not current:
        raise RefusedError(
            Text("This sheet is a draft or has been withdrawn, and no drawing is in force. Do not build from it.")
        )
    messages.warning(
        request, tr("The sheet that you scanned is superseded. Do not build from it. This is the current one.")
    )
    return redirect(current)


@page(Permission.VIEW)
def drawing(request: Request, token: str) -> HttpResponse:
    shown = _visible(request, token)
    if isinstance(shown, JointSheet):
        return _joint_page(request, shown)
    sheets = list(shown.sheets.all())
    sheet = next((one for one in sheets if one.page == whole_number(request.GET.get("page"))), sheets[0])
    context = {"drawing": shown, "sheets": sheets, "sheet": sheet, "svg": _svg_of(sheet)}
    context |= {
        "parts": sorted(shown.counted_parts.items()),
        "current": shown.in_force_instead() if shown.status != "issued" else None,
    }
    return render(request, "drawings/drawing.html", context)


def _joint_page(request: Request, sheet: JointSheet) -> HttpResponse:
    context = {
        "sheet": sheet,
        "svg": _svg_of(sheet),
        "marks": list(dict.fromkeys((sheet.first, sheet.second))),
        "current": sheet.in_force_instead() if sheet.status != "issued" else None,
    }
    return render(request, "drawings/joint_sheet.html", context)


def joint_download(sheet: JointSheet, kind: str) -> HttpResponseBase:
    stem = f"{sheet.order.number}-joint-{sheet.name}-{sheet.issue or 'draft'}"
    if kind == "pdf":
        return download(sheets_pdf(stem, [_svg_of(sheet)]), f"{stem}.pdf")
    if kind == "svg":
        return HttpResponse(_svg_of(sheet), "image/svg+xml")
    if kind == "dxf":
        return stored_file(sheet.dxf, f"{stem}.dxf", sheet.dxf_sha256)
    raise Http404


def drawing_download(shown: Drawing, kind: str, number: int) -> HttpResponseBase:
    """`number` is a page for `dxf` and `svg`, and a position for `nc1` and `contour`."""
    stem = f"{shown.order.number}-{shown.mark}-{shown.issue or 'draft'}"
    if kind == "pdf":
        return download(sheets_pdf(stem, map(_svg_of, shown.sheets.all())), f"{stem}.pdf")
    if kind in ("dxf", "svg"):
        sheet: Sheet = get_object_or_404(shown.sheets, page=min(number, 1000))
        if kind == "svg":
            return HttpResponse(_svg_of(sheet), "image/svg+xml")
        return stored_file(sheet.dxf, f"{stem}-{number}.dxf", sheet.dxf_sha256)
    part, count = shown.counted_parts.get(number, (None, 0))
    if not (part and part.is_flat and kind in ("nc1", "contour")):
        raise Http404
    if kind == "nc1":
        return download(part_nc1(part, shown.order.number, number, count * shown.summary["quantity"]), f"{number}.nc1")
    return download(contour_dxf(part), f"{number}.dxf")


@page(Permission.VIEW)
def drawing_file(request: Request, token: str, kind: str, number: int) -> HttpResponseBase:
    shown = _visible(request, token)
    return joint_download(shown, kind) if isinstance(shown, JointSheet) else drawing_download(shown, kind, number)


def typical_download(query: Any) -> HttpResponseBase:
    profile, kind = requested_profile(query), query.get("kind")
    if kind and kind not in KINDS:
        raise InputError(
            Text("%(value)s is not one of: %(known)s.", value=quoted(kind), known=", ".join(KINDS)), "kind"
        )
    sheet = typical_sheet(profile, kind, current_language()) if kind else section_sheet(profile, current_language())
    return download(sheet_dxf(sheet), f"{profile.mark} {kind or ''}.dxf")


@page(Permission.VIEW)
def typical(request: Request) -> HttpResponseBase:
    return typical_download(request.GET)
