from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from ...actions.export import download
from ...formats.rdf.writing import FORMATS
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
_STYLE_NAMES = {
    "graphs": _("Named graphs (TriG, N-Quads or JSON-LD)"),
    "rdf12": _("RDF 1.2 annotations (not JSON-LD or RDF/XML)"),
    "reification": _("Reification"),
    "singleton": _("Singleton properties"),
    "nary": _("N-ary relations"),
    "nanopub": _("Nanopublications (TriG, N-Quads or JSON-LD)"),
}


@readable
def export(request: HttpRequest) -> HttpResponse:
    reader, entity = Reader(request), request.GET.get("entity")
    context = {
        "formats": [(key, name) for key, name in _FORMAT_NAMES.items() if key in FORMATS],
        "styles": list(_STYLE_NAMES.items()) if request.user.is_authenticated else [],
        "sources": sorted(reader.facts.statements.tally.sources),
        "entity": entity and reader.term(iri(entity)),
    }
    return reader.render("export.html", context)


@readable
def file(request: HttpRequest) -> HttpResponseBase:
    query = request.GET
    if query.get("provenance") and not request.user.is_authenticated:  # It names people, as the history does.
        return redirect_to_login(request.get_full_path())
    base = KnowledgeBase.at(number_in(request, "revision") if query.get("revision") else None)
    chosen = {name: query.get(name, "") for name in ("source", "entity", "provenance")}
    return download(base, query.get("format", "trig"), inferred="inferred" in query, **chosen)
