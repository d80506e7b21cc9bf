"""The knowledge base at one revision, as a request reads it."""

import os
from collections.abc import Callable, Hashable
from functools import cache, cached_property
from pathlib import Path
from typing import TypeVar

from django.conf import settings
from django.db import connections
from django.utils.translation import get_language

from ..reasoning.facts import Facts
from ..store.snapshots import Snapshot, Snapshots
from .journal import JOURNAL, Revision
from .names import Names

_Value = TypeVar("_Value")


def snapshots() -> Snapshots:
    return _snapshots(settings.DATA_DIR / "snapshots", os.getpid())


@cache
def _snapshots(folder: Path, process: int) -> Snapshots:
    """Keyed by process, since a store must not be used across a fork."""
    return Snapshots(folder, JOURNAL, connections.close_all)


class KnowledgeBase:
    def __init__(self, snapshot: Snapshot, facts: Facts | None = None, *, is_behind: bool = False) -> None:
        self.snapshot = snapshot
        self.facts = facts or snapshot.facts()
        self.is_behind = is_behind
        """Whether a large import is still being applied, so that this is the revision before it."""

    @classmethod
    def current(cls) -> "KnowledgeBase":
        """For reading: it has every commit, except a large one that is being applied."""
        snapshot, is_behind = snapshots().readable()
        return cls(snapshot, is_behind=is_behind)

    @classmethod
    def latest(cls) -> "KnowledgeBase":
        """For writing: it waits for every commit."""
        return cls(snapshots().latest())

    @classmethod
    def at(cls, revision: int | None) -> "KnowledgeBase":
        return cls.current() if revision is None else cls(snapshots().at(JOURNAL.mark(revision)))

    def showing(self, facts: Facts) -> "KnowledgeBase":
        """The same revision with pending operations applied."""
        return KnowledgeBase(self.snapshot, facts, is_behind=self.is_behind)

    @property
    def revision(self) -> int:
        return self.snapshot.mark.number

    @cached_property
    def size(self) -> int:
        """The number of different triples that are stated at this revision."""
        return self.size_at(self.revision)

    @staticmethod
    def size_at(revision: int) -> int:
        return Revision.objects.filter(number=revision).values_list("statements", flat=True).first() or 0

    @property
    def is_committed(self) -> bool:
        """Whether it is the revision itself, with nothing pending applied."""
        return self.facts.statements is self.snapshot.statements

    @cached_property
    def names(self) -> Names:
        return Names(self.facts, get_language() or "en")

    def derived(self, key: Hashable, compute: Callable[[], _Value]) -> _Value:
        """Something slow to work out, shared by the requests that read this same revision."""
        return self.snapshot.derived(key, compute) if self.is_committed else compute()
