"""What a query store holds.

Each source is a named graph. The default graph has every statement as written and, with inference, every fact in
both directions. It is stored and not a union of the others, in which a triple would come once for each source.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

import pyoxigraph

from ...reasoning.facts import Facts
from ...reasoning.statements import Statements, every_statement
from ...vocabulary.crm import AXIOMS, INVERSE
from ...vocabulary.delta import Delta
from ...vocabulary.sources import source_graph
from ...vocabulary.spelling import canonical
from ...vocabulary.terms import Statement, Triple, is_literal, n_triples

Inferences = tuple[set[Triple], set[Triple]]
"""The facts that are no longer inferred, and those that are newly so."""
_N_QUADS = pyoxigraph.RdfFormat.N_QUADS
_BATCH = 200_000
"""Lines loaded at a time, which bounds the memory of a build."""


def _graph(source: str) -> str:
    return source_graph(source) or source


def _line(triple: Triple, graph: str = "") -> str:
    return f"<{triple[0]}> <{triple[1]}> {n_triples(triple[2])} {graph and f'<{graph}>'} .\n"


def _both_ways(fact: Triple) -> list[Triple]:
    if fact[1] in INVERSE and not is_literal(fact[2]):
        return [fact, Triple(fact[2], INVERSE[fact[1]], fact[0])]
    return [fact]


def _stated_lines(statements: Iterable[Statement], infers: bool) -> Iterator[str]:
    for statement in statements:
        triple = statement.triple
        yield _line(triple, _graph(statement.source))
        yield from map(_line, {triple, *_both_ways(canonical(triple))} if infers else [triple])


def _fact_lines(facts: Iterable[Triple]) -> Iterator[str]:
    return (_line(triple) for fact in facts for triple in _both_ways(fact))


def _quads(lines: Iterable[str]) -> Iterator[pyoxigraph.Quad]:
    return pyoxigraph.parse("".join(lines), _N_QUADS, lenient=True)


def fill(store: pyoxigraph.Store, statements: Statements, inferred: Iterable[Triple] | None) -> None:
    lines = _stated_lines(every_statement(statements), inferred is not None)
    if inferred is not None:
        lines = chain(lines, _fact_lines(chain(AXIOMS, inferred)))
    while batch := "".join(islice(lines, _BATCH)):
        store.bulk_load(batch, _N_QUADS, lenient=True)
    store.optimize()


def update(store: pyoxigraph.Store, after: Facts, delta: Delta, inferences: Inferences | None) -> None:
    """Takes out whatever lost a reason to be there, then puts back what still has another."""
    infers = inferences is not None
    lost, gained = inferences or (set(), set())
    for quad in _quads(chain(_stated_lines(delta.removed, infers), _fact_lines(lost))):
        store.remove(quad)
    triples = {statement.triple for statement in delta.removed}
    left = [Statement(*triple, source) for triple in triples for source in after.statements.sources(triple)]
    explicit = filter(after.is_explicit, {*map(canonical, triples), *lost}) if infers else ()
    store.extend(_quads(chain(_stated_lines([*left, *delta.added], infers), _fact_lines(chain(explicit, gained)))))
    for graph in {pyoxigraph.NamedNode(_graph(statement.source)) for statement in delta.removed}:
        if next(store.quads_for_pattern(None, None, None, graph), None) is None:
            store.remove_graph(graph)


def can_update(after: Facts, delta: Delta, inferences: Inferences | None) -> bool:
    """False where a value that goes has a twin that stays: to Oxigraph, 12.5 and 12.50 are one term."""
    gone = {canonical(statement.triple) for statement in delta.removed}.union(inferences[0] if inferences else ())
    for subject, prop, value in gone:
        if _is_typed(value):
            others = set(filter(_is_typed, after.objects(subject, prop))) - {value}
            if others and _distinct({value, *others}) == _distinct(others):
                return False
    return True


def _is_typed(term: str) -> bool:
    return is_literal(term) and term.endswith(">")


def _distinct(values: set[str]) -> int:
    store = pyoxigraph.Store()
    store.extend(_quads(_line(Triple("urn:s", "urn:p", value)) for value in values))
    return len(store)
