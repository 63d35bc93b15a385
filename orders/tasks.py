from decimal import Decimal
from typing import Any

from django.urls import reverse

from gofro.accounts.models import User
from gofro.core.i18n import Text
from gofro.jobs.models import Job
from gofro.jobs.running import Outcome, Run, job_task
from gofro.jobs.services import submit
from orders.models import Order
from orders.pricing.quote import Terms
from orders.services.quotes import draft_quote


@job_task
def quote(run: Run, order_id: int, paint: str, discount_percent: str, delivered: bool) -> Outcome:
    order = Order.objects.get(pk=order_id)
    revisions = list(order.current_revisions())
    drafted = draft_quote(
        run.user, order, run.over(revisions, len(revisions)), Terms(paint, Decimal(discount_percent), delivered)
    )
    return Outcome(Text("Quote %(number)s drafted", number=str(drafted)), {"quote": drafted.pk})


def start_quote(user: User, order: Order, terms: dict[str, Any]) -> Job:
    title = Text("Pricing order %(number)s", number=order.number)
    arguments = {**terms, "discount_percent": str(terms["discount_percent"])}
    return submit(user, quote, title, reverse("quotes", args=[order.pk]), order_id=order.pk, **arguments)
