"""Splits the explicit facts into parts whose closures can be worked out apart and share no fact.

A part owns whole hierarchies, and the facts whose subject is in them. It also sees the facts that point into it from
elsewhere, since those give its entities their classes.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import count
from math import ceil

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...vocabulary.namespaces import SCHEMA_PREDICATES, TYPE
from ...vocabulary.spelling import canonical, canonical_property
from ...vocabulary.terms import Triple
from ..facts import Facts
from ..policies import Policy
from ..rules import End
from ..schema import Schema
from ..statements import NoStatements, Statements
from .table import Ids, Table

PART_SIZE = 125_000
"""About how many explicit facts go into one part."""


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
    """Every fact that a statement spells, once."""
    ids: dict[str, int] = defaultdict(count().__next__)
    ends: dict[str, array[int]] = defaultdict(lambda: array("i"))
    for written in statements.tally.predicates:
        prop, backwards = canonical_property(written)
        pairs: Iterable[tuple[str, str]] = statements.pairs(written)
        if written == TYPE or written in SCHEMA_PREDICATES or (backwards and written in statements.tally.literals):
            for fact in (canonical(Triple(subject, written, value)) for subject, value in pairs):
                ends[fact.predicate].extend((ids[fact.subject], ids[fact.object]))
        else:
            ends[prop].extend(ids[end] for pair in pairs for end in (pair[::-1] if backwards else pair))
    once = {prop: np.unique(np.frombuffer(both, np.int64)).view(np.int32) for prop, both in ends.items()}
    return Table(list(ids), {prop: (both[0::2], both[1::2]) for prop, both in once.items()})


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
