"""One run of a job: claimed by a conditional update, kept alive by a heartbeat, and safe to repeat."""

import logging
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import NoReturn

from django.db import DatabaseError, InterfaceError, connections, transaction
from django.db.models import F
from django.utils import timezone

from ..models import Job
from ..models.jobs import JobState
from ..models.notation import Json
from ..vocabulary.refusal import Refusal
from . import jobs
from .outage import outage

_BEAT_SECONDS = 3
_log = logging.getLogger(__name__)


class _Stop(Exception):
    """This run has nothing more to do: it was cancelled or superseded, or it waits for its parts."""


class Run:
    def __init__(self, job: Job) -> None:
        self.job, self.arguments = job, job.arguments
        self._row = Job.objects.filter(pk=job.pk, attempt=job.attempt, state=JobState.RUNNING)

    def _write(self, **fields: object) -> None:
        if not self._row.update(heartbeat=timezone.now(), **fields):
            raise _Stop

    def report(self, progress: float, note: str) -> None:
        """This is also where a cancelled job stops."""
        self._write(progress=progress, note=note[:200])

    @contextmanager
    def writing(self) -> Iterator[None]:
        """A transaction that happens only if this run is still the one that is wanted."""
        with transaction.atomic():
            self._write()
            yield

    def finish(self, result: Json) -> None:
        """Call it inside `writing` to end the job in the same transaction as what it made."""
        self._write(state=JobState.DONE, progress=1, note="", result=result)

    def wait_for(self, kind: str, parts: Sequence[Json]) -> NoReturn:
        """Hands the work to a job for each part, and stops. The handler is run again when they have all ended."""
        with self.writing():
            for number, arguments in enumerate(parts, 1):
                jobs.start(self.job.user, kind, f"Part {number} of {len(parts)}", arguments, parent=self.job)
            self._write(is_waiting=True)
        raise _Stop

    def fail(self, error: str) -> None:
        self._row.update(state=JobState.FAILED, error=error.replace("\0", ""), note="")

    def interrupt(self, cause: str) -> None:
        """Its heartbeat stops, so it is taken up again. If it never gets through, it fails with this cause."""
        with suppress(DatabaseError, InterfaceError):
            self._row.update(error=cause, note=cause[:200])

    @contextmanager
    def beating(self) -> Iterator[None]:
        ended = threading.Event()

        def beat() -> None:
            while not ended.wait(_BEAT_SECONDS):
                with suppress(DatabaseError, InterfaceError, _Stop):
                    self._write()
                connections.close_all()

        thread = threading.Thread(target=beat, name="heartbeat", daemon=True)
        thread.start()
        try:
            yield
        finally:
            ended.set()
            thread.join()


Handler = Callable[[Run], Json]


def run(pk: int, handlers: Mapping[str, Handler]) -> None:
    try:
        if current := _claim(pk):
            _work(current, handlers)
    except (DatabaseError, InterfaceError) as error:  # The sweep finds it in whatever state it was left.
        if not outage(error):
            raise


def _claim(pk: int) -> Run | None:
    with transaction.atomic():
        claim = {"state": JobState.RUNNING, "attempt": F("attempt") + 1, "heartbeat": timezone.now(), "error": ""}
        if not Job.objects.filter(pk=pk, state=JobState.QUEUED).update(**claim):
            return None
        return Run(Job.objects.select_related("user").get(pk=pk))


def _work(current: Run, handlers: Mapping[str, Handler]) -> None:
    try:
        with current.beating():
            current.finish(handlers[current.job.kind](current))
    except _Stop:
        pass
    except Exception as error:
        if passing := outage(error):
            current.interrupt(str(passing))
            return
        if isinstance(error, Refusal):
            current.fail(str(error))
        else:
            _log.exception("Job %s crashed", current.job.pk)
            current.fail(f"The job crashed with {type(error).__name__}. The worker's log has the details.")
    if current.job.parent_id:
        jobs.resume(current.job.parent_id)
