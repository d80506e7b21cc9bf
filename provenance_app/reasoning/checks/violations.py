"""What must hold of a schema and its use."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain, combinations, product

from ...vocabulary import namespaces as ns
from ...vocabulary.crm import BY_IRI
from ...vocabulary.delta import Delta
from ...vocabulary.spelling import canonical, is_unknown_term
from ...vocabulary.terms import Triple, is_literal
from ..facts import Facts
from ..walks import reach
from .kinds import Kind, Kinds, is_common, is_schema, roles
from .problem import Problem

TEXT, ENTITY = "a text, number or date", "an entity"
ENDS = {"domain": ns.DOMAIN, "range": ns.RANGE}
ANYTHING = (ns.RESOURCE, ns.OWL + "Thing")
_WORDS = (ns.LABEL, ns.RDFS + "comment", ns.PREFERRED_LABEL, ns.SKOS + "altLabel")


def is_datatype(cls: str) -> bool:
    return cls in (ns.LITERAL, ns.RDF + "langString", ns.RDF + "HTML", ns.RDF + "XMLLiteral") or cls.startswith(ns.XSD)


class Violations:
    """With `outright`, only a stated class such as rdfs:Class declares a term."""

    def __init__(self, facts: Facts, *, outright: bool = False) -> None:
        self.facts, self.kinds, self._outright = facts, Kinds(facts), outright

    def __iter__(self) -> Iterator[Problem]:
        for term in sorted(self.kinds.used):
            yield from self.of_term(term)
        for prop in sorted(self.facts.stated.properties):
            yield from self.of_values(prop)

    def values(self, term: str, predicate: str) -> Collection[str]:
        """The axioms that are stated of a term, or built in."""
        return self.facts.stated.lookups(predicate, False)[0](term)

    def of_term(self, term: str) -> Iterator[Problem]:
        kinds = self.kinds.of(term)
        if is_common(term) and term not in self.kinds.used:
            return
        for pair in combinations(sorted(kinds), 2):
            yield Problem("kind-clash", term, pair)
        for kind in sorted(kinds - {Kind.INDIVIDUAL}):
            if not self.kinds.is_declared(term, kind, outright=self._outright):
                yield Problem("undeclared", term, (kind,))
        if kinds and term not in BY_IRI:
            yield from self._of_axioms(term)

    def _of_axioms(self, term: str) -> Iterator[Problem]:
        for link in sorted(self.facts.schema.cyclic.get(term, ())):
            yield Problem("schema-cycle", term, (link, self.facts.schema.cyclic[term][link]))
        for end, predicate in ENDS.items():
            own = sorted(self.values(term, predicate))
            for pair in combinations(own[:20], 2):
                yield Problem(f"second-{end}", term, pair)
            for parent in sorted(self._nearest_with(term, predicate)) if own else ():
                for wanted in sorted(self.values(parent, predicate)):
                    if not any(self._is_under(cls, wanted) for cls in own):
                        yield Problem(f"subproperty-{end}", term, (parent, own[0], wanted))

    def fits(self, prop: str, parent: str) -> bool:
        pairs = (product(self.values(prop, end), self.values(parent, end)) for end in ENDS.values())
        return all(self._is_under(own, wanted) for own, wanted in chain.from_iterable(pairs))

    def _nearest_with(self, prop: str, predicate: str) -> set[str]:
        """The first properties above it that have a domain, or a range."""

        def above(term: str) -> Collection[str]:
            return () if term != prop and self.values(term, predicate) else self.values(term, ns.SUBPROPERTY_OF)

        return {term for term in reach([prop], above) - {prop} if self.values(term, predicate)}

    def _is_under(self, cls: str, wanted: str) -> bool:
        if is_datatype(cls) or is_datatype(wanted):
            return wanted in (cls, ns.RESOURCE) or (wanted == ns.LITERAL and is_datatype(cls))
        return wanted in ANYTHING or wanted in self.facts.schema.superclasses(cls)

    def wants(self, prop: str) -> set[str]:
        """TEXT, ENTITY, or nothing where either will do."""
        if prop == ns.TYPE or prop in ns.SCHEMA_PREDICATES:
            return {ENTITY}
        if prop in _WORDS:
            return {TEXT}
        holders = {prop} if self.values(prop, ns.RANGE) else self._nearest_with(prop, ns.RANGE)
        ranges = {cls for holder in holders for cls in self.values(holder, ns.RANGE) if cls != ns.RESOURCE}
        return {TEXT if is_datatype(cls) else ENTITY for cls in ranges}

    def of_values(self, prop: str, subjects: Iterable[str] | None = None) -> Iterator[Problem]:
        """One for each subject, so that correcting the text of a misplaced value is no new violation."""
        stated = self.facts.stated
        for wanted in sorted(self.wants(prop)):
            if subjects is not None:
                lookups = stated.lookups(prop, False)
                pairs = ((s, o) for s in subjects for lookup in lookups for o in lookup(s))
            elif wanted == TEXT or prop in stated.valued:
                pairs = ((s, o) for s, _, o in stated.facts(prop))
            else:
                continue
            for subject in sorted({s for s, o in pairs if is_literal(o) != (wanted == TEXT)}):
                yield Problem("literal-range", subject, (prop, wanted, ENTITY if wanted == TEXT else TEXT))


def new_violations(before: Facts, after: Facts, delta: Delta, *, outright: bool = False) -> list[Problem]:
    """It looks only at the terms that the delta names and, where the schema changes, at the local schema."""
    then, now = Violations(before, outright=True), Violations(after, outright=outright)
    added, removed = ({canonical(s.triple) for s in side} for side in (delta.added, delta.removed))
    terms = {term for fact in added.union(filter(is_schema, removed)) for term, _ in roles(fact)}
    valued: dict[str, set[str] | None] = {}
    for subject, prop, _ in added:
        valued.setdefault(prop, set()).add(subject)  # type: ignore[union-attr]
    if after.schema is not before.schema:
        terms.update(axiom.subject for axiom in after.schema.local_axioms)
        valued.update({p: None for p in after.stated.properties - BY_IRI.keys() if now.wants(p) - then.wants(p)})
    found: list[Problem] = []
    for term in sorted(terms):
        if problems := list(now.of_term(term)):
            known = set(map(_identity, then.of_term(term)))
            found += [problem for problem in problems if _identity(problem) not in known]
    for prop, subjects in sorted(valued.items()):
        if problems := list(now.of_values(prop, subjects)):
            found += sorted(set(problems).difference(then.of_values(prop, subjects)))
    return found


def _identity(problem: Problem) -> Problem:
    return problem._replace(details=problem.details[:1]) if problem.code == "schema-cycle" else problem


def is_misspelt(problem: Problem) -> bool:
    return problem.code == "undeclared" and is_unknown_term(problem.entity)


def left_in_use(before: Facts, after: Facts, cls: str) -> Iterator[Problem]:
    """The properties that deleting a class has left without their domain or range."""
    now = Violations(after)
    users = {
        prop
        for predicate in ENDS.values()
        for prop in before.stated.lookups(predicate, True)[0](cls)
        if not now.values(prop, predicate) and before.stated.spelling(Triple(prop, predicate, cls))
    }
    return (Problem("class-in-use", cls, (prop,)) for prop in sorted(users) if after.stated.mentions(prop))
