"""Reading the history: revisions by who, when and what, and where each statement came from."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.db.models import Q, QuerySet

from ..vocabulary.sources import source_iri, source_name
from ..vocabulary.terms import Statement, Triple, n_quad
from .changes import key_of
from .journal import JournalIndex, Revision


def listed() -> QuerySet[Revision]:
    heavy = "effects", "kept", "tally", "change__operations", "change__submitted_effects"
    return Revision.objects.select_related("change__author", "change__approver").defer(*heavy)


def revisions(
    *, person: str = "", since: date | None = None, until: date | None = None, entity: str = "", source: str = ""
) -> QuerySet[Revision]:
    """Newest first. A person counts as author or as approver."""
    found = listed()
    if person:
        found = found.filter(Q(change__author__username=person) | Q(change__approver__username=person))
    if since:
        found = found.filter(committed_at__date__gte=since)
    if until:
        found = found.filter(committed_at__date__lte=until)
    for numbers in JournalIndex.revisions(filter(None, [entity, source and source_iri(source)])).values():
        found = found.filter(number__in=numbers)
    return found


def merged_into(entity: str, revision: Revision) -> str:
    """The entity that this one became in that revision, or ""."""
    found = entity
    for operation in revision.change.operations:
        if operation["op"] == "merge" and operation["entity"] == found:
            found = operation["into"]
    return found if found != entity else ""


@dataclass(frozen=True)
class Origin:
    statement: Statement
    revision: Revision | None
    """None for a statement that only a draft makes."""
    kept_from: Triple | str | None = None
    """The fact or entity whose contraction added it."""

    @property
    def source(self) -> str:
        return source_name(self.statement.source)


def origins(statements: Iterable[Statement], upto: int) -> dict[Statement, Origin]:
    """For statements that are there at a revision, the revision that last put each there."""
    lines = {n_quad(statement): statement for statement in statements}
    touched = JournalIndex.revisions(lines)
    numbers = {line: next((number for number in touched[line] if number <= upto), None) for line in lines}
    found = listed().defer(None).defer("effects", "tally", "change__operations", "change__submitted_effects")
    by_number = found.in_bulk(set(numbers.values()) - {None})
    result = {}
    for line, statement in lines.items():
        revision = by_number.get(numbers[line])
        targets = (target for target, keys in (revision.kept if revision else ()) if key_of(*statement.triple) in keys)
        target = next(targets, None)
        result[statement] = Origin(statement, revision, Triple(*target) if isinstance(target, list) else target)
    return result
