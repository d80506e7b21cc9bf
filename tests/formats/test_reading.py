import gzip
import tracemalloc

import pytest

from provenance_app.formats.rdf.reading import read_rdf
from provenance_app.vocabulary.namespaces import RDF, XSD
from provenance_app.vocabulary.refusal import Refusal
from provenance_app.vocabulary.sources import source_graph, source_iri
from provenance_app.vocabulary.terms import Statement, literal, read_literal

PREFIX = "@prefix : <http://e/> .\n"
LINE = "<http://e/a> <http://e/p> <http://e/b> .\n"
ROOT = f'<rdf:RDF xmlns:rdf="{RDF}" xmlns:e="http://e/">\n'


def xml(properties, doctype=""):
    return f'{doctype}{ROOT}<rdf:Description rdf:about="http://e/a">\n{properties}\n</rdf:Description>\n</rdf:RDF>\n'


@pytest.mark.parametrize("file_name", ["a.ttl", "a.nt", "a.nq", "a.trig", "a.rdf", "a.OWL", "a.txt", "a"])
@pytest.mark.parametrize(
    "content",
    [
        LINE,
        PREFIX + ":a :p :b .",
        "PREFIX : <http://e/> { :a :p :b }",
        xml('<e:p rdf:resource="http://e/b"/>'),
        '\n<?xml version="1.0"?>' + xml('<e:p rdf:resource="http://e/b"/>'),
    ],
)
def test_the_content_decides_the_format(read, content, file_name):
    assert read(content, file_name) == [Statement("http://e/a", "http://e/p", "http://e/b", source_iri("Museum"))]


@pytest.mark.parametrize("ending", [LINE.replace(" .", " <http://e/g> ."), PREFIX + ":g { :a :p :b }"])
def test_a_graph_may_first_appear_after_any_number_of_plain_triples(read, ending):
    statements = read(LINE * 5000 + ending)
    assert [source_graph(statement.source) for statement in statements] == [""] * 5000 + ["http://e/g"]


def test_turtle_that_starts_as_n_triples_keeps_its_blank_nodes(read):
    first, second = read(f"<http://e/a> <http://e/p> _:x .\n{PREFIX}_:x :q 1 .")
    assert {first.subject, first.object} & {second.subject, second.object}


def test_relative_iris_resolve_under_the_base(read):
    assert read("<a> <p> <#b> .")[0].triple == tuple("http://base.example/" + end for end in ("a", "p", "#b"))


def test_literals_stay_as_written(read):
    statements = read(PREFIX + f':a :p 12.50, "007"^^<{XSD}int>, "-15000"^^<{XSD}gYear>, "_:x", " a "@fr .')
    assert [statement.object for statement in statements] == [
        literal("12.50", datatype=XSD + "decimal"),
        literal("007", datatype=XSD + "int"),
        literal("-15000", datatype=XSD + "gYear"),
        literal("_:x"),
        literal(" a ", "fr"),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PREFIX + ":a :p :b .\n:a x:p :b .", r"line 3: .*prefix x:"),
        (PREFIX + ":a :p :b ;\n:q", r"line 3: Unexpected end"),
        (PREFIX + ":g { :a :p :b .\n", r"line \d: "),
        (LINE + LINE[:-3], r"line 2: "),
        (LINE.replace(" .", " <http://e/g> .") * 2 + "<http://e/a> oops", r"line 3: .*oops"),
        (LINE + "<https://example.org/img/inv 12.tif> a <http://e/C> .", r"line 2: .*%20.*img/inv 12\.tif"),
        (xml('<e:p>x</e:p>\n<e:p rdf:resource="inv 12.tif"/>\n<e:p>y</e:p>'), r"line 4: .*inv 12\.tif.*%20"),
        (xml("<e:p>x</e:q>"), r"line 3: .*mismatched tag"),
        (xml("<e:p>&nbsp;</e:p>"), r"line 3: .*undefined entity"),
        (xml("<x:p>1</x:p>"), r"line 3: .*prefix"),
        ('<?xml version="1.0"?>\n<records><record/></records>', r"line 2: this is not valid RDF/XML"),
        ("", "is empty"),
        ("\ufeff\n# only a comment\n" + PREFIX, "is empty"),
        (ROOT + "</rdf:RDF>", "is empty"),
        ('{"@id": "http://e/a"}', "gives no CRM statement"),
        ("<!DOCTYPE html><html></html>", "is a web page"),
        (gzip.compress(LINE.encode(), mtime=0), "is an archive"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "is not a text file"),
    ],
)
def test_a_refusal_names_file_line_and_cause(read, content, message):
    with pytest.raises(Refusal, match=rf"^accessions/1902\b.*{message}"):
        read(content, name="accessions/1902")


def test_what_is_no_file_is_refused(tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    for path, message in [("gone.ttl", "gone.ttl does not exist"), (".", "is a folder"), ("loop", "cannot be read")]:
        with pytest.raises(Refusal, match=message):
            list(read_rdf(tmp_path / path, source="Museum", base_iri="http://e/"))


def test_a_value_too_long_for_the_parser_is_refused(read):
    with pytest.raises(Refusal, match="too long"):
        read('<http://e/a> <http://e/p> "' + "x" * 17_000_000 + '" .')


def test_rdf_xml_cut_anywhere_is_refused(read):
    whole = xml("<e:p>one</e:p><e:p><![CDATA[two]]></e:p>").rstrip()
    for length in range(len(whole)):
        with pytest.raises(Refusal):
            read(whole[:length], "cut.rdf")


def test_xml_text_is_read_as_xml_defines_it(read):
    doctype = """<!DOCTYPE rdf:RDF [<!ENTITY a 'one'><!ENTITY b "&a; two">]>"""
    (statement,) = read(xml("<e:p> &b;<!-- no --> &amp; <![CDATA[<3>]]>&#13;\n</e:p>", doctype))
    assert read_literal(statement.object).text == " one two & <3>\r\n"


@pytest.mark.parametrize(
    "doctype",
    ['[<!ENTITY x SYSTEM "{0}">]', 'SYSTEM "{0}"', '[<!ENTITY % outside SYSTEM "{0}"> %outside;]'],
)
def test_nothing_external_is_fetched(read, tmp_path, doctype):
    other = tmp_path / "other.dtd"
    other.write_text('<!ENTITY x "private">')
    with pytest.raises(Refusal, match=r"line 1: .*ever fetched"):
        read(xml("<e:p>&x;</e:p>", f"<!DOCTYPE rdf:RDF {doctype.format(other.as_uri())}>"))


@pytest.mark.parametrize("use", ["<e:p>&e7;</e:p>", '<e:p rdf:resource="&e7;"/>'])
def test_entity_expansion_is_bounded(read, use):
    entities = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(7))
    with pytest.raises(Refusal, match="entities expand"):
        read(xml(use, f'<!DOCTYPE rdf:RDF [<!ENTITY e0 "ten-letter">{entities}]>'))


def test_statements_without_blank_nodes_are_not_held(tmp_path):
    path = tmp_path / "large.nt"
    path.write_text("".join(f'<http://e/{number}> <http://e/p> "{"x" * 100}" .\n' for number in range(50_000)))
    tracemalloc.start()
    try:
        assert sum(1 for _ in read_rdf(path, source="Museum", base_iri="http://e/")) == 50_000
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()
