"""Work that is too long for a request. The row is the truth; a message on the queue only wakes a worker."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from .fields import JSONText
from .users import User

SILENCE = timedelta(seconds=15)
"""After this long without a heartbeat, a job or a worker counts as dead."""
_PIECE = 4 * 2**20


class JobState(models.TextChoices):
    QUEUED = "queued", _("Queued")
    RUNNING = "running", _("Running")
    DONE = "done", _("Done")
    FAILED = "failed", _("Failed")
    CANCELLED = "cancelled", _("Cancelled")


UNFINISHED = (JobState.QUEUED, JobState.RUNNING)


class Job(models.Model):
    State = JobState

    kind = models.CharField(max_length=30)
    title = models.CharField(max_length=200)
    arguments = JSONText(default=dict)
    key = models.CharField(max_length=100, blank=True, db_index=True)
    """Of the unfinished jobs, only one has each key, so asking twice starts one."""
    user = models.ForeignKey(User, models.PROTECT, related_name="jobs")
    parent = models.ForeignKey("self", models.CASCADE, related_name="parts", null=True, blank=True)
    state = models.CharField(max_length=10, choices=JobState, default=JobState.QUEUED, db_index=True)
    is_waiting = models.BooleanField(default=False)
    """For its parts, with no worker of its own meanwhile."""
    attempt = models.PositiveIntegerField(default=0)
    """Raised by each claim. A run writes only while it is the latest, so running a job twice is safe."""
    deaths = models.PositiveIntegerField(default=0)
    progress = models.FloatField(default=0)
    note = models.CharField(max_length=200, blank=True)
    result = JSONText(default=dict)
    error = models.TextField(blank=True)
    heartbeat = models.DateTimeField(default=timezone.now)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["key"], condition=models.Q(state__in=UNFINISHED) & ~models.Q(key=""), name="one_job_for_a_key"
            )
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("job", args=[self.pk])

    @property
    def is_finished(self) -> bool:
        return self.state not in UNFINISHED

    def put(self, name: str, pieces: Iterable[bytes]) -> None:
        """Keeps a file with the job, in the database, where every machine can read it."""
        self.files.filter(name=name).delete()
        for piece in pieces:
            for start in range(0, len(piece), _PIECE):
                JobFile.objects.create(job=self, name=name, data=piece[start : start + _PIECE])

    def pieces(self, name: str) -> Iterator[bytes]:
        rows = self.files.filter(name=name)
        for pk in list(rows.order_by("id").values_list("id", flat=True)):
            yield bytes(rows.values_list("data", flat=True).get(pk=pk))

    def get(self, name: str) -> bytes:
        return b"".join(self.pieces(name))


class JobFile(models.Model):
    job = models.ForeignKey(Job, models.CASCADE, related_name="files")
    name = models.CharField(max_length=100)
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"a piece of {self.name} of job {self.job_id}"


class Worker(models.Model):
    name = models.CharField(max_length=300, primary_key=True)
    heartbeat = models.DateTimeField()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def alive(cls) -> int:
        return cls.objects.filter(heartbeat__gt=timezone.now() - SILENCE).count()
