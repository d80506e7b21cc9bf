"""What is said about sources and about statements. It is itself stated, so it has review, history and undo."""

from hashlib import blake2b

from .spelling import canonical
from .terms import Triple

DCTERMS = "http://purl.org/dc/terms/"
PROV = "http://www.w3.org/ns/prov#"

SOURCE_DETAILS = {
    "title": DCTERMS + "title",
    "author": DCTERMS + "creator",
    "place": DCTERMS + "spatial",
    "date": DCTERMS + "date",
}
"""Literals whose subject is `source_iri(name)`."""

STATEMENT_DETAILS = {"citation": DCTERMS + "bibliographicCitation", "certainty": "urn:provenance-curator:certainty"}
"""Literals whose subject is `statement_iri(triple)`."""

CERTAINTIES = ("certain", "probable", "possible", "doubtful")
STATEMENT = "urn:provenance-curator:statement:"


def statement_iri(triple: Triple) -> str:
    """The same for every spelling of the triple, and in every installation."""
    return STATEMENT + blake2b(" ".join(canonical(triple)).encode(), digest_size=16).hexdigest()
