"""The statements at a revision: a checkpoint, with the few small revisions since then overlaid in memory.

A snapshot never changes, so a request reads one revision from start to end.
"""

import logging
import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from ..reasoning.facts import Facts
from ..reasoning.plans import Plans
from ..reasoning.stated import Stated
from ..reasoning.statements import NoStatements, Overlay, Statements
from ..vocabulary.delta import Delta
from ..vocabulary.numbered import Numbered, numbered
from ..vocabulary.refusal import Unavailable
from .checkpoint import Checkpoint
from .journal import START, Chunk, Entry, Journal, Mark, delta_of
from .shelf import Shelf

LONGEST_TAIL = 200
"""Statements changed since the last checkpoint, beyond which a new one is written."""
LARGE = 50_000
"""Readers do not wait for a fresh revision of this many statements; they read the one before it."""
_FRESH_SECONDS = 1800
_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Snapshot:
    mark: Mark
    checkpoint: Checkpoint | None = None
    tail: Delta = field(default_factory=Delta)
    tail_size: int = 0
    _derived: dict[Hashable, Any] = field(default_factory=dict, repr=False)

    @cached_property
    def statements(self) -> Statements:
        base = self.checkpoint or NoStatements()
        return Overlay(base, self.tail) if self.tail else base

    @cached_property
    def _plans(self) -> Plans:
        return Plans(Stated(self.statements))

    def facts(self) -> Facts:
        return Facts(self.statements, self._plans)

    def derived(self, key: Hashable, compute: Callable[[], _Value]) -> _Value:
        """Something worked out from this revision, kept for as long as the snapshot is."""
        if key not in self._derived:
            self._derived[key] = compute()
        value: _Value = self._derived[key]
        return value

    @property
    def is_whole(self) -> bool:
        return self.checkpoint is None or self.checkpoint.is_whole


class Snapshots:
    """One for each process, made after any fork. `thread_ended` lets the journal close a thread's connection."""

    def __init__(self, folder: Path, journal: Journal, thread_ended: Callable[[], None] = lambda: None) -> None:
        self.shelf = Shelf(folder, journal)
        self._journal, self._thread_ended = journal, thread_ended
        self._latest = Snapshot(START)
        self._earlier: Snapshot | None = None
        self._builder: threading.Thread | None = None

    def latest(self) -> Snapshot:
        """The head of the journal, however long that takes."""
        return self._reach(self._journal.head())

    def readable(self) -> tuple[Snapshot, bool]:
        """The head, or else the revision before a large one that is still being applied, and whether it is behind."""
        head, known = self._journal.head(), self._latest
        if known.mark == head and known.is_whole:
            return known, False
        start = self._nearest(head)
        before = start.mark
        for entry in self._journal.entries(start.mark.number, head.number):
            if entry.size >= LARGE and entry.seconds_old < _FRESH_SECONDS:
                snapshot = self._reach(before, start)
                self._build_aside(head)
                return snapshot, True
            before = entry.mark
        return self._reach(head, start), False

    def at(self, mark: Mark) -> Snapshot:
        """An earlier revision, read as the later ones undone, or from the start where that is less work."""
        latest, earlier = self.latest(), self._earlier
        if mark == latest.mark:
            return latest
        if earlier and earlier.mark == mark and earlier.is_whole:
            return earlier
        if mark == START:
            return Snapshot(START)
        later = sum(entry.size for entry in self._journal.entries(mark.number, latest.mark.number))
        if later >= LARGE and sum(entry.size for entry in self._journal.entries(0, mark.number)) < later:
            earlier = Snapshot(mark, None, self.between(0, mark.number))
        else:
            undone = self.between(mark.number, latest.mark.number).reversed()
            earlier = Snapshot(mark, latest.checkpoint, latest.tail.then(undone))
        self._earlier = earlier
        return earlier

    def between(self, after: int, upto: int) -> Delta:
        return Delta.net(delta_of(self._journal.chunks(number)) for number in range(after + 1, upto + 1))

    def triples(self, snapshot: Snapshot) -> Numbered:
        """All of a snapshot's, which its links give many times faster than the journal does."""
        checkpoint = snapshot.checkpoint
        if checkpoint is None or checkpoint.indexed.revision > snapshot.mark.number:
            return numbered(map(Chunk.columns, self._journal.standing(snapshot.mark.number)))
        since = self.between(checkpoint.indexed.revision, snapshot.mark.number)
        gone = {s.triple for s in since.removed if not snapshot.statements.sources(s.triple)}
        return checkpoint.links.triples().changed(gone, {statement.triple for statement in since.added})

    def _nearest(self, mark: Mark) -> Snapshot:
        """The best that there is to start from: what this process has, or a later checkpoint of another's."""
        known = self._latest
        checkpoint = self.shelf.newest(mark.number, known.checkpoint)
        is_usable = known.is_whole and known.mark.number <= mark.number and self._journal.has(known.mark)
        if is_usable and (checkpoint is None or checkpoint is known.checkpoint):
            return known
        return Snapshot(checkpoint.mark, checkpoint) if checkpoint else Snapshot(START)

    def _reach(self, mark: Mark, start: Snapshot | None = None) -> Snapshot:
        known = self._latest
        if known.mark == mark and known.is_whole:
            return known
        start = start or self._nearest(mark)
        entries: list[Entry] = self._journal.entries(start.mark.number, mark.number)
        size = start.tail_size + sum(entry.size for entry in entries)
        if not entries:
            snapshot = start
        elif size <= LONGEST_TAIL:
            tail = start.tail.then(self.between(start.mark.number, mark.number))
            snapshot = Snapshot(mark, start.checkpoint, tail, size)
        else:
            try:
                snapshot = Snapshot(mark, self.shelf.build(mark))
            except (OSError, RuntimeError) as error:
                raise Unavailable(f"Cannot write a snapshot in {self.shelf.folder}: {error}") from error
        self._latest = snapshot
        return snapshot

    def _build_aside(self, mark: Mark) -> None:
        def build() -> None:
            try:
                self.shelf.build(mark, wait=False)
            except Exception as error:  # Nobody waits for this thread, and the next reader starts another.
                logging.getLogger(__name__).warning("Cannot write a snapshot in %s: %r", self.shelf.folder, error)
            finally:
                self._thread_ended()

        if not (self._builder and self._builder.is_alive()):
            self._builder = threading.Thread(target=build, name="checkpoint", daemon=True)
            self._builder.start()
