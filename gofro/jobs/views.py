from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from gofro.accounts.access import Request, page
from gofro.accounts.roles import Permission
from gofro.core.i18n import current_language
from gofro.jobs import services
from gofro.jobs.models import DONE
from gofro.web.downloads import stored_file
from gofro.web.listing import page_of


@page(Permission.VIEW)
def jobs(request: Request) -> HttpResponse:
    services.fail_lost_jobs()
    return render(request, "jobs/list.html", {"page": page_of(request, request.user.jobs.defer("result"))})


@page(Permission.VIEW)
def job(request: Request, pk: int) -> HttpResponse:
    services.fail_lost_jobs()
    shown = get_object_or_404(request.user.jobs.defer("result"), pk=pk)
    if not request.htmx:
        return render(request, "jobs/job.html", {"job": shown})
    if shown.status == DONE and shown.next_url and not shown.file:
        # Not green: a check that ran to its end may have found failures.
        messages.info(request, shown.message[current_language()])
        return HttpResponseClientRedirect(shown.next_url)
    return HttpResponseClientRefresh() if shown.finished else render(request, "jobs/progress.html", {"job": shown})


@page(post=Permission.VIEW)
def retry(request: Request, pk: int) -> HttpResponse:
    services.retry(get_object_or_404(request.user.jobs, pk=pk))
    return redirect("job", pk)


@page(Permission.VIEW)
def download(request: Request, pk: int) -> HttpResponseBase:
    finished = get_object_or_404(request.user.jobs.exclude(file=""), pk=pk)
    return stored_file(finished.file, finished.file_name, finished.file_sha256)
