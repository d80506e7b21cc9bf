from itertools import count

import pyoxigraph
import pytest
import rdflib

from provenance_app.formats.rdf.reading import read_rdf
from provenance_app.formats.rdf.writing import FORMATS, write_rdf
from provenance_app.vocabulary.namespaces import CRM, RDF, TYPE, XSD
from provenance_app.vocabulary.refusal import Refusal
from provenance_app.vocabulary.sources import source_iri
from provenance_app.vocabulary.terms import BLANK, Statement, literal

SOURCE = source_iri("Museum")
AWKWARD = rf"""
@prefix : <http://e/> . @prefix xsd: <{XSD}> .
:a a :C, [], "not a class" ; <{CRM}P4_has_time-span> [ :year "-15000"^^xsd:gYear ] ;
  :p 12.50, "007"^^xsd:int, ""^^xsd:dateTime, "", " ", " a\r\n\tb ", "<&>]]> \"\\ ^^<x>", "Écuelle 🏺"@fr, "_:x" ;
  <http://e/?a=1&b=é> <{CRM}odd.>, <{CRM}a/b>, <{CRM}>, <http://e/?a&b>, "<b>x</b>"^^<{RDF}XMLLiteral> .
:g {{ :a :p :b, _:shared }}
_:g {{ :a :p :b . _:shared :p (1 2) }}
"""


def written(statements, format):
    return b"".join(write_rdf(statements, format))


def canonical(quads, with_graphs):
    dataset = pyoxigraph.Dataset(quad if with_graphs else pyoxigraph.Quad(*quad.triple) for quad in quads)
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))


def assert_comes_back(content, statements, format):
    syntax = pyoxigraph.RdfFormat.from_media_type(FORMATS[format].media_type)
    exported = pyoxigraph.parse(written(sorted(statements), format), syntax)
    original = pyoxigraph.parse(content, pyoxigraph.RdfFormat.TRIG, base_iri="http://e/")
    assert canonical(exported, True) == canonical(original, FORMATS[format].has_graphs)


@pytest.mark.parametrize("format", FORMATS)
def test_awkward_terms_come_back(read, format):
    assert_comes_back(AWKWARD, read(AWKWARD), format)


@pytest.mark.parametrize("format", ["nq", "trig", "jsonld"])
def test_an_export_reads_as_the_same_statements(read, format):
    assert set(read(written(read(AWKWARD), format))) == set(read(AWKWARD))


@pytest.mark.parametrize(("format", "parser"), [("nt", "nt"), ("ttl", "turtle"), ("rdf", "xml")])
def test_another_library_reads_the_export(read, format, parser):
    statements = sorted(read(AWKWARD))
    graph = rdflib.Graph().parse(data=written(statements, format), format=parser)
    assert len(graph) == len({statement.triple for statement in statements})


@pytest.mark.parametrize("format", FORMATS)
def test_every_real_data_set_comes_back(real_data, format):
    paths = [*real_data.glob("*/*.ttl"), *real_data.glob("*/*.trig")]
    assert paths
    for path in paths:
        content = path.read_text("utf-8-sig")
        assert_comes_back(content, read_rdf(path, source="Museum", base_iri="http://e/"), format)


def test_real_rdf_xml_is_read_as_another_library_reads_it(real_data, monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)
    for path in (real_data / "ontologies").glob("*.rdf*"):
        theirs = rdflib.Graph().parse(path, format="xml", publicID="http://e/").serialize(format="nt")
        assert_comes_back(theirs, read_rdf(path, source="Museum", base_iri="http://e/"), "nt")


def test_a_triple_is_written_once_in_each_graph():
    sources = [source_iri("a"), source_iri("a", "http://e/g"), source_iri("b"), source_iri("b", "http://e/g")]
    statements = [Statement("e:a", "e:p", "e:b", source) for source in sources]
    assert written(statements, "nt") == b"<e:a> <e:p> <e:b> .\n"
    assert written(statements, "nq") == b"<e:a> <e:p> <e:b> .\n<e:a> <e:p> <e:b> <http://e/g> .\n"


def test_turtle_uses_the_usual_prefixes():
    assert b"a crm:E7_Activity ." in written([Statement("e:a", TYPE, CRM + "E7_Activity", SOURCE)], "ttl")


def test_any_blank_iri_gets_a_valid_label(read):
    assert read(written([Statement(BLANK + "a/b:c.", "e:p", "e:b", SOURCE)], "nt"))


@pytest.mark.parametrize("format", FORMATS)
def test_nothing_is_a_valid_document(format):
    syntax = pyoxigraph.RdfFormat.from_extension(FORMATS[format].extension)
    assert not list(pyoxigraph.parse(written([], format), syntax))


@pytest.mark.parametrize("format", FORMATS)
def test_output_starts_before_the_input_ends(format):
    assert next(write_rdf((Statement(f"e:{number}", "e:p", "e:b", SOURCE) for number in count()), format))


@pytest.mark.parametrize(
    ("predicate", "value", "message"),
    [
        ("http://vocab.getty.edu/aat/300055863", "e:b", "aat/300055863"),
        ("http://e/p/", "e:b", "does not end in an XML name"),
        (RDF + "li", "e:b", "reserves"),
        ("e:p", literal("bell\x07"), r"U\+0007"),
        ("e:p", literal("x", "ar--rtl"), "text direction"),
    ],
)
def test_what_rdf_xml_cannot_write_is_refused(predicate, value, message):
    with pytest.raises(Refusal, match=message):
        written([Statement("e:a", predicate, value, SOURCE)], "rdf")


def test_an_unknown_format_is_refused_at_once():
    with pytest.raises(Refusal, match="Choose one of nt, "):
        write_rdf([], "csv")
