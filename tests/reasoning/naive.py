"""The definition of what holds and what a removal does, written the slow and obvious way to test the reasoner by."""

from collections import defaultdict
from functools import cache, lru_cache
from typing import NamedTuple

from provenance_app.vocabulary import namespaces as ns
from provenance_app.vocabulary.crm import AXIOMS, BY_IRI, FORWARD, INVERSE, crm
from provenance_app.vocabulary.spelling import canonical, canonical_property
from provenance_app.vocabulary.terms import Triple, is_literal


class Rule(NamedTuple):
    """`moves` is the end of the carried link that travels along `along`, from its subject unless `backwards`."""

    id: str
    carried: str
    moves: str
    along: str
    backwards: bool = False
    kept: bool = True


class Instance(NamedTuple):
    rule: str
    carried: Triple
    along: Triple | None
    """None for a subproperty step, which may go along several axioms."""
    conclusion: Triple


RULES = (
    Rule("R1", crm("P14"), "subject", crm("P9")),
    Rule("R2", crm("P16"), "object", crm("P46")),
    Rule("R3", crm("P12"), "object", crm("P128"), kept=False),
)
PART_OF = {crm(code) for code in ("P9", "P46", "P106", "P148")}
TRANSITIVE = PART_OF | {crm("P10"), crm("P89"), crm("P127"), ns.BROADER_TRANSITIVE}
HIERARCHIES = (ns.SUBCLASS_OF, ns.SUBPROPERTY_OF)
EQUIVALENCES = {ns.EQUIVALENT_CLASS: ns.SUBCLASS_OF, ns.EQUIVALENT_PROPERTY: ns.SUBPROPERTY_OF}
GENERAL = {"subproperty", "subclass", "domain", "range", "hierarchy"}
OWNING = {crm("P1"), crm("P4"), crm("P43")}


def is_axiom(fact):
    return fact.predicate in ns.SCHEMA_PREDICATES


def is_ignored(fact):
    return is_axiom(fact) and fact.subject in BY_IRI and fact.object in BY_IRI


def index(facts):
    links = defaultdict(list)
    for fact in facts:
        links[fact.subject, fact.predicate, None].append(fact)
        links[None, fact.predicate, fact.object].append(fact)
    return links


def close(facts, carrying):
    """The facts and the instances once nothing more follows; `carrying` gives the instances that carry one fact."""
    while True:
        links = index(facts)
        instances = {instance for fact in facts for instance in carrying(fact, links)}
        concluded = {instance.conclusion for instance in instances}
        if concluded <= facts:
            return facts, instances
        facts = facts | concluded


def carrying_axiom(fact, links):
    s, p, o = fact
    if p in HIERARCHIES:
        for link in links[None, p, s]:
            if link.subject != o:
                yield Instance("hierarchy", fact, link, Triple(link.subject, p, o))
    if p in EQUIVALENCES and s != o:
        yield Instance("subproperty", fact, None, Triple(s, EQUIVALENCES[p], o))
        yield Instance("subproperty", fact, None, Triple(o, EQUIVALENCES[p], s))


BUILT_IN, BUILT_IN_INSTANCES = close(AXIOMS, carrying_axiom)


@lru_cache(maxsize=8)
def close_axioms(axioms):
    """Axioms follow from axioms alone. Only built-in terms above or below the user's can be in a new instance."""
    named = {end for axiom in axioms for end in (axiom.subject, axiom.object)}
    near = named | {o for s, p, o in BUILT_IN if s in named and p in HIERARCHIES}
    near |= {s for s, p, o in BUILT_IN if o in named and p in HIERARCHIES}
    facts, instances = close(axioms | {f for f in BUILT_IN if f.subject in near and f.object in near}, carrying_axiom)
    return facts | BUILT_IN, instances | BUILT_IN_INSTANCES, index(facts | BUILT_IN)


def names(prop):
    """Each name of a property, and whether it reads backwards."""
    return [(prop, False), (INVERSE[prop], True)] if prop in INVERSE else [(prop, False)]


def just_above(prop, axioms):
    """Each (property, flipped) that one of the indexed axioms puts above `prop`."""
    for name, backwards in names(prop):
        for predicate in (ns.SUBPROPERTY_OF, ns.EQUIVALENT_PROPERTY, ns.INVERSE_OF):
            others = [axiom.object for axiom in axioms[name, predicate, None]]
            if predicate != ns.SUBPROPERTY_OF:
                others += [axiom.subject for axiom in axioms[None, predicate, name]]
            for other, other_backwards in map(canonical_property, others):
                yield other, backwards ^ other_backwards ^ (predicate == ns.INVERSE_OF)


def above(prop, axioms):
    found = set(just_above(prop, axioms))
    while more := {(r, one ^ two) for q, one in found for r, two in just_above(q, axioms)} - found:
        found |= more
    return found


