from django.test import Client

from tests.pages import text_of
from tests.shorthand import term


def test_the_first_page_invites_a_removal_on_the_demo(kb, client):
    assert "The knowledge base is empty" in text_of(client.get("/"))
    kb.demo()

    assert "Try a removal MastCam-34 Assembly carried out by P14 NASA Laboratory" in text_of(client.get("/"))


def test_a_class_lists_its_inferred_members_by_name(kb, client):
    kb.load('b rdfs:label "Écuelle"@fr', "b a E22", "scan P46 dish", 'dish rdfs:label "Dish"')

    assert "Physical things Human-Made Object" in text_of(client.get("/browse/"))
    page = text_of(client.get("/browse/", {"class": term("E18")}))
    assert "3 entities" in page
    assert page.index("Dish") < page.index("Écuelle")


def test_typing_gets_only_the_list(kb, client):
    kb.load('bowl rdfs:label "Écuelle"@fr')

    answer = client.get("/find/?q=ecu", headers={"HX-Request": "true"})

    assert text_of(answer).startswith("1 entity Écuelle")


def test_pages_need_a_login_unless_opened_to_the_public(kb, settings):

    assert Client().get("/").url == "/login/?next=/"
    settings.PUBLIC_READ = True
    assert Client().get("/").status_code == 200
    assert Client().get("/entity/new/").status_code == 302
