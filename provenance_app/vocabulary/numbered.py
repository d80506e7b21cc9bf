"""Triples as rows of integers, with their terms as written."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, groupby
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from .terms import Columns, Triple

Ids = NDArray[np.int32]
_NONE = np.zeros(0, np.int32), np.zeros(0, np.int32)


@dataclass(frozen=True)
class Numbered:
    terms: list[str]
    pairs: dict[str, tuple[Ids, Ids]]
    """For each predicate, the positions in `terms` of its subjects and objects."""

    def __len__(self) -> int:
        return sum(len(subjects) for subjects, _ in self.pairs.values())

    def changed(self, gone: Collection[Triple], new: Collection[Triple]) -> "Numbered":
        """A term that is no longer used keeps its place."""
        wanted = dict.fromkeys(end for triple in (*gone, *new) for end in triple[::2])
        ids = {term: number for number, term in enumerate(self.terms) if term in wanted} if wanted else {}
        unknown = [term for term in wanted if term not in ids]
        ids.update(zip(unknown, count(len(self.terms))))
        pairs = dict(self.pairs)
        for predicate, pair in _by_predicate(gone, ids):
            subjects, objects = pairs.get(predicate, _NONE)
            is_left = ~np.isin(keys_of(subjects, objects), keys_of(*pair))
            pairs[predicate] = subjects[is_left], objects[is_left]
        for predicate, pair in _by_predicate(new, ids):
            pairs[predicate] = distinct([pairs.get(predicate, _NONE), pair])
        return Numbered(self.terms + unknown, {predicate: pair for predicate, pair in pairs.items() if len(pair[0])})


def _by_predicate(triples: Iterable[Triple], ids: dict[str, int]) -> Iterator[tuple[str, tuple[Ids, Ids]]]:
    for predicate, group in groupby(sorted(triples, key=itemgetter(1)), itemgetter(1)):
        subjects, _, objects = zip(*group, strict=True)
        yield predicate, (ids_of(subjects, ids), ids_of(objects, ids))


def numbered(batches: Iterable[Columns]) -> Numbered:
    """Each triple once."""
    ids: dict[str, int] = defaultdict(count().__next__)
    rows: dict[str, list[tuple[Ids, Ids]]] = defaultdict(list)
    for subjects, predicates, objects, *_ in batches:
        written: dict[str, int] = defaultdict(count().__next__)
        kinds, near, far = ids_of(predicates, written), ids_of(subjects, ids), ids_of(objects, ids)
        groups = np.split(np.argsort(kinds), np.cumsum(np.bincount(kinds)))
        for predicate, group in zip(written, groups, strict=False):
            rows[predicate].append((near[group], far[group]))
    return Numbered(list(ids), {predicate: distinct(rows.pop(predicate)) for predicate in list(rows)})


def ids_of(terms: Sequence[str], ids: dict[str, int]) -> Ids:
    return np.fromiter(map(ids.__getitem__, terms), np.int32, len(terms))


def keys_of(subjects: Ids, objects: Ids) -> NDArray[np.int64]:
    """One number for each pair."""
    return subjects.astype(np.int64) << 32 | objects


def distinct(parts: Iterable[tuple[Ids, Ids]]) -> tuple[Ids, Ids]:
    """The pairs in order, each once. np.unique hashes, and is many times slower."""
    keys = np.sort(np.concatenate([keys_of(*part) for part in parts]))
    keys = keys[np.diff(keys, prepend=-1) != 0]
    return (keys >> 32).astype(np.int32), keys.astype(np.int32)
