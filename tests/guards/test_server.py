"""A real server on the demo, in which no process may take more than 1 GB: its limits, and generated requests."""

import http.client
import os
import resource
import subprocess
import sys
from contextlib import nullcontext, suppress
from functools import partial
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import pytest

from tests.guards.walking import THOROUGH
from tests.knowledge import op
from tests.processes import Installation, scratch_postgresql

CAP = 2**30


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    on_postgresql = os.environ.get("PROVENANCE_TEST_DATABASE_URL")
    with scratch_postgresql() if on_postgresql else nullcontext("") as url:
        yield from serving(Installation(tmp_path_factory.mktemp("capped"), url))


def serving(made):
    made.environment |= {"PROVENANCE_SPARQL_MEMORY_MB": "300", "PROVENANCE_WORKER_PROCESSES": "1"}
    made.start = partial(made.start, preexec_fn=partial(resource.setrlimit, resource.RLIMIT_DATA, (CAP, CAP)))
    made.token = made.add_user("ada", "admin")
    try:
        made.serve("--demo")
        yield made
    finally:
        made.stop()


def announce(server, path, kind, length, body=b""):
    """The status for a request that says it is so long."""
    connection = http.client.HTTPConnection(urlsplit(server.url).netloc, timeout=60)
    headers = {"Authorization": f"Token {server.token}", "Content-Type": kind, "Content-Length": str(length)}
    try:
        with suppress(ConnectionError):  # The server may answer before it has read it all.
            connection.request("POST", path, body, headers)
        return connection.getresponse().status
    finally:
        connection.close()


def test_the_limits_hold_and_the_server_goes_on(server):
    ask = partial(server.request, token=server.token)
    operations = [op("add", f'thing{number} P3 "A note"') for number in range(10_001)]
    status, answer = ask("/api/v1/changes/", {"title": "Too many", "operations": operations})
    assert status == 400 and "at most 10,000 operations" in str(answer)
    if THOROUGH:
        assert ask("/api/v1/previews/", {"operations": operations[1:]})[0] in (200, 202)

    most = 10 * 2**20
    costliest = b"[" + b"{}," * (most // 3 - 1) + b"{}]"
    assert announce(server, "/api/v1/previews/", "application/json", most, costliest.ljust(most)) == 400
    assert announce(server, "/api/v1/previews/", "application/json", most + 1, b" " * (most + 1)) == 413
    assert announce(server, "/sparql", "application/sparql-query", most + 1) == 413
    assert announce(server, "/api/v1/imports/", "multipart/form-data; boundary=a", 2**31 + 1) == 413

    doubling = " ".join(f"BIND(CONCAT(?v{n}, ?v{n}) AS ?v{n + 1})" for n in range(32))
    greedy = f'SELECT (STRLEN(?v32) AS ?n) {{ BIND("x" AS ?v0) {doubling} }}'
    status, answer = ask("/sparql?" + urlencode({"query": greedy, "infer": "false"}))
    assert status == 400 and "memory limit" in answer["detail"]

    assert {ask("/api/v1/search/?q=camera&limit=1")[0] for _ in range(300 if THOROUGH else 20)} == {200}
    if THOROUGH:
        token = server.add_user("eager", "viewer")
        assert any(ask("/api/v1/search/?q=nothing", token=token)[0] == 429 for _ in range(5000))
    assert ask("/healthz")[0] == 200 and "Traceback" not in server.log


def test_schemathesis_finds_no_server_error(server):
    # 503 is how these two say that a job is still at work.
    (server.folder / "schemathesis.toml").write_text(
        '[[operations]]\ninclude-path-regex = "/(problems|closure)/"\n'
        'checks.not_a_server_error.expected-statuses = ["2xx", "3xx", "4xx", "503"]\n'
    )
    effort = ["--phases", "coverage,fuzzing", "-n", "40"] if THOROUGH else ["--phases", "fuzzing", "-n", "3"]
    done = subprocess.run(
        [
            *(Path(sys.executable).with_name("schemathesis"), "run", f"{server.url}/api/v1/schema/", *effort),
            *("--header", f"Authorization: Token {server.token}", "--checks", "not_a_server_error", "--seed", "1"),
            *("--suppress-health-check", "all", "--max-redirects", "0", "--no-color"),
        ],
        cwd=server.folder,
        env=os.environ | {"NO_PROXY": "127.0.0.1"},
        capture_output=True,
        text=True,
    )
    print(done.stdout)
    assert done.returncode == 0 and "Traceback" not in server.log, done.stdout + done.stderr + server.log
