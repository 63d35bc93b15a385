"""Submitting, retrying and giving up on jobs."""

import logging
import threading
from concurrent.futures import Future
from datetime import timedelta
from functools import partial
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from gofro.accounts.models import User
from gofro.core.errors import RefusedError
from gofro.core.i18n import Text, current_language, in_every_language
from gofro.jobs.celery_app import app
from gofro.jobs.models import FAILED, QUEUED, RUNNING, Job

logger = logging.getLogger(__name__)
job_queued = threading.Event()
"""Wakes the embedded worker."""

_MOST_UNFINISHED = 20
_LONGEST_WAIT = timedelta(hours=1)
_BROKER_SECONDS = 3


@transaction.atomic
def submit(user: User, task: Any, title: Text, next_url: str = "", **arguments: Any) -> Job:
    """A second click finds the job that the first one queued."""
    unfinished = list(user.jobs.filter(status__in=(QUEUED, RUNNING)))
    if waiting := [
        job for job in unfinished if (job.task, job.arguments, job.status) == (task.name, arguments, QUEUED)
    ]:
        return waiting[0]
    if len(unfinished) >= _MOST_UNFINISHED:
        raise RefusedError(Text("You have %(count)s unfinished jobs. Wait for them first.", count=len(unfinished)))
    job = user.jobs.create(
        task=task.name,
        arguments=arguments,
        title=in_every_language(title),
        language=current_language(),
        next_url=next_url,
        heard_at=timezone.now(),
    )
    transaction.on_commit(partial(_dispatch, job))
    return job


@transaction.atomic
def retry(job: Job) -> None:
    if not Job.objects.filter(pk=job.pk, status=FAILED).update(
        status=QUEUED, progress=0, message={}, heard_at=timezone.now()
    ):
        raise RefusedError(Text("Only a failed job can be run again."))
    transaction.on_commit(partial(_dispatch, job))


def _publish(job: Job) -> "Future[None]":
    """In a thread, since the client's timeouts add up, and do not cover its look-up of the host or its pool.

    A message that arrives after its job has been failed does nothing.
    """
    sent: Future[None] = Future()

    def send() -> None:
        try:
            app.tasks[job.task].delay(job.pk)
        except Exception as error:
            sent.set_exception(error)
        else:
            sent.set_result(None)

    threading.Thread(target=send, name="publish", daemon=True).start()
    return sent


def _dispatch(job: Job) -> None:
    if not settings.BROKER_URL:
        job_queued.set()
        return
    try:
        _publish(job).result(_BROKER_SECONDS)
    except Exception:
        logger.exception("%s could not be queued", job)
        message = in_every_language(Text("The job queue cannot be reached. Run the job again when it is back."))
        Job.objects.filter(pk=job.pk, status=QUEUED).update(status=FAILED, message=message)
    job.refresh_from_db()


def fail_lost_jobs() -> None:
    """A job whose worker has gone silent, or whose message the broker lost, fails so that it can be run again."""
    if settings.BROKER_URL:
        now = timezone.now()
        silent = Q(status=RUNNING, heard_at__lt=now - timedelta(seconds=settings.JOB_SILENCE_SECONDS))
        message = in_every_language(Text("No worker finished the job. Run it again."))
        Job.objects.filter(silent | Q(status=QUEUED, heard_at__lt=now - _LONGEST_WAIT)).update(
            status=FAILED, message=message
        )
