import pytest

from provenance_app.formats.rdf.reading import read_rdf


@pytest.fixture
def read(tmp_path):
    """Save text or bytes under a file name, and give the statements read from it."""

    def read(content, file_name="data.ttl", source="Museum", **options):
        path = tmp_path / file_name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_rdf(path, source=source, base_iri="http://base.example/", **options))

    return read
