"""Running counts of what a set of statements holds."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from .namespaces import TYPE
from .sources import source_name
from .terms import Columns, Statement


@dataclass(frozen=True)
class Tally:
    """Statements counted by written predicate, written class and source name. A triple counts once in each graph."""

    predicates: dict[str, int] = field(default_factory=dict)
    literals: dict[str, int] = field(default_factory=dict)
    """By predicate, those whose object is a literal."""
    classes: dict[str, int] = field(default_factory=dict)
    sources: dict[str, int] = field(default_factory=dict)

    @classmethod
    def count(cls, statements: Iterable[Statement]) -> "Tally":
        columns = tuple(zip(*statements, strict=True))
        return cls.of(columns) if columns else cls()

    @classmethod
    def of(cls, columns: Columns) -> "Tally":
        _, predicates, objects, graphs = columns
        sources = Counter[str]()
        for graph, count in Counter(graphs).items():
            sources[source_name(graph)] += count
        return cls(
            Counter(predicates),
            Counter([p for p, value in zip(predicates, objects, strict=True) if value[0] == '"']),
            Counter([value for p, value in zip(predicates, objects, strict=True) if p == TYPE]),
            sources,
        )

    @classmethod
    def sum(cls, tallies: Iterable["Tally"]) -> "Tally":
        totals = {name: Counter[str]() for name in vars(cls())}
        for tally in tallies:
            for name, total in totals.items():
                total.update(getattr(tally, name))
        return cls(**{name: dict(total) for name, total in totals.items()})

    @property
    def total(self) -> int:
        return sum(self.sources.values())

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
