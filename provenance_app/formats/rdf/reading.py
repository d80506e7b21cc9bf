"""An RDF file as statements, with literals as they were written."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from sys import intern

from pyoxigraph import BlankNode, DefaultGraph, Literal, NamedNode, Quad, Triple

from ...vocabulary import terms
from ...vocabulary.refusal import Refusal
from ...vocabulary.sources import source_iri
from ...vocabulary.terms import TRIPLE_ENDING, Statement, iri, read_triple_term, triple_term
from ..noticed import Noticed
from .blank_nodes import LabelledQuad, name_blank_nodes
from .parsing import DEEPEST_TRIPLE_TERM, TRIPLE_TERMS_TOO_DEEP, parse_file


def read_rdf(
    path: Path,
    *,
    source: str,
    base_iri: str,
    name: str = "",
    scope: str = "",
    repair_iris: bool = False,
    noticed: Noticed | None = None,
) -> Iterator[Statement]:
    """The statements of an RDF file in any syntax, in the source named `source`.

    `name` is how messages call the file. `scope` keeps apart the blank nodes of several files in one source.
    Statements with blank nodes come last; others come as often as the file has them. A refusal can follow any
    number of statements, so write nothing for good before the end.
    """
    name = name or path.name
    try:
        if path.exists() and not path.is_file():
            raise Refusal(f"{name} is {'a folder' if path.is_dir() else 'a pipe or a device'}, not a file.")
        quads = parse_file(path, name, iri(base_iri), repair_iris, noticed or Noticed())
        statements = _statements(quads, name, source, scope)
        first = next(statements, None)
        if first is None:
            raise Refusal(f"{name} is empty: it holds no statements.")
        yield first
        yield from statements
    except FileNotFoundError as error:
        raise Refusal(f"{name} does not exist.") from error
    except OSError as error:
        raise Refusal(f"{name} cannot be read: {error.strerror or error}.") from error
    except MemoryError as error:  # How Oxigraph reports a term that outgrows its buffer.
        raise Refusal(f"{name} has a value too long to read, or a quotation mark that is never closed.") from error


def _statements(quads: Iterable[Quad], name: str, source: str, scope: str) -> Iterator[Statement]:
    source_of = cache(partial(source_iri, source))
    default = source_of("")
    held: list[LabelledQuad] = []
    for quad in quads:
        subject, value, graph = quad.subject, quad.object, quad.graph_name
        written = value.value if type(value) is NamedNode else "" if type(value) is Triple else str(value)
        if not written or written.endswith(TRIPLE_ENDING):
            spread = (_node(subject), quad.predicate.value, *_spread(value, name), _node(graph))
            if any(term.startswith("_:") for term in spread):
                held.append(spread)
            else:
                yield Statement(spread[0], spread[1], _folded(spread[2:-1]), source_of(spread[-1]))
        elif type(subject) is NamedNode and type(value) is not BlankNode and type(graph) is not BlankNode:
            where = source_of(graph.value) if type(graph) is NamedNode else default
            yield Statement(subject.value, quad.predicate.value, written, where)
        else:
            held.append((_node(subject), intern(quad.predicate.value), intern(written), _node(graph)))
    for named in name_blank_nodes(held, source=source, scope=scope):
        yield Statement(named[0], named[1], _folded(named[2:-1]), source_of(named[-1]))


def _spread(value: NamedNode | BlankNode | Literal | Triple, name: str) -> list[str]:
    """The terms inside a triple term, in a row, so that its blank nodes are named together with those outside."""
    row: list[str] = []
    while isinstance(value, Triple) and len(row) <= 2 * DEEPEST_TRIPLE_TERM:
        row += _node(value.subject), value.predicate.value
        value = value.object
    if not isinstance(value, Triple):
        row.append(_node(value))
        while inner := read_triple_term(row[-1], labels=True):  # As our RDF/XML and JSON-LD have it.
            row[-1:] = inner
    if len(row) > 2 * DEEPEST_TRIPLE_TERM + 1:
        raise Refusal(f"{name} {TRIPLE_TERMS_TOO_DEEP}.")
    return row


def _folded(spread: Sequence[str]) -> str:
    if len(spread) == 1:
        return spread[0]
    return triple_term(terms.Triple(spread[0], spread[1], _folded(spread[2:])))


def _node(node: NamedNode | BlankNode | Literal | DefaultGraph | Triple) -> str:
    if isinstance(node, DefaultGraph):
        return ""
    return node.value if isinstance(node, NamedNode) else str(node)
