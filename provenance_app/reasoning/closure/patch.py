"""What a change does to a closure, from its effects. It costs what the change touches."""

from collections import Counter
from dataclasses import dataclass

from ...vocabulary.delta import Delta
from ...vocabulary.namespaces import TYPE
from ...vocabulary.spelling import canonical
from ...vocabulary.terms import Triple, is_literal
from .. import rules
from ..difference import only_in
from ..facts import Facts
from ..rules import End
from ..steps import steps
from .counts import Counts
from .parts import built_in_facts


@dataclass(frozen=True)
class Patch:
    """The facts that are no longer inferred-and-unstated, those that newly are, and the difference in the counts."""

    dropped: set[Triple]
    taken: set[Triple]
    counts: Counts


def patch(before: Facts, delta: Delta) -> Patch | None:
    """None where the schema or the rules change, after which anything may be credited to another rule."""
    after = before.after(delta)
    if after.schema is not before.schema:
        return None
    spelt = {canonical(statement.triple) for statement in (*delta.removed, *delta.added)}
    touched = set(spelt)
    touched |= only_in(before, after, delta.removed, touched) | only_in(after, before, delta.added, touched)
    entities = {end for fact in touched for end in (fact[::2] if fact.predicate != TYPE else fact[:1])}
    for entity in (entity for entity in entities if not is_literal(entity)):
        touched.update(Triple(entity, TYPE, cls) for cls in before.classes(entity) | after.classes(entity))

    explicit: Counter[str] = Counter()
    for fact in spelt:
        explicit[fact.predicate] += bool(after.stated.spelling(fact)) - bool(before.stated.spelling(fact))
    inferred: Counter[str] = Counter()
    by_rule: Counter[str] = Counter()
    sides = []
    for facts, sign in ((before, -1), (after, 1)):
        sides.append({f for f in touched - built_in_facts(facts.policy) if facts.holds(f) and not facts.is_explicit(f)})
        for fact in sides[-1]:
            inferred[fact.predicate] += sign
            by_rule[_credited(facts, fact)] += sign
    return Patch(sides[0] - sides[1], sides[1] - sides[0], Counts().plus(Counts(explicit, inferred, by_rule)))


def _credited(facts: Facts, fact: Triple) -> str:
    entity, prop, cls = fact
    if prop != TYPE:
        order = [rules.SUBPROPERTY, *(rule.id for rule in facts.schema.rules), rules.TRANSITIVE, rules.HIERARCHY]
        return min((step.rule for step in steps(facts, fact)), key=order.index)
    if facts.classes(entity, facts.schema.subclasses(cls)) - {cls}:
        return rules.SUBCLASS
    domains = [typing.property for typing in facts.schema.typings_of[cls].values() if typing.end == End.SUBJECT]
    by_domain = any(
        facts.is_at(entity, p, End.SUBJECT) or facts.is_explicit(Triple(entity, p, entity)) for p in domains
    )
    return rules.TYPING[End.SUBJECT if by_domain else End.OBJECT]
