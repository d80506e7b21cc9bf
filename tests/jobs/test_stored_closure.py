import zlib

import pyoxigraph
import pytest
from django.db import connection

from provenance_app import tasks
from provenance_app.actions import closure, running
from provenance_app.actions.export import export
from provenance_app.actions.verify import verify
from provenance_app.models import Closure, ClosurePart, ClosurePatch, Job
from provenance_app.models.jobs import JobFile
from provenance_app.reasoning.closure.parts import built_in_facts, explicit_table
from provenance_app.reasoning.facts import Facts
from provenance_app.reasoning.policies import Policy
from provenance_app.reasoning.statements import every_statement
from provenance_app.store import shelf, snapshots
from provenance_app.vocabulary.refusal import Forbidden, Unavailable
from tests.knowledge import op
from tests.pages import buttons, press, text_of
from tests.shorthand import short, term, triple

URL = "/api/v1/closure/"
pytestmark = pytest.mark.usefixtures("assemblies")


@pytest.fixture
def store(admin, run_jobs):
    def build(policy=Policy.ALL):
        job = closure.choose(admin, policy)
        run_jobs()
        job.refresh_from_db()
        assert job.state == "done", job.error
        return Closure.objects.get(policy=policy)

    return build


def on_demand(kb, policy):
    statements = kb.base.facts.statements
    return sorted(set(Facts(statements, policy=policy)) - built_in_facts(policy) - set(explicit_table(statements)))


@pytest.mark.parametrize("policy", closure.STORED)
def test_each_policy_is_built_on_request_and_dropped(kb, api, admin, reviewer, run_jobs, policy):
    client = api(admin)
    assert api(reviewer).post(URL, {"policy": policy}).status_code == 403
    assert client.post(URL, {"policy": "some"}).status_code == 400
    started = client.post(URL, {"policy": policy})
    assert (started.status_code, started.json()["state"]) == (202, "queued")
    assert client.post(URL, {"policy": policy}).json()["id"] == started.json()["id"]

    run_jobs()

    job, answer, expected = client.get(started["Location"]).json(), client.get(URL).json(), on_demand(kb, policy)
    assert (job["state"], job["progress"], job["result"]["facts"]) == ("done", 1, answer["facts"])
    assert (answer["policy"], answer["revision"], answer["statements"]) == (policy, 1, 24)
    assert answer["facts"] - 24 == sum(answer["by_rule"].values()) == len(expected) > 0
    assert answer["by_property"][term("P14")] == (6 if policy == Policy.RDFS else 18)
    assert sorted(Closure.objects.get().inferred()) == expected

    assert client.post(URL, {"policy": "none"}).json()["state"] == "done"
    assert (client.get(URL).json()["policy"], client.get(URL).json()["facts"]) == ("none", 24)
    assert client.get(URL, {"policy": policy}).status_code == 404
    assert not ClosurePart.objects.exists()


@pytest.mark.parametrize("policy", closure.STORED)
def test_many_parts_equal_one(admin, store, in_small_parts, policy):
    whole = store(policy)
    facts = sorted(whole.inferred())
    closure.drop(admin, policy)
    in_small_parts()

    split = store(policy)

    assert split.part_count > whole.part_count == 1
    assert (sorted(split.inferred()), split.counts) == (facts, whole.counts)
    assert not JobFile.objects.exists()


@pytest.mark.parametrize("is_split", [False, True])
def test_a_commit_is_patched_in_and_a_schema_change_rebuilds(kb, store, run_jobs, in_small_parts, is_split):
    if is_split:
        in_small_parts()
    first = store()
    for operation in op("disassociate", "piece0 P14 nasa"), op("add", "piece1 P9 whole2"):
        kb.commit(operation)
        run_jobs()
    patched = Closure.objects.get()
    assert (patched.build, patched.revision, ClosurePatch.objects.count()) == (first.build, 3, 2)
    assert sorted(patched.inferred()) == on_demand(kb, Policy.ALL)
    assert list(verify()) == []

    kb.load("built rdfs:subPropertyOf P14", "whole3 built jpl", source="schema")
    run_jobs()

    rebuilt = Closure.objects.get()
    assert (rebuilt.built_at, ClosurePatch.objects.count()) == (4, 0)
    assert not ClosurePart.objects.filter(build=first.build).exists()
    assert triple("piece3 P14 jpl") in set(rebuilt.inferred())
    assert list(verify()) == []


