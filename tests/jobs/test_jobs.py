import pytest
from django.utils import timezone

from provenance_app import broker, tasks
from provenance_app.actions import closing, closure, jobs, preview, running
from provenance_app.models import Change, Closure, ClosurePart, Job
from provenance_app.models.jobs import SILENCE
from provenance_app.models.notation import read_triple
from provenance_app.reasoning.policies import Policy
from tests.knowledge import op
from tests.pages import buttons, fact_page, press, text_of

pytestmark = pytest.mark.usefixtures("assemblies")


@pytest.fixture
def job(admin, assemblies):
    return closure.choose(admin, Policy.ALL)


def state(job):
    job.refresh_from_db()
    return job.state


def fall_silent(job):
    Job.objects.filter(pk=job.pk).update(state="running", heartbeat=timezone.now() - 2 * SILENCE)


def test_cancel_and_retry_while_parts_are_under_way(api, admin, reviewer, job, run_jobs, in_small_parts):
    in_small_parts()
    running.run(job.pk, tasks.HANDLERS)
    running.run(job.parts.first().pk, tasks.HANDLERS)
    url, client = f"/api/v1/jobs/{job.pk}/", api(admin)
    assert 0.3 < client.get(url).json()["progress"] < 1
    assert api(reviewer).post(url + "cancel/").status_code == 403
    assert client.post(url + "retry/").status_code == 409

    assert client.post(url + "cancel/").json()["state"] == "cancelled"
    assert client.post(url + "cancel/").status_code == 409
    run_jobs()
    assert not Closure.objects.exists()

    assert client.post(url + "retry/").json()["state"] == "queued"
    run_jobs()
    assert client.get(url).json()["result"]["facts"] == Closure.objects.get().facts
    assert client.get("/api/v1/jobs/").json()["count"] == 1


def test_a_crash_is_shown_and_retried_in_the_pages(client, admin, job, run_jobs):
    running.run(job.pk, {job.kind: lambda run: 1 / 0})
    client.force_login(admin)
    assert "crashed with ZeroDivisionError" in text_of(client.get("/jobs/"))
    page = press(client, client.get(job.get_absolute_url()), "Retry")
    assert "Queued" in text_of(page) and "No worker is running" in text_of(page)
    press(client, press(client, page, "Cancel the job"), "Retry")
    run_jobs()
    assert (state(job), job.error) == ("done", "")


def test_a_superseded_run_writes_nothing(job, monkeypatch):
    close = closing.close

    def slowly(*arguments):
        fall_silent(job)
        jobs.sweep("another")
        monkeypatch.setattr(closing, "close", close)
        running.run(job.pk, tasks.HANDLERS)
        return close(*arguments)

    monkeypatch.setattr(closing, "close", slowly)
    running.run(job.pk, tasks.HANDLERS)
    running.run(job.pk, tasks.HANDLERS)  # A message delivered twice.

    assert (state(job), job.attempt, job.progress) == ("done", 2, 1)
    assert ClosurePart.objects.get().build == Closure.objects.get().build


def test_sweep_requeues_a_silent_job_until_it_has_died_too_often(job, monkeypatch):
    sent = []
    monkeypatch.setattr(broker.app, "send_task", lambda name, arguments: sent.extend(arguments))
    Job.objects.update(state="running")
    jobs.sweep("worker")
    assert (state(job), sent) == ("running", [])
    for expected in ["queued"] * 3 + ["failed"]:
        fall_silent(job)
        jobs.sweep("worker")
        assert state(job) == expected
    assert sent == [job.pk] * 3


def test_a_job_is_kept_while_the_queue_is_down(admin, monkeypatch):
    def refuse(name, arguments):
        raise ConnectionRefusedError

    monkeypatch.setattr(broker.app, "send_task", refuse)
    assert state(closure.choose(admin, Policy.ALL)) == "queued"


@pytest.mark.parametrize(
    "operation", [op("disassociate", "piece0 P14 nasa"), op("contract", "piece0 P14 nasa"), op("add", "whole0 P14 jpl")]
)
def test_a_large_preview_is_a_job_with_the_same_effects(kb, api, curator, reviewer, run_jobs, monkeypatch, operation):
    client, body = api(curator), {"operations": [operation]}
    direct = client.post("/api/v1/previews/", body).json()
    monkeypatch.setattr(preview, "MOST_IN_A_REQUEST", 1)

    started = client.post("/api/v1/previews/", body)
    assert started.status_code == 202
    draft = client.post("/api/v1/changes/", {"title": "Large", "reason": "", **body})
    assert (draft.status_code, Job.objects.count()) == (201, 1)
    run_jobs()

    url = f"/api/v1/changes/{draft.json()['id']}/"
    assert client.get(started["Location"]).json()["result"] == direct
    for effects in client.post("/api/v1/previews/", body).json(), client.get(url).json()["effects"]:
        in_order = {name: sorted(effects[name], key=read_triple) for name in ("lost", "gained")}
        assert effects | in_order == direct
    assert client.post(url + "submit/").status_code == 200
    approved = api(reviewer).post(url + "approve/", {"fingerprint": direct["fingerprint"]})
    assert approved.json()["state"] == "committed"
    assert kb.holds("piece0 P14 jpl") if operation["op"] == "add" else not kb.holds("piece0 P14 nasa")


def test_a_large_preview_is_reviewed_in_the_pages(kb, client, curator, reviewer, run_jobs, monkeypatch):
    def once_worked_out(url):
        for _job in range(3):
            page = client.get(url)
            if not Job.objects.filter(state="queued").exists():
                return page
            assert b"<progress" in page.content
            run_jobs()
        raise AssertionError("The page keeps starting jobs")

    monkeypatch.setattr(preview, "MOST_IN_A_REQUEST", 1)
    client.force_login(curator)
    removal = fact_page("piece0 P14 nasa", "/fact/remove/")
    assert client.get(removal).status_code == 202
    press(client, once_worked_out(removal), "Send for review")
    change = Change.objects.get(state="submitted")

    kb.load("other P14 jpl", source="unrelated")
    client.force_login(reviewer)
    assert "Approve and commit" not in buttons(client.get(change.get_absolute_url()))
    page = press(client, once_worked_out(change.get_absolute_url()), "Approve and commit")

    assert page.status_code == 200 and not kb.holds("piece0 P14 nasa")
