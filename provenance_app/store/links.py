"""One revision's triples as sorted integers in a file, which every process maps and shares.

Reasoning asks for one node's links at a time. That takes Oxigraph tens of microseconds, and this about one.
"""

import hashlib
import json
import mmap
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator
from pathlib import Path
from weakref import WeakValueDictionary

import numpy as np
from xxhash import xxh3_64, xxh3_64_intdigest

from ..reasoning.statements import Lookup
from ..vocabulary.numbered import Numbered

UNKNOWN = 2**18
"""Terms that it lacks share this many negative numbers, by their hashes."""
_FEW = 12
"""More links than this are searched where they lie, and not copied."""
_ALIGNED = 8
_MOST_REMEMBERED = 400_000
_open: WeakValueDictionary[tuple[int, ...], "Links"] = WeakValueDictionary()


def write_links(path: Path, triples: Numbered) -> str:
    """A line of JSON that says where the arrays are, then the arrays. Gives the file's checksum."""
    terms, pairs = triples.terms, list(triples.pairs.values()) or [(np.zeros(0, np.int32),) * 2]
    text = np.frombuffer("\n".join([*terms, ""]).encode(), np.uint8)
    hashes = np.fromiter(map(xxh3_64_intdigest, map(str.encode, terms)), np.uint64, len(terms))
    by_hash = np.argsort(hashes).astype(np.int32)
    arrays = [text, np.append(0, np.flatnonzero(text == ord("\n")) + 1), hashes[by_hash], by_hash]
    subjects, objects = (np.concatenate(ends) for ends in zip(*pairs, strict=True))
    kinds = np.repeat(np.arange(len(pairs), dtype=np.int32), [len(pair[0]) for pair in pairs])
    for near, far in ((subjects, objects), (objects, subjects)):
        order = np.argsort(near, kind="stable")  # So a node's links stay in order of predicate, then of far end.
        arrays += [np.append(0, np.cumsum(np.bincount(near, minlength=len(terms)))), kinds[order], far[order]]
    header = {"predicates": list(triples.pairs), "arrays": [(array.dtype.str, len(array)) for array in arrays]}
    with path.open("wb") as file:
        file.write(json.dumps(header).encode() + b"\n")
        for array in arrays:
            file.writelines([bytes(-file.tell() % _ALIGNED), array.data])
    return _checksum(path)


def open_links(path: Path, checksum: str) -> "Links":
    """Raises ValueError if it is damaged. Checkpoints that share the file share what is remembered of it."""
    stamp = stamp_of(path)
    links = _open.get(stamp)
    if links is None:
        if _checksum(path) != checksum:
            raise ValueError("The links have changed")
        links = _open[stamp] = Links(path, stamp)
    return links


def stamp_of(path: Path) -> tuple[int, ...]:
    status = path.stat()
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, xxh3_64).hexdigest()


class Links:
    def __init__(self, path: Path, stamp: tuple[int, ...]) -> None:
        with path.open("rb") as file:
            header, end = json.loads(file.readline()), file.tell()
            whole = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        arrays = []
        for kind, length in header["arrays"]:
            end += -end % _ALIGNED
            arrays.append(np.frombuffer(whole, kind, length, end).data)  # Indexed far faster than an array is.
            end += arrays[-1].nbytes
        self.stamp = stamp
        self._predicates = {predicate: kind for kind, predicate in enumerate(header["predicates"])}
        self.numbers = _Numbers(*arrays[:4])
        self._directions = arrays[4:7], arrays[7:]

    def __len__(self) -> int:
        return len(self._directions[0][2])

    def lookup(self, predicate: str, backwards: bool, outdated: bytes, otherwise: Lookup) -> Lookup:
        """`otherwise` answers for the terms that `outdated` marks by number, the unknown ones from its end."""
        starts, kinds, far = self._directions[backwards]
        kind, numbers = self._predicates.get(predicate, -1), self.numbers
        term = numbers.term

        def ends(node: str) -> Collection[str]:
            number = numbers[node]
            if outdated[number]:
                return otherwise(node)
            if number < 0:
                return ()
            stop = starts[number + 1]
            start = bisect_left(kinds, kind, starts[number], stop)
            if start == stop or kinds[start] != kind:
                return ()
            found = far[start : bisect_right(kinds, kind, start, stop)]
            return tuple(map(term, found)) if len(found) <= _FEW else _Many(found, numbers)

        return ends

    def triples(self) -> Numbered:
        starts, kinds, far = map(np.asarray, self._directions[0])
        near = np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))
        groups = np.split(np.argsort(kinds, kind="stable"), np.cumsum(np.bincount(kinds)))
        pairs = {predicate: (near[rows], far[rows]) for predicate, rows in zip(self._predicates, groups, strict=False)}
        return Numbered(self.numbers.terms(), pairs)


class _Numbers(dict[str, int]):
    """Each term's number. It holds those met lately, and finds the others in the file."""

    def __init__(self, text: memoryview, starts: memoryview, hashes: memoryview, by_hash: memoryview) -> None:
        self._text, self._starts, self._hashes, self._by_hash = text, starts, hashes, by_hash
        self._terms: dict[int, str] = {}
        self.count = len(hashes)

    def __missing__(self, term: str) -> int:
        hashed = xxh3_64_intdigest(term.encode(errors="surrogatepass"))
        for place in range(bisect_left(self._hashes, hashed), self.count):
            if self._hashes[place] != hashed:
                break
            if self.term(self._by_hash[place]) == term:
                return self._by_hash[place]
        return -1 - hashed % UNKNOWN

    def term(self, number: int) -> str:
        term = self._terms.get(number)
        if term is None:
            if len(self) >= _MOST_REMEMBERED:
                self.clear()
                self._terms.clear()
            term = self._terms[number] = str(self._text[self._starts[number] : self._starts[number + 1] - 1], "utf-8")
            self[term] = number
        return term

    def terms(self) -> list[str]:
        return str(self._text, "utf-8").split("\n")[:-1]


class _Many(Collection[str]):
    def __init__(self, ends: memoryview, numbers: _Numbers) -> None:
        self._ends, self._numbers = ends, numbers

    def __iter__(self) -> Iterator[str]:
        return map(self._numbers.term, self._ends)

    def __contains__(self, end: object) -> bool:
        number = self._numbers[end] if isinstance(end, str) else -1
        place = bisect_left(self._ends, number)
        return place < len(self._ends) and self._ends[place] == number

    def __len__(self) -> int:
        return len(self._ends)
