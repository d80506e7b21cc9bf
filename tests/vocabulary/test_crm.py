"""The built-in table, held against the published ontologies."""

import pyoxigraph
import pytest

from provenance_app.vocabulary.crm import AXIOMS, BY_CODE, BY_IRI, INVERSE
from provenance_app.vocabulary.namespaces import (
    DOMAIN,
    INVERSE_OF,
    LITERAL,
    RANGE,
    SUBCLASS_OF,
    SUBPROPERTY_OF,
    TYPE,
    XSD,
)
from provenance_app.vocabulary.spelling import canonical_term, is_unknown_term

CURRENT = "CIDOC_CRM_v7.1.3.rdf"
FILES = {
    CURRENT: "CRM 7",
    "cidoc_crm_v6.2.1.rdfs": "CRM 6",
    "cidoc_crm_v5.0.4.rdfs": "CRM 5",
    "CRMdig_v3.2.1.rdfs": "CRMdig",
}


def published(real_data, file_name):
    quads = pyoxigraph.parse(path=real_data / "ontologies" / file_name, format=pyoxigraph.RdfFormat.RDF_XML)
    return {tuple(canonical_term(term.value) for term in quad.triple) for quad in quads}


def test_every_code_in_the_table_is_defined():
    used = {code for term in BY_CODE.values() for code in (*term.parents, term.domain, term.range)}
    assert {code for code in used - BY_CODE.keys() if code and not code.startswith("rdfs:")} == set()


@pytest.mark.parametrize("file_name", [*FILES, "ecrm_current.owl"])
def test_every_published_term_is_known(real_data, file_name):
    terms = {subject for subject, predicate, _ in published(real_data, file_name) if predicate == TYPE}
    assert len(terms & BY_IRI.keys()) > 50
    assert sorted(filter(is_unknown_term, terms)) == []


@pytest.mark.parametrize(("file_name", "version"), FILES.items())
def test_the_axioms_are_the_published_ones(real_data, file_name, version):
    terms = {iri for iri, term in BY_IRI.items() if term.defined_in.startswith(version)}
    kinds = (SUBCLASS_OF, SUBPROPERTY_OF, DOMAIN, RANGE)
    theirs = {triple for triple in published(real_data, file_name) if triple[0] in terms and triple[1] in kinds}
    # The table says of any datatype only that it is a literal.
    theirs = {(s, p, LITERAL if o.startswith(XSD) else o) for s, p, o in theirs}
    assert theirs
    assert {tuple(axiom) for axiom in AXIOMS if axiom.subject in terms} == theirs


def test_the_inverses_are_the_published_ones(real_data):
    theirs = {(s, o) for s, p, o in published(real_data, CURRENT) if p == INVERSE_OF}
    assert theirs
    assert theirs - INVERSE.items() == set()
