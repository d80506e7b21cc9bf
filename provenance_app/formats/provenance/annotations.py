"""Reifiers in a file, and the citations that other people's reifiers give to the triples it asserts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ...vocabulary.attribution import DCTERMS, STATEMENT, STATEMENT_DETAILS, statement_iri
from ...vocabulary.namespaces import LABEL, PREFERRED_LABEL
from ...vocabulary.packed import Packed
from ...vocabulary.sources import source_graph, source_iri
from ...vocabulary.terms import Statement, Triple, is_blank, is_literal, literal, read_literal, read_triple_term
from .terms import DERIVED_FROM, OWN, PARTS, REIFIES

_DC = "http://purl.org/dc/elements/1.1/"
_CITATION, _CERTAINTY = STATEMENT_DETAILS["citation"], STATEMENT_DETAILS["certainty"]
_CITING = {_CITATION, DERIVED_FROM, DCTERMS + "source", _DC + "source", "http://www.w3.org/ns/prov#hadPrimarySource"}
_NAMING = (_CITATION, DCTERMS + "title", _DC + "title", PREFERRED_LABEL, LABEL)
_REIFYING = frozenset({REIFIES, *PARTS})

NOTED = OWN + "from-annotations"
"""The graph of a source that holds what was read from its annotations, and that the file did not itself state."""


def is_noted(statement: Statement) -> bool:
    return statement.subject.startswith(STATEMENT) and source_graph(statement.source) == NOTED


def reified(statements: Iterable[Statement]) -> dict[str, set[Triple]]:
    """By reifier, the triples that it stands for, whether by a triple term or by subject, predicate and object."""
    found: dict[str, set[Triple]] = defaultdict(set)
    parts: dict[str, set[tuple[str, str]]] = defaultdict(set)
    for subject, predicate, value, _ in [statement for statement in statements if statement[1] in _REIFYING]:
        if predicate != REIFIES:
            parts[subject].add((predicate, value))
        elif triple := read_triple_term(value):
            found[subject].add(triple)
    for reifier, pairs in parts.items():
        if len(pairs) == len(by_part := dict(pairs)) == len(PARTS):
            found[reifier].add(Triple(*[by_part[part] for part in PARTS]))
    return dict(found)


def noted_details(statements: Packed, source: str) -> set[Statement]:
    """The citations and certainties that annotations give."""
    reifiers = reified(statements) if statements.tally.predicates.keys() & _REIFYING else {}
    said = [s for s in statements if s[0] in reifiers and (s[1] in _CITING or s[1] == _CERTAINTY)] if reifiers else []
    if not said:
        return set()
    annotated = {triple for statement in said for triple in reifiers[statement.subject]}
    asserted = {statement[:3] for statement in statements if statement[:3] in annotated}
    names, where = _names(statements, {statement.object for statement in said}), source_iri(source, NOTED)
    return {
        Statement(statement_iri(triple), _CERTAINTY if predicate == _CERTAINTY else _CITATION, text, where)
        for reifier, predicate, value, _ in said
        for text in _as_text(value, names)
        for triple in reifiers[reifier] & asserted
    }


def _names(statements: Packed, works: set[str]) -> dict[str, str]:
    named = [(_NAMING.index(p), s, o) for s, p, o, _ in statements if s in works and p in _NAMING and is_literal(o)]
    return {work: read_literal(name).text for _, work, name in sorted(named, reverse=True)}


def _as_text(value: str, names: dict[str, str]) -> Iterator[str]:
    if is_literal(value):
        yield value
    elif value in names:
        yield literal(names[value] if is_blank(value) else f"{names[value]} ({value})")
    elif not is_blank(value):
        yield literal(value)
