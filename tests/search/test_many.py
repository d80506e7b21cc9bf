import pytest

from provenance_app.actions.preview import preview
from provenance_app.models.duplicates import likely_groups
from provenance_app.vocabulary.refusal import Refusal
from tests.knowledge import op
from tests.pages import entity_page, fact_page, press, text_of
from tests.shorthand import term


def merge(entity, into):
    return {"op": "merge", "entity": term(entity), "into": term(into)}


@pytest.mark.parametrize(
    ("form", "stated"),
    [
        ({"do": "contract"}, ["print P14 lab"]),
        ({"do": "disassociate"}, []),
        ({"do": "replace", "value": term("studio")}, ["model P14 studio", "print P14 lab", "scan P14 studio"]),
        ({"do": "add", "value": term("studio")}, ["campaign P14 lab", "model P14 studio", "scan P14 studio"]),
    ],
)
def test_one_change_for_the_selected_rows(kb, client, form, stated):
    kb.load("campaign P9 scan", "campaign P9 model", "campaign P9 print", "campaign P14 lab", "studio a E74")
    selected = {"selected": [term("scan"), term("model")]}
    assert "carried out by lab 2" in text_of(client.post("/bulk/", selected))
    given = {"old": f"{term('P14')} {term('lab')}", "property": term("P14"), "preview": ""}
    press(client, client.post("/bulk/", selected | given | form), "Commit")
    assert [text for text in kb.stated() if "P14" in text] == stated and kb.base.revision == 2


def test_all_the_rows_of_a_hierarchy(kb, client):
    kb.load("campaign P9 scan", "scan P9 calibration", "other P9 step")
    assert "Change 3 entities" in text_of(
        press(client, client.get(entity_page("campaign", "/entity/parts/")), "Change all 3…")
    )


def test_a_merger_infers_redirects_and_is_reverted(kb, client):
    kb.load("survey P14 lab", "campaign P9 scan", "survey owl:sameAs campaign", "survey a E7", "campaign a E7")
    press(client, client.post(fact_page("survey P14 lab", "/fact/cite/"), {"citation": "Diary"}), "Commit")
    before = kb.stated()
    page = client.get(entity_page("survey", "/entity/merge/", into=term("campaign")))
    assert "scan carried out by P14 lab" in text_of(page)
    press(client, page, "Commit")
    assert [text for text in kb.stated() if "Diary" not in text] == [
        "campaign P14 lab",
        "campaign P9 scan",
        "campaign a E7",
    ]
    assert "Diary" in text_of(client.get(fact_page("campaign P14 lab")))
    assert client.get(entity_page("survey"))["Location"].endswith(term("campaign"))
    kb.commit({"op": "revert", "revision": 3})
    assert kb.stated() == before and client.get(entity_page("survey")).status_code == 200


def test_a_new_version_of_a_source_does_not_undo_a_merger(kb):
    kb.turtle(":scan crm:P14_carried_out_by :lab . :print crm:P14_carried_out_by :laboratory .")
    kb.commit(merge("laboratory", "lab"))
    kb.turtle(":scan crm:P14_carried_out_by :lab, :studio . :print crm:P14_carried_out_by :laboratory .", replace=True)
    assert kb.stated() == ["print P14 lab", "scan P14 lab", "scan P14 studio"]


@pytest.mark.parametrize("into", ["P14", "http://erlangen-crm.org/current/P14_carried_out_by"])
def test_a_term_merged_into_a_built_in_one_hands_over_its_uses_and_not_its_definition(kb, into):
    kb.load("doneBy a rdf:Property", "doneBy rdfs:subPropertyOf P11", 'doneBy rdfs:label "done by"', "scan doneBy lab")
    kb.load("scannedBy rdfs:subPropertyOf doneBy")
    kb.commit(merge("doneBy", into))
    assert len(kb.stated()) == 2 and kb.holds("scan P14 lab") and kb.holds("scannedBy rdfs:subPropertyOf P14")


@pytest.mark.parametrize(
    ("going", "code", "words"),
    [
        (merge("laboratory", "lab"), "merged", "merged into “Lab”"),
        ({"op": "delete_entity", "entity": term("laboratory")}, "deleted", "“Laboratory”, which was deleted"),
    ],
)
def test_using_the_address_of_what_went_is_warned_of(kb, going, code, words):
    kb.load('laboratory rdfs:label "Laboratory"', 'lab rdfs:label "Lab"', "scan P14 studio")
    kb.commit(going)
    kb.commit(op("unstate", "scan P14 studio"))
    again = op("add", "print P14 laboratory")

    (warning,) = preview(kb.base, [again, op("add", "print P14 studio")]).warnings

    assert (warning.code, warning.revision) == (code, 2) and words in warning.message
    assert not preview(kb.base, [{"op": "revert", "revision": 2}, again]).warnings


@pytest.mark.parametrize(("into", "cause"), [("altar", "itself"), ("nobody", "No statement"), ("panel", "cycle")])
def test_impossible_mergers(kb, into, cause):
    kb.load("altar P46 wing", "wing P46 panel")
    with pytest.raises(Refusal, match=cause):
        kb.commit(merge("altar", into))


def test_duplicates_are_suggested_by_name_and_class(kb, client):
    named = {"v1": ("Gogh, Vincent van", "E39"), "v2": ("Vincent van Gogh", "E21"), "v3": ("Vincent van Gogh", "E22")}
    kb.load(*(text for one, (name, cls) in named.items() for text in (f'{one} rdfs:label "{name}"', f"{one} a {cls}")))
    assert likely_groups(kb.base) == [[term("v1"), term("v2")]]
    press(client, client.get("/duplicates/", {"into": term("v1")}), "Commit")
    assert likely_groups(kb.base) == [] and kb.holds("v1 a E21")


def test_the_largest_groups_of_duplicates_come_first_and_then_by_name(kb):
    names = {"z": ("Zwolle", 3), "v": ("Veiling Abels", 2), "d": ("Delft", 2)}
    kb.load(*(f'{one}{n} rdfs:label "{name}"' for one, (name, count) in names.items() for n in range(count)))
    assert [group[0] for group in likely_groups(kb.base)] == [term("z0"), term("d0"), term("v0")]
