import pytest
from django.utils import translation

from provenance_app.models import Entity, PhysicalThing
from provenance_app.models.duplicates import likely_for, likely_groups
from provenance_app.models.finding import find
from provenance_app.models.names import address_name
from tests.knowledge import op
from tests.shorthand import term


def test_everything_has_a_name_in_any_language_and_sorts_without_accents(kb):
    kb.load(
        *(f"{thing} a E22" for thing in "wxyz"),
        *('w rdfs:label "Écuelle"@fr', 'x rdfs:label "Flask"@en-GB', 'x rdfs:label "Flasche"@de'),
        *('y rdfs:label "Dish"', "z P1 name", 'name P190 "Goblet"'),
    )
    assert [thing.label for thing in PhysicalThing.objects] == ["Dish", "Écuelle", "Flask", "Goblet"]

    bottle = op("add", 'x rdfs:label "Bottle"@en-gb')["statement"]
    kb.commit(op("replace", 'x rdfs:label "Flask"@en-gb', **{"with": bottle}))
    assert kb.base.names(term("x")) == "Bottle"
    with translation.override("de"):
        assert kb.base.names(term("x")) == "Flasche"


def test_names_are_composed_where_none_is_given(kb):
    kb.turtle("""
        :pears rdfs:label "Still life" ; crm:P46_is_composed_of [ a crm:E22_Human-Made_Object ; crm:P2_has_type :t ] .
        :t rdfs:label "support" .
        :purchase a crm:E8_Acquisition, crm:E10_Transfer_of_Custody ; crm:P24_transferred_title_of :pears ;
            crm:P4_has_time-span [ crm:P82_at_some_time_within "1902"^^xsd:gYear ] ; crm:P14_carried_out_by [] .
    """)
    labels = {entity.label for entity in Entity.objects}
    assert labels >= {"Acquisition, 1902, of Still life", "Support of Still life", "Unnamed actor", "1902"}
    assert Entity.objects.search("acquisition 1902").first().iri == term("purchase")


def test_an_item_is_named_after_its_work(kb):
    kb.turtle("""
        @prefix lrm: <http://iflastandards.info/ns/lrm/lrmoo/> .
        :w crm:P102_has_title [ crm:P190_has_symbolic_content "Carta nautica"@it ] ; lrm:R3_is_realised_in :e .
        :m lrm:R4_embodies :e ; lrm:R7i_is_exemplified_by :i .
        :i a lrm:F5_Item ; crm:P1_is_identified_by [ a crm:E42_Identifier ; crm:P190_has_symbolic_content "1" ] .
    """)
    assert kb.base.names(term("i")) == "Carta nautica (item 1)"


@pytest.mark.parametrize(
    ("more", "name"),
    [
        ("a crm:E22_Human-Made_Object ; crm:P2_has_type :unnamed, :coin", "Coin 1856.7"),
        ("a crm:E22_Human-Made_Object ; crm:P2_has_type :unnamed", "Human-Made Object 1856.7"),
        ('bmo:PX_object_type :t ; bmo:PX_display_wrap "Ware :: buff ::", "Object type :: bowl ::"', "Bowl 1856.7"),
        ('crm:P2_has_type :coin, [ rdfs:label "pendant" ]', "Coin, pendant 1856.7"),
        ('bmo:PX_object_type :coin ; bmo:PX_display_wrap "Object type :: bowl ::"', "Coin 1856.7"),
        ('crm:P2_has_type :coin ; crm:P102_has_title [ rdfs:label "As of Claudius" ]', "As of Claudius"),
        ('crm:P2_has_type :coin ; rdfs:label "As"', "As"),
        ('crm:P3_has_note "Nothing says what it is"', "1856.7"),
    ],
)
def test_a_mere_identifier_is_shown_with_what_the_thing_is(kb, more, name):
    kb.turtle(f"""
        @prefix bmo: <http://collection.britishmuseum.org/id/ontology/> .
        :x crm:P48_has_preferred_identifier [ rdfs:label "1856.7" ] ; {more} . :coin rdfs:label "coin" .
        :sale a crm:E8_Acquisition ; crm:P24_transferred_title_of :y . :y crm:P2_has_type :coin ;
            crm:P1_is_identified_by [ a crm:E42_Identifier ; rdfs:label "9" ] .
    """)
    assert (kb.base.names(term("x")), kb.base.names(term("sale"))) == (name, "Acquisition of Coin 9")


def test_what_has_only_an_identifier_is_found_by_it_and_by_the_name_shown(kb):
    for thing in "xy":
        kb.load(f"{thing} a E22", f"{thing} P48 {thing}id", f'{thing}id P190 "1856.7"')
    kb.load("x P2 coin", 'coin rdfs:label "coin"')
    assert find(kb.base, "Coin 1856.7") == [term("x")]
    assert find(kb.base, "1856.7") == [term("x"), term("y")]
    assert likely_groups(kb.base) == [[term("x"), term("y")]] and likely_for(kb.base, term("x")) == [term("y")]


def test_naming_ends_on_data_that_refers_to_itself(kb):
    kb.load("x P1 x", "x P4 x", "x P9 x", "x P2 x", "x P82 x", "x a x", "y a y", 'y P90 "1"', "y P91 y", "z a z")
    assert all(entity.label for entity in Entity.objects)


@pytest.mark.parametrize(
    ("iri", "name"),
    [
        ("http://vocab.getty.edu/aat/300055863", "AAT 300055863"),
        ("https://example.org/id/thesauri/x12126", "thesauri x12126"),
        ("https://example.org/4/itm/1/ob00/1", "itm 1 ob00 1"),
        ("https://example.org/id/the-british-museum", "the british museum"),
        ("https://example.org/a1", "a1"),
        ("https://example.org/", "example.org"),
        ("urn:", "urn:"),
    ],
)
def test_an_address_is_read_back_to_its_last_word(iri, name):
    assert address_name(iri) == name
