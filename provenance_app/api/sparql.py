"""The SPARQL 1.1 query protocol: https://www.w3.org/TR/sparql11-protocol/#query-operation"""

from typing import Any

from django.http import FileResponse, HttpRequest, QueryDict
from drf_spectacular.utils import extend_schema
from rest_framework.authentication import SessionAuthentication
from rest_framework.exceptions import NotAcceptable, UnsupportedMediaType
from rest_framework.negotiation import BaseContentNegotiation
from rest_framework.request import Request
from rest_framework.views import APIView

from ..actions.query import ask
from ..store.sparql.question import GRAPH_TYPES, TABLE_TYPES, Question
from ..store.sparql.wording import NO_UPDATES, gives_graph
from ..vocabulary.refusal import Refusal
from ..vocabulary.terms import iri
from .access import MayRead, QueryRate, TokenAuthentication, user_of

_TABLES = {name: name for name in TABLE_TYPES} | {"application/json": TABLE_TYPES[0], "application/xml": TABLE_TYPES[1]}
_GRAPHS = {name: name for name in GRAPH_TYPES} | {"application/json": GRAPH_TYPES[3], "application/xml": GRAPH_TYPES[2]}


class _ReadingSession(SessionAuthentication):
    def enforce_csrf(self, request: Request) -> None:
        """A query changes nothing, and another site cannot read its answer."""


class _ErrorsAsJSON(BaseContentNegotiation):
    """The answer's type depends on the query, so the view negotiates that itself."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


@extend_schema(exclude=True)
class Endpoint(APIView):
    authentication_classes = [TokenAuthentication, _ReadingSession]
    permission_classes = [MayRead]
    throttle_classes = [QueryRate]
    content_negotiation_class = _ErrorsAsJSON

    def get(self, request: Request) -> FileResponse:
        return _answer(request, request.query_params)

    def post(self, request: Request) -> FileResponse:
        parameters, kind = request.query_params.copy(), request._request.content_type or ""
        if kind == "application/sparql-update":
            raise Refusal(NO_UPDATES)
        try:
            if kind == "application/sparql-query":
                parameters.appendlist("query", request.body.decode("utf-8-sig"))
            elif kind == "application/x-www-form-urlencoded":
                parameters.update(QueryDict(request.body.decode()))
            else:
                raise UnsupportedMediaType(kind, "Send application/sparql-query or application/x-www-form-urlencoded.")
        except UnicodeDecodeError as error:
            raise Refusal("A query must be in UTF-8.") from error
        return _answer(request, parameters)


def _answer(request: Request, parameters: QueryDict) -> FileResponse:
    if "update" in parameters:
        raise Refusal(NO_UPDATES)
    if len(parameters.getlist("query")) > 1:
        raise Refusal("Send one query at a time.")
    query = parameters.get("query", "")
    media_type = _negotiate(request._request, _GRAPHS if gives_graph(query) else _TABLES)
    default, named = (
        sorted({iri(graph) for graph in parameters.getlist(name) if graph})
        for name in ("default-graph-uri", "named-graph-uri")
    )
    user = user_of(request) if request.user.is_authenticated else None
    answer = ask(user, Question(query, media_type, default, named), parameters.get("infer", "true"))
    return FileResponse(answer, content_type=f"{media_type}; charset=utf-8", headers={"Vary": "Accept"})


def _negotiate(request: HttpRequest, offered: dict[str, str]) -> str:
    chosen = request.get_preferred_type(list(offered)) if request.headers.get("Accept") else next(iter(offered))
    # Django matches a type that has parameters, such as a charset, only with an offer that has the same.
    loosely = (f"{kind.main_type}/{kind.sub_type}" for kind in request.accepted_types)
    if not (chosen := chosen or next((kind for kind in loosely if kind in offered), None)):
        raise NotAcceptable(f"This query can be answered as: {', '.join(offered)}.")
    return offered[chosen]
