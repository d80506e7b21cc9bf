from provenance_app.reasoning.proofs import proofs, rule_of
from provenance_app.vocabulary.crm import AXIOMS
from tests.reasoning import naive
from tests.shorthand import short


def is_instance(closure, fact, step):
    if step.rule != "subproperty":
        return len(step.along) == 1 and (step.rule, step.carried, step.along[0], fact) in closure.instances
    if (step.rule, step.carried, None, fact) not in closure.instances:
        return False
    if naive.is_axiom(fact):
        return step.along == ()
    s, p, o = step.carried
    return fact in {(o, q, s) if flipped else (s, q, o) for q, flipped in naive.above(p, naive.index(step.along))}


def length(proof):
    return 1 + sum(length(inner) for inner in map(proof.of, proof.step.premises) if inner)


def test_proofs_are_rule_instances_down_to_statements(world):
    closure = world.closure
    explicit = closure.explicit & closure.facts | AXIOMS
    for fact in world.some_facts(12):
        print("proving", short(fact))
        found = proofs(world.facts, fact)

        assert found or fact in explicit
        assert list(map(length, found)) == sorted(map(length, found))
        for proof in found:
            known = explicit - {fact}
            for inner in proof.in_order():
                assert is_instance(closure, inner.fact, inner.step), (short(inner.fact), inner.step)
                assert known.issuperset(inner.step.premises)
                known.add(inner.fact)
            assert inner.fact == fact


def test_a_stated_fact_has_a_rule_only_if_it_would_hold_unstated(world):
    closure = world.closure
    for fact in world.random.choices(sorted(closure.explicit & closure.facts - AXIOMS), k=3):
        is_inferred = fact in closure.of(closure.statements - closure.spelling({fact})).facts
        assert bool(proofs(world.facts, fact)) == bool(rule_of(world.facts, fact)) == is_inferred, short(fact)


def test_the_rule_of_an_inferred_fact_begins_a_proof_of_it(world):
    for fact in world.some_facts(12):
        if fact not in world.closure.explicit:
            rules = {instance.rule for instance in world.closure.instances if instance.conclusion == fact}
            assert rule_of(world.facts, fact) in rules, short(fact)
