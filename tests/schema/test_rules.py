import pytest

from provenance_app.actions.verify import verify
from provenance_app.vocabulary.refusal import Refusal
from tests.knowledge import op
from tests.pages import fact_page, press, text_of
from tests.shorthand import term

TECHNIQUE_UP = {"op": "add_rule", "rule": "technique-up", "carried": term("P32"), "along": term("P9i")}


def test_a_ready_rule_is_previewed_committed_and_reverted(kb, browse, admin):
    kb.load("campaign P9 scan", "campaign P7 Rome")
    client = browse(admin)
    preview = client.get("/rules/switch/?rule=place-down&to=on")
    assert "scan took place at P7 Rome" in text_of(preview) and not kb.holds("scan P7 Rome")
    page = press(client, preview, "Commit")
    assert kb.holds("scan P7 Rome") and "On Gives 1 fact." in text_of(page)
    assert "The parts of an activity took place where it did" in text_of(client.get(fact_page("scan P7 Rome")))
    press(client, client.get("/history/2/revert/"), "Commit")
    assert not kb.holds("scan P7 Rome") and kb.stated() == ["campaign P7 Rome", "campaign P9 scan"]


def test_a_built_in_rule_is_switched_off_and_the_closure_follows(kb, api, admin, run_jobs):
    kb.load("campaign P9 scan", "campaign P14 lab")
    api(admin).post("/api/v1/closure/", {"policy": "rules"})
    run_jobs()
    kb.commit({"op": "switch_rule", "rule": "R1", "on": False})
    run_jobs()
    assert not kb.holds("scan P14 lab") and "R1" not in api(admin).get("/api/v1/closure/").json()["by_rule"]
    assert [rule["on"] for rule in api(admin).get("/api/v1/rules/").json()["results"]] == [
        False,
        True,
        True,
        False,
        False,
    ]
    assert list(verify()) == []


@pytest.mark.parametrize("kept", [True, False])
def test_contraction_keeps_what_an_own_rule_concluded_only_if_asked(kb, kept):
    kb.load("campaign P9 survey", "survey P9 scan", "scan P32 laser")
    kb.commit({**TECHNIQUE_UP, "kept": kept})
    assert kb.holds("campaign P32 laser")
    kb.commit(op("contract", "survey P32 laser"))
    assert (kb.holds("scan P32 laser"), kb.holds("campaign P32 laser")) == (False, kept)


def test_a_rule_from_the_form_feeds_a_built_in_one(kb, browse, admin):
    kb.load("campaign P9 scan", "campaign P14 lab", "lab P107 team")
    client, form = browse(admin), {"name": "Members too", "carried": "^" + term("P14"), "along": term("P107")}
    press(client, client.post("/rules/new/", form), "Commit")
    assert kb.holds("scan P14 team") and "passes from a thing along" in text_of(client.get("/rules/"))
    assert "cannot name a rule" in text_of(client.post("/rules/new/", form))
    press(client, client.get("/rules/switch/?rule=members-too&to=gone"), "Commit")
    assert len(kb.stated()) == 3


@pytest.mark.parametrize("wrong", [{"carried": term("P46")}, {"along": term("a")}, {"rule": "R1"}, {"rule": "a b"}])
def test_impossible_rules_are_refused(kb, wrong):
    with pytest.raises(Refusal):
        kb.commit(TECHNIQUE_UP | wrong)


@pytest.mark.parametrize(
    "operation",
    [
        TECHNIQUE_UP,
        op("add", "Scan rdfs:subClassOf E7"),
        op("add", "scan P14 lab", force=True),
        {"op": "delete_entity", "entity": term("scannedBy")},
        {"op": "revert", "revision": 2},
    ],
)
def test_only_admins_change_schema_and_rules(kb, api, reviewer, admin, operation):
    kb.load("scannedBy rdfs:subPropertyOf P14")
    kb.commit({"op": "switch_rule", "rule": "R3", "on": False})
    body = {"title": "Mine", "operations": [operation]}
    assert api(reviewer).post("/api/v1/changes/", body).status_code == 403
    assert api(admin).post("/api/v1/changes/", body).status_code == 201
