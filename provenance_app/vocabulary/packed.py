"""A set of statements as compressed N-Quads, in a tenth of the memory. It is read and written a batch at a time."""

import io
import re
import zlib
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence, Set
from functools import cached_property
from hashlib import blake2b
from itertools import chain, compress, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from xxhash import xxh3_64_intdigest

from .sources import source_iri
from .tally import Tally
from .terms import Columns, Statement, n_quad

BATCH = 50_000
Hashes = NDArray[np.uint64]
_IDENTITY = np.dtype("S16")
_LITERAL = re.compile(r'> (".*) <')


def columns_of(text: str) -> Columns:
    """The subjects, predicates, objects and sources of lines that `n_quad` wrote."""
    around = _LITERAL.split(text)  # With the literals taken out, a whole text splits at once.
    terms = "> <> <".join(around[0::2])[1:-4].replace("> .\n<", "> <").split("> <") if text else []
    objects, literals = terms[2::4], iter(around[1::2])
    return terms[0::4], terms[1::4], [value or next(literals) for value in objects], terms[3::4]


def hashes_of(keys: Iterable[bytes]) -> Hashes:
    return np.fromiter(map(xxh3_64_intdigest, keys), "<u8")


def _identities(lines: Iterable[bytes]) -> NDArray[np.bytes_]:
    return np.frombuffer(b"".join([blake2b(line, digest_size=16).digest() for line in lines]), _IDENTITY)


class _Summary(NamedTuple):
    identities: NDArray[np.bytes_]
    """A cryptographic hash of each line, which stands for the statement wherever two are compared."""
    keys: Hashes
    tally: Tally
    graphs: frozenset[str]

    @classmethod
    def of(cls, text: bytes, columns: Columns) -> "_Summary":
        lines, tally = io.BytesIO(text).readlines(), Tally.of(columns)
        named = [term for term in set().union(*columns[:3]) if term[0] != '"'] + list(map(source_iri, tally.sources))
        return cls(_identities(lines), hashes_of(chain(lines, map(str.encode, named))), tally, frozenset(columns[3]))


class Batch:
    def __init__(self, data: bytes) -> None:
        self.data = data

    @classmethod
    def of(cls, statements: Sequence[Statement]) -> "Batch":
        text = "".join(map(n_quad, statements)).encode()
        batch = cls(zlib.compress(text, 1))
        batch.size, batch.summary = len(statements), _Summary.of(text, tuple(zip(*statements, strict=True)))
        return batch

    @property
    def text(self) -> bytes:
        return zlib.decompress(self.data)

    @cached_property
    def size(self) -> int:
        return self.text.count(b"\n")

    @cached_property
    def summary(self) -> _Summary:
        text = self.text
        return _Summary.of(text, columns_of(text.decode()))

    def __iter__(self) -> Iterator[Statement]:
        return map(Statement, *columns_of(self.text.decode()))


class Packed(Set[Statement]):
    def __init__(self, batches: Iterable[Batch] = ()) -> None:
        """No statement may be in them twice."""
        self.batches = list(batches)

    @classmethod
    def of(cls, statements: Iterable[Statement]) -> "Packed":
        return cls(_batched(statements))._distinct()

    @classmethod
    def union(cls, sets: Iterable[Set[Statement]]) -> "Packed":
        """Small batches are put together, so that many small files do not make many chunks of the journal."""
        batches = [batch for one in sets for batch in packed(one).batches]
        small = [batch for batch in batches if batch.size < BATCH // 10]
        if len(small) > 1:
            batches = [batch for batch in batches if batch.size >= BATCH // 10] + list(_batched(chain(*small)))
        return cls(batches)._distinct()

    @classmethod
    def _from_iterable(cls, statements: Iterable[Any]) -> Set[Any]:
        return gathered(statements)

    def __len__(self) -> int:
        return sum(batch.size for batch in self.batches)

    def __iter__(self) -> Iterator[Statement]:
        return chain.from_iterable(self.batches)

    def __contains__(self, statement: Any) -> bool:
        wanted = _identities([n_quad(statement).encode()])[0]
        place = bisect_left(self.identities, wanted)
        return place < len(self.identities) and bool(self.identities[place] == wanted)

    def __sub__(self, other: Set[Any]) -> "Packed":
        theirs = packed(other).identities
        if not len(theirs):
            return self
        mine = self._in_order()
        return self._keeping(theirs[np.searchsorted(theirs, mine).clip(max=len(theirs) - 1)] != mine)

    @cached_property
    def identities(self) -> NDArray[np.bytes_]:
        """Sorted, so they are the same for the same statements in any order."""
        return np.sort(self._in_order())

    @cached_property
    def tally(self) -> Tally:
        return Tally.sum(batch.summary.tally for batch in self.batches)

    def handy(self) -> Set[Statement]:
        """Itself, or a plain set where that is small enough, since it is faster."""
        return self if len(self) > BATCH else frozenset(self)

    def hashes(self) -> Iterator[Hashes]:
        """The hashes of its lines, and of the IRIs and sources in them."""
        return (batch.summary.keys for batch in self.batches)

    def count_triples(self) -> int:
        if len({graph for batch in self.batches for graph in batch.summary.graphs}) <= 1:
            return len(self)
        return count_triples(batch.text for batch in self.batches)

    def _in_order(self) -> NDArray[np.bytes_]:
        return np.concatenate([np.zeros(0, _IDENTITY), *(batch.summary.identities for batch in self.batches)])

    def _distinct(self) -> "Packed":
        mine = self._in_order()
        halves = mine.view("<u8")[::2]
        if len(once(halves)) == len(mine):  # The usual case, and integers sort many times faster.
            return self
        is_first = np.zeros(len(mine), bool)
        is_first[np.unique(mine, return_index=True)[1]] = True
        return self._keeping(is_first)

    def _keeping(self, is_kept: NDArray[np.bool_]) -> "Packed":
        marks = np.split(is_kept, np.cumsum([batch.size for batch in self.batches], dtype=int))
        return Packed(
            batch if kept.all() else Batch.of(list(compress(batch, kept.tolist())))
            for batch, kept in zip(self.batches, marks, strict=False)
            if kept.any()
        )


def count_triples(texts: Iterable[bytes]) -> int:
    """The number of different triples in lines of N-Quads, whatever their sources."""
    return len(once(hashes_of(line.rpartition(b" <")[0] for text in texts for line in io.BytesIO(text))))


def once(hashes: Hashes) -> Hashes:
    """In order, without repeats. np.unique is many times slower."""
    hashes = np.sort(hashes)
    return hashes[np.append(True, hashes[1:] != hashes[:-1])] if len(hashes) else hashes


def packed(statements: Set[Statement]) -> Packed:
    return statements if isinstance(statements, Packed) else Packed(_batched(sorted(statements, key="\0".join)))


def gathered(statements: Iterable[Statement]) -> Set[Statement]:
    """A plain set, which is faster, unless there are more than a batch."""
    rest = iter(statements)
    first = list(islice(rest, BATCH + 1))
    return frozenset(first) if len(first) <= BATCH else Packed.of(chain(first, rest))


def _batched(statements: Iterable[Statement]) -> Iterator[Batch]:
    rest = iter(statements)
    while some := list(islice(rest, BATCH)):
        yield Batch.of(some)
