from django.http import HttpRequest, HttpResponse

from ...models import Entity
from ...vocabulary.crm import BY_IRI
from ...vocabulary.terms import iri, is_blank
from .. import table
from ..access import readable
from ..neighbourhood import Neighbourhood
from ..reader import Reader


@readable
def entity(request: HttpRequest) -> HttpResponse:
    reader = Reader(request)
    address = iri(request.GET.get("iri", ""))
    found = (
        Entity(address, reader.base)
        if address in BY_IRI
        else Entity.objects.using(reader.base).filter(iri=address).first()
    )
    if found is None:
        return reader.render("no_entity.html", {"iri": address}, status=404)
    everything = request.GET.get("all") == "1"
    context = {
        "entity": found,
        "when": reader.names.when(address),
        "is_composed": not reader.names.given(address) and address not in BY_IRI,
        "is_blank": is_blank(address),
        "is_web_address": address.startswith(("http://", "https://")),
        "everything": everything,
        "href": reader.entity_href(address),
        "toggle_href": reader.entity_href(address, all=int(not everything)),
    }
    if prop := request.GET.get("property"):
        group = table.whole_group(reader, address, iri(prop), request.GET.get("backwards") == "1", everything)
        return reader.render("entity.html", {**context, "groups": [group], "only": group})
    groups, drawing = table.groups(reader, address, everything), Neighbourhood(reader, address).drawing()
    return reader.render("entity.html", {**context, "groups": groups, "drawing": drawing})
