"""Clocks, memory, and the check that answers agree."""

import reprlib
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any, Self, TypeVar

Json = dict[str, Any]
_Case = TypeVar("_Case")
_Answer = TypeVar("_Answer")


class Failure(Exception):
    """A system failed or gave a wrong answer, so its figures mean nothing."""


def agree(what: str, found: object, expected: object) -> None:
    if isinstance(found, list) and isinstance(expected, list) and len(found) == len(expected):
        found, expected = next(((a, b) for a, b in zip(found, expected, strict=True) if a != b), (None, None))
    if found != expected:
        short = reprlib.Repr()
        short.maxstring = 200
        raise Failure(f"{what}: found {short.repr(found)}, expected {short.repr(expected)}")


def timed(work: Callable[..., _Answer], *arguments: Any) -> tuple[float, _Answer]:
    start = perf_counter()
    answer = work(*arguments)
    return perf_counter() - start, answer


def each(ask: Callable[[_Case], _Answer], cases: Iterable[_Case]) -> tuple[float, list[_Answer]]:
    """The median seconds and the answers, asking about every case once."""
    runs = [timed(ask, case) for case in cases]
    return median(seconds for seconds, _ in runs), [answer for _, answer in runs]


def folder_bytes(folder: Path) -> int:
    """Hard links count once."""
    return sum({stat.st_ino: stat.st_size for stat in (p.stat() for p in folder.rglob("*") if p.is_file())}.values())


def resident_bytes(root: int) -> int:
    """Of a process and all its descendants, on Linux. A page that several share counts once (PSS)."""
    children, total = defaultdict(list), 0
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, IndexError):  # It has just ended.
            fields = (folder / "stat").read_bytes().rpartition(b")")[2].split()
            children[int(fields[1])].append(int(folder.name))
    family = [root]
    for process in family:
        family += children[process]
        with suppress(OSError, IndexError):
            total += int(Path(f"/proc/{process}/smaps_rollup").read_bytes().split(b"\nPss:")[1].split()[0]) * 1024
    return total


class Peak:
    """Samples `resident_bytes` five times a second while its block runs."""

    def __init__(self, root: int) -> None:
        self._root, self._ended = root, threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self.before = self.bytes = resident_bytes(root)

    def _watch(self) -> None:
        while not self._ended.wait(0.2):
            self.bytes = max(self.bytes, resident_bytes(self._root))

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._ended.set()
        self._thread.join()
