"""A read-only Oxigraph store of the statements at one revision, with one named graph for each source.

Beside it lie the links of the same or an earlier revision, which answer for every node that has not changed since.
"""

import fcntl
import io
import json
import weakref
import zlib
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from sys import intern
from typing import NamedTuple

import pyoxigraph

from ..reasoning.statements import Lookup
from ..vocabulary.refusal import Unavailable
from ..vocabulary.tally import Tally
from ..vocabulary.terms import Statement, Triple, is_literal
from .as_written import from_oxigraph, to_oxigraph
from .journal import Mark
from .links import open_links, stamp_of

MANIFEST = "manifest.json"
IN_USE = "in-use.lock"
LINKS = "links"
OUTDATED = "outdated"
_CROWD = 500
"""A node's links beyond this many are read only if somebody asks for them."""
_SCAN_ADVANTAGE = 8
"""About how many statements a scan reads in the time of one lookup."""
_MOST_SCANNED = 400_000
_MOST_AS_TEXT = 3_000_000
_MOST_CACHED = 1_500_000


class Damaged(Unavailable):
    def __init__(self) -> None:
        super().__init__("This machine's copy of the knowledge base was damaged. It is rebuilt on the next request.")


class Indexed(NamedTuple):
    """Where the links come from."""

    revision: int
    checksum: str
    changed: int = 0
    """How many statements have been removed or added since."""


