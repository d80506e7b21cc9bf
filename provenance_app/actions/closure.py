"""Asking for a stored closure, keeping it up to date, and dropping it."""

import time
from contextlib import suppress

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ..models import Closure, ClosurePart, ClosurePatch, Job, KnowledgeBase, Role, User, Worker
from ..models.jobs import UNFINISHED, JobFile, JobState
from ..models.journal import JOURNAL
from ..models.notation import Json
from ..reasoning.closure.counts import Counts
from ..reasoning.policies import Policy
from ..vocabulary.refusal import Conflict, Forbidden, Unavailable
from . import jobs
from .permission import require

BUILD, UPDATE = "closure", "closure-update"
STORED = (Policy.RULES, Policy.RDFS, Policy.ALL)
OPEN_TO_ALL = 250_000
"""Above this many statements only an admin can start a closure, and its page measures it first."""


def choose(user: User, policy: Policy) -> Job:
    """Stores that closure from now on. The policy `none` drops them all."""
    require(user, Role.ADMIN)
    if policy != Policy.NONE:
        job = _start(user, policy, chosen=True)
        # It may be a job that a query started, and may end at any moment: so mark the job first, then the closure.
        Job.objects.filter(pk=job.pk).update(arguments={**job.arguments, "chosen": True})
        Closure.objects.filter(policy=policy).update(chosen_at=timezone.now())
        return job
    for stored in STORED:
        drop(user, stored)
    result = {"policy": policy, "revision": JOURNAL.head().number}
    return Job.objects.create(
        user=user, kind=BUILD, title=_("Store statements only"), state=JobState.DONE, progress=1, result=result
    )


def measure(user: User, policy: Policy) -> Job:
    """Counts a closure without storing it."""
    require(user, Role.ADMIN if KnowledgeBase.current().size > OPEN_TO_ALL else Role.CURATOR)
    title = _("Measure the “%(policy)s” closure") % {"policy": policy}
    return jobs.start(user, BUILD, title, {"policy": policy, "store": False}, measure_key(policy))


def measure_key(policy: Policy) -> str:
    return f"measure {policy}"


def last_counted(policy: Policy) -> Json | None:
    """The summary of the stored closure, or else of the one last measured."""
    if stored := Closure.objects.filter(policy=policy).first():
        return summary(policy, stored.revision, stored.counts, stored.size)
    return Job.objects.filter(key=measure_key(policy), state=JobState.DONE).values_list("result", flat=True).first()


@transaction.atomic
def drop(user: User, policy: Policy) -> None:
    require(user, Role.ADMIN)
    for job in Job.objects.filter(key=_key(policy), state__in=UNFINISHED):
        with suppress(Conflict):  # It has just ended.
            jobs.cancel(user, job)
    remove(policy)


def ready(user: User | None, policy: Policy, base: KnowledgeBase, wait_seconds: float) -> Closure:
    """A closure that is at least as recent as `base`. One that is missing or behind is started, and waited for."""
    deadline, job = time.monotonic() + wait_seconds, None
    while True:
        closure = Closure.objects.filter(policy=policy).first()
        if closure and closure.revision >= base.revision:
            return closure
        if job:  # A later commit clears a finished update away.
            job = Job.objects.filter(pk=job.pk).first()
        if job and job.state in (JobState.FAILED, JobState.CANCELLED):
            raise Unavailable(_("The closure could not be worked out. %(error)s") % {"error": job.error})
        if job is None or job.is_finished:
            is_started = closure or Job.objects.filter(key=_key(policy), state__in=UNFINISHED).exists()
            if not is_started and base.size > OPEN_TO_ALL and not (user and user.is_admin):
                raise Forbidden(
                    _("Above %(most)s statements only an admin can start the closure. Ask one, or use infer=false.")
                    % {"most": f"{OPEN_TO_ALL:,}"}
                )
            job = _start(user or User.objects.operator(), policy)
        if time.monotonic() >= deadline:
            no_worker = "" if Worker.alive() else " " + _("No worker is running.")
            raise Unavailable(_("The closure is being worked out (job %(job)s).") % {"job": job.pk} + no_worker)
        time.sleep(0.05)


def keep_up() -> None:
    """After a commit, and now and then in case that was missed."""
    for policy in Closure.objects.filter(revision__lt=JOURNAL.head().number).values_list("policy", flat=True):
        last = Job.objects.filter(key=_key(Policy(policy))).defer("result").first()
        gave_up = last and last.state in (JobState.FAILED, JobState.CANCELLED)
        if not (last and gave_up and last.arguments["asked_at"] == JOURNAL.head().number):
            _start(User.objects.operator(), Policy(policy))


def _key(policy: Policy) -> str:
    return f"closure {policy}"


def _start(user: User, policy: Policy, *, chosen: bool = False) -> Job:
    arguments = {"policy": policy, "store": True, "chosen": chosen, "asked_at": JOURNAL.head().number}
    if Closure.objects.filter(policy=policy).exists():
        if not chosen:  # One of these follows every commit, and only the last is of interest.
            done = Job.objects.filter(kind=UPDATE, key=_key(policy), state=JobState.DONE).only("arguments")
            Job.objects.filter(pk__in=[job.pk for job in done if not job.arguments["chosen"]]).delete()
        return jobs.start(
            user, UPDATE, _("Update the “%(policy)s” closure") % {"policy": policy}, arguments, _key(policy)
        )
    return jobs.start(user, BUILD, _("Build the “%(policy)s” closure") % {"policy": policy}, arguments, _key(policy))


def remove(policy: Policy) -> None:
    for closure in Closure.objects.filter(policy=policy):
        ClosurePart.objects.filter(build=closure.build).delete()
        ClosurePatch.objects.filter(build=closure.build).delete()
        closure.delete()


@transaction.atomic
def tidy() -> None:
    """Removes the parts that cancelled and failed builds left."""
    JobFile.objects.filter(job__kind__in=[BUILD, UPDATE]).exclude(job__state__in=UNFINISHED).delete()
    left = set(ClosurePart.objects.values_list("build", flat=True).distinct())
    if left and not Job.objects.filter(kind__in=[BUILD, UPDATE], state__in=UNFINISHED).exists():
        ClosurePart.objects.filter(build__in=left).exclude(build__in=Closure.objects.values("build")).delete()


def summary(policy: Policy, revision: int, counts: Counts, size: int) -> Json:
    props = sorted(counts.explicit.keys() | counts.inferred.keys())
    return {
        "policy": policy,
        "revision": revision,
        "statements": KnowledgeBase.size_at(revision),
        "explicit": sum(counts.explicit.values()),
        "facts": counts.facts,
        "by_rule": counts.by_rule,
        "by_property": {prop: counts.explicit.get(prop, 0) + counts.inferred.get(prop, 0) for prop in props},
        "inferred_by_property": counts.inferred,
        "bytes": size,
    }