def test_a_closure_that_is_behind_is_never_given_as_current(kb, api, viewer, store, run_jobs, monkeypatch):
    monkeypatch.setattr("provenance_app.api.closure._PATIENCE", 0)
    store()
    kb.commit(op("add", "whole0 P14 jpl"))

    with pytest.raises(Unavailable, match="No worker"):
        closure.ready(viewer, Policy.ALL, kb.base, 0)
    behind = api(viewer).get(URL).json()
    assert (behind["revision"], behind["up_to_date"]) == (1, False)
    assert "piece0 P14 jpl" in exported(kb)[1]

    run_jobs()
    assert closure.ready(viewer, Policy.ALL, kb.base, 0).revision == 2


def test_waiting_outlasts_a_job_that_a_later_commit_clears_away(kb, store, run_jobs, monkeypatch):
    store()
    kb.commit(op("add", "whole0 P14 jpl"))

    def meanwhile(seconds):
        Job.objects.filter(kind=closure.UPDATE).delete()
        monkeypatch.setattr(closure.time, "sleep", lambda seconds: run_jobs())

    monkeypatch.setattr(closure.time, "sleep", meanwhile)
    assert closure.ready(None, Policy.ALL, kb.base, 60).revision == 2


def test_an_admins_job_stays_readable_after_later_updates(kb, admin, store, run_jobs):
    store()
    asked = closure.choose(admin, Policy.ALL)
    run_jobs()
    kb.commit(op("add", "whole0 P14 jpl"))
    with pytest.raises(Unavailable):
        closure.ready(admin, Policy.ALL, kb.base, 0)
    assert Job.objects.filter(pk=asked.pk).exists()


def test_choosing_what_a_query_has_started_counts_as_a_choice(kb, api, admin, viewer, store, run_jobs):
    store(Policy.RULES)
    with pytest.raises(Unavailable):
        closure.ready(viewer, Policy.ALL, kb.base, 0)
    closure.choose(admin, Policy.ALL)
    run_jobs()
    assert api(admin).get(URL).json()["policy"] == "all"


def test_only_an_admin_starts_a_huge_closure(kb, reviewer, monkeypatch):
    monkeypatch.setattr(closure, "OPEN_TO_ALL", 5)
    with pytest.raises(Forbidden):
        closure.ready(reviewer, Policy.ALL, kb.base, 0)


def test_a_dropped_closure_stays_dropped(kb, api, admin, store, run_jobs):
    store()
    kb.commit(op("add", "whole0 P14 jpl"))
    update = Job.objects.get(state="queued")
    closure.drop(admin, Policy.ALL)
    assert api(admin).post(f"/api/v1/jobs/{update.pk}/retry/").status_code == 202
    kb.commit(op("add", "whole1 P14 jpl"))
    run_jobs()
    assert not Closure.objects.exists()


def test_what_a_cancelled_build_left_is_tidied(admin, store, in_small_parts):
    kept = store(Policy.RULES)
    in_small_parts()
    job = closure.choose(admin, Policy.ALL)
    running.run(job.pk, tasks.HANDLERS)
    running.run(job.parts.first().pk, tasks.HANDLERS)
    closure.drop(admin, Policy.ALL)

    closure.tidy()

    assert [part.build for part in ClosurePart.objects.all()] == [kept.build]
    assert not JobFile.objects.exists()


def exported(kb, **options):
    """The statements, and the facts of the graph of inferred ones."""
    stated, inferred = [], []
    for quad in pyoxigraph.parse(
        b"".join(export(kb.base, "nq", inferred=True, **options)), pyoxigraph.RdfFormat.N_QUADS
    ):
        side = inferred if "inferred" in str(quad.graph_name) else stated
        side.append(short([one.value for one in quad.triple]))
    return sorted(stated), sorted(inferred)


