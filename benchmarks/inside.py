"""What is measured in process. Each function runs in a child that has Django set up on the product's data folder."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from django.conf import settings
from django.test import Client as Browser
from django.utils import timezone
from pyoxigraph import NamedNode, Quad, Store

from provenance_app.actions import closure
from provenance_app.actions.accounts import add_token
from provenance_app.models import Closure, Job, KnowledgeBase, Role, User, Worker
from provenance_app.models.search import Results, Search
from provenance_app.reasoning.policies import Policy

from .client import Client
from .data.hierarchies import Removal
from .data.terms import CARRIED_OUT_BY
from .measuring import Failure, Json, agree, each, timed


def _wait(what: str, is_done: Callable[[], object], pause: float, patience: float) -> None:
    deadline = time.monotonic() + patience
    while not is_done():
        if time.monotonic() > deadline:
            raise Failure(f"Waited {patience} s for {what}.")
        time.sleep(pause)


def log_in(number: int) -> Json:
    headers, cookie = [], settings.SESSION_COOKIE_NAME
    for index in range(User.objects.count(), User.objects.count() + number):
        user, browser = User.objects.create_user(f"user{index}", role=Role.REVIEWER), Browser()
        browser.force_login(user)
        session = browser.cookies[cookie].value
        headers.append({"Authorization": f"Token {add_token(user, user)}", "Cookie": f"{cookie}={session}"})
    return {"headers": headers}


def who(activities: list[str]) -> Json:
    snapshot = KnowledgeBase.current().snapshot
    seconds, answers = each(lambda one: sorted(KnowledgeBase(snapshot).facts.objects(one, CARRIED_OUT_BY)), activities)
    return {"seconds": seconds, "answers": answers}


def who_from_closure(activities: list[str]) -> Json:
    """One lookup in an Oxigraph store on disk that has the carried-out-by facts of the stored closure."""
    stated, prop = KnowledgeBase.current().facts.stated.facts(CARRIED_OUT_BY), NamedNode(CARRIED_OUT_BY)
    inferred = (fact for fact in Closure.objects.get(policy=Policy.RULES).inferred() if fact[1] == CARRIED_OUT_BY)
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        store = Store(folder)
        store.bulk_extend(Quad(NamedNode(s), prop, NamedNode(o)) for s, _, o in (*stated, *inferred))
        store.optimize()

        def ask(activity: str) -> list[str]:
            return sorted(str(quad.object)[1:-1] for quad in store.quads_for_pattern(NamedNode(activity), prop, None))

        seconds, answers = each(ask, activities)
    return {"seconds": seconds, "answers": answers}


def search(relation: str, values: list[str]) -> Json:
    snapshot = KnowledgeBase.current().snapshot
    seconds, answers = each(
        lambda value: sorted(Results(KnowledgeBase(snapshot), Search.read([(relation, value)])).things), values
    )
    return {"seconds": seconds, "answers": answers}


def closure_job(is_stored: bool) -> Json:
    """The `rules` closure by the running server's worker, from asking for it to its counts."""
    _wait("a worker", Worker.alive, 0.1, 120)
    user, start = User.objects.operator(), time.perf_counter()
    job = closure.choose(user, Policy.RULES) if is_stored else closure.measure(user, Policy.RULES)
    _wait("the closure", Job.objects.filter(pk=job.pk).exclude(state__in=["queued", "running"]).exists, 0.02, 3600)
    seconds = time.perf_counter() - start
    job.refresh_from_db()
    agree(f"The state of the closure job ({job.error})", job.state, "done")
    return {"seconds": seconds, "result": job.result}


def remove(port: int, headers: dict[str, str], kind: str, removals: list[list[Any]]) -> Json:
    """Median seconds of a `commit` until it is read back, of its closure's `update` job, and of the `whole` edit."""
    client, runs = Client(port, headers), []
    with ThreadPoolExecutor(1) as watcher:  # The update may end before the commit's answer arrives.
        for removal in map(Removal._make, removals):
            drafting, draft = timed(client.draft, removal.operation(kind))
            updated = watcher.submit(_updated_after, draft["effects"]["revision"])
            start = time.perf_counter()
            client.commit(draft)
            actors = client.who(removal.activity)
            committing, end = time.perf_counter() - start, updated.result()
            runs.append({"commit": committing, "whole": drafting + time.perf_counter() - start})
            removal.check(kind, draft["effects"])
            agree("Whether a removed actor is still read", removal.actor in actors, False)
            if Closure.objects.exists():
                job = Job.objects.filter(kind=closure.UPDATE).latest("pk")
                runs[-1]["update"] = (end - job.created_at).total_seconds()
                _wait("the update job", Job.objects.filter(pk=job.pk, state="done").exists, 0.01, 60)
    return {name: median(run[name] for run in runs) for name in runs[0]}


def _updated_after(revision: int) -> datetime:
    behind = Closure.objects.filter(revision__lte=revision)
    _wait("the closure's update", lambda: not behind.exists(), 0.004, 120)
    return timezone.now()
