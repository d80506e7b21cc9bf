"""Statements as a stream of RDF, with literals as they were written and blank nodes blank again."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from hashlib import blake2b
from itertools import islice

from ...vocabulary.refusal import Refusal
from ...vocabulary.sources import source_graph
from ...vocabulary.terms import BLANK, TRIPLE_ENDING, Statement, Triple, read_triple_term, triple_term
from .blank_nodes import LabelledQuad
from .json_ld_output import json_ld
from .rdf_xml_output import rdf_xml
from .turtle_output import n_quads, trig

_DIGEST = re.compile(r"[0-9a-f]{32}")


@dataclass(frozen=True)
class Format:
    media_type: str
    extension: str
    """Without the dot."""
    has_graphs: bool
    serialise: Callable[[Iterable[LabelledQuad]], Iterator[str]] = field(repr=False)


# Without graph names, N-Quads is N-Triples and TriG is Turtle.
FORMATS = {
    "nt": Format("application/n-triples", "nt", False, n_quads),
    "nq": Format("application/n-quads", "nq", True, n_quads),
    "ttl": Format("text/turtle", "ttl", False, trig),
    "trig": Format("application/trig", "trig", True, trig),
    "rdf": Format("application/rdf+xml", "rdf", False, rdf_xml),
    "jsonld": Format("application/ld+json", "jsonld", True, json_ld),
}


def write_rdf(statements: Iterable[Statement], format: str) -> Iterator[bytes]:
    """UTF-8 in chunks. Equal triples must be adjacent to be written once; sorted ones give the neatest file.

    What RDF/XML cannot write is refused when it is reached, so some chunks may come before the refusal.
    """
    if format not in FORMATS:
        raise Refusal(f"{format!r} is not an export format. Choose one of {', '.join(FORMATS)}.")
    chosen = FORMATS[format]
    return _chunks(chosen.serialise(_quads(statements, chosen.has_graphs)))


def _chunks(pieces: Iterator[str]) -> Iterator[bytes]:
    while batch := list(islice(pieces, 1000)):
        yield "".join(batch).encode()


def _quads(statements: Iterable[Statement], has_graphs: bool) -> Iterator[LabelledQuad]:
    previous = None
    graphs: set[str] = set()
    for subject, predicate, value, source in statements:
        graph = _graph(source) if has_graphs else ""
        if (subject, predicate, value) != previous:
            previous, graphs = (subject, predicate, value), set()
        if graph not in graphs:
            graphs.add(graph)
            yield _labelled(subject), predicate, _labelled(value), graph


@lru_cache(maxsize=4096)
def _graph(source: str) -> str:
    return _labelled(source_graph(source))


def _labelled(term: str) -> str:
    if term.endswith(TRIPLE_ENDING) and BLANK in term and (inner := read_triple_term(term)):
        return triple_term(Triple(_labelled(inner.subject), inner.predicate, _labelled(inner.object)))
    if not term.startswith(BLANK):
        return term
    label = term.removeprefix(BLANK)
    # An IRI that was not made by reading a file may hold characters that a label cannot.
    return "_:b" + (label if _DIGEST.fullmatch(label) else blake2b(label.encode(), digest_size=16).hexdigest())
