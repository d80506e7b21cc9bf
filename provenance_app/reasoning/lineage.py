"""The combinations of sources that a fact rests on: it holds for as long as one of them is there whole."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ..vocabulary.sources import BUILT_IN, source_name
from ..vocabulary.terms import Triple
from .facts import Facts
from .steps import Step, steps

_MOST_FACTS = 50_000
_MOST_COMBINATIONS = 20
_Combinations = frozenset[frozenset[str]]


class Lineage(NamedTuple):
    combinations: list[list[str]]
    """Source names, the smallest combination first. None contains another."""
    is_complete: bool


def lineage(facts: Facts, fact: Triple) -> Lineage:
    ways: dict[Triple, list[Step]] = {}
    users: dict[Triple, set[Triple]] = defaultdict(set)
    todo, budget = [fact] if facts.holds(fact) else [], _MOST_FACTS
    while todo and budget > 0:
        if (member := todo.pop()) not in ways:
            ways[member] = [step for step, _ in zip(steps(facts, member), range(budget), strict=False)]
            budget -= 1 + len(ways[member])
            for premise in (premise for step in ways[member] for premise in step.premises):
                users[premise].add(member)
                todo.append(premise)
    is_complete = budget > 0
    known = {member: _own(facts, member) for member in {fact, *users}}
    stale = set(ways)
    while stale:  # Combinations only get smaller or more, so this ends on cycles too.
        member = stale.pop()
        found = set(known[member])
        for step in ways[member]:
            joined: _Combinations = frozenset([frozenset()])
            for premise in step.premises:
                joined = _least(one | other for one in joined for other in known[premise])
            found |= joined
        if (least := _least(found)) != known[member]:
            known[member] = least
            stale |= users[member]
    is_complete &= all(len(found) < _MOST_COMBINATIONS for found in known.values())
    return Lineage(sorted((sorted(one) for one in known[fact] if one), key=lambda one: (len(one), one)), is_complete)


def _own(facts: Facts, fact: Triple) -> _Combinations:
    return _least(frozenset([source_name(s)] if s != BUILT_IN else []) for s in facts.stated.sources(fact))


def _least(combinations: Iterable[frozenset[str]]) -> _Combinations:
    kept: list[frozenset[str]] = []
    for one in sorted(set(combinations), key=lambda one: (len(one), sorted(one))):
        if len(kept) < _MOST_COMBINATIONS and not any(other <= one for other in kept):
            kept.append(one)
    return frozenset(kept)
