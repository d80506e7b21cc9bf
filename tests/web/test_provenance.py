from itertools import combinations

import pytest

from provenance_app.reasoning.facts import Facts
from provenance_app.reasoning.lineage import lineage
from provenance_app.reasoning.statements import in_memory
from provenance_app.vocabulary.sources import source_iri, source_name
from tests.pages import fact_page, press, text_of
from tests.reasoning.graphs import random_world
from tests.shorthand import term, triple


@pytest.fixture
def described(kb, client):
    kb.load("campaign P9 scan", "sale P14 dealer", source="plan")
    kb.load("campaign P14 lab", source="diary")
    kb.load("campaign P14 lab", source="letter")
    for name, place, date in [("plan", "Utrecht", "1890"), ("diary", "Paris", "300 BCE"), ("letter", "Paris", "1902")]:
        preview = client.post(f"/sources/describe/?name={name}", {"title": f"The {name}", "place": place, "date": date})
        press(client, preview, "Commit")


def test_an_inferred_fact_names_the_combinations_of_sources_it_rests_on(described, client, api, viewer):
    answer = api(viewer).get("/api/v1/explanations/", triple("scan P14 lab")._asdict()).json()
    assert answer["rests_on"] == [["diary", "plan"], ["letter", "plan"]]
    assert "diary and plan or letter and plan" in text_of(client.get(fact_page("scan P14 lab")))


@pytest.mark.parametrize("seed", range(12))
def test_a_fact_holds_exactly_while_one_of_its_combinations_is_whole(seed, monkeypatch):
    world = random_world(seed, monkeypatch)
    statements = {s._replace(source=source_iri(world.random.choice("abc"))) for s in sorted(world.closure.statements)}
    facts = Facts(in_memory(statements))
    for fact in world.some_facts(4):
        found = lineage(facts, fact)
        for names in (chosen for size in (1, 2, 3) for chosen in combinations("abc", size)):
            part = Facts(in_memory(s for s in statements if source_name(s.source) in names))
            if found.is_complete and part.schema is facts.schema:
                assert part.holds(fact) == any(set(one) <= set(names) for one in found.combinations), fact


def test_the_five_questions(described, api, viewer):
    def asked(route="statements", **query):
        return api(viewer).get(f"/api/v1/{route}/", query).json()["results"]

    assert len(asked()) == 4 + 9 and asked()[0]["author"] and asked(offset=12) == asked()[12:]
    assert [row["subject"] for row in asked(source="diary")] == [term("campaign")]
    assert [row["name"] for row in asked("sources", subject=term("campaign"))] == ["diary", "letter", "plan"]
    assert [row["source"]["date"] for row in asked(predicate=term("P14i"))] == ["300 BCE", "1890", "1902"]
    assert [row["source"]["title"] for row in asked(place="paris", when="1900s")] == ["The letter"]


def test_a_statement_carries_a_citation_and_a_certainty(kb, client):
    kb.load("scan P9i campaign")
    address = fact_page("campaign P9 scan", "/fact/cite/")
    press(client, client.post(address, {"citation": "Ledger <b>4</b>", "certainty": "probable"}), "Commit")
    for page in (fact_page("campaign P9 scan"), "/statements/?source=test"):
        assert "Ledger <b>4</b>" in text_of(client.get(page)) and "probable" in text_of(client.get(page))
    press(client, client.post(address, {"citation": "", "certainty": ""}), "Commit")
    assert kb.stated() == ["scan P9i campaign"]


def test_a_sources_page_leads_to_what_would_be_lost(described, client):
    assert "Utrecht" in text_of(client.get("/sources/source/?name=plan"))
    assert "Facts lost 0" in text_of(client.get("/sources/withdraw/?name=diary"))
    assert "scan carried out by P14 lab" in text_of(client.get("/sources/withdraw/?name=plan"))
    assert "is not a date" in text_of(client.post("/sources/describe/?name=plan", {"date": "soon"}))
