"""Export: the statements as they were written, without the built-in vocabulary."""

from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain, filterfalse
from tempfile import TemporaryFile
from typing import IO

from django.conf import settings
from django.http import FileResponse, StreamingHttpResponse
from django.utils.http import content_disposition_header

from ..formats.provenance.annotations import is_noted
from ..formats.provenance.writing import fitting_format, write_provenance
from ..formats.rdf.writing import FORMATS, write_rdf
from ..models import Closure, KnowledgeBase
from ..reasoning.closure.matrices import closure_in_parts
from ..reasoning.closure.parts import explicit_table
from ..reasoning.extract import with_its_parts
from ..reasoning.facts import Facts
from ..reasoning.policies import Policy
from ..reasoning.schema import takes_part
from ..reasoning.statements import every_statement, in_memory
from ..vocabulary.namespaces import SCHEMA_PREDICATES
from ..vocabulary.refusal import NotFound
from ..vocabulary.sources import source_iri, source_name
from ..vocabulary.terms import Statement, Triple, iri
from .attribute import attributed

INFERRED = source_iri("Inferred", "urn:provenance-curator:inferred")


def export(
    base: KnowledgeBase, format: str, source: str = "", inferred: bool = False, entity: str = "", provenance: str = ""
) -> Iterator[bytes]:
    """`inferred` adds the facts that follow from what is exported, in a graph of their own where there are graphs.

    `provenance` is a style in which to say where each statement came from. It names people, so it is for those who
    may read the history.
    """
    format = chosen_format(format, provenance)
    chosen, statements = base.facts.statements, every_statement(base.facts.statements)
    if entity:
        if not base.facts.stated.mentions(iri(entity)):
            raise NotFound("No statement mentions that entity.")
        statements = iter(sorted(with_its_parts(base.facts, entity)))
    if source:
        known = sorted(chosen.tally.sources)
        if source not in known:
            raise NotFound(f"There is no source “{source}”. There are: {', '.join(known[:20]) or 'none'}.")
        statements = (statement for statement in statements if source_name(statement.source) == source)
    if inferred:
        facts = Facts(in_memory(statements)) if source or entity else base.facts
        added = (Statement(*fact, INFERRED) for fact in chain(_respelt(facts), _inferred(base, facts)))
        statements = chain(every_statement(facts.statements), added)
    if provenance:
        return write_provenance(attributed(base, statements), provenance, format)
    return write_rdf(filterfalse(is_noted, statements), format)


def chosen_format(format: str, provenance: str) -> str:
    return fitting_format(provenance, format) if provenance else format or "ttl"


def _respelt(facts: Facts) -> Iterator[Triple]:
    """The explicit facts that no statement gives in canonical spelling."""
    for fact in explicit_table(facts.statements):
        is_written = fact.object in facts.statements.lookup(fact.predicate, False)(fact.subject)
        if not is_written and (fact.predicate not in SCHEMA_PREDICATES or takes_part(fact)):
            yield fact


def _inferred(base: KnowledgeBase, facts: Facts) -> Iterator[Triple]:
    stored = Closure.objects.filter(policy=Policy.ALL, revision=base.revision).first()
    if stored and facts is base.facts:
        return stored.inferred()
    return chain.from_iterable(table for table, _counts in closure_in_parts(facts))


def download(
    base: KnowledgeBase, format: str, source: str = "", inferred: bool = False, entity: str = "", provenance: str = ""
) -> StreamingHttpResponse:
    chunks = export(base, format, source, inferred, entity, provenance)
    chosen = FORMATS[chosen_format(format, provenance)]
    stem = f"provenance-revision-{base.revision}" + (f"-{provenance}" if provenance else "")
    name = f"{stem}.{chosen.extension}"
    if chosen is FORMATS["rdf"]:  # It may refuse any statement, and a response that has begun cannot say so.
        return FileResponse(_written_out(chunks), as_attachment=True, filename=name, content_type=chosen.media_type)
    headers = {"Content-Disposition": content_disposition_header(True, name) or ""}
    return StreamingHttpResponse(chunks, content_type=chosen.media_type, headers=headers)


def _written_out(chunks: Iterator[bytes]) -> IO[bytes]:
    with ExitStack() as unless_whole:
        file = unless_whole.enter_context(TemporaryFile(dir=settings.DATA_DIR))
        file.writelines(chunks)
        file.seek(0)
        unless_whole.pop_all()
    return file
