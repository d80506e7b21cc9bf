"""Starting, cancelling and retrying jobs, and taking up those whose worker has died."""

import logging
from datetime import timedelta

from django.db import IntegrityError, transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _
from kombu.exceptions import OperationalError

from ..broker import RUN_JOB, app
from ..models import Job, Role, User, Worker
from ..models.jobs import SILENCE, UNFINISHED, JobState
from ..models.notation import Json
from ..vocabulary.refusal import Conflict, Forbidden
from .permission import require

_MOST_DEATHS = 4
_KEPT = timedelta(days=30)
_log = logging.getLogger(__name__)


def start(user: User, kind: str, title: str, arguments: Json, key: str = "", parent: Job | None = None) -> Job:
    """For other actions, which have checked permission. Where an unfinished job has the key, it is that one."""
    while True:
        if key and (same := Job.objects.filter(key=key, state__in=UNFINISHED).first()):
            return same
        try:
            with transaction.atomic():
                fields = {"kind": kind, "title": title[:200], "arguments": arguments, "key": key, "parent": parent}
                job = Job.objects.create(user=user, **fields)
        except IntegrityError:
            if not key:
                raise
        else:
            wake(job.pk)
            return job


def wake(job: int) -> None:
    """A lost message loses nothing: `sweep` sends it again."""

    def send() -> None:
        try:
            app.send_task(RUN_JOB, [job])
        except (OperationalError, OSError) as error:
            _log.warning("Job %s waits until the queue can be reached: %s", job, error)

    transaction.on_commit(send, robust=True)


def check_control(user: User, job: Job) -> None:
    require(user, Role.VIEWER)
    if user != job.user and not user.is_admin:
        raise Forbidden(_("Only an admin, or whoever started a job, can cancel or retry it."))


@transaction.atomic
def cancel(user: User, job: Job) -> None:
    check_control(user, job)
    if not Job.objects.filter(pk=job.pk, state__in=UNFINISHED).update(state=JobState.CANCELLED):
        raise Conflict(_("This job has already ended."))
    job.parts.filter(state__in=UNFINISHED).update(state=JobState.CANCELLED)
    if job.parent_id:
        resume(job.parent_id)
    job.refresh_from_db()


def retry(user: User, job: Job) -> None:
    check_control(user, job)
    ended = Job.objects.filter(pk=job.pk, parent=None, state__in=[JobState.FAILED, JobState.CANCELLED])
    fresh = {"is_waiting": False, "deaths": 0, "progress": 0, "note": "", "error": "", "heartbeat": timezone.now()}
    try:
        with transaction.atomic():
            if not ended.update(state=JobState.QUEUED, **fresh):
                raise Conflict(_("Only a job that failed or was cancelled can be retried."))
            job.parts.all().delete()
            wake(job.pk)
    except IntegrityError as error:
        raise Conflict(_("The same work has been started again already.")) from error
    job.refresh_from_db()


def resume(parent: int) -> None:
    """Shows how far a job's parts are, and queues it again once they have all ended."""
    states = list(Job.objects.filter(parent=parent).values_list("state", flat=True))
    ended = sum(state not in UNFINISHED for state in states)
    waiting = Job.objects.filter(pk=parent, state=JobState.RUNNING, is_waiting=True)
    if ended < len(states):
        waiting.update(progress=0.3 + 0.65 * ended / len(states))
    elif waiting.update(state=JobState.QUEUED, is_waiting=False, heartbeat=timezone.now()):
        wake(parent)


def sweep(worker: str) -> None:
    """Every worker does this every few seconds."""
    now = timezone.now()
    Worker.objects.update_or_create(name=worker, defaults={"heartbeat": now})
    silent = Job.objects.filter(state__in=UNFINISHED, heartbeat__lt=now - SILENCE)
    for job in silent.only("state", "is_waiting", "deaths", "parent", "error"):
        same = silent.filter(pk=job.pk, state=job.state, is_waiting=job.is_waiting)
        if job.is_waiting:
            resume(job.pk)
        elif job.state == JobState.RUNNING and job.deaths + 1 >= _MOST_DEATHS:
            same.update(state=JobState.FAILED, error=job.error or "Its worker died each time. It may need more memory.")
        elif same.update(state=JobState.QUEUED, heartbeat=now, deaths=F("deaths") + int(job.state == JobState.RUNNING)):
            wake(job.pk)


def tidy() -> None:
    old = timezone.now() - _KEPT
    Worker.objects.filter(heartbeat__lt=old).delete()
    Job.objects.filter(created_at__lt=old, parent=None).exclude(state__in=UNFINISHED).delete()
