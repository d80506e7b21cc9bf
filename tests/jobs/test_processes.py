"""Real servers, workers and queues."""

import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from urllib.parse import urlencode

import pytest
import redis
import yaml

from tests.knowledge import op
from tests.needs import missing
from tests.processes import Installation, scratch_postgresql
from tests.shorthand import term, triple


def until(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def reaches(state, node, token, job):
    def look():
        now = node.request(f"/api/v1/jobs/{job['id']}/", token=token)[1]
        assert now["state"] in (state, "queued", "running"), now
        return now["state"] == state and now

    return until(look)


def processes_of(leader):
    """The command line of each live process that a server started, by id."""
    found = {}
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if os.getsid(int(folder.name)) == leader and (command := (folder / "cmdline").read_text()):
                found[int(folder.name)] = command
    return found


def import_chains(node, count, length):
    lines = []
    for chain in range(count):
        texts = [f"a{chain}-0 P14 nasa", *(f"a{chain}-{n} P9 a{chain}-{n + 1}" for n in range(length - 1))]
        lines += ["<{}> <{}> <{}> .\n".format(*triple(text)) for text in texts]
    (node.folder / "chains.nt").write_text("".join(lines))
    node.run("import", "chains.nt")
    return {term("P9"): count * length * (length - 1) // 2, term("P14"): count * length}


@pytest.mark.skipif(not Path("/proc/self").exists(), reason="Finds processes through /proc")
def test_serve_runs_jobs_outlives_a_killed_worker_and_leaves_nothing(installation):
    token = installation.add_user("keeper", "admin")
    expected = import_chains(installation, 150, 200)
    installation.serve()
    leader = installation.server.pid

    def build(policy):
        return installation.request("/api/v1/closure/", {"policy": policy}, token)[1]

    first = reaches("done", installation, token, build("rules"))["result"]
    assert first["by_property"] == expected
    assert installation.log.splitlines()[-1].startswith("Open http"), installation.log
    assert any("valkey" in command for command in processes_of(leader).values())

    build("none")
    workers = [pid for pid, command in processes_of(leader).items() if "celery" in command]
    job = reaches("running", installation, token, build("rules"))
    for pid in workers:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
    assert installation.request(f"/api/v1/jobs/{job['id']}/", token=token)[1]["state"] == "running"
    assert reaches("done", installation, token, job)["result"] == first

    build("all")  # Stopping in the middle of a job leaves nothing either.
    assert installation.stop() == 0
    until(lambda: not processes_of(leader))
    assert "Traceback" not in installation.log


@pytest.fixture
def node(tmp_path):
    """Makes machines that share only PostgreSQL and Redis."""
    broker = os.environ.get("PROVENANCE_TEST_REDIS", "redis://127.0.0.1:6379/11")
    with ExitStack() as stack:
        queue = stack.enter_context(redis.Redis.from_url(broker, socket_connect_timeout=5))
        try:
            queue.ping()
        except redis.RedisError as error:
            missing(f"Redis is not available (set PROVENANCE_TEST_REDIS): {error}")
        stack.callback(queue.delete, "provenance", "_kombu.binding.provenance")
        database = stack.enter_context(scratch_postgresql())

        def make(name):
            made = Installation(tmp_path / name, database)
            made.environment |= {
                "PROVENANCE_BROKER_URL": broker,
                "PROVENANCE_SECRET_KEY": "shared-by-the-test-machines",
                "PROVENANCE_WORKER_PROCESSES": "1",
            }
            stack.callback(made.stop)
            return made

        yield make


def test_two_web_servers_and_two_workers(node):
    one, two, *workers = map(node, ["web1", "web2", "worker1", "worker2"])
    for worker in workers:  # Side by side on an empty database, as compose starts them.
        with (worker.folder / "server.log").open("w") as log:
            worker.server = worker.start("worker", stdout=log, stderr=log)
    token = one.add_user("keeper", "admin")
    expected = import_chains(one, 5, 10)
    for web in one, two:
        web.serve("--no-worker")

    def actors(web):
        query = urlencode({"subject": term("a0-9"), "predicate": term("P14")})
        return {fact["object"] for fact in web.request(f"/api/v1/facts/?{query}", token=token)[1]["results"]}

    job = one.request("/api/v1/closure/", {"policy": "rules"}, token)[1]
    assert reaches("done", two, token, job)["result"]["by_property"] == expected

    for writer, reader, actor in (one, two, "jpl"), (two, one, "esa"):
        body = {"title": actor, "reason": "", "operations": [op("add", f"a0-0 P14 {actor}")]}
        draft = writer.request("/api/v1/changes/", body, token)[1]
        seen = {"fingerprint": draft["effects"]["fingerprint"]}
        assert writer.request(f"/api/v1/changes/{draft['id']}/commit/", seen, token)[0] == 200
        assert term(actor) in actors(reader)

    compose = yaml.safe_load((Path(__file__).parents[2] / "docker-compose.yml").read_text())
    health_check = [sys.executable, *compose["services"]["worker"]["healthcheck"]["test"][2:]]
    subprocess.run(health_check, env=workers[0].environment, check=True)

    for leaving in workers[0], one:
        assert leaving.stop() == 0
    new = node("web3")
    new.serve("--no-worker")
    assert actors(new) == set(map(term, ["nasa", "jpl", "esa"]))
    until(lambda: new.request("/api/v1/closure/", token=token)[1]["revision"] == 3)
    assert new.request("/api/v1/closure/", token=token)[1]["by_property"][term("P14")] == 70
    assert "All agree" in new.run("verify").stdout
    assert not [worker.log for worker in workers if "WARNING" in worker.log or "Traceback" in worker.log]
