"""The difference between two sets of statements."""

from collections.abc import Iterable, Set
from dataclasses import dataclass
from functools import cached_property

from .packed import Packed, packed
from .tally import Tally
from .terms import Statement


@dataclass(frozen=True)
class Delta:
    """Always exact: what it removes was there, and what it adds was not. A large side may be Packed."""

    removed: Set[Statement] = frozenset()
    added: Set[Statement] = frozenset()

    def __len__(self) -> int:
        return len(self.removed) + len(self.added)

    @property
    def is_packed(self) -> bool:
        return isinstance(self.removed, Packed) or isinstance(self.added, Packed)

    @cached_property
    def sides(self) -> tuple[Packed, Packed]:
        """Those removed and those added, as the journal keeps them."""
        return packed(self.removed), packed(self.added)

    @cached_property
    def tally(self) -> Tally:
        removed, added = (s.tally if isinstance(s, Packed) else Tally.count(s) for s in (self.removed, self.added))
        return added.plus(removed, times=-1)

    @cached_property
    def triple_counts(self) -> tuple[int, int]:
        """How many different triples are removed, and added."""
        removed, added = (
            side.count_triples() if isinstance(side, Packed) else len({statement[:3] for statement in side})
            for side in (self.removed, self.added)
        )
        return removed, added

    @classmethod
    def net(cls, deltas: Iterable["Delta"]) -> "Delta":
        """The difference that these make, one after the other."""
        removed: set[Statement] = set()
        added: set[Statement] = set()
        for delta in deltas:
            gone, new = frozenset(delta.removed), frozenset(delta.added)
            taken_back, brought_back = added & gone, removed & new
            removed ^= (gone - taken_back) | brought_back
            added ^= (new - brought_back) | taken_back
        return cls(frozenset(removed), frozenset(added))

    def then(self, later: "Delta") -> "Delta":
        return Delta.net([self, later])

    def reversed(self) -> "Delta":
        return Delta(removed=self.added, added=self.removed)
