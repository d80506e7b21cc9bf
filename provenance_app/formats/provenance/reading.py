"""Reading provenance back: the statements of an export return to the sources that they came from."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Set
from functools import cache
from itertools import chain, count
from typing import NamedTuple

from ...vocabulary.attribution import PROV, STATEMENT, statement_iri
from ...vocabulary.namespaces import LABEL, TYPE
from ...vocabulary.packed import Packed, packed
from ...vocabulary.refusal import Refusal
from ...vocabulary.sources import BUILT_IN, CURATORS, source_graph, source_iri, source_name
from ...vocabulary.terms import Statement, Triple, is_literal, literal
from .annotations import noted_details, reified
from .terms import (
    CARRIER,
    DERIVED_FROM,
    ENTITY,
    EXPORT,
    FILE_GRAPH,
    GENERATED_BY,
    PARTS,
    RDF_STATEMENT,
    REIFIES,
    SPECIALIZATION_OF,
    STYLE,
)
from .writing import STYLES

_LONGEST_NAME = 500
_RESERVED = {source_name(CURATORS), source_name(BUILT_IN), ""}
_SOURCE = source_iri("")
_TYING = {REIFIES, *PARTS}


class _Origin(NamedTuple):
    name: str
    graph: str
    change: str


def read_back(statements: Set[Statement], source: str, *, apart: bool = False) -> dict[str, Packed]:
    """A file's statements by the name of their source. What has no other source stays in `source`.

    `apart` puts `source` into the name of every other, so that none meets a source that is already there.
    """
    default = source_iri(source)
    marks = {Statement(EXPORT, STYLE, literal(name), default) for name, style in STYLES.items() if style.is_read_back}
    statements = packed(statements)
    if STYLE in statements.tally.predicates and marks & statements:
        if statements <= marks:
            raise Refusal(f"{source} is empty: it holds no statements.")
        export = _Export(set(statements) - marks, source, apart)
        if export.placed:
            by_name = defaultdict(set)
            for statement in export.restored():
                by_name[source_name(statement.source)].add(statement)
            return {name: packed(its_own) for name, its_own in by_name.items()}
    noted = noted_details(statements, source)
    return {source: Packed.union([statements, noted]) if noted else statements}


class _Export:
    def __init__(self, statements: set[Statement], source: str, apart: bool) -> None:
        self.source, self.default = source, source_iri(source)
        outside = [statement for statement in statements if statement.source == self.default]
        self.origins = _origins(outside)
        self.reifiers = {r: triples for r, triples in reified(outside).items() if r.startswith((CARRIER, STATEMENT))}
        self.placed, self.rest = self._place(statements)
        self.names = _names({origin.name for _, origin in self.placed}, source, apart)
        self.moved = {source_iri(old): source_iri(new) for old, new in self.names.items()}
        self._follow_statements()

    def _place(self, statements: set[Statement]) -> tuple[list[tuple[Triple, _Origin]], list[Statement]]:
        """The asserted triples that a carrier gives an origin, and the other statements."""
        by_triple, graph_of = defaultdict(list), cache(source_graph)
        for carrier in self.reifiers.keys() & self.origins.keys():
            for triple in self.reifiers[carrier]:
                by_triple[triple].append(self.origins[carrier])
        placed, rest = [], []
        for statement in statements:
            triple = statement.triple
            if statement.source == self.default and triple in by_triple:
                placed += [(triple, origin) for origin in by_triple[triple]]
            elif origin := self.origins.get(graph_of(statement.source)):
                placed.append((triple, origin))
            else:
                rest.append(statement)
        return placed, rest

    def _follow_statements(self) -> None:
        """A statement's IRI is a hash of its terms, so it moves with a blank node or a source that is renamed."""
        links = [(s, s) for s in self.reifiers if s.startswith(STATEMENT)]
        links += [(o, s) for s, p, o, _ in self.rest if p == SPECIALIZATION_OF and o.startswith(STATEMENT)]
        named = sorted((old, triple) for old, reifier in links for triple in self.reifiers.get(reifier, ()))
        # Statements about statements come last, since they move with those.
        for old, triple in sorted(named, key=lambda link: link[1].subject.startswith(STATEMENT)):
            self.moved[old] = statement_iri(self._moved(triple))

    def _moved(self, triple: Triple) -> Triple:
        subject, predicate, value = triple
        return Triple(self.moved.get(subject, subject), predicate, self.moved.get(value, value))

    def restored(self) -> Iterator[Statement]:
        where = cache(source_iri)
        for triple, origin in self.placed:
            yield Statement(*self._moved(triple), where(self.names[origin.name], origin.graph))
        yield from self._remainder()
        yield from (Statement(*triple, self.default) for triple in self._changes())

    def _remainder(self) -> Iterator[Statement]:
        """The changes and people, and whatever was added to the file since it was exported."""
        details = {self._moved(triple) for triple, _ in self.placed if triple.subject.startswith(STATEMENT)}
        for statement in self.rest:
            if statement.source == self.default and self._is_scaffolding(statement):
                continue
            triple = self._moved(statement.triple)
            if triple.subject not in self.origins or statement.subject not in self.reifiers:
                yield Statement(*triple, statement.source)
                continue
            for about in self.reifiers[statement.subject]:
                detail = triple._replace(subject=statement_iri(self._moved(about)))
                if detail not in details:
                    yield Statement(*detail, statement.source)

    def _is_scaffolding(self, statement: Statement) -> bool:
        subject, predicate, value, _ = statement
        if subject in self.reifiers and (predicate in _TYING or (predicate, value) == (TYPE, RDF_STATEMENT)):
            return True
        if origin := self.origins.get(subject):
            told = {DERIVED_FROM: source_iri(origin.name), FILE_GRAPH: origin.graph, GENERATED_BY: origin.change}
            return predicate == SPECIALIZATION_OF or value == (told | {TYPE: ENTITY}).get(predicate)
        is_source = subject.startswith(_SOURCE)
        return is_source and (predicate, value) in ((TYPE, ENTITY), (LABEL, literal(source_name(subject))))

    def _changes(self) -> Iterator[Triple]:
        """Which change made which statement: a source names its largest change, and the other statements their own."""
        sizes = Counter((origin.name, origin.change) for _, origin in self.placed if origin.change)
        largest = dict(sorted(sizes, key=lambda key: (sizes[key], key)))
        for name, change in sizes:
            link = GENERATED_BY if change == largest[name] else PROV + "wasInfluencedBy"
            yield Triple(source_iri(self.names[name]), link, change)
        for triple, (name, _, change) in self.placed:
            if change and change != largest[name]:
                yield Triple(statement_iri(self._moved(triple)), GENERATED_BY, change)


