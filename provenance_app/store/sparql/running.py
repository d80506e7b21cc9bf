"""Runs a query in a process of its own, because nothing else can stop Oxigraph once it has begun."""

import json
import logging
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from ...vocabulary.refusal import Refusal, Unavailable
from ..locks import locked
from .question import REFUSED, Limits, Question
from .stores import QueryStore

_TURN_SECONDS = 3
_ADVICE = "Narrow it, or add a LIMIT."
_OUT_OF_MEMORY = ("memory allocation", "MemoryError", "bad_alloc", "allocate memory")


def run(store: QueryStore, question: Question, limits: Limits) -> IO[bytes]:
    """The whole answer in a temporary file, so that a query that fails late is an error and not half an answer."""
    shared = store.folder.parents[1]
    with _turn(shared, limits.at_once), ExitStack() as unless_answered:
        output = unless_answered.enter_context(tempfile.TemporaryFile(dir=shared))
        try:
            done = subprocess.run(
                [sys.executable, "-P", "-m", f"{__package__}.child"],
                input=json.dumps([str(store.path), question, limits]).encode(),
                stdout=output,
                stderr=subprocess.PIPE,
                env=_environment(),
                timeout=limits.seconds,
            )
        except subprocess.TimeoutExpired:
            raise _too_slow(limits) from None
        if done.returncode:
            raise _failure(done.returncode, done.stderr.decode(errors="replace"), store, limits)
        unless_answered.pop_all()
    output.seek(0)
    return output


def _environment() -> dict[str, str]:
    """Without the server's secrets."""
    needed = {name: os.environ[name] for name in ("LD_LIBRARY_PATH", "PYTHONHOME", "HOME") if name in os.environ}
    paths = [str(Path(__file__).parents[3]), os.environ.get("PYTHONPATH", "")]
    return needed | {"PYTHONPATH": os.pathsep.join(filter(None, paths)), "PYTHONUTF8": "1"}


@contextmanager
def _turn(folder: Path, at_once: int) -> Iterator[None]:
    deadline = time.monotonic() + _TURN_SECONDS
    while time.monotonic() < deadline:
        for slot in range(at_once):
            with locked(folder / f"query-{slot}.lock", wait=False) as ours:
                if ours:
                    yield
                    return
        time.sleep(0.02)
    raise Unavailable("The server is busy with other queries. Ask again shortly.")


def _too_slow(limits: Limits) -> Refusal:
    return Refusal(f"The query was stopped at the time limit of {limits.seconds:g} seconds. {_ADVICE}")


def _failure(status: int, said: str, store: QueryStore, limits: Limits) -> Refusal:
    if status == REFUSED:
        return Refusal(said)
    if status == -signal.SIGALRM:
        return _too_slow(limits)
    if status == -signal.SIGXFSZ:
        return Refusal(f"The answer is larger than the limit of {limits.output / 2**20:g} MB. {_ADVICE}")
    if status == -signal.SIGKILL or any(sign in said for sign in _OUT_OF_MEMORY):
        return Refusal(f"The query was stopped at the memory limit of {limits.memory >> 20} MB. {_ADVICE}")
    if status in (-signal.SIGSEGV, -signal.SIGBUS):
        return Refusal("The query is too long or too deeply nested to be run.")
    if "Too many open files" in said:
        return Refusal('The query could not open its files. If it has the word "service" in it, try without.')
    logging.getLogger(__name__).error("A query ended with status %s: %s", status, said[-2000:])
    if "Corruption" in said or "FileNotFoundError" in said:
        store.condemn()
        return Unavailable("This machine's query store was damaged. It is rebuilt on the next request.")
    return Refusal("The query engine failed on this query. The server's log has the details.")
