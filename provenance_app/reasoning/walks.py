"""Walks over implicit graphs. None recurses, so depth is no limit, and all end on cycles."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from typing import Generic, TypeVar

from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

Node = TypeVar("Node", bound=Hashable)


def reach(starts: Iterable[Node], neighbours: Callable[[Node], Iterable[Node]]) -> set[Node]:
    """The starts, and everything that can be reached from them."""
    seen = set(starts)
    todo = list(seen)
    while todo:
        for node in neighbours(todo.pop()):
            if node not in seen:
                seen.add(node)
                todo.append(node)
    return seen


def shortest_path(start: Node, goal: Node, neighbours: Callable[[Node], Iterable[Node]]) -> list[Node]:
    """From `start` to `goal` in at least one step, both included, or [] if there is no way."""
    came_from: dict[Node, Node] = {}
    todo = deque([start])
    while todo and goal not in came_from:
        node = todo.popleft()
        for neighbour in neighbours(node):
            if neighbour not in came_from:
                came_from[neighbour] = node
                todo.append(neighbour)
    if goal not in came_from:
        return []
    path = [goal, came_from[goal]]
    while path[-1] != start:
        path.append(came_from[path[-1]])
    return path[::-1]


def on_cycles(starts: Iterable[Node], neighbours: Callable[[Node], Iterable[Node]]) -> list[set[Node]]:
    """The groups of nodes that all lead to each other, a node that leads to itself included."""
    number = {node: position for position, node in enumerate(reach(starts, neighbours))}
    onwards = {position: [number[other] for other in neighbours(node)] for node, position in number.items()}
    with suppress(CycleError):  # Nearly always there is none, and this is much quicker to start than SciPy.
        TopologicalSorter(onwards).prepare()
        return []
    edges = [(position, other) for position, others in onwards.items() for other in others]
    graph = coo_array(([True] * len(edges), tuple(zip(*edges, strict=True))), shape=(len(number),) * 2)
    labels = connected_components(graph, connection="strong")[1].tolist()
    groups: dict[int, set[Node]] = {labels[one]: set() for one, other in edges if labels[one] == labels[other]}
    for node, label in zip(number, labels, strict=True):
        if label in groups:
            groups[label].add(node)
    return list(groups.values())


class Search(Generic[Node]):
    """Whether a goal can be reached from a node. Answers are shared, so asking along a whole chain is linear."""

    def __init__(self, expand: Callable[[Node], list[Node] | None]) -> None:
        """`expand` gives a node's neighbours, or None for a goal."""
        self._expand = expand
        self._known: dict[Node, bool] = {}

    def succeeds(self, start: Node) -> bool:
        known = self._known
        if start in known:
            return known[start]
        came_from: dict[Node, Node | None] = {start: None}
        todo = [start]
        while todo:
            node = todo.pop()
            neighbours = None if node in known else self._expand(node)
            if neighbours is None:
                on_path: Node | None = node
                while on_path is not None:
                    known[on_path], on_path = True, came_from[on_path]
                return True
            for neighbour in neighbours:
                if neighbour not in came_from and known.get(neighbour, True):
                    came_from[neighbour] = node
                    todo.append(neighbour)
        for node in came_from:
            known[node] = False
        return False


class Fixpoint(Generic[Node]):
    """Sets that are defined in terms of each other: each is worked out again until none grows."""

    def __init__(self, compute: Callable[[Node], set[str]]) -> None:
        self._compute = compute
        self._values: dict[Node, set[str]] = {}
        self._readers: dict[Node, set[Node]] = defaultdict(set)
        self._todo: dict[Node, None] = {}
        self._current: Node | None = None

    def value(self, key: Node) -> set[str]:
        """The final set; or, when asked from within `compute`, what is known so far."""
        if key not in self._values:
            self._values[key] = set()
            self._todo[key] = None
        if self._current is not None:
            self._readers[key].add(self._current)
            return self._values[key]
        while self._todo:
            current = self._current = self._todo.popitem()[0]
            value = self._compute(current)
            if value != self._values[current]:
                self._values[current] = value
                self._todo.update(dict.fromkeys(self._readers[current]))
        self._current = None
        return self._values[key]
