"""SHACL shapes, checked by pySHACL against the facts: inferred ones count, and any spelling of a term will do."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any

import pyshacl
from rdflib import SH, BNode, Graph, Literal, URIRef
from rdflib.store import Store
from rdflib.term import Node

from ...vocabulary.namespaces import TYPE
from ...vocabulary.refusal import Refusal
from ...vocabulary.spelling import canonical_property, canonical_term
from ...vocabulary.terms import Triple, is_blank, is_literal, literal, read_literal
from ..facts import Facts
from ..operations import Namer
from .problem import Problem

_CODE = (SH.sparql, SH.select, SH.ask, SH.construct, SH.update, SH.js, SH.jsFunctionName)
_TARGETS = (SH.targetClass, SH.targetNode, SH.targetSubjectsOf, SH.targetObjectsOf)


def shapes_graph(triples: Iterable[Triple]) -> Graph:
    graph = Graph()
    for triple in triples:
        graph.add(tuple(_node(term if is_literal(term) else canonical_term(term)) for term in triple))  # type: ignore[arg-type]
    return graph


def check_shapes(shapes: Graph) -> None:
    if any((None, predicate, None) in shapes for predicate in _CODE):
        raise Refusal("These shapes hold SPARQL or JavaScript, which could open connections. Use SHACL Core.")
    if (None, URIRef(TYPE), SH.NodeShape) not in shapes and not any((None, p, None) in shapes for p in _TARGETS):
        raise Refusal("This file holds no SHACL shape with a target.")
    _validate(Graph(), shapes, meta_shacl=True)


def failures(facts: Facts, shapes: Graph, name: Namer, among: Collection[str] | None = None) -> set[Problem]:
    """With `among`, only those entities are looked at."""
    report, found = _validate(Graph(_FactStore(facts, among)), shapes), set()
    for result in report.objects(None, SH.result):
        focus, path = _term(report.value(result, SH.focusNode)), report.value(result, SH.resultPath)
        if among is None or focus in among:
            own = min(shapes.objects(report.value(result, SH.sourceShape), SH.message), default=None)  # type: ignore[type-var]
            words = str(own) if own else _described(report, shapes, result, name)
            found.add(
                Problem("shape", focus, (f"“{name(str(path))}”: {words}" if isinstance(path, URIRef) else words,))
            )
    return found


def _described(report: Graph, shapes: Graph, result: Node, name: Namer) -> str:
    component = str(report.value(result, SH.sourceConstraintComponent)).removeprefix(str(SH))
    constraint = component[:1].lower() + component[1:].removesuffix("ConstraintComponent")
    limit = shapes.value(report.value(result, SH.sourceShape), URIRef(f"{SH}{constraint}"))
    value = report.value(result, SH.value)
    wording = {
        "minCount": "it needs at least {limit}.",
        "maxCount": "it may have at most {limit}.",
        "class": "“{value}” is not of the class “{limit}”.",
        "datatype": "“{value}” is not of the type “{limit}”.",
    }.get(constraint, f"“{{value}}” fails sh:{constraint}." if value else f"it fails sh:{constraint}.")
    return wording.format(limit=name(_term(limit)) if limit is not None else "", value=value and name(_term(value)))


def _validate(data: Graph, shapes: Graph, **options: Any) -> Graph:
    copy = Graph() + shapes  # pySHACL adds triples of its own to them.
    try:
        report = pyshacl.validate(data, shacl_graph=copy, inplace=True, do_owl_imports=False, **options)[1]
    except Exception as error:  # It reports a malformed shape as one of many kinds of error.
        report = error
    if not isinstance(report, Graph):
        raise Refusal(f"These shapes cannot be used: {' '.join(str(report).split())[:600]}")
    return report


def _node(term: str) -> Node:
    if is_literal(term):
        text, language, datatype = read_literal(term)
        return Literal(text, language.partition("--")[0] or None, datatype or None, normalize=False)
    return BNode(term) if is_blank(term) else URIRef(term)


def _term(node: Node | None) -> str:
    return literal(str(node), node.language or "", str(node.datatype or "")) if isinstance(node, Literal) else str(node)


class _FactStore(Store):
    """A read-only view for rdflib. Targets are looked for only `among` some entities, if those are given."""

    context_aware = graph_aware = True  # pySHACL wraps every graph in a dataset.

    def __init__(self, facts: Facts, among: Collection[str] | None) -> None:
        super().__init__()
        self._facts, self._among = facts, among

    def add_graph(self, graph: Graph) -> None:
        """There is only the one."""

    def __len__(self, context: Any = None) -> int:
        """pySHACL asks only whether there is anything."""
        return sum(self._facts.statements.tally.predicates.values())

    def triples(self, triple_pattern: Any, context: Any = None) -> Iterator[Any]:
        subject, predicate, value = ("" if node is None else _term(node) for node in triple_pattern)
        for found in sorted(self._matching(subject, predicate, value)):
            yield tuple(map(_node, found)), iter(())

    def _matching(self, subject: str, written: str, value: str) -> set[tuple[str, str, str]]:
        facts = self._facts
        if is_literal(subject):
            return set()
        if not written:  # A closed shape is about what is stated, or every superproperty would break it.
            return {(s, canonical_term(p), o) for s, p, o, _ in facts.stated.mentioning(subject) if s == subject}
        prop, backwards = canonical_property(written)
        if subject:
            return {(subject, written, end) for end in facts.ends(prop, subject, backwards) if value in ("", end)}
        if value and (prop != TYPE or self._among is None):
            return {(end, written, value) for end in facts.ends(prop, value, not backwards)}
        nodes = facts.nodes(prop) if self._among is None else self._among
        found = {triple for node in nodes for triple in self._matching(node, written, value)}
        return found if value else found.union(*(self._matching("", written, n) for n in nodes if prop != TYPE))
