from functools import partial

from django.urls import reverse

from drawings import services
from drawings.outdated import discard_outdated_drafts
from gofro.accounts.models import User
from gofro.core.i18n import Text
from gofro.jobs.models import Job
from gofro.jobs.running import Outcome, Run, job_task
from gofro.jobs.services import submit
from orders.models import Order


@job_task
def draw(run: Run, order_id: int, site_url: str, issue: bool) -> Outcome:
    order = Order.objects.get(pk=order_id)
    discard_outdated_drafts(order)
    count = services.draw_order(run.user, order, site_url, issue=issue, progress=partial(run.over, end=80))
    return Outcome(Text("Shipping marks drawn: %(count)s.", count=count), {"drawn": count})


def start_drawing(user: User, order: Order, site_url: str, issue: bool) -> Job:
    if issue:
        services.require_issuable(order)
    title = Text("Drawing order %(number)s", number=order.number)
    return submit(
        user, draw, title, reverse("order_drawings", args=[order.pk]), order_id=order.pk, site_url=site_url, issue=issue
    )
