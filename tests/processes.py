"""The real commands and server as processes, on a data folder and a database of their own."""

import json
import os
import re
import subprocess
import sys
import time
import urllib.error
import urllib.request
import uuid
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

from tests.needs import missing

PASSWORD = "a-test-password"
COMMAND = Path(sys.executable).with_name("provenance-curator")
_PATIENCE = 120
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextmanager
def scratch_postgresql():
    """The URL of a new database, which is dropped afterwards."""
    server = os.environ.get("PROVENANCE_TEST_POSTGRESQL", "postgresql://postgres@127.0.0.1:5432/postgres")
    try:
        connection = psycopg.connect(server, autocommit=True, connect_timeout=5)
    except psycopg.OperationalError as error:
        missing(f"PostgreSQL is not available (set PROVENANCE_TEST_POSTGRESQL): {error}")
    name = f"provenance_test_{uuid.uuid4().hex}"
    with connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Installation:
    def __init__(self, folder, database_url="", command=COMMAND):
        self.folder, self.data, self.command = folder, folder / "data", command
        folder.mkdir(parents=True, exist_ok=True)
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PROVENANCE_", "DJANGO_"))}
        self.environment = inherited | {
            "PROVENANCE_DATA_DIR": str(self.data),
            "PROVENANCE_DATABASE_URL": database_url,
            "PROVENANCE_WEB_PROCESSES": "1",
        }
        self.server = self.url = None

    def start(self, *args, **options):
        return subprocess.Popen([self.command, *map(str, args)], cwd=self.folder, env=self.environment, **options)

    def run(self, *args, stdin="", status=0):
        """A command that has ended with that status, and without a traceback."""
        done = subprocess.run(
            [self.command, *map(str, args)],
            cwd=self.folder,
            env=self.environment,
            input=stdin,
            capture_output=True,
            text=True,
            timeout=_PATIENCE,
        )
        assert done.returncode == status and "Traceback" not in done.stderr, done.stdout + done.stderr
        return done

    def add_user(self, name, role):
        """Their API token. Their password is PASSWORD."""
        return self.run("adduser", name, "--role", role, "--password-stdin", stdin=PASSWORD).stdout.splitlines()[-1]

    @property
    def log(self):
        """All that the server has printed."""
        return (self.folder / "server.log").read_text()

    def serve(self, *args):
        """The address of a server that is ready, without a final slash."""
        with (self.folder / "server.log").open("w") as log:
            self.server = self.start("serve", "--port", 0, *args, stdout=log, stderr=log, start_new_session=True)
        deadline = time.monotonic() + _PATIENCE
        while not (address := re.search(r"Open (http://\S+)/", self.log)):
            assert self.server.poll() is None and time.monotonic() < deadline, self.log
            time.sleep(0.05)
        self.url = address[1]
        assert self.request("/healthz")[0] == 200, self.log
        return self.url

    def request(self, path, body=None, token=None):
        """The status and the answer, parsed if it is JSON. With a body it is a POST."""
        headers = {"Content-Type": "application/json"} | ({"Authorization": f"Token {token}"} if token else {})
        request = urllib.request.Request(self.url + path, None if body is None else json.dumps(body).encode(), headers)
        try:
            response = _DIRECT.open(request, timeout=_PATIENCE)
        except urllib.error.HTTPError as error:
            response = error
        with response:
            text = response.read().decode()
            is_json = response.headers.get_content_type() == "application/json"
            return response.status, json.loads(text) if is_json else text

    def stop(self):
        """The server's exit status, after SIGTERM."""
        server, self.server = self.server, None
        if server is None:
            return None
        server.terminate()
        try:
            return server.wait(_PATIENCE)
        finally:
            server.kill()