class _Files:
    """The open store. Its folder is kept for as long as anything can still read through this."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        try:
            in_use = (folder / IN_USE).open()
            weakref.finalize(self, in_use.close)
            fcntl.flock(in_use, fcntl.LOCK_SH)
            manifest = json.loads((folder / MANIFEST).read_text())
            self.mark, self.tally = Mark(*manifest["mark"]), Tally(**manifest["tally"])
            if any((folder / "store" / name).stat().st_size != size for name, size in manifest["files"].items()):
                raise ValueError("A file has changed size")
            self.indexed = Indexed(*manifest["indexed"])
            self.links = open_links(folder / LINKS, self.indexed.checksum)
            marks = zlib.decompress((folder / OUTDATED).read_bytes())
            self.outdated = marks[: len(marks) // 2], marks[len(marks) // 2 :]
            self._store = pyoxigraph.Store.read_only(str(folder / "store"))
        except (OSError, RuntimeError, ValueError, KeyError, TypeError, AttributeError, zlib.error) as error:
            raise self._condemn() from error

    def _condemn(self) -> Damaged:
        with suppress(OSError):
            (self.folder / MANIFEST).unlink()
        return Damaged()

    def quads(self, subject: str | None, predicate: str | None, value: str | None) -> Iterator[pyoxigraph.Quad]:
        if subject and is_literal(subject):
            return
        try:
            pattern = [None if term is None else to_oxigraph(term) for term in (subject, predicate, value)]
        except ValueError:  # What is no term is in no statement.
            return
        try:
            yield from self._store.quads_for_pattern(*pattern, None)  # type: ignore[arg-type, call-arg]
        except (OSError, RuntimeError) as error:
            raise self._condemn() from error

    def pairs(self, predicate: str) -> Iterator[tuple[str, str]]:
        if predicate in self.tally.literals or self.tally.predicates.get(predicate, 0) > _MOST_AS_TEXT:
            yield from (
                (from_oxigraph(quad.subject), from_oxigraph(quad.object)) for quad in self.quads(None, predicate, None)
            )
        elif predicate in self.tally.predicates:
            # One text is several times faster to fetch than a Python object for each term. An IRI holds no <, > or tab.
            query = f"SELECT ?s ?o {{ GRAPH ?g {{ ?s {pyoxigraph.NamedNode(predicate)} ?o }} }}"
            try:
                rows = self._store.query(query).serialize(format=pyoxigraph.QueryResultsFormat.TSV)  # type: ignore[arg-type]
            except (OSError, RuntimeError) as error:
                raise self._condemn() from error
            for row in islice(io.BytesIO(rows or b""), 1, None):
                subject, value = row[1:-2].decode().split(">\t<")
                yield subject, value

    def reader(self, predicate: str, backwards: bool) -> Callable[[str, int | None], list[str]]:
        """From a node to the far ends of its links, up to some number."""
        match, link = self._store.quads_for_pattern, pyoxigraph.NamedNode(predicate)

        def read(node: str, most: int | None) -> list[str]:
            try:
                if backwards:
                    return [quad.subject.value for quad in islice(match(None, link, to_oxigraph(node)), most)]  # type: ignore[union-attr]
                return [
                    from_oxigraph(quad.object) for quad in islice(match(pyoxigraph.NamedNode(node), link, None), most)
                ]
            except ValueError:  # What is no term, or no subject, is in no statement.
                return []
            except (OSError, RuntimeError) as error:
                raise self._condemn() from error

        return read


class Checkpoint:
    """Nothing it owns points back at it, so its folder is released as soon as the last reader lets go."""

    def __init__(self, folder: Path) -> None:
        """Raises Damaged unless the folder is whole."""
        self._files, self._budget = _Files(folder), _Budget()
        self.folder, self.mark, self.tally = folder, self._files.mark, self._files.tally
        self.links, self.indexed, self.outdated = self._files.links, self._files.indexed, self._files.outdated
        self._lookups: dict[tuple[str, bool], Lookup] = {}

    @property
    def is_whole(self) -> bool:
        with suppress(OSError):
            return (self.folder / MANIFEST).exists() and stamp_of(self.folder / LINKS) == self.links.stamp
        return False

    def lookup(self, predicate: str, backwards: bool) -> Lookup:
        if predicate not in self.tally.predicates:
            return lambda node: ()
        if (predicate, backwards) not in self._lookups:
            stored = _Index(self._files, self._budget, predicate, backwards).ends
            self._lookups[predicate, backwards] = self.links.lookup(
                predicate, backwards, self.outdated[backwards], stored
            )
        return self._lookups[predicate, backwards]

    def sources(self, triple: Triple) -> frozenset[str]:
        if triple.predicate not in self.tally.predicates:
            return frozenset()
        return frozenset(from_oxigraph(quad.graph_name) for quad in self._files.quads(*triple))

    def discard(self) -> None:
        """Makes every process give it up and build another."""
        (self.folder / MANIFEST).unlink(missing_ok=True)

    def pairs(self, predicate: str) -> Iterator[tuple[str, str]]:
        return self._files.pairs(predicate)

    def with_predicate(self, predicate: str) -> Iterator[Statement]:
        for subject, _, value, graph in self._files.quads(None, predicate, None):
            yield Statement(subject.value, predicate, from_oxigraph(value), intern(graph.value))


class _Budget:
    """Keeps memory bounded by making the indexes forget everything once too much is remembered."""

    def __init__(self) -> None:
        self.indexes: list[weakref.ref[_Index]] = []
        self._spent = 0

    def spend(self, ends: int) -> None:
        self._spent += ends
        if self._spent > _MOST_CACHED:
            self._spent = 0
            for reference in self.indexes:
                if index := reference():
                    index.forget()


class _Index:
    """One predicate in one direction. It looks up node by node until reading it whole has become the cheaper way."""

    def __init__(self, files: _Files, budget: _Budget, predicate: str, backwards: bool) -> None:
        self._files, self._budget, self._predicate, self._backwards = files, budget, predicate, backwards
        self._size, self._read = files.tally.predicates[predicate], files.reader(predicate, backwards)
        self.forget()
        budget.indexes.append(weakref.ref(self))

    def forget(self) -> None:
        self._seen: dict[str, Collection[str]] = {}
        self._whole: dict[str, Collection[str]] | None = None

    def ends(self, node: str) -> Collection[str]:
        whole = self._whole
        if whole is not None:
            return whole.get(node, ())
        ends = self._seen.get(node)
        if ends is not None:
            return ends
        if self._size <= min(_MOST_SCANNED, (len(self._seen) + 1) * _SCAN_ADVANTAGE):
            return self._scan().get(node, ())
        first = self._read(node, _CROWD)
        ends = _packed(first) if len(first) < _CROWD else _Crowd(_packed(first), partial(self._read, node, None))
        self._budget.spend(len(first) + 1)
        self._seen[node] = ends
        return ends

    def _scan(self) -> dict[str, Collection[str]]:
        ends = defaultdict(list)
        for pair in self._files.pairs(self._predicate):
            ends[intern(pair[self._backwards])].append(intern(pair[not self._backwards]))
        self._budget.spend(self._size)
        whole = self._whole = {node: _packed(found) for node, found in ends.items()}
        return whole


def _packed(ends: list[str]) -> Collection[str]:
    """Without the repeats that come from a triple in two sources; as a tuple where that is smaller and as fast."""
    return tuple(ends) if len(ends) < 2 else frozenset(ends)


class _Crowd(Collection[str]):
    def __init__(self, first: Collection[str], read: Callable[[], list[str]]) -> None:
        self._first, self._read = first, read

    @cached_property
    def _rest(self) -> frozenset[str]:
        return frozenset(self._read()).difference(self._first)

    def __iter__(self) -> Iterator[str]:
        yield from self._first
        yield from self._rest

    def __contains__(self, end: object) -> bool:
        return end in self._first or end in self._rest

    def __bool__(self) -> bool:
        return True

    def __len__(self) -> int:
        return len(self._first) + len(self._rest)
