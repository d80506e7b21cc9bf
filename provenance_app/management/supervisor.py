"""Runs the processes of a server together, and leaves none behind."""

import ctypes
import signal
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from types import FrameType

from ..vocabulary.refusal import Refusal

_PR_SET_PDEATHSIG = 1
_GRACE_SECONDS = 8


def _die_with_parent() -> None:
    """On Linux, so that even `kill -9` of the supervisor stops what it started."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)


@dataclass
class Service:
    name: str
    command: Sequence[str]
    environment: Mapping[str, str]
    pass_fds: Sequence[int] = ()
    process: subprocess.Popen[bytes] = field(init=False)

    def start(self) -> None:
        self.process = subprocess.Popen(
            self.command,
            env=self.environment,
            pass_fds=self.pass_fds,
            stdin=subprocess.DEVNULL,
            preexec_fn=_die_with_parent,
        )

    def stop(self) -> None:
        self.process.terminate()
        try:
            self.process.wait(_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()


def supervise(services: Sequence[Service]) -> None:
    """Until SIGTERM or Ctrl-C, or until one of them ends. They stop in the reverse of their order."""
    stopping = False

    def stop(number: int, frame: FrameType | None) -> None:
        nonlocal stopping
        stopping = True

    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(number, stop)
    started: list[Service] = []
    try:
        for service in services:
            service.start()
            started.append(service)
        while not stopping:
            for service in started:
                if service.process.poll() is not None and not stopping:
                    raise Refusal(f"The {service.name} ended unexpectedly, with status {service.process.returncode}.")
            time.sleep(0.1)
    finally:
        for service in reversed(started):
            service.stop()
