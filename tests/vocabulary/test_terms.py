import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from provenance_app.vocabulary.namespaces import XSD
from provenance_app.vocabulary.refusal import Refusal
from provenance_app.vocabulary.sources import source_graph, source_iri, source_name
from provenance_app.vocabulary.terms import Statement, iri, is_literal, literal, n_quad, read_literal, read_n_quad

MARKS = st.sampled_from([("", ""), ("en-gb", ""), ("ar--rtl", ""), ("", XSD + "decimal")])


@given(st.text(), MARKS)
@example('a "b" \\ \r\n\x00\x7f\u2028\uffff🏺 <c> .', ("", ""))
def test_a_literal_comes_back_from_its_term_and_from_its_line(text, marks):
    term = literal(text, *marks)
    assert is_literal(term)
    assert read_literal(term) == (text, *marks)
    statement = Statement("e:a", "e:p", term, source_iri("a b"))
    assert n_quad(statement).count("\n") == 1
    assert read_n_quad(n_quad(statement)) == statement


def test_equal_literals_have_one_term():
    assert literal("x", datatype=XSD + "string") == literal("x")
    assert literal("x", "en-GB") == literal("x", "en-gb")
    assert literal("12.50", datatype=XSD + "decimal") != literal("12.5", datatype=XSD + "decimal")


@pytest.mark.parametrize("text", ["", "relative", "http://e/inv 12.tif", '"x"', "_:b", "http://e/\ud800"])
def test_a_bad_iri_is_refused(text):
    with pytest.raises(Refusal, match="not an absolute IRI"):
        iri(text)


@pytest.mark.parametrize("marks", [{"language": "not a tag"}, {"language": "ar--up"}, {"datatype": "date"}])
def test_a_bad_literal_is_refused(marks):
    with pytest.raises(Refusal, match="not a valid literal"):
        literal("x", **marks)


@given(st.text(), st.text())
def test_a_source_gives_back_its_name_and_graph(name, graph):
    source = iri(source_iri(name, graph))
    assert (source_name(source), source_graph(source)) == (name, graph)
