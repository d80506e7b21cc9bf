from provenance_app.actions.preview import preview
from provenance_app.models import Entity
from provenance_app.models.notation import write_triple
from provenance_app.vocabulary.terms import Triple
from tests.shorthand import term

BM = "http://collection.britishmuseum.org/id/"


def stated_and_holding(kb, code):
    facts = kb.base.facts
    found = set(facts.of(term(code)))
    return sum(map(facts.is_explicit, found)), len(found)


def test_centraal_museum(kb, real_data):
    files = sorted(real_data.glob("centraal-museum/*.ttl"))
    kb.files(*files)
    assert stated_and_holding(kb, "P14") == (291, 347)
    assert stated_and_holding(kb, "P16") == (292, 559)
    assert kb.files(*files).revision is None
    assert all(entity.label.strip() for entity in Entity.objects.all())


def test_british_museum(kb, real_data):
    kb.files(real_data / "bm-researchspace/20BMObjects.trig")
    assert stated_and_holding(kb, "P14") == (30, 80)
    assert stated_and_holding(kb, "P12") == (10, 258)
    names = [kb.base.names(f"{BM}object/{number}") for number in ("CGR266697", "CBA266435", "GAA1132")]
    assert names == ["Coin CGR266697", "Banknote CBA266435", "The Portland Vase Disc"]

    acquisition = BM + "object/CBA266435/acquisition"
    (museum,) = kb.base.facts.objects(acquisition, term("P22"))
    contract = {"op": "contract", "statement": write_triple(Triple(acquisition, term("P14"), museum))}
    warnings = " ".join(warning.message for warning in preview(kb.base, [contract]).warnings)
    assert "transferred title to" in warnings and "custody received by" in warnings
    kb.commit(contract)
    assert not kb.holds(f"{acquisition} P14 {museum}")
    assert kb.holds(f"{acquisition}/1 P14 {museum}")


def test_things_that_are_part_of_themselves_have_names_and_parts(kb, real_data):
    kb.files(*real_data.glob("chad-objects/*.ttl"))
    base = kb.base
    loops = [Entity.wrap(fact.subject, base) for fact in base.facts.of(term("P46")) if fact.subject == fact.object]
    assert loops and all(thing in thing.all_parts for thing in loops)
    assert not [entity for entity in Entity.objects.all() if entity.label in ("", "ob00 1")]
