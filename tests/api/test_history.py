from datetime import UTC, datetime

import pytest

from provenance_app.actions import refuted
from provenance_app.actions.commit import approve
from provenance_app.actions.propose import propose
from provenance_app.actions.review import submit
from provenance_app.models import Refutation, Revision
from provenance_app.models.notation import read_triple, write_triple
from provenance_app.reasoning.statements import every_statement
from provenance_app.vocabulary.refusal import Refusal
from tests.knowledge import op
from tests.shorthand import shorts, term, triple

CAMPAIGN = ["campaign P14 lab", "campaign P9 print", "campaign P9 scan"]


def revert(number):
    return {"op": "revert", "revision": number}


def listed(rows):
    return shorts(map(read_triple, rows))


@pytest.fixture
def get(api, viewer):
    client = api(viewer)

    def answer(path, status=200, **query):
        response = client.get(f"/api/v1/{path}/", query)
        assert response.status_code == status
        return b"".join(response.streaming_content).decode() if response.streaming else response.json()

    return answer


@pytest.fixture
def warned(api, viewer):
    """The revisions that a preview's warnings of one code link to."""

    def revisions(code, *operations):
        warnings = api(viewer).post("/api/v1/previews/", {"operations": operations}).json()["warnings"]
        return [warning.get("revision") for warning in warnings if warning["code"] == code]

    return revisions


@pytest.fixture
def contracted(kb, curator, reviewer):
    """An import, a reviewed contraction, and something unrelated."""
    kb.load(*CAMPAIGN)
    change, effects = propose(curator, kb.base, "Not the lab", "The log", [op("contract", "scan P14 lab")])
    submit(curator, change)
    approve(reviewer, change, effects.fingerprint)
    kb.commit(op("add", "sale P14 dealer"))


def test_filters(contracted, get):
    def numbers(**query):
        return [revision["number"] for revision in get("revisions", **query)["results"]]

    Revision.objects.filter(number=1).update(committed_at=datetime(2001, 2, 3, 12, tzinfo=UTC))
    assert numbers() == [3, 2, 1]
    assert numbers(person="curator") == numbers(person="reviewer") == [2]
    assert numbers(entity=term("lab")) == numbers(source="test") == [2, 1]
    assert numbers(since="2001-02-03", until="2001-02-03") == [1]
    assert numbers(since="2001-02-05", source="test", entity=term("lab")) == [2]
    assert numbers(person="nobody") == numbers(source="none such") == numbers(entity=term("nothing")) == []
    assert "since" in get("revisions", 400, since="yesterday")


def test_a_revision_has_its_people_reason_and_effects(contracted, get):
    one = get("revisions/2")
    assert (one["author"], one["approver"], one["reason"]) == ("curator", "reviewer", "The log")
    assert listed(one["effects"]["added"]) == ["print P14 lab"]
    get("revisions/4", 404)


def test_an_import_has_effects_too(contracted, get):
    one = get("revisions/1")
    assert listed(one["effects"]["added"]) == CAMPAIGN
    assert get(f"changes/{one['change']}")["effects"] == one["effects"]


def test_reading_as_of_a_revision(contracted, get):
    query = {"subject": term("scan"), "predicate": term("P14")}
    assert [get("facts", **query, revision=number)["count"] for number in range(4)] == [0, 1, 0, 0]
    assert [len(get("export", format="nt", revision=number).splitlines()) for number in range(4)] == [0, 3, 3, 4]
    assert "latest is 3" in get("facts", 404, **query, revision=4)["detail"]
    get("export", 404, revision=4)


def test_difference(contracted, get):
    forth, back = get("difference", **{"from": 1, "to": 3}), get("difference", **{"from": 3, "to": 1})
    assert listed(forth["added"]) == listed(back["removed"]) == ["print P14 lab", "sale P14 dealer"]
    assert "scan P14 lab" in listed(forth["lost"]) and forth["lost"] == back["gained"]
    assert not any(get("difference", **{"from": 2, "to": 2})["counts"].values())
    get("difference", 404, **{"from": 1, "to": 4})


def test_who_stated_it_and_what_it_was_kept_from(kb, contracted, get, api, settings):
    def origin(text, **query):
        (one,) = get("explanations", **write_triple(triple(text)), **query)["statements"]
        return one["revision"], one["author"], one["kept_from"]

    assert origin("print P14 lab") == (2, "curator", write_triple(triple("scan P14 lab")))
    kb.commit(revert(2))
    assert origin("campaign P14 lab") == (4, "(operator)", None)
    assert origin("campaign P14 lab", revision=1) == (1, "(operator)", None)
    settings.PUBLIC_READ = True
    assert api().get("/api/v1/explanations/", write_triple(triple("campaign P14 lab"))).json()["statements"] == []


