from urllib.parse import urlencode

import pytest
from django.test import Client

from tests.pages import entity_page, text_of
from tests.shorthand import term


def test_the_first_page_invites_a_removal_on_the_demo(kb, client):
    assert "The knowledge base is empty" in text_of(client.get("/"))
    kb.demo()

    assert "Try a removal MastCam-34 Assembly carried out by P14 NASA Laboratory" in text_of(client.get("/"))


def test_a_class_lists_its_inferred_members_by_name(kb, client):
    kb.load('b rdfs:label "Écuelle"@fr', "b a E22", "scan P46 dish", 'dish rdfs:label "Dish"')

    assert "Physical things Human-Made Object E22 1" in text_of(client.get("/browse/"))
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


@pytest.mark.parametrize(
    "address",
    [
        "/find/?q=bremmer",
        "/search/?" + urlencode({"class": term("E21")}),
        entity_page("sale", "/fact/add/"),
        entity_page("three", "/entity/merge/"),
    ],
)
def test_namesakes_are_told_apart_by_a_link(kb, client, address):
    kb.load(*(text for one in ("one", "two", "three") for text in (f"{one} a E21", f'{one} rdfs:label "Bremmer"')))
    kb.load('sale rdfs:label "Sale"', "sale P22 one", 'show rdfs:label "Show"', "show P14 two")
    kb.load('other rdfs:label "Bremmer, A."', "other a E21", "show P14 other")

    page = text_of(client.get(address))

    assert "Bremmer Person · acquired title through Sale" in page and "Bremmer Person · performed Show" in page
    assert "Bremmer, A. Person ·" not in page


def test_events_in_a_table_have_their_dates(kb, client):
    kb.turtle("""
        :first rdfs:label "Tour" ; crm:P16_used_specific_object :vase ; crm:P4_has_time-span [ rdfs:label "1966" ] .
        :second rdfs:label "Tour" ; crm:P16_used_specific_object :vase ; crm:P4_has_time-span [ rdfs:label "1976" ] .
    """)

    page = text_of(client.get(entity_page("vase", property=term("P16"), backwards=1)))

    assert "Tour 1966 stated" in page and "Tour 1976 stated" in page


def test_a_rule_is_drawn_with_the_classes_that_it_concerns(kb, client):
    page = client.get("/rules/").text

    assert page.index('aria-label="A (Activity)"') < page.index('aria-label="X (Actor)"')
