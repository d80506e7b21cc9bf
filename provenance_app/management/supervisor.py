"""Runs the processes of a server together, starts again one that ends, and leaves none behind."""

import ctypes
import logging
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from types import FrameType

from ..vocabulary.refusal import Refusal

_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36
_RESTART_SECONDS = 1
_SHORT_LIFE_SECONDS, _MOST_SHORT_LIVES = 5, 5
_log = logging.getLogger(__name__)


def _die_with_parent(parent: int, number: int) -> None:
    """On Linux, so that even `kill -9` of the supervisor stops what it started."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, number)
        if os.getppid() != parent:  # It died before it could be watched.
            os._exit(1)


class Service:
    orphan_signal = signal.SIGTERM
    """What it is sent if the supervisor is killed."""

    def __init__(self, name: str, command: Sequence[str], environment: Mapping[str, str], pass_fds: Sequence[int] = ()):
        self.name, self._command, self._environment, self._pass_fds = name, command, environment, pass_fds
        self._process: subprocess.Popen[bytes] | None = None
        self._tried = -float("inf")
        self._short_lives = 0

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    @property
    def is_running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def start(self) -> None:
        self._process = subprocess.Popen(
            self._command,
            env={**self._environment, "TMPDIR": tempfile.tempdir} if tempfile.tempdir else self._environment,
            pass_fds=self._pass_fds,
            stdin=subprocess.DEVNULL,
            preexec_fn=partial(_die_with_parent, os.getpid(), self.orphan_signal),
        )

    def tick(self) -> None:
        """What the supervisor does for it while it runs."""

    def keep_running(self) -> None:
        lived = time.monotonic() - self._tried
        if self.is_running:
            self.tick()
        elif lived >= _RESTART_SECONDS:
            if ended := self._process:
                self._process, self._short_lives = None, self._short_lives + 1 if lived < _SHORT_LIFE_SECONDS else 0
                if self._short_lives >= _MOST_SHORT_LIVES and ended.returncode >= 0:
                    raise Refusal(f"The {self.name} keeps ending at once, with status {ended.returncode}.")
                _log.warning("The %s ended with status %s; starting it again.", self.name, ended.returncode)
            self._tried = time.monotonic()
            self.start()

    def stop(self, grace: float = 8) -> None:
        if self._process:
            self._process.terminate()
            try:
                self._process.wait(grace)
            except subprocess.TimeoutExpired:
                self._process.kill()
                self._process.wait()


def supervise(services: Sequence[Service]) -> None:
    """Until SIGTERM or Ctrl-C. They stop in the reverse of their order."""
    stopping = False

    def stop(number: int, frame: FrameType | None) -> None:
        nonlocal stopping
        stopping = True

    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(number, stop)
    if sys.platform == "linux":  # So that the children of a service that had to be killed can be waited for.
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1)
    try:
        while not stopping:
            for service in services:
                service.keep_running()
            _reap_orphans(services)
            time.sleep(0.1)
    finally:
        for service in reversed(services):
            service.stop()
        _wait_for_orphans()


def _reap_orphans(services: Sequence[Service]) -> None:
    """The children of a killed service become ours, and would stay as zombies."""
    if sys.platform == "linux":
        with suppress(ChildProcessError):
            ended = os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
            if ended and ended.si_pid not in [service.pid for service in services]:
                os.waitpid(ended.si_pid, 0)


def _wait_for_orphans() -> None:
    deadline = time.monotonic() + 3
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0] or time.monotonic() < deadline:
            time.sleep(0.01)
