"""Whatever happens to this machine's folder, the journal gives the same statements again."""

import shutil
from contextlib import suppress

import pytest

from provenance_app.store.checkpoint import IN_USE, LINKS, MANIFEST, OUTDATED, Damaged
from provenance_app.vocabulary.refusal import Unavailable
from tests.shorthand import statements, term
from tests.store.memory import MemoryJournal, checkpoints, held

pytestmark = pytest.mark.usefixtures("no_tail")


def tables(folder):
    return list(folder.glob("store/*.sst"))


def overwrite(files):
    for file in files:
        file.write_bytes(b"x" * file.stat().st_size)


def flip_a_byte(folder):
    for file in tables(folder):
        data = bytearray(file.read_bytes())
        data[20] ^= 0xFF
        file.write_bytes(data)


HARMS = {
    "all deleted": lambda folder: shutil.rmtree(folder.parent),
    "store deleted": lambda folder: shutil.rmtree(folder / "store"),
    "table deleted": lambda folder: tables(folder)[0].unlink(),
    "table cut short": lambda folder: tables(folder)[0].write_bytes(b""),
    "tables overwritten": lambda folder: overwrite(tables(folder)),
    "byte flipped": flip_a_byte,
    "manifest overwritten": lambda folder: overwrite([folder / MANIFEST]),
    "manifest of another shape": lambda folder: (folder / MANIFEST).write_text('{"mark":[1,""],"tally":{},"files":1}'),
    "links deleted": lambda folder: (folder / LINKS).unlink(),
    "links cut short": lambda folder: (folder / LINKS).write_bytes(b""),
    "links overwritten": lambda folder: overwrite([folder / LINKS]),
    "marks overwritten": lambda folder: overwrite([folder / OUTDATED]),
    "lock deleted": lambda folder: (folder / IN_USE).unlink(),
    "half-written": lambda folder: (folder.rename(folder.with_name("building")) / MANIFEST).unlink(),
}


@pytest.mark.parametrize("then_written", [False, True])
@pytest.mark.parametrize("harm", HARMS)
def test_a_harmed_checkpoint_is_rebuilt(journal, process, harm, then_written):
    journal.append(statements(*(f"campaign P9 scan{number}" for number in range(50))))
    HARMS[harm](process().latest().checkpoint.folder)
    if then_written:
        journal.append(statements("campaign P14 lab"), statements("campaign P9 scan1"))
    reader = process()
    with suppress(Damaged):  # Damage inside a table shows only when it is read, and costs that one request.
        assert held(reader.latest()) == journal.states[-1]
    assert held(reader.latest()) == journal.states[-1]


def test_deleting_the_folder_under_a_running_process(journal, process):
    journal.append(statements("scan P14 lab"))
    reader = process()
    shutil.rmtree(reader.latest().checkpoint.folder.parent)
    assert held(reader.readable()[0]) == journal.states[-1]


@pytest.mark.parametrize("harm", [harm for harm in HARMS if harm.startswith("links")])
def test_harming_the_links_under_a_running_process(journal, process, harm):
    journal.append(statements("scan P14 lab"))
    reader = process()
    HARMS[harm](reader.latest().checkpoint.folder)
    assert list(reader.readable()[0].statements.lookup(term("P14"), False)(term("scan"))) == [term("lab")]


@pytest.mark.parametrize("revisions", [0, 1, 2, 3])
def test_checkpoints_of_another_database_are_never_read(journal, process, revisions):
    journal.append(statements("scan P14 lab"))
    journal.append(statements("scan P16 rig"))
    running = process()
    running.latest()
    other = MemoryJournal()
    for number in range(revisions):
        other.append(statements(f"dig P9 trench{number}"))
    vars(journal).update(vars(other))

    assert held(running.readable()[0]) == held(process().latest()) == other.states[-1]
    journal.append(statements("dig P14 team"))
    process().latest()
    assert len(checkpoints(running)) <= 2


def test_a_folder_that_cannot_be_written_is_named(journal, process):
    journal.append(statements("scan P14 lab"))
    reader = process()
    reader.shelf.folder.touch()
    with pytest.raises(Unavailable, match="Cannot write a snapshot"):
        reader.latest()
