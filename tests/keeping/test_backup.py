import json
import shutil
import zipfile
from pathlib import Path

import pytest

from tests.knowledge import op
from tests.processes import Installation, scratch_postgresql

FIXTURES = Path(__file__).parents[1] / "fixtures"


def commit(site, token, *operations):
    draft = site.request("/api/v1/changes/", {"title": "A change", "operations": operations}, token)[1]
    seen = {"fingerprint": draft["effects"]["fingerprint"]}
    assert site.request(f"/api/v1/changes/{draft['id']}/commit/", seen, token)[0] == 200


def test_a_backup_in_use_restores_on_postgresql_and_back(installation, tmp_path):
    token = installation.add_user("keeper", "admin")
    installation.serve("--demo", "--no-worker")
    commit(installation, token, op("add", 'scan P3 "a\\u0000b"'))
    pending = {"title": "Pending", "operations": [op("add", "scan P14 lab")]}
    address = f"/api/v1/changes/{installation.request('/api/v1/changes/', pending, token)[1]['id']}/"
    installation.request(address + "submit/", {"text": "Please look"}, token)
    busy = installation.start("backup", "in-use.zip")
    for number in range(1000):
        if busy.poll() is not None:
            break
        commit(installation, token, op("add", f"campaign P9 step{number}"))
    assert busy.wait() == 0 and number and (installation.folder / "in-use.zip").stat().st_mode & 0o077 == 0

    with scratch_postgresql() as url:
        other = Installation(tmp_path / "other", url)
        held = int(other.run("restore", installation.folder / "in-use.zip").stdout.split()[-1].rstrip("."))
        other.serve("--no-worker")
        try:
            for path in f"/api/v1/export/?format=nq&revision={held}", f"/api/v1/revisions/{held}/":
                theirs, ours = (str(site.request(path, token=token)[1]).splitlines() for site in (other, installation))
                assert sorted(theirs) == sorted(ours)
            theirs, ours = (site.request(address, token=token)[1] for site in (other, installation))
            assert {**theirs, "effects": None} == {**ours, "effects": None}
            commit(other, token, op("add", "scan P16 rig"))
            assert "not empty" in other.run("restore", installation.folder / "in-use.zip", status=1).stderr
            other.run("backup", "again.zip")
        finally:
            other.stop()
    back = Installation(tmp_path / "back")
    assert str(held + 1) in back.run("restore", other.folder / "again.zip").stdout
    assert "All agree" in back.run("verify").stdout


@pytest.mark.parametrize("harm", ["cut", "text", "altered"])
def test_a_damaged_backup_restores_nothing(installation, harm):
    path, whole = installation.folder / "backup.zip", FIXTURES / "format-1.backup.zip"
    path.write_bytes(whole.read_bytes()[:-2000] if harm == "cut" else b"Dear colleague")
    if harm == "altered":
        with zipfile.ZipFile(whole) as old, zipfile.ZipFile(path, "w") as new:
            for name in old.namelist():
                new.writestr(name, old.read(name).partition(b"\n")[2] if "journalchunk" in name else old.read(name))
    assert "damaged" in installation.run("restore", path, status=1).stderr
    assert "revision 4" in installation.run("restore", whole).stdout


@pytest.mark.parametrize("kind", ["folder", "backup"])
def test_what_the_first_format_stored_still_opens(installation, kind):
    if kind == "folder":
        shutil.unpack_archive(FIXTURES / "format-1.folder.zip", installation.data)
    else:
        installation.run("restore", FIXTURES / "format-1.backup.zip")
    exported = installation.run("export", "--format", "nq").stdout
    assert sorted(exported.splitlines()) == (FIXTURES / "format-1.nq").read_text().splitlines()
    assert "revisions 4, stored closures 1" in installation.run("verify").stdout
    asked = "print(Change.objects.get(state='submitted').remarks.get().text, Actor.objects.search('equip').first())"
    assert "Please look Équipe" in installation.run("shell", "-c", asked).stdout


def test_a_backup_from_earlier_migrations_is_migrated_and_one_from_later_ones_refused(each_installation):
    def made_under(migration):
        path = each_installation.folder / f"{migration}.zip"
        with zipfile.ZipFile(FIXTURES / "format-1.backup.zip") as old, zipfile.ZipFile(path, "w") as new:
            manifest = json.loads(old.read("provenance-curator.json"))
            manifest["migrations"] = list((dict(manifest["migrations"]) | {"provenance_app": migration}).items())
            for name in old.namelist():
                new.writestr(name, json.dumps(manifest) if name.endswith(".json") else old.read(name))
        return path

    assert "later version" in each_installation.run("restore", made_under("9999_later"), status=1).stderr
    assert "revision 4" in each_installation.run("restore", made_under("0004_saved_mappings")).stdout
    assert "All agree" in each_installation.run("verify").stdout
