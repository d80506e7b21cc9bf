"""Differences between two sets of statements, and running counts of what a set holds."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from .namespaces import TYPE
from .sources import source_name
from .terms import Statement


@dataclass(frozen=True)
class Delta:
    """Always exact: what it removes was there, and what it adds was not."""

    removed: frozenset[Statement] = frozenset()
    added: frozenset[Statement] = frozenset()

    def __len__(self) -> int:
        return len(self.removed) + len(self.added)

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
    def of(cls, delta: Delta) -> "Tally":
        return cls.count(delta.added).plus(cls.count(delta.removed), times=-1)

    @classmethod
    def count(cls, statements: Collection[Statement]) -> "Tally":
        return cls(
            predicates=Counter(s[1] for s in statements),
            literals=Counter(s[1] for s in statements if s[2][0] == '"'),
            classes=Counter(s[2] for s in statements if s[1] == TYPE),
            sources=_by_name(Counter(s[3] for s in statements)),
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


def _by_name(graphs: Mapping[str, int]) -> dict[str, int]:
    sources: Counter[str] = Counter()
    for graph, count in graphs.items():
        sources[source_name(graph)] += count
    return sources
