"""Redact: erase an entity from all history and every cache. It is the one exception to append-only."""

import re
import shutil
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from ..models import (
    Change,
    Closure,
    Concern,
    Job,
    JournalChunk,
    KnowledgeBase,
    Refutation,
    Remark,
    Revision,
    SavedMapping,
    Upload,
    User,
    text_index,
)
from ..models.changes import key_of
from ..models.finding import name_texts, texts
from ..models.journal import JOURNAL
from ..models.names import LABELS
from ..models.notation import LISTS, Json, write_effects
from ..models.record import Record, rewrite
from ..reasoning.delete_entity import OWNING
from ..reasoning.effects import Effects
from ..reasoning.policies import Policy
from ..reasoning.schema import Schema, is_built_in
from ..store.journal import Chunk
from ..vocabulary.attribution import statement_iri
from ..vocabulary.crm import crm
from ..vocabulary.delta import Delta
from ..vocabulary.refusal import Conflict, Forbidden, NotFound, Refusal
from ..vocabulary.spelling import canonical, canonical_term
from ..vocabulary.terms import Statement, iri, is_blank, is_literal, read_literal, read_n_quad
from . import closure

ERASED = "[redacted]"
_SHORTEST_NAME = 3


@dataclass(frozen=True)
class Redaction:
    statements: int
    still_naming: list[str]
    """Other entities whose own texts hold one of its names."""
    revision: Revision | None = None


def redact(user: User, entity: str, reason: str, *, dry_run: bool = False) -> Redaction:
    if not user.is_operator:
        raise Forbidden("Only the operator can redact, from the command line.")
    if is_built_in(canonical_term(iri(entity))):
        raise Refusal("That term belongs to the built-in vocabulary.")
    base = KnowledgeBase.latest()
    terms, statements = _its_own(entity, base.facts.schema)
    names = _names(base, statements)
    if not statements and not any(_mentions(one.operations, terms) for one in Change.objects.only("operations")):
        raise NotFound("No revision and no change mentions that entity.")
    naming = {hit.subject for name in names if (words := text_index.words_of(name)) for hit in texts(base, words)}
    still_naming = sorted(naming - {statement.subject for statement in statements})
    if dry_run:
        return Redaction(len(statements), still_naming)
    eraser = _Eraser(terms, names)
    try:
        with transaction.atomic():
            rewrite(base.revision, statements)
            record = Change.objects.create(title="Redaction", reason=reason, author=user, state=Change.State.COMMITTED)
            nothing = write_effects(Effects(base.facts, base.facts, Delta(), {}), base.revision)
            revision = Record(JOURNAL.mark(base.revision), base.facts.statements, Delta()).append(record, nothing)
            eraser.erase_from_records()
            _drop_caches(user)
    except IntegrityError as error:
        raise Conflict("Somebody committed meanwhile, so nothing was redacted. Try again.") from error
    _wipe_disk()
    return Redaction(len(statements), still_naming, revision)


def _ever(terms: Collection[str]) -> set[Statement]:
    """The statements of all time that mention these, also inside a text."""
    found: set[Statement] = set()
    pattern = _pattern(terms)
    for data in JournalChunk.objects.filter(added=True).values_list("data", flat=True).iterator(chunk_size=16):
        for statement in map(read_n_quad, Chunk(True, bytes(data)).lines()):
            subject, predicate, value, _ = statement
            is_named = subject in terms or predicate in terms or value in terms
            if is_named or (value[0] == '"' and pattern.search(value)):
                found.add(statement)
    return found


def _pattern(terms: Collection[str]) -> re.Pattern[str]:
    return re.compile("(?:" + "|".join(map(re.escape, sorted(terms, key=len, reverse=True))) + r")(?![\w/#%-]|\.\w)")


def _its_own(entity: str, schema: Schema) -> tuple[set[str], set[Statement]]:
    """The entity, with the names, time-spans, dimensions and blank nodes that nothing else ever used."""
    terms, owning = {entity}, {sub.property for prop in OWNING for sub in schema.subproperties(prop)}
    statements = _ever(terms)
    while True:
        facts = (canonical(statement.triple) for statement in statements)
        values = {o for s, p, o in facts if s in terms and (is_blank(o) or (p in owning and not is_literal(o)))} - terms
        about = _ever(values) if values else set()
        values -= {o for s, _, o in (canonical(one.triple) for one in about) if s not in terms and s != o}
        if not values:
            cited = {statement_iri(statement.triple) for statement in statements}
            statements |= _ever(cited) if cited else set()
            return terms | cited, statements
        terms |= values
        statements |= {statement for statement in about if not values.isdisjoint(statement)}


