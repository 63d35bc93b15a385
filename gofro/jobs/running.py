"""Runs a job once, however often it is delivered, and keeps its row up to date."""

import logging
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import DatabaseError, connection
from django.db.models import F, QuerySet
from django.utils import timezone, translation

from gofro.core.errors import UserError
from gofro.core.i18n import Text, in_every_language, use_language
from gofro.jobs.celery_app import app
from gofro.jobs.models import DONE, FAILED, QUEUED, RUNNING, Job

logger = logging.getLogger(__name__)
Item = TypeVar("Item")


@dataclass(frozen=True)
class Outcome:
    """`file` is a name and its content, for the user to download."""

    message: Text
    result: Any = None
    file: tuple[str, bytes] | None = None


class Run:
    """What a task is given: who asked, and a way to report progress."""

    def __init__(self, job: Job) -> None:
        self.job, self.user = job, job.user
        self._reported = 0.0

    @property
    def row(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job.pk, attempt=self.job.attempt, status=RUNNING)

    def over(self, items: Iterable[Item], total: int, start: int = 0, end: int = 95) -> Iterator[Item]:
        """The items, moving the progress bar from `start` to `end` percent."""
        for index, item in enumerate(items, start=1):
            yield item
            if time.monotonic() - self._reported > 0.4:
                self._reported = time.monotonic()
                self.row.update(progress=start + (end - start) * min(index, total) // max(total, 1))


def job_task(work: Callable[..., Outcome]) -> Any:
    """Makes a Celery task of `work(run, **arguments)`. It must be safe to run again after an interruption."""

    def task(job_id: int) -> None:
        if Job.objects.filter(pk=job_id, status=QUEUED).update(
            status=RUNNING, attempt=F("attempt") + 1, heard_at=timezone.now()
        ):
            _run(Run(Job.objects.select_related("user").get(pk=job_id)), work)

    return app.task(task, name=f"{work.__module__.partition('.')[0]}.{work.__name__}", lazy=False)


def _run(run: Run, work: Callable[..., Outcome]) -> None:
    job = run.job
    try:
        with _heartbeat(run), use_language(job.language), translation.override(job.language):
            outcome = work(run, **job.arguments)
        fields = {
            "status": DONE,
            "progress": 100,
            "message": in_every_language(outcome.message),
            "result": outcome.result,
        }
        if outcome.file:
            stored = default_storage.save(f"jobs/{timezone.now():%Y/%m}/{job.pk}", ContentFile(outcome.file[1]))
            fields |= {"file": stored, "file_name": outcome.file[0]}
    except UserError as error:
        fields = {"status": FAILED, "message": in_every_language(error)}
    except Exception:
        logger.exception("%s failed", job)
        fields = {
            "status": FAILED,
            "message": in_every_language(Text("An internal error stopped the job. It is in the server's log.")),
        }
    run.row.update(**fields, heard_at=timezone.now())
    logger.info("%s %s", job, fields["status"])


@contextmanager
def _heartbeat(run: Run) -> Iterator[None]:
    """Shows that the worker is alive through long stretches with no progress to report."""
    stop = threading.Event()

    def beat() -> None:
        while not stop.wait(settings.JOB_SILENCE_SECONDS / 4):
            try:
                run.row.update(heard_at=timezone.now())
            except DatabaseError:
                logger.warning("%s missed a heartbeat", run.job)
            finally:
                connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        stop.set()
