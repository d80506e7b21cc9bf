from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from provenance_app.models import JournalIndex, KnowledgeBase, Revision, User
from provenance_app.models.journal import JOURNAL
from provenance_app.reasoning.statements import every_statement
from provenance_app.vocabulary.refusal import NotFound
from provenance_app.vocabulary.sources import source_iri
from provenance_app.vocabulary.terms import n_quad
from tests.knowledge import op
from tests.shorthand import shorts, statements, term, triple


def test_revisions_are_chained_and_hold_what_changed(kb):
    first = kb.load("scan P14 lab", "scan P16 rig").revision
    kb.commit(op("replace", "scan P14 lab", **{"with": op("add", "scan P14 studio")["statement"]}))
    second = Revision.objects.first()
    assert (shorts(second.delta().removed), shorts(second.delta().added)) == (["scan P14 lab"], ["scan P14 studio"])
    assert second.digest == second.digest_after(first.digest)
    assert JOURNAL.head() == second.mark
    assert KnowledgeBase.at(1).facts.holds(triple("scan P14 lab"))
    assert not KnowledgeBase.at(0).facts.holds(triple("scan P14 lab"))
    with pytest.raises(NotFound):
        KnowledgeBase.at(3)


def test_a_triple_in_two_sources_counts_once(kb):
    kb.load("scan P14 lab", "scan P16 rig")
    kb.load("scan P14 lab", source="other")
    assert kb.base.size == 2
    kb.commit(op("unstate", "scan P14 lab"))
    assert (kb.base.size, kb.stated()) == (1, ["scan P16 rig"])


def test_the_index_knows_which_revisions_touched_what(kb):
    kb.load("scan P14 lab")
    kb.load("dig P14 team", source="other")
    kb.commit(op("unstate", "scan P14 lab"))
    keys = [term("lab"), term("P14"), source_iri("other"), n_quad(*statements("scan P14 lab")), term("nobody")]
    assert JournalIndex.revisions(keys) == dict(zip(keys, [[3, 1], [3, 2, 1], [2], [3, 1], []], strict=True))


def test_commits_side_by_side_all_land(kb):
    def add(number):
        try:
            return kb.commit(op("add", f"scan{number} P14 lab{number}")).number
        finally:
            connection.close()

    User.objects.operator()
    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(add, range(12))) == list(range(1, 13))
    assert len(kb.stated()) == kb.base.size == 12


def test_the_journal_gives_the_statements_that_stand_at_each_revision(kb):
    kb.load("campaign P9 scan", "lab P14i campaign", "scan P16 rig")
    for kind, text in [("unstate", "scan P16 rig"), ("add", 'scan P3 "a> <b"'), ("add", "scan P16 rig")]:
        kb.commit(op(kind, text))
    kb.commit({"op": "revert", "revision": 2})
    for number in range(1, 6):
        found = [triple for chunk in JOURNAL.standing(number) for triple in zip(*chunk.columns()[:3], strict=True)]
        assert sorted(found) == sorted(s.triple for s in every_statement(KnowledgeBase.at(number).facts.statements))