def _names(base: KnowledgeBase, statements: set[Statement]) -> set[str]:
    def is_name(prop: str) -> bool:
        return prop in LABELS or prop == crm("P1") or (name_texts(base.facts, prop) and prop != crm("P3"))

    facts = (canonical(statement.triple) for statement in statements)
    found = {read_literal(o).text.strip() for _, p, o in facts if is_literal(o) and is_name(p)}
    return {name for name in found if len(name) >= _SHORTEST_NAME and not name.isdecimal()}


def _strings(data: Any) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, dict | list):
        for part in data.items() if isinstance(data, dict) else [data]:
            for value in part:
                yield from _strings(value)


def _mentions(data: Any, terms: Collection[str]) -> bool:
    return any(text in terms for text in _strings(data))


class _Eraser:
    def __init__(self, terms: set[str], names: set[str]) -> None:
        self._terms = terms
        words = [rf"(?<!\w){re.escape(name)}(?!\w)" for name in sorted(names, key=len, reverse=True)]
        self._found = re.compile("|".join([_pattern(terms).pattern, *words]), re.IGNORECASE)

    def _text(self, text: str) -> str:
        return self._found.sub(ERASED, text)

    def _is_in(self, data: Any) -> bool:
        return any(self._found.search(text) for text in _strings(data))

    def _effects(self, effects: Json) -> Json:
        if not effects:
            return effects
        lists = {name: [row for row in effects[name] if not _mentions(row, self._terms)] for name in LISTS}
        counts = {name: n and n - len(effects[name]) + len(lists[name]) for name, n in effects["counts"].items()}
        warnings = [{**warning, "message": self._text(warning["message"])} for warning in effects["warnings"]]
        return {**effects, **lists, "counts": counts, "warnings": warnings}

    def erase_from_records(self) -> None:
        terms = self._terms
        for change in Change.objects.iterator(chunk_size=50):
            Change.objects.filter(pk=change.pk).update(
                title=self._text(change.title)[:200],
                reason=self._text(change.reason),
                operations=[operation for operation in change.operations if not _mentions(operation, terms)],
                submitted_effects=self._effects(change.submitted_effects),
                version=change.version + 1,
            )
        for revision in Revision.objects.only("effects", "kept").iterator(chunk_size=50):
            kept = [entry for entry in revision.kept if not _mentions(entry, terms)]
            Revision.objects.filter(pk=revision.pk).update(effects=self._effects(revision.effects), kept=kept)
        for remark in [remark for remark in Remark.objects.iterator() if self._is_in(remark.text)]:
            Remark.objects.filter(pk=remark.pk).update(text=self._text(remark.text))
        for refutation in [one for one in Refutation.objects.iterator() if not terms.isdisjoint(one.fact)]:
            refutation.delete()
        for term in terms:
            Concern.objects.filter(key=key_of(term)).delete()
        for mapping in [one for one in SavedMapping.objects.all() if self._is_in(one.mapping)]:
            mapping.delete()
        for upload in Upload.objects.all():  # Its files may hold the entity in any form, so none is kept.
            upload.pieces.all().delete()
            upload.chunks.all().delete()
            report = {} if self._is_in(upload.report) else upload.report
            report.pop("encodings", None)  # Its examples are single words, which a search for the whole name misses.
            Upload.objects.filter(pk=upload.pk).update(report=report)
        unfinished = Change.objects.filter(upload__isnull=False, revision=None)
        unfinished.update(state=Change.State.WITHDRAWN, operations=[], submitted_effects={}, updated_at=timezone.now())


def _drop_caches(user: User) -> None:
    policies = list(Closure.objects.values_list("policy", flat=True))
    for policy in closure.STORED:
        closure.remove(policy)
    Job.objects.all().delete()
    closure.tidy()
    text_index.clear()
    for policy_name in policies:
        closure.choose(user, Policy(policy_name))


def _wipe_disk() -> None:
    """A database keeps deleted rows in its files until they are written afresh."""
    for folder in ("snapshots", "sparql"):
        shutil.rmtree(settings.DATA_DIR / folder, ignore_errors=True)
    with connection.cursor() as cursor:
        for statement in (
            ["VACUUM", "PRAGMA wal_checkpoint(TRUNCATE)"] if connection.vendor == "sqlite" else ["VACUUM FULL"]
        ):
            cursor.execute(statement)
    KnowledgeBase.latest()
