from importlib.resources import files

import pytest

from provenance_app.formats.dates import read_date
from provenance_app.formats.rdf.reading import read_rdf
from provenance_app.vocabulary.crm import BY_CODE, BY_IRI, crm
from provenance_app.vocabulary.namespaces import LABEL, TYPE
from provenance_app.vocabulary.spelling import canonical
from provenance_app.vocabulary.terms import is_literal, read_literal

DEMO = "https://example.org/demo/"


@pytest.fixture(scope="module")
def facts():
    path = files("provenance_app") / "demo" / "demo.ttl"
    return {canonical(statement.triple) for statement in read_rdf(path, source="Demo", base_iri=DEMO)}


def links(facts, code):
    return {(s.removeprefix(DEMO), o.removeprefix(DEMO)) for s, p, o in facts if p == crm(code)}


def values(facts, code, *subjects):
    return {value for subject, value in links(facts, code) if subject in subjects}


def lineage(code):
    return {code}.union(*map(lineage, BY_CODE[code].parents))


def test_every_entity_has_a_class_and_an_english_label(facts):
    entities = {term for fact in facts for term in fact if term.startswith(DEMO)}
    assert {s for s, p, o in facts if p == TYPE and o in BY_IRI} == entities
    assert {s for s, p, o in facts if p == LABEL and read_literal(o).language == "en"} == entities


def test_every_link_fits_its_domain_and_range(facts):
    classes = {s: lineage(BY_IRI[o].code) for s, p, o in facts if p == TYPE}
    for subject, predicate, value in facts:
        if predicate not in (TYPE, LABEL):
            assert BY_IRI[predicate].domain in classes[subject], (subject, predicate)
            assert BY_IRI[predicate].range in ({"rdfs:Literal"} if is_literal(value) else classes[value]), value


def test_the_assembly_has_one_actor_and_two_leaves(facts):
    leaves = {"mastcam-34-assembly", "mastcam-100-assembly"}
    assert values(facts, "P14", "cameras-assembly") == {"nasa-laboratory"}
    assert values(facts, "P9", "cameras-assembly") == {"mastcam-assembly"}
    assert values(facts, "P9", "mastcam-assembly") == leaves
    assert not values(facts, "P9", *leaves) | values(facts, "P14", "mastcam-assembly", *leaves)


def test_the_other_rules_have_their_stories(facts):
    assert values(facts, "P16", "mars-exploration") == {"mastcam-100"}
    assert values(facts, "P46", "mastcam-100") == {"lens-100mm", "electronics", "buffer"}
    assert {("buffer", "mars-images"), ("column", "hieroglyphs")} <= links(facts, "P128")
    assert values(facts, "P12", "reconstruction") == {"column"}


def test_the_campaign_is_three_levels_of_dated_activities(facts):
    def days(activity):
        (span,) = values(facts, "P4", activity)
        return [read_date(*values(facts, bound, span)).earliest for bound in ("P82a", "P82b")]

    phases = values(facts, "P9", "scanning-campaign")
    steps = values(facts, "P9", *phases)
    assert len(phases | steps) >= 24
    for whole, part in links(facts, "P9"):
        if part in phases | steps:
            assert days(whole)[0] <= days(part)[0] <= days(part)[1] <= days(whole)[1]
