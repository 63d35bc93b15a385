from collections import Counter

from django.urls import reverse

from design import services
from design.report.layout import is_full
from design.report.pdf import report_pdf
from gofro.accounts.models import User
from gofro.core.errors import RefusedError
from gofro.core.i18n import Text
from gofro.jobs.models import Job
from gofro.jobs.running import Outcome, Run, job_task
from gofro.jobs.services import submit
from gofro.web.models import Company
from orders.models import Order, Revision


def _revisions(order: Order) -> list[Revision]:
    revisions = list(order.current_revisions())
    if not revisions:
        raise RefusedError(Text("The order has no members."))
    return revisions


@job_task
def check(run: Run, order_id: int) -> Outcome:
    order = Order.objects.get(pk=order_id)
    unchecked = [standing.revision for standing in services.standings(_revisions(order)) if not standing.check]
    if unchecked:
        services.save_checks(run.user, order, run.over(services.results_of(unchecked), len(unchecked)))
    counts = Counter(standing.check.status for standing in services.standings(_revisions(order)) if standing.check)
    summary = {status: counts[status] for status in ("passed", "failed", "incomplete")}
    return Outcome(Text("Pass: %(passed)s. Fail: %(failed)s. Not fully checked: %(incomplete)s.", **summary), summary)


@job_task
def report(run: Run, order_id: int, language: str, form: str = "full") -> Outcome:
    order = Order.objects.get(pk=order_id)
    revisions = _revisions(order)
    results = [result for _, result in run.over(services.results_together(revisions), len(revisions), end=40)]
    about = {"order": order.number, "customer": order.customer_name, "company": Company.get().name}
    pdf = report_pdf(results, order.basis, language, form=form, **about)
    return Outcome(Text("The report is ready."), file=(f"{order.number}-report.pdf", pdf))


@job_task
def select(run: Run, order_id: int, special_heights: bool) -> Outcome:
    order = Order.objects.get(pk=order_id)
    _revisions(order)
    services.select_for(order, special_heights)
    return Outcome(Text("Profiles are selected. Nothing changes until you apply them."))


def start_check(user: User, order: Order) -> Job:
    title = Text("Checking order %(number)s", number=order.number)
    return submit(user, check, title, reverse("order_design", args=[order.pk]), order_id=order.pk)


def start_report(user: User, order: Order, language: str, form: str = "full") -> Job:
    is_full(form)  # Refuses an unknown form now, not in the job.
    title = Text("Calculation report for order %(number)s", number=order.number)
    return submit(
        user, report, title, reverse("order_design", args=[order.pk]), order_id=order.pk, language=language, form=form
    )


def start_selection(user: User, order: Order, special_heights: bool) -> Job:
    title = Text("Selecting profiles for order %(number)s", number=order.number)
    return submit(
        user,
        select,
        title,
        reverse("order_selection", args=[order.pk]),
        order_id=order.pk,
        special_heights=special_heights,
    )
