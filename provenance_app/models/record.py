"""Writing a revision. The slow part is done first, so that the transaction which appends it is short."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any

from django.utils import timezone

from ..reasoning.statements import Statements
from ..store.journal import Mark, chunks_of
from ..vocabulary.delta import Delta, Tally
from ..vocabulary.sources import source_iri, source_name
from ..vocabulary.terms import Triple, is_literal, n_quad
from .changes import Change
from .journal import JournalChunk, JournalIndex, Revision


class Record:
    def __init__(self, head: Mark, statements: Statements, delta: Delta) -> None:
        """`statements` are those at `head`."""
        self._head, self._delta = head, delta
        self._chunks = list(chunks_of(delta))
        content = hashlib.sha256()
        for chunk in self._chunks:
            content.update(chunk.signed_text)
        self._content = content.hexdigest()
        self._tally = Tally.of(delta)
        self._buckets = JournalIndex.buckets(_keys(delta))
        self._growth = _growth(statements, delta)

    def append(self, change: Change, effects: dict[str, Any], kept: Sequence[object] = ()) -> Revision:
        """Call it in a transaction. Raises IntegrityError where another revision has followed the head meanwhile."""
        before = Revision.objects.filter(number=self._head.number).values_list("statements", flat=True).first()
        revision = Revision(
            number=self._head.number + 1,
            change=change,
            committed_at=timezone.now(),
            content=self._content,
            removed=len(self._delta.removed),
            added=len(self._delta.added),
            statements=(before or 0) + self._growth,
            tally=asdict(self._tally),
            effects=effects,
            kept=list(kept),
        )
        revision.digest = revision.digest_after(self._head.digest)
        revision.save(force_insert=True)
        for added, data in self._chunks:
            JournalChunk.objects.create(revision=revision, added=added, data=data)
        rows = (JournalIndex(revision=revision, bucket=b, hashes=bytes(h)) for b, h in self._buckets.items())
        JournalIndex.objects.bulk_create(rows, batch_size=300)
        return revision


def _keys(delta: Delta) -> Iterator[str]:
    terms: set[str] = set()
    for side in (delta.removed, delta.added):
        yield from map(n_quad, side)
        terms.update(s.subject for s in side)
        terms.update(s.object for s in side if not is_literal(s.object))
        terms.update(s.predicate for s in side)
        terms.update(source_iri(source_name(source)) for source in {s.source for s in side})
    yield from terms


def _growth(statements: Statements, delta: Delta) -> int:
    """How many more different triples there are after the delta."""
    added = {statement[:3] for statement in delta.added}
    lookups = {predicate: statements.lookup(predicate, False) for predicate in {triple[1] for triple in added}}
    new = sum(1 for subject, predicate, value in added if value not in lookups[predicate](subject))
    removed: set[Triple] = {statement.triple for statement in delta.removed}.difference(added)
    gone = sum(all((*triple, source) in delta.removed for source in statements.sources(triple)) for triple in removed)
    return new - gone
