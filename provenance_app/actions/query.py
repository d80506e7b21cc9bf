"""Asking a SPARQL query. The answer is never from before the commits that preceded it."""

import logging
import threading
from concurrent.futures import Future, wait
from functools import partial
from pathlib import Path
from typing import IO

import pyoxigraph
from django.conf import settings
from django.db import connections
from django.utils.translation import gettext as _

from ..models import Closure, KnowledgeBase, User
from ..models.journal import JOURNAL
from ..models.knowledge import snapshots
from ..reasoning.policies import Policy
from ..store.sparql import contents
from ..store.sparql.question import Limits, Question
from ..store.sparql.running import run
from ..store.sparql.stores import QueryStore, QueryStores, Writer
from ..store.sparql.wording import gives_graph
from ..vocabulary.refusal import Forbidden, Refusal, Unavailable
from .closure import ready

INFER = {"true": Policy.ALL, "false": Policy.NONE, "rules": Policy.RULES, "rdfs": Policy.RDFS}
WAIT_SECONDS = 8.0
"""For the closure, and again for the query store."""
_LARGEST_UPDATE = 50_000
_builds: dict[Path, Future[None]] = {}
_starting = threading.Lock()


def ask(user: User | None, question: Question, infer: str = "true") -> IO[bytes]:
    if user is None and not settings.PUBLIC_READ:
        raise Forbidden(_("Log in to run queries."))
    if infer not in INFER:
        raise Refusal(_("“infer” must be one of: %s.") % ", ".join(INFER))
    gives_graph(question.query)  # A query that is refused starts no closure.
    base, policy = KnowledgeBase.current(), INFER[infer]
    if base.is_behind:
        raise Unavailable(_("A large import is being applied. Ask again shortly."))
    clear_dropped()
    closure = None if policy == Policy.NONE else ready(user, policy, base, WAIT_SECONDS)
    limits = Limits(
        settings.SPARQL_SECONDS, settings.SPARQL_MEMORY, settings.SPARQL_ANSWER_SIZE, settings.SPARQL_AT_ONCE
    )
    return run(_store(_stores(policy), base, closure), question._replace(base_iri=settings.BASE_IRI), limits)


def clear_dropped() -> None:
    """Removes this machine's query stores of closures that are no longer kept."""
    for policy in set(Policy) - {Policy.NONE, *Closure.objects.values_list("policy", flat=True)}:
        _stores(policy).drop()


def _stores(policy: Policy) -> QueryStores:
    return QueryStores(settings.DATA_DIR / "sparql" / policy.value, JOURNAL)


def _store(stores: QueryStores, base: KnowledgeBase, closure: Closure | None) -> QueryStore:
    for _attempt in range(3):  # A build that was already under way may be for an earlier revision.
        store = stores.newest(str(closure.build) if closure else "")
        if store and store.mark.number >= base.revision:
            return store
        del store  # Or the build could not remove it.
        build = _building(stores, base, closure)
        if not wait([build], WAIT_SECONDS).done:
            break
        try:
            build.result()
        except OSError as error:
            raise Unavailable(f"Cannot write a query store in {stores.folder}: {error}") from error
    raise Unavailable(_("The knowledge base is being prepared for queries. Ask again shortly."))


def _building(stores: QueryStores, base: KnowledgeBase, closure: Closure | None) -> Future[None]:
    """This process's build, which outlives the request that began it."""

    def work(build: Future[None]) -> None:
        try:
            try:
                _build(stores, base, closure)
            finally:
                connections.close_all()
        except Exception as error:
            if not isinstance(error, Refusal):
                logging.getLogger(__name__).exception("A query store could not be built")
            build.set_exception(error)
        else:
            build.set_result(None)

    with _starting:
        if stores.folder not in _builds or _builds[stores.folder].done():
            build = _builds[stores.folder] = Future()
            threading.Thread(target=work, args=[build], name="query store", daemon=True).start()
        return _builds[stores.folder]


def _build(stores: QueryStores, base: KnowledgeBase, closure: Closure | None) -> None:
    if closure and closure.revision != base.revision:
        base = KnowledgeBase.at(closure.revision)

    def fill(store: pyoxigraph.Store) -> None:
        contents.fill(store, base.snapshot.statements, closure.inferred() if closure else None)

    def update(since: int) -> Writer | None:
        if sum(entry.size for entry in JOURNAL.entries(since, base.revision)) > _LARGEST_UPDATE:
            return None
        inferences = closure.changes_since(since) if closure else None
        if closure and (inferences is None or sum(map(len, inferences)) > 4 * _LARGEST_UPDATE):
            return None
        after, delta = base.snapshot.facts(), snapshots().between(since, base.revision)
        if not contents.can_update(after, delta, inferences):
            return None
        return partial(contents.update, after=after, delta=delta, inferences=inferences)

    stores.build(base.snapshot.mark, str(closure.build) if closure else "", fill, update)
