"""What reasoning reads: statements as they were written, and overlays of changes on top of them."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property
from typing import Protocol

from ..vocabulary.delta import Delta, Tally
from ..vocabulary.terms import Statement, Triple

Lookup = Callable[[str], Collection[str]]
"""From a node to the far ends of one predicate's links. A crowd may be read lazily, so ask only for what is needed."""


class Statements(Protocol):
    @property
    def tally(self) -> Tally: ...

    def lookup(self, predicate: str, backwards: bool) -> Lookup: ...

    def sources(self, triple: Triple) -> frozenset[str]: ...

    def with_predicate(self, predicate: str) -> Iterable[Statement]:
        """The statements of one predicate, those of one triple next to each other."""


class NoStatements:
    tally = Tally()

    def lookup(self, predicate: str, backwards: bool) -> Lookup:
        return lambda node: ()

    def sources(self, triple: Triple) -> frozenset[str]:
        return frozenset()

    def with_predicate(self, predicate: str) -> Iterable[Statement]:
        return ()


class _Patched(Collection[str]):
    """A collection with a few members taken out and put in, without reading all of it."""

    def __init__(self, base: Collection[str], changed: Collection[str], present: Collection[str]) -> None:
        self._base, self._changed, self._present = base, changed, present

    def __iter__(self) -> Iterator[str]:
        yield from self._present
        yield from (end for end in self._base if end not in self._changed)

    def __contains__(self, end: object) -> bool:
        return end in self._present if end in self._changed else end in self._base

    def __bool__(self) -> bool:
        return any(True for _ in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


class Overlay:
    """`base` as it would be after `delta`. It costs what the delta costs, whatever the size of the base."""

    def __init__(self, base: Statements, delta: Delta) -> None:
        self.base, self.delta = base, delta
        self._lookups: dict[tuple[str, bool], Lookup] = {}

    @cached_property
    def tally(self) -> Tally:
        return self.base.tally.plus(Tally.of(self.delta))

    @cached_property
    def _changes(self) -> dict[str, dict[tuple[str, str], frozenset[str]]]:
        """By predicate, subject and object, the sources that gain or lose the triple."""
        changes: dict[str, dict[tuple[str, str], frozenset[str]]] = defaultdict(dict)
        alone: dict[str, frozenset[str]] = {}
        for statements in (self.delta.removed, self.delta.added):
            for subject, predicate, value, source in statements:
                pairs, one = changes[predicate], alone.setdefault(source, frozenset([source]))
                earlier = pairs.get((subject, value))
                pairs[subject, value] = earlier | one if earlier else one
        return dict(changes)

    def sources(self, triple: Triple) -> frozenset[str]:
        subject, predicate, value = triple
        changed = self._changes.get(predicate, {}).get((subject, value))
        return self.base.sources(triple) ^ changed if changed else self.base.sources(triple)

    def _is_present(self, subject: str, predicate: str, value: str) -> bool:
        changed = self._changes[predicate][subject, value]
        is_added = any((subject, predicate, value, source) in self.delta.added for source in changed)
        return is_added or bool(self.sources(Triple(subject, predicate, value)))

    def lookup(self, predicate: str, backwards: bool) -> Lookup:
        if predicate not in self._changes:
            return self.base.lookup(predicate, backwards)
        if (predicate, backwards) not in self._lookups:
            self._lookups[predicate, backwards] = self._patched_lookup(predicate, backwards)
        return self._lookups[predicate, backwards]

    def _patched_lookup(self, predicate: str, backwards: bool) -> Lookup:
        below = self.base.lookup(predicate, backwards)
        changed: dict[str, set[str]] = defaultdict(set)
        for pair in self._changes[predicate]:
            changed[pair[backwards]].add(pair[not backwards])
        patched: dict[str, Collection[str]] = {}

        def lookup(node: str) -> Collection[str]:
            if node not in changed:
                return below(node)
            if node not in patched:
                if backwards:
                    present = {end for end in changed[node] if self._is_present(end, predicate, node)}
                else:
                    present = {end for end in changed[node] if self._is_present(node, predicate, end)}
                base = below(node)
                patched[node] = _Patched(base, changed[node], present) if base else present
            return patched[node]

        return lookup

    def with_predicate(self, predicate: str) -> Iterator[Statement]:
        changed = self._changes.get(predicate, {})
        yield from (s for s in self.base.with_predicate(predicate) if (s.subject, s.object) not in changed)
        for subject, value in sorted(changed):
            triple = Triple(subject, predicate, value)
            yield from (Statement(*triple, source) for source in sorted(self.sources(triple)))


def overlay(base: Statements, delta: Delta) -> Statements:
    """An overlay that absorbs smaller ones beneath it, so that n changes in a row stack only log n deep."""
    while isinstance(base, Overlay) and len(base.delta) <= len(delta):
        delta = base.delta.then(delta)
        base = base.base
    return Overlay(base, delta) if delta else base


def in_memory(statements: Iterable[Statement]) -> Statements:
    return overlay(NoStatements(), Delta(added=frozenset(statements)))


def every_statement(statements: Statements) -> Iterator[Statement]:
    for predicate in sorted(statements.tally.predicates):
        yield from statements.with_predicate(predicate)
