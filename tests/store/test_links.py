"""The links beside a checkpoint answer as the statements do, however far they have fallen behind."""

import random

import pytest

from provenance_app.reasoning.closure.table import Table
from provenance_app.store import links, shelf, snapshots
from provenance_app.vocabulary.sources import source_iri
from provenance_app.vocabulary.terms import Statement, literal
from tests.shorthand import statements, term

NODES = [term(f"n{number}") for number in range(20)] + ["https://example.org/Écuelle"]
VALUES = [*NODES, literal("two\nlines\u2028"), literal("قارورة", "ar"), literal("")]
PREDICATES = [term("P9"), term("P14"), term("P3")]


def random_statements(chance, count):
    return {
        Statement(
            chance.choice(NODES), chance.choice(PREDICATES), chance.choice(VALUES), source_iri(chance.choice("ab"))
        )
        for _ in range(count)
    }


def check(reader, snapshot, expected):
    triples = {statement.triple for statement in expected}
    for predicate in PREDICATES:
        for backwards in (False, True):
            lookup = snapshot.statements.lookup(predicate, backwards)
            pairs = [triple[::-2] if backwards else triple[::2] for triple in triples if triple.predicate == predicate]
            for node in [*VALUES, term("stranger"), "\ud800"]:
                wanted, ends = sorted(far for near, far in pairs if near == node), lookup(node)
                assert sorted(ends) == sorted(value for value in VALUES if value in ends) == wanted
                assert (len(ends), bool(ends)) == (len(wanted), bool(wanted))
    assert sorted(Table(**vars(reader.triples(snapshot)))) == sorted(triples)


@pytest.mark.parametrize("first", [3, 900])
@pytest.mark.parametrize("share", [0, 0.1, 1000], ids=["always fresh", "as shipped", "never fresh"])
def test_a_random_history(journal, process, monkeypatch, share, first):
    monkeypatch.setattr(snapshots, "LONGEST_TAIL", 15 if first > 15 else 0)
    monkeypatch.setattr(shelf, "_MOST_OUTDATED", share)
    chance, reader = random.Random(first), process()
    journal.append(random_statements(chance, first))
    for _ in range(12):
        check(reader, reader.latest(), journal.states[-1])
        chosen = random_statements(chance, 8).union(chance.sample(sorted(journal.states[-1]), 2))
        journal.append(chosen - journal.states[-1], chosen & journal.states[-1])
    for mark, state in list(zip(journal.marks, journal.states, strict=True))[::4]:
        check(reader, reader.at(mark), state)


def test_terms_with_one_hash_are_told_apart_with_little_memory(journal, process, no_tail, monkeypatch):
    monkeypatch.setattr(links, "xxh3_64_intdigest", len)
    monkeypatch.setattr(links, "_MOST_REMEMBERED", 3)
    journal.append(random_statements(random.Random(1), 900))
    check(process(), process().latest(), journal.states[-1])


def test_they_are_shared_until_a_tenth_has_changed(journal, process, no_tail):
    reader, written_at = process(), []
    for whole, count in enumerate([100, 5, 5, 1, 1]):
        journal.append(statements(*(f"whole{whole} P9 part{number}" for number in range(count))))
        written_at.append(reader.latest().checkpoint.indexed.revision)
    assert written_at == [1, 1, 1, 4, 4]


def test_with_no_statements_left(journal, process, no_tail):
    journal.append(statements("scan P14 lab"))
    process().latest()
    journal.append(removed=journal.states[-1])
    check(process(), process().latest(), set())
