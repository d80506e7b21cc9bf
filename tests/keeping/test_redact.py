import zipfile
import zlib
from base64 import b64decode

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from provenance_app.actions.redact import redact
from provenance_app.actions.verify import verify
from provenance_app.models import KnowledgeBase, Upload, User
from provenance_app.vocabulary.refusal import Forbidden, NotFound
from tests.keeping.test_backup import commit
from tests.knowledge import op
from tests.pages import text_of
from tests.shorthand import term

DATA = """@prefix : <https://example.org/> . @prefix crm: <http://www.cidoc-crm.org/cidoc-crm/> .
:gift crm:P23_transferred_title_from :quillon ; crm:P24_transferred_title_of :vase ; crm:P9_consists_of :signing .
:quillon crm:P1_is_identified_by [ crm:P190_has_symbolic_content "Demo Quillon" ] ;
    crm:P74_has_current_or_former_residence :town .
"""


def test_nothing_of_a_redacted_entity_is_left_anywhere(each_installation):
    site = each_installation
    (site.folder / "gifts.ttl").write_text(DATA + "".join(f":town crm:P89_falls_within :r{n} ." for n in range(300)))
    site.run("import", "gifts.ttl")
    token = site.add_user("keeper", "admin")
    site.serve()
    commit(site, token, op("contract", "signing P14 quillon"))
    draft = {"title": "Ask demo QUILLON", "reason": term("quillon"), "operations": [op("add", "sale P14 quillon")]}
    change = f"/api/v1/changes/{site.request('/api/v1/changes/', draft, token)[1]['id']}/"
    site.request(change + "submit/", {"text": "Demo Quillon rang"}, token)
    assert site.request("/api/v1/entities/?q=quill", token=token)[1]["count"] == 1
    assert site.request("/sparql?query=ASK%7B%7D&infer=false", token=token)[0] == 200

    assert "Erased 4 statements" in site.run("redact", term("quillon"), "--reason", "A request").stdout
    assert site.request("/api/v1/entities/?q=quill", token=token)[1]["count"] == 0
    assert site.request("/api/v1/revisions/", token=token)[1]["results"][0]["reason"] == "A request"
    assert site.request(change, token=token)[1]["title"] == "Ask [redacted]"
    assert "vase" in site.request("/api/v1/export/?revision=1", token=token)[1]
    commit(site, token, op("add", "gift P14 museum"))
    assert "All agree" in site.run("verify").stdout
    site.run("backup", "after.zip")
    site.stop()
    with zipfile.ZipFile(site.folder / "after.zip") as backup:
        kept = [backup.read(name) for name in backup.namelist()]
        chunks = backup.read("provenance_app.journalchunk.jsonl").splitlines()
    kept += [zlib.decompress(b64decode(line.split(b'"')[1])) for line in chunks]
    kept += [path.read_bytes() for path in site.data.rglob("*") if path.is_file()]
    assert len(chunks) > 1 and not any(b"quillon" in data.lower() for data in kept)


def test_a_redaction_keeps_what_others_share_and_the_counts_right(kb, client, admin):
    kb.load(
        "donor P1 name", 'name P190 "Smith"', "brother P1 name", "donor P4 life", 'life P82 "1900"', "gift P23 donor"
    )
    kb.load('vase P3 "From Mr Doe"', 'donor rdfs:label "Doe"', "gift P23 donor", "donor2 P74 town", source="other")
    kb.commit(op("unstate", "donor P4 life"))
    with pytest.raises(Forbidden):
        redact(admin, term("donor"), "")
    assert redact(User.objects.operator(), term("donor"), "", dry_run=True).still_naming == [term("vase")]
    redact(User.objects.operator(), term("donor"), "")
    assert kb.stated() == ["brother P1 name", "donor2 P74 town", 'name P190 "Smith"', 'vase P3 "From Mr Doe"']
    assert [KnowledgeBase.at(number).size for number in range(1, 5)] == [2, 4, 4, 4] and list(verify()) == []
    assert all(client.get(f"/history/{number}/", follow=True).status_code == 200 for number in range(1, 5))
    assert "Redaction" in text_of(client.get("/history/"))
    with pytest.raises(NotFound):
        redact(User.objects.operator(), term("donor"), "")


def test_no_word_of_a_name_is_left_in_the_report_on_an_upload(kb, client, run_jobs):
    kb.load('donor rdfs:label "Ann Quillón"')
    sheet = SimpleUploadedFile("a.csv", "activity,note\nGift,From Ann Quillón\n".encode("cp1252"))
    client.post("/import/", {"file": sheet})
    run_jobs()
    assert "Quillón" in str(Upload.objects.get().report)
    redact(User.objects.operator(), term("donor"), "")
    assert "Quillón" not in str(Upload.objects.get().report)