def test_revert_gives_back_statements_and_sources(kb, api, reviewer):
    kb.load(*CAMPAIGN)
    kb.load("lab P14i campaign", "campaign P14 lab", source="other")
    before, client = set(every_statement(kb.base.facts.statements)), api(reviewer)
    kb.commit(op("contract", "scan P14 lab"))
    made = client.post("/api/v1/revisions/3/revert/", {"reason": "A slip"})
    draft = made.json()
    assert (made.status_code, draft["state"], draft["reason"]) == (201, "draft", "A slip")
    assert draft["effects"]["warnings"] == []
    client.post(f"/api/v1/changes/{draft['id']}/commit/", {"fingerprint": draft["effects"]["fingerprint"]})
    assert set(every_statement(kb.base.facts.statements)) == before
    with pytest.raises(Refusal, match="nothing"):
        kb.commit(revert(3))
    with pytest.raises(Refusal, match="no revision 9"):
        kb.commit(revert(9))


def test_a_revert_warns_of_what_was_built_on_it(kb, warned):
    kb.load("scan P9 step")
    for text in ("campaign P9 scan", "sale P14 dealer", "campaign P14 lab", "step P16 scanner"):
        kb.commit(op("add", text))
    assert sorted(warned("built-on", revert(2))) == [4, 5]
    assert warned("built-on", revert(3)) == []


def test_a_revert_that_brings_back_a_cycle_warns(kb, warned):
    kb.load("one P9 two", "two P9 one")
    kb.commit(op("unstate", "two P9 one"))
    assert warned("part-cycle", revert(2))
    kb.commit(revert(2))
    assert kb.holds("two P9 one")


def test_restore_brings_back_one_entity_with_its_names(kb, warned):
    kb.load(*CAMPAIGN, "scan P1 name", 'name P190 "Scan"')
    before = kb.stated()
    kb.commit(*({"op": "delete_entity", "entity": term(name)} for name in ("scan", "print")))
    restore = {"op": "restore", "entity": term("scan"), "revision": 2}
    assert warned("refuted", restore) == []
    kb.commit(restore)
    assert kb.stated() == [text for text in before if "print" not in text]


def test_one_of_many_reverted_parts_is_restored(kb):
    kb.commit(*(op("add", f"campaign P9 part{number}") for number in range(150)))
    kb.commit(revert(1))
    kb.commit({"op": "restore", "entity": term("part7"), "revision": 2})
    assert kb.stated() == ["campaign P9 part7"]


@pytest.mark.parametrize("looked_up", [1, 500])
def test_refuted_facts_are_remembered_until_brought_back(kb, contracted, warned, monkeypatch, looked_up):
    monkeypatch.setattr(refuted, "_LOOKED_UP", looked_up)
    assert warned("refuted", op("add", "lab P14i scan")) == [2]
    assert warned("refuted", op("add", "sale P9 scan"), op("add", "sale P22 lab")) == [2]
    assert warned("refuted", op("add", "scan P14 dealer")) == warned("refuted", revert(2)) == []
    kb.commit(op("add", "campaign P14 lab"))
    assert not Refutation.objects.exists()
    kb.commit(revert(4))
    assert warned("refuted", op("add", "scan P14 lab")) == []


def test_a_fact_that_is_already_back_is_not_warned_of(kb, contracted, warned, monkeypatch):
    monkeypatch.setattr(refuted, "_LOOKED_UP", 1)
    kb.load("campaign P14 lab", source="other")
    assert warned("refuted", op("add", "auction P14 dealer")) == []


def test_importing_again_after_a_revert(kb):
    first, second = ":scan crm:P14_carried_out_by :lab .", ":scan crm:P14_carried_out_by :studio ."
    kb.turtle(first)
    kb.commit(revert(1))
    assert kb.stated() == []
    assert kb.turtle(first).revision.number == 3
    kb.turtle(second, replace=True)
    kb.commit(revert(4))
    assert kb.turtle(first).report["unchanged"] == ["data.ttl"]
    with pytest.raises(Refusal, match="other content"):
        kb.turtle(second)
    kb.commit(revert(5))
    assert kb.turtle(second).report["unchanged"] == ["data.ttl"]
    assert kb.stated() == ["scan P14 studio"]
