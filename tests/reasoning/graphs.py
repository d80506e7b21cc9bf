"""Small, dense random graphs, the same for each seed. Set REASONING_SEEDS to a range such as `0:2000` to try more."""

import os
import random
from typing import NamedTuple

from provenance_app.reasoning.facts import Facts
from provenance_app.reasoning.rules import End, Rule
from provenance_app.reasoning.statements import in_memory
from provenance_app.vocabulary.crm import BY_IRI, INVERSE
from provenance_app.vocabulary.sources import source_iri
from provenance_app.vocabulary.terms import Statement, Triple, is_literal
from tests.reasoning import naive
from tests.shorthand import short, term, triple

SEEDS = range(*map(int, os.environ.get("REASONING_SEEDS", "0:25").split(":")))
NODES = ["n0", "n1", "n2", "n3", "n4", "n5"]
CLASSES = ["E7", "E8", "E21", "E22", "E39", "A", "B", "C"]
THEMES = [
    ["P9", "P9", "P14", "P22"],
    ["P9", "P10", "P14"],
    ["P46", "P56", "P16", "P128", "P65", "P12"],
    ["P9", "P46", "P14", "P16", "p", "q"],
    ["p", "q", "r", "P9"],
    ["p", "q", "P14", "P73", "P130"],
    ["P1", "P4", "P48", "P9", "P14"],
]


class World(NamedTuple):
    random: random.Random
    properties: list[str]
    facts: Facts
    closure: naive.Closure

    def new_triple(self):
        return random_triple(self.random, self.properties)

    def some_facts(self, count, closure=None):
        """Facts of the user's making, with no one property crowding out the others."""
        by_property = {}
        for fact in sorted((closure or self.closure).facts - naive.BUILT_IN):
            by_property.setdefault(fact.predicate, []).append(fact)
        groups = list(by_property.values())
        return [self.random.choice(self.random.choice(groups)) for _ in range(count if groups else 0)]


def random_triple(rng, properties):
    subject = rng.choice(NODES)
    if rng.random() < 0.12:
        return triple(f"{subject} a {rng.choice(CLASSES)}")
    value = '"text"' if rng.random() < 0.06 else rng.choice(NODES)
    return triple(f"{subject} {rng.choice(properties)} {value}")


def random_axiom(rng, properties):
    def prop():
        name = rng.choice([*properties, "p", "q"])
        return name + "i" if term(name) in INVERSE and rng.random() < 0.3 else name

    own = rng.choice(["p", "q", "r"])
    options = [
        f"{own} rdfs:subPropertyOf {prop()}",
        f"{prop()} rdfs:subPropertyOf {prop()}",
        f"{own} {rng.choice(['owl:inverseOf', 'owl:equivalentProperty'])} {prop()}",
        f"{prop()} {rng.choice(['rdfs:domain', 'rdfs:range'])} {rng.choice(CLASSES)}",
        f"{rng.choice(CLASSES)} rdfs:subClassOf {rng.choice(CLASSES)}",
        f"{rng.choice('ABC')} {rng.choice(['rdfs:subClassOf', 'owl:equivalentClass'])} {rng.choice(CLASSES)}",
        "r a owl:TransitiveProperty",
    ]
    return triple(rng.choice(options))


def random_rule(rng, number, properties):
    # `r` may be declared transitive, and no rule carries a transitive property.
    carried = [term(name) for name in [*properties, "P12"] if name != "r" and term(name) not in naive.TRANSITIVE]
    moves, along = rng.choice(["subject", "object"]), term(rng.choice(properties))
    return naive.Rule(f"U{number}", rng.choice(carried), moves, along, rng.random() < 0.4, rng.random() < 0.7)


def respelt(rng, fact):
    def dialect(iri):
        return "http://erlangen-crm.org/current/" + BY_IRI[iri].name if iri in BY_IRI and rng.random() < 0.2 else iri

    subject, prop, value = fact
    if prop in INVERSE and rng.random() < 0.3:
        subject, prop, value = (subject, INVERSE[prop], value) if is_literal(value) else (value, INVERSE[prop], subject)
    return Triple(dialect(subject), dialect(prop), dialect(value))


def random_world(seed, monkeypatch):
    rng = random.Random(seed)
    properties = rng.choice(THEMES)
    triples = [random_triple(rng, properties) for _ in range(rng.randint(4, 12))]
    if rng.random() < (0.8 if "p" in properties else 0.2):
        triples += [random_axiom(rng, properties) for _ in range(rng.randint(1, 5))]
    statements = {Statement(*respelt(rng, fact), source_iri("one")) for fact in triples}
    statements |= {Statement(*respelt(rng, fact), source_iri("two")) for fact in rng.sample(triples, 2)}
    custom = [random_rule(rng, number, properties) for number in range(rng.choice([0, 0, 1, 3]))]
    rules = (*naive.RULES, *custom)
    monkeypatch.setattr(
        "provenance_app.reasoning.stated.PROVENANCE_RULES",
        tuple(Rule(r.id, r.carried, End[r.moves.upper()], r.along, r.kept, r.backwards) for r in rules),
    )
    print(sorted(map(short, statements)), [(short([r.carried, r.moves, r.along]), *r[4:]) for r in custom])
    return World(rng, properties, Facts(in_memory(statements)), naive.Closure(statements, rules))
