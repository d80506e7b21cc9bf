"""Splits the explicit facts into parts whose closures can be worked out apart and share no fact.

A part owns whole hierarchies, and the facts whose subject is in them. It also sees the facts that point into it from
elsewhere, since those give its entities their classes.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import count, groupby, islice
from math import ceil
from operator import itemgetter

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...vocabulary.namespaces import SCHEMA_PREDICATES, TYPE
from ...vocabulary.spelling import canonical, canonical_property
from ...vocabulary.terms import Columns, Triple
from ..facts import Facts
from ..policies import Policy
from ..rules import End
from ..schema import Schema
from ..statements import NoStatements, Statements
from .table import Ids, Table

PART_SIZE = 125_000
"""About how many explicit facts go into one part."""
_second = itemgetter(1)


@dataclass(frozen=True)
class Part:
    table: Table
    owned: int
    """It owns the terms with an id below this."""
    is_first: bool = True

    def to_bytes(self) -> bytes:
        return self.owned.to_bytes(4) + bytes([self.is_first]) + self.table.to_bytes()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Part":
        return cls(Table.from_bytes(data[5:]), int.from_bytes(data[:4]), bool(data[4]))


@cache
def built_in_facts(policy: Policy) -> frozenset[Triple]:
    """What holds with no statement at all. It is the same everywhere, so no closure stores or counts it."""
    return frozenset(Facts(NoStatements(), policy=policy))


def explicit_table(statements: Statements) -> Table:
    return table_of(_columns(statements))


def _columns(statements: Statements) -> Iterator[Columns]:
    for written in statements.tally.predicates:
        pairs = iter(statements.pairs(written))
        while batch := list(islice(pairs, PART_SIZE)):
            subjects, objects = zip(*batch, strict=True)
            yield subjects, [written] * len(batch), objects


def table_of(batches: Iterable[Columns]) -> Table:
    """Every fact that these triples spell, once."""
    ids: dict[str, int] = defaultdict(count().__next__)
    ends: dict[str, list[Ids]] = defaultdict(list)
    for subjects, predicates, objects in batches:
        written: dict[str, int] = defaultdict(count().__next__)
        kinds = _numbered(predicates, written)
        both = np.column_stack([_numbered(subjects, ids), _numbered(objects, ids)])
        for predicate, kind in written.items():
            (prop, backwards), rows = canonical_property(predicate), np.flatnonzero(kinds == kind)
            if prop == TYPE or prop in SCHEMA_PREDICATES or (backwards and '"' in "".join(objects)):
                facts = sorted(
                    (canonical(Triple(subjects[r], predicate, objects[r])) for r in rows.tolist()), key=_second
                )
                for name, group in groupby(facts, _second):
                    ends[name].append(_numbered([end for fact in group for end in fact[::2]], ids))
            else:
                ends[prop].append((both[rows, ::-1] if backwards else both[rows]).ravel())
    once = {prop: _distinct(np.concatenate(parts).view(np.int64)).view(np.int32) for prop, parts in ends.items()}
    return Table(list(ids), {prop: (both[0::2], both[1::2]) for prop, both in once.items()})


def _numbered(terms: Sequence[str], ids: dict[str, int]) -> Ids:
    return np.fromiter(map(ids.__getitem__, terms), np.int32, len(terms))


def _distinct(values: np.ndarray) -> np.ndarray:
    """As np.unique, which hashes and is many times slower."""
    values.sort()
    return np.asarray(values[np.append(True, values[1:] != values[:-1])])


def split(table: Table, schema: Schema, most_parts: int = 0) -> Iterator[Part]:
    most_parts = most_parts or ceil(len(table) / PART_SIZE)
    if most_parts == 1 or not table.terms:
        yield Part(table, len(table.terms))
        return
    part_of = _components(table, schema) % most_parts
    for number in range(most_parts):
        is_own = part_of == number
        if not is_own.any():
            continue
        pairs = {
            prop: (s[seen], o[seen]) for prop, (s, o) in table.pairs.items() if (seen := is_own[s] | is_own[o]).any()
        }
        is_guest = np.zeros_like(is_own)
        for subjects, objects in pairs.values():
            is_guest[subjects] = is_guest[objects] = True
        kept = np.concatenate([np.flatnonzero(is_own), np.flatnonzero(is_guest & ~is_own)])
        new_id = np.zeros(len(table.terms), np.int32)
        new_id[kept] = np.arange(len(kept))
        renumbered = {prop: (new_id[s], new_id[o]) for prop, (s, o) in pairs.items()}
        yield Part(Table([table.terms[old] for old in kept.tolist()], renumbered), int(is_own.sum()), number == 0)


def _components(table: Table, schema: Schema) -> Ids:
    """Joins the ends of each link that facts pass along or turn round on, and of each fact whose object can move."""
    structure = {rule.along for rule in schema.rules} | schema.transitive
    moving = {rule.carried for rule in schema.rules if rule.end == End.OBJECT}
    links, movable = [(np.zeros(0, np.int32), np.zeros(0, np.int32))], []
    for prop, pair in table.pairs.items():
        above = schema.superproperties(prop)
        if any(flipped or name in structure for name, flipped in above):
            links.append(pair)
        elif any(name in moving for name, _ in above):
            movable.append(pair)
    is_linked = np.zeros(len(table.terms), bool)
    for subjects, objects in links:
        is_linked[subjects] = is_linked[objects] = True
    links += [(subjects[is_linked[objects]], objects[is_linked[objects]]) for subjects, objects in movable]
    rows, columns = (np.concatenate(ends) for ends in zip(*links, strict=True))
    graph = coo_array((np.ones(len(rows), bool), (rows, columns)), shape=(len(table.terms),) * 2)
    labels: Ids = connected_components(graph, directed=False)[1]
    return labels
