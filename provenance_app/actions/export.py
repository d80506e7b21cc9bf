"""Export: the statements as they were written, without the built-in vocabulary."""

from collections.abc import Iterator

from ..formats.writing import write_rdf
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
