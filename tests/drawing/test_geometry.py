import os
import random
import subprocess
import sys
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest

from provenance_app.web.drawing import Edge, Node, draw
from provenance_app.web.drawing.geometry import along
from provenance_app.web.drawing.text import measure, wrap

NAMES = ["A", "MastCam-100 Assembly", "Verwerving, 1902, van Stilleven met schaal met peren " * 3, "W" * 90, ""]
PROPERTIES = [("carried out by", "P14"), ("has type", "P2"), ("has current or former residence", "P74")]


def node(name, kind="activity"):
    return Node(name, name, kind, "/node")


def part(whole, piece):
    return Edge(whole, piece, "consists of", "P9", "/edge", structural=True)


def by(activity, actor, **options):
    return Edge(activity, actor, "carried out by", "P14", "/edge", **options)


def tangle(seed):
    """Loops, cycles, parallel edges, several wholes and isolated nodes."""
    rng = random.Random(seed)
    ids = [str(number) for number in range(rng.randint(1, 45))]
    wholes = ids[: len(ids) // 2 + 1]
    edges = [part(*rng.choices(wholes, k=2)) for _ in range(rng.randint(0, len(wholes)))]
    edges += [Edge(*rng.choices(ids, k=2), *rng.choice(PROPERTIES), "/edge") for _ in range(rng.randint(0, 50))]
    statuses = ["", "", "lost", "added", "absent", "target"]
    edges = [replace(edge, status=rng.choice(statuses)) for edge in dict.fromkeys(edges)]
    return [Node(key, rng.choice(NAMES), "thing", "/node") for key in ids], edges


def boxes(drawing):
    return {drawn.node.id: drawn.box for drawn in drawing.nodes}


def inside(point, box, margin=-0.5):
    return box.x - margin < point[0] < box.right + margin and box.y - margin < point[1] < box.bottom + margin


@pytest.mark.parametrize("seed", range(60))
def test_everything_is_drawn_and_nothing_collides(seed):
    nodes, edges = tangle(seed)
    drawing = draw(nodes, edges, title="")
    placed = boxes(drawing)
    assert placed.keys() == {node.id for node in nodes}
    assert {drawn.edge for drawn in drawing.edges} == {edge for edge in edges if edge.status != "absent"}
    solids = [*placed.values(), *(drawn.route.label for drawn in drawing.edges if drawn.lines)]
    for a, b in combinations(solids, 2):
        assert a.right <= b.x or b.right <= a.x or a.bottom <= b.y or b.bottom <= a.y
    for box in solids:
        assert inside((box.x, box.y), drawing.frame) and inside((box.right, box.bottom), drawing.frame)
    for drawn in drawing.edges:
        points = drawn.route.points
        assert inside(points[0], placed[drawn.edge.source], 0.5) and inside(points[-1], placed[drawn.edge.target], 0.5)
        assert bool(drawn.mark) == (drawn.edge.status in ("lost", "added"))
        for point in along(points, 9):
            assert inside(point, drawing.frame)
            assert not any(inside(point, box) for box in solids)


@pytest.mark.parametrize("seed", range(20))
def test_before_and_after_have_the_same_positions(seed):
    nodes, edges = tangle(seed)
    before = draw(nodes, edges, title="")
    after = draw(nodes, [replace(edge, status="", inferred=True) for edge in reversed(edges)], title="")
    assert (boxes(before), before.frame) == (boxes(after), after.frame)


def test_every_process_draws_the_same():
    script = "import django, runpy; django.setup(); "
    script += f"m = runpy.run_path({__file__!r}); print(m['draw'](*m['tangle'](5), title=''))"
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed}, cwd=Path(__file__).parents[2]
        )
        for seed in "12"
    }
    assert len(outputs) == 1


def test_a_wide_hierarchy_fits_a_preview_and_labels_each_actor_once():
    scans, actors = [f"Scan {number}" for number in range(8)], ["X", "Y", "Z"]
    edges = [part("Campaign", scan) for scan in scans] + [by(scan, actor) for scan in scans for actor in actors]
    drawing = draw(map(node, ["Campaign", *scans, *actors]), edges, title="")
    assert 550 / drawing.frame.width > 0.9
    assert [drawn.edge.target for drawn in drawing.edges if drawn.lines and drawn.edge.code == "P14"] == actors


def test_a_part_hangs_from_its_nearest_whole():
    placed = boxes(draw(map(node, "cba"), [part("a", "c"), part("a", "b"), part("b", "c")], title=""))
    assert placed["a"].x < placed["b"].x < placed["c"].x


def test_a_busy_actor_stands_beside_its_activities_even_with_edges_of_its_own():
    edges = [by(activity, "X") for activity in "abc"] + [Edge("X", "p", "has residence", "P74", "/edge")]
    placed = boxes(draw(map(node, "abcXp"), edges, title=""))
    assert all(placed[activity].right < placed["X"].x for activity in "abc")


def test_the_label_passes_on_from_an_absent_edge():
    (drawn,) = draw(map(node, "abX"), [by("a", "X", status="absent"), by("b", "X")], title="").edges
    assert drawn.lines


def test_repeats_and_edges_to_unknown_nodes_are_left_out():
    drawing = draw(map(node, "aab"), [by("a", "b"), by("a", "b"), by("a", "nobody")], title="")
    assert (len(drawing.nodes), len(drawing.edges)) == (2, 1)


@pytest.mark.parametrize("name", [*NAMES, "北京故宫博物院" * 9])
def test_wrapped_text_fits_and_shows_when_it_is_cut(name):
    lines = wrap(name, 130, 12.5, 3)
    assert len(lines) <= 3
    assert all(measure(line, 12.5) <= 130 for line in lines)
    assert " ".join(lines) == name or lines[-1].endswith("…")
