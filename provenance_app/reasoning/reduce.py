"""Reduce: remove the statements that the others imply, and lose no fact."""

from collections import defaultdict
from collections.abc import Iterator

from ..vocabulary.crm import AXIOMS
from ..vocabulary.delta import Delta
from ..vocabulary.namespaces import TYPE
from ..vocabulary.terms import Statement, Triple
from .difference import TooLarge
from .facts import Facts
from .operations import Cause, Caution, Edit, Reason
from .steps import steps
from .walks import reach


def reduce(facts: Facts) -> Edit:
    """Of a fact that stays, one spelling stays, in all its sources."""
    if sum(facts.statements.tally.predicates.values()) > facts.most:
        raise TooLarge
    implied, removed = redundant(facts), set[Statement]()
    for fact in explicit_facts(facts):
        spelling = facts.stated.spelling(fact)
        kept = None if fact in implied else min((s.triple for s in spelling), key=lambda t: (t != fact, t))
        removed.update(statement for statement in spelling if statement.triple != kept)
    if not removed:
        return Edit(warnings=(Caution("nothing-redundant", "No statement follows from the others."),))
    return Edit(Delta(removed=frozenset(removed)), {s.triple: Reason(Cause.REDUNDANT) for s in removed})


def explicit_facts(facts: Facts) -> Iterator[Triple]:
    for prop in sorted(facts.stated.properties | {TYPE}):
        yield from set(facts.stated.facts(prop)) - AXIOMS


def redundant(facts: Facts) -> set[Triple]:
    """Explicit facts that can all go together. Of those that only imply each other, enough stay."""
    concluded = {fact for fact in explicit_facts(facts) if any(steps(facts, fact))}
    without = facts.after(Delta(removed=frozenset(s for fact in concluded for s in facts.stated.spelling(fact))))
    return concluded - _needed(facts, without, {fact for fact in concluded if not without.holds(fact)})


def _needed(facts: Facts, without: Facts, missing: set[Triple]) -> set[Triple]:
    ways: dict[Triple, list[set[Triple]]] = {}
    near: dict[Triple, set[Triple]] = defaultdict(set)

    def lacking(fact: Triple) -> set[Triple]:
        ways[fact] = [{p for p in step.premises if not without.holds(p)} for step in steps(facts, fact)]
        premises = set().union(*ways[fact])
        near[fact] |= premises
        for premise in premises:
            near[premise].add(fact)
        return premises

    def follows(goal: Triple, given: set[Triple], group: set[Triple]) -> bool:
        known = set(given)
        while goal not in known and (new := {f for f in group - known if any(way <= known for way in ways[f])}):
            known |= new
        return goal in known

    reach(missing, lacking)
    needed, left = set(missing), set(missing)
    while left:
        group = reach([left.pop()], near.__getitem__)
        left -= group
        for fact in sorted(group & missing, key=lambda fact: (fact.predicate != TYPE, fact)):
            if follows(fact, (group & needed) - {fact}, group):
                needed.remove(fact)
    return needed
