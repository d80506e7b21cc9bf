import random

import pyoxigraph
import pytest

from provenance_app.reasoning.facts import Facts
from provenance_app.reasoning.paths import Walker
from provenance_app.reasoning.relations import RELATIONS
from provenance_app.reasoning.statements import in_memory
from provenance_app.vocabulary.terms import is_literal
from tests.reasoning.graphs import SEEDS
from tests.reasoning.test_cost import Counting
from tests.search.as_sparql import as_sparql
from tests.shorthand import facts_of, shorts, statements, term

CODES = "P1 P2 P7 P9 P10 P12 P14 P16 P22 P24 P25 P26 P31 P32 P45 P46 P49 P52 P53 P55 P62 P67 P74 P89 P98 P106 P107 P108"
CODES += " P126 P127 P130 P138 P148 skos:broader"


def compare(facts):
    """The number of pairs in each relation, once they are the same as SPARQL's over the closure."""
    store, walker, sizes = pyoxigraph.Store(), Walker(facts), {}
    store.extend(pyoxigraph.Quad(*map(pyoxigraph.NamedNode, fact)) for fact in facts if not is_literal(fact.object))
    for name, relation in RELATIONS.items():
        expected = {}
        for thing, value in store.query(f"SELECT DISTINCT ?thing ?value {{ {as_sparql(name, '?value')} }}"):
            expected.setdefault(value.value, set()).add(thing.value)
        for value in sorted(facts.nodes(*facts.plans.live))[:30] + sorted(expected)[:150]:
            things = walker.follow(relation.path, {value}, back=True)
            assert things == expected.get(value, set()), (name, value)
            for thing in sorted(things)[:2]:
                chain = walker.why(relation.path, thing, {value})
                assert thing in chain[0] and value in chain[-1] and all(map(facts.holds, chain))
        sizes[name] = sum(map(len, expected.values()))
    return sizes


@pytest.mark.parametrize("seed", SEEDS)
def test_each_relation_equals_its_path_in_sparql_on_a_random_graph(seed):
    rng = random.Random(seed)
    texts = [f"n{rng.randrange(22)} {rng.choice(CODES.split())} n{rng.randrange(22)}" for _ in range(55)]
    assert sum(compare(facts_of(*texts)).values())


@pytest.mark.parametrize("name", ["centraal-museum", "bm-researchspace", "linkedart-examples", "chad-objects"])
def test_each_relation_equals_its_path_in_sparql_on_real_data(kb, real_data, name):
    kb.files(real_data / name)
    stated = kb.base.facts.statements
    unguarded = [  # The guards have their own cases.
        statement
        for predicate in stated.tally.predicates
        for statement in stated.with_predicate(predicate)
        if not any(code in predicate or code in statement.object for code in ("/P128", "/P65", "/E78"))
    ]
    assert sum(map(bool, compare(Facts(in_memory(unguarded))).values())) >= 3


def found(facts, relation, value):
    return shorts([thing] for thing in Walker(facts).follow(RELATIONS[relation].path, {term(value)}, back=True))


def test_no_path_goes_into_or_out_of_a_collection():
    facts = facts_of(
        *("museum P46 coins", "coins a E78", "coins P46 purse", "purse P46 penny", "museum P53 London"),
        *("coins P53 vault", "purse P53 drawer", "penny P45 copper", "penny P62 queen", "queen a E53"),
    )
    assert found(facts, "located_in", "drawer") == ["penny", "purse"]
    assert found(facts, "located_in", "vault") == ["coins"]
    assert found(facts, "located_in", "London") == ["coins", "museum"]
    assert found(facts, "made_of", "copper") == found(facts, "about_place", "queen") == ["penny", "purse"]


def test_what_a_carrier_depicts_is_not_what_its_text_is_about():
    texts = ["vase P128 motto", "vase P62 Rome", "Rome a E53", "copy P130 vase", "slab P128 hymn", "hymn P67 Rome"]
    assert found(facts_of(*texts), "about_place", "Rome") == ["copy", "hymn", "slab", "vase"]
    assert "motto" in found(facts_of(*texts, "vase P130 motto"), "about_place", "Rome")


def test_no_object_is_present_at_anothers_acquisition_and_the_work_follows_the_collection():
    def work(size):
        shape = "hoard P46 coin{0}", "sale{0} P12 coin{0}", "sale{0} P22 museum"
        counting = Counting(statements("hoard a E78", *(t.format(n) for n in range(size) for t in shape)))
        facts = Facts(counting)
        assert found(facts, "present_at", "sale7") == ["coin7", "museum"]
        assert len(found(facts, "met_actor", "museum")) == size + 1
        return counting.reads

    assert work(20_000) < 11 * work(2000)
