import pytest

from provenance_app.reasoning.cycles import NewCycle
from provenance_app.reasoning.disassociate import BuiltIn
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
from provenance_app.reasoning.proofs import proofs, rule_of
from provenance_app.reasoning.statements import every_statement
from provenance_app.vocabulary.delta import Delta
from provenance_app.vocabulary.refusal import Refusal
from tests.reasoning.naive import Closure
from tests.shorthand import facts_of, shorts, statements, term, triple


def preview(texts, *operations):
    return effects_of(facts_of(*texts), operations)


def codes(effects):
    return [warning.code for warning in effects.warnings]


def test_removing_and_adding_a_link_leaves_the_chain_beneath_it():
    facts = facts_of("altar P46 wing", "wing P46 panel", "panel P46 hinge")
    for kind in (Disassociate, Add):
        facts = effects_of(facts, [kind(triple("altar P46 wing"))]).after
        assert facts.holds(triple("wing P46 hinge"))
        assert set(facts) == Closure(every_statement(facts.statements)).facts


def test_a_fact_both_stated_and_inferred_survives_unstating():
    fact = triple("scan P14 lab")
    effects = preview(["campaign P9 scan", "campaign P14 lab", "scan P14 lab"], Unstate(fact))

    assert effects.before.is_explicit(fact)
    assert rule_of(effects.before, fact) == "R1"
    assert (shorts(effects.removed), effects.lost, codes(effects)) == (["scan P14 lab"], [], ["still-holds"])


def test_deleting_a_thing_lists_incoming_links_and_lost_uses_of_its_parts():
    effects = preview(["scan1 P16 rig", "scan2 P16 rig", "rig P46 lens"], DeleteEntity(term("rig")))

    assert shorts(effects.removed) == ["rig P46 lens", "scan1 P16 rig", "scan2 P16 rig"]
    assert {"scan1 P16 lens", "scan2 P16 lens"} <= set(shorts(effects.lost))
    assert not effects.after.stated.mentions(term("rig"))


def test_deleting_a_property_can_move_its_statements_up():
    story = ["scannedBy rdfs:subPropertyOf P14", "scan scannedBy lab", "scan P9 calibration"]

    assert {"scan P14 lab", "calibration P14 lab"} <= set(shorts(preview(story, DeleteEntity(term("scannedBy"))).lost))
    assert shorts(preview(story, DeleteEntity(term("scannedBy"), Mode.CONTRACT)).added) == ["scan P14 lab"]


def test_rules_fire_across_dialects():
    facts = facts_of(
        "campaign http://erlangen-crm.org/current/P14_carried_out_by lab",
        "campaign P9 scan",
        "vase a http://www.cidoc-crm.org/cidoc-crm/E22_Man-Made_Object",
        "bowl a E22",
        "scan a http://www.ics.forth.gr/isl/CRMdig/D2_Digitization_Process",
    )

    assert facts.holds(triple("scan P14 lab"))
    assert facts.holds(triple("scan a D7"))
    assert facts.members(term("E22")) == {term("vase"), term("bowl")}


@pytest.mark.parametrize("mode", Mode)
@pytest.mark.parametrize(("old", "new"), [("sale a E7", "sale a E8"), ("sale P14 museum", "sale P22 museum")])
def test_being_more_precise_loses_nothing(old, new, mode):
    effects = preview([old, "auction P14 museum", "auction P9 sale"], Replace(triple(old), triple(new), mode))

    assert (shorts(effects.removed), shorts(effects.added), effects.lost) == ([old], [new], [])


def test_replacing_an_inferred_actor_keeps_the_siblings():
    story = ["campaign P14 lab", "campaign P9 scan", "campaign P9 report"]
    effects = preview(story, Replace(triple("scan P14 lab"), triple("scan P14 studio")))

    assert shorts(effects.added) == ["report P14 lab", "scan P14 studio"]


@pytest.mark.parametrize(
    ("fact", "keep_general", "added"),
    [
        ("ada a E21", None, ["ada a E20", "ada a E39"]),
        ("ada a E21", False, []),
        ("sale P14 museum", None, []),
        ("sale P14 museum", True, ["sale P11 museum", "sale a E7"]),
    ],
)
def test_keep_general(fact, keep_general, added):
    effects = preview([fact], Contract(triple(fact), keep_general))

    assert shorts(effects.added) == added
    assert ("nothing-to-keep" in codes(effects)) == (not added)


def test_a_built_in_axiom_is_not_removed_and_the_users_link_is_offered():
    with pytest.raises(BuiltIn) as refusal:
        preview(["Painter rdfs:subClassOf E21"], Contract(triple("Painter rdfs:subClassOf E39")))
    assert shorts(refusal.value.offered) == ["Painter rdfs:subClassOf E21"]
    with pytest.raises(Refusal, match="built-in"):
        preview(["ada a E21"], DeleteEntity(term("E21")))


def test_names_and_time_spans_go_with_their_only_owner():
    own = ["scan P1 title", 'title P190 "Scan"', "scan P4 day", 'day P82 "2019"', "day P1 date", "scan P48 number"]
    others = ["report P48 number", 'number P190 "7"']

    assert shorts(preview(own + others, DeleteEntity(term("scan"))).removed) == sorted(own)


def test_a_new_cycle_is_refused_in_an_edit_and_warned_of_in_a_revert():
    story = ["altar P46 wing", "wing P46 panel"]
    with pytest.raises(NewCycle) as refusal:
        preview(story, Add(triple("panel P56 altar")))

    assert set(refusal.value.cycle) == {term("altar"), term("wing"), term("panel")}
    assert codes(preview(story, Restate(Delta(added=frozenset(statements("panel P46 altar")))))) == ["part-cycle"]


def test_a_literal_is_refused_as_a_subject():
    with pytest.raises(Refusal, match="literal"):
        preview([], Add(triple('"Scan" P1i scan')))


def test_adding_an_axiom_between_built_in_terms_says_that_it_is_ignored():
    effects = preview(["ada a E21"], Add(triple("E21 rdfs:subClassOf E7")))

    assert (effects.gained, codes(effects)) == ([], ["ignored-axiom"])


def test_contracting_a_middle_link_bridges_it_from_both_sides():
    effects = preview([f"n{n} P9 n{n + 1}" for n in range(40)], Contract(triple("n20 P9 n21")))

    assert shorts(effects.added) == ["n19 P9 n21", "n20 P9 n22"]


def test_depth_is_no_limit():
    depth = 10_000
    facts = facts_of("n0 P14 lab", *(f"n{n} P9 n{n + 1}" for n in range(depth)))

    assert len(facts.subjects(term("P14"), term("lab"))) == depth + 1
    assert len(proofs(facts, triple(f"n{depth} P14 lab"))[0].in_order()) == depth
    effects = effects_of(facts, [Contract(triple("n5000 P14 lab"))])
    assert (shorts(effects.removed), shorts(effects.added)) == (["n0 P14 lab"], ["n5001 P14 lab"])
