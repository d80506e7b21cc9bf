import json

import pytest

from tests.knowledge import op
from tests.shorthand import term

SCAN = {"subject": term("scan"), "predicate": term("P14"), "object": term("lab")}


@pytest.fixture
def get(kb, api, viewer):
    kb.load("campaign P9 scan", "campaign P14 lab", 'scan rdfs:label "Écuelle scan"@fr')
    client = api(viewer)
    return lambda route, **query: client.get(f"/api/v1/{route}/", query)


def test_facts_say_whether_they_are_stated(get, kb):
    results = get("facts", predicate=term("P14"), object=term("lab")).json()["results"]
    assert {row["subject"]: (row["explicit"], row["sources"], row["rule"]) for row in results} == {
        term("campaign"): (True, ["test"], None),
        term("scan"): (False, [], "R1"),
    }
    assert get("facts", subject=term("lab"), predicate=term("P14i")).json()["count"] == 2
    assert get("facts", object=json.dumps({"@value": "Écuelle scan", "@language": "fr"})).json()["count"] == 1

    kb.commit(op("disassociate", "scan P14 lab"))
    assert [get("facts", **SCAN, revision=number).json()["count"] for number in (0, 1, 2)] == [0, 1, 0]


def test_lists_are_paged(get):
    whole = get("facts", subject=term("scan")).json()
    page = get("facts", subject=term("scan"), limit=2, offset=1).json()
    assert (page["count"], page["results"]) == (whole["count"], whole["results"][1:3])
    assert "offset=3" in page["next"] and page["previous"]


def test_explanations_go_down_to_the_sources(get):
    answer = get("explanations", **SCAN).json()
    assert (answer["holds"], answer["explicit"], answer["proofs"][0]["rule"]) == (True, False, "R1")
    assert [premise["sources"] for premise in answer["proofs"][0]["premises"]] == [["test"], ["test"]]
    answer = get("explanations", **SCAN | {"object": term("nobody")}).json()
    assert (answer["holds"], answer["proofs"]) == (False, [])


def test_entities_by_name_and_class(get):
    assert get("entities", q="ECUELLE").json()["results"] == [{"iri": term("scan"), "label": "Écuelle scan"}]
    assert get("entities", **{"class": term("E39")}).json()["results"] == [{"iri": term("lab"), "label": "lab"}]
    assert get("entities", q="ecuelle", **{"class": term("E39")}).json()["count"] == 0
    assert get("entities").json()["count"] == 3


def test_an_entity_is_found_by_the_name_that_it_is_shown_with(get):
    assert get("entities", q="lab").json()["results"] == [{"iri": term("lab"), "label": "lab"}]


def test_bad_queries_are_refused(get):
    for route, query in [
        ("facts", {}),
        ("facts", {"subject": "no iri"}),
        ("facts", {"object": "{"}),
        ("facts", {"object": '{"@value": "\\ud800"}'}),
        ("facts", {"object": '{"@value": "a", "@language": "en--up"}'}),
        ("facts", SCAN | {"limit": 10_001}),
        ("facts", SCAN | {"offset": -1}),
        ("facts", SCAN | {"revision": 10**30}),
        ("explanations", {"subject": term("scan")}),
        ("entities", {"q": "\x00"}),
    ]:
        assert get(route, **query).status_code == 400, query
    assert get("facts", **SCAN, revision=9).status_code == get("nothing").status_code == 404
    for text in ('"a:b', '":', "²:①"):
        assert get("entities", q=text).status_code == 200


def test_reading_needs_a_login_unless_it_is_public(api, settings):
    assert api().get("/healthz").status_code == 200
    assert api().get("/api/v1/entities/").status_code == 401
    for token in ("wrong", "é", "0" * 64, "two words"):
        assert api().get("/api/v1/entities/", headers={"Authorization": f"Token {token}"}).status_code == 401
    settings.PUBLIC_READ = True
    assert api().get("/api/v1/entities/").status_code == 200
    assert api().get("/api/v1/changes/").status_code == 401
