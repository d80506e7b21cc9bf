"""The Celery application. There is one queue, in Redis, whose messages only name a job to run."""

import os

from celery import Celery
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "provenance_app.settings")

RUN_JOB = "provenance.run_job"

app = Celery("provenance", include=["provenance_app.tasks"])
app.add_defaults(
    lambda: {
        "broker_url": settings.BROKER_URL,
        "broker_connection_max_retries": None,
        "broker_connection_retry_on_startup": True,
        # Redis is told of no acknowledgements: one that fails takes a process's place for good, and the worker stalls.
        # Nothing needs them, since the sweep sends again whatever was lost.
        "broker_transport_options": {"socket_connect_timeout": 2, "max_retries": 0, "ack_emulation": False},
        "task_default_queue": "provenance",
        "task_ignore_result": True,
        "task_publish_retry": False,
        # An idle process takes the next part, instead of a busy one holding it back.
        "task_acks_late": True,
        "worker_prefetch_multiplier": 1,
        "worker_enable_remote_control": False,
        "worker_max_memory_per_child": 600_000,
    }
)
