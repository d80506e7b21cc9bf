"""This machine's query stores for one kind of inference. Like checkpoints, they are built aside and never changed."""

import fcntl
import json
import os
import shutil
import weakref
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import pyoxigraph

from ..checkpoint import IN_USE, MANIFEST
from ..journal import Journal, Mark
from ..locks import locked
from ..shelf import clone, data_files

Writer = Callable[[pyoxigraph.Store], None]
_MOST_FILES = 150
"""Each update leaves a few small table files; beyond this many they are merged."""


class QueryStore:
    """Its folder is kept for as long as this object is."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.path = folder, folder / "store"
        in_use = (folder / IN_USE).open()
        weakref.finalize(self, in_use.close)
        fcntl.flock(in_use, fcntl.LOCK_SH)
        manifest = json.loads((folder / MANIFEST).read_text())
        self.mark = Mark(*manifest["mark"])
        self.closure: str = manifest["closure"]
        """Which build of the closure its facts came from, or ""."""
        if _sizes(self.path) != manifest["files"]:
            raise ValueError("The files have changed")

    def condemn(self) -> None:
        (self.folder / MANIFEST).unlink(missing_ok=True)


class QueryStores:
    def __init__(self, folder: Path, journal: Journal) -> None:
        self.folder, self._journal = folder, journal

    def newest(self, closure: str) -> QueryStore | None:
        """The latest whole store of this journal and that build of the closure."""
        for folder in sorted(self.folder.glob("r*"), reverse=True):
            with suppress(OSError, ValueError, KeyError, TypeError):
                store = QueryStore(folder)
                if store.closure == closure and self._journal.has(store.mark):
                    return store
        return None

    def build(self, mark: Mark, closure: str, fill: Writer, update: Callable[[int], Writer | None]) -> None:
        """Makes sure of a store at `mark` or later. `update` gives the way there from a revision, if it knows one."""
        self.folder.mkdir(parents=True, exist_ok=True)
        with locked(self.folder / "build.lock"):
            base = self.newest(closure)
            if base and base.mark.number >= mark.number:
                return
            built = None
            if base and (change := update(base.mark.number)):
                with suppress(RuntimeError):  # Oxigraph found the files it started from corrupt.
                    built = self._write(base, change, mark, closure)
            del base
            self._clear_out(keep=built or self._write(None, fill, mark, closure))

    def drop(self) -> None:
        if any(self.folder.glob("r*")):
            with locked(self.folder / "build.lock", wait=False) as ours:
                if ours:
                    self._clear_out(keep=None)

    def _write(self, base: QueryStore | None, write: Writer, mark: Mark, closure: str) -> Path:
        work = self.folder / "building"
        shutil.rmtree(work, ignore_errors=True)
        try:
            (work / "store").mkdir(parents=True)
            if base:
                clone(base.path, work / "store")
            store = pyoxigraph.Store(str(work / "store"))
            write(store)
            store.flush()
            if len(data_files(work / "store")) > _MOST_FILES:
                store.optimize()
            del store  # Closes it.
            manifest = {"mark": mark, "closure": closure, "files": _sizes(work / "store")}
            (work / MANIFEST).write_text(json.dumps(manifest))
            (work / IN_USE).touch()
            return work.rename(self.folder / f"r{mark.number:012}-{os.urandom(4).hex()}")
        finally:
            shutil.rmtree(work, ignore_errors=True)

    def _clear_out(self, keep: Path | None) -> None:
        for folder in set(self.folder.glob("r*")) - {keep}:
            with suppress(OSError), locked(folder / IN_USE, wait=False) as unused:
                if unused:
                    (folder / MANIFEST).unlink(missing_ok=True)
                    shutil.rmtree(folder)


def _sizes(store: Path) -> dict[str, int]:
    return {file.name: file.stat().st_size for file in data_files(store)}
