"""Paths over the facts, and the one engine that follows them, from either end."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from operator import attrgetter
from typing import assert_never

from ..vocabulary.crm import crm
from ..vocabulary.terms import Triple
from .facts import Facts


@dataclass(frozen=True)
class Link:
    property: str
    backwards: bool = False
    avoids_collections: bool = False
    """Leaves out the facts whose subject, the whole, is a collection."""
    unless_only: str = ""
    """Leaves out the facts that only follow from this subproperty."""


@dataclass(frozen=True)
class Then:
    steps: tuple["Path", ...]


@dataclass(frozen=True)
class Either:
    ways: tuple["Path", ...]


@dataclass(frozen=True)
class Repeat:
    """Any number of direct links. A transitive conclusion would jump over a collection."""

    links: tuple[Link, ...]


@dataclass(frozen=True)
class IsA:
    cls: str


Path = Link | Then | Either | Repeat | IsA
_length = attrgetter("length")


@dataclass(frozen=True)
class _Trail:
    length: int
    before: "_Trail | None" = None
    fact: Triple | None = None


class Walker:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._live = facts, facts.plans.live

    @cached_property
    def _collections(self) -> set[str]:
        return self._facts.members(crm("E78"))

    def follow(self, path: Path, nodes: set[str], *, back: bool = False) -> set[str]:
        """Where the path leads from some nodes or, going `back`, the nodes from which it leads to them."""
        match path:
            case _ if not nodes:
                return nodes
            case Link():
                return self._across(path, nodes, back)
            case Then(steps):
                for step in reversed(steps) if back else steps:
                    nodes = self.follow(step, nodes, back=back)
                return nodes
            case Either(ways):
                return set().union(*(self.follow(way, nodes, back=back) for way in ways))
            case Repeat(links):
                seen, new = set(nodes), nodes
                while new := set().union(*(self._across(link, new, back) for link in links)) - seen:
                    seen |= new
                return seen
            case IsA(cls):
                among = frozenset([cls])
                return {node for node in nodes if self._facts.classes(node, among)}
        assert_never(path)

    def _across(self, link: Link, nodes: Iterable[str], back: bool) -> set[str]:
        prop, backwards = link.property, link.backwards != back
        if prop not in self._live:
            return set()
        avoided = self._collections if link.avoids_collections else ()
        if avoided and not backwards:
            nodes = [node for node in nodes if node not in avoided]
        found = self._facts.links_of_all(prop, nodes, backwards)
        if link.unless_only in self._live:
            found = set().union(*(self._not_only(link, node, backwards) for node in nodes))
        return found.difference(avoided) if avoided and backwards else found

    def _not_only(self, link: Link, node: str, backwards: bool) -> set[str]:
        facts = self._facts
        left_out = {sub.property for sub in facts.schema.subproperties(link.unless_only)}
        others = (sub for sub in facts.schema.subproperties(link.property) if sub.property not in left_out)
        stated = (look(node) for sub, flipped in others for look in facts.stated.lookups(sub, backwards != flipped))
        return (facts.links(link.property, node, backwards) - facts.links(link.unless_only, node, backwards)).union(
            *stated
        )

    def why(self, path: Path, start: str, goals: set[str]) -> list[Triple]:
        """The facts of a shortest way from `start` to one of the `goals`."""
        trails = self._trails(path, {start: _Trail(0)})
        trail, found = min((trails[goal] for goal in sorted(goals & trails.keys())), key=_length, default=None), []
        while trail and trail.fact:
            found.append(trail.fact)
            trail = trail.before
        return found[::-1]

    def _trails(self, path: Path, trails: dict[str, _Trail]) -> dict[str, _Trail]:
        found: dict[str, _Trail] = {}
        match path:
            case Link():
                _shorten(found, self._onwards([path], trails))
            case Then(steps):
                found = trails
                for step in steps:
                    found = self._trails(step, found)
            case Either(ways):
                _shorten(found, (pair for way in ways for pair in self._trails(way, trails).items()))
            case Repeat(links):
                new = _shorten(found, trails.items())
                while new:
                    new = _shorten(found, self._onwards(links, new))
            case IsA():
                found = {node: trails[node] for node in self.follow(path, set(trails))}
        return found

    def _onwards(self, links: Iterable[Link], trails: dict[str, _Trail]) -> Iterator[tuple[str, _Trail]]:
        for link, node in product(links, sorted(trails)):
            for end in sorted(self._across(link, [node], False)):
                fact = Triple(end, link.property, node) if link.backwards else Triple(node, link.property, end)
                yield end, _Trail(trails[node].length + 1, trails[node], fact)


def _shorten(best: dict[str, _Trail], trails: Iterable[tuple[str, _Trail]]) -> dict[str, _Trail]:
    """Takes into `best` the trails that are new or shorter, and gives those."""
    taken = {}
    for node, trail in trails:
        if node not in best or trail.length < best[node].length:
            best[node] = taken[node] = trail
    return taken
