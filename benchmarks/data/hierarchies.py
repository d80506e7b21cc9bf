"""Activity hierarchies shaped like the paper's: disjoint DAGs of 1,000 activities, and an actor for 100 links.

The right answers are worked out here with plain sets, apart from every system that is measured.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise
from pathlib import Path
from typing import NamedTuple

from ..measuring import Json, agree
from .terms import CARRIED_OUT_BY, EX, PART_OF, Triple, operation, write

_REMEMBERED = 200
"""About how many hierarchies, spread evenly through the file, are kept to ask about."""


class Removal(NamedTuple):
    """An actor's removal from an activity, and the activities that lose the actor by each operation."""

    activity: str
    actor: str
    disassociate: list[str]
    contract: list[str]

    def operation(self, kind: str) -> Json:
        return operation(kind, self.activity, CARRIED_OUT_BY, self.actor)

    def check(self, kind: str, effects: Json) -> None:
        agree(f"The refusal to {kind}", effects.get("refusal"), None)
        lost = sorted(fact["subject"] for fact in effects["lost"] if fact["predicate"] == CARRIED_OUT_BY)
        expected = getattr(self, kind)
        if effects["counts"]["lost"] > len(effects["lost"]):  # Only the first are listed.
            expected = sorted(set(expected) & set(lost))
        agree(f"What is lost by {kind} of {self.actor} from {self.activity}", lost, expected)


class Hierarchies:
    def __init__(self, file: Path, links: int, depth: int) -> None:
        self.links = self.actors = 0
        self.closure = {"parts": 0, "actors": 0}
        """How many part-of and carried-out-by facts the `rules` closure has, stated ones included."""
        self._wholes: dict[str, set[str]] = {}
        self._actors: dict[str, list[str]] = defaultdict(list)
        self._random = random.Random(2)
        self.file = write(file, self._generate(links, depth))

    def _generate(self, links: int, depth: int) -> Iterator[Triple]:
        rng, growth = random.Random(1), 1000 ** (1 / depth)
        weights = [growth ** (level * 0.75) for level in range(depth + 1)]
        sizes = [max(1, round(1000 * weight / sum(weights))) for weight in weights]
        places = [f"{level}_{i}" for level, size in enumerate(sizes) for i in range(size)]
        reach, dag, step = list[int](), 0, max(1, links // 1300 // _REMEMBERED)
        while self.links < links:
            levels = [[f"{EX}a{dag}_{level}_{i}" for i in range(size)] for level, size in enumerate(sizes)]
            wholes = {top: {top} for top in levels[0]}
            for above, level in pairwise(levels):
                for part in level:
                    parents = rng.sample(above, min(len(above), 2 if rng.random() < 0.3 else 1))
                    wholes[part] = {part}.union(*(wholes[parent] for parent in parents))
                    self.links += len(parents)
                    yield from ((part, PART_OF, parent) for parent in parents)
            below = Counter(chain.from_iterable(wholes.values()))
            reach += (below[activity] for activity in wholes)
            self.closure["parts"] += below.total() - len(wholes)
            if dag % step == 0:
                self._wholes |= wholes
            dag += 1
        self.actors = links // 100
        for number in range(self.actors):
            index = rng.randrange(len(reach))
            activity = f"{EX}a{index // len(places)}_{places[index % len(places)]}"
            self.closure["actors"] += reach[index]
            self._actors[activity].append(f"{EX}actor{number}")
            yield activity, CARRIED_OUT_BY, f"{EX}actor{number}"

    @property
    def statements(self) -> int:
        return self.links + self.actors

    def activities(self, number: int) -> list[str]:
        """Others at each call."""
        return self._random.sample(list(self._wholes), min(number, len(self._wholes)))

    def who(self, activity: str) -> list[str]:
        return sorted(actor for whole in self._wholes[activity] for actor in self._actors.get(whole, ()))

    def removals(self, number: int) -> list[Removal]:
        """Each of another actor. Those stated for an activity with parts come first, since a leaf's is trivial."""
        below = defaultdict(list)
        for activity, wholes in self._wholes.items():
            for whole in filter(self._actors.__contains__, wholes):
                below[whole].append(activity)
        stated = [(whole, actor) for whole in sorted(below) for actor in self._actors[whole]]
        self._random.shuffle(stated)
        found = []
        for whole, actor in sorted(stated, key=lambda one: len(below[one[0]]) == 1)[:number]:
            activity = self._random.choice(below[whole])
            between = sorted(self._wholes[activity].intersection(below[whole]))
            found.append(Removal(activity, actor, sorted(below[whole]), between))
        return found
