"""Boxes, points and their SVG path data."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import dist

Point = tuple[float, float]

# How far each corner is cut, clockwise from the top left; a negative cut is rounded.
_CORNERS = {
    "activity": (-4, -4, -4, -4),
    "event": (8, 8, 8, 8),
    "actor": (-15, -15, -15, -15),
    "thing": (0, 0, 0, 0),
    "information": (0, 10, 0, 0),
    "place": (-12, -12, 0, 0),
    "other": (-10, 0, -10, 0),
}


@dataclass(frozen=True)
class Box:
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def middle(self) -> float:
        return self.y + self.height / 2


def toward(start: Point, end: Point, length: float) -> Point:
    share = length / (dist(start, end) or 1)
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def pair(point: Point) -> str:
    return f"{round(point[0], 1):g},{round(point[1], 1):g}"


def line(points: Sequence[Point], radius: float) -> str:
    """A polyline with rounded bends."""
    path = f"M{pair(points[0])}"
    for before, bend, after in zip(points, points[1:], points[2:], strict=False):
        start, end = (toward(bend, side, min(radius, dist(bend, side) / 2)) for side in (before, after))
        path += f"L{pair(start)}Q{pair(bend)} {pair(end)}"
    return f"{path}L{pair(points[-1])}"


def along(points: Sequence[Point], step: int) -> list[Point]:
    return [toward(a, b, length) for a, b in pairwise(points) for length in range(0, int(dist(a, b)), step)]


def arrowhead(start: Point, tip: Point) -> str:
    x, y = toward(tip, start, 7)
    dx, dy = (tip[0] - x) * 0.42, (tip[1] - y) * 0.42
    return f"M{pair(tip)}L{pair((x - dy, y + dx))}L{pair((x + dy, y - dx))}Z"


def shape(kind: str, box: Box) -> str:
    corners = [(box.x, box.y), (box.right, box.y), (box.right, box.bottom), (box.x, box.bottom)]
    path = ""
    for index, cut in enumerate(_CORNERS.get(kind, _CORNERS["other"])):
        corner = corners[index]
        start, end = (toward(corner, corners[side % 4], abs(cut)) for side in (index - 1, index + 1))
        path += f"L{pair(start)}" + (f"Q{pair(corner)} " if cut < 0 else "L") + pair(end)
    return f"M{path[1:]}Z"
