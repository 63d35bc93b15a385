from typing import Any

from django.db import transaction
from django.urls import reverse

from catalog.services import steel_book
from design.details.member_details import shipping_marks
from design.services import results_of
from drawings.services import require_issuable
from gofro.accounts.models import User
from gofro.core.errors import RefusedError
from gofro.core.i18n import Text
from gofro.jobs.models import Job
from gofro.jobs.running import Outcome, Run, job_task
from gofro.jobs.services import submit
from orders.models import Order
from orders.services.life import locked
from orders.services.members import state_of
from production.cutting.plan import Supply, cutting_plan, parse_length, parse_remnant
from production.documents import labels_pdf
from production.models import CuttingPlan
from production.stops import IN_THE_SHOP, with_stops


def _supply(stock_mm: str, kerf_mm: int, remnants: str = "") -> Supply:
    steels = steel_book()
    at_hand = [parse_remnant(line, steels.stated_grade) for line in remnants.splitlines() if line.strip()]
    return Supply([parse_length(length) for length in stock_mm.split(";")], kerf_mm, at_hand, seconds=30)


@job_task
def cut(run: Run, order_id: int, **supply: Any) -> Outcome:
    order = Order.objects.get(pk=order_id)
    state, revisions = state_of(order), list(order.current_revisions())
    require_issuable(order)
    if not revisions:
        raise RefusedError(Text("The order has no members."))
    marks = [
        mark for _, result in run.over(results_of(revisions), len(revisions), end=40) for mark in shipping_marks(result)
    ]
    issued = {drawing.mark: drawing.counted_parts.values() for drawing in order.drawings.in_force()}
    plan = cutting_plan(marks, _supply(**supply), issued)
    with transaction.atomic():
        order = locked(order)
        require_issuable(order)
        if state_of(order) != state:
            raise RefusedError(Text("The order changed while its cutting was planned. Plan it again."))
        CuttingPlan.objects.update_or_create(order=order, defaults={"state": state, "plan": plan})
    return Outcome(Text("The cutting plan is ready."))


@job_task
def labels(run: Run, order_id: int, site_url: str) -> Outcome:
    order = Order.objects.get(pk=order_id)
    wanted = with_stops(order.pieces.filter(IN_THE_SHOP)).filter(stop__in=("", "held"))
    pieces = list(wanted.select_related("drawing", "order__customer"))
    if not pieces:
        raise RefusedError(Text("The order has no pieces in the shop whose drawings are in force."))
    return Outcome(Text("The labels are ready."), file=(f"{order.number}-labels.pdf", labels_pdf(pieces, site_url)))


def start_cutting(user: User, order: Order, supply: dict[str, Any]) -> Job:
    require_issuable(order)
    _supply(**supply)
    title = Text("Cutting plan for order %(number)s", number=order.number)
    return submit(user, cut, title, reverse("cutting", args=[order.pk]), order_id=order.pk, **supply)


def start_labels(user: User, order: Order, site_url: str) -> Job:
    title = Text("Labels for order %(number)s", number=order.number)
    return submit(user, labels, title, reverse("order_pieces", args=[order.pk]), order_id=order.pk, site_url=site_url)
