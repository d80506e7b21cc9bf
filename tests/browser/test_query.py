from pathlib import Path

import rdflib
from playwright.sync_api import expect
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from provenance_app.vocabulary.crm import crm

DEMO = rdflib.Namespace("https://example.org/demo/")


def test_people_and_rdflib_ask_who_carried_this_out(installation, visit, monkeypatch):
    token = installation.add_user("vera", "viewer")
    installation.serve("--demo")
    page = visit("vera")
    page.get_by_text("More", exact=True).click()
    page.get_by_role("link", name="SPARQL", exact=True).click()
    page.get_by_role("link", name="Who carried this out?").click()
    expect(page.get_by_role("row", name="MastCam-34 Assembly NASA Laboratory")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV").click()
    assert DEMO["mastcam-34-assembly"] in Path(download.value.path()).read_text()
    page.screenshot(path="/tmp/sparql-page.png")
    page.locator(".editor").click()
    page.keyboard.press("Control+a")
    page.keyboard.insert_text("ASK { ?s ?p ?o }")
    page.keyboard.press("Control+Enter")
    expect(page.get_by_text("Yes", exact=True)).to_be_visible()

    plain = visit("vera", java_script_enabled=False)
    plain.goto("/query/")
    plain.get_by_role("button", name="Run").click()
    expect(plain.get_by_role("link", name="MastCam-34 Assembly")).to_be_visible()

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for method in ("GET", "POST", "POST_FORM"):
        store = SPARQLStore(f"{installation.url}/sparql", method=method, headers={"Authorization": f"Token {token}"})
        graph = rdflib.Graph(store, rdflib.graph.DATASET_DEFAULT_GRAPH_ID)
        assert list(graph.objects(DEMO["mastcam-34-assembly"], rdflib.URIRef(crm("P14")))) == [DEMO["nasa-laboratory"]]
