"""The list of problems, which a worker makes for one revision and one set of shapes."""

import json
import time
import zlib
from collections import Counter
from dataclasses import dataclass
from itertools import chain

from django.utils.translation import gettext as _

from ..models import Job, KnowledgeBase, Shapes, User, Worker
from ..models.jobs import JobState
from ..models.notation import Json
from ..reasoning.checks.problem import CODES, Problem
from ..reasoning.checks.quality import Extent, Quality, completeness
from ..reasoning.checks.shapes import failures
from . import jobs
from .running import Run

KIND = "problems"
MOST_OF_A_CODE = 10_000


@dataclass(frozen=True)
class Checked:
    """`last` is the latest check that has ended, and `pending` the one that is still needed."""

    last: Job | None
    pending: Job | None

    def problems(self) -> list[Problem]:
        data = self.last.get(KIND) if self.last else b""
        rows = json.loads(zlib.decompress(data)) if data else ()
        return [Problem(code, entity, tuple(details)) for code, entity, details in rows]


def checked(user: User, base: KnowledgeBase, wait_seconds: float = 0) -> Checked:
    """Starts a check where the last is out of date, and waits a while for it."""
    wanted = {"revision": base.revision, "shapes": list(Shapes.objects.values_list("pk", flat=True))}
    deadline, checks = time.monotonic() + wait_seconds, Job.objects.filter(kind=KIND)
    while True:
        last, latest = checks.filter(state=JobState.DONE).first(), checks.first()
        if last and last.arguments["revision"] >= base.revision and last.arguments["shapes"] == wanted["shapes"]:
            return Checked(last, None)
        if not latest or (latest.is_finished and latest.arguments != wanted):
            latest = jobs.start(user, KIND, _("Check for problems"), wanted, KIND)
        if latest.is_finished or time.monotonic() >= deadline or not Worker.alive():
            return Checked(last, latest)
        time.sleep(0.1)


def problems_of(base: KnowledgeBase, entity: str) -> list[Problem]:
    found = list(_quality(base).of(entity))
    return (
        found + sorted(failures(base.facts, Shapes.graph(), base.names, {entity})) if Shapes.objects.exists() else found
    )


def check(run: Run) -> Json:
    base = KnowledgeBase.at(run.arguments["revision"])
    counts, kept = Counter[str](), []
    run.report(0.05, "Checking shapes")
    shapes = sorted(failures(base.facts, Shapes.graph(), base.names)) if Shapes.objects.exists() else ()
    for problem in chain(_quality(base), shapes):
        if not counts[problem.code] % 50_000:
            run.report(0.1 + 0.8 * CODES.index(problem.code) / len(CODES), f"Looking for {problem.code}")
        counts[problem.code] += 1
        kept += [problem] if counts[problem.code] <= MOST_OF_A_CODE else []
    kept.sort(key=lambda problem: CODES.index(problem.code))
    result = {"revision": base.revision, "counts": counts, "completeness": completeness(base.facts)}
    with run.writing():
        run.job.put(KIND, [zlib.compress(json.dumps(kept).encode(), 1)])
        earlier = Job.objects.filter(kind=KIND, pk__lt=run.job.pk).values_list("pk", flat=True)
        Job.objects.filter(pk__in=list(earlier[1:])).delete()  # A page may be reading the one before.
        run.finish(result)
    return result


def _quality(base: KnowledgeBase) -> Quality:
    def extent(event: str) -> Extent:
        begin, end = base.names.period(event)
        is_approximate = any(date and date.approximate for date in (begin, end))
        return Extent(begin.earliest if begin else None, end.latest if end else None, is_approximate)

    return Quality(base.facts, extent)
