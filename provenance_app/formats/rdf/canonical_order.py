"""An order of a coloured graph's vertices that does not depend on how they were numbered, in O(m log n) steps.

This is colour refinement with Hopcroft's rule. Vertices that it cannot tell apart are taken to be interchangeable.
That is exact for trees, lists, single cycles and nearly all other graphs; on highly regular ones the order is still
total, but may follow the numbering. Exactness there would need a search of exponential length.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence


def canonical_order(colours: Sequence[str], edges: Iterable[tuple[int, int, int]]) -> list[int]:
    """Vertices are indexes into `colours`. An edge is two vertices and a small number for its kind."""
    partition = _Partition(colours, edges)
    partition.refine(range(len(partition.cells)))
    for cell in partition.cells:  # The list grows meanwhile.
        while len(cell) > 1:
            vertex, _ = cell.popitem()
            partition.refine([partition.add_cell([vertex])])
    return [vertex for cell in partition.cells for vertex in cell]


class _Partition:
    """Cells of vertices that look alike so far. Cells are numbered by their looks alone."""

    def __init__(self, colours: Sequence[str], edges: Iterable[tuple[int, int, int]]) -> None:
        self.cells: list[dict[int, None]] = []
        self._cell_of = [0] * len(colours)
        self._neighbours: list[list[tuple[int, int]]] = [[] for _ in colours]
        for one, other, kind in edges:
            weight = 1 << (32 * kind)  # One sum then counts the edges of every kind.
            self._neighbours[one].append((other, weight))
            self._neighbours[other].append((one, weight))
        by_colour = defaultdict(list)
        for vertex, colour in enumerate(colours):
            by_colour[colour].append(vertex)
        for colour in sorted(by_colour):
            self.add_cell(by_colour[colour])

    def add_cell(self, vertices: list[int]) -> int:
        number = len(self.cells)
        self.cells.append(dict.fromkeys(vertices))
        for vertex in vertices:
            self._cell_of[vertex] = number
        return number

    def refine(self, changed: Iterable[int]) -> None:
        """Split cells until the members of each have the same edges into every cell."""
        waiting = dict.fromkeys(changed)
        while waiting:
            for number, groups in self._neighbours_by_cell(waiting.popitem()[0]):
                parts = self._split(number, groups)
                if number not in waiting:  # Edges into the largest part follow from those into the others.
                    parts.remove(max(parts, key=lambda part: len(self.cells[part])))
                waiting.update(dict.fromkeys(parts))

    def _neighbours_by_cell(self, number: int) -> list[tuple[int, list[list[int]]]]:
        """Each cell with edges into this one, and the members that have any, grouped by how many."""
        counts: dict[int, int] = defaultdict(int)
        for vertex in self.cells[number]:
            for neighbour, weight in self._neighbours[vertex]:
                counts[neighbour] += weight
        groups = defaultdict(list)
        for vertex, count in counts.items():
            groups[self._cell_of[vertex], count].append(vertex)
        by_cell = defaultdict(list)
        for cell, count in sorted(groups):
            by_cell[cell].append(groups[cell, count])
        return list(by_cell.items())

    def _split(self, number: int, groups: list[list[int]]) -> list[int]:
        cell = self.cells[number]
        leaving = groups[1:] if sum(map(len, groups)) == len(cell) else groups
        for group in leaving:
            for vertex in group:
                del cell[vertex]
        return [number, *map(self.add_cell, leaving)]
