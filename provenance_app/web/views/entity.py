from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect

from ...actions.problems import problems_of
from ...models import Change, Entity, KnowledgeBase, history
from ...models.changes import PENDING, State
from ...reasoning.matching import matching
from ...reasoning.rules import PART_OF, End
from ...vocabulary.crm import BY_IRI, crm
from ...vocabulary.terms import Triple, iri, is_blank
from .. import table
from ..access import readable
from ..downloads import FACT_COLUMNS, fact_row, is_download, sheet
from ..fixes import shown
from ..neighbourhood import Neighbourhood
from ..reader import Reader
from .story import told

_WITH_A_STORY = frozenset(map(crm, ["E18", "E39", "E73"]))
_TOLD = 12


@readable
def entity(request: HttpRequest) -> HttpResponseBase:
    reader = Reader(request)
    address = iri(request.GET.get("iri", ""))
    found = (
        Entity(address, reader.base)
        if address in BY_IRI
        else Entity.objects.using(reader.base).filter(iri=address).first()
    )
    if found is None:
        return _gone(reader, address)
    if is_download(request):
        prop, backwards = request.GET.get("property", ""), request.GET.get("backwards") == "1"
        patterns = [Triple(address, prop, ""), Triple("", prop, address)]
        facts = (
            f for pattern in ([patterns[backwards]] if prop else patterns) for f in matching(reader.facts, pattern)
        )
        return sheet(request, found.label, FACT_COLUMNS, (fact_row(reader, fact) for fact in facts))
    everything = request.GET.get("all") == "1"
    context = {
        "entity": found,
        "when": reader.names.when(address),
        "is_composed": not reader.names.given(address) and address not in BY_IRI,
        "is_built_in": address in BY_IRI,
        "is_blank": is_blank(address),
        "is_web_address": address.startswith(("http://", "https://")),
        "everything": everything,
        "href": reader.entity_href(address),
        "toggle_href": reader.entity_href(address, all=int(not everything)),
    }
    if only := request.GET.get("property"):
        group = table.whole_group(reader, address, iri(only), request.GET.get("backwards") == "1", everything)
        return reader.render("entity.html", {**context, "groups": [group], "only": group})
    groups, drawing = table.groups(reader, address, everything), Neighbourhood(reader, address).drawing()
    if reader.facts.classes(address, _WITH_A_STORY):
        context["story"] = told(reader, address, _TOLD)
    if any(reader.facts.is_at(address, prop, End.SUBJECT) for prop in PART_OF):
        context["parts_href"] = reader.address("hierarchy", iri=address)
    if request.user.is_authenticated:
        changes = Change.objects.listed().concerning(address).filter(state__in=[*PENDING, State.REJECTED])
        context["problems"] = [shown(reader, problem) for problem in problems_of(reader.base, address)[:20]]
        context |= {"changes": changes[:10], "revisions": history.revisions(entity=address)[:5]}
    return reader.render("entity.html", {**context, "groups": groups, "drawing": drawing})


def _gone(reader: Reader, entity: str) -> HttpResponseBase:
    """The last revision to touch an entity that is no longer mentioned is the one that took it away."""
    revision = history.revisions(entity=entity).filter(number__lte=reader.base.revision).first()
    if revision and (successor := history.merged_into(entity, revision)):
        return redirect(reader.entity_href(successor))
    before = revision and KnowledgeBase.at(revision.number - 1)
    if not (revision and before and before.facts.stated.mentions(entity) and reader.request.user.is_authenticated):
        return reader.render("no_entity.html", {"iri": entity}, status=404)
    context = {"iri": entity, "name": before.names(entity), "revision": revision, "before": before.revision}
    return reader.render("gone.html", context, status=410)
