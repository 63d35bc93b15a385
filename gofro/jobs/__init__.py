"""Long work: a job row, a Celery task, and a worker inside the server for when there is no broker."""