def _origins(statements: list[Statement]) -> dict[str, _Origin]:
    """By carrier. One that names no source carries nothing."""
    said: dict[str, dict[str, str]] = {DERIVED_FROM: {}, FILE_GRAPH: {}, GENERATED_BY: {}}
    for subject, predicate, value, _ in statements:
        if predicate not in said or not subject.startswith(CARRIER) or is_literal(value):
            continue
        if predicate != DERIVED_FROM or value.startswith(_SOURCE):
            said[predicate][subject] = min(value, said[predicate].get(subject, value))
    return {
        carrier: _Origin(source_name(source), said[FILE_GRAPH].get(carrier, ""), said[GENERATED_BY].get(carrier, ""))
        for carrier, source in said[DERIVED_FROM].items()
    }


def _names(given: set[str], source: str, apart: bool) -> dict[str, str]:
    """The name that each source gets here. One that a file may not write to gets a name of its own."""
    names = {
        name: name
        for name in given
        if not apart and name.strip() not in _RESERVED and name.isprintable() and len(name) <= _LONGEST_NAME
    }
    taken = {*names, source}
    for name in sorted(given - names.keys()):
        shown = "".join(letter if letter.isprintable() else " " for letter in name[:240]).strip() or "Unnamed"
        suffixes = chain([""], (f" {number}" for number in count(2)))
        names[name] = next(new for suffix in suffixes if (new := f"{shown} ({source[:240]}){suffix}") not in taken)
        taken.add(names[name])
    return names