class Closure:
    """Every fact that follows from some statements, and every rule instance among them."""

    def __init__(self, statements, rules=RULES):
        self.statements, self.rules = frozenset(statements), rules
        self.explicit = {canonical(statement.triple) for statement in self.statements}
        stated = {fact for fact in self.explicit if not is_ignored(fact)}
        axioms, axiom_instances, self._axioms = close_axioms(frozenset(filter(is_axiom, stated)))
        self._above = cache(lambda prop: above(prop, self._axioms))
        self.data, instances = close({fact for fact in stated if not is_axiom(fact)}, self._carrying)
        self.facts, self.instances = self.data | axioms, instances | axiom_instances

    def is_transitive(self, predicate):
        return predicate in TRANSITIVE or (predicate, ns.TYPE, ns.TRANSITIVE_PROPERTY) in self.explicit

    def _carrying(self, fact, links):
        for rule, along, (s, p, o) in self._conclusions(fact, links):
            is_unshown = p == ns.TYPE and o in (ns.RESOURCE, ns.LITERAL)
            is_loop = s == o and self.is_transitive(p)
            if not (is_literal(s) or is_unshown or is_loop or (s, p, o) == fact):
                yield Instance(rule, fact, along, Triple(s, p, o))

    def _conclusions(self, fact, links):
        s, p, o = fact
        if p in FORWARD:  # An inverse name with a literal value fires no rule.
            return
        for rule in self.rules:
            if rule.carried == p:
                end = s if rule.moves == "subject" else o
                for link in links[(None, rule.along, end) if rule.backwards else (end, rule.along, None)]:
                    to = link.subject if rule.backwards else link.object
                    yield rule.id, link, (to, p, o) if rule.moves == "subject" else (s, p, to)
        if self.is_transitive(p):
            for link in links[o, p, None]:
                yield "transitive", link, (s, p, link.object)
        if p == ns.TYPE:
            for link in self._axioms[o, ns.SUBCLASS_OF, None]:
                yield "subclass", link, (s, p, link.object)
        for parent, flipped in self._above(p):
            yield "subproperty", None, (o, parent, s) if flipped else (s, parent, o)
        for name, backwards in names(p):
            for link in self._axioms[name, ns.DOMAIN, None]:
                yield "range" if backwards else "domain", link, (o if backwards else s, ns.TYPE, link.object)
            for link in self._axioms[name, ns.RANGE, None]:
                yield "domain" if backwards else "range", link, (s if backwards else o, ns.TYPE, link.object)

    def of(self, statements):
        return Closure(statements, self.rules)

    def spelling(self, facts):
        return {statement for statement in self.statements if canonical(statement.triple) in facts}


def doomed(closure, fact):
    members = {fact} & closure.facts
    while more := {i.carried for i in closure.instances if i.conclusion in members} - members:
        members |= more
    return members


def disassociate(closure, fact):
    return closure.of(closure.statements - closure.spelling(doomed(closure, fact)))


def keeps(closure, instance, fact, keep_general):
    if instance.rule in GENERAL:
        return keep_general
    if instance.rule == "transitive":
        return instance.conclusion.predicate != crm("P10") or (fact is not None and fact.predicate == crm("P10"))
    return next(rule.kept for rule in closure.rules if rule.id == instance.rule)


def kept_among(closure, lost, fact, keep_general):
    return {i.conclusion for i in closure.instances if i.conclusion in lost and keeps(closure, i, fact, keep_general)}


def wanted(closure, fact, keep_general=None):
    """The facts that contract must bring back."""
    if keep_general is None:
        keep_general = fact.predicate in (ns.TYPE, *HIERARCHIES)
    lost = closure.facts - disassociate(closure, fact).facts - doomed(closure, fact)
    return kept_among(closure, lost, fact, keep_general)


def deleted_with(closure, entity):
    """The entity, and the names, time-spans and dimensions that only it uses."""
    gone = {entity}
    while True:
        owned = {o for s, p, o in closure.facts if s in gone and p in OWNING and not is_literal(o)}
        more = {value for value in owned - gone if all(s in gone for s, _, o in closure.explicit if s != o == value)}
        if not more:
            return gone
        gone |= more


def delete_entity(closure, entity):
    gone = deleted_with(closure, entity)
    return closure.of(closure.statements - closure.spelling({f for f in closure.explicit if gone & set(f)}))


def wanted_after_deleting(closure, entity):
    """What a class or property passed up to its parent is kept, as a part's place in its whole is."""
    is_term = any(is_axiom(fact) and entity in fact for fact in closure.explicit)
    gone = deleted_with(closure, entity)
    lost = {fact for fact in closure.facts - delete_entity(closure, entity).facts if not gone & set(fact)}
    return kept_among(closure, lost, None, is_term)


def on_cycles(closure):
    """Each (part-of property, thing) where the thing is among its own parts."""
    return {(p, s) for s, p, o in closure.facts if p in PART_OF and (o, p, s) in closure.facts}
