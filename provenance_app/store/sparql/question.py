"""A query and its limits, as the server hands them to the process that runs it."""

from collections.abc import Sequence
from typing import NamedTuple

TABLE_TYPES = (
    "application/sparql-results+json",
    "application/sparql-results+xml",
    "text/csv",
    "text/tab-separated-values",
)
GRAPH_TYPES = ("text/turtle", "application/n-triples", "application/rdf+xml", "application/ld+json")
ROWS = "rows"
"""For pages, in place of a media type: lines of JSON, first the column names or an ASK's answer, then rows of terms."""
REFUSED = 3
"""The exit status of a process whose stderr says what is wrong with the query."""


class Question(NamedTuple):
    query: str
    media_type: str
    default_graphs: Sequence[str] = ()
    named_graphs: Sequence[str] = ()
    most_rows: int | None = None
    """Only for ROWS."""
    base_iri: str | None = None


class Limits(NamedTuple):
    seconds: float
    memory: int
    output: int
    at_once: int
