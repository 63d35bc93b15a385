"""The Celery application. With no broker, its tasks are run by `gofro.jobs.embedded`."""

from celery import Celery
from django.conf import settings

app = Celery("gofro", broker=settings.BROKER_URL or "memory://", set_as_current=True)
app.conf.update(
    task_default_queue="gofro",
    task_ignore_result=True,
    task_acks_late=True,
    worker_prefetch_multiplier=1,
    worker_hijack_root_logger=False,
    worker_enable_remote_control=False,
    broker_connection_retry_on_startup=True,
    # A broker that is down or frozen must fail the job at once, and not hold the user's request.
    task_publish_retry=False,
    broker_transport_options={"socket_connect_timeout": 3, "socket_timeout": 10, "max_retries": 1, "interval_start": 0},
)
