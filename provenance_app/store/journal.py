"""What the store needs of the journal, and the form in which the journal keeps statements."""

import zlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol

from ..vocabulary.delta import Delta, Tally
from ..vocabulary.terms import Statement, n_quad, read_n_quad

_CHUNK_STATEMENTS = 50_000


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

    def statements(self) -> Iterator[Statement]:
        # Not splitlines: a literal may hold U+2028.
        return map(read_n_quad, self.text.decode().split("\n")[:-1])


class Journal(Protocol):
    def head(self) -> Mark: ...

    def has(self, mark: Mark) -> bool: ...

    def entries(self, after: int, upto: int) -> list[Entry]: ...

    def chunks(self, number: int) -> Iterable[Chunk]:
        """A revision's chunks, removals first."""


def delta_of(chunks: Iterable[Chunk]) -> Delta:
    sides: tuple[list[Statement], list[Statement]] = [], []
    for chunk in chunks:
        sides[chunk.added].extend(chunk.statements())
    return Delta(removed=frozenset(sides[False]), added=frozenset(sides[True]))


def chunks_of(delta: Delta) -> Iterator[Chunk]:
    for added, statements in ((False, delta.removed), (True, delta.added)):
        lines = sorted(map(n_quad, statements))
        for start in range(0, len(lines), _CHUNK_STATEMENTS):
            yield Chunk.of(added, "".join(lines[start : start + _CHUNK_STATEMENTS]).encode())
