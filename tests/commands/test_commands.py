"""Real processes are slow to start, so each test follows one story."""

import os
import re
import socket
import subprocess
from urllib.parse import urlencode, urlsplit

import pytest

from tests.knowledge import op
from tests.shorthand import term


def write(path, *actors):
    path.parent.mkdir(exist_ok=True)
    path.write_text("".join(f"<{term('scan')}> <{term('P14')}> <{term(actor)}> .\n" for actor in actors))
    return path


def test_importing_and_editing_beside_a_server(each_installation):
    site = each_installation
    one, two = write(site.folder / "one/data.nt", "lab"), write(site.folder / "two/data.nt", *map(str, range(300)))
    # Two commands find the same empty folder at once.
    importing = site.start("import", one, two, stdout=subprocess.DEVNULL)
    token = site.add_user("ada", "reviewer")
    assert importing.wait() == 0
    site.serve("--demo")
    assert "Loaded the demo" not in site.log

    def sources(actor):
        query = urlencode(op("add", f"scan P14 {actor}")["statement"])
        return site.request(f"/api/v1/explanations/?{query}", token=token)[1]["sources"]

    assert (sources("lab"), sources("7")) == (["one/data.nt"], ["two/data.nt"])
    assert "Nothing changed" in site.run("import", one, two).stdout
    write(one, "studio")
    assert "--replace" in site.run("import", one, two, status=1).stderr
    assert "1 statements added, 1 removed" in site.run("import", one, two, "--replace", "--dry-run").stdout
    assert "revision 2" in site.run("import", one, two, "--replace").stdout
    assert (sources("lab"), sources("studio")) == ([], ["one/data.nt"])

    # PostgreSQL holds no NUL, in text or in JSON, and no number this large.
    assert site.request("/api/v1/changes/", {"title": "a\x00"}, token)[0] == 400
    assert site.request(f"/api/v1/changes/{10**30}/", token=token)[0] == 404
    note = op("add", 'scan P3 "a\\u0000b"')
    status, change = site.request("/api/v1/changes/", {"title": "Note", "operations": [note]}, token)
    assert status == 201, site.log
    body = {"fingerprint": change["effects"]["fingerprint"]}
    status, change = site.request(f"/api/v1/changes/{change['id']}/commit/", body, token)
    assert (status, change["operations"]) == (200, [note])
    assert "a\\u0000b" in site.run("export", "--format", "nt", "--source", "Curators").stdout

    group = site.server.pid
    assert site.stop() == 0
    with pytest.raises(ProcessLookupError):
        os.killpg(group, 0)
    assert "Traceback" not in site.log


def test_the_first_start_shows_a_password_once(installation):
    address = urlsplit(installation.serve("--demo"))
    assert re.search(r"Password: \S{20}", installation.log) and "Loaded the demo" in installation.log
    assert "--port" in installation.run("serve", "--port", address.port, status=1).stderr
    installation.stop()
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection((address.hostname, address.port))
    installation.serve("--demo")
    assert "Password" not in installation.log and "Loaded the demo" not in installation.log


def test_refusals_are_plain_and_write_nothing(installation):
    good, bad = write(installation.folder / "good.nt", "lab"), installation.folder / "bad.ttl"
    bad.write_text(good.read_text() + "<a> <b> .\n")
    assert re.search(r"bad\.ttl.*line 2", installation.run("import", good, bad, "absent.ttl", status=1).stderr)
    assert "latest is 0" in installation.run("export", "--revision", 10**30, "-o", "out.nt", status=1).stderr
    assert not (installation.folder / "out.nt").exists()
    assert "viewer" in installation.run("adduser", "ada", "--role", "king", status=1).stderr
    assert "username" in installation.run("adduser", "(operator)", "--role", "admin", status=1).stderr
    installation.environment["PROVENANCE_REVIEW"] = "sometimes"
    assert "PROVENANCE_REVIEW" in installation.run("export", status=1).stderr


def test_a_report_is_printed_on_a_terminal_that_has_only_ascii(installation):
    installation.environment["PYTHONIOENCODING"] = "ascii"
    (installation.folder / "work.csv").write_bytes("activity,place\nScan,Liège\n".encode("cp1252"))
    printed = installation.run("import", "work.csv").stdout
    assert r"Li\xe8ge" in printed and "Committed revision 1" in printed
