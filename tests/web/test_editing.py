import re

import pytest

from provenance_app.models import Activity, KnowledgeBase, Revision
from provenance_app.reasoning.statements import every_statement
from tests.pages import buttons, entity_page, fact_page, links, press, text_of
from tests.shorthand import shorts, term

HIERARCHY = "cameras P14 nasa", "cameras P9 mastcam", "mastcam P9 left", "mastcam P9 right"


def stated():
    return shorts(every_statement(KnowledgeBase.current().facts.statements))


def fill(client, address, **fields):
    return client.post(address, {"preview": "", **fields})


@pytest.mark.parametrize(("button", "kept"), [("Disassociate", []), ("Contract", ["right P14 nasa"])])
def test_one_click_commits_what_was_previewed(kb, client, button, kept):
    kb.load(*HIERARCHY)

    press(client, client.get(fact_page("left P14 nasa", "/fact/remove/")), button)

    assert stated() == [*HIERARCHY[1:], *kept]


def test_with_nothing_to_keep_there_is_one_button(kb, client):
    kb.load("show P12 column", "column P128 text")

    page = client.get(fact_page("show P12 text", "/fact/remove/"))

    assert "nothing to keep" in text_of(page)
    assert buttons(page).keys() & {"Remove", "Contract", "Disassociate"} == {"Remove"}


def test_a_double_click_commits_once(kb, client):
    kb.load(*HIERARCHY)
    page = client.get(fact_page("left P14 nasa", "/fact/remove/"))

    answers = [text_of(press(client, page, "Contract")) for _ in range(2)]

    assert all("Committed as revision 2" in answer for answer in answers)
    assert Revision.objects.count() == 2


def test_effects_that_moved_are_shown_again_and_not_committed(kb, client):
    kb.load(*HIERARCHY)
    page = client.get(fact_page("left P14 nasa", "/fact/remove/"))
    kb.load("mastcam P9 middle", source="later")

    answer = press(client, page, "Contract")

    assert answer.status_code == 409
    assert "middle carried out by" in text_of(answer)
    assert "cameras P14 nasa" in stated()


def test_every_premise_of_a_proof_can_be_removed_instead(kb, client):
    kb.load(*HIERARCHY)

    page = client.get(fact_page("left P14 nasa"))

    assert "Whoever carried out an activity carried out its parts" in text_of(page)
    assert "cameras carried out by P14 nasa stated in test" in text_of(page)
    assert len({link for link in links(page) if link.startswith("/fact/remove/")}) == 5


def test_the_picker_offers_what_fits_the_range(kb, client):
    kb.load("scan a E7", "lab a E74", "camera a E22")

    page = client.post(entity_page("scan", "/fact/add/"), {"property": term("P14")}).content.decode()

    assert f'value="{term("lab")}"' in page
    assert f'value="{term("camera")}"' not in page
    assert f'value="{term("P46")}"' not in page


@pytest.mark.parametrize(
    ("entity", "prop", "value", "result"),
    [
        ("scan", "P14", "lab", "scan P14 lab"),
        ("scan", "^P9", "show", "show P9 scan"),
        ("scan", "P16", "camera", "scan P16 camera"),
        ("camera", "P46", "lens", "camera P46 lens"),
        ("camera", "^P12", "show", "show P12 camera"),
        ("camera", "P128", "text", "camera P128 text"),
        ("show", "P12", "text", "show P12 text"),
    ],
)
def test_adding_a_fact(kb, client, entity, prop, value, result):
    kb.load("scan a E7", "show a E7", "lab a E74", "camera a E22", "lens a E22", "text a E73")
    option = "^" + term(prop[1:]) if prop[0] == "^" else term(prop)

    press(client, fill(client, entity_page(entity, "/fact/add/"), property=option, value=term(value)), "Commit")

    assert result in stated()


@pytest.mark.parametrize(("kind", "wrong", "right"), [("decimal", "43,5", "43.50"), ("integer", "1.5", "007")])
def test_a_number_must_be_one_and_is_kept_as_written(kb, client, kind, wrong, right):
    kb.load("width a E54")
    address, fields = entity_page("width", "/fact/add/"), {"property": term("P90"), "datatype": term(f"xsd:{kind}")}

    refused = fill(client, address, text=wrong, **fields)
    assert "Write a" in text_of(refused) and "Commit" not in buttons(refused)

    press(client, fill(client, address, text=right, **fields), "Commit")
    assert stated()[0].startswith(f'width P90 "{right}"')


