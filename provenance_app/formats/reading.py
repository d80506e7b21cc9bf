"""An RDF file as statements, with literals as they were written."""

from collections.abc import Iterable, Iterator
from functools import cache, partial
from pathlib import Path

from pyoxigraph import BlankNode, DefaultGraph, Literal, NamedNode, Quad, Triple

from ..vocabulary.refusal import Refusal
from ..vocabulary.sources import source_iri
from ..vocabulary.terms import Statement, iri
from .blank_nodes import LabelledQuad, name_blank_nodes
from .parsing import parse_file


def read_rdf(path: Path, *, source: str, base_iri: str, name: str = "", scope: str = "") -> Iterator[Statement]:
    """The statements of a Turtle, N-Triples, N-Quads, TriG or RDF/XML file, in the source named `source`.

    `name` is how messages call the file. `scope` keeps apart the blank nodes of several files in one source.
    Statements with blank nodes come last; others come as often as the file has them. A refusal can follow any
    number of statements, so write nothing for good before the end.
    """
    name = name or path.name
    try:
        if path.exists() and not path.is_file():
            raise Refusal(f"{name} is {'a folder' if path.is_dir() else 'a pipe or a device'}, not a file.")
        statements = _statements(parse_file(path, name, iri(base_iri)), name, source, scope)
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
        if type(value) is NamedNode:
            written = value.value
        elif type(value) is Literal or type(value) is BlankNode:
            written = str(value)
        else:
            raise Refusal(f"{name} has an RDF 1.2 triple term, which cannot be imported yet: <<( {value} )>>")
        if type(subject) is NamedNode and type(value) is not BlankNode and type(graph) is not BlankNode:
            where = source_of(graph.value) if type(graph) is NamedNode else default
            yield Statement(subject.value, quad.predicate.value, written, where)
        else:
            held.append((_node(subject), quad.predicate.value, written, _node(graph)))
    for subject_iri, predicate, term, graph_iri in name_blank_nodes(held, source=source, scope=scope):
        yield Statement(subject_iri, predicate, term, source_of(graph_iri))


def _node(node: NamedNode | BlankNode | DefaultGraph | Triple) -> str:
    if isinstance(node, DefaultGraph):
        return ""
    return node.value if isinstance(node, NamedNode) else str(node)
