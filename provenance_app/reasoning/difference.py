"""The facts that one state has and another lacks, found by following the rules forward from what differs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ..vocabulary.namespaces import TYPE
from ..vocabulary.spelling import canonical
from ..vocabulary.terms import Statement, Triple, is_literal
from .facts import Facts
from .rules import End

_Fact = tuple[str, str, str]


def only_in(these: Facts, those: Facts, statements: Iterable[Statement]) -> set[Triple]:
    """The facts of `these` that `those` lacks, given the statements of `these` that `those` lacks."""
    seeds = {fact for statement in statements if these.is_explicit(fact := canonical(statement.triple))}
    retyped = {fact.subject for fact in seeds if fact.predicate == TYPE}
    seeds = {fact for fact in seeds if fact.predicate != TYPE}
    if these.schema is not those.schema:
        seeds.update(_facts_under_other_rules(these, those))
        retyped.update(_entities_under_other_classes(these, those))
    found = _follow(these, those, seeds)
    return found | _classes_only_in(these, those, found, retyped)


def _follow(these: Facts, those: Facts, seeds: Iterable[_Fact]) -> set[Triple]:
    """A fact that holds in both needs no following: what rests on it alone holds in both too."""
    plans, holds_there = these.plans, those.holds
    is_link: dict[_Fact, bool] = {}
    todo: list[tuple[_Fact, bool, bool]] = []

    def consider(fact: _Fact, link: bool, inherited: bool = False) -> None:
        known = is_link.get(fact)
        if known or (known is not None and not link):
            return
        subject, _, value = fact
        if subject[0] == '"' or (subject == value and not these.holds(Triple(*fact))):
            return
        if known is not None or not holds_there(fact):  # type: ignore[arg-type]
            is_link[fact] = link
            todo.append((fact, link, inherited))

    for seed in seeds:
        consider(seed, True)
    while todo:
        fact, link, inherited = todo.pop()
        subject, prop, value = fact
        plan = plans.of(prop)
        if not inherited:
            for above, flipped in these.schema.superproperties(prop):
                consider((value, above, subject) if flipped else (subject, above, value), link, True)
        for rule in plan.rules:
            for moved in these.links(rule.along, fact[rule.end], rule.backwards):
                consider((subject, prop, moved) if rule.end else (moved, prop, value), link)
        if plan.transitive:
            for further in these.links(prop, value, False):
                consider((subject, prop, further), False)
            for earlier in these.subjects(prop, subject) if link else ():
                consider((earlier, prop, value), False)
        for rule in plans.rules if link else ():
            if rule.along == prop:
                origin, moved = (value, subject) if rule.backwards else (subject, value)
                for far in these.ends(rule.carried, origin, bool(rule.end)):
                    consider((far, rule.carried, moved) if rule.end else (moved, rule.carried, far), True)
    return set(map(Triple._make, is_link))


def _classes_only_in(these: Facts, those: Facts, found: set[Triple], retyped: set[str]) -> set[Triple]:
    at_ends: dict[str, set[tuple[str, End]]] = defaultdict(set)
    for subject, prop, value in found:
        at_ends[subject].add((prop, End.SUBJECT))
        at_ends[value].add((prop, End.OBJECT))
    given: dict[frozenset[tuple[str, End]], frozenset[str]] = {}
    classes: dict[str, Iterable[str]] = {entity: these.classes(entity) - those.classes(entity) for entity in retyped}
    for entity, ends in at_ends.items():
        if entity not in retyped and not is_literal(entity):
            key = frozenset(ends)
            if key not in given:
                given[key] = frozenset().union(*(these.schema.classes_at(*end) for end in key))
            classes[entity] = given[key] - those.classes(entity, given[key])
    return {Triple(entity, TYPE, cls) for entity, only in classes.items() for cls in only}


def _facts_under_other_rules(these: Facts, those: Facts) -> Iterator[Triple]:
    """The facts of each property that `these` has a way of inferring which `those` lacks."""
    here, there = these.schema, those.schema
    for prop in (here.transitive - there.transitive) | {rule.carried for rule in set(here.rules) - set(there.rules)}:
        yield from these.of(prop)
    for prop in there.transitive - here.transitive:
        yield from (fact for fact in these.of(prop) if fact.subject == fact.object)
    cut = {link.sub for link in here.property_links - there.property_links}
    for prop in these.plans.live.intersection(sub.property for name in cut for sub in here.subproperties(name)):
        for subject, _, value in these.of(prop):
            for above, flipped in here.superproperties(prop):
                yield Triple(value, above, subject) if flipped else Triple(subject, above, value)


def _entities_under_other_classes(these: Facts, those: Facts) -> set[str]:
    here, there = these.schema, those.schema
    entities = these.nodes(*{typing.property for typing in here.typings - there.typings})
    return entities.union(
        *(these.members(child) for child in {link[0] for link in here.class_links - there.class_links})
    )
