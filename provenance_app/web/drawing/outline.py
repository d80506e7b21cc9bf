"""Decides which nodes form the outline, in what order and how deep, and which are attached beside it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .graph import Edge


@dataclass(frozen=True)
class Outline:
    depths: dict[str, int]  # from top to bottom
    branches: dict[str, Edge]  # the edge that each indented node hangs from
    attached: list[str]  # never linked to each other


def arrange(ids: Sequence[str], edges: Sequence[Edge]) -> Outline:
    attached = _attached(ids, edges)
    rows = [node for node in ids if node not in attached]
    branches = _branches([edge for edge in edges if edge.source in rows and edge.target in rows])
    parents = {child: edge.source for child, edge in branches.items()}

    def descend(parent: str | None, depth: int) -> Iterator[tuple[str, int]]:
        for node in rows:
            if parents.get(node) == parent:
                yield node, depth
                yield from descend(node, depth + 1)

    return Outline(dict(descend(None, 0)), branches, attached)


def _attached(ids: Sequence[str], edges: Sequence[Edge]) -> list[str]:
    """Nodes outside the hierarchy, the most pointed at first, so that most sentences read left to right."""
    barred = {end for edge in edges if edge.structural for end in (edge.source, edge.target)}
    balance = dict.fromkeys(ids, 0)
    neighbours: dict[str, set[str]] = {node: set() for node in ids}
    for edge in edges:
        balance[edge.source] += 1
        balance[edge.target] -= 1
        neighbours[edge.source].add(edge.target)
        neighbours[edge.target].add(edge.source)
    attached = set()
    for node in sorted(ids, key=balance.__getitem__):
        if neighbours[node] and node not in barred | neighbours[node]:
            attached.add(node)
            barred |= neighbours[node]
    return [node for node in ids if node in attached]


def _branches(edges: Sequence[Edge]) -> dict[str, Edge]:
    """A spanning forest that hangs a part from its nearest whole, not from a shortcut to a farther one."""
    wholes: dict[str, set[str]] = {edge.source: {edge.source} for edge in edges}
    for edge in edges:
        for known in wholes.values():
            if edge.structural and edge.target in known:
                known |= wholes[edge.source]
    branches: dict[str, Edge] = {}
    for edge in sorted(edges, key=lambda edge: (not edge.structural, -len(wholes[edge.source]))):
        root = edge.source
        while root in branches:
            root = branches[root].source
        if edge.target not in branches and edge.target != root:
            branches[edge.target] = edge
    return branches
