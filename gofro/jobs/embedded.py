"""The worker inside `gofro serve`. Its queue is the table of jobs, so it outlives a restart."""

import logging
import threading

from django.db import close_old_connections

from gofro.core.i18n import Text, in_every_language
from gofro.jobs.celery_app import app
from gofro.jobs.models import FAILED, QUEUED, RUNNING, Job
from gofro.jobs.services import job_queued

logger = logging.getLogger(__name__)
_MOST_ATTEMPTS = 3


def run_queued() -> None:
    for job in Job.objects.filter(status=QUEUED).order_by("pk"):
        app.tasks[job.task].apply((job.pk,), throw=True)


def recover() -> None:
    """Jobs that were running when the server stopped start again, unless they may be what stopped it."""
    interrupted = Job.objects.filter(status=RUNNING)
    message = in_every_language(Text("The server stopped while running this job, several times."))
    interrupted.filter(attempt__gte=_MOST_ATTEMPTS).update(status=FAILED, message=message)
    interrupted.update(status=QUEUED, progress=0)


def _work() -> None:
    interrupted = False
    while True:
        job_queued.clear()
        try:
            close_old_connections()
            if interrupted:
                # This thread alone runs jobs, so one that is marked as running is one that it dropped.
                recover()
            interrupted = False
            run_queued()
        except Exception:
            interrupted = True
            logger.exception("The embedded worker could not run its queue")
        job_queued.wait(5)


def start() -> None:
    recover()
    threading.Thread(target=_work, name="jobs", daemon=True).start()
