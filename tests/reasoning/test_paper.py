"""Against Algorithms 2, 3, 11 and 12 of the paper on provenance rules, which assume hierarchies without cycles.

Algorithms 11 and 12 are 2 and 3 with things for activities, so one pair of functions serves both. `linked` is the set
of nodes with an explicit link to the actor (or from the activity), and `edges` lead from wholes to parts.
"""

import random

import pytest

from provenance_app.reasoning.effects import effects_of
from provenance_app.reasoning.operations import Contract, Disassociate
from tests.reasoning.graphs import SEEDS
from tests.shorthand import facts_of, triple

NODES = range(8)


def below(edges, node):
    return {found for whole, part in edges if whole == node for found in {part} | below(edges, part)}


def above(edges, node):
    return {other for other in NODES if node in below(edges, other)}


def maximal(edges, nodes):
    return {node for node in nodes if not above(edges, node) & nodes}


def related(edges, linked):
    return linked.union(*(below(edges, node) for node in linked))


def disassociate(edges, linked, node):
    return linked - {node} - above(edges, node)


def contract(edges, linked, node):
    wholes = above(edges, node)
    if linked & (wholes | {node}):
        linked = linked | {part for whole, part in edges if whole == node}
    tops = maximal(edges, wholes & related(edges, linked))
    beside = {part for top in tops for part in below(edges, top)} - wholes - below(edges, node) - {node}
    return disassociate(edges, linked, node) | maximal(edges, beside)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("link", "along"), [("n{} P14 lab", "P9"), ("scan P16 n{}", "P46")])
@pytest.mark.parametrize(("operation", "algorithm"), [(Disassociate, disassociate), (Contract, contract)])
def test_same_facts_as_the_paper_and_no_more_statements(seed, link, along, operation, algorithm):
    rng = random.Random(seed)
    edges = {(whole, part) for part in NODES for whole in range(part) if rng.random() < 0.3}
    linked = set(rng.sample(NODES, rng.randint(1, 3)))
    node = rng.choice(sorted(related(edges, linked)))
    facts = facts_of(*map(link.format, linked), *(f"n{whole} {along} n{part}" for whole, part in edges))

    after = effects_of(facts, [operation(triple(link.format(node)))]).after

    expected = algorithm(edges, linked, node)
    assert {n for n in NODES if after.holds(triple(link.format(n)))} == related(edges, expected)
    explicit = {n for n in NODES if after.is_explicit(triple(link.format(n)))}
    assert disassociate(edges, linked, node) <= explicit <= expected
