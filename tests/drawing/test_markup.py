from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from django.template import Context, Engine

from provenance_app.web.drawing import Edge, Node, draw

NODES = [Node("a", "Assembly", "activity", "/a", focus=True), Node("b", "NASA", "actor", "/b")]
EDGE = Edge("a", "b", "carried out by", "P14", "/fact?s=a&o=b")


def render(nodes, edges, title="Graph"):
    template = Engine(dirs=[Path(__file__).parents[2] / "templates"]).get_template("parts/drawing.html")
    html = template.render(Context({"drawing": draw(nodes, edges, title=title)}, use_l10n=False))
    return ElementTree.fromstring(f"<page>{html}</page>")


def test_no_nodes_draw_nothing():
    assert len(render([], [])) == 0


@pytest.mark.parametrize(
    ("options", "classes", "notes"),
    [
        ({}, "edge stated", "stated"),
        ({"inferred": True, "status": "lost"}, "edge inferred lost", "inferred, goes away"),
        ({"status": "added"}, "edge stated added", "stated, new"),
    ],
)
def test_an_edge_is_a_link_that_says_what_it_is(options, classes, notes):
    link = render(NODES, [replace(EDGE, **options)]).find(f".//a[@class='{classes}']")
    assert link.get("href") == EDGE.href
    assert link.get("aria-label") == link.findtext("title") == f"Assembly carried out by NASA ({notes})"


def test_all_text_is_escaped():
    text = '"><b>&'
    nodes = [Node(key, text, text, text, caption=text) for key in "ab"]
    page = render(nodes, [Edge("a", "b", text, text, text, status=text, description=text)], title=text)
    assert page.find(".//b") is None
    assert page.find(".//svg").get("aria-label") == text
    assert {link.get("href") for link in page.iter("a")} == {text}
    assert {line.text.strip() for line in page.iter("text")} == {text}


def test_there_are_no_ids_styles_or_scripts():
    for element in render(NODES, [replace(EDGE, status="lost")]).iter():
        assert element.tag not in ("style", "script")
        assert not {"id", "style"} & element.attrib.keys()


def test_no_number_reaches_the_template_to_be_localised(monkeypatch):
    printed = set()
    monkeypatch.setattr("django.template.base.localize", lambda value, **_: printed.add(type(value)) or value)
    render(NODES, [replace(EDGE, status="lost")])
    assert printed and all(issubclass(kind, str) for kind in printed)
