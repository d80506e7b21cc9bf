"""A query or a preview costs what it touches. Reads are counted, never timed."""

import contextlib

from provenance_app.reasoning.effects import effects_of
from provenance_app.reasoning.facts import Facts
from provenance_app.reasoning.lineage import lineage
from provenance_app.reasoning.matching import matching
from provenance_app.reasoning.operations import Add, Contract, DeleteEntity, Disassociate, Mode, Replace
from provenance_app.reasoning.proofs import proofs
from provenance_app.reasoning.statements import in_memory
from provenance_app.vocabulary.refusal import Refusal
from provenance_app.vocabulary.terms import Triple
from tests.reasoning import naive
from tests.reasoning.graphs import NODES
from tests.shorthand import shorts, statements, term, triple


class Counting:
    """Statements that count each lookup and each row read, and note those whose name marks them as unrelated."""

    def __init__(self, held):
        self._base = in_memory(held)
        self.tally = self._base.tally
        self.reads = self.unrelated_reads = 0

    def _count(self, *terms):
        self.reads += 1
        self.unrelated_reads += sum("unrelated" in name for name in terms)

    def lookup(self, predicate, backwards):
        def counted(node):
            ends = self._base.lookup(predicate, backwards)(node)
            self._count(node, *ends)
            return ends

        return counted

    def pairs(self, predicate):
        return ((statement.subject, statement.object) for statement in self.with_predicate(predicate))

    def sources(self, triple):
        self._count(*triple)
        return self._base.sources(triple)

    def with_predicate(self, predicate):
        for statement in self._base.with_predicate(predicate):
            self._count(*statement)
            yield statement


def test_nothing_unrelated_is_read(world):
    nodes = set(map(term, NODES))

    def copy(statement, number):
        subject, _, value, _ = statement
        value = f"{value}-unrelated{number}" if value in nodes else value.replace('"text"', '"unrelated"')
        return statement._replace(subject=f"{subject}-unrelated{number}", object=value)

    own = world.closure.statements
    counting = Counting(own | {copy(s, number) for s in own if s.subject in nodes for number in range(3)})
    facts, node = Facts(counting), term(world.random.choice(NODES))
    operations = [Add(world.new_triple()), DeleteEntity(node, Mode.CONTRACT)]
    matching(facts, Triple(node, "", ""))
    for fact in world.some_facts(3):
        if not naive.is_axiom(fact) and fact.subject in nodes:
            proofs(facts, fact)
            operations += [Disassociate(fact), Contract(fact)]
    for operation in operations:
        with contextlib.suppress(Refusal):
            assert effects_of(facts, [operation]).fingerprint

    assert counting.reads > 0
    assert counting.unrelated_reads == 0


def test_changing_a_note_reads_the_same_among_many_unrelated_statements():
    def reads(count):
        story = ["campaign P9 scan", "campaign P14 lab", "scan P14 lab", 'scan P3 "old"']
        links = ("P9 part{}", "P14 actor{}", 'P3 "note {}"')
        counting = Counting(statements(*story, *(f"x{n} {link.format(n)}" for n in range(count) for link in links)))
        effects = effects_of(Facts(counting), [Replace(triple('scan P3 "old"'), triple('scan P3 "new"'))])
        assert shorts(effects.removed) == shorts(effects.lost) == ['scan P3 "old"']
        assert shorts(effects.added) == shorts(effects.gained) == ['scan P3 "new"']
        return counting.reads

    assert reads(25_000) == reads(1)


def test_the_lineage_of_a_fact_deep_in_a_chain_costs_in_line_with_the_depth():
    def work(depth):
        counting = Counting(statements("c0 P14 lab", *(f"c{n} P9 c{n + 1}" for n in range(depth))))
        facts, asked = Facts(counting), []
        facts.links = lambda *question: asked.append(1) or Facts.links(facts, *question)
        assert lineage(facts, triple(f"c{depth} P14 lab")).combinations == [["test"]]
        return len(asked)

    assert work(1000) < 11 * work(100)
