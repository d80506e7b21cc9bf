import pytest

from provenance_app.reasoning.closure.counts import Counts
from provenance_app.reasoning.closure.matrices import close
from provenance_app.reasoning.closure.parts import Part, built_in_facts, explicit_table, split
from provenance_app.reasoning.closure.patch import patch
from provenance_app.reasoning.closure.table import Table
from provenance_app.reasoning.facts import Facts
from provenance_app.reasoning.policies import Policy
from provenance_app.reasoning.statements import every_statement
from provenance_app.vocabulary.delta import Delta
from provenance_app.vocabulary.sources import CURATORS
from provenance_app.vocabulary.terms import Statement
from tests.shorthand import facts_of, shorts


def by_matrices(facts, parts=1):
    inferred, counts = [], Counts()
    for part in split(explicit_table(facts.statements), facts.schema, parts):
        table, more = close(Part.from_bytes(part.to_bytes()), facts.schema, facts.policy)
        inferred += Table.from_bytes(table.to_bytes())
        counts = counts.plus(more)
    assert len(inferred) == len(set(inferred))
    return set(inferred), counts


def on_demand(facts):
    return {fact for fact in set(facts) - built_in_facts(facts.policy) if not facts.is_explicit(fact)}


def test_stored_patched_and_on_demand_facts_are_equal(world):
    policy = world.random.choice([Policy.ALL, Policy.ALL, Policy.RULES, Policy.RDFS])
    facts = Facts(world.facts.statements, policy=policy)
    stored, counts = by_matrices(facts)
    assert stored == on_demand(facts)
    assert by_matrices(facts, parts=3) == (stored, counts)

    for _ in range(3):
        present = set(every_statement(facts.statements))
        removed = frozenset(world.random.sample(sorted(present), min(len(present), world.random.randint(0, 2))))
        delta = Delta(removed, frozenset({Statement(*world.new_triple(), CURATORS)} - present))
        change, facts = patch(facts, delta), facts.after(delta)
        fresh = by_matrices(facts)
        if change:
            assert ((stored - change.dropped) | change.taken, counts.plus(change.counts)) == fresh
        stored, counts = fresh
    assert stored == on_demand(facts)


@pytest.mark.parametrize(
    ("policy", "expected"),
    [
        (Policy.RULES, ["lot P14 auctioneer", "sale P9 bid", "bid P14 auctioneer"]),
        (Policy.RDFS, ["sale P14 museum"]),
        (
            Policy.ALL,
            [f"{a} P14 {x}" for a in ("lot", "bid") for x in ("auctioneer", "museum")]
            + ["sale P14 museum", "sale P9 bid"],
        ),
    ],
)
def test_each_policy_uses_its_own_rules(policy, expected):
    statements = facts_of("sale P9 lot", "bid P9i lot", "sale P14 auctioneer", "sale P22 museum").statements

    inferred, _counts = by_matrices(Facts(statements, policy=policy))

    assert [fact for fact in shorts(inferred) if " P14 " in fact or " P9 " in fact] == sorted(expected)


def test_a_fact_is_credited_to_one_rule():
    facts = facts_of("sale P9 lot", "lot P9 bid", "sale P14 house", "show P16 rig", "rig P46 lens", "show P12 rig")

    counts = by_matrices(Facts(facts.statements, policy=Policy.RULES))[1]

    assert (counts.by_rule, counts.facts) == ({"R1": 2, "R2": 1, "transitive": 1}, 10)
