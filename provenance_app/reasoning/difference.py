"""The facts that one state has and another lacks, found by following the rules forward from what differs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Set
from functools import cache

from ..vocabulary.namespaces import SCHEMA_PREDICATES, TYPE
from ..vocabulary.spelling import canonical
from ..vocabulary.terms import Statement, Triple, is_literal
from .facts import Facts
from .rules import End
from .walks import reach

_Fact = tuple[str, str, str]


class TooLarge(Exception):
    """The difference has more facts than `Facts.most`."""


def only_in(
    these: Facts, those: Facts, statements: Iterable[Statement], spared: set[Triple] | None = None
) -> set[Triple]:
    """The facts of `these` that `those` lacks, given the statements of `these` that `those` lacks.

    `spared` is filled with the facts that rest on one of them but hold in both.
    """
    seeds = _seeds(these, those, statements)
    retyped = {fact.subject for fact in seeds if fact.predicate == TYPE}
    if these.schema is not those.schema:
        retyped.update(_entities_under_other_classes(these, those))
    found = _follow(these, those, seeds, these.plans.live, spared)
    found.update(_classes_only_in(these, those, found, retyped))
    if len(found) > these.most:
        raise TooLarge
    return found


def links_only_in(these: Facts, those: Facts, statements: Iterable[Statement], props: Set[str]) -> set[Triple]:
    """`only_in` for a few properties, rdf:type not among them. It follows nothing that cannot lead to one of them."""

    def sources(prop: str) -> list[str]:
        plan = these.plans.of(prop)
        return [rule.along for rule in plan.rules] + [sub.property for sub in plan.beneath]

    found = _follow(these, those, _seeds(these, those, statements), reach(props & these.plans.live, sources))
    return {fact for fact in found if fact.predicate in props}


def _seeds(these: Facts, those: Facts, statements: Iterable[Statement]) -> set[Triple]:
    """Facts of `these` from which all that `those` lacks follows."""
    spelt = (canonical(statement.triple) for statement in statements)
    seeds = {fact for fact in spelt if fact.predicate not in SCHEMA_PREDICATES or these.is_explicit(fact)}
    if these.schema is not those.schema:
        seeds.update(_facts_under_other_rules(these, those))
    return seeds


def _follow(
    these: Facts, those: Facts, seeds: Iterable[_Fact], props: Set[str], spared: set[Triple] | None = None
) -> set[Triple]:
    """A fact that holds in both needs no following: what rests on it alone holds in both too."""
    plans, holds_there = these.plans, those.holds
    is_link: dict[_Fact, bool] = {}
    todo: list[tuple[_Fact, bool, bool]] = []

    def consider(fact: _Fact, link: bool, inherited: bool = False) -> None:
        subject, prop, value = fact
        if prop not in props:
            return
        known = is_link.get(fact)
        if known or (known is not None and not link):
            return
        if subject[0] == '"' or (subject == value and not these.holds(Triple(*fact))):
            return
        if known is not None or not holds_there(fact):  # type: ignore[arg-type]
            is_link[fact] = link
            todo.append((fact, link, inherited))
            if len(is_link) > these.most:
                raise TooLarge
        elif spared is not None:
            spared.add(Triple(*fact))

    for seed in seeds:
        consider(seed, True)
    while todo:
        fact, link, inherited = todo.pop()
        subject, prop, value = fact
        plan = plans.of(prop)
        if not inherited:
            for above, flipped in plan.above:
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


def _classes_only_in(these: Facts, those: Facts, found: set[Triple], retyped: set[str]) -> list[Triple]:
    """An entity that is not `retyped` can differ only in the classes that the `found` facts give it."""
    classes_at = these.schema.classes_at
    joined = cache(frozenset[str].union)  # A crowd of entities shares a few sets of classes.
    given: dict[str, frozenset[str]] = defaultdict(frozenset)
    for end in End:
        for fact in found:
            given[fact[end]] = joined(given[fact[end]], classes_at(fact[1], end))
    only = [Triple(entity, TYPE, cls) for entity in retyped for cls in these.classes(entity) - those.classes(entity)]
    for entity, classes in given.items():
        if entity not in retyped and not is_literal(entity):
            only += [Triple(entity, TYPE, cls) for cls in classes - those.classes(entity, classes)]
    return only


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
