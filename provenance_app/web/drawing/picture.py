"""Turns a layout into what the template prints. Coordinates leave as strings, which Django never localises."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import dist

from django.utils.translation import gettext_lazy as _

from .geometry import Box, Point, along, arrowhead, line, pair, shape, toward
from .graph import Edge, Node
from .layout import ATTACHED_WIDTH, ROW_WIDTH, Layout, Route
from .outline import arrange
from .text import NAME_LEADING, NAME_SIZE, SMALL_LEADING, SMALL_SIZE, wrap

MARGIN, PADDING = 8, 9
SMALLEST_SCALE = 0.8
MARK_SIZE = 13
_STATUS_WORDS = {"lost": _("goes away"), "added": _("new"), "target": _("the fact in question")}


@dataclass(frozen=True)
class Line:
    text: str
    x: str
    y: str


@dataclass(frozen=True)
class DrawnNode:
    node: Node
    name: str
    box: Box
    shape: str
    lines: tuple[Line, ...]
    caption: Line


@dataclass(frozen=True)
class DrawnEdge:
    edge: Edge
    name: str
    route: Route
    path: str
    hit_path: str
    arrowhead: str
    lines: tuple[Line, ...]  # none where a neighbour's label serves
    mark: str  # where the cross or the plus goes


@dataclass(frozen=True)
class Drawing:
    title: str
    frame: Box
    nodes: tuple[DrawnNode, ...]
    edges: tuple[DrawnEdge, ...]

    @property
    def width(self) -> str:
        return f"{self.frame.width:.0f}"

    @property
    def height(self) -> str:
        return f"{self.frame.height:.0f}"

    @property
    def least_width(self) -> str:
        return f"{self.frame.width * SMALLEST_SCALE:.0f}"

    @property
    def view_box(self) -> str:
        return f"{self.frame.x:.0f} {self.frame.y:.0f} {self.width} {self.height}"


def draw(nodes: Iterable[Node], edges: Iterable[Edge], *, title: str) -> Drawing:
    """Siblings keep the order of `nodes`, crowds last. Repeats, and edges to nodes not given, are left out."""
    by_id = {node.id: node for node in sorted(nodes, key=lambda node: node.count_of_more)}
    order = {node: index for index, node in enumerate(by_id)}
    known = sorted(
        (edge for edge in dict.fromkeys(edges) if edge.source in order and edge.target in order),
        key=lambda edge: (order[edge.source], order[edge.target], edge.code, edge.label, edge.structural),
    )
    outline = arrange(list(by_id), known)
    names = {key: _name(node, ROW_WIDTH if key in outline.depths else ATTACHED_WIDTH) for key, node in by_id.items()}
    heights = {key: len(lines) * NAME_LEADING + SMALL_LEADING + 10 for key, lines in names.items()}
    layout = Layout(outline, known, heights)
    present = (key for key in layout.boxes if not by_id[key].absent)
    drawn_nodes = tuple(_draw_node(by_id[key], layout.boxes[key], names[key]) for key in present)
    return Drawing(title, _frame(layout), drawn_nodes, _draw_edges(layout, by_id))


def _name(node: Node, width: int) -> tuple[str, ...]:
    size = NAME_SIZE * (1.14 if node.focus else 1)  # bold is wider
    return wrap(node.label, width - 2 * PADDING, size, 3)


def _frame(layout: Layout) -> Box:
    boxes = [*layout.boxes.values(), *(route.label for route in layout.routes.values())]
    points = [point for box in boxes for point in ((box.x, box.y), (box.right, box.bottom))]
    points += [point for route in layout.routes.values() for point in route.points]
    xs, ys = zip(*points or [(0, 0)], strict=True)
    return Box(min(xs) - MARGIN, min(ys) - MARGIN, max(xs) - min(xs) + 2 * MARGIN, max(ys) - min(ys) + 2 * MARGIN)


def _lines(texts: Iterable[str], x: float, y: float, leading: int) -> tuple[Line, ...]:
    return tuple(Line(text, f"{x:.0f}", f"{y + index * leading:.0f}") for index, text in enumerate(texts))


def _draw_node(node: Node, box: Box, name: tuple[str, ...]) -> DrawnNode:
    caption = node.caption or ("" if node.kind == "other" else node.kind.capitalize())
    short = "".join(wrap(caption, box.width - 2 * PADDING, SMALL_SIZE, 1))
    x, y = box.x + PADDING, box.middle - (len(name) * NAME_LEADING + (SMALL_LEADING if short else 0)) / 2 + 12
    return DrawnNode(
        node,
        f"{node.label} ({caption})" if caption else node.label,
        box,
        shape(node.kind, box),
        _lines(name, x, y, NAME_LEADING),
        _lines([short], x, y + len(name) * NAME_LEADING - 2, 0)[0],
    )


def _draw_edges(layout: Layout, nodes: Mapping[str, Node]) -> tuple[DrawnEdge, ...]:
    routes = {edge: route for edge, route in layout.routes.items() if edge.status != "absent"}
    labels = [route.label for route in routes.values()]
    bundle_sizes = Counter(route.bundle for route in routes.values())
    previous: dict[tuple[str, ...], Route] = {}
    marks: list[Point] = []
    drawn = []
    for edge, route in sorted(routes.items(), key=lambda item: item[1].points[-1][::-1]):
        is_branch = layout.outline.branches.get(edge.target) == edge
        before = previous.get(route.bundle) if route.bundle else None
        previous[route.bundle] = route
        *rest, bend, tip = route.points
        hit = route.points
        if before and is_branch:  # siblings share a trunk, and each answers for its own stretch of it
            hit = before.points[1], bend, tip
        labelled = not before or before.wording != route.wording or (is_branch and edge.status)
        mark = ""
        if edge.status in ("lost", "added"):
            # A link is easiest to tell from the others where it leaves its bundle or, if it has none, at its far end.
            points = sorted(route.points, reverse=bundle_sizes[route.bundle] == 1) if route.bundle else route.points
            marks.append(bend if is_branch else _free_spot(points, marks, labels))
            mark = pair(marks[-1])
        drawn.append(
            DrawnEdge(
                edge,
                _sentence(edge, nodes),
                route,
                line([*rest, bend, toward(tip, bend, 5)], route.radius),
                line(hit, route.radius),
                arrowhead(bend, tip),
                _lines(route.wording.lines if labelled else (), route.label.x, route.label.y + 10, SMALL_LEADING),
                mark,
            )
        )
    # Changed edges go underneath, or they would colour the trunk that they share with unchanged ones.
    return tuple(sorted(drawn, key=lambda item: not item.edge.status))


def _free_spot(points: Sequence[Point], marks: list[Point], labels: list[Box]) -> Point:
    """The first place along the points where a mark hides no other mark and no label."""
    spots = along(points, 4)[3:-3]
    for x, y in spots:
        on_label = any(box.x - 6 < x < box.right + 6 and box.y - 6 < y < box.bottom + 4 for box in labels)
        if not on_label and all(dist((x, y), mark) > MARK_SIZE for mark in marks):
            return x, y
    return spots[0]


def _sentence(edge: Edge, nodes: Mapping[str, Node]) -> str:
    """Says in words what line style and colour show."""
    sentence = edge.description or f"{nodes[edge.source].label} {edge.label} {nodes[edge.target].label}"
    notes = _("inferred") if edge.inferred else _("stated"), _STATUS_WORDS.get(edge.status)
    return f"{sentence} ({', '.join(str(note) for note in notes if note)})"
