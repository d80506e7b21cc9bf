import random
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from provenance_app.store import shelf, snapshots
from provenance_app.store.locks import locked
from provenance_app.vocabulary.namespaces import XSD
from provenance_app.vocabulary.sources import source_iri
from provenance_app.vocabulary.terms import Statement, literal
from tests.shorthand import statements, term
from tests.store.memory import checkpoints, held

LITERALS = [
    literal("12.50", datatype=XSD + "decimal"),
    literal("12.5", datatype=XSD + "decimal"),
    literal("007", datatype=XSD + "int"),
    literal("1", datatype=XSD + "boolean"),
    literal("not a number", datatype=XSD + "integer"),
    literal("-0299-01-01T00:00:00", datatype=XSD + "dateTime"),
    literal("one\u2028two\x85three\r\n\x00\\"),
    literal('looks "^^<urn:a> <urn:b> .\n'),
    literal('"^^<urn:a>', datatype=XSD + "token"),
    literal("Flask", "en-GB"),
    literal("قارورة", "ar--rtl"),
    literal(""),
]


def parts(count, whole="campaign"):
    return statements(*(f"{whole} P9 {whole}{number}" for number in range(count)))


@pytest.mark.parametrize("way", ["tail", "transaction", "bulk"])
def test_literals_stay_as_written(journal, process, monkeypatch, way):
    monkeypatch.setattr(snapshots, "LONGEST_TAIL", 200 if way == "tail" else 0)
    monkeypatch.setattr(shelf, "_BULK", 0 if way == "bulk" else 1000)
    written = [Statement(term("bowl"), term("P3"), value, source_iri("test")) for value in LITERALS]
    journal.append(written)
    snapshot = process().latest()
    assert held(snapshot) == set(written)
    assert all(snapshot.statements.sources(s.triple) == {s.source} for s in written)

    journal.append(removed=written[:1])
    assert held(process().latest()) == set(written[1:])
    journal.append(removed=written[1:])
    assert held(process().latest()) == set()


def test_small_revisions_are_overlaid_until_the_tail_is_long(journal, process):
    reader = process()
    journal.append(parts(snapshots.LONGEST_TAIL))
    assert reader.latest().checkpoint is None
    journal.append(statements("campaign P14 lab"))
    first = reader.latest()
    assert first.checkpoint.mark == journal.head()
    journal.append(removed=statements("campaign P14 lab"))
    assert reader.latest().checkpoint is first.checkpoint
    assert [held(first), held(reader.latest())] == journal.states[2:]


def test_every_revision_of_a_random_history_reads_right(journal, process, monkeypatch):
    monkeypatch.setattr(snapshots, "LONGEST_TAIL", 15)
    chance, readers = random.Random(1), [process(), process()]
    pool = [*parts(10), *statements("campaign P9 campaign1", "campaign P14 lab", source="other")]
    for _ in range(30):
        chosen = set(chance.sample(pool, 4))
        journal.append(chosen - journal.states[-1], chosen & journal.states[-1])
        assert held(chance.choice(readers).latest()) == journal.states[-1]
    assert [held(readers[0].at(mark)) for mark in journal.marks] == journal.states


def test_a_crowd_is_read_whole_and_a_triple_in_two_sources_once(journal, process):
    journal.append([*parts(700), *statements("campaign P9 campaign1", source="other")])
    ends = process().latest().statements.lookup(term("P9"), False)(term("campaign"))
    assert len(ends) == len(list(ends)) == 700
    assert all(statement.object in ends for statement in parts(700))


def test_readers_beside_a_writer_each_see_one_whole_revision(journal, process, no_tail):
    done = threading.Event()

    def read(reader):
        while not done.wait(0.005):
            snapshot, _ = reader.readable()
            assert held(snapshot) == journal.states[snapshot.mark.number]

    writer, shared = process(), process()
    with ThreadPoolExecutor() as pool:
        reading = [pool.submit(read, reader) for reader in (shared, shared, process())]
        try:
            for number in range(10):
                journal.append(parts(5, f"whole{number}"), journal.states[-1])
                assert held(writer.latest()) == journal.states[-1]
        finally:
            done.set()
    for future in reading:
        future.result()


def test_a_large_import_is_read_as_the_revision_before_until_it_is_applied(journal, process, no_tail, monkeypatch):
    monkeypatch.setattr(snapshots, "LARGE", 50)
    journal.append(statements("scan P14 lab"))
    reader = process()
    reader.latest()
    journal.append(parts(50))
    with locked(reader.shelf.folder / "build.lock"):
        for one in (reader, process()):
            snapshot, is_behind = one.readable()
            one._builder.join()
            assert is_behind and held(snapshot) == journal.states[1]

    reader.readable()  # The importer has died, so a reader finishes its work.
    reader._builder.join()
    snapshot, is_behind = reader.readable()
    assert not is_behind and held(snapshot) == journal.states[2]


def test_a_checkpoint_is_removed_once_nobody_reads_it(journal, process, no_tail):
    journal.append(parts(3))
    reading = process().latest()
    for number in range(3):
        journal.append(parts(3, f"whole{number}"))
        process().latest()
    # The one that is read, the newest, and the one that the newest was built from.
    assert [int(folder.name[1:13]) for folder in checkpoints(process())] == [1, 3, 4]
    assert held(reading) == journal.states[1]

    del reading
    journal.append(parts(3, "last"))
    process().latest()
    assert [int(folder.name[1:13]) for folder in checkpoints(process())] == [4, 5]


def test_successive_checkpoints_do_not_pile_up_files(journal, process, no_tail):
    writer, files = process(), []
    for number in range(100):
        journal.append(parts(3, f"whole{number}"), sorted(journal.states[-1])[:1])
        files.append(len(list((writer.latest().checkpoint.folder / "store").iterdir())))
    assert held(writer.latest()) == journal.states[-1]
    assert len(checkpoints(writer)) <= 2
    assert max(files) < 200, "each checkpoint adds several tables, which must be merged along the way"