def test_a_value_can_be_created_on_the_way(kb, client):
    kb.load("scan a E7")

    preview = fill(client, entity_page("scan", "/fact/add/"), property=term("P14"), q="New Lab", value="new")
    press(client, preview, "Commit")

    assert [actor.label for actor in Activity.objects.get(term("scan")).actors] == ["New Lab"]


def test_a_new_cycle_is_refused_by_name(kb, client):
    kb.load(*HIERARCHY, "left a E7")

    answer = fill(client, entity_page("left", "/fact/add/"), property=term("P9"), value=term("cameras"))

    assert answer.status_code == 400
    assert "“left” consists of “cameras” consists of “mastcam” consists of “left”" in text_of(answer)


def test_replacing_an_actor_keeps_the_other_parts(kb, client):
    kb.load(*HIERARCHY, "msss a E74")
    address = fact_page("left P14 nasa", "/fact/replace/")

    press(client, fill(client, address, property=term("P14"), value=term("msss"), mode="contract"), "Commit")

    assert [fact for fact in stated() if "P14" in fact] == ["left P14 msss", "right P14 nasa"]


def test_editing_one_language_keeps_the_others(kb, client):
    kb.load('flask rdfs:label "Flask"@en-gb', 'flask rdfs:label "Flasche"@de')
    address = fact_page('flask rdfs:label "Flask"@en-gb', "/fact/replace/")
    assert b'value="en-gb"' in client.get(address).content

    press(client, fill(client, address, text="Bottle"), "Commit")

    assert stated() == ['flask rdfs:label "Bottle"@en-gb', 'flask rdfs:label "Flasche"@de']


def test_a_long_note_on_a_blank_node_is_read_and_edited_in_place(kb, client):
    span = "urn:provenance-curator:blank:" + "0" * 32
    kb.load(f"scan P4 {span}", f'{span} P82 "2019"', f'{span} P3 "{"long " * 3000}"')
    page = client.get(entity_page("scan"))
    assert "has note: long long" in text_of(page)
    address = next(link for link in links(page) if link.startswith("/fact/replace/") and "P3_" in link)
    assert len(address) < 500

    press(client, fill(client, address, text="short"), "Commit")

    assert "has note: short" in text_of(client.get(entity_page("scan")))


def test_creating_an_entity(kb, client):
    page = press(client, client.post("/entity/new/", {"cls": term("E7"), "name": "Cleaning"}), "Commit")

    assert "Cleaning" in text_of(page)
    assert Activity.objects.get(label="Cleaning").iri.startswith("https://provenance.example/id/")


def test_deleting_an_entity_lists_incoming_links_and_leaves_nothing_dangling(kb, client):
    kb.load("scan1 P16 rig", "scan2 P16 rig", "rig P46 lens")

    page = client.get(entity_page("rig", "/entity/delete/"))

    for sentence in ("scan1 used specific object P16 rig", "scan2 used specific object P16 lens"):
        assert sentence in text_of(page)
    press(client, page, "Disassociate")
    assert stated() == []


def drawn(response):
    before, after = re.findall(r"<figure>.*?</figure>", response.text, flags=re.S)
    return [re.findall(r'class="node [^>]*aria-label="([^"]*) \(', figure) for figure in (before, after)]


def test_the_graphs_show_only_what_exists_on_their_side(kb, client):
    kb.load('scan rdfs:label "scan"', 'rig rdfs:label "rig"', "scan P16 rig")
    kb.load('lab rdfs:label "Lab"', 'twin rdfs:label "Lab"', "scan P14 twin")

    assert drawn(client.get(entity_page("rig", "/entity/delete/"))) == [["scan", "rig"], ["scan"]]
    adding = fill(client, entity_page("scan", "/fact/add/"), property=term("P3"), text="Dusty")
    assert drawn(adding) == [["scan"], ["scan", "Dusty"]]
    before, after = drawn(client.get(entity_page("twin", "/entity/merge/", into=term("lab"))))
    assert (before[1:], after[1:]) == (["Duplicate of Lab", "Lab"], ["Lab"])


def test_a_built_in_axiom_is_refused_and_the_own_link_offered(kb, client):
    kb.load("Scan rdfs:subClassOf E7")

    page = client.get(fact_page("Scan rdfs:subClassOf E5", "/fact/remove/"))

    assert "built-in vocabulary" in text_of(page)
    assert "Scan is a kind of Activity E7 Remove this instead" in text_of(page)
