"""Gives every node a box and every edge a route. Each label has room of its own, so nothing can collide.

An edge is a *branch* (an elbow down to an indented node), a *link* (across to an attached node) or a *detour*
(any other edge within the outline: a second whole, a cycle, a loop), which goes round by the left margin.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from .geometry import Box, Point
from .graph import Edge
from .outline import Outline
from .text import Wording, word

ROW_WIDTH, ATTACHED_WIDTH = 176, 150
PREFERRED_WIDTH = 570
LINK_LABEL_WIDTH, ROW_LABEL_WIDTH = 104, 140
TRUNK = 12  # from a node's left side to where its branches leave
LANE = 8  # between lines that run side by side
GAP = 10


@dataclass(frozen=True)
class Route:
    points: tuple[Point, ...]
    radius: int
    wording: Wording
    label: Box
    bundle: tuple[str, ...] = ()  # edges that run together and read the same share the topmost label


class Layout:
    def __init__(self, outline: Outline, edges: Sequence[Edge], heights: Mapping[str, int]) -> None:
        self.outline = outline
        self.heights = heights
        self.boxes: dict[str, Box] = {}
        self.routes: dict[Edge, Route] = {}
        self.links = [edge for edge in edges if not {edge.source, edge.target} <= outline.depths.keys()]
        detours = [edge for edge in edges if edge not in self.links and outline.branches.get(edge.target) != edge]
        self._place_rows(detours)
        self._route_branches()
        self._route_detours(detours)
        if self.links:
            self._route_links()

    def _place_rows(self, detours: Sequence[Edge]) -> None:
        indent = 38 if max(self.outline.depths.values(), default=0) < 4 else 30
        y = 0.0
        for node, depth in self.outline.depths.items():
            y += self._headroom(node) + sum(_wording(edge).height + LANE for edge in detours if edge.target == node)
            links = sum(self._ends(edge)[0] == node for edge in self.links)
            height = max(self.heights[node], _span(links) + 2 * GAP)
            self.boxes[node] = Box(depth * indent, y, ROW_WIDTH, height)
            y += height + 4

    def _headroom(self, node: str) -> int:
        branch = self.outline.branches.get(node)
        return _wording(branch).height + 2 if branch else GAP

    def _route_branches(self) -> None:
        for edge in self.outline.branches.values():
            parent, child, wording = self.boxes[edge.source], self.boxes[edge.target], _wording(edge)
            x = parent.x + TRUNK
            points = (x, parent.bottom), (x, child.middle), (child.x, child.middle)
            self.routes[edge] = Route(points, 5, wording, _above(child.x, child.y - 1, wording), (edge.source,))

    def _route_detours(self, detours: Sequence[Edge]) -> None:
        lanes: list[list[tuple[float, float]]] = []
        ceilings = {node: box.y - self._headroom(node) - 4 for node, box in self.boxes.items()}
        # Short detours take the inner lanes, so that long ones need not cross them.
        for edge in sorted(detours, key=lambda edge: abs(self.boxes[edge.source].y - self.boxes[edge.target].y)):
            source, target, wording = self.boxes[edge.source], self.boxes[edge.target], _wording(edge)
            leaving = [other for other in detours if other.source == edge.source]
            arriving = [other for other in detours if other.target == edge.target]
            start = source.middle + 7 + (source.height / 2 - 10) * leaving.index(edge) / len(leaving)
            y = ceilings[edge.target]
            ceilings[edge.target] -= wording.height + LANE
            x = -2 * LANE - LANE * _claim_lane(lanes, min(start, y), max(start, y))
            drop = target.right - 26 + 21 * sum(other in self.routes for other in arriving) / len(arriving)
            points = (source.x, start), (x, start), (x, y), (drop, y), (drop, target.y)
            self.routes[edge] = Route(points, 5, wording, _above(target.x, y - 1, wording))

    def _route_links(self) -> None:
        wordings = {edge: word(edge.label, edge.code, LINK_LABEL_WIDTH) for edge in self.links}
        fan_start = max(box.right for box in self.boxes.values()) + GAP
        flat = max(wording.width for wording in wordings.values()) + 24
        fan = min(110, max(56, PREFERRED_WIDTH - fan_start - flat - ATTACHED_WIDTH))
        x = fan_start + fan + flat
        arrivals = self._place_attached(x, wordings)
        for row in self.outline.depths:
            box = self.boxes[row]
            leaving = sorted((edge for edge in self.links if self._ends(edge)[0] == row), key=arrivals.__getitem__)
            for edge, offset in zip(leaving, _offsets(len(leaving)), strict=True):
                start, end = box.middle - _span(len(leaving)) / 2 + offset, arrivals[edge]
                points = (box.right, start), (fan_start, start), (x - flat, end), (x, end)
                label = _above(x - flat + GAP, end - 2, wordings[edge])
                directed = points if edge.source == row else points[::-1]
                self.routes[edge] = Route(directed, 14, wordings[edge], label, self._bundle(edge))

    def _place_attached(self, x: float, wordings: Mapping[Edge, Wording]) -> dict[Edge, float]:
        """Set each attached node level with the rows it belongs to. Returns the height at which each link meets it."""
        bundles: dict[str, dict[tuple[str, ...], list[Edge]]] = {node: {} for node in self.outline.attached}
        for edge in sorted(self.links, key=self._level):
            bundles[self._ends(edge)[1]].setdefault(self._bundle(edge), []).append(edge)
        ports: dict[Edge, float] = {}
        slots: list[tuple[float, float, str, float]] = []
        for node, its_bundles in bundles.items():
            own: dict[Edge, float] = {}
            y = 0.0
            for bundle in its_bundles.values():
                y += wordings[bundle[0]].height + LANE if own else 0
                own |= {edge: y + offset for edge, offset in zip(bundle, _offsets(len(bundle)), strict=True)}
                y += _span(len(bundle))
            height = max(self.heights[node], y + 2 * GAP)
            ports |= {edge: port + (height - y) / 2 for edge, port in own.items()}
            headroom = max(GAP, wordings[next(iter(own))].height + 2 - (height - y) / 2)
            slots.append((fmean(map(self._level, own)), headroom, node, height))
        slots.sort(key=lambda slot: slot[0])
        tops = _stack([(level - height / 2 - headroom, headroom + height) for level, headroom, _, height in slots])
        for top, (_, headroom, node, height) in zip(tops, slots, strict=True):
            self.boxes[node] = Box(x, round(top + headroom), ATTACHED_WIDTH, height)
        return {edge: self.boxes[self._ends(edge)[1]].y + port for edge, port in ports.items()}

    def _ends(self, link: Edge) -> tuple[str, str]:
        """The end in the outline, then the attached one."""
        return (link.source, link.target) if link.source in self.outline.depths else (link.target, link.source)

    def _level(self, link: Edge) -> float:
        return self.boxes[self._ends(link)[0]].middle

    def _bundle(self, link: Edge) -> tuple[str, ...]:
        attached = self._ends(link)[1]
        return attached, "to" if attached == link.target else "from", link.label, link.code


def _wording(edge: Edge) -> Wording:
    return word(edge.label, edge.code, ROW_LABEL_WIDTH)


def _above(x: float, y: float, wording: Wording) -> Box:
    return Box(x, y - wording.height, wording.width, wording.height)


def _span(count: int) -> int:
    """The room for lines side by side; a crowd of them is squeezed."""
    return LANE * min(max(count - 1, 0), 8)


def _offsets(count: int) -> list[float]:
    return [_span(count) * index / max(count - 1, 1) for index in range(count)]


def _claim_lane(lanes: list[list[tuple[float, float]]], top: float, bottom: float) -> int:
    lanes.append([])
    free = next(n for n, lane in enumerate(lanes) if all(b + LANE < top or bottom + LANE < a for a, b in lane))
    lanes[free].append((top, bottom))
    return free


def _stack(slots: Sequence[tuple[float, float]]) -> list[float]:
    """Tops for (wished top, height) slots, in order and apart: those that would overlap move as one block."""
    starts = [sum(height for _, height in slots[:index]) for index in range(len(slots))]
    blocks: list[list[float]] = []
    for (wish, _), start in zip(slots, starts, strict=True):
        blocks.append([wish - start])
        while len(blocks) > 1 and fmean(blocks[-2]) > fmean(blocks[-1]):
            blocks[-2:] = [blocks[-2] + blocks[-1]]
    shifts = [fmean(block) for block in blocks for _ in block]
    return [start + shift for start, shift in zip(starts, shifts, strict=True)]
