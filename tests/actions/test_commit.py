from provenance_app.actions.preview import preview
from provenance_app.store.checkpoint import _Files
from tests.knowledge import op


def test_changing_a_note_reads_nothing_of_75000_unrelated_statements(kb, monkeypatch):
    shapes = ('other{0} P3 "note {0}"', "other{0} P14 actor{0}", "other{0} P9 part{0}")
    unrelated = (shape.format(number) for number in range(25_000) for shape in shapes)
    kb.load("campaign P9 scan", "campaign P14 lab", "scan P14 lab", 'scan P3 "old"', *unrelated)
    read, quads = [], _Files.quads
    monkeypatch.setattr(_Files, "quads", lambda *args: (read.append(quad) or quad for quad in quads(*args)))
    edit = op("replace", 'scan P3 "old"', **{"with": op("add", 'scan P3 "new"')["statement"]})
    checkpoint = kb.base.snapshot.checkpoint

    effects = preview(kb.base, [edit])
    kb.commit(edit)

    assert [len(side) for side in (effects.removed, effects.added, effects.lost, effects.gained)] == [1, 1, 1, 1]
    assert 0 < len(read) < 100
    assert kb.base.snapshot.checkpoint is checkpoint
