"""Differences between two sets of statements, and running counts of what a set holds."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from operator import itemgetter

from .namespaces import TYPE
from .sources import source_name
from .terms import Statement, n_quad


@dataclass(frozen=True)
class Delta:
    """Always exact: what it removes was there, and what it adds was not."""

    removed: frozenset[Statement] = frozenset()
    added: frozenset[Statement] = frozenset()

    def __len__(self) -> int:
        return len(self.removed) + len(self.added)

    @cached_property
    def sides(self) -> tuple[list[Statement], list[Statement]]:
        """Those removed and those added, in the order they lie in memory: a million are read three times faster so."""
        return sorted(self.removed, key=id), sorted(self.added, key=id)

    @cached_property
    def lines(self) -> tuple[list[str], list[str]]:
        """Those removed and those added, as N-Quads in order. The fingerprint, the journal and its index share them."""
        return sorted(map(n_quad, self.sides[0])), sorted(map(n_quad, self.sides[1]))

    @cached_property
    def tally(self) -> "Tally":
        return Tally.count(self.sides[1]).plus(Tally.count(self.sides[0]), times=-1)

    @cached_property
    def triple_counts(self) -> tuple[int, int]:
        """How many different triples are removed, and added."""
        removed, added = (
            len(side if len(set(map(itemgetter(3), side))) == 1 else set(map(itemgetter(0, 1, 2), side)))
            for side in self.sides
        )
        return removed, added

    def forget(self) -> None:
        """Frees the memory of `sides` and `lines`."""
        for name in ("sides", "lines"):
            vars(self).pop(name, None)

    @classmethod
    def net(cls, deltas: Iterable["Delta"]) -> "Delta":
        """The difference that these make, one after the other."""
        removed: set[Statement] = set()
        added: set[Statement] = set()
        for delta in deltas:
            taken_back, brought_back = added & delta.removed, removed & delta.added
            removed ^= (delta.removed - taken_back) | brought_back
            added ^= (delta.added - brought_back) | taken_back
        return cls(frozenset(removed), frozenset(added))

    def then(self, later: "Delta") -> "Delta":
        return Delta.net([self, later])

    def reversed(self) -> "Delta":
        return Delta(removed=self.added, added=self.removed)


@dataclass(frozen=True)
class Tally:
    """Statements counted by written predicate, written class and source name. A triple counts once in each graph."""

    predicates: dict[str, int] = field(default_factory=dict)
    literals: dict[str, int] = field(default_factory=dict)
    """By predicate, those whose object is a literal."""
    classes: dict[str, int] = field(default_factory=dict)
    sources: dict[str, int] = field(default_factory=dict)

    @classmethod
    def count(cls, statements: Collection[Statement]) -> "Tally":
        predicates, sources = Counter[str](), Counter[str]()
        for (predicate, source), count in Counter(map(itemgetter(1, 3), statements)).items():
            predicates[predicate] += count
            sources[source_name(source)] += count
        literals = Counter([s[1] for s in statements if s[2][0] == '"'])
        return cls(
            predicates,
            literals,
            Counter([s[2] for s in statements if s[1] == TYPE] if TYPE in predicates else ()),
            sources,
        )

    def plus(self, other: "Tally", times: int = 1) -> "Tally":
        return Tally(**{name: summed(counts, getattr(other, name), times) for name, counts in vars(self).items()})


def summed(mine: Mapping[str, int], theirs: Mapping[str, int], times: int = 1) -> dict[str, int]:
    """Counts added key by key, without those that come to zero."""
    total = dict(mine)
    for key, count in theirs.items():
        total[key] = total.get(key, 0) + times * count
        if not total[key]:
            del total[key]
    return total
