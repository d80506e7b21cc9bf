"""`kill -9` at random moments, while commits, uploads and imports go on. `make test-slow` does it a hundred times."""

import os
import random
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from http.client import HTTPException
from itertools import count
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from tests.keeping.preloaded import Preloaded
from tests.keeping.workload import CHANGED, IMPORTED, Workload, processes_of, until
from tests.processes import Installation, scratch_postgresql

pytestmark = pytest.mark.skipif(not Path("/proc/self").exists(), reason="Finds processes through /proc")

KILLS = int(os.environ.get("PROVENANCE_TEST_KILLS", 3))
SEED = int(os.environ.get("PROVENANCE_TEST_SEED", random.randrange(10**6)))
VICTIMS = ["supervisor", "importer", "job process", "web master", "web process", "worker", "queue", "everything"]
VICTIMS += ["importer", "web process", "job process", "importer"]
_PROGRAMS = {"web master": "gunicorn", "web process": "gunicorn", "worker": "celery", "job process": "celery"}
_BATCH = 20


def find(victim, leader, importer):
    if victim in ("supervisor", "importer"):
        return [leader if victim == "supervisor" else importer]
    running = processes_of(leader)
    if victim == "everything":
        return [*running, importer]
    program, is_child = _PROGRAMS.get(victim, "valkey"), victim.endswith("process")
    return [pid for pid, (parent, command) in running.items() if program in command and (parent != leader) == is_child]


class Trial(Workload):
    def __init__(self, node, stack):
        super().__init__(node)
        self.commands = Preloaded(node)
        stack.callback(self.commands.close)
        self.tried, self.acknowledged = {}, set()
        node.serve()
        self.commands.run("verify")
        began = time.monotonic()
        self.commands.run("import", self.file("first"))
        self.import_seconds = time.monotonic() - began
        assert self.api("closure/", {"policy": "rules"})[0] == 202  # So that each commit gives the worker a job.

    def write(self, prefix, enough):
        for number in count():
            name = f"{prefix}-{number}"
            self.tried[name] = CHANGED
            with suppress(OSError, HTTPException):
                status, answer = self.commit(name)
                assert status == 200, answer
                self.acknowledged.add(name)
                if number % 5 == 0:
                    assert self.upload(f"upload-{name}")[0] == 202
            if enough.wait(0.03):
                return

    def kill(self, number, victim, moment):
        node, name, enough = self.node, f"file{number}", threading.Event()
        leader, self.tried[name] = node.server.pid, IMPORTED
        until(lambda: find(victim, leader, 0), lambda: node.log)  # It may still be starting after an earlier kill.
        importer = self.commands.start("import", self.file(name))
        with ThreadPoolExecutor() as threads:
            writing = threads.submit(self.write, f"change{number}", enough)
            try:
                time.sleep(moment * self.import_seconds)
                for pid in find(victim, leader, importer):
                    with suppress(ProcessLookupError):
                        os.kill(pid, signal.SIGKILL)
                status, said = self.commands.wait()
            finally:
                enough.set()
            if victim in ("importer", "everything"):
                assert status in (0, -signal.SIGKILL), said
            else:
                assert status == 0, said
            if "Committed" in said:
                self.acknowledged.add(name)
            if victim in ("supervisor", "everything"):
                node.server.wait()
                node.serve("--port", urlsplit(node.url).port)
                until(lambda: not processes_of(leader), lambda: processes_of(leader))
            writing.result()

    def check(self, names):
        for name in names:
            whole = self.tried[name]
            assert self.count(name) in ([whole] if name in self.acknowledged else [0, whole]), name
        states = "SELECT count(*) FROM provenance_app_change WHERE state = 'committed'"
        assert self.sql(f"SELECT ({states}) - count(*) FROM provenance_app_revision") == [(0,)]
        assert "All agree" in self.commands.run("verify")


@pytest.mark.parametrize("first", range(0, KILLS, _BATCH))
def test_nothing_is_lost_or_left_behind(tmp_path, first):
    """The second batch of every five is on PostgreSQL."""
    chance = random.Random(SEED + first)
    with ExitStack() as stack:
        url = stack.enter_context(scratch_postgresql()) if first // _BATCH % 5 == 1 else ""
        node = Installation(tmp_path, url)
        stack.callback(node.stop)
        trial = Trial(node, stack)
        for number in range(first, min(first + _BATCH, KILLS)):
            victim, before = VICTIMS[number % len(VICTIMS)], set(trial.tried)
            trial.kill(number, victim, chance.uniform(0.1, 1.2))
            trial.check(trial.tried.keys() - before)
            print(f"Seed {SEED}, kill {number + 1}, {victim}: {len(trial.acknowledged)} of {len(trial.tried)} answered")

        trial.finish_jobs()
        trial.check(trial.tried)
        assert any(name.startswith("change") for name in trial.acknowledged)
        leader = node.server.pid
        assert node.stop() == 0
        until(lambda: not processes_of(leader), lambda: processes_of(leader))
        assert not [*trial.temporary.iterdir(), *node.data.rglob("building"), *node.data.glob("tmp*")]
