from io import BytesIO
from urllib.parse import urlencode

import pytest
import rdflib

from provenance_app.store.locks import locked
from provenance_app.store.sparql import running
from provenance_app.vocabulary.sources import source_iri

ALL = "SELECT * { ?s ?p ?o }"
ENDLESS = "{ " + " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(30)) + " }"
FORM = "application/x-www-form-urlencoded"


@pytest.fixture
def client(kb, api, viewer):
    kb.load("campaign P9 scan", "campaign P14 lab")
    kb.load("campaign P9 scan", source="other")
    return api(viewer)


@pytest.fixture
def get(client):
    return lambda query, accept="*/*", **more: client.get(
        "/sparql", {"query": query, "infer": "false", **more}, headers={"Accept": accept}
    )


def rows(response):
    assert response.status_code == 200, response.content
    return response.getvalue().decode().splitlines()[1:]


def refusal(response, status=400):
    assert response.status_code == status
    return response.json()["detail"]


def test_get_and_both_posts(client, get):
    csv = {"Accept": "text/csv; charset=utf-8"}
    form = client.post("/sparql", urlencode({"query": ALL, "infer": "false"}), content_type=FORM, headers=csv)
    direct = client.post("/sparql?infer=false", ALL, content_type="application/sparql-query", headers=csv)
    assert len(answer := rows(get(ALL, "text/csv"))) == 2
    assert rows(form) == rows(direct) == answer


def test_formats(get):
    for accept, name in [("*/*", "json"), ("text/csv;q=0.1, application/sparql-results+xml", "xml")]:
        assert rdflib.query.Result.parse(BytesIO(get("ASK {}", accept).getvalue()), name).askAnswer
    assert len(rows(get(ALL, "text/tab-separated-values"))) == 2
    for accept in ("text/turtle", "application/n-triples", "application/rdf+xml", "application/ld+json"):
        for query in ("CONSTRUCT WHERE { ?s ?p ?o }", "DESCRIBE <https://example.org/campaign>"):
            assert len(rdflib.Graph().parse(data=get(query, accept).getvalue(), format=accept)) == 2
    assert "text/csv" in refusal(get(ALL, "text/turtle"), 406)


def test_sources_are_graphs(get):
    in_graphs, other = "SELECT * { GRAPH ?g { ?s ?p ?o } }", source_iri("other")
    assert len(rows(get(in_graphs, "text/csv"))) == 3
    assert len(rows(get(ALL, "text/csv", **{"default-graph-uri": other}))) == 1
    assert len(rows(get(in_graphs, "text/csv", **{"named-graph-uri": other}))) == 1


def test_bad_requests(client, get, api):
    update = "PREFIX select: <urn:x> INSERT DATA { <urn:a> <urn:b> <urn:c> }"
    assert "changes" in refusal(get(update))
    assert "changes" in refusal(client.post("/sparql", urlencode({"update": update}), content_type=FORM))
    assert "changes" in refusal(client.post("/sparql", update, content_type="application/sparql-update"))
    assert "UTF-8" in refusal(client.post("/sparql", b"\xff", content_type="application/sparql-query"))
    assert refusal(client.post("/sparql", {"query": ALL}), 415)
    assert "error at 1:" in refusal(get("SELECT {"))
    assert refusal(get("")) and refusal(get([ALL, ALL])) and refusal(get(ALL, infer="maybe"))
    assert refusal(get("ASK " + "{" * 100_000 + "}" * 100_000))
    assert refusal(get("SELECT (<urn:unknown>(1) AS ?x) {}"))
    assert refusal(api().get("/sparql", {"query": ALL}), 401)


def test_limits(get, settings, monkeypatch):
    settings.SPARQL_ANSWER_SIZE, settings.SPARQL_MEMORY = 1 << 20, 300 << 20
    assert "limit of 1 MB" in refusal(get(f"SELECT * {ENDLESS}"))
    doubling = " ".join(f"BIND(CONCAT(?v{n}, ?v{n}) AS ?v{n + 1})" for n in range(32))
    assert "memory limit" in refusal(get(f'SELECT (STRLEN(?v32) AS ?n) {{ BIND("x" AS ?v0) {doubling} }}'))
    settings.SPARQL_SECONDS = 0.5
    assert "time limit" in refusal(get(f"SELECT (COUNT(*) AS ?n) {ENDLESS}"))
    settings.SPARQL_AT_ONCE = 1
    monkeypatch.setattr(running, "_TURN_SECONDS", 0.05)
    with locked(settings.DATA_DIR / "sparql" / "query-0.lock"):
        assert get(ALL)["Retry-After"]


def test_the_page_downloads_formulas_as_text(client, viewer):
    client.force_login(viewer)
    query = 'SELECT * { VALUES ?v { "=1+1" -2 "" UNDEF crm:E7_Activity rdf:type } BIND(BNODE() AS ?w) }'
    assert b"6 results" in client.get("/query/", {"query": query, "infer": "false"}).content
    cells = rows(client.get("/query/", {"query": query, "infer": "false", "download": "csv"}))
    assert [line.split(",")[0] for line in cells[:4]] == ["'=1+1", "-2", "", ""]
