"""Keeps literals as they were written.

Oxigraph rewrites the literals of datatypes it knows ("12.50" becomes "12.5"). In a checkpoint every datatype is
therefore renamed to one that it does not know, and renamed back on reading.
"""

import re

import pyoxigraph

from ..vocabulary.terms import is_literal, read_literal

_PREFIX = "urn:provenance-curator:as-written:"
_DATATYPE = re.compile(rb'"\^\^<(?=[^<>" ]*> <[^<>" ]*> \.\n)')


def shield(n_quads: bytes) -> bytes:
    return _DATATYPE.sub(b'"^^<' + _PREFIX.encode(), n_quads)


def to_oxigraph(term: str) -> pyoxigraph.NamedNode | pyoxigraph.Literal:
    if not is_literal(term):
        return pyoxigraph.NamedNode(term)
    text, language, datatype = read_literal(term)
    if language:
        tag, _, direction = language.partition("--")
        base = pyoxigraph.BaseDirection(direction) if direction else None
        return pyoxigraph.Literal(text, language=tag, direction=base)
    return pyoxigraph.Literal(text, datatype=pyoxigraph.NamedNode(_PREFIX + datatype) if datatype else None)


def from_oxigraph(term: object) -> str:
    if type(term) is pyoxigraph.NamedNode:
        return term.value
    written = str(term)
    if written[-1] != ">":
        return written
    text, _, datatype = written.rpartition('"^^<')
    return f'{text}"^^<{datatype.removeprefix(_PREFIX)}'
