"""This machine's checkpoints. Each is built aside from the one before it and renamed into place when whole."""

import json
import os
import shutil
import zlib
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict
from math import ceil
from pathlib import Path

import pyoxigraph

from ..vocabulary.numbered import numbered
from ..vocabulary.tally import Tally
from .as_written import shield
from .checkpoint import IN_USE, LINKS, MANIFEST, OUTDATED, Checkpoint, Damaged, Indexed
from .journal import Chunk, Entry, Journal, Mark
from .links import UNKNOWN, write_links
from .locks import locked

_BULK = 20_000
"""From this many statements on, Oxigraph's bulk loader is faster than a transaction."""
_LOADERS = 2
_LOADED_AT_ONCE = 260_000
"""Each loader is one thread, which holds about this many statements in memory, at a kilobyte each."""
_REMOVAL_COST = 10
"""About how many statements are loaded in the time that one is removed."""
_MOST_OUTDATED = 0.1
"""The links are written afresh once this share of them has changed, so each change costs about ten links' writing."""
_N_QUADS = pyoxigraph.RdfFormat.N_QUADS


class Shelf:
    def __init__(self, folder: Path, journal: Journal) -> None:
        self.folder, self._journal = folder, journal

    def newest(self, upto: int, known: Checkpoint | None = None) -> Checkpoint | None:
        """The latest whole checkpoint of this journal up to a revision. `known` is reused if it is that one."""
        for folder in sorted(self.folder.glob("r*"), reverse=True):
            is_known = known and known.folder == folder and known.is_whole and known.mark.number <= upto
            if known and is_known and self._journal.has(known.mark):
                return known
            if (folder / MANIFEST).exists():
                with suppress(Damaged):
                    checkpoint = Checkpoint(folder)
                    if not self._journal.has(checkpoint.mark):  # After a redaction it holds what was erased.
                        checkpoint.discard()
                        shutil.rmtree(folder, ignore_errors=True)
                    elif checkpoint.mark.number <= upto:
                        return checkpoint
        return None

    def build(self, mark: Mark, *, wait: bool = True) -> Checkpoint | None:
        """A checkpoint at `mark`; None only where somebody else is building and we may not `wait`."""
        self.folder.mkdir(parents=True, exist_ok=True)
        with locked(self.folder / "build.lock", wait=wait) as ours:
            if not ours:
                return None
            base = self.newest(mark.number)
            if base and base.mark == mark:
                return base
            try:
                built = self._write(base, mark)
            except RuntimeError:  # Oxigraph found the files it started from corrupt.
                built = self._write(None, mark)
            del base
            self._clear_out(keep=built)
            return built

    def _write(self, base: Checkpoint | None, mark: Mark) -> Checkpoint:
        work = self.folder / "building"
        shutil.rmtree(work, ignore_errors=True)
        try:
            (work / "store").mkdir(parents=True)
            entries = self._journal.entries(base.mark.number if base else 0, mark.number)
            tally = base.tally if base else Tally()
            for entry in entries:
                tally = tally.plus(entry.tally)
            if base and sum(entry.removed for entry in entries) * _REMOVAL_COST <= max(tally.total, _BULK):
                clone(base.folder / "store", work / "store")
                self._replay(work / "store", entries)
            else:
                self._fill(work / "store", mark, tally.total)
            indexed = self._index(work, base, mark, entries)
            files = {file.name: file.stat().st_size for file in data_files(work / "store")}
            manifest = {"mark": mark, "tally": asdict(tally), "files": files, "indexed": indexed}
            (work / MANIFEST).write_text(json.dumps(manifest))
            (work / IN_USE).touch()
            # The random part keeps a rebuilt checkpoint apart from a damaged one that is still open somewhere.
            return Checkpoint(work.rename(self.folder / f"r{mark.number:012}-{os.urandom(4).hex()}"))
        finally:
            shutil.rmtree(work, ignore_errors=True)

    def _fill(self, folder: Path, mark: Mark, statements: int) -> None:
        store = pyoxigraph.Store(str(folder))
        _load(store, self._journal.standing(mark.number), statements)
        store.flush()

    def _replay(self, folder: Path, entries: list[Entry]) -> None:
        store = pyoxigraph.Store(str(folder))
        for entry in entries:
            additions = []
            for chunk in self._journal.chunks(entry.mark.number):
                if chunk.added:
                    additions.append(chunk)
                else:
                    for quad in pyoxigraph.parse(shield(chunk.text), _N_QUADS, lenient=True):
                        store.remove(quad)
            _load(store, additions, entry.size - entry.removed)
        store.flush()

    def _index(self, work: Path, base: Checkpoint | None, mark: Mark, entries: list[Entry]) -> Indexed:
        """Writes the links, or shares those of `base` and marks the terms whose links have changed, each way."""
        changed = sum(entry.size for entry in entries) + (base.indexed.changed if base else 0)
        if base and changed <= _MOST_OUTDATED * len(base.links):
            _share(base.folder / LINKS, work / LINKS)
            indexed, numbers = base.indexed._replace(changed=changed), base.links.numbers
            forwards, backwards = map(bytearray, base.outdated)
            for chunk in (chunk for entry in entries for chunk in self._journal.chunks(entry.mark.number)):
                for subject, _, value, _ in chunk.statements():
                    forwards[numbers[subject]] = backwards[numbers[value]] = True
        else:
            triples = numbered(map(Chunk.columns, self._journal.standing(mark.number)))
            indexed = Indexed(mark.number, write_links(work / LINKS, triples))
            forwards = backwards = bytearray(len(triples.terms) + UNKNOWN)
        (work / OUTDATED).write_bytes(zlib.compress(forwards + backwards, 1))
        return indexed

    def _clear_out(self, keep: Checkpoint) -> None:
        """Removes the checkpoints that no process has open, unless they are later ones of this journal."""
        later = self.newest(self._journal.head().number, keep)
        for folder in self.folder.glob("r*"):
            if folder not in (keep.folder, later and later.folder):
                with suppress(OSError), locked(folder / IN_USE, wait=False) as unused:
                    if unused:
                        (folder / MANIFEST).unlink(missing_ok=True)
                        shutil.rmtree(folder)


def _load(store: pyoxigraph.Store, chunks: Iterable[Chunk], statements: int) -> None:
    def text_of(piece: Iterable[Chunk]) -> bytes:
        return b"".join(shield(chunk.text) for chunk in piece)

    if statements < _BULK:
        store.load(text_of(chunks), _N_QUADS, lenient=True)
    else:
        store.flush()
        by_size = sorted(chunks, key=lambda chunk: len(chunk.data))
        count = _LOADERS * ceil(statements / (_LOADERS * _LOADED_AT_ONCE))
        with ThreadPoolExecutor(_LOADERS) as threads:
            pieces = (by_size[start::count] for start in range(count))
            list(threads.map(lambda piece: store.bulk_load(text_of(piece), _N_QUADS, lenient=True), pieces))


def data_files(store: Path) -> list[Path]:
    return [file for file in store.iterdir() if not file.name.startswith(("LOG", "LOCK"))]


def clone(store: Path, to: Path) -> None:
    """RocksDB never changes a table file, so those are shared by hard link, as in its own checkpoints."""
    for file in data_files(store):
        (_share if file.suffix == ".sst" else shutil.copyfile)(file, to / file.name)


def _share(file: Path, to: Path) -> None:
    try:
        os.link(file, to)
    except OSError:
        shutil.copyfile(file, to)
