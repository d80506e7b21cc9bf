from urllib.parse import parse_qsl

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers as s
from rest_framework.decorators import api_view, permission_classes, throttle_classes
from rest_framework.request import Request
from rest_framework.response import Response

from ..models import KnowledgeBase
from ..models.notation import Json, write_triple
from ..models.search import Results, Search
from ..reasoning.relations import RELATIONS
from . import shapes
from .access import MayRead, QueryRate
from .entities import Named
from .facts import RevisionField
from .wire import PageQuery, page, valid

_PARAMETERS = {
    **dict.fromkeys(RELATIONS, "An IRI. Put `or_` or `not_` before the name to join it in another way."),
    "identified_by": "The text of a name or an identifier, or its IRI.",
    "q": "Words in its names and notes.",
    "class": "An IRI.",
    **dict.fromkeys(["when", "since", "until"], "A date or a range, of its making."),
}


class SearchQuery(PageQuery):
    revision = RevisionField()


class Step(shapes.ChangedFact):
    relation = s.CharField()


class Found(Named):
    why = Step(many=True, help_text="For each condition that it meets, the facts that lead from it to the value.")


@extend_schema(
    parameters=[SearchQuery, *(OpenApiParameter(name, str, description=text) for name, text in _PARAMETERS.items())],
    responses=shapes.answers(shapes.page_of(Found)),
)
@api_view(["GET"])
@permission_classes([MayRead])
@throttle_classes([QueryRate])
def search(request: Request) -> Response:
    """The things that meet all the conditions."""
    query = valid(SearchQuery, request.query_params)
    base = KnowledgeBase.at(query["revision"])
    results = Results(base, Search.read(parse_qsl(request.META.get("QUERY_STRING", "")), ignored=query))

    def write(thing: str) -> Json:
        why = [
            {**write_triple(fact), "explicit": base.facts.is_explicit(fact), "relation": condition.relation}
            for condition, facts in results.why(thing)
            for fact in facts
        ]
        return {"iri": thing, "label": base.names(thing), "why": why}

    return page(request, query, results.in_order, write)
