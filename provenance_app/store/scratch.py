"""A folder for a process's temporary files. That of a killed process is removed by the next one to start."""

import fcntl
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_PREFIX = "provenance-scratch-"


@contextmanager
def scratch() -> Iterator[None]:
    """Makes it `tempfile`'s folder. Where none can be made, only the work that needs a temporary file fails."""
    with ExitStack() as stack:
        with suppress(OSError):
            parent = Path(tempfile.gettempdir())
            _remove_abandoned(parent)
            folder = _claim(parent, stack)
            stack.callback(setattr, tempfile, "tempdir", tempfile.tempdir)
            tempfile.tempdir = folder
        yield


def _claim(parent: Path, stack: ExitStack) -> str:
    while True:  # Until it is locked, another process can take it for abandoned.
        folder = tempfile.mkdtemp(prefix=_PREFIX, dir=parent)
        with suppress(FileNotFoundError):
            fcntl.flock(stack.enter_context(_opened(Path(folder))), fcntl.LOCK_SH)
            if Path(folder).exists():
                stack.callback(shutil.rmtree, folder, ignore_errors=True)
                return folder


def _remove_abandoned(parent: Path) -> None:
    for folder in parent.glob(f"{_PREFIX}*"):
        with suppress(OSError), _opened(folder) as descriptor:
            if os.fstat(descriptor).st_uid == os.getuid():
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                shutil.rmtree(folder)


@contextmanager
def _opened(folder: Path) -> Iterator[int]:
    descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
    try:
        yield descriptor
    finally:
        os.close(descriptor)
