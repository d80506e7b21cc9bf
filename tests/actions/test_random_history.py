"""Whatever is committed and reverted, the journal, the live store and a rebuilt one agree."""

import tempfile
from pathlib import Path

import pytest
from django.db import transaction
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from provenance_app.actions.verify import verify
from provenance_app.models import KnowledgeBase, Revision
from provenance_app.models.journal import JOURNAL
from provenance_app.reasoning.statements import every_statement
from provenance_app.store import shelf, snapshots
from provenance_app.vocabulary import packed
from provenance_app.vocabulary.refusal import Conflict, Refusal, Unavailable
from provenance_app.vocabulary.sources import source_name
from tests.knowledge import op
from tests.shorthand import term

events, actors = st.sampled_from(["e1", "e2", "e3", "e4"]), st.sampled_from(["lab", "studio"])
texts = st.one_of(
    st.tuples(events, st.sampled_from(["P9", "P9i"]), events),
    st.tuples(events, st.sampled_from(["P14", "P22"]), actors),
).map(" ".join)
modes = st.sampled_from(["contract", "disassociate"])
operations = st.one_of(
    st.builds(op, st.just("add"), texts),
    st.builds(op, modes | st.just("unstate"), texts),
    st.builds(lambda old, new: op("replace", old, **{"with": op("add", new)["statement"]}), texts, texts),
    st.fixed_dictionaries({"op": st.just("delete_entity"), "entity": events.map(term), "mode": modes}),
)


def held(statements):
    found = list(every_statement(statements))
    assert len(found) == len(set(found))
    return set(found)


@pytest.mark.parametrize(("tail", "as_if_large"), [(3, False), (3, True), (snapshots.LONGEST_TAIL, False)])
def test_random_changes_and_reverts(kb, request, monkeypatch, tmp_path, tail, as_if_large):
    if as_if_large:
        monkeypatch.setattr(packed, "BATCH", 1)
        monkeypatch.setattr(shelf, "_REMOVAL_COST", 10**4)
    monkeypatch.setattr(snapshots, "LONGEST_TAIL", tail)
    django_settings, checkpointed = request.getfixturevalue("settings"), []

    class History(RuleBasedStateMachine):
        def __init__(self):
            super().__init__()
            django_settings.DATA_DIR = Path(tempfile.mkdtemp(dir=tmp_path))
            self.states = [set()]
            self.transaction = transaction.atomic()
            self.transaction.__enter__()

        def teardown(self):
            try:
                assert list(verify()) == []
            finally:
                transaction.set_rollback(True)
                self.transaction.__exit__(None, None, None)

        @initialize()
        def start(self):
            kb.load("e1 P9 e2", "e1 P9 e3", "e1 P14 lab", source="first")

        @rule(some=st.lists(texts, min_size=1, max_size=3), source=st.sampled_from(["first", "second"]))
        def load(self, some, source):
            kb.load(*some, source=source)

        @rule(some=st.lists(operations, min_size=1, max_size=3))
        def change(self, some):
            try:
                kb.commit(*some)
            except Refusal as refusal:
                assert not isinstance(refusal, Conflict | Unavailable)

        @rule(source=st.sampled_from(["first", "second"]))
        def withdraw(self, source):
            expected = {statement for statement in self.states[-1] if source_name(statement.source) != source}
            if expected != self.states[-1]:
                kb.commit({"op": "withdraw", "source": source})
            assert held(kb.base.facts.statements) == expected

        @rule()
        def revert_the_latest(self):
            kb.commit({"op": "revert", "revision": len(self.states) - 1})
            assert held(kb.base.facts.statements) == self.states[-2]

        @rule(choice=st.integers(0, 20))
        def revert_any(self, choice):
            number = 1 + choice % (len(self.states) - 1)
            before, after, now = self.states[number - 1], self.states[number], self.states[-1]
            expected = now - (after - before) | (before - after)
            if expected != now:
                kb.commit({"op": "revert", "revision": number})
            assert held(kb.base.facts.statements) == expected
            assert held(KnowledgeBase.at(number).facts.statements) == after

        @invariant()
        def the_journal_replays_to_the_store(self):
            for revision in Revision.objects.filter(number__gte=len(self.states)).order_by("number"):
                delta, last = revision.delta(), self.states[-1]
                assert delta.removed <= last and not delta.added & last
                self.states.append(last - delta.removed | delta.added)
                assert revision.statements == len({statement.triple for statement in self.states[-1]})
                rebuilt = snapshots.Snapshots(Path(tempfile.mkdtemp(dir=tmp_path)), JOURNAL).latest()
                assert held(rebuilt.statements) == self.states[-1]
            assert held(kb.base.facts.statements) == self.states[-1]
            checkpointed.append(kb.base.snapshot.checkpoint is not None)

    few = settings(
        max_examples=5 if tail == 3 else 10,
        stateful_step_count=12,
        derandomize=True,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(History, settings=few)
    assert any(checkpointed) == (tail == 3)


def test_a_large_revision_is_reverted_as_far_as_later_ones_left_it(kb, monkeypatch):
    monkeypatch.setattr(packed, "BATCH", 2)
    kb.load(*(f"e{n} P14 lab" for n in range(6)))
    kb.load("e0 P14 lab", "other P14 lab", source="second")
    kb.commit(op("unstate", "e1 P14 lab"))
    assert Revision.objects.get(number=1).delta().is_packed

    revert = kb.commit({"op": "revert", "revision": 1})
    assert (revert.removed, revert.statements, kb.stated()) == (5, 2, ["e0 P14 lab", "other P14 lab"])
    kb.load("e2 P14 lab")
    back = kb.commit({"op": "revert", "revision": revert.number})
    assert (back.added, back.statements) == (4, 6)
    assert list(verify()) == []
