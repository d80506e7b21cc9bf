"""The rule instances that conclude a fact. Removal, contraction and proofs all read the rules through here."""

from collections.abc import Iterator
from typing import NamedTuple

from ..vocabulary.crm import INVERSE
from ..vocabulary.namespaces import SUBCLASS_OF, SUBPROPERTY_OF, TYPE
from ..vocabulary.terms import Triple, is_literal
from . import rules
from .facts import Facts
from .rules import End


class Step(NamedTuple):
    """One use of a rule. All its premises hold."""

    rule: str
    carried: Triple
    along: tuple[Triple, ...]

    @property
    def premises(self) -> tuple[Triple, ...]:
        return (self.carried, *self.along)


def steps(facts: Facts, fact: Triple, *, carried_back: bool = False) -> Iterator[Step]:
    """Instances that go along one link at a time; every longer one is a chain of these.

    Transitivity can be taken apart at either end. With `carried_back` it is the structural premise that is one link,
    so following carried premises finds all that could ever carry the fact. Otherwise the cheaper end is taken.
    """
    if fact.predicate == TYPE:
        yield from _class_steps(facts, fact.subject, fact.object)
        return
    plan = facts.plans.of(fact.predicate)
    if plan.transitive and fact.subject == fact.object:
        return
    yield from _rule_steps(facts, fact)
    yield from _subproperty_steps(facts, fact)
    if plan.transitive:
        yield from _transitive_steps(facts, fact, carried_back)


def _rule_steps(facts: Facts, fact: Triple) -> Iterator[Step]:
    subject, prop, value = fact
    for rule in facts.plans.of(prop).rules:
        moved = fact[rule.end]
        for origin in sorted(facts.links(rule.along, moved, not rule.backwards)):
            carried = Triple(subject, prop, origin) if rule.end else Triple(origin, prop, value)
            if origin != moved and facts.holds(carried):
                link = Triple(moved, rule.along, origin) if rule.backwards else Triple(origin, rule.along, moved)
                yield Step(rule.id, carried, (link,))


def _subproperty_steps(facts: Facts, fact: Triple) -> Iterator[Step]:
    subject, prop, value = fact
    for reading in facts.plans.of(prop).beneath:
        sub, flipped = reading
        if flipped and is_literal(value):
            continue
        carried = Triple(value, sub, subject) if flipped else Triple(subject, sub, value)
        if carried != fact and facts.holds(carried):
            axioms = facts.schema.subproperties(prop)[reading]
            parent = INVERSE.get(prop) if flipped else prop
            if len(axioms) > 1 and parent and facts.holds(in_one := Triple(sub, SUBPROPERTY_OF, parent)):
                axioms = (in_one,)
            yield Step(rules.SUBPROPERTY, carried, axioms)


def _transitive_steps(facts: Facts, fact: Triple, carried_back: bool) -> Iterator[Step]:
    subject, prop, value = fact
    is_hierarchy = prop in rules.HIERARCHIES
    from_object = not is_hierarchy and (carried_back or prop in rules.PART_OF)
    near, far = (value, subject) if from_object else (subject, value)
    middles = set(facts.links(prop, near, from_object))
    if far in middles:  # On a cycle, the way may come round to the far end and only then take the direct link.
        middles |= facts.links(prop, far, from_object) if facts.is_on_cycle(prop, far) else set()
    for middle in sorted(middles - {near}):
        first, second = Triple(subject, prop, middle), Triple(middle, prop, value)
        if facts.holds(first) and facts.holds(second):
            yield Step(rules.HIERARCHY, second, (first,)) if is_hierarchy else Step(rules.TRANSITIVE, first, (second,))


def _class_steps(facts: Facts, entity: str, cls: str) -> Iterator[Step]:
    for sub in sorted(facts.classes(entity, facts.schema.subclasses(cls)) - {cls}):
        yield Step(rules.SUBCLASS, Triple(entity, TYPE, sub), (Triple(sub, SUBCLASS_OF, cls),))
    for prop, end, _, axiom in facts.schema.typings_of.get(cls, {}).values():
        if prop in facts.plans.live:
            links = facts.links(prop, entity, bool(end))
            for far in (*sorted(links), *sorted(facts.ends(prop, entity, bool(end)) - links)):
                carried = Triple(far, prop, entity) if end == End.OBJECT else Triple(entity, prop, far)
                yield Step(rules.TYPING[end], carried, (axiom,))
