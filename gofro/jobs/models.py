from django.conf import settings
from django.db import models

from gofro.core.i18n import Text

QUEUED, RUNNING, DONE, FAILED = "queued", "running", "done", "failed"
STATUSES = {QUEUED: Text("Queued"), RUNNING: Text("Running"), DONE: Text("Done"), FAILED: Text("Failed")}


class Job(models.Model):
    """`title` and `message` are in every language. `attempt` tells a retry from a run that was given up for dead."""

    task = models.CharField(max_length=80)
    arguments = models.JSONField(default=dict)
    title = models.JSONField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="jobs")
    language = models.CharField(max_length=2)
    next_url = models.CharField(max_length=200, blank=True)
    status = models.CharField(max_length=10, default=QUEUED, choices=[(s, s) for s in STATUSES], db_index=True)
    attempt = models.PositiveIntegerField(default=0)
    claim = models.CharField(max_length=16, blank=True)
    progress = models.PositiveSmallIntegerField(default=0)
    message = models.JSONField(default=dict)
    result = models.JSONField(null=True)
    file = models.FileField(upload_to="jobs/%Y/%m", max_length=200, blank=True)
    file_sha256 = models.CharField(max_length=64, blank=True)
    file_name = models.CharField(max_length=200, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    heard_at = models.DateTimeField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.task} #{self.pk}"

    @property
    def finished(self) -> bool:
        return self.status in (DONE, FAILED)

    @property
    def status_title(self) -> Text:
        return STATUSES[self.status]