def test_export_keeps_inferred_facts_apart_with_or_without_a_stored_closure(kb, store):
    kb.load("whole0 P14 jpl", source="other")
    stated, inferred = exported(kb)
    assert stated == kb.stated()
    assert {"piece0 P14 jpl", "part0 P9 piece0", "nasa a E39"} <= set(inferred) - set(stated)
    assert len({*stated, *inferred}) == len(stated) + len(inferred)
    store()
    assert exported(kb) == (stated, inferred)
    alone = exported(kb, source="other")
    assert alone[0] == ["whole0 P14 jpl"] and "jpl a E39" in alone[1] and "piece0 P14 jpl" not in alone[1]


@pytest.mark.parametrize("format", ["nt", "nq", "ttl", "trig", "rdf", "jsonld"])
def test_an_export_with_inferred_facts_imports_again(kb, tmp_path, format):
    facts, path = set(kb.base.facts), tmp_path / f"everything.{format}"
    path.write_bytes(b"".join(export(kb.base, format, inferred=True)))
    kb.files(path)
    assert "piece0 P14 nasa" in kb.stated()
    assert set(kb.base.facts) == facts


@pytest.mark.parametrize("data", [b"not compressed", zlib.compress(b""), zlib.compress(b"<a> <b> <c> <d> .\n")])
def test_verify_finds_a_tampered_chunk(data):
    assert list(verify()) == []
    with connection.cursor() as cursor:
        cursor.execute("UPDATE provenance_app_journalchunk SET data = %s", [data])
    assert "Revision 1 is damaged" in "".join(verify())


def test_verify_finds_a_tampered_snapshot_and_discards_it(kb, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(snapshots, "LONGEST_TAIL", 0)
        patch.setattr(shelf, "shield", lambda text: text.replace(b"jpl", b"esa"))
        kb.commit(op("add", "whole0 P14 jpl"))
    assert "snapshot differed" in "".join(verify())
    assert list(verify()) == []
    assert triple("whole0 P14 jpl") in {one.triple for one in every_statement(kb.base.facts.statements)}


@pytest.mark.parametrize("harm", ["garbage", "empty", "missing", "swapped", "patch", "counts"])
def test_verify_finds_a_tampered_closure(kb, store, run_jobs, harm):
    other, stored = store(Policy.RULES), store()
    kb.commit(op("add", "whole0 P14 jpl"))
    run_jobs()
    part = ClosurePart.objects.filter(build=stored.build)
    {
        "garbage": lambda: part.update(data=b"garbage"),
        "empty": lambda: part.update(data=zlib.compress(b"")),
        "missing": part.delete,
        "swapped": lambda: part.update(data=ClosurePart.objects.get(build=other.build).data),
        "patch": lambda: ClosurePatch.objects.filter(build=stored.build).update(taken=[]),
        "counts": lambda: Closure.objects.filter(pk=stored.pk).update(tallies=other.tallies),
    }[harm]()
    assert list(verify()) == ["The stored all closure differs from a fresh one. Drop it and build it again."]


def test_the_page_measures_a_huge_closure_before_storing_it(client, admin, viewer, run_jobs, monkeypatch):
    monkeypatch.setattr(closure, "OPEN_TO_ALL", 5)
    client.force_login(admin)
    page = client.get("/closure/")
    assert "Measure it first" in text_of(page) and "Store rules" not in buttons(page)
    assert "No worker is running" in text_of(press(client, page, "Measure every policy"))
    run_jobs()
    page = client.get("/closure/?policy=rules")
    assert "Measured at revision 1" in text_of(page) and "By rule, under “rules”" in text_of(page)
    assert not Closure.objects.exists() and not ClosurePart.objects.exists()

    job = press(client, page, "Store rules")
    run_jobs()
    assert f"Facts {Closure.objects.get().facts}" in text_of(client.get(job.request["PATH_INFO"]))
    page = client.get("/closure/")
    assert "Stored, at revision 1" in text_of(page) and b"<svg" in page.content
    assert client.post("/closure/change/", {"policy": "some"}).status_code == 400

    client.force_login(viewer)
    assert "Drop rules" not in buttons(client.get("/closure/"))
    assert press(client, page, "Drop rules").status_code == 403
    client.force_login(admin)
    press(client, page, "Drop rules")
    assert not Closure.objects.exists()
