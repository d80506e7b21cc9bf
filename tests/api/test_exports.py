import pytest
from rdflib import Graph

PLAIN = [f'a{number} P3 "Plain"' for number in range(1200)]


@pytest.mark.parametrize("route", ["/api/v1/export/", "/export/file/"])
def test_what_rdf_xml_cannot_write_is_refused_and_not_cut_short(kb, client, route):
    kb.load(*PLAIN)
    whole = client.get(route, {"format": "rdf"})
    assert whole["Content-Disposition"] == 'attachment; filename="provenance-revision-1.rdf"'
    assert len(Graph().parse(data=whole.getvalue(), format="xml")) == len(PLAIN)

    kb.turtle(r':z crm:P3_has_note "Pasted\u000Bfrom a word processor" .')
    refused = client.get(route, {"format": "rdf"})

    assert refused.status_code == 400
    assert "cannot write the character U+000B" in refused.text
