"""A preview that is too large for a request is worked out by a job, and read from its result."""

import json
import time
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from django.utils.translation import gettext as _

from ..models import Job, KnowledgeBase, Role, User, Worker
from ..models.changes import key_of
from ..models.jobs import JobState
from ..models.notation import Json, write_effects
from ..reasoning.effects import Effects
from ..reasoning.leading import split
from ..reasoning.operations import Cause, Caution, Reason
from ..vocabulary.delta import Delta
from ..vocabulary.terms import Statement, Triple
from . import jobs, running
from .permission import require
from .preview import PreviewTooLarge, preview
from .running import Run

KIND = "preview"
PATIENCE = 20
_KEPT = 10_000


@dataclass(frozen=True)
class WorkedOut(Effects):
    """Exact statements, counts and fingerprint, and the first of the facts, those that matter most first."""

    kept: Json = field(default_factory=dict)

    @cached_property
    def lost(self) -> list[Triple]:
        return [Triple(*fact) for fact in self.kept["lost"]]

    @cached_property
    def gained(self) -> list[Triple]:
        return [Triple(*fact) for fact in self.kept["gained"]]

    @property
    def counts(self) -> dict[str, int | None]:
        return dict(self.kept["counts"])

    @cached_property
    def fingerprint(self) -> str:
        return str(self.kept["fingerprint"])


class InProgress(PreviewTooLarge):
    """The answer is a job to watch."""

    def __init__(self, job: Job) -> None:
        super().__init__(_("These effects are too large to work out at once. Job %(job)s is at it.") % {"job": job.pk})
        self.job = job


def preview_for(user: User, base: KnowledgeBase, operations: Sequence[Json]) -> Effects:
    """As `preview`, for a request. Raises InProgress while a worker is needed and has not finished."""
    if not base.is_committed:  # On top of a draft there is no revision that a worker could start from.
        return preview(base, operations)
    key = key_of(json.dumps(operations, sort_keys=True), base.snapshot.mark.digest)
    job = Job.objects.filter(key=key).exclude(state=JobState.CANCELLED).defer("result", "arguments").first()
    if job and job.state == JobState.DONE:
        return _read(base, job)
    if job is None:
        try:
            return preview(base, operations, limited=True)
        except PreviewTooLarge:
            require(user, Role.VIEWER)
            arguments = {"operations": operations, "revision": base.revision}
            job = jobs.start(user, KIND, _("Work out a large preview"), arguments, key)
    raise InProgress(job)


def preview_within(seconds: float, user: User, base: KnowledgeBase, operations: Sequence[Json]) -> Effects:
    """As `preview_for`, but waits a while for a worker, which spares a script from polling."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            return preview_for(user, base, operations)
        except InProgress as waiting:
            if time.monotonic() >= deadline or waiting.job.is_finished or not Worker.alive():
                raise
        time.sleep(0.2)


def prepare(user: User, base: KnowledgeBase, operations: Sequence[Json]) -> None:
    """For a job that leads to a change: works its effects out here and now, if they would need a job."""
    try:
        preview_for(user, base, operations)
    except InProgress as waiting:
        running.run(waiting.job.pk, {KIND: work_out})


def work_out(run: Run) -> Json:
    base = KnowledgeBase.at(run.arguments["revision"])
    run.report(0.1, "Working out the statements")
    effects = preview(base, run.arguments["operations"])
    run.report(0.4, "Following the rules")
    lost, gained = effects.lost, effects.gained
    run.report(0.7, f"Sorting {len(lost):,} facts lost and {len(gained):,} gained")
    kept = {
        "removed": list(effects.delta.removed),
        "added": list(effects.delta.added),
        "reasons": list(effects.reasons.items()),
        "warnings": effects.warnings,
        "lost": list(chain(*split(effects.before, lost)))[:_KEPT],
        "gained": list(chain(*split(effects.after, gained)))[:_KEPT],
        "counts": effects.counts,
        "fingerprint": effects.fingerprint,
    }
    data = zlib.compress(json.dumps(kept).encode(), 1)
    with run.writing():
        run.job.put("effects", [data])
    return write_effects(effects, base.revision)


def _read(base: KnowledgeBase, job: Job) -> Effects:
    kept = json.loads(zlib.decompress(job.get("effects")))
    delta = Delta(*(frozenset(map(Statement._make, kept.pop(side))) for side in ("removed", "added")))
    reasons = {
        Triple(*triple): Reason(Cause(cause), Triple(*target) if isinstance(target, list) else target)
        for triple, (cause, target) in kept.pop("reasons")
    }
    warnings = tuple(map(Caution._make, kept["warnings"]))
    return WorkedOut(base.facts, base.facts.after(delta), delta, reasons, warnings, kept=kept)
