"""Writes to a real server, each of which can be looked for afterwards, and ways to watch its processes."""

import json
import os
import sqlite3
import time
import urllib.error
import urllib.request
from contextlib import closing, suppress
from pathlib import Path
from urllib.parse import urlencode

import psycopg

from tests.knowledge import op
from tests.shorthand import term, triple

CHANGED, IMPORTED = 3, 210
"""The statements in a change, and in a file: enough there to need a new checkpoint."""


def until(condition, explain=lambda: ""):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline, explain()
        time.sleep(0.05)
    return found


def processes_of(leader):
    """The parent and the command line of each live process in a server's session, by id."""
    found = {}
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if os.getsid(int(folder.name)) == leader and (command := (folder / "cmdline").read_text()):
                found[int(folder.name)] = int((folder / "stat").read_text().rpartition(")")[2].split()[1]), command
    return found


class Workload:
    def __init__(self, node):
        self.node, self.temporary = node, node.folder / "tmp"
        self.temporary.mkdir(exist_ok=True)
        node.environment |= {"TMPDIR": str(self.temporary), "PROVENANCE_WORKER_PROCESSES": "1"}
        self.token = node.add_user("keeper", "admin")
        self.browser = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor()
        )

    def api(self, path, body=None):
        return self.node.request(f"/api/v1/{path}", body, self.token)

    def fetch(self, path, data=None, headers=None):
        """The status, the headers and the text, with cookies kept."""
        try:
            response = self.browser.open(urllib.request.Request(self.node.url + path, data, headers or {}), timeout=60)
        except urllib.error.HTTPError as error:
            response = error
        with response:
            return response.status, response.headers, response.read().decode()

    def commit(self, name):
        """The status and the answer of the last step that was reached."""
        operations = [op("add", f"{name} P14 actor{n}") for n in range(CHANGED)]
        status, draft = self.api("changes/", {"title": name, "reason": "", "operations": operations})
        if status != 201:
            return status, draft
        return self.api(f"changes/{draft['id']}/commit/", {"fingerprint": draft["effects"]["fingerprint"]})

    def file(self, name, size=IMPORTED):
        path = self.node.folder / f"{name}.nt"
        path.write_text("".join("<{}> <{}> <{}> .\n".format(*triple(f"{name} P14 actor{n}")) for n in range(size)))
        return path

    def upload(self, name):
        head = f'--edge\r\nContent-Disposition: form-data; name="file"; filename="{name}.nt"\r\n\r\n'
        headers = {"Content-Type": "multipart/form-data; boundary=edge", "Authorization": f"Token {self.token}"}
        body = f"{head}{self.file(name, 20).read_text()}\r\n--edge--\r\n"
        status, _, text = self.fetch("/api/v1/imports/", body.encode(), headers)
        return status, json.loads(text)

    def facts(self, name):
        return self.api("facts/?" + urlencode({"subject": term(name), "predicate": term("P14"), "limit": 500}))

    def count(self, name):
        status, page = self.facts(name)
        assert status == 200, page
        return len(page["results"])

    def sql(self, statement):
        url = self.node.environment["PROVENANCE_DATABASE_URL"]
        database = psycopg.connect(url) if url else sqlite3.connect(self.node.data / "journal.sqlite3", timeout=60)
        with closing(database), database:
            cursor = database.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def finish_jobs(self):
        """Waits until all are done. Their heartbeats are put back once, to spare the wait for their silence."""
        self.sql("UPDATE provenance_app_job SET heartbeat = '2000-01-01 00:00:00'")

        def jobs(states):
            return self.sql(f"SELECT kind, state, error FROM provenance_app_job WHERE state IN ({states})")

        until(lambda: not jobs("'queued', 'running'"), lambda: (jobs("'queued', 'running'"), self.node.log))
        assert not jobs("'failed'")
