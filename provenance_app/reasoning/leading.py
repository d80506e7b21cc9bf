"""Which facts matter. A "carried out by" drags "had participant", "in the presence of" and classes along with it."""

from collections.abc import Collection, Sequence
from functools import cache

from ..vocabulary.namespaces import TYPE
from ..vocabulary.terms import Triple, is_literal
from .facts import Facts
from .rules import HIERARCHIES
from .schema import Reading


def narrower(facts: Facts, prop: str) -> list[Reading]:
    """The properties strictly beneath one that are stated or have rules; the others only repeat these."""
    schema = facts.schema
    above = {reading.property for reading in schema.superproperties(prop)}
    return [sub for sub in schema.subproperties(prop) if sub.property not in above and can_lead(facts, sub.property)]


def can_lead(facts: Facts, prop: str) -> bool:
    return prop in facts.stated.properties or (prop in facts.plans.live and bool(facts.plans.of(prop).rules))


def most_specific(facts: Facts, fact: Triple) -> Triple:
    """The same link as it was stated, or else by the narrowest property that gives it."""
    subject, prop, value = fact
    beneath = (Triple(subject, sub, value) for sub, flipped in narrower(facts, prop) if not flipped)
    options = [fact, *filter(facts.holds, beneath)]
    return max(options, key=lambda one: (facts.is_explicit(one), len(facts.schema.superproperties(one.predicate)), one))


def leading_ends(facts: Facts, prop: str, node: str, backwards: bool) -> set[str]:
    """A node's facts of one property, without the inferred ones that only repeat a more specific fact."""
    if prop == TYPE and not backwards:
        classes = facts.classes(node)
        implied = {above for cls in classes for above in facts.schema.superclasses(cls) if above != cls}
        return (classes - implied) | facts.stated.classes(node)
    ends = facts.ends(prop, node, backwards)
    if not ends or prop == TYPE:
        return ends
    repeats = (facts.ends(sub, node, backwards != flipped) for sub, flipped in narrower(facts, prop))
    stated = (end for lookup in facts.stated.lookups(prop, backwards) for end in lookup(node))
    return ends.difference(*repeats).union(stated)


def split(facts: Facts, changed: Sequence[Triple], asked: Collection[Triple] = ()) -> tuple[list[Triple], list[Triple]]:
    """Facts that were lost or gained together, as those that lead and those that are dragged along."""
    together, beneath = set(changed), cache(lambda prop: narrower(facts, prop))
    leading: list[Triple] = []
    dragged: list[Triple] = []
    for fact in changed:
        subject, prop, value = fact
        repeats = prop == TYPE or prop in HIERARCHIES
        for sub, flipped in () if repeats else beneath(prop):
            repeats |= (
                (value, sub, subject) if flipped and not is_literal(value) else (subject, sub, value)
            ) in together
        is_dragged = repeats and fact not in asked and not facts.is_explicit(fact)
        (dragged if is_dragged else leading).append(fact)
    return leading, dragged
