import json
import random
import shutil
import threading

import pytest

from provenance_app.actions import query
from provenance_app.models import Closure
from provenance_app.store.sparql import contents
from provenance_app.store.sparql.question import ROWS, Question
from provenance_app.vocabulary.refusal import Unavailable
from tests.knowledge import op
from tests.shorthand import triple

EVERYTHING = "SELECT ?s ?p ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } UNION { GRAPH ?g {} } }"


@pytest.fixture
def held(admin, run_jobs, monkeypatch):
    ready = query.ready

    def computed(user, policy, base, seconds):
        try:
            return ready(user, policy, base, 0)
        except Unavailable:
            run_jobs()
            return ready(user, policy, base, 0)

    def held(infer):
        with query.ask(admin, Question(EVERYTHING, ROWS), infer) as answer:
            return sorted(tuple(term or "" for term in json.loads(line)) for line in list(answer)[1:])

    monkeypatch.setattr(query, "ready", computed)
    return held


def test_each_statement_and_fact_is_there_once_in_both_directions(kb, held, settings):
    kb.load("scan P9i campaign", "campaign P14 lab")
    kb.load("campaign P14 lab", source="other")
    found = {infer: held(infer) for infer in query.INFER}
    for text, where in {
        "scan P9i campaign": "true false rules rdfs",
        "campaign P14 lab": "true false rules rdfs",
        "campaign P9 scan": "true rules rdfs",
        "lab P14i scan": "true rules",
        "campaign P11 lab": "true rdfs",
        "lab P11i scan": "true",
    }.items():
        assert [infer for infer in found for row in found[infer] if row == (*triple(text), "")] == where.split()
    Closure.objects.all().delete()
    held("false")
    assert [store.parent.name for store in settings.DATA_DIR.glob("sparql/*/r*")] == ["none"]


@pytest.mark.parametrize("infer", ["false", "true"])
def test_an_updated_store_equals_a_fresh_one(kb, held, settings, monkeypatch, infer):
    pool = ["a1 P9 b", "b P9i a1", "b P9 c", "a1 P9 c", "a1 P14 lab", "lab P14i c", "c a E7", "c P11 lab"]
    chance, updates, update = random.Random(1), [], contents.update
    monkeypatch.setattr(contents, "update", lambda *args, **more: updates.append(update(*args, **more)))
    held(infer)
    for step in range(6):
        path = kb.folder / "part.nt"
        chosen = chance.sample(pool, 4)
        path.write_text("".join("<{}> <{}> <{}> .\n".format(*triple(text)) for text in chosen))
        kb.files(path, source=f"s{step % 2}", replace=True)
        if step in (3, 4):  # A source comes and goes.
            kb.commit(op("add" if step == 3 else "unstate", "c P9 d"))
        updated = held(infer)
        assert len(list(settings.DATA_DIR.glob("sparql/*/r*"))) == 1
        shutil.rmtree(settings.DATA_DIR / "sparql")
        assert updated == held(infer)
    assert updates


def test_a_value_stays_while_another_spelling_of_it_does(kb, held):
    kb.turtle(":a :size 12.5, 12.50 .")
    before = held("false")
    kb.turtle(":a :size 12.5 .", replace=True)
    assert held("false") == before


def test_a_damaged_store_is_rebuilt(kb, held, settings):
    kb.load("campaign P9 scan")
    before = held("false")
    next(settings.DATA_DIR.glob("sparql/none/r*/store/*.sst")).write_bytes(b"")
    assert held("false") == before


def test_a_long_build_goes_on_while_requests_are_turned_away(kb, held, monkeypatch):
    kb.load("campaign P9 scan")
    go, fill = threading.Event(), contents.fill
    with monkeypatch.context() as patch:
        patch.setattr(contents, "fill", lambda *args: go.wait(60) and fill(*args))
        patch.setattr(query, "WAIT_SECONDS", 0)
        with pytest.raises(Unavailable):
            held("false")
        go.set()
    assert held("false")


def test_a_missing_closure_is_started_and_waited_for(kb, api, viewer, run_jobs, monkeypatch):
    kb.load("campaign P9 scan")
    client = api(viewer)
    client.force_login(viewer)
    with monkeypatch.context() as patch:
        patch.setattr(query, "WAIT_SECONDS", 0)
        for path in ("/sparql", "/query/"):
            response = client.get(path, {"query": "ASK {}"})
            assert response.status_code == 503 and response["Retry-After"]
    run_jobs()
    assert client.get("/sparql", {"query": "ASK {}"}).status_code == 200
