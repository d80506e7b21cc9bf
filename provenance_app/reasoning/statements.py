"""What reasoning reads: statements as they were written, and overlays of changes on top of them."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property
from itertools import chain
from typing import Protocol

from ..vocabulary.delta import Delta
from ..vocabulary.tally import Tally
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

    def pairs(self, predicate: str) -> Iterable[tuple[str, str]]:
        """Their subjects and objects, perhaps with repeats. It is the fastest way to read a whole predicate."""


class NoStatements:
    tally = Tally()

    def lookup(self, predicate: str, backwards: bool) -> Lookup:
        return lambda node: ()

    def sources(self, triple: Triple) -> frozenset[str]:
        return frozenset()

    def with_predicate(self, predicate: str) -> Iterable[Statement]:
        return ()

    def pairs(self, predicate: str) -> Iterable[tuple[str, str]]:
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
        self._changed_sources: dict[str, dict[tuple[str, str], frozenset[str]]] = {}

    @cached_property
    def tally(self) -> Tally:
        return self.base.tally.plus(self.delta.tally)

    @cached_property
    def _removed(self) -> dict[str, list[Statement]]:
        return _by_predicate(self.delta.removed)

    @cached_property
    def _added(self) -> dict[str, list[Statement]]:
        return _by_predicate(self.delta.added)

    def _changes(self, predicate: str) -> dict[tuple[str, str], frozenset[str]]:
        """By subject and object, the sources that gain or lose the triple."""
        if predicate not in self._changed_sources:
            pairs: dict[tuple[str, str], frozenset[str]] = {}
            alone: dict[str, frozenset[str]] = {}
            for subject, _, value, source in chain(self._removed.get(predicate, ()), self._added.get(predicate, ())):
                one, earlier = alone.setdefault(source, frozenset([source])), pairs.get((subject, value))
                pairs[subject, value] = earlier | one if earlier else one
            self._changed_sources[predicate] = pairs
        return self._changed_sources[predicate]

    def sources(self, triple: Triple) -> frozenset[str]:
        subject, predicate, value = triple
        changed = self._changes(predicate).get((subject, value))
        return self.base.sources(triple) ^ changed if changed else self.base.sources(triple)

    def lookup(self, predicate: str, backwards: bool) -> Lookup:
        if predicate not in self._removed and predicate not in self._added:
            return self.base.lookup(predicate, backwards)
        if (predicate, backwards) not in self._lookups:
            self._lookups[predicate, backwards] = self._patched_lookup(predicate, backwards)
        return self._lookups[predicate, backwards]

    def _patched_lookup(self, predicate: str, backwards: bool) -> Lookup:
        below = self.base.lookup(predicate, backwards)
        removed = _ends(self._removed.get(predicate, ()), backwards)
        added = _ends(self._added.get(predicate, ()), backwards)
        patched: dict[str, Collection[str]] = {}

        def is_left(node: str, end: str) -> bool:
            """Whether another source still has a link that was removed from one."""
            return bool(self.sources(Triple(end, predicate, node) if backwards else Triple(node, predicate, end)))

        def lookup(node: str) -> Collection[str]:
            if node in removed:
                if node not in patched:
                    present = {end for end in removed[node] if is_left(node, end)}.union(added.get(node, ()))
                    patched[node] = _Patched(below(node), removed[node] | present, present)
                return patched[node]
            base, new = below(node), added.get(node)
            if new is None:
                return base
            return _Patched(base, new, new) if base else new

        return lookup

    def with_predicate(self, predicate: str) -> Iterator[Statement]:
        changed = self._changes(predicate)
        yield from (s for s in self.base.with_predicate(predicate) if (s.subject, s.object) not in changed)
        for subject, value in sorted(changed):
            triple = Triple(subject, predicate, value)
            yield from (Statement(*triple, source) for source in sorted(self.sources(triple)))

    def pairs(self, predicate: str) -> Iterable[tuple[str, str]]:
        changed = self._changes(predicate)
        if not changed:
            return self.base.pairs(predicate)
        present = (pair for pair in changed if self.sources(Triple(pair[0], predicate, pair[1])))
        return chain((pair for pair in self.base.pairs(predicate) if pair not in changed), present)


def _by_predicate(statements: Iterable[Statement]) -> dict[str, list[Statement]]:
    grouped = defaultdict(list)
    for statement in statements:
        grouped[statement.predicate].append(statement)
    return dict(grouped)


def _ends(statements: Iterable[Statement], backwards: bool) -> dict[str, set[str]]:
    ends = defaultdict(set)
    for subject, _, value, _ in statements:
        ends[value if backwards else subject].add(subject if backwards else value)
    return dict(ends)


def overlay(base: Statements, delta: Delta) -> Statements:
    """An overlay that absorbs smaller ones beneath it, so that n changes in a row stack only log n deep."""
    while isinstance(base, Overlay) and len(base.delta) <= len(delta) and not delta.is_packed:
        if isinstance(base.base, NoStatements):  # It is the whole store, and its indexes are worth keeping.
            break
        delta = base.delta.then(delta)
        base = base.base
    return Overlay(base, delta) if delta else base


def in_memory(statements: Iterable[Statement]) -> Statements:
    return overlay(NoStatements(), Delta(added=frozenset(statements)))


def already_in(statements: Statements, new: Iterable[Statement]) -> set[Triple]:
    """The triples of `new` that some source has."""
    lookups = {predicate: statements.lookup(predicate, False) for predicate in statements.tally.predicates}
    return {Triple(s, p, o) for s, p, o, _ in new if p in lookups and o in lookups[p](s)} if lookups else set()


def every_statement(statements: Statements) -> Iterator[Statement]:
    for predicate in sorted(statements.tally.predicates):
        yield from statements.with_predicate(predicate)
