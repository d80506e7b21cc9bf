"""What the store needs of the journal, and the form in which the journal keeps statements."""

import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol

from ..vocabulary.delta import Delta
from ..vocabulary.packed import Batch, Packed, columns_of
from ..vocabulary.tally import Tally
from ..vocabulary.terms import Columns, Statement


class Mark(NamedTuple):
    """A revision. The digest covers all history up to it, so it also tells one journal from another."""

    number: int
    digest: str


START = Mark(0, "")


class Entry(NamedTuple):
    mark: Mark
    size: int
    """Statements removed and added."""
    tally: Tally
    seconds_old: float

    @property
    def removed(self) -> int:
        return (self.size - self.tally.total) // 2


class Chunk(NamedTuple):
    added: bool
    data: bytes
    """N-Quads, one statement a line, compressed with zlib."""

    @classmethod
    def of(cls, added: bool, text: bytes) -> "Chunk":
        return cls(added, zlib.compress(text, 1))

    @property
    def text(self) -> bytes:
        return zlib.decompress(self.data)

    @property
    def signed_text(self) -> bytes:
        """What goes into the hash of a revision's content."""
        return (b"+" if self.added else b"-") + self.text

    def lines(self) -> list[str]:
        return self.text.decode().split("\n")[:-1]  # Not splitlines: a literal may hold U+2028.

    def columns(self) -> Columns:
        return columns_of(self.text.decode())

    def statements(self) -> Iterator[Statement]:
        return iter(Batch(self.data))


class Journal(Protocol):
    def head(self) -> Mark: ...

    def has(self, mark: Mark) -> bool: ...

    def entries(self, after: int, upto: int) -> list[Entry]: ...

    def chunks(self, number: int) -> Iterable[Chunk]:
        """A revision's chunks, removals first."""

    def standing(self, number: int) -> Iterable[Chunk]:
        """The statements at a revision, as additions."""


def delta_of(chunks: Iterable[Chunk]) -> Delta:
    sides: tuple[list[Batch], list[Batch]] = [], []
    for chunk in chunks:
        sides[chunk.added].append(Batch(chunk.data))
    return Delta(*(Packed(side).handy() for side in sides))


def chunks_of(delta: Delta) -> Iterator[Chunk]:
    for added, side in zip((False, True), delta.sides, strict=True):
        yield from (Chunk(added, batch.data) for batch in side.batches)


def standing(removals: Iterable[Chunk], additions: Iterable[Chunk]) -> Iterator[Chunk]:
    """The statements that all these chunks leave. This is several times faster than reading a store."""
    removed = Counter(line for chunk in removals for line in chunk.lines())
    for chunk in additions:
        if not removed or removed.keys().isdisjoint(lines := chunk.lines()):
            yield chunk
        elif left := "".join(_without(lines, removed)):
            yield Chunk.of(True, left.encode())


def _without(lines: list[str], removed: Counter[str]) -> Iterator[str]:
    """A statement that is there was added once more often than it was removed."""
    for line in lines:
        if removed.get(line):
            removed[line] -= 1
        else:
            yield line + "\n"
