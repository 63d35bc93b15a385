"""A joint's page, which shows its design together with its drawn views."""

from django.http import HttpResponse
from django.shortcuts import render

from design.views.joints import joint_context
from drawings.joint_pictures import joint_pictures
from gofro.accounts.access import Request, page
from gofro.accounts.roles import Permission
from orders.views.orders import order_or_404

_PIXELS_IN_A_MM = 3.4


@page(Permission.SEE_DRAFTS)
def joint(request: Request, pk: int) -> HttpResponse:
    """By name, since a joint that follows from a frame has no row."""
    context = joint_context(order_or_404(pk), request.GET.get("name", ""))
    result = context["joint"]
    if result.assembled:
        keys = dict.fromkeys(loose.part.key for loose in result.loose_parts)
        numbers = {key: number for number, key in enumerate(keys, start=1)}
        context["loose_parts"] = [(numbers[loose.part.key], loose) for loose in result.loose_parts]
        context["pictures"] = [
            svg.replace("<svg ", f'<svg width="{width * _PIXELS_IN_A_MM:.0f}" ', 1)
            for svg, width in joint_pictures(result.assembled, numbers)
        ]
    return render(request, "design/joint.html", context)
