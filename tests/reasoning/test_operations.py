"""Every operation, on random graphs, against the naive definition."""

import pytest

from provenance_app.reasoning.cycles import NewCycle
from provenance_app.reasoning.disassociate import BuiltIn, doomed_by
from provenance_app.reasoning.effects import effects_of
from provenance_app.reasoning.operations import (
    Add,
    Contract,
    DeleteEntity,
    Disassociate,
    Mode,
    Replace,
    Restate,
    Unstate,
)
from provenance_app.vocabulary.crm import AXIOMS
from provenance_app.vocabulary.sources import CURATORS
from provenance_app.vocabulary.spelling import canonical
from provenance_app.vocabulary.terms import Statement
from tests.reasoning import naive
from tests.reasoning.graphs import NODES, random_axiom, respelt
from tests.shorthand import short, shorts, term


def checked(before, effects):
    """The closure after the effects, once their four lists are known to be exact."""
    delta = effects.delta
    assert delta.removed <= before.statements
    assert delta.added.isdisjoint(before.statements)
    after = before.of(before.statements - delta.removed | delta.added)
    assert set(effects.removed) == {statement.triple for statement in delta.removed}
    assert set(effects.added) == {statement.triple for statement in delta.added}
    assert shorts(effects.lost) == shorts(before.facts - after.facts)
    assert shorts(effects.gained) == shorts(after.facts - before.facts)
    return after


def check_keeping(before, effects, bare, wanted):
    after = checked(before, effects)
    assert effects.delta.removed - bare.statements == before.statements - bare.statements
    assert shorts(wanted - after.facts) == []
    assert shorts({statement.triple for statement in after.statements - bare.statements} - wanted) == []
    assert bare.facts <= after.facts <= before.facts
    for statement in effects.delta.added:
        assert statement.triple not in after.of(after.statements - {statement}).facts, short(statement)
    return after


def adding(closure, triple):
    is_stated = canonical(triple) in closure.explicit | AXIOMS
    return closure if is_stated else closure.of(closure.statements | {Statement(*triple, CURATORS)})


def removable(world, count):
    for fact in world.some_facts(count):
        if naive.doomed(world.closure, fact).isdisjoint(AXIOMS):
            print("removing", short(fact))
            yield fact


def expect(world, operations, after):
    if naive.on_cycles(after) - naive.on_cycles(world.closure):
        with pytest.raises(NewCycle):
            effects_of(world.facts, operations)
    else:
        assert checked(world.closure, effects_of(world.facts, operations)).statements == after.statements


def test_doomed(world):
    for fact in [*world.some_facts(12), world.new_triple()]:
        doomed = naive.doomed(world.closure, fact)
        assert shorts(doomed_by(world.facts, fact)) == shorts(doomed), short(fact)
        if doomed & AXIOMS:
            with pytest.raises(BuiltIn):
                effects_of(world.facts, [Disassociate(fact)])


def test_disassociate(world):
    for fact in removable(world, 3):
        after = checked(world.closure, effects_of(world.facts, [Disassociate(fact)]))
        assert after.statements == naive.disassociate(world.closure, fact).statements
        assert fact not in after.facts


def test_contract(world):
    for fact in removable(world, 3):
        keep_general = world.random.choice([None, None, True, False])
        print("keep_general", keep_general)
        effects = effects_of(world.facts, [Contract(fact, keep_general)])
        bare, wanted = naive.disassociate(world.closure, fact), naive.wanted(world.closure, fact, keep_general)
        assert fact not in check_keeping(world.closure, effects, bare, wanted).facts


def test_add(world):
    for triple in (world.new_triple(), world.new_triple(), random_axiom(world.random, world.properties)):
        triple = respelt(world.random, triple)
        print("adding", short(triple))
        expect(world, [Add(triple)], adding(world.closure, triple))


def test_unstate(world):
    before = world.closure
    for statement in world.random.sample(sorted(before.statements), 2):
        print("unstating", short(statement))
        rest = before.statements - before.spelling({canonical(statement.triple)})
        expect(world, [Unstate(statement.triple)], before.of(rest))


def test_delete_entity(world):
    before = world.closure
    for entity in map(term, [world.random.choice(NODES), world.random.choice("pqrAB")]):
        print("deleting", entity)
        bare = naive.delete_entity(before, entity)
        expect(world, [DeleteEntity(entity)], bare)
        effects = effects_of(world.facts, [DeleteEntity(entity, Mode.CONTRACT)])
        check_keeping(before, effects, bare, naive.wanted_after_deleting(before, entity))


def test_replace(world):
    before = world.closure
    for old in removable(world, 2):
        new = world.new_triple()
        if old.predicate != term("a") != new.predicate and not naive.is_axiom(old) and world.random.random() < 0.5:
            new = old._replace(predicate=new.predicate)
        print("with", short(new))
        after = adding(naive.disassociate(before, old), new)
        if old == canonical(new):
            after = adding(before, new)
        elif old in after.facts:
            after = adding(before.of(before.statements - before.spelling({old})), new)
        expect(world, [Replace(old, new, Mode.DISASSOCIATE)], after)


def test_a_list_of_operations_is_each_in_turn_and_can_be_reverted(world):
    operations, state = [], world.closure
    for kind in world.random.choices([Add, Add, Disassociate, Unstate], k=4):
        fact = world.new_triple() if kind is Add else (*world.some_facts(1, state), world.new_triple())[0]
        if kind is Add:
            state = adding(state, fact)
        elif kind is Unstate:
            state = state.of(state.statements - state.spelling({fact}))
        elif naive.doomed(state, fact).isdisjoint(AXIOMS):
            state = naive.disassociate(state, fact)
        else:
            continue
        print(kind.__name__, short(fact))
        operations.append(kind(fact))
    expect(world, operations, state)

    if not naive.on_cycles(state) - naive.on_cycles(world.closure):
        effects = effects_of(world.facts, operations)
        revert = effects_of(effects.after, [Restate(effects.delta.reversed())])
        assert checked(state, revert).statements == world.closure.statements
