from unittest.mock import Mock

import pytest
from django.db import OperationalError, transaction
from django.db.models import QuerySet

from design import services, tasks
from gofro.jobs import embedded, running
from gofro.jobs.models import Job


def test_a_job_is_queued_only_when_its_transaction_commits(designer, enquiry, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks() as rolled_back, transaction.atomic():
        tasks.start_check(designer.user, enquiry)
        transaction.set_rollback(True)
    with django_capture_on_commit_callbacks() as committed:
        first, second = (tasks.start_check(designer.user, enquiry) for _ in range(2))
    assert (len(rolled_back), len(committed), first, Job.objects.count()) == (0, 1, second, 1)


def test_a_crash_fails_the_job_visibly_and_it_can_be_run_again(designer, enquiry, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(services, "save_checks", None)
        job = designer.api(f"orders/{enquiry.pk}/check/", {})
    assert "internal error" in designer.text(f"/jobs/{job['id']}/")
    assert designer.api(f"jobs/{job['id']}/retry/", {})["status"] == "done"
    assert "Only a failed job" in designer.refused(f"jobs/{job['id']}/retry/", {})


def test_a_job_that_keeps_stopping_the_server_is_given_up(designer, enquiry):
    job = tasks.start_check(designer.user, enquiry)
    Job.objects.update(status="running", attempt=3)
    embedded.recover()
    assert designer.api(f"jobs/{job.pk}/")["status"] == "failed"


@pytest.mark.parametrize("written", [False, True], ids=["before the write", "after the write"])
@pytest.mark.parametrize("status", ["running", "done"])
def test_a_job_outlasts_a_database_that_blinks_at_its_start_or_end(designer, enquiry, monkeypatch, status, written):
    job, update, blinks = tasks.start_check(designer.user, enquiry), QuerySet.update, []

    def blinking(rows, **fields):
        if fields.get("status") != status or blinks:
            return update(rows, **fields)
        blinks.append(update(rows, **fields) if written else 0)
        raise OperationalError

    monkeypatch.setattr(QuerySet, "update", blinking)
    monkeypatch.setattr(running, "connection", Mock(in_atomic_block=False))
    monkeypatch.setattr(running, "_PAUSE_SECONDS", 0)
    embedded.run_queued()
    job.refresh_from_db()
    assert (job.status, job.attempt, len(blinks)) == ("done", 1, 1)
