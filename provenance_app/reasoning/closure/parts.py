"""Splits the explicit facts into parts whose closures can be worked out apart and share no fact.

A part owns whole hierarchies, and the facts whose subject is in them. It also sees the facts that point into it from
elsewhere, since those give its entities their classes.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import islice
from math import ceil

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...vocabulary.namespaces import SCHEMA_PREDICATES, TYPE
from ...vocabulary.numbered import Ids, Numbered, distinct, numbered
from ...vocabulary.spelling import canonical_property, canonical_term
from ...vocabulary.terms import Columns, Triple, is_literal
from ..facts import Facts
from ..policies import Policy
from ..rules import End
from ..schema import Schema
from ..statements import NoStatements, Statements
from .table import Table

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
    return table_of(numbered(_columns(statements)))


def _columns(statements: Statements) -> Iterator[Columns]:
    for written in statements.tally.predicates:
        pairs = iter(statements.pairs(written))
        while batch := list(islice(pairs, PART_SIZE)):
            subjects, objects = zip(*batch, strict=True)
            yield subjects, [written] * len(batch), objects


def table_of(written: Numbered) -> Table:
    """Every fact that these triples spell, once. It is `canonical`, a predicate at a time."""
    terms, spelt = list(written.terms), defaultdict(list)
    is_text = np.fromiter(map(is_literal, terms), bool, len(terms))
    named = [pair[1] for predicate, pair in written.pairs.items() if predicate == TYPE]
    named += [ends for predicate in SCHEMA_PREDICATES for ends in written.pairs.get(predicate, ())]
    respelt = _respelt(terms, named)
    for predicate, (subjects, objects) in written.pairs.items():
        prop, backwards = canonical_property(predicate)
        if predicate == TYPE or predicate in SCHEMA_PREDICATES:
            spelt[predicate].append((subjects if predicate == TYPE else respelt[subjects], respelt[objects]))
        elif backwards:
            stays = is_text[objects]
            spelt[canonical_term(predicate)].append((subjects[stays], objects[stays]))
            spelt[prop].append((objects[~stays], subjects[~stays]))
        else:
            spelt[prop].append((subjects, objects))
    return Table(terms, {prop: pair for prop, parts in spelt.items() if len((pair := distinct(parts))[0])})


def _respelt(terms: list[str], named: list[Ids]) -> Ids:
    """For each id, that of its canonical spelling if it is among the `named`. New spellings are added to `terms`."""
    respelt = np.arange(len(terms), dtype=np.int32)
    spellings = {number: canonical_term(terms[number]) for ids in named for number in np.unique(ids).tolist()}
    wanted = set(spellings.values())
    known = {term: number for number, term in enumerate(terms) if term in wanted} if wanted else {}
    for term in sorted(wanted - known.keys()):
        known[term] = len(terms)
        terms.append(term)
    respelt[list(spellings)] = [known[term] for term in spellings.values()]
    return respelt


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
