import random

import pytest

from provenance_app.reasoning import operations as ops
from provenance_app.reasoning.checks.violations import Violations
from provenance_app.reasoning.effects import effects_of
from provenance_app.reasoning.repair import Violated
from provenance_app.vocabulary.refusal import Refusal
from tests.reasoning.graphs import SEEDS
from tests.shorthand import facts_of, shorts, term, triple

CLASSES = ["Drug", "Component", "Excipient", "Molecule", "Effect", "PosEffect", "NegEffect"]
DRUGS = [
    *(f"{cls} a rdfs:Class" for cls in CLASSES),
    *("Component rdfs:subClassOf Drug", "Excipient rdfs:subClassOf Component", "Molecule rdfs:subClassOf Component"),
    *("PosEffect rdfs:subClassOf Effect", "NegEffect rdfs:subClassOf Effect"),
    *("hasConsequence a rdf:Property", "hasConsequence rdfs:domain Drug", "hasConsequence rdfs:range Effect"),
    *("produces a rdf:Property", "produces rdfs:domain Molecule", "produces rdfs:range PosEffect"),
    *("produces rdfs:subPropertyOf hasConsequence", "APAP produces lessFever"),
    *(
        "Saccharose a Excipient",
        "Lactose a Excipient",
        "APAP a Molecule",
        "lessFever a PosEffect",
        "Allergy a NegEffect",
    ),
]


def do(kind, text):
    return ops.DeleteEntity(term(text)) if kind == "delete" else getattr(ops, kind.title())(triple(text))


def strict(*operations, on=DRUGS):
    return effects_of(facts_of(*on), operations, strict=True)


def forced(operation, on=DRUGS):
    return strict(ops.Forced(operation), on=on)


def test_allergy_as_a_negative_effect_declares_the_class():
    without = [text for text in DRUGS if "NegEffect" not in text]
    with pytest.raises(Violated, match=r"NegEffect.*undeclared.*Forcing would declare it"):
        strict(do("add", "Allergy a NegEffect"), on=without)
    effects = forced(do("add", "Allergy a NegEffect"), on=without)
    assert shorts(effects.added) == ["Allergy a NegEffect", "NegEffect a rdfs:Class"]
    assert not effects.after.holds(triple("Allergy a Effect"))


def test_aspirin_produces_a_fall_in_fever():
    effects = strict(do("add", "Aspirin produces lessFever"))
    assert shorts(effects.added) == ["Aspirin produces lessFever"]
    assert shorts(effects.gained) == [
        *("Aspirin a Component", "Aspirin a Drug", "Aspirin a Molecule"),
        *("Aspirin hasConsequence lessFever", "Aspirin produces lessFever"),
    ]


@pytest.mark.parametrize("how", [strict, forced])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Excipient a Excipient", "contradicts itself"),
        ("produces rdfs:domain produces", "contradicts itself"),
        ("Drug rdfs:subClassOf Molecule", "schema-cycle"),
        ("Drug rdfs:subClassOf Drug", "schema-cycle"),
        ("hasConsequence rdfs:subPropertyOf produces", "schema-cycle"),
        ('APAP produces "calm"', "literal-range"),
        ("APAP P3 Lactose", "literal-range"),
        ("APAP rdfs:label Lactose", "literal-range"),
        ("APAP skos:prefLabel Lactose", "literal-range"),
        ("E7 rdfs:subClassOf Drug", "built-in"),
        ("P14 rdfs:range E21", "built-in"),
        ("APAP a P14", "kind-clash"),
        ("APAP http://www.cidoc-crm.org/cidoc-crm/P14_carried_by Lactose", "undeclared"),
    ],
)
def test_what_no_force_can_do(how, text, cause):
    with pytest.raises(Refusal, match=cause):
        how(do("add", text))


