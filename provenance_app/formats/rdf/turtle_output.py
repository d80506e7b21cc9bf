"""Writing the Turtle family. Oxigraph's serialiser cannot hand over a document piece by piece."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

from ...vocabulary.namespaces import PREFIXES, TYPE
from ...vocabulary.terms import TRIPLE_ENDING, read_triple_term
from .blank_nodes import LabelledQuad

_NAMESPACES = tuple(PREFIXES.values())
_LOCAL_NAME = re.compile(r"\w(?:[\w.-]*[\w-])?", re.ASCII)


def n_quads(quads: Iterable[LabelledQuad]) -> Iterator[str]:
    for subject, predicate, value, graph in quads:
        end = f" {_full(graph)} .\n" if graph else " .\n"
        yield f"{_full(subject)} <{predicate}> {_full(value)}{end}"


def trig(quads: Iterable[LabelledQuad]) -> Iterator[str]:
    for prefix, namespace in PREFIXES.items():
        yield f"@prefix {prefix}: <{namespace}> .\n"
    for graph, in_graph in groupby(quads, itemgetter(3)):
        if graph:
            yield f"\n{_short(graph)} {{"
        for subject, about in groupby(in_graph, itemgetter(0)):
            lead = f"\n{_short(subject)}"
            for _, predicate, value, _ in about:
                yield f"{lead}\n    {'a' if predicate == TYPE else _short(predicate)} {_short(value)}"
                lead = " ;"
            yield " .\n"
        if graph:
            yield "}\n"


def _full(term: str) -> str:
    if term.endswith(TRIPLE_ENDING) and (inner := read_triple_term(term, labels=True)):
        return f"<<( {' '.join(map(_full, inner))} )>>"
    return term if term[0] in '"_' else f"<{term}>"


def _short(term: str) -> str:
    if term.endswith(TRIPLE_ENDING) and (inner := read_triple_term(term, labels=True)):
        return f"<<( {' '.join(map(_short, inner))} )>>"
    if term[0] == '"' and term[-1] == ">":
        text, _, datatype = term.rpartition("^^<")
        return f"{text}^^{_short(datatype[:-1])}"
    return _prefixed(term) if term.startswith(_NAMESPACES) else _full(term)


@lru_cache(maxsize=4096)
def _prefixed(iri: str) -> str:
    for prefix, namespace in PREFIXES.items():
        if iri.startswith(namespace) and _LOCAL_NAME.fullmatch(iri, len(namespace)):
            return f"{prefix}:{iri.removeprefix(namespace)}"
    return f"<{iri}>"
