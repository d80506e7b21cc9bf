from provenance_app.reasoning.facts import Facts
from provenance_app.vocabulary.namespaces import TYPE
from provenance_app.vocabulary.terms import Triple
from tests.reasoning.graphs import CLASSES, NODES
from tests.shorthand import shorts, term

ENDS = [*map(term, NODES), '"text"']


def test_all_facts_are_the_closure(world):
    listed = list(world.facts)

    assert shorts(set(listed) ^ world.closure.facts) == []
    assert len(listed) == len(set(listed))


def test_each_question_has_the_closures_answer_in_any_order(world):
    facts, truth = world.facts, world.closure.data
    properties = sorted({fact.predicate for fact in truth}.union(map(term, world.properties)) - {TYPE})
    questions = [(node, prop) for node in ENDS for prop in properties]
    world.random.shuffle(questions)

    for node, prop in questions:
        objects = {o for s, p, o in truth if (s, p) == (node, prop)}
        assert {end for end in ENDS if facts.holds(Triple(node, prop, end))} == objects, (node, prop)
        assert facts.objects(node, prop) == objects, (node, prop)
        assert facts.subjects(prop, node) == {s for s, p, o in truth if (p, o) == (prop, node)}, (prop, node)


def test_classes_and_members(world):
    facts = Facts(world.facts.statements)
    typed = {(s, o) for s, p, o in world.closure.data if p == TYPE}

    for cls in sorted({cls for _, cls in typed}.union(map(term, CLASSES))):
        assert facts.members(cls) == {s for s, o in typed if o == cls}, cls
        for node in ENDS:
            assert facts.holds(Triple(node, TYPE, cls)) == ((node, cls) in typed), (node, cls)
    for node in ENDS:
        assert facts.classes(node) == {o for s, o in typed if s == node}, node
