"""A source is a named file or the curators' own edits. Each graph of a file is kept apart within it."""

from functools import lru_cache
from urllib.parse import quote, unquote

_PREFIX = "urn:provenance-curator:source:"


def source_iri(name: str, graph: str = "") -> str:
    """The graph in which the store keeps a source's statements; `graph` is the name they had in the file."""
    return _PREFIX + quote(name, safe="") + (":" + quote(graph, safe="") if graph else "")


@lru_cache(maxsize=4096)
def source_name(source: str) -> str:
    return unquote(source.removeprefix(_PREFIX).partition(":")[0])


def source_graph(source: str) -> str:
    """The graph name that the file gave, or "" for its default graph."""
    return unquote(source.removeprefix(_PREFIX).partition(":")[2])


CURATORS = source_iri("Curators")
BUILT_IN = source_iri("Built-in vocabulary")
