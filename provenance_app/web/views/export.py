from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase

from ...actions.export import download
from ...formats.writing import FORMATS
from ...models import KnowledgeBase
from ...vocabulary.terms import iri
from ..access import readable
from ..reader import Reader
from ..vantage import number_in

_FORMAT_NAMES = {
    "trig": "TriG",
    "ttl": "Turtle",
    "nq": "N-Quads",
    "nt": "N-Triples",
    "jsonld": "JSON-LD",
    "rdf": "RDF/XML",
}


@readable
def export(request: HttpRequest) -> HttpResponse:
    reader, entity = Reader(request), request.GET.get("entity")
    context = {
        "formats": [(key, name) for key, name in _FORMAT_NAMES.items() if key in FORMATS],
        "sources": sorted(reader.facts.statements.tally.sources),
        "entity": entity and reader.term(iri(entity)),
    }
    return reader.render("export.html", context)


@readable
def file(request: HttpRequest) -> HttpResponseBase:
    query = request.GET
    base = KnowledgeBase.at(number_in(request, "revision") if query.get("revision") else None)
    chosen = {name: query.get(name, "") for name in ("source", "entity")}
    return download(base, query.get("format", "trig"), inferred="inferred" in query, **chosen)
