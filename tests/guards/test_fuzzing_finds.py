"""Input that once crashed a parser."""

import pytest

from provenance_app.formats.rdf.reading import read_rdf
from provenance_app.formats.sheets.mapping import parse_mapping
from provenance_app.vocabulary.refusal import Refusal


@pytest.mark.parametrize("encoding", ["utf-7", "idna", "punycode", "unicode_escape", "raw_unicode_escape"])
def test_a_declared_encoding_that_is_not_for_files(tmp_path, encoding):
    (path := tmp_path / "a.rdf").write_text(rf'<?xml version="1.0" encoding="{encoding}"?><a>\ud800 +2AA- .xn--a.</a>')
    with pytest.raises(Refusal, match="Save the file as UTF-8"):
        list(read_rdf(path, source="a", base_iri="urn:a"))


def test_half_a_surrogate_pair_in_a_mapping():
    with pytest.raises(Refusal, match="not JSON"):
        parse_mapping(r'{"columns": {"\ud800": "name"}}')
