import json
from pathlib import Path

import pytest

from provenance_app.models import Change
from provenance_app.models.notation import read_triple
from tests.knowledge import op
from tests.shorthand import shorts, term

CASES = json.loads((Path(__file__).parents[1] / "reasoning" / "operations.json").read_text())
LISTED = {term(code) for code in ("P9", "P11", "P12", "P14", "P16", "P22", "P46", "P128")}


def draft(client, *operations):
    response = client.post("/api/v1/changes/", {"title": "A change", "operations": operations})
    assert response.status_code == 201, response.json()
    return response.json()


def commit(client, change):
    return client.post(f"/api/v1/changes/{change['id']}/commit/", {"fingerprint": change["effects"]["fingerprint"]})


@pytest.mark.parametrize("mode", ["disassociate", "contract"])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_worked_removal(kb, api, reviewer, case, mode):
    kb.load(*case["statements"])
    client, target, before = api(reviewer), case["remove"], set(kb.stated())
    operation = op(mode, target) if " " in target else {"op": "delete_entity", "entity": term(target), "mode": mode}

    effects = client.post("/api/v1/previews/", {"operations": [operation]}).json()
    shown = {side: shorts(map(read_triple, effects[side])) for side in ("removed", "added")}
    lost = shorts(read_triple(fact) for fact in effects["lost"] if fact["predicate"] in LISTED)
    assert shown | {"lost": lost} == case[mode]
    assert set(kb.stated()) == before

    done = commit(client, draft(client, operation))
    if shown["removed"]:
        assert (done.json()["state"], done.json()["revision"], done.json()["effects"]) == ("committed", 2, effects)
    assert set(kb.stated()) == before.difference(shown["removed"]).union(shown["added"])


def test_only_a_commit_that_alters_the_effects_makes_a_fingerprint_stale(kb, api, reviewer):
    kb.load("campaign P9 scan", "campaign P14 lab")
    client = api(reviewer)
    change = draft(client, op("contract", "scan P14 lab"))
    kb.load("campaign P9 survey")
    assert commit(client, change).status_code == 409

    change = client.get(f"/api/v1/changes/{change['id']}/").json()
    kb.load("dig P14 team")
    assert commit(client, change).status_code == 200
    assert commit(client, change).status_code == 409
    assert kb.holds("survey P14 lab")


def test_who_may_propose_edit_and_commit(api, viewer, curator, colleague, reviewer, settings):
    assert api(viewer).post("/api/v1/changes/", {"title": "No"}).status_code == 403
    change = draft(api(curator), op("add", "scan P14 lab"))
    address = f"/api/v1/changes/{change['id']}/"
    assert commit(api(curator), change).status_code == commit(api(reviewer), change).status_code == 403
    assert api(colleague).patch(address, {"title": "Mine"}).status_code == 403
    edited = api(curator).patch(address, {"title": "Better", "operations": []}).json()
    assert (edited["title"], edited["effects"]["added"]) == ("Better", [])
    assert api(viewer).get("/api/v1/changes/").json()["results"][0]["revision"] is None

    settings.REVIEW_REQUIRED = True
    assert commit(api(reviewer), draft(api(reviewer), op("add", "scan P14 lab"))).status_code == 403


def test_a_committed_change_is_fixed_and_its_lists_take_a_limit(api, reviewer):
    client = api(reviewer)
    assert commit(client, draft(client)).status_code == 400
    change = draft(client, op("add", "scan P14 lab"))
    commit(client, change)
    address = f"/api/v1/changes/{change['id']}/"
    effects = client.get(address, {"limit": 1}).json()["effects"]
    assert len(effects["gained"]) == 1 < effects["counts"]["gained"]
    assert client.patch(address, {"title": "Late"}).status_code == 409


def test_an_import_is_a_change_too(kb, api, viewer):
    revision = kb.load("scan P14 lab").revision
    response = api(viewer).get(f"/api/v1/changes/{revision.change_id}/")
    assert (response.status_code, response.json()["revision"]) == (200, 1)


def test_bad_bodies_are_refused(api, reviewer):
    client, good = api(reviewer), op("add", "scan P14 lab")
    values = [None, 1, [], {}, "no iri", {"@value": 1}, {"@value": "a", "@language": "?"}, {"@value": "", "@type": "x"}]
    operations = [
        *(None, [], {}, {"op": []}, {"op": "add"}, good | {"force": "yes"}, good | {"extra": 1}),
        {"op": "delete_entity", "entity": term("scan"), "mode": []},
        *(good | {"statement": good["statement"] | {"object": value}} for value in values),
    ]
    bodies = [None, [], "text", {"title": "t", "operations": {}}]
    bodies += [{"title": "t", "operations": [operation]} for operation in operations]
    for text in [*map(json.dumps, bodies), "", "{", "[" * 100_000, '{"title": "\\ud800"}', '{"a": NaN}', b"\xff"]:
        for route in ("previews", "changes"):
            response = client.post(f"/api/v1/{route}/", text, content_type="application/json")
            assert response.status_code == 400 and response.json(), text
    assert client.post("/api/v1/changes/", "a=b", content_type="text/plain").status_code == 415
    assert client.post("/api/v1/changes/", {"title": "x" * 11 * 2**20}).status_code == 413
    assert client.get(f"/api/v1/changes/{10**30}/").status_code == 404
    assert not Change.objects.exists()
