"""Terms, triples and statements as plain strings and tuples, which keeps millions of them cheap.

An IRI is its own text. A literal is its N-Triples form, so it starts with a quotation mark and keeps its written form.
"""

import json
import re
from collections.abc import Sequence
from typing import NamedTuple

import pyoxigraph

from .refusal import Refusal

BLANK = "urn:provenance-curator:blank:"
"""Blank nodes are given IRIs under this prefix, so that they can be linked to and edited."""

TRIPLE = "urn:provenance-curator:triple"
"""The datatype of a literal that stands for an RDF 1.2 triple term."""
TRIPLE_ENDING = f'"^^<{TRIPLE}>'
_ONE_TRIPLE = re.compile(r'(?:(?:<[^<> ]*>|_:\w+) ){2}(?:<[^<> ]*>|_:\w+|"(?:[^"\\]|\\.)*+"[^ "#]*+(?:#[^ "]*>)?) \.')


class Triple(NamedTuple):
    subject: str
    predicate: str
    object: str


class Statement(NamedTuple):
    """A triple as somebody wrote it, in one source. `source` is the IRI made by `sources.source_iri`."""

    subject: str
    predicate: str
    object: str
    source: str

    @property
    def triple(self) -> Triple:
        return Triple(self.subject, self.predicate, self.object)


Columns = tuple[Sequence[str], ...]
"""The subjects, the predicates and the objects of many triples, and then the sources of statements."""


class Literal(NamedTuple):
    text: str
    language: str = ""
    datatype: str = ""


def is_literal(term: str) -> bool:
    return term.startswith('"')


def is_blank(term: str) -> bool:
    return term.startswith(BLANK)


def iri(text: str) -> str:
    """`text`, once it is known to be an absolute IRI."""
    try:
        return pyoxigraph.NamedNode(text).value
    except ValueError as error:
        raise Refusal(f"{text[:200]!r} is not an absolute IRI: {error}") from error


def literal(text: str, language: str = "", datatype: str = "") -> str:
    try:
        if language:
            tag, _, direction = language.partition("--")
            base = pyoxigraph.BaseDirection(direction) if direction else None
            return str(pyoxigraph.Literal(text, language=tag, direction=base))
        return str(pyoxigraph.Literal(text, datatype=pyoxigraph.NamedNode(datatype) if datatype else None))
    except ValueError as error:
        raise Refusal(f"{text[:200]!r} is not a valid literal with {language or datatype!r}: {error}") from error


def read_literal(term: str) -> Literal:
    end = term.rindex('"')
    text = _unescaped(term[: end + 1]) if "\\" in term else term[1:end]
    suffix = term[end + 1 :]
    return Literal(text, language=suffix[1:]) if suffix.startswith("@") else Literal(text, datatype=suffix[3:-1])


def _unescaped(quoted: str) -> str:
    """The escapes that Oxigraph writes in N-Triples are a subset of JSON's. A form may send any others."""
    try:
        text: str = json.loads(quoted, strict=False)
        text.encode()
    except ValueError as error:
        raise Refusal(f"{quoted[:200]!r} is a damaged value.") from error
    return text


def n_triples(term: str) -> str:
    return term if term.startswith('"') else f"<{term}>"


def triple_term(triple: Triple) -> str:
    """An RDF 1.2 triple term, as a literal whose text is the triple in N-Triples."""
    text = " ".join([term if term.startswith("_:") else n_triples(term) for term in triple])
    return literal(f"{text} .", datatype=TRIPLE)


def read_triple_term(term: str, *, labels: bool = False) -> Triple | None:
    """The inverse of `triple_term`, and None for any other term. With `labels`, it may hold `_:label`, as in a file."""
    if not term.endswith(TRIPLE_ENDING) or not _ONE_TRIPLE.fullmatch(text := read_literal(term).text):
        return None
    try:
        (quad,) = pyoxigraph.parse(text, pyoxigraph.RdfFormat.N_TRIPLES)
    except (SyntaxError, ValueError, MemoryError):
        return None
    nodes = (quad.subject, quad.predicate, quad.object)
    if not labels and any(isinstance(node, pyoxigraph.BlankNode) for node in nodes):
        return None
    triple = Triple(*[node.value if isinstance(node, pyoxigraph.NamedNode) else str(node) for node in nodes])
    return triple if triple_term(triple) == term else None


def n_quad(statement: Statement) -> str:
    """One line of N-Quads, with its line end."""
    subject, predicate, value, source = statement
    return f"<{subject}> <{predicate}> {n_triples(value)} <{source}> .\n"


def read_n_quad(line: str) -> Statement:
    """The inverse of `n_quad`. It reads only that function's exact layout."""
    subject, predicate, rest = line.split(" ", 2)
    value, source, _ = rest.rsplit(" ", 2)
    return Statement(subject[1:-1], predicate[1:-1], value if value[0] == '"' else value[1:-1], source[1:-1])
