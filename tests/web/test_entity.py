import re

import pytest

from provenance_app.actions.import_files import import_files
from provenance_app.models import Entity, KnowledgeBase, User
from tests.pages import buttons, entity_page, fact_page, links, press, text_of
from tests.shorthand import term, triple


def edges(response, kind):
    return re.findall(rf'class="edge {kind}[^"]*" href="[^"]*" aria-label="([^"]*) \(', response.content.decode())


def test_stated_edges_are_solid_and_inferred_ones_dotted(kb, client):
    kb.load("campaign P9 scan", "campaign P14 lab")

    page = client.get(entity_page("scan"))

    assert sorted(edges(page, "stated")) == sorted(["campaign consists of scan", "campaign carried out by lab"])
    assert edges(page, "inferred") == ["scan carried out by lab"]


def test_a_fact_both_stated_and_inferred_is_one_row_and_can_be_unstated(kb, client):
    kb.load("campaign P9 scan", "campaign P14 lab", "scan P14 lab")

    assert text_of(client.get(entity_page("scan"))).count("lab stated, also inferred Why?") == 1
    removal = client.get(fact_page("scan P14 lab", "/fact/remove/"))
    assert "will still hold" in text_of(removal)
    assert "lab inferred Why?" in text_of(press(client, removal, "Remove only the statement"))


def test_general_facts_are_shown_on_request(kb, client):
    kb.load("scan P14 lab")

    assert "had participant" not in text_of(client.get(entity_page("scan")))
    assert "had participant" in text_of(client.get(entity_page("scan", all=1)))


def test_a_crowd_is_counted_folded_and_paged(kb, client):
    kb.load("campaign P14 lab", *(f"campaign P9 part{n}" for n in range(20_000)))

    page = client.get(entity_page("campaign"))
    assert "and 19,993 more" in text_of(page)
    assert "See all 20,000" in text_of(page)
    whole_list = next(link for link in links(page) if "property=" in link)
    assert "51–100 of 20,000" in text_of(client.get(whole_list + "&page=2"))
    assert "See all 20,001" in text_of(client.get(entity_page("lab")))
    removal = client.get(fact_page("campaign P14 lab", "/fact/remove/"))
    assert "Statements added 20,000" in text_of(removal)
    assert len(removal.content) < 300_000


def test_users_text_stays_text(kb, client):
    kb.load('scan rdfs:label "<script>alert(1)</script>"', "scan P14 lab", "scan P67 urn:x", "scan P9 part")

    for address in (
        entity_page("scan"),
        entity_page("part"),
        fact_page("part P14 lab", "/fact/remove/"),
        "/find/?q=al",
    ):
        page = client.get(address).content.decode()
        assert "&lt;script&gt;" in page
        assert "<script>alert" not in page


def test_an_address_that_runs_code_is_no_link(kb, client, tmp_path):
    (tmp_path / "a.nt").write_text('<javascript:alert(1)> <https://example.org/p> "x" .')
    import_files(User.objects.operator(), [tmp_path / "a.nt"])

    page = client.get("/entity/?iri=javascript:alert(1)")

    assert page.status_code == 200
    assert b'href="javascript' not in page.content


@pytest.mark.parametrize(
    ("address", "status"),
    [
        ("/entity/", 400),
        ("/entity/?iri=not an iri", 400),
        ("/entity/?iri=https://example.org/nobody", 404),
        ('/fact/?s=urn:a&p=urn:b&o="unclosed\\', 400),
        ("/fact/?s=urn:a&p=urn:b&o=%23abc", 404),
        ("/fact/remove/?s=urn:a&p=urn:b&o=urn:c", 404),
        ("/entity/delete/?iri=urn:a", 404),
        ("/browse/?class=%00", 400),
    ],
)
def test_a_bad_address_says_so(kb, client, address, status):
    assert client.get(address).status_code == status


def test_a_thing_that_is_part_of_itself_opens_on_every_page(kb, client, real_data):
    import_files(User.objects.operator(), list((real_data / "chad-objects").glob("*.ttl")))
    facts = KnowledgeBase.current().facts
    looped = [fact.subject for fact in facts.of(term("P46")) if fact.subject == fact.object]
    assert looped

    addresses = [
        link for link in links(client.get(entity_page(looped[0], all=1))) if link.startswith(("/fact", "/ent"))
    ]
    addresses += [entity_page(entity.iri) for entity in Entity.objects.all()[::150]]
    loop = f"{looped[0]} P46 {looped[0]}"
    for address in [fact_page(loop), fact_page(loop, "/fact/remove/"), *sorted(set(addresses))[::4]]:
        assert client.get(address).status_code == 200, address


def test_the_british_museum_is_warned_of_and_kept(kb, client, real_data):
    import_files(User.objects.operator(), [real_data / "bm-researchspace" / "20BMObjects.trig"])
    museum = "http://collection.britishmuseum.org/id/the-british-museum"
    acquisition = "http://collection.britishmuseum.org/id/object/CBA266435/acquisition"

    page = client.get(fact_page(f"{acquisition} P14 {museum}", "/fact/remove/"))

    assert "The “custody received by” and “transferred title to” statements go too" in text_of(page)
    assert {"Disassociate", "Contract"} <= buttons(page).keys()
    press(client, page, "Contract")
    assert KnowledgeBase.current().facts.is_explicit(triple(f"{acquisition}/1 P14 {museum}"))


def test_a_built_in_term_offers_nothing_that_would_be_refused(kb, client):
    page = text_of(client.get(entity_page("P14")))

    assert "In the schema" in page and "Delete…" not in page and "Merge…" not in page
