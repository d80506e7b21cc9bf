"""Writing a revision. The slow part is done first, so that the transaction which appends it is short."""

import hashlib
from collections.abc import Sequence, Set
from dataclasses import asdict
from typing import Any

from django.utils import timezone

from ..reasoning.statements import NoStatements, Statements, already_in
from ..store.journal import START, Mark, chunks_of
from ..vocabulary.delta import Delta
from ..vocabulary.packed import Packed, count_triples
from ..vocabulary.terms import Statement, n_quad
from .changes import Change
from .journal import JOURNAL, JournalChunk, JournalIndex, Revision


class Record:
    def __init__(self, head: Mark, statements: Statements, delta: Delta) -> None:
        """`statements` are those at `head`."""
        self._head, self._delta = head, delta
        self._chunks = list(chunks_of(delta))
        content = hashlib.sha256()
        for chunk in self._chunks:
            content.update(chunk.signed_text)
        self._content = content.hexdigest()
        self._tally = delta.tally
        self._buckets = JournalIndex.buckets(keys for side in delta.sides for keys in side.hashes())
        if isinstance(delta.removed, Packed):  # Counting all afresh is faster than asking after each one's sources.
            self._triples = count_triples(chunk.text for chunk in JOURNAL.standing(head.number, self._chunks))
        else:
            before = Revision.objects.filter(number=head.number).values_list("statements", flat=True).first()
            self._triples = (before or 0) + _growth(statements, delta)

    def append(self, change: Change, effects: dict[str, Any], kept: Sequence[object] = ()) -> Revision:
        """Call it in a transaction. Raises IntegrityError where another revision has followed the head meanwhile."""
        revision = Revision(
            number=self._head.number + 1,
            change=change,
            committed_at=timezone.now(),
            content=self._content,
            removed=len(self._delta.removed),
            added=len(self._delta.added),
            statements=self._triples,
            tally=asdict(self._tally),
            effects=effects,
            kept=list(kept),
        )
        revision.digest = revision.digest_after(self._head.digest)
        revision.save(force_insert=True)
        self._write_statements(revision)
        return revision

    def _write_statements(self, revision: Revision) -> None:
        for added, data in self._chunks:
            JournalChunk.objects.create(revision=revision, added=added, data=data)
        rows = (JournalIndex(revision=revision, bucket=b, hashes=h) for b, h in self._buckets.items())
        JournalIndex.objects.bulk_create(rows, batch_size=300)

    def replace(self, revision: Revision) -> None:
        """Puts these statements in the place of a revision's own. The caller saves it."""
        revision.chunks.all().delete()
        JournalIndex.objects.filter(revision=revision).delete()
        revision.content, revision.tally = self._content, asdict(self._tally)
        revision.removed, revision.added = len(self._delta.removed), len(self._delta.added)
        self._write_statements(revision)


def rewrite(upto: int, erased: Set[Statement]) -> None:
    """Takes statements out of every revision, and works the chain of hashes out again. Call it in a transaction."""
    touched = {number for found in JournalIndex.revisions(map(n_quad, erased)).values() for number in found}
    standing, previous = set[Statement](), ""
    for number in range(1, upto + 1):
        revision = Revision.objects.defer("effects", "kept").get(number=number)
        if number in touched:
            delta = revision.delta()
            standing = (standing - delta.removed) | (delta.added & erased)
            Record(START, NoStatements(), Delta(delta.removed - erased, delta.added - erased)).replace(revision)
        revision.statements -= len({statement.triple for statement in standing})
        revision.digest = previous = revision.digest_after(previous)
        revision.save()


def _growth(statements: Statements, delta: Delta) -> int:
    """How many more different triples there are after the delta."""
    known = already_in(statements, delta.added)
    removed = {statement.triple for statement in delta.removed}.difference(known)
    gone = sum(
        all(Statement(*triple, source) in delta.removed for source in statements.sources(triple)) for triple in removed
    )
    return delta.triple_counts[1] - len(known) - gone
