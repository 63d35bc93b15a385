"""Runs a job once, however often it is delivered, and keeps its row up to date."""

import logging
import secrets
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from django.conf import settings
from django.db import DatabaseError, InterfaceError, OperationalError, connection
from django.db.models import F, QuerySet
from django.utils import timezone, translation

from gofro.core.errors import UserError
from gofro.core.i18n import Text, in_every_language, use_language
from gofro.jobs.celery_app import app
from gofro.jobs.models import DONE, FAILED, QUEUED, RUNNING, Job
from gofro.web.downloads import store

logger = logging.getLogger(__name__)
Item = TypeVar("Item")
_NO_DATABASE = (OperationalError, InterfaceError)
_PAUSE_SECONDS = 1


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
        # The message is this job's only one, so it is held for as long as the database is away.
        if job := _when_the_database_answers(partial(_claim, job_id, secrets.token_hex(8))):
            _run(Run(job), work)

    return app.task(task, name=f"{work.__module__.partition('.')[0]}.{work.__name__}", lazy=False)


def _when_the_database_answers(step: Callable[[], Item]) -> Item:
    warned = False
    while True:
        try:
            return step()
        except _NO_DATABASE as error:
            if connection.in_atomic_block:
                raise
            if not warned:
                logger.warning("A job waits for the database: %s", error)
            warned = True
            connection.close()
            time.sleep(_PAUSE_SECONDS)


def _claim(job_id: int, claim: str) -> Job | None:
    """None if it is not to be run. `claim` tells a claim of our own, whose answer was lost, from another's."""
    rows = Job.objects.filter(pk=job_id)
    rows.filter(status=QUEUED).update(status=RUNNING, attempt=F("attempt") + 1, claim=claim, heard_at=timezone.now())
    return rows.filter(status=RUNNING, claim=claim).select_related("user").first()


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
            name, content = outcome.file
            digest = store(job.file, str(job.pk), content)
            fields |= {"file": job.file.name, "file_sha256": digest, "file_name": name}
    except UserError as error:
        fields = {"status": FAILED, "message": in_every_language(error)}
    except _NO_DATABASE:
        logger.exception("%s lost the database", job)
        fields = {
            "status": FAILED,
            "message": in_every_language(Text("The database failed during the job. Run it again.")),
        }
    except Exception:
        logger.exception("%s failed", job)
        fields = {
            "status": FAILED,
            "message": in_every_language(Text("An internal error stopped the job. It is in the server's log.")),
        }
    _when_the_database_answers(lambda: run.row.update(**fields, heard_at=timezone.now()))
    logger.info("%s %s", job, fields["status"])


@contextmanager
def _heartbeat(run: Run) -> Iterator[None]:
    """Shows that the worker is alive through long stretches with no progress to report."""
    stop = threading.Event()

    def beat() -> None:
        while not stop.wait(settings.JOB_SILENCE_SECONDS / 4):
            try:
                run.row.update(heard_at=timezone.now())
            except (DatabaseError, InterfaceError):
                logger.warning("%s missed a heartbeat", run.job)
            finally:
                connection.close()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        stop.set()
