import pytest

from provenance_app.formats.rdf.reading import read_rdf
from provenance_app.formats.rdf.writing import FORMATS, write_rdf
from provenance_app.vocabulary.refusal import Refusal
from provenance_app.vocabulary.terms import TRIPLE, Triple, is_blank, literal, read_triple_term, triple_term

ANNOTATED = """@prefix : <http://e/> .
:scan :span _:t {| :says "a \\"b\\""@en |} . _:t :at 007 .
:r :about <<( :a :b <<( :c :d "x\\ny"^^<http://e/t#u> )>> )>> .
"""


def read(tmp_path, content):
    path = tmp_path / "data"
    path.write_bytes(content)
    return set(read_rdf(path, source="s", base_iri="http://e/"))


def test_a_blank_node_is_the_same_inside_and_outside(tmp_path):
    statements = read(tmp_path, ANNOTATED.encode())
    (stated,) = [s.triple for s in statements if s.predicate == "http://e/span"]
    assert is_blank(stated.object)
    assert [read_triple_term(s.object) for s in statements if s.predicate.endswith("#reifies")] == [stated]


@pytest.mark.parametrize("format", FORMATS)
def test_triple_terms_come_back_from_every_format(tmp_path, format):
    statements = read(tmp_path, ANNOTATED.encode())
    written = b"".join(write_rdf(sorted(statements), format))
    assert written.count(b"<<(") == (0 if format in ("rdf", "jsonld") else 3)
    assert read(tmp_path, written) == statements


@pytest.mark.parametrize("value", ["http://e/o", literal('a "b" .\n', "en"), literal("007", datatype="http://e/t#i")])
def test_a_triple_term_reads_back(value):
    triple = Triple("http://e/s", "http://e/p", value)
    assert read_triple_term(triple_term(triple)) == triple


@pytest.mark.parametrize("text", ["", "words", "<a> <b> <c> .", "_:a <http://e/p> _:b .", '<a:a> <a:b> "x"@ .'])
def test_other_text_of_that_datatype_is_only_a_literal(text):
    assert read_triple_term(literal(text, datatype=TRIPLE)) is None


@pytest.mark.parametrize("depth", [9, 50, 200_000])
def test_deep_triple_terms_are_refused(tmp_path, depth):
    with pytest.raises(Refusal, match="nested more than"):
        read(tmp_path, b"<a:s> <a:p> " + b"<<( <a:s> <a:p> " * depth + b"<a:o>" + b" )>>" * depth + b" .")
