from django.db import transaction

from design import services, tasks
from gofro.jobs import embedded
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
