from provenance_app.models import Entity
from provenance_app.models.story import Story
from tests.pages import entity_page, text_of
from tests.shorthand import term


def dated(event, year):
    return f"{event} P4 {event}-span", f'{event}-span P82 "{year}"'


def test_a_story_is_in_order_with_inferred_entries_and_gaps(kb, client):
    kb.load(
        *("making P108 altar", "gift P24 altar", "gift P22 abbey", *dated("gift", "1500")),
        *("sale P24 altar", "sale P23 abbey", "sale P22 dealer", *dated("sale", "1800")),
        *("auction P24 altar", "auction P23 count", "auction P22 museum", *dated("auction", "1950")),
        *("show P16 room", "room P46 altar", "show P7 Paris", *dated("show", "1900")),
        *("cleaning P31 altar", "sale P183 cleaning", "project P9 scan", "project P14 lab", "scan L1 altar"),
        *dated("project", "2020"),
    )
    entries = Story(kb.base, term("altar")).entries()
    assert [entry.event for entry in entries] == list(
        map(term, ["making", "gift", "sale", "cleaning", "show", "auction", "scan"])
    )
    assert [entry.gap for entry in entries if entry.gap] == [(term("dealer"), term("count"))]
    page = text_of(client.get(entity_page("altar")))
    assert "inferred: used specific object at Paris" in page and "how it passed from dealer to count" in page
    assert "2020 Digitised" in page and "inferred: carried out by lab" in text_of(client.get(entity_page("lab")))


def test_the_van_goghs_show_their_owners_and_exhibitions_in_order(kb, real_data):
    kb.files(real_data / "centraal-museum")
    base, paintings = kb.base, kb.base.facts.nodes(term("P52")) & kb.base.facts.members(term("E22"))
    assert len(paintings) == 7
    for painting in paintings:
        entries = Story(base, painting).entries()
        sales = [entry for entry in entries if entry.kind == "owner"]
        shows = [base.names.time_order(entry.event) for entry in entries if entry.kind == "exhibition"]
        assert entries[0].kind == "making" and shows and shows == sorted(shows)
        assert {entry.event for entry in sales} == base.facts.subjects(term("P24"), painting)
    twilight = Entity.objects.search("Schemering boerderijen").filter(cls=term("E22")).first()
    sales = [entry for entry in Story(base, twilight.iri).entries() if entry.kind == "owner"]
    assert [(entry.event[-1], entry.when) for entry in sales] == [("1", "1919"), ("2", ""), ("3", "18 April 1955")]


def test_the_parts_of_an_event_date_it_and_leave_no_gap(kb):
    kb.load("gift P24 coin", "gift P22 museum", "gift P9 signing", "signing P24 coin", *dated("signing", "1908"))
    assert [(entry.when, entry.gap) for entry in Story(kb.base, term("coin")).entries()] == [("1908", None)] * 2
