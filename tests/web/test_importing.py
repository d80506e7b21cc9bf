import json

from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from provenance_app.formats.rdf.json_ld_contexts import LINKED_ART
from provenance_app.models import Change
from tests.knowledge import op
from tests.pages import buttons, links, press, text_of
from tests.shorthand import term

HEAD = "@prefix : <https://example.org/> . @prefix crm: <http://erlangen-crm.org/current/> .\n"
FIRST = (
    ":campaign a crm:E7_Activity ; crm:P9_consists_of :scan ; crm:P14_carried_out_by :lab ; crm:P7_took_plaec_at :x ."
)


def file(text, name="lab.ttl"):
    return SimpleUploadedFile(name, (HEAD + text).encode())


def send(client, run_jobs, *files, **fields):
    address = client.post("/import/", {"file": files, **fields}).url
    run_jobs()
    return client.get(address)


def go_on(client, run_jobs, page, button):
    address = press(client, page, button).request["PATH_INFO"]
    run_jobs()
    return client.get(address)


def commit(client, report):
    change = client.get(next(link for link in links(report) if link.startswith("/changes/")))
    return press(client, change, "Commit without review")


def test_a_report_leads_to_review(kb, browse, curator, client, run_jobs):
    kb.load("campaign http://erlangen-crm.org/current/P9_consists_of scan")
    author = browse(curator)

    report = send(author, run_jobs, file(FIRST))

    assert "Statements read 4 New 3 Already there 1" in text_of(report)
    for expected in ("Erlangen CRM", "Activity E7 1", "P7_took_plaec_at 1 Nearest: took place at P7"):
        assert expected in text_of(report)
    assert not kb.holds("scan P14 lab")
    review = client.get(press(author, report, "Send for review").request["PATH_INFO"])
    assert "scan carried out by P14 lab" in text_of(review)
    press(client, review, "Approve and commit")
    assert kb.holds("scan P14 lab")
    assert "already imported" in text_of(send(author, run_jobs, file(FIRST)))


def test_broken_files_are_named_and_the_rest_can_go_on(kb, client, run_jobs):
    report = send(client, run_jobs, file(FIRST), file(":a :b", "one.ttl"), file("\n\n:a nope:b :c .", "two.ttl"))

    assert "one.ttl" in text_of(report)
    assert "two.ttl, line 4" in text_of(report)
    assert not Change.objects.exists()
    commit(client, go_on(client, run_jobs, report, "Go on with the other files"))
    assert kb.base.facts.statements.tally.sources == {"lab.ttl": 4}


def test_a_newer_version_keeps_what_curators_did(kb, client, run_jobs):
    commit(client, send(client, run_jobs, file(FIRST)))
    kb.commit(op("disassociate", "scan P14 lab"), op("add", "scan P14 team"))
    newer = FIRST.replace("P7_took_plaec_at", "P7_took_place_at")

    report = go_on(client, run_jobs, send(client, run_jobs, file(newer)), "It is a newer version: show the difference")

    assert "New 1 Already there 2 No longer in the source 1" in text_of(report)
    assert "curators removed them 1 campaign carried out by P14 lab" in text_of(report)
    assert "Bring them back" in buttons(report)
    commit(client, report)
    assert [kb.holds(fact) for fact in ("scan P14 lab", "scan P14 team", "campaign P7 x")] == [False, True, True]


def test_two_versions_in_review_do_not_mix(kb, client, run_jobs):
    first, second = send(client, run_jobs, file(FIRST)), send(client, run_jobs, file(":a :b :c ."))
    commit(client, first)

    change = client.get(next(link for link in links(second) if link.startswith("/changes/")))

    assert "has been imported again since" in text_of(change)


def test_the_api_names_a_draft(kb, api, reviewer, run_jobs):
    client = api(reviewer)
    job = client.post("/api/v1/imports/", {"file": file(FIRST), "source": "Lab"}, format="multipart")
    assert job.status_code == 202
    run_jobs()

    address = f"/api/v1/changes/{client.get(job['Location']).json()['result']['change']}/"
    effects = client.get(address).json()["effects"]

    assert (effects["counts"]["added"], effects["added"][0]["sources"]) == (4, ["Lab"])
    assert client.post(address + "commit/", {"fingerprint": effects["fingerprint"]}).json()["revision"] == 1


def test_json_keys_that_were_left_out_are_named(kb, client, api, reviewer, run_jobs, capsys):
    scan = {"@context": LINKED_ART, "id": "https://example.org/scan", "type": "Activity", "took_palce_at": "Ghent"}
    # The space has the file read a second time, which must not count its keys twice.
    wash = scan | {"id": "https://example.org/a wash", "type": "Activty"} | {f"extra{n:02}": n for n in range(12)}
    (path := kb.folder / "work.json").write_text(json.dumps([scan, wash]))

    page = text_of(send(client, run_jobs, SimpleUploadedFile(path.name, path.read_bytes())))
    call_command("import", path, "--dry-run")
    body = {"file": SimpleUploadedFile(path.name, path.read_bytes())}
    job = api(reviewer).post("/api/v1/imports/", body, format="multipart")
    run_jobs()

    for said in page, capsys.readouterr().out:
        assert "no context defines: “took_palce_at” (2), “extra00” (1)" in said and "“extra08” (1) and 3 more" in said
        assert "types that no context defines: “Activty” (1)" in said
    report = api(reviewer).get(job["Location"]).json()["result"]["report"]
    assert (report["ignored_keys"][0], report["more_ignored_keys"]) == ({"key": "took_palce_at", "count": 2}, 3)


def test_the_demo_can_be_withdrawn_whole(kb, client):
    kb.demo()
    kb.load("scan P14 lab")

    press(client, client.get("/sources/withdraw/?name=Demo"), "Commit")

    assert kb.stated() == ["scan P14 lab"]


def test_one_entity_is_exported_with_its_parts(kb, client):
    kb.turtle(":scan crm:P9i_forms_part_of :campaign ; crm:P4_has_time-span [ crm:P82_at_some_time_within 2019 ] .")
    kb.load("other P14 lab", "campaign P14 lab", "programme P9 campaign")

    lines = client.get("/export/file/", {"entity": term("campaign"), "format": "nt"}).getvalue().decode()

    assert len(lines.splitlines()) == 4
    assert "other" not in lines
