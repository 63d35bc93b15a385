from django.urls import path

from gofro.jobs import api, views

urlpatterns = [
    path("jobs/", views.jobs, name="jobs"),
    path("jobs/<int:pk>/", views.job, name="job"),
    path("jobs/<int:pk>/retry/", views.retry, name="retry_job"),
    path("jobs/<int:pk>/file/", views.download, name="job_file"),
]
api_routes = {"jobs": api.Jobs}
