from urllib.parse import urlencode

import pytest

from provenance_app.models import Entity, TextIndex
from provenance_app.models.finding import find
from tests.knowledge import op
from tests.pages import links, text_of
from tests.shorthand import shorts, term


@pytest.fixture
def search(kb, api, viewer):
    kb.load(
        *("bust P45 bronze", "bell P45 bronze", "vase P45 clay", "bronze P127 metal", "Florence P89 Italy"),
        *("casting P108 bust", "casting P7 Florence", "casting P14 master", "workshop P107 master"),
        *("casting P9 chasing", "chasing P32 engraving", "vase P53 Italy", "bell P46 clapper", "clapper P1 number"),
        *('number P190 "Inv. 12/A"', 'bell P3 "Cracked in 1902"', "donor a E21", "donor P53 Italy"),
    )

    def found(*pairs):
        query = [(name, term(value) if value.isalpha() and name != "q" else value) for name, value in pairs]
        answer = api(viewer).get("/api/v1/search/?" + urlencode(query))
        return shorts([row["iri"]] for row in answer.json()["results"]) if answer.status_code == 200 else answer.json()

    return found


def test_conditions_join_with_and_or_and_not(search):
    assert search(("from_place", "Italy")) == ["bust", "vase"]
    assert search(("from_place", "Italy"), ("made_of", "metal"), ("by_actor", "workshop")) == ["bust"]
    assert search(("made_of", "bronze"), ("made_of", "clay")) == []
    assert search(("made_of", "clay"), ("or_used_technique", "engraving")) == ["bust", "vase"]
    assert search(("made_of", "bronze"), ("not_from_place", "Italy")) == ["bell"]
    assert search(("not_made_of", "bronze"), ("or_made_of", "clay")) == ["clapper"]
    assert search(("identified_by", "inv 12 a")) == search(("identified_by", "number")) == ["bell", "clapper"]
    assert search(("q", "crack")) == ["bell"] and search(("made_of", "bronze"), ("class", term("E24"))) == ["bust"]
    assert "made_of" in search(("made_from", "clay"))["detail"]


def test_a_search_follows_each_commit_and_says_why(kb, search, api, viewer):
    kb.commit(op("add", "bust P46 plinth"), op("add", "show P16 bust"))
    plinth = api(viewer).get("/api/v1/search/", {"present_at": term("show")}).json()["results"][1]
    assert [(step["object"], step["explicit"]) for step in plinth["why"]] == [(term("plinth"), False)]


def test_dates_filter_without_gaining_a_day(kb, search):
    dates = {"year": '"1764"^^xsd:gYear', "month": '"1764-02"^^xsd:gYearMonth', "old": '"-15000"^^xsd:gYear'}
    shape = ":{} crm:P108i_was_produced_by [ crm:P4_has_time-span [ crm:P82_at_some_time_within {} ] ] ."
    kb.turtle("".join(shape.format(*pair) for pair in dates.items()))
    assert search(("when", "July 1764")) == ["year"] and search(("until", "300 BCE")) == ["old"]
    assert search(("since", "1700"), ("until", "1800")) == ["month", "year"]


def test_a_name_under_the_wrong_relation_is_offered_under_the_right_one(search, client):
    page = client.get("/search/", {"relation": "from_place", "name": "master"})
    assert "by master 1" in text_of(page).partition("there are things:")[2].partition("With the words")[0]
    assert "1 result" in text_of(client.get(next(href for href in links(page) if "by_actor" in href)))


def test_objects_come_before_texts_until_something_is_asked(kb, search, client):
    kb.load("article a E33", "zither a E22")
    text = text_of(client.get("/search/"))
    assert text.index("zither") < text.index("article")


def test_the_page_offers_only_values_that_fit_with_counts(search, client):
    page = client.get("/search/", {"made_of": term("bronze"), "relation": "from_place", "name": "flor"})
    assert "Things made of bronze" in text_of(page) and "Florence 1" in text_of(page) and "2 results" in text_of(page)
    narrowed = client.get(next(href for href in links(page) if "from_place" in href))
    assert "casting › took place at Florence" in text_of(narrowed) and "1 result" in text_of(narrowed)
    assert "No value" in text_of(client.get("/search/", {"relation": "by_actor", "name": "donor"}))
    sheet = client.get("/search/", {"made_of": term("bronze"), "download": "csv"})
    assert b"".join(sheet.streaming_content).count(b"\n") == 3


def test_names_are_found_in_any_language_by_prefix_best_first(kb):
    kb.load(
        *('a1 rdfs:label "Écuelle à oreilles"@fr', 'a2 rdfs:label "ECUELLE"', 'a3 skos:prefLabel "Grande écuelle"'),
        *(
            "a4 P1 name",
            'name P190 "Ecuelles"',
            'a5 rdfs:label "青花瓷碗"@zh',
            'a6 P3 "An ecuelle"',
            'a7 P1 "1977,0501.6"',
        ),
    )

    def found(text, base=None):
        return [iri.removeprefix(term("")) for iri in find(base or kb.base, text)]

    assert found("ecuelle") == ["a2", "a1", "a3", "a4"]
    assert (found("OREIL écu"), found("瓷碗"), found("1977,0501"), found('" OR *')) == (["a1"], ["a5"], ["a7"], ["a1"])
    before = kb.base
    kb.commit(op("unstate", 'a2 rdfs:label "ECUELLE"'), op("add", 'a8 rdfs:label "Écuelle"'))
    assert found("ecuelle")[0] == "a8" and "a2" not in found("ecuelle") and found("ecuelle", before)[0] == "a2"
    TextIndex.objects.all().delete()
    assert Entity.objects.search("grande").first().iri == term("a3")


def test_names_are_found_on_both_databases(each_installation):
    site = each_installation
    token = site.add_user("vera", "viewer")
    site.serve("--demo", "--no-worker")
    answer = site.request("/api/v1/entities/?q=n%C3%A1sa+LAB'", token=token)[1]
    assert answer["results"][0]["label"] == "NASA Laboratory"
