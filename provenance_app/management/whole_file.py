"""A file that takes its name only once it is whole, so a failure or a kill leaves what was there before."""

import fcntl
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from secrets import randbelow
from typing import BinaryIO

from ..vocabulary.refusal import Refusal

_OPEN_FILES = Path("/proc/self/fd")


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    is_special = path.exists() and not path.is_file()
    try:
        with path.open("wb") if is_special else _replacing(path.resolve()) as file:
            yield file
    except OSError as error:
        raise Refusal(f"Cannot write {path}: {error.strerror}.") from error


@contextmanager
def _replacing(target: Path) -> Iterator[BinaryIO]:
    _remove_abandoned(target)
    partial = target.with_name(f".{target.name}.{randbelow(10**9)}.part")
    nameless = _nameless(target.parent)
    with nameless or _named(partial) as file:
        try:
            yield file
            file.flush()
            os.fsync(file.fileno())
            if nameless:  # A link cannot replace a file, so it goes by way of the other name.
                _lock(file)
                # Python follows the symbolic link only when given a descriptor, which an absolute path then ignores.
                os.link(_OPEN_FILES / str(file.fileno()), partial, src_dir_fd=file.fileno())
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)


def _nameless(folder: Path) -> BinaryIO | None:
    """A file that vanishes with its process. Only Linux has them, and not on every file system."""
    if hasattr(os, "O_TMPFILE") and _OPEN_FILES.is_dir():
        with suppress(OSError):
            return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    return None


def _named(partial: Path) -> BinaryIO:
    while True:  # Until it is locked, another process can take it for abandoned.
        _lock(file := partial.open("xb"))
        if partial.exists():
            return file
        file.close()


def _lock(file: BinaryIO) -> None:
    with suppress(OSError):  # Where there are no locks, nothing is taken for abandoned either.
        fcntl.flock(file, fcntl.LOCK_EX)


def _remove_abandoned(target: Path) -> None:
    """This user's partial files for the same target, unless a living process holds their lock."""
    is_partial = re.compile(rf"\.{re.escape(target.name)}\.\d+\.part").fullmatch
    for path in target.parent.glob(".*.part"):
        with suppress(OSError):
            if is_partial(path.name) and path.is_file() and not path.is_symlink() and path.stat().st_uid == os.getuid():
                with path.open("r+b") as file:
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    path.unlink()