@pytest.mark.parametrize(
    ("kind", "text", "code", "gone", "there"),
    [
        ("add", "APAP a rdfs:Class", "kind-clash", "APAP produces lessFever", "APAP a rdfs:Class"),
        ("add", "Lactose a produces", "kind-clash", "APAP produces lessFever", "APAP hasConsequence lessFever"),
        ("add", "APAP cures Allergy", "undeclared", None, "cures rdfs:domain rdfs:Resource"),
        ("add", "produces rdfs:domain Component", "second-domain", "produces rdfs:domain Molecule", None),
        ("add", "produces rdfs:range Effect", "second-range", "produces rdfs:range PosEffect", None),
        ("add", "hasConsequence rdfs:range NegEffect", "second-range", None, "PosEffect rdfs:subClassOf NegEffect"),
        ("delete", "Molecule", "class-in-use", "produces a rdf:Property", None),
        (
            *("contract", "Molecule rdfs:subClassOf Drug", "subproperty-domain"),
            *("produces rdfs:subPropertyOf hasConsequence", "Molecule rdfs:subClassOf Component"),
        ),
    ],
)
def test_strict_refuses_and_forced_repairs(kind, text, code, gone, there):
    with pytest.raises(Violated, match=code) as refusal:
        strict(do(kind, text))
    effects = forced(do(kind, text))
    assert refusal.value.can_force and code in [warning.code for warning in effects.warnings]
    assert not (gone and effects.after.holds(triple(gone))) and (not there or effects.after.holds(triple(there)))
    assert not list(Violations(effects.after))


def test_repairs_form_a_tree_of_causes():
    effects = forced(do("add", "Molecule a Effect"))
    repairs = [(warning.code, warning.depth) for warning in effects.warnings if warning.depth is not None]
    assert repairs == [("kind-clash", 0), ("class-in-use", 1)]


def test_a_cut_in_a_deep_hierarchy_is_repaired_in_one_step():
    shape = "C{1} rdfs:subClassOf C{0}", "p{1} rdfs:subPropertyOf p{0}", "p{1} rdfs:domain C{1}"
    deep = ["p0 rdfs:domain C0", "x p40 y", *(text.format(n, n + 1) for n in range(40) for text in shape)]
    effects = forced(do("contract", "C40 rdfs:subClassOf C0"), on=deep)
    assert [warning.code for warning in effects.warnings if warning.depth is not None] == ["subproperty-domain"]
    assert effects.after.holds(triple("x p0 y")) and not effects.after.holds(triple("p40 rdfs:subPropertyOf p0"))


def test_a_change_is_judged_as_a_whole():
    assert strict(do("add", "Nausea a Symptom"), do("add", "Symptom a rdfs:Class")).delta
    assert strict(ops.Replace(triple("produces rdfs:domain Molecule"), triple("produces rdfs:domain Component"))).delta


def test_old_violations_block_nothing():
    broken = [*DRUGS, "APAP cures Allergy", 'APAP produces "calm"', "Drug a Effect", "Drug rdfs:subClassOf Molecule"]
    assert strict(do("add", "Lactose cures Allergy"), do("add", "Pill rdfs:subClassOf Drug"), on=broken).delta
    assert strict(ops.Replace(triple('APAP produces "calm"'), triple('APAP produces "rest"')), on=broken).delta


@pytest.mark.parametrize("seed", SEEDS)
def test_forced_updates_keep_a_consistent_graph_consistent_and_do_what_was_asked(seed):
    rng, facts, done = random.Random(seed), facts_of(*DRUGS), 0
    classes, props, things = [*CLASSES, "New"], ["produces", "hasConsequence", "cures"], ["APAP", "Allergy", "Pill"]

    def pick(usual):
        return rng.choice(usual if rng.random() < 0.85 else classes + props + things)

    for _step in range(15):
        text = rng.choice(
            [
                f"{pick(things)} a {pick(classes)}",
                f"{pick(things)} {pick(props)} {pick(things)}",
                f"{pick(classes)} rdfs:subClassOf {pick(classes)}",
                f"{pick(props)} rdfs:subPropertyOf {pick(props)}",
                f"{pick(props)} {rng.choice(['rdfs:domain', 'rdfs:range'])} {pick(classes)}",
                f"{pick(classes)} a {rng.choice(['rdfs:Class', 'rdf:Property'])}",
            ]
        )
        kind = rng.choice(["add", "add", "add", "contract", "disassociate", "delete"])
        if kind in ("contract", "disassociate"):
            text = rng.choice([text, *(one for one in DRUGS if facts.holds(triple(one)))])
        try:
            effects = effects_of(
                facts, [ops.Forced(do(kind, text.split()[0] if kind == "delete" else text))], strict=True
            )
        except Refusal as refusal:
            assert "it makes one term" in str(refusal) or "schema-cycle" in str(refusal), (kind, text)
            continue
        facts, done = effects.after, done + 1
        assert not list(Violations(facts, outright=True)), (kind, text)
        if kind == "delete":
            assert not facts.stated.mentions(triple(text).subject)
        else:
            assert facts.holds(triple(text)) == (kind == "add"), (kind, text)
    assert done > 5
