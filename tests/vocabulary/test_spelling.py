import pytest

from provenance_app.vocabulary.crm import BY_CODE, crm
from provenance_app.vocabulary.namespaces import CRM, SUBPROPERTY_OF, TYPE
from provenance_app.vocabulary.spelling import canonical, canonical_term, dialect, is_unknown_term
from provenance_app.vocabulary.terms import Triple

ERLANGEN = "http://erlangen-crm.org/current/"
FORTH = "http://www.ics.forth.gr/isl/rdfs/3D-COFORM_CIDOC-CRM.rdfs#"


@pytest.mark.parametrize(
    ("iri", "code", "name"),
    [
        (CRM + "E22_Human-Made_Object", "E22", "CIDOC CRM"),
        (CRM + "E22_Man-Made_Object", "E22", "CIDOC CRM"),
        (CRM + "E33_E41_Linguistic_Appellation", "E33_E41", "CIDOC CRM"),
        (CRM + "P82a_begin_of_the_begin", "P82a", "CIDOC CRM"),
        (CRM + "P82b_end_of_the_end", "P82b", "CIDOC CRM"),
        (CRM + "P131_is_identified_by", "P131", "CIDOC CRM"),
        ("https://cidoc-crm.org/cidoc-crm/7.1.3/P14_carried_out_by", "P14", "CIDOC CRM"),
        (ERLANGEN + "P14_carried_out_by", "P14", "Erlangen CRM"),
        (ERLANGEN + "E22_Man-Made_Object", "E22", "Erlangen CRM"),
        ("http://erlangen-crm.org/120111/P9i_forms_part_of", "P9i", "Erlangen CRM, dated"),
        (FORTH + "P14F.carried_out_by", "P14", "FORTH"),
        (FORTH + "E22.Man-Made_Object", "E22", "FORTH"),
        (CRM + "P9B.forms_part_of", "P9i", "FORTH"),
        ("http://cidoc.ics.forth.gr/rdfs/cidoc_v4.2.rdfs#P9B.forms_part_of", "P9i", "FORTH"),
        ("http://collection.britishmuseum.org/id/crm/P14F.carried_out_by", "P14", "FORTH"),
        ("http://purl.org/NET/crm-owl#P14_carried_out_by", "P14", "CLAROS"),
        ("http://purl.org/NET/crm-owl#P108I_was_produced_by", "P108i", "CLAROS"),
        ("http://www.ics.forth.gr/isl/CRMdig/L1_digitized", "L1", "CRMdig"),
        ("http://www.ics.forth.gr/isl/CRMext/CRMdig.rdfs/D2_Digitization_Process", "D2", "CRMdig"),
        ("http://www.cidoc-crm.org/extensions/crmdig/L10_had_input", "L10", "CRMdig"),
        ("http://www.cidoc-crm.org/crmdig/D1_Digital_Object", "D1", "CRMdig"),
        ("http://www.ics.forth.gr/isl/rdfs/3D-COFORM_CRMdig.rdfs#L11B.was_output_of", "L11i", "CRMdig"),
    ],
)
def test_every_dialect_comes_down_to_the_current_name(iri, code, name):
    assert (canonical_term(iri), dialect(iri), is_unknown_term(iri)) == (crm(code), name, False)


def test_a_current_name_is_its_own_spelling():
    assert [term.iri for term in BY_CODE.values() if canonical_term(term.iri) != term.iri] == []


@pytest.mark.parametrize("name", ["P999_unheard_of", "P14_consists_of", "P14.1_in_the_role_of"])
def test_a_mistaken_name_is_not_guessed(name):
    assert canonical_term(CRM + name) == CRM + name
    assert is_unknown_term(CRM + name)


@pytest.mark.parametrize("iri", ["http://e/P14_carried_out_by", "http://www.wikidata.org/prop/direct/P14"])
def test_other_namespaces_are_left_alone(iri):
    assert (canonical_term(iri), dialect(iri), is_unknown_term(iri)) == (iri, "", False)


@pytest.mark.parametrize(
    "triple",
    [
        ("e:a", ERLANGEN + "P9_consists_of", "e:b"),
        ("e:b", CRM + "P9i_forms_part_of", "e:a"),
        ("e:b", FORTH + "P9B.forms_part_of", "e:a"),
    ],
)
def test_all_spellings_of_a_link_are_one_fact(triple):
    assert canonical(Triple(*triple)) == ("e:a", crm("P9"), "e:b")


def test_terms_are_respelled_in_class_and_schema_statements():
    assert canonical(Triple("e:a", TYPE, ERLANGEN + "E22_Man-Made_Object")).object == crm("E22")
    assert canonical(Triple("e:p", SUBPROPERTY_OF, FORTH + "P14F.carried_out_by")).object == crm("P14")


def test_a_literal_never_becomes_a_subject():
    assert canonical(Triple("e:a", ERLANGEN + "P9i_forms_part_of", '"x"')) == ("e:a", crm("P9i"), '"x"')
