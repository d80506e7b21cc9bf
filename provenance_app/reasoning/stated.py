"""The explicit facts: statements with their spelling taken away, and the built-in axioms."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property

from ..vocabulary import namespaces as ns
from ..vocabulary.crm import AXIOMS
from ..vocabulary.sources import BUILT_IN
from ..vocabulary.spelling import canonical, canonical_property, canonical_term
from ..vocabulary.terms import Statement, Triple, is_literal
from .policies import Policy
from .rulebook import rulebook
from .rules import PROVENANCE_RULES, Rule
from .schema import Reading, Schema, schema_with, takes_part
from .statements import Lookup, Statements


class Stated:
    def __init__(self, statements: Statements, policy: Policy = Policy.ALL) -> None:
        self.statements, self._policy = statements, policy
        self._lookups: dict[tuple[str, bool], list[Lookup]] = {}

    @cached_property
    def _spellings(self) -> dict[str, list[Reading]]:
        """For each canonical property, the written predicates that spell it."""
        spellings = defaultdict(list)
        tally = self.statements.tally
        for written in tally.predicates:
            prop, backwards = canonical_property(written)
            spellings[prop].append(Reading(written, backwards))
            if backwards and written in tally.literals:
                spellings[canonical_term(written)].append(Reading(written, False))
        return dict(spellings)

    @cached_property
    def _class_spellings(self) -> dict[str, list[str]]:
        spellings = defaultdict(list)
        for written in self.statements.tally.classes:
            spellings[canonical_term(written)].append(written)
        return dict(spellings)

    @cached_property
    def _written_classes(self) -> Lookup:
        return self.statements.lookup(ns.TYPE, False)

    @cached_property
    def _axioms(self) -> dict[Triple, set[Statement]]:
        axioms = defaultdict(set)
        for predicate in ns.SCHEMA_PREDICATES.intersection(self.statements.tally.predicates):
            for statement in self.statements.with_predicate(predicate):
                axioms[canonical(statement.triple)].add(statement)
        return dict(axioms)

    @cached_property
    def rulebook(self) -> dict[Rule, bool]:
        return rulebook(self.statements, PROVENANCE_RULES)

    @cached_property
    def schema(self) -> Schema:
        declared = self.members(ns.TRANSITIVE_PROPERTY)
        transitive = frozenset(canonical_property(prop)[0] for prop in declared)
        rules = tuple(rule for rule, is_on in self.rulebook.items() if is_on)
        return schema_with(frozenset(filter(takes_part, self._axioms)), transitive, rules, self._policy)

    @cached_property
    def properties(self) -> frozenset[str]:
        """The canonical properties that have an explicit fact, rdf:type apart."""
        return frozenset(self._spellings).union({ns.SUBCLASS_OF, ns.SUBPROPERTY_OF, ns.DOMAIN, ns.RANGE}) - {ns.TYPE}

    @cached_property
    def valued(self) -> frozenset[str]:
        """The canonical properties that have a literal as an object."""
        return frozenset(map(canonical_term, self.statements.tally.literals))

    def classes(self, entity: str) -> set[str]:
        return set(map(canonical_term, self._written_classes(entity)))

    def members(self, cls: str) -> set[str]:
        lookup = self.statements.lookup(ns.TYPE, True)
        return {member for written in self._class_spellings.get(cls, ()) for member in lookup(written)}

    def lookups(self, prop: str, backwards: bool) -> list[Lookup]:
        """One lookup for each spelling in use."""
        if (prop, backwards) not in self._lookups:
            if prop in ns.SCHEMA_PREDICATES:
                found = [self._axiom_lookup(prop, backwards)]
            else:
                found = [self._lookup(spelling, backwards) for spelling in self._spellings.get(prop, ())]
            self._lookups[prop, backwards] = found
        return self._lookups[prop, backwards]

    def _axiom_lookup(self, prop: str, backwards: bool) -> Lookup:
        ends = self.schema.axiom_ends[prop, backwards]
        return lambda node: ends.get(node, ())

    def _lookup(self, spelling: Reading, backwards: bool) -> Lookup:
        reverse = spelling.backwards != backwards
        lookup = self.statements.lookup(spelling.property, reverse)
        if not canonical_property(spelling.property)[1] or spelling.property not in self.statements.tally.literals:
            return lookup
        # An inverse name with literal values spells two properties: see `canonical`.
        return only_objects(lookup, reverse, literals=not spelling.backwards)

    def facts(self, prop: str) -> Iterator[Triple]:
        if prop in ns.SCHEMA_PREDICATES:
            yield from (axiom for axiom in self.schema.axioms if axiom.predicate == prop)
            return
        for written, _ in self._spellings.get(prop, ()):
            spelt = (canonical(Triple(subject, written, value)) for subject, value in self.statements.pairs(written))
            yield from (fact for fact in spelt if fact.predicate == prop)

    def spelling(self, fact: Triple) -> set[Statement]:
        """The statements that spell a fact, from every source. A built-in axiom is no statement."""
        subject, prop, value = fact
        if prop in ns.SCHEMA_PREDICATES:
            return set(self._axioms.get(fact, ()))
        if prop == ns.TYPE:
            written = [Triple(subject, prop, cls) for cls in self._class_spellings.get(value, ())]
        else:
            written = [
                Triple(value, predicate, subject) if backwards else Triple(subject, predicate, value)
                for predicate, backwards in self._spellings.get(prop, ())
                if not (backwards and is_literal(value))
            ]
        return {
            Statement(*triple, source)
            for triple in written
            if canonical(triple) == fact
            for source in self.statements.sources(triple)
        }

    def sources(self, fact: Triple) -> set[str]:
        return {statement.source for statement in self.spelling(fact)} | ({BUILT_IN} if fact in AXIOMS else set())

    def holds(self, fact: Triple) -> bool:
        subject, prop, value = fact
        if prop == ns.TYPE:
            return value in self.classes(subject)
        lookups = self.lookups(prop, False)
        return bool(lookups) and any(value in lookup(subject) for lookup in lookups)

    def mentioning(self, term: str) -> set[Statement]:
        """Every statement that has `term` in any position."""
        statements = self.statements
        found = set(statements.with_predicate(term)) if term in statements.tally.predicates else set()
        for predicate in statements.tally.predicates:
            triples = [Triple(term, predicate, value) for value in statements.lookup(predicate, False)(term)]
            triples += [Triple(subject, predicate, term) for subject in statements.lookup(predicate, True)(term)]
            found.update(Statement(*triple, source) for triple in triples for source in statements.sources(triple))
        return found

    def mentions(self, term: str) -> bool:
        predicates = self.statements.tally.predicates
        return term in predicates or any(
            self.statements.lookup(predicate, backwards)(term)
            for predicate in predicates
            for backwards in (False, True)
        )


def only_objects(lookup: Lookup, backwards: bool, *, literals: bool) -> Lookup:
    """`lookup`, narrowed to the links whose object is a literal, or to those whose object is not."""

    def narrowed(node: str) -> Collection[str]:
        if backwards:
            return lookup(node) if is_literal(node) == literals else ()
        return [end for end in lookup(node) if is_literal(end) == literals]

    return narrowed
