import pytest

from provenance_app.vocabulary.namespaces import RDF
from provenance_app.vocabulary.refusal import Refusal

WITH_IRI = {
    "nt": '<http://e/a> <http://e/p> "a b"@EN .\n<http://e/a> <http://e/p> <IRI> .',
    "nq": '<http://e/a> <http://e/p> "a b"@EN <http://e/g> .\n<http://e/a> <http://e/p> <IRI> <http://e/g> .',
    "ttl": '<http://e/a> <http://e/p> "a b"@EN .\n<IRI> <p> [ <p> "1"^^<IRI>, <<( <a> <p> <IRI> )>> ] .',
    "rdf": f'<rdf:RDF xmlns:rdf="{RDF}" xmlns:e="http://e/">\n<e:C rdf:about="IRI"><e:p xml:lang="EN">a b</e:p></e:C>'
    "</rdf:RDF>",
    "object.json": '{"@id": "http://e/a", "http://e/p": [{"@value": "a b", "@language": "EN"},\n{"@id": "IRI"}]}',
    "ignored.json": '{"stray": {"@id": "a: b"}, "http://www.cidoc-crm.org/cidoc-crm/P3_has_note": '
    '["a [b]", {"@value": {"a b": "\\""}, "@type": "@json"},\n'
    '{"@id": "IRI"}]}',
    "subject.json": '{\n"@id": "IRI",\n"http://e/p": "a b"}',
}


@pytest.mark.parametrize("kind", WITH_IRI)
@pytest.mark.parametrize(
    ("faulty", "repaired"),
    [("img/inv 12.tif", "img/inv%2012.tif"), ("é|[1]%20#a#b", "é%7C%5B1%5D%20#a%23b"), ("100%", "100%25")],
)
def test_a_faulty_iri_is_refused_and_on_request_encoded(read, kind, faulty, repaired):
    content = WITH_IRI[kind].replace("IRI", f"https://example.org/{faulty}")
    with pytest.raises(Refusal, match=rf"^data\.{kind}, line 2: .*%20") as refused:
        read(content, f"data.{kind}")
    assert faulty in str(refused.value)
    assert refused.value.remedy == "repair_iris"
    assert set(read(content, repair_iris=True)) == set(read(content.replace(faulty, repaired)))


@pytest.mark.parametrize(
    "line",
    [
        "<http://e/a> <http://e/p <http://e/q> <http://e/b> .",
        "<http://e/a> <http://e/p> <http://e/b .\n<http://e/c> .",
        "<http://e/a> <http://e/p> <http://e:port/b> .",
        '<http://e/a> <http://e/p> "x"@abcdefghijk .',
    ],
)
def test_repair_does_not_let_other_faults_through(read, line):
    with pytest.raises(Refusal, match="line 2: ") as refused:
        read(f"<http://e/a> <http://e/p> 1 .\n{line}", repair_iris=True)
    assert not hasattr(refused.value, "remedy")
