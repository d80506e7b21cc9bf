"""Export: the statements as they were written, without the built-in vocabulary."""

from collections.abc import Iterator

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header

from ..formats.writing import FORMATS, write_rdf
from ..models import KnowledgeBase
from ..reasoning.statements import every_statement
from ..vocabulary.refusal import NotFound
from ..vocabulary.sources import source_name


def export(base: KnowledgeBase, format: str, source: str = "") -> Iterator[bytes]:
    statements = every_statement(base.facts.statements)
    if source:
        known = sorted(base.facts.statements.tally.sources)
        if source not in known:
            raise NotFound(f"There is no source “{source}”. There are: {', '.join(known[:20]) or 'none'}.")
        statements = (statement for statement in statements if source_name(statement.source) == source)
    return write_rdf(statements, format)


def download(base: KnowledgeBase, format: str, source: str = "") -> StreamingHttpResponse:
    chunks, chosen = export(base, format, source), FORMATS[format]
    name = content_disposition_header(True, f"provenance-revision-{base.revision}.{chosen.extension}") or ""
    return StreamingHttpResponse(chunks, content_type=chosen.media_type, headers={"Content-Disposition": name})
