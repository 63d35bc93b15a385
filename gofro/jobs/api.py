from django.db.models import QuerySet
from django.http import Http404, HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from gofro.accounts.roles import Permission
from gofro.jobs import services
from gofro.jobs.models import Job
from gofro.web.api import FILE, LocalizedField, ReadApi
from gofro.web.downloads import stored_file


class JobSerializer(serializers.ModelSerializer[Job]):
    title = LocalizedField()
    message = LocalizedField()
    status = serializers.CharField(help_text="queued, running, done or failed")

    class Meta:
        model = Job
        fields = ("id", "task", "title", "status", "progress", "message", "result", "file_name", "created_at")


starts_a_job = {202: JobSerializer}


def accepted(job: Job) -> Response:
    return Response(JobSerializer(job).data, status=202, headers={"Location": f"/api/v1/jobs/{job.pk}/"})


class Jobs(ReadApi):
    """Your own jobs."""

    queryset = Job.objects.all()
    serializer_class = JobSerializer
    permissions = dict.fromkeys(("list", "retrieve", "retry", "file"), Permission.VIEW)

    def get_queryset(self) -> QuerySet[Job]:
        services.fail_lost_jobs()
        return Job.objects.filter(user_id=self.request.user.pk or 0)

    @extend_schema(request=None, responses=starts_a_job)
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        services.retry(self.get_object())
        return accepted(self.get_object())

    @extend_schema(responses=FILE)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponseBase:
        job = self.get_object()
        if not job.file:
            raise Http404
        return stored_file(job.file, job.file_name, job.file_sha256)
