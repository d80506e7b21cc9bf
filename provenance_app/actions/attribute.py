"""Statements with the change that made each and what is said about it, a batch at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice

from ..formats.provenance.terms import GENERATED_BY
from ..formats.provenance.writing import Attributed, Commit
from ..models import KnowledgeBase, Revision
from ..models.history import origins
from ..vocabulary.attribution import SOURCE_DETAILS, STATEMENT, STATEMENT_DETAILS, statement_iri
from ..vocabulary.sources import source_iri, source_name
from ..vocabulary.terms import Statement

BATCH = 25_000
"""Any batch reads most of the journal's index, so small ones would be slow."""
_DETAILS = {*SOURCE_DETAILS.values(), *STATEMENT_DETAILS.values()}


def attributed(base: KnowledgeBase, statements: Iterable[Statement]) -> Iterator[list[Attributed]]:
    """The details of these statements and of their sources follow them, whichever source holds the details."""
    about, remaining = _described(base), iter(statements)
    met: set[str] = set()
    written: set[Statement] = set()
    while batch := list(islice(remaining, BATCH)):
        yield _attributed(base, batch, about, met)
        written.update(statement for statement in batch if statement.subject in about)
    missing = sorted({s for subject in met for s in about[subject] if s.predicate in _DETAILS} - written)
    for start in range(0, len(missing), BATCH):
        yield _attributed(base, missing[start : start + BATCH], about, set())


def _described(base: KnowledgeBase) -> dict[str, list[Statement]]:
    """What is stated about statements and sources, by their IRIs."""
    statements, about, kinds = base.facts.statements, defaultdict(list), (STATEMENT, source_iri(""))
    for predicate in sorted({*_DETAILS, GENERATED_BY} & statements.tally.predicates.keys()):
        for statement in statements.with_predicate(predicate):
            if statement.subject.startswith(kinds):
                about[statement.subject].append(statement)
    return dict(about)


def _attributed(
    base: KnowledgeBase, batch: list[Statement], about: dict[str, list[Statement]], met: set[str]
) -> list[Attributed]:
    """Adds to `met` the keys of `about` that the batch has."""
    found = origins(batch, base.revision)
    commits = {r.number: _commit(r) for r in {origin.revision for origin in found.values()} if r}
    met.update(about.keys() & {source_iri(source_name(source)) for source in {s.source for s in batch}})
    result = []
    for statement in batch:
        revision, details = found[statement].revision, None
        if about and (key := statement_iri(statement.triple)) in about:
            met.add(key)
            details = tuple(sorted({(s.predicate, s.object) for s in about[key] if s.predicate in _DETAILS}))
        result.append(Attributed(statement, commits[revision.number] if revision else None, details))
    return result


def _commit(revision: Revision) -> Commit:
    change = revision.change
    people = change.author.username, change.approver.username if change.approver else ""
    return Commit(revision.digest, revision.number, change.title, change.reason, revision.committed_at, *people)
