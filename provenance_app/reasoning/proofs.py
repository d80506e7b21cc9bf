"""Why a fact holds: its shortest proofs, down to statements. No proof rests on the fact it proves."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..vocabulary.namespaces import TYPE
from ..vocabulary.terms import Triple
from .facts import Facts
from .steps import Step, steps

MOST_PROOFS = 10
_WITNESSES = 3
"""Any one link gives an entity its class, so a few of each property are enough to choose from."""


@dataclass(frozen=True)
class Proof:
    fact: Triple
    step: Step
    _best: dict[Triple, Step] = field(repr=False, compare=False)

    def of(self, premise: Triple) -> "Proof | None":
        """The proof of one of the premises, or None where that premise is explicit."""
        return Proof(premise, self._best[premise], self._best) if premise in self._best else None

    def in_order(self) -> list["Proof"]:
        """This proof and those within it, each once and after all that it rests on."""
        ordered: dict[Triple, Proof] = {}
        todo = [(self, False)]
        while todo:
            proof, premises_done = todo.pop()
            if premises_done:
                ordered.setdefault(proof.fact, proof)
            elif proof.fact not in ordered:
                todo.append((proof, True))
                todo += [(inner, False) for inner in map(proof.of, reversed(proof.step.premises)) if inner]
        return list(ordered.values())


def proofs(facts: Facts, fact: Triple) -> list[Proof]:
    """One proof for each last step, shortest first. An explicit fact has one only if it is also inferred."""
    own = list(_some_steps(facts, fact)) if facts.holds(fact) else []
    length, best = _shortest(facts, {p for step in own for p in step.premises} - {fact}, avoiding=fact)
    usable = [step for step in own if all(premise in length for premise in step.premises)]
    usable.sort(key=lambda step: sum(length[premise] for premise in step.premises))
    return [Proof(fact, step, best) for step in usable[:MOST_PROOFS]]


def rule_of(facts: Facts, fact: Triple) -> str | None:
    """A rule that infers a fact which holds, or None if only its statements give it."""
    if facts.is_explicit(fact):
        found = proofs(facts, fact)
        return found[0].step.rule if found else None
    candidates = list(_some_steps(facts, fact))
    return next((step for step in candidates if facts.is_explicit(step.carried)), candidates[0]).rule


def _some_steps(facts: Facts, fact: Triple) -> Iterator[Step]:
    seen: Counter[tuple[str, str]] = Counter()
    for step in steps(facts, fact):
        kind = step.rule, step.carried.predicate
        seen[kind] += 1
        if fact.predicate != TYPE or step.carried.predicate == TYPE or seen[kind] <= _WITNESSES:
            yield step


def _shortest(facts: Facts, goals: set[Triple], avoiding: Triple) -> tuple[dict[Triple, int], dict[Triple, Step]]:
    """The fewest steps to each goal and the last of them, by Knuth's generalisation of Dijkstra's algorithm."""
    users: dict[Triple, list[tuple[Triple, Step]]] = defaultdict(list)
    ready: list[tuple[int, Triple, tuple[Step, ...]]] = []
    seen, todo = goals | {avoiding}, list(goals)
    while todo:
        fact = todo.pop()
        if facts.is_explicit(fact):
            heapq.heappush(ready, (0, fact, ()))
            continue
        for step in _some_steps(facts, fact):
            for premise in step.premises:
                users[premise].append((fact, step))
                if premise not in seen:
                    seen.add(premise)
                    todo.append(premise)

    length: dict[Triple, int] = {}
    best: dict[Triple, Step] = {}
    while ready:
        cost, fact, last_step = heapq.heappop(ready)
        if fact in length:
            continue
        length[fact] = cost
        if last_step:
            best[fact] = last_step[0]
        for conclusion, step in users[fact]:
            if conclusion not in length and all(premise in length for premise in step.premises):
                heapq.heappush(ready, (1 + sum(length[premise] for premise in step.premises), conclusion, (step,)))
    return length, best
